#![doc = include_str!("../README.md")]

mod basis;
mod book;
mod code;
mod explain;
mod fast;
mod lesson;
mod solver;

use bitbench_algebra::Field;
use bitbench_polynomial as polynomial;
use bitbench_registry::{
    Args, Code, CodeEntry, DataSize, Descriptor, Error, Example, Family, Mode, Param, Preset, Spec,
};
pub use code::ReedSolomon;

const DESCRIPTOR: Descriptor = Descriptor::new(
    "reed-solomon",
    Family::Correct,
    "Corrects whole symbols and erasures: QR codes, discs, deep space",
)
.rank(90)
.main_param("n")
.textbook(book::TEXTBOOK)
.groups(book::GROUPS)
.conversions(book::CONVERSIONS)
.by_size(book::by_size)
.reading_notes(book::reading_notes)
.other_readings(book::over_own_field)
.uses(&["QR codes", "CDs", "DVDs", "DVB", "RAID 6"])
.aliases(&["rs"])
.params(&[
    Param::integer("n", 2, 65535, "The symbols in a codeword."),
    Param::integer("k", 1, 65534, "The data symbols in a codeword."),
    Param::integer(
        "check",
        1,
        code::MAX_CHECKS as u64,
        "The check symbols. Given alone, k follows the data.",
    )
    .aliases(&["nsym", "nroots"]),
    Param::integer("m", 3, 16, "The bits in a symbol.").or("8"),
    Param::text(
        "field",
        "POLY",
        "The primitive polynomial of GF(2^m). Without it, MATLAB's: 0x11d for m=8.",
    )
    .aliases(&["poly", "primitive"])
    .disputed(&["0x11d", "0x12d", "0x187"]),
    Param::integer("first-root", 0, 65535, "The power of the generator's first root.")
        .aliases(&["fcr", "b"])
        .or("0")
        .disputed(&["0", "1"]),
    Param::integer("root-step", 1, 65535, "The step from one root to the next, as a power of α.")
        .or("1"),
    Param::choice(
        "basis",
        &["conventional", "dual"],
        "How a symbol is written in bits. The dual basis is that of CCSDS.",
    )
    .disputed(&["conventional", "dual"]),
    polynomial::ORDER,
    Mode::PARAM,
    polynomial::PAD,
    polynomial::REVERSE,
    polynomial::XOROUT,
])
.solver(solver::solve)
.presets(|| {
    vec![
        Preset::new("qr", "check=10", "A block of a QR code; check=10 is version 1-M"),
        Preset::new(
            "data-matrix",
            "check=5,field=0x12d,first-root=1",
            "A block of a Data Matrix symbol; check=5 is the smallest, 10 by 10",
        ),
        Preset::new("dvb", "n=204,check=16", "DVB transport packets: (204,188)"),
        Preset::new(
            "ccsds",
            "n=255,check=32,field=0x187,first-root=112,root-step=11,basis=dual",
            "CCSDS telemetry: (255,223)",
        ),
    ]
})
.lesson(lesson::LESSON)
.conventions(&[
    "With order=high-first the data comes first, highest power first; low-first writes the symbols \
     of both backwards. A shortened code leaves out zeros at the highest powers.",
    "first-root=0 matches QR codes, DVB and Python's reedsolo. MATLAB's rsenc and galois use \
     first-root=1.",
    "The smallest QR codes hold checks back against wrong repairs: a reader of version 1-M may \
     repair four bytes, where this decoder repairs five.",
    "libfec's fcr is first-root and its prim is root-step. Its encode_rs_8 is \
     ccsds,basis=conventional.",
    "n, k and the distance count symbols. One erased bit erases its whole symbol.",
    "Fields of odd size, such as GF(929) in PDF417, are out of scope.",
])
.examples(&[Example::new("reed-solomon:m=3,n=7,k=3", "dec:1,2,3", "dec:1,2,3,7,6,4,5")
    .flipping(&[4, 5, 14])])
.refit(refit);

/// The code with as many check symbols, shortened or lengthened to one block of the data.
fn refit(args: &Args, data: DataSize) -> Option<Spec> {
    let field = field(args).ok()?;
    let Dimensions { checks, .. } = dimensions(args, field.order()).ok()?;
    let k = data.bits.div_ceil(field.bits());
    Some(args.spec().clone().with("n", k + checks).with("k", k))
}

