//! From `generators`, `feedback` and `length` as they are typed, to shift registers.

mod former;
mod poly2trellis;
mod rows;

use bitbench_bits::text::{abridged, count, join};
use bitbench_registry::{Args, Error, Param};
use bitbench_trellis::{Generator, OctalDoubt};
pub(crate) use former::flattened;
pub(crate) use poly2trellis::poly2trellis;
use rows::Entry;

use crate::machine::{Input, MAX_LENGTH, MAX_OUTPUTS};

/// The inputs of a code, as read from its name.
pub(crate) struct Generators {
    pub(crate) inputs: Vec<Input>,
    doubt: OctalDoubt,
}

fn refusal(reason: impl ToString) -> Error {
    Error::parameter("generators", reason)
}

fn matrix(key: &str, text: &str) -> Result<Vec<Vec<Entry>>, Error> {
    rows::read(text).map_err(|reason| Error::parameter(key, reason))
}

fn texts(row: &[Entry]) -> impl Iterator<Item = &str> {
    row.iter().filter_map(|entry| match entry {
        Entry::Text(text) => Some(text.as_str()),
        Entry::Taps(_) => None,
    })
}

fn text_rows(matrix: &[Vec<Entry>]) -> Vec<Vec<&str>> {
    matrix.iter().map(|row| texts(row).collect()).collect()
}

/// Refuses a matrix of 0s and 1s, which books write for the taps of one input.
fn refuse_bits(matrix: &[Vec<Entry>], lengths: &[usize]) -> Result<(), Error> {
    if matrix.len() < 2 || lengths.len() > 1 || !matrix.iter().all(|row| rows::are_bits(row)) {
        return Ok(());
    }
    if matrix.len() > MAX_OUTPUTS || matrix[0].len() > MAX_LENGTH {
        return Err(refusal(format!(
            "the matrix passes the limits of {MAX_OUTPUTS} generators of {MAX_LENGTH} taps"
        )));
    }
    let rows: Vec<String> = matrix.iter().map(|row| join(texts(row), " ")).collect();
    Err(refusal(format!(
        "a matrix of 0s and 1s can be read in two ways. If each row is the taps of an output, write \
         generators=[{}]. If each row is an input, give a length for each, as in \
         generators=[{}],length={}",
        join(&rows, "],["),
        join(&rows, "; "),
        join(vec!["1"; rows.len()], ",")
    )))
}

/// The constraint lengths in `text`.
fn lengths(text: &str) -> Result<Vec<usize>, Error> {
    const LENGTH: Param = Param::integer("length", 1, MAX_LENGTH as u64, "");
    let mut lengths = Vec::new();
    for piece in text.split([',', ';', ' ', '[', ']', '(', ')']).filter(|piece| !piece.is_empty()) {
        let length = LENGTH.validate(piece)?.parse();
        lengths.push(length.map_err(|error| Error::parameter("length", error))?);
    }
    Ok(lengths)
}

/// How a lone `1` is meant.
#[derive(Clone, Copy)]
enum One {
    Octal,
    Polynomial,
}

fn generator(key: &str, entry: &Entry, one: One) -> Result<Generator, Error> {
    match (entry, one) {
        (Entry::Taps(taps), _) => Generator::from_list(taps).ok_or_else(|| {
            Error::parameter(key, format!("a list passes the limit of {MAX_LENGTH} taps"))
        }),
        (Entry::Text(text), One::Polynomial) if text == "1" => Ok(Generator::newest()),
        (Entry::Text(text), _) => text.parse().map_err(|error| Error::parameter(key, error)),
    }
}

/// Reads a row such as `1, 5/7`, whose ratios have the feedback below the line.
fn recursive_row(row: &[Entry], one: One) -> Result<Input, Error> {
    let part = |text: &str| generator("generators", &Entry::Text(text.into()), one);
    let below = texts(row).find_map(|text| text.split_once('/')).map_or("1", |(_, below)| below);
    let feedback = part(below)?;
    let mut generators = Vec::new();
    for text in texts(row) {
        generators.push(match text.split_once('/') {
            Some((above, below)) if part(below)? == feedback => part(above)?,
            None if text == "1" => feedback,
            None if text == "0" => part(text)?,
            _ => {
                return Err(refusal(format!(
                    "a row has one feedback, so write `{}` over {} too",
                    abridged(text),
                    abridged(below)
                )));
            }
        });
    }
    Ok(Input { generators, feedback: Some(feedback), length: None })
}

