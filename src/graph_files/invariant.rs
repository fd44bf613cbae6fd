//! An assertion written in Prolog. A state is violated only when `invariant/0` fails on the values
//! that are there. An error in the invariant is reported as one, and never taken for a violation.

use super::assertion::{Anomalies, Assertion};
use super::specification::{Specification, term};
use super::{EdgeRecord, LabelledRun, TraceError};
use crate::graph::{Edge, EdgeKind};
use crate::program::Indicator;
use crate::runtime::engine::{Ending, Engine, Query};
use crate::syntax::Term;
use std::collections::BTreeSet;

const SNAPSHOT: &str = include_str!("../../prolog/snapshot.pl");

/// A process and a name. In a graph without processes, the process is `main`.
type Variable<'t> = (&'t str, &'t str);

pub struct Invariant<'t> {
    spec: &'t Specification,
    engine: Engine,
    variables: BTreeSet<Variable<'t>>,
}

impl<'t> Invariant<'t> {
    pub fn load(spec: &'t Specification, run: &'t LabelledRun) -> Result<Self, TraceError> {
        let example = "`invariant :- value(a, balance, B), B >= 0.`";
        let engine = spec.start(SNAPSHOT, Indicator::new("invariant", 0), example)?;
        Ok(Self { spec, engine, variables: run.labels.edges.iter().filter_map(variable).collect() })
    }
}

impl Assertion for Invariant<'_> {
    fn check(&mut self, run: &LabelledRun, state: &[Edge]) -> Result<Anomalies, TraceError> {
        let label = |(process, name): Variable<'_>, value| {
            Term::app("label", [Term::atom(process), Term::atom(name), value])
        };
        let records = || state.iter().map(|&edge| run.edge(edge));
        let present =
            records().filter_map(|record| Some(label(variable(record)?, term(record.value.as_ref()?))));
        let set: BTreeSet<Variable<'_>> = records().filter_map(variable).collect();
        let absent = self.variables.difference(&set).map(|&variable| label(variable, Term::atom("absent")));
        let goal = Term::app("$holds_in", [Term::list(present), Term::list(absent), Term::atom("invariant")]);
        match self.engine.once(&Query::new(goal)) {
            Ok(_) => Ok(Anomalies::default()),
            Err(Ending::Exhausted) => Ok(Anomalies { violated: true, ..Anomalies::default() }),
            Err(Ending::Raised(ball)) if ball.as_atom() == Some("$absent") => {
                Ok(Anomalies { unchecked: true, ..Anomalies::default() })
            }
            Err(ending) => Err(self.spec.failure("invariant/0", &ending, &self.engine)),
        }
    }
}

fn variable(record: &EdgeRecord) -> Option<Variable<'_>> {
    let name = record.name.as_deref().filter(|_| record.kind == EdgeKind::Data && record.value.is_some())?;
    Some((record.process.as_deref().unwrap_or("main"), name))
}
