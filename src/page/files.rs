//! The files that were opened: those named at the start, and those that they loaded then. No other is
//! shown, written or run. One that is not on the disk has no clauses, until it is saved.

use crate::lint::{self, Finding};
use crate::program::{LoadError, LoadOptions, Program, TYPED};
use crate::syntax::{Diagnostic, Sources, Span, printable, read_file};
use crate::system::{Metadata, System};
use crate::workbench::{Error, Result};
use serde_json::{Value, json};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const HOW_TO_ADD: &str = if cfg!(target_family = "wasm") {
    "The playground runs one file."
} else {
    "Start cutset serve again to open it."
};
/// The editor shows no more marks than this in one file.
const MAX_MARKS: usize = 300;

pub struct Files {
    system: Arc<dyn System>,
    named: Vec<PathBuf>,
    typed: String,
    opened: Vec<File>,
}

struct File {
    name: String,
    identity: PathBuf,
    /// Its size and time when it was last read. None if it was not on the disk.
    metadata: Option<Metadata>,
    /// What it last held, even if it has been deleted since.
    text: String,
}

/// A place that the editor shows. `kind` is one of those that `editor.js` lists.
pub struct Mark {
    pub kind: &'static str,
    pub span: Span,
    pub note: Option<String>,
}

/// Whether the user's `path` names nothing, with or without `.pl`.
fn is_missing(path: &Path, system: &dyn System) -> bool {
    !system.exists(path) && !system.is_file(&path.with_added_extension("pl"))
}

fn load_existing(
    named: &[PathBuf],
    typed: &str,
    options: &LoadOptions,
) -> std::result::Result<Program, LoadError> {
    let existing = Vec::from_iter(named.iter().filter(|path| !is_missing(path, &*options.system)).cloned());
    Program::load_with_typed(&existing, typed, options)
}

fn names(sources: &Sources) -> impl Iterator<Item = &str> {
    sources.files().map(|file| sources.path(file)).filter(|name| *name != TYPED)
}

impl File {
    /// A hash of the text, by which a save detects that the file has changed.
    fn stamp(&self) -> String {
        let mut hasher = DefaultHasher::new();
        self.text.hash(&mut hasher);
        format!("{:x}", hasher.finish())
    }
}

impl Files {
    pub fn open(named: &[PathBuf], typed: &str, options: &LoadOptions) -> Result<Files> {
        let sources = match load_existing(named, typed, options) {
            Ok(program) => program.sources,
            Err(error) if error.sources.files().next().is_some() => error.sources,
            Err(error) => return Err(error.into()),
        };
        let (mut opened, mut all) = (Vec::<File>::new(), Vec::from_iter(names(&sources).map(String::from)));
        for path in named.iter().filter(|path| is_missing(path, &*options.system)) {
            if path.parent().is_some_and(|folder| folder != "" && !options.system.is_folder(folder)) {
                return Err(format!("cannot start {}: there is no such folder", path.display()).into());
            }
            all.push(path.display().to_string());
        }
        for name in all {
            let identity = options.system.identity(name.as_ref());
            if opened.iter().all(|file| file.identity != identity) {
                opened.push(File { name, identity, metadata: None, text: String::new() });
            }
        }
        Ok(Files { system: options.system.clone(), named: named.to_vec(), typed: typed.into(), opened })
    }

    /// Re-reads each file whose size or time has changed, and returns whether any differs, has come or has gone.
    pub fn refresh(&mut self, options: &LoadOptions) -> bool {
        let (system, mut has_changed) = (&*self.system, false);
        let stat = |name: &str| system.metadata(name.as_ref()).ok();
        for file in self.opened.iter_mut().filter(|file| file.metadata != stat(&file.name)) {
            let before = std::mem::replace(&mut file.metadata, stat(&file.name));
            has_changed |= before.is_some() != file.metadata.is_some();
            if file.metadata.is_none() {
                continue;
            }
            file.identity = system.identity(file.name.as_ref());
            let (mut sources, read) =
                (Sources::default(), read_file(system, file.name.as_ref(), options.max_file_size));
            let whole = sources.add("", &read.map(|decoded| decoded.text).unwrap_or_default());
            has_changed |= std::mem::replace(&mut file.text, sources.text(whole).into()) != file.text;
        }
        has_changed
    }

