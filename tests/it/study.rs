//! `cutset study`, on insertion sort.

use crate::desk::{Desk, SORT_FIXED};

fn desk() -> Desk {
    Desk::with(&[("sort.pl", SORT_FIXED), ("goals.pl", "isort([3,1,2], S).\nisort([2,4,1,2,5], S).\n")])
}

const STUDY: [&str; 6] = ["study", "sort.pl", "--goals", "goals.pl", "--faults", "8"];

#[test]
fn the_results_follow_from_the_seed_and_agree_in_every_form() {
    let desk = desk();
    let study = |flags: &[&str]| {
        let ran =
            desk.run(&[&STUDY, flags, &["--json", "--csv", "runs.csv", "--plot", "runs.svg"]].concat(), "");
        (ran.assert(0, &[]).json(), desk.read("runs.csv"), desk.read("runs.svg"))
    };
    let (results, table, plot) = study(&["--jobs", "1"]);
    assert_eq!(study(&["--jobs", "3"]), (results.clone(), table.clone(), plot.clone()));
    assert_ne!(study(&["--seed", "2"]).1, table);
    assert_eq!(desk.read("sort.pl"), SORT_FIXED);

    let rows = Vec::from_iter(csv::Reader::from_reader(table.as_bytes()).into_records().map(Result::unwrap));
    assert_eq!(rows.len(), 8 * 6);
    assert!(rows.iter().all(|row| row[5] != row[6] && &row[13] == "right" && row[14] == row[3]), "{table}");
    for strategy in results["strategies"].as_array().unwrap() {
        let own = rows.iter().filter(|row| strategy["name"] == row[10]);
        assert_eq!(strategy["questions"], own.map(|row| row[11].parse::<f64>().unwrap()).sum::<f64>() / 8.0);
        assert!(plot.contains(strategy["name"].as_str().unwrap()));
    }
}

#[test]
fn a_study_that_cannot_be_made_says_why() {
    let desk = desk();
    desk.run(&[&STUDY[..], &["--csv", "sort.pl"]].concat(), "").assert(2, &["--csv"]);
    desk.write("goals.pl", "X = 1.\n");
    desk.run(&STUDY, "").assert(2, &["no edit of the program changes what a goal of goals.pl gives"]);
    assert_eq!(desk.read("sort.pl"), SORT_FIXED);
}

#[test]
fn the_faults_may_run_out() {
    let desk = Desk::with(&[("p.pl", "p(a).\np(b).\n"), ("goals.pl", "p(X).\n")]);
    let ran = desk.run(&["study", "p.pl", "--goals", "goals.pl", "--faults", "500"], "");
    ran.assert(0, &["since the goals show no more", "divide-and-query"]);
}
