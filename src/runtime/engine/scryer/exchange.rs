//! One run, as an exchange of messages with the worker. The worker's requests for code, clause stores and I/O
//! are answered here; other messages go to the caller. Every wait is subject to the limits.

use super::{Scryer, ScryerWorker, wire};
use crate::program::{Indicator, Program};
use crate::runtime::Cap;
use crate::runtime::compile::{Mode, Unit, kernel};
use crate::runtime::engine::backend::{
    End, Notes, Run, STEPS_PER_NEW_WORKER, STEPS_PER_REQUEST, STEPS_PER_RUN,
};
use crate::runtime::engine::kernel::{messages, plans};
use crate::runtime::engine::plan::{Message, Plan, RunReply, RunTask};
use crate::runtime::engine::{Database, Ending, Limit, Limits, Query, RECORDING_SLOWDOWN};
use crate::runtime::io::{Pass, ProgramIo};
use crate::syntax::{Term, with_argument};
use crate::system::{Frame, Progress};
use std::time::Duration;

const MAX_COMPILED_ITEMS: Cap<usize> = Cap::with_test_value(200, 2);
/// To send a part of a longer list, and to get it back in an answer, takes as long as this many steps.
const STEPS_PER_SUBTERM: u64 = 3;

/// The state of a run whose end has not been received yet.
pub(super) struct Exchange {
    settings: Run,
    mode: Mode,
    /// The commands that start the run and have not been sent yet, in reverse order.
    pub commands: Vec<Term>,
    /// The worker waits for a reply to the last message.
    pub waiting: bool,
    time_spent: Duration,
    /// The run loaded a Scryer library. Loading counts steps, so the step limit may have left that half done.
    loaded_library: bool,
    /// How many limits the program itself has set.
    limit_count: usize,
    /// How many calls have been told to skip exits. Each needs a counter in the worker.
    skip_counters: u32,
    pub failure: Option<Ending>,
    /// The caller has had no message yet, so the run can start over, once, if its worker dies.
    may_restart: bool,
}

/// A call to the program with a variable for each argument that is a long list, and each variable with its list.
/// To compile such a list would take longer than to send it.
fn without_long_lists(Query { goal, module }: &Query, program: &Program) -> (Term, Vec<[Term; 2]>) {
    let calls_program = Indicator::of(goal).is_some_and(|name| program.resolve(*module, &name).is_some());
    let (mut general, mut lists) = (goal.clone(), Vec::new());
    for (place, argument) in goal.args().iter().enumerate().filter(|_| calls_program) {
        if argument.items().is_some_and(|items| items.len() > MAX_COMPILED_ITEMS.get()) {
            let hole = Term::var(format!("List#{place}"));
            general = with_argument(&general, place, hole.clone());
            lists.push([hole, argument.clone()]);
        }
    }
    (general, lists)
}

impl Scryer {
    fn ensure_worker(&mut self, notes: &mut Notes) -> std::io::Result<()> {
        if self.worker.as_mut().is_some_and(|worker| worker.pipe.has_died()) {
            notes.lost_workers += 1;
            self.discard_worker();
        }
        if self.worker.is_none() {
            self.worker = Some(ScryerWorker::start(&*self.program.system, self.limits.memory)?);
            self.preload_libraries();
        }
        Ok(())
    }

    pub(super) fn discard_worker(&mut self) {
        self.worker = None;
        self.compiler.restart();
    }

