//! `cutset [FILE...]`: a Prolog top level with the debugger in it.
//!
//! Nothing that is typed, loaded or run ends it, but for `halt`, `:quit` and the end of the input.

mod debugging;
mod editor;
mod entry;
mod habits;
mod housekeeping;
mod lines;
mod tracer;
mod workspace;

use super::advisers::Advisers;
use super::loading::{self, Flags};
use super::seen::{self, Seen};
use super::{Failure, graph};
use crate::cli::console::Console;
use crate::diagnose::{Symptom, glance};
use crate::program::ClauseId;
use crate::report::answers::QueryBindings;
use crate::runtime::attention;
use crate::runtime::engine::{Ending, Outcome, Query};
use crate::syntax::{Term, writeq};
use crate::wording::{BAD, errors, excerpt, place};
use debugging::Debugging;
use editor::Typed;
use entry::Entry;
use housekeeping::{Order, Source};
use lines::Lines;
use std::path::PathBuf;
use std::process::ExitCode;
use tracer::Tracer;
use workspace::{Workspace, note};

#[derive(clap::Args)]
pub struct Args {
    /// A program to load into the top level
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Taken only to say that the command before it has been left out.
    #[arg(long, short, hide = true, allow_hyphen_values = true)]
    goal: Option<String>,
    #[command(flatten)]
    advisers: Advisers,
    #[command(flatten)]
    flags: Flags,
}

struct TopLevel {
    lines: Lines,
    workspace: Workspace,
    debugging: Debugging,
    tracer: Tracer,
    /// The user has set the step limit, so it is not to be lowered.
    has_exact_steps: bool,
    seen: Option<Seen>,
    /// The exit code, once the user has asked to leave.
    leaving: Option<u8>,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    if args.goal.is_some() {
        return Err(Failure(
            "--goal needs a command first, as in `cutset debug FILE --goal GOAL` or `cutset run`".into(),
        ));
    }
    super::waiting::catch_interrupts();
    let lines = Lines::open();
    if lines.is_interactive() {
        let version = env!("CARGO_PKG_VERSION");
        note(&format!(
            "cutset {version}. Type a query, then :debug if its outcome is wrong. :help lists more."
        ));
    }
    let workspace = Workspace::open(&args.files, &args.flags, &lines)?;
    let debugging = Debugging::new(&args.advisers, &args.flags, &lines)?;
    let (tracer, has_exact_steps) = (Tracer::default(), args.flags.max_steps.is_some());
    let mut top =
        TopLevel { lines, workspace, debugging, tracer, has_exact_steps, seen: None, leaving: None };
    while top.leaving.is_none()
        && let Some(entry) = entry::read(&top.lines, top.workspace.engine.syntax())
    {
        // A Ctrl-C that came too late for the last run is not meant for this one.
        attention::take_interrupt();
        let result = match entry {
            Entry::Command { name, argument } => top.command(&name, &argument),
            Entry::Query(text) => top.query(&text),
            Entry::More => Err(Failure("the last query has ended, so there are no more answers".into())),
        };
        if let Err(failure) = result {
            failure.print();
        }
        if top.lines.is_interactive() && top.leaving.is_none() {
            Console::Out.line("");
        }
    }
    Ok(ExitCode::from(top.leaving.unwrap_or(0)))
}

