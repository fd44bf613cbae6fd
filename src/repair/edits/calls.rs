//! Edits that add a missing call, terminal, calculation or equation.

use crate::repair::rule::{ClauseTerms, anonymous, is_connective, is_list_cell, name_of};
use crate::repair::{cost, edit::Edit, edit_context::EditContext, editable_clause::EditableClause};
use crate::syntax::{Term, has_subterm, is_variable, signature};

const LIBRARY: &str = "append/3 append/2 reverse/2 length/2 msort/2 sort/2 sum_list/2 max_list/2 min_list/2 last/2 \
    member/2 select/3 nth0/3 nth1/3 between/3 atom_chars/2 atom_codes/2 list_to_set/2";
const MAX_CALLS_PER_PREDICATE: usize = 400;

pub fn all(context: &EditContext, clause: &EditableClause) -> Vec<Edit> {
    let (terms, kinds, mut edits) = (&clause.terms, context.kinds(clause.terms.id), Vec::new());
    let (suits, singletons, choices) = (kinds.suits(terms), terms.singletons(), argument_choices(terms));
    for (head, cost, is_nonterminal) in callees(context, clause) {
        let (arity, is_likely) = (head.args().len(), cost < cost::RARE);
        if arity < singletons.len() {
            continue;
        }
        let fits = |argument: &Term, place: usize| {
            suits(argument, &head, place)
                && (place + 1 < arity || arity == 1 || is_variable(argument) || is_likely)
        };
        let lists = argument_lists(&choices, &singletons, arity, &fits);
        for (extra, arguments) in cheapest_lists(context, &head, &singletons, lists) {
            let goal = Term::app(name_of(&head), arguments.clone());
            let goal = if is_nonterminal { goal } else { clause.goal(goal) };
            let cost = cost + extra + cost::CHOICE * singletons.len().max(1) as f32;
            if let Some((output @ Term::Var(_), inputs)) = arguments.split_last() {
                edits.extend(binding(clause, &goal, inputs, output, cost));
            }
            let anywhere = (0..=terms.goals().len()).filter(|_| is_likely || is_nonterminal || arity < 2);
            edits.extend(anywhere.map(|at| Edit::of(terms.inserting(at, goal.clone()), cost + cost::CHOICE)));
            edits.push(Edit::of(terms.after_inputs(goal, &arguments), cost + cost::CHOICE));
        }
    }
    edits.extend(if clause.is_grammar { terminals(context, terms) } else { Vec::new() });
    let takes_number = Term::app("tab", [anonymous(0)]);
    edits.extend(equations(clause, &|variable| suits(variable, &takes_number, 0)));
    edits
}

/// For each predicate that the clause might call: a head, the call's cost, and whether it is a nonterminal.
fn callees(context: &EditContext, caller: &EditableClause) -> Vec<(Term, f32, bool)> {
    let firsts = context.clauses.iter().filter(|clause| context.program.clauses[clause.terms.id].number == 1);
    let defined = firsts.filter(|callee| caller.is_grammar || !callee.is_grammar).map(|callee| {
        let cost = match context.callers(&callee.terms.head) {
            _ if callee.predicate == caller.predicate => cost::UNUSUAL,
            0 => cost::OCCASIONAL,
            _ => cost::RARE,
        };
        (callee.terms.head.clone(), cost, callee.is_grammar)
    });
    let library = LIBRARY.split(' ').filter_map(|entry| entry.split_once('/'));
    let heads = library.map(|(name, arity)| Term::app(name, vec![anonymous(0); arity.parse().unwrap_or(0)]));
    defined.chain(heads.map(|head| (head, cost::RARE, false))).collect()
}

/// The terms that a new call in a clause may have as arguments.
fn argument_choices(clause: &ClauseTerms) -> Vec<Term> {
    let (singletons, in_head) = (clause.singletons(), || clause.head.args().iter().flat_map(Term::subterms));
    let is_writable = |part: &&Term| part.variables().iter().all(|name| !name.contains('#'));
    let structures = in_head().filter(|part| !part.args().is_empty()).filter(is_writable).take(4).cloned();
    let lists = singletons.iter().filter(|_| singletons.len() > 1).flat_map(|tail| {
        let cells = in_head().filter(|part| is_list_cell(part));
        cells.map(|cell| Term::list_with_tail([cell.args()[0].clone()], tail.clone()))
    });
    let constants = [Term::list([]), Term::Int(0), Term::Int(1), Term::Int(2)];
    clause.named_variables().into_iter().chain(constants).chain(structures).chain(lists.take(12)).collect()
}

/// Each way to fill `arity` arguments with different `choices` that mentions all of `needed`.
fn argument_lists(
    choices: &[Term],
    needed: &[Term],
    arity: usize,
    fits: &dyn Fn(&Term, usize) -> bool,
) -> Vec<Vec<Term>> {
    let mut lists: Vec<Vec<Term>> = vec![Vec::new()];
    for place in 0..arity {
        let longer = |start: &Vec<Term>| {
            let free = choices.iter().filter(|choice| !start.contains(choice) && fits(choice, place));
            Vec::from_iter(free.map(|choice| [&start[..], std::slice::from_ref(choice)].concat()))
        };
        let has_room = |list: &Vec<Term>| {
            let missing = needed.iter().filter(|need| !list.iter().any(|term| has_subterm(term, need)));
            missing.count() <= arity - list.len()
        };
        lists = lists.iter().flat_map(longer).filter(has_room).take(20 * MAX_CALLS_PER_PREDICATE).collect();
    }
    lists
}

