//! Matching what is typed into a list, and putting the best first.

use bitbench_bits::sorting;

use super::dialogs::Item;

/// How well something matches. The best is least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Match {
    Name,
    /// A name that other things share.
    Nickname,
    StartOfName,
    PartOfName,
    /// Each word of the query starts a word of its description.
    Description,
    /// It is near to what was typed, as in spelling.
    Near,
}

/// What has been typed, without regard to case.
pub(super) struct Query(String);

impl Query {
    pub(super) fn new(typed: &str) -> Self {
        Self(typed.trim().to_lowercase())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The query after `prefix`, if it starts with that.
    pub(super) fn after(&self, prefix: &str) -> Option<Self> {
        self.0.strip_prefix(prefix).map(Self::new)
    }

    /// How well it matches something that has these `names` and this `description`.
    pub(super) fn rate<'a>(
        &self,
        names: impl IntoIterator<Item = &'a str>,
        description: &str,
    ) -> Option<Match> {
        let names: Vec<String> = names.into_iter().map(str::to_lowercase).collect();
        if self.is_empty() || names.contains(&self.0) {
            return Some(Match::Name);
        }
        if names.iter().any(|name| name.starts_with(&self.0)) {
            return Some(Match::StartOfName);
        }
        if names.iter().any(|name| name.contains(&self.0)) {
            return Some(Match::PartOfName);
        }
        let text = format!("{} {}", names.join(" "), description.to_lowercase());
        let has_all = self.0.split_whitespace().all(|word| starts_a_word(&text, word));
        if has_all { Some(Match::Description) } else { None }
    }
}

fn starts_a_word(text: &str, start: &str) -> bool {
    text.match_indices(start).any(|(at, _)| !text[..at].ends_with(char::is_alphanumeric))
}

/// The items that match, each group together. A group stands where its best item would.
pub(super) fn best_first(mut found: Vec<(Match, Item)>) -> Vec<Item> {
    // The sort is stable, so equals stay in the order of their source.
    sorting::sort_by_key(&mut found, |&(rating, _)| rating);
    let mut groups: Vec<Vec<Item>> = Vec::new();
    for (_, item) in found {
        match groups.iter_mut().find(|group| group[0].group() == item.group()) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
    }
    groups.into_iter().flatten().collect()
}
