//! One run, as an exchange of messages with the worker. What the worker asks about code, stores and
//! the world is answered here; the rest goes to the caller. Every wait is under the limits.

use super::process::Process;
use super::wire;
use super::{Scryer, messages, plans};
use crate::runtime::ProgramIo;
use crate::runtime::compile::{Mode, Unit, kernel};
use crate::runtime::engine::backend::{End, Notes, Run};
use crate::runtime::engine::plan::{Message, Reply, Task};
use crate::runtime::engine::{Database, Ending, Limit, RECORDING_SLOWDOWN};
use crate::runtime::io::Pass;
use crate::syntax::Term;
use crate::system::{Frame, Progress};
use std::time::Duration;

/// A run that has not been seen to end.
pub(super) struct Exchange {
    settings: Run,
    mode: Mode,
    /// What starts the run, last first, until the worker is ready for it.
    pub commands: Vec<Term>,
    /// The worker waits for a reply to the last message.
    pub waiting: bool,
    spent: Duration,
    /// Scryer's loader counts steps, so the step limit may have left it halfway.
    loaded_library: bool,
    /// How many limits the program itself has set.
    limits_set: usize,
    /// How many calls have been told to skip exits. Each needs a counter in the worker.
    counters: u32,
    pub failure: Option<Ending>,
    /// Nobody has seen anything of it, so if its worker dies it can start over, once.
    may_restart: bool,
}

/// To answer a request, to start a run, and to replace a worker that is lost take about as long as so many steps.
const WORK_OF_A_REQUEST: u64 = 300;
const WORK_OF_A_RUN: u64 = 3_000;
const WORK_OF_A_WORKER: u64 = 5_000_000;

impl Scryer {
    fn ensure_worker(&mut self, notes: &mut Notes) -> std::io::Result<()> {
        if self.worker.as_mut().is_some_and(|worker| worker.process.has_died()) {
            notes.lost_workers += 1;
            self.discard_worker();
        }
        if self.worker.is_none() {
            self.worker = Some(self.adopt(Process::start(&*self.program.system, self.limits.memory)?));
        }
        Ok(())
    }

    pub(super) fn discard_worker(&mut self) {
        self.worker = None;
        self.compiler.restart();
    }

    pub(super) fn launch(&mut self, settings: Run, notes: &mut Notes) {
        let Run { query, database, pass, steps, plan } = &settings;
        if *pass == Pass::Again {
            self.host.begin(Pass::Again);
        }
        let (mode, plan_term) = match plan {
            Some(plan) => (Mode::Recorded, plans::write(plan, &self.program)),
            None => (Mode::Native, Term::atom("plain")),
        };
        let shown = || crate::syntax::display(&plan_term, self.host.syntax(), Some(120));
        tracing::debug!(?mode, ?pass, steps, plan = %shown(), "a run starts");
        self.recording = Vec::new();
        if !self.compiler.admit(&query.goal) {
            self.discard_worker();
        }
        let failure = self
            .ensure_worker(notes)
            .err()
            .map(|error| Ending::Crashed(format!("the Prolog worker process could not be started: {error}")));
        let mut commands = Vec::new();
        if let Some(worker) = &mut self.worker {
            let inspects =
                plan.as_ref().is_some_and(|plan| matches!(plan.task, Task::Inspect(_) | Task::Ports(_)));
            if inspects && !std::mem::replace(&mut worker.has_inspector, true) {
                worker.to_load.extend(kernel::inspector());
            }
            let code = self.compiler.query(&query.goal, query.module, mode);
            let steps = Term::Int((*steps).min(1 << 54) as i64);
            commands.push(Term::app("run", [code, query.goal.clone(), plan_term, steps]));
            if worker.state != *database {
                commands.push(Term::app("restore", [database.to_term()]));
            }
            if worker.linked_for.replace(mode) != Some(mode) {
                commands.push(Term::atom("forget_links"));
            }
        }
        self.run = Some(Exchange {
            may_restart: *pass == Pass::Again,
            settings,
            mode,
            commands,
            waiting: false,
            spent: Duration::ZERO,
            loaded_library: false,
            limits_set: 0,
            counters: 0,
            failure,
        });
    }

