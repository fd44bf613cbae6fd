//! Translates the control constructs of a clause's body. Scryer runs them as they are, so they mean
//! what they mean in `solve.pl`.

mod arithmetic;

pub use arithmetic::is_inlined;

use super::{
    Callee, Compiler, Context, GoalScope, Lifted, Mentions, Mode, Work, if_then, lifted_closure, resolve,
};
use crate::program::{Branch, ClauseId, Dialect, Form, Goal, Indicator, MAX_CONTROL_DEPTH};
use crate::syntax::{NIL, Name, Term};
use std::collections::HashSet;

/// The translator of one clause body, or of one goal.
pub struct Body<'c> {
    pub(super) compiler: &'c mut Compiler,
    pub(super) scope: GoalScope,
    pub(super) mode: Mode,
    pub(super) clause: Option<ClauseId>,
    /// The goal comes from the running program, not from source text.
    pub(super) at_run_time: bool,
    /// The goal is library source, which alone may call Scryer's predicates.
    pub(super) is_library: bool,
    /// This is the body of `clause` itself, and not a goal that was lifted out of the body.
    pub(super) is_whole_body: bool,
    /// Variables that hold a number at this point.
    pub(super) numbers: HashSet<Name>,
}

impl<'c> Body<'c> {
    pub fn new(compiler: &'c mut Compiler, scope: GoalScope, mode: Mode, clause: Option<ClauseId>) -> Self {
        let (is_library, numbers) = (matches!(scope, GoalScope::Library(_)), HashSet::new());
        Body { compiler, scope, mode, clause, at_run_time: false, is_whole_body: false, is_library, numbers }
    }

    /// Gives `goal` a predicate of its own, which is not compiled yet. Returns its index in `lifted`.
    pub(super) fn lift(&mut self, goal: Goal, context: Context) -> usize {
        let mut variables = Vec::from_iter(goal.term.variables().into_iter().map(Term::Var));
        // Scryer's arity stops at 255.
        if variables.len() > 200 {
            variables = vec![Term::list(variables)];
        }
        let (&Body { scope, mode, clause, .. }, index) = (&*self, self.compiler.lifted.len());
        let head = Term::app(format!("goal {index}"), variables);
        self.compiler.lifted.push(Lifted { head, prelude: Vec::new(), goal, scope, mode, clause, context });
        index
    }

    /// Lifts `goal`, has it compiled, and returns the call to it.
    pub(super) fn lift_now(&mut self, goal: Goal, context: Context) -> Term {
        let index = self.lift(goal, context);
        self.compiler.need(Work::Lifted(index));
        self.compiler.lifted[index].head.clone()
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.compiler.dialect(self.scope)
    }

    /// Translates `goal`. `cut_follows` says that a later cut would commit the clause to this goal's answer.
    pub fn goal(&mut self, goal: &Goal, context: Context, cut_follows: bool) -> Term {
        let here = if cut_follows { context.around(Context::Guard) } else { context };
        match &goal.form {
            Form::True => Term::atom("true"),
            Form::Fail | Form::Cut => goal.term.clone(),
            Form::And(goals) => self.conjunction(goals, context, cut_follows),
            Form::Or(branches) => self.disjunction(branches, context, cut_follows),
            Form::Not(inner) => self.negation(inner, here),
            Form::In(module, inner) => (self.qualified(module, inner, context, cut_follows))
                .unwrap_or_else(|| self.call_closure(&goal.term, &goal.term, &[])),
            Form::Opaque(inner) => self.opaque(inner, here),
            Form::Shorthand(_) if self.calls_program(&goal.term) => self.simple(&goal.term, here),
            Form::Shorthand(meaning) => self.goal(meaning, context, cut_follows),
            Form::Closure(closure, more) => match self.of_scryer_library(&goal.term) {
                Some(code) => code,
                None => self.call_closure(&goal.term, closure, more),
            },
            Form::Call => self.simple(&goal.term, here),
            Form::Malformed => self.call_closure(&goal.term, &goal.term, &[]),
            Form::TooDeep => {
                let limit = Term::atom(format!("{MAX_CONTROL_DEPTH}_nested_control_constructs"));
                self.compiler.throw(Term::app("representation_error", [limit]))
            }
        }
    }

    fn calls_program(&self, goal: &Term) -> bool {
        let callee = Indicator::of(goal).map(|indicator| self.compiler.callee(self.scope, &indicator));
        matches!(callee, Some(Callee::Program(_)))
    }

