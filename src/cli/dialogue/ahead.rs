//! While the person reads a question about a long run, the next one is prepared for either reply.

use super::command::{self, Keyword};
use super::lines::Lines;
use crate::diagnose::Session;
use crate::prune::Verdict;
use crate::runtime::attention;
use crate::runtime::engine::Engine;
use std::sync::Mutex;
use std::time::Duration;

/// A run of fewer steps is repeated before anybody notices.
pub const LONG_RUN: u64 = 1_000_000;
/// A line that comes within this time was typed ahead.
const MOMENT: Duration = Duration::from_millis(30);

/// The next line. Work for another reply than the one that it gives is stopped.
pub fn read(lines: &mut Lines, prompt: &str, session: &Session, engine: &mut Engine) -> Option<String> {
    if engine.steps() < LONG_RUN {
        return lines(prompt);
    }
    // The reply that is being prepared for, if any is, and whether the line has come.
    let state = Mutex::new((None, false));
    let state = || state.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    attention::unnoticed(|| {
        std::thread::scope(|scope| {
            let reader = scope.spawn(|| {
                let line = lines(prompt);
                let given = match line.as_deref().and_then(command::read) {
                    Some((Keyword::Yes, "")) => Some(Verdict::Correct),
                    Some((Keyword::No, "")) => Some(Verdict::Wrong),
                    _ => None,
                };
                let mut state = state();
                state.1 = true;
                if state.0.is_some() && state.0 != given {
                    attention::interrupt();
                }
                line
            });
            std::thread::sleep(MOMENT);
            for verdict in [Verdict::Correct, Verdict::Wrong] {
                state().0 = Some(verdict);
                if !state().1 {
                    session.prepare(verdict, engine);
                }
            }
            state().0 = None;
            reader.join().ok().flatten()
        })
    })
}
