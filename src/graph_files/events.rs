//! The Trace Event Format: spans of time on threads, each inside another or apart from it.

use super::json::{FileError, Json, JsonObject, Warnings};
use serde_json::{Map, Value};
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

/// How many picoseconds late an end can seem, as its start and duration are each rounded to a nanosecond.
const ROUNDING: i128 = 2000;

/// In place of the phase `X`, for an event that has no duration because it had not ended.
const UNFINISHED: char = 'U';

/// A time in picoseconds, and a position in the file that orders equal times.
type Time = (i128, usize);

pub struct TraceEvent {
    /// The position in the file, from 1.
    pub number: usize,
    /// Without the file and line that a tracer may put after it.
    pub name: String,
    /// Numbered from 0.
    pub thread: usize,
    pub start: Time,
    pub end: Time,
    /// The index of the event directly around this one. A parent comes before its children.
    pub parent: Option<usize>,
    /// The event's fields, and the fields of its `args`.
    pub attributes: Map<String, Value>,
}

/// An event without a name is listed as the empty string.
pub type UnusedEventNames = Vec<String>;

/// One item of the file: a beginning (`B`), an end (`E`), a complete event (`X`) or an instant (`i`).
struct WrittenEvent<'t> {
    json: Json<'t>,
    phase: char,
    is_async: bool,
    event: TraceEvent,
}

/// Reads the events in preorder, by thread. Only top-level fields that are `is_wanted` become attributes.
pub fn read(
    items: Vec<Json<'_>>,
    is_wanted: &dyn Fn(&str) -> bool,
    warnings: &mut Warnings,
) -> Result<(Vec<TraceEvent>, UnusedEventNames), FileError> {
    let mut left_out = UnusedEventNames::new();
    let (mut numbers, mut threads) = (HashMap::new(), BTreeMap::<usize, Vec<WrittenEvent>>::new());
    for (json, number) in items.into_iter().zip(1..) {
        let object = json.object("an event")?;
        // Tracers that write a comma after each event often end the list with an empty object.
        let phase = if object.fields.is_empty() { "M".into() } else { object.name("ph")? };
        let async_id =
            object.get("id").or(object.get("id2")).filter(|_| matches!(&*phase, "b" | "e" | "n" | "S" | "F"));
        let phase = match &*phase {
            "b" | "S" if async_id.is_some() => 'B',
            "e" | "F" if async_id.is_some() => 'E',
            "n" if async_id.is_some() => 'i',
            "X" if object.get("dur").is_none() => UNFINISHED,
            "X" | "B" | "E" => char::from(phase.as_bytes()[0]),
            "i" | "I" => 'i',
            "M" => continue,
            other => {
                json.warn(format!("events of the kind \"ph\": \"{other}\" are left out"), warnings);
                left_out.push(object.name("name").unwrap_or_default());
                continue;
            }
        };
        // The asynchronous events of one id are read as a thread of their own.
        let (pid, next) = (object.optional_name("pid")?, numbers.len());
        let key = match async_id {
            Some(id) => (pid, object.optional_name("cat")?, Some(id.value("id")?.to_string())),
            None => (pid, object.optional_name("tid")?, None),
        };
        let thread = *numbers.entry(key).or_insert(next);
        let event = TraceEvent { number, thread, ..event(&object, phase, is_wanted)? };
        threads.entry(thread).or_default().push(WrittenEvent {
            json,
            phase,
            is_async: async_id.is_some(),
            event,
        });
    }
    let mut events = Vec::new();
    for entries in threads.into_values() {
        let mut spans = pair_begins_with_ends(entries, &mut left_out, warnings)?;
        order_at_equal_times(&mut spans);
        nest(spans, &mut events, warnings);
    }
    Ok((events, left_out))
}

fn event(
    object: &JsonObject,
    phase: char,
    is_wanted: &dyn Fn(&str) -> bool,
) -> Result<TraceEvent, FileError> {
    let start = object.required("ts")?.millionths("ts")?;
    let duration = if phase == 'X' { object.required("dur")?.millionths("dur")? } else { 0 };
    if duration < 0 {
        return Err(object.json.error("\"dur\" is negative".into()));
    }
    let mut name =
        if phase == 'E' { object.optional_name("name")?.unwrap_or_default() } else { object.name("name")? };
    let has_place = |place: &str| {
        place.strip_suffix(')').and_then(|text| text.rsplit_once(':')?.1.parse::<u32>().ok()).is_some()
    };
    let place = name.find(" (").filter(|&at| has_place(&name[at..])).map(|at| name.split_off(at));
    let mut attributes = Map::from_iter(place.map(|text| ("place".into(), text[2..text.len() - 1].into())));
    let args = object.get("args").map(|args| args.object("\"args\"")).transpose()?;
    let fields = object.fields.iter().filter(|(key, _)| phase != 'E' && key != "args" && is_wanted(key));
    for (key, value) in fields.chain(args.iter().flat_map(|args| &args.fields)) {
        attributes.insert(key.to_string(), value.value(key)?);
    }
    let (start, end) = ((start, 0), (start + duration, 0));
    Ok(TraceEvent { number: 0, name, thread: 0, start, end, parent: None, attributes })
}

