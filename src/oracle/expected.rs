//! All the answers that one query should give, as a person has typed them.

use super::facts::{is_plain, is_variant};
use super::source::{Answer, AnswerSource, AnsweredBy};
use crate::program::Program;
use crate::record::{Claim, Label};
use crate::runtime::engine::Snapshot;
use crate::syntax::{Syntax, Term, apart, read_term, unify, variant_key, writeq, written_name};
use std::rc::Rc;

pub struct ExpectedAnswers {
    goal: Term,
    answers: Vec<Snapshot>,
}

impl ExpectedAnswers {
    /// Each text has answers as the top level prints them, with `;` between. The error is a whole message.
    pub fn read(goal: &Term, texts: &[String], syntax: &Syntax) -> Result<ExpectedAnswers, String> {
        let mut written = Vec::new();
        for (index, text) in texts.iter().enumerate() {
            let term = read_term(text, syntax)
                .map_err(|error| format!("`{text}` cannot be read: {}", error.message))?;
            if term.subterms().any(|part| part.as_atom() == Some("...")) {
                return Err(format!("`{text}` is shortened with `...`. Write the whole answer"));
            }
            // The reader numbers each `_` afresh, in the query and here.
            let mut rest = &term.rewrite(|part| {
                matches!(part, Term::Var(name) if name.contains('#')).then(|| apart(part, index))
            });
            while let Some((";", [first, others])) = rest.parts() {
                written.push(first.clone());
                rest = others;
            }
            written.push(rest.clone());
        }
        let variables = ExpectedAnswers::shown_variables(goal);
        let example =
            variables.first().and_then(written_name).map_or("true".into(), |name| format!("{name} = ..."));
        let advice = format!("Write it as the top level does: `{example}` or `false`");
        let error = |answer| format!("`{}` is no answer to this query. {advice}", writeq(answer, syntax));
        let answers = written.iter().filter(|answer| !matches!(answer.as_atom(), Some("false" | "fail")));
        let answers = answers.map(|answer| instance(goal, answer).ok_or_else(|| error(answer)));
        Ok(ExpectedAnswers { goal: goal.clone(), answers: answers.collect::<Result<_, _>>()? })
    }

    /// Expects the query to fail.
    pub fn nothing(goal: &Term) -> ExpectedAnswers {
        ExpectedAnswers { goal: goal.clone(), answers: Vec::new() }
    }

    /// The variables whose values the top level prints.
    pub fn shown_variables(goal: &Term) -> Vec<Term> {
        goal.variables().into_iter().filter(|name| !name.starts_with('_')).map(Term::Var).collect()
    }

    pub fn answers(&self) -> &[Snapshot] {
        &self.answers
    }

    /// Two answers have equal keys exactly when the top level prints the same for them.
    fn key(&self, answer: &Snapshot) -> Option<String> {
        let parts = Term::list([&answer.goal].into_iter().chain(&answer.constraints).cloned());
        let (answer, shown) = (apart(&parts, "answer"), ExpectedAnswers::shown_variables(&self.goal));
        let values = unify(&self.goal, &answer.args()[0])?.apply(&Term::list(shown));
        Some(variant_key(&Term::list([values, answer.args()[1].clone()])))
    }

    pub fn has(&self, answer: &Snapshot) -> bool {
        self.is_any(&self.answers, answer)
    }

    /// Whether each answer that is expected is one of `actual`.
    pub fn is_among(&self, actual: &[Snapshot]) -> bool {
        self.answers.iter().all(|answer| self.is_any(actual, answer))
    }

    fn is_any(&self, answers: &[Snapshot], answer: &Snapshot) -> bool {
        let key = self.key(answer);
        answers.iter().any(|other| self.key(other) == key)
    }
}

/// The goal as an answer such as `X = 1, Y = [a], dif(Z, b)` leaves it.
fn instance(goal: &Term, answer: &Term) -> Option<Snapshot> {
    let (variables, mut sides, mut constraints) =
        (ExpectedAnswers::shown_variables(goal), [Vec::new(), Vec::new()], Vec::new());
    for part in answer.conjuncts() {
        match part.parts()? {
            ("true", []) => {}
            ("=", [variable, value]) if variables.contains(variable) => {
                sides[0].push(variable.clone());
                sides[1].push(value.clone());
            }
            (name, [_, _]) if matches!(name, "dif" | "in") || name.starts_with('#') => constraints.push(part),
            _ => return None,
        }
    }
    let [variables, values] = sides.map(Term::list);
    let bindings = unify(&variables, &values)?;
    let constraints = constraints.into_iter().map(|constraint| bindings.apply(constraint)).collect();
    Some(Snapshot { constraints, ..Snapshot::of(bindings.apply(goal)) })
}

impl AnswerSource for Rc<ExpectedAnswers> {
    fn answered_by(&self) -> AnsweredBy {
        AnsweredBy::Person
    }

    /// It says nothing of what a call does to the database, nor of constraints that may be spelt otherwise.
    fn judge(&mut self, label: &Label, _: &Program) -> Option<Answer> {
        let is_comparable = label.answers().iter().all(is_plain) || self.answers.iter().all(is_plain);
        if !is_variant(&label.call.goal, &self.goal) || !is_comparable || label.is_abridged() {
            return None;
        }
        let is_right = match &label.claim {
            Claim::Proved(answer) => self.has(answer),
            Claim::Answers { answers, ordered: false } => self.is_among(answers),
            Claim::Raises(_) | Claim::Endless => false,
            _ => return None,
        };
        if is_right { label.effect().is_none().then_some(Answer::Yes) } else { Some(Answer::No) }
    }
}
