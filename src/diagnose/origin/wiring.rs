//! A clause as a way for values: where each variable stands, and which goals can run together.

use crate::program::{self, Form, Indicator, PredicateId, Program};
use crate::syntax::{Name, Term};

/// A clause with more ways through its branches is followed along the first of them only.
const MOST_ROUTES: usize = 64;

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

pub struct Wiring {
    pub head: Term,
    pub goals: Vec<BodyGoal>,
    /// The goals that succeed, for each choice of branches.
    pub routes: Vec<Vec<usize>>,
    /// Sorted by name.
    pub variables: Vec<(Name, Vec<Occurrence>)>,
}

impl Wiring {
    pub fn new(program: &Program, module: usize, head: Term, body: &program::Goal) -> Wiring {
        let mut wiring = Wiring { head, goals: Vec::new(), routes: Vec::new(), variables: Vec::new() };
        wiring.routes = wiring.add(program, module, [body]);
        let goals = wiring.goals.iter().enumerate().map(|(place, goal)| (Some(place), &goal.term));
        let mut variables = std::collections::BTreeMap::<Name, Vec<Occurrence>>::new();
        for (goal, term) in [(None, &wiring.head)].into_iter().chain(goals) {
            visit_subterms(term, |part, path| {
                if let Term::Var(name) = part {
                    variables.entry(name.clone()).or_default().push(Occurrence { goal, path: path.to_vec() });
                }
                true
            });
        }
        Wiring { variables: variables.into_iter().collect(), ..wiring }
    }

    pub fn variable(&self, name: &str) -> Option<usize> {
        self.variables.binary_search_by(|(own, _)| (**own).cmp(name)).ok()
    }

    /// Adds goals that run one after another, and gives the routes through them.
    fn add<'g>(
        &mut self,
        program: &Program,
        module: usize,
        goals: impl IntoIterator<Item = &'g program::Goal>,
    ) -> Vec<Vec<usize>> {
        let mut routes = vec![Vec::new()];
        for goal in goals.into_iter().flat_map(program::Goal::conjuncts) {
            let is_own =
                || Indicator::of(&goal.term).is_some_and(|name| program.resolve(module, &name).is_some());
            let mut ways = match &goal.form {
                Form::Or(branches) => branches
                    .iter()
                    .flat_map(|branch| self.add(program, module, Vec::from_iter(branch.goals())))
                    .collect(),
                Form::In(name, _) => {
                    self.add(program, program.module_named(name).unwrap_or(module), goal.parts())
                }
                Form::Opaque(_) => self.add(program, module, goal.parts()),
                Form::Shorthand(_) if !is_own() => self.add(program, module, goal.parts()),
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
            ways.truncate(MOST_ROUTES);
            let joined =
                routes.iter().flat_map(|route| ways.iter().map(move |way| [&route[..], way].concat()));
            routes = joined.take(MOST_ROUTES).collect();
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

/// Shows `see` each subterm in preorder, with the way to it, for as long as that returns true.
pub fn visit_subterms<'t>(term: &'t Term, mut see: impl FnMut(&'t Term, &[usize]) -> bool) {
    let (mut pending, mut path) = (vec![(term, 0, None)], Vec::new());
    while let Some((part, depth, index)) = pending.pop() {
        path.truncate(depth);
        path.extend(index);
        if !see(part, &path) {
            return;
        }
        pending
            .extend(part.args().iter().enumerate().rev().map(|(index, arg)| (arg, path.len(), Some(index))));
    }
}
