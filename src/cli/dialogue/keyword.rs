//! A line that the person typed, as a word and what follows it. Reading it changes nothing.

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

/// Each word has a first letter of its own, which may be typed in its place.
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

/// Splits a line into its keyword and the rest. A final full stop, typed from Prolog habit, is dropped.
pub fn read(line: &str) -> Option<(Keyword, &str)> {
    let line = line.trim().trim_end_matches('.').trim_end();
    let (first, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let is_meant = |name: &str| first.eq_ignore_ascii_case(name) || first.eq_ignore_ascii_case(&name[..1]);
    WORDS.iter().find(|(name, _)| is_meant(name)).map(|&(_, word)| (word, rest.trim()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_word_has_a_letter_and_a_line_of_help() {
        for (name, word) in WORDS {
            assert_eq!(read(&name[..1]), Some((word, "")));
            assert_eq!(read(&format!(" {}  2.3. ", name.to_uppercase())), Some((word, "2.3")));
            assert!(
                word == Keyword::Help
                    || include_str!("help.txt").contains(&format!("{}, {name}", &name[..1]))
            );
        }
        assert_eq!([read(""), read("nope"), read("é")], [None; 3]);
    }
}
