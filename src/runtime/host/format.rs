//! `format/3`.
//!
//! Some arguments are for Prolog to work out: an expression for `~2f`, a goal for `~@`. While one
//! is left, the request writes nothing and has no answer; `'$format_needs'` says which they are.

use super::answers::{Answers, char_atom, count};
use super::arguments::repetitions;
use super::columns::Columns;
use super::output::{self, WRITE, WRITEQ};
use super::{Host, HostError, HostResult, arguments, numerals};
use crate::syntax::{self, Syntax, Term};

/// The most bytes that one call may produce, so that many large repetitions cannot exhaust memory.
const MAX_TEXT_LENGTH: usize = 1 << 28;

struct Formatter<'a> {
    syntax: &'a Syntax,
    arguments: Vec<&'a Term>,
    used: usize,
    out: Columns,
    /// `Index-evaluate` or `Index-call` for each argument that Prolog has yet to work out.
    needs: Vec<Term>,
    /// `Index-portray` for each argument of `~p`.
    to_portray: Vec<Term>,
}

pub fn solve(host: &mut Host, name: &str, args: &[Term]) -> HostResult<Option<Answers>> {
    let syntax = &host.state.syntax;
    Ok(Some(match (name, args) {
        ("format", [sink @ Term::Compound(_), template, arguments]) => {
            output::filled(sink, "")?;
            let mut formatter = Formatter::new(syntax, arguments, 0);
            let outcome = formatter.run(template);
            if !formatter.needs.is_empty() {
                return Ok(Some(Answers::no()));
            }
            outcome?;
            Answers::bind(0, output::filled(sink, &formatter.out.text)?)
        }
        ("format", [stream, template, arguments]) => {
            let id = host.state.streams.find_output(stream)?;
            let mut formatter =
                Formatter::new(syntax, arguments, host.state.streams.get(id)?.position.column);
            let outcome = formatter.run(template);
            let Formatter { out, needs, .. } = formatter;
            if needs.is_empty() {
                host.put(id, &out.text)?;
                outcome?;
            }
            Answers::when(needs.is_empty())
        }
        ("$format_needs", [template, arguments, _]) => {
            let mut formatter = Formatter::new(syntax, arguments, 0);
            // An error is ignored here, since it comes up again when the text is written.
            formatter.run(template).ok();
            Answers::bind(2, Term::list([formatter.needs, formatter.to_portray].concat()))
        }
        _ => return Ok(None),
    }))
}

fn wrong_type(directive: char, argument: &Term) -> HostError {
    HostError::new("format_argument_type", [char_atom(directive), argument.clone()])
}

impl<'a> Formatter<'a> {
    fn new(syntax: &'a Syntax, arguments: &'a Term, column: usize) -> Self {
        let arguments = arguments.items().unwrap_or_else(|| vec![arguments]);
        let out = Columns::starting_at(column);
        Formatter { syntax, arguments, used: 0, out, needs: Vec::new(), to_portray: Vec::new() }
    }

    fn run(&mut self, template: &Term) -> HostResult<()> {
        let template = arguments::text(template)?;
        let mut rest = &*template;
        while let Some((literal, directive)) = rest.split_once('~') {
            self.out.push(literal);
            let (parameter, directive) = self.parameter(directive)?;
            let mut chars = directive.strip_prefix(':').unwrap_or(directive).chars();
            self.directive(chars.next().unwrap_or('\0'), parameter)?;
            rest = chars.as_str();
            if self.out.text.len() > MAX_TEXT_LENGTH {
                return Err(HostError::too_large("text_length", "256 MiB"));
            }
        }
        self.out.push(rest);
        let has_unused = self.used < self.arguments.len();
        if has_unused { Err(HostError::caused("format", "too many arguments")) } else { Ok(()) }
    }

