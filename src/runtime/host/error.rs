//! The errors of built-in predicates, as SWI-Prolog reports them.

use crate::program::Indicator;
use crate::syntax::Term;

pub type HostResult<T = Term> = Result<T, HostError>;

/// An error that does not yet know which predicate raised it.
#[derive(Clone, Debug)]
pub struct HostError {
    formal: Term,
    message: Option<Term>,
}

impl HostError {
    pub fn new(name: &str, args: impl Into<Vec<Term>>) -> HostError {
        HostError { formal: Term::app(name, args), message: None }
    }

    pub fn instantiation() -> HostError {
        HostError::new("instantiation_error", [])
    }

    /// A type error, unless the culprit is merely unbound.
    pub fn expected(kind: &str, culprit: &Term) -> HostError {
        HostError::about("type_error", kind, culprit)
    }

    /// A domain error, unless the culprit is merely unbound.
    pub fn domain(domain: &str, culprit: &Term) -> HostError {
        HostError::about("domain_error", domain, culprit)
    }

    pub fn existence(kind: &str, culprit: &Term) -> HostError {
        HostError::about("existence_error", kind, culprit)
    }

    fn about(error: &str, kind: &str, culprit: &Term) -> HostError {
        match culprit {
            Term::Var(_) => HostError::instantiation(),
            _ => HostError::new(error, [Term::atom(kind), culprit.clone()]),
        }
    }

    pub fn permission(action: &str, kind: &str, culprit: &Term) -> HostError {
        HostError::new("permission_error", [Term::atom(action), Term::atom(kind), culprit.clone()])
    }

    /// An error with one atom for its cause, such as `evaluation_error(undefined)`.
    pub fn caused(error: &str, cause: &str) -> HostError {
        HostError::new(error, [Term::atom(cause)])
    }

    /// The error for exceeding a fixed limit of cutset's own.
    pub fn too_large(resource: &str, limit: &str) -> HostError {
        HostError::caused("resource_error", resource).with_message(&format!("the fixed limit is {limit}"))
    }

    pub fn with_message(self, message: &str) -> HostError {
        HostError { message: Some(Term::atom(message)), ..self }
    }

    pub fn into_ball(self, name: &str, arity: usize) -> Term {
        let predicate = if name.starts_with('$') {
            Term::var("_#predicate")
        } else {
            Term::app(":", [Term::atom("system"), Indicator::new(name, arity).to_term()])
        };
        let message = self.message.unwrap_or_else(|| Term::var("_#message"));
        Term::app("error", [self.formal, Term::app("context", [predicate, message])])
    }
}
