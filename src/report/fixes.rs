//! Fixes as diffs, with what they were checked against.

use super::diffs::{diff, painted_line};
use super::json::suspect;
use crate::repair::{Fix, Repair};
use crate::wording::{Palette, counted, location};
use serde_json::{Value, json};

/// The text lists at most this many suspects. The JSON has them all.
const MAX_SUSPECTS: usize = 5;

fn painted(fix: &Fix, repair: &Repair, palette: Palette) -> String {
    let diff = diff(&fix.changes, &*repair.program.system);
    Vec::from_iter(diff.split_terminator('\n').map(|line| painted_line(line, palette))).join("\n")
}

/// What is known of the best fix, if there is one.
pub fn claim(repair: &Repair) -> Option<String> {
    let checks = repair.fixes.first().map(|_| counted(repair.checks - repair.undecided.len(), "check"))?;
    Some(format!("This change fits all that is known ({checks}), and may still be wrong for other calls:"))
}

/// After a verdict: the best fix, if there is one.
pub fn offer(repair: &Repair, palette: Palette) -> Option<String> {
    Some(format!("\n{}\n{}", claim(repair)?, painted(repair.fixes.first()?, repair, palette)))
}

pub fn why_no_fix(repair: &Repair) -> String {
    let hint = ", before the search came to its bound. `cutset fix --search-seconds` allows more";
    let limit = if repair.is_cut_short { hint } else { "" };
    match repair.failing {
        0 => "No answer so far can be run as a test that fails, so a fix cannot be checked.".into(),
        _ if repair.lacks_answers => "No change is offered, since nothing says what should succeed: any change that made a call fail would fit.".into(),
        _ => format!("No fix was found among {}{limit}.", counted(repair.tried, "edit")),
    }
}

/// Why some checks could not be judged, if any could not.
fn undecided(repair: &Repair) -> Option<String> {
    let (first, count) = (repair.undecided.first()?, repair.undecided.len());
    let which = if count == 1 { "its run" } else { "the run of one" };
    Some(format!("{} could not be judged: {which} {first}.", counted(count, "check")))
}

pub fn text(repair: &Repair, palette: Palette) -> String {
    let passing = repair.checks - repair.undecided.len();
    match (undecided(repair), repair.failing) {
        (None, 0) => {
            format!("Nothing to fix: the program passes {} out of {passing}.", counted(passing, "check"))
        }
        (Some(reason), 0) => format!("No check is known to fail, so nothing is changed. {reason}"),
        (None, _) => fixes_or_suspects(repair, palette),
        (Some(reason), _) => {
            format!("{reason} What follows rests on the others.\n{}", fixes_or_suspects(repair, palette))
        }
    }
}

fn fixes_or_suspects(repair: &Repair, palette: Palette) -> String {
    let (program, checks) = (&repair.program, counted(repair.checks - repair.undecided.len(), "check"));
    let state = format!("The program fails {} of {checks}.", repair.failing);
    let Some((best, others)) = repair.fixes.split_first() else {
        let mut text = format!("{state} {}", why_no_fix(repair));
        for (index, suspect) in repair.suspects.iter().take(MAX_SUSPECTS).enumerate() {
            let place = suspect.clause.map(|clause| location(program, program.clauses[clause].span));
            text += if index == 0 { "\nSuspects, the likeliest first:" } else { "" };
            let name = &program.predicates[suspect.predicate].indicator;
            text += &format!("\n  {name}  {}", place.unwrap_or_default());
        }
        return text;
    };
    let mut text = format!("{state} With this change it fails none:\n\n{}\n", painted(best, repair, palette));
    if let Some(mistake) = best.mistake() {
        text += &format!("\n`cutset explain {}` shows a mistake of this kind.", mistake.name);
    }
    for other in others {
        text += &format!("\nThis change passes them too:\n\n{}\n", painted(other, repair, palette));
    }
    text + "\nA fix fits what is known, and may still be wrong for other calls."
}

pub fn json(repair: &Repair) -> Value {
    let program = &repair.program;
    let fix = |fix: &Fix| {
        let place = fix.place.map(|place| suspect(place, program)).unwrap_or_default();
        json!({
            "diff": diff(&fix.changes, &*program.system),
            "predicate": place["predicate"],
            "line": fix.line(),
            "cause": fix.mistake().map(|mistake| mistake.name),
        })
    };
    json!({
        "schema": 1,
        "outcome": if repair.is_clean() { "no_bug" } else if repair.fixes.is_empty() { "not_found" } else { "fixed" },
        "checks": repair.checks,
        "failing": repair.failing,
        "undecided": repair.undecided.len(),
        "reason": undecided(repair).or(repair.lacks_answers.then(|| why_no_fix(repair))),
        "fixes": Vec::from_iter(repair.fixes.iter().map(fix)),
        "suspects": Vec::from_iter(repair.suspects.iter().map(|&place| suspect(place, program))),
    })
}
