//! Warns of a `library(yall)` lambda that means one thing when it is copied and another when it is compiled.
//!
//! A copy is made at each call, and keeps the values that the lambda's variables have by then. A compiled
//! lambda shares only the variables in its braces. So the two differ where another variable may have a value.

use super::Loader;
use crate::program::{Clause, Form, Goal, Indicator, Program};
use crate::syntax::{Diagnostic, Name, Term};
use std::collections::HashSet;

/// The library predicates whose first argument is a closure.
const TAKE_CLOSURE: &str = "maplist foldl scanl include exclude partition convlist predsort map_list_to_pairs \
    max_member min_member map_assoc mapargs mapsubterms foldsubterms concurrent_maplist";

/// Once one of these is loaded, SWI-Prolog may compile lambdas.
const COMPILE_LAMBDAS: [&str; 3] = ["yall", "apply_macros", "clpfd"];

/// How many goals may stand inside one another's arguments before the search gives up.
const MAX_GOAL_DEPTH: usize = 20;

/// The variables that may have a value at some point of a clause.
type BoundVariables = HashSet<Name>;

impl Loader<'_> {
    pub fn warn_of_lambdas(&mut self) {
        let (program, mut warnings) = (&self.program, Vec::new());
        for clause in program.clauses.iter().filter(|clause| clause.body.subterms().any(is_lambda)) {
            let mut check = LambdaCheck { program, clause, warnings: &mut warnings };
            check.goal(&clause.goal, &mut clause.head.variables().into_iter().collect(), MAX_GOAL_DEPTH);
        }
        let compiles = |library: &Name| COMPILE_LAMBDAS.contains(&&**library);
        self.program.miscompiled_lambdas =
            if program.libraries.iter().any(compiles) { warnings.len() } else { 0 };
        self.program.warnings.append(&mut warnings);
    }
}

fn is_lambda(term: &Term) -> bool {
    matches!(term.parts(), Some((">>", [_, _, ..])))
}

struct LambdaCheck<'a> {
    program: &'a Program,
    clause: &'a Clause,
    warnings: &'a mut Vec<Diagnostic>,
}

impl LambdaCheck<'_> {
    /// Adds to `bound` what the goal may bind.
    fn goal(&mut self, goal: &Goal, bound: &mut BoundVariables, depth: usize) {
        match &goal.form {
            Form::Or(branches) => {
                let bound_before = bound.clone();
                for branch in branches {
                    let mut branch_bound = bound_before.clone();
                    branch.goals().for_each(|goal| self.goal(goal, &mut branch_bound, depth));
                    bound.extend(branch_bound);
                }
            }
            Form::Not(inner) => self.goal(inner, &mut bound.clone(), depth),
            Form::Call => self.call(&goal.term, bound, depth),
            Form::Closure(..) => bound.extend(goal.term.variables()),
            _ => goal.parts().into_iter().for_each(|part| self.goal(part, bound, depth)),
        }
    }

    fn call(&mut self, goal: &Term, bound: &mut BoundVariables, depth: usize) {
        let module = self.program.predicates[self.clause.predicate].module;
        let predicate = Indicator::of(goal).and_then(|name| self.program.resolve(module, &name));
        let Some(depth) = depth.checked_sub(1) else { return };
        match (predicate, goal.parts().unwrap_or_default()) {
            (None, (">>", [head, body, arguments @ ..])) => {
                self.lambda(head, body, bound, depth);
                bound.extend(arguments.iter().flat_map(Term::variables));
            }
            (None, ("findall" | "aggregate_all" | "bagof" | "setof", [_, inner, result])) => {
                let mut inner = inner;
                while let Some(("^", [_, rest])) = inner.parts() {
                    inner = rest;
                }
                self.goal(&Goal::of(inner), &mut bound.clone(), depth);
                bound.extend(result.variables());
            }
            (None, ("catch", [inner, _, _])) => self.goal(&Goal::of(inner), bound, depth),
            (_, (name, arguments)) => {
                let is_closure = |index: usize| match predicate {
                    Some(predicate) => (self.program.predicates[predicate].meta.as_ref())
                        .is_some_and(|meta| meta.args()[index].as_int().is_some()),
                    None => index == 0 && TAKE_CLOSURE.split_whitespace().any(|other| other == name),
                };
                for (index, argument) in arguments.iter().enumerate() {
                    if let Some((">>", [head, body])) = argument.parts()
                        && is_closure(index)
                    {
                        self.lambda(head, body, bound, depth);
                    }
                }
                let non_lambdas = arguments.iter().filter(|argument| !is_lambda(argument));
                bound.extend(non_lambdas.flat_map(Term::variables));
            }
        }
    }

    fn lambda(&mut self, head: &Term, body: &Term, bound: &mut BoundVariables, depth: usize) {
        // The head is `{Shared}/[Parameters]`, or the parameters alone.
        let shared =
            if let Some(("/", [braces, _])) = head.parts() { braces.variables() } else { Vec::new() };
        let lambda = Term::app(">>", [head.clone(), body.clone()]);
        let captured =
            lambda.variables().into_iter().find(|name| bound.contains(name) && !shared.contains(name));
        // A lambda whose body is a variable is never compiled.
        if let Some(name) = captured.filter(|_| body.parts().is_some()) {
            let help = if head.variables().contains(&name) {
                format!("give the parameter `{name}` a name of its own")
            } else {
                format!("to share it either way, name it in braces: `{{{name}}}/[...]>>...`")
            };
            let Clause { body, body_layout, span, .. } = self.clause;
            let span = body_layout.of(body, &lambda).unwrap_or(*span);
            let message = format!(
                "this lambda takes the value of `{name}` from its clause, but not if SWI-Prolog compiles it, \
                 as it can once library(yall), library(apply_macros) or library(clpfd) is loaded"
            );
            self.warnings.push(Diagnostic::warning(span, message).with_help(help));
        }
        self.goal(&Goal::of(body), &mut head.variables().into_iter().collect(), depth);
        bound.extend(shared);
    }
}
