//! Other names that a refused one may have been meant for. The caller tries which of them build.

use bitbench_bits::sorting;

use crate::args::near_presets;
use crate::nearest::{near_match, near_scheme};
use crate::phrase::{claims, joined, without_fillers, words};
use crate::{Args, CodeSize, Descriptor, Kind, Meant, Param, Spec, UnknownName, recognise};

/// A longer name holds a matrix, which is too slow to build many times over.
const MAX_BYTES: usize = 1 << 16;

/// The most digits in a size that is written without a comma, such as `1023923`.
const MAX_SIZE_DIGITS: usize = 10;

/// Names that differ from `typed` by one slip, likeliest first. They may not build.
///
/// A slip is a misspelt name, key or choice, a value under the wrong key or none, a size with k
/// first, or settings without their scheme. `known` are the schemes that may be meant.
pub fn near_names(known: &[&Descriptor], typed: &str) -> Vec<String> {
    if typed.len() > MAX_BYTES {
        return Vec::new();
    }
    let Ok(stages) = Spec::chain(typed) else { return without_scheme(known, typed.trim()) };
    let mut names = Vec::new();
    for (index, stage) in stages.iter().enumerate() {
        let others = match recognise(known, "scheme", stage) {
            Ok((scheme, spec)) => near_settings(known[scheme], &spec),
            Err(unknown) => near_schemes(known, stage, unknown),
        };
        for other in others {
            let mut stages = stages.clone();
            stages[index] = other;
            names.push(Spec::join(&stages));
        }
    }
    if typed.contains(['+', '^']) && !typed.contains([':', '=']) {
        names.extend(as_polynomial(known, typed.trim()));
    }
    names
}

/// `typed` as the main parameter of each scheme for which that is a polynomial.
fn as_polynomial(known: &[&Descriptor], typed: &str) -> Vec<String> {
    let takes_it =
        |it: &&&Descriptor| it.main().is_some_and(|main| main.kind == Kind::Text("POLY"));
    known.iter().filter(takes_it).map(|it| format!("{}:{typed}", it.name)).collect()
}

/// The schemes that `G=…` or `(7,4)` can be the settings of.
fn without_scheme(known: &[&Descriptor], typed: &str) -> Vec<String> {
    let key = typed.split(['=', '(']).next().unwrap_or_default().trim().to_ascii_lowercase();
    let is_size = CodeSize::read(typed).is_some();
    // A polynomial's reader passes over commas, so it would take the rows of a matrix as one.
    let value = typed.split_once('=').map_or("", |(_, value)| value);
    let is_row = |item: &&str| item.trim_matches(['[', ']', ' ']).len() > 1;
    let has_rows = value.split([',', ';']).filter(is_row).count() > 1
        || (value.contains(',') && value.contains(['2', '3', '4', '5', '6', '7']));
    let mut by_rank = known.to_vec();
    sorting::sort_by_key(&mut by_rank, |it| (it.family, it.rank));
    let mut names = Vec::new();
    for descriptor in by_rank {
        let is_defining = |param: &&Param| {
            let is_main = descriptor.main() == Some(param);
            if has_rows {
                param.is_matrix || (is_main && param.is_list())
            } else {
                is_main && !param.is_list()
            }
        };
        if is_size && descriptor.by_size.is_some() {
            names.push(format!("{}{typed}", descriptor.name));
        } else if descriptor.params.iter().filter(is_defining).any(|param| param.answers_to(&key)) {
            names.push(format!("{}:{typed}", descriptor.name));
        }
    }
    names
}

/// What a name that is no scheme's may stand for, with the settings that were `typed`.
fn near_schemes(known: &[&Descriptor], typed: &Spec, unknown: UnknownName) -> Vec<Spec> {
    let mut specs = Vec::new();
    match unknown.meant {
        Some(Meant::OtherKind(_) | Meant::OutOfScope(_)) => return specs,
        Some(Meant::Scheme(spec)) => specs.push(joined(spec, &[], typed)),
        Some(Meant::Standard(names)) => {
            for name in names {
                // A chain goes where one stage stood, as a name that is printed whole.
                let spec = name.parse().unwrap_or_else(|_| Spec::new(&name));
                specs.push(joined(spec, &[], typed));
            }
        }
        _ => {}
    }
    let renamed = |name: String| Spec { name, ..typed.clone() };
    for name in respelled(known, &typed.name).into_iter().chain(cut_at_digits(&typed.name)) {
        let spec = name.parse().map_or_else(|_| renamed(name.clone()), |it| joined(it, &[], typed));
        if let Ok((_, spec)) = recognise(known, "scheme", &spec) {
            specs.push(spec);
        }
    }
    for descriptor in known {
        for preset in near_presets(descriptor, &without_fillers(&typed.name)) {
            specs.push(joined(Spec::new(descriptor.name).with_preset(&preset), &[], typed));
        }
    }
    specs
}

