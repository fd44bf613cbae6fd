//! Reading characters, lines and terms. The terminal is asked for a line only when the buffer has run out, so
//! a program takes no more input than it reads.

use super::answers::{Answers, char_atom, code, count, string};
use super::streams::{Device, USER_INPUT};
use super::{Host, HostError, HostResult, arguments, output};
use crate::syntax::{self, Name, Reader, Syntax, Term};
use std::sync::Arc;

impl Host {
    /// The buffered text of a stream that has not been consumed.
    fn unread(&mut self, id: usize) -> HostResult<&str> {
        Ok(match &self.state.streams.get(id)?.device {
            Device::Source { text, at } => &text[*at..],
            _ => "",
        })
    }

    /// The next text, unconsumed. `measure` gives its length in bytes, or `None` to ask for more input. At
    /// the end of the input, this is all the text that is left.
    fn peek(&mut self, id: usize, measure: impl Fn(&str) -> Option<usize>) -> HostResult<String> {
        loop {
            let unread = self.unread(id)?;
            if let Some(length) = measure(unread) {
                return Ok(unread[..length].to_owned());
            }
            let line = if id == USER_INPUT { self.outside.read_line() } else { None };
            match (line, &mut self.state.streams.get(id)?.device) {
                (Some(line), Device::Source { text, .. }) => Arc::make_mut(text).push_str(&line),
                _ => break,
            }
        }
        self.ran_out_of_input |= id == USER_INPUT;
        self.unread(id).map(str::to_owned)
    }

    /// As `peek`, and consumes the text.
    fn take(&mut self, id: usize, measure: impl Fn(&str) -> Option<usize>) -> HostResult<String> {
        let taken = self.peek(id, measure)?;
        let stream = self.state.streams.get(id)?;
        stream.position.advance(&taken);
        if let Device::Source { at, .. } = &mut stream.device {
            *at += taken.len();
        }
        Ok(taken)
    }
}

fn first_chars(char_count: usize) -> impl Fn(&str) -> Option<usize> {
    move |text| {
        let ends = text.char_indices().map(|(offset, character)| offset + character.len_utf8());
        std::iter::once(0).chain(ends).nth(char_count)
    }
}

fn through_any(stops: &str) -> impl Fn(&str) -> Option<usize> {
    move |text| {
        let (offset, stop) = text.char_indices().find(|(_, character)| stops.contains(*character))?;
        Some(offset + stop.len_utf8())
    }
}

pub fn solve(host: &mut Host, name: &str, args: &[Term]) -> HostResult<Option<Answers>> {
    let syntax = &host.state.syntax;
    match (name, args) {
        ("$parse", [text, _]) => {
            let reading = parse_clause(&arguments::any_text(text)?, syntax, false)?;
            return Ok(Some(Answers::bind(1, reading)));
        }
        ("$unparse", [term, options, _]) => {
            let text = output::with_options(term, options, syntax)?;
            return Ok(Some(Answers::bind(2, Term::text_atom(&text))));
        }
        ("get_char" | "peek_char" | "get_code" | "peek_code" | "get_byte" | "peek_byte", [_, _])
        | ("read_line_to_string" | "read" | "skip", [_, _])
        | ("read_string" | "peek_string", [_, _, _])
        | ("read_string", [_, _, _, _, _])
        | ("at_end_of_stream", [_]) => {}
        _ => return Ok(None),
    }
    let id = host.state.streams.find_input(&args[0])?;
    Ok(Some(match (name, &args[1..]) {
        ("at_end_of_stream", _) => Answers::when(host.peek(id, first_chars(1))?.is_empty()),
        ("read_line_to_string", _) => match host.take(id, through_any("\n"))?.as_str() {
            "" => Answers::bind(1, Term::atom("end_of_file")),
            line => Answers::bind(1, string(line.trim_end_matches('\n').trim_matches('\r'))),
        },
        ("read", _) => {
            let syntax = host.state.syntax.clone();
            let clause = host.take(id, |text| clause_length(text, &syntax))?;
            Answers::bind(1, parse_clause(&clause, &syntax, true)?)
        }
        ("skip", [stop]) => {
            host.take(id, through_any(&arguments::character(stop)?.to_string()))?;
            Answers::yes()
        }
        ("peek_string", [length, _]) => {
            Answers::bind(2, string(&host.peek(id, first_chars(arguments::natural(length)?))?))
        }
        ("read_string", [Term::Var(_), _]) => {
            let text = host.take(id, |_| None)?;
            Answers::one([(1, count(text.chars().count())), (2, string(&text))])
        }
        ("read_string", [length, _]) => {
            Answers::bind(2, string(&host.take(id, first_chars(arguments::natural(length)?))?))
        }
        ("read_string", [stops, pad, _, _]) => {
            let (stops, pad) = (arguments::text(stops)?, arguments::text(pad)?);
            host.take(id, |text| text.find(|character| !pad.contains(character)))?;
            let mut text = host.take(id, through_any(&stops))?;
            let stop = if text.ends_with(|last| stops.contains(last)) { text.pop() } else { None };
            let text = text.trim_end_matches(|character| pad.contains(character));
            Answers::one([(3, stop.map_or(Term::Int(-1), code)), (4, string(text))])
        }
        _ => {
            let read = if name.starts_with("peek") { Host::peek } else { Host::take };
            match read(host, id, first_chars(1))?.pop() {
                next if name.ends_with("char") => {
                    Answers::bind(1, next.map_or(Term::atom("end_of_file"), char_atom))
                }
                next => Answers::bind(1, next.map_or(Term::Int(-1), code)),
            }
        }
    }))
}

/// How long the first clause of `text` is, if it ends there. A faulty clause has a length too.
fn clause_length(text: &str, syntax: &Syntax) -> Option<usize> {
    let mut reader = Reader::new(text);
    match reader.read(syntax)? {
        Ok(sentence) => Some(sentence.span.end as usize),
        Err(error) => (!error.is_unfinished).then(|| reader.position()),
    }
}

/// `read(Term, Bindings, Singletons)` for the first clause of a text.
fn parse_clause(text: &str, syntax: &Syntax, needs_full_stop: bool) -> HostResult {
    let term = match Reader::new(text).read(syntax) {
        None => Ok(Term::atom("end_of_file")),
        Some(Err(_)) if !needs_full_stop => syntax::read_term(text, syntax),
        Some(read) => read.map(|sentence| sentence.term),
    };
    let term = term.map_err(|error| {
        let cause = match (error.is_unfinished, needs_full_stop) {
            (true, true) => "end_of_file",
            (true, false) => "end_of_clause",
            (false, _) => "operator_expected",
        };
        HostError::caused("syntax_error", cause).with_message(&error.message)
    })?;
    let counts = syntax::occurrences(&term);
    let names: Vec<Name> = term.variables().into_iter().filter(|name| !name.starts_with("_#")).collect();
    let binding = |name: &Name| Term::app("=", [Term::Atom(name.clone()), Term::Var(name.clone())]);
    let singletons = Term::list(names.iter().filter(|name| counts[&***name] == 1).map(binding));
    Ok(Term::app("read", [term.clone(), Term::list(names.iter().map(binding)), singletons]))
}