impl TopLevel {
    fn command(&mut self, name: &str, argument: &str) -> Result<(), Failure> {
        match (name, argument) {
            ("debug", _) => self.debug(argument)?,
            ("missing", "") => self.debug("missing")?,
            ("missing", _) => self.missing(argument)?,
            ("tree", _) => self.tree(argument)?,
            ("inside", "") => self.debugging.go_inside(&mut self.workspace.engine)?,
            ("fix", "") => self.debugging.fix(&mut self.workspace.engine)?,
            ("page", _) => match &housekeeping::files_named(argument)[..] {
                [file] => self.debugging.write_page(&mut self.workspace.engine, file)?,
                _ => return Err(Failure("name one file, as in `:page bug.html`".into())),
            },
            ("serve", "") => self.debugging.serve(&self.workspace.engine, self.workspace.loaded().typed)?,
            ("undo", _) => {
                let typed = self.workspace.loaded().typed;
                self.debugging.undo(&mut self.workspace.engine, argument, &typed)?;
            }
            ("strategy", _) => self.debugging.choose_strategy(argument)?,
            ("forget", "") => self.debugging.forget()?,
            ("load" | "unload", "") => return Err(Failure(format!("name a file, as in `:{name} sort.pl`"))),
            ("load", _) => {
                self.load(housekeeping::files_named(argument).into_iter().map(Source::File).collect());
            }
            ("unload", _) => {
                let mut wanted = self.workspace.wanted();
                for file in housekeeping::files_named(argument) {
                    if !wanted.remove_file(&file) {
                        return Err(Failure(format!("{} is not loaded", file.display())));
                    }
                }
                self.workspace.load(wanted);
            }
            ("reload", "") => self.obey(Order::Make),
            ("help", _) => self.obey(Order::Help),
            ("quit", "") => self.obey(Order::Halt(0)),
            ("fix" | "forget" | "reload" | "serve" | "quit", _) => {
                return Err(Failure(format!("nothing may follow :{name}")));
            }
            _ => {
                let near = editor::COMMANDS.iter().find(|known| strsim::osa_distance(known, name) <= 2);
                let hint = near.map_or(":help lists them".into(), |near| format!("did you mean :{near}?"));
                return Err(Failure(format!("there is no command :{name} ({hint})")));
            }
        }
        Ok(())
    }

    /// The outcome of the last query that `argument` names.
    fn outcome(&self, argument: &str) -> Result<Symptom, Failure> {
        let (is_stale, engine) = (self.workspace.is_stale(), &self.workspace.engine);
        let seen = match &self.seen {
            Some(seen) if engine.query().is_some() => seen,
            Some(_) => {
                return Err(Failure("the program has been loaded anew, so ask the query again first".into()));
            }
            None => return Err(Failure("there is nothing to debug yet: ask a query first".into())),
        };
        let symptom = seen.symptom(engine, argument)?;
        if is_stale {
            Console::Err
                .warning("a file has changed since that query; this is about the program as it was then");
        }
        Ok(symptom)
    }

    fn debug(&mut self, argument: &str) -> Result<(), Failure> {
        let symptom = self.outcome(argument)?;
        if let Some(seen) = &self.seen {
            let typed = self.workspace.loaded().typed;
            self.debugging.diagnose(&mut self.workspace.engine, symptom, seen, argument.is_empty(), &typed);
        }
        Ok(())
    }

    fn tree(&mut self, argument: &str) -> Result<(), Failure> {
        let (drawing, which) = graph::at_top_level(argument)?;
        let (outcome, engine) = (self.outcome(which)?, &mut self.workspace.engine);
        let drawn = graph::print(engine, &outcome, drawing);
        engine.finish();
        drawn
    }

    fn missing(&mut self, text: &str) -> Result<(), Failure> {
        self.workspace.refresh();
        let goal = self.read_goal(text)?;
        if !self.run_query(&goal, false).run.answers.is_empty() {
            note(
                "So that is not missing. Name the answer in full, or ask the query and use `:debug missing`.",
            );
            return Ok(());
        }
        if self.leaving.is_none() { self.debug("") } else { Ok(()) }
    }

    fn obey(&mut self, order: Order) {
        match order {
            Order::Halt(code) => self.leaving = Some(code),
            Order::Help => Console::Out.line(include_str!("help.txt").trim_end()),
            Order::Make => drop(self.workspace.load(self.workspace.wanted())),
            Order::Load(sources) => {
                if self.load(sources) {
                    Console::Out.line("true.");
                }
            }
        }
    }

    fn load(&mut self, sources: Vec<Source>) -> bool {
        let mut wanted = self.workspace.loaded();
        for source in sources {
            match source {
                Source::File(file) => wanted.add_file(&file),
                Source::Library(goal) => {
                    wanted.add_text(&format!(":- {}.", writeq(&goal, self.workspace.engine.syntax())));
                }
                Source::Keyboard => {
                    note("Type clauses. End with Ctrl-D, or with end_of_file. on a line of its own.");
                    loop {
                        match self.lines.read("|: ") {
                            Typed::Line(line) if line.trim() != "end_of_file." => wanted.add_text(&line),
                            Typed::Cancelled => return false,
                            _ => break,
                        }
                    }
                }
            }
        }
        self.workspace.load(wanted)
    }

    fn read_goal(&self, text: &str) -> Result<Term, Failure> {
        let engine = &self.workspace.engine;
        crate::program::read_goal_in(engine.syntax(), text).map_err(loading::refusal)
    }

