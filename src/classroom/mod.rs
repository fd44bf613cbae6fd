//! Many programs against one reference or one file of tests, with no questions to anyone.
//!
//! Each submission has a worker to itself, so its row depends neither on the other submissions nor on
//! the number of jobs. Each job keeps one reference for all its work.

mod advice;
mod archive;
mod assignment;
mod calls;
mod cases;
mod contrast;
mod examiner;
mod file_choice;
mod goals;
mod loading;
mod marking;
mod platforms;
mod provenance;
mod row;
mod submissions;
mod suite;
mod weights;

pub use assignment::{Assignment, Exercise, MarkingScheme};
pub use goals::{ReferenceGoal, read_goals};
pub use row::{
    Assessment, DiagnosisText, Discrepancy, Grade, Group, LEFT_OUT_PREFIX, Mismatch, SubmissionRow, groups,
};
pub use submissions::{Class, GatheringRules};

pub use marking::Pass;

use marking::Marker;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;

/// Each job's stack, in bytes. As on the main thread, it suffices for the deepest body that loads.
const STACK_SIZE: usize = 8 << 20;

/// Marks the class, and returns a row for each submission that was finished, in order. `on_progress` is given
/// the number finished, and the rows that have just become ready to show.
pub fn check(
    assignment: &Assignment,
    class: &Class,
    pass: Pass,
    jobs: usize,
    mut on_progress: impl FnMut(usize, &[SubmissionRow]),
) -> Vec<SubmissionRow> {
    let (next, (sender, finished)) = (AtomicUsize::new(0), mpsc::channel());
    let marked = if let Pass::Diagnoses(rows) = pass { rows } else { &[] };
    let marked = |name: &str| marked.iter().find(|row| row.name == name);
    std::thread::scope(|scope| {
        for sender in vec![sender; jobs.min(class.submissions.len()).max(1)] {
            let next = &next;
            let job = move || {
                let mut marker = Marker::new(assignment, class, pass);
                loop {
                    let index = next.fetch_add(1, Relaxed);
                    let Some(submission) = class.submissions.get(index) else { return };
                    let row =
                        catch_unwind(AssertUnwindSafe(|| marker.mark(submission, marked(&submission.name))))
                            .unwrap_or_else(|_| {
                                marker = Marker::new(assignment, class, pass);
                                marked(&submission.name).cloned().unwrap_or_else(|| {
                                    marker
                                        .zero_row(submission, "cutset met an internal error on this program")
                                })
                            });
                    if assignment.scheme.options.system.interrupts().is_pending()
                        || sender.send((index, row)).is_err()
                    {
                        return;
                    }
                }
            };
            let thread = std::thread::Builder::new().stack_size(STACK_SIZE);
            thread.spawn_scoped(scope, job).expect("the system gives a thread for each job");
        }
        let (mut rows, mut pending) = (Vec::new(), BTreeMap::new());
        for (index, row) in finished {
            pending.insert(index, row);
            let reported = rows.len();
            while let Some(row) = pending.remove(&rows.len()) {
                rows.push(row);
            }
            on_progress(rows.len() + pending.len(), &rows[reported..]);
        }
        let reported = rows.len();
        rows.extend(pending.into_values());
        on_progress(rows.len(), &rows[reported..]);
        if pass.limits(assignment).steps < assignment.scheme.limits.steps {
            rows.retain(|row: &SubmissionRow| {
                !row.tests.iter().any(|grade| matches!(grade, Grade::Undecided(..)))
            });
        }
        rows
    })
}
