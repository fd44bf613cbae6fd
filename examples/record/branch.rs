//! A sequential program that takes a wrong branch.
//!
//! A bill gives 10% off from 10 items on, and adds 5 for postage. The test says `> 10`, so an order
//! of exactly 10 pays in full. The weight has no part in the total, so the slice leaves it out.

use serde_json::{Value, json};

use super::tracer::Tracer;

pub fn graph() -> String {
    bill("if items > 10", |items| items > 10)
}

/// Runs the program, with a breakpoint after each statement.
fn bill(test: &str, earns_discount: fn(i64) -> bool) -> String {
    let mut run = Tracer::new();
    for (name, value) in [("boxes", 2), ("per_box", 5), ("price", 30)] {
        run.set(name, value);
    }
    assign(&mut run, "items = boxes * per_box", None, ["boxes", "per_box"], |[a, b]| a * b);
    assign(&mut run, "weight = items * 200", None, ["items"], |[items]| items * 200);
    assign(&mut run, "net = items * price", None, ["items", "price"], |[a, b]| a * b);
    let decision = run.begin(test, None);
    let items = number(&mut run, "items");
    run.breakpoint();
    if earns_discount(items) {
        assign(&mut run, "discount = net / 10", Some(&decision), ["net"], |[net]| net / 10);
    } else {
        assign(&mut run, "discount = 0", Some(&decision), [], |[]| 0);
    }
    assign(&mut run, "due = net - discount", None, ["net", "discount"], |[a, b]| a - b);
    assign(&mut run, "total = due + 5", None, ["due"], |[due]| due + 5);
    run.finish(&["weight", "total"])
}

fn number(run: &mut Tracer, name: &str) -> i64 {
    run.get(name).as_i64().expect("every variable holds a number")
}

fn assign<const N: usize>(
    run: &mut Tracer,
    statement: &str,
    cause: Option<&str>,
    reads: [&str; N],
    compute: fn([i64; N]) -> i64,
) {
    run.begin(statement, cause);
    let value = compute(reads.map(|name| number(run, name)));
    run.set(statement.split(' ').next().unwrap_or_default(), value);
    run.breakpoint();
}

/// Replies to a state of the faulty run, by comparing it with a run of the correct program.
pub fn judge(state: &Value) -> Value {
    let parse = |text: String| serde_json::from_str::<Value>(&text).expect("the tracer writes JSON");
    let (actual, intended) = (parse(graph()), parse(bill("if items >= 10", |items| items >= 10)));
    let list = |value: &Value, field: &str| value[field].as_array().cloned().unwrap_or_default();
    let is_intended = |edge: &Value| {
        if edge["kind"] == "data" {
            let same = |other: &Value| other["name"] == edge["name"] && other["value"] == edge["value"];
            return list(&intended, "edges").iter().any(same);
        }
        let target = list(&actual, "vertices").into_iter().find(|vertex| vertex["id"] == edge["to"]);
        list(&intended, "vertices").iter().any(|vertex| Some(vertex) == target.as_ref())
    };
    let wrong = list(state, "edges").into_iter().filter(|edge| !is_intended(edge));
    json!({"wrong": Value::from_iter(wrong.map(|edge| edge["id"].clone()))})
}
