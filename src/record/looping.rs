//! Where a run that does not end spends its time: a chain of calls, and the cycle at its end.
//!
//! A loop is proved by a call that repeats one of its own callers, or by a recursion that runs away.
//! Anything else is a guess at where to look, and `diagnose` runs the call on before it blames it.

pub use super::loop_shape::LoopShape;
use super::runaway::descent;
use super::{Label, NO_INDEX, Node, Recorded, Recorder, Trace, Tree, Until};
use crate::program::PredicateId;
use crate::runtime::engine::plan::{RunReply, RunTask};
use crate::runtime::engine::{Ending, Limit, RECORDING_SLOWDOWN};
use crate::runtime::{Cap, Context};
use crate::syntax::{Term, apart, is_variable, variant_key};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::time::Duration;

/// The steps of a run that are recorded at first. Each further try records `GROWTH` times as many.
const FIRST_SAMPLE_STEPS: Cap<u64> = Cap::with_test_value(30_000, 300);
const GROWTH: u64 = 5;
/// A recursion's progress is judged on this many late calls, and as many early ones.
const CALLS_COMPARED: usize = 4;
/// How many calls of a recursion are kept, once it has entered its cycle.
const MAX_CYCLE_CALLS: Cap<usize> = Cap::with_test_value(24, 2);

pub struct Loop {
    pub trace: Rc<Trace>,
    pub tree: Rc<Tree>,
    pub shape: LoopShape,
    /// The end of the chain: one turn of the recursion, or the call that backtracks for ever.
    pub cycle: Vec<u32>,
    /// The call that starts the next turn.
    pub next: Option<u32>,
}

impl Loop {
    /// Whether the call that loops still gives answers. Its caller may then commit to one, and end after all.
    pub fn still_answers(&self) -> bool {
        let is_in_second_half = |time: u32| time > self.trace.events / 2;
        let mut exits = self.trace.exits.iter();
        exits.any(|exit| self.cycle.first() == Some(&exit.call) && is_in_second_half(exit.time))
    }
}

