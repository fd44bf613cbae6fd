//! `cutset prune` on the Trace Event Format, and `cutset graph` writing it.

use crate::desk::{Desk, Ran, SORT};
use serde_json::{Value, json};

const MARKS: &str = include_str!("../../examples/graphs/marks.json");

/// The events that `body` puts in `Events`, as the result names them.
fn broken(trace: &str, body: &str) -> Vec<String> {
    let desk = Desk::with(&[("run.json", trace), ("spec.pl", &format!("violation(Events) :- {body}.\n"))]);
    let result = desk.run(&["prune", "run.json", "--spec", "spec.pl", "--json"], "").assert(0, &[]).json();
    let vertices = result["diagnosis"]["vertices"].as_array().into_iter().flatten();
    let names = Vec::from_iter(vertices.map(|own| own.as_str().unwrap().to_owned()));
    assert_eq!(result["outcome"], if names.is_empty() { "no_bug" } else { "bug" });
    names
}

fn prune(trace: &Value, answers: &str) -> Ran {
    Desk::with(&[("run.json", &trace.to_string())]).run(&["prune", "run.json"], answers)
}

#[test]
fn every_strategy_finds_the_faulty_python_function() {
    let is_wrong = |question: &str| {
        ["grades(", "median(marks=[95", "middle(marks=[40"].iter().any(|call| question.contains(call))
    };
    let desk = Desk::with(&[("marks.json", MARKS)]);
    for strategy in ["auto", "top-down", "divide-and-query", "halving"] {
        let (mut answers, arguments) = (String::new(), ["prune", "marks.json", "--strategy", strategy]);
        let ran = loop {
            let ran = desk.run(&arguments, &answers);
            match ran.out.lines().filter(|line| line.contains("Is this right?")).nth(answers.len() / 2) {
                Some(question) => answers += if is_wrong(question) { "n\n" } else { "y\n" },
                None => break ran,
            }
        };
        ran.assert(0, &["Found the faulty call: middle#31: marks.py:17"]);
        assert!(answers.len() / 2 <= 8 && !ran.out.contains('<'), "{}", ran.out);
    }
    let ran = desk.run(&["prune", "marks.json", "--json"], "y\n".repeat(40));
    assert_eq!(ran.json()["outcome"], "no_bug");
}

#[test]
fn an_assertion_reads_arguments_and_results() {
    let desk =
        Desk::with(&[("marks.json", MARKS), ("marks.pl", include_str!("../../examples/graphs/marks.pl"))]);
    desk.run(&["prune", "marks.json", "--spec", "marks.pl"], "")
        .assert(0, &["middle(marks=[40, 65, 75, 95]) = [75, 95]"]);
}

#[test]
fn the_page_of_a_trace_says_what_the_terminal_says() {
    let desk =
        Desk::with(&[("marks.json", MARKS), ("marks.pl", include_str!("../../examples/graphs/marks.pl"))]);
    desk.run(&["prune", "marks.json", "--spec", "marks.pl", "--html", "run.html"], "").assert(0, &[]);
    let page = desk.read("run.html");
    assert!(page.contains("These events break the assertion") && !page.contains("critical section"));

    let arguments = ["prune", "marks.json", "--strategy", "top-down", "--html", "run.html"];
    desk.run(&arguments, "n\ny\ny\nn\ny\nn\n").assert(0, &["Found the faulty call"]);
    let page = desk.read("run.html");
    for phrase in
        ["This call is faulty", "every outermost call is right", r#""top-down","frame":0,"questions":6"#]
    {
        assert!(page.contains(phrase), "{phrase}");
    }
}

/// Adds a random tree of calls as `[start, end, parent]`, in preorder.
fn calls(
    random: &mut fastrand::Rng,
    parent: usize,
    clock: &mut usize,
    all: &mut Vec<[usize; 3]>,
    depth: u32,
) {
    let own = all.len();
    *clock += 1;
    all.push([*clock, 0, parent.min(own)]);
    (0..random.u32(..=depth)).for_each(|_| calls(random, own, clock, all, depth - 1));
    *clock += 1;
    all[own][1] = *clock;
}

#[test]
fn inclusion_and_precedence_are_the_same_in_every_form_of_a_trace() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..8 {
        let (mut all, mut clock, mut threads) = (Vec::new(), 0, Vec::new());
        for thread in 0..2 {
            clock = clock / 3 * 2;
            calls(&mut random, usize::MAX, &mut clock, &mut all, 3);
            threads.resize(all.len(), thread);
        }
        let time = |own: usize, side: usize| all[own][side] as f64 + 0.25 * threads[own] as f64;
        let mut events = Vec::new();
        for (own, tid) in threads.iter().enumerate() {
            let (name, [start, end]) = (format!("e{own}"), [0, 1].map(|side| time(own, side)));
            if round % 4 == 0 || (round % 4 > 1 && random.bool()) {
                events.push(
                    json!({"name": name, "ph": "X", "ts": start, "dur": end - start, "pid": 1, "tid": tid}),
                );
            } else {
                events.push(json!({"name": name, "ph": "B", "ts": start, "pid": 1, "tid": tid}));
                events.push(json!({"ph": "E", "ts": end, "pid": 1, "tid": tid}));
            }
        }
        random.shuffle(&mut events);
        let trace = if round < 4 { json!(events) } else { json!({"traceEvents": events}) };
        let pairs = |holds: &dyn Fn(usize, usize) -> bool| {
            let every = (0..all.len()).flat_map(|one| (0..all.len()).map(move |other| (one, other)));
            Vec::from_iter(
                every
                    .filter(|&(one, other)| holds(one, other))
                    .map(|(one, other)| format!("e{one}-e{other}")),
            )
            .join(",")
        };
        let inside = pairs(&|one, other| {
            threads[one] == threads[other] && all[other][0] < all[one][0] && all[one][1] < all[other][1]
        });
        let before = pairs(&|one, other| time(one, 1) < time(other, 0));
        let is_just = |relation: &str, pairs: &str| {
            format!(
                "findall(A-B, ({relation}(E, F), event(E, A), event(F, B)), {relation_}), msort({relation_}, {relation_}s), msort([{pairs}], {relation_}s)",
                relation_ = relation.to_uppercase()
            )
        };
        let body = format!(
            "{}, {}, event(Root, e0), Events = [Root]",
            is_just("inside", &inside),
            is_just("before", &before)
        );
        assert_eq!(broken(&trace.to_string(), &body).len(), 1, "{trace}");
    }
}

