//! What the run has shown of blamed code, in the form in which mistakes are looked for.

use super::trial::{Effect, Trial};
use crate::diagnose::cause::{Cause, Mistake};
use crate::diagnose::evidence::{Diagnosis, Evidence, inspect_call};
use crate::diagnose::rule::{Rule, holds, is_comparison, is_variable, signature, written_name};
use crate::oracle::{Likeness, Reference};
use crate::program::{ClauseId, ClauseKind, Indicator, Program};
use crate::record::steps::Attempt;
use crate::record::{Claim, Node, Recorded, Recorder, Tree};
use crate::runtime::compile::is_library_predicate;
use crate::runtime::engine::{Engine, Observation};
use crate::syntax::{Span, Term, name_variables};
use crate::wording::{Notation, errors};
use std::sync::Arc;

/// Of a predicate with more clauses, only so many are changed.
const MOST_SUSPECTS: usize = 40;
/// Two clauses that differ by so many symbols are nearly the same.
const NEARLY: usize = 4;
/// How far a failure or an error is followed into the calls of the blamed one.
const DEEPEST: usize = 8;

/// A goal that failed or raised.
#[derive(Clone)]
pub struct Stumble {
    pub rule: Rule,
    pub written: Term,
    pub called: Term,
    pub span: Span,
    /// The goals of its clause that were called before it, as written.
    pub earlier: Vec<Term>,
}

/// A change to try, and what to say if it works.
pub struct Change {
    /// Each takes the place of the clause that it stands in for.
    pub rules: Vec<Rule>,
    /// The code as it is looks so unlikely that it is enough for the symptom to go.
    pub is_odd: bool,
    pub cause: Cause,
}

pub struct Clues<'a> {
    pub found: &'a Diagnosis,
    pub program: Arc<Program>,
    /// All the clauses of the blamed predicate.
    pub rules: Vec<Rule>,
    /// Those that may be at fault.
    pub suspects: Vec<Rule>,
    /// In the blamed call's own clauses.
    pub stumbles: Vec<Stumble>,
    /// In the calls through which its failure or error came.
    pub deeper: Vec<Stumble>,
    /// The goal that made the blamed call.
    pub site: Option<Span>,
    pub trial: Trial,
    pub engine: &'a mut Engine,
}

fn stumbles(program: &Program, attempts: &[Attempt]) -> Vec<Stumble> {
    let stumble = |attempt: &Attempt| {
        let (place, called) = attempt.raised.as_ref().or(attempt.failed.as_ref())?;
        let earlier = (0..*place).filter(|&other| attempt.called[other].is_some());
        Some(Stumble {
            rule: Rule::of(program, attempt.clause),
            written: attempt.goals[*place].term.clone(),
            called: called.clone(),
            span: attempt.goals[*place].span,
            earlier: earlier.map(|other| attempt.goals[other].term.clone()).collect(),
        })
    };
    attempts.iter().filter_map(stumble).collect()
}

/// Follows the last call that had no answer, down from the blamed one.
fn deeper(recorder: &mut Recorder, tree: &Tree, node: usize) -> Recorded<Vec<Stumble>> {
    let (trace, Some(mut call), mut found) = (&tree.trace, tree.call(node), Vec::new()) else {
        return Ok(Vec::new());
    };
    for _ in 0..DEEPEST {
        let Some(&next) = trace.children(call).iter().rfind(|&&made| trace.call(made).exits == 0) else {
            break;
        };
        let label = recorder.traced_labels(trace, &[Node::Unfinished(next)])?.remove(0);
        let attempts = inspect_call(recorder, trace, next, &label)?.attempts;
        found.extend(stumbles(recorder.engine.program(), &attempts));
        call = next;
    }
    Ok(found)
}

