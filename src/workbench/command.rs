//! The replies that a person can give while debugging, and how each is taken back.

use super::debugging::Debugging;
use super::log::{Entry, Intent, RaceReply, Statement};
use super::race::Race;
use super::{Error, Result, Workbench, selection};
use crate::diagnose::inside::ClauseSession;
use crate::diagnose::{Question, Reply};
use crate::oracle::{Answer, AnsweredBy, SourcedAnswer};
use crate::report::inside;
use crate::syntax::display;
use crate::wording::{Notation, counted};

pub enum Command<'a> {
    /// Answers the question that waits: about a call, or about the inside of a clause. None skips it.
    Answer(Option<Answer>),
    /// Answers, and names the wrong part of the goal, or the wrong row of a table, by its numbers.
    AnswerAtPart(Answer, &'a str),
    /// Names the wrong part of the goal that was last found wrong.
    Mark(&'a str),
    /// Names predicates, or a file, that are right.
    Trust(&'a str),
    /// Asks now about the call that has this number in `Workbench::tree_listing`.
    Judge(&'a str),
    /// Asks now about this item of the tree as `Workbench::draw_tree` has drawn it.
    JudgeItem(usize),
    /// Leaves the question unanswered, and ends with the suspects.
    Quit,
    /// Says that no more replies will come. A reference goes on alone, as far as it can.
    EndOfInput,
    /// Takes back the answer with this number, or else the last reply of any kind.
    Undo(Option<usize>),
    /// Goes on from the verdict into the blamed clause.
    GoInside,
    /// Gives the query's right answers, a goal that should be true, or a string that should be printed.
    Expect(&'a str),
    /// Gives the text that the blamed call should print.
    ExpectOutput(&'a str),
    /// Says whether the goal that tells the fixes apart is true. None skips it.
    TellFixesApart(Option<Answer>),
    /// Starts a race of the strategies, or ends the one that is on.
    ToggleRace,
    /// Answers the question of this lane of the race. None skips it.
    AnswerLane(usize, Option<Answer>),
}

impl Workbench {
    /// Carries out a command; `advance` goes on from it. After an error, nothing has changed.
    pub fn send(&mut self, command: Command) -> Result<()> {
        let (statement, length) = (self.statement(&command), self.current().map_or(0, |now| now.log.0.len()));
        self.carry_out(command)?;
        if statement.is_some()
            && let Some((_, slot)) = self.current()?.log.0.get_mut(length)
        {
            *slot = statement;
        }
        Ok(())
    }

    /// What the log is to show for a command.
    fn statement(&self, command: &Command) -> Option<Statement> {
        let (debugging, notation) = (self.debugging.as_ref()?, Notation::new(self.program()).narrow());
        let claim = |question: &Question| match question.others.len() {
            _ if question.is_about_waiting => {
                format!("{} leaves goals waiting", notation.subject(&question.label))
            }
            0 => notation.statement(&question.label),
            more => format!("{}, and {}", notation.statement(&question.label), counted(more, "more call")),
        };
        Some(match *command {
            Command::Answer(Some(answer)) if let Some(asked) = &debugging.inside_question => {
                Statement::new(answer, inside::question_line(notation, &asked.point))
            }
            Command::Answer(Some(answer)) => {
                Statement::new(answer, claim(self.question().filter(|question| question.number.is_none())?))
            }
            Command::AnswerLane(lane, Some(answer)) => {
                Statement::new(answer, claim(debugging.race.as_ref()?.question(lane)?))
            }
            Command::Trust(text) => {
                Statement::new(Answer::Yes, format!("trust {}", self.trusted_name(text).ok()?))
            }
            Command::Expect(line) => Statement::new(Answer::Yes, line),
            Command::ExpectOutput(text) => Statement::new(Answer::Yes, format!("it should print {text:?}")),
            Command::TellFixesApart(Some(answer)) => {
                Statement::new(answer, display(self.fixing()?.distinguishing_goal()?, self.syntax(), None))
            }
            _ => return None,
        })
    }

    fn carry_out(&mut self, command: Command) -> Result<()> {
        let is_inside = self.inside_question().is_some();
        match command {
            Command::Answer(answer) if is_inside => {
                self.record(Entry::Inside(answer.map_or(Reply::Skip, Reply::Answer)))
            }
            Command::Quit | Command::EndOfInput if is_inside => self.record(Entry::Inside(Reply::Leave)),
            Command::Undo(number) => self.undo(number),
            Command::GoInside => self.go_inside(),
            Command::Expect(_) | Command::ExpectOutput(_) | Command::TellFixesApart(_) => {
                let intent = self.intent(command)?;
                self.record(Entry::Intent(intent))
            }
            Command::ToggleRace => {
                let debugging = self.current()?;
                debugging.race = debugging.race.is_none().then(|| Race::new(&debugging.session)).flatten();
                Ok(())
            }
            Command::AnswerLane(lane, answer) => self.answer_lane(lane, answer),
            _ => {
                let reply = self.session_reply(command)?;
                self.tell_session(reply)
            }
        }
    }

    pub(super) fn current(&mut self) -> Result<&mut Debugging> {
        Ok(self.debugging.as_mut().ok_or("Run a query first.")?)
    }

    fn session_reply(&mut self, command: Command) -> Result<Reply> {
        let (program, question) =
            (self.program().clone(), self.question().ok_or("No question waits.")?.clone());
        let notation = Notation::new(&program);
        Ok(match command {
            Command::AnswerAtPart(Answer::No, text) if question.is_table() => {
                Reply::WrongRow(selection::row(question.rows().len(), text)?)
            }
            Command::Answer(Some(Answer::Inadmissible)) | Command::AnswerAtPart(..)
                if !question.is_about_one_call() =>
            {
                return Err("That does not go with this question.".into());
            }
            Command::Answer(answer) => answer.map_or(Reply::Skip, Reply::Answer),
            Command::AnswerAtPart(answer, text) => {
                Reply::Marked(answer, selection::part(notation, &question.label, text)?)
            }
            Command::Mark(text) => Reply::Mark(selection::part(notation, &*self.last_wrong_call()?, text)?),
            Command::Trust(text) => {
                Reply::Trust(selection::trusted(&program, question.label.predicate, text)?.0)
            }
            Command::Judge(text) => Reply::Turn(selection::suspect_node(&self.phase_view()?, text)?),
            Command::JudgeItem(item) => self
                .current()?
                .tree_browser
                .turn_to(item)
                .ok_or("The answers so far show that the bug is elsewhere.")?,
            Command::EndOfInput => Reply::Absent,
            _ => Reply::Leave,
        })
    }

    fn tell_session(&mut self, reply: Reply) -> Result<()> {
        let Some(debugging) = &mut self.debugging else { return Ok(()) };
        if !matches!(reply, Reply::Turn(_) | Reply::Visit(..)) {
            debugging.tree_browser.reset();
        }
        debugging.session.reply(reply, &mut self.engine, &mut self.oracles);
        debugging.follow_session();
        Ok(())
    }

    fn intent(&mut self, command: Command) -> Result<Intent> {
        self.explain();
        let fixing = self.fixing().ok_or("No fix is being looked for.")?;
        match command {
            Command::Expect(line) => fixing.read_intent(line),
            Command::ExpectOutput(text) => {
                fixing.intended_output(text).ok_or("The blamed call prints nothing.".into())
            }
            Command::TellFixesApart(answer) if let Some(goal) = fixing.distinguishing_goal() => {
                Ok(Intent::Truth(goal.clone(), answer))
            }
            _ => Err("No question waits.".into()),
        }
    }

    /// Logs a reply in a race. An answer about one call is also stored, for the other lanes and the dialogue.
    fn answer_lane(&mut self, lane: usize, answer: Option<Answer>) -> Result<()> {
        let question = self.current()?.race.as_ref().and_then(|race| race.question(lane));
        let question = question.ok_or("No question waits.")?.clone();
        if let Some(answer) = answer.filter(|_| question.is_about_one_call()) {
            let sourced = SourcedAnswer::new(answer, AnsweredBy::Person);
            self.oracles.memory.note(&question.label, self.engine.program(), sourced);
        }
        self.current()?.log.0.push((Entry::Race(RaceReply { lane, question, answer }), None));
        Ok(())
    }

    fn record(&mut self, entry: Entry) -> Result<()> {
        let is_inside = matches!(entry, Entry::Inside(_));
        self.current()?.log.0.push((entry, None));
        if is_inside { self.go_inside() } else { self.follow_intents() }
    }

    pub(super) fn undo(&mut self, number: Option<usize>) -> Result<()> {
        let Some(debugging) = &mut self.debugging else {
            return Err("There is no answer to take back.".into());
        };
        let last = debugging.log.0.pop_if(|(last, _)| number.is_none() && !matches!(last, Entry::Session));
        match last.map(|(entry, _)| entry) {
            Some(Entry::Inside(_)) => return self.go_inside(),
            Some(Entry::Intent(_)) => return self.follow_intents(),
            Some(Entry::Race(RaceReply { question, answer, .. })) => {
                if answer.is_some() && question.is_about_one_call() {
                    self.oracles.memory.forget(&question.label, self.engine.program());
                }
            }
            _ => {
                debugging.session.check_undo(number, &self.engine)?;
                self.tell_session(Reply::Undo(number))?;
            }
        }
        self.current()?.restart_race();
        Ok(())
    }

    fn follow_intents(&mut self) -> Result<()> {
        let Debugging { fixing, log, .. } = self.current()?;
        fixing.iter_mut().for_each(|fixing| fixing.follow(log));
        Ok(())
    }

    /// Goes through the blamed clause with the replies in the log, up to the next question.
    fn go_inside(&mut self) -> Result<()> {
        let program = self.program().clone();
        let Debugging { session, log, inside_question, .. } = self.current()?;
        let mut inside = ClauseSession::new(&session.report, &program).ok_or_else(|| {
            Error::from(match session.report.false_clause() {
                Some(_) => "This use of the clause cannot be stepped through.",
                None => "Only a clause that gave a false answer has values to go through.",
            })
        })?;
        for reply in log.inside_replies() {
            inside.question().into_iter().for_each(|question| inside.reply(question, reply.clone()));
        }
        *inside_question = inside.question();
        session.report.inside = Some(inside.inside);
        Ok(())
    }
}
