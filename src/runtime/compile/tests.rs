//! What the compiler makes of small programs. No worker runs here.

use super::{Compiler, Mode, Unit};
use crate::program::{Indicator, Program, USER};
use crate::syntax::{Syntax, Term, read_term, variant_key, writeq};
use std::sync::Arc;

/// The clauses that a worker gets for `query`, in a program that may not call `length/2` at run time.
fn compile(text: &str, query: &str, mode: Mode) -> Vec<Term> {
    let mut program = Program::from_text("p.pl", text, None).unwrap();
    let (query, length) = (program.read_goal(query).unwrap(), Indicator::new("length", 2));
    program.forbidden.push(length.clone());
    let mut compiler = Compiler::new(Arc::new(program));
    compiler.query(&query, USER, mode);
    compiler.link(&"user".into(), &length, mode);
    let clauses = |unit| if let Unit::Predicate(all) | Unit::Facts(all) = unit { all } else { Vec::new() };
    compiler.take_units().into_iter().flat_map(clauses).collect()
}

#[track_caller]
fn assert_has(code: &[Term], clause: &str) {
    let expected = variant_key(&read_term(clause, &Syntax::swi()).unwrap());
    assert!(code.iter().any(|found| variant_key(found) == expected), "{clause} is not in {}", text(code));
}

fn text(code: &[Term]) -> String {
    writeq(&Term::list(code.iter().cloned()), &Syntax::swi())
}

#[test]
fn native_code_only_renames_what_the_query_reaches() {
    let code = compile("p(X) :- q(X). q(a). unreached.", "p(X)", Mode::Native);
    assert_has(&code, "'native 0 p'(X) :- 'native 1 q'(X)");
    assert_has(&code, "'native 1 q'(a)");
    assert!(!text(&code).contains("unreached") && !text(&code).contains("record"));
}

#[test]
fn recorded_code_numbers_each_call_site_and_each_clause() {
    let code = compile("p(X) :- q(X). q(a).", "p(X)", Mode::Recorded);
    assert_has(&code, "'entry 0 p'(X, S) :- record(S, p(X), 'recorded 0 p'(X, C), C, 'native 0 p'(X))");
    assert_has(&code, "'recorded 0 p'(X, 10) :- 'entry 1 q'(X, 4)");
    assert_has(&code, "'entry 1 q'(X, S) :- record(S, q(X), 'recorded 1 q'(X, C), C, none)");
    assert_has(&code, "'recorded 1 q'(a, 14)");
}

#[test]
fn cuts_and_control_constructs_keep_their_place() {
    let program = r"p :- q, !, ( q -> ! ; \+ q ). q. r :- \+ (q, !).";
    let code = compile(program, "p, r", Mode::Native);
    assert_has(&code, r"'native 0 p' :- 'native 1 q', !, ( 'native 1 q' -> ! ; \+ 'native 1 q' )");
    assert_has(&code, r"'native 2 r' :- \+ 'goal 1'");
    assert_has(&code, "'goal 1' :- 'native 1 q', !");
    let code = compile(program, "p", Mode::Recorded);
    let clause = r"'recorded 0 p'(10) :- 'entry 1 q'(4), !, ( 'entry 1 q'(8) -> ! ; \+ 'entry 1 q'(12) )";
    assert_has(&code, clause);
}

#[test]
fn a_predicate_of_the_program_wins_for_the_program_but_not_for_the_library() {
    let program = "append(a, b, c).";
    let code = compile(program, "append(X, Y, Z)", Mode::Native);
    assert_has(&code, "'goal 0'(X, Y, Z) :- 'native 0 append'(X, Y, Z)");
    let code = text(&compile(program, "append([[a], [b]], X)", Mode::Native));
    assert!(code.contains("'library ") && !code.contains("'native "), "{code}");
}

#[test]
fn what_a_program_may_not_call_is_refused() {
    let code = compile("p.", "host(nl)", Mode::Native);
    assert_has(&code, "'goal 0' :- call_undefined(host(nl), user, none)");
    let ball = "error(permission_error(call, forbidden_predicate, length/2), E)";
    assert_has(&code, &format!("link(length(L, N), user, throw({ball}))"));
    assert!(text(&compile("p.", "thread_create(p, _)", Mode::Native)).contains("unsupported_predicate"));
}
