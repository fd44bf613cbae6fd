//! An assertion about the events of a trace, written in Prolog as what breaks it.

use super::events::Event;
use super::specification::{Specification, term};
use super::{LabelledRun, TraceError};
use crate::graph::Vertex;
use crate::runtime::engine::{Ending, Query};
use crate::syntax::{Syntax, Term, writeq};
use serde_json::Value;
use std::collections::{HashMap, HashSet};

const SUPPORT: &str = include_str!("../../prolog/events.pl");

/// What an assertion can ask for. Only that is loaded, since a trace may have a million events.
pub struct Needs {
    names: HashSet<String>,
    /// It may ask for an attribute that it does not name.
    has_any_key: bool,
}

impl Needs {
    pub fn of(spec: &Specification) -> Result<Needs, TraceError> {
        let program = spec.read(SUPPORT)?;
        let own =
            program.clauses.iter().filter(|clause| program.sources.path(clause.span) != spec.support_name());
        let parts =
            Vec::from_iter(own.flat_map(|clause| clause.head.subterms().chain(clause.body.subterms())));
        let is_open = |part: &&Term| matches!(part.parts(), Some(("attribute", args)) if args.len() < 3 || args[1].as_atom().is_none());
        let names = parts.iter().filter_map(|part| Some(part.parts()?.0.to_owned())).collect();
        Ok(Needs { names, has_any_key: parts.iter().any(is_open) })
    }

    pub fn has_key(&self, key: &str) -> bool {
        self.names.contains("attribute") && (self.has_any_key || self.names.contains(key))
    }

    fn facts(&self, events: &[Event]) -> String {
        let (syntax, mut text) = (Syntax::swi(), String::from(SUPPORT));
        let mut say =
            |name: &str, args: &[Term]| text.extend([&writeq(&Term::app(name, args), &syntax), ".\n"]);
        let id = |event: &Event| Term::Int(event.number as i64);
        events.iter().for_each(|own| say("name_of", &[id(own), Term::spelt(&own.name)]));
        events.iter().for_each(|own| say("named", &[Term::spelt(&own.name), id(own)]));
        for event in events {
            let inner = event.attributes.values().filter_map(Value::as_object).flatten();
            for (key, value) in event.attributes.iter().chain(inner).filter(|(key, _)| self.has_key(key)) {
                say("attribute", &[id(event), Term::spelt(key), term(value)]);
            }
        }
        let pairs = events.iter().filter(|_| self.names.contains("inside"));
        let pairs = Vec::from_iter(pairs.filter_map(|own| Some([id(own), id(&events[own.parent?])])));
        pairs.iter().for_each(|pair| say("parent", pair));
        pairs.into_iter().for_each(|[inner, outer]| say("child", &[outer, inner]));
        if self.names.contains("before") {
            events
                .iter()
                .zip(ranks(events))
                .for_each(|(own, [start, end])| say("span", &[id(own), start, end]));
        }
        text
    }
}

/// For each event, the places of its start and its end among all of those. At one time, what ends comes before
/// what starts, as far as the order on each thread allows.
fn ranks(events: &[Event]) -> Vec<[Term; 2]> {
    let (mut moments, mut open) = (Vec::with_capacity(2 * events.len()), Vec::<usize>::new());
    for next in (0..events.len()).map(Some).chain([None]) {
        while let Some(ended) = open.pop_if(|last| Some(*last) != next.and_then(|next| events[next].parent)) {
            moments.push((events[ended].end.0, ended, 1));
        }
        moments.extend(next.map(|next| (events[next].start.0, next, 0)));
        open.extend(next);
    }
    // For each thread, its last moment: the time, and whether anything had started at that time.
    let mut latest = HashMap::<usize, (i128, bool)>::new();
    let mut timed = Vec::from_iter(moments.into_iter().map(|(time, event, side)| {
        let last = latest.entry(events[event].thread).or_insert((time, false));
        *last = (*last).max((time, side == 0));
        (*last, event, side)
    }));
    timed.sort_by_key(|&(time, ..)| time);
    let mut ranks = vec![[Term::Int(0), Term::Int(0)]; events.len()];
    timed.into_iter().zip(0..).for_each(|((_, event, side), rank)| ranks[event][side] = Term::Int(rank));
    ranks
}

/// The events of the first answer of `violation/1`, if it has one. `trace` has been read for `spec`.
pub fn first(trace: &LabelledRun, spec: &Specification) -> Result<Option<Vec<Vertex>>, TraceError> {
    let needs = trace.needs.as_ref().ok_or(TraceError("this is no trace of events".into()))?;
    let example = "`violation([E]) :- event(E, retry).`";
    let mut engine = spec.start(&needs.facts(&trace.events), ("violation", 1), example)?;
    let answer = match engine.once(&Query::new(Term::app("violation", [Term::var("Events")]))) {
        Ok(answer) => answer.goal.args()[0].clone(),
        Err(Ending::Exhausted) => return Ok(None),
        Err(ending) => return Err(spec.failure("violation/1", &ending, &engine)),
    };
    let ids = HashMap::<i64, String>::from_iter(trace.events.iter().map(|own| (own.number as i64, own.id())));
    let vertex = |event: &&Term| trace.find_vertex(ids.get(&event.as_int()?)?);
    let vertices = answer.items().unwrap_or(vec![&answer]).iter().map(vertex).collect::<Option<_>>();
    let shown = crate::syntax::display(&answer, engine.syntax(), Some(80));
    vertices.map(Some).ok_or(TraceError(format!(
        "{}: violation/1 gave {shown}, which is no list of events",
        spec.path.display()
    )))
}
