//! The graph of a distributed run, from a log with vector clocks.
//!
//! There is a path from one event to another exactly when the clocks say that the first happened before the
//! second, so the cut-sets are the consistent snapshots. A value's edge goes from the event that set the
//! value to the event that replaces it. A state therefore holds each variable once.

use super::graph_file::check_schema;
use super::json::{FileError, Json, Warnings};
use super::{EdgeRecord, GraphFile, VertexRecord};
use crate::graph::EdgeKind;
use serde_json::{Map, Value};
use std::borrow::Cow;
use std::collections::BTreeMap;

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
        let object = json.object("an event")?;
        object.get("schema").map_or(Ok(()), check_schema)?;
        object.warn_of_unknown_fields(&["schema", "process", "clock", "variables", "event"], warnings);
        let (process, clock) = (object.name("process")?, object.required("clock")?.object("\"clock\"")?);
        let time =
            |(name, time): &(Cow<str>, Json)| Ok((name.to_string(), time.count(&format!("clock.{name}"))?));
        let clock = clock.fields.iter().map(time).collect::<Result<_, _>>()?;
        let fields = object.get("variables").map(|json| json.object("\"variables\"")).transpose()?;
        let fields = fields.iter().flat_map(|variables| &variables.fields);
        let variables =
            fields.map(|(name, json)| Ok((name.to_string(), json.value(name)?))).collect::<Result<_, _>>()?;
        Ok(LogEvent { process, clock, variables, event: object.optional_name("event")?, json })
    }

    fn error<T>(&self, cause: impl Into<String>) -> Result<T, FileError> {
        Err(self.json.error(cause.into()))
    }

    fn time_of(&self, process: &str) -> u64 {
        self.clock.get(process).copied().unwrap_or(0)
    }

    fn time(&self) -> u64 {
        self.time_of(&self.process)
    }

    /// An event at time 0 only gives the values that its process starts with.
    fn id(&self) -> String {
        if self.time() == 0 { START.into() } else { format!("{}:{}", self.process, self.time()) }
    }
}

pub(super) fn read(items: Vec<Json>, warnings: &mut Warnings) -> Result<GraphFile, FileError> {
    let processes = read_events(items, warnings)?;
    let vertex = |id: &str| VertexRecord { id: id.into(), operation: None };
    let mut vertices = vec![vertex(START)];
    let mut edges = Edges::default();
    for events in processes.values() {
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
            for sender in senders(&processes, previous, event)? {
                edges.control(sender.id(), event.id());
            }
            previous = Some(event);
        }
        setters.into_iter().for_each(|(name, setter)| edges.value(setter, name, END.into()));
        edges.control(previous.map_or(START.into(), LogEvent::id), END.into());
    }
    vertices.push(vertex(END));
    Ok(GraphFile::new(START.into(), vertices, edges.0))
}

/// For each other process of which `event` knows more than `previous` did, the latest event that it knows.
fn senders<'p, 't>(
    processes: &'p EventsByProcess<'t>,
    previous: Option<&LogEvent>,
    event: &LogEvent,
) -> Result<Vec<&'p LogEvent<'t>>, FileError> {
    let mut senders = Vec::new();
    for (other, &time) in &event.clock {
        if *other == event.process || time <= previous.map_or(0, |previous| previous.time_of(other)) {
            continue;
        }
        let unknown =
            || event.json.error(format!("the clock names `{other}`, which has no event in the log"));
        let events = processes.get(other).ok_or_else(unknown)?;
        // Events that set nothing may have been left out of the log.
        let known = &events[..events.partition_point(|event| event.time() <= time)];
        if let Some(sender) = known.last().filter(|sender| sender.time() > 0) {
            check_order(sender, event)?;
            senders.push(sender);
        }
    }
    Ok(senders)
}

/// Each process's events, in the order of its own clock.
type EventsByProcess<'t> = BTreeMap<String, Vec<LogEvent<'t>>>;

fn read_events<'t>(items: Vec<Json<'t>>, warnings: &mut Warnings) -> Result<EventsByProcess<'t>, FileError> {
    let mut processes = EventsByProcess::new();
    for json in items {
        let event = LogEvent::read(json, warnings)?;
        if !event.clock.contains_key(&event.process) {
            return event.error(format!("the clock has no entry for its own process `{}`", event.process));
        }
        if event.time() == 0 && event.clock.values().any(|&time| time > 0) {
            return event.error("an event at time 0 gives first values, and cannot follow another");
        }
        processes.entry(event.process.clone()).or_default().push(event);
    }
    for (process, events) in &mut processes {
        events.sort_by_key(LogEvent::time);
        if let Some([first, second]) = events.windows(2).find(|pair| pair[0].time() == pair[1].time()) {
            let (time, line) = (first.time(), first.json.line());
            return second.error(format!("`{process}` already has an event at time {time}, on line {line}"));
        }
    }
    Ok(processes)
}

/// The clock of `later` must include that of `earlier`, which must not yet count `later`.
fn check_order(earlier: &LogEvent, later: &LogEvent) -> Result<(), FileError> {
    let (first, second) = (|| format!("{} (line {})", earlier.id(), earlier.json.line()), later.id());
    if earlier.time_of(&later.process) >= later.time() {
        return later.error(format!("by their clocks, {second} and {} each follow the other", first()));
    }
    for (process, &before) in &earlier.clock {
        let after = later.time_of(process);
        if after < before {
            let cause = format!("its clock for `{process}` goes back from {before} to {after}");
            return later.error(format!("{second} follows {}, but {cause}", first()));
        }
    }
    Ok(())
}

#[derive(Default)]
struct Edges(Vec<EdgeRecord>);

impl Edges {
    fn next(&self, from: String, to: String, kind: EdgeKind) -> EdgeRecord {
        EdgeRecord::new(format!("e{}", self.0.len() + 1), from, to, kind)
    }

    fn control(&mut self, from: String, to: String) {
        self.0.push(self.next(from, to, EdgeKind::Control));
    }

    fn value(&mut self, setter: &LogEvent, name: &str, to: String) {
        self.0.push(EdgeRecord {
            process: Some(setter.process.clone()),
            name: Some(name.into()),
            value: setter.variables.get(name).cloned(),
            ..self.next(setter.id(), to, EdgeKind::Data)
        });
    }
}
