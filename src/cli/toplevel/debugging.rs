//! `:debug` and its kin. The query is never run again where the user can see it, and the answers
//! to questions last as long as the session, whatever becomes of the program or its worker.

use super::lines::Lines;
use super::workspace::note;
use crate::cli::advisers::Advisers;
use crate::cli::console::Console;
use crate::cli::dialogue::{Person, answer_number, take_back};
use crate::cli::loading::Flags;
use crate::cli::mending::Mending;
use crate::cli::pictures;
use crate::cli::seen::Seen;
use crate::cli::serve::{self, Opening};
use crate::cli::{Failure, debug};
use crate::diagnose::{Session, Standing, Symptom, SymptomKind, possibilities};
use crate::oracle::Oracles;
use crate::program::Program;
use crate::prune::strategy;
use crate::runtime::engine::Engine;
use crate::wording::Notation;
use std::path::Path;
use std::sync::Arc;

pub struct Debugging {
    advisers: Advisers,
    flags: Flags,
    oracles: Oracles,
    lines: Lines,
    /// The last diagnosis, with the program that it is about.
    last: Option<(Session, Arc<Program>)>,
    /// The way on from its verdict.
    mending: Option<Mending>,
}

impl Debugging {
    pub fn new(advisers: &Advisers, flags: &Flags, lines: &Lines) -> Result<Debugging, Failure> {
        let oracles = advisers.oracles(flags)?;
        Ok(Debugging {
            advisers: advisers.clone(),
            flags: flags.clone(),
            oracles,
            lines: lines.clone(),
            last: None,
            mending: None,
        })
    }

    /// If the symptom `is_assumed`, whatever else the user may have meant is asked about too.
    pub fn diagnose(
        &mut self,
        engine: &mut Engine,
        symptom: Symptom,
        seen: &Seen,
        is_assumed: bool,
        typed: &str,
    ) {
        let program = engine.program().clone();
        let symptoms = if is_assumed { possibilities(engine, &seen.run, symptom) } else { vec![symptom] };
        if let [only] = &symptoms[..] {
            note(&premise(only, seen, Notation::new(&program)));
        }
        self.last = Some((Session::of_symptoms(symptoms, &self.advisers.strategy), program));
        self.converse(engine, typed);
    }

    /// `typed` is the text of the clauses that were typed in.
    fn converse(&mut self, engine: &mut Engine, typed: &str) {
        let Some((session, program)) = &mut self.last else { return };
        let lines = Box::new(|prompt: &str| self.lines.reply(prompt));
        let mut person = Person { console: Console::Out, lines, watches: true, spoke: false };
        person.converse(session, engine, &mut self.oracles);
        self.mending =
            Mending::conclude(session, engine, &mut self.oracles, typed, (&self.advisers, &self.flags));
        engine.finish();
        let report = &session.report;
        debug::present(report, program, Console::Out, person.spoke);
        let is_remembered = report.rests_on.iter().any(|ground| ground.standing == Standing::Remembered);
        if is_remembered || (self.lines.is_interactive() && !report.rests_on.is_empty()) {
            note(":undo N takes back an answer that was a slip.");
        }
        if report.false_clause().is_some() && self.lines.is_interactive() {
            note(":inside goes on within the clause.");
        }
        let mending = self.mending.as_mut().filter(|_| self.lines.is_interactive());
        mending.and_then(|mending| mending.offer(report, Console::Out, ":fix")).inspect(|line| note(line));
    }

    /// The engine is about to run another query.
    pub fn leave_behind(&mut self) {
        self.last = None;
    }

