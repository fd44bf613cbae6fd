//! Keeps the database across a reload. A change that queries made to a predicate or a global variable is kept
//! if the predicate or variable starts out the same in the new program as in the old.

use super::{Database, Engine, Store};
use crate::program::{Clause, Predicate, Program};
use crate::syntax::{Term, name_variables, writeq};

/// `initial` is the database that the old program's directives left, and `new` has just run its directives.
/// Returns the names of the predicates and variables whose changes are lost.
pub fn carry_over(old: &Engine, initial: &Database, new: &mut Engine) -> Vec<String> {
    let (mut database, mut dropped) = (new.state().clone(), Vec::new());
    for store in old.state().stores() {
        let start = initial.store(store.key()).map(Store::contents);
        if start == Some(store.contents()) {
            continue;
        }
        let same_start = start == database.store(store.key()).map(Store::contents);
        match (renumbered(store, old.program(), new.program()).filter(|_| same_start), store.predicate()) {
            (Some(kept), _) => database = kept.over(&database),
            (None, Some((module, name))) if &**module == "user" => dropped.push(name.to_string()),
            (None, _) => dropped.push(writeq(store.key(), &old.program().syntax)),
        }
    }
    new.set_state(database);
    dropped.sort();
    dropped
}

/// The store with its clauses numbered as in `new`, if both programs give the predicate the same ones.
fn renumbered(store: Store, old: &Program, new: &Program) -> Option<Database> {
    let (old_version, new_version) = (predicate(store, old), predicate(store, new));
    let is_static = new_version.is_some_and(|predicate| !predicate.dynamic);
    if is_static || !source(old_version, old).eq(source(new_version, new)) {
        return None;
    }
    store.renumbered(|clause| match old_version {
        Some(_) => new_version?.clauses.get(old.clauses.get(clause.index())?.number - 1).copied(),
        None => Some(clause),
    })
}

fn predicate<'a>(store: Store, program: &'a Program) -> Option<&'a Predicate> {
    let (module, indicator) = store.predicate()?;
    Some(&program.predicates[program.resolve(program.module_named(module)?, &indicator)?])
}

fn source<'a>(predicate: Option<&'a Predicate>, program: &'a Program) -> impl Iterator<Item = Term> + 'a {
    let text = |clause: &Clause| name_variables(&Term::app(":-", [clause.head.clone(), clause.body.clone()]));
    let clauses = predicate.into_iter().flat_map(|predicate| &predicate.clauses);
    clauses.map(move |&clause| text(&program.clauses[clause]))
}
