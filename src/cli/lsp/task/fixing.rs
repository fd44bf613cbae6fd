//! From a verdict to a fix, which the editor applies.

use super::person::{Person, Reply};
use super::verdict;
use crate::cli::lsp::event::TaskEvent;
use crate::oracle::Answer;
use crate::report::{diffs, fixes};
use crate::syntax::display;
use crate::workbench::{Command, Fixes, Result, Workbench};
use lsp_types::MessageType;

#[derive(PartialEq)]
pub enum Outcome {
    Finished,
    /// The person has said more about what the program should do, or has taken a reply back.
    KnowledgeChanged,
}

#[derive(Clone)]
enum Choice {
    Expect(String),
    Truth(Option<Answer>),
    Apply,
    Undo,
    Stop,
}

/// Ends with `KnowledgeChanged` only if an answer that the verdict rests on is taken back.
pub fn offer(workbench: &mut Workbench, person: &Person) -> Result<Outcome> {
    while let Some(fixing) = workbench.fixing() {
        let reply = match fixing.lacks_result {
            true => ask_for_result(workbench, person),
            false => choose_fix(workbench, person)?,
        };
        let result = match reply {
            Reply::Chose(Choice::Expect(text)) | Reply::Typed(text) => workbench.send(Command::Expect(&text)),
            Reply::Chose(Choice::Truth(answer)) => workbench.send(Command::TellFixesApart(answer)),
            Reply::Chose(Choice::Undo) => workbench.send(Command::Undo(None)),
            Reply::Clicked(item, _) => workbench.open_item(item),
            Reply::Chose(Choice::Apply) => {
                apply(person);
                break;
            }
            Reply::Chose(Choice::Stop) | Reply::Dismissed => break,
        };
        if let Err(why) = result {
            person.tell(MessageType::WARNING, &why.render(false));
        }
        if !workbench.is_explained() {
            return Ok(Outcome::KnowledgeChanged);
        }
        workbench.explain();
        verdict::mark(workbench, Vec::new(), person);
        person.draw(workbench);
    }
    Ok(Outcome::Finished)
}

/// The protocol has no way to ask for text, so the likely results are put as choices.
fn ask_for_result(workbench: &Workbench, person: &Person) -> Reply<Choice> {
    let results = workbench.likely_results();
    let Some(fixing) = workbench.fixing() else { return Reply::Dismissed };
    let (question, form) = (fixing.result_question(), fixing.result_form().replace('`', ""));
    let hint = "To get a fix, write the right result under the query's comment, as in `% expect: X = 1`, and debug it again.";
    let mut choices =
        Vec::from_iter(results.iter().map(|result| (&**result, Choice::Expect(result.clone()))));
    if person.has_panel {
        choices.extend([("Undo", Choice::Undo), ("Stop", Choice::Stop)]);
        return person.ask(&question, &choices, Some(&form));
    } else if !choices.is_empty() {
        choices.extend([("Something else", Choice::Stop), ("Undo", Choice::Undo)]);
        match person.ask(&question, &choices, None) {
            Reply::Chose(Choice::Stop) => {}
            reply => return reply,
        }
    }
    person.tell(MessageType::INFO, hint);
    Reply::Dismissed
}

fn choose_fix(workbench: &mut Workbench, person: &Person) -> Result<Reply<Choice>> {
    let Fixes { repair, distinguishing_goal } = workbench.find_fixes()?;
    let changes = Vec::from_iter(repair.fixes.iter().map(|fix| fix.changes.clone()));
    let goal = distinguishing_goal.as_ref().map(|goal| display(goal, &repair.program.syntax, None));
    let Some((claim, best)) = fixes::claim(repair).zip(changes.first()) else {
        person.tell(MessageType::INFO, &fixes::why_no_fix(repair));
        return Ok(Reply::Dismissed);
    };
    let offer = format!("{claim}\n{}", diffs::changes(best).join("\n"));
    verdict::mark(workbench, changes, person);
    Ok(match goal {
        Some(goal) => {
            let truths = [("Yes", Some(Answer::Yes)), ("No", Some(Answer::No)), ("Don't know", None)];
            let mut choices = Vec::from(truths.map(|(title, answer)| (title, Choice::Truth(answer))));
            choices.extend([("Undo", Choice::Undo), ("Stop", Choice::Stop)]);
            person.ask(&format!("Several fixes fit. Is this true?  {goal}"), &choices, None)
        }
        None if person.can_apply_edits => person.ask(
            &offer,
            &[("Apply", Choice::Apply), ("Not now", Choice::Stop), ("Undo", Choice::Undo)],
            None,
        ),
        None => {
            person.tell(MessageType::INFO, &format!("{offer}\nIt is a quick fix of the verdict."));
            Reply::Dismissed
        }
    })
}

fn apply(person: &Person) {
    match person.wait_for(TaskEvent::ApplyFix)["applied"] == true {
        true => person.tell(MessageType::INFO, "The fix is applied. The editor's undo takes it back."),
        false => person.tell(MessageType::WARNING, "The editor did not apply the fix."),
    }
}
