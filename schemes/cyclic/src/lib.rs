#![doc = include_str!("../README.md")]

mod book;
mod code;
mod explain;
mod lesson;
mod product;

use bitbench_algebra::{Poly, Radix, TypedPoly};
use bitbench_polynomial::{self as polynomial, Extended};
use bitbench_registry::{
    Args, Code, CodeEntry, Descriptor, Error, Example, Family, Mode, Param, Preset, Spec,
};
pub use code::{Cyclic, Encoder};

const DESCRIPTOR: Descriptor = Descriptor::new(
    "cyclic",
    Family::Correct,
    "The multiples of a polynomial, such as the Golay code",
)
.rank(60)
.main_param("poly")
.textbook(book::TEXTBOOK)
.groups(book::GROUPS)
.synonyms(book::SYNONYMS)
.by_size(book::by_size)
.other_readings(other_readings)
.uses(&["Voyager"])
.params(&[
    Param::text("poly", "POLY", "The generator with its top term, as 1011 or x^3+x+1.").aliases(&["g", "generator", "polynomial"]),
    Param::integer(
        "n",
        2,
        code::MAX_LEN as u64,
        "The bits in a codeword. Less than the polynomial's period gives a shortened code.",
    ),
    Param::integer(
        "k",
        1,
        code::MAX_LEN as u64,
        "The data bits in a codeword: n minus the degree. Either gives the other.",
    ),
    Param::flag(
        "systematic",
        "Whether the data appears in the codeword. If not, the codeword is the data times g(x).",
    )
    .or("true"),
    polynomial::EXTENDED,
    polynomial::ORDER,
    Mode::PARAM,
])
.presets(|| {
    vec![
        Preset::new(
            "golay",
            "n=23,poly=x^11+x^10+x^6+x^5+x^4+x^2+1",
            "The perfect (23,12) code, which corrects three errors",
        ),
        Preset::new(
            "golay-24",
            "n=23,poly=x^11+x^10+x^6+x^5+x^4+x^2+1,extended=true",
            "The extended (24,12) Golay code, which corrects three errors and flags four",
        ),
        Preset::new("qr-version", "n=18,poly=0x1f25", "The version information of a QR code"),
    ]
})
.lesson(lesson::LESSON)
.reading_notes(reading_notes)
.conventions(&[
    "With order=high-first, words are written highest power first: the data, then the remainder. \
     low-first writes both backwards.",
    "Lin and Costello, komm and MATLAB's encode match order=low-first. Polynomials are typed the \
     same in both orders: komm's 0b1011 as it stands, but a vector from MATLAB's cyclpoly reversed.",
    "n does not count the bit of extended=true, which is at the right end in both orders.",
    "The Golay code has two generators, each the reverse of the other. The other is poly=0xae3.",
])
.examples(&[Example::new("cyclic:poly=1011,n=7", "1001", "1001110").flipping(&[3])]);

/// The bits in a codeword, from `n` or `k`, for a generator of this `degree`.
fn length(args: &Args, degree: usize) -> Result<usize, Error> {
    let Some(k) = args.optional::<usize>("k")? else { return args.get("n") };
    let due = k + degree;
    let n = args.optional("n")?.unwrap_or(due);
    if n == due {
        return Ok(n);
    }
    let mut reason = format!("the generator has degree {degree}, so k={k} makes n={due}, not {n}");
    if n == due + 1 {
        reason += &format!("; for a parity bit on top, give n={due},extended=true");
    }
    Err(Error::parameter("k", reason))
}

/// The note on a generator that may have been copied without its top term.
fn reading_notes(args: &Args) -> Vec<String> {
    Vec::from_iter(unconfirmed_generator(args).and_then(|poly| poly.top_term_note("poly")))
}

/// The settings with the top term that the generator may lack.
fn other_readings(args: &Args) -> Vec<Spec> {
    let whole = unconfirmed_generator(args).and_then(|poly| poly.with_top_term());
    Vec::from_iter(whole.map(|whole| args.spec().clone().with("poly", format!("{whole:#}"))))
}

/// The generator as it was typed, if nothing else gives its degree.
fn unconfirmed_generator(args: &Args) -> Option<TypedPoly> {
    // Together, n and k confirm the degree.
    if args.text("n").is_some() && args.text("k").is_some() {
        return None;
    }
    TypedPoly::read(args.spec().get("poly")?, Radix::Binary).ok()
}

fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    let poly: Poly = args.get("poly")?;
    let n = length(args, poly.degree().unwrap_or(0))?;
    let code = Cyclic::new(poly, n, Mode::from_args(args)?)?
        .in_order(polynomial::order(args)?)
        .with_encoder(args.pick("systematic", &[Encoder::Multiplying, Encoder::Systematic])?);
    let k = code.k;
    Extended::blocks(code, k, args)
}

#[cfg_attr(test, expect(dead_code))]
const ENTRY: CodeEntry = CodeEntry::new(DESCRIPTOR, build);

// The unit tests take the registered scheme from the built library, and so compile only what they call.
#[cfg(not(test))]
inventory::submit!(ENTRY);
#[cfg(test)]
use bitbench_cyclic as _;

#[cfg(test)]
bitbench_conformance::laws!(
    "cyclic:golay",
    "cyclic:n=18,poly=1111100100101",
    "cyclic:n=7,poly=11101,mode=detect",
    "cyclic:n=9,poly=1011",
    "cyclic:n=15,poly=111010001,order=low-first",
    "cyclic:k=4,poly=1011,systematic=false",
    "cyclic:n=7,poly=1011,extended=true,order=low-first",
    "cyclic:n=7,poly=11101,extended=true,systematic=false,order=low-first",
    "cyclic:n=7,poly=1011,extended=true,mode=detect",
    "cyclic:n=15,poly=111111111111111"
);
