//! The graph of a distributed run, from a log with vector clocks.
//!
//! A path leads from one event to another just when the clocks say that it happened before, so the
//! cut-sets are the consistent snapshots. A value has an edge from the event that set it to the one
//! that replaces it, so a state holds each variable once, with the event that answers for it.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::graph_file::check_schema;
use super::json::{FileError, Json, Warnings};
use super::{EdgeRecord, GraphFile, Kind, VertexRecord};

const START: &str = "start";
const END: &str = "end";

struct LogEvent<'t> {
    process: String,
    clock: BTreeMap<String, u64>,
    variables: Map<String, Value>,
    event: Option<String>,
    json: Json<'t>,
}

impl<'t> LogEvent<'t> {
    fn read(json: Json<'t>, warnings: &mut Warnings) -> Result<Self, FileError> {
        let record = json.record("an event")?;
        record.get("schema").map_or(Ok(()), check_schema)?;
        record.warn_of_others(&["schema", "process", "clock", "variables", "event"], warnings);
        let (process, clock) = (record.name("process")?, record.need("clock")?.record("\"clock\"")?);
        let clock = clock
            .fields
            .iter()
            .map(|(name, own)| Ok((name.to_string(), own.count(&format!("clock.{name}"))?)));
        let variables = record.get("variables").map(|own| own.record("\"variables\"")).transpose()?;
        let variables = variables
            .iter()
            .flat_map(|own| &own.fields)
            .map(|(name, own)| Ok((name.to_string(), own.value(name)?)));
        let (clock, variables) = (clock.collect::<Result<_, _>>()?, variables.collect::<Result<_, _>>()?);
        Ok(LogEvent { process, clock, variables, event: record.optional_name("event")?, json })
    }

    fn knows(&self, process: &str) -> u64 {
        self.clock.get(process).copied().unwrap_or(0)
    }

    fn time(&self) -> u64 {
        self.knows(&self.process)
    }

    /// An event at time 0 only gives the values that its process starts with.
    fn id(&self) -> String {
        if self.time() == 0 { START.into() } else { format!("{}:{}", self.process, self.time()) }
    }

    fn error(&self, cause: String) -> FileError {
        self.json.error(cause)
    }
}

pub(super) fn read(items: Vec<Json>, warnings: &mut Warnings) -> Result<GraphFile, FileError> {
    let processes = read_events(items, warnings)?;
    let vertex = |id: &str| VertexRecord { id: id.into(), operation: None };
    let mut vertices = vec![vertex(START)];
    let mut edges = Edges::default();
    for (process, events) in &processes {
        let mut setters: BTreeMap<&str, &LogEvent> = BTreeMap::new();
        let mut previous: Option<&LogEvent> = None;
        for event in events {
            for name in event.variables.keys() {
                if let Some(setter) = setters.insert(name, event) {
                    edges.value(setter, name, event.id());
                }
            }
            if let Some(previous) = previous {
                check_order(previous, event)?;
            }
            if event.time() > 0 {
                vertices.push(VertexRecord { id: event.id(), operation: event.event.clone() });
                edges.control(previous.map_or(START.into(), LogEvent::id), event.id());
            }
            let is_news = |&(other, &time): &(&String, &u64)| {
                other != process && time > previous.map_or(0, |previous| previous.knows(other))
            };
            for (other, &time) in event.clock.iter().filter(is_news) {
                let unknown =
                    || event.error(format!("the clock names `{other}`, which has no event in the log"));
                let theirs = processes.get(other).ok_or_else(unknown)?;
                // Events that set nothing may have been left out of the log.
                let known = &theirs[..theirs.partition_point(|event| event.time() <= time)];
                if let Some(sender) = known.last().filter(|sender| sender.time() > 0) {
                    check_order(sender, event)?;
                    edges.control(sender.id(), event.id());
                }
            }
            previous = Some(event);
        }
        setters.into_iter().for_each(|(name, setter)| edges.value(setter, name, END.into()));
        edges.control(previous.map_or(START.into(), LogEvent::id), END.into());
    }
    vertices.push(vertex(END));
    Ok(GraphFile::new(START.into(), vertices, edges.0))
}

/// Each process's events, in the order of its own clock.
fn read_events<'t>(
    items: Vec<Json<'t>>,
    warnings: &mut Warnings,
) -> Result<BTreeMap<String, Vec<LogEvent<'t>>>, FileError> {
    let mut processes: BTreeMap<String, Vec<LogEvent>> = BTreeMap::new();
    for json in items {
        let event = LogEvent::read(json, warnings)?;
        if !event.clock.contains_key(&event.process) {
            return Err(
                event.error(format!("the clock has no entry for its own process `{}`", event.process))
            );
        }
        if event.time() == 0 && event.clock.values().any(|&time| time > 0) {
            return Err(
                event.error("an event at time 0 gives first values, and cannot follow another".into())
            );
        }
        processes.entry(event.process.clone()).or_default().push(event);
    }
    for (process, events) in &mut processes {
        events.sort_by_key(LogEvent::time);
        if let Some([first, second]) = events.windows(2).find(|pair| pair[0].time() == pair[1].time()) {
            let (time, line) = (first.time(), first.json.line());
            return Err(
                second.error(format!("`{process}` already has an event at time {time}, on line {line}"))
            );
        }
    }
    Ok(processes)
}

/// An event knows all that an earlier one knew, and the earlier one knows nothing of it.
fn check_order(earlier: &LogEvent, later: &LogEvent) -> Result<(), FileError> {
    let (first, second, line) = (earlier.id(), later.id(), || earlier.json.line());
    if earlier.knows(&later.process) >= later.time() {
        return Err(later.error(format!(
            "by their clocks, {second} and {first} (line {}) each follow the other",
            line()
        )));
    }
    match earlier.clock.iter().find(|&(process, &time)| time > later.knows(process)) {
        Some((process, time)) => Err(later.error(format!(
            "{second} follows {first} (line {}), but its clock for `{process}` goes back from {time} to {}",
            line(),
            later.knows(process)
        ))),
        None => Ok(()),
    }
}

#[derive(Default)]
struct Edges(Vec<EdgeRecord>);

impl Edges {
    fn next(&self, from: String, to: String, kind: Kind) -> EdgeRecord {
        EdgeRecord::new(format!("e{}", self.0.len() + 1), from, to, kind)
    }

    fn control(&mut self, from: String, to: String) {
        self.0.push(self.next(from, to, Kind::Control));
    }

    fn value(&mut self, setter: &LogEvent, name: &str, to: String) {
        self.0.push(EdgeRecord {
            process: Some(setter.process.clone()),
            name: Some(name.into()),
            value: setter.variables.get(name).cloned(),
            ..self.next(setter.id(), to, Kind::Data)
        });
    }
}