    /// Answers the last message, if the worker waits for that.
    pub(super) fn reply(&mut self, reply: Reply) {
        let Some(run) = self.run.as_mut().filter(|run| run.waiting) else { return };
        run.waiting = false;
        let term = match reply {
            Reply::Next => Term::atom("next"),
            Reply::Show => Term::atom("yes"),
            Reply::ShowIfSmall => Term::atom("if_small"),
            Reply::SkipExits(count) => {
                run.counters += 1;
                Term::app("after", [count, run.counters].map(plans::number))
            }
            Reply::SendAnswers(count) => Term::app("unasked", [plans::number(count as u64)]),
        };
        self.send(Ok(&term));
    }

    pub(super) fn send(&mut self, value: Result<&Term, &Term>) {
        let Some(worker) = &mut self.worker else { return };
        let mut units = std::mem::take(&mut worker.to_load);
        units.extend(self.compiler.take_units());
        if let Some(run) = self.run.as_mut().filter(|_| !std::mem::take(&mut worker.ready)) {
            run.loaded_library |= units.iter().any(|unit| matches!(unit, Unit::ScryerLibrary(_)));
        }
        worker.process.send(&wire::reply(&units, value));
    }

    /// Lets the run go on until it has something for the caller.
    pub(super) fn receive(&mut self, notes: &mut Notes) -> Result<Message, End> {
        let run = self.run.as_mut().ok_or(Ending::Stopped)?;
        let first = run.settings.pass == Pass::First;
        let mut progress =
            Progress::new(&self.program.system, if first { "Running" } else { "Recording the run" });
        let mut step = run.failure.take().map_or(Ok(None), |ending| Err(ending.into()));
        loop {
            step = match step {
                Ok(Some(message)) => return Ok(message),
                Ok(None) => self.step(&mut progress, notes),
                Err(End { ending: Ending::Crashed(_), .. })
                    if self.run.as_ref().is_some_and(|run| run.may_restart) =>
                {
                    self.restart(notes).map_or(Ok(None), |ending| Err(ending.into()))
                }
                Err(end) => {
                    self.run = None;
                    self.host.resume();
                    if end.result.is_none() {
                        notes.work += WORK_OF_A_WORKER;
                        self.discard_worker();
                    }
                    return Err(end);
                }
            }
        }
    }

    /// Starts the run under way again in a new worker. Gives the ending if there is none to be had.
    fn restart(&mut self, notes: &mut Notes) -> Option<Ending> {
        let settings = self.run.take()?.settings;
        self.discard_worker();
        self.launch(settings, notes);
        let run = self.run.as_mut()?;
        run.may_restart = false;
        run.failure.take()
    }

    /// Deals with one frame. An end with no result means that the worker is lost, or must go.
    fn step(&mut self, progress: &mut Progress, notes: &mut Notes) -> Result<Option<Message>, End> {
        let (run, worker) = self.run.as_mut().zip(self.worker.as_mut()).ok_or(Ending::Stopped)?;
        if worker.ready
            && let Some(command) = run.commands.pop()
        {
            self.send(Ok(&command));
            return Ok(None);
        }
        let started = self.program.system.elapsed();
        let frame = worker.process.receive(Duration::from_millis(40))?;
        run.spent += self.program.system.elapsed() - started;
        let first = run.settings.pass == Pass::First;
        // A plain run that is made again may meet a busier machine.
        let slowdown = if run.mode == Mode::Native { 2 } else { RECORDING_SLOWDOWN };
        if self.program.system.interrupts().take() {
            return Err(Ending::Interrupted.into());
        } else if run.spent > self.limits.time.saturating_mul(if first { 1 } else { slowdown }) {
            return Err(Ending::Limit(Limit::Time(self.limits.time)).into());
        } else if !first || self.host.written() == 0 {
            // The line would overwrite the program's own output.
            progress.tick();
        }
        match frame {
            None => Ok(None),
            Some(Frame { kind: Frame::RECORDING, body }) => {
                self.recording.extend(body);
                Ok(None)
            }
            Some(Frame { kind, body }) => {
                let message = wire::decode(&body).map_err(Ending::death)?;
                if let Some(("host", [request])) = message.parts() {
                    if first {
                        progress.clear();
                    }
                    self.serve_host(request, kind == Frame::ASK, notes)?;
                    return Ok(None);
                }
                self.handle(&message, kind == Frame::ASK, notes)
            }
        }
    }

