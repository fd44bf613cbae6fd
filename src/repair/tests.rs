//! The search, on small faulty programs and on faults that are planted at random.

use super::{Job, Planter, Repair, repair};
use crate::plunit::run_tests;
use crate::program::LoadOptions;
use crate::runtime::engine::{Limits, Query};
use crate::syntax::{Term, writeq};
use std::path::Path;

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

fn job(file: &Path, text: &str) -> Job {
    std::fs::write(file, text).unwrap();
    Job::new(&[file.into()], LoadOptions::native(), Limits { steps: 100_000, ..Limits::default() })
}

fn search(program: &str, tests: &str, tries: usize) -> Repair {
    let folder = tempfile::tempdir().unwrap();
    let text = format!("{program}\n:- begin_tests(all).\n{tests}\n:- end_tests(all).\n");
    repair(&Job { tries, ..job(&folder.path().join("p.pl"), &text) }).unwrap()
}

#[test]
fn the_cheapest_fix_comes_first() {
    let tests = "test(a) :- small(3). test(b) :- small(2). test(c, fail) :- small(4).";
    let Repair { fixes, is_cut_short, .. } = search("small(X) :- X < 3.", tests, usize::MAX);
    assert!(!is_cut_short && fixes.len() > 1 && fixes.is_sorted_by_key(|fix| fix.cost));
    let best = fixes[0].changes[0].new.lines().next();
    assert!(matches!(best, Some("small(X) :- X =< 3." | "small(X) :- X < 4.")), "{best:?}");
}

#[test]
fn one_fix_can_mend_two_faults() {
    let program = "double(X, Y) :- Y = X * 2.\nnext(X, Y) :- Y = X + 1.";
    let tests = "test(a, Y == 14) :- double(7, Y). test(b, Y == 10) :- next(9, Y).";
    let new = &search(program, tests, usize::MAX).fixes[0].changes[0].new;
    assert!(new.starts_with(&program.replace(" = ", " is ")), "{new}");
}

#[test]
fn a_search_stops_at_its_budget_and_says_so() {
    let result = search("double(X, Y) :- Y is X * 2.", "test(a, Y == 977) :- double(3, Y).", 5);
    assert_eq!((result.tried, result.is_cut_short, result.fixes.len()), (5, true, 0));
}

#[test]
fn nothing_is_offered_for_a_correct_program_or_if_it_breaks_a_check() {
    let (program, right) = ("double(X, Y) :- Y is X * 2.", "test(a, Y == 6) :- double(3, Y).");
    let result = search(program, right, 100);
    assert!(result.is_clean() && result.fixes.is_empty() && result.tried == 0);
    let result = search(program, &format!("{right} test(b, Y == 9) :- double(3, Y)."), 100);
    assert!(result.failing == 1 && result.fixes.is_empty() && result.tried > 0);
}

#[test]
fn every_fix_that_is_offered_passes_when_loaded_afresh() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("ledger.pl");
    let start = |text: &str| job(&file, text).start(&[]).unwrap();
    let mut correct = start(PROGRAM);
    let (mut goals, mut tests) = (Vec::new(), String::from(":- begin_tests(all).\n"));
    for text in GOALS {
        let query = Query::new(correct.program().read_goal(text).unwrap());
        let run = correct.observe(&query, |_| false);
        let answers = Term::list(run.answers.iter().map(|answer| answer.goal.clone()));
        let answers = writeq(&answers, correct.syntax());
        tests += &format!("test(t, All == {answers}) :- Goal = ({text}), findall(Goal, ({text}), All).\n");
        goals.push((query, run));
    }
    tests += ":- end_tests(all).\n";
    let faults = Vec::from_iter(Planter::new(&mut correct, &goals, 7).take(12));
    let mut offered = 0;
    for fault in faults {
        let faulty = job(&file, &format!("{}{tests}", fault.text.1));
        for fix in repair(&faulty.bounded(150)).unwrap().fixes {
            let mut engine = start(&fix.changes[0].new);
            let program = engine.program().clone();
            run_tests(&mut engine, &program.units, |result| {
                assert!(!result.outcome.is_failure(), "{}", fix.changes[0].new)
            });
            offered += 1;
        }
    }
    assert!(offered >= 8, "only {offered} fixes were offered");
}
