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

    /// Whether it was there.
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

/// The same for every way to name a file, with or without `.pl`.
fn identity(file: &Path) -> PathBuf {
    let completed = file.with_added_extension("pl");
    let found = file.canonicalize().or_else(|_| completed.canonicalize());
    found.unwrap_or(if file.extension().is_some() { file.to_owned() } else { completed })
}

fn stamp(file: &Path) -> Option<(u64, SystemTime)> {
    let metadata = file.metadata().ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

/// A load that failed, to be tried again when one of its files changes.
struct Refused {
    wanted: SourceList,
    stamps: Vec<(PathBuf, Option<(u64, SystemTime)>)>,
}

pub struct Workspace {
    pub workbench: Workbench,
    lines: Lines,
    loaded: SourceList,
    refused: Option<Refused>,
}

impl Workspace {
    /// A person goes on past an error in a file. A script is stopped.
    pub fn open(files: &[PathBuf], mut settings: Settings, lines: &Lines) -> Result<Workspace, Failure> {
        let wanted = SourceList { files: files.to_vec(), typed: String::new() };
        settings.options.keep_going |= lines.is_interactive();
        let program = read(&wanted, &settings).map_err(Error::Program)?;
        let mut workbench =
            loading::start(program, settings, loading::output_to(Console::Out), lines.for_program());
        lines.complete_from(|| Names::of(workbench.program()));
        workbench.load_oracles()?;
        Ok(Workspace { workbench, lines: lines.clone(), loaded: wanted, refused: None })
    }

    /// What is loaded now, as a base for loading more.
    pub fn loaded(&self) -> SourceList {
        self.loaded.clone()
    }

    /// What was last asked for, whether or not it loaded.
    pub fn wanted(&self) -> SourceList {
        self.refused.as_ref().map_or(&self.loaded, |refused| &refused.wanted).clone()
    }

    /// Replaces the program, and tells whether it did.
    pub fn load(&mut self, wanted: SourceList) -> bool {
        let program = match read(&wanted, &self.workbench.settings) {
            Ok(program) => program,
            Err(error) => {
                self.refuse(wanted, error);
                return false;
            }
        };
        let clauses = counted(program.clauses.len(), "clause");
        let dropped = self.workbench.switch_to(
            program,
            loading::output_to(Console::Out),
            self.lines.for_program(),
            true,
        );
        loading::print_directive_warnings(&self.workbench);
        self.lines.complete_from(|| Names::of(self.workbench.program()));
        match wanted.names().as_str() {
            "" => note("Nothing is loaded."),
            names => note(&format!("Loaded {names}: {clauses}.")),
        }
        for name in dropped {
            note(&format!(
                "The program now defines {name} differently, so changes made to it here are gone."
            ));
        }
        (self.loaded, self.refused) = (wanted, None);
        true
    }

    fn refuse(&mut self, wanted: SourceList, error: LoadError) {
        let sources = [&error.sources, &self.workbench.program().sources].into_iter().flat_map(paths);
        let files = wanted.files.iter().map(|file| identity(file)).chain(sources);
        let stamps = files.map(|file| (stamp(&file), file)).map(|(stamp, file)| (file, stamp)).collect();
        // No edit will mend a mistyped name, or a mistake in typed text.
        let is_new = wanted.files != self.wanted().files;
        if wanted.typed == self.loaded.typed && (was_read(&error) || !is_new) {
            self.refused = Some(Refused { wanted, stamps });
        }
        let error = if self.workbench.settings.options.keep_going {
            Error::Text(error)
        } else {
            Error::Program(error)
        };
        Failure::from(error).print();
        self.warn_of_refusal();
    }

    fn warn_of_refusal(&self) {
        if let Some(refused) = &self.refused {
            let kept = match self.loaded.names().as_str() {
                "" => "there is no program yet",
                _ => "the program stays as it was last loaded",
            };
            Console::Err.warning(&format!("{} did not load, so {kept}", refused.wanted.names()));
        }
    }

    /// Whether a file has changed since it was last read.
    pub fn is_stale(&self) -> bool {
        match &self.refused {
            Some(refused) => refused.stamps.iter().any(|(file, then)| stamp(file) != *then),
            None => self.workbench.program().changed_on_disk(),
        }
    }

    /// Follows any edit. Call it before each query.
    pub fn refresh(&mut self) {
        if self.is_stale() {
            self.load(self.wanted());
        } else {
            self.warn_of_refusal();
        }
    }
}

fn paths(sources: &Sources) -> impl Iterator<Item = PathBuf> {
    sources.files().map(|file| sources.path(file).into())
}

/// The fault is in the text of a file, and not in its name.
fn was_read(error: &LoadError) -> bool {
    error.sources.files().next().is_some()
}

/// Prints the warnings of a program that loads.
fn read(wanted: &SourceList, settings: &Settings) -> Result<Program, LoadError> {
    let program = Program::load_with_typed(&wanted.files, &wanted.typed, &settings.options)?;
    // No edit will mend typed text, so a mistake in it is not kept.
    let is_typed = |error: &&Diagnostic| error.span.is_some_and(|span| program.sources.path(span) == TYPED);
    let errors: Vec<_> = program.left_out.iter().map(|lost| &lost.error).filter(is_typed).cloned().collect();
    if !errors.is_empty() {
        return Err(LoadError { sources: program.sources, errors });
    }
    loading::print_warnings(&program);
    Ok(program)
}

/// A remark by the top level, as a Prolog comment.
pub fn note(text: &str) {
    Console::Err.line(&Console::Err.paint(DIM, &format!("% {text}")));
}
