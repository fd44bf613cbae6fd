//! One thing that is known of the intended program, as a run that a program passes or fails.

use super::reference_run::ReferenceRun;
use super::ruling::{Ruling, WhyUnknown};
use crate::oracle::coverage::Cover;
use crate::oracle::expected::ExpectedAnswers;
use crate::oracle::facts::is_plain;
use crate::oracle::question::Judgement;
use crate::oracle::source::Answer;
use crate::oracle::spec::Spec;
use crate::program::{Indicator, Program, TestUnit};
use crate::record::{Behaviour, Claim, Label};
use crate::runtime::engine::{
    Database, Ending, Observation, PRINTED_VARIABLE, Query, Snapshot, without_variable_numbers,
};
use crate::syntax::Term;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone)]
pub struct Check {
    pub query: Query,
    /// What has changed in the database since loading, when the query starts.
    pub changes: Database,
    pub input: String,
    /// The column at which its output starts.
    pub column: usize,
    pub requirement: Requirement,
}

#[derive(Clone)]
pub enum Requirement {
    /// The same results as this run.
    SameAs(Rc<ReferenceRun>),
    Exactly(Rc<ExpectedAnswers>),
    /// An answer at least as general as this.
    Has(Snapshot),
    Lacks(Snapshot),
    /// This answer, and no repeat of it.
    Once(Snapshot),
    /// No answer beyond these.
    AtMost(Vec<Snapshot>),
    /// Some answer beyond these.
    AnswerBesides(Vec<Snapshot>),
    Raises(Term),
    /// The query ends without an error, and these are among its answers.
    Ends(Vec<Snapshot>),
    /// The query prints this text before this many answers have come, or else before it ends.
    Prints(String, Option<usize>),
    /// Up to its first answer or its end, the query prints these lines, but for white space at their ends.
    PrintsLines(String),
    /// An outcome that the assertions do not reject.
    Spec(Rc<RefCell<Spec>>),
    /// The last test of these units passes. Those before it are run for what they leave behind.
    Test(Vec<TestUnit>),
}

impl Check {
    /// On the database as it was loaded, and with no input.
    pub fn new(query: Query, requirement: Requirement) -> Check {
        Check { query, changes: Database::default(), input: String::new(), column: 0, requirement }
    }

    /// The check that an answer implies, if it can be run. `loaded` is the database after the directives.
    pub fn of_answer(label: &Label, answer: Answer, module: usize, loaded: &Database) -> Option<Check> {
        let (call, is_yes) = (&label.call, answer == Answer::Yes);
        let can_be_run = |goal: &Snapshot| is_plain(goal) && goal.history.is_none();
        // A no may be about the change to the database alone.
        let is_clear = is_yes || (answer == Answer::No && label.effect().is_none());
        if !is_clear || !label.answers().iter().chain([call]).all(can_be_run) {
            return None;
        }
        let requirement = match (&label.claim, is_yes) {
            (Claim::Proved(answer), true) => Requirement::Has(answer.clone()),
            (Claim::Proved(answer), false) => Requirement::Lacks(answer.clone()),
            (Claim::Answers { answers, .. }, true) => Requirement::AtMost(answers.clone()),
            (Claim::Answers { answers, .. }, false) if answers.is_empty() && call.goal.is_ground() => {
                Requirement::Has(call.clone())
            }
            (Claim::Answers { answers, ordered: false }, false) => {
                Requirement::AnswerBesides(answers.clone())
            }
            (Claim::Raises(ball), true) => Requirement::Raises(ball.clone()),
            (Claim::Raises(_) | Claim::Endless, false) => Requirement::Ends(Vec::new()),
            (Claim::Behaviour(Behaviour::Repeats { answer, .. }), false) => Requirement::Once(answer.clone()),
            (Claim::Behaviour(Behaviour::Prints(printout)), true) => Requirement::Prints(
                printout.text(),
                (!printout.is_exhausted).then_some(printout.answers.len()),
            ),
            _ => return None,
        };
        let (input, column) =
            label.printout().map(|printout| (printout.input.clone(), printout.column)).unwrap_or_default();
        let query = Query { goal: call.goal.clone(), module };
        Some(Check { query, changes: label.database_before.since(loaded), input, column, requirement })
    }

