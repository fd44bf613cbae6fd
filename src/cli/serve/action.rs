//! All that a page can ask for. No action names a path: a file is one of those that were opened.

use crate::oracle::Answer;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    /// Opens one, or goes back to the list.
    Lesson(Option<usize>),
    /// `stamp` is that of the text which was edited.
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
    Strategy(String),
    Leave,
    /// Forgets the answers, and starts the dialogue again.
    Restart,
    Reply(Button),
    /// With the numbers of a part, as at the terminal.
    Marked(Button, String),
    Mark(String),
    Trust(String),
    Undo(Option<usize>),
    Whole,
    Callers,
    Inside,
    /// These two name an item of the tree as it is drawn.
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
    /// Whether it means the same whatever the page showed.
    pub fn stands_alone(&self) -> bool {
        matches!(self, Action::Lesson(_) | Action::Save { .. } | Action::Run(_) | Action::Strategy(_))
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
