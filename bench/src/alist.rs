//! MacKay's alist, the format for H that all three simulators read.

fn line(numbers: impl IntoIterator<Item = usize>) -> String {
    numbers.into_iter().map(|number| number.to_string()).collect::<Vec<_>>().join(" ") + "\n"
}

/// The sizes, the greatest weights, every weight, and the positions of the 1s from 1, padded with 0s.
/// Each part has the columns first.
pub fn write(width: usize, rows: Vec<Vec<usize>>) -> String {
    let mut columns = vec![Vec::new(); width];
    for (row, ones) in rows.iter().enumerate() {
        for &column in ones {
            columns[column].push(row);
        }
    }
    let sides = [columns, rows];
    let greatest = |lists: &Vec<Vec<usize>>| lists.iter().map(Vec::len).max().unwrap_or(0);
    let mut text = line(sides.iter().map(Vec::len)) + &line(sides.iter().map(greatest));
    for lists in &sides {
        text += &line(lists.iter().map(Vec::len));
    }
    for lists in &sides {
        for ones in lists {
            let padded = ones.iter().map(|index| index + 1).chain(std::iter::repeat(0));
            text += &line(padded.take(greatest(lists)));
        }
    }
    text
}
