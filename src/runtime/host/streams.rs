//! The table of open streams. It is plain data, so a copy of it is enough for a re-run: a file is read whole
//! when it is opened, and only `outside` holds anything of the operating system's.

use super::answers::{Answers, boolean, count};
use super::{Channel, Host, HostError, HostResult, arguments};
use crate::syntax::{Name, Term};
use std::collections::BTreeMap;
use std::sync::Arc;

pub const USER_INPUT: usize = 0;
pub const USER_OUTPUT: usize = 1;
pub const USER_ERROR: usize = 2;
const STANDARD_NAMES: [&str; 3] = ["user_input", "user_output", "user_error"];

#[derive(Clone)]
pub enum Device {
    /// Text to read, of which the bytes before `at` are consumed. Terminal input grows line by line.
    Source { text: Arc<String>, at: usize },
    /// Standard output or standard error.
    Terminal(Channel),
    /// Output held for `with_output_to/2`, and the stream to go back to afterwards.
    Capture { text: String, previous: usize },
    /// A file that is open for writing, which `outside` holds.
    File { append: bool },
    /// A stream that discards what is written.
    Null,
}

#[derive(Clone, Copy, Default)]
pub struct StreamPosition {
    pub chars: usize,
    pub newlines: usize,
    pub column: usize,
}

impl StreamPosition {
    pub fn advance(&mut self, text: &str) {
        for character in text.chars() {
            self.chars += 1;
            self.newlines += usize::from(character == '\n');
            self.column = match character {
                '\n' | '\r' => 0,
                '\t' => (self.column | 7) + 1,
                '\x08' => self.column.saturating_sub(1),
                _ => self.column + 1,
            };
        }
    }
}

#[derive(Clone)]
pub struct Stream {
    pub device: Device,
    pub position: StreamPosition,
    pub file: Option<Name>,
    /// Whether each character stands for one byte.
    pub bytewise: bool,
}

impl Stream {
    pub fn new(device: Device) -> Stream {
        Stream { device, position: StreamPosition::default(), file: None, bytewise: false }
    }

    pub fn reading(text: &str) -> Stream {
        Stream::new(Device::Source { text: Arc::new(text.to_owned()), at: 0 })
    }

    fn is_input(&self) -> bool {
        matches!(self.device, Device::Source { .. })
    }
}

#[derive(Clone)]
pub struct Streams {
    pub open: BTreeMap<usize, Stream>,
    aliases: BTreeMap<Name, usize>,
    pub next_id: usize,
    pub input: usize,
    pub output: usize,
}

/// The term that stands for a stream. It is atomic, as in SWI-Prolog.
pub fn handle(id: usize) -> Term {
    Term::atom(format!("<stream>({id})"))
}

impl Streams {
    pub fn standard() -> Streams {
        let [out, err] = [Channel::Out, Channel::Err].map(|to| Stream::new(Device::Terminal(to)));
        Streams {
            open: [Stream::reading(""), out, err].into_iter().enumerate().collect(),
            aliases: STANDARD_NAMES.map(Name::from).into_iter().zip(0..).collect(),
            next_id: STANDARD_NAMES.len(),
            input: USER_INPUT,
            output: USER_OUTPUT,
        }
    }

    /// Drops the captures that a stopped query left open. The query starts on a fresh line, unless `preset`
    /// gives it a column and an input.
    pub fn start_query(&mut self, preset: Option<(usize, String)>) {
        let captures = self.open.iter().filter(|(_, stream)| matches!(stream.device, Device::Capture { .. }));
        for id in captures.map(|(id, _)| *id).collect::<Vec<_>>() {
            self.remove(id);
        }
        let (column, input) = preset.unzip();
        self.open.extend(input.map(|text| (USER_INPUT, Stream::reading(&text))));
        for (id, column) in [(USER_OUTPUT, column.unwrap_or(0)), (USER_ERROR, 0)] {
            self.open.entry(id).and_modify(|stream| stream.position.column = column);
        }
    }

    pub fn add(&mut self, stream: Stream) -> usize {
        self.open.insert(self.next_id, stream);
        self.next_id += 1;
        self.next_id - 1
    }

    /// Closes a stream. The three standard ones stay open.
    pub fn remove(&mut self, id: usize) -> Option<Stream> {
        if id <= USER_ERROR {
            return None;
        }
        self.aliases.retain(|_, target| *target != id);
        for (name, standard) in STANDARD_NAMES.into_iter().zip(0..) {
            self.aliases.entry(name.into()).or_insert(standard);
        }
        if self.input == id {
            self.input = USER_INPUT;
        }
        if self.output == id {
            self.output = USER_OUTPUT;
        }
        self.open.remove(&id)
    }

    pub fn add_alias(&mut self, id: usize, alias: &str) {
        self.aliases.insert(alias.into(), id);
    }

    pub fn get(&mut self, id: usize) -> HostResult<&mut Stream> {
        self.open.get_mut(&id).ok_or_else(|| HostError::existence("stream", &handle(id)))
    }

    pub fn device(&self, id: usize) -> Option<&Device> {
        self.open.get(&id).map(|stream| &stream.device)
    }

    /// The text of standard input so far, and how many bytes of it are consumed.
    pub fn standard_input(&self) -> (&str, usize) {
        if let Some(Device::Source { text, at }) = self.device(USER_INPUT) { (text, *at) } else { ("", 0) }
    }

