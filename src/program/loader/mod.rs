//! Reads each file into a program, one clause or directive at a time. Loading goes on after an error, so that
//! all errors are reported. A program with errors is returned only under `--keep-going`.

mod clauses;
mod conditions;
pub mod declarations;
mod directives;
pub mod external;
pub mod files;
pub(super) mod grammar;
mod lambdas;
pub mod late;
pub mod libraries;
mod modules;
mod options;
mod packs;
mod path_goals;
pub mod reserved;
mod search;
mod units;

pub use options::{EngineKind, LoadOptions, Relocation};
pub use packs::{library_folders, users_files};

use super::{Dialect, Directive, Goal, LeftOut, LoadError, Module, Program, TYPED, USER};
use crate::syntax::{Diagnostic, Layout, Reader, Sentence, Sources, Span, Term};

use conditions::OpenCondition;
use files::SourceFile;
use late::LoadedFile;
use path_goals::AssertedClauses;
use reserved::check_representable;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use units::OpenUnit;

pub type LoadResult<T = ()> = Result<T, Diagnostic>;

impl Program {
    pub fn load_with(files: &[PathBuf], options: &LoadOptions) -> Result<Program, LoadError> {
        Program::load_with_typed(files, "", options)
    }

    /// Loads the files, and then text that was typed at the top level.
    pub fn load_with_typed(
        files: &[PathBuf],
        typed: &str,
        options: &LoadOptions,
    ) -> Result<Program, LoadError> {
        let (mut inputs, mut errors) = (Vec::new(), Vec::new());
        for file in files {
            match SourceFile::named_by_user(file, options) {
                Ok(input) => inputs.push(input),
                Err(message) => errors.push(Diagnostic::error(None, message)),
            }
        }
        if !errors.is_empty() {
            return Err(LoadError { sources: Sources::default(), errors });
        }
        inputs.extend((!typed.is_empty()).then(|| SourceFile::in_memory(TYPED, typed)));
        load(&inputs, options, false).map(|program| Program { files: files.to_vec(), ..program })
    }

    /// The clauses that were typed in, and are in no file.
    pub fn typed_text(&self) -> &str {
        let typed = self.sources.files().find(|&file| self.sources.path(file) == TYPED);
        typed.map_or("", |file| self.sources.text(file))
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let paths = self.sources.files().map(|file| self.sources.path(file));
        paths.filter(|path| *path != TYPED).map(Path::new)
    }

    /// Whether a span is in the file that the user named as `path`, with or without `.pl`.
    pub fn is_from(&self, span: Span, path: &Path) -> bool {
        let source = Path::new(self.sources.path(span));
        source == path || source == path.with_added_extension("pl")
    }

    #[cfg(test)]
    pub fn from_text(name: &str, text: &str, dialect: Option<Dialect>) -> Result<Program, LoadError> {
        load(&[SourceFile::in_memory(name, text)], &LoadOptions { dialect, ..LoadOptions::native() }, false)
    }

    /// Loads the built-in library, from names and texts in SWI-Prolog's syntax. It may define
    /// built-in predicates, and a file may load another by its name. Nothing is imported into `user`,
    /// and layouts are of whole clauses.
    pub fn from_texts(files: &[(&str, &str)]) -> Result<Program, LoadError> {
        let inputs = Vec::from_iter(files.iter().map(|(name, text)| SourceFile::in_memory(name, text)));
        load(&inputs, &LoadOptions { dialect: Some(Dialect::Swi), ..LoadOptions::default() }, true)
    }
}

fn load(inputs: &[SourceFile], options: &LoadOptions, is_built_in: bool) -> Result<Program, LoadError> {
    let mut loader = Loader::new(inputs, options, is_built_in);
    if let Some(external) = &options.external_loader {
        return loader.load_through(&**external);
    }
    for input in inputs {
        if let Some(module) = loader.consult(input, USER, 0).filter(|_| !is_built_in) {
            loader.import_all(USER, module);
        }
    }
    if loader.must_restart_as_scryer {
        return load(inputs, &LoadOptions { dialect: Some(Dialect::Scryer), ..options.clone() }, is_built_in);
    }
    loader.finish()
}

