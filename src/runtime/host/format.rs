//! `format/3`.
//!
//! Some arguments are for Prolog to work out: an expression for `~2f`, a goal for `~@`. While one
//! is left, the request writes nothing and has no answer; `'$format_needs'` says which they are.

use super::Host;
use super::answers::{Answers, count};
use super::arguments::{self, repetitions};
use super::columns::Columns;
use super::fault::{Fault, Served};
use super::numerals;
use super::output::{self, WRITE, WRITEQ};
use crate::syntax::{self, Syntax, Term};
use num_bigint::BigInt;

/// Many long runs in one template must not add up to more than memory holds.
const LONGEST_TEXT: usize = 1 << 28;

struct Formatter<'a> {
    syntax: &'a Syntax,
    arguments: Vec<&'a Term>,
    used: usize,
    out: Columns,
    /// `Index-evaluate` or `Index-call` for each argument that Prolog has yet to work out.
    needs: Vec<Term>,
    /// `Index-portray` for each argument of `~p`.
    portrayed: Vec<Term>,
}

pub fn solve(host: &mut Host, name: &str, args: &[Term]) -> Served<Option<Answers>> {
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
            Answers::bind(0, output::filled(sink, formatter.out.text())?)
        }
        ("format", [stream, template, arguments]) => {
            let id = host.state.streams.find_output(stream)?;
            let mut formatter =
                Formatter::new(syntax, arguments, host.state.streams.get(id)?.position.column);
            let outcome = formatter.run(template);
            let Formatter { out, needs, .. } = formatter;
            if needs.is_empty() {
                host.put(id, out.text())?;
                outcome?;
            }
            Answers::when(needs.is_empty())
        }
        ("$format_needs", [template, arguments, _]) => {
            let mut formatter = Formatter::new(syntax, arguments, 0);
            // An error comes up again when the text is written.
            formatter.run(template).ok();
            Answers::bind(2, Term::list([formatter.needs, formatter.portrayed].concat()))
        }
        _ => return Ok(None),
    }))
}

fn misfit(directive: char, argument: &Term) -> Fault {
    Fault::new("format_argument_type", [super::answers::char_atom(directive), argument.clone()])
}

impl<'a> Formatter<'a> {
    fn new(syntax: &'a Syntax, arguments: &'a Term, column: usize) -> Self {
        let arguments = arguments.items().unwrap_or_else(|| vec![arguments]);
        Formatter {
            syntax,
            arguments,
            used: 0,
            out: Columns::starting_at(column),
            needs: Vec::new(),
            portrayed: Vec::new(),
        }
    }

    fn run(&mut self, template: &Term) -> Served<()> {
        let template = arguments::text(template)?;
        let mut rest = &*template;
        while let Some((literal, directive)) = rest.split_once('~') {
            self.out.push(literal);
            let (parameter, directive) = self.parameter(directive)?;
            let mut chars = directive.strip_prefix(':').unwrap_or(directive).chars();
            self.directive(chars.next().unwrap_or('\0'), parameter)?;
            rest = chars.as_str();
            if self.out.text().len() > LONGEST_TEXT {
                return Err(
                    Fault::caused("resource_error", "text_length").saying("the fixed limit is 256 MiB")
                );
            }
        }
        self.out.push(rest);
        if self.used < self.arguments.len() {
            Err(Fault::caused("format", "too many arguments"))
        } else {
            Ok(())
        }
    }

    fn next(&mut self) -> Served<&'a Term> {
        self.used += 1;
        self.arguments
            .get(self.used - 1)
            .copied()
            .ok_or_else(|| Fault::caused("format", "not enough arguments"))
    }

    fn need(&mut self, work: &str) {
        self.needs.push(Term::app("-", [count(self.used), Term::atom(work)]));
    }

    /// The number between `~` and the directive, and the text from the directive on.
    fn parameter<'t>(&mut self, text: &'t str) -> Served<(Option<usize>, &'t str)> {
        let mut chars = text.chars();
        let (value, rest) = match chars.next() {
            Some('*') => {
                let given = self.next()?.as_int().filter(|value| *value >= 0);
                let value = given
                    .ok_or_else(|| Fault::caused("format", "no or negative integer for `*' argument"))?;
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

    fn directive(&mut self, directive: char, parameter: Option<usize>) -> Served<()> {
        let text = match directive {
            'w' => syntax::write(self.next()?, self.syntax, WRITE),
            'p' => {
                let term = self.next()?;
                self.portrayed.push(Term::app("-", [count(self.used), Term::atom("portray")]));
                syntax::write(term, self.syntax, WRITEQ)
            }
            'q' => syntax::write(self.next()?, self.syntax, WRITEQ),
            'k' => output::canonical(self.next()?, self.syntax),
            'W' => output::with_options(self.next()?, self.next()?, self.syntax)?,
            'a' | 's' => {
                let argument = self.next()?;
                let text = if directive == 'a' {
                    arguments::atomic_text(argument, "atomic")
                } else {
                    arguments::text(argument)
                };
                text.map_err(|_| misfit(directive, argument))?.to_string()
            }
            'c' => {
                let argument = self.next()?;
                let character = arguments::char_of_code(argument).map_err(|_| misfit(directive, argument))?;
                character.to_string().repeat(parameter.unwrap_or(1))
            }
            'd' | 'D' | 'I' | 'r' | 'R' | 'e' | 'f' | 'g' => match self.next()? {
                number if number.is_number() => numeral(directive, parameter, number)?,
                _ => {
                    self.need("evaluate");
                    return Ok(());
                }
            },
            '@' => match self.next()?.parts() {
                Some(("$written", [text])) => arguments::atomic_text(text, "atom")?.to_string(),
                _ => {
                    self.need("call");
                    return Ok(());
                }
            },
            'i' => return self.next().map(drop),
            '~' => "~".to_owned(),
            'n' => "\n".repeat(parameter.unwrap_or(1)),
            'N' => "\n".repeat(usize::from(self.out.column() > 0)),
            't' | '|' | '+' => {
                self.align(directive, parameter);
                return Ok(());
            }
            _ => return Err(Fault::existence("format_character", &super::answers::char_atom(directive))),
        };
        self.out.push(&text);
        Ok(())
    }

    fn align(&mut self, directive: char, parameter: Option<usize>) {
        let out = &mut self.out;
        match directive {
            't' => out.allow_fill(parameter.and_then(|code| char::from_u32(code as u32)).unwrap_or(' ')),
            '|' => out.stop_at(parameter.unwrap_or(out.column())),
            _ => out.stop_at(out.last_stop() + parameter.unwrap_or(8)),
        }
    }
}

fn numeral(directive: char, parameter: Option<usize>, number: &Term) -> Served<String> {
    let integer =
        || -> Served<BigInt> { arguments::big_integer(number).map_err(|_| misfit(directive, number)) };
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
            radix => return Err(Fault::domain("radix", &count(radix))),
        },
    })
}