    fn next(&mut self) -> HostResult<&'a Term> {
        let argument = self.arguments.get(self.used).copied();
        self.used += 1;
        argument.ok_or_else(|| HostError::caused("format", "not enough arguments"))
    }

    fn next_as<T>(&mut self, directive: char, read: impl Fn(&Term) -> HostResult<T>) -> HostResult<T> {
        self.next().and_then(|argument| read(argument).map_err(|_| wrong_type(directive, argument)))
    }

    /// Leaves the last argument for Prolog to work out. Until then its directive has no text.
    fn need(&mut self, work: &str) -> String {
        self.needs.push(Term::app("-", [count(self.used), Term::atom(work)]));
        String::new()
    }

    /// The number between `~` and the directive, and the text from the directive on.
    fn parameter<'t>(&mut self, text: &'t str) -> HostResult<(Option<usize>, &'t str)> {
        let mut chars = text.chars();
        let (value, rest) = match chars.next() {
            Some('*') => {
                let argument = self.next()?.as_int().filter(|value| *value >= 0);
                let value = argument
                    .ok_or_else(|| HostError::caused("format", "no or negative integer for `*' argument"))?;
                (value, chars.as_str())
            }
            Some('`') => (chars.next().map_or(0, |fill| u32::from(fill).into()), chars.as_str()),
            Some('0'..='9') => {
                let rest = text.trim_start_matches(|digit: char| digit.is_ascii_digit());
                (text[..text.len() - rest.len()].parse().unwrap_or(i64::MAX), rest)
            }
            _ => return Ok((None, text)),
        };
        Ok((Some(repetitions(value)?), rest))
    }

    fn directive(&mut self, directive: char, parameter: Option<usize>) -> HostResult<()> {
        let text = match directive {
            'w' => syntax::write(self.next()?, self.syntax, WRITE),
            'p' => {
                let term = self.next()?;
                self.to_portray.push(Term::app("-", [count(self.used), Term::atom("portray")]));
                syntax::write(term, self.syntax, WRITEQ)
            }
            'q' => syntax::write(self.next()?, self.syntax, WRITEQ),
            'k' => output::canonical(self.next()?, self.syntax),
            'W' => output::with_options(self.next()?, self.next()?, self.syntax)?,
            'a' => self.next_as(directive, |term| arguments::atomic_text(term, "atomic"))?.to_string(),
            's' => self.next_as(directive, arguments::text)?.to_string(),
            'c' => {
                self.next_as(directive, arguments::char_of_code)?.to_string().repeat(parameter.unwrap_or(1))
            }
            'd' | 'D' | 'I' | 'r' | 'R' | 'e' | 'f' | 'g' => match self.next()? {
                number if number.is_number() => numeral(directive, parameter, number)?,
                _ => self.need("evaluate"),
            },
            '@' => match self.next()?.parts() {
                Some(("$written", [text])) => arguments::atomic_text(text, "atom")?.to_string(),
                _ => self.need("call"),
            },
            'i' => return self.next().map(drop),
            '~' => "~".to_owned(),
            'n' => "\n".repeat(parameter.unwrap_or(1)),
            'N' => "\n".repeat(usize::from(self.out.column() > 0)),
            't' | '|' | '+' => {
                self.align(directive, parameter);
                return Ok(());
            }
            _ => return Err(HostError::existence("format_character", &char_atom(directive))),
        };
        self.out.push(&text);
        Ok(())
    }

    fn align(&mut self, directive: char, parameter: Option<usize>) {
        let out = &mut self.out;
        match directive {
            't' => out.allow_fill(parameter.and_then(|code| char::from_u32(code as u32)).unwrap_or(' ')),
            '|' => out.stop_at(parameter.unwrap_or(out.column())),
            _ => out.stop_at(out.last_stop + parameter.unwrap_or(8)),
        }
    }
}

fn numeral(directive: char, parameter: Option<usize>, number: &Term) -> HostResult<String> {
    let integer = || arguments::big_integer(number).map_err(|_| wrong_type(directive, number));
    let digits = parameter.unwrap_or(6);
    Ok(match (directive, number) {
        ('d', _) => numerals::decimal(&integer()?, parameter.unwrap_or(0), None),
        ('D', _) => numerals::decimal(&integer()?, parameter.unwrap_or(0), Some((3, ','))),
        ('I', _) => numerals::decimal(&integer()?, 0, Some((parameter.unwrap_or(3), '_'))),
        ('e', _) => numerals::scientific(arguments::float(number)?, digits),
        ('g', _) => numerals::general(arguments::float(number)?, digits),
        ('f', Term::Float(value)) => numerals::fixed(*value, digits),
        ('f', _) if digits == 0 => integer()?.to_string(),
        ('f', _) => format!("{}.{}", integer()?, "0".repeat(digits)),
        _ => match parameter.unwrap_or(8) {
            radix @ 2..=36 if directive == 'r' => integer()?.to_str_radix(radix as u32),
            radix @ 2..=36 => integer()?.to_str_radix(radix as u32).to_uppercase(),
            radix => return Err(HostError::domain("radix", &count(radix))),
        },
    })
}
