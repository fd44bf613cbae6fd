//! The debugging of one symptom: its session, and the experiments that follow the verdict.

use super::fixing::{Fixes, Fixing};
use super::log::Log;
use super::race::Race;
use super::tree_browser::TreeBrowser;
use super::{Result, Workbench};
use crate::diagnose::inside::InsideQuestion;
use crate::diagnose::{
    self, AskedQuestion, Complaint, Next, Question, Report, Session, SubtermPath, Symptom, SymptomKind,
};
use crate::plunit::TestSymptom;
use crate::prune::{Verdict, strategy};
use crate::record::Claim;
use crate::repair::{self, Fix};
use crate::runtime::engine::Query;
use crate::syntax::{printable, writeq};
use crate::wording::Notation;

/// A run of fewer steps is repeated before anybody notices, so nothing is fetched ahead for it.
const LONG_RUN: u64 = 1_000_000;

pub struct Debugging {
    pub session: Session,
    pub log: Log,
    /// The session's question that waits for a reply.
    pub question: Option<Question>,
    /// The replies to that question for which nothing has been fetched ahead yet.
    unprepared: Vec<Verdict>,
    /// Whether the experiments that complete the verdict have been made.
    pub is_explained: bool,
    /// The program tried to read, and had no input.
    lacked_input: bool,
    /// Set once the verdict is explained, if it is a bug whose symptom can be checked.
    pub fixing: Option<Fixing>,
    /// The question about the inside of the blamed clause that waits for a reply.
    pub inside_question: Option<InsideQuestion>,
    pub race: Option<Race>,
    pub tree_browser: TreeBrowser,
}

impl Debugging {
    fn new(session: Session) -> Debugging {
        Debugging {
            session,
            log: Log::default(),
            question: None,
            unprepared: Vec::new(),
            is_explained: false,
            lacked_input: false,
            fixing: None,
            inside_question: None,
            race: None,
            tree_browser: TreeBrowser::default(),
        }
    }

    /// Drops all that came of the session as it was before a change.
    pub fn follow_session(&mut self) {
        self.log.follow_session(self.session.reply_count());
        (self.question, self.inside_question, self.fixing, self.is_explained) = Default::default();
    }

    /// Any lane may have used an answer that is taken back, so each starts again from the replies that stand.
    pub fn restart_race(&mut self) {
        self.race = self.race.take().and_then(|_| Race::new(&self.session));
    }
}

impl Workbench {
    /// Will run `query`, find what is wrong with it, and diagnose that. `advance` does the work.
    pub fn debug_query(&mut self, query: Query, complaint: Complaint) {
        self.debugging = Some(Debugging::new(Session::of_query(query, complaint, &self.settings.strategy)));
    }

    /// Will run a test that has failed, from the database that it met, and diagnose it.
    pub fn debug_test(&mut self, symptom: TestSymptom) {
        let complaint = Complaint::of_test(&symptom.complaint, self.settings.has_exact_steps);
        let query = self.return_to_test(symptom);
        self.debug_query(query, complaint);
    }

    /// Whether the question that waits is about an answer of the query itself.
    pub fn asks_about_an_answer(&self) -> bool {
        self.question()
            .is_some_and(|asked| asked.number.is_none() && matches!(asked.label.claim, Claim::Proved(_)))
    }

    /// Starts the dialogue again, on the complaint that its query lacks an answer.
    pub fn debug_missing_answer(&mut self) {
        let Some(query) = self.engine.query().cloned() else { return };
        self.engine.set_state(self.engine.state_before().clone());
        let (kind, exact_steps) = (Some(SymptomKind::Missing), self.settings.has_exact_steps);
        self.debug_query(query, Complaint { kind, exact_steps, ..Complaint::default() });
    }

    /// Will diagnose an outcome of the last query. `mark` is its wrong part, if the person has named one.
    pub fn debug_outcome(&mut self, symptom: Symptom, mark: Option<SubtermPath>) {
        let session = Session::of_symptoms(vec![symptom], &self.settings.strategy);
        self.debugging = Some(Debugging::new(session.marked(mark)));
    }

