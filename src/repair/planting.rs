//! The edits that mend programs, used to break a correct one.

use super::draft::Draft;
use super::edit::{Drafts, Edit};
use super::edit_context::EditContext;
use super::edits::{FAMILIES, Listed};
use super::patch::patched;
use crate::program::ClauseId;
use crate::runtime::engine::{Ending, Engine, Observation, Query};
use std::collections::{HashMap, HashSet};

/// A goal is given so many times the steps that it takes in the correct program, and so many more.
const PATIENCE: (u64, u64) = (20, 100_000);
/// After so many edits in a row that no goal shows, there are taken to be no more.
const MOST_MISSES: usize = 500;

pub struct PlantedFault {
    pub clause: ClauseId,
    /// The source that changes, and its new text.
    pub text: (u32, String),
    /// The goal that shows it.
    pub goal: usize,
}

/// Draws a clause that the goals reach, each as likely as another, and then an edit of it, as likely as `fix`
/// takes it to be. The edit is a fault if it changes what some goal gives. No two faults are the same.
pub struct Planter<'a> {
    /// It has the correct program.
    engine: &'a mut Engine,
    goals: &'a [(Query, Observation)],
    random: fastrand::Rng,
    drafts: Drafts,
    /// Those that may have edits left.
    clauses: Vec<ClauseId>,
    /// The next is the last.
    edits: HashMap<ClauseId, Vec<Edit>>,
    texts: HashSet<(u32, String)>,
}

impl<'a> Planter<'a> {
    pub fn new(engine: &'a mut Engine, goals: &'a [(Query, Observation)], seed: u64) -> Planter<'a> {
        let program = engine.program().clone();
        let reached = program.reached_from(program.named_in(goals.iter().map(|(query, _)| &query.goal)));
        let is_named =
            |id: &ClauseId| program.files.iter().any(|file| program.is_from(program.clauses[*id].span, file));
        let own = reached
            .into_iter()
            .flat_map(|predicate| program.predicates[predicate].clauses.clone())
            .filter(is_named);
        let drafts: Drafts = own.filter_map(|id| Some((id, Draft::of(&program, id)?))).collect();
        let mut clauses = Vec::from_iter(drafts.keys().copied());
        clauses.sort();
        let (random, edits, texts) = (fastrand::Rng::with_seed(seed), HashMap::new(), HashSet::new());
        Planter { engine, goals, random, drafts, clauses, edits, texts }
    }

    fn draw(&mut self) -> Option<(ClauseId, Edit)> {
        loop {
            let place = self.random.choice(0..self.clauses.len())?;
            let (id, queries) =
                (self.clauses[place], Vec::from_iter(self.goals.iter().map(|(query, _)| query.clone())));
            let left = self.edits.entry(id).or_insert_with(|| {
                let (setting, mut listed) = (
                    EditContext::new(self.engine.program(), &self.drafts, &queries, false),
                    Listed::default(),
                );
                let all = FAMILIES.iter().flat_map(|&family| listed.more(&setting, id, family));
                // Each gets a random time, at a rate that its cost sets, and the earliest is drawn first.
                let time = |edit: Edit| (-self.random.f64().ln() * 3f64.powf(edit.cost.into()), edit);
                let mut timed = Vec::from_iter(all.filter(|edit| edit.steps.len() == 1).map(time));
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
        let text = patched(edit, &program, &self.drafts).filter(|text| self.texts.insert(text.clone()))?;
        let reaches = |&goal: &usize| {
            program
                .reached_from(program.named_in([&self.goals[goal].0.goal]))
                .contains(&program.clauses[clause].predicate)
        };
        let mut order = Vec::from_iter((0..self.goals.len()).filter(reaches));
        self.random.shuffle(&mut order);
        let goal = self.engine.with_variant(&edit.variant(&program, &self.drafts)?, |engine| {
            order.into_iter().find(|&goal| {
                let (query, expected) = &self.goals[goal];
                let steps = expected.steps.saturating_mul(PATIENCE.0).saturating_add(PATIENCE.1);
                let seen = engine.observe_aside(query, &state, engine.limits.answers, steps);
                !seen.answers_like(expected)
                    && !matches!(seen.ending, Ending::Interrupted | Ending::Crashed(_))
            })
        })?;
        Some(PlantedFault { clause, text, goal })
    }
}

impl Iterator for Planter<'_> {
    type Item = PlantedFault;

    fn next(&mut self) -> Option<PlantedFault> {
        let system = self.engine.program().system.clone();
        for _ in (0..MOST_MISSES).take_while(|_| !system.interrupts().is_pending()) {
            let (clause, edit) = self.draw()?;
            if let Some(fault) = self.plant(clause, &edit) {
                return Some(fault);
            }
        }
        None
    }
}
