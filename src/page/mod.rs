//! The live page's state: its files, its workbench, and what is shown of them. `cutset serve` and the playground
//! each hand it actions, and pass on what it puts in `Shared`.

mod action;
mod catalogue;
mod dialogue;
mod files;
mod lessons;
mod query;
mod shared;
mod testing;
mod transcript;

#[cfg(target_family = "wasm")]
pub use catalogue::KeptProgram;
pub use catalogue::{Shelf, untitled_names};
#[cfg(target_family = "wasm")]
pub use lessons::LESSONS;
pub use lessons::Lesson;
#[cfg(not(target_family = "wasm"))]
pub use shared::PageState;
pub use shared::Shared;

use crate::plunit::TestSymptom;
use crate::program::Program;
use crate::report::{diffs, left_out};
use crate::workbench::{Result, Settings, Workbench};
use action::Action;
use catalogue::{Catalogue, Choice};
use dialogue::Dialogue;
use files::Files;
use serde::Serialize;
use serde_json::json;
use std::path::PathBuf;
use std::sync::Arc;

pub struct PageSetup {
    pub files: Vec<PathBuf>,
    /// Clauses that were typed at the top level.
    pub typed: String,
    pub query: String,
    pub settings: Settings,
}

pub struct Page {
    shared: Arc<Shared>,
    workbench: Workbench,
    files: Files,
    /// Why the files do not load. The workbench then still has an earlier program, which must not be used.
    load_error: Option<String>,
    query: OfferedQuery,
    dialogue: Dialogue,
    failed_tests: Vec<TestSymptom>,
    /// Why the last action was not carried out.
    notice: Option<String>,
    /// None if the program was named at the start.
    catalogue: Option<Catalogue>,
}

/// The text for the query field. It replaces whatever was typed there before `time`.
#[derive(Serialize)]
struct OfferedQuery {
    text: String,
    time: String,
}

impl OfferedQuery {
    fn new(text: String, settings: &Settings) -> OfferedQuery {
        OfferedQuery { text, time: settings.options.system.now().as_micros().to_string() }
    }
}

impl Page {
    /// With a `shelf`, the page begins with the catalogue.
    pub fn open(
        PageSetup { files, typed, query, mut settings }: PageSetup,
        shelf: Option<Box<dyn Shelf>>,
        shared: Arc<Shared>,
    ) -> Result<Page> {
        settings.options.keep_going = true;
        let query = OfferedQuery::new(query, &settings);
        let mut files = Files::open(&files, &typed, &settings.options)?;
        files.refresh(&settings.options);
        let (program, load_error) = match files.load(&settings.options) {
            Ok(program) => (program, None),
            Err(error) => (settings.load(&[])?, Some(error.render(false))),
        };
        let mut workbench = Workbench::new(program, settings, shared.output(), shared.input());
        workbench.load_oracles()?;
        let page = Page {
            shared,
            workbench,
            files,
            load_error,
            query,
            failed_tests: Vec::new(),
            dialogue: Dialogue::default(),
            notice: None,
            catalogue: shelf.map(Catalogue::new),
        };
        page.show_warnings();
        Ok(page)
    }

    /// Loads the program again, and clears the transcript. `reason` is shown as a note.
    fn reload(&mut self, reason: Option<String>) {
        self.shared.change().transcript.clear();
        reason.inspect(|reason| self.shared.note(reason));
        self.failed_tests.clear();
        self.workbench.stop_debugging();
        let program = self.files.load(&self.workbench.settings.options);
        let start =
            |program| self.workbench.switch_to(program, self.shared.output(), self.shared.input(), false);
        self.load_error = program.map(start).err().map(|error| error.render(false));
        self.show_warnings();
    }

    /// Shows the warnings that have no place in the source.
    fn show_warnings(&self) {
        if let Some(program) = self.program() {
            let warnings = program.warnings.iter().filter(|warning| warning.span.is_none());
            for warning in warnings.chain(&self.workbench.directive_warnings) {
                self.shared.note(&warning.render(&program.sources, false));
            }
        }
    }

    fn program(&self) -> Option<&Program> {
        self.load_error.is_none().then(|| &**self.workbench.program())
    }

