//! `:debug` and the commands that go on from it. The query is never run again where the user can see it.

use super::TopLevel;
use super::sources::note;
use crate::cli::console::Console;
use crate::cli::dialogue::Person;
use crate::cli::serve;
use crate::cli::{Failure, graph, pictures};
use crate::diagnose::{AnswerOrigin, Symptom};
use crate::page::PageSetup;
use crate::prune::strategy;
use crate::workbench::{Command, Workbench, answer_number};
use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;

impl TopLevel {
    /// The outcome of the last query that `name` means.
    fn outcome(&mut self, name: &str) -> Result<Symptom, Failure> {
        if self.last_tests.is_some() {
            return Err(Failure("the last query ran tests: use :debug, or ask the goal of one test".into()));
        }
        let symptom = self.workspace.workbench.outcome(name)?;
        if self.workspace.is_stale() {
            Console::Err
                .warning("a file has changed since that query; this is about the program as it was then");
        }
        Ok(symptom)
    }

    pub fn debug(&mut self, name: &str) -> Result<(), Failure> {
        if !self.take_up_test(name)? {
            let symptom = self.outcome(name)?;
            self.workspace
                .workbench
                .debug_last_query(symptom, name.is_empty())
                .inspect(|premise| note(premise));
        }
        self.continue_dialogue(":debug", |_, _| Ok(()))
    }

    pub fn draw_tree(&mut self, argument: &str) -> Result<(), Failure> {
        let (options, name) = graph::at_top_level(argument)?;
        let outcome = self.outcome(name)?;
        Console::Out.line(self.workspace.workbench.draw_outcome(&outcome, options)?.trim_end());
        Ok(())
    }

    pub fn undo(&mut self, number: &str) -> Result<(), Failure> {
        self.continue_dialogue(":undo", |_, workbench| {
            workbench.send(Command::Undo(answer_number(number).map_err(Failure)?))?;
            if workbench.is_explained() {
                note("Your last reply after the verdict is taken back.");
            }
            Ok(())
        })
    }

    /// Does `action` on the last diagnosis. If that leaves no verdict, asks the questions that lead to one.
    pub fn continue_dialogue(
        &mut self,
        command: &str,
        action: impl FnOnce(&mut Person, &mut Workbench) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let (workbench, is_interactive) = (&mut self.workspace.workbench, self.lines.is_interactive());
        need_diagnosis(workbench, command)?;
        let mut person = Person::new(Box::new(|prompt: &str| self.lines.reply(prompt)));
        action(&mut person, workbench)?;
        if workbench.is_explained() {
            return Ok(());
        }
        // A test is run again to debug it, and has shown its output already.
        self.workspace.is_muted.store(true, Relaxed);
        person.ask_questions(workbench);
        self.workspace.is_muted.store(false, Relaxed);
        person.show_verdict(workbench);
        let Some(report) = workbench.report() else { return Ok(()) };
        let is_remembered = report.rests_on.iter().any(|answer| answer.origin == AnswerOrigin::Remembered);
        if is_remembered || (is_interactive && !report.rests_on.is_empty()) {
            note(":undo N takes back an answer that was a slip.");
        }
        if is_interactive {
            report.false_clause().inspect(|_| note(":inside goes on within the clause."));
            person.offer_fix(workbench, ":fix").inspect(|hint| note(hint));
        }
        Ok(())
    }

    /// Writes the last diagnosis as `debug --html` does.
    pub fn write_page(&mut self, file: &Path) -> Result<(), Failure> {
        let workbench = &mut self.workspace.workbench;
        need_diagnosis(workbench, ":page")?;
        let (program, title) = (workbench.program().clone(), format!("?- {}", workbench.last_query_text()));
        pictures::check_output(
            ":page",
            file,
            program.paths().chain(workbench.settings.oracle_files.paths()),
        )?;
        pictures::write_page(":page", file, &workbench.present(&program, &title, true)?)
    }

    /// Opens the live page on the same program, until Ctrl-C.
    pub fn serve(&self) -> Result<(), Failure> {
        let (workbench, program) = (&self.workspace.workbench, self.workspace.workbench.program());
        let setup = PageSetup {
            files: program.files.clone(),
            typed: program.typed_text().into(),
            query: workbench.last_query_text(),
            settings: workbench.settings.clone(),
        };
        serve::serve(setup, 0, self.lines.is_interactive())
    }

    /// Shows the strategy, after changing it if `name` is not empty.
    pub fn choose_strategy(&mut self, name: &str) -> Result<(), Failure> {
        let workbench = &mut self.workspace.workbench;
        if !name.is_empty() {
            workbench.choose_strategy(name)?;
        }
        note(&format!(
            "The strategy is {}. There are {}.",
            workbench.settings.strategy,
            strategy::NAMES.join(", ")
        ));
        Ok(())
    }

    pub fn forget_answers(&mut self) -> Result<(), Failure> {
        self.workspace.workbench.load_oracles()?;
        self.workspace.workbench.stop_debugging();
        note("The answers given in this session are forgotten, but for any in a --remember file.");
        Ok(())
    }
}

fn need_diagnosis(workbench: &Workbench, command: &str) -> Result<(), Failure> {
    let refusal =
        || Failure(format!("{command} goes on from a diagnosis of the last query, so use :debug first"));
    workbench.report().map(drop).ok_or_else(refusal)
}
