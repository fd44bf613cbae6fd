//! How much of a run is recorded. A small one is recorded whole. Of a large one only a bounded part is, and
//! the other calls are stubs, each with an estimate of how many calls it stands for.

use super::trace::Call;
use super::{Recorded, Recorder, RunPart, Trace};
use crate::program::{ClauseId, Form, Indicator, PredicateId, Program};
use crate::runtime::Cap;
use crate::runtime::engine::plan::Grain;
use crate::syntax::Term;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// This many calls and exits are recorded before further calls become stubs. Twice as many may follow.
const MAX_EVENTS: Cap<u64> = Cap::with_test_value(30_000, 4);
/// `MAX_EVENTS` grows by this factor each time that a recording has not been enough.
const GROWTH: u64 = 8;
/// A recursion of this depth is sampled, if it is too large to record.
const MIN_SAMPLED_DEPTH: Cap<usize> = Cap::with_test_value(32, 2);
/// When a sampled call is expanded, the levels down to the next sample are cut into this many parts.
const SAMPLES_PER_STRIDE: Cap<u32> = Cap::with_test_value(32, 2);
/// Without a bound, a recursion that branches would have too many samples.
const MAX_SAMPLED_CALLS: u64 = 2_000;
/// The steps that the recorder itself takes for a stub.
const STEPS_PER_STUB: u32 = 12;

/// Whether the part to be recorded is already known to be a long recursion.
#[derive(Clone, Copy)]
pub(super) enum KnownRecursion {
    None,
    /// The predicate that recurs, and how many of its levels are still suspect, if that is known.
    Of(PredicateId, Option<u32>),
    /// One that branches, and whose long levels would use up the room of a sample.
    Branching,
}

impl Trace {
    /// Whether an expansion of `call` will meet a long recursion. A few levels show one if the call `holds_most`
    /// of what its tree stands for.
    pub(super) fn recursion_at(&self, recorder: &Recorder, call: u32, holds_most: bool) -> KnownRecursion {
        let (Some(callee), callers) = (recorder.callee(self, call), self.ancestry(call)) else {
            return KnownRecursion::None;
        };
        let is_same = |&&other: &&u32| recorder.callee(self, other) == Some(callee);
        match &self.grain {
            Grain::Hops { strides, .. } => {
                KnownRecursion::Of(callee, strides.get(callers.len() - 1).copied())
            }
            _ if u64::from(self.call(call).weight) <= MAX_EVENTS.get() => KnownRecursion::None,
            _ => {
                let levels = callers.iter().filter(is_same).count();
                let is_deep = levels >= MIN_SAMPLED_DEPTH.get();
                // Levels are long if few of them fit into a recording of the usual size.
                let has_long_levels = !is_deep || self.part.detail_level == 1;
                match holds_most && levels > 1 {
                    true if has_long_levels && !is_linear(recorder.engine.program(), callee) => {
                        KnownRecursion::Branching
                    }
                    false if !is_deep => KnownRecursion::None,
                    _ => KnownRecursion::Of(callee, None),
                }
            }
        }
    }

    /// For each call, how many callers it has.
    fn depths(&self) -> Vec<usize> {
        let mut depths = Vec::with_capacity(self.calls.len());
        for call in &self.calls {
            depths.push(depths.get(call.parent as usize).map_or(0, |depth| depth + 1));
        }
        depths
    }

    /// The greatest depth above which this trace has at most 1/256 of its events.
    fn sparse_depth(&self) -> u64 {
        let mut events = vec![0; self.calls.len()];
        for (call, depth) in self.calls.iter().zip(self.depths()) {
            events[depth] += 1 + call.exits;
        }
        let sums = events.into_iter().scan(0, |sum, count| {
            *sum += count;
            Some(*sum)
        });
        sums.take_while(|&sum| sum <= self.events / 256).count().saturating_sub(1) as u64
    }

    /// Turns each stub's steps into a count of calls, at the rate of recorded calls to the same predicates.
    pub(super) fn estimate_stub_weights(&mut self, recorder: &Recorder) {
        if let Grain::Hops { strides, .. } = self.grain.clone() {
            let depths = self.depths();
            let weights = depths.into_iter().map(|depth| strides.get(depth).copied().unwrap_or(1));
            return self.calls.iter_mut().zip(weights).for_each(|(call, weight)| call.weight = weight);
        }
        let (program, mut uses) = (recorder.engine.program(), HashMap::<ClauseId, u64>::new());
        for clause in self.exits.iter().filter_map(|exit| exit.used.clause()) {
            *uses.entry(clause).or_default() += 1;
        }
        let mut costs = HashMap::<PredicateId, (u64, u64)>::new();
        for (clause, count) in uses {
            let (calls, steps) = costs.entry(program.clauses[clause].predicate).or_default();
            (*calls, *steps) = (*calls + count, *steps + count * clause_steps(program, clause));
        }
        // Goals that fail and library calls take steps too, as the rest of the query's own count shows.
        let stub_steps = |call: &Call| call.weight.saturating_sub(STEPS_PER_STUB);
        let steps_in_stubs: u64 = self.calls.iter().map(stub_steps).map(u64::from).sum();
        let recorded_steps: u64 = costs.values().map(|(_, steps)| steps).sum();
        if self.part.focus.is_query() && !self.has_overflowed && recorded_steps > MAX_EVENTS.get() / 4 {
            let spent = recorder.engine.steps().saturating_sub(steps_in_stubs);
            recorder.cache.step_ratio.set((spent as f64 / recorded_steps as f64).clamp(1.0, 8.0));
        }
        let (mut steps_by_callee, step_ratio) = (HashMap::new(), recorder.cache.step_ratio.get());
        for call in self.calls.iter_mut().filter(|call| call.is_stub) {
            let callee = recorder.engine.site(call.site).callee;
            let steps_per_call = *steps_by_callee.entry(callee).or_insert_with(|| {
                let below = program.reached_from(callee).into_iter().filter_map(|id| costs.get(&id));
                let (calls, steps) = below.fold((0, 0), |sum, cost| (sum.0 + cost.0, sum.1 + cost.1));
                step_ratio * steps.max(1) as f64 / calls.max(1) as f64
            });
            call.weight = (f64::from(stub_steps(call)) / steps_per_call).round().max(1.0) as u32;
        }
    }
}

