//! A channel with one parameter that takes several values.

use bitbench_bits::number::rounded;
use bitbench_bits::substring;
use bitbench_bits::text::abridged;
use bitbench_registry::{Entry, Error, Spec};

use crate::Channel;
use crate::model::CHANNELS;

/// The most points in a sweep.
const MAX_POINTS: usize = 1000;

/// The values of a range are rounded to this many digits, which makes 0.3 of 0.30000000000000004.
const DIGITS: usize = 12;

/// The channels that `bsc:p=0.01,0.001` or `awgn:ebn0=0..8,step=0.5` stands for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sweep {
    /// The parameter that varies; the channel's first if none does.
    pub key: String,
    /// Each of its values, with the channel.
    pub points: Vec<(f64, Channel)>,
}

impl Sweep {
    /// Reads a channel in which one value may be a list or a range.
    ///
    /// # Errors
    /// If two parameters vary, if a value does not suit the channel, or past 1000 points.
    pub fn named(name: &str) -> Result<Self, Error> {
        let (entry, typed) = Entry::choose(CHANNELS, "channel", &name.parse()?)?;
        let typed = entry.descriptor().spell_out(&typed)?;
        let spec = typed.clone().with("step", "");
        let varied = varied_setting(&spec)?;
        let values = match (varied, typed.get("step")) {
            (Some((key, text)), step) if substring::contains(text, "..") => range(key, text, step)?,
            (_, Some(_)) => {
                return Err(Error::parameter("step", "it needs a range, as in ebn0=0..8"));
            }
            (Some((_, text)), None) => list(text)?,
            (None, None) => Vec::new(),
        };

        let mut channels = Vec::new();
        if let Some((key, _)) = varied {
            for value in &values {
                channels.push(Channel::from_spec(&spec.clone().with(key, value))?);
            }
        }
        if channels.is_empty() {
            channels.push(Channel::from_spec(&spec)?);
        }
        let first_key = channels[0].args().descriptor().params[0].key;
        let key = varied.map_or(first_key, |(key, _)| key).to_owned();
        let mut points = Vec::new();
        for channel in channels {
            points.push((channel.args().get(&key)?, channel));
        }
        Ok(Self { key, points })
    }
}

/// The key and the text of the setting that is a list or a range, if one is.
fn varied_setting(spec: &Spec) -> Result<Option<(&str, &str)>, Error> {
    let mut varied = None;
    for (key, value) in &spec.settings {
        if !value.contains([',', ' ']) && !substring::contains(value, "..") {
            continue;
        }
        if varied.is_some() {
            let reason = "only one parameter can be a list or a range";
            return Err(Error::parameter(&abridged(key), reason));
        }
        varied = Some((key.as_str(), value.as_str()));
    }
    Ok(varied)
}

fn too_many() -> Error {
    Error::Limit(format!("a sweep passes the limit of {MAX_POINTS} points"))
}

fn list(text: &str) -> Result<Vec<String>, Error> {
    let items = text.split([',', ' ', '[', ']']).filter(|item| !item.is_empty());
    let values: Vec<String> = items.map(String::from).collect();
    if values.len() > MAX_POINTS { Err(too_many()) } else { Ok(values) }
}

fn number(key: &str, text: &str) -> Result<f64, Error> {
    match text.trim().parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        _ => Err(Error::parameter(&abridged(key), format!("`{}` is not a number", abridged(text)))),
    }
}

fn range(key: &str, text: &str, step: Option<&str>) -> Result<Vec<String>, Error> {
    let (from, to) = substring::split_once(text, "..").unwrap_or_default();
    let from = number(key, from)?;
    let to = number(key, to)?;
    let span = (to - from).abs();
    let step = match step {
        Some(step) => number("step", step)?,
        None if span >= 1.0 || span == 0.0 => 1.0,
        None => {
            let reason = "a range shorter than 1 needs one, as in p=0.01..0.1,step=0.01";
            return Err(Error::parameter("step", reason));
        }
    };
    if step <= 0.0 {
        return Err(Error::parameter("step", "it must be above 0"));
    }
    // The slack lets 0..0.3 by 0.1 reach its end.
    let steps = (span / step + 1e-9) as usize;
    if steps >= MAX_POINTS {
        return Err(too_many());
    }
    let value =
        |at: usize| rounded(from + (step * at as f64).copysign(to - from), DIGITS).to_string();
    Ok((0..=steps).map(value).collect())
}
