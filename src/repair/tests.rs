//! Whatever fault is planted, every fix that is offered passes the tests once its text is loaded afresh.

use super::{Job, Planter, repair};
use crate::plunit::{self, run_tests};
use crate::program::{LoadOptions, Program};
use crate::runtime::engine::{Engine, EngineSettings, Limits, Query};
use crate::syntax::writeq;
use std::path::Path;
use std::sync::Arc;

/// A directive, tests that share a database, and a grammar: where a variant may differ from a fresh load.
const PROGRAM: &str = include_str!("../../tests/it/programs/ledger.pl");
const GOALS: [&str; 7] = [
    "total([1,2,3], X)",
    "total([], X)",
    "balance(X)",
    "pay(4), balance(X)",
    "pay(2), balance(X)",
    "phrase(amounts(X), [3,and,4])",
    "largest([2,5,3], X)",
];

fn start(file: &Path, text: &str) -> Engine {
    std::fs::write(file, text).unwrap();
    let mut program = Program::load_with(&[file.into()], &LoadOptions::native()).unwrap();
    plunit::prepare(&mut program, &[]);
    let mut engine = Engine::new(
        Arc::new(program),
        EngineSettings::unseen(Limits { steps: 100_000, ..Limits::default() }),
    );
    engine.run_directives();
    engine
}

#[test]
fn every_fix_that_is_offered_passes_when_loaded_afresh() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("ledger.pl");
    let mut correct = start(&file, PROGRAM);
    let (mut goals, mut tests) = (Vec::new(), String::from(":- begin_tests(all).\n"));
    for text in GOALS {
        let query = Query::new(correct.program().read_goal(text).unwrap());
        let run = correct.observe(&query, |_| false);
        let answers = writeq(
            &crate::syntax::Term::list(run.answers.iter().map(|answer| answer.goal.clone())),
            correct.syntax(),
        );
        tests += &format!("test(t, All == {answers}) :- Goal = ({text}), findall(Goal, ({text}), All).\n");
        goals.push((query, run));
    }
    tests += ":- end_tests(all).\n";
    let faults = Vec::from_iter(Planter::new(&mut correct, &goals, 7).take(12));
    let mut offered = 0;
    for fault in faults {
        std::fs::write(&file, format!("{}{tests}", fault.text.1)).unwrap();
        let job = Job::new(
            std::slice::from_ref(&file),
            LoadOptions::native(),
            Limits { steps: 100_000, ..Limits::default() },
        );
        for fix in repair(&job.bounded(150)).unwrap().fixes {
            let mut engine = start(&file, &fix.changes[0].new);
            let program = engine.program().clone();
            run_tests(&mut engine, &program.units, |trial| {
                assert!(!trial.outcome.is_failure(), "{}", fix.changes[0].new)
            });
            offered += 1;
        }
    }
    assert!(offered >= 8, "only {offered} fixes were offered");
}
