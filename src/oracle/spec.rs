//! Assertions as the oracle: `pre/1`, `post/1` and `exactly/1`, run in an engine of their own.
//!
//! An assertion speaks of a goal only if the goal is an instance of one of its heads. It says
//! "true" of a goal with variables only if its test is plain logic, and "false" only with a false
//! instance in hand.

use super::facts::{covers, is_plain, is_variant, lacks};
use super::{Answer, AnswerSource, AnsweredBy, Warn};
use crate::program::{Clause, Form, Goal, Indicator, LoadError, Program};
use crate::record::{Claim, Label};
use crate::runtime::Cap;
use crate::runtime::engine::{Ending, Engine, Observation, Query, Snapshot};
use crate::syntax::{Term, apart, subsumes, unify};
use crate::wording::{Notation, errors, location};
use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// A test that needs more steps gives no answer.
const MAX_ASSERTION_STEPS: Cap<u64> = Cap::with_test_value(2_000_000, 50);
/// After looping this often for one predicate in one way, an assertion is not tried so again.
const MAX_TIMEOUTS: usize = 3;
/// Library predicates that give exactly one value for their last argument, once the others are known.
const FUNCTIONS: &str = "msort sort sum_list sumlist max_list min_list numlist atom_length list_to_set";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Assertion {
    Pre,
    Post,
    Exactly,
}

impl Assertion {
    const ALL: [Assertion; 3] = [Assertion::Pre, Assertion::Post, Assertion::Exactly];

    fn name(self) -> &'static str {
        ["pre", "post", "exactly"][self as usize]
    }
}

/// What an assertion makes of a goal.
#[derive(Clone, Copy, PartialEq)]
enum Validity {
    NoClause,
    Holds,
    /// It holds once some of the goal's variables are bound.
    HoldsOfSome,
    Fails,
    /// It raised or looped.
    Error,
}

pub struct Spec {
    engine: Engine,
    warn: Warn,
    warned: HashSet<(Assertion, Indicator)>,
    /// By assertion, predicate, and whether the goal was ground.
    loops: HashMap<(Assertion, Indicator, bool), usize>,
}

/// The clauses of an assertion, in whichever module has them.
fn clauses(spec: &Program, kind: Assertion) -> impl Iterator<Item = &Clause> {
    let indicator = Indicator::new(kind.name(), 1);
    let predicate = spec.predicates.iter().find(|predicate| predicate.indicator == indicator);
    predicate.into_iter().flat_map(|predicate| &predicate.clauses).map(|&clause| &spec.clauses[clause])
}

/// Whether a goal gives all its true instances, and nothing else.
fn is_logical(goal: &Goal, spec: &Program, module: usize) -> bool {
    let predicate = Indicator::of(&goal.term).and_then(|name| spec.resolve(module, &name));
    match (predicate, goal.term.parts()) {
        _ if goal.is_logical_connective() => goal.parts().iter().all(|part| is_logical(part, spec, module)),
        (_, None) => false,
        _ if matches!(goal.form, Form::Or(_)) || goal.has_cut() => false,
        _ if goal.term.is_ground() => true,
        (Some(predicate), _) => spec.is_pure(predicate),
        (None, Some((name, [inputs @ .., _]))) if FUNCTIONS.split(' ').any(|known| known == name) => {
            inputs.iter().all(Term::is_ground)
        }
        (None, Some((name, _))) => crate::program::is_pure_library_predicate(name),
    }
}

impl Spec {
    /// `engine` has run its directives. None if its program has no assertion.
    pub fn new(mut engine: Engine, warn: Warn) -> Option<Spec> {
        Assertion::ALL.into_iter().find_map(|kind| clauses(engine.program(), kind).next())?;
        engine.limits.steps = engine.limits.steps.min(MAX_ASSERTION_STEPS.get());
        Some(Spec { engine, warn, warned: HashSet::new(), loops: HashMap::new() })
    }

    fn clause_for(&self, kind: Assertion, goal: &Term) -> Option<&Clause> {
        clauses(self.engine.program(), kind).find(|clause| subsumes(&clause.head.args()[0], goal))
    }

