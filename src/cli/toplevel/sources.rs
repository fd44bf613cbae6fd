//! The program that the top level runs, and the files that it came from.
//!
//! On a terminal, a load keeps going past errors. Otherwise it succeeds whole or changes nothing, and
//! after one that fails, every query says that it runs the earlier program until the files are mended.

use super::editor::Names;
use super::lines::Lines;
use crate::cli::Failure;
use crate::cli::console::Console;
use crate::cli::loading;
use crate::program::{LoadError, Program, TYPED};
use crate::syntax::{Diagnostic, Sources};
use crate::wording::{DIM, counted};
use crate::workbench::{Error, Settings, Workbench};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::SystemTime;

/// What the user has asked to load.
#[derive(Clone, Default)]
pub struct SourceList {
    files: Vec<PathBuf>,
    /// Clauses and directives that were typed in.
    typed: String,
}

impl SourceList {
    /// A file that is loaded again goes last, so that its predicates win.
    pub fn add_file(&mut self, file: &Path) {
        self.remove_file(file);
        self.files.push(file.to_owned());
    }

    /// Returns whether the file was in the list.
    pub fn remove_file(&mut self, file: &Path) -> bool {
        let count = self.files.len();
        self.files.retain(|other| identity(other) != identity(file));
        self.files.len() < count
    }

    pub fn add_text(&mut self, text: &str) {
        self.typed.push_str(text);
        self.typed.push('\n');
    }

    fn names(&self) -> String {
        let files = self.files.iter().map(|file| file.display().to_string());
        files.chain((!self.typed.is_empty()).then(|| "what you typed".into())).collect::<Vec<_>>().join(", ")
    }
}

/// A path that is the same for every way to name a file, with or without `.pl`.
fn identity(file: &Path) -> PathBuf {
    let with_pl = file.with_added_extension("pl");
    let canonical = file.canonicalize().or_else(|_| with_pl.canonicalize());
    canonical.unwrap_or(if file.extension().is_some() { file.to_owned() } else { with_pl })
}

fn stamp(file: &Path) -> Option<(u64, SystemTime)> {
    let metadata = file.metadata().ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

/// A load that failed, to be tried again when one of its files changes.
struct FailedLoad {
    requested: SourceList,
    stamps: Vec<(PathBuf, Option<(u64, SystemTime)>)>,
}

pub struct Workspace {
    pub workbench: Workbench,
    /// While this is set, what the program writes is not shown.
    pub is_muted: Arc<AtomicBool>,
    lines: Lines,
    loaded: SourceList,
    failed_load: Option<FailedLoad>,
}

impl Workspace {
    /// Loads the files. On a terminal, loading goes on past an error; for a script, an error stops it.
    pub fn open(files: &[PathBuf], mut settings: Settings, lines: &Lines) -> Result<Workspace, Failure> {
        let requested = SourceList { files: files.to_vec(), typed: String::new() };
        settings.options.keep_going |= lines.is_interactive();
        let program = read(&requested, &settings).map_err(Error::Program)?;
        let is_muted = Arc::<AtomicBool>::default();
        let mut workbench = loading::start(
            program,
            settings,
            loading::output_unless(is_muted.clone(), Console::Out),
            lines.for_program(),
        );
        lines.complete_from(|| Names::of(workbench.program()));
        workbench.load_oracles()?;
        Ok(Workspace { workbench, is_muted, lines: lines.clone(), loaded: requested, failed_load: None })
    }

    /// What is loaded now, as a base for loading more.
    pub fn loaded(&self) -> SourceList {
        self.loaded.clone()
    }

    /// What was last asked for, whether or not it loaded.
    pub fn requested(&self) -> SourceList {
        self.failed_load.as_ref().map_or(&self.loaded, |failed_load| &failed_load.requested).clone()
    }

    /// Replaces the program, and tells whether it did.
    pub fn load(&mut self, requested: SourceList) -> bool {
        let program = match read(&requested, &self.workbench.settings) {
            Ok(program) => program,
            Err(error) => {
                self.report_failed_load(requested, error);
                return false;
            }
        };
        let clauses = counted(program.clauses.len(), "clause");
        let dropped = self.workbench.switch_to(
            program,
            loading::output_unless(self.is_muted.clone(), Console::Out),
            self.lines.for_program(),
            true,
        );
        loading::print_directive_warnings(&self.workbench);
        self.lines.complete_from(|| Names::of(self.workbench.program()));
        match requested.names().as_str() {
            "" => note("Nothing is loaded."),
            names => note(&format!("Loaded {names}: {clauses}.")),
        }
        for name in dropped {
            note(&format!(
                "The program now defines {name} differently, so changes made to it here are gone."
            ));
        }
        (self.loaded, self.failed_load) = (requested, None);
        true
    }

    fn report_failed_load(&mut self, requested: SourceList, error: LoadError) {
        let sources = [&error.sources, &self.workbench.program().sources].into_iter().flat_map(paths);
        let files = requested.files.iter().map(|file| identity(file)).chain(sources);
        let stamps = files.map(|file| (stamp(&file), file)).map(|(stamp, file)| (file, stamp)).collect();
        // Retry after an edit only if an edit could help: not for a mistyped name, or an error in typed text.
        let is_new = requested.files != self.requested().files;
        if requested.typed == self.loaded.typed && (was_read(&error) || !is_new) {
            self.failed_load = Some(FailedLoad { requested, stamps });
        }
        let error = if self.workbench.settings.options.keep_going {
            Error::Text(error)
        } else {
            Error::Program(error)
        };
        Failure::from(error).print();
        self.warn_of_failed_load();
    }

    fn warn_of_failed_load(&self) {
        if let Some(failed_load) = &self.failed_load {
            let kept = match self.loaded.names().as_str() {
                "" => "there is no program yet",
                _ => "the program stays as it was last loaded",
            };
            Console::Err.warning(&format!("{} did not load, so {kept}", failed_load.requested.names()));
        }
    }

    /// Whether a file has changed since it was last read.
    pub fn is_stale(&self) -> bool {
        match &self.failed_load {
            Some(failed_load) => failed_load.stamps.iter().any(|(file, then)| stamp(file) != *then),
            None => self.workbench.program().changed_on_disk(),
        }
    }

    /// Reloads the program if a file has changed. Call it before each query.
    pub fn refresh(&mut self) {
        if self.is_stale() {
            self.load(self.requested());
        } else {
            self.warn_of_failed_load();
        }
    }
}

fn paths(sources: &Sources) -> impl Iterator<Item = PathBuf> {
    sources.files().map(|file| sources.path(file).into())
}

/// Whether a file was read, so that the error is in its text and not in its name.
fn was_read(error: &LoadError) -> bool {
    error.sources.files().next().is_some()
}

/// Loads the program, and prints its warnings.
fn read(requested: &SourceList, settings: &Settings) -> Result<Program, LoadError> {
    let program = Program::load_with_typed(&requested.files, &requested.typed, &settings.options)?;
    // An error in typed text fails the load, since no edit of a file can mend it.
    let is_typed = |error: &&Diagnostic| error.span.is_some_and(|span| program.sources.path(span) == TYPED);
    let errors: Vec<_> = program.left_out.iter().map(|lost| &lost.error).filter(is_typed).cloned().collect();
    if !errors.is_empty() {
        return Err(LoadError { sources: program.sources, errors });
    }
    loading::print_warnings(&program);
    loading::print_findings(&program);
    Ok(program)
}

/// A remark by the top level, as a Prolog comment.
pub fn note(text: &str) {
    Console::Err.line(&Console::Err.paint(DIM, &format!("% {text}")));
}
