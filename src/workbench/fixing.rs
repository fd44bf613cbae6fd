//! From a verdict to its cause and its fixes. The dialogue's answers are the checks, and the person may add more.

use super::log::{Intent, Log};
use super::{Result, Settings};
use crate::diagnose::{Conclusion, Difference, FileChange, Report, Session};
use crate::oracle::judge::{Check, Requirement};
use crate::oracle::{Answer, ExpectedAnswers, Oracles};
use crate::program::{Indicator, Program};
use crate::record::{Claim, Label, Printout};
use crate::repair::{self, Fix, Job, Repair};
use crate::report::answers::QueryBindings;
use crate::runtime::engine::{Ending, Engine, Query, Snapshot};
use crate::syntax::{Term, name_variables, read_term, written_name};
use crate::wording::Notation;
use std::rc::Rc;
use std::sync::Arc;

/// How many edits are tried for a fix that nobody has asked for.
const BRIEF_SEARCH_TRIES: usize = 300;
/// How many questions are asked to tell fixes apart.
const MAX_QUESTIONS: usize = 3;
/// A result with more answers is not put to the person.
const MAX_SHOWN_ANSWERS: usize = 10;

/// The search for fixes of one diagnosed bug.
pub struct Fixing {
    program: Arc<Program>,
    job: Job,
    /// The checks that the dialogue gave. `job` has these and what the person has said since.
    dialogue_checks: Vec<Check>,
    /// The query, as it was run.
    query: Check,
    /// The outcome of the query that is wrong.
    symptom: Label,
    blamed_call: Rc<Label>,
    /// The difference from the right answer that the dialogue itself found.
    known_difference: Option<Difference>,
    /// Set if the blamed call printed the wrong thing.
    output_check: Option<Check>,
    /// The goals that the person has been asked about, to tell fixes apart.
    asked_goals: Vec<Term>,
    /// Nothing says yet what the query should give, so no change can be checked.
    pub lacks_result: bool,
    /// The person has said something since the verdict, which can be taken back.
    pub has_intents: bool,
    /// The verdict has the cause that goes with everything known.
    pub(super) is_explained: bool,
    /// The fixes that a short search has found.
    quick_repair: Option<Repair>,
    /// None until the search has been made with everything known.
    pub fixes: Option<std::result::Result<Fixes, String>>,
}

pub struct Fixes {
    pub repair: Repair,
    /// A goal that is true under some of the fixes, and not under all.
    pub distinguishing_goal: Option<Term>,
}

impl Fixing {
    /// Completes the conclusion of `session`. None unless that is a bug whose symptom can be checked.
    pub(super) fn after_verdict(
        session: &mut Session,
        engine: &mut Engine,
        oracles: &mut Oracles,
        settings: &Settings,
        log: &Log,
    ) -> Option<Fixing> {
        let program = engine.program().clone();
        let needs_job = session.report.conclusion.diagnosis().is_some() || oracles.are_automatic();
        let job =
            needs_job.then(|| Job::of_session(session, engine, oracles, settings.options.clone())).flatten();
        let job = job.map(|(job, query)| (Job { tests: settings.oracle_files.tests.clone(), ..job }, query));
        let mut mended = None;
        if let (Some((job, _)), Conclusion::Inconclusive { suspects, .. }) =
            (&job, &mut session.report.conclusion)
            && suspects.len() > 1
            && oracles.are_automatic()
            && let Ok(repair) =
                repair::repair(&Job { focus: None, ..job.clone() }.bounded(repair::RANKING_TRIES))
        {
            repair.rank(suspects, &program);
            let place = repair.fixes.first().filter(|fix| fix.is_convincing).and_then(|fix| fix.place);
            let name = place.map(|place| &repair.program.predicates[place.predicate].indicator);
            mended = Some(suspects[0].predicate)
                .filter(|&first| name == Some(&program.predicates[first].indicator));
        }
        if let (Some(reference), Conclusion::Inconclusive { .. }) =
            (&mut oracles.reference, &session.report.conclusion)
        {
            session.rank_suspects(mended, engine, reference);
        }
        let (symptom, report) = (session.symptom().cloned(), &mut session.report);
        let Some(mut fixing) = job.and_then(|(job, query)| Fixing::new(job, query, symptom?, report, engine))
        else {
            repair::explain(report, &program, None);
            return None;
        };
        fixing.follow(log);
        fixing.explain(report);
        matches!(report.conclusion, Conclusion::Bug(_)).then_some(fixing)
    }