pub struct Loader<'a> {
    pub program: Program,
    pub inputs: &'a [SourceFile],
    pub options: &'a LoadOptions,
    pub is_built_in: bool,
    /// The text read so far was read in the wrong dialect, and loading must start again.
    pub must_restart_as_scryer: bool,
    pub left_out: Vec<LeftOut>,
    pub initializations: Vec<Directive>,
    /// Each file loaded, with the module that it declares.
    pub loaded: HashMap<PathBuf, Option<usize>>,
    /// The files being included, outermost first.
    pub include_stack: Vec<PathBuf>,
    pub include_count: usize,
    pub module_indices: HashMap<String, usize>,
    pub asserted: AssertedClauses,
    /// The body that all facts share.
    pub true_goal: Arc<Goal>,
}

/// The state of reading one file. The files that it includes share it.
pub struct Scope<'a> {
    pub input: &'a SourceFile,
    /// The clause or directive that is being loaded.
    pub span: Span,
    /// The number of the file that counts as defining the clauses. `include/1` does not change it.
    pub owner: u32,
    pub module: usize,
    /// How many files are open around this one.
    pub depth: usize,
    pub is_at_start: bool,
    pub warns_of_singletons: bool,
    pub conditions: Vec<OpenCondition>,
    /// The test units that are open, innermost last.
    pub units: Vec<OpenUnit>,
}

impl Scope<'_> {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span, message)
    }
}

impl<'a> Loader<'a> {
    fn new(inputs: &'a [SourceFile], options: &'a LoadOptions, is_built_in: bool) -> Self {
        let dialect = options.dialect.unwrap_or(Dialect::Swi);
        let program = Program {
            miscompiled_lambdas: 0,
            files: Vec::new(),
            sources: Sources::default(),
            system: options.system.clone(),
            dialect,
            syntax: dialect.syntax(),
            modules: vec![Module { name: "user".into(), ..Module::default() }],
            predicates: Vec::new(),
            clauses: Vec::new(),
            directives: Vec::new(),
            written_directives: Vec::new(),
            singletons: Vec::new(),
            main: None,
            libraries: Vec::new(),
            units: Vec::new(),
            warnings: Vec::new(),
            left_out: Vec::new(),
            forbidden: Vec::new(),
            suggests_swipl: options.engine_kind == EngineKind::Embedded,
            external: None,
            library_predicates: Arc::default(),
            stamps: Vec::new(),
            loads: Vec::new(),
            first_late_source: u32::MAX,
            late_directives: Vec::new(),
        };
        Loader {
            program,
            inputs,
            options,
            is_built_in,
            must_restart_as_scryer: false,
            left_out: Vec::new(),
            initializations: Vec::new(),
            loaded: HashMap::new(),
            include_stack: Vec::new(),
            include_count: 0,
            module_indices: HashMap::from([("user".into(), USER)]),
            asserted: AssertedClauses::of_search_paths(options),
            true_goal: Arc::new(Goal::of(&Term::atom("true"))),
        }
    }

    /// Loads a file into `module`, unless it is loaded already. Gives the module that it declares.
    pub fn consult(&mut self, input: &SourceFile, module: usize, depth: usize) -> Option<usize> {
        if let Some(&declared) = self.loaded.get(&input.identity) {
            return declared;
        }
        self.loaded.insert(input.identity.clone(), None);
        let outer_syntax = self.program.syntax.clone();
        let file_span = self.add_source(input);
        let mut scope = Scope {
            input,
            span: file_span,
            owner: file_span.file,
            module,
            depth,
            is_at_start: true,
            warns_of_singletons: true,
            conditions: Vec::new(),
            units: Vec::new(),
        };
        self.read(file_span, &mut scope);
        self.report_unclosed(scope);
        let sources = file_span.file..self.program.sources.files().count() as u32;
        let identity = input.identity.clone();
        self.program.loads.push(LoadedFile { identity, names: Vec::new(), sources, error: None });
        let declared = self.loaded[&input.identity];
        // The operators and flags of a module end with its file, unless the user named that file and so may
        // write queries in its syntax.
        if declared.is_some() && (depth > 0 || self.is_built_in) {
            self.program.syntax = outer_syntax;
        }
        declared
    }

    pub fn warn(&mut self, span: impl Into<Option<Span>>, message: &str, help: &str) {
        self.program.warnings.push(Diagnostic::warning(span, message).with_help(help));
    }

