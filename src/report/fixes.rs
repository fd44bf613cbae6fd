//! Fixes as diffs, with what they were checked against.

use super::json::suspect;
use crate::program::Program;
use crate::repair::{Fix, Repair};
use crate::syntax::printable;
use crate::wording::{Palette, counted, location};
use anstyle::AnsiColor;
use serde_json::{Value, json};
use similar::{ChangeTag, TextDiff};

/// So many suspects are put into words.
const MOST_SUSPECTS: usize = 5;

pub fn diff(fix: &Fix, program: &Program) -> String {
    let one = |(path, old, new)| TextDiff::from_lines(old, new).unified_diff().header(path, path).to_string();
    fix.files(program).map(one).collect()
}

/// Only the lines that change, each with its sign.
pub fn changes(fix: &Fix, program: &Program) -> Vec<String> {
    let one = |(_, old, new): (&str, &str, &str)| {
        let diff = TextDiff::from_lines(old, new);
        let changed = diff.iter_all_changes().filter(|own| own.tag() != ChangeTag::Equal);
        Vec::from_iter(changed.map(|own| format!("{} {}", own.tag(), own.value().trim_end())))
    };
    fix.files(program).flat_map(one).collect()
}

fn painted(fix: &Fix, program: &Program, palette: Palette) -> String {
    let line = |text: &str| {
        let shown = Vec::from_iter(text.split('\t').map(printable)).join("\t");
        match text.chars().next() {
            Some('-') => palette.paint(AnsiColor::Red.on_default(), &shown),
            Some('+') => palette.paint(AnsiColor::Green.on_default(), &shown),
            _ => shown,
        }
    };
    Vec::from_iter(diff(fix, program).lines().map(line)).join("\n")
}

/// After a verdict: the best fix, if there is one.
pub fn offer(repair: &Repair, palette: Palette) -> Option<String> {
    let diff = painted(repair.fixes.first()?, &repair.program, palette);
    Some(format!(
        "\nThis change fits all that is known ({}), and may still be wrong for other calls:\n{diff}",
        counted(repair.checks, "check")
    ))
}

/// Why there is no fix.
pub fn none(repair: &Repair) -> String {
    let limit = if repair.is_cut_short {
        ", before the time ran out. `cutset fix --search-seconds` allows more"
    } else {
        ""
    };
    match repair.failing {
        0 => "No answer so far can be run as a test that fails, so a fix cannot be checked.".into(),
        _ => format!("No fix was found among {}{limit}.", counted(repair.tried, "edit")),
    }
}

pub fn words(repair: &Repair, palette: Palette) -> String {
    let (program, checks) = (&repair.program, counted(repair.checks, "check"));
    if repair.failing == 0 {
        return format!("Nothing to fix: the program passes {checks} out of {}.", repair.checks);
    }
    let state = format!("The program fails {} of {checks}.", repair.failing);
    let Some((best, others)) = repair.fixes.split_first() else {
        let mut text = format!("{state} {}", none(repair));
        for (index, suspect) in repair.suspects.iter().take(MOST_SUSPECTS).enumerate() {
            let place = suspect.clause.map(|clause| location(program, program.clauses[clause].span));
            text += if index == 0 { "\nSuspects, the likeliest first:" } else { "" };
            text += &format!(
                "\n  {}  {}",
                program.predicates[suspect.predicate].indicator,
                place.unwrap_or_default()
            );
        }
        return text;
    };
    let mut text =
        format!("{state} With this change it fails none:\n\n{}\n", painted(best, program, palette));
    if let Some(cause) = best.cause {
        text += &format!("\n`cutset explain {}` shows a mistake of this kind.", cause.name());
    }
    for other in others {
        text += &format!("\nThis change passes them too:\n\n{}\n", painted(other, program, palette));
    }
    text + "\nA fix fits what is known, and may still be wrong for other calls."
}

pub fn json(repair: &Repair) -> Value {
    let program = &repair.program;
    let fix = |fix: &Fix| {
        let place = fix.place.map(|place| suspect(place, program)).unwrap_or_default();
        json!({
            "diff": diff(fix, program),
            "predicate": place["predicate"],
            "line": fix.line(program),
            "cause": fix.cause.map(|cause| cause.name()),
        })
    };
    json!({
        "schema": 1,
        "outcome": if repair.failing == 0 { "no_bug" } else if repair.fixes.is_empty() { "not_found" } else { "fixed" },
        "checks": repair.checks,
        "failing": repair.failing,
        "fixes": Vec::from_iter(repair.fixes.iter().map(fix)),
        "suspects": Vec::from_iter(repair.suspects.iter().map(|&one| suspect(one, program))),
    })
}
