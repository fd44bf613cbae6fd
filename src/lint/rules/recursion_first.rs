//! A predicate calls itself before anything has brought it nearer to an end.

use super::rule::{Context, Finding, Rule, rule};
use crate::lint::library::is_printing;
use crate::lint::recursion::{is_recursive_call, split_at_recursion};
use crate::program::{Clause, ClauseKind, Form, Goal, Indicator, PredicateId};
use crate::repair::rule::{evaluated, is_list_cell, is_test};
use crate::syntax::{Term, is_variable, signature};
use petgraph::{
    algo::kosaraju_scc,
    graph::{DiGraph, NodeIndex},
};

pub const RULE: Rule = Rule { in_program, in_predicate, ..rule!("causes" / "recursion_first") };

/// Finds left recursion, also through other predicates.
fn in_program(context: &Context) -> Vec<Finding> {
    let (program, mut graph) = (context.program, DiGraph::<(), (&Clause, &Goal)>::new());
    let node = |predicate: PredicateId| NodeIndex::new(predicate.index());
    let may_loop = |predicate: PredicateId| {
        context.is_complete(predicate) && program.predicates[predicate].table.is_none()
    };
    program.predicates.iter().for_each(|_| _ = graph.add_node(()));
    for clause in program.clauses.iter().filter(|clause| may_loop(clause.predicate)) {
        for goal in
            first_goals(&clause.goal).into_iter().filter(|goal| makes_no_progress(context, clause, goal))
        {
            if let Some(callee) =
                Indicator::of(&goal.term).and_then(|name| program.resolve(context.module_of(clause), &name))
            {
                graph.add_edge(node(clause.predicate), node(callee), (clause, goal));
            }
        }
    }
    let mut circles = vec![0; graph.node_count()];
    for (number, members) in kosaraju_scc(&graph).into_iter().enumerate() {
        members.into_iter().for_each(|member| circles[member.index()] = number);
    }
    let edges = graph
        .raw_edges()
        .iter()
        .filter(|edge| circles[edge.source().index()] == circles[edge.target().index()]);
    let finding = |(clause, goal): (&Clause, &Goal)| {
        let name = context.name(clause.predicate);
        let (step, advice) = match clause.kind {
            ClauseKind::Grammar => ("read any input", "read a terminal first"),
            _ => ("taken any step", "put a goal that takes a step first"),
        };
        let message = format!("left recursion: this leads back to {name} before the clause has {step}");
        Finding::new(goal.span, message, format!("{advice}, or declare `:- table {name}.`"))
    };
    edges.map(|edge| finding(edge.weight)).collect()
}

/// The calls that a body may start with.
fn first_goals(goal: &Goal) -> Vec<&Goal> {
    match &goal.form {
        Form::Call => vec![goal],
        Form::And(goals) => first_goals(&goals[0]),
        Form::Or(branches) if goal.is_logical_connective() => {
            branches.iter().flat_map(|branch| first_goals(&branch.then)).collect()
        }
        _ => Vec::new(),
    }
}

fn makes_no_progress(context: &Context, clause: &Clause, call: &Goal) -> bool {
    let (outer, inner) = (clause.head.args(), call.term.args());
    if let ClauseKind::Grammar = clause.kind {
        // A grammar that writes out a list or a tree is bounded by it. One that parses an expression is not.
        let is_empty = |rule: &Clause| matches!(rule.body.parts(), Some(("=", [Term::Var(_), Term::Var(_)])));
        let is_bounded = outer.iter().any(|argument| matches!(argument, Term::Compound(_)))
            && (outer.iter().any(is_list_cell)
                || !is_recursive_call(clause, call)
                || context.program.clauses_of(clause.predicate).any(is_empty));
        return !is_bounded && inner.iter().rev().nth(1) == outer.iter().rev().nth(1);
    }
    // `nat(N) :- nat(M), N is M + 1` is meant to give answers without end.
    let passes_argument = inner.iter().any(|argument| outer.contains(argument));
    passes_argument && outer.iter().chain(inner).all(is_variable)
        || !outer.is_empty() && call.term == clause.head
}

/// Finds a recursive call that is the head again, after goals that change nothing.
fn in_predicate(context: &Context, predicate: PredicateId) -> Option<Finding> {
    let changes_nothing = |goal: &Goal| {
        let term = &goal.term;
        matches!(goal.form, Form::Cut)
            || is_printing(term)
            || !evaluated(term).is_empty()
            || is_test(term) && signature(term) != Some(("\\+", 1))
    };
    let is_tabled = context.program.predicates[predicate].table.is_some();
    let is_random = |clause: &Clause| {
        clause.body.subterms().filter_map(signature).any(|(name, _)| name.starts_with("random"))
    };
    context.program.clauses_of(predicate).filter(|_| !is_tabled).find_map(|clause| {
        let (before, call) = split_at_recursion(clause)?;
        let repeats = call.term == clause.head
            && !call.term.args().is_empty()
            && !before.is_empty()
            && before.iter().all(changes_nothing);
        let message =
            "this call has the same arguments as the head, so the recursion never gets nearer to an end";
        (repeats && !is_random(clause))
            .then(|| Finding::new(call.span, message, "pass on the rest of the list, or the next number"))
    })
}
