//! The questions that lead to a verdict.

use super::keyword::Keyword;
use super::{NOT_UNDERSTOOD, PROMPT, Person, WasReply, ahead, send};
use crate::diagnose::{Next, Question};
use crate::oracle::Answer;
use crate::report::parts;
use crate::report::question::printout_lines;
use crate::wording::{DIM, Notation};
use crate::workbench::{Command, Workbench};

impl Person<'_> {
    /// Goes on to the verdict, and has it explained.
    pub fn ask_questions(&mut self, workbench: &mut Workbench) {
        let palette = self.console.palette();
        loop {
            match workbench.advance() {
                Next::Ask(question) => {
                    self.show_question(
                        &workbench.question_text(&question, false, palette),
                        workbench.suspects_left(),
                    );
                    let line = ahead::read(&mut self.lines, PROMPT, workbench);
                    self.read_reply(line, workbench, |person, workbench, word, rest| {
                        person.handle(workbench, &question, word, rest)
                    });
                }
                Next::Answered(question, answer, by)
                    if !self.is_quiet && (question.number.is_some() || answer == Answer::No) =>
                {
                    self.show_question(&workbench.question_text(&question, false, palette), None);
                    let by = palette.paint(DIM, &format!("({})", by.name()));
                    self.console.line(&format!("{PROMPT}{}  {by}", answer.name()));
                }
                Next::Remark(sentence) if !self.is_quiet || self.has_printed => self.console.line(&sentence),
                Next::Answered(..) | Next::Remark(_) => {}
                Next::Concluded => return workbench.explain(),
            }
        }
    }

    fn handle(&self, workbench: &mut Workbench, question: &Question, word: Keyword, rest: &str) -> WasReply {
        let (program, palette) = (workbench.program().clone(), self.console.palette());
        let (label, notation) = (&question.label, Notation::new(&program));
        match (word, rest) {
            (Keyword::Whole, "") => {
                self.console.line(&workbench.question_text(question, true, palette));
                Ok(false)
            }
            _ if question.is_about_waiting => {
                Err("Answer y if these goals may be left waiting, or n; or skip, undo, whole or quit.".into())
            }
            (Keyword::No | Keyword::Inadmissible, _) if !question.others.is_empty() => {
                Err("Answer n if any of these calls is amiss, and fewer will be asked about.".into())
            }
            (Keyword::No, _) => send(workbench, Command::AnswerAtPart(Answer::No, rest)),
            (Keyword::Inadmissible, _) => {
                workbench.send(match rest {
                    "" => Command::Answer(Some(Answer::Inadmissible)),
                    _ => Command::AnswerAtPart(Answer::Inadmissible, rest),
                })?;
                let call = notation.snapshot(&label.call, false);
                let differs = call != notation.snapshot(label.subject(), false);
                self.show(differs.then(|| format!("So this call should never be made:  {call}")))
                    .and(Ok(true))
            }
            (Keyword::Trust, _) => {
                self.show([format!("Trusting {}.", workbench.trusted_name(rest)?)])?;
                send(workbench, Command::Trust(rest))
            }
            (Keyword::Parts, _) => self.show(parts::numbering(notation, label, rest, palette)?),
            (Keyword::Clause, "") => self.show(workbench.clauses(palette)?),
            (Keyword::Help, _) => self.show(include_str!("help.txt").lines()),
            (Keyword::From, "") => self.show(workbench.callers(false, palette)?),
            (Keyword::Browse, _) => self.show(workbench.tree_listing(rest, palette)?),
            (Keyword::Judge, _) => send(workbench, Command::Judge(rest)),
            (Keyword::Mark, "") => {
                let wrong = workbench.last_wrong_call()?;
                self.show([format!("Last found wrong:  {}", notation.subject(&wrong))])?;
                match wrong.printout() {
                    Some(_) => self.show(printout_lines(notation, &wrong)),
                    None => self.show(parts::numbering(notation, &wrong, "", palette)?),
                }
            }
            (Keyword::Mark, _) => send(workbench, Command::Mark(rest)),
            _ => Err(NOT_UNDERSTOOD.into()),
        }
    }
}
