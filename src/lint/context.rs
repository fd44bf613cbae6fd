//! What the rules know of a program as a whole.

use super::library::{self, Parameter};
use crate::program::{Clause, ClauseId, Indicator, PredicateId, Program, USER, indicator_in, library_name};
use crate::repair::mistakes::not_dynamic::target_of;
use crate::runtime::{home_in_swi, is_provided};
use crate::syntax::{Name, Span, Term, is_variable, signature};
use std::cell::Cell;
use std::collections::{HashMap, HashSet};

/// The built-in predicates whose names are symbols, and which the lists of library predicates may lack.
const SYMBOLIC_BUILT_INS: &str = "=@= \\=@= ?= :< >:< @ $ ^ >> \\ {}";

#[derive(Clone, Copy, PartialEq)]
pub enum Callee {
    Program(PredicateId),
    Library,
    /// It is made or loaded in a way that the text does not show.
    Hidden,
    Undefined,
}

/// What a predicate of the program does with its arguments.
#[derive(Clone, Default)]
pub struct Summary {
    pub parameters: Vec<Parameter>,
    /// Each argument that a clause evaluates before anything could bind it, with the place where it does.
    pub evaluated: Vec<(usize, ClauseId, Span)>,
    /// Its clauses are all facts without variables.
    pub is_table: bool,
    pub has_operation_in_head: bool,
}

pub struct Context<'p> {
    pub program: &'p Program,
    /// The program may get predicates that its text does not show, as from a library that cutset lacks.
    pub may_have_more_predicates: bool,
    /// An expansion, or an `:- if` that cannot be decided, may give it other clauses than those that were read.
    pub may_have_other_clauses: bool,
    pub has_constraints: bool,
    pub discontiguous: HashSet<Indicator>,
    /// The libraries that directives name, whether or not cutset has them.
    pub libraries: HashSet<String>,
    /// For each predicate of which all clauses are known.
    pub summaries: HashMap<PredicateId, Summary>,
    has_foreign_code: bool,
    name_searches: Cell<usize>,
    /// How many goals assert, retract or declare each predicate.
    asserted: HashMap<Indicator, usize>,
    /// The names of the predicates that lost a clause to an error.
    incomplete: HashSet<Name>,
    /// The predicates that a goal, and no declaration, makes dynamic.
    made_dynamic: HashSet<Indicator>,
    /// How often each name and arity occurs in a body, a directive or the arguments of a head.
    mentions: HashMap<(&'p str, usize), usize>,
}

