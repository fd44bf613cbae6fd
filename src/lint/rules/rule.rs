//! What each rule's file defines, a `Rule`, and the types that its functions use.

pub(super) use crate::lint::context::{Callee, Context};
pub(super) use crate::lint::finding::Finding;
pub(super) use crate::lint::flow::Site;

use crate::diagnose::Mistake;
use crate::program::{Clause, PredicateId};

/// The ways to find one kind of mistake.
pub struct Rule {
    pub mistake: Mistake,
    /// Looks at a call of a predicate that nothing defines, in a clause, a directive or a test.
    pub at_unknown_call: fn(&Context, &Site) -> Option<Finding>,
    /// Looks at any other goal of a clause.
    pub at_goal: fn(&Context, &Site) -> Option<Finding>,
    pub in_clause: fn(&Context, &Clause) -> Option<Finding>,
    /// Looks at a predicate of which all clauses are known.
    pub in_predicate: fn(&Context, PredicateId) -> Option<Finding>,
    pub in_program: fn(&Context) -> Vec<Finding>,
}

impl Rule {
    /// A rule that finds nothing yet.
    pub const fn named(name: &'static str, page: &'static str) -> Rule {
        Rule {
            mistake: Mistake { name, page },
            at_unknown_call: |_, _| None,
            at_goal: |_, _| None,
            in_clause: |_, _| None,
            in_predicate: |_, _| None,
            in_program: |_| Vec::new(),
        }
    }
}

/// The rule with the name and page of a file under `docs`.
macro_rules! rule {
    ($folder:literal / $name:literal) => {
        Rule::named($name, include_str!(concat!("../../../docs/", $folder, "/", $name, ".md")))
    };
}
pub(super) use rule;
