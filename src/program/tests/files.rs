//! Programs of several files, and files that cannot be loaded.

use super::*;
use std::fs;
use tempfile::TempDir;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// Loads the first of the files.
fn load(files: &[(&str, &str)]) -> Result<Program, LoadError> {
    Program::load_with(&[folder(files).path().join(files[0].0)], &LoadOptions::native())
}

#[test]
fn files_are_found_beside_their_loader_and_loaded_once() {
    let program = load(&[
        (
            "a.pl",
            "a. :- [sub/b]. :- ensure_loaded('sub/c.pl'). :- include(d). :- include(d). :- load_test_files([]).",
        ),
        ("sub/b.pl", "b. :- consult(c)."),
        ("sub/c.pl", "c. :- ensure_loaded('../a')."),
        ("d.pl", "a :- d."),
        ("a.plt", "t."),
    ]);
    assert_eq!(listing(&program.unwrap()), ["a", "b", "c", "a:-d", "a:-d", "t"]);
}

#[test]
fn a_later_file_replaces_a_predicate_unless_it_is_multifile() {
    let program =
        load(&[("a.pl", ":- multifile m/1. p(1). p(2). m(1). :- [b]. q."), ("b.pl", "p(3). m(2).")]).unwrap();
    assert_eq!(listing(&program), ["m(1)", "p(3)", "m(2)", "q"]);
    let indices = |predicate: &Predicate| Vec::from_iter(predicate.clauses.iter().map(|id| id.index()));
    assert_eq!(Vec::from_iter(program.predicates.iter().map(indices)), [&[0, 2][..], &[1], &[3]]);
    assert!(program.warnings[0].message.contains("replaces the definition of p/1"));
}

#[test]
fn imports_are_selected_renamed_and_passed_on() {
    let program = load(&[
        ("a.pl", ":- use_module(b, [p/0 as r, s/0]). :- use_module(c, except([s/0, u/0])). own."),
        ("b.pl", ":- module(b, [p/0, q/0]). :- reexport(c, [s/0]). p. q."),
        ("c.pl", ":- module(c, [s/0, t/0, u/0]). :- use_module(b). s. t. u."),
    ])
    .unwrap();
    let from_user = ["p", "q", "r", "s", "t", "u"].map(|name| reached(&program, "user", name, 0));
    assert_eq!(from_user, [None, None, Some("b"), Some("c"), Some("c"), None]);
    assert_eq!([reached(&program, "c", "q", 0), reached(&program, "c", "own", 0)], [Some("b"), Some("user")]);
}

#[test]
fn a_module_has_its_own_flags_and_exports_only_some_operators() {
    let program = load(&[
        ("a.pl", ":- set_prolog_flag(double_quotes, chars). :- use_module(b). a(\"x\" shown y)."),
        ("b.pl", ":- module(b, [op(700, xfx, shown)]). :- op(700, xfx, hidden). b(\"x\" hidden y)."),
    ])
    .unwrap();
    assert_eq!(listing(&program), ["b: b(hidden(\"x\",y))", "a([x]shown y)"]);
}

#[test]
fn an_inclusion_cycle_is_an_error() {
    let error = load(&[("a.pl", ":- include(b)."), ("b.pl", ":- include(a).")]).unwrap_err();
    assert!(error.to_string().contains("includes itself"), "{error}");
}

#[test]
fn a_directive_reaches_other_files_only_with_allow_io() {
    let folder = folder(&[("a.pl", ":- include('notes.txt'). :- [link]."), ("notes.txt", "private words.")]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("notes.txt", folder.path().join("link.pl")).unwrap();
    let message = |allow_io| {
        let options = LoadOptions { allow_io, ..LoadOptions::native() };
        Program::load_with(&[folder.path().join("a.pl")], &options).unwrap_err().to_string()
    };
    assert!(!message(false).contains("private words") && message(false).contains("--allow-io"));
    assert!(message(true).contains("private words"));
}

#[test]
fn every_unreadable_file_is_reported() {
    let folder = folder(&[("big.pl", &"a.\n".repeat(400)), ("binary.pl", "\0\0\0\x01")]);
    let files = ["missing.pl", "", "big.pl", "binary.pl"].map(|name| folder.path().join(name));
    let error = Program::load_with(&files, &LoadOptions { max_file_size: 1024, ..LoadOptions::native() })
        .unwrap_err();
    for cause in ["no such file", "a directory", "larger than 1 KiB; --max-file-size", "a binary file"] {
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn an_edit_to_any_file_is_noticed() {
    let folder = folder(&[("a.pl", ":- [b]."), ("b.pl", "b.")]);
    let program = Program::load_with(&[folder.path().join("a")], &LoadOptions::native()).unwrap();
    assert!(!program.changed_on_disk());
    fs::write(folder.path().join("b.pl"), "b. b.").unwrap();
    assert!(program.changed_on_disk());
}
