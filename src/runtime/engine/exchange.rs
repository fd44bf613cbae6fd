//! One run, as an exchange of messages with the worker. What the worker asks about code, stores and
//! the world is answered here; the rest goes to the caller. Every wait is under the limits.

use super::process::Process;
use super::wire;
use super::{Database, Ending, Engine, Limit, Query, Snapshot};
use crate::runtime::compile::{Mode, Unit, kernel};
use crate::runtime::host::Pass;
use crate::syntax::Term;
use crate::system::{Frame, Progress};
use std::rc::Rc;
use std::time::Duration;

/// How to run the last query again.
#[derive(Clone)]
pub struct Rerun {
    pub mode: Mode,
    /// See `record.pl`.
    pub plan: Term,
    pub steps: u64,
    /// A call to make in place of the query, and the database to make it on.
    pub start: Option<Rc<(Query, Database)>>,
}

impl Rerun {
    pub(super) fn plain(steps: u64) -> Rerun {
        Rerun { mode: Mode::Native, plan: Term::atom("plain"), steps, start: None }
    }
}

pub enum Message {
    Answer {
        answer: Snapshot,
        last: bool,
    },
    /// Something that the plan asked for.
    Other(Term),
    End(Ending),
}

/// A run that has not been seen to end.
pub(super) struct Run {
    settings: Rerun,
    pass: Pass,
    /// The command, until the worker is ready for it.
    commands: Vec<Term>,
    /// The worker waits for a reply to the last message.
    waiting: bool,
    spent: Duration,
    /// Scryer's own loader counts steps, so the step limit may have left it halfway.
    loaded_library: bool,
    /// How many limits of its own the program has set.
    own_limits: usize,
    failure: Option<Ending>,
    /// Nobody has seen anything of it, so if its worker dies it can start over, once.
    may_restart: bool,
}

/// A recorded run is this much slower than a plain one, at worst.
pub const RECORDING_SLOWDOWN: u32 = 10;
/// To answer a request, to start a run, and to replace a worker that is lost take about as long as so many steps.
const WORK_OF_A_REQUEST: u64 = 300;
const WORK_OF_A_RUN: u64 = 3_000;
const WORK_OF_A_WORKER: u64 = 5_000_000;

impl Engine {
    /// Starts the last query again, unseen. `receive` gives what happens.
    pub fn rerun(&mut self, rerun: Rerun) {
        self.finish();
        self.host.begin(Pass::Again);
        self.launch(rerun, Pass::Again);
    }

    /// Has the worker load `inspect.pl` and `ports.pl` before the next run.
    pub fn need_inspector(&mut self) {
        self.finish();
        if self.ensure_worker().is_ok()
            && let Some(worker) = self.worker.as_mut().filter(|worker| !worker.has_inspector)
        {
            worker.has_inspector = true;
            worker.to_load.extend(kernel::inspector());
        }
    }

