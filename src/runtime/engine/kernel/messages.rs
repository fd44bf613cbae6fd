//! Reads what the kernel sends about a run.

use crate::runtime::engine::plan::{BindingTurn, CallAtPort, InspectionStep, Message, Port, ProvedGoal};
use crate::runtime::engine::{Database, Ending, Limit, Limits, Snapshot};
use crate::syntax::{Name, Term};
use std::collections::HashSet;

/// Decodes a message from the kernel. `None` if the caller has no use for it.
pub fn read(message: &Term) -> Option<Message> {
    Some(match message.parts()? {
        ("answer", [answer, alternatives]) => {
            Message::Answer { answer: snapshot(answer), last: alternatives.as_atom() == Some("none") }
        }
        ("seen", [port, Term::Int(call), goal, state]) => {
            let port = match port.as_atom()? {
                "call" => Port::Call,
                "exit" => Port::Exit,
                "redo" => Port::Redo,
                "fail" => Port::Fail,
                _ => Port::Raise,
            };
            let (call, state) = (*call as u32, Database(state.clone()));
            Message::AtPort(CallAtPort { port, call, goal: snapshot(goal), state })
        }
        ("exiting", [Term::Int(call)]) => Message::Exiting(*call as u32),
        ("too_large", [Term::Int(call)]) => Message::TooLarge(*call as u32),
        ("failing", [Term::Int(call)]) => Message::Failing(*call as u32),
        ("listed", [answer]) => Message::Listed(snapshot(answer)),
        ("step", [report]) => Message::Step(report.args().first()?.as_int()? as usize, step(report)?),
        ("history", [call, turns, state]) => {
            let turns = turns.items()?.into_iter().rev().map(turn).collect::<Option<_>>()?;
            Message::History(call.clone(), Database(state.clone()), turns)
        }
        _ => return None,
    })
}

/// How a run under these limits ended.
pub fn ending(ending: &Term, limits: Limits) -> Ending {
    let is_out_of_memory = |formal: &Term| *formal == Term::app("resource_error", [Term::atom("memory")]);
    match ending.parts().unwrap_or_default() {
        ("exhausted", []) => Ending::Exhausted,
        ("halted", [status]) => Ending::Halted(status.clone()),
        ("raised", [ball]) if ball.args().first().is_some_and(is_out_of_memory) => {
            Ending::Limit(Limit::Memory(limits.memory))
        }
        ("raised", [ball]) => Ending::Raised(ball.clone()),
        ("steps", []) => Ending::Limit(Limit::Steps(limits.steps)),
        _ => Ending::Stopped,
    }
}

/// Decodes a step that `inspect.pl` reports, and removes the module from each goal.
fn step(report: &Term) -> Option<InspectionStep> {
    let strip = |goal: &Term| goal.args().get(1).unwrap_or(goal).clone();
    let proved_goal = |step: &Term| {
        let [Term::Int(place), called, proved, choice] = step.args() else { return None };
        let is_open = choice.as_atom() == Some("open");
        Some(ProvedGoal { place: *place as usize, called: strip(called), proved: strip(proved), is_open })
    };
    Some(match report.parts()? {
        ("considered", _) => InspectionStep::Considered,
        ("entered", _) => InspectionStep::Entered,
        ("cut", [_, Term::Int(place)]) => InspectionStep::Cut(*place as usize),
        ("called", [_, Term::Int(place), goal]) => InspectionStep::Called(*place as usize, strip(goal)),
        ("proved", [_, Term::Int(place)]) => InspectionStep::Proved(*place as usize),
        ("raised", [_, Term::Int(place), goal]) => InspectionStep::Raised(*place as usize, strip(goal)),
        ("answer", [_, values, path]) => {
            let values = values.items()?.into_iter().cloned().collect();
            InspectionStep::Answer(values, path.items()?.into_iter().filter_map(proved_goal).collect())
        }
        _ => return None,
    })
}

/// Decodes a turn of bindings, as `processes.pl` reports it for a call among coroutines.
fn turn(term: &Term) -> Option<BindingTurn> {
    let (binder, [variables, values]) = term.parts()? else { return None };
    let values = variables.variables().into_iter().zip(values.items()?.into_iter().cloned()).collect();
    Some(BindingTurn { is_by_call: binder == "own", values })
}

/// Reads what `snapshot/2` and `snapshot/3` in `answers.pl` make.
fn snapshot(term: &Term) -> Snapshot {
    let [goal, pending, outside @ ..] = term.args() else {
        let is_abridged = matches!(term.parts(), Some(("abridged", _)));
        let goal = term.args().first().unwrap_or(term).clone();
        return Snapshot { cyclic: !is_abridged, is_abridged, ..Snapshot::of(goal) };
    };
    let mut outer_variables = HashSet::<Name>::from_iter(outside.iter().flat_map(Term::variables));
    if !outer_variables.is_empty() {
        goal.variables().iter().for_each(|name| _ = outer_variables.remove(name));
    }
    let mut constraints = Vec::new();
    for constraint in pending.items().unwrap_or_default().into_iter().flat_map(as_written) {
        let is_shared = !outer_variables.is_empty()
            && constraint.variables().iter().any(|name| outer_variables.contains(name));
        if !is_shared && !constraints.contains(&constraint) {
            constraints.push(constraint);
        }
    }
    Snapshot { constraints, ..Snapshot::of(goal.clone()) }
}

fn unqualified(mut goal: &Term) -> &Term {
    while let Some((":", [_, inner])) = goal.parts() {
        goal = inner;
    }
    goal
}

/// Takes off the wrapping that `coroutines.pl` puts on a waiting goal.
fn as_written(constraint: &Term) -> Vec<Term> {
    let constraint = unqualified(constraint);
    let Some(("freeze", [variable, waiting])) = constraint.parts() else { return vec![constraint.clone()] };
    let (mut pending, mut goals) = (vec![waiting], Vec::new());
    while let Some(goal) = pending.pop().map(unqualified) {
        match goal.parts() {
            _ if let conjuncts @ [_, _, ..] = &goal.conjuncts()[..] => pending.extend(conjuncts.iter().rev()),
            Some(("woken", [_, inner, module])) => match inner.parts() {
                Some(("waiting", [woken, done, condition, goal])) if module.as_atom() != Some("user") => {
                    if matches!((woken, done), (Term::Var(_), Term::Var(_))) {
                        goals.push(Term::app("when", [condition.clone(), unqualified(goal).clone()]));
                    }
                }
                _ => goals.push(Term::app("freeze", [variable.clone(), unqualified(inner).clone()])),
            },
            _ => goals.push(Term::app("freeze", [variable.clone(), goal.clone()])),
        }
    }
    goals
}
