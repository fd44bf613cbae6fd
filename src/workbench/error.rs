//! Why a command was not carried out.

use crate::program::{LoadError, Program};
use crate::runtime::engine::Ending;
use crate::wording::errors;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub enum Error {
    /// A program does not load.
    Program(LoadError),
    /// Some other Prolog text cannot be read.
    Text(LoadError),
    Message(String),
}

impl Error {
    /// The error when the run that fetches a picture's labels fails.
    pub(super) fn of_drawing(ending: &Ending, program: &Program) -> Error {
        format!("the run could not be drawn: {}", errors::ending(ending, program).unwrap_or_default()).into()
    }

    pub fn render(&self, colour: bool) -> String {
        match self {
            Error::Program(error) if error.errors.iter().any(|error| error.span.is_some()) => {
                error.render(colour)
                    + "\n\nWith --keep-going, cutset leaves out what has an error and runs the rest."
            }
            Error::Program(error) | Error::Text(error) => error.render(colour),
            Error::Message(message) => message.clone(),
        }
    }
}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Error {
        Error::Text(error)
    }
}

impl From<String> for Error {
    fn from(message: String) -> Error {
        Error::Message(message)
    }
}

impl From<&str> for Error {
    fn from(message: &str) -> Error {
        Error::Message(message.into())
    }
}