    /// As `debug_outcome`. If the symptom `is_assumed`, the session first asks which of the query's outcomes is
    /// wrong. Where there is only one, returns a sentence that says what is taken to be wrong.
    pub fn debug_last_query(&mut self, symptom: Symptom, is_assumed: bool) -> Option<String> {
        let observed = self.query_run.as_ref()?.observation.as_ref()?;
        let symptoms = match is_assumed {
            true => diagnose::candidate_symptoms(&self.engine, observed, symptom),
            false => vec![symptom],
        };
        let notation = Notation::new(self.engine.program());
        let describe = |only| assumption_text(only, observed.answers.is_empty(), notation);
        let sentence = if let [only] = &symptoms[..] { Some(describe(only)) } else { None };
        self.debugging = Some(Debugging::new(Session::of_symptoms(symptoms, &self.settings.strategy)));
        sentence
    }

    /// Looks for a smaller query that goes wrong as `query` does, and puts it in the place of `query`. Returns its
    /// text, and a sentence for the person.
    pub fn shrink(&mut self, query: &mut Query, kind: Option<SymptomKind>) -> (Option<String>, String) {
        let Some(smaller) = repair::shrink(&mut self.engine, &mut self.oracles, query, kind, |_| true) else {
            let sentence = match self.oracles.are_automatic() {
                true => "No smaller query was found that goes wrong too.",
                false => "--shrink needs --reference, --spec or --tests to judge smaller queries.",
            };
            return (None, sentence.into());
        };
        let text = writeq(&smaller.goal, &self.program().syntax);
        let sentence = format!("This smaller query goes wrong too:  {}", printable(&text));
        *query = smaller;
        (Some(text), sentence)
    }

    /// A report for each strategy, with no person at hand; or the one report that says why there is no symptom.
    pub fn compare(
        &mut self,
        query: &Query,
        complaint: &Complaint,
        strategies: &[String],
    ) -> std::result::Result<Vec<Report>, Box<Report>> {
        diagnose::compare(&mut self.oracles, &mut self.engine, query, complaint, strategies)
    }

    pub fn choose_strategy(&mut self, name: &str) -> Result<()> {
        if !strategy::NAMES.contains(&name) {
            let names = strategy::NAMES.join(", ");
            return Err(format!("there is no strategy `{name}`; there are {names}").into());
        }
        self.settings.strategy = name.into();
        Ok(())
    }

    /// Starts the dialogue again from its symptom, with the strategy that is chosen now.
    pub fn restart_debugging(&mut self) {
        let (debugging, strategy) = (self.debugging.as_ref(), &self.settings.strategy);
        let session = debugging.and_then(|debugging| debugging.session.with_strategy(strategy));
        self.debugging = session.map(Debugging::new);
    }

    pub fn stop_debugging(&mut self) {
        self.debugging = None;
    }

    /// Works until there is something to show or to ask, or the verdict is reached.
    pub fn advance(&mut self) -> Next {
        let Some(debugging) = &mut self.debugging else { return Next::Concluded };
        let next = debugging.session.next(&mut self.engine, &mut self.oracles);
        match &next {
            Next::Ask(question) if debugging.question.is_none() => {
                debugging.question = Some(question.clone());
                debugging.unprepared = vec![Verdict::Wrong, Verdict::Correct];
            }
            Next::Concluded if !debugging.is_explained => {
                debugging.lacked_input = self.engine.io().ran_out_of_input()
            }
            _ => {}
        }
        if let (Next::Ask(_) | Next::Concluded, Some(race)) = (&next, &mut debugging.race) {
            race.advance(&debugging.log, &mut self.engine, &mut self.oracles);
        }
        next
    }

    pub fn question(&self) -> Option<&Question> {
        self.debugging.as_ref()?.question.as_ref()
    }

    pub fn inside_question(&self) -> Option<&InsideQuestion> {
        self.debugging.as_ref()?.inside_question.as_ref()
    }

    /// The questions so far that have a number, with their answers.
    pub fn answers_so_far(&self) -> Vec<AskedQuestion> {
        self.debugging.as_ref().map(|debugging| debugging.session.asked()).unwrap_or_default()
    }

    /// None if nothing is being debugged.
    pub fn report(&self) -> Option<&Report> {
        self.debugging.as_ref().map(|debugging| &debugging.session.report)
    }

    pub fn lacked_input(&self) -> bool {
        self.debugging.as_ref().is_some_and(|debugging| debugging.lacked_input)
    }

    /// Whether there is a verdict, and `explain` has completed it.
    pub fn is_explained(&self) -> bool {
        self.debugging.as_ref().is_some_and(|debugging| debugging.is_explained)
    }

