//! Queries like the given ones. Each part is varied within what the examples have in such a place.

use crate::syntax::{NIL, Term, signature, with_argument};
use fastrand::Rng;
use std::collections::HashMap;

/// Only this many levels of an argument are looked at.
const MAX_DEPTH: usize = 8;
const MAX_LIST_LENGTH: usize = 8;

/// Where a part stands: under which functor, as which argument, and within how many lists.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place(String, usize, usize);

impl Place {
    fn of(parent: &Term, argument: usize) -> Place {
        let name = parent.parts().map_or("", |(name, _)| name);
        Place(format!("{name}/{}", parent.args().len()), argument, 0)
    }

    fn of_items(&self) -> Place {
        Place(self.0.clone(), self.1, self.2 + 1)
    }
}

/// What some queries have in each place.
#[derive(Default)]
pub struct Examples(HashMap<Place, Vec<Term>>);

struct Generator {
    examples: Examples,
    random: Rng,
}

/// Generates goals like `examples`, endlessly and deterministically. `examples` must not be empty.
pub fn alike(examples: &[Term]) -> impl Iterator<Item = Term> {
    let mut generator = Generator { examples: Examples::of(examples), random: Rng::with_seed(1) };
    examples.iter().cycle().map(move |goal| {
        let changes = generator.random.usize(1..4);
        (0..changes).fold(goal.clone(), |goal, _| generator.vary_an_argument(&goal, MAX_DEPTH))
    })
}

impl Examples {
    pub fn of<'a>(goals: impl IntoIterator<Item = &'a Term>) -> Examples {
        let mut examples = Examples::default();
        goals.into_iter().for_each(|goal| examples.learn_arguments(goal, MAX_DEPTH));
        examples
    }

    /// Whether a goal has a zero, a negative number or an empty list only where an example goes as far. A
    /// reference often has an answer for such inputs although the task does not define one. The items of a
    /// flat list are data, not counts, and may be any number.
    pub fn admit(&self, goal: &Term) -> bool {
        let is_boundary = |term: &Term, place: &Place| {
            term.as_atom() == Some(NIL) || (place.2 != 1 && term.as_int().is_some_and(|number| number < 1))
        };
        let reaches = |known: &Term, part: &Term| {
            known == part || known.as_int().zip(part.as_int()).is_some_and(|(known, part)| known < part)
        };
        Examples::of([goal]).0.iter().all(|(place, parts)| {
            let mut boundaries = parts.iter().filter(|part| is_boundary(part, place));
            boundaries.all(|part| self.at(place).iter().any(|known| reaches(known, part)))
        })
    }

    /// Whether each part of a goal is of a kind that they have in its place: a number, an atom, a list and so on.
    pub fn have_the_kinds_of(&self, goal: &Term) -> bool {
        let is_same_kind = |one: &Term, other: &Term| match (one.items(), other.items()) {
            (None, None) if one.args().is_empty() => {
                std::mem::discriminant(one) == std::mem::discriminant(other)
            }
            (None, None) => signature(one) == signature(other),
            (one, other) => one.is_some() && other.is_some(),
        };
        Examples::of([goal]).0.iter().all(|(place, parts)| {
            parts.iter().all(|part| self.at(place).iter().any(|other| is_same_kind(part, other)))
        })
    }

    fn at(&self, place: &Place) -> &[Term] {
        self.0.get(place).map_or(&[], Vec::as_slice)
    }

    fn learn_arguments(&mut self, term: &Term, depth: usize) {
        term.args().iter().enumerate().for_each(|(at, part)| self.learn(part, Place::of(term, at), depth));
    }

    fn learn(&mut self, term: &Term, place: Place, depth: usize) {
        match term.items() {
            _ if depth == 0 => return,
            Some(items) => items.into_iter().for_each(|item| self.learn(item, place.of_items(), depth - 1)),
            None => self.learn_arguments(term, depth - 1),
        }
        self.0.entry(place).or_default().extend(term.is_ground().then(|| term.clone()));
    }
}

impl Generator {
    fn pick(&mut self, place: &Place) -> Option<Term> {
        self.random.choice(self.examples.0.get(place)?).cloned()
    }

    fn vary_an_argument(&mut self, term: &Term, depth: usize) -> Term {
        let inputs = (0..term.args().len()).filter(|&at| !matches!(term.args()[at], Term::Var(_)));
        let Some(at) = self.random.choice(Vec::from_iter(inputs)) else { return term.clone() };
        with_argument(term, at, self.vary(&term.args()[at], &Place::of(term, at), depth))
    }

    fn vary(&mut self, term: &Term, place: &Place, depth: usize) -> Term {
        match (term, term.items()) {
            _ if depth == 0 => term.clone(),
            (_, Some(items)) => self.list(items.into_iter().cloned().collect(), place, depth),
            (Term::Int(_), _) => self.number(place),
            (Term::Str(text), _) => Term::Str(self.text(text, place).into()),
            (Term::Atom(text), _) if depth == MAX_DEPTH && self.are_words(place) => {
                Term::text_atom(&self.text(text, place))
            }
            (Term::Compound(_), _) if !term.is_ground() || self.random.u8(..3) > 0 => {
                self.vary_an_argument(term, depth - 1)
            }
            (Term::Var(_), _) => term.clone(),
            _ => self.pick(place).unwrap_or(term.clone()),
        }
    }

