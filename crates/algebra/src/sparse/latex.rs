//! A matrix in LaTeX.

use bitbench_bits::substring;
use bitbench_bits::text::abridged;

use super::read::{MatrixError, Piece};
use super::{SparseMatrix, rows};

const BEGIN: &str = r"\begin";
const END: &str = r"\end";

/// Commands that only rule, space or embolden entries.
const DECORATIONS: [&str; 10] =
    ["hline", "hdashline", "vline", "vrule", "mid", "quad", "mathbf", "textbf", "boldsymbol", "bf"];

pub(super) fn is_latex(text: &str) -> bool {
    text.contains('\\') && (substring::contains(text, BEGIN) || text.contains('&'))
}

/// What follows the group in `open` and `close` that `text` starts with, or else all of it.
fn after_group(text: Piece, open: char, close: char) -> Piece {
    if !text.text.trim_start().starts_with(open) {
        return text;
    }
    text.text.find(close).map_or(text, |end| text.after(end + 1))
}

/// What stands in the innermost environment.
fn body(text: Piece) -> Result<Piece, MatrixError> {
    let Some(end) = substring::find(text.text, END) else {
        return match substring::find(text.text, BEGIN) {
            Some(begin) => Err(text.after(begin).mistake(r"this \begin has no \end")),
            None => Ok(text),
        };
    };
    let rest = text.after(end);
    if let Some(second) = substring::find(rest.text, BEGIN) {
        return Err(rest.after(second).mistake("a second matrix starts here; give only one"));
    }
    let Some(begin) = substring::rfind(&text.text[..end], BEGIN) else {
        return Err(rest.mistake(r"this \end has no \begin"));
    };
    let named = text.up_to(end).after(begin + BEGIN.len());
    let has_column_types = ["{array}", "{tabular}"].iter().any(|name| named.text.starts_with(name));
    let body = after_group(after_group(named, '{', '}'), '[', ']');
    Ok(if has_column_types { after_group(body, '{', '}') } else { body })
}

/// `body` with its lines kept, a `;` at the end of each row, and no commands or braces.
fn plain(body: Piece) -> Result<String, MatrixError> {
    // Between double quotes, a shell makes one backslash of two.
    let is_halved =
        !substring::contains(body.text, r"\\") && !substring::contains(body.text, r"\cr");
    let mut plain = String::new();
    let mut rest = body;
    while let Some(backslash) = rest.text.find('\\') {
        plain += &rest.text[..backslash];
        rest = rest.after(backslash + 1);
        let name_len = rest.text.bytes().take_while(u8::is_ascii_alphabetic).count();
        let name = &rest.text[..name_len];
        if rest.text.starts_with('\\') {
            plain.push(';');
            rest = after_group(rest.after(1), '[', ']');
        } else if rest.text.starts_with([',', ';', ':', '!']) {
            rest = rest.after(1);
        } else if name == "cr" || (name.is_empty() && is_halved) {
            plain.push(';');
        } else if !name.is_empty() && !DECORATIONS.contains(&name) {
            let shown = abridged(name);
            return Err(rest.mistake(format!(r"\{shown} is not 0 or 1; write every entry out")));
        }
        rest = rest.after(name_len);
    }
    plain += rest.text;
    Ok(substring::replace_any(&plain, "{}$~", " "))
}

pub(super) fn read(text: Piece) -> Result<SparseMatrix, MatrixError> {
    let body = body(text)?;
    let plain = plain(body)?;
    rows::assemble(text, Piece { text: &plain, line: body.line }.split(&[';']))
}
