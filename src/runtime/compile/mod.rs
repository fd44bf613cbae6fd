//! Specialises the meta-interpreter of `prolog/kernel` to a program.
//!
//! Every goal is resolved here, to a predicate of the program, to one of our library, or to an
//! error. Only library source can name Scryer's own predicates, which is what keeps a program in
//! its sandbox. All modes go through one translation of bodies, so they cannot differ in meaning.
//! Only what a query can reach is compiled. Nothing here runs anything.

mod body;
mod calls;
pub mod kernel;
mod mentions;
mod numbering;
mod predicates;
mod resolve;
mod results;
mod shortcuts;
mod stores;
mod swi_predicates;
#[cfg(test)]
mod tests;

pub use resolve::{is_library_predicate, is_provided, library_meta, library_names};
pub use swi_predicates::home_in_swi;

use crate::program::{ClauseId, Goal, Indicator, PredicateId, Program, Variant};
use crate::runtime::recording::{Context, Event, Features, Site};
use crate::syntax::{Name, Term};
use body::Body;
use mentions::Mentions;
use resolve::{Callee, GoalScope, LIBRARY};
use results::Results;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

/// Whether compiled code reports its calls to the recorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Native,
    /// Each call to the program goes through `record/5`.
    Recorded,
}

/// Something for the worker to load: see `load_unit/1` in `boot.pl`.
pub enum Unit {
    Predicate(Vec<Term>),
    Dynamic(Name, usize),
    Facts(Vec<Term>),
    ScryerLibrary(Name),
}

/// A goal that was the argument of a library predicate, given a predicate of its own.
#[derive(Clone)]
struct Lifted {
    head: Term,
    /// Code that comes before the goal's.
    prelude: Vec<Term>,
    goal: Goal,
    scope: GoalScope,
    mode: Mode,
    clause: Option<ClauseId>,
    context: Context,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Work {
    Program(PredicateId, Mode),
    FactTable(PredicateId),
    Library(PredicateId),
    Lifted(usize),
}

/// The name of a marker, not a real goal, which says that its variable is a result: see `results.rs`.
pub const RESULT: &str = "a result";

/// The module through which a lifted goal is called.
const LIFTED: &str = "lifted goals";

/// Compiles on demand for one worker, and remembers what that worker has been given.
pub struct Compiler {
    program: Arc<Program>,
    sites: Vec<Site>,
    lifted: Vec<Lifted>,
    requested: HashSet<Work>,
    pending: Vec<Work>,
    units: Vec<Unit>,
    links: HashMap<(Mode, Name, Indicator), Term>,
    queries: HashMap<Mode, (Term, usize, Term)>,
    /// For each store, the module that its predicate belongs to.
    stores: HashMap<Name, Name>,
    scryer_libraries: HashSet<Name>,
    mentions: Mentions,
    /// Computed when first needed. A variant may invalidate them, so they are emptied once a variant has run.
    results: Option<Results>,
    /// The predicates whose code relies on `results`.
    uses_results: HashSet<PredicateId>,
    /// The predicates of which some calls go round the recorder: see `sample`.
    bypassing: BTreeSet<PredicateId>,
    last_number: usize,
}

impl Compiler {
    pub fn new(program: Arc<Program>) -> Compiler {
        Compiler {
            mentions: Mentions::of(&program),
            program,
            sites: Vec::new(),
            lifted: Vec::new(),
            requested: HashSet::new(),
            pending: Vec::new(),
            units: Vec::new(),
            links: HashMap::new(),
            queries: HashMap::new(),
            stores: HashMap::new(),
            scryer_libraries: HashSet::new(),
            results: None,
            uses_results: HashSet::new(),
            bypassing: BTreeSet::new(),
            last_number: 0,
        }
    }

    /// Forgets what the worker had loaded. Sites keep their numbers.
    pub fn restart(&mut self) {
        let (sites, mentions) = (std::mem::take(&mut self.sites), self.mentions.clone());
        *self = Compiler { sites, mentions, ..Compiler::new(self.program.clone()) };
    }

    /// Switches from the original program to `variant`'s, or back. False if it is not enough for the worker
    /// to load the changed predicates, so that it must be replaced.
    pub fn switch_to(&mut self, program: Arc<Program>, variant: &Variant) -> bool {
        let old = std::mem::replace(&mut self.program, program);
        let before = self.mentions.clone();
        let mut can_keep_worker = true;
        self.links.clear();
        self.results = Some(Results::default());
        let stale = self.uses_results.drain().filter(|id| !variant.changed().contains(id));
        self.pending.extend(stale.map(|id| Work::Program(id, Mode::Native)));
        for &id in variant.changed() {
            let [old_version, new_version] =
                [&old, &self.program].map(|from| from.predicates.get(id.index()));
            // A store cannot be unloaded, and compiled calls stay bound to the library or to the program.
            let comes_or_goes = old_version.is_some() != new_version.is_some();
            can_keep_worker &= !old_version.into_iter().chain(new_version).any(|predicate| {
                predicate.dynamic || is_library_predicate(&predicate.indicator, old.dialect) && comes_or_goes
            });
            for &clause in new_version.iter().flat_map(|predicate| &predicate.clauses) {
                self.mentions.add(&self.program.clauses[clause].body, &self.program);
            }
            let work = Work::Program(id, Mode::Native);
            self.pending.retain(|pending| *pending != work);
            self.requested.remove(&Work::FactTable(id));
            if self.requested.remove(&work) && new_version.is_some() {
                self.need(work);
            }
        }
        can_keep_worker && self.mentions == before
    }

