//! Lets the rest of cutset see where a run stands in its input and output.

use super::Host;
use super::streams::{Device, USER_OUTPUT};
use crate::runtime::{Interference, OutputStream, ProgramIo};
use crate::syntax::Syntax;

impl ProgramIo for Host {
    fn printed(&self) -> &str {
        &self.printed
    }

    fn current_output(&self) -> OutputStream {
        let current = self.state.streams.output;
        match self.state.streams.device(current) {
            Some(Device::Capture { .. }) => OutputStream(current),
            _ => OutputStream(USER_OUTPUT),
        }
    }

    fn text_on(&self, OutputStream(id): OutputStream) -> &str {
        match self.state.streams.device(id) {
            Some(Device::Capture { text, .. }) => text,
            _ => &self.printed,
        }
    }

    fn column_on(&self, OutputStream(id): OutputStream) -> usize {
        self.state.streams.open.get(&id).map_or(0, |stream| stream.position.column)
    }

    fn input(&self) -> (&str, usize) {
        let start = self.before_query.streams.standard_input().1;
        let (text, at) = self.state.streams.standard_input();
        (text.get(start..).unwrap_or_default(), at.saturating_sub(start))
    }

    fn ran_out_of_input(&self) -> bool {
        self.ran_out_of_input
    }

    fn interference(&self) -> Option<&Interference> {
        self.outside.interference.as_ref()
    }

    fn syntax(&self) -> &Syntax {
        &self.state.syntax
    }
}
