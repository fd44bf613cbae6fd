//! An assertion about the events of a trace, written in Prolog as what breaks it.

use super::events::TraceEvent;
use super::specification::{Specification, term};
use super::{LabelledRun, TraceError};
use crate::graph::Vertex;
use crate::runtime::engine::{Ending, Query};
use crate::syntax::{Syntax, Term, writeq};
use serde_json::Value;
use std::collections::{BTreeMap, HashMap, HashSet};

const SUPPORT: &str = include_str!("../../prolog/events.pl");
/// An assertion gets its time once more for so many events.
const EVENTS_IN_TIME: usize = 50_000;

/// What an assertion can ask for. Only that is loaded, since a trace may have a million events.
pub struct NamesInSpec {
    names: HashSet<String>,
    /// It may ask for an attribute that it does not name.
    has_any_key: bool,
}

/// The numbers of the events that one leads to, with 0 for none.
#[derive(Clone, Default)]
struct Links {
    namesake: usize,
    parent: usize,
    child: usize,
    sibling: usize,
}

impl NamesInSpec {
    pub fn of(spec: &Specification) -> Result<NamesInSpec, TraceError> {
        let program = spec.read(SUPPORT)?;
        let own =
            program.clauses.iter().filter(|clause| program.sources.path(clause.span) != spec.support_name());
        let parts =
            Vec::from_iter(own.flat_map(|clause| clause.head.subterms().chain(clause.body.subterms())));
        let is_open = |part: &&Term| matches!(part.parts(), Some(("attribute", args)) if args.len() < 3 || args[1].as_atom().is_none());
        let names = parts.iter().filter_map(|part| Some(part.parts()?.0.to_owned())).collect();
        Ok(NamesInSpec { names, has_any_key: parts.iter().any(is_open) })
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub fn has_key(&self, key: &str) -> bool {
        self.names.contains("attribute") && (self.has_any_key || self.names.contains(key))
    }

    /// The text of the module, and its input.
    fn support(&self, events: &[TraceEvent]) -> (String, String) {
        let syntax = Syntax::swi();
        let (mut links, mut firsts) = (vec![Links::default(); events.len()], BTreeMap::new());
        for (index, event) in events.iter().enumerate().rev() {
            links[index].namesake = firsts.insert(&*event.name, event.number).unwrap_or(0);
            if let Some(parent) = event.parent.filter(|_| self.names.contains("inside")) {
                links[index].parent = events[parent].number;
                links[index].sibling = std::mem::replace(&mut links[parent].child, event.number);
            }
        }
        let spans = if self.names.contains("before") { ranks(events) } else { vec![[0; 2]; events.len()] };
        let last = events.iter().map(|event| event.number).max().unwrap_or(0);
        let mut leaves = vec![String::from("0"); last + 1];
        for ((event, links), [start, end]) in events.iter().zip(links).zip(spans) {
            let Links { namesake, parent, child, sibling } = links;
            let inner = event.attributes.values().filter_map(Value::as_object).flatten();
            let attributes = event.attributes.iter().chain(inner).filter(|(key, _)| self.has_key(key));
            let attributes = Term::list(
                attributes.map(|(key, value)| Term::app("-", [Term::text_atom(key), term(value)])),
            );
            let [name, attributes] =
                [Term::text_atom(&event.name), attributes].map(|own| writeq(&own, &syntax));
            leaves[event.number] =
                format!("e(({name}),{namesake},{attributes},{parent},{child},{sibling},{start},{end})");
        }
        let fact = |(name, first): (&str, usize)| {
            writeq(&Term::app("first", [Term::text_atom(name), Term::Int(first as i64)]), &syntax) + ".\n"
        };
        let mut input = String::new();
        write_tree(&leaves, 3, &mut input);
        (format!("{SUPPORT}last_number({last}).\n{}", String::from_iter(firsts.into_iter().map(fact))), input)
    }
}

fn write_tree(leaves: &[String], height: u32, text: &mut String) {
    if height == 0 {
        return text.extend(["b(", &leaves.join(","), ").\n"]);
    }
    let branches = leaves.chunks(128usize.pow(height));
    *text += &format!("{}.\n", branches.len());
    branches.for_each(|own| write_tree(own, height - 1, text));
}

/// For each event, the places of its start and its end among all of those. At one time, what ends comes before
/// what starts, as far as the order on each thread allows.
fn ranks(events: &[TraceEvent]) -> Vec<[usize; 2]> {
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
    let mut ranks = vec![[0; 2]; events.len()];
    timed.into_iter().zip(0..).for_each(|((_, event, side), rank)| ranks[event][side] = rank);
    ranks
}

/// The events of the first answer of `violation/1`, if it has one. `trace` has been read for `spec`.
pub fn first(trace: &LabelledRun, spec: &Specification) -> Result<Option<Vec<Vertex>>, TraceError> {
    let names_in_spec =
        trace.names_in_spec.as_ref().ok_or(TraceError("this is no trace of events".into()))?;
    let example = "`violation([E]) :- event(E, retry).`";
    let (support, input) = names_in_spec.support(&trace.events);
    let mut engine = spec.start(&support, ("violation", 1), example)?;
    engine.limits.time = engine.limits.time.saturating_mul(1 + (trace.events.len() / EVENTS_IN_TIME) as u32);
    engine.prime(0, &input);
    // The events are dropped again before the answer is given, since that would copy them.
    let load = Term::app(":", [Term::atom("events"), Term::atom("load_events")]);
    let first = Term::app("once", [Term::conjunction([load, Term::app("violation", [Term::var("Events")])])]);
    let goal = Term::app("findall", [Term::var("Events"), first, Term::list([Term::var("Found")])]);
    let answer = match engine.once(&Query::new(goal)) {
        Ok(answer) => answer.goal.args()[2].args()[0].clone(),
        Err(Ending::Exhausted) => return Ok(None),
        Err(ending) => return Err(spec.failure("violation/1", &ending, &engine)),
    };
    let by_number = trace.event_vertices();
    let vertex = |event: &&Term| by_number.get(&usize::try_from(event.as_int()?).ok()?).copied();
    let vertices = answer.items().unwrap_or(vec![&answer]).iter().map(vertex).collect::<Option<_>>();
    let shown = crate::syntax::display(&answer, engine.syntax(), Some(80));
    vertices.map(Some).ok_or(TraceError(format!(
        "{}: violation/1 gave {shown}, which is no list of events",
        spec.path.display()
    )))
}
