//! What makes a clause look unfinished, from the program's text alone. It only orders edits: one that
//! removes such a sign is tried early, and one that adds one late.

use super::edit::Drafts;
use super::rule::{Rule, evaluated, is_comparison, is_operation};
use crate::program::ClauseId;
use crate::syntax::{CONS, NIL, Name, Term, has_subterm, is_variable, written_name};
use std::collections::HashMap;

/// A set of: number, list, other compound term, atom.
type Kind = u8;
const NUMBER: Kind = 1;
const LIST: Kind = 2;
const STRUCTURE: Kind = 4;
const ATOM: Kind = 8;

/// The arguments of library predicates: `n` for a number, `l` for a list.
const LIBRARY: &str = "append:lll length:ln member:.l memberchk:.l reverse:ll msort:ll sort:ll sum_list:ln last:l. \
    max_list:ln min_list:ln nth0:nl. nth1:nl. between:nnn numlist:nnl select:.ll findall:..l setof:..l bagof:..l \
    tab:n include:.ll exclude:.ll subtract:lll";

/// For each name and arity, the kinds that each argument is seen to have.
#[derive(Default)]
pub struct Kinds(HashMap<(Name, usize), Vec<Kind>>);

fn key(goal: &Term) -> Option<(Name, usize)> {
    if let Term::Compound(own) = goal { Some((own.name.clone(), own.args.len())) } else { None }
}

fn literal(term: &Term) -> Kind {
    match term.parts() {
        _ if term.is_number() => NUMBER,
        Some((CONS, [_, _]) | (NIL, [])) => LIST,
        Some((_, [])) => ATOM,
        Some(_) => STRUCTURE,
        None => 0,
    }
}

impl Kinds {
    /// As all the clauses but `left_out` show them, since that one may be the faulty one.
    pub fn without(drafts: &Drafts, left_out: ClauseId) -> Kinds {
        let mut kinds = Kinds::default();
        for (name, arguments) in LIBRARY.split(' ').filter_map(|entry| entry.split_once(':')) {
            let kind = |letter| {
                [('n', NUMBER), ('l', LIST)]
                    .iter()
                    .find(|own| own.0 == letter)
                    .map_or(NUMBER | LIST, |own| own.1)
            };
            kinds.0.insert((name.into(), arguments.len()), arguments.chars().map(kind).collect());
        }
        let mut rules =
            Vec::from_iter(drafts.values().map(|draft| &draft.rule).filter(|rule| rule.id != left_out));
        rules.sort_by_key(|rule| rule.id);
        rules.truncate(300);
        for rule in [&rules[..], &rules[..]].concat() {
            let known = kinds.of_variables(rule);
            let is_defined = |goal: &&Term| rules.iter().any(|own| own.is_called_by(goal));
            for goal in [&rule.head].into_iter().chain(rule.body.subterms().filter(is_defined)) {
                let Some(key) = key(goal) else { continue };
                for (kind, argument) in
                    kinds.0.entry(key).or_insert(vec![0; goal.args().len()]).iter_mut().zip(goal.args())
                {
                    *kind |= written_name(argument)
                        .map_or(literal(argument), |name| known.get(name).copied().unwrap_or(0));
                }
            }
        }
        kinds
    }

    /// The one kind that an argument always has, or none.
    fn of_argument(&self, goal: &Term, place: usize) -> Kind {
        let kind = key(goal).and_then(|key| self.0.get(&key)).map_or(0, |kinds| kinds[place]);
        // A tree ends in an atom.
        let kind = if kind == STRUCTURE | ATOM { STRUCTURE } else { kind };
        if kind.is_power_of_two() { kind } else { 0 }
    }

    /// Each argument of the rule that must be of one kind, with that.
    fn demands<'r>(&self, rule: &'r Rule) -> Vec<(&'r Term, Kind)> {
        let mut found = Vec::new();
        for term in rule.head.subterms().chain(rule.body.subterms()) {
            if let Some((CONS, [_, tail])) = term.parts() {
                found.push((tail, LIST));
            } else if !evaluated(term).is_empty() {
                let leaves = term.args().iter().flat_map(Term::subterms).filter(|own| is_variable(own));
                found.extend(leaves.map(|own| (own, NUMBER)));
            } else {
                found.extend(
                    term.args().iter().enumerate().map(|(place, own)| (own, self.of_argument(term, place))),
                );
            }
        }
        found
    }

    fn of_variables<'r>(&self, rule: &'r Rule) -> HashMap<&'r str, Kind> {
        let mut known = HashMap::new();
        for (term, kind) in self.demands(rule) {
            if let Term::Var(name) = term {
                *known.entry(&**name).or_default() |= kind;
            }
        }
        known
    }

    /// Whether a variable of a rule may stand as an argument of a goal.
    pub fn suits(&self, rule: &Rule) -> impl Fn(&Term, &Term, usize) -> bool {
        let known: HashMap<String, Kind> =
            self.of_variables(rule).into_iter().map(|(name, kind)| (name.into(), kind)).collect();
        move |argument, goal, place| {
            let own = written_name(argument)
                .map_or(literal(argument), |name| known.get(name).copied().unwrap_or(0));
            let wanted = self.of_argument(goal, place);
            own == 0 || wanted == 0 || own & wanted != 0 || (own, wanted) == (ATOM, STRUCTURE)
        }
    }

    /// How much in a rule looks amiss.
    pub fn oddity(&self, rule: &Rule) -> f32 {
        let mixed = self.of_variables(rule).values().filter(|kind| (**kind & !ATOM).count_ones() > 1).count();
        let is_misfit = |(term, kind): &(&Term, Kind)| {
            *kind & (NUMBER | LIST) != 0
                && ![0, *kind].contains(&literal(term))
                && !(is_operation(term) && *kind == LIST)
        };
        let misfits = self.demands(rule).iter().filter(|own| is_misfit(own)).count();
        let calls = rule.calls();
        let is_unbound = |(at, goal): (usize, &Term)| {
            let inputs = evaluated(goal).iter().flat_map(Term::subterms).filter(|own| is_variable(own));
            inputs
                .filter(|own| {
                    !has_subterm(&rule.head, own)
                        && !calls[..at].iter().any(|earlier| has_subterm(earlier, own))
                })
                .count()
        };
        let unbound: usize = calls.iter().enumerate().map(is_unbound).sum();
        let has_twins = |goal: &&Term| {
            let args = goal.args();
            (0..args.len()).any(|at| is_variable(&args[at]) && args[..at].contains(&args[at]))
        };
        let twins = rule
            .body
            .subterms()
            .chain(rule.head.args().iter().flat_map(Term::subterms))
            .filter(has_twins)
            .count();
        let head_twins = usize::from(has_twins(&&rule.head) && rule.is_recursive());
        let repeats = calls.iter().filter(|goal| **goal == rule.head).count();
        let tests = Vec::from_iter(rule.steps().into_iter().filter(is_comparison));
        let is_retested = |(at, test): &(usize, &Term)| {
            tests[..*at].iter().any(|own| test.args().iter().all(|side| own.args().contains(side)))
        };
        let retested = tests.iter().enumerate().filter(is_retested).count();
        2.0 * rule.singletons().len() as f32
            + 1.5 * (mixed + misfits + unbound + repeats + 3 * retested) as f32
            + (twins + head_twins) as f32
    }
}
