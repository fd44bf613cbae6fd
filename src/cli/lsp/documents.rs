//! The text of the open documents, which is read in place of their files.

use super::{positions, uris};
use crate::syntax::{DEFAULT_MAX_FILE_SIZE, Sources, Span, read_file};
use crate::system::{Overlay, System, native};
use lsp_types::{Location, TextEdit, Uri};
use serde_json::{Map, Value, json};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A program that may open files finds these empty, and cannot write to them.
const PROTOCOL_STREAMS: [&str; 4] = ["/dev/stdin", "/dev/stdout", "/dev/fd/0", "/dev/fd/1"];

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    text: String,
}

pub struct Documents {
    /// By `System::identity`.
    pub open: BTreeMap<PathBuf, Document>,
    pub system: Arc<Overlay>,
    /// The client takes edits that name the version which they are for.
    pub has_versioned_edits: bool,
}

impl Documents {
    pub fn new() -> Documents {
        let system = Arc::new(Overlay::new(native::system()));
        Documents { open: BTreeMap::new(), system, has_versioned_edits: false }
    }

    /// The key of a document.
    pub fn path(&self, uri: &Uri) -> PathBuf {
        let opened = self.open.iter().find(|(_, document)| document.uri == *uri);
        opened.map_or_else(|| self.system.identity(&uris::path_of(uri)), |(path, _)| path.clone())
    }

    /// The key of the file that `span` is in.
    pub fn path_at(&self, sources: &Sources, span: Span) -> PathBuf {
        self.system.identity(sources.path(span).as_ref())
    }

    pub fn set(&mut self, uri: Uri, version: i32, text: String) -> PathBuf {
        let path = self.path(&uri);
        self.system.insert(&path, &encoded(&text));
        self.open.insert(path.clone(), Document { uri, version, text });
        path
    }

    pub fn close(&mut self, path: &Path) {
        self.open.remove(path);
        self.system = self.snapshot();
    }

    /// The documents as they are now, on a system whose work can be stopped by itself.
    pub fn snapshot(&self) -> Arc<Overlay> {
        let system = Overlay::new(native::system());
        PROTOCOL_STREAMS.iter().for_each(|name| system.insert(name.as_ref(), b""));
        self.open.iter().for_each(|(path, document)| system.insert(path, &encoded(&document.text)));
        Arc::new(system)
    }

    /// A document keeps the URI that the client gave it.
    pub fn uri(&self, path: &Path) -> Option<Uri> {
        self.open.get(path).map(|document| document.uri.clone()).or_else(|| uris::uri_of(path))
    }

    pub fn location(&self, sources: &Sources, span: Span) -> Option<Location> {
        Some(Location::new(self.uri(&self.path_at(sources, span))?, positions::range(sources, span)))
    }

    fn text(&self, path: &Path) -> Option<String> {
        read_file(&*self.system, path, DEFAULT_MAX_FILE_SIZE).ok().map(|decoded| decoded.text)
    }

    /// Whether no file of `sources` has another text by now.
    pub fn still_hold(&self, sources: &Sources) -> bool {
        sources.files().all(|file| {
            let (mut now, text) = (Sources::default(), self.text(sources.path(file).as_ref()));
            text.map(|text| now.add("", &text)).is_none_or(|all| now.text(all) == sources.text(file))
        })
    }

    /// A `WorkspaceEdit`. New lines end as the others of their file do.
    pub fn workspace_edit(&self, files: impl IntoIterator<Item = (PathBuf, Vec<TextEdit>)>) -> Value {
        let (mut plain, mut versioned) = (Map::new(), Vec::new());
        for (path, mut edits) in files {
            let Some(uri) = self.uri(&path) else { continue };
            if self.text(&path).is_some_and(|text| text.contains("\r\n")) {
                edits.iter_mut().for_each(|edit| edit.new_text = edit.new_text.replace('\n', "\r\n"));
            }
            let version = self.open.get(&path).map(|document| document.version);
            versioned.push(json!({"textDocument": {"uri": uri, "version": version}, "edits": edits}));
            plain.insert(uri.as_str().into(), json!(edits));
        }
        if self.has_versioned_edits {
            json!({"documentChanges": versioned})
        } else {
            json!({"changes": plain})
        }
    }
}

/// The editor has decoded the text already. If the loader would decode its UTF-8 otherwise, because of a
/// byte-order mark or an `encoding/1` directive, it gets UTF-16, which it takes as it is.
fn encoded(text: &str) -> Vec<u8> {
    match text.starts_with('\u{feff}') || (!text.is_ascii() && text.contains("encoding(")) {
        true => [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect(),
        false => text.into(),
    }
}