    pub fn load(&self, options: &LoadOptions) -> Result<Program> {
        let loaded = load_existing(&self.named, &self.typed, options);
        let sources = loaded.as_ref().map_or_else(|error| &error.sources, |program| &program.sources);
        if let Some(other) = names(sources).find(|name| self.number(name).is_none()) {
            return Err(Error::Message(format!(
                "The program now loads {other}, which is not among the files that were opened. {HOW_TO_ADD}"
            )));
        }
        Ok(loaded?)
    }

    fn number(&self, name: &str) -> Option<usize> {
        let identity = self.system.identity(name.as_ref());
        self.opened.iter().position(|file| file.identity == identity)
    }

    /// Writes `text`, unless the file no longer holds the text with that `stamp`.
    pub fn save(&self, name: &str, stamp: &str, text: &str) -> Result<()> {
        let file = self.opened.iter().find(|file| file.name == name);
        let file = file.ok_or(Error::Message("That is not one of the files that were opened.".into()))?;
        if file.stamp() != stamp {
            return Err(Error::Message(format!(
                "{name} is left as it is: it has changed since you began to edit it"
            )));
        }
        let text = text.replace("\r\n", "\n");
        match file.metadata {
            Some(_) => crate::repair::apply(&*self.system, name.as_ref(), &file.text, &text)?,
            None => (self.system.replace(name.as_ref(), text.as_bytes()))
                .map_err(|error| format!("cannot write {name}: {error}"))?,
        }
        Ok(())
    }

    pub fn texts(&self) -> Vec<Value> {
        let text = |file: &File| json!({"stamp": file.stamp(), "text": file.text});
        self.opened.iter().map(text).collect()
    }

    /// Each file, with the `marks` that are in it and then the errors, warnings and findings of `program`.
    pub fn described(&self, program: Option<&Program>, marks: Vec<Mark>) -> Vec<Value> {
        let mut placed = vec![Vec::new(); self.opened.len()];
        if let Some(program @ Program { sources, left_out, warnings, .. }) = program {
            let numbers = Vec::from_iter(sources.files().map(|file| self.number(sources.path(file))));
            let diagnostics = left_out.iter().map(|clause| &clause.error).chain(warnings);
            let findings = lint::beyond_loading(program).into_iter().map(Mark::of_finding);
            for Mark { kind, span, note } in
                marks.into_iter().chain(diagnostics.filter_map(Mark::of)).chain(findings)
            {
                let Some(file) = numbers[span.file as usize].filter(|&file| placed[file].len() < MAX_MARKS)
                else {
                    continue;
                };
                // A browser counts in UTF-16.
                let offset = |at| {
                    sources.file_text(span).get(..at).map_or(0, |text: &str| text.encode_utf16().count())
                };
                let (from, to) = (offset(span.range().start), offset(span.range().end));
                placed[file].push(
                    json!({"kind": kind, "from": from, "to": to, "note": note.as_deref().map(printable)}),
                );
            }
        }
        let described = self.opened.iter().zip(placed).map(|(file, marks)| {
            let path = self.system.absolute(file.name.as_ref()).unwrap_or_else(|_| file.identity.clone());
            json!({"name": file.name, "key": path.to_string_lossy(), "stamp": file.stamp(),
                   "is_missing": file.metadata.is_none(), "marks": marks})
        });
        described.collect()
    }
}

impl Mark {
    fn of_finding(Finding { rule, span, message, help, .. }: Finding) -> Mark {
        let help = help.map(|help| format!("\n{help}")).unwrap_or_default();
        Mark { kind: "warning", span, note: Some(format!("Warning ({rule}): {message}{help}")) }
    }

    fn of(diagnostic @ Diagnostic { is_error, span, message, .. }: &Diagnostic) -> Option<Mark> {
        let (kind, heading) =
            if *is_error { ("error", "Left out of the program") } else { ("warning", "Warning") };
        let help = String::from_iter(diagnostic.helps().map(|help| format!("\n{help}")));
        Some(Mark { kind, span: (*span)?, note: Some(format!("{heading}: {message}{help}")) })
    }
}
