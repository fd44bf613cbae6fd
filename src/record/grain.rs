//! Which calls of a run are recorded.

use crate::syntax::Term;
use std::rc::Rc;

pub const NO_LIMIT: u64 = 1 << 50;
/// A recursion that branches has samples without number.
const MOST_HOPS: u64 = 2_000;

/// See `grain.pl`.
#[derive(Clone, PartialEq)]
pub enum Grain {
    Whole,
    /// The first calls, and then the calls that those go on to make, folded.
    Levels {
        depth: u64,
        room: u64,
        spare: u64,
    },
    /// Samples of one recursion, so that its depth is halved without a node for each level.
    Hops {
        goals: Rc<[Term]>,
        strides: Rc<[u32]>,
        has_exits: bool,
    },
}

impl Grain {
    /// The focus, and as little within it as can be.
    pub(super) const FOLDED: Grain = Grain::Levels { depth: 0, room: 0, spare: NO_LIMIT };

    pub(super) fn around(&self, plan: Term) -> Term {
        let number = |value: u64| Term::Int(value.min(NO_LIMIT) as i64);
        let grain = match self {
            Grain::Whole => return plan,
            &Grain::Levels { depth, room, spare } => Term::app("levels", [depth, room, spare].map(number)),
            Grain::Hops { goals, strides, .. } => {
                let room = number(MOST_HOPS);
                let strides = Term::list(strides.iter().map(|&stride| number(stride.into())));
                Term::app("hops", [Term::list(goals.iter().cloned()), strides, room])
            }
        };
        Term::app("grain", [grain, plan])
    }
}
