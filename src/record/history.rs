//! The label of a call among goals that wait: the bindings that it read from them, and its result.

use super::{Claim, Label, Recorded, Recorder, RunPart, SPARE_STEPS, Trace, Until, diverged};
use crate::runtime::engine::plan::{BindingTurn, Focus, Grain, Message, RunReply, RunTask};
use crate::runtime::engine::{Ending, History, Observation, Snapshot};
use crate::syntax::{Name, Term};
use std::collections::HashMap;
use std::rc::Rc;

/// The value of each variable of a history, and whether the call itself bound it.
#[derive(Default)]
struct Bindings {
    values: HashMap<Name, (Term, bool)>,
    /// For a variable that first appeared inside a value, the variable that was bound to that value.
    containers: HashMap<Name, Name>,
    order: Vec<Name>,
}

impl Bindings {
    /// Collects the bindings of all turns. Each variable keeps the first name that it had.
    fn of(turns: &[BindingTurn]) -> Bindings {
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
                let inner = value.variables().into_iter().filter(is_new);
                all.containers.extend(inner.map(|name| (name, variable.clone())));
                let old = |name: &Name| Term::Var(renamed.get(name).unwrap_or(name).clone());
                all.order.push(variable.clone());
                all.values.insert(variable, (value.map_variables(old), turn.is_by_call));
            }
            names = renamed;
        }
        all
    }

    /// The variables that other goals bound, each after the call's own bindings that contain it.
    fn reads(&self) -> Vec<&Name> {
        let (mut reads, mut seen) = (Vec::new(), std::collections::HashSet::new());
        for name in self.order.iter().filter(|name| !self.values[*name].1) {
            let containers = std::iter::successors(Some(name), |inner| self.containers.get(*inner));
            let first = reads.len();
            reads.extend(containers.take_while(|container| seen.insert(*container)));
            reads[first..].reverse();
        }
        reads
    }

    /// `goal` with the values of these variables, which are in the order in which they got them.
    fn apply<'n>(&self, goal: &Term, names: impl DoubleEndedIterator<Item = &'n Name>) -> Term {
        let mut values = HashMap::<&Name, Term>::new();
        let substitute = |term: &Term, values: &HashMap<&Name, Term>| {
            term.rewrite(|part| if let Term::Var(name) = part { values.get(name).cloned() } else { None })
        };
        for name in names.rev() {
            values.insert(name, substitute(&self.values[name].0, &values));
        }
        substitute(goal, &values)
    }
}

impl Recorder<'_> {
    pub(super) fn history(&mut self, trace: &Trace, call: u32) -> Recorded<Label> {
        let processes = trace.processes.as_ref().ok_or_else(diverged)?;
        let (process, mut sent) = (processes.calls[call as usize], None);
        let plan = trace.plan(RunTask::History(process.tick, processes.moment));
        let ending = self.engine.replay(plan, u64::MAX, |message, _| {
            if let Message::History(made, database_before, turns) = message {
                sent = Some((made, database_before, Bindings::of(&turns)));
            }
            Some(RunReply::Next)
        })?;
        let Some((ref made, database_before, bindings)) = sent else {
            let too_large = Ending::Crashed("a stream contains itself, or is too large to show".into());
            return Err(if ending == Ending::Stopped { too_large } else { diverged() });
        };
        let mut reads = bindings.reads();
        let equation =
            |name: &&Name| Term::app("=", [Term::Var((*name).clone()), bindings.values[*name].0.clone()]);
        let equations = reads.iter().map(equation).collect();
        let history = History { made: made.clone(), reads: equations, is_settled: process.is_settled };
        let claim = match &trace.ending {
            Ending::Raised(ball) if process.has_failed => Claim::Raises(ball.clone()),
            _ if process.has_failed => Claim::Answers { answers: Vec::new(), ordered: false },
            _ => {
                let goal = bindings.apply(made, bindings.order.iter());
                let is_plain = made.is_ground() && process.is_settled && !process.waits;
                Claim::Proved(Snapshot { history: (!is_plain).then(|| history.into()), ..Snapshot::of(goal) })
            }
        };
        let positions = HashMap::<&Name, usize>::from_iter(bindings.order.iter().zip(0..));
        reads.sort_by_key(|name| positions[name]);
        let (predicate, call) =
            (self.callee(trace, call), Snapshot::of(bindings.apply(made, reads.into_iter())));
        Ok(Label { predicate, call, database_before, claim, database_after: None })
    }

    /// Runs a call on its own: with every binding that it read, and with no other goal waiting.
    pub fn run_alone(&mut self, label: &Label) -> Observation {
        let (query, limits) = (self.call_of(&label.call.goal, label.predicate), self.engine.limits);
        let steps = self.engine.steps().saturating_mul(4).saturating_add(SPARE_STEPS.get());
        self.engine.observe_aside(&query, &label.database_before, limits.answers, steps.min(limits.steps))
    }

    /// The trace of `run_alone`, up to its answer of this number.
    pub fn trace_alone(&mut self, label: &Label, answer: usize) -> Recorded<Rc<Trace>> {
        let focus =
            Focus::afresh(self.call_of(&label.call.goal, label.predicate), label.database_before.clone());
        self.trace_at(&RunPart { focus, ..RunPart::of_query(Until::Answer(answer)) }, Grain::Whole)
    }

    /// A call with the answers that it has when no waiting goal rejects any.
    pub(super) fn without_waiting_goals(&mut self, label: Label) -> Label {
        let Claim::Answers { ordered, .. } = label.claim else { return label };
        let run = (!label.call.constraints.is_empty()).then(|| self.run_alone(&label));
        let Some(run) = run.filter(|run| run.ending == Ending::Exhausted) else { return label };
        let answers = run.answers.into_iter().map(|answer| Snapshot::of(answer.goal)).collect();
        Label { call: Snapshot::of(label.call.goal), claim: Claim::Answers { answers, ordered }, ..label }
    }
}
