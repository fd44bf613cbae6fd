//! Whether a verdict may rest on what the reference has said.
//!
//! The reference is an authority on the predicates that the query calls. A helper of the same name may mean
//! something else in it. So to blame a helper takes an experiment: with the reference's clauses in its
//! place, and nothing else changed, the query must come right.

use super::text_comparison::{TextComparison, namesake};
use super::{MAX_STEP_FACTOR, Reference};
use crate::oracle::judge::{Aspect, Check, Judge, Ruling};
use crate::oracle::{Answer, similar};
use crate::program::{ClauseId, PredicateId, Program, Variant};
use crate::record::{Claim, Label};
use crate::runtime::engine::{Ending, Engine, Observation, Query};
use crate::syntax::{Term, variant_key, with_swapped};
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

/// A variant gets this many steps beyond a multiple of the reference's. One that needs more confirms nothing.
const VARIANT_MARGIN_STEPS: u64 = 2_000_000;
/// A variant that gets the query right is also tried on this many similar calls, of this many steps each.
const MAX_SIMILAR_CALLS: usize = 16;
const MAX_SIMILAR_CALL_STEPS: u64 = 100_000;

/// A verdict, with the reference's answers that it rests on.
pub struct Blame<'a> {
    /// What is wrong with the query.
    pub symptom: &'a Label,
    pub predicate: PredicateId,
    pub clause: Option<ClauseId>,
    pub wrong: Option<&'a Rc<Label>>,
    pub right: Vec<(&'a Rc<Label>, Answer)>,
    /// A dependency of the culprit is unjudged, so only an experiment can confirm the verdict.
    pub has_unjudged_dependency: bool,
}

pub enum Review {
    Confirmed,
    /// Both programs seem to mean the same by all that was asked about, but no experiment bears the blame out.
    Likely,
    /// These predicates may mean something else in the reference.
    Namesakes(Vec<PredicateId>),
    /// The reference's answers on these calls cannot be confirmed.
    Unconfirmed(Vec<Rc<Label>>),
}

impl Reference {
    /// `engine` has the program, and its last query is the one given to `run_query`.
    pub fn review(&mut self, blame: &Blame, engine: &mut Engine) -> Review {
        let (program, reference) = (engine.program().clone(), self.program().clone());
        let texts = TextComparison { reference: &reference, program: &program };
        let (blamed, goal) = (blame.predicate, &blame.symptom.call.goal);
        let reached = program.reached_from(program.named_in([goal]));
        let changed = Vec::from_iter(reached.iter().copied().filter(|&predicate| !texts.is_same(predicate)));
        let unlike_stores =
            [engine.loaded().since(self.engine.loaded()), self.engine.loaded().since(engine.loaded())];
        let is_only_difference =
            changed == [blamed] && unlike_stores.iter().all(|stores| stores.is_as_loaded());
        let authorities = [program.called_by(goal), self.vouched.clone()].concat();
        let is_authority =
            |predicate: PredicateId| authorities.contains(&program.predicates[predicate].indicator);
        let means_the_same = |callee: PredicateId| {
            let calls_it =
                |&&caller: &&PredicateId| caller != callee && program.callees(caller).contains(&callee);
            let mut callers = changed.iter().filter(calls_it);
            is_authority(callee)
                || texts.is_same(callee)
                || callers.all(|&caller| texts.calls_alike(caller, callee))
        };
        // The query cannot show what the reference's clauses would do to a caller that it never reaches.
        let is_used_otherwise = !is_authority(blamed)
            && program.predicate_ids().any(|caller| {
                !reached.contains(&caller)
                    && texts.namesake(caller).is_some()
                    && program.callees(caller).contains(&blamed)
                    && !texts.is_same(caller)
            });
        if let Some(wrong) = blame.wrong.filter(|wrong| wrong.call.goal != *goal) {
            let unshared = texts.unshared_clauses(blamed).len();
            let covers_fewer =
                !(is_only_difference && unshared == 1) && self.may_cover_fewer_cases(blame, wrong, &program);
            // The order of a helper's answers means nothing apart from its callers, so those must be the same.
            let has_changed_caller =
                changed.iter().any(|&caller| caller != blamed && program.callees(caller).contains(&blamed));
            let is_order_free = has_changed_caller && !is_authority(blamed);
            if (covers_fewer && means_the_same(blamed))
                || (is_order_free && self.differs_only_in_order(wrong, engine))
            {
                return Review::Unconfirmed(vec![wrong.clone()]);
            } else if covers_fewer
                || is_used_otherwise
                || (unshared > 1 && self.has_other_order(wrong, engine))
            {
                return Review::Namesakes(vec![blamed]);
            }
        }
        if is_only_difference {
            // The experiment would only make the program into the reference.
            return Review::Confirmed;
        }

        // An identical answer is evidence that a predicate means the same in both programs, but a failure is
        // not. An error or a limit in the reference only suggests that a call is inadmissible.
        let (mut namesakes, mut guesses) = (Vec::new(), Vec::new());
        for &(label, answer) in &blame.right {
            let Some(callee) = label.predicate.filter(|&callee| !texts.is_same_throughout(callee)) else {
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
            let is_store_name =
                |part: &Term| part.parts().is_some_and(|(functor, _)| Some(functor) == name.as_atom());
            program.clauses_of(blamed).flat_map(|clause| clause.body.subterms()).any(is_store_name)
        });
        let is_reliable = namesakes.is_empty()
            && guesses.is_empty()
            && !blame.has_unjudged_dependency
            && !reads_unlike_store;
        if is_reliable && (blame.wrong.is_none() || (is_authority(blamed) && !texts.is_same(blamed))) {
            return Review::Confirmed;
        }

        // The experiment vouches only for the predicates that the reference's clauses call, and for none if
        // the call is ground, since a bare success or failure may agree by chance.
        let has_variables = !blame.wrong.map_or(goal, |wrong| &wrong.call.goal).is_ground();
        let used = reference.reached_from(texts.namesake(blamed).filter(|_| has_variables));
        namesakes.retain(|&callee| !texts.namesake(callee).is_some_and(|theirs| used.contains(&theirs)));
        let may_mean_otherwise = blame.wrong.is_some() && !means_the_same(blamed);
        if namesakes.is_empty() && !reads_unlike_store && self.is_fixed_by_reference(engine, blame) {
            return Review::Confirmed;
        }
        match () {
            _ if may_mean_otherwise => Review::Namesakes(vec![blamed]),
            _ if !namesakes.is_empty() => Review::Namesakes(namesakes),
            _ if !guesses.is_empty() => Review::Unconfirmed(guesses),
            _ if texts.is_same(blamed) || reads_unlike_store => {
                Review::Unconfirmed(blame.wrong.into_iter().cloned().collect())
            }
            _ => Review::Likely,
        }
    }

