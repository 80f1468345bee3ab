//! Which operands are the scheme and which are the data, and what each may have been meant for.

use std::cmp::Reverse;
use std::path::Path;

use bitbench_bits::sorting;
use bitbench_catalog::{Coder, Input, Spec, meanings, near_names, near_readings};
use bitbench_channel::{Channel, Sweep};
use clap::Command;

use super::flags::{Flag, Parts};
use super::{Words, all_descriptors};
use crate::commands::image::holds_records;
use crate::commands::input::joined;

/// A scheme's name has at most this many words, with its settings.
const MAX_NAME_WORDS: usize = 8;

/// A name has at most this many numbers as words of their own, as `hamming 7 4 3` has.
const MAX_NUMBERS: usize = 3;

/// The channels that are offered to a simulation that names none.
const USUAL_CHANNELS: [&str; 2] = ["bsc:p=0.01", "awgn:ebn0=0..8"];

/// The flags that stand in for the data.
const SOURCE_FLAGS: [&str; 4] = ["file", "raw", "lines", "image"];

/// Whole commands of one likelihood.
type Group = Vec<Words>;

/// The readings of `parts` under `command`, in groups, likeliest first. Each is made when it is due.
pub(super) fn readings<'a>(
    command: &'a Command,
    parts: &'a Parts,
) -> Box<dyn Iterator<Item = Group> + 'a> {
    let verb = command.get_name();
    let has_source = SOURCE_FLAGS.iter().any(|flag| parts.has_flag(flag));
    let takes = |id: &str| command.get_positionals().any(|arg| arg.get_id() == id);
    match verb {
        "encode" if !has_source => Box::new(with_data(verb, parts, Input::Data)),
        "decode" if !has_source => Box::new(with_data(verb, parts, Input::Word)),
        "open" => {
            let input = if parts.has_flag("received") { Input::Word } else { Input::Data };
            Box::new(with_data(verb, parts, input).chain(of_one_scheme(command, parts)))
        }
        "sum" => Box::new(of_files(parts).into_iter()),
        _ if takes("schemes") => Box::new(of_several_schemes(command, parts).into_iter()),
        _ if takes("scheme") || takes("protocol") => {
            Box::new(of_one_scheme(command, parts).into_iter())
        }
        _ if parts.settings.is_empty() => {
            Box::new([vec![whole(verb, &parts.operands, &parts.flags)]].into_iter())
        }
        _ => Box::new(std::iter::empty()),
    }
}

fn whole(verb: &str, operands: &[String], flags: &[Flag]) -> Words {
    let mut words = vec![verb.to_owned()];
    words.extend_from_slice(operands);
    for flag in flags {
        words.extend(with_near_value(flag).words());
    }
    words
}

/// `flag` with the code or the channel in its value put right.
fn with_near_value(flag: &Flag) -> Flag {
    let value = flag.value.as_deref().unwrap_or_default();
    let near = match flag.name.as_str() {
        "channel" | "reply-channel" if Sweep::named(value).is_err() => {
            let channels: Vec<_> = bitbench_channel::descriptors().collect();
            near_names(&channels, value).into_iter().find(|name| Sweep::named(name).is_ok())
        }
        "code" | "reply-code" if Coder::named(value).is_err() => meanings(value).into_iter().next(),
        _ => None,
    };
    near.map_or_else(|| flag.clone(), |name| Flag::new(&flag.name, &name))
}

/// The one name that `words` and further `settings` make, in its tidy form if they were several.
fn name_of(words: &[String], settings: &[String]) -> String {
    let name = put_together(words, settings);
    if words.len() + settings.len() > 1 { tidy(name) } else { name }
}

fn put_together(words: &[String], settings: &[String]) -> String {
    let mut pieces = words.iter().chain(settings);
    let mut name = pieces.next().cloned().unwrap_or_default();
    for piece in pieces {
        if piece.contains('=') || name.ends_with(',') {
            name = format!("{},{piece}", name.trim_end_matches(','));
        } else if !name.contains([':', '=']) && (!name.contains(',') || name.contains([')', ']'])) {
            name = format!("{name} {piece}");
        } else if let Ok(spec) = name.parse::<Spec>() {
            let head = spec.preset.as_ref().map_or(piece.clone(), |head| format!("{head},{piece}"));
            name = spec.with_preset(&head).to_string();
        } else {
            name = format!("{piece} {name}");
        }
    }
    name
}

