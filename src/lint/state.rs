//! What is certain of a clause's variables at one point of its body.

use super::kinds::Kinds;
use super::library::result_of;
use crate::syntax::{Name, Span, Term, is_variable, occurrences};
use std::collections::HashMap;

#[derive(Clone, PartialEq)]
pub enum Value {
    /// Unbound, and shared with no other variable. A negation at this place may have tested it.
    Unbound {
        negated_at: Option<Span>,
    },
    /// Just what the caller gave as this argument: no goal has looked at it yet.
    Argument(usize),
    Bound {
        kinds: Kinds,
        equation: Option<Equation>,
    },
    Unknown,
}

/// The goal that gave a variable a value which is written out.
#[derive(Clone, PartialEq)]
pub struct Equation {
    pub value: Term,
    pub span: Span,
    /// The variable was unbound, so the goal was no test.
    pub is_assignment: bool,
}

/// The name of a variable that stands for any term, such as an argument that `maplist/2` adds.
pub const ANYTHING: &str = "_#anything";

#[derive(Clone, Default)]
pub struct State {
    /// A variable that is not here has not occurred yet.
    values: HashMap<Name, Value>,
    /// No run gets here.
    pub is_unreachable: bool,
}

impl State {
    pub fn on_entering(head: &Term) -> State {
        let (mut state, counts) = (State::default(), occurrences(head));
        state.forget(head);
        for (place, argument) in head.args().iter().enumerate() {
            if matches!(argument, Term::Var(name) if counts[&**name] == 1) {
                state.set(argument, Value::Argument(place));
            }
        }
        state
    }

    /// `Unknown` for a term that is no variable.
    pub fn value(&self, term: &Term) -> &Value {
        match term {
            Term::Var(name) if &**name != ANYTHING => {
                self.values.get(name).unwrap_or(&Value::Unbound { negated_at: None })
            }
            _ => &Value::Unknown,
        }
    }

    pub fn is_unbound(&self, term: &Term) -> bool {
        matches!(self.value(term), Value::Unbound { .. })
    }

    pub fn equation(&self, term: &Term) -> Option<&Equation> {
        if let Value::Bound { equation, .. } = self.value(term) { equation.as_ref() } else { None }
    }

    /// The value of a variable if that is written out, and else the term itself.
    pub fn resolved<'a>(&'a self, term: &'a Term) -> &'a Term {
        self.equation(term).map_or(term, |equation| &equation.value)
    }

    pub fn kinds(&self, term: &Term) -> Kinds {
        if let Value::Bound { kinds, .. } = self.value(term) { *kinds } else { Kinds::of(term) }
    }

    /// The kinds of number that an expression may come to.
    pub fn result(&self, expression: &Term) -> Kinds {
        let shallow = |part: &Term| match self.kinds(part) {
            kinds if kinds.is_within(Kinds::NUMBER) => kinds,
            _ => result_of(part),
        };
        match expression.parts() {
            Some(("+" | "-" | "*" | "/", operands))
                if operands.iter().any(|part| shallow(part) == Kinds::FLOAT) =>
            {
                Kinds::FLOAT
            }
            _ => shallow(expression),
        }
    }

    /// False only if the two certainly do not unify. The variables of `pattern` may be anything.
    pub fn may_match(&self, term: &Term, pattern: &Term) -> bool {
        const MAX_PAIRS: usize = 200;
        let mut pending = vec![(term, pattern)];
        for _ in 0..MAX_PAIRS {
            let Some((term, pattern)) = pending.pop() else { break };
            let (kinds, wanted) = (self.kinds(term), Kinds::of(pattern));
            match (self.resolved(term), pattern) {
                _ if kinds.excludes(wanted) => return false,
                (term, _) if is_variable(term) || kinds == Kinds::ANY || wanted == Kinds::ANY => {}
                (Term::Compound(a), Term::Compound(b))
                    if a.name == b.name && a.args.len() == b.args.len() =>
                {
                    pending.extend(a.args.iter().zip(&b.args).rev());
                }
                (term, _) if term != pattern => return false,
                _ => {}
            }
        }
        true
    }

    pub fn set(&mut self, variable: &Term, value: Value) {
        if let Term::Var(name) = variable {
            self.values.insert(name.clone(), value);
        }
    }

    /// Notes that a variable is now of one of these kinds.
    pub fn narrow(&mut self, variable: &Term, kinds: Kinds) {
        let (both, equation) = (self.kinds(variable).and(kinds), self.equation(variable).cloned());
        match both {
            Kinds::ANY => self.forget(variable),
            // The goal cannot succeed, which is reported once.
            Kinds::NONE => self.set(variable, Value::Unknown),
            kinds => self.set(variable, Value::Bound { kinds, equation }),
        }
    }

    /// Notes that a goal may have bound the variables of this term to anything.
    pub fn forget(&mut self, term: &Term) {
        for part in term.subterms() {
            if matches!(self.value(part), Value::Unbound { .. } | Value::Argument(_)) {
                self.set(part, Value::Unknown);
            }
        }
    }

    /// What is certain where two branches meet.
    pub fn joined(mut self, other: State) -> State {
        if self.is_unreachable || other.is_unreachable {
            return if self.is_unreachable { other } else { self };
        }
        let names = Vec::from_iter(self.values.keys().chain(other.values.keys()).cloned());
        for variable in names.into_iter().map(Term::Var) {
            let value = match (self.value(&variable), other.value(&variable)) {
                (one, other) if one == other => continue,
                (Value::Unbound { .. }, Value::Unbound { .. }) => Value::Unbound { negated_at: None },
                (Value::Bound { kinds, .. }, Value::Bound { kinds: more, .. }) => {
                    Value::Bound { kinds: kinds.or(*more), equation: None }
                }
                _ => Value::Unknown,
            };
            self.set(&variable, value);
        }
        self
    }
}
