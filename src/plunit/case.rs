//! What a test asks for, read from its options. An option that is not understood is never ignored.

use crate::program::Test;
use crate::syntax::Term;

/// What the body of a test must do.
#[derive(Clone, Debug)]
pub enum Expected {
    /// Succeed, with a first answer that meets the checks.
    Success,
    Failure,
    /// Throw an instance of this.
    Throws(Term),
    /// Give just these answers: `all(Template Same Items)`, or `set(...)` if order and repeats are free.
    Answers {
        is_set: bool,
        template: Term,
        same: Term,
        items: Term,
    },
}

/// The options that a test shares with a unit.
#[derive(Clone, Debug, Default)]
pub struct Fixture {
    pub blocked: Option<Term>,
    pub conditions: Vec<Term>,
    pub setup: Vec<Term>,
    pub cleanup: Vec<Term>,
    /// In seconds. Zero is no limit.
    pub timeout: Option<Term>,
}

#[derive(Clone, Debug)]
pub struct TestCase {
    pub fixture: Fixture,
    pub body: Term,
    pub expected: Expected,
    pub checks: Vec<Term>,
    /// The test is tried once for each answer of this goal.
    pub forall: Option<Term>,
    /// The test is known to fail, for this reason.
    pub fixme: Option<Term>,
    /// It may leave a choice point.
    pub is_nondet: bool,
}

/// An option that is unknown, or at odds with an earlier one.
pub struct BadOption(pub Term);

/// The two sides of a goal that compares a result with what it should be.
pub fn comparison(goal: &Term) -> Option<(&str, &Term, &Term)> {
    match goal.parts()? {
        (name @ ("==" | "=" | "=:=" | "=@="), [left, right]) => Some((name, left, right)),
        _ => None,
    }
}

/// `take` records an option, and says whether it is acceptable.
fn take_all(options: &[Term], mut take: impl FnMut(&Term) -> bool) -> Result<(), BadOption> {
    options.iter().find(|option| !take(option)).map_or(Ok(()), |option| Err(BadOption(option.clone())))
}

impl Fixture {
    pub fn of_unit(options: &[Term]) -> Result<Fixture, BadOption> {
        let mut fixture = Fixture::default();
        take_all(options, |option| fixture.take(option)).map(|()| fixture)
    }

    pub(super) fn inherit(&mut self, unit: &Fixture) {
        self.timeout = self.timeout.take().or(unit.timeout.clone());
    }

    fn take(&mut self, option: &Term) -> bool {
        match option.parts() {
            Some(("blocked", [reason])) => self.blocked = Some(reason.clone()),
            Some(("condition", [goal])) => self.conditions.push(goal.clone()),
            Some(("setup", [goal])) => self.setup.push(goal.clone()),
            Some(("cleanup", [goal])) => self.cleanup.push(goal.clone()),
            Some(("timeout", [seconds])) if seconds.is_number() => self.timeout = Some(seconds.clone()),
            Some(("occurs_check", [mode])) if matches!(mode.as_atom(), Some("true" | "false" | "error")) => {
                let [flag, old] = [Term::atom("occurs_check"), Term::var("_#occurs_check")];
                let set = |value: &Term| Term::app("set_prolog_flag", [flag.clone(), value.clone()]);
                self.setup.extend([Term::app("current_prolog_flag", [flag.clone(), old.clone()]), set(mode)]);
                self.cleanup.insert(0, set(&old));
            }
            // These tune SWI-Prolog's runner, and say nothing of what the test expects.
            Some(("sto" | "concurrent", [_])) => {}
            _ => return false,
        }
        true
    }
}

impl TestCase {
    pub fn new(test: &Test) -> Result<TestCase, BadOption> {
        let mut case = TestCase {
            is_nondet: false,
            fixture: Fixture::default(),
            body: test.body.clone(),
            expected: Expected::Success,
            checks: Vec::new(),
            forall: None,
            fixme: None,
        };
        take_all(&test.options, |option| case.take(option)).map(|()| case)
    }

    fn take(&mut self, option: &Term) -> bool {
        let error = |formal: &Term, context| Expected::Throws(Term::app("error", [formal.clone(), context]));
        match option.parts() {
            Some(("true", [])) => true,
            Some(("nondet", [])) => {
                self.is_nondet = true;
                true
            }
            Some(("true", [checks])) => {
                checks.items().unwrap_or(vec![checks]).into_iter().all(|check| self.check(check))
            }
            Some(("fail" | "false", [])) => self.expect(Expected::Failure),
            Some(("throws" | "exception", [ball])) => self.expect(Expected::Throws(ball.clone())),
            Some(("error", [formal])) => self.expect(error(formal, Term::var("_#context"))),
            Some(("error", [formal, context])) => self.expect(error(formal, context.clone())),
            Some((kind @ ("all" | "set"), [answers])) => {
                let Some((same, template, items)) = comparison(answers) else { return false };
                let (template, same, items) = (template.clone(), Term::atom(same), items.clone());
                self.expect(Expected::Answers { is_set: kind == "set", template, same, items })
            }
            Some(("forall", [generator])) => self.forall.replace(generator.clone()).is_none(),
            Some(("fixme", [reason])) => self.fixme.replace(reason.clone()).is_none(),
            _ if comparison(option).is_some() => self.check(option),
            _ => self.fixture.take(option),
        }
    }

    fn check(&mut self, check: &Term) -> bool {
        self.checks.push(check.clone());
        matches!(self.expected, Expected::Success)
    }

    fn expect(&mut self, expected: Expected) -> bool {
        matches!(std::mem::replace(&mut self.expected, expected), Expected::Success) && self.checks.is_empty()
    }

    /// The test for one answer of its generator, in which `change` has been made to every term.
    pub fn instance(&self, change: impl Fn(&Term) -> Term) -> TestCase {
        let mut case = TestCase { forall: None, ..self.clone() };
        let expected = match &mut case.expected {
            Expected::Throws(ball) => vec![ball],
            Expected::Answers { template, items, .. } => vec![template, items],
            Expected::Success | Expected::Failure => Vec::new(),
        };
        let Fixture { conditions, setup, cleanup, .. } = &mut case.fixture;
        let goals = [conditions, setup, cleanup, &mut case.checks].into_iter().flatten();
        goals.chain(expected).chain([&mut case.body]).for_each(|term| *term = change(term));
        case
    }
}
