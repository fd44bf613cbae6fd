//! What a worker asks about the program: how to call a goal, where clauses are kept, what a file holds.

use super::Scryer;
use crate::program::{Dialect, Indicator, PredicateId};
use crate::runtime::Channel;
use crate::runtime::compile::{Mode, home_in_swi};
use crate::runtime::engine::{Ending, Notes};
use crate::syntax::Term;

/// A term for the worker, or a ball for it to throw. None if the message was not such a request.
type Response = Option<Result<Term, Term>>;

impl Scryer {
    pub fn serve(&mut self, message: &Term, mode: Mode, notes: &mut Notes) -> Result<Response, Ending> {
        Ok(Some(Ok(match message.parts().unwrap_or_default() {
            ("link", [Term::Atom(module), Term::Atom(name), Term::Int(arity)]) => {
                self.compiler.link(module, &indicator(name, *arity)?, mode);
                Term::atom("linked")
            }
            ("store", [Term::Atom(module), Term::Atom(name), Term::Int(arity)]) => {
                self.compiler.open_store(module, &indicator(name, *arity)?);
                Term::atom("opened")
            }
            ("sample", [numbers]) => {
                let numbers = numbers.items().into_iter().flatten().filter_map(Term::as_int);
                self.compiler.sample(&Vec::from_iter(numbers.map(|number| PredicateId::at(number as usize))));
                Term::atom("loaded")
            }
            ("home", [Term::Atom(store)]) => Term::Atom(self.compiler.store_home(store)),
            ("swi_home", [Term::Atom(name), Term::Int(arity)]) => {
                let home =
                    home_in_swi(&indicator(name, *arity)?).filter(|_| self.program.dialect == Dialect::Swi);
                Term::atom(home.unwrap_or("none"))
            }
            ("predicates", []) => {
                let defined =
                    self.program.predicate_ids().filter(|&index| !self.program.is_defined_late(index));
                Term::list(defined.map(|index| self.program.predicates[index].indicator.to_term()))
            }
            ("memory_limit", []) => Term::Int(i64::try_from(self.limits.memory).unwrap_or(i64::MAX)),
            ("file", [spec]) => return Ok(Some(self.compiler.contents_of(spec))),
            ("incomplete", [Term::Int(index)]) => {
                notes.missing_clauses.insert(*index as usize);
                let warning = self.program.left_out[*index as usize].warning("calls", &self.program.sources);
                self.host.outside.show(Channel::Err, &warning);
                Term::atom("noted")
            }
            _ => return Ok(None),
        })))
    }
}

fn indicator(name: &str, arity: i64) -> Result<Indicator, Ending> {
    if let Ok(arity @ ..=240) = usize::try_from(arity) {
        return Ok(Indicator::new(name, arity));
    }
    let formal = Term::app("representation_error", [Term::atom("max_procedure_arity")]);
    Err(Ending::Raised(Term::app("error", [formal, Term::var("_")])))
}
