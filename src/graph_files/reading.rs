//! From a file to a run. A graph, a log and a trace are told apart by their content, in any usual encoding.

use super::json::{self, FileError, Json, Warnings, line_at};
use super::violation::NamesInSpec;
use super::{GraphFile, LabelledRun, Specification, TraceError, call_tree, clock_log, events, printable};
use crate::syntax::decode;
use crate::system::System;
use std::path::Path;

const MAX_WARNINGS: usize = 10;
const NO_EVENTS: &str = "the trace has no event of the kinds X, B and E, or i";
const NO_RESULTS: &str = "no event has a result, so there is nothing to ask about. Trace with arguments and \
    results (viztracer --log_func_args --log_func_retval), or give an assertion with --spec";
const UNKNOWN_FORMAT: &str = "this is no graph, which has \"vertices\"; no log, whose events have \"process\" \
    and \"clock\"; and no trace, which has \"traceEvents\" or events with \"ph\"";

enum FileContent<'t> {
    Graph(Json<'t>),
    Log(Vec<Json<'t>>),
    Trace(Vec<Json<'t>>),
}

impl LabelledRun {
    /// Reads a run. A trace is read for `spec` to judge, or else for a person. Each warning names its line.
    pub fn load(
        system: &dyn System,
        path: &Path,
        spec: Option<&Specification>,
        warn: fn(&str),
    ) -> Result<Self, TraceError> {
        let unreadable = |cause: String| TraceError(format!("cannot read {}: {cause}", path.display()));
        let bytes = system.read(path, u64::MAX).map_err(|error| unreadable(error.to_string()))?;
        if bytes.starts_with(b"\x1f\x8b") {
            return Err(unreadable("it is compressed with gzip; unpack it first".into()));
        }
        let decoded = decode(&bytes)
            .map_err(|cause| unreadable(cause.replace("Prolog text", "JSON").replace("the program", "it")))?;
        drop(bytes);
        let (mut text, mut warnings) = (decoded.text, Warnings::new());
        if let Some(line) = decoded.guessed_at_line {
            let path = path.display();
            warn(&format!("{path}:{line} is not UTF-8, so it was read as Windows-1252 (Latin-1)"));
        }
        normalise(&mut text);

        let located = |FileError { at, cause }| {
            let line = at.map_or(String::new(), |at| format!(":{}", line_at(&text, at)));
            format!("{}{line}: {}", path.display(), printable(&cause))
        };
        let whole = content(&text);
        let closed = whole.is_err().then(|| closed_trace(&text)).flatten();
        let is_cut = closed.as_ref().is_some_and(|(_, is_cut)| *is_cut);
        if is_cut {
            warnings.insert("the file ends inside an event, which is left out".into(), text.trim_end().len());
        }
        let content = closed.as_ref().map_or(whole, |(text, _)| content(text));
        let content = content.map_err(|error| TraceError(located(error)))?;
        let spec_names =
            spec.filter(|_| matches!(content, FileContent::Trace(_))).map(NamesInSpec::of).transpose()?;
        let run = Self::of(content, spec_names, &mut warnings);
        let mut warnings = Vec::from_iter(warnings);
        warnings.sort_by_key(|(_, at)| *at);
        for (cause, at) in warnings.into_iter().take(MAX_WARNINGS) {
            warn(&located(FileError { at: Some(at), cause }));
        }
        let mut run = run.map_err(|error| TraceError(located(error)))?;
        run.left_out.extend(is_cut.then(String::new));
        Ok(run)
    }

    fn of(
        content: FileContent,
        spec_names: Option<NamesInSpec>,
        warnings: &mut Warnings,
    ) -> Result<Self, FileError> {
        let (is_log, mut events, mut left_out) =
            (matches!(content, FileContent::Log(_)), Vec::new(), Vec::new());
        let labels = match content {
            FileContent::Graph(json) => GraphFile::read(&json.object("a graph")?, warnings)?,
            FileContent::Log(items) => clock_log::read(items, warnings)?,
            FileContent::Trace(items) => {
                let is_wanted = |key: &str| spec_names.as_ref().is_some_and(|names| names.has_key(key));
                (events, left_out) = events::read(items, &is_wanted, warnings)?;
                let is_kept = |event: &events::TraceEvent| spec_names.is_some() || event.can_be_judged();
                if !events.iter().any(is_kept) {
                    let cause = if events.is_empty() { NO_EVENTS } else { NO_RESULTS };
                    return Err(FileError { at: None, cause: cause.into() });
                }
                call_tree::graph(&events, is_kept)
            }
        };
        Ok(Self { graph: labels.to_graph()?, labels, is_log, events, left_out, spec_names })
    }
}

/// Repairs line ends and byte-order marks, and keeps all line numbers.
fn normalise(text: &mut String) {
    if !text.contains('\n') {
        *text = text.replace('\r', "\n");
    }
    // Files that were concatenated each bring a byte-order mark.
    if text.contains("\n\u{feff}") {
        *text = text.replace("\n\u{feff}", "\n");
    }
}

/// The text with its list of events closed, and whether part of an event was dropped for that. A tracer may leave
/// the list open, since the traced program can end at any moment.
fn closed_trace(text: &str) -> Option<(String, bool)> {
    let start = &text[..text.floor_char_boundary(100_000)];
    let key = start.find("\"traceEvents\"").filter(|_| start.trim_start().starts_with('{'));
    let before =
        key.or(start.trim_start().starts_with('[').then_some(0)).filter(|_| start.contains("\"ph\""))?;
    let list = before + start[before..].find('[')?;

    let (mut whole, mut from) = (list + 1, list + 1);
    let is_cut = loop {
        let mut values =
            serde_json::Deserializer::from_str(text[from..].trim_end()).into_iter::<serde::de::IgnoredAny>();
        match values.next() {
            None => break false,
            Some(Ok(_)) => whole = from + values.byte_offset(),
            Some(Err(error)) if error.is_eof() && whole > list + 1 => break true,
            Some(Err(_)) => return None,
        }
        let rest = text[whole..].trim_start();
        from = text.len() - rest.strip_prefix(',').unwrap_or(rest).len();
    };
    Some(([&text[..whole], if key.is_some() { "]}" } else { "]" }].concat(), is_cut))
}

fn content(text: &str) -> Result<FileContent<'_>, FileError> {
    let mut items = json::values(text)?;
    if let [only] = items[..]
        && only.is_list()
    {
        items = only.items("the file")?;
    }
    let first = *items.first().ok_or(FileError { at: Some(0), cause: "the file is empty".into() })?;
    let object = first.object("a graph, a trace or an event")?;
    let has_any = |fields: &[&str]| fields.iter().any(|field| object.has(field));
    let is_document = has_any(&["vertices", "edges", "root", "traceEvents"]);
    match items.get(1) {
        Some(second) if is_document => {
            Err(second.error("more follows the graph or the trace, and a file holds only one".into()))
        }
        _ if object.has("traceEvents") => {
            Ok(FileContent::Trace(object.required("traceEvents")?.items("traceEvents")?))
        }
        _ if is_document => Ok(FileContent::Graph(first)),
        _ if has_any(&["process", "clock"]) && !object.has("ph") => Ok(FileContent::Log(items)),
        _ if has_any(&["ph", "ts"]) => Ok(FileContent::Trace(items)),
        _ => Err(first.error(UNKNOWN_FORMAT.into())),
    }
}
