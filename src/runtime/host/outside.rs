//! The one door to the world: the terminal, clocks, files, processes and the environment.
//!
//! What the first pass learns is logged under the question that it asked. A re-run gets the same
//! replies in the same order, and shows and changes nothing.

use super::Interference;
use super::fault::{Fault, Served};
use super::{Channel, Input, Output};
use crate::syntax::Term;
use crate::system::System;
use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

#[derive(Default)]
struct Replies {
    logged: Vec<Served<Term>>,
    replayed: usize,
}

/// What a program changes in the world for itself alone, and so a re-run never needs to undo.
pub struct World {
    /// The files open for writing, by stream.
    pub files: HashMap<usize, Box<dyn Write + Send>>,
    /// The variables that the program has set or unset.
    pub environment: HashMap<String, Option<String>>,
    /// What relative paths start from. Empty is cutset's own working directory.
    pub directory: PathBuf,
    pub system: Arc<dyn System>,
    pub started: Duration,
    /// How long the request in hand may take.
    pub time_left: Duration,
    output: Output,
    input: Input,
}

impl World {
    pub fn show(&mut self, channel: Channel, text: &str) {
        (self.output)(channel, text);
    }
}

pub struct Outside {
    allow_io: bool,
    live: bool,
    log: HashMap<String, Replies>,
    world: World,
    pub typing: Duration,
    pub interference: Option<Interference>,
}

impl Outside {
    pub fn new(system: Arc<dyn System>, allow_io: bool, output: Output, input: Input) -> Outside {
        let world = World {
            files: HashMap::new(),
            environment: HashMap::new(),
            directory: PathBuf::new(),
            started: system.elapsed(),
            system,
            time_left: Duration::MAX,
            output,
            input,
        };
        Outside {
            allow_io,
            live: true,
            log: HashMap::new(),
            world,
            typing: Duration::ZERO,
            interference: None,
        }
    }

    pub fn allow(&mut self, time: Duration) {
        self.world.time_left = time;
    }

    pub fn forget(&mut self) {
        self.log.clear();
    }

    pub fn replay(&mut self) {
        self.live = false;
        self.log.values_mut().for_each(|replies| replies.replayed = 0);
    }

    pub fn go_live(&mut self) {
        self.live = true;
    }

    pub fn was_consulted(&self) -> bool {
        !self.log.is_empty()
    }

    pub fn is_live(&self) -> bool {
        self.live
    }

    /// Keeps the first interference, unless a refusal follows.
    pub fn note(&mut self, interference: Interference) {
        if self.interference.as_ref().is_none_or(|first| !first.is_refusal() && interference.is_refusal()) {
            self.interference = Some(interference);
        }
    }

    /// Refuses `action` on `culprit` unless the user has allowed I/O.
    pub fn permit(&mut self, action: &str, kind: &str, culprit: &Term) -> Served<()> {
        if self.allow_io {
            return Ok(());
        }
        self.note(Interference::Sandbox);
        Err(Fault::permission(action, kind, culprit).saying("cutset needs --allow-io for this"))
    }

    /// Looks at the world. A re-run that goes further than any pass before may look too.
    pub fn observe(&mut self, question: &str, look: impl FnOnce(&mut World) -> Served<Term>) -> Served<Term> {
        let replies = self.log.entry(question.to_owned()).or_default();
        if self.live || replies.replayed == replies.logged.len() {
            replies.logged.push(look(&mut self.world));
            replies.replayed = replies.logged.len() - 1;
        }
        replies.replayed += 1;
        replies.logged[replies.replayed - 1].clone()
    }

    /// Changes the world, which only the first pass may do.
    pub fn change(&mut self, request: &str, act: impl FnOnce(&mut World) -> Served<Term>) -> Served<Term> {
        let live = self.live;
        self.observe(request, |world| {
            if live {
                return act(world);
            }
            let fault = Fault::permission("repeat", "side_effect", &Term::atom(request));
            Err(fault.saying("the first run of the query did not get this far"))
        })
    }

    /// The next line from the terminal, with its line end.
    pub fn read_line(&mut self) -> Option<String> {
        let (live, asked) = (self.live, self.world.system.elapsed());
        let line = self.observe("line", |world| {
            let line = world.input.as_mut().filter(|_| live).and_then(|next| next());
            Ok(line.map_or(Term::Int(-1), Term::atom))
        });
        self.typing += self.world.system.elapsed() - asked;
        let line = line.ok()?;
        let line = line.as_atom()?;
        Some(if line.ends_with('\n') { line.to_owned() } else { format!("{line}\n") })
    }

    pub fn show(&mut self, channel: Channel, text: &str) {
        if self.live {
            self.world.show(channel, text);
        }
    }

    pub fn write_file(&mut self, stream: usize, bytes: &[u8]) -> std::io::Result<()> {
        match self.world.files.get_mut(&stream) {
            Some(file) if self.live => file.write_all(bytes),
            _ => Ok(()),
        }
    }

    pub fn close_file(&mut self, stream: usize) {
        if self.live {
            self.world.files.remove(&stream);
        }
    }
}
