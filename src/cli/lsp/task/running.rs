//! Loads the program, and runs the query or the tests of an order.

use super::person::Person;
use super::{Order, Target, dialogue};
use crate::cli::lsp::event::{Mark, MarkKind, Results, TaskEvent};
use crate::diagnose::Complaint;
use crate::plunit::{self, TestSymptom};
use crate::report::left_out;
use crate::report::test_results::{self, Tally};
use crate::wording::{Palette, errors};
use crate::workbench::{Error, Query, QueryEvent, Result, Workbench};
use lsp_types::MessageType;

/// A run shows no more answers than these.
const MAX_ANSWERS: usize = 20;

pub fn carry_out(
    Order { is_debugging, target, project, module, settings, .. }: Order,
    person: &Person,
) -> Result<()> {
    let mut program = project.load(&settings.options).map_err(Error::Text)?;
    if let Target::Tests { .. } = target {
        plunit::prepare(&mut program, &[]);
    }
    let workbench = &mut Workbench::new(program, settings, person.output(), None);
    let program = workbench.program().clone();
    workbench
        .directive_warnings
        .iter()
        .for_each(|warning| person.log(&warning.render(&program.sources, false)));
    if !program.left_out.is_empty() {
        person.tell(MessageType::WARNING, &left_out::summary(&program));
    }
    if is_debugging {
        workbench.load_oracles_for_program()?;
    }
    match target {
        Target::Query { goal, expect } => {
            let query = match module.and_then(|name| program.module_named(&name)) {
                Some(module) => Query { goal: workbench.read_goal(&goal)?, module },
                None => workbench.read_query(&goal)?,
            };
            if !is_debugging {
                show_answers(query, workbench, person);
                return Ok(());
            }
            workbench.expect_answers(&query, &expect)?;
            let exact_steps = workbench.settings.has_exact_steps;
            workbench.debug_query(query, Complaint { exact_steps, ..Complaint::default() });
        }
        Target::Tests { test } => match run_tests(test, is_debugging, workbench, person)? {
            Some(symptom) => workbench.debug_test(symptom),
            None => return Ok(()),
        },
    }
    dialogue::hold(workbench, person)
}

/// As the top level would show them, each after what it printed.
fn show_answers(Query { goal, module }: Query, workbench: &mut Workbench, person: &Person) {
    person.log("");
    workbench.start_query_in(module, goal);
    let mut transcript = String::new();
    while let Some(event) = workbench.next_answer() {
        transcript += &person.take_output();
        transcript += &match event {
            QueryEvent::Answer { text, is_last: true, .. } => text + ".",
            QueryEvent::Answer { text, number: MAX_ANSWERS, .. } => {
                workbench.stop_query();
                text + " ;\n(There may be more answers.)"
            }
            QueryEvent::Answer { text, .. } => text + " ;\n",
            QueryEvent::End(ending) => {
                errors::ending(&ending, workbench.program()).unwrap_or("false.".into())
            }
        };
    }
    match person.has_panel {
        true => person.log(&transcript),
        false => person.tell(MessageType::INFO, &transcript),
    }
}

/// If `is_debugging`, gives the first failure that can be debugged. Without one, it marks the tests that fail.
fn run_tests(
    name: String,
    is_debugging: bool,
    workbench: &mut Workbench,
    person: &Person,
) -> Result<Option<TestSymptom>> {
    let program = workbench.program().clone();
    let units = plunit::select(&program, &[], &[name])?;
    let (mut tally, mut marks, mut first_failure) = (Tally::default(), Vec::new(), None);
    workbench.run_tests(&units, |result| {
        tally.add(&result);
        let Some(message) = test_results::text(&result, &program, Palette::PLAIN, false) else { return };
        person.log(&message);
        if result.outcome.is_failure() {
            let failure = || Some((test_results::title(&result, &program), result.symptom()?));
            first_failure = first_failure.take().or_else(failure);
            marks.push(Mark { span: result.test.span, kind: MarkKind::FailedTest, message });
        }
    });
    if let Some((title, symptom)) = first_failure.filter(|_| is_debugging) {
        person.log(&test_results::symptom_text(&title, &symptom, &program, Palette::PLAIN));
        return Ok(Some(symptom));
    }
    person.send(TaskEvent::Found(Results { sources: program.sources.clone(), marks, fixes: Vec::new() }));
    person.tell(
        if tally.failed == 0 { MessageType::INFO } else { MessageType::WARNING },
        &tally.text(Palette::PLAIN),
    );
    Ok(None)
}
