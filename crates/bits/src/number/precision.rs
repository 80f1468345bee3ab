//! One precision for a set of soft values, so that they line up and their sums can be checked.

use super::{exponent, reads_as_zero, rounded, special};

/// Values that must be rounded keep at least this many decimals.
const ROUNDED_DECIMALS: usize = 2;

/// The further decimals that are spent if they make every value exact, as typed values are.
const SPARE_DECIMALS: usize = 2;

/// With more decimals than these, values are written with an exponent.
const MOST_DECIMALS: usize = 6;

/// From this magnitude on, a value is written with an exponent.
const HUGE: f64 = 1e6;

/// The decimals with which a set of soft values, log-likelihood ratios (LLRs) or metrics is written.
///
/// ```
/// use bitbench_bits::number::Precision;
///
/// let typed = Precision::of([0.9_f32, -1.1, 2.0]);
/// assert_eq!(typed.signed(2.0), "+2.0");
/// let weak = Precision::of([0.0004_f32, -0.0012]);
/// assert_eq!(weak.signed(0.0004), "+0.0004");
/// let noisy = Precision::of([2.3400166_f32, -0.8712345]);
/// assert_eq!(noisy.signed(2.3400166), "+2.34");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precision {
    decimals: usize,
    is_exact: bool,
}

impl Precision {
    /// The fewest decimals that show all of `values` exactly. Where that would take too many, it
    /// is two decimals, or as many as show two digits of the median magnitude.
    pub fn of<T: Into<f64>>(values: impl IntoIterator<Item = T>) -> Self {
        let mut magnitudes = Vec::new();
        for value in values {
            magnitudes.push(value.into().abs());
        }
        Self::of_magnitudes(magnitudes)
    }

    fn of_magnitudes(mut magnitudes: Vec<f64>) -> Self {
        magnitudes.retain(|&magnitude| magnitude > 0.0 && magnitude.is_finite());
        if magnitudes.is_empty() {
            return Self { decimals: 0, is_exact: true };
        }
        let middle = magnitudes.len() / 2;
        let (_, &mut median, _) = magnitudes.select_nth_unstable_by(middle, f64::total_cmp);
        let for_two_digits = usize::try_from(1 - exponent(rounded(median, 6))).unwrap_or(0);
        let enough = for_two_digits.max(ROUNDED_DECIMALS);
        for decimals in 0..=enough + SPARE_DECIMALS {
            let scale = 10_f64.powi(decimals as i32);
            if magnitudes.iter().all(|magnitude| is_whole(magnitude * scale)) {
                return Self { decimals, is_exact: true };
            }
        }
        Self { decimals: enough, is_exact: false }
    }

    /// This precision with at least `decimals` decimals.
    #[must_use]
    pub fn at_least(self, decimals: usize) -> Self {
        Self { decimals: self.decimals.max(decimals), ..self }
    }

    /// The number of decimals.
    pub fn decimals(self) -> usize {
        self.decimals
    }

    /// Whether the values that it was chosen for are written without rounding.
    pub fn is_exact(self) -> bool {
        self.is_exact
    }

    /// `value` with a sign only if it is negative, as a metric is written. A value that the
    /// decimals would show as zero is written with an exponent: `4e-4`.
    pub fn plain(self, value: impl Into<f64>) -> String {
        self.write(value.into())
    }

    /// The magnitude of `value`, written as by [`plain`](Self::plain).
    pub fn magnitude(self, value: impl Into<f64>) -> String {
        self.write(value.into().abs())
    }

    /// `value` with its sign, as a soft value or an LLR is written. Zero is `0`.
    pub fn signed(self, value: impl Into<f64>) -> String {
        match value.into() {
            0.0 => "0".into(),
            value if value > 0.0 => format!("+{}", self.write(value)),
            value => self.write(value),
        }
    }

    /// The number that a reader sees where `value` is written.
    pub fn seen(self, value: impl Into<f64>) -> f64 {
        let value = value.into();
        self.write(value).parse().unwrap_or(value)
    }

    /// The sign between a calculation and its result: `=` if it holds as printed, and else `≈`.
    /// `worked_out` is what a reader gets from the operands as they are [`seen`](Self::seen).
    ///
    /// ```
    /// use bitbench_bits::number::Precision;
    ///
    /// let (a, b) = (1.004_321, 2.004_321);
    /// let precision = Precision::of([a, b]);
    /// let worked_out = precision.seen(a) + precision.seen(b);
    /// assert_eq!(precision.relation(worked_out, a + b), "≈", "1.00 + 2.00 is not 3.01");
    /// ```
    pub fn relation(self, worked_out: f64, result: impl Into<f64>) -> &'static str {
        // A sum that cancels leaves a rounding error, which a reader would not get.
        let is_cancelled = worked_out.abs() * 10_f64.powi(self.decimals as i32) < 1e-9;
        let worked_out = if is_cancelled { 0.0 } else { worked_out };
        if self.write(worked_out) == self.write(result.into()) { "=" } else { "≈" }
    }

    fn write(self, value: f64) -> String {
        let decimals = self.decimals;
        match special(value) {
            Some(_) if value == 0.0 && decimals <= MOST_DECIMALS => {
                return format!("{:.decimals$}", 0.0);
            }
            Some(text) => return text.into(),
            None => {}
        }
        if value.abs() >= HUGE {
            return format!("{:e}", rounded(value, 3));
        }
        let text = format!("{value:.decimals$}");
        if reads_as_zero(&text) {
            return format!("{value:.0e}");
        }
        if decimals > MOST_DECIMALS {
            return format!("{:e}", rounded(text.parse().unwrap_or(value), 6));
        }
        text
    }
}

/// Whether `scaled` is a whole number, but for the error of the `f32` that it came from.
fn is_whole(scaled: f64) -> bool {
    (scaled - scaled.round()).abs() <= scaled * f64::from(f32::EPSILON)
}
