//! What the judge says of a run.

use crate::runtime::Interference;
use crate::runtime::engine::{Ending, Limit, Observation};
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Ruling {
    Passes,
    Fails,
    Unknown(WhyUnknown),
}

/// Why a run shows neither that a program is right nor that it is wrong.
#[derive(Clone, Debug, PartialEq)]
pub enum WhyUnknown {
    Limit(Limit),
    /// It was stopped with answers still coming.
    MoreAnswers,
    Interference(Interference),
    /// Its answers are too large to compare, or have constraints that may be the same in other words. Or it
    /// leaves the same clauses in another order.
    Incomparable,
    /// SWI-Prolog would keep the tables of earlier tests, and cutset forgets them.
    Tables,
    /// It prints the right lines in another order, and a table gives its answers in no fixed order.
    TableOrder,
    /// It prints the right lines, but its words such as `_123` cannot be the wanted ones with other numbers.
    VariableNumbers,
    /// It was interrupted, or its worker died.
    Lost,
}

impl Ruling {
    pub fn of(is_right: bool) -> Ruling {
        if is_right { Ruling::Passes } else { Ruling::Fails }
    }

    /// Unknown unless the run has come to its end.
    pub fn at_the_end(run: &Observation, is_right: bool) -> Ruling {
        WhyUnknown::of_ending(&run.ending).map_or(Ruling::of(is_right), Ruling::Unknown)
    }

    pub fn needs_more_steps(&self) -> bool {
        matches!(self, Ruling::Unknown(WhyUnknown::Limit(Limit::Steps(_)) | WhyUnknown::MoreAnswers))
    }
}

impl WhyUnknown {
    pub fn of_ending(ending: &Ending) -> Option<WhyUnknown> {
        match ending {
            Ending::Exhausted | Ending::Raised(_) | Ending::Halted(_) => None,
            Ending::Stopped => Some(WhyUnknown::MoreAnswers),
            Ending::Limit(limit) => Some(WhyUnknown::Limit(*limit)),
            Ending::Interrupted | Ending::Crashed(_) => Some(WhyUnknown::Lost),
        }
    }
}

/// The text completes a sentence that starts with "the run".
impl fmt::Display for WhyUnknown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            WhyUnknown::Limit(limit) => {
                let flag = limit.flag();
                write!(f, "was stopped at the limit of {limit}, and may only be slow; {flag} raises it")
            }
            WhyUnknown::MoreAnswers => {
                write!(f, "has more answers than were looked at; --max-answers raises that limit")
            }
            WhyUnknown::Interference(interference) => interference.fmt(f),
            WhyUnknown::Incomparable => write!(f, "has results that cannot be compared"),
            WhyUnknown::Tables => {
                write!(f, "may depend on the tables of earlier tests, which cutset forgets")
            }
            WhyUnknown::TableOrder => {
                write!(
                    f,
                    "prints the right lines in another order, and a table's answers have no fixed order"
                )
            }
            WhyUnknown::VariableNumbers => {
                write!(
                    f,
                    "prints the right lines, except for numbers after `_`, which may or may not be those of variables"
                )
            }
            WhyUnknown::Lost => write!(f, "could not be taken to its end"),
        }
    }
}
