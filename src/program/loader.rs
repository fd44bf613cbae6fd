//! Reads each file sentence by sentence into a program. An error never stops it: all are gathered,
//! and a program with any is not handed out.

use super::conditions::Branch;
use super::files::Input;
use super::{Dialect, Directive, Indicator, LoadError, Module, Program, USER};
use crate::syntax::{DEFAULT_MAX_FILE_SIZE, Diagnostic, Reader, Sentence, Sources, Span, Term};
use std::collections::HashMap;
use std::path::PathBuf;

pub type Outcome<T = ()> = Result<T, Diagnostic>;

#[derive(Clone, Copy, Debug)]
pub struct LoadOptions {
    /// `None` tells it from the libraries that the source asks for.
    pub dialect: Option<Dialect>,
    /// In bytes, for each file; `--max-file-size`.
    pub max_file_size: u64,
    /// How many brackets and operators may be open at once; `--max-nesting`.
    pub max_nesting: usize,
    /// Lets a directive load a file whose name does not mark it as Prolog; `--allow-io`.
    pub allow_io: bool,
}

impl Default for LoadOptions {
    fn default() -> Self {
        LoadOptions {
            dialect: None,
            max_file_size: DEFAULT_MAX_FILE_SIZE,
            max_nesting: 1_000_000,
            allow_io: false,
        }
    }
}

impl Program {
    /// Loads the files in order, under the default limits. With no files the program is empty.
    pub fn load(files: &[PathBuf], dialect: Option<Dialect>) -> Result<Program, LoadError> {
        Program::load_with(files, LoadOptions { dialect, ..LoadOptions::default() })
    }

    pub fn load_with(files: &[PathBuf], options: LoadOptions) -> Result<Program, LoadError> {
        Program::load_with_typed(files, "", options)
    }

    /// Loads the files, and then text that was typed at the top level.
    pub fn load_with_typed(
        files: &[PathBuf],
        typed: &str,
        options: LoadOptions,
    ) -> Result<Program, LoadError> {
        let (mut inputs, mut errors) = (Vec::new(), Vec::new());
        for file in files {
            match Input::named_by_user(file, options.max_file_size) {
                Ok(input) => inputs.push(input),
                Err(message) => errors.push(Diagnostic::error(None, message)),
            }
        }
        if !errors.is_empty() {
            return Err(LoadError { sources: Sources::default(), errors });
        }
        inputs.extend((!typed.is_empty()).then(|| Input::in_memory("user", typed)));
        load(&inputs, options, false).map(|program| Program { files: files.to_vec(), ..program })
    }

    #[cfg(test)]
    pub fn from_text(name: &str, text: &str, dialect: Option<Dialect>) -> Result<Program, LoadError> {
        load(&[Input::in_memory(name, text)], LoadOptions { dialect, ..LoadOptions::default() }, false)
    }

    /// Loads the built-in library, from names and texts in SWI-Prolog's syntax. It may define
    /// built-in predicates, and a file may load another by its name. Nothing is imported into `user`,
    /// and layouts are of whole clauses.
    pub fn from_texts(files: &[(&str, &str)]) -> Result<Program, LoadError> {
        let inputs: Vec<Input> = files.iter().map(|(name, text)| Input::in_memory(name, text)).collect();
        load(&inputs, LoadOptions { dialect: Some(Dialect::Swi), ..LoadOptions::default() }, true)
    }
}

fn load(inputs: &[Input], options: LoadOptions, is_built_in: bool) -> Result<Program, LoadError> {
    let mut loader = Loader::new(inputs, options, is_built_in);
    for input in inputs {
        if let Some(module) = loader.consult(input, USER, 0).filter(|_| !is_built_in) {
            loader.import_all(USER, module);
        }
    }
    if loader.turned_out_scryer {
        return load(inputs, LoadOptions { dialect: Some(Dialect::Scryer), ..options }, is_built_in);
    }
    loader.finish()
}

pub struct Loader<'a> {
    pub program: Program,
    pub inputs: &'a [Input],
    pub options: LoadOptions,
    pub is_built_in: bool,
    /// The text read so far was read in the wrong dialect, and loading must start again.
    pub turned_out_scryer: bool,
    pub errors: Vec<Diagnostic>,
    pub initializations: Vec<Directive>,
    /// Each file loaded, with the module that it declares.
    pub loaded: HashMap<PathBuf, Option<usize>>,
    /// The files being included, outermost first.
    pub including: Vec<PathBuf>,
    pub inclusions: usize,
    pub module_indices: HashMap<String, usize>,
    /// Calls that are refused unless the program turns out to define the predicate itself.
    pub doubtful_calls: Vec<(usize, Indicator, Span)>,
    /// The body that all facts share.
    pub truth: Term,
}

