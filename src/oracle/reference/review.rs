//! Whether a verdict may rest on what the reference has said.
//!
//! The reference is an authority on the predicates that the query calls. A helper of the same name may mean
//! something else in it. So to blame a helper takes an experiment: with the reference's clauses in its
//! place, and nothing else changed, the query must come right.

use super::text_comparison::{TextComparison, namesake};
use super::{PATIENCE, Reference};
use crate::oracle::judge::{Aspect, Check, Judge, Ruling};
use crate::oracle::{Answer, similar};
use crate::program::{Clause, ClauseId, PredicateId, Program, Variant};
use crate::record::{Claim, Label};
use crate::runtime::engine::{Ending, Engine, Observation, Query};
use crate::syntax::{Term, variant_key, with_swapped};
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

/// A variant that needs more steps, beyond those that the reference's patience allows, confirms nothing.
const SPARE_STEPS: u64 = 2_000_000;
/// A cure is also tried on so many calls like the query, with so many steps for each.
const SIMILAR_CALLS: usize = 16;
const SIMILAR_STEPS: u64 = 100_000;

/// A verdict, with those of its answers that are the reference's.
pub struct Blame<'a> {
    /// What is amiss with the query.
    pub symptom: &'a Label,
    pub predicate: PredicateId,
    pub clause: Option<ClauseId>,
    pub wrong: Option<&'a Rc<Label>>,
    pub right: Vec<(&'a Rc<Label>, Answer)>,
    /// Some of what the culprit leaned on is unjudged, and only a cure makes up for that.
    pub has_gap: bool,
}

pub enum Review {
    Confirmed,
    /// Both programs seem to mean the same by all that was asked about, but no experiment bears the blame out.
    Likely,
    /// These predicates may mean something else in the reference.
    Namesakes(Vec<PredicateId>),
    /// Its word on these calls cannot be confirmed.
    Unconfirmed(Vec<Rc<Label>>),
}

impl Reference {
    /// `engine` has the program, and its last query is the one that the reference has met.
    pub fn review(&mut self, blame: &Blame, engine: &mut Engine) -> Review {
        let (program, reference) = (engine.program().clone(), self.program().clone());
        let (like, blamed, goal) = (
            TextComparison { reference: &reference, program: &program },
            blame.predicate,
            &blame.symptom.call.goal,
        );
        let reached = program.reached_from(program.named_in([goal]));
        let differing = Vec::from_iter(reached.iter().copied().filter(|&predicate| !like.is_same(predicate)));
        let unlike_stores =
            [engine.loaded().since(self.engine.loaded()), self.engine.loaded().since(engine.loaded())];
        let is_only_difference =
            differing == [blamed] && unlike_stores.iter().all(|stores| stores.is_as_loaded());
        let authorities = [program.called_by(goal), self.vouched.clone()].concat();
        let is_authority =
            |predicate: PredicateId| authorities.contains(&program.predicates[predicate].indicator);
        let means_the_same = |callee: PredicateId| {
            let mut callers = differing
                .iter()
                .filter(|&&caller| caller != callee && program.callees(caller).contains(&callee));
            is_authority(callee)
                || like.is_same(callee)
                || callers.all(|&caller| like.calls_alike(caller, callee))
        };
        // The query cannot show what the reference's clauses would do to a caller that it never reaches.
        let is_used_otherwise = !is_authority(blamed)
            && program.predicate_ids().any(|caller| {
                !reached.contains(&caller)
                    && like.namesake(caller).is_some()
                    && program.callees(caller).contains(&blamed)
                    && !like.is_same(caller)
            });
        if let Some(wrong) = blame.wrong.filter(|wrong| wrong.call.goal != *goal)
            && !(is_only_difference && like.own_clauses(blamed).len() == 1)
            && self.may_be_narrower(blame, wrong, &program)
        {
            return if means_the_same(blamed) {
                Review::Unconfirmed(vec![wrong.clone()])
            } else {
                Review::Namesakes(vec![blamed])
            };
        } else if blame.wrong.is_some_and(|wrong| {
            wrong.call.goal != *goal
                && (is_used_otherwise
                    || (like.own_clauses(blamed).len() > 1 && self.has_other_order(wrong, engine)))
        }) {
            return Review::Namesakes(vec![blamed]);
        } else if is_only_difference {
            // The experiment would only make the program into the reference.
            return Review::Confirmed;
        }

        // To give the very same answer is evidence of the same meaning. To give none is not, and an error or
        // a limit in the reference only suggests that a call should not be made.
        let (mut namesakes, mut guesses) = (Vec::new(), Vec::new());
        for &(label, answer) in &blame.right {
            let Some(callee) = label.predicate.filter(|&callee| !like.is_same_throughout(callee)) else {
                continue;
            };
            let is_guess = answer == Answer::Inadmissible || matches!(label.claim, Claim::Endless);
            guesses.extend(is_guess.then(|| label.clone()));
            let is_doubtful = callee != blamed && !namesakes.contains(&callee) && !means_the_same(callee);
            namesakes
                .extend((is_doubtful && (is_guess || self.has_no_answer(label, &program))).then_some(callee));
        }
        let reads_unlike_store = unlike_stores.iter().flat_map(|stores| stores.stores()).any(|store| {
            let name = store.predicate().map_or(store.key().clone(), |(_, name)| Term::Atom(name.name));
            let is_named = |part: &Term| part.parts().is_some_and(|(own, _)| Some(own) == name.as_atom());
            clauses(&program, blamed).flat_map(|clause| clause.body.subterms()).any(is_named)
        });
        let is_firm = namesakes.is_empty() && guesses.is_empty() && !blame.has_gap && !reads_unlike_store;
        if is_firm && (blame.wrong.is_none() || (is_authority(blamed) && !like.is_same(blamed))) {
            return Review::Confirmed;
        }

        // A cure vouches only for what the reference's clauses go on to use, and a bare yes or no for nothing.
        let is_telling = !blame.wrong.map_or(goal, |wrong| &wrong.call.goal).is_ground();
        let used = reference.reached_from(like.namesake(blamed).filter(|_| is_telling));
        namesakes.retain(|&callee| !like.namesake(callee).is_some_and(|twin| used.contains(&twin)));
        let is_stranger = blame.wrong.is_some() && !means_the_same(blamed);
        match () {
            _ if namesakes.is_empty() && !reads_unlike_store && self.is_cured(engine, blame) => {
                Review::Confirmed
            }
            _ if is_stranger => Review::Namesakes(vec![blamed]),
            _ if !namesakes.is_empty() => Review::Namesakes(namesakes),
            _ if !guesses.is_empty() => Review::Unconfirmed(guesses),
            _ if like.is_same(blamed) || reads_unlike_store => {
                Review::Unconfirmed(blame.wrong.into_iter().cloned().collect())
            }
            _ => Review::Likely,
        }
    }

