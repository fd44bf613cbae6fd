//! An outcome of a query that should not be, and the first tree to look into for it.

use super::suspect_tree::SuspectTree;
use crate::oracle::judge::find_loop;
use crate::plunit::TestComplaint;
use crate::record::looping::LoopShape;
use crate::record::{Behaviour, Claim, Label, Printout, Recorded, Recorder, query_label};
use crate::runtime::Cap;
use crate::runtime::engine::{Ending, Engine, Limit, Observation, Query, Snapshot};
use std::collections::HashMap;

/// A run that looks like a loop is stopped after this many steps, until a verdict needs more.
const LOOP_STEPS: Cap<u64> = Cap::with_test_value(5_000_000, 3_000);
/// One that is seen to move away from any end is stopped after this many.
const LIKELY_LOOP_STEPS: Cap<u64> = Cap::with_test_value(1_000_000, 3_000);
/// With goals that wait, a step takes this many times as long.
const PROCESS_STEP_COST: u64 = 10;
/// One that is known to loop is given this many, to show its first answers.
const PROVED_LOOP_STEPS: Cap<u64> = Cap::with_test_value(100_000, 1_000);
/// How much of a query is looked at beforehand, to tell which of these it is.
const LOOP_PREVIEW_STEPS: Cap<u64> = Cap::with_test_value(30_000, 100);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymptomKind {
    /// An answer is false
    Wrong,
    /// An answer is missing, or the goal fails
    Missing,
    /// The goal raises an error
    Exception,
    /// The goal does not end
    Loop,
    /// It prints the wrong thing
    Output,
    /// An answer comes more than once
    Duplicate,
    /// It leaves a choice point
    Choicepoint,
    /// It takes too long
    Slow,
}

impl SymptomKind {
    pub fn name(self) -> &'static str {
        ["wrong", "missing", "exception", "loop", "output", "duplicate", "choicepoint", "slow"][self as usize]
    }

    /// Whether it is about how the query works, and not about which answers it has.
    pub fn is_behaviour(self) -> bool {
        self as usize >= SymptomKind::Output as usize
    }
}

/// What the user has said is wrong, if anything.
#[derive(Clone, Copy, Debug, Default)]
pub struct Complaint {
    pub kind: Option<SymptomKind>,
    /// The wrong answer, from 1.
    pub answer: Option<usize>,
    /// The user has set the step limit, so it is not to be lowered.
    pub exact_steps: bool,
    /// Only the answers count: what else the query does is not noticed.
    pub answers_only: bool,
    /// What the query has printed is asked about before its first answer. A script that answers would not expect that.
    pub output_first: bool,
}

impl Complaint {
    /// The complaint of a test that failed.
    pub fn of_test(failure: &TestComplaint, exact_steps: bool) -> Complaint {
        let (kind, answer) = match failure {
            TestComplaint::Wrong(number) => (Some(SymptomKind::Wrong), Some(*number)),
            TestComplaint::Missing(_) => (Some(SymptomKind::Missing), None),
            TestComplaint::Exception => (Some(SymptomKind::Exception), None),
            TestComplaint::Limit => (Some(SymptomKind::Loop), None),
            TestComplaint::Choice => (Some(SymptomKind::Choicepoint), Some(1)),
            TestComplaint::Open => (None, None),
        };
        Complaint { kind, answer, exact_steps, answers_only: true, output_first: false }
    }
}

/// An outcome of the engine's last query that should not be.
#[derive(Clone)]
pub struct Symptom {
    pub kind: SymptomKind,
    pub label: Label,
    /// Which answer it is about, from 0.
    pub(super) answer: usize,
    /// For an answer that repeats, each time that it comes.
    pub(super) repeats: Vec<usize>,
    /// Set if what is wrong with the answer is that it leaves goals waiting.
    pub(super) waiting: Option<Waiting>,
    /// For a loop, how many steps may be spent on looking at it.
    pub(super) steps: u64,
}

/// An answer whose goals should not be left waiting.
#[derive(Clone)]
pub(super) struct Waiting {
    /// Its constraints are those goals.
    pub answer: Snapshot,
    pub by_reference: bool,
}

impl Symptom {
    /// The last query's answer number `index`, from 0, is wrong.
    pub fn of_wrong_answer(engine: &Engine, index: usize, answer: Snapshot) -> Option<Symptom> {
        Some(Symptom { answer: index, ..Symptom::new(engine, SymptomKind::Wrong, Claim::Proved(answer))? })
    }

    /// The last query should not have ended as it did, after these answers. Stopped by a limit or by
    /// Ctrl-C, it counts as a loop. None if it halted or crashed.
    pub fn of_ending(engine: &Engine, answers: Vec<Snapshot>, ending: &Ending) -> Option<Symptom> {
        let (kind, claim) = match ending {
            Ending::Exhausted => (SymptomKind::Missing, Claim::Answers { answers, ordered: false }),
            Ending::Raised(ball) => (SymptomKind::Exception, Claim::Raises(ball.clone())),
            Ending::Limit(_) | Ending::Interrupted | Ending::Stopped => (SymptomKind::Loop, Claim::Endless),
            Ending::Halted(_) | Ending::Crashed(_) => return None,
        };
        Symptom::new(engine, kind, claim)
    }

