//! The errors of built-in predicates, in SWI-Prolog's terms.

use super::answers::count;
use crate::syntax::Term;

pub type Served<T> = Result<T, Fault>;

/// An error that does not yet know which predicate raised it.
#[derive(Clone, Debug)]
pub struct Fault {
    formal: Term,
    message: Option<Term>,
}

impl Fault {
    pub fn new(name: &str, args: impl Into<Vec<Term>>) -> Fault {
        Fault { formal: Term::app(name, args), message: None }
    }

    pub fn instantiation() -> Fault {
        Fault::new("instantiation_error", [])
    }

    /// A type error, unless the culprit is merely unbound.
    pub fn expected(kind: &str, culprit: &Term) -> Fault {
        Fault::about("type_error", kind, culprit)
    }

    /// A domain error, unless the culprit is merely unbound.
    pub fn domain(domain: &str, culprit: &Term) -> Fault {
        Fault::about("domain_error", domain, culprit)
    }

    pub fn existence(kind: &str, culprit: &Term) -> Fault {
        Fault::about("existence_error", kind, culprit)
    }

    fn about(error: &str, kind: &str, culprit: &Term) -> Fault {
        match culprit {
            Term::Var(_) => Fault::instantiation(),
            _ => Fault::new(error, [Term::atom(kind), culprit.clone()]),
        }
    }

    pub fn permission(action: &str, kind: &str, culprit: &Term) -> Fault {
        Fault::new("permission_error", [Term::atom(action), Term::atom(kind), culprit.clone()])
    }

    /// An error with one atom for its cause, such as `evaluation_error(undefined)`.
    pub fn caused(error: &str, cause: &str) -> Fault {
        Fault::new(error, [Term::atom(cause)])
    }

    pub fn saying(self, message: &str) -> Fault {
        Fault { message: Some(Term::atom(message)), ..self }
    }

    pub fn into_ball(self, name: &str, arity: usize) -> Term {
        let predicate = if name.starts_with('$') {
            Term::var("_#predicate")
        } else {
            Term::app(":", [Term::atom("system"), Term::app("/", [Term::atom(name), count(arity)])])
        };
        let message = self.message.unwrap_or_else(|| Term::var("_#message"));
        Term::app("error", [self.formal, Term::app("context", [predicate, message])])
    }
}