    /// Reloads the program if a file has changed, and returns whether one had.
    fn reload_if_changed(&mut self) -> bool {
        let has_changed = self.files.refresh(&self.workbench.settings.options);
        if has_changed {
            self.reload(Some("A file has changed, so the program has been loaded again.".into()));
        }
        has_changed
    }

    pub fn follow_files(&mut self) {
        if self.reload_if_changed() {
            self.notice = None;
            self.publish(true);
        }
    }

    pub fn act(&mut self, action: Action) {
        self.notice = self.carry_out(action).err().map(|error| error.render(false));
        self.shared.read().is_stopping = false;
        self.workbench.settings.options.system.interrupts().take();
        self.publish(true);
        let mut state = self.shared.change();
        (state.busy_since, state.is_stopping) = (None, false);
    }

    fn carry_out(&mut self, action: Action) -> Result<()> {
        self.reload_if_changed();
        let reason = match action {
            Action::Lesson(None) => return self.catalogue().map(|catalogue| catalogue.is_shown = true),
            Action::Lesson(Some(number)) => {
                return self
                    .open_lesson(Some(lessons::LESSONS.get(number).ok_or("There is no such lesson.")?));
            }
            Action::NewProgram => return self.open_lesson(None),
            Action::KeptProgram(name) => {
                let choice = self.catalogue()?.kept_program(&name).ok_or("There is no such program.")?;
                return self.open_choice(choice);
            }
            Action::Save { name, stamp, text } => {
                self.files.save(&name, &stamp, &text).map(|()| format!("Saved {name}."))?
            }
            Action::Apply(number) => {
                let change = diffs::changes(&self.workbench.apply_fix(number)?.changes).join("\n");
                format!("The fix is written. Run the query again to see what it does now.\n{change}")
            }
            _ if let Some(error) = &self.load_error => return Err(error.clone().into()),
            action => return self.use_program(action),
        };
        self.files.refresh(&self.workbench.settings.options);
        self.reload(Some(reason));
        Ok(())
    }

    fn catalogue(&mut self) -> Result<&mut Catalogue> {
        Ok(self.catalogue.as_mut().ok_or("There are no lessons here.")?)
    }

    /// Opens a lesson, or with none a new program.
    fn open_lesson(&mut self, lesson: Option<&'static Lesson>) -> Result<()> {
        let choice = self.catalogue()?.lesson(lesson).map_err(|error| error.to_string())?;
        self.open_choice(choice)
    }

    fn open_choice(&mut self, choice: Choice) -> Result<()> {
        let (settings, files) =
            (&mut self.workbench.settings, [&choice.file].into_iter().chain(&choice.tests));
        self.files = Files::open(&Vec::from_iter(files.cloned()), "", &settings.options)?;
        self.files.refresh(&settings.options);
        self.query = OfferedQuery::new(choice.query.clone(), settings);
        settings.oracle_files.tests.clone_from(&choice.tests);
        self.workbench.load_oracles()?;
        self.shared.change().transcript.hint = choice.lesson.map_or("", |lesson| lesson.hint);
        let catalogue = self.catalogue()?;
        (catalogue.is_shown, catalogue.chosen) = (false, choice);
        self.reload(None);
        Ok(())
    }

    /// Opens a file of the shelf by its name, which may be a lesson's or a new one.
    #[cfg(target_family = "wasm")]
    pub fn open_named(&mut self, name: &str, query: String, original: Option<String>) {
        let lessons = LESSONS.iter().filter(|lesson| lesson.file == name);
        let lesson = lessons.min_by_key(|lesson| lesson.query != query).filter(|_| original.is_none());
        let result = self.catalogue().and_then(|catalogue| match lesson {
            Some(_) => Ok(catalogue.lesson(lesson).map_err(|error| error.to_string())?),
            None => {
                Ok(Choice { file: name.into(), original, ..catalogue.kept_program(name).unwrap_or_default() })
            }
        });
        let result = result.and_then(|choice| self.open_choice(Choice { query, ..choice }));
        self.notice = result.err().map(|error| error.render(false));
        self.publish(true);
    }

