//! What is offered when no file is named: the lessons, a new program, and any programs from earlier visits.

use super::lessons::{LESSONS, Lesson};
use crate::report::live;
use serde_json::json;
use std::io;
use std::path::PathBuf;

/// Where a front end keeps the files that the catalogue offers.
pub trait Shelf {
    /// The file of a lesson as it was left, or with none that of a new program.
    fn file(&mut self, lesson: Option<&Lesson>) -> io::Result<PathBuf>;

    fn kept_programs(&self) -> Vec<KeptProgram> {
        Vec::new()
    }
}

pub struct KeptProgram {
    pub name: String,
    pub first_line: String,
    /// The tests that make it an exercise.
    pub tests: Option<PathBuf>,
}

/// A program to open.
#[derive(Default)]
pub struct Choice {
    pub file: PathBuf,
    pub tests: Option<PathBuf>,
    pub query: String,
    pub lesson: Option<&'static Lesson>,
    /// Its text as it came, in a lesson, a link or an upload.
    pub original: Option<String>,
}

pub struct Catalogue {
    shelf: Box<dyn Shelf>,
    /// The page shows the list to choose from.
    pub is_shown: bool,
    pub chosen: Choice,
}

/// The names that a new program may get, in order.
pub fn untitled_names() -> impl Iterator<Item = PathBuf> {
    let numbered = (2..).map(|number: u32| format!("untitled{number}.pl"));
    ["untitled.pl".into()].into_iter().chain(numbered).map(PathBuf::from)
}

impl Catalogue {
    pub fn new(shelf: Box<dyn Shelf>) -> Catalogue {
        Catalogue { shelf, is_shown: true, chosen: Choice::default() }
    }

    /// A lesson, or with none a new program.
    pub fn lesson(&mut self, lesson: Option<&'static Lesson>) -> io::Result<Choice> {
        let (query, original) =
            (lesson.map_or("", |lesson| lesson.query), lesson.map(|lesson| lesson.text.into()));
        Ok(Choice { file: self.shelf.file(lesson)?, tests: None, query: query.into(), lesson, original })
    }

    pub fn kept_program(&self, name: &str) -> Option<Choice> {
        let KeptProgram { name, tests, .. } =
            self.shelf.kept_programs().into_iter().find(|kept| kept.name == name)?;
        Some(Choice { file: name.into(), tests, ..Choice::default() })
    }

    pub fn panel(&self) -> String {
        let kept = Vec::from_iter(self.shelf.kept_programs().into_iter().map(|KeptProgram { name, first_line, .. }| {
            json!({"action": json!({"kept_program": name}).to_string(), "name": name, "first_line": first_line})
        }));
        let data = json!({"lessons": LESSONS, "kept": kept, "is_served": !cfg!(target_family = "wasm")});
        live::panel("lessons", &data)
    }
}
