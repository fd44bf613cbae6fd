//! What `check` and `study` share: work on several threads, with a bar that shows how much is done.

use indicatif::{ProgressBar, ProgressStyle};
use std::num::NonZeroUsize;
use std::time::Duration;

pub fn thread_count(jobs: Option<NonZeroUsize>) -> usize {
    jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
}

pub fn progress_bar(activity: &str, total: usize) -> ProgressBar {
    let template = format!("{activity} {{bar:30}} {{pos}}/{{len}}, {{elapsed}} (Ctrl-C keeps what is done)");
    let style = ProgressStyle::with_template(&template).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(total as u64).with_style(style);
    bar.enable_steady_tick(Duration::from_millis(500));
    bar
}