    fn use_program(&mut self, action: Action) -> Result<()> {
        let (shared, workbench) = (&*self.shared, &mut self.workbench);
        let all = workbench.settings.limits.answers;
        match action {
            Action::Run(text) => {
                let goal = workbench.read_goal(text.trim().trim_start_matches("?-"))?;
                shared.change().transcript.clear();
                workbench.start_query(goal);
                query::show_answers(workbench, 1, shared);
                self.query = OfferedQuery::new(text, &workbench.settings);
            }
            Action::Strategy(name) => {
                workbench.choose_strategy(&name).map(|()| workbench.restart_debugging())?
            }
            Action::Leave => workbench.stop_debugging(),
            Action::RunTests => self.failed_tests = testing::run(workbench, shared),
            Action::DebugTest(number) => {
                workbench.debug_test(self.failed_tests.get(number).ok_or("Run the tests first.")?.clone())
            }
            _ if workbench.last_query().is_none() && workbench.report().is_none() => {
                return Err("Run a query first.".into());
            }
            Action::More => query::show_answers(workbench, 1, shared),
            Action::All => query::show_answers(workbench, all, shared),
            Action::Debug { symptom, line } => {
                if symptom == "missing" {
                    query::show_answers(workbench, all, shared);
                    workbench.stop_query();
                    if workbench.last_query().is_some_and(|run| !run.has_all_answers()) {
                        return Err(
                            "The query did not come to its end. Run it with the missing answer filled in."
                                .into(),
                        );
                    }
                }
                let outcome = workbench.outcome(&symptom)?;
                workbench.debug_outcome(outcome, line.map(|line| vec![line]));
            }
            Action::Restart => workbench.load_oracles().map(|()| workbench.restart_debugging())?,
            action => return self.dialogue.act(&action, workbench),
        }
        self.dialogue = Dialogue::default();
        self.dialogue.advance(workbench);
        Ok(())
    }

    /// Does a piece of what the person is likely to want next, and returns whether there was any.
    pub fn work_ahead(&mut self) -> bool {
        let has_worked =
            self.shared.while_idle(|| self.workbench.work_ahead(|| self.shared.has_action())) == Some(true);
        if has_worked && self.workbench.is_explained() {
            self.publish(false);
        }
        has_worked
    }

    /// Sets what the page is to show. If `is_new_turn`, a click on what it showed before will be refused.
    pub fn publish(&mut self, is_new_turn: bool) {
        let left_out_note =
            self.program().filter(|program| !program.left_out.is_empty()).map(left_out::summary);
        let mut view = json!({
            "phase": "query", "query": self.query, "strategy": self.workbench.settings.strategy, "dialogue": "", "race": "",
            "has_lessons": self.catalogue.is_some(), "lessons": "", "notice": self.notice,
            "trouble": self.load_error.clone().or(left_out_note), "sight": null,
            "original": null, "has_tests": self.program().is_some_and(|program| !program.units.is_empty()),
        });
        if let Some(catalogue) = self.catalogue.as_ref().filter(|catalogue| catalogue.is_shown) {
            (view["phase"], view["lessons"]) = ("lessons".into(), catalogue.panel().into());
        } else if self.workbench.report().is_some() {
            let workbench = &mut self.workbench;
            view["phase"] = if workbench.question().is_some() { "question" } else { "verdict" }.into();
            (view["dialogue"], view["race"]) =
                (self.dialogue.panel(workbench).into(), dialogue::race_panel(workbench).into());
            match workbench.draw_tree() {
                Ok(tree) => view["sight"] = tree,
                Err(error) => view["trouble"] = error.render(false).into(),
            }
        }
        view["files"] = self.files.described(self.program(), dialogue::marks(&self.workbench)).into();
        if let Some(Catalogue { chosen, .. }) = &self.catalogue {
            view["original"] = chosen.original.clone().into();
            // The path of a lesson's copy is another at each start.
            if let Some((lesson, file)) = chosen.lesson.zip(view["files"].get_mut(0)) {
                file["key"] = format!("/{}", lesson.file).into();
            }
        }
        let choices = self.program().map(|_| query::choices(&self.workbench)).unwrap_or_default();
        let (texts, mut state) = (self.files.texts(), self.shared.change());
        (state.view, state.texts, state.transcript.run) = (view, texts, choices);
        state.turn += u64::from(is_new_turn);
    }
}