    pub fn find(&self, term: &Term) -> HostResult<usize> {
        let name = term.as_atom().ok_or_else(|| HostError::domain("stream_or_alias", term))?;
        let id = match name {
            "current_input" => Some(self.input),
            "current_output" => Some(self.output),
            _ => self.aliases.get(name).copied(),
        };
        let id = id.or_else(|| name.strip_prefix("<stream>(")?.strip_suffix(')')?.parse().ok());
        id.filter(|id| self.open.contains_key(id)).ok_or_else(|| HostError::existence("stream", term))
    }

    pub fn find_input(&self, term: &Term) -> HostResult<usize> {
        let id = if term.as_atom() == Some("user") { USER_INPUT } else { self.find(term)? };
        if self.open[&id].is_input() { Ok(id) } else { Err(HostError::permission("input", "stream", term)) }
    }

    pub fn find_output(&self, term: &Term) -> HostResult<usize> {
        let id = if term.as_atom() == Some("user") { USER_OUTPUT } else { self.find(term)? };
        if self.open[&id].is_input() { Err(HostError::permission("output", "stream", term)) } else { Ok(id) }
    }

    fn properties(&self, id: usize) -> Vec<Term> {
        let stream = &self.open[&id];
        let property = |name: &str, value: &str| Term::app(name, [Term::atom(value)]);
        let mode = match stream.device {
            Device::Source { .. } => "read",
            Device::File { append: true } => "append",
            _ => "write",
        };
        let mut properties = Vec::from_iter(stream.file.iter().map(|file| property("file_name", file)));
        properties.push(property("mode", mode));
        properties.push(Term::atom(if stream.is_input() { "input" } else { "output" }));
        let aliases = self.aliases.iter().filter(|(_, target)| **target == id);
        properties.extend(aliases.map(|(alias, _)| property("alias", alias)));
        let StreamPosition { chars, newlines, column } = stream.position;
        let position = Term::app("$stream_position", [chars, newlines + 1, column, chars].map(count));
        properties.push(Term::app("position", [position]));
        if let Device::Source { text, at } = &stream.device {
            let is_at_end = *at == text.len() && id != USER_INPUT;
            properties.push(property("end_of_stream", if is_at_end { "at" } else { "not" }));
        }
        properties.push(property("eof_action", "eof_code"));
        properties.push(Term::app("reposition", [boolean(stream.is_input() && id != USER_INPUT)]));
        properties.push(property("type", if stream.bytewise { "binary" } else { "text" }));
        properties.push(property("encoding", if stream.bytewise { "octet" } else { "utf8" }));
        properties
    }

    /// Moves a source to just after its first `chars` characters.
    fn seek(&mut self, id: usize, chars: usize) -> HostResult<()> {
        let stream = self.get(id)?;
        match &mut stream.device {
            Device::Source { text, at } if id != USER_INPUT => {
                *at = text.char_indices().nth(chars).map_or(text.len(), |(offset, _)| offset);
                stream.position = StreamPosition::default();
                stream.position.advance(&text[..*at]);
                Ok(())
            }
            _ => Err(HostError::permission("reposition", "stream", &handle(id))),
        }
    }
}

pub fn solve(host: &mut Host, name: &str, args: &[Term]) -> HostResult<Option<Answers>> {
    let streams = &mut host.state.streams;
    Ok(Some(match (name, args) {
        ("current_input" | "current_output", [stream]) => {
            let current = if name == "current_input" { streams.input } else { streams.output };
            match stream {
                Term::Var(_) => Answers::bind(0, handle(current)),
                _ => Answers::when(streams.find(stream)? == current),
            }
        }
        ("set_input", [stream]) => {
            streams.input = streams.find_input(stream)?;
            Answers::yes()
        }
        ("set_output", [stream]) => {
            streams.output = streams.find_output(stream)?;
            Answers::yes()
        }
        ("close", [stream]) => {
            let id = streams.find(stream)?;
            streams.remove(id);
            host.outside.close_file(id);
            Answers::yes()
        }
        ("is_stream", [stream]) => Answers::when(streams.find(stream).is_ok()),
        ("open_string", [text, _]) => {
            Answers::bind(1, handle(streams.add(Stream::reading(&arguments::any_text(text)?))))
        }
        ("open_null_stream", [_]) => Answers::bind(0, handle(streams.add(Stream::new(Device::Null)))),
        ("stream_property", [Term::Var(_), _]) => Answers::each(streams.open.keys().flat_map(|&id| {
            streams.properties(id).into_iter().map(move |property| [(0, handle(id)), (1, property)])
        })),
        ("stream_property", [stream, _]) => Answers::among(1, streams.properties(streams.find(stream)?)),
        ("set_stream", [stream, property]) => {
            let id = streams.find(stream)?;
            match property.parts() {
                Some(("alias", [alias])) => streams.add_alias(id, arguments::atom(alias)?),
                Some(("line_position", [column])) => {
                    streams.get(id)?.position.column = arguments::natural(column)?;
                }
                // Buffering, encoding and the like mean nothing to streams that are text in memory.
                Some((_, [_])) => {}
                _ => return Err(HostError::domain("stream_property", property)),
            }
            Answers::yes()
        }
        ("set_stream_position", [stream, position]) => match position.parts() {
            Some(("$stream_position", [chars, _, _, _])) => {
                streams.seek(streams.find(stream)?, arguments::natural(chars)?)?;
                Answers::yes()
            }
            _ => return Err(HostError::domain("stream_position", position)),
        },
        _ => return Ok(None),
    }))
}
