//! CRCs and the Internet checksum, in memory and over a file.

use std::hint::black_box;
use std::io::Write;
use std::process::Command;

use bitbench_catalog::Coder;
use bitbench_channel::Random;
use crc_fast::CrcParams;

use crate::measure::{bitbench, race, row, time, words_of};

const BYTES: usize = 1 << 20;
const REPEATS: usize = 5;
/// The worst of a hundred models would be mere noise, unless each has many short turns.
const RACES: usize = 20;
const AMOUNT: (f64, &str) = ((BYTES * REPEATS) as f64 / 1e9, "GB/s");

/// Races the digest of `scheme` against `peer`, which must give the same check.
fn against(scheme: &str, bytes: &[u8], peer: impl Fn(&[u8]) -> u128) -> (f64, f64) {
    let coder = Coder::named(scheme).unwrap();
    let ours = |bytes: &[u8]| {
        let mut digest = coder.digest().unwrap();
        digest.update(bytes);
        digest.finish().unwrap().value
    };
    assert_eq!(ours(bytes), peer(bytes), "{scheme}");
    let repeat = |work: &dyn Fn(&[u8]) -> u128| {
        time(|| (0..REPEATS).fold(0, |all, _| all ^ work(black_box(bytes))))
    };
    let races = (0..RACES).map(|_| race(|| repeat(&ours), || repeat(&peer)));
    races.fold((f64::MAX, f64::MAX), |best, next| (best.0.min(next.0), best.1.min(next.1)))
}

/// `crc-fast` on a catalogue model, scaled up to a width that it has, unless it cannot compute that.
fn scaled(coder: &Coder) -> Option<impl Fn(&[u8]) -> u128 + use<>> {
    let args = &coder.stages()[0].args;
    // `crc-fast` takes the bytes as they come.
    if args.text("swap").is_some() {
        return None;
    }
    let [poly, init, xorout] = ["poly", "init", "xorout"]
        .map(|key| u64::from_str_radix(&args.text(key).unwrap()[2..], 16).unwrap_or(0));
    let width: u32 = args.get("width").ok().filter(|&width| width <= 64)?;
    let refin: bool = args.get("refin").ok()?;
    let refout: bool = args.get("refout").ok()?;
    let spare = width.next_power_of_two().max(32) - width;
    let mirror = move |value: u64| value.reverse_bits() >> (64 - width);
    let params = CrcParams::new(
        "",
        (width + spare) as u8,
        poly << spare,
        if refin { mirror(init) } else { init << spare },
        refin,
        0,
        0,
    );
    Some(move |bytes: &[u8]| {
        let register =
            crc_fast::checksum_with_params(params, bytes) >> if refin { 0 } else { spare };
        (xorout ^ if refin == refout { register } else { mirror(register) }).into()
    })
}

pub fn in_memory() {
    let data = Random::new(1, 0).bits(8 * BYTES);
    let bytes = data.as_bytes();
    row(
        "CRC-32, 1 MiB",
        AMOUNT,
        against("crc:CRC-32", bytes, |bytes| crc32fast::hash(bytes).into()),
        "crc32fast",
        0.95,
    );

    let presets = (Coder::named("crc:CRC-32").unwrap().stages()[0].args.descriptor().presets)();
    let schemes = presets
        .iter()
        .map(|preset| format!("crc:{}", preset.name))
        .filter(|scheme| scheme != "crc:CRC-32/ISO-HDLC");
    let mut results: Vec<_> = schemes
        .filter_map(|scheme| {
            Some((against(&scheme, bytes, scaled(&Coder::named(&scheme).unwrap())?), scheme))
        })
        .collect();
    results.sort_by(|(one, _), (other, _)| (one.1 / one.0).total_cmp(&(other.1 / other.0)));
    row(
        &format!("The other {} CRCs up to 64 bits, median", results.len()),
        AMOUNT,
        results[results.len() / 2].0,
        "crc-fast",
        0.95,
    );
    let jamcrc = results.iter().find(|(_, scheme)| scheme == "crc:CRC-32/JAMCRC").unwrap();
    row("CRC-32/JAMCRC", AMOUNT, jamcrc.0, "crc-fast", 0.95);
    row(&format!("The worst of them ({})", results[0].1), AMOUNT, results[0].0, "crc-fast", 0.95);

    let peer = |bytes: &[u8]| u16::from_be_bytes(internet_checksum::checksum(bytes)).into();
    row(
        "Internet checksum, 1 MiB",
        AMOUNT,
        against("checksum:internet", bytes, peer),
        "internet-checksum",
        2.0,
    );
}

pub fn file() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    let block = Random::new(1, 0).bits(8 * BYTES);
    for _ in 0..1024 {
        file.write_all(block.as_bytes()).unwrap();
    }
    file.as_file().sync_all().unwrap();
    let sum = |scheme: &str, path: &std::path::Path| {
        u32::from_str_radix(
            &words_of(Command::new(bitbench()).args(["sum", scheme]).arg(path))[0],
            16,
        )
        .unwrap()
    };
    let cksum = |path: &std::path::Path| {
        words_of(Command::new("cksum").arg(path))[0].parse::<u32>().unwrap()
    };
    let times = race(|| time(|| sum("crc:CRC-32", file.path())), || time(|| cksum(file.path())));

    // cksum has another model, and appends the length. Given the same, the two agree.
    let theirs = cksum(file.path());
    file.write_all(&(1u32 << 30).to_le_bytes()).unwrap();
    assert_eq!(sum("crc:CRC-32/CKSUM", file.path()), theirs);
    row(
        "`bitbench sum crc:CRC-32`, a cached 1 GiB file",
        (1.073_741_824, "GB/s"),
        times,
        "GNU cksum",
        1.0,
    );
}
