//! The code map of `docs/architecture.md`, held against the source.

use petgraph::{algo::kosaraju_scc, graph::DiGraph};
use regex::Regex;
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

type Module = Vec<String>;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = entries.filter(|path| path.file_stem().is_some_and(|stem| stem != "tests"));
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// Each module's code, without comments and tests.
fn modules() -> Vec<(Module, String)> {
    let source = root().join("src");
    let read = |path: PathBuf| {
        let relative = path.strip_prefix(&source).unwrap().with_extension("");
        let module =
            relative.iter().map(|part| part.to_str().unwrap().to_owned()).filter(|part| part != "mod");
        let text = std::fs::read_to_string(&path).unwrap();
        let lines = text.lines().take_while(|line| *line != "mod tests {");
        (
            module.collect(),
            lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n"),
        )
    };
    files(&source)
        .into_iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
        .map(read)
        .collect()
}

/// The paths from the crate's root that a module's code names.
fn uses(module: &Module, code: &str) -> Vec<Module> {
    let path = Regex::new(r"\b(crate::|(?:super::)+)((?:\w+::)*)(\w+|\{[^;]*\})").unwrap();
    let mut found = Vec::new();
    for parts in path.captures_iter(code) {
        let kept = if &parts[1] == "crate::" { 0 } else { module.len() - parts[1].matches("super").count() };
        let stem = module[..kept].iter().map(String::as_str).chain(parts[2].split_terminator("::"));
        let ends = parts[3].split(['{', '}', ',']).map(|end| end.trim().split("::").next().unwrap());
        found.extend(
            ends.filter(|end| !end.is_empty())
                .map(|end| stem.clone().chain([end]).map(String::from).collect()),
        );
    }
    found
}

/// In the order of the code map.
fn layers() -> Vec<String> {
    let page = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    Regex::new(r"(?m)^\| `src/(\w+)` \|").unwrap().captures_iter(&page).map(|row| row[1].to_owned()).collect()
}

#[test]
fn a_module_uses_only_those_above_it_in_the_code_map() {
    let (layers, modules) = (layers(), modules());
    let rank = |name: &String| layers.iter().position(|layer| layer == name);
    let mut seen = BTreeSet::new();
    for (module, code) in modules.iter().filter(|(module, _)| !["lib", "main"].contains(&&*module[0])) {
        let place = rank(&module[0]).unwrap_or_else(|| panic!("{} is not in the code map", module[0]));
        for used in uses(module, code) {
            assert!(rank(&used[0]).is_some_and(|other| other <= place), "{module:?} uses {used:?}");
            seen.insert(used[0].clone());
        }
    }
    // Only JavaScript calls the playground.
    seen.insert("playground".into());
    assert_eq!(seen, BTreeSet::from_iter(layers));
}

/// A file and the `mod.rs` that declares it may use each other.
#[test]
fn the_files_of_a_folder_form_no_circle() {
    let modules = modules();
    let named = Vec::from_iter(modules.iter().map(|(module, code)| (module, uses(module, code))));
    let (mut graph, mut nodes) = (DiGraph::<&[String], ()>::new(), HashMap::new());
    for (module, used) in named.iter().flat_map(|(module, all)| all.iter().map(move |used| (module, used))) {
        if let Some(fork) = module.iter().zip(used).position(|(a, b)| a != b) {
            let [from, to] = [&module[..=fork], &used[..=fork]]
                .map(|name| *nodes.entry(name).or_insert_with(|| graph.add_node(name)));
            graph.update_edge(from, to, ());
        }
    }
    let circles = Vec::from_iter(
        kosaraju_scc(&graph)
            .into_iter()
            .filter(|circle| circle.len() > 1)
            .map(|circle| Vec::from_iter(circle.iter().map(|&node| graph[node].join("::")))),
    );
    assert!(graph.edge_count() > 100 && circles.is_empty(), "{circles:?}");
}

/// Fails unless `pattern` is found, and only in the modules under `homes`.
#[track_caller]
fn assert_only_in(homes: &[&str], pattern: &str) {
    let pattern = Regex::new(pattern).unwrap();
    let users = modules().into_iter().filter(|(_, code)| pattern.is_match(code));
    let users = Vec::from_iter(users.map(|(module, _)| module.join("::")));
    let strays = Vec::from_iter(users.iter().filter(|user| !homes.iter().any(|home| user.starts_with(home))));
    assert!(!users.is_empty() && strays.is_empty(), "{pattern} is in {strays:?}");
}

#[test]
fn only_the_worker_names_scryer() {
    assert_only_in(&["runtime::engine::scryer::worker"], "scryer_prolog");
}