    /// The session that `command` goes on from.
    fn session<'s>(
        last: &'s mut Option<(Session, Arc<Program>)>,
        engine: &Engine,
        command: &str,
    ) -> Result<&'s mut Session, Failure> {
        match last {
            Some((session, program)) if Arc::ptr_eq(program, engine.program()) => Ok(session),
            _ => Err(Failure(format!(
                "{command} goes on from a diagnosis of the last query, so use :debug first"
            ))),
        }
    }

    pub fn undo(&mut self, engine: &mut Engine, argument: &str, typed: &str) -> Result<(), Failure> {
        let session = Debugging::session(&mut self.last, engine, ":undo")?;
        let number = answer_number(argument).map_err(Failure)?;
        take_back(number, session, engine, &mut self.oracles).map_err(Failure)?;
        self.converse(engine, typed);
        Ok(())
    }

    pub fn go_inside(&mut self, engine: &mut Engine) -> Result<(), Failure> {
        let session = Debugging::session(&mut self.last, engine, ":inside")?;
        let lines = Box::new(|prompt: &str| self.lines.reply(prompt));
        let mut person = Person { console: Console::Out, lines, watches: true, spoke: false };
        if let Some(mut recorder) = session.recorder(engine) {
            person.go_inside(&session.report, &mut recorder);
        }
        engine.finish();
        Ok(())
    }

    pub fn fix(&mut self, engine: &mut Engine) -> Result<(), Failure> {
        let session = Debugging::session(&mut self.last, engine, ":fix")?;
        let mending = self
            .mending
            .as_mut()
            .ok_or(Failure("the last diagnosis found no bug for which a fix can be checked".into()))?;
        let lines = Box::new(|prompt: &str| self.lines.reply(prompt));
        mending.go_through(
            &mut Person { console: Console::Out, lines, watches: true, spoke: false },
            &mut session.report,
        )
    }

    /// Writes the last diagnosis as `debug --html` does.
    pub fn write_page(&mut self, engine: &mut Engine, file: &Path) -> Result<(), Failure> {
        let (session, program) =
            (Debugging::session(&mut self.last, engine, ":page")?, engine.program().clone());
        let sources = program.sources.files().map(|file| Path::new(program.sources.path(file)));
        pictures::check_output(":page", file, sources.chain(self.advisers.files()))?;
        let (title, mut recorder) = (format!("?- {}", last_query(engine)), session.recorder(engine));
        let showing = crate::storyboard::presentation(
            &session.report,
            recorder.as_mut(),
            &program,
            &title,
            &self.advisers.strategy,
            true,
        );
        pictures::write_page(
            ":page",
            file,
            &showing.map_err(|ending| pictures::unrecorded(&ending, &program))?,
        )
    }

    /// Opens the live page on the same program, until Ctrl-C.
    pub fn serve(&self, engine: &Engine, typed: String) -> Result<(), Failure> {
        let (files, query) = (engine.program().files.clone(), last_query(engine));
        let (advisers, flags) = (self.advisers.clone(), self.flags.clone());
        serve::serve(Opening { files, typed, query, advisers, flags }, 0, self.lines.is_interactive())
    }

    /// Shows the strategy, after changing it if `name` is not empty.
    pub fn choose_strategy(&mut self, name: &str) -> Result<(), Failure> {
        let all = strategy::NAMES.join(", ");
        if strategy::NAMES.contains(&name) {
            self.advisers.strategy = name.to_owned();
        } else if !name.is_empty() {
            return Err(Failure(format!("there is no strategy `{name}`; there are {all}")));
        }
        note(&format!("The strategy is {}. There are {all}.", self.advisers.strategy));
        Ok(())
    }

    /// Starts again from what the flags name, as those files now stand.
    pub fn forget(&mut self) -> Result<(), Failure> {
        (self.oracles, self.last) = (self.advisers.oracles(&self.flags)?, None);
        note("The answers given in this session are forgotten, but for any in a --remember file.");
        Ok(())
    }
}

fn last_query(engine: &Engine) -> String {
    engine.query().map(|query| crate::syntax::display(&query.goal, engine.syntax(), None)).unwrap_or_default()
}

/// `:debug` takes the user's word for the symptom, so it says what it has taken.
fn premise(symptom: &Symptom, seen: &Seen, notation: Notation) -> String {
    let subject = notation.narrow().subject(&symptom.label);
    match symptom.kind {
        SymptomKind::Wrong => format!("Taking this answer as wrong: {subject}"),
        SymptomKind::Missing if seen.run.answers.is_empty() => {
            format!("Taking it that this should not fail: {subject}")
        }
        SymptomKind::Missing => format!("Taking it that this lacks an answer: {subject}"),
        SymptomKind::Output => format!("Taking it that this prints the wrong thing: {subject}"),
        SymptomKind::Duplicate => format!("Taking it that this should not repeat an answer: {subject}"),
        SymptomKind::Choicepoint => format!("Taking it that this should leave no choice point: {subject}"),
        SymptomKind::Slow => format!("Taking it that this should be quicker: {subject}"),
        SymptomKind::Exception => format!("Taking it that this should not raise that error: {subject}"),
        SymptomKind::Loop => format!("Taking it that this should end: {subject}"),
    }
}
