//! A proof that a recursion runs away, as a count does that has passed its base case.
//!
//! Two successive calls are widened to a pattern that stands for many: an integer that moves becomes a
//! range, and any other part that changes becomes a term of which nothing is known. The clauses are then
//! followed on the pattern. If every call that it stands for is sure to make another such call, with no
//! answer on the way, then none of them ends. Whatever cannot be followed gives no proof.
//!
//! Short of a proof, it may be taken on trust that the goals which only compute a value go on succeeding.
//! If no base case can be reached even so, the recursion moves away from its base cases.

use super::loop_shape::LoopShape;
use crate::program::{ClauseKind, Form, Goal, Indicator, PredicateId, Program};
use crate::syntax::{Term, apart, is_variable, name_variables, replaced, signature};
use std::iter::zip;

/// A range of integers, and an unknown term, as they stand in a pattern.
const RANGE: &str = "$range";
const UNKNOWN: &str = "$unknown";
/// A bound this large is no bound.
const UNBOUNDED: i128 = 1 << 62;
/// How often a pattern that is too narrow is widened again.
const MAX_WIDENINGS: usize = 4;
/// Calls with more subterms are not looked at, which also bounds the recursion here.
const MAX_SUBTERMS: usize = 400;

/// The shape of the recursion in which `first` has come to make the call `next`, and nothing nears an end.
pub fn descent(program: &Program, predicate: PredicateId, first: &Term, next: &Term) -> LoopShape {
    match () {
        _ if runs_away(program, predicate, [first, next], false) => LoopShape::Descends { certain: true },
        _ if runs_away(program, predicate, [first, next], true) => LoopShape::MovesAway,
        _ => LoopShape::Descends { certain: false },
    }
}

fn runs_away(program: &Program, predicate: PredicateId, [first, next]: [&Term; 2], may_trust: bool) -> bool {
    let source = &program.predicates[predicate];
    let is_large = next.subterms().chain(first.subterms()).nth(MAX_SUBTERMS).is_some();
    if source.dynamic || source.table.is_some() || is_large {
        return false;
    }
    let mut pattern = common_pattern(first, next);
    for _ in 0..MAX_WIDENINGS {
        let Some(call) = next_call(program, predicate, &pattern, may_trust) else { return false };
        let wider = common_pattern(&pattern, &call);
        if name_variables(&wider) == name_variables(&pattern) {
            return true;
        }
        pattern = wider;
    }
    false
}

fn range(term: &Term) -> Option<(i128, i128)> {
    let bound = |term: &Term| term.as_int().map(i128::from);
    match term.parts() {
        Some((RANGE, [low, high])) => bound(low).zip(bound(high)),
        _ => bound(term).filter(|value| value.abs() < UNBOUNDED).map(|value| (value, value)),
    }
}

fn from_range(low: i128, high: i128) -> Term {
    match (low.clamp(-UNBOUNDED, UNBOUNDED - 1), high.clamp(1 - UNBOUNDED, UNBOUNDED)) {
        (low, high) if low == high => Term::Int(low as i64),
        (low, high) => Term::app(RANGE, [low, high].map(|bound| Term::Int(bound as i64))),
    }
}

/// A pattern that stands for both. A variable stays one only where both have a variable that stands once.
fn common_pattern(old: &Term, new: &Term) -> Term {
    fn widen(old: &Term, new: &Term, is_free: &dyn Fn(&Term, &Term) -> bool) -> Term {
        match (range(old), range(new), old.parts()) {
            (Some((low, high)), Some((lower, higher)), _) => {
                let low = if lower < low { -UNBOUNDED } else { low };
                from_range(low, if higher > high { UNBOUNDED } else { high })
            }
            (.., Some((name, args))) if signature(old) == signature(new) => Term::app(
                name,
                Vec::from_iter(zip(args, new.args()).map(|(old, new)| widen(old, new, is_free))),
            ),
            _ if is_free(old, new) || (old == new && !is_variable(old)) => old.clone(),
            _ => Term::atom(UNKNOWN),
        }
    }
    let stands_once = |part: &Term, whole: &Term| {
        is_variable(part) && whole.subterms().filter(|other| *other == part).count() == 1
    };
    widen(old, new, &|one, other| stands_once(one, old) && stands_once(other, new))
}

/// What a goal does for every call that a pattern stands for. `None` stands for "it depends on the call".
enum PatternRun {
    Succeeds,
    Fails,
    Recurses(Term),
}

/// The recursive call that every call of the pattern comes to.
fn next_call(program: &Program, predicate: PredicateId, pattern: &Term, may_trust: bool) -> Option<Term> {
    let (mut next, mut has_base_case) = (None, false);
    for clause in program.clauses_of(predicate) {
        (!matches!(clause.kind, ClauseKind::SingleSided { .. })).then_some(())?;
        let mut run = ClauseRun {
            program,
            predicate,
            values: Vec::new(),
            may_trust,
            has_cut: false,
            has_skipped_branch: false,
        };
        let has_matched = run.unify(&clause.head, &apart(pattern, "call"))?;
        match if has_matched { run.solve(&clause.goal)? } else { PatternRun::Fails } {
            PatternRun::Recurses(call) if !may_trust => return Some(call),
            // A goal that was trusted may fail one day, so the later clauses must not end the recursion either.
            PatternRun::Recurses(call) => _ = next.get_or_insert(call),
            PatternRun::Fails if !run.has_cut => has_base_case = true,
            _ => return None,
        }
        has_base_case |= run.has_skipped_branch;
    }
    next.filter(|_| has_base_case)
}

