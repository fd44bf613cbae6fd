//! The label of a call among goals that wait: what it read, and what it came to.

use super::part::RunPart;
use super::{Claim, Label, Recorded, Recorder, Trace, Until, diverged};
use crate::runtime::engine::plan::{Focus, Grain, Message, Reply, Task, Turn};
use crate::runtime::engine::{Ending, History, Observation, Snapshot};
use crate::syntax::{Name, Term};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

/// What each variable of a history became, and whether the call itself saw to that.
#[derive(Default)]
struct Bindings {
    values: HashMap<Name, (Term, bool)>,
    /// For a variable that came with a value, the variable that got that value.
    holders: HashMap<Name, Name>,
    order: Vec<Name>,
}

impl Bindings {
    /// Each variable goes by the first name that it had.
    fn of(turns: &[Turn]) -> Bindings {
        let (mut all, mut names) = (Bindings::default(), HashMap::<Name, Name>::new());
        for turn in turns {
            let (mut bound, mut renamed) = (Vec::new(), HashMap::new());
            for (variable, value) in &turn.values {
                let variable = names.get(variable).unwrap_or(variable).clone();
                match value {
                    Term::Var(new) if !renamed.contains_key(new) => _ = renamed.insert(new.clone(), variable),
                    _ => bound.push((variable, value)),
                }
            }
            for (variable, value) in bound {
                let is_new = |name: &Name| !renamed.contains_key(name);
                let held = value.variables().into_iter().filter(is_new);
                all.holders.extend(held.map(|name| (name, variable.clone())));
                let old = |part: &Term| {
                    if let Term::Var(name) = part { renamed.get(name).cloned().map(Term::Var) } else { None }
                };
                all.order.push(variable.clone());
                all.values.insert(variable, (value.rewrite(old), turn.is_by_call));
            }
            names = renamed;
        }
        all
    }

    /// What others bound, each after what the call itself had to write to hand them that variable.
    fn reads(&self) -> Vec<&Name> {
        let (mut reads, mut seen) = (Vec::new(), std::collections::HashSet::new());
        for name in self.order.iter().filter(|name| !self.values[*name].1) {
            let way = std::iter::successors(Some(name), |held| self.holders.get(*held));
            let first = reads.len();
            reads.extend(way.take_while(|holder| seen.insert(*holder)));
            reads[first..].reverse();
        }
        reads
    }

    /// `goal` with the values of these variables, which are in the order in which they got them.
    fn apply<'n>(&self, goal: &Term, names: impl DoubleEndedIterator<Item = &'n Name>) -> Term {
        let mut done = HashMap::<&Name, Term>::new();
        let fill = |term: &Term, done: &HashMap<&Name, Term>| {
            term.rewrite(|part| if let Term::Var(name) = part { done.get(name).cloned() } else { None })
        };
        for name in names.rev() {
            done.insert(name, fill(&self.values[name].0, &done));
        }
        fill(goal, &done)
    }
}

impl Recorder<'_> {
    pub(super) fn history(&mut self, trace: &Trace, call: u32) -> Recorded<Label> {
        let processes = trace.processes.as_ref().ok_or_else(diverged)?;
        let (process, mut sent) = (processes.calls[call as usize], None);
        let plan = trace.plan(Task::History(process.tick, processes.moment));
        let ending = self.engine.replay(plan, u64::MAX, |message, _| {
            if let Message::History(made, before, turns) = message {
                sent = Some((made, before, Bindings::of(&turns)));
            }
            Some(Reply::Next)
        })?;
        let Some((ref made, before, bindings)) = sent else {
            let vast = Ending::Crashed("a stream contains itself, or is too large to show".into());
            return Err(if ending == Ending::Stopped { vast } else { diverged() });
        };
        let mut reads = bindings.reads();
        let equation =
            |name: &&Name| Term::app("=", [Term::Var((*name).clone()), bindings.values[*name].0.clone()]);
        let history = History {
            made: made.clone(),
            reads: reads.iter().map(equation).collect(),
            is_settled: process.is_settled,
        };
        let claim = match &trace.ending {
            Ending::Raised(ball) if process.is_fatal => Claim::Raises(ball.clone()),
            _ if process.is_fatal => Claim::Answers { answers: Vec::new(), ordered: false },
            _ => {
                let goal = bindings.apply(made, bindings.order.iter());
                let is_plain = made.is_ground() && process.is_settled && !process.waits;
                Claim::Proved(Snapshot {
                    history: (!is_plain).then(|| Arc::new(history)),
                    ..Snapshot::of(goal)
                })
            }
        };
        let places = HashMap::<&Name, usize>::from_iter(bindings.order.iter().zip(0..));
        reads.sort_by_key(|name| places[name]);
        let (predicate, call) =
            (self.callee(trace, call), Snapshot::of(bindings.apply(made, reads.into_iter())));
        Ok(Label { predicate, call, before, claim, after: None })
    }

    /// What a call does when it is made with all that it read, and with no other goal waiting.
    pub fn run_alone(&mut self, label: &Label) -> Observation {
        let (query, limits) = (self.call_of(&label.call.goal, label.predicate), self.engine.limits);
        let steps = self.engine.steps().saturating_mul(4).saturating_add(super::SPARE_STEPS.get());
        self.engine.observe_aside(&query, &label.before, limits.answers, steps.min(limits.steps))
    }

    /// The trace of that, to its answer of this number.
    pub fn trace_alone(&mut self, label: &Label, answer: usize) -> Recorded<Rc<Trace>> {
        let focus = Focus::afresh(self.call_of(&label.call.goal, label.predicate), label.before.clone());
        self.trace_at(&RunPart { focus, ..RunPart::of_query(Until::Answer(answer)) }, Grain::Whole)
    }

    /// A call with its answers, as they are when no other goal waits to turn some away.
    pub(super) fn alone(&mut self, label: Label) -> Label {
        let Claim::Answers { ordered, .. } = label.claim else { return label };
        let Some(seen) = (!label.call.constraints.is_empty()).then(|| self.run_alone(&label)) else {
            return label;
        };
        if seen.ending != Ending::Exhausted {
            return label;
        }
        let answers = seen.answers.into_iter().map(|answer| Snapshot::of(answer.goal)).collect();
        Label { call: Snapshot::of(label.call.goal), claim: Claim::Answers { answers, ordered }, ..label }
    }
}
