//! The syntax `NAME[:PRESET][,KEY=VALUE]...`, and `+` between the codes of a chain.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use bitbench_bits::ReadError;
use bitbench_bits::text::{abridged, folded, unfolded_offset};

use crate::Error;

/// The most codes in a chain.
const MAX_CHAIN: usize = 8;

/// The most bytes in the name of a scheme, with its parameters. A parity-check matrix of 64,800
/// columns with 300,000 ones takes 2 MiB.
const MAX_NAME_BYTES: usize = 4 << 20;

/// The most bytes of a value that a brief name shows whole.
const MAX_BRIEF_BYTES: usize = 200;

/// The name of one scheme with its settings, not yet checked against a descriptor.
///
/// ```
/// use bitbench_naming::Spec;
///
/// let spec: Spec = "Convolutional: generators = 171,133 tail=none".parse()?;
/// assert_eq!(spec.get("generators"), Some("171,133"));
/// assert_eq!(spec.to_string(), "convolutional:generators=171,133,tail=none");
/// # Ok::<(), bitbench_naming::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spec {
    /// The scheme, in lower case.
    pub name: String,
    /// The preset, as typed. It may be a short form in its place, such as `1011` or `(7,4)`.
    pub preset: Option<String>,
    /// Keys in lower case with their values, in the order typed.
    pub settings: Vec<(String, String)>,
}

impl Spec {
    /// A scheme with its defaults.
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Reads one scheme, or several joined by `+`.
    ///
    /// # Errors
    /// [`Error::Read`], which points at the mistake, or [`Error::Limit`] for too long a name or chain.
    pub fn chain(text: &str) -> Result<Vec<Self>, Error> {
        if text.len() > MAX_NAME_BYTES {
            let limit = MAX_NAME_BYTES >> 20;
            return Err(Error::Limit(format!("a scheme's name passes the limit of {limit} MiB")));
        }
        let plain = folded(text);
        let mut cuts = unquoted(&plain, '+');
        cuts.retain(|&plus| names_follow(&plain[plus + 1..]));
        if cuts.len() >= MAX_CHAIN {
            return Err(Error::Limit(format!("a chain passes the limit of {MAX_CHAIN} codes")));
        }
        cuts.push(plain.len());
        let mut stages = Vec::new();
        let mut start = 0;
        for end in cuts {
            match stage(&plain[start..end]) {
                Ok(spec) => stages.push(spec),
                Err(Mistake { offset, message }) => {
                    let offset = unfolded_offset(text, start + offset);
                    return Err(ReadError::new(text, offset, message).into());
                }
            }
            start = end + 1;
        }
        Ok(stages)
    }

    /// The name of the chain of `stages`.
    pub fn join<'a>(stages: impl IntoIterator<Item = &'a Self>) -> String {
        stages.into_iter().map(Self::to_string).collect::<Vec<_>>().join("+")
    }

    /// The name for a title or a message: on one line, and with each long value cut short.
    pub fn brief(&self) -> String {
        let mut brief = self.clone();
        for (_, value) in &mut brief.settings {
            *value = Self::brief_value(value);
        }
        brief.to_string()
    }

    /// One value as a [brief](Self::brief) name shows it.
    pub fn brief_value(value: &str) -> String {
        let line = value[..value.floor_char_boundary(MAX_BRIEF_BYTES)].replace('\n', "; ");
        if value.len() > MAX_BRIEF_BYTES { abridged(&line) } else { line }
    }

    /// The value typed for `key`.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.settings.iter().find(|(known, _)| known == key).map(|(_, value)| value.as_str())
    }

    /// Starts the settings from the values of this `preset`.
    #[must_use]
    pub fn with_preset(self, preset: &str) -> Self {
        Self { preset: Some(preset.into()), ..self }
    }

    /// These settings with `0b` before each number of the `keys`, if all their digits are 0 or 1.
    ///
    /// It is the other reading of taps that are taken as octal.
    pub fn with_digits_as_bits(&self, keys: &[&str]) -> Option<Self> {
        let mut spec = self.clone();
        let mut has_long_number = false;
        for (_, value) in spec.settings.iter_mut().filter(|(key, _)| keys.contains(&key.as_str())) {
            let mut marked = String::new();
            for next in value.chars() {
                let follows_digit = marked.ends_with(['0', '1']);
                match next {
                    '0' | '1' if follows_digit => has_long_number = true,
                    '0' | '1' => marked += "0b",
                    _ if next.is_alphanumeric() => return None,
                    _ => {}
                }
                marked.push(next);
            }
            *value = marked;
        }
        if has_long_number { Some(spec) } else { None }
    }

    /// Sets `key` to `value`. An empty value unsets it.
    #[must_use]
    pub fn with(self, key: &str, value: impl ToString) -> Self {
        self.with_text(key, value.to_string())
    }

    fn with_text(mut self, key: &str, value: String) -> Self {
        match self.settings.iter().position(|(known, _)| known == key) {
            Some(at) => self.settings[at].1 = value,
            None => self.settings.push((key.into(), value)),
        }
        self.settings.retain(|(_, value)| !value.is_empty());
        self
    }
}

