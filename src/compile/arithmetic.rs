//! Lets Scryer do the arithmetic on which it agrees with SWI-Prolog. The rest goes to the library's
//! evaluator, and so does any expression whose variables turn out not to hold plain numbers.

use super::body::Body;
use crate::program::Dialect;
use crate::syntax::{Name, Term};

/// What the operands must be for the two systems to agree.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Operands {
    Numbers,
    Integers,
}

fn operands(expression: &Term) -> Option<Operands> {
    let needs = expression.subterms().map(|term| match (term, term.parts()) {
        (Term::Var(_) | Term::Int(_) | Term::Big(_) | Term::Float(_), _) => Some(Operands::Numbers),
        (_, Some(("+" | "-" | "*", [_, _]) | ("-" | "abs" | "sqrt" | "sin" | "cos" | "exp", [_]))) => {
            Some(Operands::Numbers)
        }
        (_, Some(("//" | "mod" | "rem" | "div" | "min" | "max" | "/\\" | "\\/", [_, _]))) => {
            Some(Operands::Integers)
        }
        (_, Some((">>", [_, Term::Int(0..64)]))) => Some(Operands::Integers),
        _ => None,
    });
    // Scryer's compiler recurses on an expression, and has few registers.
    let needs: Vec<Operands> = needs.take(65).collect::<Option<_>>()?;
    needs.iter().copied().max().filter(|_| needs.len() <= 64)
}

/// Whether the value is sure to be an integer.
fn is_whole(expression: &Term) -> bool {
    matches!(expression.parts(), Some(("//" | "mod" | "rem" | "div" | "/\\" | "\\/" | ">>", [_, _])))
}

/// Code for `goal`, if it is arithmetic that has a fast path.
pub fn inline(body: &mut Body, goal: &Term) -> Option<Term> {
    let (result, expressions) = match goal.parts()? {
        ("is", args @ [result, _]) => (Some(result), &args[1..]),
        ("<" | ">" | "=<" | ">=" | "=:=" | "=\\=", args @ [_, _]) => (None, args),
        _ => return None,
    };
    let needs =
        expressions.iter().map(operands).collect::<Option<Vec<_>>>().and_then(|all| all.into_iter().max());
    let general = match body.dialect() {
        Dialect::Scryer => Term::app("run_code", [goal.clone()]),
        Dialect::Swi => Term::app("call_goal", [goal.clone(), Term::atom("library(arithmetic)")]),
    };
    // A goal made at run time is how the slow path itself arrives, and its operands are unknown.
    let Some(needs) = needs.filter(|_| !body.run_time) else {
        return (body.dialect() == Dialect::Scryer).then_some(general);
    };
    let unknown = |name: &Name| needs == Operands::Integers || !body.numbers.contains(name);
    let test = if needs == Operands::Integers { "integer" } else { "number" };
    let variables = Term::list(expressions.iter().cloned()).variables();
    let tests: Vec<Term> =
        variables.into_iter().filter(unknown).map(|name| Term::app(test, [Term::Var(name)])).collect();
    if let Some(Term::Var(name)) = result {
        body.numbers.insert(name.clone());
    }
    let floored = |result: &Term, expression: &Term| {
        Term::app("is", [result.clone(), Term::app("floor", [expression.clone()])])
    };
    let fast = match (result, expressions) {
        // As in the library's is/2, `floor` gives a small result of big operands the plain form.
        (Some(result), [expression]) if is_whole(expression) => floored(result, expression),
        // Two big operands can cancel, or a zero can meet a big one.
        (Some(result), [expression]) if expression.variables().len() > 1 => {
            let integers =
                expression.variables().into_iter().map(|name| Term::app("integer", [Term::Var(name)]));
            let exact = Term::app("->", [Term::conjunction(integers), floored(result, expression)]);
            return Some(Term::app(";", [exact, guarded(tests, goal.clone(), general)]));
        }
        _ => goal.clone(),
    };
    Some(guarded(tests, fast, general))
}

fn guarded(tests: Vec<Term>, fast: Term, general: Term) -> Term {
    if tests.is_empty() {
        fast
    } else {
        Term::app(";", [Term::app("->", [Term::conjunction(tests), fast]), general])
    }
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
    if operands(left).and(operands(right)).is_none() || !left.subterms().chain(right.subterms()).all(is_total)
    {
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