    /// Up to `most` instances of `goal` of which the assertion holds, and how the search ended.
    fn solve(&mut self, kind: Assertion, goal: &Term, most: usize) -> Option<(Vec<Snapshot>, Ending)> {
        let spec = self.engine.program();
        let module = spec.predicates[clauses(spec, kind).next()?.predicate].module;
        let loops = self.loops.entry((kind, Indicator::of(goal)?, goal.is_ground())).or_default();
        if *loops >= MAX_TIMEOUTS {
            return None;
        }
        let query = Query { goal: Term::app(kind.name(), [goal.clone()]), module };
        let Observation { answers, ending, is_missing_clauses, interference, .. } =
            self.engine.observe(&query, |seen| seen.len() >= most);
        let instance =
            |answer: Snapshot| Some(Snapshot { goal: answer.goal.args().first()?.clone(), ..answer });
        let instances = answers.into_iter().filter_map(instance).collect();
        *loops += usize::from(matches!(ending, Ending::Limit(_)));
        (!is_missing_clauses && interference.is_none()).then_some((instances, ending))
    }

    /// With `warns`, an error or a loop is the assertion's own fault, and the user is warned once.
    fn check(&mut self, kind: Assertion, goal: &Term, warns: bool) -> Validity {
        let Some(span) = self.clause_for(kind, goal).map(|clause| clause.span) else {
            return Validity::NoClause;
        };
        let Some((instances, ending)) = self.solve(kind, goal, 1) else { return Validity::Error };
        match (instances.first(), &ending) {
            (Some(one), _) if one.constraints.is_empty() && is_variant(&one.goal, goal) => {
                return Validity::Holds;
            }
            (Some(_), _) => return Validity::HoldsOfSome,
            (None, Ending::Exhausted) => return Validity::Fails,
            (None, _) => {}
        }
        let spec = self.engine.program();
        if let Some(indicator) = Indicator::of(goal).filter(|_| warns && ending != Ending::Interrupted)
            && self.warned.insert((kind, indicator))
        {
            let cause = match ending {
                Ending::Limit(limit) => format!("it did not end within {limit}"),
                _ => errors::ending(&ending, spec).unwrap_or_default(),
            };
            let goal = Notation::new(spec).narrow().snapshot(&Snapshot::of(goal.clone()), true);
            (self.warn)(&format!("{}: {}/1 cannot judge {goal}: {cause}", location(spec, span), kind.name()));
        }
        Validity::Error
    }

    /// Whether the assertion holds of every instance of `goal` (`Holds`), or surely fails of one.
    fn check_instances(&mut self, kind: Assertion, goal: &Term) -> Validity {
        let finding = self.check(kind, goal, goal.is_ground());
        if goal.is_ground() || matches!(finding, Validity::NoClause | Validity::Holds) {
            return finding;
        }
        // Arithmetic raises on an atom, so numbers get a try too.
        let witnesses: [fn(usize) -> Term; 2] =
            [|index| Term::atom(format!("any value {index}")), |index| Term::Int(7919 + index as i64)];
        let numbers: HashMap<_, _> = goal.variables().into_iter().zip(0..).collect();
        for (witness, is_last) in witnesses.into_iter().zip([false, true]) {
            let instance = goal.map_variables(|name| witness(numbers[name]));
            match self.check(kind, &instance, is_last) {
                Validity::Fails => return Validity::Fails,
                Validity::Error if is_last => return Validity::Error,
                Validity::Error => {}
                _ => break,
            }
        }
        Validity::HoldsOfSome
    }

    /// Whether running `exactly/1` on `goal` gives all its true instances, and nothing else.
    fn is_logical(&self, goal: &Term) -> bool {
        let (spec, goal) = (self.engine.program(), apart(goal, "goal"));
        clauses(spec, Assertion::Exactly).all(|clause| {
            let Some(bindings) = unify(&clause.head.args()[0], &goal) else { return true };
            let (module, body) = (spec.predicates[clause.predicate].module, bindings.apply(&clause.body));
            is_logical(&Goal::of(&body), spec, module)
        })
    }

