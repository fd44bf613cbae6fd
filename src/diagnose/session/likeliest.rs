//! Puts the suspects of an inconclusive dialogue in order, with the help of the reference.

use super::Session;
use crate::diagnose::difference::Difference;
use crate::diagnose::evidence::Suspect;
use crate::diagnose::origin::{self, Direction};
use crate::diagnose::report::Conclusion;
use crate::oracle::{AnsweredBy, Reference, TextComparison};
use crate::program::PredicateId;
use crate::record::{Claim, Label, query_label};
use crate::runtime::engine::Engine;
use std::collections::{BTreeSet, HashSet};

/// What runs of the program and the reference suggest of the fault's place. It proves nothing.
#[derive(Clone, Default)]
pub struct Pointers {
    /// The reference's clauses in the place of these put the query right.
    pub replaced: BTreeSet<PredicateId>,
    /// The clause that made the first part in which the last wrong answer differs from the reference's.
    pub producer: Option<Suspect>,
}

impl Session {
    pub fn pointers(&self, engine: &mut Engine, reference: &mut Reference) -> Pointers {
        let Some((symptom, ran)) = self.recorded_run(engine) else { return Pointers::default() };
        Pointers {
            replaced: reference.smallest_cure(&symptom, &ran, engine),
            producer: self.producer(engine, reference),
        }
    }

    fn producer(&self, engine: &mut Engine, reference: &mut Reference) -> Option<Suspect> {
        let (phase, mut recorder) = (self.report.phases.last()?, self.recorder(engine)?);
        let wrong = recorder.label(&phase.tree, phase.wrong).ok()?;
        let right = reference.observe(&wrong, &recorder.program(), 1)?;
        let part = Difference::from_answers(&wrong, &right.answers)?.parts.into_iter().next()?;
        // Of a list with too many or too few items, the first cell tells nothing.
        (part.came.items().is_none() || part.wanted.items().is_none()).then_some(())?;
        let node = origin::follow(&mut recorder, &phase.tree, phase.wrong, &part.path, Direction::Head)
            .ok()?
            .inner_producer()?;
        Some(Suspect { predicate: recorder.predicate(&phase.tree, node)?, clause: phase.tree.clause(node) })
    }

    /// Orders the suspects of an inconclusive dialogue by how they differ from the reference. For `mended`, an
    /// edit is known that fits all the checks.
    pub fn rank_suspects(
        &mut self,
        mended: Option<PredicateId>,
        engine: &mut Engine,
        reference: &mut Reference,
    ) {
        let Some((symptom, ran)) = self.recorded_run(engine).or_else(|| self.halted_run(engine, reference))
        else {
            return;
        };
        // What a person or another oracle has cleared stays cleared.
        let has_other_answers = self.answers().any(|(label, sourced)| {
            label.call.goal != symptom.call.goal && sourced.author != AnsweredBy::Reference
        });
        let ran =
            Vec::from_iter(ran.into_iter().filter(|&one| !has_other_answers && !self.trust.covers(one)));
        let program = engine.program().clone();
        let Conclusion::Inconclusive { suspects, best_guess, .. } = &mut self.report.conclusion else {
            return;
        };
        let left = Vec::from_iter(suspects.iter().map(|suspect| suspect.predicate));
        let ranked = reference.rank(&symptom, &left, &ran, mended, engine);
        let Some(&first) = ranked.first() else { return };
        let texts = TextComparison { reference: reference.program(), program: &program };
        let places = |predicate: PredicateId| {
            let mut known =
                Vec::from_iter(suspects.iter().copied().filter(|suspect| suspect.predicate == predicate));
            let unshared = texts.unshared_clauses(predicate);
            known.sort_by_key(|suspect| suspect.clause.is_some_and(|clause| !unshared.contains(&clause)));
            if known.is_empty() { vec![Suspect { predicate, clause: None }] } else { known }
        };
        *suspects = ranked.into_iter().flat_map(places).collect();
        best_guess.take_if(|guess| guess.predicate != first);
    }

    /// The symptom, and the predicates that its trees call or may call. The latest come first.
    fn recorded_run(&self, engine: &mut Engine) -> Option<(Label, Vec<PredicateId>)> {
        let recorder = self.recorder(engine).filter(|_| !self.report.phases.is_empty())?;
        let (program, mut ran) = (recorder.program(), Vec::new());
        for tree in self.report.phases.iter().rev().map(|phase| &phase.tree) {
            let (calls, mut seen) = ((0..tree.trace.calls.len() as u32).rev(), HashSet::new());
            let callees = calls.filter_map(|call| recorder.callee(&tree.trace, call));
            ran.extend(callees.filter(|&predicate| seen.insert(predicate)));
            let stubs = (0..tree.nodes.len()).filter(|&node| tree.is_stub(node));
            ran.extend(program.reached_from(stubs.filter_map(|node| recorder.predicate(tree, node))));
        }
        Some((Label::clone(recorder.outcome()), ran))
    }

    /// The query and the predicates that it may call, if it has halted where the reference does not.
    fn halted_run(
        &self,
        engine: &mut Engine,
        reference: &mut Reference,
    ) -> Option<(Label, Vec<PredicateId>)> {
        let claim = Claim::Answers { answers: Vec::new(), ordered: false };
        let query = query_label(engine, claim).filter(|_| self.has_halted)?;
        let program = engine.program().clone();
        let reached = program.reached_from(program.named_in([&query.call.goal]));
        reference.differs_on(&query, engine).then(|| (query, Vec::from_iter(reached)))
    }
}