/// The offsets of `wanted` outside double quotes.
fn unquoted(text: &str, wanted: char) -> Vec<usize> {
    let mut offsets = Vec::new();
    let mut is_quoted = false;
    for (offset, next) in text.char_indices() {
        if next == '"' {
            is_quoted = !is_quoted;
        } else if next == wanted && !is_quoted {
            offsets.push(offset);
        }
    }
    offsets
}

/// Whether a scheme's name starts `rest`. The variable of a polynomial is a single letter.
fn names_follow(rest: &str) -> bool {
    let is_part = |next: &u8| next.is_ascii_alphanumeric() || *next == b'-';
    let mut word = rest.trim_start().bytes().take_while(is_part);
    word.next().is_some_and(|first| first.is_ascii_alphabetic())
        && word.take_while(|next| *next != b'-').any(|next| next.is_ascii_alphabetic())
}

/// The key in front of the `=` at `equals`.
fn key_before(text: &str, equals: usize) -> Range<usize> {
    let head = text[..equals].trim_end();
    let is_part = |next: char| next.is_ascii_alphanumeric() || "-_".contains(next);
    head.trim_end_matches(is_part).len()..head.len()
}

/// What is wrong in the text of one scheme, and at which byte.
struct Mistake {
    offset: usize,
    message: String,
}

impl Mistake {
    fn at(offset: usize, message: impl ToString) -> Self {
        Self { offset, message: message.to_string() }
    }
}

/// Where a `KEY=` stands.
struct Key {
    name: Range<usize>,
    equals: usize,
}

fn is_gap(next: char) -> bool {
    next.is_whitespace() || ",;".contains(next)
}

/// The keys in `text`. A value may hold commas, so it is known only by the key that follows it.
fn keys(text: &str) -> Result<Vec<Key>, Mistake> {
    let mut keys: Vec<Key> = Vec::new();
    let mut is_in_definitions = false;
    for equals in unquoted(text, '=') {
        let mut name = key_before(text, equals);
        if name.is_empty() && text[..name.end].ends_with(')') {
            // `g(x)=x^3+1` has the key `g`, but `poly=g(x)=x^3+1` has an `=` of its own.
            name = key_before(text, text[..name.end].rfind('(').unwrap_or(name.end));
            let starts_value = text[..name.start].trim_end().ends_with('=');
            if !keys.is_empty() && (name.is_empty() || starts_value || is_in_definitions) {
                is_in_definitions = true;
                continue;
            }
        }
        let follows_gap = text[..name.start].ends_with(|last| is_gap(last) || last == ':');
        if name.is_empty() || !follows_gap {
            return Err(Mistake::at(name.start, "expected NAME:KEY=VALUE,KEY=VALUE"));
        }
        is_in_definitions = false;
        keys.push(Key { name, equals });
    }
    Ok(keys)
}

