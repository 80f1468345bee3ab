//! Cells of a matrix that have no value. Passing over one would drop a row or shift its entries.

use bitbench_bits::text::spreadsheet_error;

use super::read::{MatrixError, Piece};

/// Refuses the first cell that holds a spreadsheet's error, which would pass for a comment.
pub(super) fn refuse_error_cell(text: Piece) -> Result<(), MatrixError> {
    let Some(cell) = spreadsheet_error(text.text) else { return Ok(()) };
    let line_start = text.text[..cell.start].rfind('\n').map_or(0, |end| end + 1);
    let character = text.text[line_start..cell.start].chars().count() + 1;
    let error = &text.text[cell.clone()];
    let message = format!("character {character}, `{error}` is a spreadsheet's error, not 0 or 1");
    Err(text.after(cell.start).mistake(message))
}

/// Refuses an empty cell in a column that has a value in another row.
///
/// A spreadsheet writes equally many delimiters in each row, so only such rows are compared.
pub(super) fn refuse_empty_cell(text: Piece) -> Result<(), MatrixError> {
    let is_empty = |cell: &str| cell.trim_matches([' ', '"', '\\']).is_empty();
    for delimiter in [',', ';', '\t', '&'] {
        let has_cells =
            |row: &Piece| row.text.contains([delimiter]) && row.text.contains(['0', '1']);
        let lines = (text.line..).zip(text.text.lines()).map(|(line, text)| Piece { text, line });
        let rows: Vec<Piece> = lines.filter(has_cells).collect();
        let width = |row: &Piece| row.text.split(delimiter).count();
        let Some(first_width) = rows.first().map(width) else { continue };
        if rows
            .iter()
            .any(|row| width(row) != first_width || row.text.contains(['[', ']', '{', '}']))
        {
            continue;
        }
        let mut has_value = vec![false; first_width];
        for row in &rows {
            for (column, cell) in row.text.split(delimiter).enumerate() {
                has_value[column] |= !is_empty(cell);
            }
        }
        for row in &rows {
            let mut cells = row.text.split(delimiter).zip(&has_value);
            if let Some(column) = cells.position(|(cell, &is_used)| is_used && is_empty(cell)) {
                return Err(row.mistake(format!("the cell in column {} is empty", column + 1)));
            }
        }
    }
    Ok(())
}
