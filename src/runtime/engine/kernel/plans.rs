//! Writes plans and replies as `record.pl` takes them.

use crate::program::{ClauseId, Form, Goal, Indicator, PredicateId, Program};
use crate::runtime::compile::in_module;
use crate::runtime::engine::plan::{
    Grain, HistoryEnd, Plan, RunReply, RunTask, clause_variables, is_stepped_into,
};
use crate::syntax::{Name, Term, apart};

pub fn write(plan: &Plan, program: &Program) -> Term {
    let mut path = &plan.focus.path[..];
    let mut term = match &plan.task {
        RunTask::Run => Term::atom("plain"),
        RunTask::Trace { .. } if matches!(plan.grain, Grain::Hops { has_exits: false, .. }) => {
            Term::atom("trace_calls")
        }
        RunTask::Trace { with_errors } => Term::atom(if *with_errors { "trace_errors" } else { "trace" }),
        &RunTask::TraceShowing(count) => Term::app("trace_showing", [number(count)]),
        RunTask::Watch { calls, optional, isolated } => {
            let watch = Term::app("watch", [awaited(calls, optional)]);
            if *isolated { Term::app("own", [watch]) } else { watch }
        }
        RunTask::WatchEnds { calls, optional } => Term::app("watch_ends", [awaited(calls, optional)]),
        RunTask::List => Term::atom("list"),
        RunTask::Ports(calls) => Term::app("ports", [awaited(calls, &[])]),
        // The inspector takes the place of the last call on the path.
        RunTask::Inspect(clauses) => {
            let ((grain, call), outer_path) = path.split_last().unwrap_or((&(Grain::Whole, 0), &[]));
            path = outer_path;
            let clauses = clauses.iter().zip(0..).map(|(&id, index)| clause_to_inspect(id, index, program));
            with_grain(grain, Term::app("inspect", [number(*call), Term::list(clauses)]), program)
        }
        &RunTask::History(tick, HistoryEnd::Tick(end)) => Term::app("process", [number(tick), number(end)]),
        &RunTask::History(tick, HistoryEnd::Answer(answer)) => {
            Term::app("process", [number(tick), Term::app("answer", [number(answer as u64)])])
        }
    };
    if let Some(count) = plan.answers {
        term = Term::app("until", [number(count as u64), term]);
    }
    path.iter().rfold(with_grain(&plan.grain, term, program), |inner, (grain, call)| {
        with_grain(grain, Term::app("within", [number(*call), inner]), program)
    })
}

/// `skip_counters` counts the calls of this run that have been told to skip exits. Each needs a counter.
pub fn reply(reply: RunReply, skip_counters: &mut u32) -> Term {
    match reply {
        RunReply::Next => Term::atom("next"),
        RunReply::Show => Term::atom("yes"),
        RunReply::ShowIfSmall => Term::atom("if_small"),
        RunReply::SkipExits(count) => {
            *skip_counters += 1;
            Term::app("after", [count, *skip_counters].map(number))
        }
        RunReply::SendAnswers(count) => Term::app("unasked", [number(count as u64)]),
    }
}

pub fn number(value: impl Into<u64>) -> Term {
    Term::Int(value.into().min(Grain::NO_LIMIT) as i64)
}

fn numbers(values: &[u32]) -> Term {
    Term::list(values.iter().copied().map(number))
}

/// The facts by which `record.pl` goes from one watched call to the next.
fn awaited(calls: &[u32], optional: &[u32]) -> Term {
    Term::list(calls.iter().enumerate().map(|(index, call)| {
        let next = calls.get(index + 1).map_or(Term::atom("none"), |&next| number(next));
        let need = if optional.binary_search(call).is_ok() { "optional" } else { "needed" };
        Term::app("awaited", [number(*call), next, Term::atom(need)])
    }))
}

/// Wraps `plan` in the term that tells `grain.pl` which calls to record.
fn with_grain(grain: &Grain, plan: Term, program: &Program) -> Term {
    let any_call = |&predicate: &PredicateId| {
        let Indicator { name, arity } = &program.predicates[predicate].indicator;
        Term::app(name.clone(), Vec::from_iter((0..*arity).map(|place| Term::var(format!("A{place}")))))
    };
    let grain = match grain {
        Grain::Whole => return plan,
        &Grain::Levels { depth, events, extra } => Term::app("levels", [depth, events, extra].map(number)),
        Grain::Hops { predicates, strides, max_calls, .. } => {
            let goals = Term::list(predicates.iter().map(any_call));
            let ids = Term::list(predicates.iter().map(|id| number(id.index() as u64)));
            Term::app("hops", [goals, ids, numbers(strides), number(*max_calls)])
        }
    };
    Term::app("grain", [grain, plan])
}

/// A clause as `inspect.pl` takes it.
fn clause_to_inspect(id: ClauseId, index: u32, program: &Program) -> Term {
    let clause = &program.clauses[id];
    let module = &program.modules[program.predicates[clause.predicate].module].name;
    let body = with_places(&clause.goal, module, &mut 0);
    let variables = Term::list(clause_variables(clause).into_iter().map(Term::Var));
    apart(&Term::app("clause", [number(index), clause.as_plain().0, body, variables]), index)
}

/// Numbers the steps of a body from `next`, in the order of `stepped_goals`.
fn with_places(body: &Goal, module: &Name, next: &mut u32) -> Term {
    if !is_stepped_into(body) {
        let place = number(std::mem::replace(next, *next + 1));
        return match body.form {
            Form::Cut => Term::app("cut", [place]),
            _ => Term::app("step", [place, in_module(module, body.term.clone())]),
        };
    }
    let mut part = |goal: &Goal| with_places(goal, module, next);
    let Form::Or(branches) = &body.form else { return Term::conjunction(body.parts().into_iter().map(part)) };
    let arms =
        Vec::from_iter(branches.iter().map(|arm| (arm.condition.as_ref().map(&mut part), part(&arm.then))));
    let disjunction = arms.into_iter().rfold(None, |rest, (condition, then)| match (condition, rest) {
        (Some(test), rest) => Some(Term::app("if", [test, then, rest.unwrap_or(Term::atom("fail"))])),
        (None, Some(rest)) => Some(Term::app("or", [then, rest])),
        (None, None) => Some(then),
    });
    disjunction.unwrap_or(Term::atom("fail"))
}
