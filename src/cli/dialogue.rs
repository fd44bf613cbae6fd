//! The person at the keyboard, or a pipe that stands in for one.

use crate::diagnose::{Audience, Prompt, Reply};
use crate::oracle::{Answer, By};
use crate::report::console::{Console, DIM};
use crate::report::question::{Notation, question};
use std::io::{BufRead, IsTerminal};

const PROMPT: &str = "   > ";
const HELP: &str = "     y, yes            it is as it should be
     n, no             it is not
     i, inadmissible   this call should never have been made
     s, skip           ask something else, and come back only if need be
     w, whole          show the terms whole
     q, quit           stop, and list what is still suspect";

/// Shows a prompt and reads a line. `None` at the end of the input, or after Ctrl-C.
pub type Lines<'a> = Box<dyn FnMut(&str) -> Option<String> + 'a>;

/// Standard input: through a line editor on a terminal, and otherwise with each line echoed.
pub fn standard_lines(console: Console) -> Lines<'static> {
    if std::io::stdin().is_terminal()
        && console == Console::Out
        && console.is_terminal()
        && let Ok(mut editor) = rustyline::DefaultEditor::new()
    {
        return Box::new(move |prompt| editor.readline(prompt).ok());
    }
    Box::new(move |prompt| {
        console.write(prompt);
        let mut line = Vec::new();
        let read = std::io::stdin().lock().read_until(b'\n', &mut line).is_ok_and(|count| count > 0);
        let line = String::from_utf8_lossy(&line).trim().trim_start_matches('\u{feff}').to_string();
        if !std::io::stdin().is_terminal() {
            console.write(&format!("{}\n", crate::syntax::printable(&line)));
        }
        read.then_some(line)
    })
}

pub struct Person<'a> {
    pub console: Console,
    pub lines: Lines<'a>,
    /// Whether to show the questions that others answer.
    pub watches: bool,
    /// Whether anything has been shown.
    pub spoke: bool,
}

impl Person<'_> {
    fn show(&mut self, prompt: &mut Prompt, whole: bool) {
        let (instance, number) = (prompt.instance(), prompt.scene.as_ref().map(|scene| scene.number));
        let notation = Notation::new(&prompt.program);
        let notation = Notation { width: notation.width.filter(|_| !whole), ..notation };
        self.console.line(&question(
            notation,
            number,
            &prompt.label,
            instance.as_ref(),
            self.console.palette(),
        ));
        self.spoke = true;
    }
}

impl Audience for Person<'_> {
    fn ask(&mut self, prompt: &mut Prompt) -> Reply {
        self.show(prompt, false);
        loop {
            let Some(line) = (self.lines)(PROMPT) else { return Reply::Leave };
            match line.trim().trim_end_matches('.').to_lowercase().as_str() {
                "y" | "yes" => return Reply::Answer(Answer::Yes),
                "n" | "no" => return Reply::Answer(Answer::No),
                "i" | "inadmissible" => return Reply::Answer(Answer::Inadmissible),
                "s" | "skip" => return Reply::Skip,
                "q" | "quit" => return Reply::Leave,
                "w" | "whole" => self.show(prompt, true),
                "?" | "help" => self.console.line(HELP),
                _ => self.console.line("     Answer y or n, or ? for the other answers."),
            }
        }
    }

    fn remark(&mut self, sentence: &str) {
        if self.watches {
            self.console.line(sentence);
        }
    }

    fn overhear(&mut self, prompt: &mut Prompt, answer: Answer, by: By) {
        if self.watches && (prompt.scene.is_some() || answer == Answer::No) {
            self.show(prompt, false);
            self.console.line(&format!(
                "{PROMPT}{}  {}",
                answer.name(),
                self.console.paint(DIM, &format!("({})", by.name()))
            ));
        }
    }
}
