//! The panels that show a run at one tick, and where each goes.

use bitbench_catalog::trace::Role;
use bitbench_link::{Link, Moment};
use ratatui_core::layout::{Constraint, Layout, Rect};

use super::moments::Moments;
use super::transmissions::Pick;
use super::{ladder, name, timeline, windows, wire};
use crate::scene::Scene;

/// From this width on, the ladder stands beside everything else, which gets at least so much.
const WIDE: u16 = 132;
const BESIDE_LADDER: u16 = 80;

/// From this height on, a narrow window has the ladder in place of the timeline.
const TALL: u16 = 36;

/// The columns or lines that a panel's frame takes.
const BORDERS: u16 = 2;

/// The most lines for the sentences.
const MAX_STORY: u16 = 6;

pub(super) struct Run<'a> {
    pub(super) moments: &'a Moments,
    pub(super) picked: Option<Pick>,
    /// What the view is doing, to stand before the counts.
    pub(super) status: String,
}

impl Run<'_> {
    fn link(&self) -> &Link {
        &self.moments.present.link
    }

    /// The moment that the timeline and the ladder end at.
    fn shown(&self) -> &Moment {
        self.moments.scrolled.as_ref().unwrap_or(&self.moments.present)
    }

    /// The ladder alone.
    pub(super) fn draw_ladder(&self, scene: &mut Scene, area: Rect) {
        let inner = scene.panel(area, &self.title(area.width));
        let room = self.draw_story(scene, inner);
        ladder::draw(scene, room, self.shown(), self.picked);
    }

    /// The windows and the wire, with the timeline, the ladder or both.
    pub(super) fn draw_overview(&self, scene: &mut Scene, area: Rect) {
        let mut main = area;
        if area.width >= WIDE {
            let columns = [Constraint::Length(BESIDE_LADDER), Constraint::Fill(1)];
            let [left, right] = Layout::horizontal(columns).areas(area);
            let inner = scene.panel(right, "Ladder");
            ladder::draw(scene, inner, self.shown(), self.picked);
            main = left;
        }
        let [top, middle, foot] = Layout::vertical([
            Constraint::Length(windows::height(self.link()) + BORDERS),
            Constraint::Length(2 + BORDERS),
            Constraint::Fill(1),
        ])
        .areas(main);
        let inner = scene.panel(top, &self.title(main.width));
        windows::draw(scene, inner, self.link());
        let inner = scene.panel(middle, "Wire");
        wire::draw(scene, inner, self.link(), self.picked);

        let has_ladder_below = area.width < WIDE && area.height >= TALL;
        let inner = scene.panel(foot, if has_ladder_below { "Ladder" } else { "Timeline" });
        let room = self.draw_story(scene, inner);
        if has_ladder_below {
            ladder::draw(scene, room, self.shown(), self.picked);
        } else {
            timeline::draw(scene, room, self.shown(), self.picked);
        }
    }

    /// The protocol and its timing, as far as `width` has room for them before the tick.
    pub(super) fn title(&self, width: u16) -> String {
        let setup = self.link().setup();
        let protocol = setup.protocol();
        let timing = setup.timing();
        let mut parts = vec![name(setup).to_owned()];
        if protocol.replies() {
            parts.push(format!("window {}", protocol.window()));
        }
        parts.push(format!("delay {}", timing.format(timing.delay())));
        if protocol.replies() {
            parts.push(format!("timeout {}", timing.format(timing.timeout())));
            parts.push(format!("{}-bit sequence numbers", protocol.seq_bits()));
        }
        loop {
            let title =
                format!("{} · tick {}", parts.join(" · "), timing.format(self.link().time()));
            if parts.len() == 1 || title.chars().count() + 2 * usize::from(BORDERS) <= width.into()
            {
                return title;
            }
            parts.pop();
        }
    }

    /// Writes what just happened at the foot of `inner`, and the counts below. Returns the room above.
    fn draw_story(&self, scene: &mut Scene, inner: Rect) -> Rect {
        let link = self.link();
        scene.edge(inner, &self.counts());

        let most = inner.height.saturating_sub(3).clamp(2, MAX_STORY);
        let mut story = self.story();
        // How the run ended matters most, so that is what stays when there is too much.
        if bitbench_render::wrap(&story, inner.width.into()).len() > most.into()
            && let Some(conclusion) = link.conclusion()
        {
            story = conclusion;
        }
        let above = scene.footnote(inner, &story, Role::Plain, most);
        // Lines are set aside for the usual story, so that the figure does not jump with each tick.
        let set_aside = if inner.height > 12 { 3 } else { 2 };
        Rect { height: above.height.min(inner.height.saturating_sub(set_aside)), ..above }
    }

    /// The transmissions and the deliveries so far.
    pub(super) fn counts(&self) -> String {
        let link = self.link();
        let tally = link.tally();
        format!(
            "{}{} sent · {} retransmitted · {} of {} delivered",
            self.status,
            tally.transmissions,
            tally.resends,
            tally.delivered,
            link.setup().frames()
        )
    }

    pub(super) fn story(&self) -> String {
        let link = self.link();
        let mut sentences = vec![link.narrate(&self.moments.present.events)];
        if link.now() == 0 {
            sentences.extend(link.setup().warnings());
        }
        sentences.join(" ")
    }
}
