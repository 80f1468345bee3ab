//! How the window is shared. The figure gets its room first: the list of schemes gives way to it,
//! and then the word.

use bitbench_catalog::trace::Step;
use bitbench_session::{Bench, Cursor, Notation, Place};
use ratatui_core::layout::Rect;

use super::results::SharedWord;
use super::sidebar;
use super::steps::Shortage;
use super::word::{self, Size};

/// From this width on, the list of schemes gives way only to a figure that needs its columns.
const WIDE: u16 = 120;

/// What the user is working with. That part keeps its room.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Attention {
    List,
    Word,
    #[default]
    Figure,
}

/// Follows the user's attention, by what changes from one drawing to the next.
#[derive(Default)]
pub(super) struct Tracker {
    attention: Attention,
    /// Whether the next change leaves the attention where it is.
    is_held: bool,
    word: Option<(SharedWord, Cursor, Option<Notation>)>,
    place: Option<Place>,
}

impl Tracker {
    /// Notes a key or a click that moves the pointer of the list.
    pub(super) fn on_list(&mut self) {
        self.attention = Attention::List;
        self.is_held = true;
    }

    /// Notes a click. Nothing may move under the mouse, since a second click flips a bit.
    pub(super) fn on_click(&mut self) {
        self.is_held = true;
    }

    /// Notes a key that moves the cursor, which may be at the end of the word already.
    pub(super) fn on_cursor_key(&mut self) {
        self.attention = Attention::Word;
        self.is_held = false;
    }

    pub(super) fn on_other_key(&mut self) {
        self.is_held = false;
    }

    pub(super) fn follow(&mut self, bench: &Bench) -> Attention {
        let word = Some((SharedWord(bench.word.clone()), bench.cursor, bench.notation));
        let place = Some(bench.place.clone());
        if !self.is_held {
            // A session that is opened in the middle of a working was left on its figure.
            let is_word_new =
                if self.word.is_some() { self.word != word } else { bench.place.is_opening };
            if is_word_new {
                self.attention = Attention::Word;
            } else if self.place != place {
                self.attention = Attention::Figure;
            }
        }
        self.word = word;
        self.place = place;
        self.attention
    }
}

/// The room of each part of the view.
pub(super) struct Layout {
    /// The list of schemes. It is empty if the list gives way.
    pub(super) list: Rect,
    /// The word, and the working or the analysis below it.
    pub(super) main: Rect,
    pub(super) word: Size,
}

impl Layout {
    fn new(area: Rect, list_width: u16, word: Size) -> Self {
        let list = Rect { width: list_width, ..area };
        Self { list, main: Rect { x: list.right(), width: area.width - list_width, ..area }, word }
    }

    pub(super) fn without_list(area: Rect, word: Size) -> Self {
        Self::new(area, 0, word)
    }

    pub(super) fn for_analysis(area: Rect, word: &word::Panel) -> Self {
        let has_list = area.width >= WIDE && !word.is_showing;
        Self::new(area, if has_list { sidebar::width(area.width) } else { 0 }, Size::Least)
    }

    /// The layout with the most besides the figure, in which `steps` are shown whole.
    pub(super) fn for_working(
        area: Rect,
        word: &word::Panel,
        steps: &[Step],
        attention: Attention,
    ) -> Self {
        let shortage =
            |layout: &Self| Shortage::of(steps, word.room_below(layout.main, layout.word));
        let mut layout = Self::new(area, sidebar::width(area.width), Size::Full);
        let is_list_in_use = attention == Attention::List && !word.is_showing;
        if word.is_showing || !is_list_in_use && layout.is_crowded(word, shortage(&layout)) {
            layout = Self::without_list(area, Size::Full);
        }
        if !shortage(&layout).lines {
            return layout;
        }
        layout.word = Size::Compact;
        if !shortage(&layout).lines {
            return layout;
        }
        let folded = Self { word: Size::Line, ..layout };
        // A caption may speak of the word, and a viewer has no cursor to bring it back.
        let may_fold =
            if word.is_showing { word.suits_one_line() } else { attention == Attention::Figure };
        if may_fold { folded } else { layout }
    }

    /// Whether the list takes room that is needed, where the working has this `shortage`.
    fn is_crowded(&self, word: &word::Panel, shortage: Shortage) -> bool {
        if self.list.width + self.main.width >= WIDE {
            return shortage.columns;
        }
        shortage.columns
            || shortage.lines
            || !word::fits_one_line(word.results, word.units, self.main.width)
            || !word.has_whole_title(self.main)
    }
}