/// The likeliest `lists` of arguments for the predicate of `head`, each with its cost.
fn cheapest_lists(
    context: &EditContext,
    head: &Term,
    singletons: &[Term],
    lists: Vec<Vec<Term>>,
) -> Vec<(f32, Vec<Term>)> {
    let uses = context.all_terms().flat_map(|clause| clause.calls().into_iter().chain([clause.head.clone()]));
    let examples = Vec::from_iter(uses.filter(|goal| signature(goal) == signature(head)));
    // People give a variable the same name wherever it plays the same part.
    let cost = |(place, argument): (usize, &Term)| match argument {
        _ if examples.iter().any(|example| example.args()[place] == *argument) => -cost::NUDGE,
        _ if singletons.contains(argument) => cost::NUDGE,
        _ => cost::CHOICE,
    };
    let with_cost = |list: Vec<Term>| (list.iter().enumerate().map(cost).sum::<f32>(), list);
    let mut lists = Vec::from_iter(lists.into_iter().map(with_cost));
    lists.sort_by(|one, other| one.0.total_cmp(&other.0));
    lists.truncate(MAX_CALLS_PER_PREDICATE);
    lists
}

/// The edits that put `goal` in each place where it could bind `output`.
fn binding(clause: &EditableClause, goal: &Term, inputs: &[Term], output: &Term, cost: f32) -> Vec<Edit> {
    let (terms, goals) = (&clause.terms, clause.terms.goals());
    let earliest = terms.after_inputs(goal.clone(), inputs).goals().iter().position(|other| other == goal);
    let first_use = goals.iter().position(|other| has_subterm(other, output));
    let at = first_use.map_or(Some(goals.len()), |at| (at >= earliest.unwrap_or(0)).then_some(at));
    let mut drafts = Vec::from_iter(at.map(|at| terms.inserting(at, goal.clone())));
    // Within a branch, put `goal` before a user of its result, or after a goal with an unused input.
    let nested = terms.parts().into_iter().filter(|(part, parent, _)| {
        is_connective(parent) && !is_connective(part) && !goals.contains(part) && *part != terms.head
    });
    for (part, _, path) in nested.filter(|_| !clause.is_grammar) {
        if has_subterm(&part, output) {
            drafts.push(terms.with_part(&path, Term::conjunction([goal.clone(), part])));
        } else if inputs.iter().any(|input| terms.singletons().contains(input) && has_subterm(&part, input)) {
            drafts.push(terms.with_part(&path, Term::conjunction([part, goal.clone()])));
        }
    }
    drafts.into_iter().map(|terms| Edit::of(terms, cost)).collect()
}

/// Edits that insert a terminal from the queries at each place in a grammar rule.
fn terminals(context: &EditContext, clause: &ClauseTerms) -> Vec<Edit> {
    let (parts, mut words) = (context.query_goals().flat_map(|goal| goal.subterms().take(200)), Vec::new());
    for word in parts.filter(|part| is_list_cell(part)).map(|cell| &cell.args()[0]) {
        words.extend((word.as_atom().is_some() && !words.contains(&word)).then_some(word));
    }
    let edit = |word: &Term, at| Edit::of(clause.inserting(at, Term::list([word.clone()])), cost::RARE);
    let first_words = words.into_iter().take(20);
    first_words.flat_map(|word| (0..=clause.goals().len()).map(move |at| edit(word, at))).collect()
}

/// Edits that add `Result is Sum` or `Result = Value`, using every singleton.
fn equations(clause: &EditableClause, is_number: &dyn Fn(&Term) -> bool) -> Vec<Edit> {
    let (variables, singletons, mut edits) =
        (clause.terms.named_variables(), clause.terms.singletons(), Vec::new());
    let numbers = variables.iter().filter(|variable| is_number(variable)).take(7).cloned();
    let operands = Vec::from_iter(numbers.chain([0, 1, 2].map(Term::Int)));
    let pairs =
        operands.iter().flat_map(|left| operands.iter().map(move |right| [left, right].map(Term::clone)));
    let sums = Vec::from_iter(pairs.filter(|pair| pair.iter().any(is_variable)).flat_map(|pair| {
        let names = ["+", "-", "*", "//", "mod", "max", "min"].into_iter().enumerate();
        names.map(move |(rank, name)| {
            ("is", Term::app(name, pair.clone()), cost::UNUSUAL + cost::NUDGE * rank as f32)
        })
    }));
    let extra = if singletons.is_empty() { cost::COMMON } else { cost::NUDGE * singletons.len() as f32 };
    for result in &variables {
        let values = variables.iter().cloned().chain([Term::list([]), Term::Int(0), Term::Int(1)]);
        let sums = sums.iter().filter(|_| is_number(result)).cloned();
        for (name, value, cost) in sums.chain(values.map(|value| ("=", value, cost::VERY_RARE))) {
            let goal = Term::app(name, [result.clone(), value.clone()]);
            if singletons.iter().all(|unused| has_subterm(&goal, unused)) && !has_subterm(&value, result) {
                edits.extend(binding(clause, &clause.goal(goal), &[value], result, cost + extra));
            }
        }
    }
    edits
}
