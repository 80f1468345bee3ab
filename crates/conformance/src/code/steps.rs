//! The law that each step of a code's explanation can be shown.

use std::collections::HashSet;

use bitbench_bits::Received;
use bitbench_channel::Random;
use bitbench_registry::trace::Trace;
use bitbench_render::{View, draw};

use super::Case;
use crate::inputs::damaged;
use crate::{Holds, require};

pub(super) fn are_complete(case: &Case, random: &mut Random) -> Holds {
    let Case { coder, data, codeword, claim } = case;
    is_drawn(&coder.explain_encode(data)?)?;
    for weight in [0, 1, claim.corrects + 1] {
        let symbols = random.distinct(weight, case.symbols());
        let mut word = Received::from(damaged(codeword, &symbols, claim.unit, random));
        is_drawn(&coder.explain_decode(word.bits())?)?;
        is_drawn(&coder.explain_against(&word, codeword)?)?;
        word.erase(random.below(word.len()));
        is_drawn(&coder.explain_received(&word)?)?;
    }
    Ok(())
}

fn is_drawn(trace: &Trace) -> Holds {
    require!(!trace.is_empty(), "a trace has no steps");
    let mut titles = HashSet::new();
    for (title, steps) in trace.sections() {
        require!(titles.insert(title), "two sections are called {title}");
        let mut sampled = vec![steps.start, steps.start.midpoint(steps.end), steps.end - 1];
        sampled.dedup();
        for step in sampled.into_iter().filter_map(|index| trace.get(index)) {
            require!(step.sentence.ends_with('.'), "a step of {title} has no full sentence");
            let drawing = draw(&step.figure, View::new(58, 9));
            require!(drawing.canvas.width() > 0, "a step of {title} has no figure");
        }
    }
    Ok(())
}
