//! Everything that a person is working on: the program, its last query, the oracles, the debugging of that
//! query, and its fixes. A front end sends commands and draws the plain data that comes back.
//!
//! Each file adds one group of methods to `Workbench`. Nothing here waits for a person or prints.

mod browse;
mod command;
mod debugging;
mod drawing;
mod error;
mod fix_request;
mod fixing;
mod log;
mod oracles;
mod portrayal;
mod query;
mod race;
mod selection;
mod settings;
mod standing;
mod testing;
#[cfg(test)]
mod tests;
mod trace;
mod tree_browser;

pub use crate::runtime::engine::{Ending, Limits, Query, Snapshot};
pub use crate::runtime::engine::{run_worker, swipl_loader};
pub use crate::runtime::{Channel, Input, Output};
pub use crate::runtime::{is_library_predicate, library_names};
pub use command::Command;
pub use error::{Error, Result};
pub use fix_request::FixRequest;
pub use fixing::{Fixes, Fixing};
pub use query::QueryEvent;
pub use selection::{answer_number, indicator};
pub use settings::{OracleFiles, Settings};

use crate::oracle::Oracles;
use crate::program::{Indicator, Program, read_goal_in};
use crate::runtime::engine::{self, Database, Engine, carry_over};
use crate::syntax::{Diagnostic, Syntax, Term};
use crate::wording::errors;
use debugging::Debugging;
use query::QueryRun;
use std::cell::RefCell;
use std::sync::Arc;

pub struct Workbench {
    pub settings: Settings,
    engine: Engine,
    /// The person's answers are kept in here, whatever becomes of the program.
    oracles: Oracles,
    query_run: Option<QueryRun>,
    debugging: Option<Debugging>,
    /// The latest goal as it was typed. Its term no longer shows whether a list was written as text.
    typed_goal: RefCell<String>,
    /// While a test is debugged, the database that the next query is to start from.
    state_outside_test: Option<Database>,
    /// One for each of the program's directives that did not succeed.
    pub directive_warnings: Vec<Diagnostic>,
}

impl Workbench {
    /// Runs the program's directives. Only the person answers questions until `load_oracles` is called.
    pub fn new(program: Program, settings: Settings, output: Output, input: Input) -> Workbench {
        let (engine, directive_warnings) = start(program, &settings, output, input);
        let oracles = Oracles::default();
        Workbench {
            settings,
            engine,
            oracles,
            query_run: None,
            debugging: None,
            typed_goal: RefCell::default(),
            state_outside_test: None,
            directive_warnings,
        }
    }

    /// Goes on with another program. If `keeps_database`, the changes that queries have made are carried over,
    /// except to the predicates that the program now defines differently. Those predicates are returned.
    pub fn switch_to(
        &mut self,
        program: Program,
        output: Output,
        input: Input,
        keeps_database: bool,
    ) -> Vec<String> {
        self.leave_test();
        let (engine, warnings) = start(program, &self.settings, output, input);
        let previous = std::mem::replace(&mut self.engine, engine);
        (self.directive_warnings, self.debugging) = (warnings, None);
        self.follow_program_with_reference(previous.program());
        let dropped = keeps_database.then(|| carry_over(&previous, previous.loaded(), &mut self.engine));
        dropped.unwrap_or_default()
    }

    pub fn program(&self) -> &Arc<Program> {
        self.engine.program()
    }

    /// The operators as the queries so far have left them.
    pub fn syntax(&self) -> &Syntax {
        self.engine.syntax()
    }

    pub fn read_goal(&self, text: &str) -> Result<Term> {
        self.typed_goal.replace(text.into());
        Ok(read_goal_in(self.syntax(), text)?)
    }

    /// Reads a query to debug. One that names no predicate is a typing error, and is refused.
    pub fn read_query(&self, text: &str) -> Result<Query> {
        self.typed_goal.replace(text.into());
        read_defined_query(&self.engine, text)
    }
}

fn start(program: Program, settings: &Settings, output: Output, input: Input) -> (Engine, Vec<Diagnostic>) {
    let (limits, allow_io) = (settings.limits, settings.options.allow_io);
    let program = Arc::new(program);
    let mut engine = Engine::new(
        program.clone(),
        engine::EngineSettings { limits, allow_io, is_live: true, output, input },
    );
    let warn = |(directive, ending): (crate::program::Directive, Ending)| {
        let cause = match ending {
            Ending::Halted(_) => "this directive called halt, which ended the directive only".into(),
            _ => errors::ending(&ending, &program).unwrap_or("this directive failed".into()),
        };
        Diagnostic::warning(directive.span, cause)
    };
    let warnings = engine.run_directives().into_iter().map(warn).collect();
    (engine, warnings)
}

fn read_defined_query(engine: &Engine, text: &str) -> Result<Query> {
    let program = engine.program();
    let goal = program.read_goal(text)?;
    let is_known = |name: &Indicator| {
        program.resolve(crate::program::USER, name).is_some()
            || crate::runtime::is_provided(name, program)
            || program.left_out_of(name).next().is_some()
    };
    let may_be_asserted = !engine.state().is_as_loaded() && goal.conjuncts().len() == 1;
    match Indicator::of(goal.conjuncts()[0]).filter(|name| !is_known(name) && !may_be_asserted) {
        Some(unknown) => Err(errors::no_such_predicate(&unknown, program).into()),
        None => Ok(Query::new(goal)),
    }
}
