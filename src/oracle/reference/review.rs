//! Whether a verdict may rest on what the reference has said.
//!
//! The reference is an authority on the predicates that the query calls. A helper of the same name may mean
//! something else in it. So to blame a helper takes an experiment: with the reference's clauses in its
//! place, and nothing else changed, the query must come right.

use super::Reference;
use super::deliberate_errors::is_deliberate;
use super::text_comparison::TextComparison;
use crate::oracle::Answer;
use crate::program::{ClauseId, Indicator, PredicateId};
use crate::record::{Claim, Label};
use crate::runtime::engine::{Database, Engine};
use crate::syntax::Term;
use std::collections::BTreeSet;
use std::rc::Rc;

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

/// How the two programs differ, as far as the query can reach.
struct Differences<'a> {
    texts: TextComparison<'a>,
    reached: BTreeSet<PredicateId>,
    changed: Vec<PredicateId>,
    /// What the directives of each program leave, and those of the other do not.
    stores: [Database; 2],
    authorities: Vec<Indicator>,
}

impl Differences<'_> {
    fn are_only_in(&self, predicate: PredicateId) -> bool {
        self.changed == [predicate] && self.stores.iter().all(Database::is_as_loaded)
    }

    fn is_authority(&self, predicate: PredicateId) -> bool {
        self.authorities.contains(&self.texts.program.predicates[predicate].indicator)
    }

    fn changed_callers(&self, callee: PredicateId) -> impl Iterator<Item = PredicateId> {
        let calls_it = move |&caller: &PredicateId| {
            caller != callee && self.texts.program.callees(caller).contains(&callee)
        };
        self.changed.iter().copied().filter(calls_it)
    }

    /// Whether it is a helper of callers that are not the reference's.
    fn has_other_callers(&self, callee: PredicateId) -> bool {
        !self.is_authority(callee) && self.changed_callers(callee).next().is_some()
    }

    fn means_the_same(&self, callee: PredicateId) -> bool {
        self.is_authority(callee)
            || self.texts.is_same(callee)
            || self.texts.renamed_copy(callee).is_some()
            || self.changed_callers(callee).all(|caller| self.texts.calls_alike(caller, callee))
    }

    /// The query cannot show what the reference's clauses would do to a caller that it never reaches.
    fn is_used_otherwise(&self, callee: PredicateId) -> bool {
        let texts = self.texts;
        !self.is_authority(callee)
            && texts.program.predicate_ids().any(|caller| {
                !self.reached.contains(&caller)
                    && texts.namesake(caller).is_some()
                    && texts.program.callees(caller).contains(&callee)
                    && !texts.is_same(caller)
            })
    }

    fn reads_unlike_store(&self, predicate: PredicateId) -> bool {
        self.stores.iter().flat_map(|stores| stores.stores()).any(|store| {
            let name = store.predicate().map_or(store.key().clone(), |(_, name)| Term::Atom(name.name));
            let is_store_name =
                |part: &Term| part.parts().is_some_and(|(functor, _)| Some(functor) == name.as_atom());
            self.texts
                .program
                .clauses_of(predicate)
                .flat_map(|clause| clause.body.subterms())
                .any(is_store_name)
        })
    }
}

/// What is doubtful in the answers that cleared the culprit's calls.
#[derive(Default)]
struct ClearedInDoubt {
    /// The predicates that may mean something else in the reference.
    namesakes: Vec<PredicateId>,
    /// The calls that are only guessed to be inadmissible or endless.
    guesses: Vec<Rc<Label>>,
}

impl Reference {
    /// `engine` has the program, and its last query is the one given to `run_query`.
    pub fn review(&mut self, blame: &Blame, engine: &mut Engine) -> Review {
        let (program, reference) = (engine.program().clone(), self.program().clone());
        let (texts, goal) =
            (TextComparison { reference: &reference, program: &program }, &blame.symptom.call.goal);
        let reached = program.reached_from(program.named_in([goal]));
        let differences = Differences {
            texts,
            changed: reached.iter().copied().filter(|&predicate| !texts.is_same(predicate)).collect(),
            reached,
            stores: [
                engine.loaded().since(self.engine.loaded()),
                self.engine.loaded().since(engine.loaded()),
            ],
            authorities: [program.called_by(goal), self.vouched.clone()].concat(),
        };
        if let Some(doubt) = self.doubt_about_rejection(blame, &differences, engine) {
            return doubt;
        } else if differences.are_only_in(blame.predicate) {
            // The experiment would only make the program into the reference.
            return Review::Confirmed;
        }
        let cleared = self.doubts_about_cleared_calls(blame, &differences);
        self.settle_by_experiment(blame, &differences, cleared, engine)
    }

