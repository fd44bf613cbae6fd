//! The program's tests on the page.

use super::shared::Shared;
use super::transcript::{TranscriptEntry, clipped};
use crate::plunit::TestSymptom;
use crate::report::test_results::{self, Tally};
use crate::wording::Palette;
use crate::workbench::Workbench;

/// Runs every test, and adds those that fail to the transcript. Returns their symptoms, by the numbers shown.
pub fn run(workbench: &mut Workbench, shared: &Shared) -> Vec<TestSymptom> {
    let (program, mut tally, mut symptoms) = (workbench.program().clone(), Tally::default(), Vec::new());
    shared.change().transcript.clear();
    workbench.run_tests(&program.units, |result| {
        tally.add(&result);
        let Some(text) = test_results::text(&result, &program, Palette::PLAIN, false).map(clipped) else {
            return;
        };
        let (number, symptom) = (symptoms.len(), result.symptom().filter(|_| result.outcome.is_failure()));
        shared.change().transcript.push(match symptom.map(|symptom| symptoms.push(symptom)) {
            Some(()) => TranscriptEntry::FailedTest { number, text },
            None => TranscriptEntry::Note(text),
        });
    });
    shared.note(&tally.text(Palette::PLAIN));
    symptoms
}
