//! Whole predicates: their clauses in each mode, and the entries and tables around them.

use super::body::Body;
use super::resolve::{LIBRARY, Scope};
use super::{Compiler, Context, Event, Mode, Site, Unit, Work, arguments, extended, rule};
use crate::program::{Clause, ClauseId, ClauseKind, Goal, Predicate, PredicateId, Program};
use crate::syntax::{Name, Term};

/// From this many facts on, all modes share one copy of them.
const SHARED_FACTS: usize = 16;

/// The Scryer predicates that stand for one of the program's. Each name has a space in it, so none
/// can clash with the kernel's or Scryer's.
#[derive(Clone, Copy)]
pub enum Part {
    /// What a call site calls.
    Entry(Mode),
    /// What `record/5` runs.
    Recorded,
    /// The clauses behind a table.
    Tabled(Mode),
    Facts,
}

impl Part {
    pub fn name(self, program: &Program, predicate: PredicateId) -> Name {
        let role = match self {
            Part::Entry(Mode::Native) => "native",
            Part::Entry(Mode::Recorded) => "entry",
            Part::Recorded => "recorded",
            Part::Tabled(Mode::Recorded) => "recorded table",
            Part::Tabled(_) => "table",
            Part::Facts => "facts",
        };
        format!("{role} {} {}", predicate.index(), program.predicates[predicate].indicator.name).into()
    }
}

pub fn library_name(predicate: PredicateId) -> Name {
    format!("library {} {}", predicate.index(), LIBRARY.source.predicates[predicate].indicator.name).into()
}

pub fn is_fact(clause: &Clause) -> bool {
    clause.body.as_atom() == Some("true") && !matches!(clause.kind, ClauseKind::SingleSided { .. })
}

impl Compiler {
    pub(super) fn library_predicate(&mut self, predicate: PredicateId) {
        let source = &LIBRARY.source.predicates[predicate];
        let (name, scope) = (library_name(predicate), Scope::Library(source.module));
        let clauses = if source.dynamic {
            vec![self.stored(&LIBRARY.source, source, scope, name, false)]
        } else {
            self.clauses(&LIBRARY.source, source, scope, &name, Mode::Native)
        };
        self.units.push(Unit::Predicate(clauses));
    }

    pub(super) fn program_predicate(&mut self, predicate: PredicateId, mode: Mode) {
        let program = self.program.clone();
        let source = &program.predicates[predicate];
        let scope = Scope::Program(source.module);
        let args = arguments(source.indicator.arity);
        let goal = Term::app(source.indicator.name.clone(), args.clone());
        let mut name = Part::Entry(mode).name(&program, predicate);
        let all_facts = || source.clauses.iter().all(|&clause| is_fact(&program.clauses[clause]));
        if mode == Mode::Recorded {
            // A fact has nothing to fold, and only the recorded code tells an asserted clause from another.
            // Each mode has tables of its own, so a run that has any stays in one.
            let native = (!(source.dynamic || self.mentions.tables || all_facts())).then(|| {
                self.need(Work::Program(predicate, Mode::Native));
                Term::app(Part::Entry(Mode::Native).name(&program, predicate), args.clone())
            });
            let entry = extended(name, &args, [Term::var("Site")]);
            name = Part::Recorded.name(&program, predicate);
            let recording = record(Term::var("Site"), &goal, &name, native);
            self.units.push(Unit::Predicate(vec![rule(entry, recording)]));
        }
        let clauses = if let Some(modes) = &source.table {
            vec![self.tabled(predicate, modes, name, mode)]
        } else if source.dynamic || source.clauses.is_empty() {
            vec![self.stored(&program, source, scope, name, mode == Mode::Recorded)]
        } else if source.clauses.len() >= SHARED_FACTS && all_facts() {
            self.need(Work::FactTable(predicate));
            vec![shared_facts(&goal, name, Part::Facts.name(&program, predicate), mode)]
        } else {
            self.clauses(&program, source, scope, &name, mode)
        };
        self.units.push(Unit::Predicate(clauses));
    }

    pub(super) fn fact_table(&mut self, predicate: PredicateId) {
        let name = Part::Facts.name(&self.program, predicate);
        let fact = |&clause: &ClauseId| {
            extended(name.clone(), self.program.clauses[clause].head.args(), [Event::exit(clause)])
        };
        self.units
            .push(Unit::Predicate(self.program.predicates[predicate].clauses.iter().map(fact).collect()));
    }

