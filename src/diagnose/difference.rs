//! Where an answer differs from the right one.

use super::question::SubtermPath;
use crate::oracle::ExpectedAnswers;
use crate::record::{Claim, Label};
use crate::runtime::engine::Snapshot;
use crate::syntax::{Term, name_variables, signature, subsumes, variant_key};

/// More differences than this are not listed.
const MAX_PARTS: usize = 6;

/// An answer that came, beside the one that should have.
#[derive(Clone)]
pub struct Difference {
    /// None if no answer came in its place.
    pub came: Option<Term>,
    pub wanted: Term,
    /// From left to right.
    pub parts: Vec<DifferingPart>,
}

#[derive(Clone)]
pub struct DifferingPart {
    pub path: SubtermPath,
    /// The same place as a person counts: from 1, and with the items of a list on one level.
    pub numbers: Vec<usize>,
    pub came: Term,
    pub wanted: Term,
}

impl Difference {
    /// `right` has answers of the call of `wrong`: all, or more than it lists. None unless one of them stands out.
    pub fn from_answers(wrong: &Label, right: &[Snapshot]) -> Option<Difference> {
        let is_plain = |answer: &Snapshot| {
            answer.constraints.is_empty()
                && !answer.has_omissions()
                && subsumes(&wrong.call.goal, &answer.goal)
        };
        let has_come =
            |answer: &Snapshot| wrong.answers().iter().any(|came| subsumes(&came.goal, &answer.goal));
        let (came, wanted) = match (&wrong.claim, right) {
            _ if !right.iter().chain(wrong.answers()).all(is_plain) => return None,
            (Claim::Proved(came), [wanted]) if came.key() != wanted.key() => (Some(&came.goal), wanted),
            (Claim::Answers { .. }, _) if !wrong.call.goal.is_ground() => {
                (None, right.iter().find(|answer| !has_come(answer))?)
            }
            _ => return None,
        };
        Some(Difference::new(came, &wanted.goal))
    }

    pub fn new(came: Option<&Term>, wanted: &Term) -> Difference {
        let (came, wanted) = (came.map(name_variables), name_variables(wanted));
        let parts = came.as_ref().map(|came| differing_parts(came, &wanted)).unwrap_or_default();
        Difference { came, wanted, parts }
    }
}

/// The smallest parts that differ. Lists with other lengths, or the same items in another order, differ as a whole.
fn differing_parts(came: &Term, wanted: &Term) -> Vec<DifferingPart> {
    const MAX_DEPTH: usize = 30;
    let (came, wanted) = (came.clone(), wanted.clone());
    let (mut parts, mut pending) =
        (Vec::new(), vec![DifferingPart { path: Vec::new(), numbers: Vec::new(), came, wanted }]);
    while let Some(part) = pending.pop().filter(|_| parts.len() < MAX_PARTS) {
        let (inner, is_list): (Vec<(&Term, &Term)>, bool) = match (part.came.items(), part.wanted.items()) {
            _ if part.numbers.len() == MAX_DEPTH => Default::default(),
            (Some(ours), Some(theirs))
                if ours.len() == theirs.len() && !surplus(&ours, &theirs).is_empty() =>
            {
                (ours.into_iter().zip(theirs).collect(), true)
            }
            (None, None)
                if signature(&part.came) == signature(&part.wanted)
                    && part.came.items_and_tail().0.is_empty() =>
            {
                (part.came.args().iter().zip(part.wanted.args()).collect(), false)
            }
            _ => Default::default(),
        };
        let differing = inner
            .into_iter()
            .enumerate()
            .filter(|(_, (came, wanted))| variant_key(came) != variant_key(wanted))
            .take(MAX_PARTS);
        let differing = Vec::from_iter(differing.map(|(index, (came, wanted))| {
            let steps = if is_list { [vec![1; index], vec![0]].concat() } else { vec![index] };
            let (path, numbers) =
                ([&part.path[..], &steps].concat(), [&part.numbers[..], &[index + 1]].concat());
            DifferingPart { path, numbers, came: came.clone(), wanted: wanted.clone() }
        }));
        if differing.is_empty() && part.came != part.wanted {
            parts.push(part);
        }
        pending.extend(differing.into_iter().rev());
    }
    parts
}

/// The items of `one` that are left when each item of `other` has cancelled an equal one.
pub fn surplus<'t>(one: &[&'t Term], other: &[&Term]) -> Vec<&'t Term> {
    let mut counts = std::collections::HashMap::<String, isize>::new();
    other.iter().for_each(|item| *counts.entry(variant_key(item)).or_default() += 1);
    one.iter()
        .copied()
        .filter(|item| *counts.entry(variant_key(item)).and_modify(|count| *count -= 1).or_insert(-1) < 0)
        .collect()
}

/// The one part in which a wrong answer differs from the one answer that is expected. It serves as a mark.
pub fn only_difference(wrong: &Label, expected: &ExpectedAnswers) -> Option<SubtermPath> {
    let (Claim::Proved(came), [wanted]) = (&wrong.claim, expected.answers()) else { return None };
    let [part] = &Difference::new(Some(&came.goal), &wanted.goal).parts[..] else { return None };
    (!part.path.is_empty() && part.came.args().is_empty()).then(|| part.path.clone())
}
