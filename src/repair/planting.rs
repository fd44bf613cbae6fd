//! Plants faults in a correct program, using the same edits that mend programs.

use super::edit::{Edit, EditableClauses};
use super::edit_context::EditContext;
use super::editable_clause::EditableClause;
use super::edits::{FAMILIES, ListedEdits};
use super::patch::patched;
use crate::program::ClauseId;
use crate::runtime::engine::{Ending, Engine, Observation, Query};
use std::collections::{HashMap, HashSet};

/// Planting stops after this many edits in a row that no goal exposes.
const MAX_MISSES: usize = 500;

pub struct PlantedFault {
    pub clause: ClauseId,
    /// The number of the file that changes, and its new text.
    pub text: (u32, String),
    /// The index of the goal that exposes it.
    pub goal: usize,
}

/// Draws a clause that the goals reach, uniformly, and then an edit of it, weighted by its cost. The edit is
/// a fault if it changes what some goal gives. No two faults are the same.
pub struct Planter<'a> {
    /// Runs the correct program.
    engine: &'a mut Engine,
    goals: &'a [(Query, Observation)],
    random: fastrand::Rng,
    editable: EditableClauses,
    /// The clauses that may still have untried edits.
    clauses: Vec<ClauseId>,
    /// The edits that are left for each clause. They are drawn from the end.
    edits: HashMap<ClauseId, Vec<Edit>>,
    texts: HashSet<(u32, String)>,
}

impl<'a> Planter<'a> {
    pub fn new(engine: &'a mut Engine, goals: &'a [(Query, Observation)], seed: u64) -> Planter<'a> {
        let program = engine.program().clone();
        let reached = program.reached_from(program.named_in(goals.iter().map(|(query, _)| &query.goal)));
        let is_in_files =
            |id: &ClauseId| program.files.iter().any(|file| program.is_from(program.clauses[*id].span, file));
        let ids = reached.into_iter().flat_map(|predicate| program.predicates[predicate].clauses.clone());
        let editable: EditableClauses =
            ids.filter(is_in_files).filter_map(|id| Some((id, EditableClause::of(&program, id)?))).collect();
        let mut clauses = Vec::from_iter(editable.keys().copied());
        clauses.sort();
        let (random, edits, texts) = (fastrand::Rng::with_seed(seed), HashMap::new(), HashSet::new());
        Planter { engine, goals, random, editable, clauses, edits, texts }
    }

    fn draw(&mut self) -> Option<(ClauseId, Edit)> {
        loop {
            let place = self.random.choice(0..self.clauses.len())?;
            let id = self.clauses[place];
            let left = self.edits.entry(id).or_insert_with(|| {
                let queries = Vec::from_iter(self.goals.iter().map(|(query, _)| query.clone()));
                let context = EditContext::new(self.engine.program(), &self.editable, &queries, false);
                let mut listed = ListedEdits::default();
                let all = FAMILIES.iter().flat_map(|&family| listed.more(&context, id, family));
                // A weighted shuffle: each edit draws a time, which tends to be later if it costs more.
                let time = |edit: Edit| (-self.random.f64().ln() * 3f64.powf(edit.cost.into()), edit);
                let mut timed = Vec::from_iter(all.filter(|edit| edit.changes.len() == 1).map(time));
                timed.sort_by(|one, other| other.0.total_cmp(&one.0));
                timed.into_iter().map(|(_, edit)| edit).collect()
            });
            match left.pop() {
                Some(edit) => return Some((id, edit)),
                None => _ = self.clauses.remove(place),
            }
        }
    }

    fn plant(&mut self, clause: ClauseId, edit: &Edit) -> Option<PlantedFault> {
        let (program, state) = (self.engine.program().clone(), self.engine.state().clone());
        let text = patched(edit, &program, &self.editable).filter(|text| self.texts.insert(text.clone()))?;
        let reaches = |&goal: &usize| {
            let called = program.named_in([&self.goals[goal].0.goal]);
            program.reached_from(called).contains(&program.clauses[clause].predicate)
        };
        let mut order = Vec::from_iter((0..self.goals.len()).filter(reaches));
        self.random.shuffle(&mut order);
        let goal = self.engine.with_variant(&edit.variant(&program, &self.editable)?, |engine| {
            order.into_iter().find(|&goal| {
                let (query, expected) = &self.goals[goal];
                let steps = expected.steps.saturating_mul(20).saturating_add(100_000);
                let run = engine.observe_aside(query, &state, engine.limits.answers, steps);
                !run.has_same_answers(expected)
                    && !matches!(run.ending, Ending::Interrupted | Ending::Crashed(_))
            })
        })?;
        Some(PlantedFault { clause, text, goal })
    }
}

impl Iterator for Planter<'_> {
    type Item = PlantedFault;

    fn next(&mut self) -> Option<PlantedFault> {
        let system = self.engine.program().system.clone();
        for _ in (0..MAX_MISSES).take_while(|_| !system.interrupts().is_pending()) {
            let (clause, edit) = self.draw()?;
            if let Some(fault) = self.plant(clause, &edit) {
                return Some(fault);
            }
        }
        None
    }
}
