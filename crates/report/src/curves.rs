//! Measured error rates: as records, as a table, and as the series of a plot.

use bitbench_analysis::{CodingGain, Counts, Rate, closed_form, shannon_limit};
use bitbench_bits::number::{scientific, significant};
use bitbench_bits::sorting;
use bitbench_channel::Sweep;
use bitbench_registry::Coder;
use serde_json::{Value, json};

use crate::{Page, numbers};

/// The bit error rate at which the coding gain is given, unless another is chosen.
pub const USUAL_GAIN_BER: f64 = 1e-4;

/// A sweep of chances goes on a log axis if its ends are this many times apart.
const LOGARITHMIC_RATIO: f64 = 20.0;

/// A value of the sweep is shown as it was typed, up to this many significant digits.
const ALL_TYPED_DIGITS: usize = 15;

/// The columns of a code's table, between the value of the sweep and the formula.
const HEADINGS: [&str; 8] = ["frames", "wrong", "flagged", "silent", "BER", "95%", "FER", "95%"];

/// One code's counts at each point of a sweep.
#[derive(Clone)]
pub struct Curve {
    /// The code.
    pub coder: Coder,
    /// The data bits in a frame.
    pub data_len: usize,
    /// What has been counted at each point.
    pub counts: Vec<Counts>,
    /// The least Eb/N0 in dB for any code of its rate, if the sweep is over Eb/N0.
    pub shannon_limit: Option<f64>,
    /// The frame error rate by formula at each point, where there is one.
    formula: Vec<Option<f64>>,
}

impl Curve {
    /// A curve with nothing measured yet.
    pub fn new(coder: Coder, data_len: usize, sweep: &Sweep) -> Self {
        let channels = sweep.points.iter().map(|(_, channel)| channel);
        let formula = channels.map(|channel| closed_form(&coder, data_len, channel)).collect();
        let shannon_limit = match coder.codeword_len(data_len) {
            Ok(word_len) if is_gaussian(sweep) => shannon_limit(data_len as f64 / word_len as f64),
            _ => None,
        };
        let counts = vec![Counts::default(); sweep.points.len()];
        Self { coder, data_len, counts, shannon_limit, formula }
    }

    fn corrects(&self) -> usize {
        self.coder.guarantee(self.data_len).corrects
    }

    /// The heading of the column with the frame error rate by formula, if there is one.
    fn formula_heading(&self) -> &'static str {
        match self.corrects() {
            _ if self.formula.iter().all(Option::is_none) => "",
            0 => "exact FER",
            _ => "FER bound",
        }
    }

    /// What that column is. It is easily taken for the chance that the code misses an error.
    fn formula_sentence(&self) -> Option<String> {
        let event = match self.corrects() {
            _ if self.formula.iter().all(Option::is_none) => return None,
            0 => "that any data bit flips",
            _ => "of more errors than the code corrects",
        };
        Some(format!(
            "The {} is the chance {event}, flagged or not. For the chance that an error is missed, \
             use `bitbench analyze` with --channel.",
            self.formula_heading()
        ))
    }

    /// The points at which any frame has been sent.
    fn measured(&self) -> impl Iterator<Item = usize> {
        (0..self.counts.len()).filter(|&point| self.counts[point].frames > 0)
    }
}

fn is_gaussian(sweep: &Sweep) -> bool {
    sweep.points.iter().all(|(value, channel)| channel.ebn0() == Some(*value))
}

/// Which errors a plot counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    /// Wrong data bits.
    Bits,
    /// Frames whose data is wrong.
    Frames,
}

impl Metric {
    /// The heading of its plot.
    pub fn title(self) -> &'static str {
        match self {
            Self::Bits => "Bit error rate",
            Self::Frames => "Frame error rate",
        }
    }

    fn of(self, counts: &Counts) -> Rate {
        match self {
            Self::Bits => counts.ber(),
            Self::Frames => counts.fer(),
        }
    }
}

/// What is drawn for one code. Values of x are those of the sweep, in rising order.
#[derive(Default)]
#[non_exhaustive]
pub struct Series {
    /// The points at which errors were seen.
    pub measured: Vec<(f64, Rate)>,
    /// The upper bounds of the points without errors.
    pub bounds: Vec<(f64, f64)>,
    /// The closed form, where there is one.
    pub formula: Vec<(f64, f64)>,
}

/// Several codes on one sweep of a channel.
#[derive(Clone)]
#[non_exhaustive]
pub struct Curves {
    /// The channel at each point.
    pub sweep: Sweep,
    /// The counts of each code.
    pub curves: Vec<Curve>,
    /// The bit error rate at which coding gains are given.
    pub gain_ber: f64,
}

