//! Places in the source.

use super::style::{BAD, DIM, Palette};
use crate::program::{ClauseId, ClauseKind, Indicator, LeftOut, PredicateId, Program};
use crate::syntax::{Span, printable};

const MAX_LINES: usize = 30;

/// `sort.pl:6`.
pub fn location(program: &Program, span: Span) -> String {
    format!("{}:{}", printable(program.sources.path(span)), program.sources.line(span))
}

/// `clause 2 of insert/3, sort.pl:6`.
pub fn place(program: &Program, predicate: PredicateId, clause: Option<ClauseId>) -> String {
    let source = &program.predicates[predicate];
    let first = clause.or(source.clauses.first().copied()).map(|clause| &program.clauses[clause]);
    let mut text = clause.map(|id| format!("clause {} of ", program.clauses[id].number)).unwrap_or_default();
    text += &source.indicator.to_string();
    if first.is_some_and(|clause| matches!(clause.kind, ClauseKind::Grammar)) {
        let Indicator { name, arity } = &source.indicator;
        text += &format!(" (the grammar rule {}//{})", printable(name), arity - 2);
    }
    text.extend(first.map(|clause| format!(", {}", location(program, clause.span))));
    text
}

/// The lines of `span` with their numbers, and a mark under `marked`.
pub fn excerpt(program: &Program, span: Span, marked: Option<Span>, palette: Palette) -> Vec<String> {
    let sources = &program.sources;
    let (line_span, first) = (sources.whole_lines(span), sources.line(span));
    let text = sources.text(line_span).trim_end();
    let width = (first + text.lines().count() - 1).to_string().len();
    let (mut lines, mut start) = (Vec::new(), line_span.range().start);
    let shown = |text: &str| printable(text).replace('\t', "    ");
    let columns = |text: &str| unicode_width::UnicodeWidthStr::width(&*shown(text));
    let margin = |number: &str| palette.paint(DIM, &format!("{number:>width$} |"));
    for (index, line) in text.split('\n').enumerate() {
        if index == MAX_LINES {
            lines.push(format!("  {:width$} | ...", ""));
            break;
        }
        let end = line.char_indices().nth(400).map(|(end, _)| end);
        let text = end.map_or_else(|| shown(line), |end| format!("{} ...", shown(&line[..end])));
        lines.push(format!("  {} {text}", margin(&(first + index).to_string())));
        if let Some(mark) = marked.filter(|mark| *mark != span && end.is_none()).map(Span::range)
            && (start..start + line.len()).contains(&mark.start)
        {
            let (from, to) = (mark.start - start, (mark.end - start).min(line.len()));
            let carets = palette.paint(BAD, &"^".repeat(columns(&line[from..to]).max(1)));
            lines.push(format!("  {} {}{carets}", margin(""), " ".repeat(columns(&line[..from]))));
        }
        start += line.len() + 1;
    }
    lines
}

/// `sort.pl:6: syntax error: ...`.
pub fn left_out_line(left_out: &LeftOut, program: &Program) -> String {
    let place = left_out.error.span.map(|span| format!("{}: ", location(program, span)));
    format!("{}{}", place.unwrap_or_default(), printable(&left_out.error.message))
}