/// The events of one thread, with each beginning joined to its end.
fn pair_begins_with_ends<'t>(
    mut entries: Vec<WrittenEvent<'t>>,
    left_out: &mut UnusedEventNames,
    warnings: &mut Warnings,
) -> Result<Vec<WrittenEvent<'t>>, FileError> {
    let last = entries.iter().map(|entry| entry.event.end.0).max().unwrap_or(0);
    entries.sort_by_key(|entry| entry.event.start);
    let (mut spans, mut open, mut unfinished) = (Vec::new(), Vec::<WrittenEvent>::new(), Vec::new());
    for mut entry in entries {
        if entry.phase != 'X' {
            (entry.event.start.1, entry.event.end.1) = (entry.event.number, entry.event.number);
        }
        // Asynchronous events may end in any order.
        let closed = match entry.is_async && !entry.event.name.is_empty() {
            true => open.iter().rposition(|begun| begun.event.name == entry.event.name),
            false => open.len().checked_sub(1),
        };
        match (entry.phase, closed) {
            ('B', _) => open.push(entry),
            (UNFINISHED, _) => unfinished.push(entry),
            ('E', None) => {
                entry.json.warn("an end that has no beginning is left out", warnings);
                left_out.push(entry.event.name);
            }
            ('E', Some(at)) if !entry.event.name.is_empty() && entry.event.name != open[at].event.name => {
                let (ended, begun, line) = (&entry.event.name, &open[at].event.name, open[at].json.line());
                let cause =
                    format!("this ends `{ended}`, but `{begun}`, from line {line}, is still open within it");
                return Err(entry.json.error(cause));
            }
            ('E', Some(at)) => {
                let mut begun = open.remove(at);
                let duration = (entry.event.end.0 - begun.event.start.0) as f64 / 1e6;
                begun.event.attributes.extend(entry.event.attributes);
                begun.event.attributes.insert("dur".into(), duration.into());
                begun.event.end = entry.event.end;
                spans.push(begun);
            }
            _ => spans.push(entry),
        }
    }
    for mut entry in open.into_iter().chain(unfinished) {
        entry.json.warn("an event that never ends is taken to last as long as its thread", warnings);
        entry.event.end = (last, usize::MAX);
        spans.push(entry);
    }
    Ok(spans)
}

/// Beginnings, ends and instants at equal times keep the order of the file. An `X` event has one position in
/// the file for both its start and its end, so each is placed where the event will overlap no other.
fn order_at_equal_times(entries: &mut [WrittenEvent]) {
    let mut spans_at = HashMap::<i128, Vec<(Time, Time)>>::new();
    for WrittenEvent { event, .. } in entries.iter().filter(|entry| entry.phase != 'X') {
        for time in [event.start.0, event.end.0] {
            spans_at.entry(time).or_default().push((event.start, event.end));
        }
    }
    for WrittenEvent { event, .. } in entries.iter_mut().filter(|entry| entry.phase == 'X') {
        let (start, end, number) = (event.start.0, event.end.0, event.number);
        let spans = |time| spans_at.get(&time).into_iter().flatten().copied();
        if start == end {
            let endpoints = spans(start).flat_map(|(from, to)| [from, to]);
            event.start = endpoints.filter(|time| *time < (start, number)).fold(event.start, Time::max);
            event.end = event.start;
            continue;
        }
        for (from, to) in spans(start) {
            let is_around = to.0 > end || (to.0 == end && (from.1..to.1).contains(&number));
            if from.0 < start {
                event.start = event.start.max(to);
            } else if is_around {
                event.start = event.start.max(from);
            }
        }
        let inner = spans(end).filter(|&(from, _)| event.start < from && from.0 < end);
        event.end = inner.map(|(_, to)| to).fold(event.end, Time::max);
    }
}

/// Adds the events of one thread to `events`, each with its parent.
fn nest(mut entries: Vec<WrittenEvent>, events: &mut Vec<TraceEvent>, warnings: &mut Warnings) {
    // The order in the file breaks ties. Some tracers write an event when it starts and others when it ends,
    // so the events that are clearly nested vote on which kind of tracer wrote this file.
    entries.sort_by_key(|entry| (entry.event.start, Reverse(entry.event.end)));
    let nested =
        entries.windows(2).filter(|pair| pair[0].phase == 'X').map(|pair| (&pair[0].event, &pair[1].event));
    let nested = nested.filter(|(outer, inner)| {
        inner.start < outer.end && (inner.start, inner.end) != (outer.start, outer.end)
    });
    let is_written_at_end =
        nested.map(|(outer, inner)| if inner.number < outer.number { 1 } else { -1 }).sum::<i64>() > 0;
    let order = |event: &TraceEvent| if is_written_at_end { usize::MAX - event.number } else { event.number };
    entries.sort_by_key(|entry| (entry.event.start, Reverse(entry.event.end), order(&entry.event)));
    let mut open = Vec::<(usize, char)>::new();
    for WrittenEvent { json, mut event, phase, .. } in entries {
        while let Some((outer, outer_phase)) = open.last().map(|&(outer, phase)| (&events[outer], phase)) {
            let is_its_last = is_written_at_end
                && outer_phase == 'X'
                && event.end.0 == outer.end.0
                && event.number < outer.number;
            let is_within =
                event.start < outer.end && (event.end <= outer.end || event.start.0 + ROUNDING < outer.end.0);
            if is_its_last || (is_within && event.end.0 <= outer.end.0 + ROUNDING) {
                break;
            } else if is_within {
                let cause = "two events of one thread overlap, and neither is taken to be inside the other";
                json.warn(cause, warnings);
            }
            open.pop();
        }
        event.parent = open.last().map(|&(outer, _)| outer);
        open.push((events.len(), phase));
        events.push(event);
    }
}
