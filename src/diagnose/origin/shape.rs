//! Where each variable of a clause stands, and which of its goals can run together.

use crate::program::{Branch, Form, Goal, Indicator, PredicateId, Program};
use crate::syntax::{Name, Term};

/// A clause with more ways through its branches is followed along the first of them only.
const MAX_ROUTES: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It calls this predicate of the program, and so has one node in the proof.
    Call(PredicateId),
    Unify,
    Evaluate,
    /// It gives no variable a value.
    Test,
    /// Anything else. It has a node for each closure that it calls.
    Library,
}

pub struct BodyGoal {
    pub term: Term,
    pub role: Role,
}

pub struct Occurrence {
    /// None in the head.
    pub goal: Option<usize>,
    pub path: Vec<usize>,
}

pub struct ClauseMap {
    pub head: Term,
    pub goals: Vec<BodyGoal>,
    /// The goals that succeed, for each choice of branches.
    pub routes: Vec<Vec<usize>>,
    /// Sorted by name.
    pub variables: Vec<(Name, Vec<Occurrence>)>,
}

impl ClauseMap {
    pub fn new(program: &Program, module: usize, head: Term, body: &Goal) -> ClauseMap {
        let mut map = ClauseMap { head, goals: Vec::new(), routes: Vec::new(), variables: Vec::new() };
        map.routes = map.add(program, module, [body]);
        let goals = map.goals.iter().enumerate().map(|(place, goal)| (Some(place), &goal.term));
        let mut variables = std::collections::BTreeMap::<Name, Vec<Occurrence>>::new();
        for (goal, term) in [(None, &map.head)].into_iter().chain(goals) {
            visit_subterms(term, |part, path| {
                if let Term::Var(name) = part {
                    variables.entry(name.clone()).or_default().push(Occurrence { goal, path: path.to_vec() });
                }
                true
            });
        }
        ClauseMap { variables: variables.into_iter().collect(), ..map }
    }

    pub fn variable(&self, name: &str) -> Option<usize> {
        self.variables.binary_search_by(|(known, _)| (**known).cmp(name)).ok()
    }

    /// Adds goals that run one after another, and gives the routes through them.
    fn add<'g>(
        &mut self,
        program: &Program,
        module: usize,
        goals: impl IntoIterator<Item = &'g Goal>,
    ) -> Vec<Vec<usize>> {
        let mut routes = vec![Vec::new()];
        for goal in goals.into_iter().flat_map(Goal::conjuncts) {
            let is_defined =
                || Indicator::of(&goal.term).is_some_and(|name| program.resolve(module, &name).is_some());
            let mut ways = match &goal.form {
                Form::Or(branches) => {
                    let routes = |branch: &Branch| self.add(program, module, Vec::from_iter(branch.goals()));
                    branches.iter().flat_map(routes).collect()
                }
                Form::In(name, _) => {
                    self.add(program, program.module_named(name).unwrap_or(module), goal.parts())
                }
                Form::Opaque(_) => self.add(program, module, goal.parts()),
                Form::Shorthand(_) if !is_defined() => self.add(program, module, goal.parts()),
                Form::Fail => Vec::new(),
                form => {
                    let role =
                        if let Form::Not(_) = form { Role::Test } else { role(program, module, &goal.term) };
                    self.goals.push(BodyGoal { term: goal.term.clone(), role });
                    let place = self.goals.len() - 1;
                    routes.iter_mut().for_each(|route| route.push(place));
                    continue;
                }
            };
            ways.truncate(MAX_ROUTES);
            let joined =
                routes.iter().flat_map(|route| ways.iter().map(move |way| [&route[..], way].concat()));
            routes = joined.take(MAX_ROUTES).collect();
        }
        routes
    }
}

fn role(program: &Program, module: usize, goal: &Term) -> Role {
    match (Indicator::of(goal).and_then(|name| program.resolve(module, &name)), goal.parts()) {
        // A fact that was asserted has no node.
        (Some(predicate), _) if program.predicates[predicate].dynamic => Role::Library,
        (Some(predicate), _) => Role::Call(predicate),
        (_, Some(("=", [_, _]))) => Role::Unify,
        (_, Some(("is", [_, _]))) => Role::Evaluate,
        (_, Some((_, []))) => Role::Test,
        (_, Some(("<" | ">" | "=<" | ">=" | "=:=" | "=\\=" | "==" | "\\==" | "\\=", _))) => Role::Test,
        (_, Some(("@<" | "@>" | "@=<" | "@>=" | "dif", _))) => Role::Test,
        (_, Some(("var" | "nonvar" | "atom" | "atomic" | "number" | "integer" | "is_list", _))) => Role::Test,
        (_, Some(("write" | "writeln" | "print", _) | ("format", [_] | [_, _]))) => Role::Test,
        _ => Role::Library,
    }
}

/// Calls `visit` on each subterm in preorder, with its path, for as long as that returns true.
pub fn visit_subterms<'t>(term: &'t Term, mut visit: impl FnMut(&'t Term, &[usize]) -> bool) {
    let (mut pending, mut path) = (vec![(term, 0, None)], Vec::new());
    while let Some((part, depth, index)) = pending.pop() {
        path.truncate(depth);
        path.extend(index);
        if !visit(part, &path) {
            return;
        }
        pending
            .extend(part.args().iter().enumerate().rev().map(|(index, arg)| (arg, path.len(), Some(index))));
    }
}
