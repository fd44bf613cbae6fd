//! What a search has still to do, the cheapest first.

use super::edit::{Edit, TextEdit};
use super::edits::Family;
use super::job::Fix;
use crate::program::ClauseId;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub enum AgendaItem {
    List(ClauseId, Family),
    /// With whether it is given many steps.
    Try(Box<Edit>, bool),
    Retype(Box<TextEdit>),
    /// Search on from a fix that mends only some checks.
    Pursue(Box<Fix>),
}

#[derive(Default)]
pub struct Agenda {
    order: BinaryHeap<Reverse<(i32, usize)>>,
    tasks: Vec<Option<AgendaItem>>,
}

impl Agenda {
    pub fn add(&mut self, cost: f32, task: AgendaItem) {
        self.order.push(Reverse(((cost * 100.0).round() as i32, self.tasks.len())));
        self.tasks.push(Some(task));
    }

    pub fn next(&mut self) -> Option<(f32, AgendaItem)> {
        let Reverse((cost, index)) = self.order.pop()?;
        Some((cost as f32 / 100.0, self.tasks[index].take()?))
    }
}