    /// Whether the program gives the reference's answers to a call only once two of its arguments change places.
    fn has_other_order(&mut self, call: &Label, engine: &mut Engine) -> bool {
        let (program, arity) = (engine.program().clone(), call.call.goal.args().len());
        let check = self.check(call, &program, &[]);
        let Some(check) = check.filter(|check| !check.true_answers().is_empty()) else { return false };
        let expected =
            BTreeSet::from_iter(check.true_answers().iter().map(|answer| variant_key(&answer.goal)));
        let (answers, steps) = (check.true_answers().len() + 1, MAX_SIMILAR_CALL_STEPS / 20);
        let mut agrees = |(one, other)| {
            let swapped = |goal: &Term| with_swapped(goal, one, other);
            let query = Query { goal: swapped(&check.query.goal), ..check.query };
            let run = Judge::aside(engine).observe(&Check { query, ..check.clone() }, answers, steps);
            let keys = run.answers.iter().map(|answer| variant_key(&swapped(&answer.goal)));
            run.ending == Ending::Exhausted && BTreeSet::from_iter(keys) == expected
        };
        let mut pairs = (0..arity.min(8)).flat_map(|other| (0..other).map(move |one| (one, other)));
        pairs.any(&mut agrees) && !agrees((0, 0))
    }

    fn differs_only_in_order(&mut self, call: &Label, engine: &mut Engine) -> bool {
        let program = engine.program().clone();
        let is_ordered = matches!(call.claim, Claim::Answers { ordered: true, .. } | Claim::FirstAnswers(_));
        let check = is_ordered.then(|| self.check(call, &program, &[Aspect::Repeats])).flatten();
        check.is_some_and(|check| Judge::aside(engine).passes(&check, MAX_SIMILAR_CALL_STEPS))
    }

    fn has_no_answer(&mut self, label: &Label, program: &Program) -> bool {
        self.observe(label, program, 1).is_none_or(|seen| seen.answers.is_empty())
    }

    /// The check that the query does as the reference does, and the steps that a variant gets for it.
    fn query_check(&mut self, symptom: &Label, program: &Program) -> Option<(Check, u64)> {
        let check = self.check(symptom, program, &Aspect::of_symptom(&symptom.claim))?;
        Some((check, variant_steps(self.observation()?.steps)))
    }

