//! Turns the engine's last query into trees, by running it again unseen. It asks no question.
//!
//! A tree's nodes are recorded first, up to a bound. Further nodes and all labels are fetched on demand,
//! since a proof may have a million nodes and a dialogue reads twenty.

mod ahead;
mod behaviour;
pub mod choices;
mod expansion;
mod fetch;
mod history;
mod indexing;
mod label;
mod loop_shape;
pub mod looping;
mod outline;
mod part;
pub mod ports;
mod printing;
mod processes;
mod repeats;
mod runaway;
mod searched;
pub mod steps;
mod tables;
#[cfg(test)]
mod tests;
mod trace;
mod tree;

pub use behaviour::{Behaviour, Printout};
pub use label::{Claim, Label};
pub use part::Until;
pub use trace::{NO_INDEX, Node, Trace};
pub use tree::Tree;

use crate::program::{Indicator, PredicateId, Program};
use crate::runtime::engine::plan::{Grain, Message, RunReply};
use crate::runtime::engine::{Ending, Engine, Snapshot};
use crate::runtime::{Cap, Context, Site};
use outline::KnownRecursion;
use part::RunPart;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

/// The result of a recording. The error is the ending that prevented it.
pub type Recorded<T> = Result<T, Ending>;

/// Recording an event takes fewer steps than this.
const STEPS_PER_EVENT: u64 = 40;
/// The extra steps for running a call on past its caller's cut. One that needs more is judged up to the cut.
const SPARE_STEPS: Cap<u64> = Cap::with_test_value(1_000_000, 0);

/// What has been recorded of one query. Its clones share it.
#[derive(Clone)]
pub struct Recordings(Rc<RecordingCache>);

struct RecordingCache {
    /// What the query did in its first run.
    outcome: Rc<Label>,
    traces: RefCell<Vec<Rc<Trace>>>,
    /// The steps that calls really take, divided by the steps that their clauses show.
    step_ratio: Cell<f64>,
    /// If the outcome is an answer that repeats, the numbers of those answers.
    repeats: RefCell<Vec<usize>>,
    /// Many labels will be needed, so the time for all of them matters more than the wait for each.
    expects_many_labels: Cell<bool>,
}

impl Recordings {
    /// Starts with no recordings. `outcome` is the symptom of the query that will be recorded.
    pub fn of(outcome: Label) -> Recordings {
        let ((traces, repeats, expects_many_labels), step_ratio) = (Default::default(), 1.0.into());
        Recordings(Rc::new(RecordingCache {
            outcome: outcome.into(),
            traces,
            step_ratio,
            repeats,
            expects_many_labels,
        }))
    }

    pub fn on<'e>(&self, engine: &'e mut Engine) -> Recorder<'e> {
        Recorder { engine, cache: self.0.clone(), may_use_stubs: true }
    }
}

/// Records the engine's last query by running it again, and caches the traces.
pub struct Recorder<'e> {
    pub engine: &'e mut Engine,
    cache: Rc<RecordingCache>,
    may_use_stubs: bool,
}

impl<'e> Recorder<'e> {
    /// `outcome` is the symptom of the engine's last query.
    pub fn new(engine: &'e mut Engine, outcome: Label) -> Recorder<'e> {
        engine.finish();
        Recordings::of(outcome).on(engine)
    }

    /// Makes the recorder put every node in its trees, whatever that costs.
    pub fn without_stubs(self) -> Recorder<'e> {
        Recorder { may_use_stubs: false, ..self }
    }

    /// Makes each fetch of labels bring ever more. That suits an oracle, which may go through thousands.
    pub fn expect_many_labels(&self) {
        self.cache.expects_many_labels.set(true);
    }

    pub fn program(&self) -> Arc<Program> {
        self.engine.program().clone()
    }

    pub fn outcome(&self) -> &Rc<Label> {
        &self.cache.outcome
    }

    /// Whether trees need a root for the query, above the calls that it makes.
    pub fn has_query_root(&self) -> bool {
        self.cache.outcome.predicate.is_none()
    }

