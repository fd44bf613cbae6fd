//! A table for a predicate that has endless answers.

use super::finder::{BlamedRun, Cause, EditContext, Finder, TextEdit, mistake};
use crate::diagnose::Evidence;
use crate::program::{PredicateId, Program};
use crate::record::looping::LoopShape;
use crate::syntax::{Span, Term, display};

pub const FINDER: Finder = Finder { mistake: mistake!("library_misuse"), in_file, in_run, ..Finder::DEFAULT };

/// A table that had fewer answers when the run was stopped may have been kept from ending by something else.
const MIN_ANSWERS: usize = 100;

/// The line that starts with `:- table` and names a predicate, or else the predicate's first mention.
fn directive(program: &Program, predicate: PredicateId) -> Span {
    let source = &program.predicates[predicate];
    let (text, mut start) = (program.sources.file_text(source.first_mention), 0);
    for line in text.split_inclusive('\n') {
        let mut words = line
            .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
            .filter(|word| !word.is_empty());
        if line.trim_start().starts_with(":-")
            && words.next() == Some("table")
            && words.any(|word| *word == *source.indicator.name)
        {
            return Span { start, end: start + line.trim_end().len() as u32, ..source.first_mention };
        }
        start += line.len() as u32;
    }
    source.first_mention
}

fn cause(program: &Program, predicate: PredicateId) -> Cause {
    let source = &program.predicates[predicate];
    let explanation = format!(
        "{} has a `table` directive, and a table must be complete before it gives its first answer. This one was not complete when the run was stopped.",
        source.indicator
    );
    Cause::new(
        [directive(program, predicate)],
        explanation,
        "If it is meant to have endless answers, remove the directive. If not, bound them, or keep only the best with a mode such as `min`.",
    )
}

fn in_file(context: &EditContext, file: Span) -> Vec<TextEdit> {
    let program = context.program;
    let mut edits = Vec::new();
    for predicate in
        program.predicate_ids().filter(|&id| context.has_loop && program.predicates[id].table.is_some())
    {
        let source = &program.predicates[predicate];
        let span = directive(program, predicate);
        let words = String::from_iter(program.sources.text(span).split_whitespace());
        let is_alone = words.starts_with(":-table") && words.ends_with('.') && !words.contains(',');
        if span.file != file.file || !is_alone {
            continue;
        }
        let mut add = |text: String, advice: String| {
            edits.push(TextEdit { span, text, cause: Cause { advice, ..cause(program, predicate) } })
        };
        add(String::new(), "Remove the directive.".into());
        for (mode, kept) in
            [("min", "least"), ("max", "greatest")].into_iter().filter(|_| source.indicator.arity > 0)
        {
            let modes = [vec![Term::var("_"); source.indicator.arity - 1], vec![Term::atom(mode)]].concat();
            let head = display(&Term::app(source.indicator.name.clone(), modes), &program.syntax, None);
            add(
                format!(":- table {head}."),
                format!("Have it keep only the {kept} value of the last argument."),
            );
        }
    }
    edits
}

fn in_run(run: &BlamedRun) -> Option<Cause> {
    let is_growing = matches!(
        run.diagnosis.evidence,
        Evidence::Loop { table_answers: MIN_ANSWERS.., .. }
            | Evidence::Loop { shape: Some(LoopShape::TableGrows), .. }
    );
    is_growing.then(|| cause(run.program, run.diagnosis.predicate))
}
