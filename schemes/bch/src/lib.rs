#![doc = include_str!("../README.md")]

mod book;
mod code;
mod explain;
mod generator;
mod kernel;
mod lesson;
mod solver;

use bitbench_algebra::Field;
use bitbench_polynomial::{self as polynomial, Extended};
use bitbench_registry::{
    Args, Code, CodeEntry, Descriptor, Error, Example, Family, Mode, Param, Preset,
};
pub use code::Bch;

const DESCRIPTOR: Descriptor = Descriptor::new(
    "bch",
    Family::Correct,
    "A cyclic code designed to correct any number of bit errors",
)
.rank(80)
.main_param("n")
.textbook(book::TEXTBOOK)
.groups(book::GROUPS)
.synonyms(book::SYNONYMS)
.conversions(book::CONVERSIONS)
.by_size(book::by_size)
.uses(&["flash memory", "DVB-S2", "POCSAG pagers"])
.params(&[
    Param::integer(
        "n",
        3,
        65535,
        "The bits in a codeword: 2^m − 1, or fewer for a shortened code.",
    ),
    Param::integer("k", 1, 65535, "The data bits in a codeword."),
    Param::integer(
        "t",
        1,
        generator::MAX_ERRORS as u64,
        "The errors to correct, in place of k. It takes the largest code that corrects as many.",
    ),
    Param::integer("m", 3, 16, "The field is GF(2^m). Without n, the length is 2^m − 1."),
    polynomial::EXTENDED,
    polynomial::ORDER,
    Param::text(
        "field",
        "POLY",
        "The primitive polynomial of GF(2^m). Without it, MATLAB's for the smallest m.",
    ).aliases(&["poly", "primitive"])
    .disputed(&["0xd", "0x19", "0x83", "0x402b"]),
    Mode::PARAM,
    Param::integer("first-root", 0, 65534, "The power of the generator's first root.").or("1"),
    polynomial::PAD,
    polynomial::REVERSE,
    polynomial::XOROUT,
])
.solver(solver::solve)
.presets(|| {
    vec![Preset::new(
        "pocsag",
        "n=31,k=21,extended=true",
        "A codeword of POCSAG pagers: (32,21), which corrects two errors and flags three",
    )]
})
.lesson(lesson::LESSON)
.conventions(&[
    "Narrow-sense: the roots start at α, unless first-root is given. With order=high-first the data comes first, highest \
     power first, as in MATLAB's bchenc and in galois.",
    "The default fields are MATLAB's. Linux and bchlib differ for m = 7 (field=0x83) and m = 14 \
     (field=0x402b).",
    "Lin and Costello and komm match order=low-first. Polynomials are typed the same in both orders.",
    "n does not count the bit of extended=true, which is at the right end in both orders.",
])
.examples(&[Example::new("bch:n=15,k=7", "1100010", "110001011101111").flipping(&[4, 9])]);

/// The data bits in a codeword of `n`, from `k` or `t`. What is typed overrules a preset.
fn data_bits(args: &Args, field: &Field, n: usize) -> Result<usize, Error> {
    let Some(errors) = args.optional("t")? else {
        return args.optional("k")?.ok_or_else(|| {
            Error::parameter("k", "bch needs a value for it or for t, as in bch:n=15,k=7")
        });
    };
    let k = generator::data_bits(field, n, errors)?;
    match args.spec().get("k") {
        Some(typed) if typed != k.to_string() => {
            Err(Error::parameter("t", format!("with n={n}, t={errors} makes k={k}, not {typed}")))
        }
        _ => Ok(k),
    }
}

/// GF(2^m), for the `m` that was given, or else the smallest that has room for `n` bits.
fn field(args: &Args, m: Option<usize>, n: usize) -> Result<Field, Error> {
    let least = (n.ilog2() as usize + 1).max(*Field::BITS.start());
    let bits = m.unwrap_or(least);
    if bits < least {
        return Err(Error::parameter("m", format!("n={n} needs m={least} or more")));
    }
    let field = args.text("field").map_or(Field::standard(bits), |text| Field::parse(text, bits));
    let field = field.map_err(|error| Error::parameter("field", error))?;
    if m.is_some() && field.bits() != bits {
        let reason = format!("{} has degree {}, but m is {bits}", field.poly(), field.bits());
        return Err(Error::parameter("field", reason));
    }
    Ok(field)
}

fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    let m: Option<usize> = args.optional("m")?;
    let n: usize = match m {
        Some(m) => args.optional("n")?.unwrap_or((1 << m) - 1),
        None => args.get("n")?,
    };
    let field = field(args, m, n)?;
    let code = match args.get("first-root")? {
        1 => Bch::new(field.clone(), n, data_bits(args, &field, n)?, Mode::from_args(args)?)?,
        first_root => with_first_root(args, field, first_root, n)?,
    };
    let code = code.in_order(polynomial::order(args)?);
    let k = code.k;
    if args.get(polynomial::EXTENDED.key)? {
        return polynomial::stored_blocks(Extended::new(code, k)?, Some(k), args);
    }
    polynomial::stored_blocks(code, Some(k), args)
}

/// A code that is not narrow-sense. Its k follows from t, and must agree with any that is typed.
fn with_first_root(args: &Args, field: Field, first_root: usize, n: usize) -> Result<Bch, Error> {
    let Some(errors) = args.optional("t")? else {
        return Err(Error::parameter("t", "first-root needs it, as in bch:n=15,t=2,first-root=0"));
    };
    let code = Bch::with_first_root(field, first_root, n, errors, Mode::from_args(args)?)?;
    match args.spec().get("k") {
        Some(typed) if typed != code.k.to_string() => Err(Error::parameter(
            "t",
            format!("with n={n}, t={errors} makes k={}, not {typed}", code.k),
        )),
        _ => Ok(code),
    }
}

#[cfg_attr(test, expect(dead_code))]
const ENTRY: CodeEntry = CodeEntry::new(DESCRIPTOR, build);

// The unit tests take the registered scheme from the built library, and so compile only what they call.
#[cfg(not(test))]
inventory::submit!(ENTRY);
#[cfg(test)]
use bitbench_bch as _;

#[cfg(test)]
bitbench_conformance::laws!(
    "bch:n=15,k=5",
    "bch:n=7,k=1",
    "bch:n=63,k=45",
    "bch:n=40,t=2,order=low-first",
    "bch:n=15,t=2,extended=true",
    "bch:n=63,t=3,extended=true",
    "bch:n=127,k=57",
    "bch:n=90,k=20,mode=detect",
    "bch:n=248,k=232",
    "bch:n=26,k=16,mode=detect",
    "bch:n=15,t=2,first-root=0",
    "bch:n=31,t=2,first-root=5",
    "bch:n=26,t=2,pad=6,reverse=bits,xorout=erased",
    "bch:n=15,t=2,extended=true,pad=1,xorout=0x155,mode=detect",
    "bch:n=1100,k=1012"
);

#[cfg(test)]
#[test]
fn a_long_code_keeps_its_kernel_when_it_is_extended() {
    let code = Bch::new(Field::standard(11).unwrap(), 1100, 1012, Mode::Correct).unwrap();
    assert!(Extended::new(code, 1012).unwrap().kernel(1012).is_some());
}
