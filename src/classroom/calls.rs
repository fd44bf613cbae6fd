//! The calls that a goal spells out, also those that it hands to `findall/3`, `maplist/3` and the like.

use crate::program::{Clause, Form, Goal, Indicator, PredicateId, Program, USER};
use crate::runtime::library_meta;
use crate::syntax::{Span, Term, apart, unify};
use std::collections::BTreeSet;

/// Goals within goals, and helpers within helpers, are followed so deep.
const DEEPEST: usize = 8;

pub struct WrittenCall {
    pub goal: Term,
    pub name: Indicator,
    /// The program's predicate that it means, if any.
    pub predicate: Option<PredicateId>,
}

/// In the order written. A call to a predicate that `is_helper` stands for the calls of its clauses.
pub fn calls(
    goal: &Term,
    module: usize,
    program: &Program,
    is_helper: &dyn Fn(PredicateId) -> bool,
) -> Vec<WrittenCall> {
    let mut search = Search { program, is_helper, open: Vec::new(), found: Vec::new() };
    search.walk(&Goal::of(goal), Some(module), DEEPEST);
    search.found
}

/// The calls in each clause that an exercise may come to use, with the place of that clause.
pub fn calls_under(exercise: &Indicator, program: &Program) -> Vec<(Span, WrittenCall)> {
    let reached = program.reached_from(program.resolve(USER, exercise));
    let clauses =
        reached.into_iter().flat_map(|own| &program.predicates[own].clauses).map(|&id| &program.clauses[id]);
    let own = |clause: &Clause| {
        let (span, module) = (clause.span, program.predicates[clause.predicate].module);
        calls(&clause.goal.term, module, program, &|_| false).into_iter().map(move |call| (span, call))
    };
    clauses.flat_map(own).collect()
}

/// What an exercise has lost to errors, as indices into `Program::left_out`.
pub fn losses_under(exercise: &Indicator, program: &Program) -> BTreeSet<usize> {
    let called = Vec::from_iter(calls_under(exercise, program).into_iter().map(|(_, call)| call.name));
    called.iter().chain([exercise]).flat_map(|name| program.left_out_of(name)).collect()
}

struct Search<'a> {
    program: &'a Program,
    is_helper: &'a dyn Fn(PredicateId) -> bool,
    open: Vec<PredicateId>,
    found: Vec<WrittenCall>,
}

fn extended(closure: &Term, more: impl IntoIterator<Item = Term>) -> Option<Goal> {
    let (name, own) = closure.parts()?;
    if let (":", [module, inner]) = (name, own) {
        return Some(Goal::of(&Term::app(":", [module.clone(), extended(inner, more)?.term])));
    }
    Some(Goal::of(&Term::app(name, Vec::from_iter(own.iter().cloned().chain(more)))))
}

impl Search<'_> {
    /// With no `module`, the goal is in one of the library's.
    fn walk(&mut self, goal: &Goal, module: Option<usize>, room: usize) {
        match &goal.form {
            _ if room == 0 => {}
            Form::Call => self.call(&goal.term, module, room - 1),
            Form::Closure(closure, more) => extended(closure, more.iter().cloned())
                .iter()
                .for_each(|own| self.walk(own, module, room - 1)),
            Form::In(name, inner) => self.walk(inner, self.program.module_named(name), room),
            _ => goal.parts().into_iter().for_each(|part| self.walk(part, module, room)),
        }
    }

    fn call(&mut self, goal: &Term, module: Option<usize>, room: usize) {
        let (program, Some(name)) = (self.program, Indicator::of(goal)) else { return };
        let predicate = module.and_then(|module| program.resolve(module, &name));
        if let Some(helper) = predicate.filter(|&own| (self.is_helper)(own)) {
            return self.helper(goal, helper, room);
        }
        let meta = library_meta(&name, program.dialect).filter(|_| predicate.is_none());
        self.found.push(WrittenCall { goal: goal.clone(), name, predicate });
        for (mut argument, spec) in goal.args().iter().zip(meta.map_or(&[][..], Term::args)) {
            while let Some(("^", [_, inner])) = argument.parts() {
                argument = inner;
            }
            let count = match spec.as_atom() {
                Some("//") => Some(2),
                Some("^" | ":") => Some(0),
                _ => spec.as_int(),
            };
            let more = count.map(|count| (0..count).map(|at| Term::var(format!("_#more{at}"))));
            if let Some(inner) =
                more.and_then(|more| extended(argument, more)).filter(|_| argument.items().is_none())
            {
                self.walk(&inner, module.or(Some(USER)), room);
            }
        }
    }

    fn helper(&mut self, goal: &Term, helper: PredicateId, room: usize) {
        if self.open.contains(&helper) {
            return;
        }
        self.open.push(helper);
        let source = &self.program.predicates[helper];
        for clause in source.clauses.iter().map(|&id| &self.program.clauses[id]) {
            let rule = apart(&Term::app(":-", [clause.head.clone(), clause.body.clone()]), room);
            if let Some(bindings) = unify(&rule.args()[0], goal) {
                self.walk(&Goal::of(&bindings.apply(&rule.args()[1])), Some(source.module), room);
            }
        }
        self.open.pop();
    }
}
