//! Puts suspects in order by what differs between the program and the reference, when there is no verdict.
//!
//! A change to a program also renames helpers, adds arguments and reshapes data. Those differences are
//! adaptations, and come after the ones that change what a predicate does.

use super::Reference;
use super::text_comparison::{TextComparison, namesake, texts};
use crate::oracle::judge::{Check, Judge, Ruling};
use crate::program::{Indicator, PredicateId, Program};
use crate::record::{Claim, Label};
use crate::runtime::Cap;
use crate::runtime::engine::{Engine, Observation};
use crate::syntax::{Term, name_variables};
use std::collections::{BTreeSet, HashMap, HashSet};

/// For how many predicates the reference's clauses are tried.
const MAX_EXPERIMENTS: Cap<usize> = Cap::with_test_value(24, 1);

/// How a predicate differs from the reference, the most suspicious first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    /// The reference has it with other arguments and more or fewer clauses, so its callers are bound to differ.
    Reshaped,
    Rewritten,
    /// The reference has no such predicate.
    Unshared,
    /// It differs only in helpers and data that one of the programs lacks.
    Adapted,
    /// It differs only in what it calls.
    Same,
}

/// For each name, how many predicates have it in their text.
fn users(program: &Program) -> HashMap<Indicator, usize> {
    let mut users = HashMap::new();
    for predicate in program.predicate_ids() {
        let parts = program
            .clauses_of(predicate)
            .flat_map(|clause| clause.head.subterms().chain(clause.body.subterms()));
        for name in HashSet::<Indicator>::from_iter(parts.filter_map(Indicator::of)) {
            *users.entry(name).or_default() += 1;
        }
    }
    users
}

struct Changes<'a> {
    texts: TextComparison<'a>,
    /// The names that join predicates of one program, and that the other lacks.
    private_names: HashSet<Indicator>,
}

impl<'a> Changes<'a> {
    fn new(texts: TextComparison<'a>) -> Self {
        let (ours, theirs) = (users(texts.program), users(texts.reference));
        let helpers = [(texts.program, texts.reference), (texts.reference, texts.program)];
        let helpers = Vec::from_iter(helpers.into_iter().flat_map(|(one, other)| {
            let unshared = one.predicate_ids().filter(move |&id| namesake(other, one, id).is_none());
            unshared.map(|id| &one.predicates[id].indicator)
        }));
        let is_closure = |name: &Indicator| {
            helpers.iter().any(|helper| helper.name == name.name && helper.arity > name.arity)
        };
        let private = [(&ours, &theirs), (&theirs, &ours)].into_iter().flat_map(|(one, other)| {
            one.iter()
                .filter(|(name, count)| !other.contains_key(name) && (**count > 1 || is_closure(name)))
                .map(|(name, _)| name.clone())
        });
        Changes { texts, private_names: private.collect() }
    }

    fn is_private(&self, term: &Term) -> bool {
        Indicator::of(term).is_some_and(|name| self.private_names.contains(&name))
    }

    /// Whether two predicates have the same text but for the private names in it.
    fn differs_only_in_names(&self, ours: PredicateId, theirs: PredicateId) -> bool {
        let [ours, theirs] = [(self.texts.program, ours), (self.texts.reference, theirs)]
            .map(|(program, id)| Term::list(texts(program, id)));
        ours.subterms().zip(theirs.subterms()).all(|(one, other)| match (one.parts(), other.parts()) {
            (Some((name, args)), Some((other_name, other_args))) => {
                args.len() == other_args.len()
                    && (name == other_name || (self.is_private(one) && self.is_private(other)))
            }
            _ => one == other,
        })
    }

    fn without_private_terms(&self, program: &Program, predicate: PredicateId) -> Vec<Term> {
        let blank =
            |text: &Term| name_variables(&text.rewrite(|part| self.is_private(part).then(|| Term::atom(""))));
        texts(program, predicate).iter().map(blank).collect()
    }

    fn of(&self, predicate: PredicateId) -> Change {
        let TextComparison { reference, program } = self.texts;
        let count = program.predicates[predicate].clauses.len();
        let is_copy = |theirs: PredicateId| {
            count > 0
                && reference.predicates[theirs].clauses.len() == count
                && self.differs_only_in_names(predicate, theirs)
        };
        let is_reshaped = |theirs: PredicateId| {
            let other = &reference.predicates[theirs];
            other.indicator.name == program.predicates[predicate].indicator.name
                && other.clauses.len() != count
                && namesake(program, reference, theirs).is_none()
        };
        match self.texts.namesake(predicate) {
            None if reference.predicate_ids().any(is_copy) => Change::Same,
            None if reference.predicate_ids().any(is_reshaped) => Change::Reshaped,
            None => Change::Unshared,
            Some(_) if self.texts.is_same(predicate) => Change::Same,
            Some(theirs)
                if self.without_private_terms(program, predicate)
                    == self.without_private_terms(reference, theirs) =>
            {
                Change::Adapted
            }
            Some(_) => Change::Rewritten,
        }
    }
}

/// A predicate, and all that it reaches through helpers that are `wanted`.
fn with_helpers_if(
    program: &Program,
    predicate: PredicateId,
    wanted: impl Fn(PredicateId) -> bool,
) -> BTreeSet<PredicateId> {
    let (mut group, mut pending) = (BTreeSet::new(), vec![predicate]);
    while let Some(next) = pending.pop() {
        if group.insert(next) {
            pending.extend(program.callees(next).into_iter().filter(|&callee| wanted(callee)));
        }
    }
    group
}

