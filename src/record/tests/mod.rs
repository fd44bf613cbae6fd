//! Whole or expanded bit by bit, the recorder gives the trees of `examples/prove.pl`, which is slow and plain to read.

use super::{Claim, Recorder, Tree, Until, query_label};
use crate::runtime::ARE_TINY;
use crate::runtime::engine::{Engine, Query, Snapshot};
use crate::syntax::{Term, name_variables};

const PROVE: &str = include_str!("../../../examples/prove.pl");

fn answers(engine: &mut Engine, goal: &str) -> Vec<Snapshot> {
    let query = Query::new(engine.program().read_goal(goal).ok().unwrap());
    engine.observe(&query, |_| false).answers
}

fn as_term(recorder: &mut Recorder, tree: &Tree, node: usize) -> Term {
    if tree.is_stub(node) {
        // An expansion may only sample a recursion, and then its root is still a stub.
        let expanded = recorder.expand(tree, node, false).ok().unwrap();
        return as_term(recorder, &expanded, 0);
    }
    let number = recorder.program().clauses[tree.clause(node).unwrap()].number;
    let goal = recorder.label(tree, node).ok().unwrap().subject().goal.clone();
    let below = Vec::from_iter(tree.children(node).map(|child| as_term(recorder, tree, child)));
    Term::app("proof", [goal, Term::Int(number as i64), Term::list(below)])
}

#[test]
fn the_recorder_builds_the_trees_of_the_plain_meta_interpreter() {
    ARE_TINY.set(true);
    let mut with_stubs = 0;
    for (text, goals) in [
        (include_str!("../../../examples/sort.pl"), &["isort([3,2,1], S)"][..]),
        (include_str!("../../../examples/palindrome_fixed.pl"), &["palindrome([a,b,a])"]),
        (
            include_str!("control.pl"),
            &["first_odd(N)", "kind(N, K)", "pairs([2,1,0], Ps)", "words(Ws, [a,b,1], Rest)"],
        ),
    ] {
        let (mut plain, mut engine) = (Engine::of_text(&format!("{text}\n{PROVE}")), Engine::of_text(text));
        for goal in goals {
            let (expected, actual) =
                (answers(&mut plain, &format!("prove({goal}, P)")), answers(&mut engine, goal));
            assert!(!actual.is_empty() && actual.len() == expected.len(), "{goal}");
            for (index, (answer, expected)) in actual.into_iter().zip(expected).enumerate() {
                for may_use_stubs in [false, true] {
                    let label = query_label(&engine, Claim::Proved(answer.clone())).unwrap();
                    let mut recorder = Recorder { may_use_stubs, ..Recorder::new(&mut engine, label) };
                    let tree = recorder.proof(index).ok().unwrap();
                    assert!(may_use_stubs || !tree.has_stubs(), "{goal}");
                    with_stubs += usize::from(tree.has_stubs());
                    let built = as_term(&mut recorder, &tree, 0);
                    assert_eq!(name_variables(&built), name_variables(&expected.goal.args()[1]), "{goal}");
                }
            }
        }
    }
    assert!(with_stubs >= 4, "only {with_stubs} trees had stubs");
}

#[test]
fn a_fetch_in_an_endless_run_stops_at_a_call_that_is_too_large_to_fetch_ahead() {
    let mut engine = Engine::of_text("top :- numlist(1, 999, L), spin(L). spin(_) :- repeat, fail.");
    engine.limits.steps = 2_000_000;
    let query = Query::new(Term::atom("top"));
    engine.observe(&query, |_| true);
    let outcome = query_label(&engine, Claim::Endless).unwrap();
    let mut recorder = Recorder::new(&mut engine, outcome);
    let trace = recorder.trace(Until::Steps(300_000)).unwrap();
    trace.fetches.borrow_mut().insert(Some(trace.call(0).site), 1);
    recorder.expect_many_labels();
    let (tree, work) = (Tree::chain(&trace, recorder.engine, &[0, 1], false), recorder.engine.work());
    assert_eq!(recorder.label(&tree, 0).unwrap().call.goal, query.goal);
    assert!(!trace.is_labelled(tree.nodes[1]) && recorder.engine.work() - work < 100_000);
}
