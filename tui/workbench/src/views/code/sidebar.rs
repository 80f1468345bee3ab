//! The schemes by purpose, beside the word.

use bitbench_catalog::trace::Role;
use bitbench_catalog::{Coder, Descriptor};
use bitbench_report::schemes;
use ratatui_core::layout::Rect;

use crate::scene::{Scene, Target, line};

/// A line of the list: a family's name, or a scheme that a click opens.
struct Entry {
    text: String,
    role: Role,
    target: Option<Target>,
}

/// The columns of the list, in a window that has `window` columns.
pub(super) fn width(window: u16) -> u16 {
    if window < 100 { 17 } else { 22 }
}

pub(super) fn draw(scene: &mut Scene, area: Rect, coder: &Coder) {
    if area.is_empty() {
        return;
    }
    let inner = scene.panel(area, "Schemes");
    // The names need the panel's padding too.
    let list = Rect { x: inner.x - 1, width: inner.width + 2, ..inner };
    for (y, entry) in in_view(entries(coder), list.height.into()).iter().enumerate() {
        let place = line(list, 0, y);
        scene.text(place, &entry.text, entry.role);
        if let Some(target) = entry.target {
            scene.targets.push((place, target));
        }
    }
    let foot = Rect { y: inner.bottom(), height: 1, ..list };
    scene.text(foot, " [ up  ] down ", Role::Active);
    scene.targets.push((Rect { width: 6, ..foot }, Target::Key("[")));
    scene.targets.push((line(foot, 6, 0), Target::Key("]")));
}

/// Every scheme, under the name of its family.
fn entries(coder: &Coder) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut family = None;
    for (index, scheme) in schemes::all().enumerate() {
        if family != Some(scheme.family) {
            family = Some(scheme.family);
            let text = format!(" {}", scheme.family);
            entries.push(Entry { text, role: Role::Check, target: None });
        }
        entries.push(member(coder, index, scheme));
    }
    entries
}

fn member(coder: &Coder, index: usize, scheme: &Descriptor) -> Entry {
    let is_shown = coder.stages().iter().any(|stage| stage.args.descriptor().name == scheme.name);
    Entry {
        text: format!("{} {}", if is_shown { '▸' } else { ' ' }, scheme.name),
        role: Role::Plain.or_active(is_shown),
        target: Some(Target::Item(index)),
    }
}

/// The `entries` that fit in `height` lines, scrolled no further than the pointer needs. If any are
/// left out, the last line counts them.
fn in_view(mut entries: Vec<Entry>, height: usize) -> Vec<Entry> {
    if entries.len() <= height {
        return entries;
    }
    let room = height.saturating_sub(1);
    let pointer = entries.iter().position(|entry| entry.role == Role::Active).unwrap_or(0);
    let first = (pointer + 1).saturating_sub(room);
    let mut shown: Vec<Entry> = entries.drain(first..first + room).collect();
    let hidden = entries.iter().filter(|entry| entry.target.is_some()).count();
    let text = format!(" / for {hidden} more");
    shown.push(Entry { text, role: Role::Faint, target: Some(Target::Key("/")) });
    shown
}