    /// Reports each `:- if` and `begin_tests` that the file left open.
    fn report_unclosed(&mut self, scope: Scope) {
        for condition in scope.conditions {
            self.left_out.push(Diagnostic::error(condition.span, "this `:- if` has no `:- endif`").into());
        }
        for OpenUnit { unit, outer_syntax } in scope.units.into_iter().rev() {
            let span = self.program.units[unit].span;
            self.program.syntax = outer_syntax;
            self.program.warnings.push(Diagnostic::warning(span, "this `begin_tests` has no `end_tests`"));
        }
    }

    pub fn read(&mut self, file_span: Span, scope: &mut Scope) {
        let text = self.program.sources.file_text(file_span).clone();
        let mut reader = Reader::for_source(&text, file_span.file, self.options.max_nesting);
        if self.is_built_in {
            reader = reader.without_layouts();
        }
        while !self.must_restart_as_scryer
            && let start = reader.start_of_next()
            && let Some(read) = reader.read(&self.program.syntax)
        {
            match read {
                Ok(sentence) if sentence.term.as_atom() == Some("end_of_file") => break,
                Ok(sentence) => self.load_sentence_or_list(sentence, scope),
                // A skipped branch of `:- if` may be written in the syntax of another Prolog.
                Err(_) if scope.is_skipping() => {}
                Err(error) => {
                    // As in SWI-Prolog, the text is skipped up to the next full stop.
                    while self.options.keep_going
                        && reader.lacked_full_stop()
                        && reader.read(&self.program.syntax).is_some()
                    {}
                    let skipped_text = &text[start..reader.position().max(start)];
                    self.left_out.push(LeftOut::of_text(error.into(), skipped_text, &self.program.syntax));
                }
            }
        }
    }

    /// As in SWI-Prolog, a list stands for the clauses in it.
    fn load_sentence_or_list(&mut self, sentence: Sentence, scope: &mut Scope) {
        let (span, mut singletons) = (sentence.span, sentence.singletons.clone());
        let list_items = sentence.term.items().filter(|_| !scope.is_skipping()).map(|items| {
            let message = "this list is taken for clauses, and loads no file";
            self.warn(span, message, "to load files, write `:- [file].`");
            let item = |term: &Term| Sentence {
                term: term.clone(),
                span,
                layout: Layout::leaf(span),
                singletons: std::mem::take(&mut singletons),
            };
            items.into_iter().map(item).collect()
        });
        for sentence in list_items.unwrap_or(vec![sentence]) {
            if let Err(error) = self.load_sentence(&sentence, scope) {
                self.left_out.push(LeftOut::of_clause(error, &sentence.term));
            }
        }
    }

    fn load_sentence(&mut self, sentence: &Sentence, scope: &mut Scope) -> LoadResult {
        scope.span = sentence.span;
        let directive =
            if let Some((":-" | "?-", [goal])) = sentence.term.parts() { Some(goal) } else { None };
        if let Some(outcome) = directive.and_then(|goal| self.follow_conditional(goal, scope)) {
            return outcome;
        }
        if scope.is_skipping() {
            return Ok(());
        }
        check_representable(&sentence.term, &sentence.layout)?;
        for (name, span) in sentence.singletons.iter().filter(|_| scope.warns_of_singletons) {
            let message = format!("singleton variable: `{name}` occurs only once in its clause");
            self.program.singletons.push(*span);
            self.warn(*span, &message, &format!("check its spelling; if it is meant, write `_{name}`"));
        }
        if let Some(goal) = directive {
            let written = Directive { module: scope.module, goal: goal.clone(), span: scope.span };
            self.program.written_directives.push(written);
            return self.directive(goal, scope);
        }
        scope.is_at_start = false;
        self.add_clause((sentence.term.clone(), sentence.layout.clone()), scope)
    }

    fn refuse_errors(&self) -> Result<(), LoadError> {
        if self.left_out.is_empty() || self.options.keep_going {
            return Ok(());
        }
        let errors = self.left_out.iter().map(|left_out| left_out.error.clone()).collect();
        Err(LoadError { sources: self.program.sources.clone(), errors })
    }

    fn finish(mut self) -> Result<Program, LoadError> {
        self.program.directives.append(&mut self.initializations);
        if !self.is_built_in {
            self.read_late_files();
        }
        self.refuse_errors()?;
        self.drop_unlisted_clauses();
        if !self.is_built_in {
            self.warn_of_lambdas();
        }
        Ok(Program { left_out: self.left_out, ..self.program })
    }
}
