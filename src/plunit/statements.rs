//! What tests state about single calls, read from their text without running them.
//!
//! A statement holds of the intended program wherever the call is made. So nothing is taken from a
//! test that needs a setup, or whose calls can reach changing state, input or chance.

use super::case::{Expected, Fixture, TestCase, comparison};
use crate::program::{Indicator, Program};
use crate::syntax::{Span, Term, unify};
use std::collections::{HashMap, HashSet};

#[derive(Clone, Debug, PartialEq)]
pub enum Stated {
    /// The call, which is ground, is true.
    True,
    /// The call has no answer, so every instance of it is false.
    Fails,
    /// The call's first answer is this ground instance. Nothing is stated about later answers.
    First(Term),
    /// The call's answers are these ground instances, and no others.
    Answers(Vec<Term>),
    /// The call throws an instance of this.
    Raises(Term),
}

/// One thing that a test says of a call to the program.
#[derive(Clone, Debug)]
pub struct Statement {
    pub call: Term,
    pub claim: Stated,
    /// The test that says it.
    pub span: Span,
}

/// Every statement of the program's tests, in their order. Each instance in a `First` or `Answers`
/// also has a `True` of its own.
pub fn statements(program: &Program) -> Vec<Statement> {
    let impure = impure_names(program);
    let mut statements = Vec::new();
    for unit in &program.units {
        if !Fixture::of_unit(&unit.options).is_ok_and(|fixture| needs_no_setup(&fixture)) {
            continue;
        }
        // A call that is not defined here may be: the tests can be loaded apart from the program.
        let is_call = |goal: &Term| {
            Indicator::of(goal).is_some_and(|indicator| match program.resolve(unit.module, &indicator) {
                Some(predicate) => program.predicates[predicate].module != unit.module,
                None => !crate::runtime::is_provided(&indicator, program),
            })
        };
        for test in &unit.tests {
            let Ok(case) = TestCase::new(test) else { continue };
            if !needs_no_setup(&case.fixture) || names(&case.body).any(|name| impure.contains(name)) {
                continue;
            }
            for (call, claim) in instances(&case).iter().flat_map(|case| claims(case, &is_call)) {
                let instances = match &claim {
                    Stated::First(answer) => vec![answer.clone()],
                    Stated::Answers(answers) => answers.clone(),
                    _ => Vec::new(),
                };
                let truths = instances.into_iter().map(|answer| (answer, Stated::True));
                let all = [(call, claim)].into_iter().chain(truths);
                statements.extend(all.map(|(call, claim)| Statement { call, claim, span: test.span }));
            }
        }
    }
    statements
}

/// Whether a test runs without preparation. `condition(pending)`, which exercise sites use, is ignored.
fn needs_no_setup(fixture: &Fixture) -> bool {
    let is_trivial = |goal: &Term| matches!(goal.as_atom(), Some("true" | "pending"));
    fixture.blocked.is_none() && fixture.setup.is_empty() && fixture.conditions.iter().all(is_trivial)
}

/// The instances of a test. Only a `forall` over `member/2` on a written list is expanded.
fn instances(case: &TestCase) -> Vec<TestCase> {
    match case.forall.as_ref().map(Term::parts) {
        None => vec![case.clone()],
        Some(Some(("member", [pattern, rows]))) => (rows.items().into_iter().flatten())
            .filter_map(|row| unify(pattern, row))
            .map(|bindings| case.instance(|term| bindings.apply(term)))
            .collect(),
        Some(_) => Vec::new(),
    }
}

