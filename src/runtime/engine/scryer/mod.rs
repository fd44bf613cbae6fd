//! Scryer Prolog in a supervised worker process.
//!
//! The worker may die at any moment, and that loses nothing but the run under way: the program, its
//! database and its streams are all held in the parent, and the next run starts another worker.

mod exchange;
mod messages;
mod packing;
mod plans;
mod process;
mod requests;
mod shape;
mod wire;
mod worker;

pub use worker::run_worker;

use super::backend::{Backend, End, Notes, Run};
use super::plan::{Message, Reply};
use super::{Database, EngineSettings, Limits};
use crate::program::{Program, Variant};
use crate::runtime::compile::{Compiler, Mode, Unit, kernel};
use crate::runtime::host::Host;
use crate::runtime::io::Pass;
use crate::runtime::recording::Features;
use crate::runtime::{Event, ProgramIo, Site};
use crate::syntax::Term;
use exchange::Exchange;
use process::Process;
use std::sync::Arc;

pub struct Scryer {
    limits: Limits,
    program: Arc<Program>,
    compiler: Compiler,
    host: Host,
    worker: Option<Worker>,
    run: Option<Exchange>,
    recording: Vec<u8>,
}

/// A worker, and what it is known to hold.
struct Worker {
    process: Process,
    to_load: Vec<Unit>,
    /// Its `ready` has been read, and it waits for a command.
    ready: bool,
    linked_for: Option<Mode>,
    state: Database,
    has_inspector: bool,
}

impl Scryer {
    /// Starts a worker, without waiting for it.
    pub fn load(program: Arc<Program>, settings: EngineSettings) -> Scryer {
        let process = Process::start(&*program.system, settings.limits.memory);
        let mut scryer = Scryer {
            limits: settings.limits,
            compiler: Compiler::new(program.clone()),
            host: Host::new(
                program.syntax.clone(),
                program.system.clone(),
                settings.allow_io,
                settings.output,
                settings.input,
            ),
            program,
            worker: None,
            run: None,
            recording: Vec::new(),
        };
        // If it did not start, the first query tries again and reports why.
        scryer.worker = process.ok().map(|process| scryer.adopt(process));
        scryer
    }

    fn adopt(&mut self, process: Process) -> Worker {
        // Loading it during a run would count against the run's steps.
        if self.program.libraries.iter().any(|name| matches!(&**name, "clpfd" | "clpz")) {
            self.compiler.need_scryer_library("clpz");
        }
        let (to_load, state) = (kernel::core(), Database::default());
        Worker { process, to_load, ready: false, linked_for: Some(Mode::Native), state, has_inspector: false }
    }
}

impl Backend for Scryer {
    fn program(&self) -> &Arc<Program> {
        &self.program
    }

    fn switch_to(&mut self, program: Arc<Program>, variant: &Variant) {
        self.program = program.clone();
        if !self.compiler.switch_to(program, variant) {
            self.discard_worker();
        }
        self.worker.iter_mut().for_each(|worker| worker.linked_for = None);
    }

    fn checkpoint(&mut self, priming: Option<(usize, String)>) {
        if let Some((column, input)) = priming {
            self.host.preset_io(column, &input);
        }
        self.host.begin(Pass::First);
    }

    fn start(&mut self, run: Run, limits: Limits, notes: &mut Notes) {
        self.limits = limits;
        self.launch(run, notes);
    }

    fn resume(&mut self, reply: Reply, limits: Limits, notes: &mut Notes) -> Result<Message, End> {
        self.limits = limits;
        self.reply(reply);
        self.receive(notes)
    }

    fn stop(&mut self) {
        let Some(run) = &mut self.run else { return };
        if !run.commands.is_empty() && run.failure.is_none() {
            self.run = None;
            self.discard_worker();
        } else if std::mem::take(&mut run.waiting) {
            self.send(Err(&Term::app("$stop", [Term::atom("stopped")])));
        }
    }

    fn database(&self) -> Option<&Database> {
        self.worker.as_ref().map(|worker| &worker.state)
    }

    fn events(&self) -> Box<dyn Iterator<Item = (Event, u32)> + '_> {
        Box::new(messages::events(&self.recording))
    }

    fn sites(&self) -> &[Site] {
        self.compiler.sites()
    }

    fn features(&self) -> Features {
        self.compiler.features()
    }

    fn io(&self) -> &dyn ProgramIo {
        &self.host
    }
}
