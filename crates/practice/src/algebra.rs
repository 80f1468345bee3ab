//! The questions of the level `algebra`: fields, factors, cyclic codes, linearity and a bound.

use bitbench_algebra::{Poly, Symbol};
use bitbench_analysis::{CheckBitsBound, Factors, FieldTable, Linearity, Period, sphere};
use bitbench_bits::text::{count, list, superscript};
use bitbench_bits::{Bits, sorting};
use bitbench_job::Job;
use bitbench_registry::Error;

use crate::answer::Answer;
use crate::series::Draw;
use crate::{Exercise, Topic};

/// The primitive polynomials of degree 3 and 4.
const FIELDS: [u128; 4] = [0b1011, 0b1101, 0b10011, 0b11001];

/// Lengths at which xⁿ + 1 has several factors, and can be divided on paper.
const CYCLIC_LENGTHS: [usize; 5] = [6, 7, 7, 9, 15];

const POLYNOMIALS: &str = "Coefficients are 0 and 1, and 1 + 1 = 0. Write a polynomial as x^3+x+1, \
                           or as bits with the highest power first.";

pub(crate) fn draw(scheme: String, draw: &mut Draw) -> Result<Exercise, Error> {
    let exercise = match draw.in_turn(Topic::ALGEBRA) {
        Topic::FieldSum => field_sum(draw)?,
        Topic::Inverse => inverse(draw)?,
        Topic::MinimalPolynomial => minimal_polynomial(draw)?,
        Topic::Factor => factor(draw)?,
        Topic::Primitive => primitive(draw)?,
        Topic::CheckPolynomial => check_polynomial(draw)?,
        Topic::Linear => linear(draw),
        _ => hamming_bound(draw)?,
    };
    Ok(Exercise { scheme, title: "The algebra of codes".into(), ..exercise })
}

fn any_field(draw: &mut Draw) -> Result<FieldTable, Error> {
    FieldTable::new(&draw.any(&FIELDS).into())
}

fn field_statement(field: &FieldTable) -> String {
    format!("Use GF({}), in which α is a root of {}.", field.size(), field.modulus())
}

fn bits_of(field: &FieldTable, element: Symbol) -> String {
    format!("{element:0bits$b}", bits = field.bits())
}

/// How to make the table of the field.
fn table_hint(field: &FieldTable) -> String {
    let top = field.power(field.bits());
    format!(
        "List the powers of α as bits. Each is the one before, shifted left, with {} = {}.",
        field.name(top),
        bits_of(field, top)
    )
}

/// A polynomial of this `degree` with the term 1.
fn any_poly(degree: usize, draw: &mut Draw) -> Poly {
    Poly::from((1 << degree | draw.random.below(1 << degree) | 1) as u128)
}

fn factors_of(poly: &Poly) -> Result<Factors, Error> {
    Factors::of(poly, &Job::new())
}

fn with_repeats(factors: &Factors) -> Vec<Poly> {
    factors.factors.iter().flat_map(|it| vec![it.poly.clone(); it.multiplicity]).collect()
}

fn field_sum(draw: &mut Draw) -> Result<Exercise, Error> {
    let field = any_field(draw)?;
    let order = field.size() - 1;
    let low = draw.between(1, order - 2);
    let high = draw.between(low + 1, order - 1);
    let left = field.power(low);
    let right = field.power(high);
    let exponent = field.log(left ^ right).unwrap_or(0);
    let question = format!(
        "{} + {} = αⁱ. What is i, from 0 to {}?",
        field.name(left),
        field.name(right),
        order - 1
    );
    let as_product = "Adding the exponents gives the product. For the sum, XOR the bits.";
    Ok(Exercise {
        conventions: field_statement(&field),
        hint: format!("{} A sum is the XOR of the bits.", table_hint(&field)),
        reasoning: Some(format!(
            "{} is {} and {} is {}. Their XOR is {}, which is α{}.",
            field.name(left),
            bits_of(&field, left),
            field.name(right),
            bits_of(&field, right),
            bits_of(&field, left ^ right),
            superscript(exponent)
        )),
        mistakes: vec![(Answer::count((low + high) % order), as_product.into())],
        ..Exercise::asking(Topic::FieldSum, question, Answer::count(exponent))
    })
}

