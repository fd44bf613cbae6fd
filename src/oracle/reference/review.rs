//! Whether a verdict may rest on what the reference has said.
//!
//! A helper of the same name may mean something else. The reference may be narrower than the program,
//! and fail on a call that it never makes itself. And where it raised an error or reached a limit, its
//! answer was a guess. The text of the two programs often rules all that out. If not, a variant does.

use super::likeness::{Likeness, namesake};
use super::{PATIENCE, Reference};
use crate::oracle::Answer;
use crate::program::{Clause, ClauseId, Program, Variant};
use crate::record::{Claim, Label};
use crate::runtime::engine::{Ending, Engine, Observation, Query};
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

/// A variant that needs more steps, beyond those that the reference's patience allows, confirms nothing.
const SPARE_STEPS: u64 = 2_000_000;

/// A verdict, with those of its answers that are the reference's.
pub struct Blame<'a> {
    pub predicate: usize,
    pub clause: Option<ClauseId>,
    pub wrong: Option<&'a Rc<Label>>,
    pub right: Vec<(&'a Rc<Label>, Answer)>,
    /// Whether two runs of the query are the same in what the symptom is about.
    pub is_alike: fn(&Observation, &Observation) -> bool,
}

pub enum Review {
    /// With the reference's clauses for this predicate, the query does as it should.
    Cured,
    /// The reference is an authority on all that it said.
    Upheld,
    /// These predicates may mean something else in the reference.
    Namesakes(Vec<usize>),
    /// Its word on these calls cannot be confirmed.
    Unconfirmed(Vec<Rc<Label>>),
}

impl Reference {
    /// `engine` has the program, and its last query is the one that the reference has met. If the
    /// verdict `has_gap`, some of what the culprit leaned on is unjudged, and only a cure makes up for that.
    pub fn review(&mut self, blame: &Blame, has_gap: bool, engine: &mut Engine) -> Review {
        let (program, reference) = (engine.program().clone(), self.engine.program().clone());
        let (like, blamed) = (Likeness { reference: &reference, program: &program }, blame.predicate);
        let Some(goal) = engine.query().map(|query| query.goal.clone()) else { return Review::Upheld };
        let reached = program.reached_from(program.named_in([&goal]));
        let differing: Vec<usize> = reached.iter().copied().filter(|&own| !like.is_same(own)).collect();
        let is_only_difference = differing == [blamed];
        let authority = [program.called_by(&goal), self.vouched.clone()].concat();
        let means_the_same = |own: usize| {
            authority.contains(&program.predicates[own].indicator)
                || like.is_same(own)
                || !differing.iter().any(|&caller| caller != own && program.callees(caller).contains(&own))
        };

        // A helper that takes its arguments in another order is another predicate, whatever a cure may show.
        let is_reordered = |&own: &usize| {
            let slips = usize::from(means_the_same(own));
            !authority.contains(&program.predicates[own].indicator) && like.gain_by_reordering(own) > slips
        };
        let heard = blame.wrong.into_iter().chain(blame.right.iter().map(|(label, _)| *label));
        let heard = BTreeSet::from_iter(heard.filter_map(|label| label.predicate));
        let reordered = Vec::from_iter(heard.into_iter().filter(is_reordered));
        if !reordered.is_empty() {
            return Review::Namesakes(reordered);
        }

        if let Some(wrong) = blame.wrong {
            let own_clauses = like.own_clauses(blamed);
            let is_settled = wrong.call.goal == goal || (is_only_difference && own_clauses.len() == 1);
            let calls_a_difference = program
                .reached_from([blamed])
                .iter()
                .any(|&own| differing.contains(&own) && !like.lacks_only_dynamic(own));
            let is_cause_elsewhere = (like.is_same(blamed) && calls_a_difference)
                || (like.is_same_throughout(blamed) && !differing.is_empty());
            let doubtful = blame.clause.filter(|clause| !is_settled && own_clauses.contains(clause));
            if is_cause_elsewhere
                || doubtful.is_some_and(|clause| self.may_be_narrower(blame, wrong, clause, &program))
            {
                return match is_cause_elsewhere || means_the_same(blamed) {
                    true => Review::Unconfirmed(vec![wrong.clone()]),
                    false => Review::Namesakes(vec![blamed]),
                };
            }
        }
        if is_only_difference {
            return Review::Cured;
        }

        let (mut namesakes, mut guesses) = (Vec::new(), Vec::new());
        for &(label, answer) in &blame.right {
            let Some(own) = label.predicate else { continue };
            let is_guess = answer == Answer::Inadmissible || matches!(label.claim, Claim::Endless);
            if is_guess && !like.is_same_throughout(own) {
                guesses.push(label.clone());
            }
            // To give the very same answer is evidence of the same meaning. To give none is not.
            let is_doubtful = own != blamed && !namesakes.contains(&own) && !means_the_same(own);
            if is_doubtful && (is_guess || self.has_no_answer(label, &program)) {
                namesakes.push(own);
            }
        }
        let is_meant = blame.wrong.is_none() || means_the_same(blamed);
        let is_firm = namesakes.is_empty() && guesses.is_empty();
        if is_meant && is_firm && !has_gap {
            return Review::Upheld;
        }

        // A namesake that the reference has no use for here can cure the query only by chance.
        let used = reference.reached_from(reference.named_in([&goal]));
        if !is_meant && !like.namesake(blamed).is_some_and(|twin| used.contains(&twin)) {
            return Review::Namesakes(vec![blamed]);
        }
        let twins = reference.reached_from(like.namesake(blamed));
        let is_exercised = |&own: &usize| like.namesake(own).is_some_and(|twin| twins.contains(&twin));
        // Nor does a cure vouch for a namesake if the blamed call need only say yes or no: the reference's
        // clauses may just avoid the call that went wrong.
        let may_be_chance = !namesakes.is_empty()
            && blame.wrong.is_some_and(|wrong| !self.has_something_to_say(wrong, &program));
        if namesakes.iter().all(is_exercised) && !may_be_chance && self.is_cured(engine, blame, false) {
            Review::Cured
        } else if !is_meant && !self.is_cured(engine, blame, true) {
            Review::Namesakes(vec![blamed])
        } else if !namesakes.is_empty() {
            Review::Namesakes(namesakes)
        } else if is_firm {
            Review::Upheld
        } else {
            Review::Unconfirmed(guesses)
        }
    }