fn claims(case: &TestCase, is_call: &dyn Fn(&Term) -> bool) -> Vec<(Term, Stated)> {
    let goals = without_leading_equations(&case.body);
    let sole_call = match goals.as_slice() {
        [call] if is_call(call) => Some(call),
        _ => None,
    };
    let about_sole_call = |claim: Option<Stated>| Vec::from_iter(sole_call.cloned().zip(claim));
    match &case.expected {
        Expected::Failure => about_sole_call(Some(Stated::Fails)),
        Expected::Throws(ball) => about_sole_call(Some(Stated::Raises(ball.clone()))),
        Expected::Answers { template, same, items, .. } => {
            let answers = sole_call.zip(items.items()).filter(|_| same.as_atom() != Some("=:="));
            about_sole_call(answers.and_then(|(call, items)| {
                let answer = |item| Some(unify(template, item)?.apply(call)).filter(Term::is_ground);
                items.into_iter().map(answer).collect::<Option<_>>().map(Stated::Answers)
            }))
        }
        Expected::Success => {
            let goals: Vec<&Term> = goals.iter().chain(&case.checks).flat_map(required_goals).collect();
            let settled = goals.iter().filter_map(|goal| match crate::program::negated_goal(goal) {
                Some(denied) if is_call(denied) => {
                    // A variable that another goal may bind leaves open which call was denied.
                    let bound = goals.iter().filter(|other| !std::ptr::eq(**other, *goal));
                    let bound: HashSet<_> = bound.flat_map(|other| other.variables()).collect();
                    let is_settled = denied.variables().iter().all(|name| !bound.contains(name));
                    is_settled.then(|| (denied.clone(), Stated::Fails))
                }
                _ if is_call(goal) => {
                    let answer = with_equations(goal, &goals).filter(Term::is_ground)?;
                    Some(match sole_call {
                        Some(call) if !call.is_ground() => (call.clone(), Stated::First(answer)),
                        _ => (answer, Stated::True),
                    })
                }
                _ => None,
            });
            settled.collect()
        }
    }
}

/// The goals of a body, with the values that its first goals give to variables put in.
pub fn without_leading_equations(body: &Term) -> Vec<Term> {
    let goals = body.conjuncts();
    let leading = goals.iter().take_while(|goal| matches!(goal.parts(), Some(("=", [_, _])))).count();
    let (equations, rest) = goals.split_at(leading);
    let rest = Term::list(rest.iter().copied().filter(|goal| goal.as_atom() != Some("!")).cloned());
    let settled = with_equations(&rest, equations).unwrap_or(rest);
    settled.items().into_iter().flatten().cloned().collect()
}

/// The goals that must all succeed if this one does.
fn required_goals(goal: &Term) -> Vec<&Term> {
    let unwrapped = goal.conjuncts().into_iter().map(|goal| match goal.parts() {
        Some(("once" | "assertion", [inner])) => inner,
        _ => goal,
    });
    unwrapped.flat_map(Term::conjuncts).collect()
}

/// `term` as it must be for the equations among `goals` to hold. Equal numbers need not be equal
/// terms, so `=:=` tells nothing.
pub fn with_equations(term: &Term, goals: &[&Term]) -> Option<Term> {
    let equations = goals.iter().filter_map(|goal| comparison(goal)).filter(|(name, ..)| *name != "=:=");
    let (left, right): (Vec<Term>, Vec<Term>) = equations.map(|(_, a, b)| (a.clone(), b.clone())).unzip();
    Some(unify(&Term::list(left), &Term::list(right))?.apply(term))
}

/// Whether the answers of a goal may depend on what the program or its tests change.
pub(super) fn depends_on_state(goal: &Term, program: &Program) -> bool {
    let impure = impure_names(program);
    names(goal).any(|name| impure.contains(name))
}

fn names(term: &Term) -> impl Iterator<Item = &str> {
    term.subterms().filter_map(|subterm| Some(subterm.parts()?.0))
}

const CHANGES_CLAUSES: &str = "assert asserta assertz retract retractall abolish";
const IMPURE: &str = "nb_getval b_getval nb_current flag get_flag gensym recorded setarg nb_setarg random \
    random_float random_between random_member random_permutation random_select randseq randset maybe read \
    read_term get_char get_code read_line_to_string read_line_to_codes get_time";