    pub(super) fn launch(&mut self, settings: Run, notes: &mut Notes) {
        let Run { query, database, pass, steps, plan, .. } = &settings;
        if *pass == Pass::Replay {
            self.host.begin_replay();
        }
        let (mode, plan_term) = match plan {
            Some(plan) => (Mode::Recorded, plans::write(plan, &self.program)),
            None => (Mode::Native, Term::atom("plain")),
        };
        let shown = || crate::syntax::display(&plan_term, self.host.syntax(), Some(120));
        tracing::debug!(?mode, ?pass, steps, plan = %shown(), "a run starts");
        self.recording = Vec::new();
        if !self.compiler.accept_query(&query.goal) {
            self.discard_worker();
        }
        let failed =
            |error| Ending::Crashed(format!("the Prolog worker process could not be started: {error}"));
        let failure = self.ensure_worker(notes).err().map(failed);
        let mut commands = Vec::new();
        if let Some(worker) = &mut self.worker {
            let inspects = matches!(plan, Some(Plan { task: RunTask::Inspect(_) | RunTask::Ports(_), .. }));
            if inspects && !std::mem::replace(&mut worker.has_inspector, true) {
                worker.units_to_load.extend(kernel::units(kernel::INSPECTOR));
            }
            let (goal, lists) = match mode {
                Mode::Native => without_long_lists(query, &self.program),
                Mode::Recorded => {
                    self.compiler.sample(&[]);
                    (query.goal.clone(), Vec::new())
                }
            };
            notes.work +=
                STEPS_PER_SUBTERM * lists.iter().flat_map(|[_, list]| list.subterms()).count() as u64;
            let code = self.compiler.query(&goal, query.module, mode);
            // Scryer keeps only those bits of a limit that fit in a `usize`.
            let steps = Term::Int((*steps).min(1 << 54).min(usize::MAX as u64) as i64);
            let run = Term::app("run", [code, goal, plan_term, steps]);
            commands
                .push(lists.into_iter().fold(run, |run, [hole, list]| Term::app("given", [hole, list, run])));
            if worker.state != *database {
                commands.push(Term::app("restore", [database.0.clone()]));
            }
            if worker.link_mode.replace(mode) != Some(mode) {
                commands.push(Term::atom("forget_links"));
            }
        }
        self.run = Some(Exchange {
            may_restart: *pass == Pass::Replay,
            settings,
            mode,
            commands,
            waiting: false,
            time_spent: Duration::ZERO,
            loaded_library: false,
            limit_count: 0,
            skip_counters: 0,
            failure,
        });
    }

    /// Answers the last message, if the worker waits for that.
    pub(super) fn reply(&mut self, reply: RunReply) {
        let Some(run) = self.run.as_mut().filter(|run| run.waiting) else { return };
        run.waiting = false;
        let term = plans::reply(reply, &mut run.skip_counters);
        self.send(Ok(&term));
    }

    pub(super) fn send(&mut self, value: Result<&Term, &Term>) {
        let Some(worker) = &mut self.worker else { return };
        let mut units = std::mem::take(&mut worker.units_to_load);
        units.extend(self.compiler.take_units());
        if let Some(run) = self.run.as_mut().filter(|_| !std::mem::take(&mut worker.ready)) {
            run.loaded_library |= units.iter().any(|unit| matches!(unit, Unit::ScryerLibrary(_)));
        }
        // If the worker has died, the next `receive` notices.
        worker.pipe.send(wire::reply(&units, value).as_bytes());
    }

    /// Lets the run go on until it has something for the caller.
    pub(super) fn receive(&mut self, notes: &mut Notes) -> Result<Message, End> {
        let run = self.run.as_mut().ok_or(Ending::Stopped)?;
        let first = run.settings.pass == Pass::First;
        let activity = match (first, self.compiler.features().tables) {
            (true, true) => "Running (tables are far faster with --engine swipl)",
            (true, false) => "Running",
            (false, _) => "Recording the run",
        };
        let mut progress = Progress::new(&self.program.system, activity);
        let mut step = run.failure.take().map_or(Ok(None), |ending| Err(ending.into()));
        loop {
            step = match step {
                Ok(Some(message)) => return Ok(message),
                Ok(None) => self.handle_frame(&mut progress, notes),
                Err(End { ending: Ending::Crashed(_), .. })
                    if self.run.as_ref().is_some_and(|run| run.may_restart) =>
                {
                    self.restart(notes).map_or(Ok(None), |ending| Err(ending.into()))
                }
                Err(end) => {
                    self.run = None;
                    self.host.end_replay();
                    if end.result.is_none() {
                        notes.work += STEPS_PER_NEW_WORKER;
                        self.discard_worker();
                    }
                    return Err(end);
                }
            }
        }
    }

    /// Starts the current run again in a new worker. Returns the ending if that worker cannot be started.
    fn restart(&mut self, notes: &mut Notes) -> Option<Ending> {
        let settings = self.run.take()?.settings;
        self.discard_worker();
        self.launch(settings, notes);
        let run = self.run.as_mut()?;
        run.may_restart = false;
        run.failure.take()
    }

