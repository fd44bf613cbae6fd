//! Writes terms as SWI-Prolog does. What is written with quotes reads back as the same term.

use super::characters::{continues_word, is_symbol, starts_variable};
use super::numbers::float_text;
use super::operators::Operator;
use super::quoted::{needs_quotes, quote};
use super::variables::{numbered_name, occurrences};
use super::{BRACKETS, CONS, DICT, DOT, NIL, NO_ARGUMENTS, RATIONAL, Syntax, Term};
use std::borrow::Cow;
use std::collections::HashMap;

/// The options of `write_term/2`. The default has none set, and priority 1200.
#[derive(Clone, Copy, Debug)]
pub struct WriteOptions {
    pub quoted: bool,
    /// With `quoted`, atoms beyond ASCII are quoted too, so that any ISO Prolog reads the text.
    pub ignore_ops: bool,
    /// Writes `{a}` as `{}(a)`, as `write_canonical/1` does.
    pub ignore_braces: bool,
    pub number_vars: bool,
    /// `spacing(next_argument)`.
    pub spaced: bool,
    pub priority: u16,
}

impl Default for WriteOptions {
    fn default() -> Self {
        WriteOptions {
            quoted: false,
            ignore_ops: false,
            ignore_braces: false,
            number_vars: false,
            spaced: false,
            priority: 1200,
        }
    }
}

/// Variables are written by name. A generated variable gets a legal name that the term does not use, or `_`
/// if it was anonymous and occurs once.
pub fn write(term: &Term, syntax: &Syntax, options: WriteOptions) -> String {
    let context = TermContext { priority: options.priority, ..ARGUMENT };
    TermWriter::new(term, syntax, options).run(context)
}

/// Starts the name of a variable that only stands for a text.
const VERBATIM: char = '\0';

/// A term that is written as just this text.
pub fn verbatim(text: &str) -> Term {
    Term::var(format!("{VERBATIM}{text}"))
}

pub fn writeq(term: &Term, syntax: &Syntax) -> String {
    write(term, syntax, WriteOptions { quoted: true, number_vars: true, ..WriteOptions::default() })
}

/// Writes with quotes, and with spaces between the arguments and round the operator of each goal.
pub(super) fn write_goal(term: &Term, syntax: &Syntax) -> String {
    TermWriter::new(term, syntax, quoted()).run(GOAL)
}

/// As `write_goal`, and also gives the range of each subterm in the text, from left to right. The inner cells
/// of a list have no range.
pub(super) fn write_goal_with_ranges<'a>(term: &'a Term, syntax: &'a Syntax) -> (String, SubtermRanges<'a>) {
    let mut writer = TermWriter { ranges: Some(Vec::new()), ..TermWriter::new(term, syntax, quoted()) };
    (writer.run(GOAL), writer.ranges.unwrap_or_default())
}

pub(super) type SubtermRanges<'a> = Vec<(&'a Term, std::ops::Range<usize>)>;

fn quoted() -> WriteOptions {
    WriteOptions { quoted: true, ..WriteOptions::default() }
}

pub(super) fn joins_goals(name: &str) -> bool {
    matches!(name, "," | ";" | "|" | "->" | "*->" | ":-" | "-->" | "=>" | "\\+" | "?-")
}

#[derive(Clone, Copy)]
struct TermContext {
    priority: u16,
    is_operand: bool,
    is_goal: bool,
}

const ARGUMENT: TermContext = TermContext { priority: 999, is_operand: false, is_goal: false };
const GOAL: TermContext = TermContext { priority: 1200, is_operand: false, is_goal: true };

