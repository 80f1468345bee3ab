//! Sizes, rates, times, lengths, speeds and shares, as problems write them.
//!
//! Case matters in one place only: `B` is a byte and `b` a bit.

use bitbench_bits::substring;
use bitbench_bits::text::abridged;
use bitbench_registry::{Args, Error};

use crate::numeral;

/// Metres a second, in a vacuum.
const SPEED_OF_LIGHT: f64 = 299_792_458.0;

/// The slowest rate, in bits a second.
const MIN_RATE: f64 = 1e-3;

/// The spellings of a unit or a prefix, in lower case, and its value.
type Units = [(&'static [&'static str], f64)];

const LARGE: &Units = &[
    (&[""], 1.0),
    (&["k", "kilo"], 1e3),
    (&["m", "mega"], 1e6),
    (&["g", "giga"], 1e9),
    (&["t", "tera"], 1e12),
    (&["ki", "kibi"], 1024.0),
    (&["mi", "mebi"], 1024.0 * 1024.0),
    (&["gi", "gibi"], 1024.0 * 1024.0 * 1024.0),
];
const SMALL: &Units = &[
    (&[""], 1.0),
    (&["m", "milli"], 1e-3),
    (&["u", "µ", "μ", "micro"], 1e-6),
    (&["n", "nano"], 1e-9),
];
const DATA: &Units = &[(&["bit", "bits"], 1.0), (&["byte", "bytes", "octet", "octets"], 8.0)];
const SECONDS: &Units = &[(&["s", "sec", "secs", "second", "seconds"], 1.0)];
const LONG_TIMES: &Units =
    &[(&["min", "minute", "minutes"], 60.0), (&["h", "hour", "hours"], 3600.0)];
const LENGTHS: &Units = &[
    (&["m", "meter", "meters", "metre", "metres"], 1.0),
    (&["km", "kms", "kilometer", "kilometers", "kilometre", "kilometres"], 1e3),
    (&["cm"], 1e-2),
    (&["mi", "mile", "miles"], 1609.344),
    (&["ft", "foot", "feet"], 0.3048),
];

/// What an option measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    /// In bits.
    Size,
    /// In bits a second.
    Rate,
    /// In seconds.
    Time,
    /// In metres.
    Length,
    /// In metres a second.
    Speed,
    /// Above 0, and up to 1.
    Share,
}

impl Quantity {
    /// The value of the option `key`, if it has one.
    pub(crate) fn of(self, options: &Args, key: &str) -> Result<Option<f64>, Error> {
        options.text(key).map(|text| self.require(key, text)).transpose()
    }

    /// The value of `text`, which was typed for the option `key`.
    pub(crate) fn require(self, key: &str, text: &str) -> Result<f64, Error> {
        self.read(text).ok_or_else(|| {
            Error::parameter(key, format!("`{}` is not {}", abridged(text), self.examples()))
        })
    }

    fn examples(self) -> &'static str {
        match self {
            Self::Size => "a whole number of bits, such as 8000, 1000 bytes or 1 KiB",
            Self::Rate => "a bit rate such as 9600bps, 1.5 Mbps, 10^6 bps or 20 KB/s",
            Self::Time => "a time with its unit, such as 400ms or 20 microseconds",
            Self::Length => "a length with its unit, such as 600km",
            Self::Speed => "a speed such as 2e8m/s, 0.7c or 5 us/km",
            Self::Share => "a share above 0 and up to 100%, such as 50% or 0.5",
        }
    }

    fn read(self, text: &str) -> Option<f64> {
        let (number, unit) = numeral::with_unit(text)?;
        let lower = unit.to_lowercase();
        let value = match self {
            Self::Size if unit.is_empty() => number,
            Self::Size => number * bits(&unit)?,
            Self::Rate => number * bits_a_second(&unit)?,
            // Zero needs no unit.
            Self::Time | Self::Length if number == 0.0 && unit.is_empty() => 0.0,
            Self::Time => number * seconds(&lower)?,
            Self::Length => number * look_up(LENGTHS, &lower)?,
            Self::Speed => speed(number, &lower)?,
            Self::Share => share(number, &lower)?,
        };
        let is_possible = match self {
            Self::Size => (value - value.round()).abs() < 1e-6,
            Self::Rate => value >= MIN_RATE,
            Self::Time | Self::Length => true,
            Self::Speed => value > 0.0,
            Self::Share => value > 0.0 && value <= 1.0,
        };
        if is_possible && value.is_finite() { Some(value) } else { None }
    }

    /// How `text` was read, where a problem could mean something else by it.
    pub(crate) fn note(self, text: &str) -> Option<String> {
        let (_, unit) = numeral::with_unit(text)?;
        let typed = abridged(text);
        match self {
            Self::Rate if unit.ends_with("BPS") => {
                Some(format!("`{typed}` is read as bits a second. For bytes, write B/s."))
            }
            Self::Size if bits(&unit)? % 1000.0 == 0.0 => Some(format!(
                "`{typed}` is read with a kilo of 1000. If the problem means 1024, write KiB, Kibit \
                 or MiB."
            )),
            _ => None,
        }
    }
}

fn look_up(units: &Units, name: &str) -> Option<f64> {
    units.iter().find(|(spellings, _)| spellings.contains(&name)).map(|&(_, value)| value)
}