    /// Tries once more if the worker dies, as when it is killed from outside. The engine starts a run over by
    /// itself only if that has sent nothing yet.
    fn with_second_try<T>(&mut self, mut record: impl FnMut(&mut Self) -> Recorded<T>) -> Recorded<T> {
        match record(self) {
            Err(ending) if ending.is_death() => record(self),
            result => result,
        }
    }

    /// Traces every call of the query.
    pub fn trace(&mut self, until: Until) -> Recorded<Rc<Trace>> {
        self.trace_at(&RunPart::of_query(until), Grain::Whole)
    }

    fn trace_at(&mut self, part: &RunPart, grain: Grain) -> Recorded<Rc<Trace>> {
        let is_wanted = |trace: &&Rc<Trace>| trace.grain == grain && trace.part == *part;
        if let Some(trace) = self.cache.traces.borrow().iter().find(is_wanted) {
            return Ok(trace.clone());
        }
        // A run that is known to end needs no limit on steps. No multiple of its first run's would be safe,
        // since an answer from deep in a recursion makes an event at every level.
        let steps = if let Until::Steps(steps) = part.until { steps } else { u64::MAX };
        let plan = part.plan(&grain, self.trace_task(part, &grain));
        let (ending, shown) = self.with_second_try(|recorder| {
            let (mut answers, mut shown) = (0, Vec::new());
            let ending = recorder.engine.replay(plan.clone(), steps, |message, _| {
                answers += usize::from(matches!(message, Message::Answer { .. }));
                if let Message::AtPort(port) = message {
                    shown.push(port);
                }
                (!matches!(part.until, Until::Answer(wanted) if answers > wanted)).then_some(RunReply::Next)
            })?;
            Ok((ending, shown))
        })?;
        let mut trace = Trace::read(self.engine, part.clone(), grain, steps, ending);
        match (part.until, &trace.ending) {
            _ if trace.has_overflowed => {}
            (Until::Answer(_), Ending::Stopped) | (Until::Error, Ending::Raised(_)) => {}
            (Until::Steps(_), _) | (Until::End, Ending::Exhausted | Ending::Halted(_)) => {}
            (_, Ending::Limit(_)) => return Err(trace.ending),
            _ => return Err(diverged()),
        }
        self.keep_shown_labels(&trace, shown);
        if steps == u64::MAX {
            trace.steps =
                u64::from(trace.events) * STEPS_PER_EVENT + self.engine.steps() * 12 + SPARE_STEPS.get();
        }
        if !trace.has_every_call() {
            trace.estimate_stub_weights(self);
        }
        let trace = Rc::new(trace);
        self.cache.traces.borrow_mut().push(trace.clone());
        Ok(trace)
    }

    pub fn predicate(&self, tree: &Tree, node: usize) -> Option<PredicateId> {
        self.callee(&tree.trace, tree.call(node)?)
    }

    pub fn callee(&self, trace: &Trace, call: u32) -> Option<PredicateId> {
        self.engine.site(trace.call(call).site).callee
    }

    /// The goal in the source that made a call, if that is known.
    pub fn place(&self, trace: &Trace, call: u32) -> Option<&Site> {
        let place = trace.call(call).place;
        (place != NO_INDEX).then(|| self.engine.site(place))
    }

    pub fn context(&self, trace: &Trace, call: u32) -> Context {
        self.place(trace, call).map_or(Context::ANY, |site| site.context)
    }
}

/// The label of the engine's last query, which needs no recording.
pub fn query_label(engine: &Engine, claim: Claim) -> Option<Label> {
    let query = engine.query()?;
    let predicate =
        Indicator::of(&query.goal).and_then(|indicator| engine.program().resolve(query.module, &indicator));
    let database_after = matches!(claim, Claim::Answers { .. }).then(|| engine.state().clone());
    let call = Snapshot::of(query.goal.clone());
    Some(Label { predicate, call, database_before: engine.state_before().clone(), claim, database_after })
}

fn diverged() -> Ending {
    Ending::Crashed("the program did not do the same when it was run again".into())
}
