//! A question as lines of text. Each is put so that "yes" means "as it should be".

use crate::diagnose::Question;
use crate::record::{Behaviour, Claim, Label};
use crate::syntax::{Term, name_variables, printable};
use crate::wording::{BOLD, DIM, Notation, Palette, counted, errors, how_often};

/// A question shows no more calls or printed lines than these, until the user types `whole`.
const MAX_CALLS: usize = 20;
const MAX_LINES: usize = 40;

/// What a call read and printed, with numbered lines, and then its answers.
pub fn printout_lines(notation: Notation, label: &Label) -> Vec<String> {
    let Some(printout) = label.printout() else { return Vec::new() };
    let text = printout.text();
    let printed = Vec::from_iter(text.split_inclusive('\n'));
    let (width, shown) =
        (printed.len().to_string().len(), if notation.width.is_some() { MAX_LINES } else { printed.len() });
    let mut lines = Vec::new();
    if printout.read > 0 {
        lines.push(format!("reads  {}", notation.term(&Term::Str(printout.input[..printout.read].into()))));
    }
    for (number, line) in (1..).zip(printed.iter().take(shown)) {
        let (content, end) =
            line.strip_suffix('\n').map_or((*line, "  (no line end)"), |content| (content, ""));
        let excess = notation.width.and_then(|width| content.char_indices().nth(2 * width));
        let length = excess.map_or(content.len(), |(at, _)| at);
        let more = if length < content.len() { " ..." } else { "" };
        let row = format!("{number:width$} | {}{more}{end}", printable(&content[..length]));
        lines.push(format!("{:6}  {row}", if number == 1 { "prints" } else { "" }).trim_end().to_owned());
    }
    if printed.len() > shown {
        let hidden = counted(printed.len() - shown, "more line");
        lines.push(format!("        and {hidden}: `whole` shows them"));
    }
    match printout.answers.len() {
        0 => lines.extend((!printed.is_empty()).then(|| "and fails".to_owned())),
        1 if label.binds_nothing() => {}
        times if label.call.goal.is_ground() => lines.push(format!("and succeeds {}", how_often(times))),
        _ => {
            for (index, line) in notation.answers(&printout.answers).iter().enumerate() {
                lines.push(format!("{:4}  {line}", if index == 0 { "gave" } else { "" }));
            }
        }
    }
    lines
}

/// Several calls to one predicate, a line each.
pub fn together(notation: Notation, asked: &Question, palette: Palette) -> String {
    let (count, number) = (asked.labels().count(), asked.number.unwrap_or_default());
    let name =
        asked.label.predicate.map(|predicate| notation.program.predicates[predicate].indicator.to_string());
    let calls = format!("{} to {}", counted(count, "call"), name.unwrap_or_default());
    let mut lines =
        vec![format!("{number}. Is each of these as it should be?  {}", palette.paint(BOLD, &calls))];
    let shown = if notation.width.is_some() && count > MAX_CALLS + 1 { MAX_CALLS } else { count };
    for label in asked.labels().take(shown) {
        lines.push(format!("     {}", notation.statement(label)));
        let listed = Some(label.answers()).filter(|answers| answers.len() > 1).unwrap_or_default();
        lines.extend(notation.answers(listed).iter().map(|line| format!("       {line}")));
        let effects = notation.effects(label);
        lines.extend(effects.iter().map(|(heading, line)| format!("       {heading}  {line}")));
    }
    if shown < count {
        lines.push(palette.paint(DIM, &format!("     and {} more: `whole` shows them all", count - shown)));
    }
    lines.join("\n")
}

/// Words one question. `instance` is the head and goals of the clause that proved the label's goal.
pub fn question(
    notation: Notation,
    number: Option<usize>,
    label: &Label,
    instance: Option<&(Term, Vec<Term>)>,
    palette: Palette,
) -> String {
    let number = number.map(|number| format!("{number}. ")).unwrap_or_default();
    let mut text =
        format!("{number}{}  {}", notation.question(label), palette.paint(BOLD, &notation.subject(label)));
    let mut add = |heading: &str, line: &str| {
        text += &format!("\n     {heading}{}{line}", if heading.is_empty() { "" } else { "  " })
    };
    match &label.claim {
        Claim::Answers { answers, .. } | Claim::FirstAnswers(answers) => {
            for (index, line) in notation.answers(answers).iter().enumerate() {
                add(if index == 0 { "gave" } else { "    " }, line);
            }
        }
        Claim::Raises(ball) => add("raised", &errors::exception(ball, notation.program)),
        Claim::Behaviour(Behaviour::Prints(_)) => {
            printout_lines(notation, label).iter().for_each(|line| add("", line))
        }
        Claim::Behaviour(manner @ Behaviour::Takes { .. }) => add("it", &notation.behaviour(label, manner)),
        Claim::Behaviour(manner) if !label.binds_nothing() => {
            add("gave", &notation.answers(manner.answers()).concat())
        }
        _ => {}
    }
    for (heading, line) in notation.streams(label).into_iter().chain(notation.effects(label)) {
        add(heading, &line);
    }
    if let Some((head, goals)) = instance.filter(|(_, goals)| !goals.is_empty() && label.history().is_none())
    {
        // The head comes first, so that its variables get the names that they have in the question.
        let named = name_variables(&Term::list([head].into_iter().chain(goals).cloned()));
        let goals = notation.goals(named.items().unwrap_or_default().into_iter().skip(1));
        text += &format!("\n{}", palette.paint(DIM, &format!("     from  {goals}")));
    }
    text
}
