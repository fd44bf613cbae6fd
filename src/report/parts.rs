//! The numbers by which a person points at a part of a goal. `2.3` is the third part of the second
//! argument, and the parts of a list are its items.

use crate::diagnose::{SubtermPath, visit_subterms};
use crate::record::Label;
use crate::syntax::{CONS, NIL, Term, name_variables, printable, read_term};
use crate::wording::{DIM, Notation, Palette, counted};

const MAX_ROWS: usize = 20;
const MAX_OCCURRENCES: usize = 6;

fn is_list(term: &Term) -> bool {
    matches!(term.parts(), Some((CONS, [_, _])))
}

/// The arguments of a term; or the items of a list, and then its tail unless that is `[]`.
fn parts(term: &Term) -> Vec<&Term> {
    if !is_list(term) {
        return term.args().iter().collect();
    }
    let (mut items, tail) = term.items_and_tail();
    items.extend((tail.as_atom() != Some(NIL)).then_some(tail));
    items
}

fn numbers(text: &str) -> Option<Vec<usize>> {
    let number =
        |digits: &str| digits.parse().ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()));
    text.split('.').map(number).collect()
}

fn dotted(numbers: &[usize]) -> String {
    numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(".")
}

/// The subterm that `numbers` name, and its path of argument indices.
fn locate<'t>(goal: &'t Term, numbers: &[usize]) -> Result<(&'t Term, SubtermPath), String> {
    let (mut term, mut path) = (goal, Vec::new());
    for (depth, &number) in numbers.iter().enumerate() {
        let children = parts(term);
        let Some(&part) = children.get(number.wrapping_sub(1)) else {
            return Err(match depth {
                0 => format!("The goal has {}.", counted(children.len(), "argument")),
                _ => format!("Part {} has {}.", dotted(&numbers[..depth]), counted(children.len(), "part")),
            });
        };
        if is_list(term) {
            path.extend(std::iter::repeat_n(1, number - 1));
            path.extend((number <= term.items_and_tail().0.len()).then_some(0));
        } else {
            path.push(number - 1);
        }
        term = part;
    }
    Ok((term, path))
}

/// The numbers of the subterm at `path`. A suffix of a list gets the number of the suffix's first item.
fn numbers_of(goal: &Term, path: &[usize]) -> Vec<usize> {
    let (mut term, mut numbers, mut passed) = (goal, Vec::new(), 0);
    for &step in path {
        if is_list(term) && step == 1 {
            passed += 1;
        } else {
            numbers.push(std::mem::take(&mut passed) + step + 1);
        }
        term = &term.args()[step];
    }
    numbers.extend((passed > 0).then_some(passed + 1));
    numbers
}

/// Finds the part of a goal that `text` names, by its numbers or as a term. A leading `=` forces a term.
pub fn find(notation: Notation, label: &Label, text: &str) -> Result<SubtermPath, String> {
    let goal = name_variables(&label.subject().goal);
    let by_number = match numbers(text).map(|numbers| locate(&goal, &numbers)) {
        Some(Ok((_, path))) => return Ok(path),
        other => other.and_then(Result::err),
    };
    let text = text.strip_prefix("= ").unwrap_or(text);
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    if let Ok(wanted) = read_term(text, &notation.program.syntax) {
        visit_subterms(&goal, |part, path| {
            if !path.is_empty() && *part == wanted {
                let in_call = path.iter().try_fold(&label.call.goal, |term, &step| term.args().get(step));
                let places = if in_call.is_some_and(Term::is_ground) { &mut inputs } else { &mut outputs };
                places.extend((places.len() <= MAX_OCCURRENCES).then(|| path.to_vec()));
            }
            outputs.len() <= MAX_OCCURRENCES
        });
    }
    // The user more likely means a value that the call made than one that it was given.
    let mut places = if outputs.is_empty() { inputs } else { outputs };
    match places.len() {
        0 => {
            let error = by_number.unwrap_or_else(|| format!("The goal has no part {}.", printable(text)));
            Err(format!("{error} `parts` shows the numbering."))
        }
        1 => Ok(places.remove(0)),
        count => {
            let named: Vec<String> =
                places.iter().take(MAX_OCCURRENCES).map(|path| dotted(&numbers_of(&goal, path))).collect();
            let more = if count > MAX_OCCURRENCES { ", and more" } else { "" };
            Err(format!("That stands in several places: {}{more}. Give the number of one.", named.join(", ")))
        }
    }
}

/// A line for each part of the subterm that `text` numbers (empty for the goal), or its siblings if atomic.
pub fn numbering(
    notation: Notation,
    label: &Label,
    text: &str,
    palette: Palette,
) -> Result<Vec<String>, String> {
    let goal = name_variables(&label.subject().goal);
    let prefix = if text.is_empty() { Some(Vec::new()) } else { numbers(text) };
    let mut prefix = prefix.ok_or("Give the number of a part, such as 2 or 2.3.")?;
    let middle = if locate(&goal, &prefix)?.0.args().is_empty() { prefix.pop() } else { None };
    let children = parts(locate(&goal, &prefix)?.0);
    if children.is_empty() {
        return Err("The goal has no arguments.".into());
    }
    let first = middle.map_or(0, |middle| middle.saturating_sub(MAX_ROWS / 2));
    let shown = first.min(children.len().saturating_sub(MAX_ROWS))..children.len().min(first + MAX_ROWS);
    let name = |index: usize| dotted(&[&prefix[..], &[index + 1]].concat());
    let width = name(shown.end - 1).len();
    let row = |index: usize| {
        let inner = match parts(children[index]).len() {
            0 => String::new(),
            1 => palette.paint(DIM, &format!("  ({}.1)", name(index))),
            count => palette.paint(DIM, &format!("  ({0}.1 to {0}.{count})", name(index))),
        };
        format!("{:width$}  {}{inner}", name(index), notation.narrow().term(children[index]))
    };
    let mut lines: Vec<String> = shown.clone().map(row).collect();
    if shown.end < children.len() {
        let next = name((shown.end + MAX_ROWS / 2).min(children.len()) - 1);
        let last = name(children.len() - 1);
        lines.push(palette.paint(DIM, &format!("and so on to {last}; `parts {next}` shows another")));
    }
    Ok(lines)
}
