//! Lets Scryer do the arithmetic on which it agrees with SWI-Prolog. The rest goes to the library's
//! evaluator, and so does any expression whose variables turn out not to hold plain numbers.

use super::Body;
use crate::program::{Dialect, Goal};
use crate::syntax::{Name, Term};
use std::collections::HashSet;

/// Scryer's compiler recurses on an expression, and has few registers.
const LARGEST: usize = 64;

/// What is known of an expression on which the two systems agree.
#[derive(Clone, Copy)]
struct Agreed {
    /// They agree only if its variables hold integers.
    needs_integers: bool,
    /// If its variables hold integers, so is its value one.
    is_whole: bool,
}

fn agreed(expression: &Term) -> Option<Agreed> {
    expression.subterms().nth(LARGEST).is_none().then(|| agreed_part(expression))?
}

/// Whether `is/2` on this expression ends in Scryer's own on every path.
pub fn is_inlined(expression: &Term) -> bool {
    agreed(expression).is_some()
}

fn agreed_part(expression: &Term) -> Option<Agreed> {
    let mut all = Agreed { needs_integers: false, is_whole: true };
    for operand in expression.args() {
        let Agreed { needs_integers, is_whole } = agreed_part(operand)?;
        all = Agreed {
            needs_integers: all.needs_integers || needs_integers,
            is_whole: all.is_whole && is_whole,
        };
    }
    match (expression, expression.parts().unwrap_or_default()) {
        (Term::Var(_) | Term::Int(_) | Term::Big(_), _)
        | (_, ("+" | "-" | "*", [_, _]) | ("-" | "abs", [_])) => Some(all),
        (Term::Float(value), _) if !value.is_finite() => None,
        (Term::Float(_), _) | (_, ("sqrt" | "sin" | "cos" | "exp", [_])) => {
            Some(Agreed { is_whole: false, ..all })
        }
        (
            _,
            ("//" | "mod" | "rem" | "div" | "min" | "max" | "/\\" | "\\/", [_, _])
            | (">>", [_, Term::Int(0..64)]),
        ) => all.is_whole.then_some(Agreed { needs_integers: true, ..all }),
        _ => None,
    }
}

/// Code for `goal`, if it is arithmetic that has a fast path.
pub fn inline(body: &mut Body, goal: &Term) -> Option<Term> {
    let (result, expressions) = match goal.parts()? {
        ("is", args @ [result, _]) => (Some(result), &args[1..]),
        ("<" | ">" | "=<" | ">=" | "=:=" | "=\\=", args @ [_, _]) => (None, args),
        _ => return None,
    };
    // A goal made at run time is how the slow path itself arrives, and its operands are unknown.
    let Some(parts) = expressions.iter().map(agreed).collect::<Option<Vec<_>>>().filter(|_| !body.run_time)
    else {
        return (body.dialect() == Dialect::Scryer).then(|| general(body, goal));
    };
    let needs_integers = parts.iter().any(|part| part.needs_integers);
    let variables = Term::list(expressions.iter().cloned()).variables();
    let all = |test: &str, skips: &dyn Fn(&Name) -> bool| -> Vec<Term> {
        variables
            .iter()
            .filter(|name| !skips(name))
            .map(|name| Term::app(test, [Term::Var(name.clone())]))
            .collect()
    };
    // The largest float stands for infinity. Scryer may compare it, but must not calculate with it.
    let calculated =
        Term::list(expressions.iter().filter(|side| !side.args().is_empty()).cloned()).variables();
    let finite = calculated.iter().flat_map(|name| {
        [f64::INFINITY, f64::NEG_INFINITY]
            .map(|limit| Term::app("\\==", [Term::Var(name.clone()), Term::Float(limit)]))
    });
    let mut paths = Vec::new();
    if let Some(result) = result.filter(|_| parts[0].is_whole) {
        // A small result of large operands keeps their form, and selects no clause, without `floor`.
        let floored = Term::app("is", [result.clone(), Term::app("floor", expressions)]);
        paths.push((all("integer", &|_| false), floored));
    } else if needs_integers || (result.is_none() && !calculated.is_empty()) {
        paths.push((all("integer", &|_| false), goal.clone()));
    }
    if !needs_integers {
        let numbers = all("number", &|name| body.numbers.contains(name));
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
        branches.push(Term::app("->", [Term::conjunction(tests), code]));
    }
    Some(Term::disjunction(branches.into_iter().chain([general(body, goal)])))
}

/// The longest run of arithmetic that `goals` start with, if it is of two or more: how many, and a
/// branch for when all their operands are integers. One test for all costs less than one for each.
pub fn on_integers(goals: &[Goal]) -> Option<(usize, Term)> {
    let (mut known, mut tests, mut codes) = (HashSet::new(), Vec::new(), Vec::new());
    for goal in goals.iter().take(8).map(|goal| &goal.term) {
        let (result, operands) = match goal.parts() {
            Some(("is", args @ [result @ Term::Var(_), _])) => (Some(result), &args[1..]),
            Some(("<" | ">" | "=<" | ">=" | "=:=" | "=\\=", args @ [_, _])) => (None, args),
            _ => break,
        };
        if !operands.iter().all(|own| agreed(own).is_some_and(|own| own.is_whole)) {
            break;
        }
        let new = Term::list(operands.iter().cloned())
            .variables()
            .into_iter()
            .filter(|own| known.insert(own.clone()));
        tests.extend(new.map(|name| Term::app("integer", [Term::Var(name)])));
        known.extend(result.into_iter().flat_map(Term::variables));
        codes.push(
            result.map_or(goal.clone(), |own| Term::app("is", [own.clone(), Term::app("floor", operands)])),
        );
    }
    (codes.len() > 1 && !tests.is_empty())
        .then(|| (codes.len(), Term::app("->", [tests, codes].map(Term::conjunction))))
}

/// The slow path. It too ends in `is/2`, so that a result needs no cell on the heap: see `shape.rs`.
fn general(body: &mut Body, goal: &Term) -> Term {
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
    // These never fail on integers, as a division can.
    let is_total = |term: &Term| {
        matches!(term, Term::Var(_) | Term::Int(_)) || matches!(term.parts(), Some(("+" | "-" | "*", [_, _])))
    };
    if agreed(left).and(agreed(right)).is_none() || !left.subterms().chain(right.subterms()).all(is_total) {
        return None;
    }
    let integers =
        |term: &Term| term.variables().into_iter().map(|name| Term::app("integer", [Term::Var(name)]));
    let (tests, code): (Vec<Term>, _) = match left {
        Term::Var(_) if name == "#=" => {
            let tests = [Term::app("var", [left.clone()])].into_iter().chain(integers(right));
            (tests.collect(), Term::app("is", [left.clone(), Term::app("floor", [right.clone()])]))
        }
        _ => (integers(goal).collect(), Term::app(plain, goal.args())),
    };
    Some(Term::app("->", [Term::conjunction(tests), code]))
}
