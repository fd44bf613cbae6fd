//! The text that `format/2` builds, with its column stops and the fill between them.

use super::streams::StreamPosition;

pub struct Columns {
    pub text: String,
    position: StreamPosition,
    /// The column of the last stop, from which `~+` counts.
    pub last_stop: usize,
    /// Where in `text` the fill may go since the last stop, and with what character.
    fills: Vec<(usize, char)>,
}

impl Columns {
    pub fn starting_at(column: usize) -> Columns {
        let position = StreamPosition { column, ..StreamPosition::default() };
        Columns { text: String::new(), position, last_stop: 0, fills: Vec::new() }
    }

    pub fn column(&self) -> usize {
        self.position.column
    }

    pub fn push(&mut self, text: &str) {
        for piece in text.split_inclusive('\t') {
            let before_tab = piece.strip_suffix('\t');
            self.position.advance(before_tab.unwrap_or(piece));
            // SWI-Prolog's `format/2` counts a tab to one column short of where its streams do.
            if before_tab.is_some() {
                self.position.column = (self.position.column + 1) | 7;
            }
        }
        self.text.push_str(text);
    }

    pub fn allow_fill(&mut self, fill: char) {
        self.fills.push((self.text.len(), fill));
    }

    /// Pads out to `column`, and counts on from there even if the text has passed it.
    pub fn stop_at(&mut self, column: usize) {
        let gap = column.saturating_sub(self.column());
        if self.fills.is_empty() {
            self.allow_fill(' ');
        }
        let fills = std::mem::take(&mut self.fills);
        let (start, places) = (fills[0].0, fills.len());
        let pending = self.text.split_off(start);
        let mut copied = 0;
        for (place, (offset, fill)) in fills.into_iter().enumerate() {
            // What does not divide evenly goes to the middle place and those after it.
            let turn = (place + places - places / 2) % places;
            self.text.push_str(&pending[copied..offset - start]);
            self.text.extend(std::iter::repeat_n(fill, gap / places + usize::from(turn < gap % places)));
            copied = offset - start;
        }
        self.text.push_str(&pending[copied..]);
        (self.position.column, self.last_stop) = (column, column);
    }
}
