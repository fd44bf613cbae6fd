//! Follows a body from left to right and through its branches, and shows each goal with what is certain of
//! the variables there.

use super::context::{Callee, Context};
use super::kinds::Kinds;
use super::state::{ANYTHING, Equation, State, Value};
use crate::program::{Clause, ClauseKind, Form, Goal, Indicator, is_control};
use crate::runtime::library_meta;
use crate::syntax::{DOT, Layout, Span, Term, is_variable};

/// Goals that are nested more deeply than this are not looked at.
const MAX_DEPTH: usize = 60;

/// Whether a clause is too long to examine: the work grows with its goals times its variables.
pub fn is_too_long(clause: &Clause) -> bool {
    const MAX_GOALS: usize = 400;
    clause.goal.all().nth(MAX_GOALS).is_some()
}

/// What a goal stands in.
#[derive(Clone, Copy, Default)]
pub struct Surroundings {
    pub module: usize,
    /// How many constructs, other than conjunctions.
    pub depth: usize,
    /// A condition or a negation, where a goal may well be meant to fail.
    pub is_tested: bool,
    pub is_negated: bool,
    /// A `catch/3`, where a goal may well be meant to raise an error.
    pub is_caught: bool,
}

/// A call or a negation, just before it runs.
pub struct Site<'a> {
    pub goal: &'a Goal,
    pub name: Indicator,
    pub callee: Callee,
    pub state: &'a State,
    pub within: Surroundings,
    /// None in a directive or a test.
    pub clause: Option<&'a Clause>,
}

impl<'a> Site<'a> {
    pub fn args(&self) -> &'a [Term] {
        self.goal.term.args()
    }

    /// The goal's name and arguments, if it calls the library.
    pub fn library_call(&self) -> Option<(&'a str, &'a [Term])> {
        self.goal.term.parts().filter(|_| self.callee == Callee::Library)
    }

    /// Where a part of the goal first stands.
    pub fn span_of(&self, part: &Term) -> Span {
        self.goal.layout.of(&self.goal.term, part).unwrap_or(self.goal.span)
    }

    /// The first argument that is of a kind which the predicate never accepts, with the kinds that it does.
    pub fn wrong_kind(&self, context: &Context) -> Option<(usize, Kinds)> {
        let takes = context.parameters(self.callee, &self.name).iter().map(|parameter| parameter.takes);
        takes.enumerate().find(|&(place, takes)| self.state.kinds(&self.args()[place]).excludes(takes))
    }

    /// The clauses that the goal calls, if they are all known and are few enough to go through for each call.
    pub fn clauses<'p>(&self, context: &Context<'p>) -> Option<impl Iterator<Item = &'p Clause> + use<'p>> {
        const MAX_CLAUSES: usize = 300;
        let Callee::Program(predicate) = self.callee else { return None };
        let is_small = context.program.predicates[predicate].clauses.len() <= MAX_CLAUSES;
        (is_small && context.summaries.contains_key(&predicate))
            .then(|| context.program.clauses_of(predicate))
    }

    pub fn may_match(&self, clause: &Clause) -> bool {
        self.args()
            .iter()
            .zip(clause.head.args())
            .all(|(argument, pattern)| self.state.may_match(argument, pattern))
    }

    /// The arguments of which each is enough to keep the call from succeeding.
    pub fn misfits(&self, context: &Context) -> Vec<usize> {
        let matches_none = |&place: &usize| {
            let is_matched =
                |clause: &Clause| self.state.may_match(&self.args()[place], &clause.head.args()[place]);
            self.clauses(context).is_some_and(|mut clauses| !clauses.any(is_matched))
        };
        (0..self.name.arity)
            .filter(matches_none)
            .chain(self.wrong_kind(context).map(|(place, _)| place))
            .collect()
    }

    pub fn is_recursive(&self) -> bool {
        self.clause.is_some_and(|clause| self.callee == Callee::Program(clause.predicate))
    }
}