#[derive(Clone)]
struct ClauseRun<'a> {
    program: &'a Program,
    predicate: PredicateId,
    /// Each variable that is bound, in order, with its value.
    values: Vec<(Term, Term)>,
    may_trust: bool,
    has_cut: bool,
    has_skipped_branch: bool,
}

impl ClauseRun<'_> {
    fn value(&self, term: &Term) -> Term {
        self.values.iter().fold(term.clone(), |term, (variable, value)| replaced(&term, variable, value))
    }

    fn unify(&mut self, one: &Term, other: &Term) -> Option<bool> {
        let (one, other) = (self.value(one), self.value(other));
        let is_unknown =
            |term: &Term| term.as_atom() == Some(UNKNOWN) || (term.is_number() && range(term).is_none());
        match (&one, &other, range(&one).zip(range(&other))) {
            (Term::Var(_), ..) if one == other => Some(true),
            (variable @ Term::Var(_), value, _) | (value, variable @ Term::Var(_), _) => {
                self.values.push((variable.clone(), value.clone()));
                (!crate::syntax::has_subterm(value, variable)).then_some(true)
            }
            (.., Some((one, other))) => compare_ranges("=:=", one, other),
            _ if is_unknown(&one) || is_unknown(&other) => None,
            _ if signature(&one) != signature(&other) => Some(false),
            _ if one.args().is_empty() => Some(one == other),
            _ => {
                // One pair that cannot match settles it, whatever the others do.
                let pairs = Vec::from_iter(zip(one.args(), other.args()).map(|(a, b)| self.unify(a, b)));
                if pairs.contains(&Some(false)) { Some(false) } else { pairs.into_iter().min().flatten() }
            }
        }
    }

    fn solve(&mut self, goal: &Goal) -> Option<PatternRun> {
        let succeeds = match &goal.form {
            Form::True => true,
            Form::Fail => false,
            Form::Cut => {
                self.has_cut = true;
                true
            }
            Form::And(goals) => {
                for goal in goals {
                    match self.solve_or_trust(goal)? {
                        PatternRun::Succeeds => {}
                        other => return Some(other),
                    }
                }
                true
            }
            Form::Or(branches) => {
                for branch in branches {
                    let Some(condition) = &branch.condition else {
                        return std::ptr::eq(branch, branches.last()?).then(|| self.solve(&branch.then))?;
                    };
                    let mut taken = ClauseRun { may_trust: false, ..self.clone() };
                    match taken.solve(condition)? {
                        PatternRun::Fails => {
                            self.has_skipped_branch = true;
                            continue;
                        }
                        PatternRun::Succeeds => self.values = taken.values,
                        PatternRun::Recurses(_) => return None,
                    }
                    return self.solve(&branch.then);
                }
                false
            }
            Form::Call => {
                let module = self.program.predicates[self.predicate].module;
                let called = self.value(&goal.term);
                match self.program.resolve(module, &Indicator::of(&goal.term)?) {
                    Some(callee) => {
                        return (callee == self.predicate).then_some(PatternRun::Recurses(called));
                    }
                    None => self.built_in(&called)?,
                }
            }
            _ => return None,
        };
        Some(if succeeds { PatternRun::Succeeds } else { PatternRun::Fails })
    }

    fn solve_or_trust(&mut self, goal: &Goal) -> Option<PatternRun> {
        let mut tried = self.clone();
        if let Some(outcome) = tried.solve(goal) {
            *self = tried;
            return Some(outcome);
        }
        let outputs = self.value(&goal.term).variables();
        let computes = !outputs.is_empty() || matches!(goal.term.parts(), Some(("format", _)));
        let recurs = self.program.reached_from(self.program.named_in([&goal.term])).contains(&self.predicate);
        self.values.extend(outputs.into_iter().map(|name| (Term::Var(name), Term::atom(UNKNOWN))));
        (self.may_trust && computes && !recurs && !goal.has_cut()).then_some(PatternRun::Succeeds)
    }

    fn built_in(&mut self, goal: &Term) -> Option<bool> {
        match goal.parts()? {
            ("nl", []) | ("write" | "writeln" | "print", [_]) => Some(true),
            ("=", [one, other]) => self.unify(one, other),
            ("\\=", [one, other]) => self.clone().unify(one, other).map(|unifies| !unifies),
            ("is", [result, expression]) => {
                let (low, high) = evaluate(expression)?;
                self.unify(result, &from_range(low, high))
            }
            (name @ ("==" | "\\=="), [one, other]) => {
                compare_ranges(if name == "==" { "=:=" } else { "=\\=" }, range(one)?, range(other)?)
            }
            (name, [one, other]) => compare_ranges(name, evaluate(one)?, evaluate(other)?),
            _ => None,
        }
    }
}