    /// The same for an answer from a file. None if its call did not start from the program's files alone.
    pub fn of_stored(Judgement { question, answer, .. }: &Judgement, program: &Program) -> Option<Check> {
        let module = program.modules.iter().position(|module| module.name == question.module)?;
        let (call, claim) = (question.call.clone(), question.claim.clone());
        let (database_before, database_after) = Default::default();
        let label = Label { predicate: None, call, database_before, claim, database_after };
        let is_bare = question.database_after.is_none() && question.database_before == Term::list([]);
        Check::of_answer(&label, *answer, module, &Database::default()).filter(|_| is_bare)
    }

    /// Whether it says what its query should give, and not only what it should not.
    pub fn is_definite(&self) -> bool {
        match &self.requirement {
            Requirement::Lacks(_) | Requirement::AtMost(_) => self.query.goal.is_ground(),
            Requirement::AnswerBesides(_) => false,
            Requirement::Ends(kept) => !kept.is_empty(),
            _ => true,
        }
    }

    pub fn true_answers(&self) -> &[Snapshot] {
        match &self.requirement {
            Requirement::SameAs(reference) => &reference.run.answers,
            Requirement::Exactly(expected) => expected.answers(),
            Requirement::Ends(kept) => kept,
            Requirement::Has(answer) | Requirement::Once(answer) => std::slice::from_ref(answer),
            _ => &[],
        }
    }

    /// How many answers of its query are needed, if fewer than the user's limit.
    pub(super) fn answers_needed(&self) -> Option<usize> {
        match &self.requirement {
            Requirement::Prints(_, count) => *count,
            Requirement::PrintsLines(_) => Some(1),
            Requirement::Has(_) if self.query.goal.is_ground() => Some(1),
            _ => None,
        }
    }

    pub(super) fn rule(&self, run: &Observation, program: &Program) -> Ruling {
        if let Some(interference) = &run.interference {
            return Ruling::Unknown(WhyUnknown::Interference(interference.clone()));
        }
        let has = |answer: &Snapshot| Cover::new(&run.answers).plainly_covers(answer);
        let goes_beyond = |known: &[Snapshot]| {
            let cover = Cover::new(known);
            run.answers.iter().any(|answer| !cover.plainly_covers(answer))
        };
        let has_ended = run.ending == Ending::Exhausted;
        let if_ended = |is_right: bool| Ruling::at_the_end(run, is_right && has_ended);
        match &self.requirement {
            Requirement::SameAs(reference) => reference.compare(run, program),
            Requirement::Exactly(expected) if !run.answers.iter().all(|answer| expected.has(answer)) => {
                Ruling::Fails
            }
            Requirement::Exactly(expected) => if_ended(expected.is_among(&run.answers)),
            Requirement::Has(answer) if has(answer) => Ruling::Passes,
            Requirement::AnswerBesides(known) if goes_beyond(known) => Ruling::Passes,
            Requirement::Has(_) | Requirement::AnswerBesides(_) | Requirement::Test(_) => if_ended(false),
            Requirement::Lacks(answer) if has(answer) => Ruling::Fails,
            Requirement::AtMost(known) if goes_beyond(known) => Ruling::Fails,
            Requirement::Lacks(_) | Requirement::AtMost(_) => if_ended(true),
            Requirement::Ends(kept) => if_ended(kept.iter().all(has)),
            Requirement::Once(answer) => if_ended(run.count_of(answer) == 1),
            Requirement::Raises(ball) => {
                Ruling::at_the_end(run, run.ending.is_same_as(&Ending::Raised(ball.clone())))
            }
            Requirement::Prints(text, count) => {
                let is_same = without_variable_numbers(&run.printed) == without_variable_numbers(text);
                match count {
                    Some(count) if run.answers.len() == *count => Ruling::of(is_same),
                    _ => if_ended(is_same && count.is_none()),
                }
            }
            Requirement::PrintsLines(text) => {
                let (printed, wanted) = (trimmed_lines(&run.printed), trimmed_lines(text));
                match run.answers.is_empty() && wanted.starts_with(&printed) {
                    _ if printed == wanted && !has_same_variables(&run.printed, text) => {
                        Ruling::Unknown(WhyUnknown::VariableNumbers)
                    }
                    true => Ruling::at_the_end(run, printed == wanted),
                    false
                        if printed != wanted
                            && self.may_list_a_table(program)
                            && sorted_lines(&printed) == sorted_lines(&wanted) =>
                    {
                        Ruling::Unknown(WhyUnknown::TableOrder)
                    }
                    false => Ruling::of(printed == wanted),
                }
            }
            Requirement::Spec(spec) => self.rule_by_spec(&mut spec.borrow_mut(), run, program),
        }
    }

