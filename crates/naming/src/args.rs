//! The values in force for one scheme: defaults, then a preset, then what was typed.

use std::fmt::Display;
use std::str::FromStr;

use bitbench_bits::sorting;
use bitbench_bits::text::{abridged, list};

use crate::nearest::{is_start_of, letters, near_preset, nearest};
use crate::short_form::{SpelledOut, spell_out};
use crate::{CodeSize, Descriptor, Error, Kind, Param, Preset, Spec};

/// The validated parameters that a scheme's constructor receives.
#[derive(Clone, Debug)]
pub struct Args {
    descriptor: Descriptor,
    spec: Spec,
    values: Vec<Option<String>>,
    note: Option<String>,
    namesakes: Vec<String>,
    typed_preset: Option<String>,
    size: Option<CodeSize>,
}

impl Args {
    /// The setting `inherit=false`, which every scheme takes, and which acts on the chain that it
    /// is in: that chain counts from the left and sends as written, whatever its stages do.
    pub const INHERIT: Param = Param::flag(
        "inherit",
        "Whether a chain takes the numbering, line order, symbols and blocks of its stages.",
    )
    .or("true");

    /// Checks `typed` against `descriptor`. It may be a short form, such as `crc:1011` or `rs(7,3)`.
    ///
    /// # Errors
    /// [`Error::Parameter`] for a preset or a key that the scheme lacks, or a value of the wrong kind.
    pub fn resolve(descriptor: &Descriptor, typed: &Spec) -> Result<Self, Error> {
        let SpelledOut { spec, size } = spell_out(descriptor, typed)?;
        let unsized_args = Self::of_plain(descriptor, &spec)?;
        let (Some(size), Some(by_size)) = (size, descriptor.by_size) else {
            return Ok(unsized_args);
        };
        if size.k == 0 || size.k > size.n {
            let reason = format!("in {size}, the length n comes first, and k must be from 1 to n");
            return Err(Error::parameter("size", reason));
        }
        let mut sized = Spec { preset: spec.preset, ..by_size(size, &unsized_args)? };
        for (key, value) in &spec.settings {
            sized = sized.with(key, value);
        }
        Ok(Self { size: Some(size), ..Self::of_plain(descriptor, &sized)? })
    }

    /// Checks a name that has been spelled out.
    fn of_plain(descriptor: &Descriptor, typed: &Spec) -> Result<Self, Error> {
        let defaults = descriptor.params.iter().map(|param| param.default.map(String::from));
        let spec = Spec::new(descriptor.name);
        let mut args = Self {
            descriptor: *descriptor,
            spec,
            values: defaults.collect(),
            note: None,
            namesakes: Vec::new(),
            typed_preset: typed.preset.clone(),
            size: None,
        };
        if let Some(name) = &typed.preset {
            let (preset, namesakes) = find_preset(descriptor, name)?;
            let settings: Spec = format!("{}:{}", descriptor.name, preset.settings).parse()?;
            for (key, value) in &settings.settings {
                args.set(key, value)?;
            }
            if !namesakes.is_empty() {
                args.note = Some(format!(
                    "`{}` is taken as {}; the name is also used for {}",
                    abridged(name),
                    preset.name,
                    list(&namesakes)
                ));
            }
            args.spec.preset = Some(preset.name);
            args.namesakes = namesakes;
        }
        for (key, value) in &typed.settings {
            let value = args.set(key, value)?;
            args.spec.settings.push((key.into(), value));
        }
        Ok(args)
    }

    fn set(&mut self, key: &str, value: &str) -> Result<String, Error> {
        if key == Self::INHERIT.key && self.descriptor.param(key).is_none() {
            return Self::INHERIT.validate(value);
        }
        let index = self.index(key)?;
        let value = self.descriptor.params[index].validate(value)?;
        self.values[index] = Some(value.clone());
        Ok(value)
    }

    fn index(&self, key: &str) -> Result<usize, Error> {
        let Descriptor { name, params, .. } = self.descriptor;
        if let Some(index) = params.iter().position(|param| param.answers_to(key)) {
            return Ok(index);
        }
        let keys = params.iter().map(|param| param.key);
        let known = if params.is_empty() { "none".into() } else { list(keys.clone()) };
        let hint = nearest(key, keys);
        let reason = format!("{name} has no such parameter; it has {known}{hint}");
        Err(Error::parameter(&abridged(key), reason))
    }

    /// The scheme's descriptor.
    pub fn descriptor(&self) -> &Descriptor {
        &self.descriptor
    }

    /// What was typed, in its tidy spelling.
    pub fn spec(&self) -> &Spec {
        &self.spec
    }

    /// The preset as it was typed, which may be an alias of the one in the [spec](Self::spec).
    pub fn typed_preset(&self) -> Option<&str> {
        self.typed_preset.as_deref()
    }

    /// The n and k that the code was asked for by, as in `hamming(7,4)`.
    pub fn size(&self) -> Option<CodeSize> {
        self.size
    }

    /// Which preset an ambiguous name was taken for, and the others that it can mean.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// The other presets that go by the name that was typed.
    pub fn namesakes(&self) -> &[String] {
        &self.namesakes
    }

    /// The value in force for `key`, if it has one.
    pub fn text(&self, key: &str) -> Option<&str> {
        let index = self.descriptor.params.iter().position(|param| param.key == key)?;
        self.values[index].as_deref()
    }

    /// The value of `key`, if it has one, as a number, a `bool` or anything else that parses.
    ///
    /// # Errors
    /// [`Error::Parameter`] if the scheme has no such key, or the value does not parse.
    pub fn optional<T: FromStr<Err: Display>>(&self, key: &str) -> Result<Option<T>, Error> {
        match self.optional_text(key)? {
            Some(text) => parse(key, text).map(Some),
            None => Ok(None),
        }
    }

