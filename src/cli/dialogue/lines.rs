//! Where the person's lines come from. Piped lines are echoed, so the dialogue reads as on a terminal.

use crate::cli::console::Console;
use std::io::{BufRead, IsTerminal};

/// Shows a prompt and reads a line. `None` at the end of the input, or after Ctrl-C.
pub type ReadLine<'a> = Box<dyn FnMut(&str) -> Option<String> + Send + 'a>;

/// Standard input: through a line editor on a terminal, and otherwise with each line echoed.
pub fn standard_lines(console: Console) -> ReadLine<'static> {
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
