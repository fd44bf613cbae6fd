//! A *process* is a call with the goals that it suspends, as with `freeze/2`. This file finds the processes
//! at one *moment* of a run: an answer, an error, or the failure that came after most progress.

use super::{NO_INDEX, RunPart, Until};
use crate::runtime::Event;
use crate::runtime::engine::{Engine, plan::HistoryEnd};
use std::collections::HashSet;

/// The state of every call at that moment.
pub struct Processes {
    pub(super) calls: Vec<ProcessCall>,
    pub(super) moment: HistoryEnd,
    /// Whether some goal was woken before the moment.
    pub has_woken: bool,
    /// Some goal was woken with one value after another, and failed more than once.
    pub has_searched: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct ProcessCall {
    /// The call that made it, or that suspended the goal which did.
    pub owner: u32,
    pub tick: u32,
    /// Backtracking has not undone it.
    pub is_live: bool,
    pub exit: Option<u32>,
    /// It, or a call under it, has suspended a goal.
    pub waits: bool,
    /// It can do no more with what it has read.
    pub is_settled: bool,
    /// The run's failure or error comes from this call, or from a call under it.
    pub has_failed: bool,
}

/// An event, and where the run stands after it. Events are named by their index in a list, from 1.
#[derive(Clone, Copy)]
struct RunPoint {
    event: Event,
    /// For a call or an exit, its number in the trace. For a waking, the event that suspended it, or 0.
    number: usize,
    previous: usize,
    /// The call or the waking that is open.
    within: usize,
    owner: u32,
    /// How many calls and wakings came before it.
    tick: u32,
    /// How many wakings lead to it, which is the measure of progress.
    wakings: u32,
    has_ended: bool,
}

fn read_points(engine: &Engine) -> Option<(Vec<RunPoint>, Vec<ProcessCall>)> {
    let (number, previous, within, tick, wakings, has_ended) = Default::default();
    let (event, owner) = (Event::Answer, NO_INDEX);
    let start = RunPoint { event, owner, number, previous, within, tick, wakings, has_ended };
    let (mut points, mut calls) = (vec![start], Vec::new());
    let (mut path, mut tick, mut exits) = (vec![0], 0, 0);
    for (event, length) in engine.events() {
        let &previous = path.get(length as usize)?;
        path.truncate(length as usize + 1);
        let (before, here) = (points[previous], points.len());
        let mut point = RunPoint { event, previous, tick, has_ended: false, ..before };
        match event {
            Event::Call { .. } => {
                (point.within, point.owner, point.number) = (here, calls.len() as u32, calls.len());
                calls.push(ProcessCall { owner: before.owner, tick, ..ProcessCall::default() });
            }
            Event::Wake { suspended } => {
                let suspension =
                    path.get(suspended as usize).filter(|&&at| points[at].event == Event::Suspend);
                point.owner = suspension.map_or(before.owner, |&at| points[at].owner);
                (point.within, point.number) = (here, suspension.copied().unwrap_or(0));
                point.wakings += 1;
            }
            Event::Exit(_) | Event::Sleep => {
                points[before.within].has_ended = true;
                let outer = points[points[before.within].previous];
                (point.within, point.owner, point.number) = (outer.within, outer.owner, exits);
                exits += usize::from(event != Event::Sleep);
            }
            _ => {}
        }
        tick += u32::from(matches!(event, Event::Call { .. } | Event::Wake { .. }));
        path.push(here);
        points.push(point);
    }
    Some((points, calls))
}

/// The event of the answer, of the call that raised the error, or of the failure after most progress.
fn last_event(points: &[RunPoint], until: Until, has_focus: bool) -> Option<usize> {
    let mut answers = (1..points.len()).filter(|&at| match points[at].event {
        Event::Exit(_) | Event::Sleep => has_focus && points[at].within == 0,
        event => event == Event::Answer,
    });
    match until {
        Until::Answer(answer) => answers.nth(answer),
        Until::Error => {
            let raised = points.iter().rposition(|point| point.event != Event::Error)?;
            let before = points.get(raised + 1).map_or(raised, |error| error.previous);
            Some(points[before].within).filter(|&open| open > 0)
        }
        Until::End if answers.next().is_none() => {
            // The depth of each call or waking that never ended, and is within none that did.
            let mut depths = vec![Some(0)];
            for (at, point) in points.iter().enumerate().skip(1) {
                let outer = depths[points[point.previous].within];
                depths.push(outer.filter(|_| point.within == at && !point.has_ended).map(|depth| depth + 1));
            }
            let failures = (1..points.len()).rev().filter(|&at| depths[at].is_some());
            failures.max_by_key(|&at| (points[at].wakings, depths[at]))
        }
        _ => None,
    }
}

impl Processes {
    /// None unless a goal was suspended, and the run came to such a moment.
    pub(super) fn of(engine: &Engine, part: &RunPart) -> Option<Processes> {
        let ((points, mut calls), until) = (read_points(engine)?, part.until);
        let last = last_event(&points, until, !part.focus.is_query())?;
        let (is_answer, mut has_woken, mut has_waited) = (matches!(until, Until::Answer(_)), false, false);
        for at in std::iter::successors(Some(last), |&at| Some(points[at].previous)).take_while(|&at| at > 0)
        {
            let RunPoint { event, number, previous, .. } = points[at];
            let owner = calls.get_mut(points[previous].owner as usize);
            match event {
                Event::Call { .. } => calls[number].is_live = true,
                Event::Exit(_) => owner?.exit = Some(number as u32),
                Event::Suspend => owner.into_iter().for_each(|owner| owner.waits = true),
                _ => {}
            }
            has_woken |= matches!(event, Event::Wake { .. });
            has_waited |= event == Event::Suspend;
        }
        calls.get_mut(points[last].owner as usize).into_iter().for_each(|call| call.has_failed = !is_answer);
        for index in (0..calls.len()).rev() {
            let call = calls[index];
            calls[index].is_settled = is_answer || (call.exit.is_some() && !call.waits);
            if let Some(owner) = calls.get_mut(call.owner as usize) {
                (owner.waits, owner.has_failed) =
                    (owner.waits || call.waits, owner.has_failed || call.has_failed);
            }
        }
        let moment = match until {
            Until::Answer(answer) => HistoryEnd::Answer(answer),
            _ => HistoryEnd::Tick(points[last].tick),
        };
        let is_failed_waking =
            |point: &&RunPoint| matches!(point.event, Event::Wake { .. }) && !point.has_ended;
        let mut seen = HashSet::new();
        let has_searched = points.iter().filter(is_failed_waking).any(|point| !seen.insert(point.number));
        has_waited.then_some(Processes { calls, moment, has_woken, has_searched })
    }

    /// The calls that `owner` made before the moment, whether or not they were undone.
    pub fn made_by(&self, owner: u32) -> impl Iterator<Item = u32> {
        let end = if let HistoryEnd::Tick(tick) = self.moment { tick } else { u32::MAX };
        let made = (0..).zip(&self.calls).filter(move |(_, call)| call.owner == owner && call.tick <= end);
        made.map(|(number, _)| number)
    }

    /// Whether backtracking has not undone a call, and it has neither failed nor waited.
    pub fn is_plain(&self, call: u32) -> bool {
        let call = self.calls[call as usize];
        call.is_live && !call.waits && !call.has_failed
    }

    pub fn is_live(&self, call: u32) -> bool {
        self.calls[call as usize].is_live
    }
}