/// `name` with each word or the whole put right, if it misspells the name of a scheme or a synonym.
fn respelled(known: &[&Descriptor], name: &str) -> Vec<String> {
    let synonyms = known.iter().flat_map(|it| it.synonyms).flat_map(|it| it.names).copied();
    let names = known.iter().flat_map(|it| it.names()).chain(synonyms);
    let mut all = Vec::from_iter(near_scheme(name, names.clone()).map(String::from));
    let words = words(name);
    for (index, word) in words.iter().enumerate().take(MAX_SIZE_DIGITS) {
        if words.len() > 1
            && claims(known, word).is_empty()
            && let Some(near) = near_scheme(word, known.iter().map(|it| it.name))
        {
            let mut words = words.clone();
            words[index] = near.into();
            all.push(words.join(" "));
        }
    }
    all
}

/// `hamming74` as `hamming(7,4)` and as `hamming:74`.
fn cut_at_digits(name: &str) -> Vec<String> {
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
    let digits = &name[stem.len()..];
    if digits.is_empty() || digits.len() > MAX_SIZE_DIGITS {
        return Vec::new();
    }
    let stem = stem.trim_end_matches(['-', '_', ' ']);
    let size = |cut| format!("{stem}({},{})", &digits[..cut], &digits[cut..]);
    let mut names: Vec<String> = (1..digits.len()).map(size).collect();
    names.push(format!("{stem}:{digits}"));
    names
}

/// Other settings of the same scheme.
fn near_settings(descriptor: &Descriptor, typed: &Spec) -> Vec<Spec> {
    if let Ok(args) = Args::resolve(descriptor, typed) {
        return (descriptor.other_readings)(&args);
    }
    let mut specs = Vec::new();
    if let Some(head) = &typed.preset {
        specs.extend(near_heads(descriptor, typed, head));
    }
    for (index, (key, value)) in typed.settings.iter().enumerate() {
        if let Some(setting) = respelled_setting(descriptor, key, value) {
            let mut spec = typed.clone();
            spec.settings[index] = setting;
            specs.push(spec);
        } else if !descriptor.takes(key)
            && let Some(main) = descriptor.main()
            && is_needed(descriptor, main, typed)
        {
            specs.push(typed.clone().with(key, "").with(main.key, value));
        }
    }
    specs
}

/// Whether `main` has no value yet, and no default. Only then can an unknown key stand for it.
fn is_needed(descriptor: &Descriptor, main: &Param, typed: &Spec) -> bool {
    let is_typed = typed.settings.iter().any(|(key, _)| main.answers_to(key));
    let has_default = main.default.is_some()
        || descriptor.examples.iter().any(|example| example.scheme == descriptor.name);
    typed.preset.is_none() && !is_typed && !has_default
}

/// `key=value` with its key or its choice spelt right, if either is near to one.
fn respelled_setting(descriptor: &Descriptor, key: &str, value: &str) -> Option<(String, String)> {
    let Some(param) = descriptor.params.iter().find(|param| param.answers_to(key)) else {
        let keys = descriptor.params.iter().flat_map(|it| [&it.key].into_iter().chain(it.aliases));
        return Some((near_match(key, keys.copied())?.into(), value.into()));
    };
    match param.kind {
        Kind::Choice(choices) if param.validate(value).is_err() => {
            Some((key.into(), near_match(value, choices.iter().copied())?.into()))
        }
        _ => None,
    }
}

/// Other readings of the `head` that stands in the place of a preset.
fn near_heads(descriptor: &Descriptor, typed: &Spec, head: &str) -> Vec<Spec> {
    let headless = Spec { preset: None, ..typed.clone() };
    if let Some(size) = CodeSize::read(head) {
        let swapped = CodeSize::new(size.k, size.n).to_string();
        let is_swapped = size.k > size.n && size.third.is_none();
        return if is_swapped { vec![headless.with_preset(&swapped)] } else { Vec::new() };
    }
    if Args::resolve(descriptor, &Spec::default().with_preset(head)).is_ok() {
        return Vec::new();
    }
    let mut presets = near_presets(descriptor, head);
    if presets.is_empty() && head.starts_with(char::is_numeric) {
        presets = near_presets(descriptor, &format!("{}-{head}", descriptor.name));
    }
    let presets = presets.into_iter();
    let mut specs: Vec<Spec> = presets.map(|it| headless.clone().with_preset(&it)).collect();
    for labelled in descriptor.textbook_params() {
        let Some(param) = descriptor.param(labelled.key) else { continue };
        let value = match param.kind {
            Kind::Choice(choices) if !param.is_flag() => near_match(head, choices.iter().copied()),
            Kind::Choice(_) => near_match(head, [param.key]).map(|_| "true"),
            // A number that is too large for the main parameter is not meant for another.
            Kind::Integer(..) | Kind::Real(..) if takes_numbers(descriptor) => None,
            Kind::Integer(..) if looks_like_data(head) => None,
            _ => Some(head),
        };
        if let Some(value) = value.filter(|_| typed.get(param.key).is_none()) {
            specs.push(headless.clone().with(param.key, value));
        }
    }
    specs
}

fn takes_numbers(descriptor: &Descriptor) -> bool {
    descriptor.main().is_some_and(|main| !matches!(main.kind, Kind::Choice(_)))
}

/// Whether `number` is too long, or too much like bits, to be a count that a book would give.
fn looks_like_data(number: &str) -> bool {
    number.len() > 3 || (number.len() == 3 && number.bytes().all(|digit| b"01".contains(&digit)))
}
