//! Checks a trace with the user's `violation/1`, which succeeds with the events that break an assertion.

use super::events::TraceEvent;
use super::specification::{SUPPORT_FILE, Specification, term};
use super::{LabelledRun, TraceError};
use crate::graph::Vertex;
use crate::program::Indicator;
use crate::runtime::engine::{Ending, Query};
use crate::syntax::{Syntax, Term, writeq};
use serde_json::Value;
use std::collections::{BTreeMap, HashMap, HashSet};

const SUPPORT: &str = include_str!("../../prolog/events.pl");
/// The time limit is granted once more for each batch of this many events.
const EVENTS_PER_TIMEOUT: usize = 50_000;

/// The atoms and functors in the assertion. To keep a large trace small, only the data they name is loaded.
pub struct NamesInSpec {
    names: HashSet<String>,
    /// The assertion calls `attribute` with a key that is not a literal atom.
    has_any_key: bool,
}

/// The numbers of the events related to one event, with 0 for none.
#[derive(Clone, Default)]
struct Links {
    next_of_same_name: usize,
    parent: usize,
    child: usize,
    sibling: usize,
}

impl NamesInSpec {
    pub fn of(spec: &Specification) -> Result<NamesInSpec, TraceError> {
        let program = spec.read(SUPPORT)?;
        let clauses =
            program.clauses.iter().filter(|clause| program.sources.path(clause.span) != SUPPORT_FILE);
        let parts =
            Vec::from_iter(clauses.flat_map(|clause| clause.head.subterms().chain(clause.body.subterms())));
        let asks_any_key = |part: &&Term| matches!(part.parts(), Some(("attribute", args)) if args.len() < 3 || args[1].as_atom().is_none());
        let names = parts.iter().filter_map(|part| Some(part.parts()?.0.to_owned())).collect();
        Ok(NamesInSpec { names, has_any_key: parts.iter().any(asks_any_key) })
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub fn has_key(&self, key: &str) -> bool {
        self.names.contains("attribute") && (self.has_any_key || self.names.contains(key))
    }

    /// The source of the support module, and the text that it reads the events from.
    fn support(&self, events: &[TraceEvent]) -> (String, String) {
        let syntax = Syntax::swi();
        let (mut links, mut firsts) = (vec![Links::default(); events.len()], BTreeMap::new());
        for (index, event) in events.iter().enumerate().rev() {
            links[index].next_of_same_name = firsts.insert(&*event.name, event.number).unwrap_or(0);
            if let Some(parent) = event.parent.filter(|_| self.names.contains("inside")) {
                links[index].parent = events[parent].number;
                links[index].sibling = std::mem::replace(&mut links[parent].child, event.number);
            }
        }
        let spans = if self.names.contains("before") { ranks(events) } else { vec![[0; 2]; events.len()] };
        let last = events.iter().map(|event| event.number).max().unwrap_or(0);
        let mut leaves = vec![String::from("0"); last + 1];
        for ((event, links), [start, end]) in events.iter().zip(links).zip(spans) {
            let Links { next_of_same_name, parent, child, sibling } = links;
            let inner = event.attributes.values().filter_map(Value::as_object).flatten();
            let attributes = event.attributes.iter().chain(inner).filter(|(key, _)| self.has_key(key));
            let pairs = attributes.map(|(key, value)| Term::app("-", [Term::text_atom(key), term(value)]));
            let [name, attributes] =
                [Term::text_atom(&event.name), Term::list(pairs)].map(|term| writeq(&term, &syntax));
            leaves[event.number] = format!(
                "e(({name}),{next_of_same_name},{attributes},{parent},{child},{sibling},{start},{end})"
            );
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
    branches.for_each(|branch| write_tree(branch, height - 1, text));
}

/// For each event, the ranks of its start and its end among all starts and ends. At equal times, ends come
/// before starts, as far as the order within each thread allows.
fn ranks(events: &[TraceEvent]) -> Vec<[usize; 2]> {
    let (mut endpoints, mut open) = (Vec::with_capacity(2 * events.len()), Vec::<usize>::new());
    for next in (0..events.len()).map(Some).chain([None]) {
        while let Some(ended) = open.pop_if(|last| Some(*last) != next.and_then(|next| events[next].parent)) {
            endpoints.push((events[ended].end.0, ended, 1));
        }
        endpoints.extend(next.map(|next| (events[next].start.0, next, 0)));
        open.extend(next);
    }
    // For each thread, the latest time seen, and whether an event has started at that time.
    let mut latest = HashMap::<usize, (i128, bool)>::new();
    let mut timed = Vec::from_iter(endpoints.into_iter().map(|(time, event, side)| {
        let last = latest.entry(events[event].thread).or_insert((time, false));
        *last = (*last).max((time, side == 0));
        (*last, event, side)
    }));
    timed.sort_by_key(|&(time, ..)| time);
    let mut ranks = vec![[0; 2]; events.len()];
    timed.into_iter().zip(0..).for_each(|((_, event, side), rank)| ranks[event][side] = rank);
    ranks
}

/// The events of the first answer of `violation/1`, if it has one. `run` has been read for `spec`.
pub fn first(run: &LabelledRun, spec: &Specification) -> Result<Option<Vec<Vertex>>, TraceError> {
    let spec_names = run.spec_names.as_ref().ok_or(TraceError("this is no trace of events".into()))?;
    let example = "`violation([E]) :- event(E, retry).`";
    let (support, input) = spec_names.support(&run.events);
    let mut engine = spec.start(&support, Indicator::new("violation", 1), example)?;
    engine.limits.time =
        engine.limits.time.saturating_mul(1 + (run.events.len() / EVENTS_PER_TIMEOUT) as u32);
    engine.preset_io(0, &input);
    // `findall/3` discards the loaded events, which the answer would otherwise copy.
    let load = Term::app(":", [Term::atom("events"), Term::atom("load_events")]);
    let first = Term::app("once", [Term::conjunction([load, Term::app("violation", [Term::var("Events")])])]);
    let goal = Term::app("findall", [Term::var("Events"), first, Term::list([Term::var("Found")])]);
    let answer = match engine.once(&Query::new(goal)) {
        Ok(answer) => answer.goal.args()[2].args()[0].clone(),
        Err(Ending::Exhausted) => return Ok(None),
        Err(ending) => return Err(spec.failure("violation/1", &ending, &engine)),
    };
    let by_number = run.event_vertices();
    let vertex = |event: &&Term| by_number.get(&usize::try_from(event.as_int()?).ok()?).copied();
    let vertices = answer.items().unwrap_or(vec![&answer]).iter().map(vertex).collect::<Option<_>>();
    let shown = crate::syntax::display(&answer, engine.syntax(), Some(80));
    let path = spec.path.display();
    let error = TraceError(format!("{path}: violation/1 gave {shown}, which is no list of events"));
    vertices.map(Some).ok_or(error)
}
