//! Tests as files of input and output, as judges such as Mooshak have them.

use super::calls::calls;
use super::goals::{ReferenceGoal, read_goals};
use super::suite::{exercises_among, loads_a_file};
use crate::oracle::judge::{Check, Requirement};
use crate::plunit::without_leading_equations;
use crate::program::{Indicator, LoadError, LoadOptions, PredicateId, Program, USER};
use crate::runtime::engine::Query;
use crate::syntax::{Term, apart, read_file};
use std::path::{Path, PathBuf};

pub struct TeacherCase {
    pub name: String,
    /// Its queries as they are written.
    pub input: String,
    pub output: String,
    /// Runs each query to its first answer, and goes on after a failure or an error, as a file of directives does.
    pub query: Query,
    pub calls: Vec<Indicator>,
    /// Each query, without the goals that only print its result.
    pub subjects: Vec<Term>,
    /// Those of `subjects` that the reference can run.
    pub goals: Vec<ReferenceGoal>,
    /// Its input loads a file. That is left out, as it may be a solution.
    pub loads_a_file: bool,
}

impl TeacherCase {
    /// The cases of a folder, in the order of their names. `program` has the given files, and perhaps the reference.
    pub fn read_all(
        folder: &Path,
        program: &Program,
        is_helper: &dyn Fn(PredicateId) -> bool,
        has_reference: bool,
        options: &LoadOptions,
    ) -> Result<Vec<TeacherCase>, LoadError> {
        let refuse = LoadError::unplaced;
        let mut cases = Vec::new();
        for (name, input, output) in files(folder, options).map_err(refuse)? {
            let output = read_file(&*options.system, &output, options.max_file_size).map_err(refuse)?.text;
            let mut queries = read_goals(&input, &program.syntax, options, |query, text, _| {
                Ok((query.goal, text.to_owned()))
            })?;
            let count = queries.len();
            queries.retain(|(goal, _)| !goal.conjuncts().into_iter().any(loads_a_file));
            let exercises =
                |goal: &Term| exercises_among(calls(goal, USER, program, is_helper), program, has_reference);
            let whole =
                Term::conjunction(queries.iter().enumerate().map(|(tag, (goal, _))| apart(goal, tag)));
            let (mut called, mut seen) = (exercises(&whole), std::collections::HashSet::new());
            called.retain(|name| {
                seen.insert(name.clone()) && (!has_reference || program.resolve(USER, name).is_some())
            });
            let is_exercise = |goal: &Term| exercises(goal).iter().any(|name| called.contains(name));
            cases.push(TeacherCase {
                name,
                input: Vec::from_iter(queries.iter().map(|(_, text)| text.trim_end_matches('.')))
                    .join(".\n?- "),
                output,
                query: Query::new(Term::conjunction(
                    queries.iter().enumerate().map(|(tag, (goal, _))| as_directive(&apart(goal, tag))),
                )),
                subjects: queries.iter().filter_map(|(goal, _)| subject(goal, &is_exercise)).collect(),
                calls: called,
                goals: Vec::new(),
                loads_a_file: queries.len() < count,
            });
        }
        Ok(cases)
    }

    pub fn check(&self) -> Check {
        Check::new(self.query.clone(), Requirement::PrintsLines(self.output.clone()))
    }
}

/// The name, input file and output file of each case.
fn files(folder: &Path, options: &LoadOptions) -> Result<Vec<(String, PathBuf, PathBuf)>, String> {
    let (system, mut cases) = (&options.system, Vec::new());
    for path in
        system.list(folder).map_err(|error| format!("--cases: cannot read {}: {error}", folder.display()))?
    {
        let (name, pair) = match path.extension().and_then(|extension| extension.to_str()) {
            _ if system.is_folder(&path) => (path.file_name(), [path.join("input"), path.join("output")]),
            Some("in" | "out") => (path.file_stem(), [path.with_extension("in"), path.with_extension("out")]),
            _ => continue,
        };
        let name = name.unwrap_or_default().to_string_lossy().into_owned();
        match (pair.each_ref().map(|file| system.is_file(file)), pair) {
            _ if name.starts_with('.') => {}
            ([true, true], [input, output]) => cases.push((name, input, output)),
            ([true, false], [there, absent]) | ([false, true], [absent, there]) => {
                return Err(format!("--cases: there is {}, but no {}", there.display(), absent.display()));
            }
            _ => {}
        }
    }
    // test2 comes before test10.
    let key = |name: &str| {
        let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
        (stem.to_owned(), name[stem.len()..].parse::<u64>().ok(), name.to_owned())
    };
    cases.sort_by_key(|(name, input, _)| (key(name), input.clone()));
    cases.dedup();
    let help = "a test is a subfolder with `input` and `output`, or a pair NAME.in and NAME.out";
    if cases.is_empty() {
        Err(format!("--cases: {} holds no test: {help}", folder.display()))
    } else {
        Ok(cases)
    }
}

fn as_directive(goal: &Term) -> Term {
    let (ball, nothing) = (Term::var("_#ball"), Term::atom("true"));
    // A double negation keeps the queries' terms out of the answer, and leaves `ball` free for the next query.
    let once = Term::app("ignore", [Term::app("catch", [goal.clone(), ball, nothing])]);
    Term::app("\\+", [Term::app("\\+", [once])])
}

/// The first branch of a query, up to its last call of an exercise.
fn subject(query: &Term, is_exercise: &dyn Fn(&Term) -> bool) -> Option<Term> {
    let mut goals = without_leading_equations(query);
    while let Some(last) = goals.pop() {
        match last.parts() {
            _ if !is_exercise(&last) => {}
            Some((";", [first, _]) | ("once" | "ignore" | "\\+", [first])) => {
                goals.extend(first.conjuncts().into_iter().cloned())
            }
            Some(("->" | "*->", parts @ [_, _])) => {
                goals.extend(parts.iter().flat_map(Term::conjuncts).cloned())
            }
            _ => {
                goals.push(last);
                return Some(Term::conjunction(without_leading_equations(&Term::conjunction(goals))));
            }
        }
    }
    None
}