    /// Handles the worker's next frame. An `End` with no result means that the worker must be replaced.
    fn handle_frame(&mut self, progress: &mut Progress, notes: &mut Notes) -> Result<Option<Message>, End> {
        let (run, worker) = self.run.as_mut().zip(self.worker.as_mut()).ok_or(Ending::Stopped)?;
        if worker.ready
            && let Some(command) = run.commands.pop()
        {
            self.send(Ok(&command));
            return Ok(None);
        }
        let first = run.settings.pass == Pass::First;
        // Even a native replay gets extra time, since the machine may be busier now.
        let slowdown = if run.mode == Mode::Native { 2 } else { RECORDING_SLOWDOWN };
        let time_limit = self.limits.time.saturating_mul(if first { 1 } else { slowdown });
        worker.pipe.allow(time_limit.saturating_sub(run.time_spent));
        let started = self.program.system.elapsed();
        let frame = worker.receive(Duration::from_millis(40))?;
        run.time_spent += self.program.system.elapsed() - started;
        if self.program.system.interrupts().take() {
            return Err(Ending::Interrupted.into());
        } else if run.time_spent > time_limit {
            return Err(Ending::Limit(Limit::Time(self.limits.time)).into());
        } else if !first || self.host.written() == 0 {
            // Progress is shown only until the program prints, since it would overwrite that output.
            progress.tick();
        }
        let Some(Frame { kind, body }) = frame else { return Ok(None) };
        if kind == Frame::RECORDING {
            self.recording.extend(body);
            return Ok(None);
        }
        let (message, waiting) = (wire::decode(&body).map_err(Ending::death)?, kind == Frame::ASK);
        let Some(("host", [request])) = message.parts() else { return self.handle(&message, waiting, notes) };
        if first {
            progress.clear();
        }
        self.serve_host(request, waiting, notes)?;
        Ok(None)
    }

    fn serve_host(&mut self, request: &Term, waiting: bool, notes: &mut Notes) -> Result<(), Ending> {
        let started = self.program.system.elapsed();
        let time_spent = self.run.as_ref().map_or(Duration::ZERO, |run| run.time_spent);
        let reply = self.host.handle(request, self.limits.time.saturating_sub(time_spent));
        notes.used_outside_input |= self.host.depends_on_the_world();
        notes.used_other_state |= waiting;
        notes.work += STEPS_PER_REQUEST;
        if let Some(interference) = self.host.interference() {
            notes.interference = Some(interference.clone());
        }
        if let Some(run) = &mut self.run {
            run.time_spent += (self.program.system.elapsed() - started)
                .saturating_sub(std::mem::take(&mut self.host.outside.time_typing));
            if run.settings.pass == Pass::First && run.time_spent > self.limits.time {
                return Err(Ending::Limit(Limit::Time(self.limits.time)));
            }
        }
        if self.program.system.interrupts().take() {
            return Err(Ending::Interrupted);
        } else if self.host.written() as u64 > self.limits.output {
            return Err(Ending::Limit(Limit::Output(self.limits.output)));
        }
        if waiting {
            self.send(reply.as_ref());
        }
        Ok(())
    }

    fn handle(&mut self, message: &Term, waiting: bool, notes: &mut Notes) -> Result<Option<Message>, End> {
        let mode = self.run.as_ref().ok_or(Ending::Stopped)?.mode;
        if let Some(reply) = self.serve(message, mode, notes)? {
            self.send(reply.as_ref());
            return Ok(None);
        }
        let (run, worker) = self.run.as_mut().zip(self.worker.as_mut()).ok_or(Ending::Stopped)?;
        let is_first = run.settings.pass == Pass::First;
        match message.parts().unwrap_or_default() {
            ("ready", []) if run.commands.is_empty() => {
                return Err(Ending::death("it gave up the query").into());
            }
            ("ready", []) => worker.ready = true,
            // A replay lifts each limit that the first run stayed within, since recording takes extra steps.
            ("limit_begins", []) => {
                let number = run.limit_count;
                run.limit_count += 1;
                notes.limits_obeyed.extend(is_first.then_some(true));
                let is_lifted = !is_first && notes.limits_obeyed.get(number) == Some(&true);
                let verdict = if is_lifted { "lifted" } else { "holds" };
                self.send(Ok(&Term::app(verdict, [Term::Int(number as i64)])));
            }
            ("limit_strikes", [Term::Int(number)]) => {
                if is_first && let Some(is_kept) = notes.limits_obeyed.get_mut(*number as usize) {
                    *is_kept = false;
                }
            }
            ("ended", [ending, Term::Int(steps), state]) => {
                let (state, steps) = (Database(state.clone()), *steps as u64);
                worker.state = state.clone();
                notes.work += steps + STEPS_PER_RUN;
                let limits = Limits { steps: run.settings.steps, ..self.limits };
                if ending.as_atom() == Some("steps") && run.loaded_library {
                    self.discard_worker();
                }
                return Err(End { ending: messages::ending(ending, limits), result: Some((steps, state)) });
            }
            ("fault", [ball]) => {
                let ball = crate::syntax::display(ball, self.host.syntax(), Some(200));
                return Err(Ending::death(ball).into());
            }
            _ => {
                (run.waiting, run.may_restart) = (waiting, false);
                let message = messages::read(message);
                if message.is_none() {
                    self.reply(RunReply::Next);
                }
                return Ok(message);
            }
        }
        Ok(None)
    }
}