impl Curves {
    /// Each of `codes`, with the data bits of its frames, and nothing measured yet.
    pub fn new(codes: impl IntoIterator<Item = (Coder, usize)>, sweep: Sweep) -> Self {
        let curve = |(coder, data_len)| Curve::new(coder, data_len, &sweep);
        let curves = codes.into_iter().map(curve).collect();
        Self { sweep, curves, gain_ber: USUAL_GAIN_BER }
    }

    /// One flat object for each measured point.
    pub fn records(&self) -> impl Iterator<Item = Value> {
        let of_curve =
            move |curve| Curve::measured(curve).map(move |point| self.record(curve, point));
        self.curves.iter().flat_map(of_curve)
    }

    fn record(&self, curve: &Curve, point: usize) -> Value {
        let counts = curve.counts[point];
        let (value, channel) = &self.sweep.points[point];
        let ber = counts.ber();
        let fer = counts.fer();
        json!({
            "scheme": curve.coder.to_string(),
            "channel": channel.to_string(),
            "value": value,
            "data_bits": curve.data_len,
            "frames": counts.frames,
            "bits": counts.bits,
            "bit_errors": counts.bit_errors,
            "bit_errors_squared": counts.bit_errors_squared,
            "frame_errors": counts.frame_errors,
            "flagged": counts.flagged,
            "silent": counts.silent,
            "ber": ber.value,
            "ber_low": ber.low,
            "ber_high": ber.high,
            "fer": fer.value,
            "fer_low": fer.low,
            "fer_high": fer.high,
            "fer_closed_form": curve.formula[point],
        })
    }

    /// For each code, an object with its Shannon limit and its coding gain, as far as they are known.
    pub fn gain_records(&self) -> impl Iterator<Item = Value> {
        self.curves.iter().map(|curve| {
            let gain = self.gain(curve);
            json!({
                "scheme": curve.coder.to_string(),
                "shannon_limit": curve.shannon_limit,
                "ber": self.gain_ber,
                "ebn0": gain.map(|gain| gain.ebn0),
                "gain": gain.map(|gain| gain.gain),
                "is_bound": gain.map(|gain| gain.is_bound),
            })
        })
    }

    /// A table for each code.
    pub fn page(&self) -> Page {
        let mut page = Page::default();
        let channel = self.channel_name();
        for curve in self.curves.iter().filter(|curve| curve.measured().next().is_some()) {
            page.heading(format!(
                "{}, {} data bits, on {channel}",
                curve.coder.brief(),
                curve.data_len
            ));
            let headings = [self.sweep.key.as_str()]
                .into_iter()
                .chain(HEADINGS)
                .chain([curve.formula_heading()]);
            page.table(headings, curve.measured().map(|point| self.row(curve, point)));
            if let Some(sentence) = curve.formula_sentence() {
                page.prose(sentence);
            }
            if let Some(limit) = curve.shannon_limit {
                let gain = self.gain_sentence(curve);
                let limit = decibels(limit, 2);
                page.prose(format!("The Shannon limit for its rate is {limit}. {gain}"));
            }
            page.notes(curve.coder.notes());
        }
        page
    }

    fn row(&self, curve: &Curve, point: usize) -> [String; HEADINGS.len() + 2] {
        let counts = curve.counts[point];
        let (value, _) = self.sweep.points[point];
        [
            significant(value, ALL_TYPED_DIGITS),
            counts.frames.to_string(),
            counts.frame_errors.to_string(),
            counts.flagged.to_string(),
            counts.silent.to_string(),
            numbers::rate(counts.ber()),
            numbers::interval(counts.ber()),
            numbers::rate(counts.fer()),
            numbers::interval(counts.fer()),
            curve.formula[point].map_or(String::new(), |rate| scientific(rate, 3)),
        ]
    }

    fn gain_sentence(&self, curve: &Curve) -> String {
        let ber = self.gain_ber;
        match self.gain(curve) {
            Some(CodingGain { ebn0, gain, is_bound: false, .. }) => format!(
                "It reaches a BER of {ber:e} at about {}, a coding gain of {}.",
                decibels(ebn0, 1),
                decibels(gain, 1)
            ),
            Some(CodingGain { ebn0, gain, .. }) => format!(
                "It is below a BER of {ber:e} by {ebn0} dB, a coding gain of at least {:.1} dB.",
                tenths_below(gain)
            ),
            None => format!("The points do not show where it reaches a BER of {ber:e}."),
        }
    }

