//! The person at the keyboard, or a pipe that stands in for one. A line that is no answer, or that
//! only asks to see something, leaves the dialogue where it was.

mod afterwards;
mod ahead;
pub mod browse;
mod command;
mod inside;
mod lines;

pub use afterwards::{Wish, take_back};
pub use ahead::LONG_RUN;
pub use command::{answer_number, trusted};
pub use lines::{Lines, standard_lines};

use crate::cli::console::Console;
use crate::diagnose::{Next, Part, Question, Reply, Scene, Session, Suspect, instance_from_labels};
use crate::oracle::{Answer, By, Oracles};
use crate::program::Program;
use crate::record::{Claim, Label};
use crate::report::question::{printout_lines, question, together};
use crate::report::{parts, waiting};
use crate::runtime::engine::{Ending, Engine};
use crate::wording::{DIM, Notation, Palette, errors};
use command::Keyword;
use std::io::IsTerminal;

const PROMPT: &str = "   > ";
const HELP: &str = include_str!("help.txt");
const PUZZLED: &str = "Answer y or n, or ? for the other answers.";

pub struct Person<'a> {
    pub console: Console,
    pub lines: Lines<'a>,
    /// Whether to show the questions that others answer.
    pub watches: bool,
    /// Whether anything has been shown.
    pub spoke: bool,
}

/// What a line comes to: a reply, or else something to show. An error says why it is neither.
type Heard = Result<Option<Reply>, String>;

impl Person<'_> {
    /// Carries a session on to its conclusion.
    pub fn converse(&mut self, session: &mut Session, engine: &mut Engine, oracles: &mut Oracles) {
        loop {
            match session.next(engine, oracles) {
                Next::Ask(question) => {
                    let reply = self.ask(&question, session, engine);
                    session.reply(reply, engine, oracles);
                }
                Next::Answered(question, answer, by) => self.overhear(&question, answer, by, session, engine),
                Next::Remark(sentence) if self.watches || self.spoke => self.console.line(&sentence),
                Next::Remark(_) => {}
                Next::Concluded => return,
            }
        }
    }

    fn ask(&mut self, question: &Question, session: &Session, engine: &mut Engine) -> Reply {
        let left = session.scene(engine).map(|scene| browse::suspects(&scene));
        self.pose(&wording(question, false, session, engine, self.console.palette()), left);
        let first = ahead::read(&mut self.lines, PROMPT, session, engine);
        self.listen_from(first, |person, word, rest| match word {
            Keyword::Whole if rest.is_empty() => {
                person.console.line(&wording(question, true, session, engine, person.console.palette()));
                Ok(None)
            }
            _ if question.is_about_waiting => {
                Err("Answer y if these goals may be left waiting, or n; or skip, undo, whole or quit.".into())
            }
            Keyword::No | Keyword::Inadmissible if !question.others.is_empty() => {
                Err("Answer n if any of these calls is amiss, and fewer will be asked about.".into())
            }
            _ => person.hear(question, &engine.program().clone(), session.scene(engine).as_mut(), word, rest),
        })
    }

    /// A yes, a no or a skip. None if the person leaves.
    pub fn truth(&mut self) -> Option<Option<Answer>> {
        match self.listen(|_, _, _| Err("Answer y or n, or skip.".into())) {
            Reply::Answer(answer) => Some(Some(answer)),
            Reply::Leave => None,
            _ => Some(None),
        }
    }

    /// Whether somebody sits at a terminal.
    pub fn is_present(&self) -> bool {
        std::io::stdin().is_terminal() && self.console.is_terminal()
    }

    fn overhear(
        &mut self,
        question: &Question,
        answer: Answer,
        by: By,
        session: &Session,
        engine: &mut Engine,
    ) {
        if self.watches && (question.number.is_some() || answer == Answer::No) {
            self.pose(&wording(question, false, session, engine, self.console.palette()), None);
            let by = self.console.paint(DIM, &format!("({})", by.name()));
            self.console.line(&format!("{PROMPT}{}  {by}", answer.name()));
        }
    }

    /// Shows a question, with how much is left at the end of its first line.
    fn pose(&mut self, question: &str, left: Option<String>) {
        let (first, rest) = question.split_at(question.find('\n').unwrap_or(question.len()));
        let left = left.map(|left| format!("   {}", self.console.paint(DIM, &format!("({left})"))));
        self.console.line(&format!("{first}{}{rest}", left.unwrap_or_default()));
        self.spoke = true;
    }

    fn say(&self, lines: impl IntoIterator<Item = impl AsRef<str>>) -> Heard {
        lines.into_iter().for_each(|line| self.console.line(&format!("     {}", line.as_ref())));
        Ok(None)
    }

    /// Reads lines until `hear` makes a reply of one.
    fn listen(&mut self, hear: impl FnMut(&mut Self, Keyword, &str) -> Heard) -> Reply {
        let first = (self.lines)(PROMPT);
        self.listen_from(first, hear)
    }

    fn listen_from(
        &mut self,
        mut next: Option<String>,
        mut hear: impl FnMut(&mut Self, Keyword, &str) -> Heard,
    ) -> Reply {
        loop {
            let Some(line) = next else { return Reply::Leave };
            let heard = match command::read(&line) {
                Some((Keyword::Yes, "")) => return Reply::Answer(Answer::Yes),
                Some((Keyword::No, "")) => return Reply::Answer(Answer::No),
                Some((Keyword::Skip, "")) => return Reply::Skip,
                Some((Keyword::Undo, number)) => match command::answer_number(number) {
                    Ok(number) => return Reply::Undo(number),
                    Err(why) => Err(why),
                },
                Some((Keyword::Quit, "")) => return Reply::Leave,
                Some((word, rest)) => hear(self, word, rest),
                None => Err(PUZZLED.into()),
            };
            if let Ok(Some(reply)) = heard.or_else(|why| self.say([why])) {
                return reply;
            }
            next = (self.lines)(PROMPT);
        }
    }

    fn hear(
        &mut self,
        question: &Question,
        program: &Program,
        scene: Option<&mut Scene>,
        word: Keyword,
        rest: &str,
    ) -> Heard {
        let (label, palette, notation) = (&question.label, self.console.palette(), Notation::new(program));
        let unrecorded = |ending: Ending| {
            format!(
                "The run could not be repeated: {}.",
                errors::ending(&ending, program).unwrap_or_default()
            )
        };
        let reply = match (word, rest, scene) {
            (Keyword::No, ..) => Reply::Marked(Answer::No, part(notation, label, rest)?),
            (Keyword::Inadmissible, ..) => {
                let marked = (!rest.is_empty()).then(|| part(notation, label, rest)).transpose()?;
                let call = notation.snapshot(&label.call, false);
                if call != notation.snapshot(label.subject(), false) {
                    self.say([format!("So this call should never be made:  {call}")])?;
                }
                marked.map_or(Reply::Answer(Answer::Inadmissible), |part| {
                    Reply::Marked(Answer::Inadmissible, part)
                })
            }
            (Keyword::Trust, ..) => {
                let (predicates, name) = command::trusted(program, label.predicate, rest)?;
                self.say([format!("Trusting {name}.")])?;
                Reply::Trust(predicates)
            }
            (Keyword::Parts, ..) => return self.say(parts::numbering(notation, label, rest, palette)?),
            (Keyword::Clause, "", scene) => {
                let predicate = label.predicate.ok_or("This is the query, which has no clause.")?;
                let clause = scene.and_then(|scene| scene.tree.clause(scene.node));
                return self.say(browse::clauses(program, Suspect { predicate, clause }, palette));
            }
            (Keyword::Help, ..) => return self.say(HELP.lines()),
            (Keyword::From | Keyword::Browse | Keyword::Judge | Keyword::Mark, _, None) => {
                return Err(
                    "This is the query itself. Its calls can be seen once an outcome is rejected.".into()
                );
            }
            (Keyword::From, "", Some(scene)) => {
                return self.say(browse::callers(notation, scene, palette).map_err(unrecorded)?);
            }
            (Keyword::Browse, _, Some(scene)) => {
                let top = if rest.is_empty() { scene.wrong } else { node(scene, rest)? };
                return self.say(browse::outline(notation, scene, top, palette).map_err(unrecorded)?);
            }
            (Keyword::Judge, _, Some(scene)) => Reply::Turn(open_node(scene, rest)?),
            (Keyword::Mark, _, Some(scene)) => {
                let wrong = scene.recorder.label(scene.tree, scene.wrong).map_err(unrecorded)?;
                if rest.is_empty() {
                    self.say([format!("Last found wrong:  {}", notation.subject(&wrong))])?;
                    return match wrong.printout() {
                        Some(_) => self.say(printout_lines(notation, &wrong)),
                        None => self.say(parts::numbering(notation, &wrong, "", palette)?),
                    };
                }
                Reply::Mark(part(notation, &wrong, rest)?)
            }
            _ => return Err(PUZZLED.into()),
        };
        Ok(Some(reply))
    }
}