/// What holds while one file is read, and is shared with the files that it includes.
pub struct Scope<'a> {
    pub input: &'a Input,
    pub owner: u32,
    pub module: usize,
    /// How many files are open around this one.
    pub depth: usize,
    pub is_at_start: bool,
    pub warns_of_singletons: bool,
    pub branches: Vec<Branch>,
    /// The test units that are open, innermost last.
    pub units: Vec<usize>,
}

impl<'a> Loader<'a> {
    fn new(inputs: &'a [Input], options: LoadOptions, is_built_in: bool) -> Self {
        let dialect = options.dialect.unwrap_or(Dialect::Swi);
        let program = Program {
            files: Vec::new(),
            sources: Sources::default(),
            dialect,
            syntax: dialect.syntax(),
            modules: vec![Module { name: "user".into(), ..Module::default() }],
            predicates: Vec::new(),
            clauses: Vec::new(),
            directives: Vec::new(),
            main: None,
            libraries: Vec::new(),
            units: Vec::new(),
            warnings: Vec::new(),
            stamps: Vec::new(),
        };
        Loader {
            program,
            inputs,
            options,
            is_built_in,
            turned_out_scryer: false,
            errors: Vec::new(),
            initializations: Vec::new(),
            loaded: HashMap::new(),
            including: Vec::new(),
            inclusions: 0,
            module_indices: HashMap::from([("user".into(), USER)]),
            doubtful_calls: Vec::new(),
            truth: Term::atom("true"),
        }
    }

    /// Loads a file into `module`, unless it is loaded already. Gives the module that it declares.
    pub fn consult(&mut self, input: &Input, module: usize, depth: usize) -> Option<usize> {
        if let Some(&declared) = self.loaded.get(&input.identity) {
            return declared;
        }
        self.loaded.insert(input.identity.clone(), None);
        let outer_syntax = self.program.syntax.clone();
        let whole = self.add_source(input);
        let mut scope = Scope {
            input,
            owner: whole.file,
            module,
            depth,
            is_at_start: true,
            warns_of_singletons: true,
            branches: Vec::new(),
            units: Vec::new(),
        };
        self.read(whole, &mut scope);
        self.close(scope);
        let declared = self.loaded[&input.identity];
        // A module keeps its syntax to itself, unless the user named it and will write goals for it.
        if declared.is_some() && (depth > 0 || self.is_built_in) {
            self.program.syntax = outer_syntax;
        }
        declared
    }

    /// Reports what the file left open.
    fn close(&mut self, scope: Scope) {
        for branch in scope.branches {
            self.errors.push(Diagnostic::error(branch.span, "this `:- if` has no `:- endif`"));
        }
        for unit in scope.units {
            let span = self.program.units[unit].span;
            self.program.warnings.push(Diagnostic::warning(span, "this `begin_tests` has no `end_tests`"));
        }
    }

    pub fn read(&mut self, whole: Span, scope: &mut Scope) {
        let text = self.program.sources.file_text(whole).clone();
        let mut reader = Reader::for_source(&text, whole.file, self.options.max_nesting);
        if self.is_built_in {
            reader = reader.without_layouts();
        }
        while !self.turned_out_scryer
            && let Some(read) = reader.read(&self.program.syntax)
        {
            let outcome = match read {
                Ok(sentence) if sentence.term.as_atom() == Some("end_of_file") => break,
                Ok(sentence) => self.sentence(&sentence, scope),
                // A branch for another Prolog may well be in another syntax.
                Err(_) if scope.is_skipping() => Ok(()),
                Err(error) => Err(error.into()),
            };
            self.errors.extend(outcome.err());
        }
    }

    fn sentence(&mut self, sentence: &Sentence, scope: &mut Scope) -> Outcome {
        let directive =
            if let Some((":-" | "?-", [goal])) = sentence.term.parts() { Some(goal) } else { None };
        if let Some(outcome) = directive.and_then(|goal| self.conditional(goal, sentence.span, scope)) {
            return outcome;
        }
        if scope.is_skipping() {
            return Ok(());
        }
        for (name, span) in sentence.singletons.iter().filter(|_| scope.warns_of_singletons) {
            let warning = Diagnostic::warning(
                *span,
                format!("singleton variable: `{name}` occurs only once in its clause"),
            );
            self.program
                .warnings
                .push(warning.with_help(format!("check its spelling; if it is meant, write `_{name}`")));
        }
        match directive {
            Some(goal) => self.directive(goal, sentence.span, scope),
            None => {
                scope.is_at_start = false;
                self.clause(sentence, scope)
            }
        }
    }

    fn finish(mut self) -> Result<Program, LoadError> {
        self.refuse_unsupported_calls();
        if !self.errors.is_empty() {
            return Err(LoadError { sources: self.program.sources, errors: self.errors });
        }
        self.drop_replaced_clauses();
        self.program.directives.append(&mut self.initializations);
        Ok(self.program)
    }
}
