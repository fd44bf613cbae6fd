//! Lets Scryer do the arithmetic on which it agrees with SWI-Prolog. The rest goes to the library's
//! evaluator, and so does any expression whose variables turn out not to hold plain numbers.

use super::{Body, if_then};
use crate::program::{Dialect, Goal};
use crate::syntax::{Name, Term};
use std::collections::HashSet;

/// No larger expression is inlined: Scryer's compiler recurses on an expression, and has few registers.
const MAX_SUBTERMS: usize = 64;

/// What is known of an expression on which the two systems agree.
#[derive(Clone, Copy)]
struct Agreement {
    /// The systems agree only if the expression's variables hold integers.
    needs_integers: bool,
    /// The expression's value is an integer whenever its variables hold integers.
    is_integer: bool,
}

fn agreement(expression: &Term) -> Option<Agreement> {
    expression.subterms().nth(MAX_SUBTERMS).is_none().then(|| unbounded_agreement(expression))?
}

/// Whether this expression has a fast path. If so, every branch of its code ends in Scryer's `is/2`.
pub fn is_inlined(expression: &Term) -> bool {
    agreement(expression).is_some()
}

fn unbounded_agreement(expression: &Term) -> Option<Agreement> {
    let mut all = Agreement { needs_integers: false, is_integer: true };
    for operand in expression.args() {
        let part = unbounded_agreement(operand)?;
        all.needs_integers |= part.needs_integers;
        all.is_integer &= part.is_integer;
    }
    match (expression, expression.parts().unwrap_or_default()) {
        (Term::Var(_) | Term::Int(_) | Term::Big(_), _)
        | (_, ("+" | "-" | "*", [_, _]) | ("-" | "abs", [_])) => Some(all),
        (Term::Float(value), _) if !value.is_finite() => None,
        (Term::Float(_), _) | (_, ("sqrt" | "sin" | "cos" | "exp", [_])) => {
            Some(Agreement { is_integer: false, ..all })
        }
        (_, ("//" | "mod" | "rem" | "div" | "min" | "max" | "/\\" | "\\/", [_, _]))
        | (_, (">>", [_, Term::Int(0..64)]))
            if all.is_integer =>
        {
            Some(Agreement { needs_integers: true, ..all })
        }
        _ => None,
    }
}

/// The result, if `goal` is `is/2`, and the expressions that it evaluates. None if it is not arithmetic.
fn operands(goal: &Term) -> Option<(Option<&Term>, &[Term])> {
    match goal.parts()? {
        ("is", args @ [result, _]) => Some((Some(result), &args[1..])),
        ("<" | ">" | "=<" | ">=" | "=:=" | "=\\=", args @ [_, _]) => Some((None, args)),
        _ => None,
    }
}

fn type_tests(test: &str, variables: impl IntoIterator<Item = Name>) -> Vec<Term> {
    variables.into_iter().map(|name| Term::app(test, [Term::Var(name)])).collect()
}

/// `floor` changes no integer, but makes Scryer store a small one as small. A big one would match no clause.
fn floored(result: &Term, expression: &Term) -> Term {
    Term::app("is", [result.clone(), Term::app("floor", [expression.clone()])])
}

/// Code for `goal`, if it is arithmetic that has a fast path.
pub fn inline(body: &mut Body, goal: &Term) -> Option<Term> {
    let (result, expressions) = operands(goal)?;
    // A goal compiled at run time may come from the slow path, so a fast path for it could loop.
    let Some(parts) =
        expressions.iter().map(agreement).collect::<Option<Vec<_>>>().filter(|_| !body.at_run_time)
    else {
        return (body.dialect() == Dialect::Scryer).then(|| slow_path(body, goal));
    };
    let needs_integers = parts.iter().any(|part| part.needs_integers);
    let variables = Term::list(expressions.iter().cloned()).variables();

    // Scryer gets infinity as the largest float. Comparing that is safe, but calculating with it is not.
    let calculated =
        Term::list(expressions.iter().filter(|side| !side.args().is_empty()).cloned()).variables();
    let finite = calculated.iter().flat_map(|name| {
        [f64::INFINITY, f64::NEG_INFINITY]
            .map(|limit| Term::app("\\==", [Term::Var(name.clone()), Term::Float(limit)]))
    });
    let mut paths = Vec::new();
    if let Some(result) = result.filter(|_| parts[0].is_integer) {
        paths.push((type_tests("integer", variables.clone()), floored(result, &expressions[0])));
    } else if needs_integers || (result.is_none() && !calculated.is_empty()) {
        paths.push((type_tests("integer", variables.clone()), goal.clone()));
    }
    if !needs_integers {
        let numbers = type_tests("number", variables.into_iter().filter(|name| !body.numbers.contains(name)));
        paths.push((numbers.into_iter().chain(finite).collect(), goal.clone()));
    }
    if let Some(Term::Var(name)) = result {
        body.numbers.insert(name.clone());
    }
    let mut branches = Vec::new();
    for (tests, code) in paths {
        if tests.is_empty() {
            return Some(Term::disjunction(branches.into_iter().chain([code])));
        }
        branches.push(if_then(Term::conjunction(tests), code));
    }
    Some(Term::disjunction(branches.into_iter().chain([slow_path(body, goal)])))
}