/// Visits the goals of a clause, and gives what is certain after them.
pub fn follow_clause(context: &Context, clause: &Clause, visit: &mut dyn FnMut(&Site)) -> State {
    let mut state = State::on_entering(&clause.head);
    if is_too_long(clause) {
        return state;
    }
    if let ClauseKind::SingleSided { guard } = &clause.kind {
        state.forget(&clause.head);
        guard.iter().for_each(|guard| state.forget(guard));
    }
    // `Dict.key` is a goal of its own, which runs first.
    let is_lookup = |part: &&Term| matches!(part.parts(), Some((DOT, _)));
    clause.body.subterms().filter(is_lookup).for_each(|lookup| state.forget(lookup));
    let within = Surroundings { module: context.module_of(clause), ..Surroundings::default() };
    let body = Goal::located(&clause.body, &clause.body_layout);
    Flow { context, clause: Some(clause), visit }.goal(&body, &mut state, within);
    state
}

/// Visits the goals of a directive or a test.
pub fn follow_goal(context: &Context, goal: &Term, module: usize, span: Span, visit: &mut dyn FnMut(&Site)) {
    let within = Surroundings { module, ..Surroundings::default() };
    Flow { context, clause: None, visit }.goal(
        &Goal::located(goal, &Layout::leaf(span)),
        &mut State::default(),
        within,
    );
}

struct Flow<'a> {
    context: &'a Context<'a>,
    clause: Option<&'a Clause>,
    visit: &'a mut dyn FnMut(&Site),
}