#[test]
fn a_violation_names_its_events() {
    let span = |name, ts, dur, tid| json!({"name": name, "ph": "X", "ts": ts, "dur": dur, "tid": tid, "args": {"file": "log"}});
    let trace = json!([
        span("lock", 0, 10, 1),
        span("write", 2, 3, 1),
        span("write", 4, 3, 2),
        span("close", 20, 1, 1)
    ])
    .to_string();
    let unlocked =
        "event(W, write), attribute(W, file, log), \\+ (event(L, lock), inside(W, L)), Events = [W]";
    assert_eq!(broken(&trace, unlocked), ["write#3"]);
    assert_eq!(
        broken(&trace, "event(C, close), event(L, lock), before(L, C), Events = [L, C]"),
        ["lock#1", "close#4"]
    );
    assert!(broken(&trace, "event(C, close), event(W, write), before(C, W), Events = [C, W]").is_empty());
}

const UNLOCKED: &str = "event(W, write), \\+ (inside(W, L), event(L, lock)), Events = [W]";

fn mark(name: &str, phase: &str, time: u32) -> Value {
    json!({"name": name, "ph": phase, "ts": time})
}

#[test]
fn a_whole_event_leaves_the_nesting_of_beginnings_and_ends_alone() {
    let inside = [("lock", "B", 1), ("write", "B", 4), ("write", "E", 4), ("lock", "E", 4)];
    let after = [("lock", "B", 1), ("lock", "E", 4), ("write", "B", 4), ("write", "E", 4)];
    for (marks, violations) in [(inside, 0), (after, 1)] {
        for (place, start, duration) in
            [(0, 0, 0), (4, 0, 9), (4, 1, 3), (1, 1, 3), (1, 2, 2), (2, 4, 0), (4, 4, 2)]
        {
            let mut events = Vec::from(marks.map(|(name, phase, time)| mark(name, phase, time)));
            events.insert(place, json!({"name": "other", "ph": "X", "ts": start, "dur": duration}));
            let trace = json!(events).to_string();
            assert_eq!(broken(&trace, UNLOCKED).len(), violations, "{trace}");
        }
    }
    let write = json!({"name": "write", "ph": "X", "ts": 1, "dur": 2});
    assert!(
        broken(&json!([mark("lock", "B", 1), write, mark("lock", "E", 4)]).to_string(), UNLOCKED).is_empty()
    );
}

#[test]
fn a_trace_with_events_left_out_is_never_cleared() {
    let call = |name| json!({"name": name, "ph": "X", "ts": 1, "dur": 2, "args": {"result": 1}});
    let judged = |trace: &Value| {
        let spec = format!("violation(Events) :- {UNLOCKED}.\n");
        Desk::with(&[("run.json", &trace.to_string()), ("spec.pl", &spec)])
            .run(&["prune", "run.json", "--spec", "spec.pl"], "")
    };
    for phase in ["b", "C", "E"] {
        let trace = json!([call("main"), mark("write", phase, 5)]);
        judged(&trace).assert(3, &["Inconclusive", "cutset left out 1 event"]);
        prune(&trace, "y\n").assert(3, &["Inconclusive", "cutset left out 1 event"]);
    }
    judged(&json!([call("write"), mark("lock", "b", 0)])).assert(3, &["asks about `lock`", "write#1"]);
    judged(&json!([call("write"), mark("frame", "b", 0)])).assert(0, &["These events break"]);
    judged(&json!([call("main"), mark("thread_name", "M", 0)])).assert(0, &["No bug found"]);
}