fn inverse(draw: &mut Draw) -> Result<Exercise, Error> {
    let field = any_field(draw)?;
    let order = field.size() - 1;
    let exponent = draw.between(2, order - 1);
    let as_poly = |exponent| Poly::from(u128::from(field.power(exponent)));
    let question = format!("What is the inverse of {}, as a polynomial?", as_poly(exponent));
    let wrong_modulus = format!("Exponents count modulo {order}, and not modulo {}.", order + 1);
    Ok(Exercise {
        conventions: format!(
            "{} Its elements are the polynomials modulo that one, with α = x. {POLYNOMIALS}",
            field_statement(&field)
        ),
        hint: format!("{} The exponents of inverses add up to {order}.", table_hint(&field)),
        reasoning: Some(format!(
            "{} is α{}, and α{} = 1. So the inverse has the exponent {order} − {exponent} = {}, \
             and is {}.",
            as_poly(exponent),
            superscript(exponent),
            superscript(order),
            order - exponent,
            as_poly(order - exponent)
        )),
        mistakes: vec![(Answer::Poly(as_poly(order + 1 - exponent)), wrong_modulus)],
        ..Exercise::asking(Topic::Inverse, question, Answer::Poly(as_poly(order - exponent)))
    })
}

fn minimal_polynomial(draw: &mut Draw) -> Result<Exercise, Error> {
    let field = any_field(draw)?;
    let element = field.power(draw.between(3, field.size() - 2));
    let minimal = field.minimal_polynomial(element);
    let roots = field.conjugates(element);
    let product: String = roots.iter().map(|&root| format!("(x + {})", field.name(root))).collect();
    let question = format!("What is the minimal polynomial of {}?", field.name(element));
    let of_alpha = "That is the minimal polynomial of α, and this element is no conjugate of α.";
    Ok(Exercise {
        conventions: format!("{} {POLYNOMIALS}", field_statement(&field)),
        hint: "Square the element until it comes back. Then multiply the factors x + c for these \
               conjugates c."
            .into(),
        reasoning: Some(format!(
            "Squaring gives the conjugates {}. The minimal polynomial is {product} = {minimal}.",
            list(roots.iter().map(|&root| field.name(root)))
        )),
        mistakes: vec![(Answer::Poly(field.modulus()), of_alpha.into())],
        ..Exercise::asking(Topic::MinimalPolynomial, question, Answer::Poly(minimal))
    })
}

fn factor(draw: &mut Draw) -> Result<Exercise, Error> {
    let poly = &any_poly(draw.between(1, 3), draw) * &any_poly(draw.between(3, 4), draw);
    let factors = with_repeats(&factors_of(&poly)?);
    let mut steps = Vec::new();
    let mut rest = poly.clone();
    for factor in &factors[..factors.len() - 1] {
        (rest, _) = rest.div_rem(factor);
        steps.push(format!("Dividing by {factor} gives {rest}, with no remainder."));
    }
    let question = format!("Write {poly} as a product of irreducible polynomials.");
    Ok(Exercise {
        conventions: format!("{POLYNOMIALS} Put each factor in brackets, as in (x+1)^2(x^2+x+1)."),
        hint: "x + 1 is a factor if the number of terms is even. Then try x² + x + 1, x³ + x + 1 \
               and x³ + x² + 1."
            .into(),
        reasoning: Some(format!(
            "{} That has no factor up to half its degree, so it is irreducible.",
            steps.join(" ")
        )),
        ..Exercise::asking(Topic::Factor, question, Answer::Factors(factors))
    })
}

fn primitive(draw: &mut Draw) -> Result<Exercise, Error> {
    let degree = draw.between(4, 5);
    let mut poly = any_poly(degree, draw);
    // An even number of terms gives the factor x + 1 away.
    while poly.weight().is_multiple_of(2) {
        poly = any_poly(degree, draw);
    }
    let factors = factors_of(&poly)?;
    let is_primitive = factors.is_primitive() == Some(true);
    let longest = (1 << degree) - 1;
    let reasoning = match factors.period() {
        Period::Known(period) if factors.is_irreducible() => format!(
            "It has no factor of degree 1 or 2, so it is irreducible. The least e for which it \
             divides xᵉ + 1 is {period}, and a primitive polynomial needs {longest}."
        ),
        _ => format!(
            "It is {}, and a polynomial with factors is not primitive.",
            Answer::Factors(with_repeats(&factors))
        ),
    };
    let question = format!("Is {poly} primitive? Answer yes or no.");
    Ok(Exercise {
        conventions: "Coefficients are 0 and 1. A polynomial of degree m is primitive if it is \
                      irreducible, and divides xᵉ + 1 for no e below 2ᵐ − 1."
            .into(),
        hint: format!("First divide by x² + x + 1. If it is irreducible, e divides {longest}."),
        reasoning: Some(reasoning),
        ..Exercise::asking(Topic::Primitive, question, Answer::YesOrNo(is_primitive))
    })
}

