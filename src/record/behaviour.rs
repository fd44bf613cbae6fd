//! How a call behaved, apart from which answers it has.

use crate::runtime::engine::{Ending, Observation, Snapshot, without_variable_numbers};
use std::ops::Range;

#[derive(Clone, Debug)]
pub enum Behaviour {
    /// It prints this.
    Prints(Box<Printout>),
    /// It gives this answer this many times, or more.
    Repeats { answer: Snapshot, times: usize },
    /// It has more to try after this answer.
    LeavesChoice(Snapshot),
    /// It takes this many steps; or more, unless it `has_ended`.
    Takes { steps: u64, has_ended: bool },
}

/// What a call printed, read and answered, for as long as its caller kept asking for answers.
#[derive(Clone, Debug, Default)]
pub struct Printout {
    pub answers: Vec<Snapshot>,
    /// The call was asked for more answers until it had none.
    pub is_exhausted: bool,
    /// What it printed before each answer, and then after the last if it `is_exhausted`.
    pub pieces: Vec<String>,
    /// The byte range of each piece in the whole run's output.
    pub spans: Vec<Range<usize>>,
    /// The column at which it began.
    pub column: usize,
    /// The input that was left when it was called.
    pub input: String,
    /// How many bytes of that it read.
    pub read: usize,
}

impl Printout {
    pub fn of(observation: &Observation) -> Printout {
        let is_exhausted = matches!(observation.ending, Ending::Exhausted | Ending::Halted(_));
        let answer_ends = observation.printed_lengths.iter().copied().take(observation.answers.len());
        let ends = Vec::from_iter(answer_ends.chain(is_exhausted.then_some(observation.printed.len())));
        let spans = Vec::from_iter([0].iter().chain(&ends).zip(&ends).map(|(&start, &end)| start..end));
        let pieces = spans.iter().map(|span| observation.printed[span.clone()].to_owned()).collect();
        Printout { answers: observation.answers.clone(), is_exhausted, pieces, spans, ..Printout::default() }
    }

    pub fn text(&self) -> String {
        self.pieces.concat()
    }

    /// Two printouts have equal keys exactly when they print the same text before the same answers.
    pub fn key(&self) -> String {
        let pieces = Vec::from_iter(self.pieces.iter().map(|piece| without_variable_numbers(piece)));
        format!("{pieces:?} {}", Vec::from_iter(self.answers.iter().map(Snapshot::key)).join(";"))
    }

    /// The byte ranges, in the whole run's output, of this printout's line `number`, counted from 1.
    pub fn line(&self, number: usize) -> Vec<Range<usize>> {
        let (mut line, mut ranges) = (1, Vec::new());
        for (piece, span) in self.pieces.iter().zip(&self.spans) {
            let mut start = span.start;
            for part in piece.split_inclusive('\n') {
                ranges.extend((line == number).then(|| start..start + part.len()));
                (start, line) = (start + part.len(), line + usize::from(part.ends_with('\n')));
            }
        }
        ranges
    }
}

impl Behaviour {
    pub fn answers(&self) -> &[Snapshot] {
        match self {
            Behaviour::Prints(printout) => &printout.answers,
            Behaviour::Repeats { answer, .. } | Behaviour::LeavesChoice(answer) => {
                std::slice::from_ref(answer)
            }
            Behaviour::Takes { .. } => &[],
        }
    }

    /// The name in JSON of a question about this kind of behaviour.
    pub fn kind(&self) -> &'static str {
        match self {
            Behaviour::Prints(_) => "prints",
            Behaviour::Repeats { .. } => "repeats",
            Behaviour::LeavesChoice(_) => "open",
            Behaviour::Takes { .. } => "steps",
        }
    }

    /// Two behaviours have equal keys exactly when they claim the same.
    pub fn key(&self) -> String {
        let detail = match self {
            Behaviour::Prints(printout) => {
                format!("{} {} {:?}", printout.key(), printout.column, &printout.input[..printout.read])
            }
            Behaviour::Repeats { answer, times } => format!("{times} {}", answer.key()),
            Behaviour::LeavesChoice(answer) => answer.key(),
            Behaviour::Takes { steps, .. } => steps.to_string(),
        };
        format!("{} {detail}", self.kind())
    }
}