    /// The symptom that `run` printed the wrong thing. None unless it reached an answer or its end.
    pub fn of_output(engine: &Engine, run: &Observation) -> Option<Symptom> {
        let (input, read) = engine.io().input();
        let printout = Printout { input: input.to_owned(), read, ..Printout::of(run) };
        let claim =
            (!printout.pieces.is_empty()).then(|| Claim::Behaviour(Behaviour::Prints(Box::new(printout))));
        Symptom::new(engine, SymptomKind::Output, claim?)
    }

    /// The symptom of a repeated answer. One that comes more often than in `expected` is preferred.
    pub fn of_duplicate(
        engine: &Engine,
        run: &Observation,
        expected: Option<&Observation>,
    ) -> Option<Symptom> {
        let mut equal: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, answer) in run.answers.iter().enumerate().filter(|(_, answer)| !answer.has_omissions()) {
            equal.entry(answer.key()).or_default().push(index);
        }
        let is_expected = |repeats: &[usize]| {
            expected.is_some_and(|other| other.count_of(&run.answers[repeats[0]]) >= repeats.len())
        };
        let sets = equal.into_values().filter(|repeats| repeats.len() > 1);
        let repeats = sets.min_by_key(|repeats| (is_expected(repeats), repeats[1]))?;
        let behaviour = Behaviour::Repeats { answer: run.answers[repeats[0]].clone(), times: repeats.len() };
        let symptom = Symptom::new(engine, SymptomKind::Duplicate, Claim::Behaviour(behaviour))?;
        Some(Symptom { repeats, ..symptom })
    }

    /// The last query should have nothing more to try after its answer number `index`, from 0.
    pub fn of_choice_point(engine: &Engine, index: usize, answer: Snapshot) -> Option<Symptom> {
        let claim = Claim::Behaviour(Behaviour::LeavesChoice(answer));
        Some(Symptom { answer: index, ..Symptom::new(engine, SymptomKind::Choicepoint, claim)? })
    }

    /// The symptom that `run` took too long.
    pub fn of_slow_run(engine: &Engine, run: &Observation) -> Option<Symptom> {
        let steps = if let Ending::Limit(Limit::Steps(limit)) = run.ending { limit } else { run.steps };
        let has_ended = !matches!(run.ending, Ending::Limit(_) | Ending::Interrupted);
        Symptom::new(engine, SymptomKind::Slow, Claim::Behaviour(Behaviour::Takes { steps, has_ended }))
    }

    fn new(engine: &Engine, kind: SymptomKind, claim: Claim) -> Option<Symptom> {
        // A run that was killed has no count of steps. Recording takes a few for each of the run's.
        let taken = if engine.steps() == 0 { LOOP_STEPS.get() } else { engine.steps() };
        let steps = taken.max(PROVED_LOOP_STEPS.get()).saturating_mul(2);
        let label = query_label(engine, claim)?;
        Some(Symptom { kind, label, answer: 0, repeats: Vec::new(), waiting: None, steps })
    }

    /// The first tree to prune. None for a loop that ends after all. See `Recorder::search` for `missing`.
    pub fn record(
        &self,
        recorder: &mut Recorder,
        missing: Option<&Snapshot>,
    ) -> Recorded<Option<SuspectTree>> {
        let tree = match self.kind {
            SymptomKind::Loop | SymptomKind::Slow => {
                return Ok(recorder.looping(self.steps)?.map(SuspectTree::of_loop));
            }
            SymptomKind::Wrong => recorder.proof(self.answer)?,
            SymptomKind::Missing => recorder.search(missing)?,
            SymptomKind::Exception => recorder.error_chain()?,
            SymptomKind::Output if let Some(shown) = self.label.printout() => recorder.output_tree(shown)?,
            SymptomKind::Output => return Ok(None),
            SymptomKind::Duplicate => recorder.duplicate_tree(&self.repeats)?,
            SymptomKind::Choicepoint => recorder.choice_point_tree(self.answer)?,
        };
        Ok(Some(SuspectTree::of(tree)))
    }
}

/// The step limit for a query. It is lowered only if the first steps suggest a loop, or if the reference
/// needs few steps. So a loop ends soon, and a long run is not taken for one.
pub fn steps_to_allow(
    engine: &mut Engine,
    query: &Query,
    kind: Option<SymptomKind>,
    reference_steps: Option<u64>,
) -> u64 {
    engine.set_query(query);
    let shape = find_loop(engine, LOOP_PREVIEW_STEPS.get()).map(|found| found.shape);
    let is_recursing = shape.is_some_and(LoopShape::is_recursion_without_progress);
    let cost = if is_recursing && engine.features().has_processes() { PROCESS_STEP_COST } else { 1 };
    let is_likely = matches!(shape, Some(LoopShape::MovesAway | LoopShape::TableGrows));
    let usual = if is_likely { LIKELY_LOOP_STEPS.get() } else { LOOP_STEPS.get() / cost };
    match (shape, reference_steps) {
        (Some(shape), _) if shape.is_certain() => PROVED_LOOP_STEPS.get(),
        (_, Some(reference_steps)) => reference_steps.saturating_mul(20).max(usual),
        _ if is_recursing || is_likely || kind.is_some() => usual,
        _ => u64::MAX,
    }
}
