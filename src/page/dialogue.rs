//! The dialogue on the page: its clicks as commands, and its panels.

use super::action::{Action, Button};
use super::files::Mark;
use crate::diagnose::{AskedQuestion, Next, Question, Report};
use crate::report::{diffs, fixes, inside, live, supporting_answers};
use crate::syntax::{Span, display};
use crate::wording::{Notation, Palette, counted};
use crate::workbench::{Command, Fixes, Fixing, Result, Workbench};
use serde_json::{Value, json};

/// How the reader has chosen to see the question that waits, and the remarks that came with it.
#[derive(Default)]
pub struct Dialogue {
    remarks: Vec<String>,
    is_unabridged: bool,
    shows_callers: bool,
}

impl Dialogue {
    /// Works up to the next question, or the verdict.
    pub fn advance(&mut self, workbench: &mut Workbench) {
        loop {
            match workbench.advance() {
                Next::Remark(sentence) => self.remarks.push(sentence),
                Next::Answered(..) => {}
                Next::Ask(_) | Next::Concluded => return,
            }
        }
    }

    pub fn act(&mut self, action: &Action, workbench: &mut Workbench) -> Result<()> {
        match action {
            Action::Whole => self.is_unabridged = !self.is_unabridged,
            Action::Callers => self.shows_callers = !self.shows_callers,
            Action::Up => workbench.close_items(),
            Action::Open(item) => workbench.open_item(*item)?,
            _ => {
                match action {
                    Action::Undo(index) => workbench.take_back(*index)?,
                    _ => workbench.send(command(action)?)?,
                }
                if workbench.question().is_none() && !workbench.is_explained() {
                    *self = Dialogue::default();
                }
                self.advance(workbench);
            }
        }
        Ok(())
    }

    pub fn panel(&self, workbench: &mut Workbench) -> String {
        let program = workbench.program().clone();
        let notation = Notation::new(&program);
        let notation = Notation { width: notation.width.filter(|_| !self.is_unabridged), ..notation };
        let mut data = json!({"remarks": self.remarks, "is_whole": self.is_unabridged, "history": history(workbench),
                              "is_racing": workbench.race().is_some(), "may_race": workbench.has_tree()});
        if let Some(question) = workbench.question().cloned() {
            data["question"] = self.question_data(&question, notation, workbench);
        } else if let Some(asked) = workbench.inside_question() {
            let card = live::card(&inside::question(notation, asked.number, &asked.point, Palette::PLAIN));
            let progress = format!("Inside the clause · {}", counted(asked.suspects, "suspect"));
            data["question"] = json!({"card": card, "progress": progress});
        } else if let Some(report) = workbench.report() {
            data["verdict"] = live::verdict(report, &program);
            data["fixing"] = workbench.fixing().map(fixing_data).unwrap_or_default();
            data["is_complete"] = (workbench.is_explained() && workbench.fixing().is_none()).into();
            data["may_enter"] = (report.inside.is_none() && report.false_clause().is_some()).into();
            data["narrowed"] =
                report.inside.as_ref().map(|result| inside::result(result, &program, Palette::PLAIN)).into();
        }
        live::panel("dialogue", &data)
    }

    fn question_data(&self, question: &Question, notation: Notation, workbench: &mut Workbench) -> Value {
        let (label, is_call) = (&question.label, question.is_about_one_call());
        let card = live::card(&workbench.question_text(question, self.is_unabridged, Palette::PLAIN));
        let predicate =
            label.predicate.filter(|_| is_call).map(|predicate| &notation.program.predicates[predicate]);
        let number = live::questions_asked(&workbench.answers_so_far()) + 1;
        let mut data = json!({
            "card": if is_call { live::parts(notation, label, card) } else { live::with_numbered_lines(card) },
            "is_table": question.is_table(),
            "is_call": is_call,
            "predicate": predicate.map(|predicate| predicate.indicator.to_string()),
            "progress": question.number.map_or("The query".into(), |_| format!("Question {number}")),
        });
        if let Some(suspects) = workbench.suspects_left() {
            data["progress"] = format!("Question {number} · {suspects}").into();
            let wrong =
                workbench.last_wrong_call().ok().map(|wrong| live::parts(notation, &wrong, json!({})));
            data["known"] = wrong.filter(|card| card["has_parts"] == true || card["lines"].is_array()).into();
            data["has_callers"] = true.into();
            let callers = self.shows_callers.then(|| workbench.callers(self.is_unabridged, Palette::PLAIN));
            data["callers"] = callers.and_then(Result::ok).map(|lines| lines.join("\n")).into();
        }
        data
    }
}

