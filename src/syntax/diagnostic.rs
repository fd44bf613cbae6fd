//! Errors and warnings about source text. An excerpt is short however long its line is, and has no control
//! characters.

use super::{Sources, Span, printable};
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

/// How many bytes an excerpt shows on each side of the place, and of the place itself.
const CONTEXT: usize = 400;

/// What is said wherever the embedded engine refuses something that SWI-Prolog has.
pub const SWIPL_HINT: &str = "--engine swipl runs the program on your own SWI-Prolog, with no sandbox";

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub is_error: bool,
    /// `None` when there is no text to point at, as for a missing file.
    pub span: Option<Span>,
    pub message: String,
    pub help: Option<String>,
    /// The text may be right for SWI-Prolog.
    pub suggests_swipl: bool,
}

impl Diagnostic {
    pub fn error(span: impl Into<Option<Span>>, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            is_error: true,
            span: span.into(),
            message: message.into(),
            help: None,
            suggests_swipl: false,
        }
    }

    pub fn warning(span: impl Into<Option<Span>>, message: impl Into<String>) -> Diagnostic {
        Diagnostic { is_error: false, ..Diagnostic::error(span, message) }
    }

    pub fn with_help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    pub fn suggesting_swipl(self) -> Diagnostic {
        Diagnostic { suggests_swipl: true, ..self }
    }

    pub fn is_about_syntax(&self) -> bool {
        self.message.starts_with("syntax error")
    }

    pub fn helps(&self) -> impl Iterator<Item = &str> {
        self.help.as_deref().into_iter().chain(self.suggests_swipl.then_some(SWIPL_HINT))
    }

    /// The message with its file, line and excerpt, and no final line feed.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        self.render_as(None, sources, colour)
    }

    /// As `render`, with a name in the heading, as in `warning[singleton]`.
    pub fn render_as(&self, name: Option<&str>, sources: &Sources, colour: bool) -> String {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let title = level.primary_title(printable(&self.message));
        let mut group = Group::with_title(if let Some(name) = name { title.id(name) } else { title });
        if let Some(span) = self.span {
            group = with_excerpt(group, sources, span);
        }
        for help in self.helps() {
            group = group.element(Level::HELP.message(printable(help)));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

fn with_excerpt<'a>(group: Group<'a>, sources: &'a Sources, span: Span) -> Group<'a> {
    let text = sources.file_text(span);
    let line = sources.whole_lines(Span { end: span.start, ..span }).range();
    let start = span.start as usize;
    let end = text.floor_char_boundary((span.end as usize).min(line.end).min(start + CONTEXT));
    let from = text.ceil_char_boundary(line.start.max(start.saturating_sub(CONTEXT)));
    let to = text.floor_char_boundary(line.end.min(end + CONTEXT));
    let [before, place, after] = [from..start, start..end, end..to].map(|part| printable(&text[part]));
    let snippet = Snippet::source(format!("{before}{place}{after}"))
        .line_start(sources.line(span))
        .annotation(AnnotationKind::Primary.span(before.len()..before.len() + place.len()));
    let path = printable(sources.path(span));
    if from == line.start {
        return group.element(snippet.path(path));
    }
    // The column is given explicitly, since the snippet would count from the start of the excerpt.
    let column = text[line.start..start].chars().count() + 1;
    group.element(Origin::path(path).line(sources.line(span)).char_column(column)).element(snippet)
}
