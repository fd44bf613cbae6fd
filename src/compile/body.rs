//! Translates the control constructs of a clause's body. Scryer runs them as they are, so they mean
//! what they mean in `solve.pl`.

use super::resolve::{self, Scope};
use super::{Compiler, Context, Mode, Work, arithmetic};
use crate::program::{Dialect, Indicator};
use crate::syntax::{NIL, Name, Term};
use std::collections::HashSet;

/// The open ends of a threaded proof's two lists: its shape and its goals.
#[derive(Clone, PartialEq)]
pub struct Log(pub [Term; 2]);

impl Log {
    pub fn fetch(&self) -> Term {
        Term::app("$fetch_global_var", [Term::atom("log"), Term::app("log", self.0.clone())])
    }

    pub fn store(&self) -> Term {
        Term::app("$store_backtrackable_global_var", [Term::atom("log"), Term::app("log", self.0.clone())])
    }
}

/// One body being translated.
pub struct Body<'c> {
    pub(super) compiler: &'c mut Compiler,
    pub(super) scope: Scope,
    pub(super) mode: Mode,
    pub(super) clause: Option<usize>,
    /// The goal comes from the running program, not from source text.
    pub(super) run_time: bool,
    /// Whether this is library source, which may call Scryer.
    pub(super) trusted: bool,
    pub(super) log: Log,
    /// How many nodes it adds to a threaded proof, if that is fixed.
    pub(super) calls: Option<u32>,
    /// Variables that hold a number at this point.
    pub(super) numbers: HashSet<Name>,
}

/// Whether the translation itself gives this predicate its meaning.
pub fn is_built_in(indicator: &Indicator) -> bool {
    matches!(
        (&*indicator.name, indicator.arity),
        ("," | ";" | "->" | "*->" | "=" | "\\=" | "==" | "\\==" | "forall" | ":", 2)
            | (
                "\\+"
                    | "not"
                    | "once"
                    | "ignore"
                    | "var"
                    | "nonvar"
                    | "atom"
                    | "number"
                    | "integer"
                    | "float",
                1
            )
            | ("!" | "true" | "otherwise" | "fail" | "false", 0)
            | ("call", 1..)
    )
}

/// Whether `goal` has a cut that belongs to the clause around it.
pub fn has_cut(goal: &Term) -> bool {
    goal.conjuncts().into_iter().any(|goal| match goal.parts() {
        Some(("!", [])) => true,
        Some((";", [left, right])) => has_cut(left) || has_cut(right),
        Some(("->" | "*->" | ":", [_, then])) => has_cut(then),
        _ => false,
    })
}

fn either(left: Term, right: Term) -> Term {
    Term::app(";", [left, right])
}

fn when(condition: Term, then: Term) -> Term {
    Term::app("->", [condition, then])
}