    /// Whether the program gives the reference's answers to a call, once two of its arguments change places.
    fn has_other_order(&mut self, call: &Label, engine: &mut Engine) -> bool {
        let (program, arity) = (engine.program().clone(), call.call.goal.args().len());
        let Some(check) = self.check(call, &program, &[]).filter(|check| !check.true_answers().is_empty())
        else {
            return false;
        };
        (0..arity.min(8)).flat_map(|other| (0..other).map(move |one| (one, other))).any(|(one, other)| {
            let swapped = |goal: &Term| with_swapped(goal, one, other);
            let query = Query { goal: swapped(&check.query.goal), ..check.query };
            let run = Judge::aside(engine).observe(
                &Check { query, ..check.clone() },
                check.true_answers().len() + 1,
                SIMILAR_STEPS / 20,
            );
            let keys = |goals: Vec<Term>| BTreeSet::from_iter(goals.iter().map(variant_key));
            run.ending == Ending::Exhausted
                && keys(run.answers.iter().map(|answer| swapped(&answer.goal)).collect())
                    == keys(check.true_answers().iter().map(|answer| answer.goal.clone()).collect())
        })
    }

    fn has_no_answer(&mut self, label: &Label, program: &Program) -> bool {
        self.observe(label, program, 1).is_none_or(|seen| seen.answers.is_empty())
    }

    /// The check that the query does as the reference does, and the steps that a variant gets for it.
    fn query_check(&mut self, symptom: &Label, program: &Program) -> Option<(Check, u64)> {
        let check = self.check(symptom, program, &Aspect::of_symptom(&symptom.claim))?;
        Some((check, allowance(self.observation()?.steps)))
    }