/// The size of a codeword, in symbols.
struct Dimensions {
    checks: usize,
    /// The data symbols, unless they follow the data.
    k: Option<usize>,
}

/// What is typed overrules a preset.
fn dimensions(args: &Args, order: usize) -> Result<Dimensions, Error> {
    let is_typed = |key| args.spec().get(key).is_some();
    let k: Option<usize> = args.optional("k")?;
    let mut n: Option<usize> = args.optional("n")?;
    let mut check: Option<usize> = args.optional("check")?;
    // Any two fix the third, so a preset's value gives way where it would be one too many.
    if k.is_some() && !is_typed("n") {
        n = None;
    }
    if k.is_some() && n.is_some() && !is_typed("check") {
        check = None;
    }
    let (n, k) = match (n, k, check) {
        (None, None, Some(check)) => return Ok(Dimensions { checks: check, k: None }),
        (Some(n), Some(k), Some(check)) if n != k + check => {
            return Err(Error::parameter("check", format!("n={n} is not k={k} plus {check}")));
        }
        (Some(n), None, Some(check)) => (n, n.saturating_sub(check)),
        (None, Some(k), Some(check)) => (k + check, k),
        (Some(n), Some(k), _) => (n, k),
        _ => {
            return Err(Error::parameter(
                "k",
                "give n and k, as in reed-solomon:n=255,k=223, or the check symbols alone, as in \
                 check=10",
            ));
        }
    };
    if n > order {
        return Err(Error::parameter(
            "n",
            format!("this field allows n up to {order}; n={n} needs m={}", n.ilog2() + 1),
        ));
    }
    if !(1..n).contains(&k) {
        return Err(Error::parameter("k", format!("with n={n} it must be from 1 to {}", n - 1)));
    }
    Ok(Dimensions { checks: n - k, k: Some(k) })
}

fn field(args: &Args) -> Result<Field, Error> {
    let bits = args.get("m")?;
    let field = args.text("field").map_or(Field::standard(bits), |text| Field::parse(text, bits));
    let field = field.map_err(|error| Error::parameter("field", error))?;
    if field.bits() != bits && args.spec().get("m").is_some() {
        return Err(Error::parameter(
            "field",
            format!("{} has degree {}, but m is {bits}", field.poly(), field.bits()),
        ));
    }
    Ok(field)
}

fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    let field = field(args)?;
    let Dimensions { checks, k } = dimensions(args, field.order())?;
    let bits = field.bits();
    let code = ReedSolomon::new(field, checks, args.get("first-root")?, args.get("root-step")?)?
        .in_mode(Mode::from_args(args)?)
        .in_order(polynomial::order(args)?);
    let code = if args.text("basis") == Some("dual") { code.in_dual_basis()? } else { code };
    polynomial::stored_blocks(code, k.map(|k| k * bits), args)
}

#[cfg_attr(test, expect(dead_code))]
const ENTRY: CodeEntry = CodeEntry::new(DESCRIPTOR, build);

// The unit tests take the registered scheme from the built library, and so compile only what they call.
#[cfg(not(test))]
inventory::submit!(ENTRY);
#[cfg(test)]
use bitbench_reed_solomon as _;

#[cfg(test)]
bitbench_conformance::laws!(
    "reed-solomon:ccsds,k=9",
    "reed-solomon:check=3,first-root=5",
    "reed-solomon:m=4,n=15,k=11,root-step=2",
    "reed-solomon:m=10,n=12,k=6",
    "reed-solomon:m=9,n=30,k=12,first-root=3,root-step=2,order=low-first",
    "reed-solomon:m=11,n=9,k=7,mode=detect",
    "reed-solomon:m=3,check=1",
    "reed-solomon:n=8,k=4,reverse=nibbles,xorout=erased",
    "reed-solomon:m=10,n=8,k=4,reverse=bits,pad=8",
    "reed-solomon:check=2,pad=8,xorout=0x1234ff",
    "reed-solomon:m=4,n=9,k=5,order=low-first",
    "reed-solomon:m=4,check=2,mode=detect"
);
