//! The live page's state: its files, its workbench, and what is shown of them.

use super::action::Action;
use super::dialogue::{self, Dialogue};
use super::files::Files;
use super::lessons::{Catalogue, LESSONS, Lesson};
use super::shared::Shared;
use super::transcript::TranscriptEntry;
use super::{PageSetup, query};
use crate::cli::Failure;
use crate::cli::interrupts::SYSTEM;
use crate::program::Program;
use crate::report::{diffs, left_out, live};
use crate::workbench::{Result, Workbench};
use serde::Serialize;
use serde_json::json;
use std::sync::Arc;

pub struct Page {
    shared: Arc<Shared>,
    workbench: Workbench,
    files: Files,
    /// Why the files do not load. The workbench then still has an earlier program, which must not be used.
    load_error: Option<String>,
    query: OfferedQuery,
    dialogue: Dialogue,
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
    fn new(text: String) -> OfferedQuery {
        OfferedQuery { text, time: SYSTEM.now().as_micros().to_string() }
    }
}

impl Page {
    pub fn open(
        PageSetup { files, typed, query, mut settings }: PageSetup,
        shared: Arc<Shared>,
    ) -> std::result::Result<Page, Failure> {
        settings.options.keep_going = true;
        let has_no_program = files.is_empty() && typed.is_empty();
        if has_no_program && settings.oracle_files.paths().next().is_some() {
            return Err(Failure("name the program too: the lessons are for a person to answer".into()));
        }
        let catalogue = has_no_program.then(Catalogue::new).transpose()?;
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
            query: OfferedQuery::new(query),
            dialogue: Dialogue::default(),
            notice: None,
            catalogue,
        };
        page.show_warnings();
        Ok(page)
    }

    /// Loads the program again, and clears the transcript. `reason` is shown as a note.
    fn reload(&mut self, reason: Option<String>) {
        self.shared.change().transcript.clear();
        reason
            .into_iter()
            .for_each(|reason| self.shared.change().transcript.push(TranscriptEntry::Note(reason)));
        self.workbench.stop_debugging();
        let program = self.files.load(&self.workbench.settings.options);
        let start =
            |program| self.workbench.switch_to(program, self.shared.output(), self.shared.input(), false);
        self.load_error = program.map(start).err().map(|error| error.render(false));
        self.show_warnings();
    }

    /// Shows the warnings that have no place in the source.
    fn show_warnings(&self) {
        let mut state = self.shared.change();
        if let Some(program) = self.program() {
            let warnings = program.warnings.iter().filter(|warning| warning.span.is_none());
            for warning in warnings.chain(&self.workbench.directive_warnings) {
                state.transcript.push(TranscriptEntry::Note(warning.render(&program.sources, false)));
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
                    .open_from_catalogue(Some(LESSONS.get(number).ok_or("There is no such lesson.")?));
            }
            Action::NewProgram => return self.open_from_catalogue(None),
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
    fn open_from_catalogue(&mut self, lesson: Option<&'static Lesson>) -> Result<()> {
        let file = self.catalogue()?.choose(lesson).map_err(|error| error.to_string())?;
        self.files = Files::open(&[file], "", &self.workbench.settings.options)?;
        self.files.refresh(&self.workbench.settings.options);
        self.workbench.load_oracles()?;
        self.query = OfferedQuery::new(lesson.map_or("", |lesson| lesson.query).into());
        self.shared.change().transcript.hint = lesson.map_or("", |lesson| lesson.hint);
        self.reload(None);
        Ok(())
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
                self.query = OfferedQuery::new(text);
            }
            Action::Strategy(name) => {
                workbench.choose_strategy(&name).map(|()| workbench.restart_debugging())?
            }
            Action::Leave => workbench.stop_debugging(),
            _ if workbench.last_query().is_none() => return Err("Run a query first.".into()),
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
            "lesson_text": null,
        });
        if self.catalogue.as_ref().is_some_and(|catalogue| catalogue.is_shown) {
            (view["phase"], view["lessons"]) =
                ("lessons".into(), live::panel("lessons", &json!({"lessons": LESSONS})).into());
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
        if let Some(lesson) = self.catalogue.as_ref().and_then(|catalogue| catalogue.lesson) {
            view["lesson_text"] = lesson.text.into();
            // The path of its copy is another at each start.
            view["files"].get_mut(0).into_iter().for_each(|file| file["key"] = lesson.file.into());
        }
        let choices = self.program().map(|_| query::choices(&self.workbench)).unwrap_or_default();
        let (texts, mut state) = (self.files.texts(), self.shared.change());
        (state.view, state.texts, state.transcript.run) = (view, texts, choices);
        state.turn += u64::from(is_new_turn);
    }
}
