//! Whether a table that is still being filled looks as if it will never be complete. It proves nothing.

use super::{Node, Recorded, Recorder, Trace};
use crate::program::Form;
use crate::runtime::Used;
use crate::syntax::Term;

/// A table with fewer derivations shows no trend.
const MIN_DERIVATIONS: usize = 24;
const SAMPLES: usize = 6;

impl Recorder<'_> {
    /// Whether the table of the last call in `chain` has an argument that steadily grows: in size, or as a
    /// number that has passed all the numbers in the call, and in the clauses that the call may use.
    pub(super) fn has_growing_table(&mut self, trace: &Trace, chain: &[u32]) -> Recorded<bool> {
        let (program, last) = (self.program(), chain.last().and_then(|&call| self.callee(trace, call)));
        let Some(tabled) = last.filter(|&id| program.predicates[id].table.is_some()) else {
            return Ok(false);
        };
        let site = |exit: u32| self.engine.site(trace.call(trace.exit(exit).call).site);
        // Each round derives the answers of the other clauses again.
        let extends = |exit: u32| {
            trace.body_exits(trace.exit(exit).last_child).any(|used| trace.exit(used).used == Used::Table)
        };
        let derives = |&exit: &u32| site(exit).fills_table && site(exit).callee == last && extends(exit);
        let derivations = Vec::from_iter((0..trace.exits.len() as u32).filter(derives));
        if derivations.len() < MIN_DERIVATIONS {
            return Ok(false);
        }
        let sample = Vec::from_iter(
            derivations.iter().copied().step_by(derivations.len() / SAMPLES).map(Node::Proved),
        );
        let labels = self.traced_labels(trace, &sample)?;
        let clauses =
            Vec::from_iter(program.reached_from([tabled]).into_iter().flat_map(|id| program.clauses_of(id)));
        let written =
            clauses.iter().flat_map(|clause| [&clause.head, &clause.body]).chain([&labels[0].call.goal]);
        let bounds = Vec::from_iter(written.flat_map(Term::subterms).filter_map(Term::as_int));
        // A bound may also be computed, or come from the database.
        let goals = || {
            clauses.iter().flat_map(|clause| clause.goal.all()).filter(|goal| matches!(goal.form, Form::Call))
        };
        let is_bounded = goals().any(|goal| matches!(goal.term.parts(), Some(("<" | "=<" | ">" | ">=", sides)) if !sides.iter().any(Term::is_number)));
        Ok(!is_bounded
            && (0..program.predicates[tabled].indicator.arity).any(|place| {
                let column = || labels.iter().map(|label| &label.subject().goal.args()[place]);
                let numbers = Option::<Vec<i64>>::from_iter(column().map(Term::as_int));
                match numbers.as_deref() {
                    Some(all @ [first, .., last]) if first < last => {
                        all.is_sorted() && bounds.iter().all(|bound| bound < last)
                    }
                    Some(all @ [.., last]) => {
                        all.is_sorted_by(|a, b| a > b) && bounds.iter().all(|bound| bound > last)
                    }
                    _ => {
                        let sizes = Vec::from_iter(column().map(|term| term.subterms().count()));
                        sizes.is_sorted()
                            && sizes[0] < sizes[SAMPLES / 2]
                            && sizes[SAMPLES / 2] < sizes[SAMPLES - 1]
                    }
                }
            }))
    }
}