fn check_polynomial(draw: &mut Draw) -> Result<Exercise, Error> {
    let n = draw.any(&CYCLIC_LENGTHS);
    let modulus = Poly::from_exponents([n, 0]);
    let factors = with_repeats(&factors_of(&modulus)?);
    let mut generator = Poly::from(1);
    let taken = draw.between(1, 2);
    for index in draw.random.distinct(taken, factors.len()) {
        generator = &generator * &factors[index];
    }
    let (check, _) = modulus.div_rem(&generator);
    let k = check.degree().unwrap_or(0);
    let reciprocal = Poly::from_exponents(check.exponents().map(|exponent| k - exponent));
    let reversed = "That is the reciprocal of h(x), which generates the dual code.";
    let question = format!(
        "A cyclic code of length {n} has the generator {generator}. What is its check polynomial \
         h(x)?"
    );
    Ok(Exercise {
        conventions: format!("g(x)·h(x) = xⁿ + 1. {POLYNOMIALS}"),
        hint: format!("Divide {modulus} by g(x). The remainder must be 0."),
        reasoning: Some(format!("h(x) = ({modulus})/({generator}) = {check}, of degree k = {k}.")),
        mistakes: vec![(Answer::Poly(reciprocal), reversed.into())],
        ..Exercise::asking(Topic::CheckPolynomial, question, Answer::Poly(check))
    })
}

fn linear(draw: &mut Draw) -> Exercise {
    let n = draw.between(5, 7);
    // Each row leads with a 1 of its own, so the rows are independent.
    let mut words = vec![Bits::zeros(n)];
    for row in 0..draw.between(2, 3) {
        let row = Bits::with_ones(3, [row]).concat(&draw.random.bits(n - 3));
        words.extend(words.clone().iter().map(|word| word ^ &row));
    }
    if draw.random.chance(0.5) {
        let spoiled = draw.between(1, words.len() - 1);
        words[spoiled].flip(draw.between(3, n - 1));
    }
    sorting::sort(&mut words);
    let linearity = Linearity::of(&words);
    let reasoning = match &linearity {
        Linearity::MissingSum(left, right) => {
            format!("{left} + {right} = {}, which is not in the list.", left ^ right)
        }
        Linearity::Basis(basis) => format!("The words are just the sums of {}.", list(basis)),
        _ => "The word of all 0s is not in the list.".into(),
    };
    let written: Vec<String> = words.iter().map(Bits::to_string).collect();
    let question = format!("Is {{{}}} a linear code? Answer yes or no.", written.join(", "));
    Exercise {
        conventions: "Words are added bit by bit, with 1 + 1 = 0.".into(),
        hint: "In a linear code, the sum of any two words is also in the list.".into(),
        reasoning: Some(reasoning),
        ..Exercise::asking(Topic::Linear, question, Answer::YesOrNo(linearity.is_linear()))
    }
}

fn hamming_bound(draw: &mut Draw) -> Result<Exercise, Error> {
    let radius = draw.between(1, 2);
    let k = draw.between(4, if radius == 1 { 64 } else { 16 });
    let r = CheckBitsBound::new(k, 2 * radius + 1)?.hamming;
    let question = format!(
        "A code of {k} data bits is to correct {}. What is the least number of check bits that \
         Hamming's bound allows?",
        count(radius, "error")
    );
    let too_few = "That leaves too few syndromes. Count the errors in the check bits too, and the \
                   pattern with no error.";
    Ok(Exercise {
        conventions: "The code is binary. Errors may be in the data bits or in the check bits."
            .into(),
        hint:
            "r check bits give 2ʳ syndromes. Each pattern that is corrected needs its own, and so \
               does the word with no error."
                .into(),
        reasoning: Some(format!(
            "With r = {}, there are {} patterns of up to {} and only {} syndromes. With r = {r}, \
             there are {} patterns and {} syndromes.",
            r - 1,
            sphere(k + r - 1, radius),
            count(radius, "error"),
            1 << (r - 1),
            sphere(k + r, radius),
            1 << r
        )),
        mistakes: vec![
            (Answer::count(r - 1), too_few.into()),
            (Answer::count(k + r), "That is the whole codeword. Take the data bits away.".into()),
        ],
        ..Exercise::asking(Topic::HammingBound, question, Answer::count(r))
    })
}
