//! What the text of one open document shows, with the files that it loads.

use super::positions;
use super::project::{Project, file_of};
use crate::lint::{self, Finding};
use crate::navigation::{self, Mention};
use crate::program::{LoadOptions, Program};
use crate::syntax::Span;
use lsp_types::{Position, Range};
use std::cell::OnceCell;
use std::path::{Path, PathBuf};

pub struct Analysis {
    pub project: Project,
    pub program: Program,
    /// The whole document.
    pub file: Span,
    /// Those in the document.
    pub findings: Vec<Finding>,
    /// For each file of the program.
    mentions: Vec<OnceCell<Vec<Mention>>>,
}

impl Analysis {
    /// The error says which file cannot be read.
    pub fn of(path: &Path, main_files: &[PathBuf], options: &LoadOptions) -> Result<Analysis, String> {
        let (project, program) =
            Project::read(path, main_files, options).map_err(|error| error.render(false))?;
        let file = file_of(&program, path).ok_or_else(|| format!("cannot read {}", path.display()))?;
        let mut findings = lint::lint(&program);
        findings.retain(|finding| finding.span.file == file.file);
        let mentions = program.sources.files().map(|_| OnceCell::new()).collect();
        Ok(Analysis { project, program, file, findings, mentions })
    }

    pub fn text(&self) -> &str {
        self.program.sources.text(self.file)
    }

    pub fn range(&self, span: Span) -> Range {
        positions::range(&self.program.sources, span)
    }

    pub fn mentions_in(&self, file: Span) -> &[Mention] {
        self.mentions[file.file as usize].get_or_init(|| navigation::mentions(&self.program, file))
    }

    pub fn all_mentions(&self) -> impl Iterator<Item = &Mention> {
        self.program.sources.files().flat_map(|file| self.mentions_in(file))
    }

    /// The letters and digits around a position.
    pub fn word_at(&self, position: Position) -> Span {
        let (before, after) = self.text().split_at(positions::offset(self.text(), position));
        let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
        let end = self.text().len() - after.trim_start_matches(is_in_word).len();
        Span { start: before.trim_end_matches(is_in_word).len() as u32, end: end as u32, ..self.file }
    }

    /// The predicate that is named at a position. In a clause that cannot be read, in data and in a comment, that
    /// is each of the program's with the name that stands there.
    pub fn mentions_at(&self, position: Position) -> Vec<Mention> {
        let offset = positions::offset(self.text(), position) as u32;
        let is_there = |mention: &&Mention| (mention.span.start..=mention.span.end).contains(&offset);
        if let Some(mention) = self.mentions_in(self.file).iter().rfind(is_there) {
            return vec![mention.clone()];
        }
        let (program, span) = (&self.program, self.word_at(position));
        let named = program.predicate_ids().map(|id| (id, program.predicates[id].indicator.clone()));
        let named = named.filter(|(_, indicator)| *indicator.name == *program.sources.text(span));
        named.map(|(id, indicator)| Mention { span, clause: None, indicator, predicate: Some(id) }).collect()
    }
}