    /// Adds the features that a query uses. False if the code compiled so far lacks one of them.
    pub fn accept_query(&mut self, query: &Term) -> bool {
        let before = self.mentions.clone();
        self.mentions.add(query, &self.program);
        self.requested.is_empty() || self.mentions == before
    }

    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    /// What the code compiled so far uses.
    pub fn features(&self) -> Features {
        let uses = |library: &str| self.scryer_libraries.contains(library);
        let Mentions { tables, depth_limit, .. } = self.mentions;
        let solvers = uses("clpz") || uses("clpb") || uses("atts");
        Features { waiting_goals: uses("freeze"), solvers, tables, depth_limit }
    }

    /// Code that proves `goal`, and shares its variables.
    pub fn query(&mut self, goal: &Term, module: usize, mode: Mode) -> Term {
        if let Some((last, from, code)) = self.queries.get(&mode)
            && (last, *from) == (goal, module)
        {
            return code.clone();
        }
        let code =
            Body::new(self, GoalScope::Program(module), mode, None).lift_now(Goal::of(goal), Context::Plain);
        self.queries.insert(mode, (goal.clone(), module, code.clone()));
        code
    }

    /// Tells the meta-interpreter how to run a goal that it has met at run time.
    pub fn link(&mut self, module: &Name, indicator: &Indicator, mode: Mode) {
        let key = (mode, module.clone(), indicator.clone());
        let fact = self.links.get(&key).cloned().unwrap_or_else(|| {
            let goal = Term::app(indicator.name.clone(), arguments(indicator.arity));
            let code = self.linked_code(module, &goal, mode);
            Term::app("link", [goal, Term::Atom(module.clone()), code])
        });
        self.links.insert(key, fact.clone());
        self.units.push(Unit::Facts(vec![fact]));
    }

    fn linked_code(&mut self, module: &str, goal: &Term, mode: Mode) -> Term {
        let has_same_name = |lifted: &Lifted| Indicator::of(&lifted.head) == Indicator::of(goal);
        if module == LIFTED
            && let Some(index) = self.lifted.iter().rposition(has_same_name)
        {
            self.need(Work::Lifted(index));
            return goal.clone();
        }
        let scope = self.scope_named(module);
        let name = Indicator::of(goal).filter(|name| self.program.forbidden.contains(name));
        let is_library_call = |name: &Indicator| {
            !module.starts_with("library(") && matches!(self.callee(scope, name), Callee::Library(_))
        };
        if let Some(name) = name.filter(is_library_call) {
            let what = [Term::atom("call"), Term::atom("forbidden_predicate"), name.to_term()];
            return self.throw(Term::app("permission_error", what));
        }
        let mut body = Body { at_run_time: true, is_library: false, ..Body::new(self, scope, mode, None) };
        let code = body.goal(&Goal::of(goal), Context::Plain, false);
        // Only a compiled predicate has a space in its name, and one call to that needs no wrapper.
        if code.parts().is_some_and(|(name, _)| name.contains(' ')) {
            return code;
        }
        let head = Term::app(format!("link {}", self.next_number()), goal.args());
        self.add_predicate([rule(head.clone(), code)]);
        head
    }

    /// What the worker must load before it runs the code handed out so far.
    pub fn take_units(&mut self) -> Vec<Unit> {
        while let Some(work) = self.pending.pop() {
            match work {
                Work::Program(predicate, mode) => self.program_predicate(predicate, mode),
                Work::FactTable(predicate) => self.fact_table(predicate),
                Work::Library(predicate) => self.library_predicate(predicate),
                Work::Lifted(index) => self.lifted_predicate(self.lifted[index].clone()),
            }
        }
        std::mem::take(&mut self.units)
    }

    pub fn need_scryer_library(&mut self, name: &str) {
        let loaded_at_start = matches!(name, "iso_ext" | "lists" | "pairs" | "error" | "builtins");
        if !loaded_at_start && self.scryer_libraries.insert(name.into()) {
            self.units.push(Unit::ScryerLibrary(name.into()));
        }
    }

    fn need(&mut self, work: Work) {
        if self.requested.insert(work) {
            self.pending.push(work);
        }
    }

    fn add_predicate(&mut self, clauses: impl Into<Vec<Term>>) {
        self.units.push(Unit::Predicate(clauses.into()));
    }

    fn add_site(&mut self, site: Site) -> u32 {
        self.sites.push(site);
        self.sites.len() as u32 - 1
    }

    fn next_number(&mut self) -> usize {
        self.last_number += 1;
        self.last_number
    }

    /// A variable that no source can spell.
    fn variable(&mut self) -> Term {
        Term::var(format!("V#{}", self.next_number()))
    }

    fn throw(&mut self, formal: Term) -> Term {
        Term::app("throw", [Term::app("error", [formal, self.variable()])])
    }

    /// Whether clauses that are asserted may come to stand in for a library predicate.
    fn may_shadow(&self, scope: GoalScope, indicator: &Indicator) -> bool {
        matches!(scope, GoalScope::Program(_)) && self.mentions.asserted.contains(indicator)
    }
}

fn arguments(arity: usize) -> Vec<Term> {
    (0..arity).map(|index| Term::var(format!("A#{index}"))).collect()
}

fn rule(head: Term, body: Term) -> Term {
    if body.as_atom() == Some("true") { head } else { Term::app(":-", [head, body]) }
}

fn lifted_closure(head: Term) -> Term {
    Term::app(":", [Term::atom(LIFTED), head])
}

fn if_then(condition: Term, then: Term) -> Term {
    Term::app("->", [condition, then])
}

pub fn in_module(module: &Name, goal: Term) -> Term {
    Term::app(":", [Term::Atom(module.clone()), goal])
}

/// `name(args..., more...)`.
fn extended(name: impl Into<Name>, args: &[Term], more: impl IntoIterator<Item = Term>) -> Term {
    Term::app(name, args.iter().cloned().chain(more).collect::<Vec<_>>())
}
