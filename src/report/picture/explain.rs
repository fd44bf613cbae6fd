//! Explains a pruning step by step, as text, with the step numbers of Ohta and Mizuno's paper. Cc is the
//! cut-set known to be correct, Ce is the one known to be erroneous, and Ct is the one on trial between them.

use super::figure::CutSetName;
use super::frame::{AnswerChoice, FrameKind, ReplayFrame};
use super::replay::Replay;
use super::text::clipped;
use crate::wording::counted;

pub fn text(replay: &Replay) -> String {
    let (mut lines, mut question_number) = (vec![clipped(&replay.title, 200)], 0);
    for (index, frame) in replay.recorded_frames().iter().enumerate() {
        let card = &replay.cards[frame.card];
        let state = |cut_set: CutSetName| {
            let state = frame.cuts[cut_set as usize].map(|at| replay.cut_sets[at].state.join("  ∧  "));
            state.map(|state| row(cut_set.name(), if state.is_empty() { "no edge" } else { &state }))
        };
        question_number += frame.questions;
        lines.push(String::new());
        // An `Interval` sums up many questions. An `OtherVerdict` ends a dialogue that was not recorded.
        lines.push(match frame.kind {
            FrameKind::Symptom => format!(
                "Steps 1 and 2: the anomaly sets Ce, and the start sets Cc. {} between them.",
                counted(frame.suspects, "suspect")
            ),
            FrameKind::Question if frame.questions == 0 => "Steps 3 and 4, with no need to ask.".into(),
            FrameKind::Question => format!(
                "Steps 3 and 4, question {question_number}: choose Ct between Cc and Ce, and examine its state."
            ),
            FrameKind::Interval => format!("Steps 3 and 4, up to question {question_number}."),
            FrameKind::Verdict | FrameKind::OtherVerdict => format!(
                "Step 5: the loop has ended, with {} between Cc and Ce.",
                counted(frame.suspects, "suspect")
            ),
        });
        lines.extend(CutSetName::ALL.into_iter().filter_map(state));
        let name = match frame.kind {
            FrameKind::Symptom => "anomaly",
            FrameKind::Question | FrameKind::Interval => "examine",
            FrameKind::Verdict | FrameKind::OtherVerdict => "result",
        };
        lines.push(row(name, &card.heading));
        lines.extend(card.code.iter().map(|line| row("", &format!("  {line}"))));
        match (frame.kind, frame.default_choice.map(|index| &frame.choices[index])) {
            (FrameKind::Question | FrameKind::Interval, Some(choice)) => {
                lines.extend(outcome(choice, &replay.recorded_frames()[index + 1]))
            }
            (FrameKind::Symptom, _) => {}
            _ => lines.extend(card.detail.lines().map(|line| row("", line))),
        }
    }
    lines.join("\n")
}

fn outcome(choice: &AnswerChoice, next: &ReplayFrame) -> Vec<String> {
    let mut pruned = choice.pruned_names.clone();
    match choice.pruned - pruned.len() {
        0 if pruned.is_empty() => pruned.push("nothing".into()),
        0 => {}
        rest => pruned.push(counted(rest, if pruned.is_empty() { "suspect" } else { "other" })),
    }
    let author =
        if choice.by.is_empty() { "which was known already".into() } else { format!("says {}", choice.by) };
    let answer = format!("{}, {author}. {}.", choice.answer, choice.effect);
    let answer = (!choice.effect.is_empty()).then(|| row("answer", &answer));
    let pruned =
        pruned.iter().enumerate().map(|(index, name)| row(if index == 0 { "pruned" } else { "" }, name));
    answer.into_iter().chain(pruned).chain([row("left", &counted(next.suspects, "suspect"))]).collect()
}

fn row(name: &str, text: &str) -> String {
    format!("  {name:7}  {}", clipped(text.trim_end(), 800))
}
