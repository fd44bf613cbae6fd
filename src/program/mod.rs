//! A program as its files describe it: modules, predicates, clauses, directives and tests.
//!
//! Loading runs nothing. A directive that declares something takes effect here, and any other is kept for the
//! engine. An unsupported feature is an error that names it.

mod calls;
mod error;
mod goal;
mod ids;
mod left_out;
mod loader;
mod lookup;
mod purity;
mod single_sided;
#[cfg(test)]
mod tests;
mod variant;

pub use error::LoadError;
pub use goal::{Branch, Form, Goal, MAX_CONTROL_DEPTH, is_control, negated_goal};
pub use ids::{ClauseId, PredicateId};
pub use left_out::LeftOut;
pub use loader::declarations::indicator as indicator_in;
pub use loader::external::{ExternalLoader, Listing, Origin};
pub use loader::files::path_text;
pub use loader::libraries::{is_available, library_name};
pub use loader::reserved::is_protected;
pub use loader::{EngineKind, LoadOptions, Relocation, library_folders, users_files};
pub use lookup::read_goal_in;
pub use purity::is_pure_library_predicate;
pub use variant::Variant;

use crate::syntax::{Diagnostic, Layout, Name, Sources, Span, Syntax, Term, writeq};
use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

/// The index of the module `user`.
pub const USER: usize = 0;

/// The path that is reported for clauses that were given as text and are in no file.
pub const TYPED: &str = "user";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Swi,
    Scryer,
}

impl Dialect {
    pub fn syntax(self) -> Syntax {
        match self {
            Dialect::Swi => Syntax::swi(),
            Dialect::Scryer => Syntax::scryer(),
        }
    }
}

/// The name and arity of a predicate.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Indicator {
    pub name: Name,
    pub arity: usize,
}

impl Indicator {
    pub fn new(name: impl Into<Name>, arity: usize) -> Indicator {
        Indicator { name: name.into(), arity }
    }

    pub fn to_term(&self) -> Term {
        Term::app("/", [Term::Atom(self.name.clone()), Term::Int(self.arity as i64)])
    }

    /// The predicate that `goal` calls, if it is an atom or a compound.
    pub fn of(goal: &Term) -> Option<Indicator> {
        match goal {
            Term::Atom(name) => Some(Indicator::new(name.clone(), 0)),
            Term::Compound(compound) => Some(Indicator::new(compound.name.clone(), compound.args.len())),
            _ => None,
        }
    }
}

impl fmt::Display for Indicator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = writeq(&Term::Atom(self.name.clone()), &Syntax::swi());
        let is_symbolic = name.ends_with(|c: char| c.is_ascii_punctuation() && !"'_]}!".contains(c));
        if is_symbolic { write!(f, "({name})/{}", self.arity) } else { write!(f, "{name}/{}", self.arity) }
    }
}

#[derive(Clone, Debug)]
pub struct Program {
    /// The files that the user named, without the files that those load.
    pub files: Vec<std::path::PathBuf>,
    pub sources: Sources,
    /// The system that the program was read from, and that it runs on.
    pub system: Arc<dyn crate::system::System>,
    pub dialect: Dialect,
    /// The operators and flags after loading, for reading goals and writing terms.
    pub syntax: Syntax,
    /// The first is `user`.
    pub modules: Vec<Module>,
    pub predicates: Vec<Predicate>,
    /// In load order.
    pub clauses: Vec<Clause>,
    /// Goals that the engine must run: each `:- Goal.` in order, then those of `initialization/1`.
    pub directives: Vec<Directive>,
    /// Every directive as it was written, also those that declare something or have an error.
    pub written_directives: Vec<Directive>,
    /// The goal of `initialization(Goal, main)`, which loading does not run.
    pub main: Option<Directive>,
    /// Each library asked for, such as `clpfd` or `dcg/basics`.
    pub libraries: Vec<Name>,
    pub units: Vec<TestUnit>,
    pub warnings: Vec<Diagnostic>,
    /// How many of those are about a lambda that SWI-Prolog may compile, and would then run otherwise than cutset does.
    pub miscompiled_lambdas: usize,
    /// The places of those warnings that are about a singleton variable.
    pub singletons: Vec<Span>,
    /// Empty unless `--keep-going` is given.
    pub left_out: Vec<LeftOut>,
    /// Library predicates that raise an error when a goal that is made at run time calls them.
    pub forbidden: Vec<Indicator>,
    /// Whether the message for a goal that is refused names `--engine swipl`. Students have no such choice.
    pub suggests_swipl: bool,
    /// If an `ExternalLoader` has loaded the program: what its engine needs to run it.
    pub external: Option<Arc<dyn std::any::Any + Send + Sync>>,
    /// What such a program can call and does not define, beyond the predicates that SWI-Prolog always has.
    pub library_predicates: Arc<std::collections::HashSet<Indicator>>,
    stamps: Vec<loader::files::FileStamp>,
    loads: Vec<loader::late::LoadedFile>,
    /// The sources from this number on are late files, which the program loads while it runs: see `late.rs`.
    first_late_source: u32,
    late_directives: Vec<Directive>,
}

