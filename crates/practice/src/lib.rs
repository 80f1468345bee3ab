//! Seeded exercises that mark themselves, for any registered code or protocol.
//!
//! An [`Exercise`] states its scheme from the scheme's own [`Lesson`](bitbench_registry::Lesson),
//! offers a hint, and says what went wrong in an answer where it can tell. Sessions store only a
//! scheme, a [`Level`], a seed and a number, so the draws here are fixed for good.
//!
//! ```standalone_crate
//! # use bitbench_catalog as _;
//! use bitbench_practice::{Exercise, Level};
//!
//! let exercise = Exercise::at_level("hamming", Level::Medium, 7, 1)?;
//! assert!(exercise.mark(&exercise.key())?.is_right);
//! # Ok::<(), bitbench_registry::Error>(())
//! ```

mod algebra;
mod answer;
mod causes;
mod code;
mod level;
mod link;
mod mark;
mod product;
mod series;
mod statement;

use answer::Answer;
use bitbench_bits::Bits;
pub use level::{Level, Topic};
pub use mark::Marking;
pub use series::paper_sized;

/// One question, with its answer and the way to it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exercise {
    /// The scheme with its settings.
    pub scheme: String,
    /// What a book calls the scheme.
    pub title: String,
    /// The kind of question.
    pub topic: Topic,
    /// What is asked.
    pub question: String,
    /// The data or the word that the question gives, with its label.
    pub given: Option<(&'static str, String)>,
    /// The scheme in words. With the question and what is given, it fixes the answer.
    pub conventions: String,
    /// How to begin, without the answer.
    pub hint: String,
    /// Where the working can be seen.
    pub solution: Solution,
    /// The working in a few sentences, where it is an argument and not the steps of a code.
    pub reasoning: Option<String>,
    answer: Answer,
    /// Wrong answers that were foreseen, each with its diagnosis, likeliest first.
    mistakes: Vec<(Answer, String)>,
}

/// What to open for the worked solution of an [`Exercise`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Solution {
    /// The encoding of this data.
    Encoding(Bits),
    /// The decoding of this word.
    Decoding(Bits),
    /// A link with these options.
    Link(Vec<(String, String)>),
    /// Nothing: the [reasoning](Exercise::reasoning) is all of it.
    Reasoning,
}

impl Exercise {
    /// A question that has yet to get its scheme and its statement.
    fn asking(topic: Topic, question: impl Into<String>, answer: Answer) -> Self {
        Self {
            scheme: String::new(),
            title: String::new(),
            topic,
            question: question.into(),
            given: None,
            conventions: String::new(),
            hint: String::new(),
            solution: Solution::Reasoning,
            reasoning: None,
            answer,
            mistakes: Vec::new(),
        }
    }
}
