//! A fact or rule as a head and a body, and the small changes that can be made to it. Each returns a copy.

use crate::program::{ClauseId, Form, Goal, negated_goal};
use crate::syntax::{
    CONS, Term, has_subterm, is_variable, occurrences, renamed, replaced, signature, with_subterm,
    written_name,
};

#[derive(Clone, PartialEq)]
pub struct ClauseTerms {
    /// The program's clause that these terms were made from.
    pub id: ClauseId,
    pub head: Term,
    pub body: Term,
}

impl ClauseTerms {
    pub fn to_term(&self) -> Term {
        Term::app(":-", [self.head.clone(), self.body.clone()])
    }

    /// The conjuncts of its body. A fact has none.
    pub fn goals(&self) -> Vec<Term> {
        self.body.conjuncts().into_iter().filter(|goal| goal.as_atom() != Some("true")).cloned().collect()
    }

    /// The calls in the body, including those inside control constructs and a grammar rule's braces.
    pub fn calls(&self) -> Vec<Term> {
        let body =
            self.body.rewrite(|part| (signature(part) == Some(("{}", 1))).then(|| part.args()[0].clone()));
        let body = Goal::of(&body);
        body.all().filter(|goal| matches!(goal.form, Form::Call)).map(|goal| goal.term.clone()).collect()
    }

    pub fn is_called_by(&self, goal: &Term) -> bool {
        signature(goal) == signature(&self.head)
    }

    pub fn is_recursive(&self) -> bool {
        self.body.subterms().any(|goal| self.is_called_by(goal))
    }

    /// The terms in the arguments of its head and calls, each once.
    pub fn data(&self) -> Vec<Term> {
        let (calls, mut items) = (self.calls(), Vec::new());
        let all = [&self.head].into_iter().chain(&calls).flat_map(Term::args).flat_map(Term::subterms);
        for part in all.take(MAX_SUBTERMS) {
            if !items.contains(part) {
                items.push(part.clone());
            }
        }
        items
    }

    /// The variables that it mentions once, from left to right.
    pub fn lone_variables(&self) -> Vec<Term> {
        let term = self.to_term();
        let counts = occurrences(&term);
        term.variables().into_iter().filter(|name| counts[&**name] == 1).map(Term::Var).collect()
    }

    /// The lone variables that Prolog would warn of.
    pub fn singletons(&self) -> Vec<Term> {
        let mut lone = self.lone_variables();
        lone.retain(|variable| written_name(variable).is_some_and(|name| !name.starts_with('_')));
        lone
    }

    /// The variables that have a name in the source.
    pub fn named_variables(&self) -> Vec<Term> {
        self.to_term().variables().into_iter().filter(|name| !name.contains('#')).map(Term::Var).collect()
    }

    /// Each subterm of its head or body, with its parent and its path for `with_part`.
    pub fn parts(&self) -> Vec<(Term, Term, Vec<usize>)> {
        let (mut items, mut pending) = (Vec::new(), vec![(self.to_term(), Vec::new())]);
        while let Some((term, path)) = pending.pop().filter(|_| items.len() < MAX_SUBTERMS) {
            for (place, part) in term.args().iter().enumerate().rev() {
                let path = [&path[..], &[place]].concat();
                items.push((part.clone(), term.clone(), path.clone()));
                pending.push((part.clone(), path));
            }
        }
        items
    }

    pub fn with_part(&self, path: &[usize], new: Term) -> ClauseTerms {
        let term = with_subterm(&self.to_term(), path, new);
        ClauseTerms { id: self.id, head: term.args()[0].clone(), body: term.args()[1].clone() }
    }

    pub fn inserting(&self, at: usize, goal: Term) -> ClauseTerms {
        let mut goals = self.goals();
        goals.insert(at, goal);
        self.with_goals(goals)
    }

    /// A copy with `goal` inserted at the first place where all variables of `inputs` have occurred.
    pub fn after_inputs(&self, goal: Term, inputs: &[Term]) -> ClauseTerms {
        let goals = self.goals();
        let inputs = inputs.iter().flat_map(variables_of).filter(|input| !has_subterm(&self.head, input));
        let last = inputs.filter_map(|input| goals.iter().position(|goal| has_subterm(goal, &input))).max();
        self.inserting(last.map_or(0, |at| at + 1), goal)
    }

    /// A copy with `test` inserted as early as it can be. Names any anonymous variable that now recurs.
    pub fn guarded(&self, test: Term) -> ClauseTerms {
        let mut clause = self.after_inputs(test.clone(), test.args());
        for name in test.variables().into_iter().filter(|name| name.contains('#')) {
            let (variable, stem) =
                (Term::Var(name.clone()), name.split('#').next().filter(|stem| !stem.starts_with('_')));
            if clause.to_term().subterms().filter(|part| **part == variable).count() > 1 {
                clause = clause.replacing(&variable, &clause.fresh(stem.unwrap_or("X")));
            }
        }
        clause
    }

