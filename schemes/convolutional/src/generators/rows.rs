//! The brackets and separators around generators: which are rows of a matrix, and which are lists
//! of taps.

use std::fmt;
use std::str::Chars;

use bitbench_bits::substring;
use bitbench_bits::text::join;

/// The deepest nest of brackets.
const MAX_DEPTH: usize = 8;

/// One place in a matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Entry {
    /// A number, a polynomial or a ratio of two.
    Text(String),
    /// A list of taps in brackets.
    Taps(Vec<bool>),
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::Taps(taps) => {
                let digits = taps.iter().map(|&tap| if tap { "1" } else { "0" });
                write!(f, "[{}]", join(digits, " "))
            }
        }
    }
}

enum Node {
    Word(String),
    Bracket(Vec<Vec<Node>>),
}

/// `text` without quotes, without a leading `G(D) =`, and without the spaces within a polynomial.
fn tidied(text: &str) -> String {
    const JOINS: [char; 5] = ['+', '^', '*', '/', '-'];
    let body = substring::replace_any(text.rsplit('=').next().unwrap_or(text), "\"'$", " ");
    let mut tidy = String::new();
    for piece in body.split([' ', '\t', '\r']).filter(|piece| !piece.is_empty()) {
        if !tidy.ends_with(JOINS) && !piece.starts_with(JOINS) {
            tidy.push(' ');
        }
        tidy.push_str(piece);
    }
    tidy
}

/// The length of the text up to the closing parenthesis, if `rest` is one polynomial up to there.
fn parenthesised_polynomial(rest: &str) -> Option<usize> {
    let end = rest.find([')', '(', ',', ';', '\n'])?;
    let inside = rest[..end].trim();
    let is_one = rest[end..].starts_with(')') && inside.contains('+') && !inside.contains(' ');
    if is_one { Some(end + 1) } else { None }
}

/// Reads rows up to the bracket that closes this `depth`, or the end of the text.
fn nest(text: &mut Chars, depth: usize) -> Result<Vec<Vec<Node>>, String> {
    if depth > MAX_DEPTH {
        return Err(format!("the brackets pass the limit of {MAX_DEPTH} within one another"));
    }
    let mut rows = Vec::new();
    let mut row = Vec::new();
    let mut word = String::new();
    loop {
        let next = text.next();
        if next == Some('(')
            && let Some(len) = parenthesised_polynomial(text.as_str())
        {
            let (polynomial, rest) = text.as_str().split_at(len);
            word.extend(format!("({polynomial}").split(' '));
            *text = rest.chars();
            continue;
        }
        if let Some(next) = next.filter(|next| !substring::is_one_of(*next, " ,;\n[]()")) {
            word.push(next);
            continue;
        }
        if !word.is_empty() {
            row.push(Node::Word(std::mem::take(&mut word)));
        }
        match next {
            Some('[' | '(') => row.push(Node::Bracket(nest(text, depth + 1)?)),
            Some(';' | '\n') => rows.push(std::mem::take(&mut row)),
            Some(']' | ')') if depth > 0 => break,
            None => break,
            Some(_) => {}
        }
    }
    rows.push(row);
    rows.retain(|row| !row.is_empty());
    Ok(rows)
}

/// The words in `node`, whatever brackets they are in.
fn words(node: &Node) -> Vec<String> {
    let rows = match node {
        Node::Word(word) => return vec![word.clone()],
        Node::Bracket(rows) => rows,
    };
    let mut all = Vec::new();
    for row in rows {
        for inner in row {
            all.append(&mut words(inner));
        }
    }
    all
}

fn is_bit(word: &str) -> bool {
    matches!(word, "0" | "1")
}

/// Whether every entry is a lone 0 or 1.
pub(super) fn are_bits(entries: &[Entry]) -> bool {
    entries.iter().all(|entry| matches!(entry, Entry::Text(word) if is_bit(word)))
}

/// The rows of the matrix in `text`. A single column is turned into a row.
pub(super) fn read(text: &str) -> Result<Vec<Vec<Entry>>, String> {
    let mut rows = nest(&mut tidied(text).chars(), 0)?;
    let mut is_enclosed = false;
    while let [only] = &mut rows[..]
        && let [Node::Bracket(inner)] = &mut only[..]
    {
        rows = std::mem::take(inner);
        is_enclosed = true;
    }
    let groups: Vec<Vec<Vec<String>>> =
        rows.iter().map(|row| row.iter().map(words).collect()).collect();
    let all = || groups.iter().flatten();
    let texts = |words: &[String]| words.iter().cloned().map(Entry::Text).collect::<Vec<_>>();
    let taps = |words: &Vec<String>| Entry::Taps(words.iter().map(|word| word == "1").collect());

    // Python writes a matrix as [[1, 1], [0, 1]], so that is not two lists of taps.
    let is_list_of_rows = is_enclosed && groups.len() == 1;
    let matrix: Vec<Vec<Entry>> = if all().all(|words| words.len() <= 1) {
        groups.iter().map(|row| texts(&row.concat())).collect()
    } else if all().flatten().all(|word| is_bit(word)) && !is_list_of_rows {
        groups.iter().map(|row| row.iter().map(taps).collect()).collect()
    } else {
        all().map(|words| texts(words)).collect()
    };

    if matrix.iter().all(|row| row.len() == 1) {
        return Ok(vec![matrix.concat()]);
    }
    if let Some(index) = matrix.iter().position(|row| row.len() != matrix[0].len()) {
        return Err(format!(
            "row 1 has {} and row {} has {}, but each input needs one for every output, as in \
             [23 35 0; 0 5 13]",
            matrix[0].len(),
            index + 1,
            matrix[index].len()
        ));
    }
    Ok(matrix)
}