/// The names of whatever may answer differently from one call to the next. Going by names alone
/// also catches closures, and errs towards stating less.
fn impure_names(program: &Program) -> HashSet<&str> {
    let mut callers: HashMap<&str, HashSet<&str>> = HashMap::new();
    for clause in &program.clauses {
        for name in names(&clause.body) {
            callers.entry(name).or_default().insert(&program.predicates[clause.predicate].indicator.name);
        }
    }
    let tests = program.units.iter().flat_map(|unit| &unit.tests);
    let in_tests: HashSet<&str> =
        tests.flat_map(|test| test.options.iter().chain([&test.body])).flat_map(names).collect();
    let mut pending: Vec<&str> = CHANGES_CLAUSES.split_whitespace().collect();
    if pending.iter().any(|name| callers.contains_key(name) || in_tests.contains(name)) {
        let dynamic = program.predicates.iter().filter(|predicate| predicate.dynamic);
        pending.extend(dynamic.map(|predicate| &*predicate.indicator.name));
    }
    pending.extend(IMPURE.split_whitespace());
    let mut impure = HashSet::new();
    while let Some(name) = pending.pop() {
        if impure.insert(name) {
            pending.extend(callers.get(name).into_iter().flatten());
        }
    }
    impure
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{name_variables, writeq};

    const PROGRAM: &str = ":- dynamic d/1. p(_, _). q(_). uses(X) :- d(X). add :- assertz(d(1)).";

    fn check(test: &str, expected: &[&str]) {
        let text = format!("{PROGRAM} :- begin_tests(u). helper(_). {test} :- end_tests(u).");
        let program = Program::from_text("t.pl", &text, None).unwrap();
        let show = |term: &Term| writeq(&name_variables(term), &program.syntax);
        let found: Vec<String> = (statements(&program).iter())
            .map(|Statement { call, claim, .. }| match claim {
                Stated::True => show(call),
                Stated::Fails => format!("{} fails", show(call)),
                Stated::First(answer) => format!("{} first {}", show(call), show(answer)),
                Stated::Answers(all) => format!("{} all {}", show(call), show(&Term::list(all.clone()))),
                Stated::Raises(ball) => format!("{} raises {}", show(call), show(ball)),
            })
            .collect();
        assert_eq!(found, expected, "{test}");
    }

    #[test]
    fn tests_state_facts() {
        check("test(t) :- p(1, 2), q(3).", &["p(1,2)", "q(3)"]);
        check("test(t, X == 2) :- p(1, X).", &["p(1,A) first p(1,2)", "p(1,2)"]);
        check("test(t, condition(pending)) :- I = 1, p(I, X), X == 2.", &["p(1,2)"]);
        check("test(t) :- once(p(1, X)), assertion(X == 2), \\+ q(_).", &["p(1,2)", "q(A) fails"]);
        check("test(t, fail) :- p(1, _).", &["p(1,A) fails"]);
        check("test(t, all(X == [1,2])) :- q(X).", &["q(A) all [q(1),q(2)]", "q(1)", "q(2)"]);
        check("test(t, error(e)) :- q(1).", &["q(1) raises error(e,A)"]);
        check("test(t, [forall(member(X, [1,2])), fail]) :- q(X).", &["q(1) fails", "q(2) fails"]);
        check("test(t) :- defined_elsewhere(1).", &["defined_elsewhere(1)"]);
    }

    #[test]
    fn what_a_test_leaves_open_is_not_stated() {
        for test in [
            "test(t) :- p(1, _).",
            "test(t, X =:= 2) :- p(1, X).",
            "test(t, fail) :- q(1), q(2).",
            "test(t, fail) :- q(X), X == 1.",
            "test(t) :- q(X), \\+ p(X, 1).",
            "test(t) :- q(1) ; q(2).",
            "test(t, all(X == [1])) :- p(X, _).",
            "test(t, blocked(why)) :- q(1).",
            "test(t, setup(add)) :- q(1).",
            "test(t, forall(q(X))) :- p(X, 1).",
            "test(t) :- uses(1).",
            "test(t) :- helper(1), atom_length(a, 1).",
        ] {
            check(test, &[]);
        }
    }
}
