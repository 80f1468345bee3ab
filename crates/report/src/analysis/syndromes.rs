//! The syndrome table and the standard array.

use bitbench_analysis::{Coset, Study, SyndromeTable};
use bitbench_bits::text::{count, list};
use bitbench_bits::{Bits, sorting};
use bitbench_registry::Error;
use serde_json::Value;

use crate::Page;

/// Up to this length, there is a standard array, which lists all 2^n words.
const MAX_ARRAY_LEN: usize = 10;

/// The array is cut into bands no wider than this, so that it fits the workbench's narrowest panel.
const BAND_WIDTH: usize = 58;

/// Up to this length an error is written as its pattern, and past it as its positions.
const MAX_PATTERN_LEN: usize = 24;

/// Of a tie, this many errors are written.
const MAX_TIED: usize = 8;

/// An overview has the table of a code with up to this many check bits, and this many in all.
const OVERVIEW_CHECK_BITS: usize = 6;
const OVERVIEW_LEN: usize = 32;

/// The syndrome table of a code, as a page or as JSON.
pub struct Syndromes<'a> {
    study: &'a Study,
    table: SyndromeTable,
}

/// The page for an overview: empty unless the code is small, and is one to decode by syndrome.
pub(super) fn if_small(study: &Study) -> Page {
    let is_small = study.n() <= OVERVIEW_LEN.min(study.k() + OVERVIEW_CHECK_BITS);
    if !is_small {
        return Page::default();
    }
    let has_own_checks = study.coder().syndrome(&Bits::zeros(study.n())).is_some();
    if !has_own_checks && study.coder().guarantee(study.k()).only_detects() {
        return Page::default();
    }
    Syndromes::of(study).map(|syndromes| syndromes.page()).unwrap_or_default()
}

impl<'a> Syndromes<'a> {
    /// Makes the table.
    ///
    /// # Errors
    /// If [`Study::syndrome_table`] cannot make the table for this code.
    pub fn of(study: &'a Study) -> Result<Self, Error> {
        Ok(Self { study, table: study.syndrome_table()? })
    }

    /// The rows of H.
    pub fn check_json(&self) -> Value {
        self.table.check.iter().map(Bits::to_string).collect()
    }

    /// Each syndrome with all its lightest errors.
    pub fn json(&self) -> Value {
        let entry = |coset: &Coset| {
            let leaders: Value = coset.leaders.iter().map(Bits::to_string).collect();
            (coset.syndrome.to_string(), leaders)
        };
        self.table.cosets.iter().map(entry).collect()
    }

    /// H, the table, and the standard array if it is small.
    pub fn page(&self) -> Page {
        let mut page = Page::default();
        if self.table.check.is_empty() {
            return page.prose("With no check bits, there are no syndromes.").take();
        }
        page.heading("Check matrix");
        page.unwrapped((1..).map(|number| format!("H{number}")).zip(&self.table.check));
        [page, self.table_page(), self.array_page()].into_iter().collect()
    }

    fn written(&self, error: &Bits) -> String {
        if error.len() <= MAX_PATTERN_LEN {
            return error.to_string();
        }
        let positions = self.study.coder().positions(error);
        let positions: Vec<String> = positions.iter().map(usize::to_string).collect();
        format!("{{{}}}", positions.join(","))
    }

    fn leaders(&self, coset: &Coset) -> String {
        let shown = coset.leaders.iter().take(MAX_TIED);
        let mut text = shown.map(|error| self.written(error)).collect::<Vec<_>>().join(" ");
        if coset.leaders.len() > MAX_TIED {
            text += " …";
        }
        if coset.leaders.len() > 1 {
            text += &format!(" (a tie of {})", coset.leaders.len());
        }
        text
    }

    fn table_page(&self) -> Page {
        let cosets = &self.table.cosets;
        let heading = match self.study.n() {
            ..=MAX_PATTERN_LEN => "lightest errors",
            _ => "positions of the lightest errors",
        };
        let mut rows = vec![("syndrome".to_owned(), heading.to_owned())];
        rows.extend(cosets.iter().map(|coset| (coset.syndrome.to_string(), self.leaders(coset))));
        Page::default().heading("Syndrome table").fields(rows).gap().prose(summary(cosets)).take()
    }

    /// Each dataword in order, with its codeword.
    fn codewords(&self) -> Vec<(Bits, Bits)> {
        let k = self.study.k();
        let mut codewords = Vec::new();
        for data in (0..1 << k).map(|value| Bits::from_value(value, k)) {
            if let Ok(codeword) = self.study.coder().encode(&data) {
                codewords.push((data, codeword));
            }
        }
        codewords
    }

    fn array_page(&self) -> Page {
        let n = self.study.n();
        let mut page = Page::default();
        if n > MAX_ARRAY_LEN {
            let reason =
                format!("The standard array is shown for words of up to {MAX_ARRAY_LEN} bits.");
            return page.prose(reason).take();
        }
        // As in books: the lightest leaders first, and among them the leftmost error first.
        let mut cosets: Vec<&Coset> = self.table.cosets.iter().collect();
        sorting::sort_by_key(&mut cosets, |coset| {
            let leader = &coset.leaders[0];
            (leader.weight(), leader.ones().collect::<Vec<_>>())
        });
        page.heading("Standard array").prose(
            "Each row is a coset: its leader added to each codeword. Its words decode to the top of \
             their columns.",
        );
        if cosets.iter().any(|coset| coset.leaders.len() > 1) {
            page.prose("In a row with a tie, * marks the words that could as well lead it.");
        }
        let margin = self.table.check.len().max("syndrome".len());
        let fitting = (BAND_WIDTH.saturating_sub(margin) / (n + 2)).max(1);
        let codewords = self.codewords();
        // Bands of a power of two are all equally wide.
        for band in codewords.chunks(1 << fitting.ilog2()) {
            array_band(page.gap(), band, &cosets, margin);
        }
        page
    }
}

/// The columns of the standard array that are headed by `codewords`, each given after its data.
fn array_band(page: &mut Page, codewords: &[(Bits, Bits)], cosets: &[&Coset], margin: usize) {
    let width = codewords[0].1.len() + 2;
    let mut heading = format!("{:margin$}  ", "syndrome");
    for (data, _) in codewords {
        heading += &format!("{:width$}", data.to_string());
    }
    page.line(heading.trim_end());
    for coset in cosets {
        let mut line = format!("{:margin$}  ", coset.syndrome.to_string());
        for (_, codeword) in codewords {
            let word = codeword ^ &coset.leaders[0];
            let is_tied = coset.leaders.len() > 1 && coset.leaders.contains(&word);
            line += &format!("{word}{} ", if is_tied { '*' } else { ' ' });
        }
        page.line(line.trim_end());
    }
}

/// How many leaders each weight has, and how many syndromes are tied.
fn summary(cosets: &[Coset]) -> String {
    let weights: Vec<usize> = cosets.iter().map(|coset| coset.leaders[0].weight()).collect();
    let radius = weights.iter().copied().max().unwrap_or(0);
    let of_weight = |weight| {
        let number = weights.iter().filter(|&&other| other == weight).count();
        format!("{number} of weight {weight}")
    };
    let ties = match cosets.iter().filter(|coset| coset.leaders.len() > 1).count() {
        0 => "There is no tie.".into(),
        ties => format!("There is a tie at {}.", count(ties, "syndrome")),
    };
    format!(
        "The coset leaders are {}, so the covering radius is {radius}. {ties}",
        list((0..=radius).map(of_weight))
    )
}
