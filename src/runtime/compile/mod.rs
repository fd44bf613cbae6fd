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

pub use resolve::{is_library_predicate, library_meta, library_names};
pub use swi_predicates::home_in_swi;

use crate::program::{ClauseId, Goal, Indicator, PredicateId, Program, Variant};
use crate::runtime::recording::{Context, Event, Features, Site};
use crate::syntax::{Name, Term};
use body::Body;
use mentions::Mentions;
use resolve::{Callee, Scope};
use results::Results;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// What compiled code does besides proving goals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    /// Nothing.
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
    scope: Scope,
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

/// A goal that says its variable is a result: see `results.rs`. It is no code.
pub const RESULT: &str = "a result";

/// The module through which a lifted goal is called.
const LIFTED: &str = "lifted goals";

/// Knows what one worker has loaded.
pub struct Compiler {
    program: Arc<Program>,
    sites: Vec<Site>,
    lifted: Vec<Lifted>,
    seen: HashSet<Work>,
    pending: Vec<Work>,
    units: Vec<Unit>,
    links: HashMap<(Mode, Name, Indicator), Term>,
    queries: HashMap<Mode, (Term, usize, Term)>,
    /// For each store, the module that its predicate belongs to.
    stores: HashMap<Name, Name>,
    scryer_libraries: HashSet<Name>,
    mentions: Mentions,
    /// Worked out when first needed. A variant may break them, so after the first none are used.
    results: Option<Results>,
    /// The predicates whose code relies on `results`.
    relying: HashSet<PredicateId>,
    fresh: usize,
}

impl Compiler {
    pub fn new(program: Arc<Program>) -> Compiler {
        Compiler {
            mentions: Mentions::of(&program),
            program,
            sites: Vec::new(),
            lifted: Vec::new(),
            seen: HashSet::new(),
            pending: Vec::new(),
            units: Vec::new(),
            links: HashMap::new(),
            queries: HashMap::new(),
            stores: HashMap::new(),
            scryer_libraries: HashSet::new(),
            results: None,
            relying: HashSet::new(),
            fresh: 0,
        }
    }

    /// Forgets what the worker had loaded. Sites keep their numbers.
    pub fn restart(&mut self) {
        let (sites, mentions) = (std::mem::take(&mut self.sites), self.mentions.clone());
        *self = Compiler { sites, mentions, ..Compiler::new(self.program.clone()) };
    }

    /// Compiles for `program` from now on. It is `variant`'s or the original, and the last one was the
    /// other. False if the worker cannot follow by loading the changed predicates alone.
    pub fn switch_to(&mut self, program: Arc<Program>, variant: &Variant) -> bool {
        let old = std::mem::replace(&mut self.program, program);
        let before = self.mentions.clone();
        let mut is_live = true;
        self.links.clear();
        self.results = Some(Results::default());
        for index in
            std::mem::take(&mut self.relying).into_iter().filter(|own| !variant.changed().contains(own))
        {
            self.pending.push(Work::Program(index, Mode::Native));
        }
        for &id in variant.changed() {
            let (was, is) = (old.predicates.get(id.index()), self.program.predicates.get(id.index()));
            // A store cannot be taken back, and code that has been compiled calls the library's predicate.
            is_live &= was.into_iter().chain(is).all(|predicate| {
                let hides_library = is_library_predicate(&predicate.indicator, old.dialect);
                !(predicate.dynamic || hides_library && was.is_some() != is.is_some())
            });
            for &clause in is.iter().flat_map(|predicate| &predicate.clauses) {
                self.mentions.add(&self.program.clauses[clause].body, &self.program);
            }
            let work = Work::Program(id, Mode::Native);
            self.pending.retain(|pending| *pending != work);
            self.seen.remove(&Work::FactTable(id));
            if self.seen.remove(&work) && is.is_some() {
                self.need(work);
            }
        }
        is_live && self.mentions == before
    }

