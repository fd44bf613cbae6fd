//! `cutset compare` counts what `cutset debug` would ask.

use crate::desk::{Desk, SORT, SORT_FIXED};

const COMPARING: [&str; 6] =
    ["compare", "sort.pl", "--goal", "isort([5,3,4,2,1], S)", "--reference", "fixed.pl"];

fn desk() -> Desk {
    Desk::with(&[("sort.pl", SORT), ("fixed.pl", SORT_FIXED)])
}

#[test]
fn each_strategy_has_the_dialogue_that_it_has_alone() {
    let desk = desk();
    let report = desk.run(&[&COMPARING[..], &["--json", "--dialogues"]].concat(), "").assert(0, &[]).json();
    let rows = report["strategies"].as_array().unwrap();
    assert_eq!(rows.len(), 6);
    for row in rows {
        let flags = ["--json", "--strategy", row["name"].as_str().unwrap()];
        let alone = desk.run(&[&["debug"], &COMPARING[1..], &flags].concat(), "").json();
        assert_eq!((&row["dialogue"], &row["diagnosis"]), (&alone["questions"], &alone["diagnosis"]));
        let texts =
            alone["questions"].as_array().unwrap().iter().map(|asked| asked["text"].as_str().unwrap());
        assert_eq!(row["questions"], texts.len());
        assert_eq!(row["characters"], texts.collect::<String>().replace(' ', "").len());
    }
}

#[test]
fn dialogues_stand_side_by_side_above_the_table() {
    let flags = ["--dialogues", "--strategy", "top-down,hirunkitti"];
    let ran = desk().command(&[&COMPARING[..], &flags].concat()).env("COLUMNS", "80").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&ran.stdout), include_str!("../oracles/comparison.txt"));
}

#[test]
fn the_program_writes_once() {
    let desk = desk();
    let ran = desk
        .run(&["compare", "sort.pl", "-g", "writeln(hello), isort([2,1], S)", "--reference", "fixed.pl"], "");
    assert_eq!(ran.assert(0, &["clause 2 of insert/3"]).out.matches("hello").count(), 1);
}

#[test]
fn it_says_when_there_is_no_bug_or_no_verdict() {
    let desk = desk();
    desk.run(&[&["compare", "fixed.pl"], &COMPARING[2..]].concat(), "").assert(0, &["No bug found"]);
    desk.run(&[&COMPARING[..], &["--only", "isort/2"]].concat(), "").assert(3, &["inconclusive"]);
}
