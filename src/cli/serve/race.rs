//! Every strategy on one symptom, side by side. A lane hears no answer but to its own questions, and the
//! person is asked only what they have not answered anywhere.

use super::action::Word;
use crate::cli::dialogue::wording;
use crate::diagnose::{Asked, Conclusion, Next, Question, Reply, Session};
use crate::oracle::{self, Answer, By, Memory, Oracles};
use crate::prune::strategy::NAMES;
use crate::report::{comparison, live, supporting_answers};
use crate::runtime::attention;
use crate::runtime::engine::Engine;
use crate::wording::Palette;
use serde_json::{Value, json};

/// A lane gives up after so many questions.
const MOST_QUESTIONS: usize = 100;

pub struct Race(Vec<Lane>);

struct Lane {
    session: Session,
    memory: Memory,
    /// None once it has ended.
    question: Option<Question>,
}

impl Lane {
    fn with_own_memory<T>(
        &mut self,
        oracles: &mut Oracles,
        step: impl FnOnce(&mut Session, &mut Oracles) -> T,
    ) -> T {
        std::mem::swap(&mut self.memory, &mut oracles.memory);
        let result = step(&mut self.session, oracles);
        std::mem::swap(&mut self.memory, &mut oracles.memory);
        result
    }

    /// Those that cost a person, or the reference in their place, an answer.
    fn asked(&self) -> Vec<Asked> {
        self.session.asked().into_iter().filter(|own| matches!(own.by, By::Person | By::Reference)).collect()
    }

    fn go_on(&mut self, engine: &mut Engine, oracles: &mut Oracles) {
        self.question = None;
        while self.asked().len() < MOST_QUESTIONS && !attention::is_interrupted() {
            let question =
                match self.with_own_memory(oracles, |session, oracles| session.next(engine, oracles)) {
                    Next::Ask(question) => question,
                    Next::Concluded => return,
                    Next::Answered(..) | Next::Remark(_) => continue,
                };
            let known = question
                .labels()
                .map(|label| Some(oracles.consult(label, engine.program(), false).word()?.answer));
            let answer = match &Vec::from_iter(known)[..] {
                [Some(only)] => *only,
                all if all.contains(&Some(Answer::No)) => Answer::No,
                all if all.iter().all(|own| *own == Some(Answer::Yes)) => Answer::Yes,
                _ => return self.question = Some(question),
            };
            self.with_own_memory(oracles, |session, oracles| {
                session.reply(Reply::Answer(answer), engine, oracles)
            });
        }
    }
}

impl Race {
    /// None until the session has its symptom.
    pub fn of(session: &Session) -> Option<Race> {
        let lane = |name: &&str| {
            Some(Lane { session: session.anew(name)?, memory: Memory::default(), question: None })
        };
        NAMES.iter().map(lane).collect::<Option<_>>().map(Race)
    }

    /// Takes each lane as far as the answers go.
    pub fn go_on(&mut self, engine: &mut Engine, oracles: &mut Oracles) {
        self.0.iter_mut().for_each(|lane| lane.go_on(engine, oracles));
    }

    pub fn reply(&mut self, lane: usize, word: Word, engine: &mut Engine, oracles: &mut Oracles) {
        let Some(lane) = self.0.get_mut(lane) else { return };
        if let (Some(question), Some(answer)) =
            (lane.question.as_ref().filter(|own| own.others.is_empty()), word.answer())
        {
            oracles.memory.note(&question.label, engine.program(), oracle::Word::new(answer, By::Person));
        }
        lane.with_own_memory(oracles, |session, oracles| session.reply(word.reply(), engine, oracles));
    }

    pub fn panel(&self, engine: &mut Engine) -> String {
        let program = engine.program().clone();
        let score = |lane: &Lane| {
            matches!(lane.session.report.conclusion, Conclusion::Bug(_)).then(|| lane.asked().len())
        };
        let best = self.0.iter().filter_map(score).min();
        let lanes = self.0.iter().zip(NAMES).map(|(lane, name)| {
            let asked = lane.asked();
            let row = |own: &Asked| json!({"answer": own.answer.name(), "text": supporting_answers::statement(own, &program)});
            let card = |own| live::card(&wording(own, false, &lane.session, engine, Palette::PLAIN));
            let finding = match asked.len() {
                MOST_QUESTIONS.. => format!("It had not ended after {MOST_QUESTIONS} questions."),
                _ => comparison::finding(&lane.session.report, &program),
            };
            json!({"name": name, "asked": Value::from_iter(asked.iter().map(row)), "finding": finding,
                   "card": lane.question.as_ref().map(card), "is_first": best.is_some() && score(lane) == best})
        });
        live::panel("race", &json!({"lanes": Value::from_iter(lanes)}))
    }
}
