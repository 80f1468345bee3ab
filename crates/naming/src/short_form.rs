//! From a short form, such as `crc:1011` or `hamming(7,4),rtl`, to a preset and plain settings.

use bitbench_bits::sorting;
use bitbench_bits::text::abridged;

use crate::args::{called, unknown_preset};
use crate::nearest::{is_start_of, letters};
use crate::size::inside_brackets;
use crate::{CodeSize, Descriptor, Error, Kind, Param, Preset, Spec, Synonym};

/// Anything longer is a value, and is not compared with names.
const MAX_WORD_BYTES: usize = 60;

/// A name in which every setting has its own key, and the preset is a real one.
pub(crate) struct SpelledOut {
    pub(crate) spec: Spec,
    /// The n and k that the code must have, which the scheme has yet to turn into settings.
    pub(crate) size: Option<CodeSize>,
}

impl Descriptor {
    /// `typed` with each value under its parameter's own key. The values are not checked, and a
    /// size such as `(7,4)` is left out: [`Args::resolve`](crate::Args::resolve) deals with both.
    ///
    /// # Errors
    /// [`Error::Parameter`] for a word that is no preset and no value, or a key that is set twice.
    pub fn spell_out(&self, typed: &Spec) -> Result<Spec, Error> {
        Ok(spell_out(self, typed)?.spec)
    }

    /// The synonym that has the `wanted` letters among its names.
    pub(crate) fn synonym(&self, wanted: &str) -> Option<&'static Synonym> {
        self.synonyms.iter().find(|it| it.names.iter().any(|name| letters(name) == wanted))
    }
}

pub(crate) fn spell_out(descriptor: &Descriptor, typed: &Spec) -> Result<SpelledOut, Error> {
    let mut reader = Reader { descriptor, spec: Spec::new(descriptor.name), size: None };
    if let Some(head) = &typed.preset {
        if let Some(mut spelled) = (descriptor.shorthand)(head)? {
            for (key, value) in own_keys(descriptor, typed)? {
                spelled = spelled.with(&key, value);
            }
            return spell_out(descriptor, &Spec { preset: None, ..spelled });
        }
        reader.read_head(head)?;
    }
    let typed = reader.without_size(typed);
    let from_head = reader.spec.settings.len();
    let mut converted = Vec::new();
    for (key, value) in own_keys(descriptor, &typed)? {
        if let Some(setting) = convert(descriptor, &key, &value)? {
            converted.push(setting);
        } else if reader.spec.settings[..from_head].iter().any(|(known, _)| *known == key) {
            reader.set(&key, &value)?;
        } else {
            reader.spec.settings.push((key, value));
        }
    }
    for (key, value) in converted {
        reader.set(key, &value)?;
    }
    Ok(SpelledOut { spec: reader.spec, size: reader.size })
}

/// The settings of `typed` under their parameters' own keys. An unknown key stays as it is.
fn own_keys(descriptor: &Descriptor, typed: &Spec) -> Result<Vec<(String, String)>, Error> {
    let mut settings: Vec<(String, String)> = Vec::new();
    let mut typed_keys: Vec<&str> = Vec::new();
    let mut items = Vec::new();
    for (key, value) in &typed.settings {
        if let Some(param) = descriptor.params.iter().find(|param| param.answers_to(key)) {
            let is_new_name = !typed_keys.contains(&key.as_str());
            if is_new_name && typed_keys.iter().any(|earlier| param.answers_to(earlier)) {
                return Err(set_twice(param.key));
            }
            typed_keys.push(key);
            settings.push((param.key.into(), param.without_unit(value)));
        } else if is_item_of_main(descriptor, key, value) {
            items.push((key, value.as_str()));
        } else {
            settings.push((key.clone(), value.clone()));
        }
    }
    if let Some(main) = descriptor.main().filter(|_| !items.is_empty()) {
        if typed_keys.iter().any(|key| main.answers_to(key)) {
            return Err(set_twice(main.key));
        }
        sorting::sort(&mut items);
        let values: Vec<&str> = items.iter().map(|&(_, value)| value).collect();
        settings.push((main.key.into(), values.join(",")));
    }
    Ok(settings)
}

fn set_twice(key: &str) -> Error {
    Error::parameter(key, "it is set twice, under two of its names")
}

/// Whether `key=value` is one item of the main parameter's list, as `g1=7` and `g2=5` are.
fn is_item_of_main(descriptor: &Descriptor, key: &str, value: &str) -> bool {
    let Some(name) = key.strip_suffix(|last: char| last.is_ascii_digit()) else { return false };
    let is_one_item = !value.contains([',', ' ']) || value.starts_with('[');
    is_one_item && descriptor.main().is_some_and(|main| main.is_list() && main.answers_to(name))
}

/// The setting that `key=value` stands for, if the key is that of a conversion.
fn convert(
    descriptor: &Descriptor,
    key: &str,
    value: &str,
) -> Result<Option<(&'static str, String)>, Error> {
    let Some(conversion) = descriptor.conversions.iter().find(|it| it.from == key) else {
        return Ok(None);
    };
    match value.parse().ok().and_then(conversion.value) {
        Some(number) => Ok(Some((conversion.to, number.to_string()))),
        None => {
            let reason = format!("`{}` gives no value for {}", abridged(value), conversion.to);
            Err(Error::parameter(key, reason))
        }
    }
}

/// `text` cut at the commas that are outside brackets.
fn pieces(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut depth = 0usize;
    let mut start = 0;
    for (at, next) in text.char_indices() {
        match next {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            ',' if depth == 0 => {
                pieces.push(text[start..at].trim());
                start = at + 1;
            }
            _ => {}
        }
    }
    pieces.push(text[start..].trim());
    pieces
}

