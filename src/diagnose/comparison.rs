//! Runs several strategies on one recording of a symptom. No strategy sees another's answers.

use super::report::{AskedQuestion, Report};
use super::session::Session;
use super::symptom::Complaint;
use crate::oracle::{AnsweredBy, Oracles};
use crate::program::Program;
use crate::runtime::engine::{Engine, Query};
use crate::syntax::writeq;

impl Report {
    /// The questions that the reference answered. In a comparison it stands in for the person.
    pub fn reference_questions(&self) -> impl Iterator<Item = &AskedQuestion> {
        self.questions.iter().filter(|asked| asked.answered_by == AnsweredBy::Reference)
    }

    /// The total length of the goals of `reference_questions`, unshortened and without spaces.
    pub fn question_characters(&self, program: &Program) -> usize {
        let shown = self
            .reference_questions()
            .flat_map(|asked| [&asked.label].into_iter().chain(&asked.others).chain(&asked.unpicked));
        let goals = shown.map(|label| writeq(&label.goal(), &program.syntax));
        goals.map(|goal| goal.chars().filter(|&c| c != ' ').count()).sum()
    }
}

/// A report for each strategy; or the one report that says why there is nothing to diagnose.
pub fn compare(
    oracles: &mut Oracles,
    engine: &mut Engine,
    query: &Query,
    complaint: &Complaint,
    strategies: &[String],
) -> Result<Vec<Report>, Box<Report>> {
    let mut trunk = Session::of_query(query.clone(), *complaint, "auto");
    let has_symptom = trunk.run_to_symptom(engine, oracles);
    let branches = strategies.iter().map(|strategy| trunk.with_strategy(strategy).filter(|_| has_symptom));
    let branches = branches.collect::<Option<Vec<_>>>().ok_or(Box::new(trunk.report))?;
    let known = oracles.memory.fork();
    let diagnose = |mut session: Session| {
        oracles.memory = known.fork();
        session.run_unattended(engine, oracles, u64::MAX);
        session.report
    };
    Ok(branches.into_iter().map(diagnose).collect())
}