    fn optional_text(&self, key: &str) -> Result<Option<&str>, Error> {
        Ok(self.values[self.index(key)?].as_deref())
    }

    /// The value of `key`, which must have one.
    ///
    /// # Errors
    /// [`Error::Parameter`] if the scheme has no such key, or its value is missing or does not parse.
    pub fn get<T: FromStr<Err: Display>>(&self, key: &str) -> Result<T, Error> {
        parse(key, self.required_text(key)?)
    }

    fn required_text(&self, key: &str) -> Result<&str, Error> {
        self.optional_text(key)?.ok_or_else(|| {
            let example = self.descriptor.examples.first().map(|example| example.scheme);
            let hint = example.map(|scheme| format!(", as in {scheme}")).unwrap_or_default();
            Error::parameter(key, format!("{} needs a value for it{hint}", self.descriptor.name))
        })
    }

    /// The value of a choice, as the item of `meanings` at the same index as the chosen word.
    ///
    /// # Errors
    /// [`Error::Parameter`] if `key` is not a choice that has a value, or `meanings` is too short.
    pub fn pick<T: Copy>(&self, key: &str, meanings: &[T]) -> Result<T, Error> {
        Ok(meanings[self.chosen_index(key, meanings.len())?])
    }

    /// The index of the chosen word among the choices of `key`. It must be below `meanings`.
    fn chosen_index(&self, key: &str, meanings: usize) -> Result<usize, Error> {
        let chosen = self.required_text(key)?;
        let index = match self.descriptor.params[self.index(key)?].kind {
            Kind::Choice(choices) => choices.iter().position(|choice| *choice == chosen),
            _ => None,
        };
        index
            .filter(|&index| index < meanings)
            .ok_or_else(|| Error::parameter(key, format!("the scheme gives `{chosen}` no meaning")))
    }
}

/// Reads the `text` of the parameter `key`.
fn parse<T: FromStr<Err: Display>>(key: &str, text: &str) -> Result<T, Error> {
    text.parse().map_err(|error| unreadable(key, &error))
}

fn unreadable(key: &str, cause: &dyn Display) -> Error {
    Error::parameter(key, cause)
}

impl Descriptor {
    /// Whether a name may set `key`: a parameter, an alias of one, a conversion, or [`Args::INHERIT`].
    pub fn takes(&self, key: &str) -> bool {
        key == Args::INHERIT.key
            || self.conversions.iter().any(|conversion| conversion.from == key)
            || self.params.iter().any(|param| param.answers_to(key))
    }
}

/// By which of its names a preset was asked for. The first is the strongest claim.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Called {
    Name,
    Alias,
    Nickname,
}

/// Which of the names of `preset` has the `wanted` letters, if one has.
pub(crate) fn called(preset: &Preset, wanted: &str) -> Option<Called> {
    let is_wanted = |name: &String| letters(name) == wanted;
    if is_wanted(&preset.name) {
        Some(Called::Name)
    } else if preset.aliases.iter().any(is_wanted) {
        Some(Called::Alias)
    } else if preset.nicknames.iter().any(is_wanted) {
        Some(Called::Nickname)
    } else {
        None
    }
}

/// The preset that `typed` names, and the names of the others that go by it too.
fn find_preset(descriptor: &Descriptor, typed: &str) -> Result<(Preset, Vec<String>), Error> {
    let wanted = letters(typed);
    let presets = (descriptor.presets)();
    let mut matches: Vec<&Preset> =
        presets.iter().filter(|preset| called(preset, &wanted).is_some()).collect();
    sorting::sort_by_key(&mut matches, |preset| called(preset, &wanted));

    let Some((&taken, others)) = matches.split_first() else {
        return Err(unknown_preset(descriptor, typed, &presets));
    };
    Ok((taken.clone(), others.iter().map(|preset| preset.name.clone()).collect()))
}

/// The presets whose names start with `typed`, such as all of one width for `CRC-5`, or else the
/// one that it misspells.
pub(crate) fn near_presets(descriptor: &Descriptor, typed: &str) -> Vec<String> {
    let presets = (descriptor.presets)();
    let start = letters(typed);
    let names = presets.iter().map(|preset| preset.name.as_str());
    let family = names.clone().filter(|name| is_start_of(&start, &letters(name)));
    let mut near: Vec<String> = family.map(String::from).collect();
    if near.is_empty() {
        let aliases = presets.iter().flat_map(|preset| &preset.aliases).map(String::as_str);
        near.extend(near_preset(typed, names.chain(aliases)).map(String::from));
    }
    near
}

pub(crate) fn unknown_preset(descriptor: &Descriptor, typed: &str, presets: &[Preset]) -> Error {
    let name = descriptor.name;
    let lower = typed.to_ascii_lowercase();
    let hint = match (descriptor.param(&lower), &near_presets(descriptor, typed)[..]) {
        (Some(param), _) => format!("; did you mean {lower}={}?", param.kind),
        (None, [near]) => format!("; did you mean {near}?"),
        (None, []) if !presets.is_empty() => format!("; `bitbench describe {name}` lists them"),
        (None, []) if descriptor.by_size.is_some() => {
            format!("; settings are written KEY=VALUE, and a size as {name}(n,k)")
        }
        (None, []) => "; settings are written KEY=VALUE".into(),
        (None, family) => format!("; the names that start with it are {}", list(family)),
    };
    Error::parameter("preset", format!("{name} has none called `{}`{hint}", abridged(typed)))
}
