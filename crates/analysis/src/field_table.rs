//! A field GF(2^m) as a first course tabulates it, on any irreducible polynomial.

use bitbench_algebra::{Field, Poly, Symbol};
use bitbench_bits::substring;
use bitbench_bits::text::{abridged, folded, superscript};
use bitbench_job::Job;
use bitbench_registry::Error;

use crate::Factors;

/// The greatest m.
const MAX_BITS: usize = Symbol::BITS as usize;

/// The elements of GF(2^m), as powers of a primitive element α.
///
/// Unlike the [`Field`] of a code, it takes any m from 1, and a polynomial that is irreducible but
/// not primitive. Then x is no primitive element, and α is the least element that is one.
///
/// ```
/// let aes = bitbench_analysis::FieldTable::read("0x11b")?;
/// assert_eq!(aes.power(1), 0x03);
/// assert_eq!(aes.inverse(0x53), Some(0xca));
/// # Ok::<(), bitbench_registry::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FieldTable {
    modulus: u32,
    powers: Vec<Symbol>,
    /// The exponent of each element. That of zero is not used.
    logs: Vec<usize>,
}

/// The product of two polynomials modulo `modulus`, by shifting and adding.
fn product_modulo(left: Symbol, right: Symbol, modulus: u32) -> Symbol {
    let bits = modulus.ilog2();
    let mut product = 0u32;
    for bit in (0..bits).rev() {
        product <<= 1;
        if product >> bits == 1 {
            product ^= modulus;
        }
        if right >> bit & 1 == 1 {
            product ^= u32::from(left);
        }
    }
    product as Symbol
}

/// The powers of `element`, which is not zero, from 1 until they repeat.
fn powers_of(element: Symbol, modulus: u32) -> Vec<Symbol> {
    let mut powers = vec![1];
    let mut power = element;
    while power != 1 {
        powers.push(power);
        power = product_modulo(power, element, modulus);
    }
    powers
}

/// Whether `number`, which is 2 or more, is a power of a prime.
fn is_prime_power(number: u32) -> bool {
    let prime = (2..=number.isqrt()).find(|&factor| number.is_multiple_of(factor));
    prime.is_none_or(|prime| prime.pow(number.ilog(prime)) == number)
}

fn refusal(reason: impl ToString) -> Error {
    Error::parameter("field", reason)
}

fn check_bits(bits: usize) -> Result<(), Error> {
    if (1..=MAX_BITS).contains(&bits) {
        return Ok(());
    }
    Err(refusal(format!(
        "a table of GF(2^m) needs m, the degree, from 1 to {MAX_BITS}, not {bits}"
    )))
}

impl FieldTable {
    /// The field of the polynomials modulo `modulus`.
    ///
    /// # Errors
    /// If the degree is not from 1 to 16, or the polynomial has factors.
    pub fn new(modulus: &Poly) -> Result<Self, Error> {
        let bits = modulus.degree().unwrap_or(0);
        check_bits(bits)?;
        let factors = Factors::of(modulus, &Job::new())?;
        if !factors.is_irreducible() {
            let factor = &factors.factors[0].poly;
            let (cofactor, _) = modulus.div_rem(factor);
            return Err(refusal(format!(
                "{modulus} makes no field, because it is ({factor})({cofactor}), and those two \
                 would have no inverse. {} is irreducible, and makes GF({})",
                Self::standard(bits)?.modulus(),
                1 << bits
            )));
        }
        let modulus = modulus.to_u128().unwrap_or(0) as u32;
        let order = (1 << bits) - 1;
        let mut candidates = (1..=order as Symbol).map(|element| powers_of(element, modulus));
        let powers = candidates.find(|powers| powers.len() == order);
        let powers = powers.expect("every finite field has a primitive element");
        let mut logs = vec![0; order + 1];
        for (exponent, &element) in powers.iter().enumerate() {
            logs[usize::from(element)] = exponent;
        }
        Ok(Self { modulus, powers, logs })
    }

    /// GF(2^`bits`) on the polynomial that the codes use unless they are told otherwise.
    ///
    /// # Errors
    /// If `bits` is not from 1 to 16.
    pub fn standard(bits: usize) -> Result<Self, Error> {
        check_bits(bits)?;
        match bits {
            1 => Self::new(&Poly::from(0b11)),
            2 => Self::new(&Poly::from(0b111)),
            _ => Self::new(&Field::standard(bits).map_err(refusal)?.poly()),
        }
    }

