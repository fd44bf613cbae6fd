//! The transcripts and pictures in the docs are what the program makes today, and every link leads
//! somewhere. After a change, `UPDATE_DOCS=1 cargo test --test it docs` writes the transcripts and
//! pictures anew.

use regex::Regex;
use std::fs;
use std::path::{Path, PathBuf};

use crate::desk::Desk;
use crate::pictures::cutset_in;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_default().replace("\r\n", "\n")
}

fn pages() -> Vec<PathBuf> {
    let files = ["docs", "docs/causes", "docs/rules"]
        .into_iter()
        .flat_map(|name| fs::read_dir(root().join(name)).unwrap());
    let files = files.map(|entry| entry.unwrap().path()).chain([root().join("README.md")]);
    files.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

fn check(path: &Path, made: &str) {
    if std::env::var_os("UPDATE_DOCS").is_some() && read(path) != made {
        fs::write(path, made).unwrap();
    }
    let kept = read(path);
    let difference = kept.lines().zip(made.lines()).find(|(kept, made)| kept != made);
    assert!(kept == made, "{} is out of date (UPDATE_DOCS=1 renews it): {difference:#?}", path.display());
}

/// Runs the command of a `console` block, and gives the block as it should stand between its fences.
///
/// What follows each `>` prompt is typed, unless an oracle's name shows that the person did not answer.
/// The command runs in `examples`, unless it names that folder. Standard output and error are merged,
/// as on a terminal. An exit code other than 0 goes on the fence, as in `console exit=1`, where a
/// rendered page does not show it.
fn replay(block: &str) -> String {
    let mut lines = block.lines().skip(1);
    let command = lines.next().unwrap();
    let words = shlex::split(command.strip_prefix("$ cutset ").unwrap()).unwrap();
    let typed = lines.filter_map(|line| line.strip_prefix("   > ")).filter(|answer| !answer.contains("  ("));
    let desk = Desk::with(&[("typed", &typed.map(|answer| format!("{answer}\n")).collect::<String>())]);
    let screen = fs::File::create(desk.path().join("screen")).unwrap();
    let status = desk
        .command(&Vec::from_iter(words.iter().map(String::as_str)))
        .current_dir(if command.contains("examples/") { root().to_owned() } else { root().join("examples") })
        .stdin(fs::File::open(desk.path().join("typed")).unwrap())
        .stdout(screen.try_clone().unwrap())
        .stderr(screen)
        .status()
        .unwrap();
    let shown = desk.read("screen");
    assert!(!shown.contains("panicked"), "{command}\n{shown}");
    match status.code() {
        Some(0) => format!("console\n{command}\n{shown}"),
        Some(code) => format!("console exit={code}\n{command}\n{shown}"),
        None => panic!("`{command}` ended with {status}"),
    }
}

#[test]
fn the_transcripts_are_true() {
    for page in pages() {
        let renewed = |(index, part): (usize, &str)| match index % 2 == 1 && part.starts_with("console") {
            true => replay(part),
            false => part.to_owned(),
        };
        check(&page, &Vec::from_iter(read(&page).split("```").enumerate().map(renewed)).join("```"));
    }
}

/// `UPDATE_DOCS` would accept a dialogue that has gone astray, so its ending is checked apart.
#[test]
fn the_dialogue_in_the_readme_ends_in_the_right_fix() {
    let readme = read(&root().join("README.md"));
    let dialogue = replay(readme.split("```").find(|part| part.starts_with("console")).unwrap());
    let last_added = dialogue.lines().rev().find_map(|line| line.trim_start().strip_prefix('+'));
    assert_eq!(last_added.map(str::trim), Some("insert(X, [Y|Ys], [X,Y|Ys]) :- X =< Y."), "{dialogue}");
}

fn text_outside_code_blocks(page: &Path) -> String {
    read(page).split("```").step_by(2).collect()
}

/// The anchor that GitHub gives to each heading.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
    };
    text_outside_code_blocks(page).lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn every_relative_link_resolves() {
    let inline_code = Regex::new("`[^`]*`").unwrap();
    let link = Regex::new(r"\]\(([^)]+)\)").unwrap();
    let mut broken = Vec::new();
    for page in pages() {
        let text = text_outside_code_blocks(&page);
        let text = inline_code.replace_all(&text, "");
        for (_, [target]) in link.captures_iter(&text).map(|found| found.extract()) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            let resolves = path.exists() && (anchor.is_empty() || anchors(&path).contains(&anchor.into()));
            if !resolves && !target.contains("://") {
                broken.push(format!("{}: {target}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "these links lead nowhere:\n{}", broken.join("\n"));
}

#[test]
fn every_path_into_the_project_exists() {
    let path = Regex::new(r"`((?:src|prolog|tests|docs|benches)/[\w./-]+)`").unwrap();
    for page in pages() {
        for (_, [path]) in path.captures_iter(&text_outside_code_blocks(&page)).map(|found| found.extract()) {
            assert!(root().join(path).exists(), "{} names {path}", page.display());
        }
    }
}

#[test]
fn the_tutorial_shows_the_meta_interpreter_as_it_is() {
    let clauses = include_str!("../../examples/prove.pl").split_once("*/").unwrap().1;
    assert!(include_str!("../../docs/tutorial.md").contains(clauses.trim()));
}

#[test]
fn the_pictures_are_the_programs_own() {
    let folder = tempfile::tempdir().unwrap();
    let run = |command: &str, flags: &[&str]| {
        let words = shlex::split(command).unwrap();
        let words = Vec::from_iter(words.iter().map(String::as_str).chain(flags.iter().copied()));
        cutset_in(&root().join("examples"), &words, "").out
    };
    let picture = |name: &str| root().join(format!("docs/pictures/{name}.svg"));
    let sort = "sort.pl --goal 'isort([3,2,1], Sorted)'";
    for view in ["proof", "execution"] {
        check(
            &picture(&format!("sort-{view}")),
            &run(&format!("graph {sort} --format svg --view {view}"), &[]),
        );
    }
    for (name, command, steps) in [
        ("sort", format!("debug {sort} --reference sort_fixed.pl"), &[1, 2, 3][..]),
        ("deadlock", "prune graphs/deadlock.json --spec graphs/deadlock.pl".into(), &[1]),
    ] {
        let slides = folder.path().join(name);
        run(&command, &["--slides", slides.to_str().unwrap()]);
        for step in steps {
            let slide = fs::read_to_string(slides.join(format!("step-{step}.svg"))).unwrap();
            check(&picture(&format!("{name}-step-{step}")), &slide);
        }
    }
}