    /// Whether the reference rejects a call that the blamed clause proved, yet works with that clause added.
    fn may_cover_fewer_cases(&mut self, blame: &Blame, wrong: &Label, program: &Program) -> bool {
        let reference = self.program().clone();
        let unshared = TextComparison { reference: &reference, program }.unshared_clauses(blame.predicate);
        let clause = blame.clause.filter(|clause| unshared.contains(clause));
        let (Some(clause), Some(theirs)) = (clause, namesake(&reference, program, blame.predicate)) else {
            return false;
        };
        if !matches!(wrong.claim, Claim::Proved(_)) || !self.has_no_answer(wrong, program) {
            return false;
        }
        let Some((check, steps)) = self.query_check(blame.symptom, program) else { return true };
        let declaration = &reference.predicates[theirs];
        let mut variant = with_helpers(&reference, declaration.module, program, blame.predicate);
        let widened = [&program.clauses[clause]].into_iter().chain(reference.clauses_of(theirs));
        variant.define(declaration.module, declaration, widened);
        self.engine.limits.steps = self.max_steps;
        let check = Check { query: Query::new(check.query.goal), ..check };
        Judge::new(&mut self.engine)
            .with_variant(&variant, |judge| judge.check(&check, steps).ruling != Ruling::Fails)
    }

    /// Whether the query comes right with the reference's clauses for the blamed predicate. That may happen
    /// by chance, so calls like the query must not get worse, and most of those that have an answer must be right.
    fn is_fixed_by_reference(&mut self, engine: &mut Engine, blame: &Blame) -> bool {
        let program = engine.program().clone();
        let variant = self.with_reference_clauses(&program, blame.predicate);
        let Some((variant, (query, steps))) = variant.zip(self.query_check(blame.symptom, &program)) else {
            return false;
        };
        let mut judge = Judge::aside(engine);
        if !judge.with_variant(&variant, |judge| judge.passes(&query, steps)) {
            return false;
        }
        let goals = similar(std::slice::from_ref(&blame.symptom.call.goal), MAX_SIMILAR_CALLS);
        let similar = self.checks_on(goals, blame.symptom, &program, &[]);
        let (passing, failing): (Vec<_>, Vec<_>) = judge.with_variant(&variant, |judge| {
            similar.iter().partition(|check| judge.passes(check, MAX_SIMILAR_CALL_STEPS))
        });
        let with_answers =
            |checks: &[&Check]| checks.iter().filter(|check| !check.true_answers().is_empty()).count();
        with_answers(&passing) + with_answers(&[&query]) > with_answers(&failing)
            && !failing.iter().any(|check| judge.passes(check, MAX_SIMILAR_CALL_STEPS))
    }

    /// The program with the reference's clauses for one predicate, and for those that have lost clauses to the same error.
    fn with_reference_clauses(&self, program: &Arc<Program>, predicate: PredicateId) -> Option<Variant> {
        let (reference, source) = (self.program(), &program.predicates[predicate]);
        let mut variant =
            with_helpers(program, source.module, reference, namesake(reference, program, predicate)?);
        let left_out = Vec::from_iter(program.left_out_of(&source.indicator));
        let shares_an_error = |other: &PredicateId| {
            program.left_out_of(&program.predicates[*other].indicator).any(|entry| left_out.contains(&entry))
        };
        let all = program.predicate_ids().filter(|other| *other == predicate || shares_an_error(other));
        for theirs in all.filter_map(|predicate| namesake(reference, program, predicate)) {
            let declaration = &reference.predicates[theirs];
            variant.define(source.module, declaration, reference.clauses_of(theirs));
        }
        Some(variant)
    }

    /// What the last query of `engine` does, once the program has the reference's clauses for `predicate`.
    pub fn run_with_clauses_of(&self, engine: &mut Engine, predicate: PredicateId) -> Option<Observation> {
        let (variant, query) =
            (self.with_reference_clauses(engine.program(), predicate)?, engine.query()?.clone());
        let (from, answers) = (engine.state_before().clone(), engine.limits.answers);
        let steps = variant_steps(self.observation()?.steps).min(self.max_steps);
        Some(engine.with_variant(&variant, |engine| engine.observe_aside(&query, &from, answers, steps)))
    }
}

fn variant_steps(steps: u64) -> u64 {
    steps.saturating_mul(MAX_STEP_FACTOR.get()).saturating_add(VARIANT_MARGIN_STEPS)
}

/// `base`, with what a predicate of `donor` needs: the helpers that `module` lacks, and their declarations.
fn with_helpers(base: &Arc<Program>, module: usize, donor: &Program, predicate: PredicateId) -> Variant {
    let mut variant = Variant::of(base);
    for helper in donor.reached_from([predicate]).into_iter().filter(|&helper| helper != predicate) {
        let declaration = &donor.predicates[helper];
        match base.resolve(module, &declaration.indicator) {
            Some(existing) if declaration.dynamic && !base.predicates[existing].dynamic => {
                variant.define(base.predicates[existing].module, declaration, base.clauses_of(existing))
            }
            Some(_) => {}
            None => variant.define(module, declaration, donor.clauses_of(helper)),
        }
    }
    variant
}