    /// What the recorder has sent in this run.
    pub fn take_recording(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.recording)
    }

    /// The state that the last re-run left.
    pub fn state_after_rerun(&self) -> &Database {
        self.worker.as_ref().map_or(&self.state, |worker| &worker.state)
    }

    fn ensure_worker(&mut self) -> std::io::Result<()> {
        if self.worker.as_mut().is_some_and(|worker| worker.process.has_died()) {
            self.lost_workers += 1;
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

    pub(super) fn launch(&mut self, settings: Rerun, pass: Pass) {
        let plan = || crate::syntax::display(&settings.plan, self.host.syntax(), Some(120));
        tracing::debug!(mode = ?settings.mode, ?pass, steps = settings.steps, plan = %plan(), "a run starts");
        self.recording.clear();
        self.marks.clear();
        self.steps_of_last_run = 0;
        let start = settings.start.as_deref().or(self.query.as_ref()).cloned();
        if start.as_ref().is_some_and(|(query, _)| !self.compiler.admit(&query.goal)) {
            self.discard_worker();
        }
        let failure = self
            .ensure_worker()
            .err()
            .map(|error| Ending::Crashed(format!("the Prolog worker process could not be started: {error}")));
        let mut commands = Vec::new();
        if let (Some(worker), Some((query, state))) = (&mut self.worker, &start) {
            let code = self.compiler.query(&query.goal, query.module, settings.mode);
            let steps = Term::Int(settings.steps.min(1 << 54) as i64);
            commands.push(Term::app("run", [code, query.goal.clone(), settings.plan.clone(), steps]));
            if worker.state != *state {
                commands.push(Term::app("restore", [state.to_term()]));
            }
            if worker.linked_for.replace(settings.mode) != Some(settings.mode) {
                commands.push(Term::atom("forget_links"));
            }
        }
        let spent = Duration::ZERO;
        self.run = Some(Run {
            settings,
            pass,
            commands,
            waiting: false,
            spent,
            loaded_library: false,
            own_limits: 0,
            failure,
            may_restart: pass == Pass::Again,
        });
    }

    /// Stops the run under way, if there is one. What it has changed so far stays changed.
    pub fn finish(&mut self) {
        self.stop();
    }

    /// As `finish`. The ending is `Stopped`, unless the worker was lost first.
    pub fn stop(&mut self) -> Ending {
        while let Some(run) = &mut self.run {
            if !run.commands.is_empty() && run.failure.is_none() {
                self.run = None;
                self.discard_worker();
                break;
            }
            if std::mem::take(&mut run.waiting) {
                self.send(Err(&Term::app("$stop", [Term::atom("stopped")])));
            }
            if let Message::End(lost @ (Ending::Crashed(_) | Ending::Limit(_) | Ending::Interrupted)) =
                self.receive()
            {
                return lost;
            }
        }
        Ending::Stopped
    }

    /// Answers the last message. `receive` answers with `next` if this is not called.
    pub fn reply(&mut self, reply: &Term) {
        if self.run.as_mut().is_some_and(|run| std::mem::take(&mut run.waiting)) {
            self.send(Ok(reply));
        }
    }

    fn send(&mut self, value: Result<&Term, &Term>) {
        let Some(worker) = &mut self.worker else { return };
        let mut units = std::mem::take(&mut worker.to_load);
        units.extend(self.compiler.take_units());
        if let Some(run) = self.run.as_mut().filter(|_| !std::mem::take(&mut worker.ready)) {
            run.loaded_library |= units.iter().any(|unit| matches!(unit, Unit::ScryerLibrary(_)));
        }
        worker.process.send(&wire::reply(&units, value));
    }

    /// Lets the run go on until it has something for the caller.
    pub fn receive(&mut self) -> Message {
        self.reply(&Term::atom("next"));
        let Some(run) = &mut self.run else { return Message::End(Ending::Stopped) };
        let first = run.pass == Pass::First;
        let mut progress =
            Progress::new(&self.program.system, if first { "Running" } else { "Recording the run" });
        let mut step = run.failure.take().map_or(Ok(None), Err);
        loop {
            match step {
                Ok(Some(message)) => {
                    self.run.iter_mut().for_each(|run| run.may_restart = false);
                    return message;
                }
                Ok(None) => step = self.step(&mut progress),
                Err(Ending::Crashed(_)) if self.run.as_ref().is_some_and(|run| run.may_restart) => {
                    step = self.restart().map_or(Ok(None), Err);
                }
                Err(ending) => {
                    self.run = None;
                    self.work += WORK_OF_A_WORKER;
                    self.host.resume();
                    self.discard_worker();
                    return Message::End(ending);
                }
            }
        }
    }

    /// Starts the run under way again in a new worker. Gives the ending if there is none to be had.
    fn restart(&mut self) -> Option<Ending> {
        let settings = self.run.take()?.settings;
        let had_inspector = self.worker.as_ref().is_some_and(|worker| worker.has_inspector);
        self.discard_worker();
        if had_inspector {
            self.need_inspector();
        }
        self.rerun(settings);
        let run = self.run.as_mut()?;
        run.may_restart = false;
        run.failure.take()
    }

    /// Deals with one frame. An error means that the worker is lost, or must go.
    fn step(&mut self, progress: &mut Progress) -> Result<Option<Message>, Ending> {
        let (Some(run), Some(worker)) = (&mut self.run, &mut self.worker) else {
            return Err(Ending::Stopped);
        };
        if worker.ready
            && let Some(command) = run.commands.pop()
        {
            self.send(Ok(&command));
            return Ok(None);
        }
        let started = self.program.system.elapsed();
        let frame = worker.process.receive(Duration::from_millis(40))?;
        run.spent += self.program.system.elapsed() - started;
        let first = run.pass == Pass::First;
        // A plain run that is made again may meet a busier machine.
        let slowdown = if run.settings.mode == Mode::Native { 2 } else { RECORDING_SLOWDOWN };
        if self.program.system.interrupts().take() {
            return Err(Ending::Interrupted);
        } else if run.spent > self.limits.time.saturating_mul(if first { 1 } else { slowdown }) {
            return Err(Ending::Limit(Limit::Time(self.limits.time)));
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
                    return self.serve_host(request, kind == Frame::ASK).map(|()| None);
                }
                self.handle(&message, kind == Frame::ASK)
            }
        }
    }

    fn serve_host(&mut self, request: &Term, waiting: bool) -> Result<(), Ending> {
        let started = self.program.system.elapsed();
        let spent = self.run.as_ref().map_or(Duration::ZERO, |run| run.spent);
        let reply = self.host.handle(request, self.limits.time.saturating_sub(spent));
        self.met_the_world |= self.host.depends_on_the_world();
        self.asked_the_host |= waiting;
        self.work += WORK_OF_A_REQUEST;
        if let Some(met) = self.host.interference() {
            self.interference = Some(met.clone());
        }
        if let Some(run) = &mut self.run {
            run.spent +=
                (self.program.system.elapsed() - started).saturating_sub(self.host.take_time_typing());
            if run.pass == Pass::First && run.spent > self.limits.time {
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

    fn handle(&mut self, message: &Term, waiting: bool) -> Result<Option<Message>, Ending> {
        let mode = self.run.as_ref().ok_or(Ending::Stopped)?.settings.mode;
        if let Some(reply) = self.serve(message, mode)? {
            self.send(reply.as_ref());
            return Ok(None);
        }
        let (Some(run), Some(worker)) = (&mut self.run, &mut self.worker) else {
            return Err(Ending::Stopped);
        };
        let reply = match message.parts().unwrap_or_default() {
            ("ready", []) if run.commands.is_empty() => {
                return Err(Ending::death("it gave up the query"));
            }
            ("ready", []) => {
                worker.ready = true;
                return Ok(None);
            }
            // Recording takes steps, so a limit that the first run stayed within must not strike later.
            ("limit_begins", []) => {
                run.own_limits += 1;
                if run.pass == Pass::First {
                    self.limits_kept.push(true);
                }
                let is_lifted =
                    run.pass == Pass::Again && self.limits_kept.get(run.own_limits - 1) == Some(&true);
                Term::app(if is_lifted { "lifted" } else { "holds" }, [Term::Int(run.own_limits as i64 - 1)])
            }
            ("limit_strikes", [Term::Int(number)]) => {
                if let (Pass::First, Some(is_kept)) = (run.pass, self.limits_kept.get_mut(*number as usize)) {
                    *is_kept = false;
                }
                return Ok(None);
            }
            ("ended", [ending, Term::Int(steps), state]) => {
                return Ok(Some(self.ended(ending, *steps as u64, Database::read(state))));
            }
            ("fault", [ball]) => {
                return Err(Ending::death(crate::syntax::display(ball, self.host.syntax(), Some(200))));
            }
            ("answer", [answer, alternatives]) => {
                run.waiting = waiting;
                let last = alternatives.as_atom() == Some("none");
                self.marks.push((self.host.printed().len(), last));
                return Ok(Some(Message::Answer { answer: Snapshot::read(answer), last }));
            }
            _ => {
                run.waiting = waiting;
                return Ok(Some(Message::Other(message.clone())));
            }
        };
        self.send(Ok(&reply));
        Ok(None)
    }

    fn ended(&mut self, ending: &Term, steps: u64, state: Database) -> Message {
        let Some(run) = self.run.take() else { return Message::End(Ending::Stopped) };
        self.host.resume();
        if let Some(worker) = &mut self.worker {
            worker.state = state.clone();
        }
        if run.pass == Pass::First {
            (self.state, self.steps) = (state, steps);
        }
        self.steps_of_last_run = steps;
        self.work += steps + WORK_OF_A_RUN;
        let is_memory = |formal: &Term| *formal == Term::app("resource_error", [Term::atom("memory")]);
        Message::End(match ending.parts().unwrap_or_default() {
            ("exhausted", []) => Ending::Exhausted,
            ("halted", [status]) => Ending::Halted(status.clone()),
            ("raised", [ball]) if ball.args().first().is_some_and(is_memory) => {
                Ending::Limit(Limit::Memory(self.limits.memory))
            }
            ("raised", [ball]) => Ending::Raised(ball.clone()),
            ("steps", []) => {
                if run.loaded_library {
                    self.discard_worker();
                }
                Ending::Limit(Limit::Steps(run.settings.steps))
            }
            _ => Ending::Stopped,
        })
    }
}
