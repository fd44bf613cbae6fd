//! The verdict, as a message and as a mark on the faulty clause.

use super::person::Person;
use crate::cli::lsp::event::{Mark, MarkKind, Results, TaskEvent};
use crate::diagnose::{Conclusion, FileChange, Report};
use crate::program::Program;
use crate::report::{live, panel};
use crate::workbench::Workbench;
use lsp_types::MessageType;
use serde_json::json;

pub fn announce(workbench: &mut Workbench, person: &Person) {
    mark(workbench, Vec::new(), person);
    person.draw(workbench);
    if let Some(report) = workbench.report().filter(|_| !person.has_panel) {
        let text = panel::verdict(report, workbench.program());
        // The diagnostic has the rest.
        let heading = text.lines().next().filter(|_| report.conclusion.diagnosis().is_some());
        person.tell(MessageType::INFO, heading.unwrap_or(&text));
    }
}

/// Shows the verdict as it now stands, with the fixes that the editor is to offer for it.
pub fn mark(workbench: &Workbench, fixes: Vec<Vec<FileChange>>, person: &Person) {
    let (Some(report), program) = (workbench.report(), workbench.program()) else { return };
    let marks = Vec::from_iter(mark_of(report, program));
    person.send(TaskEvent::Found(Results { sources: program.sources.clone(), marks, fixes }));
    person.show(json!({"verdict": panel::verdict(report, program)}));
}

fn mark_of(report: &Report, program: &Program) -> Option<Mark> {
    let (diagnosis, kind) = match &report.conclusion {
        Conclusion::Bug(diagnosis) => (&**diagnosis, MarkKind::Bug),
        Conclusion::Inconclusive { best_guess, .. } => (&**best_guess.as_ref()?, MarkKind::LikelyBug),
        Conclusion::NoBug(_) => return None,
    };
    let (places, _) = live::underlined(report, program)?;
    let span = match (diagnosis.clause, places.iter().min()) {
        (Some(clause), _) => program.clauses[clause].span,
        (None, Some(first)) => first.to(*places.iter().filter(|place| place.file == first.file).max()?),
        (None, None) => program.predicates[diagnosis.predicate].first_mention,
    };
    Some(Mark { span, kind, message: panel::verdict(report, program) })
}
