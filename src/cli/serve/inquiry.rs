//! One diagnosis on the page: a `Session`, what may follow its verdict, and how all that is shown.

use super::action::Action;
use super::fixing::Fixing;
use super::race::Race;
use super::sight::Sight;
use crate::cli::dialogue::{browse, part, take_back, trusted, wording};
use crate::cli::{Failure, pictures};
use crate::diagnose::inside::{Descent, InsideQuestion};
use crate::diagnose::{Asked, Next, Question, Reply, Session};
use crate::oracle::{By, Oracles};
use crate::program::Program;
use crate::report::{inside, live, supporting_answers};
use crate::runtime::engine::Engine;
use crate::syntax::Span;
use crate::wording::{Notation, Palette, counted};
use serde_json::{Value, json};

/// Of a longer dialogue, the last answers are listed.
const MOST_LISTED: usize = 50;

pub struct Inquiry {
    pub session: Session,
    /// None once the session has concluded.
    pub question: Option<Question>,
    /// The experiments that follow a conclusion have been made.
    pub is_complete: bool,
    pub fixing: Option<Fixing>,
    pub sight: Sight,
    descent: Option<(Descent, Option<InsideQuestion>)>,
    race: Option<Race>,
    remarks: Vec<String>,
    is_whole: bool,
    shows_callers: bool,
}

impl Inquiry {
    pub fn begin(session: Session, engine: &mut Engine, oracles: &mut Oracles) -> Inquiry {
        let (question, fixing, sight, descent, race, remarks, is_whole, shows_callers) = Default::default();
        let mut inquiry = Inquiry {
            session,
            question,
            is_complete: false,
            fixing,
            sight,
            descent,
            race,
            remarks,
            is_whole,
            shows_callers,
        };
        inquiry.go_on(engine, oracles);
        inquiry
    }

    fn go_on(&mut self, engine: &mut Engine, oracles: &mut Oracles) {
        (self.is_complete, self.fixing, self.descent, self.is_whole, self.shows_callers) = Default::default();
        self.question = loop {
            match self.session.next(engine, oracles) {
                Next::Ask(question) => break Some(question),
                Next::Remark(sentence) => self.remarks.push(sentence),
                Next::Answered(..) => {}
                Next::Concluded => break None,
            }
        };
    }

    pub fn act(&mut self, action: Action, engine: &mut Engine, oracles: &mut Oracles) -> Result<(), Failure> {
        let program = engine.program().clone();
        let is_inside = matches!(self.descent, Some((_, Some(_))));
        match (action, &mut self.fixing) {
            (Action::Whole, _) => self.is_whole = !self.is_whole,
            (Action::Callers, _) => self.shows_callers = !self.shows_callers,
            (Action::Up, _) => self.sight.up(),
            (Action::Open(item), _) => {
                self.session.recorder(engine).map_or(Ok(()), |mut own| self.sight.open(item, &mut own))?;
            }
            (Action::Race, _) => self.race = Race::of(&self.session).filter(|_| self.race.is_none()),
            (Action::Lane(lane, word), _) => {
                self.race.iter_mut().for_each(|own| own.reply(lane, word, engine, oracles))
            }
            (Action::Tell(word), Some(fixing)) => fixing.tell(word.answer()),
            (Action::Expect(goal), Some(fixing)) => fixing.expect(&goal)?,
            (Action::ExpectText(text), Some(fixing)) => fixing.expect_text(&text),
            (Action::Inside, _) => {
                let descent = Descent::new(&self.session.report, &program);
                let mut descent =
                    descent.ok_or(Failure("This use of the clause cannot be stepped through.".into()))?;
                let first = descent.question();
                self.descent = Some((descent, first));
            }
            (Action::Reply(word), _) if is_inside => self.reply_inside(word.reply()),
            (Action::Undo(None), _) if is_inside => self.reply_inside(Reply::Undo(None)),
            (Action::Undo(number), _) => {
                take_back(number, &mut self.session, engine, oracles).map_err(Failure)?;
                (self.race, self.remarks) = Default::default();
                self.sight.follow();
                self.go_on(engine, oracles);
            }
            (action, _) => {
                let reply = self.reply(action, &program, engine).map_err(Failure)?;
                if !matches!(reply, Reply::Turn(_) | Reply::Visit(..)) {
                    self.sight.follow();
                }
                self.remarks.clear();
                self.session.reply(reply, engine, oracles);
                self.go_on(engine, oracles);
            }
        }
        self.race.iter_mut().for_each(|race| race.go_on(engine, oracles));
        Ok(())
    }

    fn reply(&self, action: Action, program: &Program, engine: &mut Engine) -> Result<Reply, String> {
        let (question, notation) =
            (self.question.as_ref().ok_or("No question waits.")?, Notation::new(program));
        let is_call = question.others.is_empty() && !question.is_about_waiting;
        Ok(match action {
            Action::Reply(word) if is_call || word.answer() != Some(crate::oracle::Answer::Inadmissible) => {
                word.reply()
            }
            Action::Marked(word, numbers) if is_call => Reply::Marked(
                word.answer().ok_or("That is no answer.")?,
                part(notation, &question.label, &numbers)?,
            ),
            Action::Mark(numbers) => {
                let mut scene = self.session.scene(engine).ok_or("No call is known to be wrong yet.")?;
                let wrong = scene.recorder.label(scene.tree, scene.wrong);
                let wrong = wrong.map_err(|ending| pictures::unrecorded(&ending, program).0)?;
                Reply::Mark(part(notation, &wrong, &numbers)?)
            }
            Action::Trust(text) => Reply::Trust(trusted(program, question.label.predicate, text.trim())?.0),
            Action::Judge(item) => {
                self.sight.turn_to(item).ok_or("The answers so far show that the bug is elsewhere.")?
            }
            _ => return Err("That does not go with this question.".into()),
        })
    }

