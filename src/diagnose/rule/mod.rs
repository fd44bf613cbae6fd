//! A clause as two terms, and the small changes that can be made to one.

mod goals;
mod terms;

pub use goals::Turning;
pub use terms::*;

use crate::program::{ClauseId, Form, Goal, Program, denied};
use crate::syntax::{Term, occurrences};

#[derive(Clone, PartialEq)]
pub struct Rule {
    /// The clause that it is, or stands in for.
    pub id: ClauseId,
    pub head: Term,
    pub body: Term,
}

impl Rule {
    pub fn of(program: &Program, id: ClauseId) -> Rule {
        let (head, body) = program.clauses[id].as_plain();
        Rule { id, head, body }
    }

    pub fn to_term(&self) -> Term {
        Term::app(":-", [self.head.clone(), self.body.clone()])
    }

    /// The goals that stand one after another in its body.
    pub fn steps(&self) -> Vec<Term> {
        self.body.conjuncts().into_iter().filter(|goal| goal.as_atom() != Some("true")).cloned().collect()
    }

    /// Its calls, within control constructs too.
    pub fn calls(&self) -> Vec<Term> {
        let body = Goal::of(&self.body);
        body.all().filter(|goal| matches!(goal.form, Form::Call)).map(|goal| goal.term.clone()).collect()
    }

    pub fn is_own(&self, goal: &Term) -> bool {
        signature(goal) == signature(&self.head)
    }

    pub fn is_recursive(&self) -> bool {
        self.body.subterms().any(|goal| self.is_own(goal))
    }

    /// The terms in the arguments of its head and calls, each once.
    pub fn data(&self) -> Vec<Term> {
        let (calls, mut found) = (self.calls(), Vec::new());
        let all = [&self.head].into_iter().chain(&calls).flat_map(Term::args).flat_map(Term::subterms);
        for part in all.take(MOST_SUBTERMS) {
            if !found.contains(part) {
                found.push(part.clone());
            }
        }
        found
    }

    /// The variables that it mentions once, from left to right.
    pub fn lone_variables(&self) -> Vec<Term> {
        let whole = self.to_term();
        let counts = occurrences(&whole);
        whole.variables().into_iter().filter(|name| counts[&**name] == 1).map(Term::Var).collect()
    }

    /// A variable that it does not have, named after `stem`.
    pub fn fresh(&self, stem: &str) -> Term {
        let taken = self.to_term().variables();
        let mut names = [stem.to_owned()].into_iter().chain((1..).map(|number| format!("{stem}{number}")));
        Term::var(names.find(|name| !taken.iter().any(|own| **own == *name)).unwrap_or_default())
    }

    pub fn with_head(&self, head: Term) -> Rule {
        Rule { head, ..self.clone() }
    }

    pub fn with_steps(&self, steps: impl IntoIterator<Item = Term>) -> Rule {
        Rule { body: Term::conjunction(steps), ..self.clone() }
    }

    /// With `new` wherever `old` stands, but for the head as a whole.
    pub fn replacing(&self, old: &Term, new: &Term) -> Rule {
        let head = if self.head == *old { self.head.clone() } else { replaced(&self.head, old, new) };
        Rule { head, ..self.in_body(old, new) }
    }

    pub fn in_body(&self, old: &Term, new: &Term) -> Rule {
        Rule { body: replaced(&self.body, old, new), ..self.clone() }
    }

    /// With the step at `from` taken out, and put in again at `to`.
    pub fn moving(&self, from: usize, to: usize) -> Rule {
        let mut steps = self.steps();
        let step = steps.remove(from);
        steps.insert(to, step);
        self.with_steps(steps)
    }

    /// With a variable for `part`, which the goal that `compute` makes of it gives a value: before each
    /// call that uses it, or last if the head does.
    pub fn computing(&self, part: &Term, compute: impl Fn(Term) -> Term) -> Rule {
        let variable = self.fresh("Value");
        let mut rule = self.with_head(replaced(&self.head, part, &variable));
        for call in self.calls().iter().filter(|call| call.args().iter().any(|arg| holds(arg, part))) {
            let both = Term::conjunction([compute(variable.clone()), replaced(call, part, &variable)]);
            rule = rule.in_body(call, &both);
        }
        let last = (rule.head != self.head).then(|| compute(variable));
        rule.with_steps(rule.steps().into_iter().chain(last))
    }
}

/// A longer clause is data, and only its beginning is looked through.
const MOST_SUBTERMS: usize = 400;

pub fn signature(term: &Term) -> Option<(&str, usize)> {
    term.parts().map(|(name, args)| (name, args.len()))
}

pub fn holds(term: &Term, part: &Term) -> bool {
    term.subterms().any(|own| own == part)
}

pub fn replaced(term: &Term, old: &Term, new: &Term) -> Term {
    term.rewrite(|part| (part == old).then(|| new.clone()))
}

pub fn with_argument(term: &Term, place: usize, new: Term) -> Term {
    let (name, args) = term.parts().unwrap_or_default();
    let mut args = args.to_vec();
    args[place] = new;
    Term::app(name, args)
}

pub fn renamed(term: &Term, name: &str) -> Term {
    Term::app(name, term.args())
}

pub fn is_variable(term: &Term) -> bool {
    matches!(term, Term::Var(_))
}

/// The name of a variable, unless the reader made that up.
pub fn written_name(term: &Term) -> Option<&str> {
    if let Term::Var(name) = term { Some(&**name).filter(|name| !name.contains('#')) } else { None }
}

pub fn is_disequality(goal: &Term) -> bool {
    matches!(signature(goal), Some(("\\=" | "\\==" | "dif", 2)))
}

pub fn is_test(goal: &Term) -> bool {
    is_comparison(goal)
        || is_disequality(goal)
        || denied(goal).is_some()
        || signature(goal) == Some(("==", 2))
}

pub fn is_comparison(goal: &Term) -> bool {
    matches!(signature(goal), Some(("<" | ">" | "=<" | ">=" | "=:=" | "=\\=", 2)))
}

/// The expressions that a goal evaluates.
pub fn evaluated(goal: &Term) -> &[Term] {
    match goal.parts() {
        Some(("is", [_, expression])) => std::slice::from_ref(expression),
        _ if is_comparison(goal) => goal.args(),
        _ => &[],
    }
}

pub fn is_operation(term: &Term) -> bool {
    matches!(signature(term), Some(("+" | "-" | "*" | "/" | "//" | "mod" | "**" | "^", 2)))
}