fn input(row: &[Entry], one: One) -> Result<Input, Error> {
    if texts(row).any(|text| text.contains('/')) {
        return recursive_row(row, one);
    }
    let generators = row.iter().map(|entry| generator("generators", entry, one));
    Ok(Input { generators: generators.collect::<Result<_, _>>()?, feedback: None, length: None })
}

/// Gives each of `inputs` its own of the `feedback`s.
fn feed_back(inputs: &mut [Input], mut feedback: Vec<Entry>) -> Result<(), Error> {
    if inputs.len() == 1 && feedback.len() > 1 && rows::are_bits(&feedback) {
        feedback = vec![Entry::Taps(texts(&feedback).map(|text| text == "1").collect())];
    }
    if feedback.len() != inputs.len() {
        let reason = format!("give one for each input: the code has {}", inputs.len());
        return Err(Error::parameter("feedback", reason));
    }
    for (input, entry) in inputs.iter_mut().zip(&feedback) {
        if input.feedback.is_some() {
            return Err(Error::parameter(
                "feedback",
                "the ratios in the generators give it already",
            ));
        }
        // In octal, a 1 would be the oldest bit alone, which is no feedback that can be built.
        input.feedback = Some(generator("feedback", entry, One::Polynomial)?);
    }
    Ok(())
}

/// Gives each of `inputs` its own of the `lengths`, or all of them the only one.
fn set_lengths(inputs: &mut [Input], lengths: &[usize]) -> Result<(), Error> {
    if lengths.len() > 1 && lengths.len() != inputs.len() {
        let reason = format!(
            "there are {}, and the generators have {}; each input is a row, as in \
             generators=[23 35 0; 0 5 13],length=5,4",
            lengths.len(),
            count(inputs.len(), "input")
        );
        return Err(Error::parameter("length", reason));
    }
    for (input, &length) in inputs.iter_mut().zip(lengths.iter().cycle()) {
        input.length = Some(length);
    }
    Ok(())
}

fn inputs(matrix: &[Vec<Entry>]) -> Result<Vec<Input>, Error> {
    let mut all = matrix.iter().flat_map(|row| texts(row));
    let one = if all.any(Generator::is_polynomial) { One::Polynomial } else { One::Octal };
    matrix.iter().map(|row| input(row, one)).collect()
}

impl Generators {
    pub(crate) fn from_args(args: &Args) -> Result<Self, Error> {
        let rows = matrix("generators", &args.get::<String>("generators")?)?;
        let feedback = args.text("feedback").map(|text| matrix("feedback", text)).transpose()?;
        let lengths = lengths(args.text("length").unwrap_or_default())?;
        refuse_bits(&rows, &lengths)?;

        let mut doubt = OctalDoubt::default();
        doubt.examine("generators", &text_rows(&rows));
        if let Some(feedback) = &feedback {
            doubt.examine("feedback", &text_rows(feedback));
        }
        let mut generators = Self { inputs: Vec::new(), doubt };
        generators.inputs = inputs(&rows).map_err(|error| generators.explain(error))?;
        if let Some(feedback) = feedback {
            feed_back(&mut generators.inputs, feedback.concat())?;
        }
        set_lengths(&mut generators.inputs, &lengths)?;
        Ok(generators)
    }

    /// `error`, with the binary spelling if reading octal may be what made the register too long.
    pub(crate) fn explain(&self, error: Error) -> Error {
        match error {
            Error::Parameter { key, reason }
                if ["length", "generators", "feedback"].contains(&key.as_str()) =>
            {
                Error::parameter(&key, self.doubt.explained(reason))
            }
            error => error,
        }
    }
}

/// The note on generators that were read as octal and look binary.
pub(crate) fn reading_notes(args: &Args) -> Vec<String> {
    let Ok(generators) = Generators::from_args(args) else { return Vec::new() };
    let span = generators.inputs.iter().map(Input::span).max().unwrap_or(0);
    Vec::from_iter(generators.doubt.note(span))
}

/// The generators in the other orders in which a source may send its outputs: all of them for up to
/// three outputs, and else the reverse.
pub(crate) fn reordered(args: &Args) -> Vec<(&'static str, String)> {
    let Some(Ok(rows)) = args.text("generators").map(rows::read) else { return Vec::new() };
    let orders: Vec<Vec<usize>> = match rows.first().map_or(0, Vec::len) {
        3 => [[0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]].map(Vec::from).into(),
        outputs => vec![(0..outputs).rev().collect()],
    };
    let mut settings = Vec::new();
    for order in orders {
        let mut written_rows = Vec::new();
        for row in &rows {
            let entries = order.iter().map(|&output| row[output].to_string());
            written_rows.push(join(entries, ","));
        }
        settings.push(("generators", join(&written_rows, ";")));
    }
    settings
}
