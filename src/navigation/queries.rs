//! The queries in a file's comments. One may go on over several lines, and be followed by its right answers:
//!
//! ```text
//! % ?- member(X, [a,b]).
//! % expect: X = a ; X = b.
//! ```

use crate::program::Program;
use crate::syntax::{Reader, Span, Syntax, read_term};

/// A comment that never ends its query is not read beyond this many lines.
const MAX_LINES: usize = 20;

pub struct CommentedQuery {
    /// Its lines.
    pub span: Span,
    pub goal: String,
    pub expected: Vec<String>,
}

pub fn commented_queries(program: &Program, file: Span) -> Vec<CommentedQuery> {
    let mut start = 0;
    let lines = Vec::from_iter(program.sources.text(file).split('\n').map(|line| {
        let span = Span { start, end: start + line.len() as u32, ..file };
        start = span.end + 1;
        (span, line.trim_start().strip_prefix('%').map(|comment| comment.trim_start_matches('%').trim()))
    }));
    let comments = |from: usize| lines[from..].iter().map_while(|(_, comment)| *comment);
    let query_at = |index: usize| {
        let first = lines[index].1?.strip_prefix("?-")?;
        let rest = comments(index + 1).take_while(|line| !line.starts_with("?-")).take(MAX_LINES);
        let (goal, count) = leading_goal([first].into_iter().chain(rest), &program.syntax)?;
        let expected = comments(index + count).map_while(|line| line.strip_prefix("expect:"));
        let expected = expected.map(|answer| answer.trim().to_owned()).collect();
        Some(CommentedQuery { span: lines[index].0.to(lines[index + count - 1].0), goal, expected })
    };
    (0..lines.len()).filter_map(query_at).collect()
}

/// The goal that the lines start with, and how many of them it takes. One of a single line needs no full stop.
fn leading_goal<'t>(lines: impl Iterator<Item = &'t str>, syntax: &Syntax) -> Option<(String, usize)> {
    let text = Vec::from_iter(lines).join("\n");
    let goal = match Reader::new(&text).read(syntax)? {
        Ok(sentence) => &text[..sentence.span.end as usize - 1],
        Err(_) => text.lines().next().filter(|line| read_term(line, syntax).is_ok())?,
    };
    Some((goal.trim().to_owned(), goal.matches('\n').count() + 1))
}