    fn query(&mut self, text: &str) -> Result<(), Failure> {
        // An order loads what it needs. Any other query may use operators that an edit has added.
        let order =
            |top: &Self| housekeeping::order(&top.read_goal(text).ok()?, top.workspace.engine.program());
        if let Some(order) = order(self) {
            self.obey(order);
            return Ok(());
        }
        self.workspace.refresh();
        let goal = match self.read_goal(text)? {
            directive if matches!(directive.parts(), Some((":-", [_]))) => directive.args()[0].clone(),
            goal => goal,
        };
        if matches!(goal.parts(), Some((":-" | "-->" | "=>", [_, _]))) {
            return Err(Failure(
                "this is a clause, not a query: put it in a file, or type `[user].` first".into(),
            ));
        }
        let program = self.workspace.engine.program().clone();
        if let Some(result) = habits::follow(&goal, &program, &mut self.tracer) {
            return result;
        }
        match (housekeeping::order(&goal, &program), habits::traced(&goal, &program)) {
            (Some(order), _) => self.obey(order),
            (None, Some(rest)) => {
                let was_on = std::mem::replace(&mut self.tracer.is_on, true);
                self.run_query(rest, true);
                self.tracer.is_on = was_on;
            }
            (None, None) => _ = self.run_query(&goal, true),
        }
        Ok(())
    }

    /// Shows the first answer, and if `offers_more` as many others as are asked for.
    fn run_query(&mut self, goal: &Term, offers_more: bool) -> &Seen {
        self.debugging.leave_behind();
        let engine = &mut self.workspace.engine;
        let program = engine.program().clone();
        let bottomless = seen::begin(engine, &Query::new(goal.clone()), self.has_exact_steps);
        if engine.take_lost_workers() > 0 {
            note("The Prolog worker process had died. A new one has the program and the database.");
        }
        let (mut answers, mut is_complete) = (Vec::new(), false);
        let ending = loop {
            let answer;
            (answer, is_complete) = match engine.next() {
                Outcome::Answer { answer, last } => (answer, last),
                Outcome::End(ending) => break ending,
            };
            let text = QueryBindings::of(goal, &answer).text(engine.syntax());
            answers.push(answer);
            if is_complete || !offers_more {
                Console::Out.line(&format!("{text}."));
            } else if self.lines.offer_more(&text) {
                continue;
            }
            break engine.stop();
        };
        let run = engine.observation(answers, ending.clone());
        let says_halt = || goal.subterms().any(|part| matches!(part.parts(), Some(("halt", [] | [_]))));
        match (&ending, errors::ending(&ending, engine.program())) {
            (Ending::Halted(status), _) if says_halt() => {
                self.leaving = Some(housekeeping::exit_code(status))
            }
            (Ending::Exhausted, _) => Console::Out.line(&Console::Out.paint(BAD, "false.")),
            (_, Some(trouble)) => Console::Err.error(&trouble),
            _ => {}
        }
        let point_at = |lead: &str, clause: ClauseId, goal| {
            note(&format!("{lead} {}", place(&program, program.clauses[clause].predicate, Some(clause))));
            let span = program.clauses[clause].span;
            excerpt(&program, span, goal, Console::Err.palette())
                .iter()
                .for_each(|line| Console::Err.line(line));
        };
        match ending {
            Ending::Raised(_) => {
                let symptom = Symptom::ending(engine, Vec::new(), &ending);
                if let Some((clause, goal)) =
                    symptom.and_then(|symptom| glance::raising_goal(engine, &symptom))
                {
                    point_at("It was raised in", clause, Some(goal));
                    note(":debug finds out why.");
                }
            }
            Ending::Limit(_) if let Some(clause) = bottomless => {
                point_at(
                    "It was stopped early, because a call makes the very same call again in",
                    clause,
                    None,
                );
                note(":debug looks into the loop.");
            }
            Ending::Crashed(_) => {
                note("A new one takes over, with the database as it was before this query.")
            }
            Ending::Halted(_) if self.leaving.is_none() => {
                note("That ended the query only. Type halt. to leave.")
            }
            Ending::Limit(_) | Ending::Interrupted => {
                note("If it should have ended, :debug looks for the loop.")
            }
            _ => {}
        }
        self.tracer.list(engine, &run);
        self.seen.insert(Seen { run, is_complete })
    }
}
