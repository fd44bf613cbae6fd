//! Where a run that does not end spends its time: a chain of calls, and how it comes round.
//!
//! A loop is proved by a call that repeats one of its own callers, or by a recursion that runs away.
//! Anything else is a guess at where to look, and `diagnose` runs the call on before it blames it.

use super::runaway::runs_away;
use super::{Label, NONE, Node, Recorded, Recorder, Trace, Tree, Until};
use crate::program::PredicateId;
use crate::runtime::engine::plan::{Reply, Task};
use crate::runtime::engine::{Ending, Limit, RECORDING_SLOWDOWN};
use crate::runtime::{Cap, Context};
use crate::syntax::{Term, apart, variant_key};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::time::Duration;

/// The steps of the first look at a run. Each further look takes `GROWTH` times as many.
const FIRST_LOOK: Cap<u64> = Cap::new(30_000, 300);
const GROWTH: u64 = 5;
/// To see whether a recursion gets on, so many of its last calls are compared, and as many earlier ones.
const SAMPLED: usize = 4;
/// How many calls of a recursion are kept, once it goes round and round.
const KEPT: Cap<usize> = Cap::new(24, 2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopShape {
    /// `Loop::next` is the same call as the first of `Loop::cycle`. `certain` if nothing that the
    /// program might do can make the two go differently.
    Repeats { certain: bool },
    /// The recursion goes ever deeper, and no argument gets nearer to an end. `certain` if it runs away.
    Descends { certain: bool },
    /// The recursion is deep, but this argument does get nearer to an end.
    Progresses { argument: usize },
    /// The last call of the chain tries alternative after alternative.
    Backtracks,
    /// The last call of the chain ends when it is run alone: the search is large, and no one call is endless.
    LargeSearch,
}

impl LoopShape {
    pub fn is_certain(self) -> bool {
        matches!(self, LoopShape::Repeats { certain: true } | LoopShape::Descends { certain: true })
    }

    pub fn is_recursion_without_progress(self) -> bool {
        matches!(self, LoopShape::Repeats { .. } | LoopShape::Descends { .. })
    }
}

pub struct Loop {
    pub trace: Rc<Trace>,
    pub tree: Rc<Tree>,
    pub shape: LoopShape,
    /// The end of the chain: one turn of the recursion, or the call that spins.
    pub cycle: Vec<u32>,
    /// The call that starts the next turn.
    pub next: Option<u32>,
}

impl Loop {
    /// Whether the call that loops still gives answers. Its caller may then commit to one, and end after all.
    pub fn still_answers(&self) -> bool {
        let is_late = |time: u32| time > self.trace.events / 2;
        self.trace.exits.iter().any(|exit| self.cycle.first() == Some(&exit.call) && is_late(exit.time))
    }
}

impl Recorder<'_> {
    /// Looks at ever more of the query, until its loop is plain or `most` steps do not make it so.
    /// `None` if it ends after all.
    pub fn looping(&mut self, most: u64) -> Recorded<Option<Loop>> {
        let time = self.engine.limits.time;
        let found = self.look_for_loop(most, time / RECORDING_SLOWDOWN);
        self.engine.limits.time = time;
        found
    }

    /// Where each step is slower than the last, a look has no end to reach. So all but the first have `time`.
    fn look_for_loop(&mut self, most: u64, time: Duration) -> Recorded<Option<Loop>> {
        let (mut steps, mut events_before, mut best) = (FIRST_LOOK.get(), None, None);
        loop {
            let trace = match self.trace(Until::Steps(steps)) {
                Err(Ending::Limit(_)) if best.is_some() => return Ok(best),
                result => result?,
            };
            if !matches!(trace.ending, Ending::Limit(_)) {
                return Ok(None);
            }
            self.engine.limits.time = time;
            let (last, silent) = (steps >= most, events_before == Some(trace.events));
            let mut found = if silent { self.silent_loop(&trace)? } else { self.busy_loop(&trace, last)? };
            let settled = match found.shape {
                LoopShape::Repeats { .. } | LoopShape::Descends { certain: true } => true,
                _ if events_before.is_none() => last,
                LoopShape::Descends { .. } => true,
                LoopShape::Progresses { .. } | LoopShape::LargeSearch => last,
                LoopShape::Backtracks if found.cycle.is_empty() && !silent => last,
                LoopShape::Backtracks => {
                    self.is_endless(&trace, found.cycle.last().copied().unwrap_or(NONE), most / 2)?
                }
            };
            if last && !settled {
                found.shape = LoopShape::LargeSearch;
            }
            if settled || last {
                return Ok(Some(found));
            }
            (events_before, best) = (Some(trace.events), Some(found));
            steps = (steps * GROWTH).min(most);
        }
    }

    /// Whether `call`, run on its own for all its answers, outlasts `steps`.
    fn is_endless(&mut self, trace: &Trace, call: u32, steps: u64) -> Recorded<bool> {
        // The query is known not to end.
        if call == NONE || (call == 0 && !self.has_query_root()) {
            return Ok(true);
        }
        match self.engine.replay(trace.plan_for(call, Task::Run), steps, |_, _| Some(Reply::Next)) {
            Ok(Ending::Limit(Limit::Steps(_))) | Err(Ending::Limit(_)) => Ok(true),
            other => other.map(|_| false),
        }
    }

    /// The run has stopped calling the program, so the loop is in a library goal.
    fn silent_loop(&mut self, trace: &Rc<Trace>) -> Recorded<Loop> {
        let mut chain = trace.ancestry(trace.innermost);
        // The last call may have failed, or an answered one have been entered again, with no event.
        for _ in 0..8 {
            if chain.is_empty() || self.is_endless(trace, chain[chain.len() - 1], trace.steps)? {
                break;
            }
            chain.pop();
        }
        'descent: for _ in 0..8 {
            for exit in trace.latest_body_exits(chain.last().copied().unwrap_or(NONE)).take(4) {
                let call = trace.exit(exit).call;
                if self.context(trace, call) == Context::Plain && self.is_endless(trace, call, trace.steps)? {
                    chain.push(call);
                    continue 'descent;
                }
            }
            break;
        }
        Ok(self.spinning(trace, &chain))
    }

    fn busy_loop(&mut self, trace: &Rc<Trace>, lenient: bool) -> Recorded<Loop> {
        let chain = lasting_calls(trace, lenient);
        let site = |index: usize| trace.call(chain[index]).site;
        let turning: HashSet<u32> = (chain.len() / 2..chain.len()).map(site).collect();
        let first = (0..chain.len()).rfind(|&index| !turning.contains(&site(index))).unwrap_or(0);
        if chain.len() - first < 3 * turning.len() + 2 {
            return Ok(self.spinning(trace, &chain));
        }
        let end = chain.len().min(first + KEPT.get().max(4 * turning.len()));
        let nodes: Vec<Node> = chain[first..end].iter().map(|&call| Node::Unfinished(call)).collect();
        // A turn starts at the predicate by which the recursion was entered, so the clause that ends
        // it is the one that closes the circle.
        let circling: HashSet<Option<PredicateId>> =
            chain[chain.len() / 2..].iter().map(|&call| self.callee(trace, call)).collect();
        let entry = chain
            .iter()
            .map(|&call| self.callee(trace, call))
            .find(|callee| circling.contains(callee))
            .flatten();
        let mut earlier = HashMap::new();
        // Terms can double in size with each call, so a short stretch is looked at first.
        for (offset, stretch) in [(0, &nodes[..nodes.len().min(6)]), (6, nodes.get(6..).unwrap_or(&[]))] {
            for (index, label) in (first + offset..).zip(self.traced_labels(trace, stretch)?) {
                let whole = Term::list([label.call.to_term(), apart(&label.before.canonical(), "db")]);
                let key = (label.predicate, variant_key(&whole));
                if let Some(from) = earlier.insert(key, index).filter(|_| label.predicate == entry) {
                    let answered = trace
                        .exits
                        .iter()
                        .any(|exit| exit.call == chain[from] && exit.time < trace.call(chain[index]).start);
                    let pure = label.predicate.is_some_and(|predicate| self.program().is_pure(predicate));
                    let certain =
                        !self.engine.used_outside_input() && !label.call.is_partial() && (pure || !answered);
                    return Ok(self.recursion(trace, &chain[..=index], from, LoopShape::Repeats { certain }));
                }
            }
        }
        let turns = Vec::from_iter((0..chain.len()).filter(|&at| self.callee(trace, chain[at]) == entry));
        let calls = Vec::from_iter(turns.iter().map(|&at| chain[at]));
        if let Some(at) = self.overshoot(trace, &calls)? {
            let (from, to, certain) = (turns[at], turns[at + 1], self.runs_away(trace, &calls[at + 1..])?);
            return Ok(self.recursion(trace, &chain[..=to], from, LoopShape::Descends { certain }));
        }
        let is_entry = Vec::from_iter(chain.iter().map(|&call| self.callee(trace, call) == entry));
        let turn =
            |to: usize| is_entry[to].then(|| Some(((0..to).rfind(|&from| is_entry[from])?, to))).flatten();
        let Some((from, to)) = (first..end).rev().find_map(turn) else {
            return Ok(self.spinning(trace, &chain));
        };
        let early = turns.iter().position(|&at| at == from).unwrap_or(0);
        if self.progress(trace, &[chain[from], chain[to]])?.is_none() {
            let certain = self.runs_away(trace, &calls[early..])?;
            return Ok(self.recursion(trace, &chain[..=to], from, LoopShape::Descends { certain }));
        }
        // Calls far apart show a drift, and calls in a row show a circle that those might miss.
        let late = calls.len().saturating_sub(SAMPLED).max(early);
        let far_apart = (early..late).step_by((late - early).div_ceil(SAMPLED).max(1));
        let sample = Vec::from_iter(far_apart.chain(late..calls.len()).map(|at| calls[at]));
        if let Some(argument) = self.progress(trace, &sample)? {
            return Ok(self.recursion(trace, &chain[..=to], from, LoopShape::Progresses { argument }));
        }
        let (from, to) = (first..chain.len()).rev().take(KEPT.get()).find_map(turn).unwrap_or((from, to));
        let certain = self.runs_away(trace, &[chain[from], chain[to]])?;
        Ok(self.recursion(trace, &chain[..=to], from, LoopShape::Descends { certain }))
    }

    /// Whether the first two of a recursion's calls prove that it runs away.
    fn runs_away(&mut self, trace: &Trace, calls: &[u32]) -> Recorded<bool> {
        let &[first, next, ..] = calls else { return Ok(false) };
        let labels = self.traced_labels(trace, &[first, next].map(Node::Unfinished))?;
        let is_plain =
            labels.iter().all(|label| label.call.constraints.is_empty() && !label.call.is_partial());
        let predicate = labels[0].predicate.filter(|_| is_plain && !self.engine.features().waiting_goals);
        Ok(predicate.is_some_and(|predicate| {
            runs_away(&self.program(), predicate, &labels[0].call.goal, &labels[1].call.goal)
        }))
    }

    /// Of the calls that a recursion makes to one predicate, the last before a count in even steps has
    /// passed the number for which a head was written.
    fn overshoot(&mut self, trace: &Trace, calls: &[u32]) -> Recorded<Option<usize>> {
        let Some(first) = calls.get(..3) else { return Ok(None) };
        let labels =
            self.traced_labels(trace, &Vec::from_iter(first.iter().map(|&call| Node::Unfinished(call))))?;
        let (program, Some(predicate)) = (self.program(), labels[0].predicate) else { return Ok(None) };
        let number = |label: &Label, place: usize| label.call.goal.args()[place].as_int().map(i128::from);
        for place in 0..labels[0].call.goal.args().len() {
            let [first, second] = [0, 1].map(|at| &labels[at].call.goal.args()[place]);
            let mut heads = program.predicates[predicate].clauses.iter().map(|&id| &program.clauses[id].head);
            // A count that is never worked out has passed it at once.
            if first.is_number()
                && second.args().contains(first)
                && matches!(second.parts(), Some(("+" | "-", _)))
                && heads.any(|head| head.args()[place].is_number())
            {
                return Ok(Some(0));
            }
            let [Some(start), Some(second), Some(third)] = [0, 1, 2].map(|at| number(&labels[at], place))
            else {
                continue;
            };
            let step = second - start;
            let heads = program.predicates[predicate].clauses.iter().map(|&id| &program.clauses[id].head);
            let distances = heads.filter_map(|head| Some(i128::from(head.args()[place].as_int()?) - start));
            let ahead = distances.filter(|distance| step != 0 && distance.signum() != -step.signum());
            let last = ahead.map(|distance| distance / step).max().filter(|_| third - second == step);
            // The recursion must have gone well past it.
            let Some(last) = last.filter(|last| last + 3 < calls.len() as i128) else { continue };
            let there = self.traced_labels(trace, &[Node::Unfinished(calls[last as usize])])?;
            if number(&there[0], place) == Some(start + last * step) {
                return Ok(Some(last as usize));
            }
        }
        Ok(None)
    }

    /// An argument that gets nearer to an end through these calls, and never goes back: a term that shrinks,
    /// or a number that moves toward another argument or toward a number in the predicate's clauses.
    fn progress(&mut self, trace: &Trace, calls: &[u32]) -> Recorded<Option<usize>> {
        let labels =
            self.traced_labels(trace, &Vec::from_iter(calls.iter().copied().map(Node::Unfinished)))?;
        let (before, after) = (labels[0].call.goal.args(), labels[labels.len() - 1].call.goal.args());
        let program = self.program();
        let clauses =
            labels[0].predicate.iter().flat_map(|&predicate| &program.predicates[predicate].clauses);
        let written = clauses.flat_map(|&clause| {
            program.clauses[clause].head.subterms().chain(program.clauses[clause].body.subterms())
        });
        let steady = before.iter().zip(after).filter(|(old, new)| old == new).map(|(old, _)| old);
        let bounds: Vec<i64> = written.chain(steady).filter_map(Term::as_int).collect();
        Ok((0..before.len()).find(|&place| {
            let column = || labels.iter().map(|label| &label.call.goal.args()[place]);
            match (&before[place], &after[place]) {
                (&Term::Int(old), &Term::Int(new)) if old < new => {
                    column().is_sorted_by_key(Term::as_int) && bounds.iter().any(|&bound| new <= bound)
                }
                (&Term::Int(old), &Term::Int(new)) => {
                    column().rev().is_sorted_by_key(Term::as_int)
                        && bounds.iter().any(|&bound| bound <= new && new < old)
                }
                (old, new) => {
                    let size = |term: &Term| term.subterms().count();
                    !matches!(new, Term::Var(_))
                        && size(new) < size(old)
                        && column().rev().is_sorted_by_key(size)
                }
            }
        }))
    }

    /// The last call of `chain` tries alternative after alternative.
    fn spinning(&self, trace: &Rc<Trace>, chain: &[u32]) -> Loop {
        let tree = Rc::new(Tree::chain(trace, self.engine, chain, self.has_query_root()));
        let cycle = Vec::from_iter(chain.last().copied());
        Loop { trace: trace.clone(), tree, shape: LoopShape::Backtracks, cycle, next: None }
    }

    /// A turn starts at `chain[from]`, and the last call of `chain` starts the next one.
    fn recursion(&self, trace: &Rc<Trace>, chain: &[u32], from: usize, shape: LoopShape) -> Loop {
        let (before, next) = (&chain[..chain.len() - 1], chain.last().copied());
        Loop { shape, cycle: before[from..].to_vec(), next, ..self.spinning(trace, before) }
    }
}

/// From the query down, the call that began early in its caller's life and was still at work near
/// the end. Of two such, the later holds up the earlier.
fn lasting_calls(trace: &Trace, lenient: bool) -> Vec<u32> {
    let (mut chain, mut start) = (Vec::new(), 0);
    let open: HashSet<u32> = trace.ancestry(trace.innermost).into_iter().collect();
    loop {
        let (parent, life) = (chain.last().copied().unwrap_or(NONE), trace.events - start);
        let early = start + 2 + life / if lenient { 2 } else { 5 };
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
