//! The folders that hold the lessons and a new program.

use crate::page::{Lesson, Shelf, untitled_names};
use std::env::{current_dir, set_current_dir};
use std::io;
use std::path::{Path, PathBuf};

/// The working directory is that of the file which is open, so that messages show its bare name.
pub struct Folders {
    /// Where cutset was started. The new program is saved here, so that it outlasts the server.
    home: PathBuf,
    new_program: PathBuf,
    /// The copies of the lessons, with the person's changes.
    copies: tempfile::TempDir,
}

impl Folders {
    pub fn new() -> io::Result<Folders> {
        let new_program = untitled_names().find(|name| name.symlink_metadata().is_err()).unwrap_or_default();
        let copies = tempfile::Builder::new().prefix("cutset-").tempdir()?;
        Ok(Folders { home: current_dir()?, new_program, copies })
    }
}

impl Shelf for Folders {
    fn file(&mut self, lesson: Option<&Lesson>) -> io::Result<PathBuf> {
        set_current_dir(if lesson.is_some() { self.copies.path() } else { &self.home })?;
        if let Some(lesson) = lesson.filter(|lesson| !Path::new(lesson.file).exists()) {
            std::fs::write(lesson.file, lesson.text)?;
        }
        Ok(lesson.map_or(self.new_program.clone(), |lesson| lesson.file.into()))
    }
}

impl Drop for Folders {
    fn drop(&mut self) {
        let _ = set_current_dir(&self.home);
    }
}
