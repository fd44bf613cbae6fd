//! The messages for bad text, and where reading resumes.

use super::*;

/// The line and message of each error, and the clauses that were read all the same.
fn read_all(text: &str) -> (Vec<(usize, String)>, Vec<String>) {
    let mut sources = Sources::default();
    let whole = sources.add("bad.pl", text);
    let mut reader = Reader::for_source(sources.text(whole), whole.file, 50);
    let (mut errors, mut clauses) = (Vec::new(), Vec::new());
    while let Some(read) = reader.read(&Syntax::swi()) {
        match read {
            Ok(sentence) => clauses.push(canonical(&sentence.term)),
            Err(error) => {
                errors.push((sources.line(error.span), Diagnostic::from(error).render(&sources, false)))
            }
        }
    }
    (errors, clauses)
}

#[test]
fn each_mistake_is_named_and_spoils_one_clause() {
    let deep = format!("{}a{}.", "f(".repeat(60), ")".repeat(60));
    for (text, cause) in [
        ("a :- b", "a full stop is missing"),
        ("a :- b\n   c.", "a comma or a full stop is missing"),
        ("a :- b,\nc :- d.", "runs on into another `:-`"),
        ("a(1).a(2).", "followed by a space"),
        ("a(“hi”).", "typographic quote"),
        ("a(‘hi’).", "typographic quote"),
        ("a('hi).", "quote is not closed"),
        ("a(\"hi).", "quote is not closed"),
        ("a('it's').", "apostrophe"),
        (r"a('C:\dir').", "not an escape"),
        (r"a('\xD800\').", "not the code of a character"),
        ("a(X) :- X <= 1.", "`=<`"),
        ("a(X) :- X #= 1.", "library(clpfd)"),
        ("a :- b (c).", "no space between"),
        ("a :- P(c).", "call/N"),
        ("a([1, 2).", "closed with `]`"),
        ("a(b.", "`a(` is never closed"),
        ("a(b)).", "closes nothing"),
        ("a(b,,c).", "a term is missing"),
        ("a([H|T,U]).", "only one term"),
        ("a :- b = c = d.", "priorities"),
        ("a(_{k: 1}).", "dicts"),
        ("a(D.k).", "dicts"),
        ("a(1r3).", "rational"),
        ("a(1e999).", "too large"),
        ("a(\u{200b}).", "U+200B"),
        (&deep, "--max-nesting"),
    ] {
        let (errors, clauses) = read_all(&format!("first.\n{text}\nlast('x').\n"));
        assert!(matches!(&errors[..], [(2, message)] if message.contains(cause)), "{text}: {errors:#?}");
        assert_eq!(clauses, ["first", "last(x)"], "{text}");
    }
}

#[test]
fn every_error_in_a_file_is_found() {
    let (errors, clauses) = read_all("a(.\r\nb.\r\nc('it's').\rd('e).\nf('g').\nh /* i");
    assert_eq!(errors.iter().map(|(line, _)| *line).collect::<Vec<_>>(), [1, 3, 4, 6]);
    assert_eq!(clauses, ["b", "f(g)"]);
}

#[test]
fn an_excerpt_is_short_and_cannot_drive_a_terminal() {
    let (errors, _) = read_all(&format!("a({}'\x1b[2J\u{9b}\u{202e}' oops).", "b,".repeat(5000)));
    let message = &errors[0].1;
    assert!(
        message.contains("bad.pl:1:10012") && message.contains("oops") && message.len() < 1000,
        "{message}"
    );
    assert!(!message.contains(['\x1b', '\u{9b}', '\u{202e}']));
}

#[test]
fn text_that_ends_too_soon_is_told_from_text_that_is_wrong() {
    let is_unfinished = |text| Reader::new(text).read(&Syntax::swi()).unwrap().unwrap_err().is_unfinished;
    assert!(["a", "a,", "a(b", "a('b.\n", "a /* b."].into_iter().all(is_unfinished));
    assert!(!["a b", "a(b.", "a)."].into_iter().any(is_unfinished));
}