impl Recorder<'_> {
    /// Records ever more of the query, until the shape of its loop is clear or `max_steps` are reached.
    /// `None` if it ends after all.
    pub fn looping(&mut self, max_steps: u64) -> Recorded<Option<Loop>> {
        let time = self.engine.limits.time;
        let candidate = self.find_loop(max_steps, time / RECORDING_SLOWDOWN);
        self.engine.limits.time = time;
        candidate
    }

    /// Limits every recording but the first to `time`, since one whose steps get ever slower may never end.
    fn find_loop(&mut self, max_steps: u64, time: Duration) -> Recorded<Option<Loop>> {
        let (mut steps, mut events_before, mut best) = (FIRST_SAMPLE_STEPS.get(), None, None);
        loop {
            let trace = match self.trace(Until::Steps(steps)) {
                Err(Ending::Limit(_)) if best.is_some() => return Ok(best),
                result => result?,
            };
            if !matches!(trace.ending, Ending::Limit(_)) {
                return Ok(None);
            }
            self.engine.limits.time = time;
            let (is_last, is_in_library) = (steps >= max_steps, events_before == Some(trace.events));
            let mut candidate =
                if is_in_library { self.library_loop(&trace)? } else { self.program_loop(&trace, is_last)? };
            let is_clear = match candidate.shape {
                LoopShape::Repeats { .. } | LoopShape::Descends { certain: true } => true,
                LoopShape::MovesAway | LoopShape::TableGrows => true,
                _ if events_before.is_none() => is_last,
                LoopShape::Descends { .. } => true,
                LoopShape::Progresses { .. } | LoopShape::LargeSearch => is_last,
                LoopShape::Backtracks if candidate.cycle.is_empty() && !is_in_library => is_last,
                LoopShape::Backtracks => self.is_endless(
                    &trace,
                    candidate.cycle.last().copied().unwrap_or(NO_INDEX),
                    max_steps / 2,
                )?,
            };
            if is_last && !is_clear {
                candidate.shape = LoopShape::LargeSearch;
            }
            if is_clear || is_last {
                return Ok(Some(candidate));
            }
            (events_before, best) = (Some(trace.events), Some(candidate));
            steps = (steps * GROWTH).min(max_steps);
        }
    }

    /// Whether `call`, run on its own for all its answers, outlasts `steps`.
    fn is_endless(&mut self, trace: &Trace, call: u32, steps: u64) -> Recorded<bool> {
        // The query is known not to end.
        if call == NO_INDEX || (call == 0 && !self.has_query_root()) {
            return Ok(true);
        }
        match self.engine.replay(trace.plan_for(call, RunTask::Run), steps, |_, _| Some(RunReply::Next)) {
            Ok(Ending::Limit(Limit::Steps(_))) | Err(Ending::Limit(_)) => Ok(true),
            other => other.map(|_| false),
        }
    }

    /// Finds the call whose library goal loops, in a run that has stopped calling the program.
    fn library_loop(&mut self, trace: &Rc<Trace>) -> Recorded<Loop> {
        let mut chain = trace.ancestry(trace.innermost);
        // Drop the innermost calls that end when run alone. No event marks a failure or a redo.
        for _ in 0..8 {
            if chain.is_empty() || self.is_endless(trace, chain[chain.len() - 1], trace.steps)? {
                break;
            }
            chain.pop();
        }
        'descent: for _ in 0..8 {
            for exit in trace.latest_body_exits(chain.last().copied().unwrap_or(NO_INDEX)).take(4) {
                let call = trace.exit(exit).call;
                if self.context(trace, call) == Context::Plain && self.is_endless(trace, call, trace.steps)? {
                    chain.push(call);
                    continue 'descent;
                }
            }
            break;
        }
        Ok(self.backtracking_loop(trace, &chain))
    }

    fn program_loop(&mut self, trace: &Rc<Trace>, is_lenient: bool) -> Recorded<Loop> {
        let chain = lasting_calls(trace, is_lenient);
        let site = |index: usize| trace.call(chain[index]).site;
        let cycle_sites: HashSet<u32> = (chain.len() / 2..chain.len()).map(site).collect();
        let first = (0..chain.len()).rfind(|&index| !cycle_sites.contains(&site(index))).unwrap_or(0);
        if chain.len() - first < 3 * cycle_sites.len() + 2 {
            let shape = if self.has_growing_table(trace, &chain)? {
                LoopShape::TableGrows
            } else {
                LoopShape::Backtracks
            };
            return Ok(Loop { shape, ..self.backtracking_loop(trace, &chain) });
        }
        let end = chain.len().min(first + MAX_CYCLE_CALLS.get().max(4 * cycle_sites.len()));
        // A turn starts at the predicate by which the recursion was entered.
        let callees = Vec::from_iter(chain.iter().map(|&call| self.callee(trace, call)));
        let cycle_callees = HashSet::<_>::from_iter(&callees[chain.len() / 2..]);
        let entry = callees.iter().copied().find(|callee| cycle_callees.contains(callee)).flatten();
        if let Some(candidate) = self.repeated_call(trace, &chain[..end], first, entry)? {
            return Ok(candidate);
        }
        let turns = Vec::from_iter((0..chain.len()).filter(|&at| callees[at] == entry));
        let calls = Vec::from_iter(turns.iter().map(|&at| chain[at]));
        if let Some(at) = self.overshoot(trace, &calls)? {
            let (from, to, shape) = (turns[at], turns[at + 1], self.descent(trace, &calls[at + 1..])?);
            return Ok(self.recursive_loop(trace, &chain[..=to], from, shape));
        }
        let turn = |to: usize| Some((turns[turns.binary_search(&to).ok()?.checked_sub(1)?], to));
        let Some((from, to)) = (first..end).rev().find_map(turn) else {
            return Ok(self.backtracking_loop(trace, &chain));
        };
        let early = turns.iter().position(|&at| at == from).unwrap_or(0);
        if self.progressing_argument(trace, &[chain[from], chain[to]])?.is_none() {
            let shape = self.descent(trace, &calls[early..])?;
            return Ok(self.recursive_loop(trace, &chain[..=to], from, shape));
        }
        // Calls far apart show a trend, and consecutive calls show a cycle that those might miss.
        let late = calls.len().saturating_sub(CALLS_COMPARED).max(early);
        let far_apart = (early..late).step_by((late - early).div_ceil(CALLS_COMPARED).max(1));
        let sample = Vec::from_iter(far_apart.chain(late..calls.len()).map(|at| calls[at]));
        if let Some(argument) = self.progressing_argument(trace, &sample)? {
            return Ok(self.recursive_loop(trace, &chain[..=to], from, LoopShape::Progresses { argument }));
        }
        let (from, to) =
            (first..chain.len()).rev().take(MAX_CYCLE_CALLS.get()).find_map(turn).unwrap_or((from, to));
        let shape = self.descent(trace, &[chain[from], chain[to]])?;
        Ok(self.recursive_loop(trace, &chain[..=to], from, shape))
    }

    /// A call to `entry` in `chain[first..]` that repeats an earlier one there, on the same database.
    fn repeated_call(
        &mut self,
        trace: &Rc<Trace>,
        chain: &[u32],
        first: usize,
        entry: Option<PredicateId>,
    ) -> Recorded<Option<Loop>> {
        let mut earlier = HashMap::new();
        // Terms can double in size with each call, so a few calls are compared before the rest are fetched.
        let middle = chain.len().min(first + 6);
        for range in [first..middle, middle..chain.len()] {
            for (to, label) in range.clone().zip(self.call_labels(trace, &chain[range])?) {
                let call_and_database =
                    Term::list([label.call.to_term(), apart(&label.database_before.canonical(), "db")]);
                let key = (label.predicate, variant_key(&call_and_database));
                let Some(from) = earlier.insert(key, to).filter(|_| label.predicate == entry) else {
                    continue;
                };
                let repeated_at = trace.call(chain[to]).start;
                let answered =
                    trace.exits.iter().any(|exit| exit.call == chain[from] && exit.time < repeated_at);
                let pure = entry.is_some_and(|predicate| self.program().is_pure(predicate));
                let certain =
                    !self.engine.used_outside_input() && !label.call.has_omissions() && (pure || !answered);
                let shape = LoopShape::Repeats { certain };
                return Ok(Some(self.recursive_loop(trace, &chain[..=to], from, shape)));
            }
        }
        Ok(None)
    }

    fn call_labels(&mut self, trace: &Trace, calls: &[u32]) -> Recorded<Vec<Rc<Label>>> {
        self.traced_labels(trace, &Vec::from_iter(calls.iter().copied().map(Node::Unfinished)))
    }

    /// What the first two calls of a recursion that makes no progress show of it.
    fn descent(&mut self, trace: &Trace, calls: &[u32]) -> Recorded<LoopShape> {
        let unproved = LoopShape::Descends { certain: false };
        let &[first, next, ..] = calls else { return Ok(unproved) };
        let labels = self.call_labels(trace, &[first, next])?;
        let is_plain =
            labels.iter().all(|label| label.call.constraints.is_empty() && !label.call.has_omissions());
        let predicate = labels[0].predicate.filter(|_| is_plain && !self.engine.features().waiting_goals);
        Ok(predicate.map_or(unproved, |predicate| {
            descent(&self.program(), predicate, &labels[0].call.goal, &labels[1].call.goal)
        }))
    }

    /// The last of `calls` before a counter with a constant step jumps over the number in a head.
    fn overshoot(&mut self, trace: &Trace, calls: &[u32]) -> Recorded<Option<usize>> {
        let Some(first) = calls.get(..3) else { return Ok(None) };
        let labels = self.call_labels(trace, first)?;
        let (program, Some(predicate)) = (self.program(), labels[0].predicate) else { return Ok(None) };
        let number =
            |label: &Label, argument: usize| label.call.goal.args()[argument].as_int().map(i128::from);
        for argument in 0..labels[0].call.goal.args().len() {
            let [first, second] = [0, 1].map(|at| &labels[at].call.goal.args()[argument]);
            let clauses = &program.predicates[predicate].clauses;
            let written = || clauses.iter().map(|&id| &program.clauses[id].head.args()[argument]);
            // A counter that is never evaluated, as in `p(N - 1)`, misses the number at once.
            if first.is_number()
                && second.args().contains(first)
                && matches!(second.parts(), Some(("+" | "-", _)))
                && written().any(Term::is_number)
            {
                return Ok(Some(0));
            }
            let [Some(start), Some(second), Some(third)] = [0, 1, 2].map(|at| number(&labels[at], argument))
            else {
                continue;
            };
            let step = second - start;
            let distances = written().filter_map(Term::as_int).map(|value| i128::from(value) - start);
            let ahead = distances.filter(|distance| step != 0 && distance.signum() != -step.signum());
            let last = ahead.map(|distance| distance / step).max().filter(|_| third - second == step);
            // The recursion must have gone well past it.
            let Some(last) = last.filter(|last| last + 3 < calls.len() as i128) else { continue };
            let there = self.call_labels(trace, &[calls[last as usize]])?;
            if number(&there[0], argument) == Some(start + last * step) {
                return Ok(Some(last as usize));
            }
        }
        Ok(None)
    }

    /// An argument that steadily nears an end: a shrinking term, or a number that moves toward a bound.
    fn progressing_argument(&mut self, trace: &Trace, calls: &[u32]) -> Recorded<Option<usize>> {
        let labels = self.call_labels(trace, calls)?;
        let (before, after) = (labels[0].call.goal.args(), labels[labels.len() - 1].call.goal.args());
        let program = self.program();
        let ids = labels[0].predicate.iter().flat_map(|&predicate| &program.predicates[predicate].clauses);
        let clauses = ids.map(|&id| &program.clauses[id]);
        let written = clauses.flat_map(|clause| clause.head.subterms().chain(clause.body.subterms()));
        let unchanged = before.iter().zip(after).filter(|(old, new)| old == new).map(|(old, _)| old);
        let bounds: Vec<i64> = written.chain(unchanged).filter_map(Term::as_int).collect();
        Ok((0..before.len()).find(|&argument| {
            let column = || labels.iter().map(|label| &label.call.goal.args()[argument]);
            match (&before[argument], &after[argument]) {
                (&Term::Int(old), &Term::Int(new)) if old < new => {
                    column().is_sorted_by_key(Term::as_int) && bounds.iter().any(|&bound| new <= bound)
                }
                (&Term::Int(old), &Term::Int(new)) => {
                    column().rev().is_sorted_by_key(Term::as_int)
                        && bounds.iter().any(|&bound| bound <= new && new < old)
                }
                (old, new) => {
                    let size = |term: &Term| term.subterms().count();
                    !is_variable(new) && size(new) < size(old) && column().rev().is_sorted_by_key(size)
                }
            }
        }))
    }

    /// The last call of `chain` tries alternative after alternative.
    fn backtracking_loop(&self, trace: &Rc<Trace>, chain: &[u32]) -> Loop {
        let tree = Rc::new(Tree::chain(trace, self.engine, chain, self.has_query_root()));
        let cycle = Vec::from_iter(chain.last().copied());
        Loop { trace: trace.clone(), tree, shape: LoopShape::Backtracks, cycle, next: None }
    }

    /// A turn starts at `chain[from]`, and the last call of `chain` starts the next one.
    fn recursive_loop(&self, trace: &Rc<Trace>, chain: &[u32], from: usize, shape: LoopShape) -> Loop {
        let (before, next) = (&chain[..chain.len() - 1], chain.last().copied());
        Loop { shape, cycle: before[from..].to_vec(), next, ..self.backtracking_loop(trace, before) }
    }
}

/// The chain of calls, from the query down, that each began early in its caller's life and was still running
/// near the end. Of two such siblings the later is taken, since it keeps the earlier from ending.
fn lasting_calls(trace: &Trace, is_lenient: bool) -> Vec<u32> {
    let (mut chain, mut start) = (Vec::new(), 0);
    let open: HashSet<u32> = trace.ancestry(trace.innermost).into_iter().collect();
    loop {
        let (parent, life) = (chain.last().copied().unwrap_or(NO_INDEX), trace.events - start);
        let early = start + 2 + life / if is_lenient { 2 } else { 5 };
        let lasts = |&&call: &&u32| {
            trace.call(call).start <= early
                && (open.contains(&call) || trace.call(call).end >= trace.events - life / 4)
        };
        match trace.children(parent).iter().rfind(lasts) {
            // What began in the last part of the run has not had the time to end.
            Some(&call) if life >= trace.events / 3 => {
                start = trace.call(call).start;
                chain.push(call);
            }
            _ => return chain,
        }
    }
}
