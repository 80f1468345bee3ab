//! The list of a recording's steps.

use bitbench_bits::text::{abridged, list};
use bitbench_catalog::trace::Role;
use bitbench_session::{Action, Fault, Panels, StepOutline};
use ratatui_core::layout::Rect;
use unicode_width::UnicodeWidthStr;

use crate::scene::{Scene, Target, line};

/// Each step takes a line for what it does, and one for its caption or its fault.
const LINES_A_STEP: usize = 2;

const KEYS: [(&str, &str); 9] = [
    ("x", "delete"),
    ("< >", "move"),
    ("M", "merge"),
    ("O", "insert"),
    ("c", "caption"),
    ("T", "title"),
    ("u", "undo"),
    ("E", "expect this"),
    ("{ }", "start, end here"),
];

/// What `action` does in a few words, unless it only moves the cursor.
fn in_words(action: &Action) -> Option<String> {
    Some(match action {
        Action::Cursor(_) | Action::Select(_) => return None,
        Action::Code { scheme, .. } | Action::Scheme(scheme) => abridged(scheme),
        Action::Data(data) => format!("data {}", abridged(data)),
        Action::Received(word) => format!("receive {}", abridged(word)),
        Action::Resize(len) => format!("resize to {len}"),
        Action::Toggle(bit) => format!("invert data bit {bit}"),
        Action::Overwrite(_, text) => format!("write {}", abridged(text)),
        Action::Flip(positions) => format!("flip {}", list(positions)),
        Action::Erase(positions) => format!("erase {}", list(positions)),
        Action::Clear => "clear the errors".into(),
        Action::Noise { channel, .. } => format!("noise {}", abridged(channel)),
        Action::Encoding(title, number) => format!("encoding {title} {number}").replace("  ", " "),
        Action::Decoding(title, number) => format!("decoding {title} {number}").replace("  ", " "),
        Action::Begin(phase) => format!("{phase:?}").to_lowercase(),
        Action::Link { protocol, .. } => abridged(protocol),
        Action::Tick(tick) => format!("tick {tick}"),
        Action::Lose(number) => format!("lose transmission {number}"),
        Action::Damage(number) => format!("damage transmission {number}"),
        Action::LoseReply(number) => format!("lose reply {number}"),
        Action::DamageReply(number) => format!("damage reply {number}"),
        Action::Compare { channel, .. } => format!("compare on {}", abridged(channel)),
        Action::Practice { number, .. } => format!("exercise {number}"),
        Action::Answer(answer) => format!("answer {}", abridged(answer)),
        Action::Show(screen) => format!("show {screen:?}"),
        Action::Notation(notation) => format!("write as {notation:?}").to_lowercase(),
        Action::Panels(Panels::Figure) => "the figure alone".into(),
        Action::Panels(_) => "all panels".into(),
        // The others are named as they are in the file.
        other => abridged(&format!("{other:?}")),
    })
}

fn summary(index: usize, step: &StepOutline) -> String {
    let words: Vec<String> = step.actions.iter().filter_map(in_words).collect();
    if !words.is_empty() {
        words.join(" · ")
    } else if index == 0 {
        "the start".into()
    } else if step.actions.is_empty() {
        "the same screen".into()
    } else {
        "move the cursor".into()
    }
}

/// Draws the keys at the foot of `area`, and returns the room above them.
fn draw_keys(scene: &mut Scene, area: Rect) -> Rect {
    let mut places = Vec::new();
    let mut x = 0;
    let mut y = 0;
    for (key, word) in KEYS {
        let width = key.width() + 1 + word.width();
        if x + width > area.width.into() {
            x = 0;
            y += 1;
        }
        places.push((x, y));
        x += width + 2;
    }
    let top = usize::from(area.height).saturating_sub(y + 1);
    for ((key, word), (x, y)) in KEYS.into_iter().zip(places) {
        let key_width = scene.styled(line(area, x, top + y), key, scene.theme.accent());
        scene.text(line(area, x + key_width + 1, top + y), word, Role::Plain);
    }
    Rect { height: top.saturating_sub(1) as u16, ..area }
}

/// Draws the steps around the `current` one, in a panel that fills `area`.
pub(super) fn draw(scene: &mut Scene, area: Rect, steps: &[StepOutline], current: usize) {
    let inner = scene.panel(area, "Steps");
    let room = draw_keys(scene, inner);
    let fitting = usize::from(room.height) / LINES_A_STEP;
    let first = current.saturating_sub(fitting / 2).min(steps.len().saturating_sub(fitting));
    let digits = steps.len().to_string().len();
    for (index, step) in steps.iter().enumerate().skip(first).take(fitting) {
        let y = (index - first) * LINES_A_STEP;
        let role = Role::Plain.or_active(index == current);
        let mark = if index == current { '▸' } else { ' ' };
        let margin = scene.text(line(room, 0, y), &format!("{mark} {:digits$} ", index + 1), role);
        scene.text(line(room, margin, y), &summary(index, step), role);
        let below = line(room, margin, y + 1);
        match (&step.fault, &step.caption) {
            (Some(fault), _) => scene.text(below, &format!("✗ {fault}"), Role::Error),
            (None, Some(caption)) => scene.text(below, &format!("“{caption}”"), Role::Faint),
            (None, None) => 0,
        };
        let entry = Rect { height: LINES_A_STEP as u16, ..line(room, 0, y) };
        scene.targets.push((entry, Target::Step(index)));
    }
    if let Some(more @ 1..) = steps.len().checked_sub(first + fitting) {
        scene.edge(inner, &format!("▼ {more} more"));
    }
}

/// Writes why a step fails its check at the foot of `area`, and returns the room above.
pub(super) fn draw_fault(scene: &mut Scene, area: Rect, fault: &Fault) -> Rect {
    const MAX_LINES: u16 = 2;
    let text = match fault {
        Fault::Mismatch { .. } => format!("✗ {fault}. E expects what is shown."),
        _ => format!("✗ {fault}"),
    };
    let indented = Rect { x: area.x + 1, width: area.width - 2, ..area };
    Rect { height: scene.footnote(indented, &text, Role::Error, MAX_LINES).height, ..area }
}
