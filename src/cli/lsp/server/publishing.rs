//! Sends the diagnostics of each file that may have new ones.

use super::Server;
use crate::cli::lsp::{diagnostics, transport};
use serde_json::json;
use std::collections::BTreeSet;
use std::path::PathBuf;

impl Server {
    /// Any file may depend on the one that has changed, which goes first and always gets a reply.
    pub(super) fn publish_all_later(&mut self, changed: Option<PathBuf>) {
        let marked =
            self.results.marks.iter().map(|mark| self.documents.path_at(&self.results.sources, mark.span));
        let shown = self.documents.open.keys().chain(self.published.keys()).chain(&self.unpublished).cloned();
        let mut others = BTreeSet::from_iter(marked.chain(shown));
        if let Some(changed) = &changed {
            others.remove(changed);
            self.published.remove(changed);
        }
        self.unpublished = changed.into_iter().chain(others).collect();
    }

    pub(super) fn publish_next(&mut self) {
        let Some(path) = self.unpublished.pop_front() else { return };
        let version = self.documents.open.get(&path).map(|document| document.version);
        let mut all = match version.map(|_| self.analysis(&path)) {
            None => Vec::new(),
            Some(Err(why)) => vec![diagnostics::of_unreadable_file(&why)],
            Some(Ok(analysis)) => {
                analysis.findings.iter().map(|finding| diagnostics::of_finding(finding, &analysis)).collect()
            }
        };
        let marks = diagnostics::marks_in(&path, &self.results, &self.documents);
        if !marks.is_empty() && self.documents.still_hold(&self.results.sources) {
            all.extend(marks.into_iter().map(|mark| diagnostics::of_mark(mark, &self.results)));
        }
        if let Some(uri) = self.documents.uri(&path).filter(|_| self.published.get(&path) != Some(&all)) {
            let mut params = json!({"uri": uri, "diagnostics": all});
            version.inspect(|&version| params["version"] = version.into());
            transport::notify("textDocument/publishDiagnostics", params);
        }
        self.published.insert(path, all);
    }
}
