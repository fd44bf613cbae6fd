//! Where a program has the same text as the reference, but for the names of variables.

use crate::program::{Clause, ClauseId, Predicate, Program};
use crate::syntax::{Term, name_variables};

/// Of heads, and of their arguments.
const MOST_COMPARED: usize = 12;

/// The module of `reference` that sees a namesake of one of `program`'s predicates.
pub fn home(reference: &Program, program: &Program, predicate: usize) -> Option<usize> {
    let Predicate { module, indicator, .. } = &program.predicates[predicate];
    let namesake = reference.module_named(&program.modules[*module].name);
    let mut modules = namesake.into_iter().chain(0..reference.modules.len());
    modules.find(|&module| reference.resolve(module, indicator).is_some())
}

/// The predicate of `reference` that has the name of one of `program`'s.
pub fn namesake(reference: &Program, program: &Program, predicate: usize) -> Option<usize> {
    reference.resolve(home(reference, program, predicate)?, &program.predicates[predicate].indicator)
}

fn text(clause: &Clause) -> Term {
    name_variables(&Term::list(<[Term; 2]>::from(clause.as_plain())))
}

fn texts(program: &Program, predicate: usize) -> Vec<Term> {
    program.predicates[predicate].clauses.iter().map(|&clause| text(&program.clauses[clause])).collect()
}

/// The top of each argument of a head, with all variables alike.
type Outline = Vec<Term>;

fn outlines(program: &Program, predicate: usize) -> Vec<Outline> {
    let top = |argument: &Term| match argument {
        Term::Var(_) => Term::var("_"),
        Term::Compound(own) => Term::app(own.name.clone(), vec![Term::var("_"); own.args.len()]),
        constant => constant.clone(),
    };
    let clauses = program.predicates[predicate].clauses.iter().take(MOST_COMPARED);
    clauses.map(|&clause| program.clauses[clause].head.args().iter().map(top).collect()).collect()
}

/// Its methods take the program's predicates and clauses.
#[derive(Clone, Copy)]
pub struct Likeness<'a> {
    pub reference: &'a Program,
    pub program: &'a Program,
}

impl Likeness<'_> {
    pub fn namesake(self, predicate: usize) -> Option<usize> {
        namesake(self.reference, self.program, predicate)
    }

    pub fn is_same(self, predicate: usize) -> bool {
        self.namesake(predicate).is_some_and(|twin| {
            let declared = |own: &Predicate| (own.dynamic, own.table.as_ref().map(name_variables));
            declared(&self.reference.predicates[twin]) == declared(&self.program.predicates[predicate])
                && texts(self.reference, twin) == texts(self.program, predicate)
        })
    }

    /// Whether only the reference declares it dynamic, so that the two differ only for one who changes it.
    pub fn lacks_only_dynamic(self, predicate: usize) -> bool {
        self.namesake(predicate).is_some_and(|twin| {
            self.reference.predicates[twin].dynamic
                && texts(self.reference, twin) == texts(self.program, predicate)
        })
    }

    /// Whether all that it may call is the same too, so that it can only do as the reference does.
    pub fn is_same_throughout(self, predicate: usize) -> bool {
        let twins = self.reference.reached_from(self.namesake(predicate));
        let own = self.program.reached_from([predicate]);
        own.len() == twins.len() && own.into_iter().all(|reached| self.is_same(reached))
    }

    /// How many more of a predicate's heads look like its namesake's, once two of its arguments are swapped
    /// or one is moved. A slip in one clause can make that 1.
    pub fn gain_by_reordering(self, predicate: usize) -> usize {
        let Some(twin) = self.namesake(predicate) else { return 0 };
        let (own, theirs) = (outlines(self.program, predicate), outlines(self.reference, twin));
        let matches = |order: &[usize]| {
            let is_like =
                |head: &&Outline| theirs.iter().any(|other| order.iter().map(|&at| &head[at]).eq(other));
            own.iter().filter(is_like).count()
        };
        let given = Vec::from_iter(0..self.program.predicates[predicate].indicator.arity);
        let places = || given.iter().copied().take(MOST_COMPARED);
        let orders = places().flat_map(|from| places().map(move |to| (from, to))).flat_map(|(from, to)| {
            let (mut swapped, mut moved) = (given.clone(), given.clone());
            swapped.swap(from, to);
            moved.remove(from);
            moved.insert(to, from);
            [swapped, moved]
        });
        orders.map(|order| matches(&order)).max().unwrap_or(0).saturating_sub(matches(&given))
    }

    /// The clauses of a predicate that its namesake does not have.
    pub fn own_clauses(self, predicate: usize) -> Vec<ClauseId> {
        let theirs = self.namesake(predicate).map(|twin| texts(self.reference, twin)).unwrap_or_default();
        let clauses = self.program.predicates[predicate].clauses.iter().copied();
        clauses.filter(|&clause| !theirs.contains(&text(&self.program.clauses[clause]))).collect()
    }
}