/// If `goals` start with two or more arithmetic goals: how many, and a branch that runs them when all their
/// operands are integers. One test for all costs less than one for each.
pub fn integer_sequence(goals: &[Goal]) -> Option<(usize, Term)> {
    let (mut ints, mut tests, mut codes) = (HashSet::new(), Vec::new(), Vec::new());
    for goal in goals.iter().take(8).map(|goal| &goal.term) {
        let Some((result @ (None | Some(Term::Var(_))), expressions)) = operands(goal) else { break };
        if !expressions.iter().all(|expression| agreement(expression).is_some_and(|part| part.is_integer)) {
            break;
        }
        let variables = Term::list(expressions.iter().cloned()).variables();
        tests.extend(type_tests("integer", variables.into_iter().filter(|name| ints.insert(name.clone()))));
        ints.extend(result.into_iter().flat_map(Term::variables));
        codes.push(result.map_or(goal.clone(), |result| floored(result, &expressions[0])));
    }
    (codes.len() > 1 && !tests.is_empty())
        .then(|| (codes.len(), Term::app("->", [tests, codes].map(Term::conjunction))))
}

/// Calls the library's evaluator, and ends in `is/2` as the fast path does, which `shape.rs` relies on.
fn slow_path(body: &mut Body, goal: &Term) -> Term {
    let (dialect, value) = (body.dialect(), body.compiler.variable());
    let run = |goal: Term| match dialect {
        Dialect::Scryer => Term::app("run_code", [goal]),
        Dialect::Swi => Term::app("call_goal", [goal, Term::atom("library(arithmetic)")]),
    };
    let Some(("is", [result, expression])) = goal.parts() else { return run(goal.clone()) };
    let evaluate = if dialect == Dialect::Swi { "is" } else { "evaluated" };
    let evaluation = run(Term::app(evaluate, [value.clone(), expression.clone()]));
    Term::conjunction([evaluation, Term::app("is", [result.clone(), value])])
}

/// For a CLP(FD) comparison, a test and the plain arithmetic that does the same when the test holds.
/// Many programs use constraints in place of `is/2`, on values that are known.
pub fn known_constraint(goal: &Term) -> Option<Term> {
    let (name, [left, right]) = goal.parts()? else { return None };
    let plain = match name {
        "#=" => "=:=",
        "#\\=" => "=\\=",
        "#<" | "#>" | "#=<" | "#>=" => &name[1..],
        _ => return None,
    };
    // Only operations that are defined on all integers are taken, so division is not.
    let is_total = |term: &Term| {
        matches!(term, Term::Var(_) | Term::Int(_)) || matches!(term.parts(), Some(("+" | "-" | "*", [_, _])))
    };
    let is_simple = |side: &Term| agreement(side).is_some() && side.subterms().all(is_total);
    if !is_simple(left) || !is_simple(right) {
        return None;
    }
    let (tests, code) = match left {
        Term::Var(_) if name == "#=" => {
            let tests = [type_tests("var", left.variables()), type_tests("integer", right.variables())];
            (tests.concat(), floored(left, right))
        }
        _ => (type_tests("integer", goal.variables()), Term::app(plain, goal.args())),
    };
    Some(if_then(Term::conjunction(tests), code))
}
