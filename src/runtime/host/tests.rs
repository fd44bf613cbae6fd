//! The host on its own: what a re-run sees, and that no request can make it panic.

use super::{Host, Outside};
use crate::runtime::{Input, Output, ProgramIo};
use crate::syntax::{self, Syntax, Term};
use crate::system::native;
use proptest::prelude::*;
use std::sync::{Arc, Mutex};
use std::time::Duration;

struct TestHost {
    host: Host,
    shown: Arc<Mutex<String>>,
}

impl TestHost {
    fn new(allow_io: bool, lines: &'static [&'static str]) -> TestHost {
        let shown = Arc::new(Mutex::new(String::new()));
        let (sink, mut lines) = (shown.clone(), lines.iter());
        let output: Output = Box::new(move |_, text| sink.lock().unwrap().push_str(text));
        let input: Input = Some(Box::new(move || lines.next().map(|line| line.to_string())));
        let mut host = Host::new(Syntax::swi(), Outside::new(native::system(), allow_io, output, input));
        host.begin_query(None);
        TestHost { host, shown }
    }

    fn ask(&mut self, goals: &str) -> Vec<Result<Term, Term>> {
        let goals = syntax::read_term(goals, &Syntax::swi()).unwrap();
        goals.conjuncts().into_iter().map(|goal| self.host.handle(goal, Duration::from_secs(60))).collect()
    }

    /// The last argument of the goal's first answer.
    fn value(&mut self, goal: &str) -> String {
        let answers = self.ask(goal).remove(0).unwrap();
        syntax::writeq(answers.args()[0].args().last().unwrap(), &Syntax::swi())
    }
}

#[test]
fn a_rerun_gets_the_same_replies_and_shows_nothing() {
    let goals = "write(a), get_time(_), '$function'(random_float, _), read(user_input, _), \
                 current_op(_, _, likes), op(700, xfx, likes), get_time(_), open_string(x, _)";
    let mut test = TestHost::new(false, &["f(", "x).", "later."]);
    let first = test.ask(goals);
    for _ in 0..2 {
        test.host.begin_replay();
        assert_eq!(test.ask(goals), first);
        assert_eq!(test.host.written(), 1);
    }
    assert_eq!(*test.shown.lock().unwrap(), "a");
}

#[test]
fn a_rerun_takes_no_input_and_leaves_no_state() {
    let mut test = TestHost::new(false, &["one", "two"]);
    assert_eq!(test.value("read_line_to_string(user_input, _)"), "\"one\"");
    test.ask("op(700, xfx, likes)");
    test.host.begin_replay();
    assert!(!test.host.syntax().operators.contains("likes"));
    assert_eq!(test.value("read_line_to_string(user_input, _)"), "\"one\"");
    assert_eq!(test.value("read_line_to_string(user_input, _)"), "end_of_file");
    test.host.end_replay();
    assert!(test.host.syntax().operators.contains("likes"));
    assert_eq!(test.value("read_line_to_string(user_input, _)"), "\"two\"");
}

#[test]
fn a_rerun_neither_writes_files_nor_sees_them_change() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let file = syntax::writeq(&Term::atom(path.to_string_lossy()), &Syntax::swi());
    let goals = format!(
        "exists_file({file}), open({file}, append, _, [alias(out)]), write(out, x), close(out), \
         open({file}, read, _, [alias(in)]), read_string(in, _, _)"
    );
    let mut test = TestHost::new(true, &[]);
    let first = test.ask(&goals);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "x");
    std::fs::write(&path, "edited").unwrap();
    test.host.begin_replay();
    assert_eq!(test.ask(&goals), first);
    assert!(test.ask(&format!("delete_file({file})"))[0].is_err());
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "edited");
}

#[test]
fn a_query_stopped_inside_a_capture_does_not_swallow_the_next() {
    let mut test = TestHost::new(false, &[]);
    test.ask("'$begin_capture'(atom(_), _), write(lost)");
    test.host.begin_query(None);
    test.ask("write(shown)");
    assert_eq!(*test.shown.lock().unwrap(), "shown");
}

/// The name and arity of each request that the library makes.
fn requests() -> Vec<(String, usize)> {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("prolog/library");
    let entries = std::fs::read_dir(folder).unwrap();
    let mut requests = Vec::new();
    for source in entries.filter_map(|entry| std::fs::read_to_string(entry.unwrap().path()).ok()) {
        let mut reader = syntax::Reader::new(&source);
        while let Some(read) = reader.read(&Syntax::swi()) {
            let Ok(sentence) = read else { continue };
            for term in sentence.term.subterms() {
                if let Some(("$hosted" | "host", [goal])) = term.parts() {
                    requests.extend(goal.parts().map(|(name, args)| (name.to_owned(), args.len())));
                }
            }
        }
    }
    requests.sort();
    requests.dedup();
    requests
}

fn arguments() -> impl Strategy<Value = Term> {
    let names =
        ["[]", "", "a", "é€", "user_input", "user_output", "<stream>(3)", "true", "xfx", "local", "utf8"];
    let numbers = [0, 1, -1, 2, 97, 1201, 86_399, 0xd800, i64::MAX, i64::MIN];
    let functors =
        ["atom", "codes", "date", "max_depth", "alias", "seed", "random", "error", "sub_atom", "=", "."];
    let leaf = prop_oneof![
        Just(Term::var("X")),
        prop::sample::select(names.to_vec()).prop_map(Term::atom),
        prop::sample::select(numbers.to_vec()).prop_map(Term::Int),
        any::<f64>().prop_map(Term::Float),
        "[~%*`0-2tafdegDIrcsnNW|+:@'. \\\\é-]{0,6}".prop_map(|text| Term::Str(text.into())),
    ];
    leaf.prop_recursive(2, 8, 3, move |inner| {
        let args = || prop::collection::vec(inner.clone(), 1..4);
        prop_oneof![
            args().prop_map(Term::list),
            (prop::sample::select(functors.to_vec()), args()).prop_map(|(name, args)| Term::app(name, args)),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_request_is_known_and_survives_any_arguments(args in prop::collection::vec(arguments(), 5)) {
        static REQUESTS: std::sync::LazyLock<Vec<(String, usize)>> = std::sync::LazyLock::new(requests);
        prop_assert!(REQUESTS.len() > 100);
        let mut test = TestHost::new(false, &["a(\"b\", 'é'). c", "0'"]);
        // Listing all of Unicode takes no argument, and is slow in a build for testing.
        for (name, arity) in REQUESTS.iter().filter(|(name, _)| name != "$unicode_run") {
            if let Err(ball) = test.host.handle(&Term::app(name.as_str(), &args[..*arity]), Duration::from_secs(60)) {
                let is_unknown = ball.subterms().any(|part| part.as_atom() == Some("host_request"));
                prop_assert!(!is_unknown, "{name}/{arity} is unknown to the host");
            }
        }
    }
}