    fn clauses(
        &mut self,
        program: &Program,
        source: &Predicate,
        scope: Scope,
        name: &Name,
        mode: Mode,
    ) -> Vec<Term> {
        let mut clauses = Vec::new();
        let mut single_sided = false;
        for &index in &source.clauses {
            single_sided |= matches!(program.clauses[index].kind, ClauseKind::SingleSided { .. });
            let clause = &program.clauses[index];
            clauses.push(self.clause(index, &clause.as_plain().0, &clause.goal, scope, name, mode));
        }
        let args = arguments(source.indicator.arity);
        let head = extended(name.clone(), &args, (mode == Mode::Recorded).then(|| self.variable()));
        if single_sided {
            let goal = Term::app(source.indicator.name.clone(), args);
            let error = Term::app("existence_error", [Term::atom("matching_rule"), goal]);
            clauses.push(rule(head, Term::app("throw", [Term::app("error", [error, self.variable()])])));
        } else if clauses.is_empty() {
            clauses.push(rule(head, Term::atom("fail")));
        }
        clauses
    }

    fn clause(
        &mut self,
        index: ClauseId,
        head: &Term,
        goal: &Goal,
        scope: Scope,
        name: &Name,
        mode: Mode,
    ) -> Term {
        let own = matches!(scope, Scope::Program(_)).then_some(index);
        let code = Body { is_whole_body: true, ..Body::new(self, scope, mode, own) }.goal(
            goal,
            Context::Plain,
            false,
        );
        rule(extended(name.clone(), head.args(), (mode == Mode::Recorded).then(|| Event::exit(index))), code)
    }

    fn tabled(&mut self, predicate: PredicateId, modes: &Term, name: Name, mode: Mode) -> Term {
        self.need_kernel_tabling();
        let program = self.program.clone();
        let source = &program.predicates[predicate];
        let inner = Part::Tabled(mode).name(&program, predicate);
        let clauses = self.clauses(&program, source, Scope::Program(source.module), &inner, mode);
        self.units.push(Unit::Predicate(clauses));
        let goal = Term::app(source.indicator.name.clone(), arguments(source.indicator.arity));
        let fresh = Term::app(
            source.indicator.name.clone(),
            goal.args().iter().map(|_| self.variable()).collect::<Vec<_>>(),
        );
        let mut code = Term::app(inner.clone(), fresh.args());
        let mut used = None;
        if mode == Mode::Recorded {
            let site = self.sites.len() as u32;
            let (callee, context) = (Some(predicate), Context::Plain);
            self.sites.push(Site {
                clause: None,
                goal: goal.clone(),
                callee,
                context,
                indirect: false,
                fills_table: true,
            });
            code = Term::app(format!("fill {inner}"), fresh.args());
            let recording = record(Event::call(site), &fresh, &inner, None);
            self.units.push(Unit::Predicate(vec![rule(code.clone(), recording)]));
            used = Some(Event::table_exit());
        }
        let module = Term::Atom(program.modules[source.module].name.clone());
        let modes = Term::list(modes.args().iter().map(|mode| table_mode(mode, &module)));
        rule(extended(name, goal.args(), used), Term::app("tabled", [goal, modes, fresh, code]))
    }

    fn need_kernel_tabling(&mut self) {
        if self.scryer_libraries.insert("kernel tabling".into()) {
            self.units.extend(super::kernel::tabling());
        }
    }
}

fn record(site: Term, goal: &Term, clauses: &Name, native: Option<Term>) -> Term {
    let code = extended(clauses.clone(), goal.args(), [Term::var("Used")]);
    Term::app("record", [site, goal.clone(), code, Term::var("Used"), native.unwrap_or(Term::atom("none"))])
}

fn shared_facts(goal: &Term, name: Name, table: Name, mode: Mode) -> Term {
    let lookup = extended(table, goal.args(), [Term::var("Exit")]);
    rule(extended(name, goal.args(), (mode == Mode::Recorded).then(|| Term::var("Exit"))), lookup)
}

fn table_mode(mode: &Term, module: &Term) -> Term {
    match mode.parts() {
        None | Some(("index" | "+", [])) => Term::atom("index"),
        Some((kind @ ("lattice" | "po"), [join])) => {
            let name = join.args().first().filter(|_| matches!(join.parts(), Some(("/", _))));
            let name = name.cloned().unwrap_or_else(|| Term::atom(join.parts().map_or("", |(name, _)| name)));
            Term::app(kind, [Term::app(":", [module.clone(), name])])
        }
        Some(_) => mode.clone(),
    }
}
