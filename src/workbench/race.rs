//! A race runs every strategy on one symptom, each in its own *lane*. A lane gets only the answers to its own
//! questions, and the person is asked only what they have not answered in any lane.

use super::Workbench;
use super::browse::question_text;
use super::log::{Entry, Log};
use crate::diagnose::{AskedQuestion, Conclusion, Next, Question, Reply, Session};
use crate::oracle::{Answer, AnsweredBy, Memory, Oracles, question_key};
use crate::prune::strategy::NAMES;
use crate::record::Label;
use crate::report::comparison;
use crate::runtime::engine::Engine;
use crate::wording::Palette;

/// A lane gives up after this many questions.
const MAX_QUESTIONS: usize = 100;

pub struct Race(Vec<Lane>);

struct Lane {
    session: Session,
    memory: Memory,
    /// None once the lane has ended.
    question: Option<Question>,
    /// The positions, among the log's replies to the race, of those that this lane has been given.
    used_replies: Vec<usize>,
}

pub struct LaneView {
    pub strategy: &'static str,
    pub asked: Vec<AskedQuestion>,
    /// The text of the question that waits.
    pub question: Option<String>,
    pub finding: String,
    pub has_found_bug: bool,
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

    /// The questions that cost the person, or the reference in their place, an answer.
    fn asked(&self) -> Vec<AskedQuestion> {
        let mut asked = self.session.asked();
        asked.retain(|asked| matches!(asked.answered_by, AnsweredBy::Person | AnsweredBy::Reference));
        asked
    }

    fn advance(&mut self, number: usize, log: &Log, engine: &mut Engine, oracles: &mut Oracles) {
        self.question = None;
        while self.asked().len() < MAX_QUESTIONS && !engine.is_interrupted() {
            let question =
                match self.with_own_memory(oracles, |session, oracles| session.next(engine, oracles)) {
                    Next::Ask(question) => question,
                    Next::Concluded => return,
                    Next::Answered(..) | Next::Remark(_) => continue,
                };
            let known = known_answer(&question, engine, oracles).map(Reply::Answer);
            let Some(reply) = known.or_else(|| self.logged_reply(number, &question, log, engine)) else {
                return self.question = Some(question);
            };
            self.with_own_memory(oracles, |session, oracles| session.reply(reply, engine, oracles));
        }
    }

    /// A skip, or an answer about several calls. Each is used once, since a skipped question may come back.
    fn logged_reply(
        &mut self,
        number: usize,
        question: &Question,
        log: &Log,
        engine: &Engine,
    ) -> Option<Reply> {
        let key = |question: &Question| {
            Vec::from_iter(question.labels().map(|label| question_key(label, engine.program())))
        };
        let (index, reply) = log.race_replies().enumerate().find(|(index, reply)| {
            reply.lane == number
                && !self.used_replies.contains(index)
                && key(&reply.question) == key(question)
        })?;
        self.used_replies.push(index);
        Some(reply.answer.map_or(Reply::Skip, Reply::Answer))
    }
}

fn known_answer(question: &Question, engine: &Engine, oracles: &mut Oracles) -> Option<Answer> {
    let answers = question
        .confirmed()
        .into_iter()
        .map(|label| Some(oracles.consult(&label, engine.program(), false).answer()?.answer));
    match &Vec::from_iter(answers)[..] {
        [only] => *only,
        answers if answers.contains(&Some(Answer::No)) => Some(Answer::No),
        answers => answers.iter().all(|answer| *answer == Some(Answer::Yes)).then_some(Answer::Yes),
    }
}

impl Race {
    /// None until the session has its symptom.
    pub fn new(session: &Session) -> Option<Race> {
        let lane = |name: &&str| {
            let (memory, question, used_replies) = Default::default();
            Some(Lane { session: session.with_strategy(name)?, memory, question, used_replies })
        };
        NAMES.iter().map(lane).collect::<Option<_>>().map(Race)
    }

    /// Takes each lane as far as the answers go.
    pub fn advance(&mut self, log: &Log, engine: &mut Engine, oracles: &mut Oracles) {
        self.0.iter_mut().enumerate().for_each(|(number, lane)| lane.advance(number, log, engine, oracles));
    }

    /// The calls that any lane has an answer about.
    pub fn judged(&self) -> impl Iterator<Item = &Label> {
        self.0.iter().flat_map(|lane| lane.session.answers()).map(|(label, _)| label)
    }

    pub fn question(&self, lane: usize) -> Option<&Question> {
        self.0.get(lane)?.question.as_ref()
    }
}

impl Workbench {
    pub fn was_last_reply_in_race(&self) -> bool {
        self.debugging
            .as_ref()
            .is_some_and(|debugging| matches!(debugging.log.0.last(), Some((Entry::Race(_), _))))
    }

    /// None unless a race is on.
    pub fn race(&mut self) -> Option<Vec<LaneView>> {
        let view = |(lane, &strategy): (&Lane, &&'static str)| LaneView {
            strategy,
            question: (lane.question.as_ref()).map(|question| {
                question_text(
                    question,
                    false,
                    &lane.session,
                    &mut self.engine,
                    &self.typed_goal.borrow(),
                    Palette::PLAIN,
                )
            }),
            finding: match lane.asked().len() {
                MAX_QUESTIONS.. => format!("It had not ended after {MAX_QUESTIONS} questions."),
                _ => comparison::finding(&lane.session.report, self.engine.program()),
            },
            has_found_bug: matches!(lane.session.report.conclusion, Conclusion::Bug(_)),
            asked: lane.asked(),
        };
        Some(self.debugging.as_ref()?.race.as_ref()?.0.iter().zip(NAMES).map(view).collect())
    }
}
