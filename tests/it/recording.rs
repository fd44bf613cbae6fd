//! On random programs with cut, negation and if-then-else, recording changes neither the answers
//! nor their order, and nor does interpreting a clause in place of compiling it.

use crate::desk::Desk;
use fastrand::Rng;
use serde_json::Value;

const PREDICATES: usize = 5;
const PROGRAMS: usize = 25;

fn term(random: &mut Rng) -> &'static str {
    ["X", "Y", "Z", "X", "Y", "a", "b", "c", "f(Z)"][random.usize(..9)]
}

/// A predicate calls only those after it, so that every program ends.
fn goal(random: &mut Rng, name: &str, own: usize, depth: usize) -> String {
    let choice = random.usize(..if depth == 0 { 7 } else { 17 });
    let mut inner = || goal(random, name, own, depth.saturating_sub(1));
    match choice {
        0..4 if own + 1 < PREDICATES => {
            format!("{name}_{}({}, {})", random.usize(own + 1..PREDICATES), term(random), term(random))
        }
        0..5 => format!("member({}, [a,b,c])", term(random)),
        5 => "!".into(),
        6 => format!(
            "{} {} {}",
            ["X", "Y"][random.usize(..2)],
            ["=", "\\==", "\\="][random.usize(..3)],
            ["a", "b"][random.usize(..2)]
        ),
        7..11 => format!("{}, {}", inner(), inner()),
        11 => format!("( {} ; {} )", inner(), inner()),
        12 => format!("( {} -> {} ; {} )", inner(), inner(), inner()),
        13 => format!("( {} *-> {} ; {} )", inner(), inner(), inner()),
        14 => format!("\\+ ( {} )", inner()),
        15 => format!("call(( {} ))", inner()),
        _ => format!("findall(Z, ( {} ), [_|_])", inner()),
    }
}

fn program(name: &str, seed: u64) -> String {
    let (mut random, mut text) = (Rng::with_seed(seed), String::new());
    for own in 0..PREDICATES {
        for _ in 0..random.usize(1..4) {
            let head = format!(
                "{name}_{own}({}, {})",
                ["X", "X", "a"][random.usize(..3)],
                ["Y", "Y", "b"][random.usize(..3)]
            );
            text += &format!("{head} :- {}.\n", goal(&mut random, name, own, 3));
        }
    }
    text
}

#[test]
fn every_way_to_run_a_program_gives_the_same_answers() {
    let mut text = String::from(":- style_check(-singleton).\n");
    let (mut compiled, mut interpreted) = (Vec::new(), Vec::new());
    for seed in 0..PROGRAMS {
        text.extend((0..PREDICATES).map(|own| format!(":- dynamic d{seed}_{own}/2.\n")));
        text += &(program(&format!("p{seed}"), seed as u64) + &program(&format!("d{seed}"), seed as u64));
        for (goals, name) in [(&mut compiled, 'p'), (&mut interpreted, 'd')] {
            goals.push(format!("findall(A{seed}-B{seed}, {name}{seed}_0(A{seed}, B{seed}), L{seed})"));
        }
    }
    let lists = Vec::from_iter((0..PROGRAMS).map(|seed| format!("L{seed}"))).join(",");
    for (name, goals) in [("compiled", compiled), ("interpreted", interpreted)] {
        text += &format!("{name}([{lists}]) :- {}.\n", goals.join(", "));
    }
    // The question about the wrapper's child is the recorded run's own account of the answers.
    text += "traced(R) :- compiled(R).\ntraced_interpreted(R) :- interpreted(R).\n";
    text += "threaded(R) :- compiled(R), \\+ ( between(1, 30000, _), fail ).\n";
    let desk = Desk::with(&[("random.pl", &text)]);

    let nameless = |text: &Value| {
        let words = text.as_str().unwrap().split_inclusive(|c: char| !c.is_alphanumeric() && c != '_');
        let hide = |word: &str| {
            if word.starts_with(|c: char| c == '_' || c.is_uppercase()) {
                format!("_{}", &word[word.len() - 1..])
            } else {
                word.into()
            }
        };
        words.map(hide).collect::<String>()
    };
    let plain = |goal: &str| {
        nameless(&desk.run(&["run", "random.pl", "--json", "-g", goal], "").json()["answers"][0]["R"])
    };
    let expected = plain("compiled(R)");
    assert!(expected.matches('-').count() > 2 * PROGRAMS, "the programs have too few answers: {expected}");
    assert_eq!(plain("interpreted(R)"), expected);
    for (goal, child) in
        [("traced(R)", "compiled"), ("threaded(R)", "compiled"), ("traced_interpreted(R)", "interpreted")]
    {
        let report = desk
            .run(
                &["debug", "random.pl", "--json", "--symptom", "wrong", "--strategy", "top-down", "-g", goal],
                "",
            )
            .json();
        assert_eq!(nameless(&report["pending"]["text"]), format!("{child}({expected})"), "{goal}");
    }
}
