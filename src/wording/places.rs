//! Places in the source.

use super::style::{BAD, DIM, Palette};
use crate::program::{ClauseId, ClauseKind, LeftOut, PredicateId, Program};
use crate::syntax::{Span, printable};

const MOST_LINES: usize = 30;

/// `sort.pl:6`.
pub fn location(program: &Program, span: Span) -> String {
    format!("{}:{}", printable(program.sources.path(span)), program.sources.line(span))
}

/// `clause 2 of insert/3, sort.pl:6`.
pub fn place(program: &Program, predicate: PredicateId, clause: Option<ClauseId>) -> String {
    let source = &program.predicates[predicate];
    let first = clause.or(source.clauses.first().copied()).map(|clause| &program.clauses[clause]);
    let name = match first.map(|clause| &clause.kind) {
        Some(ClauseKind::Grammar) => format!(
            "{} (the grammar rule {}//{})",
            source.indicator,
            printable(&source.indicator.name),
            source.indicator.arity - 2
        ),
        _ => source.indicator.to_string(),
    };
    let which =
        clause.map(|clause| format!("clause {} of ", program.clauses[clause].number)).unwrap_or_default();
    format!(
        "{which}{name}{}",
        first.map(|clause| format!(", {}", location(program, clause.span))).unwrap_or_default()
    )
}

/// The lines of `span` with their numbers, and a mark under `marked`.
pub fn excerpt(program: &Program, span: Span, marked: Option<Span>, palette: Palette) -> Vec<String> {
    let sources = &program.sources;
    let (whole, first) = (sources.whole_lines(span), sources.line(span));
    let text = sources.text(whole).trim_end();
    let width = (first + text.lines().count() - 1).to_string().len();
    let (mut lines, mut start) = (Vec::new(), whole.range().start);
    for (index, line) in text.split('\n').enumerate() {
        let shown = |text: &str| printable(text).replace('\t', "    ");
        let long = line.char_indices().nth(400).map(|(end, _)| format!("{} ...", shown(&line[..end])));
        if index < MOST_LINES {
            lines.push(format!(
                "  {} {}",
                palette.paint(DIM, &format!("{:width$} |", first + index)),
                long.clone().unwrap_or_else(|| shown(line))
            ));
        } else if index == MOST_LINES {
            lines.push(format!("  {:width$} | ...", ""));
        }
        if let Some(mark) =
            marked.filter(|mark| *mark != span && index < MOST_LINES && long.is_none()).map(Span::range)
            && (start..start + line.len()).contains(&mark.start)
        {
            let columns = |text: &str| unicode_width::UnicodeWidthStr::width(&*shown(text));
            let (from, to) = (mark.start - start, (mark.end - start).min(line.len()));
            let carets = palette.paint(BAD, &"^".repeat(columns(&line[from..to]).max(1)));
            lines.push(format!(
                "  {} {}{carets}",
                palette.paint(DIM, &format!("{:width$} |", "")),
                " ".repeat(columns(&line[..from]))
            ));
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