    /// Takes note of what a query mentions. False if the code compiled so far does not suit it.
    pub fn admit(&mut self, query: &Term) -> bool {
        let before = self.mentions.clone();
        self.mentions.add(query, &self.program);
        self.seen.is_empty() || self.mentions == before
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
        match self.queries.get(&mode) {
            Some((last, from, code)) if last == goal && *from == module => code.clone(),
            _ => {
                let index = self.lift(Goal::of(goal), Scope::Program(module), mode, None, Context::Plain);
                self.need(Work::Lifted(index));
                let code = self.lifted[index].head.clone();
                self.queries.insert(mode, (goal.clone(), module, code.clone()));
                code
            }
        }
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
        let same = |lifted: &Lifted| Indicator::of(&lifted.head) == Indicator::of(goal);
        if module == LIFTED
            && let Some(index) = self.lifted.iter().rposition(same)
        {
            self.need(Work::Lifted(index));
            return goal.clone();
        }
        let scope = self.scope_named(module);
        let name = Indicator::of(goal).filter(|name| self.program.forbidden.contains(name));
        let is_barred = |name: &Indicator| {
            !module.starts_with("library(") && matches!(self.callee(scope, name), Callee::Library(_))
        };
        if let Some(name) = name.filter(is_barred) {
            let what = [Term::atom("call"), Term::atom("forbidden_predicate"), name.to_term()];
            let ball = Term::app("error", [Term::app("permission_error", what), self.variable()]);
            return Term::app("throw", [ball]);
        }
        let code =
            Body::new(self, scope, mode, None).at_run_time().goal(&Goal::of(goal), Context::Plain, false);
        if code.parts().is_some_and(|(name, _)| name.contains(' ')) {
            return code;
        }
        let head = Term::app(format!("link {}", self.next_number()), goal.args());
        self.units.push(Unit::Predicate(vec![rule(head.clone(), code)]));
        head
    }

    /// What the worker must load before it runs the code handed out so far.
    pub fn take_units(&mut self) -> Vec<Unit> {
        while let Some(work) = self.pending.pop() {
            match work {
                Work::Program(predicate, mode) => self.program_predicate(predicate, mode),
                Work::FactTable(predicate) => self.fact_table(predicate),
                Work::Library(predicate) => self.library_predicate(predicate),
                Work::Lifted(index) => {
                    let Lifted { head, prelude, goal, scope, mode, clause, context } =
                        self.lifted[index].clone();
                    let code = Body::new(self, scope, mode, clause).goal(&goal, context, false);
                    let code = Term::conjunction(prelude.into_iter().chain([code]));
                    self.units.push(Unit::Predicate(vec![rule(head, code)]));
                }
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
        if self.seen.insert(work) {
            self.pending.push(work);
        }
    }

    fn lift(
        &mut self,
        goal: Goal,
        scope: Scope,
        mode: Mode,
        clause: Option<ClauseId>,
        context: Context,
    ) -> usize {
        let mut variables: Vec<Term> = goal.term.variables().into_iter().map(Term::Var).collect();
        // Scryer's arity stops at 255.
        if variables.len() > 200 {
            variables = vec![Term::list(variables)];
        }
        let head = Term::app(format!("goal {}", self.lifted.len()), variables);
        self.lifted.push(Lifted { head, prelude: Vec::new(), goal, scope, mode, clause, context });
        self.lifted.len() - 1
    }

    fn next_number(&mut self) -> usize {
        self.fresh += 1;
        self.fresh
    }

    /// A variable that no source can spell.
    fn variable(&mut self) -> Term {
        Term::var(format!("V#{}", self.next_number()))
    }

    fn callee(&self, scope: Scope, indicator: &Indicator) -> Callee {
        resolve::callee(&self.program, scope, indicator)
    }

    /// Whether clauses that are asserted may come to stand in for a library predicate.
    fn may_shadow(&self, scope: Scope, indicator: &Indicator) -> bool {
        matches!(scope, Scope::Program(_)) && self.mentions.asserted.contains(indicator)
    }
}

fn arguments(arity: usize) -> Vec<Term> {
    (0..arity).map(|index| Term::var(format!("A#{index}"))).collect()
}

fn rule(head: Term, body: Term) -> Term {
    if body.as_atom() == Some("true") { head } else { Term::app(":-", [head, body]) }
}

/// `name(args..., more...)`.
fn extended(name: impl Into<Name>, args: &[Term], more: impl IntoIterator<Item = Term>) -> Term {
    Term::app(name, args.iter().cloned().chain(more).collect::<Vec<_>>())
}
