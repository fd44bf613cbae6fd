//! Renaming, matching and unifying.

use super::*;

#[test]
fn variants_get_the_same_names() {
    assert_eq!(name_variables(&term("f(B, _, A, B)")), term("f(A, B, C, A)"));
}

#[test]
fn subsumption_goes_one_way() {
    let holds = |general, specific| subsumes(&term(general), &term(specific));
    assert!(holds("f(X, Y)", "f(Y, Y)") && holds("f(X, X)", "f(g(X), g(X))"));
    assert!(!holds("f(X, X)", "f(X, Y)") && !holds("f(a)", "f(X)") && !holds("f(1)", "f(1.0)"));
}

#[test]
fn unification_resolves_chains_and_refuses_cycles() {
    let unified = |left, right| unify(&term(left), &term(right)).map(|bindings| bindings.apply(&term(left)));
    assert_eq!(unified("f(X, Y, Z)", "f(g(Y), h(Z), a)"), Some(term("f(g(h(a)), h(a), a)")));
    assert_eq!(unified("f(X, Y, X)", "f(g(X), g(Y), Y)"), None);
    assert_eq!(unified("f(X, X)", "f(a, b)"), None);
}
