//! Whole predicates: their clauses in each mode, and the entries and tables around them.

use super::{
    Body, Compiler, Context, Event, GoalScope, LIBRARY, Lifted, Mode, Site, Work, arguments, extended,
    in_module, kernel, rule,
};
use crate::program::{Clause, ClauseId, ClauseKind, Predicate, PredicateId, Program};
use crate::syntax::{Name, Term};
use std::collections::BTreeSet;

/// A predicate of at least this many facts is compiled once, and all modes share the copy.
const MIN_SHARED_FACTS: usize = 16;

/// The role of one of the Scryer predicates that a predicate of the program is compiled to. Each name has a
/// space in it, so none can clash with the kernel's or Scryer's.
#[derive(Clone, Copy)]
pub enum CodeRole {
    /// What a call site calls.
    Entry(Mode),
    /// What `record/5` runs.
    Recorded,
    /// The clauses behind a table.
    Tabled(Mode),
    Facts,
}

/// Which calls of a predicate go through `record/5`.
enum RecordedCalls {
    All,
    Samples,
    None,
}

impl CodeRole {
    pub fn name(self, program: &Program, predicate: PredicateId) -> Name {
        let role = match self {
            CodeRole::Entry(Mode::Native) => "native",
            CodeRole::Entry(Mode::Recorded) => "entry",
            CodeRole::Recorded => "recorded",
            CodeRole::Tabled(Mode::Recorded) => "recorded table",
            CodeRole::Tabled(_) => "table",
            CodeRole::Facts => "facts",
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
        let (name, scope) = (library_name(predicate), GoalScope::Library(source.module));
        let clauses = if source.dynamic {
            vec![self.store_caller(source, scope, name, Mode::Native)]
        } else {
            self.clauses(source, scope, &name, Mode::Native)
        };
        self.add_predicate(clauses);
    }

    pub(super) fn lifted_predicate(&mut self, lifted: Lifted) {
        let Lifted { head, prelude, goal, scope, mode, clause, context } = lifted;
        let code = Body::new(self, scope, mode, clause).goal(&goal, context, false);
        self.add_predicate([rule(head, Term::conjunction(prelude.into_iter().chain([code])))]);
    }

    pub(super) fn program_predicate(&mut self, predicate: PredicateId, mode: Mode) {
        let program = self.program.clone();
        let source = &program.predicates[predicate];
        let scope = GoalScope::Program(source.module);
        let args = arguments(source.indicator.arity);
        let goal = Term::app(source.indicator.name.clone(), args.clone());
        let mut name = CodeRole::Entry(mode).name(&program, predicate);
        let all_facts = || source.clauses.iter().all(|&clause| is_fact(&program.clauses[clause]));
        if mode == Mode::Recorded {
            name = CodeRole::Recorded.name(&program, predicate);
            self.entry(predicate, RecordedCalls::All);
        }
        let clauses = if let Some(modes) = &source.table {
            vec![self.tabled(predicate, modes, name, mode)]
        } else if source.dynamic || source.clauses.is_empty() {
            vec![self.store_caller(source, scope, name, mode)]
        } else if source.clauses.len() >= MIN_SHARED_FACTS && all_facts() {
            self.need(Work::FactTable(predicate));
            vec![shared_facts(&goal, name, CodeRole::Facts.name(&program, predicate), mode)]
        } else {
            self.clauses(source, scope, &name, mode)
        };
        self.add_predicate(clauses);
    }

    /// Loads what the call sites of recorded code call.
    fn entry(&mut self, predicate: PredicateId, recorded: RecordedCalls) {
        let program = self.program.clone();
        let source = &program.predicates[predicate];
        let (args, name) =
            (arguments(source.indicator.arity), |role: CodeRole| role.name(&program, predicate));
        // Native code lets the call be a stub. Three cases get none: facts, which make no calls; dynamic
        // predicates, whose clauses only recorded code tells apart; and programs with tables, since each mode
        // has its own tables.
        let all_facts = source.clauses.iter().all(|&clause| is_fact(&program.clauses[clause]));
        let native = (!(source.dynamic || self.mentions.tables || all_facts)).then(|| {
            self.need(Work::Program(predicate, Mode::Native));
            Term::app(name(CodeRole::Entry(Mode::Native)), args.clone())
        });
        let head = extended(name(CodeRole::Entry(Mode::Recorded)), &args, [Term::var("Site")]);
        let clauses = extended(name(CodeRole::Recorded), &args, [Term::var("Used")]);
        let goal = Term::app(source.indicator.name.clone(), args);
        let recording = record(Term::var("Site"), &goal, &name(CodeRole::Recorded), native.clone());
        let bodies = match recorded {
            RecordedCalls::All => vec![recording],
            RecordedCalls::None => vec![native.unwrap_or(clauses)],
            RecordedCalls::Samples => {
                vec![Term::conjunction([Term::atom("between_samples"), Term::atom("!"), clauses]), recording]
            }
        };
        self.add_predicate(Vec::from_iter(bodies.into_iter().map(|body| rule(head.clone(), body))));
    }

    /// While these predicates are sampled, the calls that they make go round the recorder if it would only
    /// pass them on. With none, every call reaches it again.
    pub fn sample(&mut self, recurring: &[PredicateId]) {
        let callees = recurring.iter().flat_map(|&predicate| self.program.callees(predicate));
        let is_compiled =
            |&callee: &PredicateId| self.requested.contains(&Work::Program(callee, Mode::Recorded));
        let callees = BTreeSet::from_iter(callees.filter(is_compiled));
        for &predicate in std::mem::replace(&mut self.bypassing, callees.clone()).difference(&callees) {
            self.entry(predicate, RecordedCalls::All);
        }
        for callee in callees {
            self.entry(
                callee,
                if recurring.contains(&callee) { RecordedCalls::Samples } else { RecordedCalls::None },
            );
        }
    }

    pub(super) fn fact_table(&mut self, predicate: PredicateId) {
        let name = CodeRole::Facts.name(&self.program, predicate);
        let fact = |&clause: &ClauseId| {
            extended(name.clone(), self.program.clauses[clause].head.args(), [Event::exit(clause)])
        };
        self.add_predicate(Vec::from_iter(self.program.predicates[predicate].clauses.iter().map(fact)));
    }

    fn clauses(&mut self, source: &Predicate, scope: GoalScope, name: &Name, mode: Mode) -> Vec<Term> {
        let (program, mut clauses, mut single_sided) = (self.source_of(scope), Vec::new(), false);
        for &id in &source.clauses {
            let (clause, in_program) = (&program.clauses[id], matches!(scope, GoalScope::Program(_)));
            single_sided |= matches!(clause.kind, ClauseKind::SingleSided { .. });
            let exit = (mode == Mode::Recorded).then(|| Event::exit(id));
            let head = extended(name.clone(), clause.as_plain().0.args(), exit);
            let mut body = Body::new(self, scope, mode, in_program.then_some(id));
            body.is_whole_body = true;
            clauses.push(rule(head, body.goal(&clause.goal, Context::Plain, false)));
        }
        let args = arguments(source.indicator.arity);
        let head = extended(name.clone(), &args, (mode == Mode::Recorded).then(|| self.variable()));
        if single_sided {
            let goal = Term::app(source.indicator.name.clone(), args);
            let error = Term::app("existence_error", [Term::atom("matching_rule"), goal]);
            clauses.push(rule(head, self.throw(error)));
        } else if clauses.is_empty() {
            clauses.push(rule(head, Term::atom("fail")));
        }
        clauses
    }

    fn tabled(&mut self, predicate: PredicateId, modes: &Term, name: Name, mode: Mode) -> Term {
        if self.scryer_libraries.insert("kernel tabling".into()) {
            self.units.extend(kernel::units(kernel::TABLING));
        }
        let program = self.program.clone();
        let source = &program.predicates[predicate];
        let inner = CodeRole::Tabled(mode).name(&program, predicate);
        let clauses = self.clauses(source, GoalScope::Program(source.module), &inner, mode);
        self.add_predicate(clauses);
        let goal = Term::app(source.indicator.name.clone(), arguments(source.indicator.arity));
        let variables = Vec::from_iter(goal.args().iter().map(|_| self.variable()));
        let fresh = Term::app(source.indicator.name.clone(), variables);
        let mut code = Term::app(inner.clone(), fresh.args());
        if mode == Mode::Recorded {
            let (goal, callee, context) = (goal.clone(), Some(predicate), Context::Plain);
            let site = Site { clause: None, goal, callee, context, indirect: false, fills_table: true };
            let recording = record(Event::call(self.add_site(site)), &fresh, &inner, None);
            code = Term::app(format!("fill {inner}"), fresh.args());
            self.add_predicate([rule(code.clone(), recording)]);
        }
        let module = &program.modules[source.module].name;
        let modes = Term::list(modes.args().iter().map(|mode| table_mode(mode, module)));
        let head = extended(name, goal.args(), (mode == Mode::Recorded).then(Event::table_exit));
        rule(head, Term::app("tabled", [goal, modes, fresh, code]))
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

fn table_mode(mode: &Term, module: &Name) -> Term {
    match mode.parts() {
        None | Some(("index" | "+", [])) => Term::atom("index"),
        Some((kind @ ("lattice" | "po"), [join])) => {
            let name = join.args().first().filter(|_| matches!(join.parts(), Some(("/", _))));
            let name = name.cloned().unwrap_or_else(|| Term::atom(join.parts().map_or("", |(name, _)| name)));
            Term::app(kind, [in_module(module, name)])
        }
        Some(_) => mode.clone(),
    }
}