fn evaluate(expression: &Term) -> Option<(i128, i128)> {
    let Some((name @ ("+" | "-" | "*"), [left, right])) = expression.parts() else {
        return range(expression);
    };
    let ((a, b), (c, d)) = (evaluate(left)?, evaluate(right)?);
    let add =
        |one: i128, other: i128, open: i128| if one == open || other == open { open } else { one + other };
    let (low, high) = match name {
        "+" => (add(a, c, -UNBOUNDED), add(b, d, UNBOUNDED)),
        "-" => (add(a, -d, -UNBOUNDED), add(b, -c, UNBOUNDED)),
        _ => {
            let corners = [a * c, a * d, b * c, b * d];
            (corners.into_iter().min()?, corners.into_iter().max()?)
        }
    };
    range(&from_range(low, high))
}

/// Whether a comparison holds of all integers in two ranges, or of none.
fn compare_ranges(name: &str, (a, b): (i128, i128), (c, d): (i128, i128)) -> Option<bool> {
    let settled = |always: bool, never: bool| (always || never).then_some(always);
    match name {
        "<" => settled(b < c, a >= d),
        ">" => settled(a > d, b <= c),
        "=:=" => settled(a == b && (a, b) == (c, d), b < c || a > d),
        "=<" => compare_ranges(">", (a, b), (c, d)).map(|holds| !holds),
        ">=" => compare_ranges("<", (a, b), (c, d)).map(|holds| !holds),
        "=\\=" => compare_ranges("=:=", (a, b), (c, d)).map(|holds| !holds),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shape(text: &str, first: &str, next: &str) -> LoopShape {
        let program = Program::from_text("p.pl", text, None).unwrap();
        let [first, next] = [first, next].map(|call| program.read_goal(call).unwrap());
        descent(&program, PredicateId::at(0), &first, &next)
    }

    fn is_proved(text: &str, first: &str, next: &str) -> bool {
        shape(text, first, next).is_certain()
    }

    #[test]
    fn a_count_with_helpers_moves_away_only_if_no_test_can_end_it() {
        let of = |text: &str| {
            shape(&format!("{text} h(I, X) :- X is I mod 7. ok(I) :- I < 9."), "c(1, 0)", "c(2, 1)")
        };
        assert_eq!(of("c(0, _). c(I, A) :- h(I, X), B is A + X, J is I + 1, c(J, B)."), LoopShape::MovesAway);
        assert_eq!(of("c(I, _) :- ( I =< 0 -> true ; h(I, X), J is I + 1, c(J, X) )."), LoopShape::MovesAway);
        for text in [
            "c(0, _). c(I, A) :- ok(I), J is I + 1, c(J, A).",
            "c(_, 99). c(I, _) :- h(I, X), J is I + 1, c(J, X).",
            "c(0, _). c(I, _) :- h(I, X), !, J is I + 1, c(J, X). c(_, _).",
            "c(I, _) :- h(I, X), J is I + 1, c(J, X).",
        ] {
            assert_eq!(of(text), LoopShape::Descends { certain: false }, "{text}");
        }
    }

    #[test]
    fn a_count_that_has_passed_its_base_case_runs_away() {
        let factorial = "f(0, 1). f(N, F) :- M is N - 1, f(M, G), F is N * G.";
        assert!(is_proved(factorial, "f(-1, A)", "f(-2, B)"));
        assert!(!is_proved(factorial, "f(9000000, A)", "f(8999999, B)"));
        let total = "t(N, N, A, A) :- !. t(I, N, A, S) :- B is A + I * I, J is I + 2, t(J, N, B, S).";
        assert!(is_proved(total, "t(7, 6, 35, S)", "t(9, 6, 84, S)"));
        assert!(!is_proved(total, "t(7, 60000001, 35, S)", "t(9, 60000001, 84, S)"));
    }

    #[test]
    fn a_term_that_only_grows_runs_away() {
        assert!(is_proved("r([], A, A). r(L, A, R) :- r([x|L], A, R).", "r([x], [], R)", "r([x,x], [], R)"));
        assert!(is_proved("p(0). p(N) :- p(N - 1).", "p(3-1)", "p(3-1-1)"));
        assert!(!is_proved("g([_,_,_,_,_]). g(L) :- g([x|L]).", "g([x])", "g([x,x])"));
    }

    #[test]
    fn a_bound_that_is_hidden_or_far_off_gives_no_proof() {
        assert!(!is_proved("c(I) :- done(I), !. c(I) :- J is I + 1, c(J). done(9).", "c(1)", "c(2)"));
        assert!(!is_proved("c(I) :- ( I * I > 99999999999 -> true ; J is I + 1, c(J) ).", "c(1)", "c(2)"));
        assert!(!is_proved("c(I, K) :- I < K, J is I + 2, L is K + 1, c(J, L).", "c(1, 900)", "c(3, 901)"));
    }
}
