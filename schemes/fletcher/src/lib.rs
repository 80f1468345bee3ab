#![doc = include_str!("../README.md")]

mod cancelling;
mod check;
mod explain;
mod lesson;
mod solver;

use bitbench_registry::layout::Layout;
use bitbench_registry::{
    Appended, Args, Code, CodeEntry, Descriptor, Error, Example, Family, Group, Labelled, Param,
    Preset, Synonym, params_with_layout,
};
use cancelling::CancellingBytes;
pub use check::Fletcher;

const DESCRIPTOR: Descriptor = Descriptor::new(
    "fletcher",
    Family::Detect,
    "A sum and a sum of sums, so that order counts: Fletcher and Adler",
)
.rank(30)
.main_param("variant")
.textbook(&[Labelled::new("variant", "variant")])
.groups(&[Group::new("Check", &["cancel"]), Layout::GROUP])
.synonyms(&[Synonym::new(&["adler"], "adler-32")])
.uses(&["zlib", "OSPF", "IS-IS"])
.params(params_with_layout![
    Param::choice(
        "variant",
        &["fletcher-16", "fletcher-32", "adler-32", "modulo-256"],
        "The size of the words and the modulus.",
    ),
    Param::flag(
        "cancel",
        "Whether the check is two bytes that make both sums zero, in place of the sums themselves.",
    )
])
.presets(presets)
.solver(solver::solve)
.lesson(lesson::LESSON)
.conventions(&[
    "A sums the words and B sums each value of A, modulo 255, 256, 65535 or 65521. The check is B \
     and then A, high byte first, as zlib stores Adler-32.",
    "Fletcher-32 reads each word low byte first, and fills an odd last word with a zero byte.",
    "The sums are reduced fully: modulo 255, 255 is written 0. The check is the sums themselves, \
     unless cancel=true. Its two bytes write 0 as 255, as OSPF does, and either passes.",
    "UBX sends A first, which is endian=little, and does not cover its two sync bytes.",
])
.examples(
    &[Example::new("fletcher:fletcher-16", "text:abc", "hex:61 62 63 4c 27").flipping(&[11])],
);

fn presets() -> Vec<Preset> {
    vec![
        Preset::new("fletcher-16", "variant=fletcher-16", "Bytes modulo 255"),
        Preset::new("fletcher-32", "variant=fletcher-32", "16-bit words modulo 65535"),
        Preset::new("adler-32", "variant=adler-32", "Bytes modulo 65521, as in zlib"),
        Preset::new("modulo-256", "variant=modulo-256", "Bytes modulo 256"),
        Preset::new("ubx", "variant=modulo-256,endian=little,skip=2", "A whole u-blox UBX frame"),
        Preset::new(
            "ospf",
            "variant=fletcher-16,cancel=true,skip=2,at=16",
            "A whole OSPF link-state advertisement (LSA), from its age on",
        ),
    ]
}

fn build(args: &Args) -> Result<Box<dyn Code>, Error> {
    let variants =
        [Fletcher::Fletcher16, Fletcher::Fletcher32, Fletcher::Adler32, Fletcher::Modulo256];
    let variant = args.pick("variant", &variants)?;
    if args.get("cancel")? {
        let check = CancellingBytes::new(variant, &Layout::from_args(args)?)?;
        return Ok(Box::new(Appended::from_args(check, args)?));
    }
    Ok(Box::new(Appended::from_args(variant, args)?))
}

#[cfg_attr(test, expect(dead_code))]
const ENTRY: CodeEntry = CodeEntry::new(DESCRIPTOR, build);

// The unit tests take the registered scheme from the built library, and so compile only what they call.
#[cfg(not(test))]
inventory::submit!(ENTRY);
#[cfg(test)]
use bitbench_fletcher as _;

#[cfg(test)]
bitbench_conformance::laws!(
    "fletcher:fletcher-32",
    "fletcher:adler-32,endian=little",
    "fletcher:modulo-256",
    "fletcher:ubx",
    "fletcher:fletcher-16,cancel=true",
    "fletcher:modulo-256,cancel=true,at=1,prefix=07"
);

#[cfg(test)]
mod tests {
    use bitbench_registry::Coder;

    #[test]
    fn a_ubx_poll_gets_its_published_check() {
        let poll = "hex:b5 62 0a 04 00 00".parse().unwrap();
        let frame = Coder::named("fletcher:ubx").unwrap().encode(&poll).unwrap();
        assert_eq!(frame.to_hex().unwrap(), "b5620a0400000e34");
    }

    /// The advertisements are from the captured LS Update in the tests of gopacket.
    #[test]
    fn captured_ospf_advertisements_get_their_checks() {
        let ospf = Coder::named("fletcher:ospf").unwrap();
        for advertisement in [
            "hex:0002 0201 c0a8aa03 c0a8aa03 80000001 3a9c 0030 02000002 \
             c0a8aa00 ffffff00 0300000a c0a8aa00 ffffff00 0300000a",
            "hex:0003 0205 50d41000 c0a8aa02 80000001 2a49 0024 ffffffff 80000014 00000000 00000000",
        ] {
            let advertisement = advertisement.parse().unwrap();
            let decoded = ospf.decode(&advertisement).unwrap();
            assert_eq!(decoded.status, bitbench_registry::Status::Clean);
            assert_eq!(ospf.encode(&decoded.data).unwrap(), advertisement);
        }
    }
}
