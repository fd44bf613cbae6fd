//! One call in slow motion: how far each of its clauses got, and with which values.

use super::{Recorded, Recorder, Trace};
use crate::program::{self, Clause, ClauseId, Form};
use crate::runtime::Cap;
use crate::runtime::engine::Message;
use crate::syntax::{Name, Span, Term, apart};

/// A call that takes more steps than this is described by its first ones.
const MOST_STEPS: Cap<usize> = Cap::new(4000, 3);

/// A goal of a clause's body that is no control construct, or a cut.
#[derive(Clone, Debug)]
pub struct Goal {
    pub term: Term,
    pub span: Span,
}

/// A goal that succeeded. The two terms share no variables.
#[derive(Clone, Debug)]
pub struct Passage {
    pub place: usize,
    pub called: Term,
    pub proved: Term,
    /// It had more to try.
    pub is_open: bool,
}

/// One answer that a clause gave.
#[derive(Clone, Debug)]
pub struct Success {
    /// The value of each of the clause's variables.
    pub values: Vec<(Name, Term)>,
    pub path: Vec<Passage>,
}

/// What became of one clause. A place is an index into `goals`.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub clause: ClauseId,
    pub goals: Vec<Goal>,
    /// No earlier clause's cut, error or loop kept it from being tried.
    pub considered: bool,
    /// Its head unified.
    pub entered: bool,
    /// The furthest goal that was called and had no answer, as it was first called then.
    pub failed: Option<(usize, Term)>,
    pub cut: Option<usize>,
    pub raised: Option<(usize, Term)>,
    /// The goals that were called last, as they were called, and how many answers each gave in all.
    pub called: Vec<Option<(Term, usize)>>,
    pub successes: Vec<Success>,
}

pub struct Inspection {
    pub attempts: Vec<Attempt>,
}

/// Whether the inspector goes into a goal, or else takes it as one step.
pub fn is_stepped_into(goal: &program::Goal) -> bool {
    match &goal.form {
        Form::Or(branches) => !branches.iter().any(|branch| branch.is_soft),
        form => matches!(form, Form::And(_) | Form::True),
    }
}

/// The body as `inspect.pl` takes it. Its goals are added to `goals`, from left to right.
fn annotate(body: &program::Goal, module: &Term, goals: &mut Vec<Goal>) -> Term {
    if !is_stepped_into(body) {
        let place = Term::Int(goals.len() as i64);
        goals.push(Goal { term: body.term.clone(), span: body.span });
        return match body.form {
            Form::Cut => Term::app("cut", [place]),
            _ => Term::app("step", [place, Term::app(":", [module.clone(), body.term.clone()])]),
        };
    }
    let mut part = |goal: &program::Goal| annotate(goal, module, goals);
    let Form::Or(branches) = &body.form else { return Term::conjunction(body.parts().into_iter().map(part)) };
    let arms: Vec<_> = branches
        .iter()
        .map(|branch| (branch.condition.as_ref().map(&mut part), part(&branch.then)))
        .collect();
    let joined = arms.into_iter().rfold(None, |rest, (condition, then)| {
        Some(match (condition, rest) {
            (Some(condition), rest) => Term::app("if", [condition, then, rest.unwrap_or(Term::atom("fail"))]),
            (None, Some(rest)) => Term::app("or", [then, rest]),
            (None, None) => then,
        })
    });
    joined.unwrap_or(Term::atom("fail"))
}

fn prepare(index: ClauseId, number: usize, clause: &Clause, module: &Term) -> (Term, Attempt, Vec<Name>) {
    let (head, body) = clause.as_plain();
    let mut goals = Vec::new();
    let annotated = annotate(&clause.goal, module, &mut goals);
    let names = Term::list([head.clone(), body]).variables();
    let variables = Term::list(names.iter().cloned().map(Term::Var));
    let term = apart(&Term::app("clause", [Term::Int(number as i64), head, annotated, variables]), number);
    let called = vec![None; goals.len()];
    let attempt = Attempt {
        clause: index,
        goals,
        considered: false,
        entered: false,
        failed: None,
        cut: None,
        raised: None,
        called,
        successes: Vec::new(),
    };
    (term, attempt, names)
}

