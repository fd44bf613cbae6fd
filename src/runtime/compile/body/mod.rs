//! Translates the control constructs of a clause's body. Scryer runs them as they are, so they mean
//! what they mean in `solve.pl`.

mod arithmetic;

pub use arithmetic::is_inlined;

use super::mentions::Mentions;
use super::resolve::{self, Scope};
use super::{Compiler, Context, Mode, Work};
use crate::program::{Branch, ClauseId, Dialect, Form, Goal, Indicator, MAX_CONTROL_DEPTH};
use crate::syntax::{NIL, Name, Term};
use std::collections::HashSet;

/// One body being translated.
pub struct Body<'c> {
    pub(super) compiler: &'c mut Compiler,
    pub(super) scope: Scope,
    pub(super) mode: Mode,
    pub(super) clause: Option<ClauseId>,
    /// The goal comes from the running program, not from source text.
    pub(super) run_time: bool,
    /// Whether this is library source, which may call Scryer.
    pub(super) trusted: bool,
    /// It is the body of `clause`, and not a goal that was lifted out of that.
    pub(super) is_whole_body: bool,
    /// Variables that hold a number at this point.
    pub(super) numbers: HashSet<Name>,
}

impl<'c> Body<'c> {
    pub fn new(compiler: &'c mut Compiler, scope: Scope, mode: Mode, clause: Option<ClauseId>) -> Body<'c> {
        let trusted = matches!(scope, Scope::Library(_));
        Body {
            compiler,
            scope,
            mode,
            clause,
            run_time: false,
            is_whole_body: false,
            trusted,
            numbers: HashSet::new(),
        }
    }

    pub fn at_run_time(self) -> Self {
        Body { run_time: true, trusted: false, ..self }
    }

    pub(super) fn dialect(&self) -> Dialect {
        resolve::dialect(&self.compiler.program, self.scope)
    }

    /// `cut_follows` if a later cut would commit the clause to this goal's answer.
    pub fn goal(&mut self, goal: &Goal, context: Context, cut_follows: bool) -> Term {
        let here = if cut_follows { context.around(Context::Guard) } else { context };
        match &goal.form {
            Form::True => Term::atom("true"),
            Form::Fail | Form::Cut => goal.term.clone(),
            Form::And(goals) => self.conjunction(goals, context, cut_follows),
            Form::Or(branches) => self.choice(branches, context, cut_follows),
            Form::Not(inner) => self.negation(inner, here),
            Form::In(module, inner) => self.qualified(goal, module, inner, context, cut_follows),
            Form::Opaque(inner) => self.opaque(inner, here),
            Form::Shorthand(_) if self.is_own(&goal.term) => self.simple(&goal.term, here),
            Form::Shorthand(meaning) => self.goal(meaning, context, cut_follows),
            Form::Closure(closure, more) => match self.of_scryer_library(&goal.term) {
                Some(code) => code,
                None => self.call_closure(&goal.term, closure, more),
            },
            Form::Call => self.simple(&goal.term, here),
            Form::Malformed => self.call_closure(&goal.term, &goal.term, &[]),
            Form::TooDeep => {
                let limit = Term::atom(format!("{MAX_CONTROL_DEPTH}_nested_control_constructs"));
                let error = [Term::app("representation_error", [limit]), self.compiler.variable()];
                Term::app("throw", [Term::app("error", error)])
            }
        }
    }

    fn is_own(&self, goal: &Term) -> bool {
        let callee = Indicator::of(goal).map(|indicator| self.compiler.callee(self.scope, &indicator));
        matches!(callee, Some(resolve::Callee::Program(_)))
    }

    /// A goal that is no control construct.
    fn simple(&mut self, goal: &Term, context: Context) -> Term {
        let code = match goal.parts().unwrap_or_default() {
            ("atom", [term]) if self.dialect() == Dialect::Swi => {
                return Term::conjunction([goal.clone(), Term::app("\\==", [term.clone(), Term::atom(NIL)])]);
            }
            (name, args) if resolve::is_direct(name, args.len()) => return goal.clone(),
            _ if self.is_own(goal) => self.call(goal, context),
            ("host", [_] | [_, _]) if self.trusted => goal.clone(),
            ("mentions", [feature]) if self.trusted => {
                let Mentions { depth_limit, portray, .. } = self.compiler.mentions;
                let holds = if feature.as_atom() == Some("portray") { portray } else { depth_limit };
                Term::atom(if holds { "true" } else { "fail" })
            }
            ("rarely", [inner]) if self.trusted => {
                let closure = self.lifted_closure(Goal::of(inner), context, false);
                Term::app("call_goal", [closure, Term::atom("user")])
            }
            _ => match arithmetic::known_constraint(goal).filter(|_| !self.trusted && !self.run_time) {
                Some(shortcut) => Term::disjunction([shortcut, self.call(goal, context)]),
                None => arithmetic::inline(self, goal).unwrap_or_else(|| self.call(goal, context)),
            },
        };
        self.watched(goal, code)
    }

    fn conjunction(&mut self, goals: &[Goal], context: Context, cut_follows: bool) -> Term {
        let last_cut = goals.iter().rposition(Goal::has_cut).unwrap_or(0);
        let (mut codes, mut next) = (Vec::new(), 0);
        while next < goals.len() {
            let is_plain = !self.run_time && !self.compiler.mentions.depth_limit;
            let run = arithmetic::on_integers(&goals[next..]).filter(|(count, _)| {
                is_plain && !goals[next..next + count].iter().any(|own| self.is_own(&own.term))
            });
            let (count, shortcut) = run.map_or((1, None), |(count, branch)| (count, Some(branch)));
            let each = (next..next + count)
                .map(|index| self.goal(&goals[index], context, cut_follows || index < last_cut));
            let each = Term::conjunction(Vec::from_iter(each));
            codes.push(Term::disjunction(shortcut.into_iter().chain([each])));
            next += count;
        }
        Term::conjunction(codes)
    }

    fn choice(&mut self, branches: &[Branch], context: Context, cut_follows: bool) -> Term {
        if let [Branch { condition: Some(condition), is_soft: true, then }] = branches {
            let here = if cut_follows { context.around(Context::Guard) } else { context };
            return Term::conjunction([self.opaque(condition, here), self.goal(then, context, cut_follows)]);
        }
        let numbers = self.numbers.clone();
        let mut arms = Vec::new();
        for Branch { condition, then, .. } in branches {
            let condition = condition.as_ref().map(|goal| self.opaque(goal, context.around(Context::Guard)));
            let then = self.goal(then, context, cut_follows);
            arms.push((condition, then));
            self.numbers.clone_from(&numbers);
        }
        // Once the condition of a soft cut has held, its flag bars the branches that follow.
        let (flag, mut has_flag, mut codes) = (self.compiler.variable(), false, Vec::new());
        let on_flag = |name: &str| Term::app(name, [flag.clone()]);
        let newest_choice = |level: &Term| Term::app("$get_b_value", [level.clone()]);
        let outer = self.compiler.variable();
        for (branch, (mut condition, then)) in branches.iter().zip(arms) {
            if branch.is_soft {
                let level = self.compiler.variable();
                let commit = Term::app("soft_cut", [flag.clone(), outer.clone(), level.clone()]);
                condition = condition.map(|goal| Term::conjunction([newest_choice(&level), goal, commit]));
            }
            let before = has_flag.then(|| on_flag("flag_is_down")).into_iter().chain(condition);
            has_flag |= branch.is_soft;
            codes.push(match branch.condition {
                Some(_) if !branch.is_soft => Term::app("->", [Term::conjunction(before), then]),
                _ => Term::conjunction(before.chain([then])),
            });
        }
        // With an else of its own, this code cannot take that of the code around it.
        codes.extend((codes.len() == 1).then(|| Term::atom("fail")));
        let flagged = has_flag.then(|| Term::conjunction([on_flag("soft_cut_flag"), newest_choice(&outer)]));
        Term::conjunction(flagged.into_iter().chain([Term::disjunction(codes)]))
    }

    fn negation(&mut self, inner: &Goal, context: Context) -> Term {
        let numbers = self.numbers.clone();
        let code = self.opaque(inner, context.around(Context::Negated));
        self.numbers = numbers;
        Term::app("\\+", [code])
    }

    /// A goal whose cuts are its own.
    fn opaque(&mut self, goal: &Goal, context: Context) -> Term {
        if !goal.has_cut() {
            return self.goal(goal, context, false);
        }
        let index = self.compiler.lift(goal.clone(), self.scope, self.mode, self.clause, context);
        self.compiler.need(Work::Lifted(index));
        self.compiler.lifted[index].head.clone()
    }

    fn qualified(
        &mut self,
        goal: &Goal,
        module: &str,
        inner: &Goal,
        context: Context,
        cut_follows: bool,
    ) -> Term {
        if self.trusted && module == "scryer" {
            return inner.term.clone();
        }
        let outer = std::mem::replace(&mut self.scope, self.compiler.scope_named(module));
        // A program that steps into a library module must not gain the library's rights.
        let code = match (outer, self.scope) {
            (Scope::Program(_), Scope::Library(_)) => None,
            _ => Some(self.goal(inner, context, cut_follows)),
        };
        self.scope = outer;
        code.unwrap_or_else(|| self.call_closure(&goal.term, &goal.term, &[]))
    }

    /// The code for `scryer(Library):Goal`, which only our library may write.
    fn of_scryer_library(&mut self, goal: &Term) -> Option<Term> {
        let (":", [module, inner]) = goal.parts().filter(|_| self.trusted)? else { return None };
        let ("scryer", [name @ Term::Atom(library)]) = module.parts()? else { return None };
        self.compiler.need_scryer_library(library);
        Some(Term::app(":", [name.clone(), inner.clone()]))
    }
}
