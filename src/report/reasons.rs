//! Why a clause gave no answer, raised an error or looped, in a sentence each.

use crate::diagnose::Turn;
use crate::program::{Clause, ClauseKind};
use crate::record::steps::{Attempt, Inspection};
use crate::syntax::{Term, name_variables, unify};
use crate::wording::{Notation, counted, errors};

/// A goal's own text, on one line.
fn written(notation: Notation, attempt: &Attempt, place: usize) -> String {
    let (goal, clause) = (&attempt.goals[place], &notation.program.clauses[attempt.clause]);
    let text = notation.program.sources.text(goal.span).split_whitespace().collect::<Vec<_>>().join(" ");
    if goal.span == clause.span || text.len() > 70 {
        notation.narrow().term(&goal.term)
    } else {
        crate::syntax::printable(&text).into_owned()
    }
}

/// `called` with its unbound variables under the names that `source` has for them.
fn with_source_names(source: &Term, called: &Term) -> Term {
    let (mut names, mut pending) = (std::collections::HashMap::new(), vec![(source, called)]);
    while let Some(pair) = pending.pop() {
        match pair {
            (Term::Var(name), Term::Var(own)) if !name.contains('#') => {
                names.entry(own).or_insert(name);
            }
            (source, called) => pending.extend(source.args().iter().zip(called.args()).rev()),
        }
    }
    called.rewrite(|part| {
        if let Term::Var(own) = part {
            Some(names.get(own).map_or(Term::var("_"), |&name| Term::Var(name.clone())))
        } else {
            None
        }
    })
}

/// A goal as written, and as called if that differs.
fn goal_with_values(notation: Notation, attempt: &Attempt, place: usize, called: &Term) -> String {
    let (text, source) = (written(notation, attempt, place), &attempt.goals[place].term);
    let valued = with_source_names(source, called);
    let is_grammar = matches!(notation.program.clauses[attempt.clause].kind, ClauseKind::Grammar);
    match (source.parts(), valued.args()) {
        (Some(("=", [Term::Var(name), _])), [input, _]) if is_grammar && name.contains('#') => {
            format!("`{text}`, on the input {},", notation.narrow().term(input))
        }
        _ if name_variables(&valued) == name_variables(source) => format!("`{text}`"),
        _ => format!("`{text}`, called as {},", notation.called(&valued)),
    }
}

/// The first argument at which a head and a call part ways.
fn mismatch(notation: Notation, clause: &Clause, call: &Term) -> String {
    let call = name_variables(call)
        .rewrite(|part| if let Term::Var(name) = part { Some(Term::var(format!("_{name}"))) } else { None });
    let (own, given, notation) = (clause.head.args(), call.args(), notation.narrow());
    let prefix = |args: &[Term], count: usize| Term::list(args[..count].iter().cloned());
    let Some(index) =
        (0..own.len()).find(|&index| unify(&prefix(own, index + 1), &prefix(given, index + 1)).is_none())
    else {
        return "its head matches only by binding a variable that has a constraint on it".into();
    };
    let wanted = unify(&prefix(own, index), &prefix(given, index))
        .map_or(own[index].clone(), |so_far| so_far.apply(&own[index]));
    let alone = unify(&own[index], &given[index]).is_none();
    let expects = if alone {
        notation.term(&own[index])
    } else {
        format!("{}, which here is {}", notation.term(&own[index]), notation.term(&wanted))
    };
    format!(
        "its head does not match: argument {} is {} in the call, but the head has {expects}",
        index + 1,
        notation.term(&given[index])
    )
}

/// What became of one clause of a call that lacks an answer.
pub fn attempt(notation: Notation, inspection: &Inspection, attempt: &Attempt, call: &Term) -> String {
    let program = notation.program;
    let mut parts = Vec::new();
    if !attempt.considered {
        let cutting = inspection.attempts.iter().find_map(|other| Some((other, other.cut?)));
        return match cutting {
            Some((other, place)) => {
                let line = program.sources.line(other.goals[place].span);
                format!(
                    "it was not tried, because of the cut in clause {} on line {line}",
                    program.clauses[other.clause].number
                )
            }
            None => "the search was not followed this far".into(),
        };
    } else if !attempt.entered {
        return mismatch(notation, &program.clauses[attempt.clause], call);
    } else if !attempt.successes.is_empty() {
        parts.push(format!("it gave {}", counted(attempt.successes.len(), "answer")));
    }
    if let Some((place, called)) = &attempt.failed {
        let lead = if parts.is_empty() { "" } else { "on another try " };
        parts.push(format!("{lead}the goal {} failed", goal_with_values(notation, attempt, *place, called)));
        if let Some((name @ ("integer" | "number" | "atom" | "is_list"), [Term::Var(_)])) = called.parts() {
            parts.push(format!("{name}/1 only tests a value, and there was none yet, so get one first, as between/3 or member/2 can"));
        } else if denies(called) && !called.is_ground() {
            parts.push(
                "it was called with a variable still unbound, so any one value for it makes the test fail"
                    .into(),
            );
        }
    }
    if let Some(place) = attempt.cut.filter(|_| inspection.attempts.len() == 1 || attempt.failed.is_some()) {
        parts.push(format!(
            "the cut on line {} had discarded the other choices",
            program.sources.line(attempt.goals[place].span)
        ));
    }
    if parts.is_empty() { "its conditions did not hold".into() } else { parts.join("; ") }
}