impl<'c> Body<'c> {
    pub fn new(compiler: &'c mut Compiler, scope: Scope, mode: Mode, clause: Option<usize>) -> Body<'c> {
        let log = Log([Term::var("Shape#"), Term::var("Goals#")]);
        let trusted = matches!(scope, Scope::Library(_));
        Body {
            compiler,
            scope,
            mode,
            clause,
            run_time: false,
            trusted,
            log,
            calls: Some(0),
            numbers: HashSet::new(),
        }
    }

    pub fn at_run_time(self) -> Self {
        Body { run_time: true, trusted: false, ..self }
    }

    /// The code for a goal that is called from outside any compiled clause.
    pub fn whole(mut self, goal: &Term, context: Context) -> Term {
        let start = self.log.clone();
        let code = self.goal(goal, context, false);
        if self.log == start { code } else { Term::conjunction([start.fetch(), code, self.log.store()]) }
    }

    pub(super) fn dialect(&self) -> Dialect {
        resolve::dialect(&self.compiler.program, self.scope)
    }

    /// `cut_follows` if a later cut would commit the clause to this goal's answer.
    pub fn goal(&mut self, goal: &Term, context: Context, cut_follows: bool) -> Term {
        let here = if cut_follows { context.around(Context::Guard) } else { context };
        let Some((name, args)) = goal.parts() else { return self.call_closure(goal, goal, &[], here) };
        let own = |body: &Self| {
            let indicator = Indicator::new(name, args.len());
            matches!(body.compiler.callee(body.scope, &indicator), resolve::Callee::Program(_))
        };
        let truth = Term::atom("true");
        match (name, args) {
            (",", [_, _]) => self.conjunction(goal, context, cut_follows),
            (";", [left, right]) => self.disjunction(left, right, context, cut_follows),
            ("->", [_, _]) => self.disjunction(goal, &Term::atom("fail"), context, cut_follows),
            ("*->", [condition, then]) => {
                let condition = self.opaque(condition, here);
                Term::conjunction([condition, self.goal(then, context, cut_follows)])
            }
            ("\\+", [inner]) => self.negation(inner, here),
            ("!" | "true" | "fail", []) | ("=" | "\\=" | "==" | "\\==", [_, _]) => goal.clone(),
            ("var" | "nonvar" | "number" | "integer" | "float", [_]) => goal.clone(),
            ("false", []) => Term::atom("fail"),
            ("atom", [_]) if self.dialect() == Dialect::Scryer => goal.clone(),
            ("atom", [term]) => {
                Term::conjunction([goal.clone(), Term::app("\\==", [term.clone(), Term::atom(NIL)])])
            }
            ("call", [inner]) if inner.parts().is_some() && is_well_formed(inner) => self.opaque(inner, here),
            ("call", [closure, more @ ..]) => self.call_closure(goal, closure, more, here),
            (":", [module, inner]) => self.qualified(goal, module, inner, context, cut_follows),
            _ if own(self) => self.call(goal, here),
            ("otherwise", []) => truth,
            ("not", [inner]) => self.negation(inner, here),
            ("once", [inner]) => self.goal(&when(inner.clone(), truth), context, cut_follows),
            ("ignore", [inner]) => {
                self.disjunction(&when(inner.clone(), truth.clone()), &truth, context, cut_follows)
            }
            ("forall", [condition, action]) => {
                let condition = Term::app("call", [condition.clone()]);
                self.negation(&Term::conjunction([condition, Term::app("\\+", [action.clone()])]), here)
            }
            ("host", [_] | [_, _]) if self.trusted => goal.clone(),
            ("rarely", [inner]) if self.trusted => {
                let closure = self.lifted_closure(inner, here, false);
                Term::app("call_goal", [closure, Term::atom("user")])
            }
            _ => match arithmetic::known_constraint(goal).filter(|_| !self.trusted && !self.run_time) {
                Some(shortcut) => either(shortcut, self.call(goal, here)),
                None => arithmetic::inline(self, goal).unwrap_or_else(|| self.call(goal, here)),
            },
        }
    }

    fn conjunction(&mut self, goal: &Term, context: Context, cut_follows: bool) -> Term {
        let goals = goal.conjuncts();
        let last_cut = goals.iter().rposition(|goal| has_cut(goal)).unwrap_or(0);
        let codes: Vec<Term> = (goals.iter().enumerate())
            .map(|(index, goal)| self.goal(goal, context, cut_follows || index < last_cut))
            .collect();
        Term::conjunction(codes.iter().flat_map(Term::conjuncts).cloned())
    }

    fn disjunction(&mut self, left: &Term, right: &Term, context: Context, cut_follows: bool) -> Term {
        let (start, numbers) = (self.log.clone(), self.numbers.clone());
        let (arrow, condition, then) = match left.parts() {
            Some((arrow @ ("->" | "*->"), [condition, then])) => {
                (arrow, Some(self.opaque(condition, context.around(Context::Guard))), then)
            }
            _ => ("", None, left),
        };
        let mut then = self.goal(then, context, cut_follows);
        let then_log = std::mem::replace(&mut self.log, start.clone());
        self.numbers = numbers.clone();
        let mut otherwise = self.goal(right, context, cut_follows);
        self.numbers = numbers;
        if then_log != start || self.log != start {
            let joined = Log([self.compiler.variable(), self.compiler.variable()]);
            let join = |code: Term, log: &Log| {
                let ends =
                    log.0.iter().zip(&joined.0).map(|(end, to)| Term::app("=", [end.clone(), to.clone()]));
                Term::conjunction([code].into_iter().chain(ends))
            };
            (then, otherwise) = (join(then, &then_log), join(otherwise, &self.log));
            (self.log, self.calls) = (joined, None);
        }
        match condition {
            Some(condition) if arrow == "->" => either(when(condition, then), otherwise),
            Some(condition) => {
                let flag = self.compiler.variable();
                let on = |name: &str| Term::app(name, [flag.clone()]);
                let then = Term::conjunction([condition, on("raise_flag"), then]);
                let otherwise = Term::conjunction([on("flag_is_down"), otherwise]);
                Term::conjunction([on("soft_cut_flag"), either(then, otherwise)])
            }
            // The `true` keeps code that is an if-then from taking the other branch as its else.
            None if then.parts().is_some_and(|(name, _)| name == "->") => {
                either(Term::conjunction([Term::atom("true"), then]), otherwise)
            }
            None => either(then, otherwise),
        }
    }

    fn negation(&mut self, inner: &Term, context: Context) -> Term {
        let before = (self.log.clone(), self.calls, self.numbers.clone());
        let code = self.opaque(inner, context.around(Context::Negated));
        (self.log, self.calls, self.numbers) = before;
        Term::app("\\+", [code])
    }

    /// A goal whose cuts are its own.
    fn opaque(&mut self, goal: &Term, context: Context) -> Term {
        if !has_cut(goal) {
            return self.goal(goal, context, false);
        }
        let index = self.compiler.lift(goal, self.scope, self.mode, self.clause, context);
        self.compiler.need(Work::Lifted(index));
        self.handing_over_log(self.compiler.lifted[index].head.clone())
    }

    fn qualified(
        &mut self,
        goal: &Term,
        module: &Term,
        inner: &Term,
        context: Context,
        cut_follows: bool,
    ) -> Term {
        match module.parts() {
            Some(("scryer", [])) if self.trusted => inner.clone(),
            Some(("scryer", [Term::Atom(library)])) if self.trusted => {
                self.compiler.need_scryer_library(library);
                self.compiler.unthreadable |= &**library == "freeze";
                Term::app(":", [Term::Atom(library.clone()), inner.clone()])
            }
            Some((name, [])) if inner.parts().is_some() => {
                let outer = std::mem::replace(&mut self.scope, self.compiler.scope_named(name));
                // A program that steps into a library module must not gain the library's rights.
                let code = match (outer, self.scope) {
                    (Scope::Program(_), Scope::Library(_)) => None,
                    _ => Some(self.goal(inner, context, cut_follows)),
                };
                self.scope = outer;
                code.unwrap_or_else(|| self.call_closure(goal, goal, &[], context))
            }
            _ => self.call_closure(goal, goal, &[], context),
        }
    }
}

/// Whether nothing in the control constructs of `goal` is a number or a string.
pub fn is_well_formed(goal: &Term) -> bool {
    goal.conjuncts().into_iter().all(|goal| match goal.parts() {
        Some((";" | "->" | "*->", [left, right])) => is_well_formed(left) && is_well_formed(right),
        Some(_) => true,
        None => matches!(goal, Term::Var(_)),
    })
}