    /// Copies with all `parts` changed, and then with each alone. Each comes with its first changed part.
    pub fn each_and_all<'p>(
        &self,
        parts: &'p [Term],
        change: impl Fn(&ClauseTerms, &Term) -> ClauseTerms,
    ) -> Vec<(ClauseTerms, &'p Term)> {
        let change_all = || parts.iter().fold(self.clone(), |all, part| change(&all, part));
        let all = parts.first().map(|first| (change_all(), first));
        let each = parts.iter().filter(|_| parts.len() > 1).take(8).map(|part| (change(self, part), part));
        all.into_iter().chain(each).collect()
    }

    /// A variable that does not occur in the clause, named after `stem`.
    pub fn fresh(&self, stem: &str) -> Term {
        let taken = self.to_term().variables();
        let mut names = [stem.to_owned()].into_iter().chain((1..).map(|number| format!("{stem}{number}")));
        Term::var(names.find(|name| !taken.iter().any(|other| **other == *name)).unwrap_or_default())
    }

    pub fn with_head(&self, head: Term) -> ClauseTerms {
        ClauseTerms { head, ..self.clone() }
    }

    pub fn with_goals(&self, goals: impl IntoIterator<Item = Term>) -> ClauseTerms {
        ClauseTerms { body: Term::conjunction(goals), ..self.clone() }
    }

    /// A copy with `new` for each occurrence of `old`, unless `old` is the whole head.
    pub fn replacing(&self, old: &Term, new: &Term) -> ClauseTerms {
        let head = if self.head == *old { self.head.clone() } else { replaced(&self.head, old, new) };
        ClauseTerms { head, ..self.in_body(old, new) }
    }

    pub fn in_body(&self, old: &Term, new: &Term) -> ClauseTerms {
        ClauseTerms { body: replaced(&self.body, old, new), ..self.clone() }
    }

    /// A copy with the goal at index `from` moved to index `to`.
    pub fn moving(&self, from: usize, to: usize) -> ClauseTerms {
        let mut goals = self.goals();
        let goal = goals.remove(from);
        goals.insert(to, goal);
        self.with_goals(goals)
    }

    /// A copy with a new variable in place of `part`. `compute` makes the goal that binds the variable. That
    /// goal goes before each call that uses the variable, and last if the head uses it.
    pub fn computing(&self, part: &Term, compute: impl Fn(Term) -> Term) -> ClauseTerms {
        let variable = self.fresh("Value");
        let mut clause = self.with_head(replaced(&self.head, part, &variable));
        for call in self.calls().iter().filter(|call| call.args().iter().any(|arg| has_subterm(arg, part))) {
            let both = Term::conjunction([compute(variable.clone()), replaced(call, part, &variable)]);
            clause = clause.in_body(call, &both);
        }
        let last = (clause.head != self.head).then(|| compute(variable));
        clause.with_goals(clause.goals().into_iter().chain(last))
    }
}

/// Only this many subterms of a clause are examined. A longer clause is probably data.
const MAX_SUBTERMS: usize = 600;

/// An anonymous variable that differs from all those in the source.
pub fn anonymous(number: usize) -> Term {
    Term::var(format!("_#new{number}"))
}

pub fn name_of(term: &Term) -> &str {
    term.parts().map_or("", |(name, _)| name)
}

/// The distinct variables of a term, from left to right.
pub fn variables_of(term: &Term) -> Vec<Term> {
    term.variables().into_iter().map(Term::Var).collect()
}

/// Each occurrence of a variable in these terms.
pub fn variables_in(terms: &[Term]) -> impl Iterator<Item = &Term> {
    terms.iter().flat_map(Term::subterms).filter(|part| is_variable(part))
}

pub fn is_list_cell(term: &Term) -> bool {
    signature(term) == Some((CONS, 2))
}

pub fn is_conjunction(term: &Term) -> bool {
    signature(term) == Some((",", 2))
}

/// Whether the arguments of a term are goals, or the head and body of a clause.
pub fn is_connective(term: &Term) -> bool {
    matches!(signature(term), Some(("," | ";" | "->" | "*->" | "|" | ":-", 2) | ("{}" | "\\+", 1)))
}

/// The goal that holds where this one does not.
pub fn opposite(goal: &Term) -> Term {
    const PAIRS: [(&str, &str); 5] =
        [("<", ">="), (">", "=<"), ("=:=", "=\\="), ("=", "\\="), ("==", "\\==")];
    let name = signature(goal).filter(|(_, arity)| *arity == 2).map_or("", |(name, _)| name);
    let other =
        PAIRS.iter().flat_map(|&(one, other)| [(one, other), (other, one)]).find(|(one, _)| *one == name);
    let negated = || negated_goal(goal).cloned().unwrap_or(Term::app("\\+", [goal.clone()]));
    other.map_or_else(negated, |(_, other)| renamed(goal, other))
}

pub fn is_disequality(goal: &Term) -> bool {
    matches!(signature(goal), Some(("\\=" | "\\==" | "dif", 2)))
}

pub fn is_test(goal: &Term) -> bool {
    let is_identity = signature(goal) == Some(("==", 2));
    is_identity || is_comparison(goal) || is_disequality(goal) || negated_goal(goal).is_some()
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