    /// Whether the values of the sweep are Eb/N0, so that limits and gains have a meaning.
    pub fn is_gaussian(&self) -> bool {
        is_gaussian(&self.sweep)
    }

    /// The coding gain of `curve` at [`gain_ber`](Self::gain_ber), if its points show it.
    pub fn gain(&self, curve: &Curve) -> Option<CodingGain> {
        if !self.is_gaussian() {
            return None;
        }
        let mut points = Vec::new();
        for (point, ebn0) in self.order() {
            if curve.counts[point].frames > 0 {
                points.push((ebn0, curve.counts[point]));
            }
        }
        CodingGain::at(self.gain_ber, &points)
    }

    /// The gain of `curve` in a few characters, such as `2.1 dB` or `≥ 4.3 dB`.
    pub fn gain_label(&self, curve: &Curve) -> Option<String> {
        Some(match self.gain(curve)? {
            gain if gain.is_bound => format!("≥ {:.1} dB", tenths_below(gain.gain)),
            gain => decibels(gain.gain, 1),
        })
    }

    /// The name of the channel, without its settings.
    pub fn channel_name(&self) -> &'static str {
        self.sweep.points[0].1.args().descriptor().name
    }

    /// What the values of the sweep are, for the axis of a plot.
    pub fn axis_name(&self) -> &str {
        if self.is_gaussian() { "Eb/N0 in dB" } else { &self.sweep.key }
    }

    /// Whether the values of the sweep lie so far apart that they belong on a log axis.
    pub fn is_logarithmic(&self) -> bool {
        let (least, most) = self.span();
        !self.is_gaussian() && least > 0.0 && most <= 1.0 && most / least >= LOGARITHMIC_RATIO
    }

    /// The least and the greatest value on the axis: those of the sweep, and the Shannon limits.
    pub fn span(&self) -> (f64, f64) {
        let values = self.sweep.points.iter().map(|(value, _)| *value);
        let values = values.chain(self.curves.iter().filter_map(|curve| curve.shannon_limit));
        (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max))
    }

    /// The index and the value of each point, in rising order of the value.
    fn order(&self) -> Vec<(usize, f64)> {
        let mut order: Vec<(usize, f64)> =
            self.sweep.points.iter().map(|(value, _)| *value).enumerate().collect();
        sorting::sort_by(&mut order, |(_, one), (_, other)| one.total_cmp(other));
        order
    }

    /// What to draw for one of the curves.
    pub fn series(&self, curve: &Curve, metric: Metric) -> Series {
        let mut series = Series::default();
        for (point, x) in self.order() {
            if let (Metric::Frames, Some(rate)) = (metric, curve.formula[point])
                && rate > 0.0
            {
                series.formula.push((x, rate));
            }
            let counts = &curve.counts[point];
            if counts.frame_errors > 0 {
                series.measured.push((x, metric.of(counts)));
            } else if counts.frames > 0 {
                series.bounds.push((x, metric.of(counts).high));
            }
        }
        series
    }

    /// The rate with no code, by formula. Its frames are as long as the first code's data.
    pub fn uncoded(&self, metric: Metric) -> Vec<(f64, f64)> {
        let bits = match (metric, self.curves.first()) {
            (Metric::Frames, Some(curve)) => curve.data_len as f64,
            _ => 1.0,
        };
        let mut points = Vec::new();
        for (point, x) in self.order() {
            let (_, channel) = &self.sweep.points[point];
            if let Some(flip) = channel.flip_chance(1.0).filter(|&flip| flip > 0.0) {
                // 1 − (1 − p)^bits, in a form that keeps a tiny p.
                points.push((x, -(bits * (-flip).ln_1p()).exp_m1()));
            }
        }
        points
    }

    /// The power of ten at the floor of the plot: below everything that was measured.
    pub fn floor(&self, metric: Metric) -> i32 {
        let mut lowest: f64 = 0.01;
        for curve in &self.curves {
            let series = self.series(curve, metric);
            let values = series.measured.iter().map(|(_, rate)| rate.value);
            let bounds = series.bounds.iter().map(|(_, high)| *high);
            lowest = values.chain(bounds).fold(lowest, f64::min);
        }
        lowest.log10().floor() as i32
    }
}

/// `1.3 dB`, to this many decimal `places`. What rounds to zero has no sign.
pub fn decibels(value: f64, places: usize) -> String {
    let rounds_to_zero = value.abs() < 0.5 * 0.1f64.powi(places as i32);
    format!("{:.places$} dB", if rounds_to_zero { 0.0 } else { value })
}

/// Rounds a lower bound down, so that it stays one.
fn tenths_below(value: f64) -> f64 {
    (10.0 * value).floor() / 10.0
}