    /// Reads a size such as `16`, `2^4` or `GF(16)`, or a polynomial. That may also be MATLAB's
    /// decimal number, such as `285`, unless the number is the size of a field.
    ///
    /// # Errors
    /// If the text is neither, or makes no field that [`new`](Self::new) takes.
    pub fn read(text: &str) -> Result<Self, Error> {
        let lower = substring::replace_any(&folded(text).to_lowercase(), " ", "");
        let in_brackets = lower.strip_prefix("gf(").and_then(|rest| rest.strip_suffix(')'));
        let size = in_brackets.unwrap_or(&lower);
        let raised = (1..=MAX_BITS).find(|&bits| size == format!("2{}", superscript(bits)));
        let typed_exponent = size.strip_prefix("2^").or(size.strip_prefix("2**"));
        if let Some(bits) = raised.or(typed_exponent.and_then(|digits| digits.parse().ok())) {
            return Self::standard(bits);
        }
        let is_bits = size.chars().all(|digit| matches!(digit, '0' | '1'));
        let is_decimal = size.chars().all(|digit| digit.is_ascii_digit());
        if in_brackets.is_none() && (is_bits || !is_decimal) {
            return Self::new(&text.parse()?);
        }
        let no_size = || {
            let text = abridged(text);
            refusal(format!("`{text}` is not one of the sizes 2, 4, 8, …, 65536 of GF(2^m)"))
        };
        let number: u32 = size.parse().ok().filter(|&number| number > 1).ok_or_else(no_size)?;
        if number.is_power_of_two() {
            Self::standard(number.ilog2() as usize)
        } else if is_prime_power(number) {
            Err(refusal(format!(
                "GF({number}) has an odd size, and only GF(2^m) is built. If {number} stands for \
                 a polynomial, write {number:#x}"
            )))
        } else if in_brackets.is_some() || number.is_multiple_of(2) {
            Err(no_size())
        } else {
            Self::new(&Poly::from(u128::from(number)))
        }
    }

    /// The irreducible polynomial.
    pub fn modulus(&self) -> Poly {
        u128::from(self.modulus).into()
    }

    /// m, the bits in an element.
    pub fn bits(&self) -> usize {
        self.modulus.ilog2() as usize
    }

    /// 2^m, the number of elements.
    pub fn size(&self) -> usize {
        self.logs.len()
    }

    /// Whether the polynomial is primitive, so that α is x.
    pub fn is_primitive(&self) -> bool {
        &Poly::monomial(1) % &self.modulus() == u128::from(self.power(1)).into()
    }

    /// Every element but zero, from α⁰.
    pub fn powers(&self) -> &[Symbol] {
        &self.powers
    }

    /// α to the power `exponent`.
    pub fn power(&self, exponent: usize) -> Symbol {
        self.powers[exponent % self.powers.len()]
    }

    /// The power of α that `element` is, unless it is zero or not in the field.
    pub fn log(&self, element: Symbol) -> Option<usize> {
        if element == 0 { None } else { self.logs.get(usize::from(element)).copied() }
    }

    /// The product of two elements.
    pub fn product(&self, left: Symbol, right: Symbol) -> Symbol {
        match (self.log(left), self.log(right)) {
            (Some(left), Some(right)) => self.power(left + right),
            _ => 0,
        }
    }

    /// The element whose product with `element` is 1. Zero has none.
    pub fn inverse(&self, element: Symbol) -> Option<Symbol> {
        Some(self.power(self.powers.len() - self.log(element)?))
    }

    /// `element`, its square, the square of that and so on, until they repeat.
    pub fn conjugates(&self, element: Symbol) -> Vec<Symbol> {
        let square = |&last: &Symbol| Some(self.product(last, last)).filter(|&it| it != element);
        std::iter::successors(Some(element), square).take(self.bits()).collect()
    }

    /// The binary polynomial of least degree with the root `element`: the product of x + c over its
    /// [conjugates](Self::conjugates) c.
    pub fn minimal_polynomial(&self, element: Symbol) -> Poly {
        // The coefficients are those of the powers of x, from x⁰.
        let mut coefficients = vec![1];
        for root in self.conjugates(element) {
            coefficients.insert(0, 0);
            for power in 0..coefficients.len() - 1 {
                coefficients[power] ^= self.product(coefficients[power + 1], root);
            }
        }
        Poly::from_exponents((0..coefficients.len()).filter(|&power| coefficients[power] == 1))
    }

    /// An element as a power of α: `0`, `1`, `α`, `α¹²`.
    pub fn name(&self, element: Symbol) -> String {
        match self.log(element) {
            None | Some(0) => element.to_string(),
            Some(1) => "α".into(),
            Some(exponent) => format!("α{}", superscript(exponent)),
        }
    }
}
