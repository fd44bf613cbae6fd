//! The flags that say who answers and how questions are chosen, for every command that debugs.

use super::Failure;
use super::loading::{Flags, refusal};
use crate::cli::console::Console;
use crate::oracle::{AnswerFile, Expected, Memory, Oracles, Reference, Spec, Suite};
use crate::program::{Indicator, Program};
use crate::prune::strategy;
use crate::repair::{Job, repair};
use crate::runtime::engine::{Engine, Settings};
use crate::syntax::Term;
use crate::wording::errors;
use clap::builder::PossibleValuesParser;
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// So many edits are tried on failing tests before the first question.
const PRIOR_TRIES: usize = 60;

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Questions and answers")]
pub struct Advisers {
    /// Let a correct program answer
    #[arg(long, value_name = "FILE")]
    pub reference: Option<PathBuf>,
    /// Let the reference judge only these predicates
    #[arg(long, value_name = "NAME/ARITY,...", value_delimiter = ',', value_parser = indicator, requires = "reference")]
    pub only: Vec<Indicator>,
    /// Let assertions answer: pre(Goal), post(Goal) and exactly(Goal), each with a test as its body
    #[arg(long, value_name = "FILE")]
    pub spec: Option<PathBuf>,
    /// Let plunit tests answer; the clauses that passing tests use are also suspected less
    #[arg(long, value_name = "FILE")]
    pub tests: Option<PathBuf>,
    /// Read earlier answers from this file, and add each new one to it
    #[arg(long, value_name = "FILE")]
    pub remember: Option<PathBuf>,
    /// How to choose the next question
    #[arg(long, value_name = "S", default_value = "auto", value_parser = PossibleValuesParser::new(strategy::NAMES))]
    pub strategy: String,
}

/// `name/2`, or `name//0` for a grammar rule.
pub fn indicator(text: &str) -> Result<Indicator, String> {
    let (name, arity) = text.trim().rsplit_once('/').ok_or("write it as name/arity, such as insert/3")?;
    let arity: u8 = arity.parse().map_err(|_| "the arity must be a number, as in insert/3")?;
    let (name, extra) = name.strip_suffix('/').map_or((name, 0), |name| (name, 2));
    Ok(Indicator::new(name.trim_matches('\''), usize::from(arity) + extra))
}

impl Advisers {
    /// The files that answers come from.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        [&self.reference, &self.spec, &self.tests, &self.remember]
            .into_iter()
            .filter_map(|file| file.as_deref())
    }

    /// The oracles, checked against the program that they will be asked about.
    pub fn oracles_for(&self, program: &Program, flags: &Flags) -> Result<Oracles, Failure> {
        let mut oracles = self.oracles(flags)?;
        oracles.sources.iter_mut().try_for_each(|source| source.prepare(program)).map_err(refusal)?;
        if self.tests.is_some() {
            let job = Job {
                tests: self.tests.clone(),
                is_known_to_fail: true,
                ..Job::new(&program.files, flags.load_options(), flags.limits()).bounded(PRIOR_TRIES)
            };
            oracles.ranked = repair(&job).map(|found| found.weights(program)).unwrap_or_default();
        }
        Ok(oracles)
    }

    /// For a session in which the program may change.
    pub fn oracles(&self, flags: &Flags) -> Result<Oracles, Failure> {
        let mut oracles = Oracles::default();
        if let Some(file) = &self.spec {
            let spec = spec(file, flags)?;
            oracles.sources.push(Box::new(spec.clone()));
            oracles.spec = Some(spec);
        }
        if let Some(file) = &self.tests {
            // They are loaded only with the program, but a slip in the name should show at once.
            if !file.exists() && !file.with_added_extension("pl").exists() {
                return Err(Failure(format!("cannot read {}: no such file", file.display())));
            }
            oracles.sources.push(Box::new(Suite::new(file, flags.load_options(), flags.limits(), warn)));
        }
        if let Some(file) = &self.reference {
            oracles.reference = Some(reference(file, &self.only, flags)?);
        }
        if let Some(file) = &self.remember {
            let (file, earlier) = AnswerFile::open(file, warn).map_err(refusal)?;
            oracles.memory = Memory::kept_in(file, earlier);
        }
        Ok(oracles)
    }
}

fn warn(message: &str) {
    Console::Err.warning(message);
}

/// Starts a program that answers questions. It shows nothing, and cannot reach outside.
pub fn unseen_engine(file: &Path, flags: &Flags) -> Result<Engine, Failure> {
    let program = flags.load(&[file.to_path_buf()])?;
    let mut engine = Engine::new(program.clone(), Settings::unseen(flags.limits()));
    for (directive, ending) in engine.run_directives() {
        let place = crate::wording::location(&program, directive.span);
        Console::Err.warning(&format!(
            "{place}: {}",
            errors::ending(&ending, &program).unwrap_or("this directive failed".into())
        ));
    }
    Ok(engine)
}

pub fn spec(file: &Path, flags: &Flags) -> Result<Rc<RefCell<Spec>>, Failure> {
    let refusal =
        || Failure(format!("--spec: {} has no clause for pre/1, post/1 or exactly/1", file.display()));
    Ok(Rc::new(RefCell::new(Spec::new(unseen_engine(file, flags)?, warn).ok_or_else(refusal)?)))
}

pub fn reference(file: &Path, only: &[Indicator], flags: &Flags) -> Result<Reference, Failure> {
    let engine = unseen_engine(file, flags)?;
    let program = engine.program();
    if let Some(absent) =
        only.iter().find(|name| program.predicates.iter().all(|predicate| predicate.indicator != **name))
    {
        return Err(Failure(format!(
            "--only: {} has {}",
            file.display(),
            errors::no_such_predicate(absent, program).replacen("unknown", "no", 1)
        )));
    }
    Ok(Reference::new(engine, (!only.is_empty()).then(|| only.to_vec())))
}

/// The answers of `--expect`, if there are any.
pub fn expected(goal: &Term, texts: &[String], program: &Program) -> Result<Option<Rc<Expected>>, Failure> {
    let read = || {
        Expected::read(goal, texts, &program.syntax).map_err(|reason| Failure(format!("--expect: {reason}")))
    };
    (!texts.is_empty()).then(|| read().map(Rc::new)).transpose()
}
