//! A graph, a log and a trace, as editors, shells and other languages save them.

use crate::desk::{Desk, Ran};
use regex::Regex;
use serde_json::Value;

const GRAPH: &str = include_str!("../../examples/graphs/deadlock.json");
const LOG: &str = include_str!("../../examples/graphs/transfer.jsonl");

/// Each with its assertion.
const FILES: [(&str, &str); 3] = [
    (GRAPH, include_str!("../../examples/graphs/deadlock.pl")),
    (LOG, include_str!("../../examples/graphs/transfer.pl")),
    (include_str!("../../examples/graphs/marks.json"), include_str!("../../examples/graphs/marks.pl")),
];

fn prune(bytes: impl AsRef<[u8]>, spec: &str) -> Ran {
    let desk = Desk::with(&[("spec.pl", spec)]);
    desk.write("run", bytes);
    desk.run(&["prune", "run", "--spec", "spec.pl", "--json"], "")
}

#[test]
fn every_ordinary_way_of_saving_gives_the_same_result() {
    let whole = Regex::new(r#"(": ?\d+)([,}])"#).unwrap();
    for (text, spec) in FILES {
        let values = serde_json::Deserializer::from_str(text).into_iter::<Value>().map(Result::unwrap);
        let values = Vec::from_iter(values);
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let wide =
            |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
        let ways = [
            marked.clone().into_bytes(),
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(text, u16::to_le_bytes),
            text.replace('\n', "\r").into(),
            format!("\n\n{}\n \n", text.replace('\n', "\n\n")).into(),
            whole.replace_all(text, "${1}.0$2").as_bytes().into(),
            whole.replace_all(text, "${1}E+0$2").as_bytes().into(),
            String::from_iter(values.iter().map(|own| format!("{own:#}\n"))).into(),
            format!("{:#}", Value::from(values)).into(),
        ];
        let expected = prune(text, spec).assert(0, &[r#""outcome":"bug""#]).json();
        for (index, bytes) in ways.iter().enumerate() {
            let ran = prune(bytes, spec);
            assert_eq!((ran.json(), &*ran.err), (expected.clone(), ""), "way {index}");
        }
    }
}

#[test]
fn what_is_not_json_is_refused_with_its_field_and_cause() {
    for (bad, cause) in [
        (r#""balance":NaN"#, "in \"balance\": JSON has no number NaN"),
        (r#""balance":None"#, "in \"balance\": JSON has no None"),
        (r#""balance":960,5"#, "a number needs a decimal point"),
        (r#""balance":0960"#, "in \"balance\": `0960` is not a number as JSON writes one"),
        (r#"'balance':960"#, "a string needs straight double quotes"),
        (r#""balance":960 "x":1"#, "a comma is missing"),
        (r#""balance":[960,]"#, "JSON allows no comma before a closing bracket"),
        (r#""balance":960 /* low */"#, "JSON has no comments"),
        (r#""balance":960,"balance":1"#, "\"variables\" has \"balance\" twice"),
    ] {
        prune(LOG.replacen(r#""balance":960"#, bad, 1), FILES[1].1).assert(2, &["run:2: ", cause]);
    }
    let half = LOG.replacen(r#"{"a":1}"#, r#"{"a":1.5}"#, 1);
    prune(half, FILES[1].1)
        .assert(2, &["run:2: \"clock.a\" must be a whole number from 0, and here it is 1.5"]);
}

#[test]
fn an_unknown_field_is_warned_of_once() {
    let graph = GRAPH.replacen('{', r#"{"breakpionts": [], "#, 1);
    prune(graph, FILES[0].1)
        .assert(0, &["run:1: \"breakpionts\" is no field of a graph", "did you mean \"breakpoints\"?"]);
    let ran = prune(LOG.replace("\"event\"", "\"evnet\""), FILES[1].1);
    assert_eq!(ran.assert(0, &[]).err.matches("evnet").count(), 1);
}
