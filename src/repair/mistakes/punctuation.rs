//! A comma for a full stop, or the other way round.

use super::finder::{BlamedRun, Cause, EditContext, Finder, TextEdit, mistake};
use crate::syntax::{Diagnostic, Span};

pub const FINDER: Finder = Finder { mistake: mistake!("punctuation"), in_file, in_run, ..Finder::DEFAULT };

/// Mends each line whose final punctuation disagrees with the indentation of the next line.
fn in_file(context: &EditContext, file: Span) -> Vec<TextEdit> {
    let (program, mut lines, mut start) = (context.program, Vec::new(), 0);
    for line in program.sources.text(file).split_inclusive('\n') {
        let code = line.split('%').next().unwrap_or_default().trim_end();
        lines.extend((!code.trim().is_empty()).then_some((start as u32, code)));
        start += line.len();
    }
    let edit = |(index, &(start, code)): (usize, &(u32, &str))| {
        let next = lines.get(index + 1).map_or("", |(_, next)| next);
        let (goes_on, end) = (next.starts_with([' ', '\t']), start + code.len() as u32);
        let last = code.chars().next_back()?;
        let lacks_mark = !program.left_out.is_empty()
            && (last.is_alphanumeric() || ")]!".contains(last))
            && !next.trim_start().starts_with([')', ';', '-']);
        let is_wrong_mark = last == if goes_on { '.' } else { ',' };
        let explanation = match (goes_on, is_wrong_mark) {
            (true, true) => {
                "This full stop ends the clause, so the goal on the next line is not a part of it."
            }
            (true, false) => "Nothing joins this goal to the one on the next line.",
            (false, _) => "The clause does not end here, so the next one is read as a part of it.",
        };
        let (text, advice) =
            if goes_on { (",", "Write a comma here.") } else { (".", "End it with a full stop.") };
        let cause =
            Cause::new([Span { start: end - last.len_utf8() as u32, end, ..file }], explanation, advice);
        let span = Span { start: end - u32::from(is_wrong_mark), end, ..file };
        (is_wrong_mark || lacks_mark).then(|| TextEdit { span, text: text.into(), cause })
    };
    lines.iter().enumerate().filter_map(edit).collect()
}

/// Detects that the run needed a clause which a missing or extra full stop kept from loading.
fn in_run(run: &BlamedRun) -> Option<Cause> {
    let name = &run.program.predicates[run.diagnosis.predicate].indicator;
    run.program.left_out_of(name).chain(run.missed_clauses.iter().copied()).find_map(|index| {
        let error = &run.program.left_out[index].error;

        let (explanation, span) = (format!("A clause was left out here: {}.", error.message), error.span?);
        let advice = "Goals are joined by commas, and a clause ends with a full stop.";
        is_about_full_stop(error).then(|| Cause::new([span], explanation, advice))
    })
}

pub fn is_about_full_stop(error: &Diagnostic) -> bool {
    error.help.iter().chain([&error.message]).any(|text| text.contains("full stop"))
}
