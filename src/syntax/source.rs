//! The text of every file read, and positions in it. Lines end in a line feed alone.

use std::collections::BTreeSet;
use std::sync::Arc;

/// A range of bytes in one of the [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    pub fn contains_start_of(self, other: Span) -> bool {
        self.file == other.file && (self.start..self.end).contains(&other.start)
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The files of a program. Cloning shares their text.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Arc<SourceText>>,
}

#[derive(Debug)]
struct SourceText {
    path: String,
    text: Arc<str>,
    line_starts: Vec<u32>,
}

impl Sources {
    /// Adds a file, and gives the span of all of it.
    pub fn add(&mut self, path: &str, text: &str) -> Span {
        let unified = text.contains('\r').then(|| text.replace("\r\n", "\n").replace('\r', "\n"));
        let text: Arc<str> = unified.as_deref().unwrap_or(text).into();
        let breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        let span = Span { file: self.files.len() as u32, start: 0, end: text.len() as u32 };
        self.files.push(Arc::new(SourceText { path: path.to_owned(), text, line_starts }));
        span
    }

    /// Changes the path that is reported for each file.
    pub fn rename(&mut self, name: impl Fn(&str) -> String) {
        for file in &mut self.files {
            let (text, line_starts) = (file.text.clone(), file.line_starts.clone());
            *file = Arc::new(SourceText { path: name(&file.path), text, line_starts });
        }
    }

    /// The span of each whole file, in the order they were read.
    pub fn files(&self) -> impl Iterator<Item = Span> {
        (0..).zip(&self.files).map(|(file, source)| Span { file, start: 0, end: source.text.len() as u32 })
    }

    /// The file's path, as the user gave it.
    pub fn path(&self, span: Span) -> &str {
        &self.file(span).path
    }

    pub fn text(&self, span: Span) -> &str {
        &self.file(span).text[span.range()]
    }

    /// All the text of the file that `span` is in.
    pub fn file_text(&self, span: Span) -> &Arc<str> {
        &self.file(span).text
    }

    /// The line on which `span` starts, counted from 1.
    pub fn line(&self, span: Span) -> usize {
        self.file(span).line_starts.partition_point(|&start| start <= span.start)
    }

    /// The column at which `span` starts, in characters and counted from 1.
    pub fn column(&self, span: Span) -> usize {
        let start = self.file(span).line_starts[self.line(span) - 1];
        self.text(Span { start, end: span.start, ..span }).chars().count() + 1
    }

    /// The line of the last character of `span`.
    pub fn last_line(&self, span: Span) -> usize {
        self.line(Span { start: span.end.saturating_sub(1).max(span.start), ..span })
    }

    /// The lines that these spans cover, in order.
    pub fn lines(&self, spans: &[Span]) -> Vec<usize> {
        let lines = spans.iter().flat_map(|&span| self.line(span)..=self.last_line(span));
        BTreeSet::from_iter(lines).into_iter().collect()
    }

    /// `span` widened to whole lines, without the last line feed.
    pub fn whole_lines(&self, span: Span) -> Span {
        let (file, last) = (self.file(span), self.last_line(span));
        let end = file.line_starts.get(last).map_or(file.text.len() as u32, |next| next - 1);
        Span { file: span.file, start: file.line_starts[self.line(span) - 1], end }
    }

    fn file(&self, span: Span) -> &SourceText {
        &self.files[span.file as usize]
    }
}
