//! Pictures: of the tree behind an outcome, and of a whole dialogue.

use super::{Error, Result, Workbench};
use crate::diagnose::{Symptom, steps_to_allow};
use crate::program::Program;
use crate::record::Recorder;
use crate::report::picture::Presentation;
use crate::runtime::engine::{Ending, Query, RunOutcome};
use crate::storyboard::{self, DrawOptions};
use crate::wording::{counted, errors};

impl Workbench {
    /// Runs a query up to the answer with this number, or with None to its end. If it ends first, the outcome
    /// is its ending, and comes with a remark that says so.
    pub fn run_to_outcome(
        &mut self,
        query: &Query,
        number: Option<usize>,
    ) -> Result<(Symptom, Option<String>)> {
        let (engine, steps) = (&mut self.engine, self.settings.limits.steps);
        if !self.settings.has_exact_steps {
            engine.limits.steps = steps.min(steps_to_allow(engine, query, None, None));
        }
        engine.begin(query);
        engine.limits.steps = steps;
        let mut answers = Vec::new();
        let ending = loop {
            match engine.next() {
                RunOutcome::Answer { answer, .. } if number == Some(answers.len() + 1) => {
                    let symptom = Symptom::of_wrong_answer(engine, answers.len(), answer);
                    return Ok((symptom.ok_or("the query was lost")?, None));
                }
                RunOutcome::Answer { .. } if number.is_none() && answers.len() >= engine.limits.answers => {
                    break Ending::Stopped;
                }
                RunOutcome::Answer { answer, .. } => answers.push(answer),
                RunOutcome::End(ending) => break ending,
            }
        };
        engine.finish();
        let count = counted(answers.len(), "answer");
        let problem = errors::ending(&ending, engine.program());
        let why = problem.map(|problem| format!(": {problem}")).unwrap_or_default();
        if let Some(number @ 2..) = number {
            return Err(format!("--answer {number}: the query ends after {count}{why}").into());
        }
        let outcome =
            Symptom::of_ending(engine, answers, &ending).ok_or(format!("there is no tree to draw{why}"))?;
        let remark = match outcome.kind {
            crate::diagnose::SymptomKind::Missing => {
                format!("% The query has {count}. These are the calls that it made.")
            }
            _ => format!(
                "% The query did not run to its end{why}.\n% These are the calls that were still open."
            ),
        };
        Ok((outcome, Some(remark)))
    }

    /// Draws an outcome of the last query.
    pub fn draw_outcome(&mut self, outcome: &Symptom, options: DrawOptions) -> Result<String> {
        let recorder = &mut Recorder::new(&mut self.engine, outcome.label.clone()).without_stubs();
        let program = recorder.program();
        let of_drawing = |ending| Error::of_drawing(&ending, &program);
        let case = outcome.record(recorder, None).map_err(of_drawing)?;
        let tree = case.ok_or("the run is long, but it ends. Run it again with a higher --max-steps")?.tree;
        if options.format.has_all_nodes() && tree.nodes.len() > options.max_nodes {
            let size = counted(tree.nodes.len(), "node");
            let error =
                format!("the tree has {size}, and JSON is never shortened. --max-nodes raises the limit");
            return Err(error.into());
        }
        let drawn = storyboard::draw(recorder, &tree, options).map_err(of_drawing);
        self.engine.finish();
        drawn
    }

    /// The dialogue so far, step by step. `program` is this workbench's. If `is_playable`, the result has what
    /// a page needs to play the dialogue with other answers.
    pub fn present<'p>(
        &mut self,
        program: &'p Program,
        title: &str,
        is_playable: bool,
    ) -> Result<Presentation<'p>> {
        let session = &self.debugging.as_ref().ok_or("there is no dialogue to show")?.session;
        let mut recorder = session.recorder(&mut self.engine);
        let (report, strategy) = (&session.report, &self.settings.strategy);
        storyboard::presentation(report, recorder.as_mut(), program, title, strategy, is_playable)
            .map_err(|ending| Error::of_drawing(&ending, program))
    }
}
