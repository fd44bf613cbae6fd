//! What the user has chosen for a workbench.

use super::{Error, Result};
use crate::oracle::Warn;
use crate::program::{Indicator, LoadOptions, Program};
use crate::runtime::engine::Limits;
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub struct Settings {
    pub options: LoadOptions,
    pub limits: Limits,
    /// The user has set the step limit, so a likely loop is not stopped before it.
    pub has_exact_steps: bool,
    pub oracle_files: OracleFiles,
    /// One of `prune::strategy::NAMES`.
    pub strategy: String,
    pub warn: Warn,
    /// Shows the warnings of a program that has been loaded.
    pub show_warnings: fn(&Program),
}

/// The files that answer questions in the person's place.
#[derive(Clone, Default)]
pub struct OracleFiles {
    pub reference: Option<PathBuf>,
    /// If not empty, the reference judges only these predicates.
    pub only: Vec<Indicator>,
    pub spec: Option<PathBuf>,
    pub tests: Option<PathBuf>,
    pub remember: Option<PathBuf>,
}

impl OracleFiles {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [&self.reference, &self.spec, &self.tests, &self.remember].into_iter().filter_map(Option::as_deref)
    }
}

impl Settings {
    /// Reads a program, and shows its warnings.
    pub fn load(&self, files: &[PathBuf]) -> Result<Program> {
        Program::load_with(files, &self.options).inspect(self.show_warnings).map_err(Error::Program)
    }
}
