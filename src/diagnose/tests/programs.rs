//! Random programs, each with a twin in which one predicate is faulty.
//!
//! Every predicate maps a digit below four to some such digits, and calls only those before it.

use fastrand::Rng;

const PREDICATES: usize = 6;

/// `p` is the predicate, `a` and `b` are earlier ones, and each `K` is a digit.
const CLAUSES: &[&str] = &[
    "p(X, Y) :- a(X, Z), b(Z, Y).",
    "p(X, Y) :- a(X, Y). p(X, Y) :- b(X, Z), Y is (Z + K) mod 4.",
    "p(X, Y) :- a(X, Y), \\+ b(Y, K).",
    "p(X, Y) :- a(X, Y), user:(\\+ b(Y, K)).",
    "p(X, Y) :- a(X, Z), !, b(Z, Y). p(_, K).",
    "p(X, Y) :- a(X, Z), Z >= K, !, Y = Z. p(X, Y) :- b(X, Y).",
    "p(X, Y) :- ( a(X, Z) -> Y = Z ; b(X, Y) ).",
    "p(X, Y) :- ( a(X, K) *-> b(X, Y) ; Y = K ).",
    "p(X, Y) :- once(a(X, Z)), b(Z, Y).",
    "p(X, Y) :- findall(Z, a(X, Z), Zs), length(Zs, N), Y is N mod 4.",
    "p(X, Y) :- findall(Z, (between(0, 3, I), a(I, Z)), Zs), sum_list(Zs, S), Y is (S + X) mod 4.",
    "p(X, Y) :- ( forall(a(X, Z), b(Z, _)) -> Y = X ; Y = K ).",
    "p(X, Y) :- maplist(a, [X, K], [Z, W]), Y is (Z + W) mod 4.",
    "p(X, Y) :- catch(a(X, Z), _, Z = K), b(Z, Y).",
    "p(0, K). p(X, Y) :- X > 0, M is X - 1, p(M, Z), a(Z, Y).",
];

/// Faults that no other rule has: loops, errors, and an answer with no value.
const FAULTY_CLAUSES: &[&str] = &[
    "p(X, Y) :- a(X, Y). p(X, Y) :- p(X, Y).",
    "p(0, K). p(X, Y) :- M is X - 1, p(M, Y).",
    "p(X, Y) :- between(1, inf, N), a(X, Y), N < 2.",
    "p(X, Y) :- a(X, Z), Y is Z + W, W = K.",
    "p(X, Y) :- a(X, Z), Y is K // Z.",
    "p(X, _) :- a(X, _).",
];

pub struct Twins {
    pub correct: String,
    pub faulty: String,
    /// The name of the predicate that differs, and of the one that calls the rest.
    pub fault: String,
    pub top: String,
}

/// Programs of different seeds share no name.
pub fn twins(seed: u64) -> Twins {
    let mut rng = Rng::with_seed(seed);
    let name = |index: usize| format!("p{seed}_{index}");
    let define = |rng: &mut Rng, index: usize, rules: &[&str]| {
        let facts = || "p(K, K). ".repeat(7);
        let text = if index < 2 { facts() } else { rules[rng.usize(..rules.len())].to_owned() };
        let (near, any) = (index.saturating_sub(1), rng.usize(..index.max(1)));
        let (a, b) = if text.contains("b(") && rng.bool() { (any, near) } else { (near, any) };
        let named = regex::Regex::new(r"\b[pabK]\b").unwrap();
        let filled = named.replace_all(&text, |found: &regex::Captures| match &found[0] {
            "p" => name(index),
            "a" => name(a),
            "b" => name(b),
            _ => rng.u8(..4).to_string(),
        });
        filled.into_owned() + "\n"
    };
    let mut predicates = Vec::from_iter((0..PREDICATES).map(|index| define(&mut rng, index, CLAUSES)));
    let (correct, fault) = (predicates.concat(), rng.usize(..PREDICATES));
    let rules = if rng.u8(..5) < 2 { FAULTY_CLAUSES } else { CLAUSES };
    predicates[fault] = define(&mut rng, fault, rules);
    Twins { correct, faulty: predicates.concat(), fault: name(fault), top: name(PREDICATES - 1) }
}
