//! What is offered when no file is named: an example for each symptom, and a new program.

use serde::Serialize;
use std::env::{current_dir, set_current_dir};
use std::io;
use std::path::{Path, PathBuf};

/// The working directory is that of the file which is open, so that messages show its bare name.
pub struct Catalogue {
    /// The page shows the list to choose from.
    pub is_shown: bool,
    /// None unless a lesson is open.
    pub lesson: Option<&'static Lesson>,
    /// Where cutset was started. The new program is saved here, so that it outlasts the server.
    home: PathBuf,
    new_program: PathBuf,
    /// The copies of the lessons, with the person's changes.
    copies: tempfile::TempDir,
}

impl Catalogue {
    pub fn new() -> io::Result<Catalogue> {
        let numbered = (2..).map(|number: u32| format!("untitled{number}.pl"));
        let mut names = ["untitled.pl".into()].into_iter().chain(numbered).map(PathBuf::from);
        let new_program = names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default();
        let copies = tempfile::Builder::new().prefix("cutset-").tempdir()?;
        Ok(Catalogue { is_shown: true, lesson: None, home: current_dir()?, new_program, copies })
    }

    /// Returns the file of a lesson as it was left, or with none that of the new program.
    pub fn choose(&mut self, lesson: Option<&'static Lesson>) -> io::Result<PathBuf> {
        set_current_dir(if lesson.is_some() { self.copies.path() } else { &self.home })?;
        if let Some(lesson) = lesson.filter(|lesson| !Path::new(lesson.file).exists()) {
            std::fs::write(lesson.file, lesson.text)?;
        }
        (self.is_shown, self.lesson) = (false, lesson);
        Ok(lesson.map_or(self.new_program.clone(), |lesson| lesson.file.into()))
    }
}

impl Drop for Catalogue {
    fn drop(&mut self) {
        let _ = set_current_dir(&self.home);
    }
}

#[derive(Serialize)]
pub struct Lesson {
    pub title: &'static str,
    pub query: &'static str,
    pub hint: &'static str,
    pub file: &'static str,
    #[serde(skip)]
    pub text: &'static str,
}

macro_rules! lessons {
    ($($title:literal, $file:literal, $query:literal, $hint:literal;)*) => {
        &[$(Lesson {
            title: $title,
            query: $query,
            hint: $hint,
            file: $file,
            text: include_str!(concat!("../../../examples/", $file)),
        },)*]
    };
}

pub const LESSONS: &[Lesson] = lessons! {
    "A wrong answer", "sort.pl", "isort([3,2,1], Sorted)",
        "isort/2 should sort a list, the smallest first. insert/3 should put a number into a sorted list.";
    "A missing answer", "palindrome.pl", "palindrome([l,e,v,e,l])",
        "backwards/2 should reverse a list. add_last/3 should put an item at the end of one.";
    "An error", "average.pl", "class_average(maths, Average)",
        "total/2 should add up a list of marks.";
    "A loop", "trains.pl", "can_travel(york, Town)",
        "Three towns can be reached from York, and then the search should end. Ask for all answers.";
    "Wrong output", "menu.pl", "menu",
        "Each dish should be printed with its price, and with \"only\" before a price under 5.";
    "A repeated answer", "club.pl", "partners(ann, Who)",
        "Each partner should come once, however many games they share. Ask for all answers.";
    "A choice point", "club.pl", "plays_both(ann)",
        "This has one answer, so there should be no next one to ask for.";
    "A slow run", "club.pl", "ways(27, Count)",
        "The count is right, but 27 stairs should not take a million steps.";
};
