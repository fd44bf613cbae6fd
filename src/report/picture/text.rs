//! Labels as they are drawn. They are set in a fixed-width font, so their size is known without
//! a browser, and none is wider or longer than its bounds, whatever the user wrote.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// A little over the 0.6 em of the common fixed-width fonts at 15 pixels, in tenths of a pixel.
const COLUMN_WIDTH: i32 = 91;
pub const LINE_HEIGHT: i32 = 19;
const MAX_COLUMNS: usize = 30;
const MAX_LINES: usize = 4;
/// Callers that know a label's structure should shorten it to this width first.
pub const SHORT: usize = 56;

#[derive(Clone, Debug, Default)]
pub struct Text {
    pub lines: Vec<String>,
    /// The tooltip.
    pub title: String,
}

impl Text {
    pub fn new(short: &str, title: &str) -> Self {
        let short = clipped(short, MAX_COLUMNS * MAX_LINES);
        // Lines of equal length make a narrower box than a full line and a short one.
        let even = short.width().div_ceil(short.width().div_ceil(MAX_COLUMNS).max(1));
        let mut lines = wrapped(&short, (even + 6).min(MAX_COLUMNS));
        if lines.len() > MAX_LINES {
            lines.truncate(MAX_LINES);
            lines[MAX_LINES - 1].push('…');
        }
        Self { lines, title: clipped(title, 600) }
    }

    /// A label that is never wrapped.
    pub fn line(short: &str, title: &str) -> Self {
        Self { lines: vec![clipped(short, 2 * SHORT)], title: clipped(title, 600) }
    }

    pub fn plain(text: &str) -> Self {
        Self::new(text, text)
    }

    /// The box's width in pixels. It is even, so that the box has a middle.
    pub fn width(&self) -> i32 {
        self.lines.iter().map(|line| pixels(line)).max().unwrap_or(0) / 2 * 2 + 20
    }

    pub fn height(&self) -> i32 {
        self.lines.len() as i32 * LINE_HEIGHT + 8
    }
}

pub fn pixels(line: &str) -> i32 {
    line.width() as i32 * COLUMN_WIDTH / 10
}

/// Whether `character` is illegal in XML, or would move the text around it.
pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` on one line of at most `columns`, with what cannot be printed spelt out.
pub fn clipped(text: &str, columns: usize) -> String {
    let (mut kept, mut used) = (String::new(), 0);
    for character in text.chars() {
        if used >= columns {
            kept.push('…');
            break;
        } else if is_unprintable(character) {
            used += character.escape_default().len();
            kept.extend(character.escape_default());
        } else {
            used += character.width().unwrap_or(1).max(1);
            kept.push(character);
        }
    }
    kept
}

/// Breaks at a space if that fills a third of the line, or else after punctuation, or else anywhere.
fn wrapped(text: &str, columns: usize) -> Vec<String> {
    let (mut lines, mut rest) = (Vec::new(), text);
    while rest.width() > columns {
        let mut used = 0;
        let overflows = |&(_, character): &(usize, char)| {
            used += character.width().unwrap_or(1);
            used > columns
        };
        let Some((end, _)) = rest.char_indices().find(overflows) else { break };
        let after = |marks: &[char]| {
            let places = rest[..end].rmatch_indices(marks).map(|(at, _)| at + 1);
            // Never break inside `…12 more…`.
            places.take_while(|at| at * 3 > end).find(|&at| !rest[at..].starts_with("more…"))
        };
        let end = after(&[' ']).or_else(|| after(&[',', '(', '|'])).unwrap_or(end);
        lines.push(rest[..end].trim_end().to_owned());
        rest = &rest[end..];
    }
    lines.push(rest.to_owned());
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_goal_breaks_between_its_arguments() {
        let goal = "append([1,2,3,4], [5,6,7], [1,2,3,4,5,6,7])";
        assert_eq!(Text::plain(goal).lines, ["append([1,2,3,4], [5,6,7],", "[1,2,3,4,5,6,7])"]);
    }

    #[test]
    fn any_text_stays_within_bounds() {
        let mut random = fastrand::Rng::with_seed(1);
        let alphabet = ['a', ' ', ',', '\n', '\0', '語', '\u{301}', '\u{202e}'];
        for length in 0..400 {
            let text: String = (0..length).map(|_| alphabet[random.usize(..alphabet.len())]).collect();
            let lines = Text::plain(&text).lines;
            assert!(lines.len() <= MAX_LINES);
            assert!(lines.iter().all(|line| line.width() <= MAX_COLUMNS + 1), "{lines:?}");
            assert!(!lines.concat().contains(is_unprintable));
        }
    }
}
