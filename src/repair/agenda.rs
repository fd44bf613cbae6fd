//! What a search has still to do, the cheapest first.

use super::edit::{Edit, TextEdit};
use super::edits::Family;
use super::job::Fix;
use crate::program::ClauseId;
use std::collections::BTreeMap;

pub enum AgendaItem {
    /// List the edits of one family for one clause.
    List(ClauseId, Family),
    /// Try an edit. `is_retry` if it has run out of steps before, and now gets more.
    Try {
        edit: Box<Edit>,
        is_retry: bool,
    },
    TryText(Box<TextEdit>),
    /// Search for a further edit, after a fix that mends only some checks.
    Extend(Box<Fix>),
}

#[derive(Default)]
pub struct Agenda {
    /// The key is the cost in hundredths, and then the order of arrival.
    items: BTreeMap<(i32, usize), AgendaItem>,
    added: usize,
}

impl Agenda {
    pub fn add(&mut self, cost: f32, item: AgendaItem) {
        self.items.insert(((cost * 100.0).round() as i32, self.added), item);
        self.added += 1;
    }

    pub fn pop(&mut self) -> Option<(f32, AgendaItem)> {
        self.items.pop_first().map(|((cost, _), item)| (cost as f32 / 100.0, item))
    }
}
