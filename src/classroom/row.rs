//! What was found in one submission, as values that outlive its worker.

use crate::diagnose::{Mistake, Suspect, SymptomKind};
use crate::program::Program;
use crate::repair::Fix;
use crate::syntax::Span;
use serde_json::Value;
use std::collections::HashMap;
use std::sync::Arc;

/// How a warning of a lost clause starts.
pub const LEFT_OUT_PREFIX: &str = "left out: ";

#[derive(Default)]
pub struct SubmissionRow {
    pub name: String,
    /// Its file or folder.
    pub file: String,
    /// The teacher has named that very file.
    pub is_file_argument: bool,
    /// It loads the reference or a classmate's file.
    pub is_disqualified: bool,
    pub overall: Assessment,
    /// Each with its predicate.
    pub exercises: Vec<(String, Assessment)>,
    /// The path and the text of each file that the student wrote.
    pub sources: Vec<(String, Arc<str>)>,
    /// The path, line and cause of each error in those.
    pub errors: Vec<(String, usize, String)>,
}

/// The marks of a whole submission, or of one exercise.
#[derive(Clone, Default)]
pub struct Assessment {
    pub passed: usize,
    pub total: usize,
    /// The goal that the grade is about.
    pub goal: Option<String>,
    /// The teacher did not set that goal.
    pub is_generated: bool,
    pub grade: Grade,
    pub warnings: Vec<String>,
}

#[derive(Clone, Default)]
pub enum Grade {
    #[default]
    Agrees,
    Differs(Box<Difference>),
    /// It is not known whether it differs, for this reason. If it seems to loop, with where.
    Undecided(String, Option<Box<Difference>>),
    /// It does not load, lacks a predicate, halts, crashes or breaks a rule.
    Error(String),
}

#[derive(Clone)]
pub struct Difference {
    pub program: Arc<Program>,
    pub symptom: SymptomKind,
    /// The query that was diagnosed.
    pub query: String,
    /// Whether `query` is a smaller version of the goal.
    pub is_shrunk: bool,
    pub mismatch: Mismatch,
    /// The deepest call known to be wrong, as Prolog.
    pub call: String,
    /// What that call does wrong. It names no line, clause or variable, so two students who make
    /// the same mistake in other words get the same sentence.
    pub call_fault: String,
    /// The bug's place, or else each place that is still suspect, the likeliest first.
    pub suspects: Vec<Suspect>,
    /// Why there is no verdict, if there is none.
    pub why_no_verdict: Option<String>,
    /// Explains the bug, or else the first suspect on the assumption that the fix is right.
    pub explanation: Option<DiagnosisText>,
    /// The tree in which the bug was found, as markup.
    pub drawing: Option<String>,
    /// With the number of goals that it was checked on.
    pub fix: Option<(Fix, usize)>,
    /// The arguments of a `cutset` command that goes on with a person.
    pub command: Vec<String>,
}

/// What a query should have done, and what it did.
#[derive(Clone, Default)]
pub struct Mismatch {
    /// How they differ, as in "lacks an answer".
    pub message: String,
    pub expected: Option<String>,
    pub got: Option<String>,
}

/// A diagnosis in words.
#[derive(Clone)]
pub struct DiagnosisText {
    /// As in `cutset debug --json`.
    pub json: Value,
    pub text: String,
    /// The same, without what to write.
    pub hint: String,
    pub cause: Option<Mistake>,
    pub places: Vec<Span>,
}

impl Difference {
    pub fn verdict(&self) -> Option<&DiagnosisText> {
        self.explanation.as_ref().filter(|_| self.why_no_verdict.is_none())
    }

    pub fn cause(&self) -> Option<Mistake> {
        let explained = self.explanation.as_ref().and_then(|explanation| explanation.cause);
        explained.or_else(|| self.fix.as_ref()?.0.mistake())
    }
}

impl Assessment {
    pub fn difference(&self) -> Option<&Difference> {
        if let Grade::Differs(difference) = &self.grade { Some(difference) } else { None }
    }

    /// The difference, or else the loop that it seems to have.
    pub fn finding(&self) -> Option<&Difference> {
        if let Grade::Undecided(_, looping) = &self.grade { looping.as_deref() } else { self.difference() }
    }

    /// An error has cost it a clause, so a diagnosis is only of what is left.
    pub fn lacks_a_clause(&self) -> bool {
        self.warnings.iter().any(|warning| warning.starts_with(LEFT_OUT_PREFIX))
    }

    /// As JSON names it.
    pub fn outcome(&self) -> &'static str {
        match &self.grade {
            Grade::Agrees => "no_bug",
            Grade::Differs(difference) if difference.why_no_verdict.is_none() => "bug",
            Grade::Differs(_) | Grade::Undecided(..) => "inconclusive",
            Grade::Error(_) => "error",
        }
    }
}

/// One mistake, and the indices of the rows that have it.
pub struct Group<'a> {
    pub example: &'a Difference,
    pub rows: Vec<usize>,
}

/// The commonest first.
pub fn groups(rows: &[SubmissionRow]) -> Vec<Group<'_>> {
    let (mut groups, mut places) = (Vec::<Group>::new(), HashMap::new());
    for (index, row) in rows.iter().enumerate() {
        let exercises = row.exercises.iter().map(|(_, assessment)| assessment);
        let all = [&row.overall].into_iter().chain(exercises.filter(|exercise| !exercise.lacks_a_clause()));
        for example in all.filter_map(Assessment::difference) {
            let place = *places.entry(&example.call_fault).or_insert(groups.len());
            groups.extend((place == groups.len()).then(|| Group { example, rows: Vec::new() }));
            if groups[place].rows.last() != Some(&index) {
                groups[place].rows.push(index);
            }
        }
    }
    groups.sort_by_key(|group| std::cmp::Reverse(group.rows.len()));
    groups
}
