//! The pages and the tables.

use super::{GOALS, check, check_against};
use crate::desk::{Desk, SORT, SORT_FIXED};

#[test]
fn a_page_gives_away_as_much_as_the_teacher_chooses() {
    let reference = format!("% The teacher's own words.\n{}", SORT_FIXED.replace("Rest", "TeachersRest"));
    let class = [("ann.pl", SORT), ("bo.pl", &*format!("% A classmate's words.\n{SORT}"))];
    let signs = ["Expected", "<mark>", "class=\"explanation\"", "<ins>"];
    for (level, name) in ["query", "place", "cause", "fix"].into_iter().enumerate() {
        let (desk, _) = check_against(&reference, GOALS, &class, &["--feedback", "pages", "--reveal", name]);
        let page = desk.read("pages/ann.html");
        assert_eq!(signs.map(|sign| page.contains(sign)), [0, 1, 2, 3].map(|own| own <= level), "{name}");
        assert!(!["teacher", "TeachersRest", "classmate", "bo.pl"].iter().any(|own| page.contains(own)));
        assert!(desk.read("pages/index.html").contains("<summary><b>2</b> <code>insert("));
    }
}

#[test]
fn a_page_marks_a_syntax_error_and_not_the_clauses_that_are_left() {
    let (desk, _) = check(&[("ann.pl", &SORT_FIXED.replace("Rest),", "Rest)"))], &["--feedback", "pages"]);
    let page = desk.read("pages/ann.html");
    assert!(page.contains("<p class=\"complaint\">syntax error") && !page.contains("<mark>"), "{page}");
}

#[cfg(unix)]
#[test]
fn a_submissions_text_and_name_stay_text_in_every_page_and_table() {
    let name = "=1+1\"><img src=x onerror=f()>,{{7*7}}é.pl";
    let text = "% </code><script>f()</script>\nisort(_, '<img src=y>') :- \\+ \\+ '<svg>'.\n'<svg>'.\n\
                '<iframe>' '<iframe>'.\n:- '<video>'.\n";
    let flags = ["--feedback", "pages", "--reveal", "fix", "--marks", "marks.csv", "--csv", "faults.csv"];
    let (desk, _) = check(&[(name, text), ("index.pl", SORT)], &flags);
    let pages = desk.path().join("pages").read_dir().unwrap();
    let pages = Vec::from_iter(pages.map(|page| std::fs::read_to_string(page.unwrap().path()).unwrap()));
    assert_eq!(pages.len(), 3);
    let holding = |text: &str| pages.iter().filter(|page| page.contains(text)).count();
    assert_eq!(["<img", "<script", "<svg", "<iframe", "<video"].map(holding), [0; 5]);
    assert_eq!(["&lt;img src=x onerror=f()&gt;,{{7*7}}é", "&lt;script&gt;"].map(holding), [2, 1]);
    for (table, first) in [("marks.csv", &name[..name.len() - 3]), ("faults.csv", name)] {
        let text = desk.read(table);
        let rows = Vec::from_iter(csv::Reader::from_reader(text.as_bytes()).records().map(Result::unwrap));
        assert_eq!((rows.len(), &rows[0][0]), (2, &*format!("'{first}")));
        assert!(rows.iter().flatten().all(|cell| !cell.starts_with(['=', '+', '-', '@'])), "{text}");
    }
}

#[cfg(unix)]
#[test]
fn an_interrupt_keeps_the_rows_that_are_done() {
    let slow = "isort(_, _) :- between(1, inf, N), N < 0.\n";
    let desk =
        Desk::with(&[("r.pl", SORT_FIXED), ("g.pl", GOALS), ("class/a.pl", SORT), ("class/b.pl", slow)]);
    let flags = ["--jobs", "1", "--max-steps", "100000000000", "--marks", "marks.csv", "--feedback", "pages"];
    let mut running =
        desk.start(&[&["check", "class", "--reference", "r.pl", "--goals", "g.pl"][..], &flags].concat());
    running.expect("a: differs");
    crate::desk::signal("INT", running.child.id());
    running.expect("with 1 submission not checked");
    assert_eq!(running.finish(), Some(130));
    assert_eq!(desk.read("marks.csv").lines().count(), 2);
    assert!(desk.read("pages/a.html").contains("<mark>"));
    desk.assert_nothing_runs();
}
