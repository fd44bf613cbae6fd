//! Where a slow run wastes its steps, from a sample of its beginning. It asks nothing: a call that is made
//! again, or an answer that is thrown away, is waste whatever the program is for.

use super::evidence::{Diagnosis, Evidence, Waste, inspect_call};
use super::report::{Conclusion, Suspect};
use crate::oracle::{Reference, TextComparison};
use crate::program::{ClauseId, Form, Goal, PredicateId};
use crate::record::{Behaviour, Claim, Label, Node, Recorded, Recorder, Trace, Until};
use crate::runtime::engine::Ending;
use crate::syntax::{Span, variant_key};
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

/// The recorded steps of the sample.
const SAMPLE_STEPS: u64 = 1_500_000;
/// This many of its calls are compared, with this many subterms in all.
const MAX_COMPARED_CALLS: usize = 1500;
const MAX_COMPARED_SUBTERMS: usize = 300_000;
/// A call of fewer steps costs no more than to look its answer up would.
const MIN_COSTLY_STEPS: u64 = 60;
/// A goal that gives fewer answers is no generator.
const MIN_GENERATED_ANSWERS: usize = 20;
/// How many times the call stack is sampled, to find where the run spends its steps.
const STACK_SAMPLES: u64 = 7;

/// What is wasted, and the calls that may be at fault, the likeliest first.
type Finding = (Waste, Vec<Suspect>);

/// For each distinct call to a predicate, its label and each time that it was made.
type EqualCalls = HashMap<String, (Rc<Label>, Vec<u32>)>;

/// The reference, if there is one, is known to be faster.
pub fn diagnose(recorder: &mut Recorder, reference: Option<&Reference>) -> Recorded<Conclusion> {
    let (program, trace) = (recorder.program(), recorder.trace(Until::Steps(SAMPLE_STEPS))?);
    let reference = reference.filter(|reference| reference.query_steps().is_some());
    let texts =
        reference.map(|reference| TextComparison { reference: reference.program(), program: &program });
    // Ignore predicates that are the same in the reference: they cannot be why it is faster.
    let differs = |suspect: &Suspect| texts.is_none_or(|texts| !texts.is_same(suspect.predicate));
    let diagnosis = |recorder: &Recorder, waste, suspect| {
        Box::new(Diagnosis::new(suspect, recorder.outcome().clone(), Evidence::WastedWork(waste)))
    };
    for find in [repeated_call, discarded_answers] {
        for (waste, suspects) in find(recorder, &trace)? {
            if let Some(suspect) = suspects.into_iter().find(differs) {
                return Ok(Conclusion::Bug(diagnosis(recorder, waste, suspect)));
            }
        }
    }
    let (ranking, samples) = (hot_spots(recorder, &trace, differs)?, STACK_SAMPLES as usize);
    let taken = match recorder.outcome().claim {
        Claim::Behaviour(Behaviour::Takes { steps, .. }) => steps,
        _ => 0,
    };
    for &(suspect, count) in ranking.iter().take(4) {
        let run = reference.and_then(|faster| faster.run_with_clauses_of(recorder.engine, suspect.predicate));
        if run.is_some_and(|run| {
            !matches!(run.ending, Ending::Limit(_) | Ending::Raised(_)) && run.steps < taken / 2
        }) {
            return Ok(Conclusion::Bug(diagnosis(recorder, Waste::HotSpot(count, samples), suspect)));
        }
    }
    Ok(Conclusion::Inconclusive {
        reason: "in a sample of the run, no costly call is repeated, and no goal's answers are nearly all thrown away".into(),
        best_guess: ranking.first().map(|&(first, count)| diagnosis(recorder, Waste::HotSpot(count, samples), first)),
        suspects: ranking.into_iter().map(|(suspect, _)| suspect).collect(),
    })
}

/// For each call, the number of calls in its subtree.
fn sizes(trace: &Trace) -> Vec<usize> {
    let mut sizes = vec![1; trace.calls.len()];
    for (index, call) in trace.calls.iter().enumerate().rev() {
        if (call.parent as usize) < sizes.len() {
            sizes[call.parent as usize] += sizes[index];
        }
    }
    sizes
}

