//! Emphasis, and numbers of things.

use anstyle::{AnsiColor, Style};

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const NOTICE: Style = AnsiColor::Yellow.on_default().bold();

/// Whether text is to have colour.
#[derive(Clone, Copy)]
pub struct Palette {
    pub colour: bool,
}

impl Palette {
    pub const PLAIN: Palette = Palette { colour: false };

    pub fn paint(self, style: Style, text: &str) -> String {
        if self.colour { format!("{style}{text}{style:#}") } else { text.to_string() }
    }
}

/// `1 question`, `2 questions`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", crate::syntax::with_commas(count as u64), if count == 1 { "" } else { "s" })
}

/// `twice`, `3 times`.
pub fn how_often(times: usize) -> String {
    if times == 2 { "twice".into() } else { counted(times, "time") }
}