    /// Completes the verdict by experiments, with everything known by now: a diagnosis gets its cause, and
    /// suspects are put in order.
    pub fn explain(&mut self) {
        let Some(debugging) = self.debugging.as_mut().filter(|debugging| debugging.question.is_none()) else {
            return;
        };
        if !std::mem::replace(&mut debugging.is_explained, true) {
            let Debugging { session, log, fixing, .. } = debugging;
            *fixing =
                Fixing::after_verdict(session, &mut self.engine, &mut self.oracles, &self.settings, log);
            self.engine.finish();
        }
        debugging.fixing.iter_mut().for_each(|fixing| fixing.explain(&mut debugging.session.report));
    }

    /// None until the verdict is explained, and unless a fix for it can be checked.
    pub fn fixing(&self) -> Option<&Fixing> {
        self.debugging.as_ref()?.fixing.as_ref()
    }

    fn explained_fixing(&mut self) -> Option<&mut Fixing> {
        self.explain();
        self.debugging.as_mut()?.fixing.as_mut()
    }

    /// The fixes that a short search finds, for a person who has not asked for one.
    pub fn quick_fixes(&mut self) -> Option<&repair::Repair> {
        self.explained_fixing()?.search_briefly()
    }

    /// Results that the query may be meant to give, each as `Command::Expect` takes it. They are for a person
    /// who can only choose, and not type.
    pub fn likely_results(&self) -> Vec<String> {
        self.fixing().map(Fixing::likely_results).unwrap_or_default()
    }

    /// The fixes that fit everything known by now.
    pub fn find_fixes(&mut self) -> Result<&Fixes> {
        let fixing = self
            .explained_fixing()
            .ok_or("the last diagnosis found no bug for which a fix can be checked")?;
        Ok(fixing.search().as_ref().map_err(Clone::clone)?)
    }

    /// Writes one of the fixes that `find_fixes` gave into its files. The program is not loaded again.
    pub fn apply_fix(&self, index: usize) -> Result<&Fix> {
        let fixes = self.fixing().and_then(|fixing| fixing.fixes.as_ref()?.as_ref().ok());
        let fix = fixes.and_then(|fixes| fixes.repair.fixes.get(index)).ok_or("There is no such fix.")?;
        self.settings.write_fix(fix).map(|()| fix)
    }

    /// Whether the query is so long that `prepare` saves the person a wait.
    pub fn is_worth_preparing(&self) -> bool {
        self.engine.steps() >= LONG_RUN
    }

    /// Fetches what the next question will need, if the one that waits gets `verdict`.
    pub fn prepare(&mut self, verdict: Verdict) {
        self.debugging.iter().for_each(|debugging| debugging.session.prepare(verdict, &mut self.engine));
    }

    /// Does one piece of what the person is likely to want next, and returns whether there was any. If
    /// `was_interrupted` says so afterwards, the result is dropped and the piece will be done again.
    pub fn work_ahead(&mut self, was_interrupted: impl FnOnce() -> bool) -> bool {
        let is_worth_preparing = self.is_worth_preparing();
        let Some(debugging) = &mut self.debugging else { return false };
        if debugging.question.is_some() {
            let verdict = debugging.unprepared.pop().filter(|_| is_worth_preparing);
            return verdict.map(|verdict| self.prepare(verdict)).is_some();
        }
        match &mut debugging.fixing {
            None if debugging.is_explained => return false,
            Some(fixing) if fixing.is_explained && (fixing.lacks_result || fixing.fixes.is_some()) => {
                return false;
            }
            Some(fixing) if fixing.is_explained => _ = fixing.search(),
            _ => self.explain(),
        }
        if let Some(debugging) = self.debugging.as_mut().filter(|_| was_interrupted()) {
            (debugging.is_explained, debugging.fixing) = (false, None);
        }
        true
    }
}

fn assumption_text(symptom: &Symptom, has_failed: bool, notation: Notation) -> String {
    let subject = notation.narrow().subject(&symptom.label);
    let claim = match symptom.kind {
        SymptomKind::Wrong => return format!("Taking this answer as wrong: {subject}"),
        SymptomKind::Missing if has_failed => "should not fail",
        SymptomKind::Missing => "lacks an answer",
        SymptomKind::Output => "prints the wrong thing",
        SymptomKind::Duplicate => "should not repeat an answer",
        SymptomKind::Choicepoint => "should leave no choice point",
        SymptomKind::Slow => "should be quicker",
        SymptomKind::Exception => "should not raise that error",
        SymptomKind::Loop => "should end",
    };
    format!("Taking it that this {claim}: {subject}")
}