    fn new(job: Job, query: Check, symptom: Label, report: &Report, engine: &Engine) -> Option<Fixing> {
        let (program, diagnosis) = (engine.program().clone(), report.conclusion.diagnosis()?);
        let blamed_call = diagnosis.label.clone();
        let module = program.predicates[blamed_call.predicate.unwrap_or(diagnosis.predicate)].module;
        let check = Check::of_answer(&blamed_call, Answer::Yes, module, engine.loaded());
        // A silent call that gives values is blamed for those, so its answers are asked for in place of its output.
        let gives_values = blamed_call.printout().is_some_and(|printout| printout.text().is_empty())
            && !blamed_call.call.goal.is_ground();
        let (output_check, query) = match blamed_call.printout().and(check) {
            Some(check) if gives_values => {
                (None, Check { query: Query { goal: name_variables(&check.query.goal), module }, ..check })
            }
            check => (check, query),
        };
        Some(Fixing {
            output_check,
            dialogue_checks: job.checks.clone(),
            program,
            job,
            query,
            symptom,
            known_difference: diagnosis.difference.clone(),
            blamed_call,
            asked_goals: Vec::new(),
            lacks_result: true,
            has_intents: false,
            is_explained: false,
            quick_repair: None,
            fixes: None,
        })
    }

    /// Works out the checks from the dialogue's and from the log, and drops what was found with other checks.
    pub(super) fn follow(&mut self, log: &Log) {
        let has_tests = self.job.tests.is_some() || !self.program.units.is_empty();
        self.lacks_result =
            !has_tests && !self.dialogue_checks.iter().any(|check| self.gives_the_result(check));
        (self.job.checks, self.asked_goals) = (self.dialogue_checks.clone(), Vec::new());
        for intent in log.intents() {
            let check = match intent {
                Intent::Result(check) => Some(check.clone()),
                Intent::Truth(goal, answer) => {
                    self.asked_goals.push(goal.clone());
                    let requirement =
                        if *answer == Some(Answer::Yes) { Requirement::Has } else { Requirement::Lacks };
                    answer.map(|_| self.check_of(goal, requirement))
                }
            };
            if let Some(check) = check {
                self.job.checks.retain(|earlier| !replaces(&check, earlier));
                self.job.checks.push(check);
                self.lacks_result = false;
            }
        }
        self.has_intents = log.intents().next().is_some();
        (self.is_explained, self.quick_repair, self.fixes) = (false, None, None);
    }

    /// Whether a check says what should come in place of the wrong outcome. An accepted answer does not.
    fn gives_the_result(&self, check: &Check) -> bool {
        let is_about_query = check.query == self.query.query;
        match &check.requirement {
            Requirement::SameAs(_) | Requirement::Spec(_) => true,
            Requirement::Has(_) => {
                is_about_query && check.query.goal.is_ground() && self.output_check.is_none()
            }
            Requirement::Exactly(_) | Requirement::Ends(_) | Requirement::Once(_) => {
                is_about_query && check.is_definite()
            }
            _ => false,
        }
    }

    fn check_of(&self, goal: &Term, requirement: fn(Snapshot) -> Requirement) -> Check {
        let query = Query { goal: goal.clone(), ..self.query.query };
        Check { query, requirement: requirement(Snapshot::of(goal.clone())), ..self.query.clone() }
    }

    /// Gives the diagnosis the cause that the checks confirm.
    pub(super) fn explain(&mut self, report: &mut Report) {
        if !std::mem::replace(&mut self.is_explained, true) {
            self.quick_repair =
                repair::explain(report, &self.program, (!self.lacks_result).then_some(&self.job));
            if let Conclusion::Bug(diagnosis) = &mut report.conclusion {
                let typed = self
                    .job
                    .checks
                    .iter()
                    .rfind(|check| matches!(check.requirement, Requirement::Exactly(_)));
                let from_typed = || Difference::from_answers(&self.symptom, typed?.true_answers());
                diagnosis.difference = self.known_difference.clone().or_else(from_typed);
            }
        }
    }

    pub(super) fn search_briefly(&mut self) -> Option<&Repair> {
        let search = || repair::repair(&self.job.clone().bounded(BRIEF_SEARCH_TRIES)).ok();
        self.quick_repair =
            self.quick_repair.take().or_else(search).filter(|repair| !repair.fixes.is_empty());
        self.quick_repair.as_ref()
    }

    pub(super) fn search(&mut self) -> &std::result::Result<Fixes, String> {
        self.fixes.get_or_insert_with(|| {
            let repair = self.quick_repair.take().map_or_else(|| repair::repair(&self.job), Ok);
            let repair = repair.map_err(|error| error.render(false))?;
            let goals = [self.blamed_call.call.goal.clone(), self.query.query.goal.clone()];
            let find_goal = || repair::distinguishing_goal(&self.job, &repair, &goals, &self.asked_goals);
            let distinguishing_goal = (self.asked_goals.len() < MAX_QUESTIONS).then(find_goal).flatten();
            Ok(Fixes { distinguishing_goal, repair })
        })
    }