#[test]
fn a_prolog_run_is_written_as_a_trace_that_reads_back() {
    let desk = Desk::with(&[("sort.pl", SORT)]);
    let trace =
        desk.run(&["graph", "sort.pl", "--goal", "isort([2,1], S)", "--format", "trace-events"], "").out;
    let unsorted = "event(E, 'insert/3'), attribute(E, arguments, [_, _, List]), \\+ msort(List, List), inside(E, F), Events = [E, F]";
    assert_eq!(broken(&trace, unsorted), ["insert/3#5", "isort/2#1"]);
}

#[test]
fn a_trace_that_cannot_be_used_says_why() {
    let (begin, end) = (json!({"name": "f", "ph": "B", "ts": 1}), json!({"name": "g", "ph": "E", "ts": 2}));
    prune(&json!([begin, end]), "")
        .assert(2, &["run.json:1: this ends `g`, but `f`, from line 1, is still open"]);
    prune(&json!([begin]), "").assert(2, &["an event that never ends", "no event has a result"]);
    prune(&json!([{"name": "f", "ph": "X", "dur": 1}]), "").assert(2, &["an event needs \"ts\""]);
    prune(&json!([{"name": "f", "ph": "X", "ts": "soon", "dur": 1}]), "")
        .assert(2, &["\"ts\" must be a number"]);
    prune(&json!({"traceEvents": []}), "").assert(2, &["the trace has no event"]);
}

#[test]
fn every_event_of_a_long_trace_is_seen() {
    let span = |n: u32| json!({"name": if n.is_multiple_of(2) { "even" } else { "odd" }, "ph": "X", "ts": n, "dur": 40_000 - 2 * n});
    let trace = Value::from_iter((1..17_000).map(span)).to_string();
    let body = "forall(event(E, _), attribute(E, ts, E)), aggregate_all(count, event(_, odd), 8500), \
                aggregate_all(count, inside(_, 1), 16998), inside(16999, 128), Events = [16384]";
    assert_eq!(broken(&trace, body), ["even#16384"]);
}

#[test]
fn an_assertion_finds_an_async_event() {
    let trace = r#"[{"name":"a","ph":"X","ts":0,"dur":9,"pid":1,"tid":1},
        {"name":"write","ph":"b","id":1,"cat":"c","ts":1,"pid":1,"tid":1},
        {"name":"write","ph":"e","id":1,"cat":"c","ts":5,"pid":1,"tid":1}]"#;
    Desk::with(&[("t.json", trace), ("w.pl", "violation([W]) :- event(W, write).\n")])
        .run(&["prune", "t.json", "--spec", "w.pl"], "")
        .assert(0, &["write#2"]);
}

#[test]
fn async_events_nest_by_their_id_and_may_end_in_any_order() {
    let part = |name, ph, ts, id| json!({"name": name, "ph": ph, "ts": ts, "id": id, "cat": "c", "tid": ts});
    let trace = json!([
        part("a", "b", 1, 7),
        part("b", "b", 2, 7),
        part("c", "b", 3, 8),
        part("c", "e", 4, 8),
        part("b", "e", 5, 7),
        part("d", "b", 6, 7),
        part("a", "e", 7, 7),
        part("d", "e", 8, 7)
    ]);
    assert_eq!(broken(&trace.to_string(), "findall(E, inside(E, _), Events)"), ["b#2"]);
}

#[test]
fn an_event_with_no_duration_lasts_as_long_as_its_thread() {
    let trace =
        json!([{"name": "task", "ph": "X", "ts": 1}, {"name": "write", "ph": "X", "ts": 2, "dur": 1}]);
    assert_eq!(broken(&trace.to_string(), "inside(E, _), Events = [E]"), ["write#2"]);
}

#[test]
fn a_trace_that_is_cut_anywhere_after_its_first_event_is_read() {
    let (first, rest) = (
        r#"{"name":"write","ph":"X","ts":2,"dur":1}"#,
        r#", {"name":"é}]","ph":"i","ts":-3.5,"args":{"a":[true]}}"#,
    );
    for start in ["[", r#"{"traceEvents": ["#] {
        for (end, _) in rest.char_indices().step_by(5) {
            let trace = [start, first, &rest[..end]].concat();
            let desk = Desk::with(&[("t.json", &trace), ("w.pl", "violation([E]) :- event(E, read).\n")]);
            let ran = desk.run(&["prune", "t.json", "--spec", "w.pl"], "");
            match end {
                0 => ran.assert(0, &["No bug found"]),
                _ => ran.assert(3, &["ends inside an event", "left out 1 event"]),
            };
        }
    }
}

#[test]
fn ends_without_names_nest_alike_with_and_without_a_whole_event() {
    let end = json!({"ph": "E", "ts": 4});
    let mut events = vec![mark("lock", "B", 1), mark("write", "B", 4), end.clone(), end];
    assert!(broken(&json!(events).to_string(), UNLOCKED).is_empty());
    events.insert(0, json!({"name": "x", "ph": "X", "ts": 0, "dur": 0}));
    assert!(broken(&json!(events).to_string(), UNLOCKED).is_empty());
}
