//! While the person reads a question about a long run, the next one is prepared for either reply.

use super::keyword::{self, Keyword};
use super::lines::ReadLine;
use crate::cli::interrupts::interrupts;
use crate::prune::Verdict;
use crate::workbench::Workbench;
use std::sync::Mutex;
use std::time::Duration;

/// A line that comes within this time was typed ahead.
const TYPED_AHEAD: Duration = Duration::from_millis(30);

/// Reads a line, and meanwhile prepares for both yes and no. Work for the reply not given is stopped.
pub fn read(lines: &mut ReadLine, prompt: &str, workbench: &mut Workbench) -> Option<String> {
    if !workbench.is_worth_preparing() {
        return lines(prompt);
    }
    // The reply that is being prepared for, if any is, and whether the line has come.
    let state = Mutex::new((None, false));
    let state = || state.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    interrupts().in_background(|| {
        std::thread::scope(|scope| {
            let reader = scope.spawn(|| {
                let line = lines(prompt);
                let verdict = match line.as_deref().and_then(keyword::read) {
                    Some((Keyword::Yes, "")) => Some(Verdict::Correct),
                    Some((Keyword::No, "")) => Some(Verdict::Wrong),
                    _ => None,
                };
                let mut state = state();
                state.1 = true;
                if state.0.is_some() && state.0 != verdict {
                    interrupts().interrupt();
                }
                line
            });
            std::thread::sleep(TYPED_AHEAD);
            for verdict in [Verdict::Correct, Verdict::Wrong] {
                state().0 = Some(verdict);
                if !state().1 {
                    workbench.prepare(verdict);
                }
            }
            state().0 = None;
            reader.join().ok().flatten()
        })
    })
}