    fn reply_inside(&mut self, reply: Reply) {
        if let Some((descent, waiting)) = &mut self.descent
            && let Some(asked) = waiting.take()
        {
            descent.reply(asked, reply);
            *waiting = descent.question();
        }
    }

    /// What the source underlines, with its note.
    pub fn underlined(&self, program: &Program) -> Option<(Vec<Span>, String)> {
        match &self.descent {
            Some((_, Some(asked))) => Some((vec![asked.point.span], "The question is about this.".into())),
            Some((descent, None)) if let Some(fault) = &descent.inside.fault => {
                Some((vec![fault.span], "The bug is just here.".into()))
            }
            _ => live::underlined(&self.session.report, program).filter(|_| self.question.is_none()),
        }
    }

    /// The clauses of the call in question.
    pub fn clauses(&self, program: &Program) -> Option<Span> {
        let question = self.question.as_ref()?;
        let used = question.place.as_ref().and_then(|(tree, node)| tree.clause(*node));
        let all = &program.predicates[question.label.predicate?].clauses;
        let [first, last] =
            [all.first(), all.last()].map(|own| used.or(own.copied()).map(|own| program.clauses[own].span));
        first.zip(last).map(|(first, last)| if first.file == last.file { first.to(last) } else { first })
    }

    pub fn race(&self, engine: &mut Engine) -> String {
        self.race.as_ref().map(|race| race.panel(engine)).unwrap_or_default()
    }

    pub fn panel(&self, engine: &mut Engine) -> String {
        let (program, report) = (engine.program().clone(), &self.session.report);
        let notation = Notation::new(&program);
        let notation = Notation { width: notation.width.filter(|_| !self.is_whole), ..notation };
        let mut data = json!({"remarks": self.remarks, "is_whole": self.is_whole, "is_racing": self.race.is_some(),
                              "may_race": self.session.phase(engine).is_some()});
        match (&self.question, &self.descent) {
            (Some(question), _) => {
                let all = self.session.asked();
                let row = |(index, own): (usize, &Asked)| {
                    json!({"number": index + 1, "answer": own.answer.name(), "text": supporting_answers::statement(own, &program),
                           "by": (own.by != By::Person).then(|| own.by.name()), "may_undo": matches!(own.by, By::Person | By::Memory)})
                };
                data["history"] =
                    all.iter().enumerate().skip(all.len().saturating_sub(MOST_LISTED)).map(row).collect();
                data["question"] = self.asking(question, notation, engine);
            }
            (None, Some((_, Some(asked)))) => {
                let card =
                    live::card(&inside::question(notation, asked.number, &asked.point, Palette::PLAIN));
                let progress = format!("Inside the clause · {}", counted(asked.suspects, "suspect"));
                data["question"] = json!({"card": card, "progress": progress});
            }
            (None, descent) => {
                data["verdict"] = live::verdict(report, &program);
                data["history"] = data["verdict"]["grounds"].take();
                data["fixing"] = self.fixing.as_ref().map(Fixing::data).unwrap_or_default();
                data["is_complete"] = (self.is_complete && self.fixing.is_none()).into();
                data["may_enter"] = (descent.is_none() && report.false_clause().is_some()).into();
                data["narrowed"] = descent
                    .as_ref()
                    .map(|(own, _)| inside::result(&own.inside, &program, Palette::PLAIN))
                    .into();
            }
        }
        live::panel("dialogue", &data)
    }

    fn asking(&self, question: &Question, notation: Notation, engine: &mut Engine) -> Value {
        let (label, is_call) = (&question.label, question.others.is_empty() && !question.is_about_waiting);
        let card = live::card(&wording(question, self.is_whole, &self.session, engine, Palette::PLAIN));
        let mut data = json!({
            "card": if is_call { live::parts(notation, label, card) } else { card },
            "is_call": is_call,
            "predicate": label.predicate.filter(|_| is_call).map(|own| notation.program.predicates[own].indicator.to_string()),
            "progress": question.number.map_or("The query".into(), |number| format!("Question {number}")),
        });
        if let Some(mut scene) = self.session.scene(engine) {
            data["progress"] =
                format!("Question {} · {}", question.number.unwrap_or(0), browse::suspects(&scene)).into();
            let wrong = scene.recorder.label(scene.tree, scene.wrong).ok();
            let known = wrong.map(|wrong| live::parts(notation, &wrong, json!({})));
            data["known"] = known.filter(|own| own["has_parts"] == true || own["lines"].is_array()).into();
            data["has_callers"] = true.into();
            let callers = self.shows_callers.then(|| browse::callers(notation, &mut scene, Palette::PLAIN));
            data["callers"] = callers.and_then(Result::ok).map(|lines| lines.join("\n")).into();
        }
        data
    }
}
