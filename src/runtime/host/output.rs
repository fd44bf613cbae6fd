//! Writing terms and characters. Every byte passes through `Host::put`, which counts it.

use super::answers::{Answers, chars, codes, string};
use super::streams::{Device, Stream, USER_OUTPUT, handle};
use super::{Host, HostError, HostResult, arguments};
use crate::syntax::{self, CONS, NIL, Name, Syntax, Term, WriteOptions};
use std::collections::HashMap;

pub const WRITE: WriteOptions = WriteOptions {
    quoted: false,
    ignore_ops: false,
    ignore_braces: false,
    number_vars: true,
    spaced: false,
    priority: 1200,
};
pub const WRITEQ: WriteOptions = WriteOptions { quoted: true, ..WRITE };

/// A `max_depth` option above this is ignored, since the option is meant for shortening terms.
const MAX_DEPTH: usize = 200;

impl Host {
    pub(super) fn put(&mut self, id: usize, text: &str) -> HostResult<()> {
        self.state.written += text.len();
        let stream = self.state.streams.get(id)?;
        stream.position.advance(text);
        match &mut stream.device {
            Device::Terminal(channel) => {
                if *channel == super::Channel::Out {
                    self.printed.push_str(text);
                }
                self.outside.show(*channel, text);
            }
            Device::Capture { text: captured, .. } => captured.push_str(text),
            Device::File { .. } => {
                let bytes = stream.bytewise.then(|| Vec::from_iter(text.chars().map(|c| c as u8)));
                let result = self.outside.write_file(id, bytes.as_deref().unwrap_or(text.as_bytes()));
                let failed = || HostError::new("io_error", [Term::atom("write"), handle(id)]);
                result.map_err(|error| failed().with_message(&error.to_string()))?;
            }
            Device::Null | Device::Source { .. } => {}
        }
        Ok(())
    }
}

pub fn solve(host: &mut Host, name: &str, args: &[Term]) -> HostResult<Option<Answers>> {
    let arity = match name {
        "nl" | "flush_output" => 0,
        "write" | "writeln" | "print" | "writeq" | "write_canonical" | "portray_clause" | "tab"
        | "put_char" | "put_code" | "put_byte" => 1,
        "write_term" => 2,
        _ => return capture(host, name, args),
    };
    let (id, args) = match args {
        [stream, rest @ ..] if rest.len() == arity => (host.state.streams.find_output(stream)?, rest),
        _ => (host.state.streams.output, args),
    };
    let syntax = &host.state.syntax;
    let text = match (name, args) {
        ("nl", []) => "\n".to_owned(),
        ("flush_output", []) => return Ok(Some(Answers::yes())),
        ("write", [term]) => syntax::write(term, syntax, WRITE),
        ("writeln", [term]) => syntax::write(term, syntax, WRITE) + "\n",
        ("print" | "writeq", [term]) => syntax::write(term, syntax, WRITEQ),
        ("write_canonical", [term]) => canonical(term, syntax),
        ("portray_clause", [term]) => syntax::portray_clause(term, syntax),
        ("write_term", [term, options]) => with_options(term, options, syntax)?,
        ("tab", [count]) => " ".repeat(arguments::repetitions(arguments::integer(count)?)?),
        ("put_char" | "put_code", [character]) => arguments::character(character)?.to_string(),
        ("put_byte", [byte]) => match byte.as_int().map(u8::try_from) {
            Some(Ok(byte)) => char::from(byte).to_string(),
            _ => return Err(HostError::expected("byte", byte)),
        },
        _ => return Ok(None),
    };
    host.put(id, &text)?;
    Ok(Some(Answers::yes()))
}

fn capture(host: &mut Host, name: &str, args: &[Term]) -> HostResult<Option<Answers>> {
    let streams = &mut host.state.streams;
    Ok(Some(match (name, args) {
        ("$begin_capture", [sink, _]) => {
            filled(sink, "")?;
            let previous = streams.output;
            streams.output = streams.add(Stream::new(Device::Capture { text: String::new(), previous }));
            Answers::bind(1, handle(streams.output))
        }
        ("$end_capture", [sink, stream]) => {
            let id = streams.find(stream)?;
            let Some(Device::Capture { text, previous }) = streams.remove(id).map(|stream| stream.device)
            else {
                return Err(HostError::existence("stream", stream));
            };
            streams.output = if streams.get(previous).is_ok() { previous } else { USER_OUTPUT };
            Answers::bind(0, filled(sink, &text)?)
        }
        _ => return Ok(None),
    }))
}