/// The largest calls and the first ones, as they were made.
fn sampled_calls(recorder: &mut Recorder, trace: &Trace, sizes: &[usize]) -> Recorded<Vec<(u32, Rc<Label>)>> {
    let mut largest = Vec::from_iter(0..trace.calls.len() as u32);
    largest.sort_by_key(|&call| Reverse(sizes[call as usize]));
    let mut fetch = |count: usize| {
        let mut calls =
            Vec::from_iter(largest.iter().copied().take(count).chain(0..count.min(largest.len()) as u32));
        calls.sort_unstable();
        calls.dedup();
        let labels = recorder
            .traced_labels(trace, &Vec::from_iter(calls.iter().map(|&call| Node::Unfinished(call))))?;
        Ok(Vec::from_iter(calls.into_iter().zip(labels)))
    };
    let first: Vec<(u32, Rc<Label>)> = fetch(6)?;
    let widest = first.iter().map(|(_, label)| label.call.goal.subterms().count()).max().unwrap_or(1);
    fetch((MAX_COMPARED_SUBTERMS / widest).min(MAX_COMPARED_CALLS) / 2)
}

/// A predicate that takes much of the run, and most of whose calls have been made before.
fn repeated_call(recorder: &mut Recorder, trace: &Trace) -> Recorded<Vec<Finding>> {
    let (program, sizes) = (recorder.program(), sizes(trace));
    let mut equal_calls: BTreeMap<PredicateId, EqualCalls> = BTreeMap::new();
    for (call, label) in sampled_calls(recorder, trace, &sizes)? {
        let Some(predicate) = label.predicate.filter(|_| !label.call.has_omissions()) else { continue };
        let key = format!("{} {}", label.call.key(), variant_key(&label.database_before.canonical()));
        equal_calls.entry(predicate).or_default().entry(key).or_insert((label, Vec::new())).1.push(call);
    }
    let mut findings = Vec::new();
    for (predicate, equal_calls) in equal_calls {
        let count: usize = equal_calls.values().map(|(_, calls)| calls.len()).sum();
        let waste = |calls: &[u32]| (calls.len() - 1) * sizes[calls[0] as usize];
        // A call with many answers is made again for each choice before it, as in any search.
        let is_deterministic = |calls: &[u32]| calls.iter().all(|&call| trace.call(call).exits <= 1);
        let repeated = equal_calls.values().filter(|(_, calls)| calls.len() > 2 && is_deterministic(calls));
        let worst = repeated.max_by_key(|(_, calls)| (waste(calls), Reverse(calls[0])));
        let Some((label, calls)) = worst.filter(|_| equal_calls.len() * 3 <= count) else { continue };
        let query = label.query(program.predicates[predicate].module);
        let steps = recorder.engine.observe_aside(&query, &label.database_before, 2, SAMPLE_STEPS).steps;
        let (outermost, covered) = coverage(predicate, recorder, trace, &sizes);
        let is_large = covered * 3 >= trace.calls.len()
            || outermost as u64 * steps * 6 >= recorder.engine.steps().min(SAMPLE_STEPS);
        if steps < MIN_COSTLY_STEPS || !is_large || trace.ancestry(calls[1]).contains(&calls[0]) {
            continue;
        }
        let mut goals: Vec<(ClauseId, Span)> =
            calls.iter().filter_map(|&call| goal_of(recorder, trace, call)).collect();
        goals.sort_unstable_by_key(|(_, span)| *span);
        goals.dedup();
        let is_one_clause = goals.iter().all(|(clause, _)| *clause == goals[0].0);
        let caller = goal_of(recorder, trace, calls[1]).map(|(clause, _)| Suspect {
            predicate: program.clauses[clause].predicate,
            clause: is_one_clause.then_some(clause),
        });
        let others =
            trace.ancestry(calls[1]).into_iter().rev().filter_map(|call| recorder.callee(trace, call));
        let suspects =
            caller.into_iter().chain(others.map(|predicate| Suspect { predicate, clause: None })).collect();
        findings
            .push((covered, (Waste::Repeats { call: label.clone(), times: calls.len(), goals }, suspects)));
    }
    findings.sort_by_key(|(covered, _)| Reverse(*covered));
    Ok(findings.into_iter().map(|(_, finding)| finding).collect())
}