/// The first pair of brackets in `text`, unless a colon or a comma has ended the name before it.
fn brackets_in_name(text: &str) -> Option<Range<usize>> {
    let open = text.find([':', ',', '(', '['])?;
    let mut depth = 0;
    for (offset, next) in text[open..].char_indices() {
        match next {
            '(' | '[' => depth += 1,
            _ if depth == 0 => return None,
            ')' | ']' if depth == 1 => return Some(open..open + offset + 1),
            ')' | ']' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// Reads `NAME[:PRESET]`. Brackets before, in or after the name count as the start of the preset.
fn head(text: &str) -> Result<Spec, Mistake> {
    let brackets = brackets_in_name(text).unwrap_or(0..0);
    let after = text[brackets.end..].trim_start_matches('-');
    let (name, preset) = after.split_once([':', ',']).unwrap_or((after, ""));
    let name = format!("{} {}", text[..brackets.start].trim_end_matches([' ', '-']), name.trim());
    let spec = Spec::new(&name.trim().to_ascii_lowercase());
    if spec.name.is_empty() {
        return Err(Mistake::at(0, "expected the name of a scheme"));
    }
    let preset = preset.trim_matches(|next| is_gap(next) || "\":".contains(next));
    Ok(match (&text[brackets], preset) {
        ("", "") => spec,
        (only, "") | ("", only) => spec.with_preset(only),
        (brackets, preset) => spec.with_preset(&format!("{brackets},{preset}")),
    })
}

/// `text` with `name(key=value)` written as `name:key=value`. Every byte keeps its offset.
fn without_call(text: &str) -> Cow<'_, str> {
    let Some(brackets) = brackets_in_name(text) else { return text.into() };
    let inside = &text[brackets.start + 1..brackets.end - 1];
    if !inside.contains('=') || text[..brackets.start].contains('=') {
        return text.into();
    }
    format!("{}:{inside} {}", &text[..brackets.start], &text[brackets.end..]).into()
}

/// Reads one scheme with its settings.
fn stage(text: &str) -> Result<Spec, Mistake> {
    let text = &*without_call(text);
    let keys = keys(text)?;
    let start_of = |index: usize| keys.get(index).map_or(text.len(), |key| key.name.start);
    let mut spec = head(&text[..start_of(0)])?;
    let mut seen = HashSet::new();
    for (index, key) in keys.iter().enumerate() {
        let name = text[key.name.clone()].to_ascii_lowercase().replace('_', "-");
        let value = text[key.equals + 1..start_of(index + 1)].trim_matches(is_gap);
        if value.is_empty() {
            return Err(Mistake::at(key.equals, format!("`{}` has no value", abridged(&name))));
        }
        if !seen.insert(name.clone()) {
            return Err(Mistake::at(key.name.start, format!("`{}` is set twice", abridged(&name))));
        }
        spec.settings.push((name, value.into()));
    }
    Ok(spec)
}

impl FromStr for Spec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let [only] = <[Self; 1]>::try_from(Self::chain(text)?).map_err(|_| {
            ReadError::new(text, text.find('+').unwrap_or(0), "only codes can be chained with +")
        })?;
        Ok(only)
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        let mut separator = ':';
        if let Some(preset) = &self.preset {
            let colon = if preset.starts_with('(') && preset.ends_with(')') { "" } else { ":" };
            write!(f, "{colon}{preset}")?;
            separator = ',';
        }
        for (key, value) in &self.settings {
            write!(f, "{separator}{key}={value}")?;
            separator = ',';
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn tidied(text: &str) -> String {
        Spec::join(&Spec::chain(text).unwrap())
    }

    #[test]
    fn a_plus_chains_only_before_a_name() {
        assert_eq!(Spec::chain("crc:poly=x^3+x2+x+1").unwrap().len(), 1);
        assert_eq!(tidied("crc:poly=1+D^3 + Hamming"), "crc:poly=1+D^3+hamming");
        assert_eq!(Spec::chain("crc:poly=x^3+x+1+hamming").unwrap()[1].name, "hamming");
    }

    #[test]
    fn pasted_spacing_and_quotes_are_tidied() {
        assert_eq!(tidied("CRC：CRC‑32 , Endian = big"), "crc:CRC-32,endian=big");
        assert_eq!(tidied("crc:width=8  name=“a=b+cd”"), "crc:width=8,name=\"a=b+cd\"");
    }

    #[test]
    fn brackets_and_function_signs_are_read_as_books_print_them() {
        for (typed, tidy) in [
            ("Hamming (7, 4)", "hamming(7, 4)"),
            ("(7,4)-Hamming code", "hamming code(7,4)"),
            ("hamming[7,4,3]:rtl,parity=odd", "hamming:[7,4,3],rtl,parity=odd"),
            ("bch(n=15, k=7)", "bch:n=15,k=7"),
            ("cyclic:n=7,g(x)=x^3+x+1", "cyclic:n=7,g=x^3+x+1"),
            ("crc:poly=g(x)=x^3+1", "crc:poly=g(x)=x^3+1"),
        ] {
            assert_eq!(tidied(typed), tidy);
        }
    }

    #[test]
    fn mistakes_are_pointed_at() {
        for (text, column) in [("a:b=1,b=2", 7), ("a:b=", 4), ("b=1", 1), ("a:=1", 3), ("", 1)] {
            let Err(Error::Read(error)) = Spec::chain(text) else { panic!("{text} was read") };
            assert_eq!(error.place().column(), column, "{text}");
        }
        assert!(matches!(Spec::chain(&["parity"; 9].join("+")), Err(Error::Limit(_))));
    }

    proptest! {
        #![proptest_config(bitbench_seeded::cases(256))]

        #[test]
        fn printing_then_reading_returns_the_scheme(
            name in "[a-z]{2,6}(-[a-z0-9]{1,3})?",
            preset in prop::option::of("[A-Z][A-Z0-9/-]{0,8}"),
            settings in prop::collection::btree_map("[a-z]{1,5}", r"[0-9]{1,3}(,[0-9]{1,3}|\+x\^[0-9]){0,2}", 0..4),
        ) {
            let spec = Spec { name, preset, settings: settings.into_iter().collect() };
            prop_assert_eq!(Spec::chain(&Spec::join([&spec, &spec])), Ok(vec![spec.clone(), spec]));
        }
    }
}