impl<'a> Clues<'a> {
    pub fn gather(
        found: &'a Diagnosis,
        culprit: Option<(&Tree, usize)>,
        recorder: &'a mut Recorder,
        reference: Option<&mut Reference>,
    ) -> Clues<'a> {
        let program = recorder.program();
        let rules = Vec::from_iter(
            program.predicates[found.predicate].clauses.iter().map(|&id| Rule::of(&program, id)),
        );
        let is_entered =
            |rule: &Rule| found.attempts().iter().any(|own| own.clause == rule.id && own.entered);
        let mut suspects = Vec::from_iter(
            rules.iter().filter(|rule| found.clause.is_none_or(|own| own == rule.id)).cloned(),
        );
        suspects.sort_by_key(|rule| !is_entered(rule));
        suspects.truncate(MOST_SUSPECTS);
        let has_stumbled = matches!(found.evidence, Evidence::Uncovered { .. } | Evidence::BadCall { .. });
        // A clue that cannot be recorded is one clue fewer.
        let deeper =
            culprit.filter(|_| has_stumbled).and_then(|(tree, node)| deeper(recorder, tree, node).ok());
        let stumbles = match found.evidence {
            Evidence::FalseClause { .. } | Evidence::Repeats(_) => Vec::new(),
            _ => stumbles(&program, found.attempts()),
        };
        let site = culprit.and_then(|(tree, node)| {
            let site = recorder.place(&tree.trace, tree.call(node)?)?;
            let clause = &program.clauses[site.clause?];
            clause.body_layout.of(&clause.body, &site.goal)
        });
        let trial = Trial::new(found, recorder.engine, reference);
        Clues {
            found,
            program,
            rules,
            suspects,
            stumbles,
            deeper: deeper.unwrap_or_default(),
            site,
            trial,
            engine: recorder.engine,
        }
    }

    pub fn call(&self) -> &'a Term {
        &self.found.label.call.goal
    }

    /// The answer that is false, if that is what is wrong.
    pub fn false_answer(&self) -> Option<&'a Term> {
        if let Claim::Proved(answer) = &self.found.label.claim { Some(&answer.goal) } else { None }
    }

    /// The name and arguments of the error that was raised.
    pub fn error(&self) -> Option<(&'a str, &'a [Term])> {
        let Claim::Raises(ball) = &self.found.label.claim else { return None };
        if let ("error", [formal, _]) = ball.parts()? { formal.parts() } else { None }
    }

    /// The goal that raised the error, in the blamed clause.
    pub fn raising(&self) -> Option<&Stumble> {
        self.stumbles.first().filter(|_| matches!(self.found.evidence, Evidence::BadCall { .. }))
    }

    /// The predicate that is called and not defined, with the call as the blamed clause has it.
    pub fn unknown(&self) -> Option<(Indicator, Rule, Term)> {
        let Claim::Raises(ball) = &self.found.label.claim else { return None };
        let (unknown, raising) = (errors::unknown_predicate(ball)?, self.raising()?);
        let is_named = |part: &&Term| part.parts().is_some_and(|(name, _)| *name == *unknown.name);
        let goal = raising.written.subterms().find(is_named)?.clone();
        Some((unknown, raising.rule.clone(), goal))
    }

    pub fn is_endless(&self) -> bool {
        matches!(self.found.label.claim, Claim::Endless)
    }

    pub fn is_lacking(&self) -> bool {
        matches!(self.found.evidence, Evidence::Uncovered { .. })
    }

    pub fn own(&self, name: &Indicator) -> Option<usize> {
        self.program.resolve(self.trial.query.module, name)
    }

    pub fn is_own(&self, goal: &Term) -> bool {
        Indicator::of(goal).is_some_and(|name| self.own(&name).is_some())
    }

    /// The first clauses of the predicate that a goal calls.
    pub fn rules_of(&self, goal: &Term) -> Vec<Rule> {
        let callee = Indicator::of(goal).and_then(|name| self.own(&name));
        let clauses = callee.iter().flat_map(|&own| &self.program.predicates[own].clauses);
        clauses.take(MOST_SUSPECTS).map(|&id| Rule::of(&self.program, id)).collect()
    }

    pub fn is_defined(&self, name: &Indicator) -> bool {
        self.own(name).is_some() || is_library_predicate(name, self.program.dialect)
    }

    /// Whether a clause of another predicate, or the blamed call, mentions a term.
    pub fn is_known_elsewhere(&self, part: &Term) -> bool {
        let others = self.program.clauses.iter().filter(|clause| clause.predicate != self.found.predicate);
        let terms = others.flat_map(|clause| [&clause.head, &clause.body]).chain([self.call()]);
        terms.flat_map(Term::subterms).any(|own| own == part)
    }

    /// If the blamed call lacks an answer or an end: the clauses next to its own that nothing calls.
    pub fn strays(&self) -> Vec<Rule> {
        let (program, own) = (&self.program, Vec::from_iter(self.rules.iter().map(|rule| rule.id.index())));
        let (Some(&first), Some(&last), true) =
            (own.first(), own.last(), self.is_lacking() || self.is_endless())
        else {
            return Vec::new();
        };
        let query = self.engine.query().map(|query| &query.goal);
        let is_stray = |&id: &ClauseId| {
            let (predicate, head) = (program.clauses[id].predicate, &program.clauses[id].head);
            let mut goals =
                program.clauses.iter().map(|clause| &clause.body).chain(query).flat_map(Term::subterms);
            let calls_blamed = program.callees(predicate).contains(&self.found.predicate);
            predicate != self.found.predicate
                && program.predicates[predicate].clauses.len() == 1
                && (!calls_blamed || !self.rules.iter().any(Rule::is_recursive))
                && !goals.any(|goal| signature(goal) == signature(head))
        };
        let near = (first.saturating_sub(1)..program.clauses.len().min(last + 2))
            .take(MOST_SUSPECTS)
            .map(ClauseId::at);
        near.filter(is_stray).map(|id| Rule::of(program, id)).collect()
    }

    /// Where `part` stands in a clause, or else where the clause does.
    pub fn span(&self, id: ClauseId, part: &Term) -> Span {
        let clause = &self.program.clauses[id];
        let found = clause.head_layout.of(&clause.head, part).or(clause.body_layout.of(&clause.body, part));
        found.unwrap_or(clause.span)
    }

    /// Where each of the head and the calls that hold `part` has it.
    pub fn spans(&self, rule: &Rule, part: &Term) -> Vec<Span> {
        let holders = [rule.head.clone()].into_iter().chain(rule.calls());
        holders.filter(|own| holds(own, part)).map(|own| self.span(rule.id, &own)).collect()
    }

    /// A part of a clause, as code in a sentence.
    pub fn code(&self, term: &Term) -> String {
        format!("`{}`", Notation::new(&self.program).narrow().written(term))
    }

    /// A value from the run.
    pub fn value(&self, term: &Term) -> String {
        let shown = if is_variable(term) { Term::var("_") } else { name_variables(term) };
        Notation::new(&self.program).narrow().term(&shown)
    }

    /// Whether a goal has an answer.
    pub fn succeeds(&mut self, goal: &Term) -> bool {
        self.trial.run(goal, self.found, 1, self.engine).is_some_and(|seen| !seen.answers.is_empty())
    }

    /// What comes of the blamed call with these clauses changed.
    pub fn attempt(&mut self, changed: &[Rule]) -> (Effect, Option<Observation>) {
        let current = |rule: &Rule| changed.iter().find(|own| own.id == rule.id).unwrap_or(rule).clone();
        let mut rules = Vec::from_iter(self.rules.iter().map(current));
        rules.extend(changed.iter().filter(|own| self.rules.iter().all(|rule| rule.id != own.id)).cloned());
        rules.sort_by_key(|rule| self.program.clauses[rule.id].span);
        if rules == self.rules {
            (Effect::None, None)
        } else {
            self.trial.attempt(&rules, self.found, self.engine)
        }
    }

    /// How a clause stands to the nearest of the reference's: by how many symbols they differ, and how many
    /// more that one has.
    fn distance(&self, rule: &Rule) -> Option<(usize, isize)> {
        let symbols = |term: &Term| {
            let symbol = |part: &Term| match part {
                Term::Compound(own) => Term::Atom(own.name.clone()),
                Term::Var(name) if name.contains('#') || name.starts_with('_') => Term::var("_"),
                leaf => leaf.clone(),
            };
            Vec::from_iter(term.subterms().take(500).map(symbol))
        };
        let (reference, own) = (&self.trial.reference.as_ref()?.0, rule.to_term());
        let twin = Likeness { reference, program: &self.program }.namesake(self.found.predicate)?;
        let others = self.rules.iter().filter(|other| other.id != rule.id).take(MOST_SUSPECTS);
        let others = Vec::from_iter(others.map(|other| name_variables(&other.to_term())));
        let compare = |theirs: Term| {
            let ways = [(own.clone(), theirs.clone()), (name_variables(&own), name_variables(&theirs))];
            let ways = ways.map(|(own, theirs)| (symbols(&own), symbols(&theirs)));
            ways.map(|(own, theirs)| {
                (strsim::generic_levenshtein(&own, &theirs), theirs.len() as isize - own.len() as isize)
            })
        };
        let theirs = reference.predicates[twin]
            .clauses
            .iter()
            .take(MOST_SUSPECTS)
            .map(|&id| Rule::of(reference, id).to_term());
        theirs.filter(|theirs| !others.contains(&name_variables(theirs))).flat_map(compare).min()
    }

    /// Whether a change that works does so by chance. Where the reference has nearly the same clause, it
    /// must lead toward that. Elsewhere it must do more good than to take the clause out.
    fn is_chance(&mut self, changed: &[Rule], mistake: Option<Mistake>, effect: Effect) -> bool {
        let Some(old) =
            self.rules.iter().find(|old| changed.iter().any(|new| new.id == old.id && new != *old))
        else {
            return false;
        };
        let new = changed.iter().find(|new| new.id == old.id).and_then(|new| self.distance(new));
        match (self.distance(old), new) {
            (Some((before, _)), Some((after, _))) if after < before => false,
            (Some((1..=NEARLY, more)), _) if mistake == Some(Mistake::MissingGuard) => {
                let compares = old.calls().iter().any(is_comparison)
                    && matches!(self.found.evidence, Evidence::Repeats(_));
                more <= 0 && !compares
            }
            (Some((1..=NEARLY, _)), _) if !mistake.is_some_and(Mistake::is_of_order) => true,
            _ if mistake.is_some_and(Mistake::is_of_excess) => false,
            _ => {
                self.attempt(&Vec::from_iter(
                    changed.iter().map(|rule| rule.with_steps([Term::atom("fail")])),
                ))
                .0 >= effect
            }
        }
    }

    /// Whether a clause's body has a named variable that stands nowhere else. That is a slip of its own,
    /// and may be behind what looks like another.
    pub fn has_loose_end(&self, rule: &Rule) -> bool {
        let is_named = |own: &Term| written_name(own).is_some_and(|name| !name.starts_with('_'));
        rule.lone_variables().iter().any(|own| is_named(own) && holds(&rule.body, own))
    }

    /// The cause of the first change that works.
    pub fn first_that_mends(&mut self, changes: impl IntoIterator<Item = Change>) -> Option<Cause> {
        self.first_that_mends_so(changes, |_| false)
    }

    /// The same, where the symptom's going is also enough if the call then does what `is_likely`.
    pub fn first_that_mends_so(
        &mut self,
        changes: impl IntoIterator<Item = Change>,
        is_likely: impl Fn(&Observation) -> bool,
    ) -> Option<Cause> {
        for Change { rules, is_odd, mut cause } in changes {
            let (effect, seen) = self.attempt(&rules);
            let is_enough = is_odd || seen.as_ref().is_some_and(&is_likely);
            if (effect == Effect::Cure || (effect == Effect::Relief && is_enough))
                && !self.is_chance(&rules, cause.mistake, effect)
            {
                // The translation of a grammar rule is not what the person would write.
                let is_plain = |rule: &&Rule| matches!(self.program.clauses[rule.id].kind, ClauseKind::Plain);
                let is_changed = |rule: &&Rule| !self.rules.contains(rule);
                cause.mended = rules.iter().filter(is_plain).filter(is_changed).map(Rule::to_term).collect();
                return Some(cause);
            }
        }
        None
    }
}