    /// What the query gives under each change that fits the dialogue's answers, the shortest first.
    pub(super) fn likely_results(&self) -> Vec<String> {
        let mut job = self.job.clone().bounded(BRIEF_SEARCH_TRIES);
        job.checks.push(self.check_of(&self.goal_of_better_result(), Requirement::Has));
        let fixes = repair::repair(&job).map(|repair| repair.fixes).unwrap_or_default();
        let mut results = Vec::from_iter(fixes.iter().filter_map(|fix| self.result_under(fix)));
        results.sort_by_key(|result| (result.len(), result.clone()));
        results.dedup();
        results
    }

    /// A goal that succeeds if the query has lost its wrong answer and still has one, or else has a new answer.
    fn goal_of_better_result(&self) -> Term {
        let (query, answers) = (&self.query.query.goal, self.symptom.answers());
        let not = |goal: Term| Term::app("\\+", [goal]);
        if let Claim::Proved(wrong) = &self.symptom.claim {
            return Term::conjunction([not(not(query.clone())), not(wrong.goal.clone())]);
        }
        let are_others = answers.iter().map(|known| Term::app("\\=", [query.clone(), known.goal.clone()]));
        not(not(Term::conjunction([query.clone()].into_iter().chain(are_others))))
    }

    fn result_under(&self, fix: &Fix) -> Option<String> {
        let query = Some(&self.query.query).filter(|_| self.output_check.is_none())?;
        let mut engine = self.job.start(&fix.changes).ok()?;
        let run = engine.observe_aside(query, &engine.state().clone(), MAX_SHOWN_ANSWERS, self.job.steps);
        let texts =
            run.answers.iter().map(|answer| QueryBindings::of(&query.goal, answer).text(engine.syntax()));
        let text = if run.answers.is_empty() { "false".into() } else { Vec::from_iter(texts).join(" ; ") };
        (run.ending == Ending::Exhausted && self.read_intent(&text).is_ok()).then_some(text)
    }

    pub(super) fn distinguishing_goal(&self) -> Option<&Term> {
        self.fixes.as_ref()?.as_ref().ok()?.distinguishing_goal.as_ref()
    }

    /// What the blamed call printed, if that is what is wrong with it.
    pub fn wrong_output(&self) -> Option<String> {
        self.output_check.as_ref().and(self.blamed_call.printout()).map(Printout::text)
    }

    /// The question to ask while `lacks_result`.
    pub fn result_question(&self) -> String {
        let notation = Notation::new(&self.program).narrow();
        match self.output_check {
            Some(_) => format!("What should {} print?", notation.subject(&self.blamed_call)),
            None => format!("What should {} give?", notation.written(&self.query.query.goal)),
        }
    }

    /// The form of a reply to `result_question`.
    pub fn result_form(&self) -> String {
        let variables = ExpectedAnswers::shown_variables(&self.query.query.goal);
        let bindings =
            Vec::from_iter(variables.iter().filter_map(written_name).map(|name| format!("{name} = ...")));
        match &bindings[..] {
            _ if self.output_check.is_some() => "the text in double quotes".into(),
            [] => "`true` or `false`".into(),
            _ => format!("`{}`, with `;` between answers, or `false`", bindings.join(", ")),
        }
    }

    pub(super) fn intended_output(&self, text: &str) -> Option<Intent> {
        let Some(check @ Check { requirement: Requirement::Prints(_, answers), .. }) = &self.output_check
        else {
            return None;
        };
        let requirement = Requirement::Prints(text.into(), *answers);
        Some(Intent::Result(Check { requirement, ..check.clone() }))
    }

    /// Reads the query's answers, a goal that should be true, or a string that the blamed call should print.
    pub(super) fn read_intent(&self, line: &str) -> Result<Intent> {
        if let Ok(Term::Str(text)) = read_term(line, &self.program.syntax)
            && let Some(intent) = self.intended_output(&text)
        {
            return Ok(intent);
        }
        let goal = self.program.read_goal(line)?;
        let is_defined = |name| self.program.predicates.iter().any(|predicate| predicate.indicator == name);
        if Indicator::of(&goal).is_some_and(is_defined) {
            return Ok(Intent::Result(self.check_of(&goal, Requirement::Has)));
        }
        let expected = ExpectedAnswers::read(&self.query.query.goal, &[line.into()], &self.program.syntax)?;
        let requirement = Requirement::Exactly(Rc::new(expected));
        Ok(Intent::Result(Check { requirement, ..self.query.clone() }))
    }
}

/// Whether `later` says in full what `earlier` said of the same call's answers or output.
fn replaces(later: &Check, earlier: &Check) -> bool {
    later.query == earlier.query
        && matches!(
            (&later.requirement, &earlier.requirement),
            (Requirement::Exactly(_), Requirement::Exactly(_) | Requirement::Ends(_))
                | (Requirement::Prints(..), Requirement::Prints(..))
        )
}

impl Settings {
    pub fn write_fix(&self, fix: &Fix) -> Result<()> {
        for FileChange { path, old, new } in &fix.changes {
            repair::apply(&*self.options.system, path.as_ref(), old, new)?;
        }
        Ok(())
    }
}