    /// Whether the atoms there are text, and not names from a small set.
    fn are_words(&self, place: &Place) -> bool {
        let words = Vec::from_iter(self.examples.at(place).iter().map(Term::as_atom));
        words.len() > 1 && (0..words.len()).all(|at| words[at].is_some() && !words[..at].contains(&words[at]))
    }

    /// A random number near those of the examples. A count stays at or above 1, or the least example.
    fn number(&mut self, place: &Place) -> Term {
        let numbers = || self.examples.at(place).iter().filter_map(Term::as_int);
        let (least, most) = (numbers().min().unwrap_or(0), numbers().max().unwrap_or(3));
        let least = if place.2 > 0 && self.random.u8(..4) == 0 { least.min(-3) } else { least.min(1) };
        let most = most.saturating_add(2);
        let most = if self.random.bool() { most.min(least.saturating_add(12)) } else { most };
        Term::Int(self.random.i64(least..=most))
    }

    fn text(&mut self, text: &str, place: &Place) -> String {
        let letters = self.examples.at(place).iter().flat_map(|part| match part {
            Term::Atom(text) | Term::Str(text) => text.chars(),
            _ => "".chars(),
        });
        let letters = Vec::from_iter(letters);
        let pick = |generator: &mut Generator| generator.random.choice(&letters).copied();
        String::from_iter(self.mutate(text.chars().collect(), pick))
    }

    /// If all the example lists are sorted, the predicate may require that, so the new list is sorted too.
    fn list(&mut self, items: Vec<Term>, place: &Place, depth: usize) -> Term {
        let inner = place.of_items();
        let mut items = self.mutate(items, |generator| {
            let item = generator.pick(&inner)?;
            Some(if generator.random.bool() { generator.vary(&item, &inner, depth - 1) } else { item })
        });
        let numbers = |list: &Term| list.items()?.into_iter().map(Term::as_int).collect::<Option<Vec<_>>>();
        let lists =
            self.examples.at(place).iter().map(numbers).collect::<Option<Vec<_>>>().unwrap_or_default();
        if lists.iter().all(|list| list.is_sorted()) && lists.iter().any(|list| list.len() > 1) {
            items.sort_by_key(Term::as_int);
        }
        Term::list(items)
    }

    /// A sequence with one change, or a new one.
    fn mutate<T: Clone>(&mut self, mut items: Vec<T>, mut new: impl FnMut(&mut Self) -> Option<T>) -> Vec<T> {
        let (count, at) = (items.len(), self.random.usize(..=items.len()));
        match self.random.u8(..7) {
            0 if at < count => drop(items.remove(at)),
            1 if at < count => items.insert(self.random.usize(..=count), items[at].clone()),
            2 if at < count => items[at] = new(self).unwrap_or(items[at].clone()),
            3 => self.random.shuffle(&mut items),
            4 => drop(items.splice(at..at, new(self))),
            _ => items = (0..self.random.usize(..=MAX_LIST_LENGTH)).filter_map(|_| new(self)).collect(),
        }
        items
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Syntax, read_term};

    fn made(examples: &[&str]) -> Vec<Term> {
        let examples = Vec::from_iter(examples.iter().map(|text| read_term(text, &Syntax::swi()).unwrap()));
        alike(&examples).take(500).collect()
    }

    #[test]
    fn outputs_stay_open_and_inputs_keep_their_kinds() {
        let goals = made(&["take(2, [3,1,2], Front)", "take(1, [5], Front)"]);
        let lists = Vec::from_iter(goals.iter().map(|goal| goal.args()[1].items().unwrap()));
        assert!(goals.iter().all(|goal| goal.args()[0].as_int() >= Some(1)));
        assert!(goals.iter().all(|goal| goal.args()[2] == Term::var("Front")));
        assert!(lists.iter().flatten().all(|item| item.as_int().is_some()));
        assert!(lists.iter().any(Vec::is_empty));
        assert!(lists.iter().any(|items| items.windows(2).any(|pair| pair[0] == pair[1])));
        assert!(lists.iter().flatten().any(|item| item.as_int() < Some(0)));
    }

    #[test]
    fn lists_that_were_in_order_stay_so() {
        for goal in made(&["merge([1,3,5], [2,4], Both)", "merge([], [1], Both)"]) {
            let is_sorted = |list: &Term| list.items().unwrap().is_sorted_by_key(|item| item.as_int());
            assert!(goal.args()[..2].iter().all(is_sorted));
        }
    }

    #[test]
    fn trees_grow_and_stay_trees() {
        fn depth(tree: &Term) -> usize {
            match tree.parts() {
                Some(("nil", [])) => 0,
                Some(("t", [left, Term::Int(_), right])) => 1 + depth(left).max(depth(right)),
                _ => panic!("{tree:?} is no tree"),
            }
        }
        let goals = made(&["size(nil, N)", "size(t(t(nil,1,nil),2,t(nil,3,nil)), N)"]);
        assert!(goals.iter().map(|goal| depth(&goal.args()[0])).max() > Some(2));
    }
}
