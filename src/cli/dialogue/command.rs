//! A line that the person typed, as a word and what follows it. Reading it changes nothing.

use crate::cli::advisers::indicator;
use crate::program::{PredicateId, Program};
use crate::syntax::printable;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Yes,
    No,
    Inadmissible,
    Skip,
    Trust,
    Undo,
    Mark,
    Parts,
    Whole,
    Clause,
    From,
    Browse,
    Judge,
    Quit,
    Help,
}

/// Each has a first letter of its own, which may stand for it.
const WORDS: [(&str, Keyword); 16] = [
    ("yes", Keyword::Yes),
    ("no", Keyword::No),
    ("inadmissible", Keyword::Inadmissible),
    ("skip", Keyword::Skip),
    ("trust", Keyword::Trust),
    ("undo", Keyword::Undo),
    ("mark", Keyword::Mark),
    ("parts", Keyword::Parts),
    ("whole", Keyword::Whole),
    ("clause", Keyword::Clause),
    ("from", Keyword::From),
    ("browse", Keyword::Browse),
    ("judge", Keyword::Judge),
    ("quit", Keyword::Quit),
    ("help", Keyword::Help),
    ("?", Keyword::Help),
];

/// A final full stop is dropped, since Prolog programmers type one from habit.
pub fn read(line: &str) -> Option<(Keyword, &str)> {
    let line = line.trim().trim_end_matches('.').trim_end();
    let (first, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let is_meant = |name: &str| first.eq_ignore_ascii_case(name) || first.eq_ignore_ascii_case(&name[..1]);
    WORDS.iter().find(|(name, _)| is_meant(name)).map(|&(_, word)| (word, rest.trim()))
}

/// What follows `undo`.
pub fn answer_number(text: &str) -> Result<Option<usize>, String> {
    let number = (!text.is_empty()).then(|| text.parse()).transpose();
    number.map_err(|_| "After `undo`, give the number of an answer, or nothing for the last one.".into())
}

/// The predicates that `trust TEXT` means, and what to call them. `current` is the one asked about.
pub fn trusted(
    program: &Program,
    current: Option<PredicateId>,
    text: &str,
) -> Result<(Vec<PredicateId>, String), String> {
    let all = || program.predicate_ids();
    let path = |predicate: PredicateId| {
        let first = *program.predicates[predicate].clauses.first()?;
        Some(program.sources.path(program.clauses[first].span))
    };
    let is_named = |&predicate: &PredicateId| {
        let own = &program.predicates[predicate].indicator;
        indicator(text).map_or(*own.name == *text.trim_matches('\''), |named| named == *own)
    };
    let named: Vec<PredicateId> =
        if text.is_empty() { Vec::from_iter(current) } else { all().filter(is_named).collect() };
    if !named.is_empty() {
        let names: Vec<String> =
            named.iter().map(|&one| program.predicates[one].indicator.to_string()).collect();
        return Ok((named, names.join(" and ")));
    }
    let file = if matches!(text, "" | "file") {
        current
            .and_then(path)
            .ok_or("This is not a call to one predicate. Name what to trust, as in `trust insert/3`.")?
    } else {
        text
    };
    let is_within =
        |&predicate: &PredicateId| path(predicate).is_some_and(|path| Path::new(path).ends_with(file));
    let within: Vec<PredicateId> = all().filter(is_within).collect();
    if within.is_empty() {
        return Err(format!("The program has no predicate and no file {}.", printable(text)));
    }
    Ok((within, format!("all of {}", printable(file))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_word_has_a_letter_and_a_line_of_help() {
        for (name, word) in WORDS {
            assert_eq!(read(&name[..1]), Some((word, "")));
            assert_eq!(read(&format!(" {}  2.3. ", name.to_uppercase())), Some((word, "2.3")));
            assert!(word == Keyword::Help || super::super::HELP.contains(&format!("{}, {name}", &name[..1])));
        }
        assert_eq!([read(""), read("nope"), read("é")], [None; 3]);
    }
}