/// `name` as the program would print it, if it builds.
fn tidy(name: String) -> String {
    if let Ok(coder) = Coder::named(&name) {
        return coder.to_string();
    }
    if let Ok(channel) = Channel::named(&name) {
        return channel.to_string();
    }
    bitbench_catalog::protocol::named(&name).map_or(name, |(_, args)| args.spec().to_string())
}

/// One way to divide the operands.
#[derive(Clone)]
struct Division {
    scheme: String,
    data: Words,
}

/// Each way to take the scheme from the start of the operands, from their end, or from both. Those
/// that leave more data come first: in `crc 1001001 1011` the shorter is the generator.
fn divisions(parts: &Parts) -> Vec<Division> {
    let operands = &parts.operands;
    let mut divisions = Vec::new();
    for name_words in 1..operands.len().min(MAX_NAME_WORDS + 1) {
        for leading in (0..=name_words).rev() {
            let (start, rest) = operands.split_at(leading);
            let (data, end) = rest.split_at(operands.len() - name_words);
            let name = [start, end].concat();
            let has_setting = data.len() > 1 && data.iter().any(|word| word.contains('='));
            if has_setting || name.iter().filter(|word| is_number(word)).count() > MAX_NUMBERS {
                continue;
            }
            let scheme = put_together(&name, &parts.settings);
            divisions.push(Division { scheme, data: data.to_vec() });
        }
    }
    sorting::sort_by_key(&mut divisions, |division| Reverse(division.data.concat().len()));
    divisions
}

fn is_number(word: &str) -> bool {
    word.contains(char::is_numeric) && word.chars().all(|next| next.is_ascii_hexdigit())
}

/// Whether `words` are data for `coder`: it reads them, or they are a row of bytes or words in hex.
fn is_data(coder: &Coder, words: &[String]) -> bool {
    let is_row = words.iter().all(|word| is_number(word) && word.len() == words[0].len());
    coder.read_word(&joined(words)).is_ok()
        || (is_row && words[0].len() > 1 && words.len() > MAX_NUMBERS)
}

/// The readings for a command that takes a scheme and its data.
fn with_data<'a>(
    verb: &'a str,
    parts: &'a Parts,
    input: Input,
) -> impl Iterator<Item = Group> + 'a {
    let command = move |scheme: &str, data: &[String]| {
        whole(verb, &[&[scheme.to_owned()], data].concat(), &parts.flags)
    };
    let mut divisions = divisions(parts);
    // Where the first word is a code and the rest are its data, no word has lost its place.
    if let Some((first, data)) = parts.operands.split_first()
        && !data.is_empty()
        && let scheme = name_of(std::slice::from_ref(first), &parts.settings)
        && Coder::named(&scheme).is_ok_and(|coder| is_data(&coder, data))
    {
        divisions = vec![Division { scheme, data: data.to_vec() }];
    }
    let operand_count = parts.operands.len();
    let exact = divisions.clone().into_iter().filter_map(move |Division { scheme, data }| {
        let coder = Coder::named(&scheme).ok()?;
        let is_one_word = data.len() + 1 == operand_count && parts.settings.is_empty();
        Some(vec![command(&if is_one_word { scheme } else { coder.to_string() }, &data)])
    });
    let near = divisions.into_iter().map(move |Division { scheme, data }| {
        let text = joined(&data);
        if text == "-" {
            return meanings(&scheme).iter().map(|name| command(name, &data)).collect();
        }
        if verb != "open" && Path::new(&text).is_file() {
            let from_file = |flag: &&str| command(&scheme, &[(*flag).to_owned(), text.clone()]);
            if holds_records(Path::new(&text)) {
                return vec![from_file(&"--image")];
            }
            let is_typed = text.ends_with(".txt") || text.ends_with(".csv");
            let flags = if is_typed { ["--file", "--raw"] } else { ["--raw", "--file"] };
            return flags.iter().map(from_file).collect();
        }
        let mut group = Vec::new();
        for reading in near_readings(&scheme, &text, input) {
            let data = if reading.data == text { data.clone() } else { vec![reading.data] };
            let is_in_words = reading.scheme.contains(' ');
            let name = if is_in_words { tidy(reading.scheme) } else { reading.scheme };
            group.push(command(&name, &data));
        }
        group
    });
    exact.chain(near)
}

