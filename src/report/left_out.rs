//! What `--keep-going` has left out, for people and as JSON.

use crate::program::{LeftOut, Program};
use crate::syntax::printable;
use crate::wording::{NOTICE, Palette, counted, excerpt, left_out_line};
use serde_json::{Value, json};
use std::collections::BTreeSet;

const MAX_LISTED: usize = 8;

fn affected_predicates<'l>(left_out: impl IntoIterator<Item = &'l LeftOut>) -> Vec<String> {
    let names = left_out.into_iter().flat_map(|text| &text.predicates).map(ToString::to_string);
    let mut seen = BTreeSet::new();
    names.filter(|name| seen.insert(name.clone())).collect()
}

/// One sentence, for after the errors themselves.
pub fn summary(program: &Program) -> String {
    let (mut names, errors) =
        (affected_predicates(&program.left_out), counted(program.left_out.len(), "error"));
    if names.len() > MAX_LISTED {
        let more = format!("{} more", names.len() - MAX_LISTED);
        names.splice(MAX_LISTED.., [more]);
    }
    match names.join(", ").as_str() {
        "" => format!("going on without the text that has {errors}"),
        names => format!("going on after {errors}, with clauses left out of {}", printable(names)),
    }
}

/// The warnings before a verdict, about left-out clauses that the query `called` or that have no predicate.
pub fn preface(called: &BTreeSet<usize>, program: &Program, palette: Palette) -> Vec<String> {
    let mut lines = Vec::new();
    for left_out in called.iter().take(MAX_LISTED).map(|&index| &program.left_out[index]) {
        let names = affected_predicates([left_out]).join(" or ");
        let heading = format!("The query calls {}, which lost a clause.", printable(&names));
        lines.push(format!("{} {heading}", palette.paint(NOTICE, "Mend this first:")));
        lines.push(format!("  {}", left_out_line(left_out, program)));
        if let Some(span) = left_out.error.span {
            lines.extend(excerpt(program, program.sources.whole_lines(span), Some(span), palette));
        }
    }
    for left_out in program.left_out.iter().filter(|left_out| left_out.predicates.is_empty()).take(MAX_LISTED)
    {
        lines.push(format!("{} {}", palette.paint(NOTICE, "Left out:"), left_out_line(left_out, program)));
    }
    lines.extend((!lines.is_empty()).then(|| "What follows is about the program without that.\n".into()));
    lines
}

pub fn json(called: &BTreeSet<usize>, program: &Program) -> Value {
    let describe = |(index, left_out): (usize, &LeftOut)| {
        let span = left_out.error.span;
        json!({
            "file": span.map(|span| program.sources.path(span)),
            "line": span.map(|span| program.sources.line(span)),
            "message": left_out.error.message,
            "predicates": affected_predicates([left_out]),
            "called": called.contains(&index),
        })
    };
    program.left_out.iter().enumerate().map(describe).collect()
}