    /// Translates a goal that is not a control construct.
    fn simple(&mut self, goal: &Term, context: Context) -> Term {
        let code = match goal.parts().unwrap_or_default() {
            ("atom", [term]) if self.dialect() == Dialect::Swi => {
                return Term::conjunction([goal.clone(), Term::app("\\==", [term.clone(), Term::atom(NIL)])]);
            }
            (name, args) if resolve::is_direct(name, args.len()) => return goal.clone(),
            _ if self.calls_program(goal) => self.call(goal, context),
            ("host", [_] | [_, _]) if self.is_library => goal.clone(),
            ("mentions", [feature]) if self.is_library => {
                let Mentions { depth_limit, portray, .. } = self.compiler.mentions;
                let holds = if feature.as_atom() == Some("portray") { portray } else { depth_limit };
                Term::atom(if holds { "true" } else { "fail" })
            }
            ("rarely", [inner]) if self.is_library => {
                let index = self.lift(Goal::of(inner), context);
                let closure = lifted_closure(self.compiler.lifted[index].head.clone());
                Term::app("call_goal", [closure, Term::atom("user")])
            }
            _ => match arithmetic::known_constraint(goal).filter(|_| !self.is_library && !self.at_run_time) {
                Some(shortcut) => Term::disjunction([shortcut, self.call(goal, context)]),
                None => arithmetic::inline(self, goal).unwrap_or_else(|| self.call(goal, context)),
            },
        };
        self.with_bookkeeping(goal, code)
    }

    fn conjunction(&mut self, goals: &[Goal], context: Context, cut_follows: bool) -> Term {
        let last_cut = goals.iter().rposition(Goal::has_cut).unwrap_or(0);
        let (mut codes, mut next) = (Vec::new(), 0);
        while next < goals.len() {
            let is_plain = !self.at_run_time && !self.compiler.mentions.depth_limit;
            let run = arithmetic::integer_sequence(&goals[next..]).filter(|(count, _)| {
                is_plain && !goals[next..next + count].iter().any(|goal| self.calls_program(&goal.term))
            });
            let (count, shortcut) = run.map_or((1, None), |(count, branch)| (count, Some(branch)));
            let goal_codes = (next..next + count)
                .map(|index| self.goal(&goals[index], context, cut_follows || index < last_cut));
            let goal_codes = Term::conjunction(Vec::from_iter(goal_codes));
            codes.push(Term::disjunction(shortcut.into_iter().chain([goal_codes])));
            next += count;
        }
        Term::conjunction(codes)
    }

    fn disjunction(&mut self, branches: &[Branch], context: Context, cut_follows: bool) -> Term {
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
        self.join_branches(branches, arms)
    }

    /// `arms` has the code for the condition and the body of each branch.
    fn join_branches(&mut self, branches: &[Branch], arms: Vec<(Option<Term>, Term)>) -> Term {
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
            let guards = has_flag.then(|| on_flag("flag_is_down")).into_iter().chain(condition);
            has_flag |= branch.is_soft;
            codes.push(match branch.condition {
                Some(_) if !branch.is_soft => if_then(Term::conjunction(guards), then),
                _ => Term::conjunction(guards.chain([then])),
            });
        }
        // A lone `->` gets an explicit else, so that it cannot take the else of the code around it.
        codes.extend((codes.len() == 1).then(|| Term::atom("fail")));
        let setup = has_flag.then(|| Term::conjunction([on_flag("soft_cut_flag"), newest_choice(&outer)]));
        Term::conjunction(setup.into_iter().chain([Term::disjunction(codes)]))
    }

    fn negation(&mut self, inner: &Goal, context: Context) -> Term {
        let numbers = self.numbers.clone();
        let code = self.opaque(inner, context.around(Context::Negated));
        self.numbers = numbers;
        Term::app("\\+", [code])
    }

    /// Translates a goal whose cuts are local to it.
    fn opaque(&mut self, goal: &Goal, context: Context) -> Term {
        if goal.has_cut() { self.lift_now(goal.clone(), context) } else { self.goal(goal, context, false) }
    }

    /// Translates `module:inner`. `None` if a program would gain a library module's rights by it.
    fn qualified(&mut self, module: &str, inner: &Goal, context: Context, cut_follows: bool) -> Option<Term> {
        if self.is_library && module == "scryer" {
            return Some(inner.term.clone());
        }
        let outer = std::mem::replace(&mut self.scope, self.compiler.scope_named(module));
        let is_allowed = !matches!((outer, self.scope), (GoalScope::Program(_), GoalScope::Library(_)));
        let code = is_allowed.then(|| self.goal(inner, context, cut_follows));
        self.scope = outer;
        code
    }

    /// The code for `scryer(Library):Goal`, which only our library may write.
    fn of_scryer_library(&mut self, goal: &Term) -> Option<Term> {
        let (":", [module, inner]) = goal.parts().filter(|_| self.is_library)? else { return None };
        let ("scryer", [name @ Term::Atom(library)]) = module.parts()? else { return None };
        self.compiler.need_scryer_library(library);
        Some(Term::app(":", [name.clone(), inner.clone()]))
    }
}
