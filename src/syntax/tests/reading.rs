//! What well-formed text means.

use super::*;

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(canonical(&term(text)), *expected, "{text}");
    }
}

#[test]
fn operators_group_by_priority_and_kind() {
    check(&[
        ("a :- b, c ; d -> e", ":-(a,;(','(b,c),->(d,e)))"),
        ("1 - 2 - 3 * 4", "-(-(1,2),*(3,4))"),
        ("a:b:c", ":(a,:(b,c))"),
        ("dynamic a/1, b/2", "dynamic(','(/(a,1),/(b,2)))"),
        ("dynamic mod/2", "dynamic(/(mod,2))"),
        ("f(a :- b, c)", "f(:-(a,b),c)"),
        ("[a :- b | c]", "[:-(a,b)|c]"),
        ("(a | b)", "'|'(a,b)"),
        (r"\+ (a, b)", r"\+(','(a,b))"),
        (r"\+(a, b)", r"\+(a,b)"),
        ("a-(b)", "-(a,b)"),
    ]);
}

#[test]
fn operators_can_be_atoms() {
    check(&[
        ("X = -", "=(X,-)"),
        ("- = -", "=(-,-)"),
        ("- - -", "-(-(-))"),
        ("a = - * 2", "=(a,*(-,2))"),
        ("f(- , +, dynamic)", "f(-,+,dynamic)"),
        ("[-|*]", "[-|*]"),
        ("is is is", "is(is,is)"),
    ]);
}

#[test]
fn a_minus_sign_is_part_of_a_number_only_when_it_touches() {
    check(&[
        ("- 1", "-(1)"),
        ("-(1)", "-(1)"),
        ("-1^2", "^(-1,2)"),
        ("1 -1", "-(1,1)"),
        ("1 - -1", "-(1,-1)"),
    ]);
    assert_eq!(term("-9223372036854775808"), Term::Int(i64::MIN));
}

#[test]
fn numbers() {
    check(&[
        (r"[0'a, 0''', 0' , 0'\n, 0'é]", "[97,39,32,10,233]"),
        ("[0xff, 0o17, 0b101, 36'z]", "[255,15,5,35]"),
        ("[1_000_000, 1 000]", "[1000000,1000]"),
        ("[1e10, 1.5E-7, 1.0e15, -1.0Inf, 1.5NaN]", "[10000000000.0,1.5e-7,1.0e+15,-1.0Inf,1.5NaN]"),
        ("0xffffffffffffffffff", "4722366482869645213695"),
    ]);
    let long = "1234567890".repeat(500);
    assert_eq!(canonical(&term(&long)), long);
}

#[test]
fn quotes_and_escapes() {
    assert_eq!(term(r"'it''s\x41\\101\\u00e9\e\s\\\''"), Term::atom("it'sAAé\x1b \\'"));
    assert_eq!(term("'a\\\n   b\\c \n c\nd'"), Term::atom("abc\nd"));
    check(&[("\"ab\"", "\"ab\""), ("`ab`", "[97,98]"), ("'.'(a,'[|]'(b,[ ]))", "[a,b]"), ("{}(x)", "{x}")]);
}

#[test]
fn other_scripts() {
    let expected = [Term::var("Élan"), Term::atom("e\u{301}t"), Term::atom("日本語"), Term::atom("→")];
    assert_eq!(term("λ(Élan, e\u{301}t,\u{a0}日本語, →)"), Term::app("λ", expected));
}

#[test]
fn the_dialects_differ() {
    let scryer = |text| read_term(text, &Syntax::scryer()).ok();
    assert_eq!(scryer("\"ab\""), Some(term("[a,b]")));
    assert_eq!(scryer("/* /* */ table-1"), Some(term("-(table,1)")));
    assert_eq!(scryer("[1 2]"), None);
    assert_eq!(term("/* /* */ a */ b"), term("b"));
}

#[test]
fn declared_operators() {
    let mut syntax = Syntax::swi();
    for (priority, kind, name) in [(200, "yf", "!"), (300, "xf", "-"), (0, "yfx", "mod")] {
        syntax.add_operator(priority, kind, name).unwrap();
    }
    assert_eq!(read_term("f(3 ! ! + 1, a -, a - b)", &syntax).unwrap(), term("f(!(!(3))+1, -(a), a-b)"));
    assert!(read_term("1 mod 2", &syntax).is_err());
    assert!(syntax.add_operator(700, "xfx", ",").is_err());
}

#[test]
fn layouts_and_singletons() {
    let text = "#!/usr/bin/env swipl\n% note\np(X, _, _Z) :- (q(X) ; r(Y)), s.";
    let sentence = Reader::for_source(text, 0, 100).read(&Syntax::swi()).unwrap().unwrap();
    let at = |layout: &Layout| &text[layout.span().range()];
    let body = sentence.layout.arg(1);
    assert_eq!([at(body), at(body.arg(0).arg(1)), at(body.arg(1).arg(3))], ["(q(X) ; r(Y)), s", "r(Y)", "s"]);
    assert_eq!(sentence.singletons.iter().map(|(name, _)| &**name).collect::<Vec<_>>(), ["Y"]);
    assert_eq!(term("f(_, _)").variables().len(), 2);
}

#[test]
fn depth_costs_no_stack() {
    let (syntax, depth) = (Syntax::swi(), 100_000);
    for (before, after) in [("s(", ")"), ("[", "]"), ("a,", ""), ("", "+a"), (r"\+ ", "")] {
        let text = format!("{}z{}.", before.repeat(depth), after.repeat(depth));
        let deep = Reader::for_source(&text, 0, 2 * depth).read(&syntax).unwrap().unwrap().term;
        assert!(term(&writeq(&deep, &syntax)) == deep, "{before}z{after}");
        assert!(display(&deep, &syntax, Some(80)).chars().count() <= 80, "{before}z{after}");
    }
}

#[test]
fn a_list_of_a_million_items() {
    let text = format!("[{}0]", "7,".repeat(999_999));
    assert!(canonical(&term(&text)) == text);
}
