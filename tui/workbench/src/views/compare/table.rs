//! The table under the plots, which is also their legend.

use bitbench_report::Page;
use ratatui_core::layout::Rect;
use unicode_width::UnicodeWidthStr;

use crate::scene::{Scene, fitted, line};

/// The columns of the screen that a table cannot use: the edges of its panel, a space within each,
/// and the mark of the curve with a space after it.
const FRAME_WIDTH: usize = 2 + 2 + 2;

/// The space between two columns.
const GUTTER: usize = 2;

/// Names are not shortened below this many characters.
const LEAST_NAME_WIDTH: usize = 12;

/// Headings, and a row for each curve that starts with its name.
pub(super) struct Table {
    pub(super) title: String,
    pub(super) headings: Vec<&'static str>,
    pub(super) rows: Vec<Vec<String>>,
}

impl Table {
    /// The columns of the screen that all but the names take.
    fn figures_width(&self) -> usize {
        let widest = |column: usize| {
            let cells = self.rows.iter().map(|row| row[column].width());
            cells.fold(self.headings[column].width(), usize::max)
        };
        (1..self.headings.len()).map(|column| GUTTER + widest(column)).sum()
    }

    /// Shortens the names until the table fits `width`. If that is not enough, the first columns of
    /// figures go, and the title says so: a number that is cut short would read as another.
    fn fit(&mut self, width: usize) {
        let mut left_out = Vec::new();
        while self.headings.len() > 2 && LEAST_NAME_WIDTH + self.figures_width() > width {
            left_out.push(self.headings.remove(1));
            for row in &mut self.rows {
                row.remove(1);
            }
        }
        if !left_out.is_empty() {
            self.title += &format!(" · no room for {}", left_out.join(", "));
        }
        let name_width = width.saturating_sub(self.figures_width()).max(LEAST_NAME_WIDTH);
        for row in &mut self.rows {
            row[0] = fitted(&row[0], name_width);
        }
    }

    /// Draws the table with the mark of each row's curve, and returns the inside of its panel.
    pub(super) fn draw(mut self, scene: &mut Scene, area: Rect, selected: Option<usize>) -> Rect {
        self.fit(usize::from(area.width).saturating_sub(FRAME_WIDTH));
        let inner = scene.panel(area, &self.title);
        let page = Page::default().table(self.headings, self.rows).take();
        for (y, row) in page.lines(inner.width.into()).iter().enumerate() {
            let mut text_style = scene.theme.role(row.role);
            if let Some(index) = y.checked_sub(1) {
                let (style, mark) = scene.theme.series(index);
                scene.styled(line(inner, 0, y), mark, style);
                if selected == Some(index) {
                    text_style = text_style.reversed();
                }
            }
            scene.styled(line(inner, 2, y), &row.text, text_style);
        }
        inner
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(width: usize) -> (String, Vec<String>) {
        let row = ["ldpc:nr,n=16896,decoder=sum-product", "(16896,8448)", "1 to 53", "≈99.9985%"];
        let mut table = Table {
            title: "Codes".into(),
            headings: vec!["code", "(n,k)", "distance", "burst 8"],
            rows: vec![row.map(String::from).into()],
        };
        table.fit(width);
        let page = Page::default().table(table.headings, table.rows).take();
        (table.title, page.lines(width).into_iter().map(|line| line.text.into()).collect())
    }

    #[test]
    fn the_last_column_is_never_clipped() {
        for width in 24..80 {
            let (_, lines) = lines(width);
            assert!(lines[1].width() <= width && lines[1].ends_with("≈99.9985%"), "{lines:?}");
        }
        assert_eq!(lines(40).0, "Codes · no room for (n,k)");
    }
}
