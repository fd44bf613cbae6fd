//! A dialogue and its conclusion as JSON. Fields may be added, but never renamed.

use crate::diagnose::{
    AnswerOrigin, AskedQuestion, Conclusion, Diagnosis, Evidence, Report, SupportingAnswer, Suspect,
    Suspension, Waiter,
};
use crate::program::Program;
use crate::record::{Behaviour, Claim, Label};
use crate::runtime::engine::Snapshot;
use crate::syntax::{Span, name_variables, writeq};
use crate::wording::Palette;
use serde_json::{Value, json};
use std::rc::Rc;

pub fn report(report: &Report, program: &Program) -> Value {
    let (outcome, bug, reason, suspects) = match &report.conclusion {
        Conclusion::Bug(bug) => ("bug", Some(diagnosis(bug, report, program)), None, &[][..]),
        Conclusion::NoBug(reason) => ("no_bug", None, Some(reason), &[][..]),
        Conclusion::Inconclusive { reason, suspects, .. } => {
            ("inconclusive", None, Some(reason), &suspects[..])
        }
    };
    let questions = report.questions.iter().map(|question| asked(question, program));
    json!({
        "schema": 1,
        "outcome": outcome,
        "symptom": report.symptom.map(|kind| kind.name()),
        "nodes": report.phases.first().map_or(0, |phase| phase.tree.size()),
        "nodes_estimated": report.phases.first().is_some_and(|phase| phase.tree.has_stubs()),
        "diagnosis": bug,
        "questions": questions.collect::<Vec<_>>(),
        "pending": report.pending.as_ref().map(|pending| questions_together(&pending.label, &pending.others, program)),
        "inside": report.inside.as_ref().map(|inside| super::inside::json(inside, program)),
        "reason": reason,
        "rests_on": rests_on(report, program),
        "left_out": super::left_out::json(&report.left_out_clauses, program),
        "suspects": suspects.iter().map(|&place| suspect(place, program)).collect::<Vec<_>>(),
    })
}

pub(super) fn merged(mut object: Value, more: Value) -> Value {
    if let (Some(fields), Value::Object(more)) = (object.as_object_mut(), more) {
        fields.extend(more);
    }
    object
}

fn asked(
    AskedQuestion { label, others, answer, answered_by, .. }: &AskedQuestion,
    program: &Program,
) -> Value {
    merged(
        questions_together(label, others, program),
        json!({"answer": answer.name(), "by": answered_by.name()}),
    )
}

fn rests_on(report: &Report, program: &Program) -> Value {
    let support = |support: &SupportingAnswer| {
        let is_remembered = support.origin == AnswerOrigin::Remembered;
        merged(asked(&support.asked, program), json!({"number": support.number, "remembered": is_remembered}))
    };
    report.rests_on.iter().map(support).collect()
}

/// Calls that are judged together, as the first call's question with every call in `together`.
fn questions_together(first: &Label, others: &[Rc<Label>], program: &Program) -> Value {
    let mut object = question(first, program);
    if !others.is_empty() {
        let labels = [first].into_iter().chain(others.iter().map(Rc::as_ref));
        object["together"] = labels.map(|label| question(label, program)).collect();
    }
    object
}

fn question(label: &Label, program: &Program) -> Value {
    let text = |term: &crate::syntax::Term| writeq(&name_variables(term), &program.syntax);
    let texts = |answers: &[Snapshot]| Value::from_iter(answers.iter().map(|answer| text(&answer.to_term())));
    let detail = match &label.claim {
        Claim::Answers { answers, ordered } => json!({"answers": texts(answers), "ordered": ordered}),
        Claim::FirstAnswers(answers) => json!({"answers": texts(answers), "ordered": true, "first": true}),
        Claim::Raises(ball) => json!({"exception": text(ball)}),
        Claim::Behaviour(manner) => merged(
            json!({"answers": texts(manner.answers())}),
            match manner {
                Behaviour::Prints(printout) => json!({"printed": printout.text()}),
                Behaviour::Repeats { times, .. } => json!({"times": times}),
                Behaviour::Takes { steps, .. } => json!({"steps": steps}),
                Behaviour::LeavesChoice(_) => Value::Null,
            },
        ),
        _ => Value::Null,
    };
    merged(json!({"kind": label.kind(), "text": text(&label.goal())}), detail)
}

pub fn suspect(Suspect { predicate, clause }: Suspect, program: &Program) -> Value {
    let source = &program.predicates[predicate];
    let span = clause.or(source.clauses.first().copied()).map(|clause| program.clauses[clause].span);
    json!({
        "predicate": source.indicator.to_string(),
        "clause": clause.map(|clause| program.clauses[clause].number),
        "file": span.map(|span| program.sources.path(span)),
        "line": span.map(|span| program.sources.line(span)),
    })
}

pub fn diagnosis(bug: &Diagnosis, report: &Report, program: &Program) -> Value {
    let blamed = Suspect { predicate: bug.predicate, clause: bug.clause };
    let mut place = merged(json!({"kind": bug.kind()}), suspect(blamed, program));
    if let Evidence::Deadlock(waiters) = &bug.evidence {
        place["waiting"] = waiting(waiters, program);
    }
    if let Evidence::WithCaller { caller, .. } = bug.evidence {
        place["caller"] = suspect(Suspect { predicate: caller, clause: None }, program);
    }
    let is_in_file =
        |span: &&Span| place["file"].as_str().is_none_or(|file| file == program.sources.path(**span));
    let places = Vec::from_iter(bug.places.iter().filter(is_in_file).copied());
    let explanation = super::diagnosis::explanation(bug, program, Palette::PLAIN).join("\n");
    merged(
        place,
        json!({"instance": writeq(&bug.instance(), &program.syntax), "certain": bug.is_certain(), "explanation": explanation,
               "rests_on": rests_on(report, program), "lines": program.sources.lines(&places),
               "cause": bug.cause.as_ref().and_then(|cause| Some(cause.mistake?.name)),
               "change": bug.cause.as_ref().map(|cause| super::diffs::diff(&cause.change, &*program.system)).filter(|diff| !diff.is_empty())}),
    )
}

fn waiting(waiters: &[Waiter], program: &Program) -> Value {
    let describe = |waiter: &Waiter| {
        let place = |site: &Suspension| {
            let predicate = program.clauses[site.clause].predicate;
            suspect(Suspect { predicate, clause: Some(site.clause) }, program)
        };
        json!({
            "goal": writeq(&waiter.goal, &program.syntax),
            "waits_for": waiter.awaited.iter().map(|name| &**name).collect::<Vec<_>>(),
            "clauses": waiter.sites.iter().map(place).collect::<Vec<_>>(),
        })
    };
    waiters.iter().map(describe).collect()
}
