//! The questions that lead to a verdict.

use super::fixing::{self, Outcome};
use super::person::{Person, Reply};
use super::verdict;
use crate::cli::lsp::event::{Results, TaskEvent};
use crate::diagnose::{Next, Question};
use crate::oracle::Answer;
use crate::wording::Palette;
use crate::workbench::{Command, Result, Workbench};
use lsp_types::MessageType;
use serde_json::json;

#[derive(Clone)]
enum Choice {
    Answer(Option<Answer>),
    AnswerIsMissing,
    Undo,
    Stop,
}

/// Goes to a verdict and on to its fix, and back to the questions if an answer is taken back.
pub fn hold(workbench: &mut Workbench, person: &Person) -> Result<()> {
    let mut remarks = String::new();
    loop {
        match workbench.advance() {
            Next::Answered(..) => {}
            Next::Remark(sentence) => remarks += &(sentence + "\n"),
            Next::Ask(question) => {
                if !ask(&question, &std::mem::take(&mut remarks), workbench, person) {
                    person.tell(MessageType::INFO, "The dialogue has ended, with no verdict.");
                    return Ok(());
                }
            }
            Next::Concluded => {
                person.log(&std::mem::take(&mut remarks));
                workbench.explain();
                verdict::announce(workbench, person);
                if fixing::offer(workbench, person)? == Outcome::Finished {
                    return Ok(());
                }
                person.send(TaskEvent::Found(Results::default()));
                person.show(json!({"verdict": null}));
            }
        }
    }
}

/// Returns whether the person replied. To dismiss the question is no answer.
fn ask(question: &Question, remarks: &str, workbench: &mut Workbench, person: &Person) -> bool {
    let may_undo = workbench.standing_answers().iter().any(|answer| answer.origin.is_empty());
    let may_be_inadmissible = question.number.is_some() && question.is_about_one_call();
    let choices = [
        Some(("Yes", Choice::Answer(Some(Answer::Yes)))),
        Some(("No", Choice::Answer(Some(Answer::No)))),
        Some(("Don't know", Choice::Answer(None))),
        workbench.asks_about_an_answer().then_some(("An answer is missing", Choice::AnswerIsMissing)),
        may_be_inadmissible.then_some(("Should not be called", Choice::Answer(Some(Answer::Inadmissible)))),
        may_undo.then_some(("Undo", Choice::Undo)),
        Some(("Stop", Choice::Stop)),
    ];
    let message = remarks.to_owned() + &workbench.question_text(question, false, Palette::PLAIN);
    person.draw(workbench);
    let result = match person.ask(&message, &Vec::from_iter(choices.into_iter().flatten()), None) {
        Reply::Chose(Choice::Answer(answer)) => workbench.send(Command::Answer(answer)),
        Reply::Chose(Choice::AnswerIsMissing) => {
            workbench.debug_missing_answer();
            Ok(())
        }
        Reply::Chose(Choice::Undo) => workbench.send(Command::Undo(None)),
        Reply::Chose(Choice::Stop) => workbench.send(Command::Quit),
        Reply::Clicked(item, true) => workbench.open_item(item),
        Reply::Clicked(item, false) => workbench.send(Command::JudgeItem(item)),
        Reply::Typed(_) | Reply::Dismissed => return false,
    };
    if let Err(why) = result {
        person.tell(MessageType::WARNING, &why.render(false));
    }
    true
}