pub fn wording(
    asked: &Question,
    is_whole: bool,
    session: &Session,
    engine: &mut Engine,
    palette: Palette,
) -> String {
    let program = engine.program().clone();
    let notation = Notation::new(&program);
    let notation = Notation { width: notation.width.filter(|_| !is_whole), ..notation };
    if asked.is_about_waiting {
        return waiting::question(notation, asked.label.subject(), palette);
    } else if !asked.others.is_empty() {
        return together(notation, asked, palette);
    }
    let instance = asked
        .place
        .as_ref()
        .filter(|_| !matches!(asked.label.claim, Claim::Manner(_)))
        .zip(session.recorder(engine))
        .and_then(|((tree, node), mut recorder)| {
            instance_from_labels(&mut recorder, tree, *node).ok().flatten()
        });
    question(notation, asked.number, &asked.label, instance.as_ref(), palette)
}

pub fn part(notation: Notation, label: &Label, text: &str) -> Result<Part, String> {
    if let Some(count) =
        label.printout().map(|printout| printout.text().lines().count()).filter(|count| *count > 0)
    {
        let line = text.parse().ok().filter(|line| (1..=count).contains(line));
        return line
            .map(|line| vec![line])
            .ok_or(format!("Give the number of the wrong line, from 1 to {count}."));
    }
    match label.claim {
        Claim::Proved(_) => parts::find(notation, label, text),
        _ => Err("Only a goal that was proved has parts to mark. Give the answer alone.".into()),
    }
}

/// The node with the number that `browse` shows.
fn node(scene: &Scene, text: &str) -> Result<usize, String> {
    let count = scene.tree.nodes.len();
    let number = text.parse().ok().filter(|number| (1..=count).contains(number));
    number
        .map(|number| number - 1)
        .ok_or(format!("Give the number of a call, from 1 to {count}. `browse` shows them."))
}

/// As `node`, if an answer about it would tell anything.
fn open_node(scene: &Scene, text: &str) -> Result<usize, String> {
    match node(scene, text)? {
        node if scene.pruning.is_suspect_edge(scene.graph.edge(node)) => Ok(node),
        node if node == scene.wrong => {
            Err("That call is known to be wrong. `mark` points at its wrong part.".into())
        }
        _ => Err("The answers so far show that the bug is elsewhere. `undo` takes them back.".into()),
    }
}