#[test]
fn only_the_front_ends_and_the_native_system_touch_the_machine() {
    let homes = ["cli", "main", "system::native"];
    assert_only_in(&homes, r"\be?print(ln)?!|\bstd(in|out|err)\(\)");
    assert_only_in(&homes, r"\b(fs|tempfile)::|\bstd::(process|env)\b|\b(Instant|SystemTime)\b");
    assert_only_in(&homes, r"\.(exists|is_file|is_dir|canonicalize|read_dir|metadata)\(\)");
    assert_only_in(&["cli"], r"\b(clap|indicatif|rustyline|axum|tokio)::");
}

#[test]
fn the_front_ends_run_programs_only_through_the_workbench() {
    let engine = Regex::new(r"(?i)\b(engine|recorder|backend)\b").unwrap();
    let text = Regex::new(r#""(?:[^"\\]|\\[\s\S])*""#).unwrap();
    for (module, code) in
        modules().iter().filter(|(module, _)| ["cli", "page", "playground"].contains(&&*module[0]))
    {
        assert_eq!(engine.find(&text.replace_all(code, "")), None, "in {module:?}");
        for used in uses(module, code) {
            assert!(!["runtime", "record"].contains(&&*used[0]), "{module:?} uses {used:?}");
        }
    }
}

#[test]
fn what_only_words_or_draws_runs_nothing() {
    let name = Regex::new(r"\b(Engine|Recorder|Workbench)\b").unwrap();
    for (module, code) in modules().iter().filter(|(module, _)| ["wording", "report"].contains(&&*module[0]))
    {
        assert_eq!(name.find(code), None, "in {module:?}");
    }
}

const BACKENDS: [&str; 5] = [
    "runtime::engine::scryer",
    "runtime::engine::swipl",
    "runtime::engine::kernel",
    "runtime::compile",
    "runtime::host",
];

/// Matches where Rust builds or takes apart a term whose name is a plan, a message or a command of the kernel.
fn kernel_word_pattern() -> Regex {
    let head = Regex::new(r"\b(?:follow|start_sifting|obey|ask|tell)\(([a-z_]+)").unwrap();
    let texts =
        files(&root().join("prolog/kernel")).into_iter().map(|file| std::fs::read_to_string(file).unwrap());
    let text = String::from_iter(texts);
    let words = BTreeSet::from_iter(head.captures_iter(&text).map(|found| found.get(1).unwrap().as_str()));
    let word = format!(r#""(?:{})""#, Vec::from_iter(words).join("|"));
    Regex::new(&format!(r"Term::(?:app|atom)\(\s*{word}|\({word}, \[")).unwrap()
}

#[test]
fn only_the_backend_speaks_the_words_of_the_kernel() {
    let pattern = kernel_word_pattern();
    for line in
        [r#"Term::atom("plain")"#, r#"Term::app("within", [call, plan])"#, r#"("seen", [port, call])"#]
    {
        assert!(pattern.is_match(line), "{line} would go unnoticed");
    }
    // The host's requests are goals of the library, and some have the same names.
    let homes = BACKENDS;
    for (module, code) in modules() {
        let (module, word) = (module.join("::"), pattern.find(&code).map(|word| word.as_str()));
        assert!(word.is_none() || homes.iter().any(|home| module.starts_with(home)), "{module} has {word:?}");
    }
}

/// Privacy keeps these from all outside `runtime`. This keeps them from the part of it that backends share.
#[test]
fn only_the_backend_names_the_compiler_the_host_and_the_wire() {
    let name = Regex::new(r"\b(Compiler|Host)\b|\bMode::(Native|Recorded)|\b(compile|host|wire)::").unwrap();
    let public = Regex::new(r"\bpub(\(crate\))? mod (compile|host|backend|scryer|swipl);").unwrap();
    let homes = BACKENDS;
    for (module, code) in modules() {
        let module = module.join("::");
        // The root of `runtime` passes on what the library holds.
        let is_home = module == "runtime" || homes.iter().any(|home| module.starts_with(home));
        assert!(is_home || !name.is_match(&code), "{module} has {:?}", name.find(&code));
        assert!(!public.is_match(&code), "{module} has {:?}", public.find(&code));
    }
}

/// `prolog/kernel/cells.pl` says why.
#[test]
fn no_global_variable_of_the_embedded_engine_has_a_name_of_five_or_six_bytes() {
    let access = Regex::new(r"\b(?:\w*global_var'|set_global|counter|advance)\(([a-z_]+)[,)]").unwrap();
    let sources =
        ["prolog/kernel", "prolog/library"].into_iter().flat_map(|folder| files(&root().join(folder)));
    let text = String::from_iter(sources.map(|file| std::fs::read_to_string(file).unwrap()));
    let names = BTreeSet::from_iter(access.captures_iter(&text).map(|found| found[1].to_owned()));
    assert!(names.len() > 20 && names.iter().all(|name| !matches!(name.len(), 5 | 6)), "{names:?}");
}
