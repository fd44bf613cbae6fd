//! Finds the student who owns a file or folder, from the name that a learning platform gave it.

use regex::Regex;
use std::sync::LazyLock;

/// In each, `who` is the student, and `key` is the same for all the files of one submission.
const PATTERNS: [&str; 4] = [
    // Moodle
    r"^(?<key>(?<who>.+?)_\d+)_assignsubmission_",
    // Blackboard
    r"^(?<key>.+_(?<who>[^_]+)_attempt_\d{4}(-\d\d){5})",
    // Brightspace
    r"^(?<key>\d+-\d+ - (?<who>.+?)) - ",
    // Canvas
    r"^(?<key>(?<who>[^_]+)_(LATE_|late_)?\d{3,})_\d{5,}_.",
];

pub struct Owner {
    pub name: String,
    pub key: String,
}

pub fn owner(name: &str) -> Option<Owner> {
    static ALL: LazyLock<[Regex; 4]> =
        LazyLock::new(|| PATTERNS.map(|pattern| Regex::new(pattern).expect("the pattern is well formed")));
    let captures = ALL.iter().find_map(|pattern| pattern.captures(name))?;
    let key = captures["key"].replace("_LATE_", "_").replace("_late_", "_");
    Some(Owner { name: captures["who"].to_owned(), key })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exported_names_are_told_from_others() {
        for (file, student) in [
            ("Inés de la Peña_4711_assignsubmission_file_", Some("Inés de la Peña")),
            ("Lab_2_s123_attempt_2025-03-01-10-59-59_my_lists.pl", Some("s123")),
            ("81234-5567 - Jo Ng - Mar 1, 2025 1059 AM - a.pl", Some("Jo Ng")),
            ("ngjo_LATE_1234_987654_lists-1.pl", Some("ngjo")),
            ("hw_1_2_ann.pl", None),
            ("lab_2024_2025_ann.pl", None),
        ] {
            assert_eq!(owner(file).map(|owner| owner.name).as_deref(), student, "{file}");
        }
    }
}