    /// A doubt about the no for the culprit's call that no experiment on the query can remove.
    fn doubt_about_rejection(
        &mut self,
        blame: &Blame,
        differences: &Differences,
        engine: &mut Engine,
    ) -> Option<Review> {
        let wrong = blame.wrong.filter(|wrong| wrong.call.goal != blame.symptom.call.goal)?;
        let (blamed, texts) = (blame.predicate, differences.texts);
        let unshared = texts.unshared_clauses(blamed).len();
        let covers_fewer = !(differences.are_only_in(blamed) && unshared == 1)
            && blame.clause.is_some_and(|clause| {
                self.may_cover_fewer_cases(blame.symptom, clause, wrong, texts.program)
            });
        // The order of a helper's answers, and an error that it throws for its callers to catch, mean nothing
        // apart from those callers. So they must be the same.
        let is_thrown_and_caught = matches!(&wrong.claim, Claim::Raises(ball)
            if is_deliberate(ball, &wrong.call.goal, texts.program, false))
            && !matches!(blame.symptom.claim, Claim::Raises(_));
        if (covers_fewer && differences.means_the_same(blamed))
            || (differences.has_other_callers(blamed)
                && (is_thrown_and_caught || self.differs_only_in_order(wrong, engine)))
        {
            return Some(Review::Unconfirmed(vec![wrong.clone()]));
        }
        let may_mean_otherwise = covers_fewer
            || differences.is_used_otherwise(blamed)
            || (unshared > 1 && self.has_other_order(wrong, engine));
        may_mean_otherwise.then(|| Review::Namesakes(vec![blamed]))
    }

    /// An identical answer is evidence that a predicate means the same in both programs, but a failure is
    /// not. An error or a limit in the reference only suggests that a call is inadmissible.
    fn doubts_about_cleared_calls(&mut self, blame: &Blame, differences: &Differences) -> ClearedInDoubt {
        let (mut doubts, texts) = (ClearedInDoubt::default(), differences.texts);
        for &(label, answer) in &blame.right {
            let Some(callee) = label.predicate.filter(|&callee| !texts.is_same_throughout(callee)) else {
                continue;
            };
            let is_guess = answer == Answer::Inadmissible || matches!(label.claim, Claim::Endless);
            doubts.guesses.extend(is_guess.then(|| label.clone()));
            let is_doubtful = callee != blame.predicate
                && !doubts.namesakes.contains(&callee)
                && !differences.means_the_same(callee);
            if is_doubtful && (is_guess || self.has_no_answer(label, texts.program)) {
                doubts.namesakes.push(callee);
            }
        }
        doubts
    }

    /// Whether the reference's clauses for another predicate take the symptom away, with the blamed one as it is.
    fn is_cured_elsewhere(&mut self, blame: &Blame, differences: &Differences, engine: &mut Engine) -> bool {
        let cure = self.smallest_cure(blame.symptom, &differences.changed, engine);
        !cure.is_empty() && !cure.contains(&blame.predicate)
    }

    /// Confirms the verdict if no doubt is left, or if the reference's clauses put the query right.
    fn settle_by_experiment(
        &mut self,
        blame: &Blame,
        differences: &Differences,
        ClearedInDoubt { mut namesakes, guesses }: ClearedInDoubt,
        engine: &mut Engine,
    ) -> Review {
        let (blamed, texts) = (blame.predicate, differences.texts);
        let reads_unlike_store = differences.reads_unlike_store(blamed);
        let is_reliable = namesakes.is_empty()
            && guesses.is_empty()
            && !blame.has_unjudged_dependency
            && !reads_unlike_store;
        if is_reliable
            && (blame.wrong.is_none() || (differences.is_authority(blamed) && !texts.is_same(blamed)))
        {
            return Review::Confirmed;
        }
        // The experiment vouches only for the predicates that the reference's clauses call, and for none if
        // the call is ground, since a bare success or failure may agree by chance.
        let has_variables = !blame.wrong.map_or(blame.symptom, |wrong| wrong).call.goal.is_ground();
        let used = texts.reference.reached_from(texts.namesake(blamed).filter(|_| has_variables));
        namesakes.retain(|&callee| !texts.namesake(callee).is_some_and(|theirs| used.contains(&theirs)));
        if namesakes.is_empty()
            && !reads_unlike_store
            && self.is_fixed_by_reference(engine, blame.symptom, blamed)
        {
            return Review::Confirmed;
        }
        match () {
            _ if blame.wrong.is_some() && !differences.means_the_same(blamed) => {
                Review::Namesakes(vec![blamed])
            }
            _ if !namesakes.is_empty() => Review::Namesakes(namesakes),
            _ if !guesses.is_empty() => Review::Unconfirmed(guesses),
            _ if texts.is_same(blamed) || reads_unlike_store => {
                Review::Unconfirmed(blame.wrong.into_iter().cloned().collect())
            }
            // The helper may differ from the reference's by design, and the fault lie elsewhere.
            _ if blame.wrong.is_some()
                && !differences.is_authority(blamed)
                && (differences.has_other_callers(blamed)
                    || self.is_cured_elsewhere(blame, differences, engine)) =>
            {
                Review::Namesakes(vec![blamed])
            }
            _ => Review::Likely,
        }
    }
}
