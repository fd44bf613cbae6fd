//! All access to the world: the terminal, clocks, files, processes and the environment.
//!
//! The first run logs each result under a key that names the request. A re-run gets the same results in the
//! same order, and shows and changes nothing.

use super::{HostError, HostResult};
use crate::runtime::{Channel, Input, Interference, Output};
use crate::syntax::Term;
use crate::system::System;
use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

#[derive(Default)]
struct ReplyLog {
    logged: Vec<HostResult>,
    replayed: usize,
}

/// The program's own view of the world. A re-run only reads the log, so nothing here needs undoing.
pub struct World {
    /// The files open for writing, by stream.
    pub files: HashMap<usize, Box<dyn Write + Send>>,
    /// The environment variables that the program has set or unset.
    pub environment: HashMap<String, Option<String>>,
    /// What relative paths start from. Empty is cutset's own working directory.
    pub directory: PathBuf,
    pub system: Arc<dyn System>,
    pub started: Duration,
    /// How long the request in hand may take.
    pub time_left: Duration,
    pub output: Output,
    input: Input,
}

/// The gate to the `World`: it checks `--allow-io`, and logs results so that a re-run sees the same ones.
pub struct Outside {
    allow_io: bool,
    /// False during a re-run.
    pub is_live: bool,
    log: HashMap<String, ReplyLog>,
    pub world: World,
    /// How long the run has waited for the person to type.
    pub time_typing: Duration,
    pub interference: Option<Interference>,
}

impl Outside {
    pub fn new(system: Arc<dyn System>, allow_io: bool, output: Output, input: Input) -> Outside {
        let (files, environment, directory, log, time_typing) = Default::default();
        let (started, time_left) = (system.elapsed(), Duration::MAX);
        let world = World { files, environment, directory, system, started, time_left, output, input };
        Outside { allow_io, is_live: true, log, world, time_typing, interference: None }
    }

    /// Empties the log, for a new query.
    pub fn forget(&mut self) {
        self.log.clear();
        self.interference = None;
    }

    /// Starts a re-run, which reads the log from its beginning.
    pub fn rewind(&mut self) {
        (self.is_live, self.interference) = (false, None);
        self.log.values_mut().for_each(|replies| replies.replayed = 0);
    }

    pub fn was_consulted(&self) -> bool {
        !self.log.is_empty()
    }

    /// Keeps the first interference, unless a refusal follows.
    pub fn note(&mut self, interference: Interference) {
        if self.interference.as_ref().is_none_or(|first| !first.is_refusal() && interference.is_refusal()) {
            self.interference = Some(interference);
        }
    }

    /// Refuses `action` on `culprit` unless the user has allowed I/O.
    pub fn permit(&mut self, action: &str, kind: &str, culprit: &Term) -> HostResult<()> {
        if self.allow_io {
            return Ok(());
        }
        self.note(Interference::Sandbox);
        Err(HostError::permission(action, kind, culprit).with_message("cutset needs --allow-io for this"))
    }

    /// Reads from the world, or from the log. A re-run that goes further than any pass before reads the world
    /// too.
    pub fn observe(&mut self, request_key: &str, read: impl FnOnce(&mut World) -> HostResult) -> HostResult {
        let replies = self.log.entry(request_key.to_owned()).or_default();
        if self.is_live || replies.replayed == replies.logged.len() {
            replies.logged.push(read(&mut self.world));
            replies.replayed = replies.logged.len() - 1;
        }
        replies.replayed += 1;
        replies.logged[replies.replayed - 1].clone()
    }

    /// Changes the world, which only the first pass may do.
    pub fn change(&mut self, request: &str, act: impl FnOnce(&mut World) -> HostResult) -> HostResult {
        let is_first_run = self.is_live;
        self.observe(request, |world| {
            if is_first_run {
                return act(world);
            }
            let fault = HostError::permission("repeat", "side_effect", &Term::atom(request));
            Err(fault.with_message("the first run of the query did not get this far"))
        })
    }

    /// The next line from the terminal, with its line end.
    pub fn read_line(&mut self) -> Option<String> {
        let (is_first_run, wait_start) = (self.is_live, self.world.system.elapsed());
        let line = self.observe("line", |world| {
            let line = world.input.as_mut().filter(|_| is_first_run).and_then(|next| next());
            Ok(line.map_or(Term::Int(-1), Term::atom))
        });
        self.time_typing += self.world.system.elapsed() - wait_start;
        let line = line.ok()?;
        let line = line.as_atom()?;
        Some(if line.ends_with('\n') { line.to_owned() } else { format!("{line}\n") })
    }

    pub fn show(&mut self, channel: Channel, text: &str) {
        if self.is_live {
            (self.world.output)(channel, text);
        }
    }

    pub fn write_file(&mut self, stream: usize, bytes: &[u8]) -> std::io::Result<()> {
        match self.world.files.get_mut(&stream) {
            Some(file) if self.is_live => file.write_all(bytes),
            _ => Ok(()),
        }
    }

    pub fn close_file(&mut self, stream: usize) {
        if self.is_live {
            self.world.files.remove(&stream);
        }
    }
}