#[derive(Clone, Debug, Default)]
pub struct Module {
    pub name: Name,
    pub exports: Vec<Indicator>,
    /// The modules it imports from, in order. [`Program::resolve`] knows what it takes from each.
    pub imports: Vec<usize>,
    defined: HashMap<Indicator, PredicateId>,
    /// For each imported name, the module it comes from and its name there.
    imported: HashMap<Indicator, (usize, Indicator)>,
    /// Where a name that is neither defined nor imported is looked for next.
    parent: Option<usize>,
    exported_operators: Vec<Term>,
}

#[derive(Clone, Debug)]
pub struct Predicate {
    pub module: usize,
    pub indicator: Indicator,
    /// Empty if the predicate is only declared.
    pub clauses: Vec<ClauseId>,
    pub dynamic: bool,
    /// A head of modes, such as `path(_,_,min)`; all variables when tabling is plain.
    pub table: Option<Term>,
    /// The head that `meta_predicate` gave, such as `maplist(2,?,?)`.
    pub meta: Option<Term>,
    pub multifile: bool,
    /// Its first clause or declaration.
    pub first_mention: Span,
    /// The number of the file that defines it. An included file counts as the file that includes it.
    owner: Option<u32>,
}

#[derive(Clone, Debug)]
pub enum ClauseKind {
    /// A fact, or a rule with `:-`.
    Plain,
    /// A rule with `-->`.
    Grammar,
    /// A rule with `=>`.
    SingleSided { guard: Option<Term> },
}

impl ClauseKind {
    fn is_single_sided(&self) -> bool {
        matches!(self, ClauseKind::SingleSided { .. })
    }
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub predicate: PredicateId,
    /// The clause's position within its predicate, from 1.
    pub number: usize,
    pub kind: ClauseKind,
    pub head: Term,
    /// `true` for a fact. A grammar rule is already translated, with variables `S#0`, `S#1`, ...
    /// A body that runs in another module than its head's is `Module:Body`.
    pub body: Term,
    /// The body of [`Clause::as_plain`], parsed.
    pub goal: Arc<Goal>,
    pub span: Span,
    pub head_layout: Layout,
    pub body_layout: Layout,
    /// An expansion has made the clause out of the text at `span`, so it cannot be edited.
    pub is_generated: bool,
}

#[derive(Clone, Debug)]
pub struct Directive {
    pub module: usize,
    pub goal: Term,
    pub span: Span,
}

/// What stands between `begin_tests` and `end_tests`.
#[derive(Clone, Debug)]
pub struct TestUnit {
    pub name: Name,
    /// A module of its own, which sees everything in the enclosing one.
    pub module: usize,
    pub options: Vec<Term>,
    pub tests: Vec<Test>,
    pub span: Span,
}

impl TestUnit {
    pub fn with_only(&self, test: Test) -> TestUnit {
        TestUnit { name: self.name.clone(), options: self.options.clone(), tests: vec![test], ..*self }
    }
}

#[derive(Clone, Debug)]
pub struct Test {
    pub name: Term,
    /// A lone option becomes a list of one.
    pub options: Vec<Term>,
    pub body: Term,
    pub span: Span,
}
