//! The calls that a goal spells out, also those that it hands to `findall/3`, `maplist/3` and the like.

use crate::program::{Clause, Form, Goal, Indicator, PredicateId, Program, USER};
use crate::runtime::library_meta;
use crate::syntax::{Span, Term, apart, unify};
use std::collections::BTreeSet;

/// Nested goals and helpers are followed to this depth.
const MAX_DEPTH: usize = 8;

pub struct WrittenCall {
    pub goal: Term,
    pub name: Indicator,
    /// The program's predicate that the call resolves to, if any.
    pub predicate: Option<PredicateId>,
}

/// The calls in `goal`, in order. A call to a helper is replaced by the calls in the helper's clauses.
pub fn calls(
    goal: &Term,
    module: usize,
    program: &Program,
    is_helper: &dyn Fn(PredicateId) -> bool,
) -> Vec<WrittenCall> {
    let mut collector = CallCollector { program, is_helper, expanding: Vec::new(), calls: Vec::new() };
    collector.walk(&Goal::of(goal), Some(module), MAX_DEPTH);
    collector.calls
}

/// The calls in each clause that an exercise may come to use, with the place of that clause.
pub fn calls_under(exercise: &Indicator, program: &Program) -> Vec<(Span, WrittenCall)> {
    let reached = program.reached_from(program.resolve(USER, exercise));
    let ids = reached.into_iter().flat_map(|predicate| &program.predicates[predicate].clauses);
    let calls_in = |clause: &Clause| {
        let (span, module) = (clause.span, program.predicates[clause.predicate].module);
        calls(&clause.goal.term, module, program, &|_| false).into_iter().map(move |call| (span, call))
    };
    ids.map(|&id| &program.clauses[id]).flat_map(calls_in).collect()
}

/// The clauses that an exercise needs and that were left out for errors, as indices into `Program::left_out`.
pub fn left_out_under(exercise: &Indicator, program: &Program) -> BTreeSet<usize> {
    let called = Vec::from_iter(calls_under(exercise, program).into_iter().map(|(_, call)| call.name));
    called.iter().chain([exercise]).flat_map(|name| program.left_out_of(name)).collect()
}

struct CallCollector<'a> {
    program: &'a Program,
    is_helper: &'a dyn Fn(PredicateId) -> bool,
    expanding: Vec<PredicateId>,
    calls: Vec<WrittenCall>,
}

/// The goal that `call/N` makes of a closure and `more` arguments.
fn extended(closure: &Term, more: &[Term]) -> Option<Goal> {
    Some(Goal::of(&match closure.parts()? {
        (":", [module, inner]) => Term::app(":", [module.clone(), extended(inner, more)?.term]),
        (name, arguments) => Term::app(name, [arguments, more].concat()),
    }))
}

impl CallCollector<'_> {
    /// Collects the calls in `goal`. `module` is None for a module of the library.
    fn walk(&mut self, goal: &Goal, module: Option<usize>, depth: usize) {
        match &goal.form {
            _ if depth == 0 => {}
            Form::Call => self.call(&goal.term, module, depth - 1),
            Form::Closure(closure, more) if let Some(goal) = extended(closure, more) => {
                self.walk(&goal, module, depth - 1)
            }
            Form::In(name, inner) => self.walk(inner, self.program.module_named(name), depth),
            _ => goal.parts().into_iter().for_each(|part| self.walk(part, module, depth)),
        }
    }

    fn call(&mut self, goal: &Term, module: Option<usize>, depth: usize) {
        let (program, Some(name)) = (self.program, Indicator::of(goal)) else { return };
        let predicate = module.and_then(|module| program.resolve(module, &name));
        if let Some(helper) = predicate.filter(|&id| (self.is_helper)(id)) {
            return self.helper(goal, helper, depth);
        }
        let meta = library_meta(&name, program.dialect).filter(|_| predicate.is_none());
        self.calls.push(WrittenCall { goal: goal.clone(), name, predicate });
        for (mut argument, spec) in goal.args().iter().zip(meta.map_or(&[][..], Term::args)) {
            while let Some(("^", [_, inner])) = argument.parts() {
                argument = inner;
            }
            let count = match spec.as_atom() {
                Some("//") => Some(2),
                Some("^" | ":") => Some(0),
                _ => spec.as_int(),
            };
            let Some(count) = count.filter(|_| argument.items().is_none()) else { continue };
            let more = Vec::from_iter((0..count).map(|at| Term::var(format!("_#more{at}"))));
            if let Some(inner) = extended(argument, &more) {
                self.walk(&inner, module.or(Some(USER)), depth);
            }
        }
    }

    fn helper(&mut self, goal: &Term, helper: PredicateId, depth: usize) {
        if self.expanding.contains(&helper) {
            return;
        }
        self.expanding.push(helper);
        let source = &self.program.predicates[helper];
        for clause in source.clauses.iter().map(|&id| &self.program.clauses[id]) {
            let rule = apart(&Term::app(":-", [clause.head.clone(), clause.body.clone()]), depth);
            if let Some(bindings) = unify(&rule.args()[0], goal) {
                self.walk(&Goal::of(&bindings.apply(&rule.args()[1])), Some(source.module), depth);
            }
        }
        self.expanding.pop();
    }
}
