//! Translates calls: to the program, to the library, and to closures.

use super::body::Body;
use super::predicates::{CodeRole, library_name};
use super::{
    Callee, Context, Event, GoalScope, LIBRARY, Mode, RESULT, Results, Site, Work, extended, if_then,
    in_module, lifted_closure, shortcuts,
};
use crate::program::{Dialect, Form, Goal, Indicator, PredicateId, USER};
use crate::syntax::Term;

impl Body<'_> {
    /// Translates a goal that is an atom or a compound, and not a control construct.
    pub(super) fn call(&mut self, goal: &Term, context: Context) -> Term {
        let Some(indicator) = Indicator::of(goal) else { return Term::atom("fail") };
        let mut callee = self.compiler.callee(self.scope, &indicator);
        let mut scope = self.scope;
        // The library may be calling a goal that the program passed to it.
        if callee == Callee::Undefined && self.at_run_time && matches!(scope, GoalScope::Library(_)) {
            scope = GoalScope::Program(USER);
            callee = self.compiler.callee(scope, &indicator);
        }
        match callee {
            Callee::Program(predicate) => self.call_program(goal, predicate, context),
            Callee::Library(predicate) if self.compiler.may_shadow(scope, &indicator) => {
                let exists =
                    Term::app("is_asserted", [goal.clone(), Term::Atom(self.compiler.scope_name(scope))]);
                let asserted = if_then(exists, self.call_undefined(goal, scope));
                Term::disjunction([asserted, self.call_library(goal, predicate, context)])
            }
            Callee::Library(predicate) => {
                let slow_path = self.call_library(goal, predicate, context);
                Term::disjunction(self.fact_update(goal).into_iter().chain([slow_path]))
            }
            Callee::Undefined => self.call_undefined(goal, scope),
        }
    }

    fn call_undefined(&mut self, goal: &Term, scope: GoalScope) -> Term {
        let caller = self.caller(goal).unwrap_or(Term::atom("none"));
        let code =
            Term::app("call_undefined", [goal.clone(), Term::Atom(self.compiler.scope_name(scope)), caller]);
        self.with_closure_event(goal, code, Context::ANY)
    }

    /// The predicate that SWI-Prolog names if `goal` is unknown. For a last call it names none of the
    /// program's, since the clause has been left by then.
    fn caller(&self, goal: &Term) -> Option<Term> {
        let program = &self.compiler.program;
        let clause =
            &program.clauses[self.clause.filter(|_| self.is_whole_body && self.dialect() == Dialect::Swi)?];
        (clause.goal.all().last()?.term != *goal)
            .then(|| program.predicates[clause.predicate].indicator.to_term())
    }

    fn call_program(&mut self, goal: &Term, predicate: PredicateId, context: Context) -> Term {
        let program = self.compiler.program.clone();
        let source = &program.predicates[predicate];
        let args = match &source.meta {
            Some(meta) if self.scope != GoalScope::Program(source.module) => {
                let pairs = goal.args().iter().zip(meta.args());
                // Qualify each closure, or it would be looked up in the callee's own module first.
                let home = self.compiler.scope_name(self.scope);
                let qualify = |arg: &Term| in_module(&home, arg.clone());
                pairs.map(|(arg, spec)| if takes_module(spec) { qualify(arg) } else { arg.clone() }).collect()
            }
            _ => goal.args().to_vec(),
        };
        self.compiler.need(Work::Program(predicate, self.mode));
        let name = CodeRole::Entry(self.mode).name(&program, predicate);
        if self.mode == Mode::Recorded {
            return extended(name, &args, [Event::call(self.site(goal, Some(predicate), context))]);
        }
        Term::conjunction(self.result_markers(goal, predicate).into_iter().chain([Term::app(name, args)]))
    }

    fn result_markers(&mut self, goal: &Term, callee: PredicateId) -> Vec<Term> {
        let program = self.compiler.program.clone();
        let Some(clause) = self.clause.filter(|_| self.is_whole_body) else { return Vec::new() };
        let results = self.compiler.results.get_or_insert_with(|| Results::of(&program));
        let markers =
            Vec::from_iter(results.variables(callee, goal).map(|arg| Term::app(RESULT, [arg.clone()])));
        self.compiler.uses_results.extend((!markers.is_empty()).then_some(program.clauses[clause].predicate));
        markers
    }

    fn call_library(&mut self, goal: &Term, predicate: PredicateId, context: Context) -> Term {
        self.compiler.need(Work::Library(predicate));
        let source = &LIBRARY.source.predicates[predicate];
        let (name, functor) = (library_name(predicate), &*source.indicator.name);
        let Some(meta) = &source.meta else { return Term::app(name, shortcuts::with_atom_template(goal)) };
        let inner = context.around(match functor {
            "catch" | "catch_with_backtrace" => Context::Guard,
            "setof" => Context::Collected { ordered: false },
            "maplist" | "foldl" | "phrase" if self.is_monotone(&goal.args()[0], &meta.args()[0]) => {
                Context::Plain
            }
            _ => Context::ANY,
        });
        // These predicates need their goal as a term, to show it or to add arguments to it.
        let keeps_goal = matches!(functor, ">>" | "\\" | "+\\" | "^" | "/" | "freeze" | "when" | "assertion");
        let args: Vec<Term> = (goal.args().iter().zip(meta.args()))
            .map(|(arg, spec)| match spec {
                Term::Int(0) if !keeps_goal => self.goal_argument(arg, inner, false),
                Term::Atom(caret) if &**caret == "^" => self.goal_argument(arg, inner, true),
                &Term::Int(count) if !keeps_goal => {
                    self.lambda(arg, count as usize, inner).unwrap_or_else(|| self.qualify(arg))
                }
                _ if takes_module(spec) => self.qualify(arg),
                _ => arg.clone(),
            })
            .collect();
        self.with_closure_event(goal, Term::app(name, args), inner)
    }

    /// Translates `call/N`, or a variable in the place of a goal.
    pub(super) fn call_closure(&mut self, goal: &Term, closure: &Term, more: &[Term]) -> Term {
        let is_passed_on = self.is_library && matches!(closure, Term::Var(_));
        let scope = if is_passed_on { GoalScope::Program(USER) } else { self.scope };
        let module = Term::Atom(self.compiler.scope_name(scope));
        let code = match more {
            [] => Term::app("call_checked", [closure.clone(), module]),
            _ => Term::app("call_closure", [closure.clone(), Term::list(more.iter().cloned()), module]),
        };
        self.with_closure_event(goal, code, Context::ANY)
    }

    /// Compiles a goal that a library predicate will call. With `keeps_carets`, `Variable^` prefixes stay.
    fn goal_argument(&mut self, goal: &Term, context: Context, keeps_carets: bool) -> Term {
        if let Some(("^", [bound, inner])) = goal.parts().filter(|_| keeps_carets) {
            return Term::app("^", [bound.clone(), self.goal_argument(inner, context, true)]);
        }
        let parsed = Goal::of(goal);
        let is_unknown = matches!(&parsed.form, Form::Closure(closure, _) if closure == goal);
        if is_unknown || matches!(parsed.form, Form::In(..)) || parsed.is_malformed() {
            return self.qualify(goal);
        }
        lifted_closure(self.lift_now(parsed, context))
    }

    /// Prefixes a closure with its module. None is needed in `user`, or where library source only passes the
    /// closure on.
    fn qualify(&self, closure: &Term) -> Term {
        let is_passed_on = matches!(closure, Term::Var(_)) || matches!(closure.parts(), Some((":", [_, _])));
        if self.scope == GoalScope::Program(USER) || (self.is_library && is_passed_on) {
            return closure.clone();
        }
        in_module(&self.compiler.scope_name(self.scope), closure.clone())
    }

    /// Whether `closure` is sure to be one plain call to the program.
    fn is_monotone(&self, closure: &Term, spec: &Term) -> bool {
        let more = spec.as_int().unwrap_or(2) as usize;
        let Some(Indicator { name, arity }) = Indicator::of(closure) else { return false };
        matches!(self.compiler.callee(self.scope, &Indicator::new(name, arity + more)), Callee::Program(_))
    }

    /// Adds what this program needs around a call: the count of depth, and warnings of clauses left out.
    pub(super) fn with_bookkeeping(&mut self, goal: &Term, mut code: Term) -> Term {
        let Some(indicator) = Indicator::of(goal).filter(|_| matches!(self.scope, GoalScope::Program(_)))
        else {
            return code;
        };
        if self.compiler.mentions.depth_limit {
            let level = self.compiler.variable();
            let [descend, ascend] = ["descend", "ascend"].map(|name| Term::app(name, [level.clone()]));
            code = Term::conjunction([descend, code, ascend]);
        }
        let left_out_clauses = self.compiler.program.left_out_of(&indicator);
        let warnings = left_out_clauses.map(|index| Term::app("incomplete", [Term::Int(index as i64)]));
        Term::conjunction(warnings.chain([code]))
    }

    /// Precedes `code` with an event, which tells the recorder that the calls it makes belong to `goal`.
    fn with_closure_event(&mut self, goal: &Term, code: Term, context: Context) -> Term {
        if self.mode != Mode::Recorded || self.at_run_time {
            return code;
        }
        let site = self.site(goal, None, context);
        Term::conjunction([Term::app("note", [Event::closure(site)]), code])
    }

    fn site(&mut self, goal: &Term, callee: Option<PredicateId>, context: Context) -> u32 {
        let (clause, indirect, goal) = (self.clause, self.at_run_time, goal.clone());
        self.compiler.add_site(Site { clause, goal, callee, context, indirect, fills_table: false })
    }
}

fn takes_module(spec: &Term) -> bool {
    matches!(spec, Term::Int(_)) || matches!(spec.as_atom(), Some(":" | "^" | "//"))
}
