//! What the text of a goal already tells, so that the library need not work it out at each call.

use super::body::Body;
use super::resolve::{Callee, Scope};
use super::stores::store_name;
use super::{Context, LIFTED, Work, extended};
use crate::program::{Form, Goal, Indicator, USER};
use crate::syntax::{Term, occurrences};

/// The `Id` of an asserted clause: see `store.pl`.
const ASSERTED: i64 = 2;

impl Body<'_> {
    /// For an assert or a retract of a fact that is spelt out, a test and the code for when it holds.
    pub(super) fn update(&mut self, goal: &Term) -> Option<Term> {
        let (name @ ("assert" | "assertz" | "asserta" | "retract"), [fact]) = goal.parts()? else {
            return None;
        };
        let is_fact = matches!(Goal::of(fact).form, Form::Call) && !matches!(fact.parts(), Some((":-", _)));
        let indicator = Indicator::of(fact).filter(|_| is_fact && !self.trusted && !self.run_time)?;
        let program = &self.compiler.program;
        let store = match self.compiler.callee(self.scope, &indicator) {
            Callee::Program(own) => {
                let source = &program.predicates[own];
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
        // The first change makes the table, and checks that it may be made.
        Some(Term::app("->", [Term::app("is_table", [Term::Atom(store)]), code]))
    }

    /// A compiled closure for `[X, Y]>>Goal`, which is called with `count` arguments.
    pub(super) fn lambda(&mut self, closure: &Term, count: usize, context: Context) -> Option<Term> {
        let (">>", [parameters, body]) = closure.parts()? else { return None };
        let parameters = parameters.items().filter(|all| all.len() == count)?;
        let (program, goal) = (self.compiler.program.clone(), Goal::of(body));
        let is_ours =
            matches!(self.compiler.callee(self.scope, &Indicator::new(">>", count + 2)), Callee::Library(_));
        let is_open = goal.all().any(|part| matches!(part.form, Form::Closure(..) | Form::In(..)));
        if !is_ours
            || is_open
            || goal.is_malformed()
            || self.run_time
            || !matches!(self.scope, Scope::Program(_))
        {
            return None;
        }
        // A lambda is copied before each call. That matters only for the variables that it shares.
        let clause = self.clause.map(|clause| program.clauses[clause].as_plain());
        let whole = clause.map(|(head, body)| Term::list([head, body]));
        let (all, own) = (whole.as_ref().map(occurrences), occurrences(closure));
        let is_shared = |name: &&str| all.as_ref().is_none_or(|all| all.get(name) != own.get(name));
        let shared =
            Term::list(closure.variables().into_iter().filter(|name| is_shared(&&**name)).map(Term::Var));
        let (given, passed) =
            (self.compiler.variable(), Vec::from_iter((0..count).map(|_| self.compiler.variable())));
        let copying =
            (!shared.args().is_empty()).then(|| Term::app("plain_copy", [given.clone(), shared.clone()]));
        let matching =
            passed.iter().zip(parameters).map(|(value, own)| Term::app("=", [own.clone(), value.clone()]));
        let prelude = copying.into_iter().chain(matching).collect();
        let index = self.compiler.lift(goal, self.scope, self.mode, self.clause, context);
        self.compiler.need(Work::Lifted(index));
        let lifted = &mut self.compiler.lifted[index];
        let name = Indicator::of(&lifted.head)?.name;
        (lifted.head, lifted.prelude) = (extended(name.clone(), &[given], passed), prelude);
        Some(Term::app(":", [Term::atom(LIFTED), Term::app(name, [shared])]))
    }
}

/// The arguments of a library call. A template of `format` becomes an atom, which is not built anew.
pub fn spelt_template(goal: &Term) -> Vec<Term> {
    let mut args = goal.args().to_vec();
    if let Some(("format", _)) = goal.parts()
        && let Some(template @ Term::Str(_)) = args.get_mut(usize::from(goal.args().len() == 3))
        && let Term::Str(text) = &*template
    {
        *template = Term::text_atom(&text.clone());
    }
    args
}