    fn has_no_answer(&mut self, label: &Label, program: &Program) -> bool {
        let seen = self.module_for(label, program).and_then(|module| self.run(label, module, |_, _| true));
        seen.is_none_or(|seen| seen.answers.is_empty())
    }

    /// Whether its first answer to a call binds or prints anything.
    fn has_something_to_say(&mut self, label: &Label, program: &Program) -> bool {
        self.observe(label, program, 1).is_some_and(|seen| seen.tells_more_than(&label.call))
    }

    /// Whether the reference has nothing for a call that `clause` proved, and is none the worse for
    /// having that clause too.
    fn may_be_narrower(&mut self, blame: &Blame, wrong: &Label, clause: ClauseId, program: &Program) -> bool {
        let (reference, source) = (self.engine.program().clone(), &program.clauses[clause]);
        let Some(twin) = namesake(&reference, program, source.predicate) else { return false };
        if !matches!(wrong.claim, Claim::Proved(_)) || !self.has_no_answer(wrong, program) {
            return false;
        }
        let Some((query, expected)) = &self.met else { return true };
        let like = &reference.predicates[twin];
        let mut variant = with_helpers(&reference, like.module, program, source.predicate, false);
        let theirs = like.clauses.iter().map(|&clause| &reference.clauses[clause]);
        variant.define(like.module, like, [source].into_iter().chain(theirs));
        let (steps, most) = (allowance(expected.steps), self.engine.limits.answers);
        let from = self.start.clone();
        let seen =
            self.engine.with_variant(&variant, |engine| engine.observe_aside(query, &from, most, steps));
        matches!(seen.ending, Ending::Limit(_) | Ending::Interrupted | Ending::Crashed(_))
            || ((blame.is_alike)(&seen, expected) && seen.effect.is_some() == expected.effect.is_some())
    }

    /// Whether the program does as the reference does, once it has the reference's clauses: see `borrowing`.
    fn is_cured(&self, engine: &mut Engine, blame: &Blame, is_deep: bool) -> bool {
        let seen = self.borrowing(engine, blame.predicate, is_deep);
        seen.zip(self.observation()).is_some_and(|(seen, expected)| {
            (blame.is_alike)(&seen, expected)
                && !seen.met_a_loss
                && !seen.answers.iter().any(|answer| answer.is_abridged)
        })
    }

    /// What the last query of `engine` does, once the program has the reference's clauses for `blamed`.
    /// If `is_deep`, it has the reference's for all that those call, too.
    pub fn borrowing(&self, engine: &mut Engine, blamed: usize, is_deep: bool) -> Option<Observation> {
        let (program, reference) = (engine.program().clone(), self.engine.program());
        let (twin, expected, query) =
            (namesake(reference, &program, blamed)?, self.observation()?, engine.query()?);
        let module = program.predicates[blamed].module;
        let mut variant = with_helpers(&program, module, reference, twin, is_deep);
        variant.define(module, &reference.predicates[twin], clauses(reference, twin));
        let (query, from): (Query, _) = (query.clone(), engine.state_before().clone());
        let steps = allowance(expected.steps).min(self.most_steps);
        let most = engine.limits.answers;
        Some(engine.with_variant(&variant, |engine| engine.observe_aside(&query, &from, most, steps)))
    }
}

fn allowance(steps: u64) -> u64 {
    steps.saturating_mul(PATIENCE.get()).saturating_add(SPARE_STEPS)
}

fn clauses(program: &Program, predicate: usize) -> impl Iterator<Item = &Clause> {
    program.predicates[predicate].clauses.iter().map(|&clause| &program.clauses[clause])
}

/// `base`, with what a predicate of `donor` calls and `module` lacks; or if `replaces`, with all that it calls
/// and that does not call it.
fn with_helpers(
    base: &Arc<Program>,
    module: usize,
    donor: &Program,
    predicate: usize,
    replaces: bool,
) -> Variant {
    let (mut variant, blamed) =
        (Variant::of(base), base.resolve(module, &donor.predicates[predicate].indicator));
    // With its callers replaced too, a cure would say nothing of what they take it to mean.
    let is_caller = |own: usize| blamed.is_some_and(|blamed| base.reached_from([own]).contains(&blamed));
    for helper in donor.reached_from([predicate]).into_iter().filter(|&helper| helper != predicate) {
        let like = &donor.predicates[helper];
        match base.resolve(module, &like.indicator) {
            Some(own) if replaces && !is_caller(own) => {
                variant.define(base.predicates[own].module, like, clauses(donor, helper))
            }
            Some(_) => {}
            None => variant.define(module, like, clauses(donor, helper)),
        }
    }
    variant
}