/// The value of `name` as one of `prefixes` and then one of `units`.
fn prefixed(prefixes: &Units, units: &Units, name: &str) -> Option<f64> {
    name.char_indices().find_map(|(at, _)| {
        let (prefix, unit) = name.split_at(at);
        Some(look_up(prefixes, prefix.trim_end_matches('-'))? * look_up(units, unit)?)
    })
}

fn bits(unit: &str) -> Option<f64> {
    if let Some(prefix) = unit.strip_suffix('B') {
        return Some(8.0 * look_up(LARGE, &prefix.to_lowercase())?);
    }
    match unit.strip_suffix('b') {
        Some(prefix) => look_up(LARGE, &prefix.to_lowercase()),
        None => prefixed(LARGE, DATA, &unit.to_lowercase()),
    }
}

fn bits_a_second(unit: &str) -> Option<f64> {
    // In KBPS the capitals say nothing, and bits are by far the more usual.
    if let Some(prefix) = unit.strip_suffix("BPS") {
        return look_up(LARGE, &prefix.to_lowercase());
    }
    // Lowering only ASCII keeps the offsets of `unit`.
    let lower = unit.to_ascii_lowercase();
    match split_ratio(&lower) {
        Some((data, time)) => Some(bits(&unit[..data.len()])? / seconds(time)?),
        None => look_up(LARGE, &lower),
    }
}

/// The two units of `km/s`, `kmpersecond` or `kmps`.
fn split_ratio(unit: &str) -> Option<(&str, &str)> {
    match unit.strip_suffix("ps") {
        Some(above) => Some((above, "s")),
        None => unit.split_once('/').or_else(|| substring::split_once(unit, "per")),
    }
}

fn seconds(unit: &str) -> Option<f64> {
    prefixed(SMALL, SECONDS, unit).or_else(|| look_up(LONG_TIMES, unit))
}

fn speed(number: f64, unit: &str) -> Option<f64> {
    match unit {
        "" => return Some(number),
        "c" => return Some(number * SPEED_OF_LIGHT),
        _ => {}
    }
    let (above, below) = split_ratio(unit)?;
    match look_up(LENGTHS, above) {
        Some(length) => Some(number * length / seconds(below)?),
        // A time for each length, as in 5 µs/km.
        None => Some(look_up(LENGTHS, below)? / (number * seconds(above)?)),
    }
}

fn share(number: f64, unit: &str) -> Option<f64> {
    match unit {
        "%" | "percent" => Some(number / 100.0),
        "" => Some(number),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::Quantity::*;

    #[test]
    fn quantities_are_read_as_problems_write_them() {
        for (quantity, value, spellings) in [
            (Size, 8000.0, "8000; 8,000 bits; 1000 bytes; 1000-byte; 1000B; 1 KB; 8 kb; 8e3"),
            (Size, 8192.0, "1 KiB; 8 Kibit; 2^13; 1024 octets"),
            (Rate, 64e3, "64-kbps; 64 Kbit/s; 64k; 64,000 bits per second; 64 KBPS; 6_4000"),
            (Rate, 1e6, "10^6 bps; 10⁶ b/s; 1 mbps; 1 megabit/sec; 1 million bits/s; 10**6"),
            (
                Rate,
                160e3,
                "20 KB/s; 20KB/S; 20 kBps; 20KBPs; 20 kB / s; ２０ＫＢ/s; 20 kilobytes/s",
            ),
            (Time, 0.1, "100 milliseconds; 100-msec; .1s; 100MS; 10^5 µs; 10⁻¹ sec; 1 x 10^(-1) s"),
            (Time, 0.0, "0; 0 ms"),
            (Length, 6e5, "600km; 600-km; 6 × 10^5 m; 600 kilometres"),
            (Speed, 2e8, "2e8m/s; 2*10^8 m/sec; 200,000 km/s; 200 m/µs; 5 usec/km; 2e8"),
            (Speed, 199_861_638.666_666_66, "2/3 c"),
            (Share, 0.5, "50%; 50 percent; 0.5; 1/2"),
        ] {
            for text in spellings.split("; ") {
                let read = quantity.read(text).unwrap_or_else(|| panic!("{text} is refused"));
                assert!((read - value).abs() <= 1e-12 * value, "{text} is read as {read}");
            }
        }
    }

    #[test]
    fn what_is_unclear_or_impossible_is_refused() {
        for (quantity, spellings) in [
            (Size, "1.5; 0x100; 1 k; 8 bps; -8"),
            (Rate, "0; 1,5 Mbps; 0,500 kbps; 2 10^6 bps; 20 KB; 1e999; inf; nan; 1/0; 9600 baud"),
            (Time, "400; 5 km; -1ms; ms; 1.2.3s; 1-2ms"),
            (Length, "600; 5 Mm"),
            (Speed, "0; 0 us/km; 2e8 m"),
            (Share, "0%; 50; 101%"),
        ] {
            for text in spellings.split("; ") {
                assert_eq!(quantity.read(text), None, "{text}");
            }
        }
    }

    #[test]
    fn only_a_doubtful_reading_gets_a_note() {
        assert!(Rate.note("20KBPS").is_some() && Size.note("1 KB").is_some());
        assert_eq!(
            [Rate.note("20kbps"), Size.note("1 KiB"), Size.note("8000")],
            [None, None, None]
        );
    }
}
