//! A run in which goals wait, at one moment of it: an answer, an error, or the failure that came
//! after most progress. A woken goal belongs to the call that suspended it.

use super::part::Until;
use crate::runtime::Event;
use crate::runtime::engine::plan::Moment;
use std::collections::HashSet;

/// What is known of the calls at that moment.
pub struct Processes {
    /// For each call of the trace.
    pub(super) calls: Vec<Process>,
    pub(super) moment: Moment,
    /// Whether some goal was woken before it.
    pub has_woken: bool,
    /// Some goal was woken with one value after another, and failed more than once.
    pub has_searched: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Process {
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
    /// The failure or the error is its own, or that of a call under it.
    pub is_fatal: bool,
}

/// Where the run stands after an event. Events are named by their number, from 1.
#[derive(Clone, Copy, Default)]
struct Position {
    previous: usize,
    /// The call or the waking that is open.
    within: usize,
    owner: u32,
    /// Of a call or a waking.
    tick: u32,
    /// How many lead to it, which is the measure of progress.
    wakings: u32,
    has_ended: bool,
}

impl Processes {
    /// None unless a goal was suspended, and the run came to such a moment.
    pub(super) fn of(
        stream: impl Iterator<Item = (Event, u32)>,
        until: Until,
        has_focus: bool,
    ) -> Option<Processes> {
        let start = Position { owner: u32::MAX, ..Position::default() };
        let (mut after, mut events) = (vec![start], vec![Event::Answer]);
        let (mut path, mut calls, mut ticks, mut answers) = (vec![0], Vec::<Process>::new(), 0, Vec::new());
        // For a call or an exit, its number in the trace.
        let (mut numbers, mut exits, mut wakings) = (vec![0], 0, Vec::new());
        for (event, length) in stream {
            let &previous = path.get(length as usize)?;
            path.truncate(length as usize + 1);
            let (before, here, mut number) = (after[previous], after.len(), 0);
            let mut position = Position { previous, tick: ticks, has_ended: false, ..before };
            match event {
                Event::Call { .. } => {
                    number = calls.len() as u32;
                    calls.push(Process { owner: before.owner, tick: ticks, ..Process::default() });
                    (position.within, position.owner, ticks) = (here, number, ticks + 1);
                }
                Event::Wake { suspended } => {
                    let suspension = path.get(suspended as usize).filter(|&&at| events[at] == Event::Suspend);
                    wakings.push((suspension.copied(), here));
                    position.owner = suspension.map_or(before.owner, |&at| after[at].owner);
                    (position.within, position.wakings, ticks) = (here, before.wakings + 1, ticks + 1);
                }
                Event::Exit(_) | Event::Sleep => {
                    after[before.within].has_ended = true;
                    let outer = after[after[before.within].previous];
                    (position.within, position.owner, number) = (outer.within, outer.owner, exits);
                    exits += u32::from(event != Event::Sleep);
                    answers.extend((has_focus && outer.within == 0).then_some(here));
                }
                Event::Answer => answers.push(here),
                _ => {}
            }
            path.push(here);
            after.push(position);
            events.push(event);
            numbers.push(number);
        }
        // For a call or a waking that never ended, within none that did: how many of those are open.
        let mut depths = vec![Some(0); after.len()];
        for (at, position) in after.iter().enumerate().skip(1) {
            let outer = depths[after[position.previous].within];
            depths[at] =
                outer.filter(|_| position.within == at && !position.has_ended).map(|depth| depth + 1);
        }
        let last = match until {
            Until::Answer(answer) => *answers.get(answer)?,
            Until::Error => {
                let raised = events.iter().rposition(|event| *event != Event::Error)?;
                Some(after[after.get(raised + 1).map_or(raised, |error| error.previous)].within)
                    .filter(|&open| open > 0)?
            }
            Until::Whole if answers.is_empty() => (1..after.len())
                .rev()
                .filter(|&at| depths[at].is_some())
                .max_by_key(|&at| (after[at].wakings, depths[at]))?,
            _ => return None,
        };
        let (is_answer, mut has_woken, mut has_waited) = (matches!(until, Until::Answer(_)), false, false);
        for at in std::iter::successors(Some(last), |&at| Some(after[at].previous)).take_while(|&at| at > 0) {
            let owner = calls.get_mut(after[after[at].previous].owner as usize);
            match events[at] {
                Event::Call { .. } => calls[numbers[at] as usize].is_live = true,
                Event::Exit(_) => owner?.exit = Some(numbers[at]),
                Event::Suspend => owner.into_iter().for_each(|owner| owner.waits = true),
                _ => {}
            }
            has_woken |= matches!(events[at], Event::Wake { .. });
            has_waited |= events[at] == Event::Suspend;
        }
        calls.get_mut(after[last].owner as usize).into_iter().for_each(|call| call.is_fatal = !is_answer);
        for index in (0..calls.len()).rev() {
            let call = calls[index];
            calls[index].is_settled = is_answer || (call.exit.is_some() && !call.waits);
            if let Some(owner) = calls.get_mut(call.owner as usize) {
                (owner.waits, owner.is_fatal) = (owner.waits || call.waits, owner.is_fatal || call.is_fatal);
            }
        }
        let moment = match until {
            Until::Answer(answer) => Moment::Answer(answer),
            _ => Moment::Tick(after[last].tick),
        };
        let (mut failed, mut seen) = (wakings.iter().filter(|(_, at)| !after[*at].has_ended), HashSet::new());
        let has_searched = failed.any(|(suspension, _)| !seen.insert(suspension));
        has_waited.then_some(Processes { calls, moment, has_woken, has_searched })
    }

    /// The calls that `owner` made before the moment, whether or not they were undone.
    pub fn made_by(&self, owner: u32) -> impl Iterator<Item = u32> {
        let end = if let Moment::Tick(tick) = self.moment { tick } else { u32::MAX };
        let made = (0..).zip(&self.calls).filter(move |(_, call)| call.owner == owner && call.tick <= end);
        made.map(|(number, _)| number)
    }

    /// Whether a call stands at the moment, and has neither failed nor waited.
    pub fn is_plain(&self, call: u32) -> bool {
        let call = self.calls[call as usize];
        call.is_live && !call.waits && !call.is_fatal
    }

    pub fn is_live(&self, call: u32) -> bool {
        self.calls[call as usize].is_live
    }
}