    fn is_true(&mut self, goal: &Term) -> Option<bool> {
        if self.check_instances(Assertion::Post, goal) == Validity::Fails {
            return Some(false);
        }
        match self.check_instances(Assertion::Exactly, goal) {
            Validity::Fails => Some(false),
            Validity::Holds if goal.is_ground() || self.is_logical(goal) => Some(true),
            _ => None,
        }
    }

    /// Some true instances of `call`, and whether there is no other.
    fn true_instances(&mut self, call: &Term, most: usize) -> Option<(Vec<Term>, bool)> {
        if call.is_ground() {
            return Some((Vec::from_iter(self.is_true(call)?.then(|| call.clone())), true));
        }
        let (solutions, ending) = self.solve(Assertion::Exactly, call, most)?;
        let (count, is_logical) = (solutions.len(), self.is_logical(call));
        let mut instances = Vec::new();
        for one in solutions.into_iter().filter(is_plain) {
            // A body that is not pure logic may generate an instance that it would itself reject.
            if is_logical || self.is_true(&one.goal) == Some(true) {
                instances.push(one.goal);
            }
        }
        let are_all = ending == Ending::Exhausted && is_logical && instances.len() == count;
        Some((instances, are_all && self.clause_for(Assertion::Exactly, call).is_some()))
    }

    /// Warns of each assertion about a predicate that the program lacks, since it would never apply.
    fn warn_of_unknown_predicates(&self, program: &Program) {
        let spec = self.engine.program();
        let known: HashSet<&Indicator> =
            program.predicates.iter().map(|predicate| &predicate.indicator).collect();
        for clause in Assertion::ALL.into_iter().flat_map(|kind| clauses(spec, kind)) {
            if let Some(name) = Indicator::of(&clause.head.args()[0]).filter(|name| !known.contains(name)) {
                let problem = errors::no_such_predicate(&name, program);
                (self.warn)(&format!("{}: {problem}", location(spec, clause.span)));
            }
        }
    }

    pub(super) fn judge(&mut self, label: &Label, program: &Program) -> Option<Answer> {
        let (predicate, call) = (label.predicate?, &label.call.goal);
        if !is_plain(label.subject()) {
            return None;
        }
        let precondition = match self.clause_for(Assertion::Pre, call) {
            Some(_) if !is_plain(&label.call) => return None,
            _ => self.check(Assertion::Pre, call, true),
        };
        // An assertion does not see the database, so it cannot vouch for what a call did to it.
        let yes = label.effect().is_none().then_some(Answer::Yes);
        // Whether it is at fault for an error or a loop depends on whether it was called as it may be.
        let is_valid_call = precondition != Validity::NoClause || call.is_ground();
        match &label.claim {
            _ if precondition == Validity::Fails => Some(Answer::Inadmissible),
            _ if precondition == Validity::Error => None,
            Claim::Proved(answer) if self.is_true(&answer.goal)? => yes,
            Claim::Proved(_) => Some(Answer::No),
            Claim::Answers { answers, ordered } if answers.iter().all(|answer| !answer.has_omissions()) => {
                let (instances, are_all) = self.true_instances(call, answers.len() + 100)?;
                if instances.iter().any(|instance| lacks(answers, instance)) {
                    // A predicate with a cut may be meant to stop at its first answer.
                    return (answers.is_empty() || program.is_pure(predicate)).then_some(Answer::No);
                }
                let is_complete = are_all && instances.iter().all(|instance| covers(answers, instance));
                yes.filter(|_| is_complete && (!ordered || answers.is_empty()))
            }
            Claim::Raises(_) if is_valid_call => {
                (!self.true_instances(call, 1)?.0.is_empty()).then_some(Answer::No)
            }
            Claim::Endless if is_valid_call => self.true_instances(call, 100)?.1.then_some(Answer::No),
            _ => None,
        }
    }
}

impl AnswerSource for Rc<RefCell<Spec>> {
    fn answered_by(&self) -> AnsweredBy {
        AnsweredBy::Spec
    }

    fn prepare(&mut self, program: &Program) -> Result<(), LoadError> {
        self.borrow_mut().warn_of_unknown_predicates(program);
        Ok(())
    }

    fn judge(&mut self, label: &Label, program: &Program) -> Option<Answer> {
        self.borrow_mut().judge(label, program)
    }
}