/// The source variables of a goal that had no value when it was called. The result of `is/2` needs none.
pub fn unbound(source: &Term, called: &Term) -> Vec<String> {
    let skip = usize::from(matches!(source.parts(), Some(("is", [_, _]))));
    let (mut names, mut pending) =
        (Vec::new(), source.args().iter().zip(called.args()).skip(skip).rev().collect::<Vec<_>>());
    while let Some((source, called)) = pending.pop() {
        match source {
            Term::Var(name)
                if !called.is_ground() && !name.contains('#') && !names.contains(&name.to_string()) =>
            {
                names.push(name.to_string())
            }
            _ => pending.extend(source.args().iter().zip(called.args()).rev()),
        }
    }
    names
}

/// How an error came about in a clause. `library` if the goal that raised is none of the program's.
pub fn error(notation: Notation, attempt: &Attempt, ball: &Term, library: bool) -> Vec<String> {
    let Some((place, called)) = &attempt.raised else { return Vec::new() };
    let (program, source) = (notation.program, &attempt.goals[*place].term);
    let goal = goal_with_values(notation, attempt, *place, called);
    let cause = errors::exception(ball, program);
    let mut lines = vec![if library {
        format!("The goal {goal} raised an error: {cause}.")
    } else {
        format!("The goal {goal} cannot work with those arguments. It ended in an error: {cause}.")
    }];
    let formal = ball.args().first().and_then(Term::parts);
    if let Some(("instantiation_error", _)) = formal {
        let head = program.clauses[attempt.clause].head.variables();
        let mentions = |goals: &[crate::record::steps::Goal], name: &str| {
            goals.iter().position(|goal| goal.term.variables().iter().any(|own| &**own == name))
        };
        let names = unbound(source, called);
        // Arithmetic needs them all. Of another goal's, which it needed is clear only if there is one.
        let needed = names.len() == 1
            || matches!(source.parts(), Some(("is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=", _)));
        if library && !needed && !names.is_empty() {
            lines.push(format!("These have no value there: {}.", names.join(", ")));
        }
        for name in names.into_iter().filter(|_| needed || !library) {
            let (earlier, later) =
                (mentions(&attempt.goals[..*place], &name), mentions(&attempt.goals[place + 1..], &name));
            let advice = match (earlier, later) {
                (Some(other), _) => format!("`{}` did not give it one", written(notation, attempt, other)),
                (None, _) if head.iter().any(|own| **own == *name) => {
                    "it comes from the head, and neither the call nor an earlier goal gave it one".into()
                }
                (None, Some(other)) => format!(
                    "this is its first use, and `{}` comes only later",
                    written(notation, attempt, place + 1 + other)
                ),
                (None, None) => "nothing else in the clause mentions it, so it may be misspelt".into(),
            };
            // A call to the program may well leave some of its arguments for the answer.
            if library || (earlier.is_none() && later.is_none() && !head.iter().any(|own| **own == *name)) {
                lines.push(format!("{name} has no value there: {advice}."));
            }
        }
    }
    lines
}

/// What happens to each argument in one turn of a recursion.
pub fn arguments(notation: Notation, turns: &[Turn]) -> Option<String> {
    let (before, after) = (&turns.first()?.call.call.goal, &turns.last()?.next.call.goal);
    let size = |term: &Term| term.subterms().count();
    let change = |(index, (old, new)): (usize, (&Term, &Term))| {
        let what = match (old, new) {
            (Term::Var(_), Term::Var(_)) => "stays unbound".into(),
            _ if name_variables(old) == name_variables(new) => "stays the same".into(),
            (Term::Int(_), Term::Int(_)) => {
                format!("goes from {} to {} with nothing to stop it", notation.term(old), notation.term(new))
            }
            _ if size(new) > size(old) => "grows".into(),
            _ if size(new) == size(old) => "changes but gets no smaller".to_string(),
            _ => return None,
        };
        Some(format!("argument {} {what}", index + 1))
    };
    let changes: Vec<String> =
        before.args().iter().zip(after.args()).enumerate().filter_map(change).collect();
    (!changes.is_empty()).then(|| format!("With each turn, {}.", changes.join(", ")))
}

/// The clause up to the goal that makes the next call. Nothing after that is ever reached first.
pub fn fragment(notation: Notation, turn: &Turn) -> Option<String> {
    let (program, clause) = (notation.program, &notation.program.clauses[turn.clause?]);
    let (goals, goal) = (clause.body.conjuncts(), turn.goal.as_ref()?);
    let place = goals.iter().position(|own| own.subterms().any(|part| part == goal))?;
    if matches!(clause.kind, ClauseKind::Grammar) {
        let span = clause.body_layout.of(&clause.body, goal)?;
        let text =
            program.sources.text(clause.span.to(span)).split_whitespace().collect::<Vec<_>>().join(" ");
        return Some(format!("{}, {{false}}.", crate::syntax::printable(&text)));
    }
    let kept: Vec<String> =
        goals[..=place].iter().map(|goal| Notation { width: None, ..notation }.goals([*goal])).collect();
    Some(format!(
        "{} :- {}, false.",
        Notation { width: None, ..notation }.term(&clause.head),
        kept.join(", ")
    ))
}

fn denies(goal: &Term) -> bool {
    crate::program::denied(goal).is_some() || matches!(goal.parts(), Some(("\\=", _)))
}
