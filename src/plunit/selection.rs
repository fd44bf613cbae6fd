//! Which tests to run: the files that a folder stands for, and the tests that a name stands for.

use crate::program::{LoadOptions, Program, Test, TestUnit};
use crate::syntax::{WriteOptions, write};
use std::path::{Path, PathBuf};

/// Loads each `.plt` file beside a file that is loaded, into the module of that file.
pub const LOAD_TEST_FILES: &str = ":- load_test_files([]).\n";

/// The files to load for the tests of these files and folders, and the text to load after them.
pub fn test_sources(
    paths: &[PathBuf],
    options: &LoadOptions,
) -> Result<(Vec<PathBuf>, &'static str), String> {
    let system = &options.system;
    let has_extension = |path: &Path, wanted: &str| path.extension().is_some_and(|found| found == wanted);
    let has_tests_beside =
        |file: &Path| !has_extension(file, "plt") && system.is_file(&file.with_extension("plt"));
    let holds_tests = |file: &Path| {
        // A pipe can be read only once.
        let bytes = system.is_file(file).then(|| system.read(file, options.max_file_size).ok()).flatten();
        has_extension(file, "plt")
            || String::from_utf8_lossy(&bytes.unwrap_or_default()).contains("begin_tests(")
    };
    let (mut files, mut loads_beside) = (Vec::new(), false);
    for path in paths {
        if !system.is_folder(path) {
            files.push(path.clone());
            continue;
        }
        let mut found = files_under(path, options)?;
        found.retain(|file| match has_extension(file, "plt") {
            true => !system.is_file(&file.with_extension("pl")),
            false => has_extension(file, "pl") && (has_tests_beside(file) || holds_tests(file)),
        });
        if found.is_empty() {
            return Err(format!("{} holds no .plt file, and no .pl file with `begin_tests`", path.display()));
        }
        loads_beside |= found.iter().any(|file| has_tests_beside(file));
        files.extend(found);
    }
    loads_beside |=
        files.iter().any(|file| has_tests_beside(file)) && !files.iter().any(|file| holds_tests(file));
    Ok((files, if loads_beside { LOAD_TEST_FILES } else { "" }))
}

/// In the order of their paths. Hidden entries and links to folders are passed over.
fn files_under(folder: &Path, options: &LoadOptions) -> Result<Vec<PathBuf>, String> {
    let (mut files, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = pending.pop() {
        let entries = options.system.list(&folder);
        for entry in entries.map_err(|error| format!("cannot list {}: {error}", folder.display()))? {
            match options.system.metadata(&entry) {
                _ if entry.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.')) => {}
                Ok(metadata) if metadata.is_file => {
                    files.push(entry.strip_prefix(".").unwrap_or(&entry).to_owned())
                }
                Ok(metadata) if metadata.is_folder && !metadata.is_link => pending.push(entry),
                _ => {}
            }
        }
    }
    files.sort();
    Ok(files)
}

/// `unit:test`, as `select` takes it.
pub fn test_title(program: &Program, unit: &TestUnit, test: &Test) -> String {
    format!("{}:{}", unit.name, write(&test.name, &program.syntax, WriteOptions::default()))
}

/// The tests to run: those in one of `units` that one of `names` stands for. An empty list allows all. A name
/// is a unit's, a test's, or `unit:test`. To find no test is an error, so that a slip cannot pass for success.
pub fn select(program: &Program, units: &[String], names: &[String]) -> Result<Vec<TestUnit>, String> {
    if program.units.iter().all(|unit| unit.tests.is_empty()) {
        if program.left_out.iter().flat_map(|lost| &lost.predicates).any(|name| &*name.name == "test") {
            return Err("every test has an error, so none is left to run".into());
        }
        return Err("these files hold no tests: put them between `:- begin_tests(Name).` and \
                    `:- end_tests(Name).`, or name the test file too"
            .into());
    }
    let known = Vec::from_iter(program.units.iter().map(|unit| &*unit.name));
    if let Some(unknown) = units.iter().find(|name| !known.contains(&name.as_str())) {
        return Err(format!("there is no test unit {unknown}; the units are {}", known.join(", ")));
    }
    let title = |unit: &TestUnit, test: &Test| test_title(program, unit, test);
    let stands_for = |name: &str, unit: &TestUnit, test: &Test| {
        let title = title(unit, test);
        [&*unit.name, &title, &title[unit.name.len() + 1..]].contains(&name)
    };
    let mut chosen = program.units.clone();
    chosen.retain(|unit| units.is_empty() || units.iter().any(|name| **name == *unit.name));
    let all = || chosen.iter().flat_map(|unit| unit.tests.iter().map(move |test| (unit, test)));
    if let Some(unknown) = names.iter().find(|name| !all().any(|(unit, test)| stands_for(name, unit, test))) {
        let in_unit = all().filter(|(unit, _)| unknown.starts_with(&format!("{}:", unit.name)));
        let titles = Vec::from_iter(in_unit.map(|(unit, test)| title(unit, test)));
        return Err(match titles.is_empty() {
            true => format!("there is no test or unit {unknown}; the units are {}", known.join(", ")),
            false => format!("there is no test {unknown}; that unit has {}", titles.join(", ")),
        });
    }
    if !names.is_empty() {
        for unit in &mut chosen {
            let mut tests = std::mem::take(&mut unit.tests);
            tests.retain(|test| names.iter().any(|name| stands_for(name, unit, test)));
            unit.tests = tests;
        }
        chosen.retain(|unit| !unit.tests.is_empty());
    }
    Ok(chosen)
}