enum WriteTask<'a> {
    Term(&'a Term, TermContext),
    Text(&'static str),
    Infix {
        name: &'a str,
        is_spaced: bool,
    },
    Postfix(&'a str),
    RestOfList(&'a Term),
    /// Closes the entry of `ranges` with this index.
    End(usize),
}

struct TermWriter<'a> {
    root: &'a Term,
    syntax: &'a Syntax,
    options: WriteOptions,
    out: String,
    tasks: Vec<WriteTask<'a>>,
    /// The prefix operator just written: `(` or a digit right after it would change its meaning.
    after_prefix: Option<&'a str>,
    occurrences: Option<HashMap<&'a str, usize>>,
    ranges: Option<SubtermRanges<'a>>,
}

impl<'a> TermWriter<'a> {
    fn new(root: &'a Term, syntax: &'a Syntax, options: WriteOptions) -> Self {
        let (out, tasks) = (String::new(), Vec::new());
        TermWriter { root, syntax, options, out, tasks, after_prefix: None, occurrences: None, ranges: None }
    }

    fn run(&mut self, context: TermContext) -> String {
        self.term(self.root, context);
        while let Some(task) = self.tasks.pop() {
            match task {
                WriteTask::Term(term, context) => self.term(term, context),
                WriteTask::Text(text) => self.out.push_str(text),
                WriteTask::Infix { name, is_spaced } => self.infix(name, is_spaced),
                WriteTask::Postfix(name) => self.atom(name),
                WriteTask::RestOfList(rest) => self.rest_of_list(rest),
                WriteTask::End(index) => {
                    self.ranges.iter_mut().for_each(|ranges| ranges[index].1.end = self.out.len())
                }
            }
        }
        std::mem::take(&mut self.out)
    }

    fn term(&mut self, term: &'a Term, context: TermContext) {
        if let Some(ranges) = &mut self.ranges {
            self.tasks.push(WriteTask::End(ranges.len()));
            ranges.push((term, self.out.len()..self.out.len()));
        }
        match term {
            Term::Var(name) => self.variable(name),
            Term::Int(value) => self.token(&value.to_string()),
            Term::Big(value) => self.token(&value.to_string()),
            Term::Float(value) => self.token(&float_text(*value)),
            Term::Str(text) if self.options.quoted => self.token(&quote(text, '"')),
            Term::Str(text) => self.out.push_str(text),
            Term::Atom(name) => {
                let is_operator = || self.syntax.operators.contains(name) || &**name == CONS;
                self.bracket_if((context.is_operand || context.priority < 999) && is_operator());
                self.atom(name);
            }
            Term::Compound(compound) => self.compound(&compound.name, &compound.args, context),
        }
    }

    fn compound(&mut self, name: &'a str, args: &'a [Term], context: TermContext) {
        match (name, args) {
            (CONS, [first, rest]) => {
                self.token("[");
                self.tasks.extend([WriteTask::RestOfList(rest), WriteTask::Term(first, ARGUMENT)]);
            }
            ("$VAR", [Term::Int(number @ 0..)]) if self.options.number_vars => {
                self.token(&numbered_name(*number as u64))
            }
            ("$VAR", [Term::Atom(name)])
                if self.options.number_vars
                    && name.starts_with(starts_variable)
                    && name.chars().all(continues_word) =>
            {
                self.token(name)
            }
            (NO_ARGUMENTS, [Term::Atom(name)]) => {
                self.atom(name);
                self.out.push_str("()");
            }
            ("$portrayed", [Term::Atom(text)]) if self.options.number_vars => {
                self.out.push_str(if &**text == BRACKETS { NIL } else { text })
            }
            (DICT, [tag, pairs @ ..]) => {
                self.tasks.push(WriteTask::Text("}"));
                for (index, pair) in pairs.iter().enumerate().rev() {
                    match pair.parts() {
                        Some((":", [key, value])) => self.tasks.extend([
                            WriteTask::Term(value, TermContext { priority: 599, ..ARGUMENT }),
                            WriteTask::Text(":"),
                            WriteTask::Term(key, ARGUMENT),
                        ]),
                        _ => self.tasks.push(WriteTask::Term(pair, ARGUMENT)),
                    }
                    self.tasks.extend((index > 0).then_some(WriteTask::Text(",")));
                }
                self.tasks.extend([WriteTask::Text("{"), WriteTask::Term(tag, ARGUMENT)]);
            }
            (DOT, [_, _]) if self.options.ignore_ops => self.canonical(CONS, args, context),
            (DOT, [dict, key]) => self.tasks.extend([
                WriteTask::Term(key, ARGUMENT),
                WriteTask::Text("."),
                WriteTask::Term(dict, ARGUMENT),
            ]),
            (RATIONAL, [top, bottom]) => {
                let [top, bottom] = [top, bottom].map(|part| writeq(part, self.syntax));
                self.token(&format!("{top}r{bottom}"));
            }
            ("{}", [inner]) if !self.options.ignore_braces => {
                self.token("{");
                let context = TermContext { priority: 1200, ..ARGUMENT };
                self.tasks.extend([WriteTask::Text("}"), WriteTask::Term(inner, context)]);
            }
            _ if self.options.ignore_ops => self.canonical(name, args, context),
            _ => self.operation(name, args, context),
        }
    }

    fn operation(&mut self, name: &'a str, args: &'a [Term], context: TermContext) {
        let definitions = self.syntax.operators.definitions(name);
        let is_goal = context.is_goal && (joins_goals(name) || name == ":");
        let operand =
            |term, priority| WriteTask::Term(term, TermContext { priority, is_operand: true, is_goal });
        let needs_brackets = |operator: Operator| operator.priority > context.priority;
        match args {
            [left, right] if let Some(infix) = definitions.infix => {
                self.bracket_if(needs_brackets(infix));
                let operator = WriteTask::Infix { name, is_spaced: context.is_goal && infix.priority >= 700 };
                self.tasks.extend([operand(right, infix.right()), operator, operand(left, infix.left())]);
            }
            // In quotes, a name is not read as a prefix operator.
            [only] if let Some(prefix) = definitions.prefix.filter(|_| !needs_quotes(name)) => {
                self.bracket_if(needs_brackets(prefix));
                self.atom(name);
                if is_goal {
                    self.out.push(' ');
                } else {
                    self.after_prefix = Some(name);
                }
                self.tasks.push(operand(only, prefix.right()));
            }
            [only] if let Some(postfix) = definitions.postfix => {
                self.bracket_if(needs_brackets(postfix));
                self.tasks.extend([WriteTask::Postfix(name), operand(only, postfix.left())]);
            }
            _ => self.canonical(name, args, context),
        }
    }

    fn canonical(&mut self, name: &str, args: &'a [Term], context: TermContext) {
        self.atom(name);
        self.out.push('(');
        let comma = if self.options.spaced || context.is_goal { ", " } else { "," };
        for (index, argument) in args.iter().rev().enumerate() {
            let separator = if index == 0 { ")" } else { comma };
            self.tasks.extend([WriteTask::Text(separator), WriteTask::Term(argument, ARGUMENT)]);
        }
    }

    fn rest_of_list(&mut self, rest: &'a Term) {
        match rest.parts() {
            Some((CONS, [item, rest])) => {
                self.out.push_str(if self.options.spaced { ", " } else { "," });
                self.tasks.extend([WriteTask::RestOfList(rest), WriteTask::Term(item, ARGUMENT)]);
            }
            Some((NIL, [])) => self.out.push(']'),
            _ => {
                self.out.push('|');
                self.tasks.extend([WriteTask::Text("]"), WriteTask::Term(rest, ARGUMENT)]);
            }
        }
    }

    fn infix(&mut self, name: &str, is_spaced: bool) {
        let is_punctuation = matches!(name, "," | "|");
        let text = if is_punctuation { name.into() } else { self.atom_text(name) };
        let space_before = (is_spaced && name != ",") || self.would_merge(&text);
        if space_before {
            self.out.push(' ');
        }
        self.out.push_str(&text);
        if space_before || is_spaced || (is_punctuation && self.options.spaced) {
            self.out.push(' ');
        }
    }

    fn variable(&mut self, name: &str) {
        if let Some(text) = name.strip_prefix(VERBATIM) {
            return self.token(text);
        }
        if !name.contains('#') {
            return self.token(name);
        }
        let counts = self.occurrences.get_or_insert_with(|| occurrences(self.root));
        let is_anonymous = name.starts_with("_#");
        if is_anonymous && counts[name] == 1 {
            return self.token("_");
        }
        let mut spelling = name.replace('#', if is_anonymous { "G" } else { "" });
        while counts.contains_key(spelling.as_str()) {
            spelling.push('_');
        }
        self.token(&spelling);
    }

    fn atom(&mut self, name: &str) {
        self.token(&self.atom_text(name));
    }

    fn atom_text<'n>(&self, name: &'n str) -> Cow<'n, str> {
        if name == BRACKETS {
            return if self.options.quoted { "'[]'" } else { NIL }.into();
        }
        let is_quoted =
            self.options.quoted && (needs_quotes(name) || (self.options.ignore_ops && !name.is_ascii()));
        if is_quoted { quote(name, '\'').into() } else { name.into() }
    }

    fn bracket_if(&mut self, is_needed: bool) {
        if is_needed {
            self.token("(");
            self.tasks.push(WriteTask::Text(")"));
        }
    }

    fn token(&mut self, text: &str) {
        if self.would_merge(text) {
            self.out.push(' ');
        }
        self.out.push_str(text);
        self.after_prefix = None;
    }

    /// Whether `text` needs a space before it to be read as a token of its own.
    fn would_merge(&self, text: &str) -> bool {
        let (Some(last), Some(first)) = (self.out.chars().next_back(), text.chars().next()) else {
            return false;
        };
        let joins_prefix = |prefix| matches!(first, '(' | '{') || (prefix == "-" && first.is_ascii_digit());
        (continues_word(last) && continues_word(first))
            || (is_symbol(last) && is_symbol(first))
            || (first == '\'' && (last == '\'' || last.is_ascii_digit()))
            || self.after_prefix.is_some_and(joins_prefix)
    }
}