/// One for the call, and one for each goal that does not call the program.
fn clause_steps(program: &Program, clause: ClauseId) -> u64 {
    let module = program.predicates[program.clauses[clause].predicate].module;
    let is_library = |name: Indicator| &*name.name != "=" && program.resolve(module, &name).is_none();
    let calls = program.clauses[clause].goal.all().filter(|goal| matches!(goal.form, Form::Call));
    1 + calls.filter(|goal| Indicator::of(&goal.term).is_some_and(is_library)).count() as u64
}

/// The predicates that call `predicate` and that it calls, itself among them if it recurs.
fn mutually_recursive(program: &Program, predicate: PredicateId) -> BTreeSet<PredicateId> {
    let below = program.reached_from(program.callees(predicate));
    below.into_iter().filter(|&other| program.reached_from([other]).contains(&predicate)).collect()
}

/// Whether no clause in a recursion has more than one goal that goes on with it.
fn is_linear(program: &Program, predicate: PredicateId) -> bool {
    let recurring = mutually_recursive(program, predicate);
    let recurs = |goal: &&Term| !program.named_in([*goal]).is_disjoint(&recurring);
    let mut clauses = recurring.iter().flat_map(|&predicate| program.clauses_of(predicate));
    clauses.all(|clause| clause.goal.term.conjuncts().into_iter().filter(recurs).count() <= 1)
}

/// The distances between sampled levels. They add up to `levels`, or else grow by a quarter each.
fn strides(levels: Option<u32>) -> Rc<[u32]> {
    let Some(levels) = levels else {
        return std::iter::successors(Some(1u32), |stride| stride.checked_add(stride.div_ceil(4))).collect();
    };
    let stride = levels.div_ceil(SAMPLES_PER_STRIDE.get());
    (0..levels).step_by(stride as usize).map(|start| stride.min(levels - start)).collect()
}

impl Recorder<'_> {
    /// Records `part` at every depth. If that overflows, no tree can be made from it: use `bounded_trace`.
    pub(super) fn first_trace(&mut self, part: &RunPart) -> Recorded<Rc<Trace>> {
        self.level_trace(part, Grain::NO_LIMIT)
    }

    /// A bounded recording of `part` that its tree can be made from.
    pub(super) fn bounded_trace(&mut self, part: &RunPart, recursion: KnownRecursion) -> Recorded<Rc<Trace>> {
        let mut depth = match recursion {
            KnownRecursion::Of(_, Some(1)) => 1,
            KnownRecursion::Of(predicate, levels) => match self.hops(part, predicate, levels)? {
                Some(trace) => return Ok(trace),
                None => Grain::NO_LIMIT,
            },
            KnownRecursion::None | KnownRecursion::Branching => Grain::NO_LIMIT,
        };
        loop {
            let trace = self.level_trace(part, depth)?;
            // Use no stubs: run alone, a stub would not see what its caller changes between its answers.
            if trace.has_effects && trace.calls.iter().any(|call| call.is_stub && call.exits > 1) {
                return self.trace_at(part, Grain::Whole);
            } else if !trace.has_overflowed || depth == 1 {
                return Ok(trace);
            }
            let is_deep = trace.depths().into_iter().any(|depth| depth >= MIN_SAMPLED_DEPTH.get());
            if let Some(predicate) = self.callee(&trace, 0).filter(|_| is_deep && part.detail_level == 0)
                && !part.focus.is_query()
                && let Some(trace) = self.hops(part, predicate, None)?
            {
                return Ok(trace);
            }
            depth = trace.sparse_depth().clamp(1, depth - 1);
        }
    }

    fn level_trace(&mut self, part: &RunPart, depth: u64) -> Recorded<Rc<Trace>> {
        if !(self.may_use_stubs && self.engine.features().allows_stubs()) {
            return self.trace_at(part, Grain::Whole);
        }
        let events = MAX_EVENTS.get().saturating_mul(GROWTH.saturating_pow(part.detail_level));
        let grain = match depth {
            Grain::NO_LIMIT => Grain::Levels { depth, events, extra: events.saturating_mul(2) },
            // The path to an answer or an error is known only at its end, however many calls come before.
            1 if !part.needs_every_call => Grain::Levels { depth, events, extra: Grain::NO_LIMIT },
            _ => Grain::Levels { depth, events: events.div_ceil(8), extra: events.div_ceil(4) },
        };
        self.trace_at(part, grain)
    }

    /// Records only sampled levels of a recursion. None if the predicate does not recur.
    fn hops(&mut self, part: &RunPart, id: PredicateId, levels: Option<u32>) -> Recorded<Option<Rc<Trace>>> {
        let predicates = Rc::<[_]>::from_iter(mutually_recursive(self.engine.program(), id));
        if predicates.is_empty() {
            return Ok(None);
        }
        let (strides, max_calls, has_exits) = (strides(levels), MAX_SAMPLED_CALLS, !part.needs_every_call);
        self.trace_at(part, Grain::Hops { predicates, strides, max_calls, has_exits }).map(Some)
    }
}