    fn serve_host(&mut self, request: &Term, waiting: bool, notes: &mut Notes) -> Result<(), Ending> {
        let started = self.program.system.elapsed();
        let spent = self.run.as_ref().map_or(Duration::ZERO, |run| run.spent);
        let reply = self.host.handle(request, self.limits.time.saturating_sub(spent));
        notes.used_outside_input |= self.host.depends_on_the_world();
        notes.used_other_state |= waiting;
        notes.work += WORK_OF_A_REQUEST;
        if let Some(met) = self.host.interference() {
            notes.interference = Some(met.clone());
        }
        if let Some(run) = &mut self.run {
            run.spent +=
                (self.program.system.elapsed() - started).saturating_sub(self.host.take_time_typing());
            if run.settings.pass == Pass::First && run.spent > self.limits.time {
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
        let reply = match message.parts().unwrap_or_default() {
            ("ready", []) if run.commands.is_empty() => {
                return Err(Ending::death("it gave up the query").into());
            }
            ("ready", []) => {
                worker.ready = true;
                return Ok(None);
            }
            // Recording takes steps, so a limit that the first run stayed within must not strike later.
            ("limit_begins", []) => {
                run.limits_set += 1;
                if run.settings.pass == Pass::First {
                    notes.limits_kept.push(true);
                }
                let is_lifted = run.settings.pass == Pass::Again
                    && notes.limits_kept.get(run.limits_set - 1) == Some(&true);
                Term::app(if is_lifted { "lifted" } else { "holds" }, [Term::Int(run.limits_set as i64 - 1)])
            }
            ("limit_strikes", [Term::Int(number)]) => {
                if let (Pass::First, Some(is_kept)) =
                    (run.settings.pass, notes.limits_kept.get_mut(*number as usize))
                {
                    *is_kept = false;
                }
                return Ok(None);
            }
            ("ended", [ending, Term::Int(steps), state]) => {
                let (state, steps) = (Database::read(state), *steps as u64);
                worker.state = state.clone();
                notes.work += steps + WORK_OF_A_RUN;
                let limit = Limit::Steps(run.settings.steps);
                if ending.as_atom() == Some("steps") && run.loaded_library {
                    self.discard_worker();
                }
                return Err(End { ending: self.ending(ending, limit), result: Some((steps, state)) });
            }
            ("fault", [ball]) => {
                let ball = crate::syntax::display(ball, self.host.syntax(), Some(200));
                return Err(Ending::death(ball).into());
            }
            _ => {
                (run.waiting, run.may_restart) = (waiting, false);
                let message = messages::read(message);
                if message.is_none() {
                    self.reply(Reply::Next);
                }
                return Ok(message);
            }
        };
        self.send(Ok(&reply));
        Ok(None)
    }

    fn ending(&self, ending: &Term, step_limit: Limit) -> Ending {
        let is_memory = |formal: &Term| *formal == Term::app("resource_error", [Term::atom("memory")]);
        match ending.parts().unwrap_or_default() {
            ("exhausted", []) => Ending::Exhausted,
            ("halted", [status]) => Ending::Halted(status.clone()),
            ("raised", [ball]) if ball.args().first().is_some_and(is_memory) => {
                Ending::Limit(Limit::Memory(self.limits.memory))
            }
            ("raised", [ball]) => Ending::Raised(ball.clone()),
            ("steps", []) => Ending::Limit(step_limit),
            _ => Ending::Stopped,
        }
    }
}
