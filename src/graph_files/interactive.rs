//! Puts questions to a person and reads the replies. If the input ends, the pruning stops.

use super::replies::{LoggedReply, PendingQuestion, edge_list};
use super::{LabelledRun, printable};
use crate::graph::Edge;
use crate::prune::Verdict;
use std::io::{self, BufRead, Write};

const EDGE_HELP: &str = "     y, yes      it is as it should be
     n, no       it is wrong
     s, skip     ask something else, and come back only if needed
     d, unknown  don't know
     a, all      show the whole state
     u, undo     take back the last answer
     q, quit     stop, and list the suspects left";

const STATE_HELP: &str = "     y, yes      these labels show nothing amiss
     n, no       they cannot all hold at once
     wrong EDGE  this one label is wrong by itself
     d, unknown  don't know
     a, all      show the whole state
     u, undo     take back the last answer
     q, quit     stop, and list the suspects left";

pub enum UserInput {
    Reply(LoggedReply),
    Undo,
    /// With the reason, in words for the user.
    Stop(&'static str),
}

pub struct InteractiveOracle<'a> {
    pub run: &'a LabelledRun,
    pub input: &'a mut dyn BufRead,
    pub output: &'a mut dyn Write,
    /// Whether to write out each line that is read, because no terminal shows it as it is typed.
    pub echo: bool,
}

impl InteractiveOracle<'_> {
    /// Reads lines until one is a reply, an undo or a stop. An error means that the output is closed.
    pub(super) fn ask(&mut self, number: usize, question: &PendingQuestion) -> io::Result<UserInput> {
        let verdict = |verdict| Ok(UserInput::Reply(LoggedReply::Verdict(verdict)));
        write!(self.output, "{number}. {}", question.text)?;
        while let Some(line) = self.read_line()? {
            let id = line.strip_prefix("wrong ").filter(|_| !question.is_about_an_edge).map(str::trim);
            let has_id = |&&edge: &&Edge| Some(self.run.edge(edge).id.as_str()) == id;
            if let Some(&edge) = question.state.iter().find(has_id) {
                return Ok(UserInput::Reply(LoggedReply::WrongEdge(edge)));
            }
            match line.to_lowercase().as_str() {
                "y" | "yes" => return verdict(Verdict::Correct),
                "n" | "no" => return verdict(Verdict::Wrong),
                "s" | "skip" if question.is_about_an_edge => return verdict(Verdict::Skip),
                "d" | "unknown" => return verdict(Verdict::Unknown),
                "q" | "quit" => return Ok(UserInput::Stop("you stopped")),
                "u" | "undo" if number > 1 => return Ok(UserInput::Undo),
                "u" | "undo" => writeln!(self.output, "     There is no answer to take back."),
                "a" | "all" => write!(self.output, "{}", edge_list(self.run, &question.state, usize::MAX)),
                _ if id.is_some() => writeln!(self.output, "     This state has no such edge."),
                _ if question.is_about_an_edge => writeln!(self.output, "{EDGE_HELP}"),
                _ => writeln!(self.output, "{STATE_HELP}"),
            }?;
        }
        Ok(UserInput::Stop("the input ended"))
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        write!(self.output, "   > ")?;
        self.output.flush()?;
        let mut bytes = Vec::new();
        let has_ended = !matches!(self.input.read_until(b'\n', &mut bytes), Ok(1..));
        let line = String::from_utf8_lossy(&bytes).trim().to_owned();
        if self.echo || has_ended {
            writeln!(self.output, "{}", printable(&line))?;
        }
        Ok((!has_ended).then_some(line))
    }
}
