//! How a program's dynamic predicates and global variables differ from its files. This is the one
//! place that takes apart what `current_state/1` in `store.pl` makes.

use crate::program::{ClauseId, Indicator};
use crate::runtime::{Event, Used};
use crate::syntax::{Name, Term, name_variables};

#[derive(Clone, Debug, PartialEq)]
pub struct Database(pub(super) Term);

/// The clauses of one dynamic predicate, or the value of one global variable.
#[derive(Clone, Copy)]
pub struct Store<'a>(&'a Term);

impl Default for Database {
    /// No changes from the files.
    fn default() -> Database {
        Database(Term::list([]))
    }
}

impl<'a> FromIterator<Store<'a>> for Database {
    fn from_iter<I: IntoIterator<Item = Store<'a>>>(stores: I) -> Database {
        Database(Term::list(stores.into_iter().map(|store| store.0.clone())))
    }
}

impl Database {
    pub fn is_as_loaded(&self) -> bool {
        self.0.args().is_empty()
    }

    /// Equal for two databases of one program exactly when they have the same contents.
    pub fn canonical(&self) -> Term {
        name_variables(&self.0)
    }

    pub fn stores(&self) -> impl Iterator<Item = Store<'_>> {
        self.0.items().unwrap_or_default().into_iter().filter(|part| !part.args().is_empty()).map(Store)
    }

    pub fn store(&self, key: &Term) -> Option<Store<'_>> {
        self.stores().find(|store| store.key() == key)
    }

    /// The stores whose contents differ from those in `earlier`.
    pub fn since(&self, earlier: &Database) -> Database {
        let is_changed =
            |store: &Store| earlier.store(store.key()).is_none_or(|old| old.contents() != store.contents());
        self.stores().filter(is_changed).collect()
    }

    /// This database, with the stores of `other` that it lacks.
    pub fn over(&self, other: &Database) -> Database {
        other.stores().filter(|store| self.store(store.key()).is_none()).chain(self.stores()).collect()
    }
}

impl<'a> Store<'a> {
    /// `Module:Name/Arity`, or the name of a global variable.
    pub fn key(self) -> &'a Term {
        &self.0.args()[0]
    }

    /// The module and name of the predicate. `None` for a global variable.
    pub fn predicate(self) -> Option<(&'a Name, Indicator)> {
        let [Term::Atom(module), indicator] = self.key().args() else { return None };
        let [Term::Atom(name), Term::Int(arity)] = indicator.args() else { return None };
        Some((module, Indicator::new(name.clone(), *arity as usize)))
    }

    /// The value of the global variable. `None` for a predicate.
    pub fn value(self) -> Option<&'a Term> {
        if let ("global", [_, value]) = self.0.parts()? { Some(value) } else { None }
    }

    /// A row is a clause's arguments, its body, and last the number by which the recorder knows it.
    fn rows(self) -> Option<Vec<Vec<&'a Term>>> {
        let ("clauses", [_, rows]) = self.0.parts()? else { return None };
        rows.items()?.into_iter().map(Term::items).collect()
    }

    /// A predicate's clauses, as one would write them.
    pub fn clauses(self) -> Option<Vec<Term>> {
        let name = self.predicate()?.1.name;
        let clause = |row: Vec<&Term>| {
            let [args @ .., body, _] = &row[..] else { return None };
            let head = Term::app(name.clone(), Vec::from_iter(args.iter().copied().cloned()));
            Some(if body.as_atom() == Some("true") { head } else { Term::app(":-", [head, (*body).clone()]) })
        };
        self.rows()?.into_iter().map(clause).collect()
    }

    /// The store without its clause ids, which mean nothing in another program or after an edit.
    pub fn portable(self) -> Term {
        let written = |clauses| Term::app("clauses", [self.key().clone(), Term::list(clauses)]);
        self.clauses().map_or_else(|| self.0.clone(), written)
    }

    /// Equal for two stores exactly when a program cannot tell them apart.
    pub fn contents(self) -> Term {
        let each = |clauses: Vec<Term>| Term::list(clauses.iter().map(name_variables));
        self.clauses().map_or_else(|| name_variables(self.0), each)
    }

    /// A database of this store alone, in which `renumber` has changed the id of each clause from the source.
    pub(super) fn renumbered(self, renumber: impl Fn(ClauseId) -> Option<ClauseId>) -> Option<Database> {
        let Some(rows) = self.rows() else { return Some([self].into_iter().collect()) };
        let row = |row: Vec<&Term>| {
            let (number, rest) = row.split_last()?;
            let number = match u32::try_from(number.as_int()?).map(Event::from_number) {
                Ok(Event::Exit(Used::Clause(clause))) => Event::exit(renumber(clause)?),
                _ => (*number).clone(),
            };
            Some(Term::list(rest.iter().copied().cloned().chain([number])))
        };
        let rows: Vec<Term> = rows.into_iter().map(row).collect::<Option<_>>()?;
        Some(Database(Term::list([Term::app("clauses", [self.key().clone(), Term::list(rows)])])))
    }
}