    /// Whether the reference has nothing for a call that the blamed clause proved, and is none the worse for
    /// having that clause too. It may just be narrower than the program, and never make such a call.
    fn may_be_narrower(&mut self, blame: &Blame, wrong: &Label, program: &Program) -> bool {
        let reference = self.program().clone();
        let own_clauses = TextComparison { reference: &reference, program }.own_clauses(blame.predicate);
        let clause = blame
            .clause
            .filter(|clause| own_clauses.contains(clause) && matches!(wrong.claim, Claim::Proved(_)));
        let (Some(clause), Some(twin)) = (clause, namesake(&reference, program, blame.predicate)) else {
            return false;
        };
        if !self.has_no_answer(wrong, program) {
            return false;
        }
        let Some((check, steps)) = self.query_check(blame.symptom, program) else { return true };
        let like = &reference.predicates[twin];
        let mut variant = with_helpers(&reference, like.module, program, blame.predicate);
        variant.define(
            like.module,
            like,
            [&program.clauses[clause]].into_iter().chain(clauses(&reference, twin)),
        );
        self.engine.limits.steps = self.most_steps;
        let check = Check { query: Query::new(check.query.goal), ..check };
        Judge::new(&mut self.engine)
            .with_variant(&variant, |judge| judge.hear(&check, steps).ruling != Ruling::Fails)
    }

    /// Whether the query comes right with the reference's clauses for the blamed predicate. That may happen
    /// by chance, so calls like the query must not get worse, and most of those that have an answer must be right.
    fn is_cured(&mut self, engine: &mut Engine, blame: &Blame) -> bool {
        let program = engine.program().clone();
        let (Some(variant), Some((query, steps))) =
            (self.lent(&program, blame.predicate), self.query_check(blame.symptom, &program))
        else {
            return false;
        };
        let mut judge = Judge::aside(engine);
        if !judge.with_variant(&variant, |judge| judge.passes(&query, steps)) {
            return false;
        }
        let similar = self.checks_on(
            similar(std::slice::from_ref(&blame.symptom.call.goal), SIMILAR_CALLS),
            blame.symptom,
            &program,
            &[],
        );
        let (passing, failing): (Vec<_>, Vec<_>) = judge.with_variant(&variant, |judge| {
            similar.iter().partition(|check| judge.passes(check, SIMILAR_STEPS))
        });
        let telling =
            |checks: &[&Check]| checks.iter().filter(|check| !check.true_answers().is_empty()).count();
        telling(&passing) + telling(&[&query]) > telling(&failing)
            && !failing.iter().any(|check| judge.passes(check, SIMILAR_STEPS))
    }

    /// The program with the reference's clauses for one predicate, and for those that have lost clauses to the same error.
    fn lent(&self, program: &Arc<Program>, predicate: PredicateId) -> Option<Variant> {
        let (reference, source) = (self.program(), &program.predicates[predicate]);
        let mut variant =
            with_helpers(program, source.module, reference, namesake(reference, program, predicate)?);
        let shares_a_loss = |other: &PredicateId| {
            program
                .left_out_of(&program.predicates[*other].indicator)
                .any(|loss| program.left_out_of(&source.indicator).any(|lost| lost == loss))
        };
        let all = program.predicate_ids().filter(|other| *other == predicate || shares_a_loss(other));
        for twin in all.filter_map(|predicate| namesake(reference, program, predicate)) {
            variant.define(source.module, &reference.predicates[twin], clauses(reference, twin));
        }
        Some(variant)
    }

    /// What the last query of `engine` does, once the program has the reference's clauses for `predicate`.
    pub fn borrowing(&self, engine: &mut Engine, predicate: PredicateId) -> Option<Observation> {
        let (variant, query) = (self.lent(engine.program(), predicate)?, engine.query()?.clone());
        let (from, steps) =
            (engine.state_before().clone(), allowance(self.observation()?.steps).min(self.most_steps));
        Some(engine.with_variant(&variant, |engine| {
            engine.observe_aside(&query, &from, engine.limits.answers, steps)
        }))
    }
}

fn allowance(steps: u64) -> u64 {
    steps.saturating_mul(PATIENCE.get()).saturating_add(SPARE_STEPS)
}

fn clauses(program: &Program, predicate: PredicateId) -> impl Iterator<Item = &Clause> {
    program.predicates[predicate].clauses.iter().map(|&clause| &program.clauses[clause])
}

/// `base`, with what a predicate of `donor` needs: the helpers that `module` lacks, and their declarations.
fn with_helpers(base: &Arc<Program>, module: usize, donor: &Program, predicate: PredicateId) -> Variant {
    let mut variant = Variant::of(base);
    for helper in donor.reached_from([predicate]).into_iter().filter(|&helper| helper != predicate) {
        let like = &donor.predicates[helper];
        match base.resolve(module, &like.indicator) {
            Some(own) if like.dynamic && !base.predicates[own].dynamic => {
                variant.define(base.predicates[own].module, like, clauses(base, own))
            }
            Some(_) => {}
            None => variant.define(module, like, clauses(donor, helper)),
        }
    }
    variant
}