fn unqualified(goal: &Term) -> Term {
    goal.args().get(1).unwrap_or(goal).clone()
}

impl Recorder<'_> {
    /// Runs `call` again through `clauses`, until it has given `answers` answers or has no more.
    pub fn inspect(
        &mut self,
        trace: &Trace,
        call: u32,
        clauses: &[ClauseId],
        answers: usize,
    ) -> Recorded<Inspection> {
        let program = self.program();
        let (mut terms, mut attempts, mut names) = (Vec::new(), Vec::new(), Vec::new());
        for (number, &index) in clauses.iter().enumerate() {
            let clause = &program.clauses[index];
            let module =
                Term::Atom(program.modules[program.predicates[clause.predicate].module].name.clone());
            let (term, attempt, variables) = prepare(index, number, clause, &module);
            terms.push(term);
            attempts.push(attempt);
            names.push(variables);
        }
        let rerun = trace.focus_on(call).inspection(Term::list(terms), trace.steps.saturating_mul(2));
        let (mut count, mut found) = (0, 0);
        // The goal that was called last, until it is seen to succeed.
        let mut unanswered: Option<(usize, usize, Term)> = None;
        let give_up = |attempts: &mut [Attempt], unanswered: Option<(usize, usize, Term)>| {
            if let Some((number, place, goal)) = unanswered
                && attempts[number].failed.as_ref().is_none_or(|(furthest, _)| *furthest < place)
            {
                attempts[number].failed = Some((place, goal));
            }
        };
        self.engine.need_inspector();
        let ending = self.replay(rerun, |message| {
            let Message::Other(term) = message else { return Some(Term::atom("next")) };
            let Some((name, [Term::Int(number), rest @ ..])) = term.args().first().and_then(Term::parts)
            else {
                return Some(Term::atom("next"));
            };
            let (number, place) =
                (*number as usize, rest.first().and_then(Term::as_int).unwrap_or(0) as usize);
            let last = unanswered.take();
            let settled = matches!(name, "proved" | "raised")
                && last.as_ref().is_some_and(|last| (last.0, last.1) == (number, place));
            give_up(&mut attempts, last.filter(|_| !settled));
            let attempt = attempts.get_mut(number)?;
            match (name, rest) {
                ("considered", _) => attempt.considered = true,
                ("entered", _) => attempt.entered = true,
                ("cut", _) => attempt.cut = Some(place),
                ("called", [_, goal]) => {
                    let called = attempt.called.get_mut(place)?;
                    *called = Some((unqualified(goal), called.as_ref().map_or(0, |(_, count)| *count)));
                    unanswered = Some((number, place, unqualified(goal)));
                }
                ("proved", _) => attempt.called.get_mut(place)?.as_mut()?.1 += 1,
                ("raised", [_, goal]) => attempt.raised = Some((place, unqualified(goal))),
                ("answer", [values, path]) => {
                    let values =
                        names[number].iter().cloned().zip(values.items()?.into_iter().cloned()).collect();
                    let passage = |step: &Term| match step.args() {
                        [Term::Int(place), called, proved, choice] => Some(Passage {
                            place: *place as usize,
                            called: unqualified(called),
                            proved: unqualified(proved),
                            is_open: choice.as_atom() == Some("open"),
                        }),
                        _ => None,
                    };
                    attempt.successes.push(Success {
                        values,
                        path: path.items()?.into_iter().filter_map(passage).collect(),
                    });
                    found += 1;
                }
                _ => {}
            }
            count += 1;
            (count < MOST_STEPS.get() && found < answers).then(|| Term::atom("next"))
        })?;
        let cut_short = !matches!(
            ending,
            crate::runtime::engine::Ending::Exhausted | crate::runtime::engine::Ending::Raised(_)
        );
        give_up(&mut attempts, unanswered.filter(|_| !cut_short));
        Ok(Inspection { attempts })
    }
}
