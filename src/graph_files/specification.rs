//! The Prolog file of `--spec`, loaded together with the predicates that let it inspect a run.

use super::TraceError;
use crate::program::{Indicator, LoadOptions, Program, USER};
use crate::runtime::engine::{Ending, Engine, EngineSettings, Limit, Limits};
use crate::syntax::Term;
use crate::system::{Overlay, System};
use crate::wording::errors;
use serde_json::Value;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

pub struct Specification {
    pub path: PathBuf,
    pub timeout: Duration,
    pub colour: bool,
    /// Called with each warning of the loader, including its source excerpt.
    pub warn: fn(&str),
    pub system: Arc<dyn System>,
}

/// The name of the file, in memory, that holds the predicates through which a specification sees a run.
pub(super) const SUPPORT_FILE: &str = "cutset-support.pl";

impl Specification {
    pub(super) fn read(&self, support: &str) -> Result<Program, TraceError> {
        let system = Overlay::new(self.system.clone());
        system.insert(SUPPORT_FILE.as_ref(), support.as_bytes());
        let options = LoadOptions { max_file_size: u64::MAX, ..LoadOptions::on(Arc::new(system)) };
        Program::load_with(&[self.path.clone(), SUPPORT_FILE.into()], &options)
            .map_err(|error| TraceError(error.render(self.colour)))
    }

    /// Starts an engine on the file, which must define `wanted`. `example` is shown if it does not.
    pub fn start(&self, support: &str, wanted: Indicator, example: &str) -> Result<Engine, TraceError> {
        let program = self.read(support)?;
        for warning in &program.warnings {
            (self.warn)(&warning.render(&program.sources, self.colour));
        }
        if program.resolve(USER, &wanted).is_none() {
            let path = self.path.display();
            return Err(TraceError(format!("{path} does not define {wanted}, as in {example}")));
        }
        let limits = Limits { steps: u64::MAX, time: self.timeout, ..Limits::default() };
        let mut engine = Engine::new(Arc::new(program), EngineSettings::without_io(limits));
        if let Some((directive, ending)) = engine.run_directives().first() {
            let line = engine.program().sources.line(directive.span);
            return Err(self.failure(&format!("the directive on line {line}"), ending, &engine));
        }
        Ok(engine)
    }

    pub(super) fn failure(&self, what: &str, ending: &Ending, engine: &Engine) -> TraceError {
        let cause = match ending {
            // `cutset prune` has no flag for these limits, so the message must not suggest one.
            Ending::Limit(limit @ (Limit::Memory(_) | Limit::Output(_))) => format!("it took over {limit}"),
            _ => errors::ending(ending, engine.program()).unwrap_or("it failed".into()),
        };
        TraceError(format!("{}: in {what}: {cause}", self.path.display()))
    }
}

/// A JSON value as a Prolog term. The JSON reader refuses deep nesting, so the recursion is shallow.
pub(super) fn term(value: &Value) -> Term {
    match value {
        // Graphs often carry every value as text.
        Value::String(text) => number(text).unwrap_or_else(|| Term::text_atom(text)),
        Value::Array(items) => Term::list(items.iter().map(term)),
        Value::Object(fields) => Term::list(
            fields.iter().map(|(key, value)| Term::app("=", [Term::atom(key.as_str()), term(value)])),
        ),
        other => number(&other.to_string()).unwrap_or_else(|| Term::atom(other.to_string())),
    }
}

/// `text` as a number, if JSON would read it as one. `007` is not a JSON number, and stays an atom.
fn number(text: &str) -> Option<Term> {
    let parsed: serde_json::Number = text.parse().ok()?;
    let integer = || text.parse().ok().map(|big| Term::Big(Arc::new(big)));
    match parsed.as_i64() {
        Some(small) => Some(Term::Int(small)),
        None if text == "-0" => Some(Term::Int(0)),
        None => integer().or(parsed.as_f64().map(Term::Float)),
    }
}