    fn may_list_a_table(&self, program: &Program) -> bool {
        let reached = program.reached_from(program.named_in([&self.query.goal]));
        reached.iter().any(|&predicate| program.predicates[predicate].table.is_some())
    }

    fn rule_by_spec(&self, spec: &mut Spec, run: &Observation, program: &Program) -> Ruling {
        let call = Snapshot::of(self.query.goal.clone());
        let predicate = Indicator::of(&call.goal).and_then(|name| program.resolve(self.query.module, &name));
        let (database_before, database_after) = Default::default();
        let label = Label { predicate, call, database_before, claim: Claim::Endless, database_after };
        let mut is_rejected =
            |claim| spec.judge(&Label { claim, ..label.clone() }, program) == Some(Answer::No);
        if run.answers.iter().any(|answer| is_rejected(Claim::Proved(answer.clone()))) {
            return Ruling::Fails;
        }
        match (WhyUnknown::of_ending(&run.ending), is_rejected(last_claim(run))) {
            (Some(reason), _) if reason != WhyUnknown::MoreAnswers => Ruling::Unknown(reason),
            // No assertion can say that an error is wanted.
            (_, is_wrong) => {
                Ruling::of(!is_wrong && matches!(run.ending, Ending::Exhausted | Ending::Stopped))
            }
        }
    }
}

/// What the end of a run claims.
pub fn last_claim(run: &Observation) -> Claim {
    match &run.ending {
        Ending::Exhausted => Claim::Answers { answers: run.answers.clone(), ordered: false },
        Ending::Raised(ball) => Claim::Raises(ball.clone()),
        _ => Claim::Endless,
    }
}

/// Text without the white space that ends its lines and itself, and without the numbers of variables.
pub fn trimmed_lines(text: &str) -> String {
    let text = without_variable_numbers(text).replace("\r\n", "\n");
    Vec::from_iter(text.trim_end().split(['\n', '\r']).map(str::trim_end)).join("\n")
}

/// Whether what looks like variables in two texts repeats alike. A variable is hardly ever printed with a number
/// below 100, so such a word must be the wanted one.
fn has_same_variables(printed: &str, wanted: &str) -> bool {
    let mut pairs = PRINTED_VARIABLE.find_iter(printed).zip(PRINTED_VARIABLE.find_iter(wanted));
    pairs.all(|(word, wanted)| word.len() > "_99".len() || word.as_str() == wanted.as_str())
        && repeated_variables(printed) == repeated_variables(wanted)
}

/// For each printed variable, how many others come before the first of its number in its line.
fn repeated_variables(text: &str) -> Vec<usize> {
    let mut places = Vec::new();
    for line in text.split(['\n', '\r']) {
        let mut first = HashMap::new();
        let variables = PRINTED_VARIABLE.find_iter(line).enumerate();
        places.extend(variables.map(|(place, variable)| *first.entry(variable.as_str()).or_insert(place)));
    }
    places
}

fn sorted_lines(text: &str) -> Vec<&str> {
    let mut lines = Vec::from_iter(text.lines());
    lines.sort_unstable();
    lines
}