impl Flow<'_> {
    fn goal(&mut self, goal: &Goal, state: &mut State, within: Surroundings) {
        let inside = Surroundings { depth: within.depth + 1, ..within };
        let is_redefined = || {
            Indicator::of(&goal.term)
                .is_some_and(|name| self.context.program.resolve(within.module, &name).is_some())
        };
        match &goal.form {
            _ if within.depth > MAX_DEPTH => state.forget(&goal.term),
            Form::And(goals) => goals.iter().for_each(|goal| self.goal(goal, state, within)),
            Form::Or(branches) => {
                let ends = branches.iter().map(|branch| {
                    let mut end = state.clone();
                    if let Some(condition) = &branch.condition {
                        self.goal(condition, &mut end, Surroundings { is_tested: true, ..inside });
                    }
                    self.goal(&branch.then, &mut end, inside);
                    end
                });
                *state = ends.reduce(State::joined).unwrap_or_default();
            }
            Form::Shorthand(_) if is_redefined() => self.call(goal, state, within),
            _ if let Some(negated) = goal.negated_goal() => self.negation(goal, negated, state, within),
            Form::Shorthand(_) if matches!(goal.term.parts(), Some(("forall", _))) => {
                let mut local = state.clone();
                (0..2).for_each(|place| self.argument(goal, place, &mut local, within));
            }
            Form::Shorthand(inner) | Form::Opaque(inner) => self.goal(inner, state, inside),
            Form::In(name, inner) if let Some(module) = self.context.module(name) => {
                self.goal(inner, state, Surroundings { module, ..inside });
            }
            Form::Call => self.call(goal, state, within),
            Form::Fail => state.is_unreachable = true,
            _ => state.forget(&goal.term),
        }
    }

    fn show(&mut self, goal: &Goal, name: &Indicator, callee: Callee, state: &State, within: Surroundings) {
        if !state.is_unreachable {
            (self.visit)(&Site { goal, name: name.clone(), callee, state, within, clause: self.clause });
        }
    }

    fn negation(&mut self, goal: &Goal, negated: &Goal, state: &mut State, within: Surroundings) {
        self.show(goal, &Indicator::new("\\+", 1), Callee::Library, state, within);
        let mut local = state.clone();
        self.goal(
            negated,
            &mut local,
            Surroundings { depth: within.depth + 1, is_tested: true, is_negated: true, ..within },
        );
        for part in negated.term.subterms().filter(|_| negated.negated_goal().is_none()) {
            if state.is_unbound(part) && !local.is_unbound(part) {
                state.set(part, Value::Unbound { negated_at: Some(goal.span) });
            }
        }
    }

    /// Follows an argument that is a goal.
    fn argument(&mut self, goal: &Goal, place: usize, state: &mut State, within: Surroundings) {
        self.closure(&goal.term.args()[place], goal.layout.arg(place), 0, state, within);
    }

    /// Follows a goal that lacks its last `count` arguments.
    fn closure(
        &mut self,
        mut term: &Term,
        mut layout: &Layout,
        count: usize,
        state: &mut State,
        within: Surroundings,
    ) {
        while let (Some(("^", [_, inner])), 0) = (term.parts(), count) {
            (term, layout) = (inner, layout.arg(1));
        }
        let goal = match term.parts() {
            Some((">>", [parameters, body]))
                if parameters.items().is_some_and(|items| items.len() == count) =>
            {
                Goal::located(body, layout.arg(1))
            }
            _ if count == 0 => Goal::located(term, layout),
            Some((name, args))
                if name.starts_with(char::is_alphabetic) && !is_control(name, args.len() + count) =>
            {
                Goal::located(&Term::app(name, [args, &vec![Term::var(ANYTHING); count]].concat()), layout)
            }
            _ => return,
        };
        self.goal(&goal, state, Surroundings { depth: within.depth + 1, ..within });
    }

    fn call(&mut self, goal: &Goal, state: &mut State, within: Surroundings) {
        let Some(name) = Indicator::of(&goal.term) else { return };
        let callee = self.context.callee(within.module, &name);
        self.show(goal, &name, callee, state, within);
        match goal.term.parts().filter(|_| callee == Callee::Library).unwrap_or_default() {
            ("=", [left, right]) => unify(left, right, goal.span, state),
            ("==", [left, right]) if !state.is_unbound(left) && !state.is_unbound(right) => {
                unify(left, right, goal.span, state)
            }
            ("is", [result, expression]) if expression.is_number() => {
                unify(result, expression, goal.span, state)
            }
            ("is", [result, expression]) => {
                let kinds = state.result(expression);
                state.forget(expression);
                state.narrow(result, kinds);
            }
            ("throw", [_]) | ("halt", [] | [_]) => state.is_unreachable = true,
            ("findall" | "aggregate_all", [_, _, result]) => {
                self.argument(goal, 1, &mut state.clone(), within);
                state.forget(result);
                state.narrow(result, if &*name.name == "findall" { Kinds::LIST } else { Kinds::ANY });
            }
            ("bagof" | "setof", [_, _, result]) => {
                self.argument(goal, 1, &mut state.clone(), within);
                state.forget(&goal.term);
                state.narrow(result, Kinds::LIST);
            }
            (test, [tested]) if let Some(kinds) = Kinds::passing(test) => state.narrow(tested, kinds),
            _ => {
                let parameters = self.context.parameters(callee, &name).iter().zip(goal.term.args());
                let after = Vec::from_iter(parameters.map(|(parameter, argument)| {
                    let is_given = state.is_unbound(argument) || parameter.gives == parameter.takes;
                    (argument, if is_given { parameter.gives } else { Kinds::ANY })
                }));
                state.forget(&goal.term);
                self.goal_arguments(goal, &name, callee, state, within);
                after.into_iter().for_each(|(argument, kinds)| state.narrow(argument, kinds));
            }
        }
    }

    /// Follows the arguments that a library predicate calls. It may call them in any order, or not at all.
    fn goal_arguments(
        &mut self,
        goal: &Goal,
        name: &Indicator,
        callee: Callee,
        state: &State,
        within: Surroundings,
    ) {
        let modes = library_meta(name, self.context.program.dialect).filter(|_| callee == Callee::Library);
        let is_caught = within.is_caught || name.name.starts_with("catch");
        for (place, (mode, argument)) in
            modes.map_or(&[][..], Term::args).iter().zip(goal.term.args()).enumerate()
        {
            if let Some(count) = mode.as_int().or((mode.as_atom() == Some("//")).then_some(2)) {
                let within = Surroundings { is_caught, is_tested: true, ..within };
                self.closure(argument, goal.layout.arg(place), count as usize, &mut state.clone(), within);
            }
        }
    }
}

fn unify(left: &Term, right: &Term, span: Span, state: &mut State) {
    let values = [(left, right), (right, left)].map(|(variable, other)| {
        let (value, kinds) = (state.resolved(other).clone(), state.kinds(other));
        let equation = (!is_variable(&value)).then(|| Equation {
            value,
            span,
            is_assignment: state.is_unbound(variable),
        });
        let is_news = state.equation(variable).is_none() && kinds != Kinds::ANY;
        is_news.then_some((variable, Value::Bound { kinds, equation }))
    });
    state.forget(left);
    state.forget(right);
    values.into_iter().flatten().for_each(|(variable, value)| state.set(variable, value));
}
