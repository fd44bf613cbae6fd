//! The actions that a page can request. None names a path: a file must be one that was opened.

use crate::oracle::Answer;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    /// Opens the lesson with this index, or with `None` goes back to the list.
    Lesson(Option<usize>),
    /// Opens a file that does not exist yet.
    NewProgram,
    /// Opens one of the programs that the catalogue lists.
    KeptProgram(String),
    /// `stamp` is the hash of the text that the edit started from.
    Save {
        name: String,
        stamp: String,
        text: String,
    },
    Run(String),
    More,
    All,
    /// `symptom` is as after `:debug`, and `line` is one that was printed wrongly.
    Debug {
        symptom: String,
        line: Option<usize>,
    },
    RunTests,
    /// Takes the number of a failed test in the transcript.
    DebugTest(usize),
    Strategy(String),
    Leave,
    /// Forgets the answers, and starts the dialogue again.
    Restart,
    Reply(Button),
    /// An answer that points at a subterm, numbered as at the terminal, such as `2.3`.
    Marked(Button, String),
    Mark(String),
    Trust(String),
    /// Takes back the answer at this index of the list, or else the last.
    Undo(Option<usize>),
    Whole,
    Callers,
    Inside,
    /// `Judge` and `Open` take the index of an item of the drawn tree.
    Judge(usize),
    Open(usize),
    Up,
    Race,
    Lane(usize, Button),
    /// The answer that tells fixes apart.
    Tell(Button),
    /// A goal that should be true.
    Expect(String),
    /// What the blamed call should print.
    ExpectText(String),
    Apply(usize),
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Button {
    Yes,
    No,
    Inadmissible,
    Skip,
    Quit,
}

impl Action {
    /// Whether the action is valid whatever the page showed, so that a stale page may send it.
    pub fn stands_alone(&self) -> bool {
        matches!(
            self,
            Action::Lesson(_)
                | Action::NewProgram
                | Action::Save { .. }
                | Action::KeptProgram(_)
                | Action::RunTests
                | Action::Run(_)
                | Action::Strategy(_)
        )
    }
}

impl Button {
    pub fn answer(self) -> Option<Answer> {
        match self {
            Button::Yes => Some(Answer::Yes),
            Button::No => Some(Answer::No),
            Button::Inadmissible => Some(Answer::Inadmissible),
            Button::Skip | Button::Quit => None,
        }
    }
}

#[derive(Deserialize)]
pub struct ActionRequest {
    /// The turn of the page on which the action was chosen.
    pub turn: Option<u64>,
    pub action: Action,
}