impl Reference {
    /// The predicates that may be to blame for `symptom`, the likeliest first. The answers have left `suspects`.
    /// One of the other predicates that `ran` joins them if the reference's clauses for it put the query right,
    /// or if no suspect differs. If none does that, their changed callers come last.
    /// For `mended`, an edit is known that fits all the checks.
    pub fn rank(
        &mut self,
        symptom: &Label,
        suspects: &[PredicateId],
        ran: &[PredicateId],
        mended: Option<PredicateId>,
        engine: &mut Engine,
    ) -> Vec<PredicateId> {
        let (program, reference) = (engine.program().clone(), self.program().clone());
        let texts = TextComparison { reference: &reference, program: &program };
        let (changes, mut seen) = (Changes::new(texts), HashSet::new());
        let all = suspects.iter().chain(ran).copied().filter(|&predicate| seen.insert(predicate));
        let mut ranked = Vec::from_iter(all.map(|predicate| (predicate, changes.of(predicate))));
        let mut curable = BTreeSet::new();
        if let Some((check, steps)) = self.query_check(symptom, &program) {
            let changed =
                ranked.iter().filter(|(_, change)| matches!(change, Change::Rewritten | Change::Adapted));
            for &(predicate, _) in changed.take(MAX_EXPERIMENTS.get()) {
                if self.is_cured_by(predicate, symptom, &check, steps, engine) {
                    curable.extend(with_helpers_if(&program, predicate, |helper| {
                        texts.namesake(helper).is_none()
                    }));
                }
            }
        }
        let differs = |&(predicate, change): &(PredicateId, Change)| {
            change != Change::Same && (suspects.contains(&predicate) || curable.contains(&predicate))
        };
        let has_lead = ranked.iter().any(differs);
        // Unless an experiment bears the suspects out, they may only differ in what their callers expect of them.
        let is_caller = |predicate| {
            curable.is_empty()
                && program.reached_from([predicate]).iter().any(|callee| suspects.contains(callee))
        };
        ranked.retain(|&(predicate, change)| match change {
            Change::Same => suspects.contains(&predicate) && !texts.is_same_throughout(predicate),
            _ => !has_lead || differs(&(predicate, change)) || is_caller(predicate),
        });
        ranked.sort_by_key(|&(predicate, change)| {
            (
                has_lead && change != Change::Same && !differs(&(predicate, change)),
                change == Change::Same,
                !curable.contains(&predicate),
                mended != Some(predicate),
                change,
            )
        });
        ranked.into_iter().map(|(predicate, _)| predicate).collect()
    }

    /// The smallest part of the program that, when the reference's takes its place, puts the query right: one
    /// of the predicates that `ran`, with the helpers that the reference's clauses do without. Empty if none does.
    pub fn smallest_cure(
        &mut self,
        symptom: &Label,
        ran: &[PredicateId],
        engine: &mut Engine,
    ) -> BTreeSet<PredicateId> {
        let (program, reference) = (engine.program().clone(), self.program().clone());
        let texts = TextComparison { reference: &reference, program: &program };
        let Some((check, steps)) = self.query_check(symptom, &program) else { return BTreeSet::new() };
        let changed = ran.iter().filter(|&&one| texts.namesake(one).is_some() && !texts.is_same(one));
        let mut changed = Vec::from_iter(BTreeSet::from_iter(changed.copied()));
        changed.sort_by_cached_key(|&predicate| program.reached_from([predicate]).len());
        let mut tried = changed.into_iter().take(MAX_EXPERIMENTS.get());
        let cured = tried.find(|&predicate| self.is_cured_by(predicate, symptom, &check, steps, engine));
        cured.map_or_else(BTreeSet::new, |predicate| {
            let used = reference.reached_from(texts.namesake(predicate));
            with_helpers_if(&program, predicate, |helper| {
                !texts.namesake(helper).is_some_and(|theirs| used.contains(&theirs))
            })
        })
    }

    /// Whether the reference's clauses for `predicate` take the symptom away. If the answers were wrong, right
    /// ones are enough: the two programs may keep different things in the database.
    fn is_cured_by(
        &self,
        predicate: PredicateId,
        symptom: &Label,
        check: &Check,
        steps: u64,
        engine: &mut Engine,
    ) -> bool {
        let variant = self.with_reference_clauses(&engine.program().clone(), predicate);
        let Some((variant, expected)) = variant.zip(self.observation()) else { return false };
        let judged = Judge::aside(engine).with_variant(&variant, |judge| judge.check(check, steps));
        let had_wrong_answers = match &symptom.claim {
            Claim::Proved(answer) => expected.count_of(answer) == 0,
            Claim::Answers { answers, .. } => answers.len() < expected.answers.len(),
            _ => false,
        };
        let has_right_answers = |run: Observation| run.effect.is_some() && run.has_same_answers(expected);
        judged.ruling == Ruling::Passes || (had_wrong_answers && judged.run.is_some_and(has_right_answers))
    }

    /// Whether the program is seen to do something else with the query than the reference does.
    pub fn differs_on(&mut self, query: &Label, engine: &mut Engine) -> bool {
        let check = self.query_check(query, &engine.program().clone());
        check.is_some_and(|(check, steps)| Judge::aside(engine).check(&check, steps).ruling == Ruling::Fails)
    }

    /// Whether it can judge calls of a predicate of `program` at all.
    pub fn has_counterpart(&self, predicate: PredicateId, program: &Program) -> bool {
        let texts = TextComparison { reference: self.program(), program };
        texts.namesake(predicate).is_some() || texts.renamed_copy(predicate).is_some()
    }
}
