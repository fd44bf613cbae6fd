//! An example for each symptom. The playground's builder reads this file too.

use serde::Serialize;

#[derive(Serialize)]
pub struct Lesson {
    pub title: &'static str,
    pub query: &'static str,
    pub hint: &'static str,
    pub file: &'static str,
    #[serde(skip)]
    pub text: &'static str,
}

macro_rules! lessons {
    ($($title:literal, $file:literal, $query:literal, $hint:literal;)*) => {
        &[$(Lesson {
            title: $title,
            query: $query,
            hint: $hint,
            file: $file,
            text: include_str!(concat!("../../examples/", $file)),
        },)*]
    };
}

pub const LESSONS: &[Lesson] = lessons! {
    "A wrong answer", "sort.pl", "isort([3,2,1], Sorted)",
        "isort/2 should sort a list, the smallest first. insert/3 should put a number into a sorted list.";
    "A missing answer", "palindrome.pl", "palindrome([l,e,v,e,l])",
        "backwards/2 should reverse a list. add_last/3 should put an item at the end of one.";
    "An error", "average.pl", "class_average(maths, Average)",
        "total/2 should add up a list of marks.";
    "A loop", "trains.pl", "can_travel(york, Town)",
        "Three towns can be reached from York, and then the search should end. Ask for all answers.";
    "Wrong output", "menu.pl", "menu",
        "Each dish should be printed with its price, and with \"only\" before a price under 5.";
    "A repeated answer", "club.pl", "partners(ann, Who)",
        "Each partner should come once, however many games they share. Ask for all answers.";
    "A choice point", "club.pl", "plays_both(ann)",
        "This has one answer, so there should be no next one to ask for.";
    "A slow run", "club.pl", "ways(27, Count)",
        "The count is right, but 27 stairs should not take a million steps.";
};