/// The setting that one word makes: a choice such as `odd`, a flag, a flag after `non`, or `8bit`.
fn setting_of_word(descriptor: &Descriptor, word: &str) -> Option<(&'static str, String)> {
    if let Some(width) = word.strip_suffix("bit").filter(|width| width.parse::<u32>().is_ok()) {
        return Some((descriptor.param("width")?.key, width.into()));
    }
    if !word.starts_with(char::is_alphabetic) {
        return None;
    }
    let negated = word.strip_prefix("non").or(word.strip_prefix("no"));
    for param in descriptor.params {
        if !param.is_flag() {
            if let Some(choice) = param.choice_called(word) {
                return Some((param.key, choice.into()));
            }
        } else if letters(param.key) == word {
            return Some((param.key, "true".into()));
        } else if negated == Some(&letters(param.key)) {
            return Some((param.key, "false".into()));
        }
    }
    None
}

/// Whether `text` can be meant as a value of `param`, and not as the name of a preset.
///
/// The variable of a polynomial is a single letter, and a name starts with more.
fn may_be_value(param: &Param, text: &str) -> bool {
    let letters_at_start = text.chars().take_while(char::is_ascii_alphabetic).count();
    match param.kind {
        Kind::Choice(choices) => choices.contains(&text),
        Kind::Integer(..) | Kind::Real(..) => letters_at_start == 0,
        Kind::Text(_) => letters_at_start <= 1,
    }
}

/// What has been read of a name so far.
struct Reader<'a> {
    descriptor: &'a Descriptor,
    spec: Spec,
    size: Option<CodeSize>,
}

impl Reader<'_> {
    fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        match self.spec.get(key) {
            None => self.spec.settings.push((key.into(), value.into())),
            Some(earlier) if earlier.eq_ignore_ascii_case(value) => {}
            Some(earlier) => {
                let reason =
                    format!("it is set twice, to {} and to {}", abridged(earlier), abridged(value));
                return Err(Error::parameter(key, reason));
            }
        }
        Ok(())
    }

    fn set_all(&mut self, spec: Spec) -> Result<(), Error> {
        for (key, value) in &spec.settings {
            self.set(key, value)?;
        }
        self.spec.preset = self.spec.preset.take().or(spec.preset);
        Ok(())
    }

    /// `typed` without `n=` and `k=`, if they are the size of a scheme that has no parameter n.
    fn without_size(&mut self, typed: &Spec) -> Spec {
        let is_sized = self.descriptor.by_size.is_some() && !self.descriptor.takes("n");
        if let (true, None, Some(n), Some(k)) =
            (is_sized, self.size, typed.get("n"), typed.get("k"))
            && let Some(size) = CodeSize::read(&format!("{n},{k}"))
        {
            self.size = Some(size);
            return typed.clone().with("n", "").with("k", "");
        }
        typed.clone()
    }

    /// Reads what stands between the scheme's name and its first key.
    fn read_head(&mut self, head: &str) -> Result<(), Error> {
        let presets = (self.descriptor.presets)();
        if is_preset(&presets, head) {
            self.spec.preset = Some(head.into());
            return Ok(());
        }
        let mut values = Vec::new();
        for piece in pieces(head) {
            if piece.len() > MAX_WORD_BYTES || !self.read_word(piece, &presets)? {
                values.push(piece);
            }
        }
        if values.is_empty() { Ok(()) } else { self.read_value(&values.join(","), &presets) }
    }

    /// Reads `piece` if it says by itself what it sets, and tells whether it did.
    fn read_word(&mut self, piece: &str, presets: &[Preset]) -> Result<bool, Error> {
        let descriptor = self.descriptor;
        let word = letters(piece);
        if let Some(spelled) = (descriptor.shorthand)(piece)? {
            self.set_all(spelled)?;
        } else if self.spec.preset.is_none() && is_preset(presets, piece) {
            self.spec.preset = Some(piece.into());
        } else if let Some(synonym) = descriptor.synonym(&word) {
            self.set_all(format!("{}:{}", descriptor.name, synonym.settings).parse()?)?;
        } else if let Some((key, value)) = setting_of_word(descriptor, &word) {
            self.set(key, &value)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Reads a size, the end of a preset's name, or the value of the main parameter.
    fn read_value(&mut self, text: &str, presets: &[Preset]) -> Result<(), Error> {
        let descriptor = self.descriptor;
        let main = descriptor.main();
        let is_bracketed = inside_brackets(text).is_some();
        if descriptor.by_size.is_some()
            && (is_bracketed || !main.is_some_and(Param::is_list))
            && let Some(size) = CodeSize::read(text)
            && size.n.max(size.k) > 1
        {
            self.size = Some(size);
            return Ok(());
        }
        // `crc:32` is CRC-32, but `crc:11` is the polynomial x + 1.
        let is_bits = text.bytes().all(|digit| b"01".contains(&digit));
        let whole_name = format!("{}-{text}", descriptor.name);
        let start = letters(&whole_name);
        if !is_bits
            && text.starts_with(|first: char| first.is_ascii_digit())
            && self.spec.preset.is_none()
            && presets.iter().any(|preset| is_start_of(&start, &letters(&preset.name)))
        {
            self.spec.preset = Some(whole_name);
            return Ok(());
        }
        let value = inside_brackets(text).filter(|_| text.starts_with('(')).unwrap_or(text);
        match main {
            Some(main) if may_be_value(main, value) => {
                self.set(main.key, &main.without_unit(value))
            }
            _ => Err(unknown_preset(descriptor, text, presets)),
        }
    }
}

fn is_preset(presets: &[Preset], text: &str) -> bool {
    let wanted = letters(text);
    presets.iter().any(|preset| called(preset, &wanted).is_some())
}