impl<'p> Context<'p> {
    pub fn new(program: &'p Program) -> Context<'p> {
        let tests = program.units.iter().flat_map(|unit| {
            unit.options
                .iter()
                .chain(unit.tests.iter().flat_map(|test| test.options.iter().chain([&test.body])))
        });
        let directives = || program.written_directives.iter().map(|directive| &directive.goal);
        let bodies = program.clauses.iter().map(|clause| &clause.body).chain(directives()).chain(tests);
        let terms = Vec::from_iter(bodies.flat_map(Term::subterms).filter(|term| term.parts().is_some()));
        let lost = program.left_out.iter().flat_map(|left_out| &left_out.predicates);
        let incomplete = HashSet::from_iter(lost.map(|predicate| predicate.name.clone()));
        let failed_directives = program.left_out.iter().filter(|left_out| left_out.predicates.is_empty());
        let failed_directives = Vec::from_iter(failed_directives.filter_map(|left_out| left_out.error.span));
        let is_condition = |&span: &Span| {
            let text = program.sources.text(span).trim_start_matches([':', '-', ' ']);
            text.starts_with("if") || text.starts_with("elif")
        };
        let declarations = directives()
            .flat_map(Term::conjuncts)
            .filter(|goal| signature(goal) == Some(("discontiguous", 1)));
        let libraries = HashSet::from_iter(directives().flat_map(Term::subterms).filter_map(library_name));
        let (mut mentions, mut asserted) = (HashMap::new(), HashMap::new());
        for name in terms.iter().flat_map(|goal| declared_dynamic(goal).chain(changed_by(goal))) {
            *asserted.entry(name).or_default() += 1;
        }
        let data = program.clauses.iter().flat_map(|clause| clause.head.args()).flat_map(Term::subterms);
        for name in terms.iter().copied().chain(data).filter_map(signature) {
            *mentions.entry(name).or_default() += 1;
        }
        Context {
            program,
            may_have_more_predicates: !failed_directives.is_empty()
                || terms.iter().any(|goal| adds_predicates(goal, program)),
            may_have_other_clauses: failed_directives.iter().any(is_condition)
                || ["term_expansion", "goal_expansion"].iter().any(|&hook| incomplete.contains(hook)),
            has_constraints: libraries.iter().any(|name| name.starts_with("clp")),
            discontiguous: declarations.flat_map(Term::subterms).filter_map(indicator_in).collect(),
            libraries,
            summaries: HashMap::new(),
            name_searches: Cell::new(0),
            has_foreign_code: ["use_foreign_library", "load_foreign_library"]
                .iter()
                .any(|&name| mentions.contains_key(&(name, 1))),
            asserted,
            incomplete,
            made_dynamic: terms.iter().flat_map(|goal| declared_dynamic(goal)).collect(),
            mentions,
        }
    }

    pub fn callee(&self, module: usize, name: &Indicator) -> Callee {
        let is_symbolic = || SYMBOLIC_BUILT_INS.split(' ').any(|symbol| symbol == &*name.name);
        match self.program.resolve(module, name) {
            Some(predicate) => Callee::Program(predicate),
            None if self.asserted.contains_key(name) || self.incomplete.contains(&name.name) => {
                Callee::Hidden
            }
            None if is_provided(name, self.program) || home_in_swi(name).is_some() || is_symbolic() => {
                Callee::Library
            }
            None if name.name.starts_with('$') || self.has_foreign_code => Callee::Hidden,
            None => Callee::Undefined,
        }
    }

    /// Counts one search for a near name, and tells whether it may be made. Each goes through the whole library.
    pub fn may_search_names(&self) -> bool {
        const MAX_SEARCHES: usize = 40;
        self.name_searches.replace(self.name_searches.get() + 1) < MAX_SEARCHES
    }

    pub fn is_defined(&self, module: usize, name: &Indicator) -> bool {
        matches!(self.callee(module, name), Callee::Program(_) | Callee::Library)
    }

    /// The module of this name, if all that it defines is known.
    pub fn module(&self, name: &str) -> Option<usize> {
        self.program
            .module_named(name)
            .filter(|&module| module != USER && !self.program.modules[module].exports.is_empty())
    }

    /// Whether the clauses that were read are all that the predicate will ever have.
    pub fn is_complete(&self, predicate: PredicateId) -> bool {
        let predicate = &self.program.predicates[predicate];
        let may_change =
            predicate.dynamic || predicate.multifile || self.asserted.contains_key(&predicate.indicator);
        let may_lack_clauses =
            self.may_have_other_clauses || self.incomplete.contains(&predicate.indicator.name);
        !(may_change || may_lack_clauses || predicate.clauses.is_empty())
    }

    /// Whether some term may call the predicate, also as a closure that lacks arguments.
    pub fn is_mentioned(&self, name: &Indicator) -> bool {
        self.mentions(&name.name, name.arity) || self.mentions(&name.name, 0)
    }

    pub fn mentions(&self, name: &str, arity: usize) -> bool {
        self.mentions.contains_key(&(name, arity))
    }

    /// Whether just one goal asserts or retracts the predicate, and nothing else can define it.
    pub fn is_changed_once(&self, name: &Indicator) -> bool {
        self.asserted.get(name) == Some(&1)
            && !self.may_have_more_predicates
            && !self.incomplete.contains(&name.name)
    }

    pub fn occurs_once(&self, term: &Term) -> bool {
        signature(term).and_then(|name| self.mentions.get(&name).copied()) == Some(1)
    }

    pub fn is_made_dynamic_later(&self, name: &Indicator) -> bool {
        self.made_dynamic.contains(name)
    }

    /// Empty if nothing is known of them.
    pub fn parameters(&self, callee: Callee, name: &Indicator) -> &[Parameter] {
        match callee {
            Callee::Program(predicate) => {
                self.summaries.get(&predicate).map_or(&[], |summary| &summary.parameters)
            }
            Callee::Library => library::parameters(name),
            _ => &[],
        }
    }

    pub fn module_of(&self, clause: &Clause) -> usize {
        self.program.predicates[clause.predicate].module
    }

    /// A predicate's name as its source would declare it: `name//0` for a grammar rule.
    pub fn name(&self, predicate: PredicateId) -> String {
        let Indicator { name, arity } = &self.program.predicates[predicate].indicator;
        match arity.checked_sub(2).filter(|_| self.program.is_grammar(predicate)) {
            Some(arity) => format!("{name}//{arity}"),
            None => Indicator::new(name.clone(), *arity).to_string(),
        }
    }

    /// A term in back quotes, short enough for a message.
    pub fn code(&self, term: &Term) -> String {
        crate::repair::code(self.program, term)
    }

    pub fn text(&self, span: Span) -> &'p str {
        self.program.sources.text(span)
    }

    pub fn line(&self, span: Span) -> usize {
        self.program.sources.line(span)
    }
}

fn declared_dynamic(goal: &Term) -> impl Iterator<Item = Indicator> {
    let specs = if let Some(("dynamic", specs)) = goal.parts() { specs } else { &[] };
    specs.iter().flat_map(Term::subterms).filter_map(indicator_in)
}

/// The predicate that a goal asserts or retracts, in any module.
fn changed_by(goal: &Term) -> Option<Indicator> {
    let (name, [clause, ..]) =
        goal.parts().filter(|(name, _)| name.starts_with("assert") || name.starts_with("retract"))?
    else {
        return None;
    };
    let unqualified =
        |part: &Term| if let (":", [_, inner]) = part.parts()? { Some(inner.clone()) } else { None };
    target_of(&Term::app(name, [clause.rewrite(unqualified)]))
}

fn adds_predicates(goal: &Term, program: &Program) -> bool {
    match goal.parts().unwrap_or_default() {
        ("assert" | "asserta" | "assertz" | "dynamic", [clause, ..]) => {
            let head = match clause.parts() {
                Some((":-" | "/", [head, _]) | (":", [_, head])) => head,
                _ => clause,
            };
            is_variable(head)
        }
        ("consult" | "reconsult" | "ensure_loaded" | "load_files", [file, ..]) => !file.is_ground(),
        ("set_prolog_flag", [flag, _]) => flag.as_atom() == Some("unknown"),
        ("compile_aux_clauses" | "arithmetic_function", [_, ..]) => true,
        ("library", [_]) => library_name(goal).is_some_and(|name| {
            !crate::program::is_available(&name)
                && program.module_named(name.rsplit('/').next().unwrap_or_default()).is_none()
        }),
        _ => false,
    }
}