/// A sink such as `atom(_)` or `codes(_, _)`, holding `text`.
pub fn filled(sink: &Term, text: &str) -> HostResult {
    let (name, args) = sink.parts().unwrap_or_default();
    let content = match (name, args.len()) {
        ("atom", 1) => Term::text_atom(text),
        ("string", 1) => string(text),
        ("codes", 1 | 2) => arguments::check_length(text.len()).map(|()| codes(text))?,
        ("chars", 1 | 2) => arguments::check_length(text.len()).map(|()| chars(text))?,
        _ => return Err(HostError::expected("output", sink)),
    };
    if args.len() == 1 {
        return Ok(Term::app(name, [content]));
    }
    let tail = Term::var("_#tail");
    let items = content.items_and_tail().0.into_iter().cloned();
    Ok(Term::app(name, [Term::list_with_tail(items, tail.clone()), tail]))
}

fn renamed(term: &Term, names: &HashMap<Name, Name>) -> Term {
    term.map_variables(|name| Term::Var(names.get(name).unwrap_or(name).clone()))
}

pub fn canonical(term: &Term, syntax: &Syntax) -> String {
    let counts = syntax::occurrences(term);
    let (shared, single): (Vec<Name>, Vec<Name>) =
        term.variables().into_iter().partition(|name| counts[&**name] > 1);
    let letters = syntax::name_variables(&Term::list(shared.iter().cloned().map(Term::Var))).variables();
    let names = shared.into_iter().zip(letters).chain(single.into_iter().map(|name| (name, "_".into())));
    let options = WriteOptions { ignore_ops: true, ignore_braces: true, number_vars: false, ..WRITEQ };
    syntax::write(&renamed(term, &names.collect()), syntax, options)
}

/// The text that `write_term/2` gives.
pub fn with_options(term: &Term, options: &Term, syntax: &Syntax) -> HostResult<String> {
    let mut style = WriteOptions { number_vars: false, ..WRITE };
    let (mut term, mut full_stop, mut newline) = (term.clone(), false, false);
    for (name, value) in arguments::options(options)? {
        let is_on = matches!(value.as_atom(), Some("true" | "on"));
        match name {
            _ if syntax::is_variable(value) => return Err(HostError::instantiation()),
            "quoted" => style.quoted = is_on,
            "ignore_ops" => style.ignore_ops = is_on,
            "numbervars" => style.number_vars = is_on,
            "portray" => style.number_vars |= is_on,
            "spacing" => style.spaced = value.as_atom() == Some("next_argument"),
            "priority" => style.priority = super::settings::operator_priority(value)?,
            "fullstop" => full_stop = is_on,
            "nl" => newline = is_on,
            "max_depth" if let depth @ 1..=MAX_DEPTH = arguments::natural(value)? => {
                term = truncated(&term, depth)
            }
            "variable_names" => term = renamed(&term, &variable_names(value)?),
            _ => {}
        }
    }
    let mut text = syntax::write(&term, syntax, style);
    if full_stop {
        let ends_with_symbol = text.ends_with(|last| "+-*/\\^<>=~:.?@#&$".contains(last));
        text += if ends_with_symbol { " ." } else { "." };
    }
    if newline || full_stop {
        text.push(if newline { '\n' } else { ' ' });
    }
    Ok(text)
}

fn variable_names(bindings: &Term) -> HostResult<HashMap<Name, Name>> {
    let mut names = HashMap::new();
    for binding in arguments::list(bindings)? {
        let Some(("=", [name, value])) = binding.parts() else {
            return Err(HostError::expected("variable_assignment", binding));
        };
        if let Term::Var(variable) = value {
            names.entry(variable.clone()).or_insert(arguments::atom(name)?.into());
        }
    }
    Ok(names)
}

/// `term` with `...` for whatever lies below `depth`, which is at most `MAX_DEPTH`.
fn truncated(term: &Term, depth: usize) -> Term {
    match term.parts() {
        _ if depth == 0 => Term::atom("..."),
        Some((CONS, [item, rest])) => {
            let rest = match rest.parts() {
                Some((NIL, [])) => rest.clone(),
                Some((CONS, [_, _])) if depth <= 2 => Term::atom("..."),
                _ => truncated(rest, depth - 1),
            };
            Term::app(CONS, [truncated(item, depth - 1), rest])
        }
        Some((name, args)) => {
            Term::app(name, Vec::from_iter(args.iter().map(|arg| truncated(arg, depth - 1))))
        }
        None => term.clone(),
    }
}