/// The names that `name` may have been meant for, of any kind of scheme.
fn near(name: &str) -> Vec<String> {
    let mut names = meanings(name);
    names.extend(near_names(&all_descriptors(), name).into_iter().map(tidy));
    names
}

/// The ways to give the flags that `command` requires and `parts` lack: from an operand that is
/// such a value, or else with each usual one.
fn completed(command: &Command, parts: &Parts) -> Vec<Parts> {
    let mut required = command.get_opts().filter(|arg| arg.is_required_set());
    let Some(arg) = required.find(|arg| !parts.has_flag(arg.get_long().unwrap_or_default())) else {
        return vec![parts.clone()];
    };
    let name = arg.get_long().unwrap_or_default();
    let mut usual: Words =
        arg.get_possible_values().iter().map(|it| it.get_name().into()).collect();
    if name == "channel" {
        usual.extend(USUAL_CHANNELS.map(String::from));
    }
    let with = |mut parts: Parts, value: &str| {
        parts.flags.insert(0, Flag::new(name, value));
        parts
    };
    for start in (0..parts.operands.len()).rev() {
        let value = name_of(&parts.operands[start..], &[]);
        if usual.contains(&value.to_lowercase())
            || (name == "channel" && Sweep::named(&value).is_ok())
        {
            let mut rest = parts.clone();
            rest.operands.truncate(start);
            return vec![with(rest, &value)];
        }
    }
    usual.iter().map(|value| with(parts.clone(), value)).collect()
}

/// The readings for a command whose only operand is a scheme.
fn of_one_scheme(command: &Command, parts: &Parts) -> Vec<Group> {
    let verb = command.get_name();
    let mut with_data = Vec::new();
    let mut exact = Vec::new();
    let mut corrected = Vec::new();
    for Parts { operands, settings, flags } in completed(command, parts) {
        if let Some((data, name)) = operands.split_last()
            && verb == "analyze"
            && data.len() > 2
        {
            let flags = [&[Flag::new("data", data)], &flags[..]].concat();
            with_data.push(whole(verb, &[name_of(name, &settings)], &flags));
        }
        let name = name_of(&operands, &settings);
        corrected.extend(near(&name).into_iter().map(|near| whole(verb, &[near], &flags)));
        exact.push(whole(verb, &[name], &flags));
    }
    vec![exact, with_data, corrected]
}

/// The readings for a command that takes several schemes: as they stand, or as the words of one.
fn of_several_schemes(command: &Command, parts: &Parts) -> Vec<Group> {
    let mut each = Vec::new();
    for Parts { operands, settings, flags } in completed(command, parts) {
        let nearest = |name: &String| {
            let is_accepted = Coder::named(name).is_ok();
            if is_accepted { Some(name.clone()) } else { meanings(name).into_iter().next() }
        };
        let names: Option<Words> = operands.iter().map(nearest).collect();
        if let Some(names) = names.filter(|_| settings.is_empty()) {
            each.push(whole(command.get_name(), &names, &flags));
        }
    }
    let mut groups = of_one_scheme(command, parts);
    // `extended golay` is one code, and `hamming golay` two.
    groups.insert(1, each);
    groups
}

/// The readings for `sum`, whose operands are a scheme and files in any order.
fn of_files(parts: &Parts) -> Vec<Group> {
    let is_file = |word: &String| word == "-" || Path::new(word).is_file();
    let (files, words): (Words, Words) = parts.operands.iter().cloned().partition(is_file);
    let command = |name: String| whole("sum", &[&[name], &files[..]].concat(), &parts.flags);
    // Without a file, a second word is data, which `encode` takes.
    if files.is_empty() && words.len() > 1 {
        return Vec::new();
    }
    let name = name_of(&words, &parts.settings);
    let corrected = meanings(&name).into_iter().map(command).collect();
    vec![vec![command(name)], corrected]
}
