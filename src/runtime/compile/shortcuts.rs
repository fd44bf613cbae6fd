//! Faster code for library calls whose arguments are known from the source text.

use super::stores::store_name;
use super::{Body, Callee, Context, GoalScope, Work, extended, if_then, lifted_closure};
use crate::program::{Form, Goal, Indicator, USER};
use crate::syntax::{Term, occurrences};

/// The `Id` of an asserted clause: see `store.pl`.
const ASSERTED: i64 = 2;

impl Body<'_> {
    /// For an assert or a retract of a fact that is written in the source, a fast branch: `Test -> Code`.
    pub(super) fn fact_update(&mut self, goal: &Term) -> Option<Term> {
        let (name @ ("assert" | "assertz" | "asserta" | "retract"), [fact]) = goal.parts()? else {
            return None;
        };
        let is_fact = matches!(Goal::of(fact).form, Form::Call) && !matches!(fact.parts(), Some((":-", _)));
        let indicator = Indicator::of(fact).filter(|_| is_fact && !self.is_library && !self.at_run_time)?;
        let program = &self.compiler.program;
        let store = match self.compiler.callee(self.scope, &indicator) {
            Callee::Program(id) => {
                let source = &program.predicates[id];
                store_name(&program.modules[source.module].name, &source.indicator)
            }
            Callee::Undefined => store_name(&program.modules[USER].name, &indicator),
            Callee::Library(_) => return None,
        };
        let id = if name == "retract" { self.compiler.variable() } else { Term::Int(ASSERTED) };
        let row = extended(store.clone(), fact.args(), [Term::atom("true"), id]);
        let code = match name {
            "retract" => Term::app("take_fact", [Term::Atom(store.clone()), row]),
            "asserta" => Term::app("add_fact", [Term::atom("first"), row]),
            _ => Term::app("add_fact", [Term::atom("last"), row]),
        };
        // The first change takes the slow path, which makes the table and checks that this is allowed.
        Some(if_then(Term::app("is_table", [Term::Atom(store)]), code))
    }

    /// A compiled closure for `[X, Y]>>Goal`, which is called with `count` arguments.
    pub(super) fn lambda(&mut self, closure: &Term, count: usize, context: Context) -> Option<Term> {
        let (">>", [parameters, body]) = closure.parts()? else { return None };
        let parameters = parameters.items().filter(|all| all.len() == count)?;
        let (goal, callee) =
            (Goal::of(body), self.compiler.callee(self.scope, &Indicator::new(">>", count + 2)));
        let in_program_text = !self.at_run_time && matches!(self.scope, GoalScope::Program(_));
        let is_unknown = |part: &Goal| matches!(part.form, Form::Closure(..) | Form::In(..));
        let is_known = !goal.all().any(is_unknown) && !goal.is_malformed();
        if !(in_program_text && is_known && matches!(callee, Callee::Library(_))) {
            return None;
        }
        // A lambda is copied before each call. That matters only for the variables that it shares.
        let (shared, values) = (self.shared_variables(closure), self.compiler.variable());
        let arguments = Vec::from_iter((0..count).map(|_| self.compiler.variable()));
        let copy_goal =
            (!shared.args().is_empty()).then(|| Term::app("plain_copy", [values.clone(), shared.clone()]));
        let unifications =
            arguments.iter().zip(parameters).map(|(value, to)| Term::app("=", [to.clone(), value.clone()]));
        let prelude = copy_goal.into_iter().chain(unifications).collect();
        let index = self.lift(goal, context);
        self.compiler.need(Work::Lifted(index));
        let lifted = &mut self.compiler.lifted[index];
        let name = Indicator::of(&lifted.head)?.name;
        (lifted.head, lifted.prelude) = (extended(name.clone(), &[values], arguments), prelude);
        Some(lifted_closure(Term::app(name, [shared])))
    }

    /// The list of the variables of `closure` that may also occur in the rest of the clause.
    fn shared_variables(&self, closure: &Term) -> Term {
        let clause = self.clause.map(|clause| self.compiler.program.clauses[clause].as_plain());
        let clause = clause.map(|(head, body)| Term::list([head, body]));
        let (in_clause, inside) = (clause.as_ref().map(occurrences), occurrences(closure));
        let is_shared = |name: &str| in_clause.as_ref().is_none_or(|all| all.get(name) != inside.get(name));
        Term::list(closure.variables().into_iter().filter(|name| is_shared(name)).map(Term::Var))
    }
}

/// The arguments of a library call. A template of `format` becomes an atom, which costs nothing to build.
pub fn with_atom_template(goal: &Term) -> Vec<Term> {
    let mut args = goal.args().to_vec();
    let place = usize::from(args.len() == 3);
    if let (Some(("format", _)), Some(Term::Str(text))) = (goal.parts(), goal.args().get(place)) {
        args[place] = Term::text_atom(text);
    }
    args
}
