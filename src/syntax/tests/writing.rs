//! How terms are written, shortened and laid out.

use super::*;

#[test]
fn writeq_leaves_these_as_they_are() {
    for text in [
        "- 1",
        "- - 1",
        "- -1",
        "-a",
        "- (a+b)",
        "1- -1",
        "(- 1)^2",
        "- (-)",
        "[-,+]",
        "(-)=(-)",
        r"\+ (a,b)",
        r"\+a",
        "a-(b-c)",
        "a:-b,c;d->e",
        "f((a:-b),(c,d))",
        "1 is 2 mod 3",
        "f(x)mod[a]",
        "[a,b|T]",
        "{a,b}",
        "f(',','|',;)",
        "'A b'('',[],'/*','.')",
        r"'a\n\x1B\\x200B\\'\\'",
        r#""a\"b""#,
        "é+日本",
        "[1.0,-0.0,0.0001,1.0e-7,1.0e+100]",
    ] {
        assert_eq!(writeq(&term(text), &Syntax::swi()), text);
    }
}

#[test]
fn options() {
    let subject = term("f('A b', \"s\", '$VAR'(27), [1+2,é]), x");
    let plain = WriteOptions::default();
    for (options, expected) in [
        (plain, "f(A b,s,$VAR(27),[1+2,é]),x"),
        (WriteOptions { number_vars: true, spaced: true, ..plain }, "f(A b, s, B1, [1+2, é]), x"),
        (WriteOptions { priority: 999, ..plain }, "(f(A b,s,$VAR(27),[1+2,é]),x)"),
        (
            WriteOptions { quoted: true, ignore_ops: true, ..plain },
            "','(f('A b',\"s\",'$VAR'(27),[+(1,2),'é']),x)",
        ),
    ] {
        assert_eq!(write(&subject, &Syntax::swi(), options), expected);
    }
}

#[test]
fn hidden_variables_get_names_of_their_own() {
    let subject = Term::app("f", ["_#1", "_#2", "_#2", "_G2", "S#0", "S0"].map(Term::var));
    assert_eq!(canonical(&subject), "f(_,_G2_,_G2_,_G2,S0_,S0)");
}

#[test]
fn goals_are_spaced_at_the_top_only() {
    for text in ["insert(2, [1], [2,1])", "2 >= 1", "X is Y+1", r"p(f(a,b), c) :- \+ x = y, m:q(1, 2)"] {
        assert_eq!(display(&term(text), &Syntax::swi(), Some(50)), text);
    }
}

#[test]
fn shortening_keeps_every_argument_and_both_ends_of_a_list() {
    let list = Term::list((1..200).map(Term::Int));
    let goal = Term::app("p", [list, Term::atom("key"), Term::atom(format!("a{}z", "m".repeat(99)))]);
    let shown = display(&goal, &Syntax::swi(), Some(60));
    assert_eq!(shown, "p([1,2,…195 more…,198,199], key, 'ammmmmmmmmm…mmmmmmmmmmz')");
}

#[test]
fn a_clause_is_portrayed_a_goal_to_a_line() {
    let clause = term(r"p(X, Y, Z) :- (q(X) -> r, s ; \+ t), \+ (a, b), Z = -1");
    let lines = [
        "p(A, _, B) :-",
        "    (   q(A)",
        "    ->  r,",
        "        s",
        r"    ;   \+ t",
        "    ),",
        r"    \+ ( a,",
        "         b",
        "       ),",
        "    B= -1.\n",
    ];
    assert_eq!(portray_clause(&clause, &Syntax::swi()), lines.join("\n"));
    assert_eq!(portray_clause(&term("+"), &Syntax::swi()), "+ .\n");
}