fn command(action: &Action) -> Result<Command<'_>> {
    Ok(match action {
        Action::Reply(Button::Quit) => Command::Quit,
        Action::Reply(choice) => Command::Answer(choice.answer()),
        Action::Marked(choice, numbers) => {
            Command::AnswerAtPart(choice.answer().ok_or("That is no answer.")?, numbers)
        }
        Action::Mark(numbers) => Command::Mark(numbers),
        Action::Trust(text) => Command::Trust(text.trim()),
        Action::Judge(item) => Command::JudgeItem(*item),
        Action::Inside => Command::GoInside,
        Action::Race => Command::ToggleRace,
        Action::Lane(lane, choice) => Command::AnswerLane(*lane, choice.answer()),
        Action::Tell(choice) => Command::TellFixesApart(choice.answer()),
        Action::Expect(line) => Command::Expect(line),
        Action::ExpectText(text) => Command::ExpectOutput(text),
        _ => return Err("That does not go with this question.".into()),
    })
}

fn history(workbench: &Workbench) -> Value {
    let rows = workbench.standing_answers().into_iter().enumerate().map(|(index, standing)| {
        json!({"index": index, "may_undo": standing.can_be_taken_back(), "answer": standing.statement.answer.name(),
               "text": standing.statement.text, "origin": standing.origin, "is_support": standing.supports_verdict})
    });
    rows.collect()
}

/// The data about fixes for `verdict.html`. Null while the search goes on.
fn fixing_data(fixing: &Fixing) -> Value {
    let mut data = match &fixing.fixes {
        None if fixing.lacks_result => json!({"lacks_answer": true}),
        None => return Value::Null,
        Some(Err(error)) => json!({"words": error}),
        Some(Ok(Fixes { repair, distinguishing_goal })) => {
            let checks = counted(repair.checks, "check");
            let caveat =
                format!("A fix fits all that is known ({checks}), and may still be wrong for other calls.");
            json!({
                "telling": distinguishing_goal.as_ref().map(|goal| display(goal, &repair.program.syntax, None)),
                "fixes": Value::from_iter(repair.fixes.iter().map(|fix| diffs::changes(&fix.changes))),
                "words": if repair.fixes.is_empty() { fixes::why_no_fix(repair) } else { caveat },
            })
        }
    };
    (data["question"], data["example"]) =
        (fixing.result_question().into(), fixing.result_form().replace('`', "").into());
    (data["printed"], data["may_undo"]) = (fixing.wrong_output().into(), fixing.has_intents.into());
    data
}

/// The panel in which strategies race, each in its own lane. Empty unless a race is on.
pub fn race_panel(workbench: &mut Workbench) -> String {
    let Some(lanes) = workbench.race() else { return String::new() };
    let fewest = lanes.iter().filter(|lane| lane.has_found_bug).map(|lane| lane.asked.len()).min();
    let row = |asked: &AskedQuestion| json!({"answer": asked.answer.name(), "text": supporting_answers::statement(asked, workbench.program())});
    let lanes = lanes.iter().map(|lane| {
        json!({"name": lane.strategy, "asked": Value::from_iter(lane.asked.iter().map(row)), "finding": lane.finding,
               "card": lane.question.as_deref().map(live::card), "is_first": lane.has_found_bug && Some(lane.asked.len()) == fewest})
    });
    live::panel(
        "race",
        &json!({"lanes": Value::from_iter(lanes), "may_undo": workbench.was_last_reply_in_race()}),
    )
}

/// What the source shows of the dialogue: the clauses in question, or the place of the bug.
pub fn marks(workbench: &Workbench) -> Vec<Mark> {
    let asked = clauses_in_question(workbench).map(|span| Mark { kind: "asked", span, note: None });
    let (spans, note) =
        workbench.report().and_then(|report| underlined(workbench, report)).unwrap_or_default();
    let noted =
        |(index, &span)| Mark { kind: "bug", span, note: (index + 1 == spans.len()).then(|| note.clone()) };
    asked.into_iter().chain(spans.iter().enumerate().map(noted)).collect()
}

/// The spans to underline in the source, with their note.
fn underlined(workbench: &Workbench, report: &Report) -> Option<(Vec<Span>, String)> {
    match (workbench.inside_question(), report.inside.as_ref().and_then(|inside| inside.fault.as_ref())) {
        (Some(asked), _) => Some((vec![asked.point.span], "The question is about this.".into())),
        (None, Some(fault)) => Some((vec![fault.span], "The bug is just here.".into())),
        _ => live::underlined(report, workbench.program()).filter(|_| workbench.question().is_none()),
    }
}

/// The clause that the call in question used, or else all the clauses of its predicate.
fn clauses_in_question(workbench: &Workbench) -> Option<Span> {
    let (question, program) = (workbench.question()?, workbench.program());
    let used = question.place.as_ref().and_then(|(tree, node)| tree.clause(*node));
    let clauses = &program.predicates[question.label.predicate?].clauses;
    let [first, last] = [clauses.first(), clauses.last()]
        .map(|end| used.or(end.copied()).map(|clause| program.clauses[clause].span));
    first.zip(last).map(|(first, last)| if first.file == last.file { first.to(last) } else { first })
}