/// The number of outermost calls to a predicate, and the number of calls in their subtrees.
fn coverage(predicate: PredicateId, recorder: &Recorder, trace: &Trace, sizes: &[usize]) -> (usize, usize) {
    let (mut is_within, mut count, mut covered) = (vec![false; sizes.len()], 0, 0);
    for (index, call) in trace.calls.iter().enumerate() {
        is_within[index] = is_within.get(call.parent as usize) == Some(&true);
        if !is_within[index] && recorder.callee(trace, index as u32) == Some(predicate) {
            (is_within[index], count, covered) = (true, count + 1, covered + sizes[index]);
        }
    }
    (count, covered)
}

/// The goal in the source that made a call.
fn goal_of(recorder: &Recorder, trace: &Trace, call: u32) -> Option<(ClauseId, Span)> {
    let site = recorder.place(trace, call)?;
    let clause = &recorder.engine.program().clauses[site.clause?];
    Some((site.clause?, clause.body_layout.of(&clause.body, &site.goal).unwrap_or(clause.span)))
}

/// A long call in which one goal gives answer after answer, for later goals to turn down.
fn discarded_answers(recorder: &mut Recorder, trace: &Trace) -> Recorded<Vec<Finding>> {
    let is_long = |&call: &u32| (trace.call(call).end - trace.call(call).start) * 2 >= trace.events;
    let open = trace.ancestry(trace.innermost).into_iter().filter(|_| trace.ending != Ending::Exhausted);
    let (mut calls, mut seen) =
        (Vec::from_iter((0..trace.calls.len() as u32).filter(is_long).chain(open)), HashSet::new());
    calls.retain(|&call| seen.insert(recorder.callee(trace, call)));
    let mut findings = Vec::new();
    for call in calls.into_iter().take(6) {
        let label = recorder.traced_labels(trace, &[Node::Unfinished(call)])?.remove(0);
        for attempt in inspect_call(recorder, trace, call, &label)?.attempts {
            let counts =
                Vec::from_iter(attempt.called.iter().map(|call| call.as_ref().map_or(0, |call| call.1)));
            let most = counts.iter().copied().max().unwrap_or(0);
            let place = counts.iter().position(|&count| count == most).unwrap_or(0);
            let is_test = |&later: &usize| attempt.called[later].is_some() && counts[later] < most;
            let tests = (place + 1..counts.len()).filter(is_test).map(|later| attempt.goals[later].span);
            let tests = Vec::from_iter(tests);
            let is_driven_by_failure =
                attempt.goals.iter().any(|goal| matches!(Goal::of(&goal.term).form, Form::Fail));
            let is_wasted = most >= MIN_GENERATED_ANSWERS && attempt.successes.len() * 10 < most;
            if is_wasted && !tests.is_empty() && !is_driven_by_failure {
                let waste = Waste::Generates { generator: attempt.goals[place].span, answers: most, tests };
                let suspect =
                    label.predicate.map(|predicate| Suspect { predicate, clause: Some(attempt.clause) });
                findings.push((waste, Vec::from_iter(suspect)));
            }
        }
    }
    Ok(findings)
}

/// The predicates that `counts` accepts, each with the number of stack samples in which it was innermost.
fn hot_spots(
    recorder: &mut Recorder,
    trace: &Trace,
    counts: impl Fn(&Suspect) -> bool,
) -> Recorded<Vec<(Suspect, usize)>> {
    let length = if let Ending::Limit(_) = trace.ending { SAMPLE_STEPS } else { recorder.engine.steps() };
    let mut ranking: Vec<(Suspect, usize)> = Vec::new();
    for moment in 1..=STACK_SAMPLES {
        let trace = recorder.trace(Until::Steps(length * moment / STACK_SAMPLES))?;
        let stack = trace.ancestry(trace.innermost);
        let open = stack.into_iter().rev().filter_map(|call| recorder.callee(&trace, call));
        let open = open.map(|predicate| Suspect { predicate, clause: None }).filter(&counts);
        for (depth, suspect) in open.enumerate() {
            match ranking.iter_mut().find(|(known, _)| *known == suspect) {
                Some((_, count)) => *count += usize::from(depth == 0),
                None => ranking.push((suspect, usize::from(depth == 0))),
            }
        }
    }
    ranking.sort_by_key(|(_, count)| Reverse(*count));
    Ok(ranking)
}
