//! A call, a sum or a terminal that is missing.

use super::goals::giving;
use crate::repair::cost;
use crate::repair::draft::Draft;
use crate::repair::edit::Edit;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::anonymous;
use crate::syntax::{CONS, Term, has_subterm, is_variable, signature};

const LIBRARY: &str = "append/3 append/2 reverse/2 length/2 msort/2 sort/2 sum_list/2 max_list/2 min_list/2 last/2 \
    member/2 select/3 nth0/3 nth1/3 between/3 atom_chars/2 atom_codes/2 list_to_set/2";
/// Of one predicate's calls, so many are listed.
const MOST_CALLS: usize = 400;

/// Each way to fill `count` arguments with different ones of `choices`, that uses all of `needed`.
fn fillings(
    choices: &[Term],
    needed: &[Term],
    count: usize,
    fits: &dyn Fn(&Term, usize) -> bool,
) -> Vec<Vec<Term>> {
    let mut all: Vec<Vec<Term>> = vec![Vec::new()];
    for place in 0..count {
        let longer = |start: &Vec<Term>| {
            let free = choices.iter().filter(|own| !start.contains(own) && fits(own, place));
            Vec::from_iter(free.map(|own| [&start[..], std::slice::from_ref(own)].concat()))
        };
        let lacks = |own: &Vec<Term>| {
            needed.iter().filter(|need| !own.iter().any(|argument| has_subterm(argument, need))).count()
        };
        all = all
            .iter()
            .flat_map(longer)
            .filter(|own| lacks(own) <= count - own.len())
            .take(20 * MOST_CALLS)
            .collect();
    }
    all
}

/// A call to the program or the library, a sum or an equation.
pub fn all(setting: &EditContext, draft: &Draft) -> Vec<Edit> {
    let (rule, mut edits) = (&draft.rule, Vec::new());
    let (variables, loose, kinds) = (rule.named_variables(), rule.singletons(), setting.kinds(rule.id));
    let suits = kinds.suits(rule);
    let mut callees: Vec<(Term, f32, bool)> = Vec::new();
    for own in setting.all.iter().filter(|own| {
        (draft.is_grammar || !own.is_grammar) && setting.program.clauses[own.rule.id].number == 1
    }) {
        let cost = match setting.callers(&own.rule.head) {
            _ if own.predicate == draft.predicate => cost::UNUSUAL,
            0 => cost::OCCASIONAL,
            _ => cost::RARE,
        };
        callees.push((own.rule.head.clone(), cost, own.is_grammar));
    }
    let library = LIBRARY.split(' ').filter_map(|own| own.split_once('/'));
    callees.extend(library.map(|(name, arity)| {
        (Term::app(name, vec![anonymous(0); arity.parse().unwrap_or(0)]), cost::RARE, false)
    }));
    let parts = rule
        .head
        .args()
        .iter()
        .flat_map(Term::subterms)
        .filter(|own| !own.args().is_empty() && own.variables().iter().all(|name| !name.contains('#')));
    let tails = loose.iter().filter(|_| loose.len() > 1);
    let cells = tails.flat_map(|tail| {
        let items =
            rule.head.args().iter().flat_map(Term::subterms).filter(|own| signature(own) == Some((CONS, 2)));
        items.map(|own| Term::list_with_tail(vec![own.args()[0].clone()], tail.clone()))
    });
    let choices = Vec::from_iter(
        variables
            .iter()
            .cloned()
            .chain([Term::list([]), Term::Int(0), Term::Int(1), Term::Int(2)])
            .chain(parts.take(4).cloned())
            .chain(cells.take(12)),
    );
    for (head, cost, is_nonterminal) in callees {
        let Some((name, arity)) = signature(&head).filter(|(_, arity)| *arity >= loose.len()) else {
            continue;
        };
        let known = Vec::from_iter(
            setting
                .all
                .iter()
                .flat_map(|own| own.rule.calls())
                .filter(|own| signature(own) == signature(&head)),
        );
        let examples = Vec::from_iter(known.iter().chain(
            setting.all.iter().map(|own| &own.rule.head).filter(|own| signature(own) == signature(&head)),
        ));
        // People give a variable the same name wherever it has the same part to play.
        let oddness = |(place, argument): (usize, &Term)| match argument {
            _ if examples.iter().any(|own| own.args()[place] == *argument) => -cost::NUDGE,
            _ if loose.contains(argument) => cost::NUDGE,
            Term::Var(_) => cost::CHOICE,
            _ => cost::CHOICE,
        };
        let fits = |argument: &Term, place: usize| {
            suits(argument, &head, place)
                && (place + 1 < arity || arity == 1 || is_variable(argument) || cost < cost::RARE)
        };
        let mut lists = Vec::from_iter(
            fillings(&choices, &loose, arity, &fits)
                .into_iter()
                .map(|own| (own.iter().enumerate().map(oddness).sum::<f32>(), own)),
        );
        lists.sort_by(|one, other| one.0.total_cmp(&other.0));
        for (extra, arguments) in lists.into_iter().take(MOST_CALLS) {
            let goal = Term::app(name, arguments.clone());
            let goal = if is_nonterminal { goal } else { draft.goal(goal) };
            let (output, inputs) =
                arguments.split_last().map_or((None, &[][..]), |(last, rest)| (Some(last), rest));
            let mut rules = output
                .filter(|own| is_variable(own))
                .map(|own| giving(draft, &goal, inputs, own))
                .unwrap_or_default();
            let (count, steps) = (rules.len(), rule.steps());
            let anywhere = (0..=steps.len()).filter(|_| cost < cost::RARE || is_nonterminal || arity < 2);
            rules.extend(anywhere.map(|at| {
                rule.with_steps([&steps[..at], std::slice::from_ref(&goal), &steps[at..]].concat())
            }));
            rules.push(draft.rule.after_inputs(goal, &arguments));
            let cost = cost
                + extra
                + if loose.is_empty() { cost::CHOICE } else { cost::CHOICE * loose.len() as f32 };
            edits.extend(
                rules
                    .into_iter()
                    .enumerate()
                    .map(|(at, own)| Edit::of(own, cost + if at < count { 0.0 } else { cost::CHOICE })),
            );
        }
    }

    edits.extend(if draft.is_grammar { terminals(setting, draft) } else { Vec::new() });
    edits.extend(sums(draft, &variables, &loose, &|own| suits(own, &Term::app("tab", [anonymous(0)]), 0)));
    edits
}

/// A terminal that the queries hold, anywhere in a grammar rule.
fn terminals(setting: &EditContext, draft: &Draft) -> Vec<Edit> {
    let lists = setting.queries.iter().flat_map(|own| own.goal.subterms().take(200));
    let mut words = Vec::new();
    for word in lists.filter(|own| signature(own) == Some((CONS, 2))).map(|own| &own.args()[0]) {
        words.extend((word.as_atom().is_some() && !words.contains(&word)).then_some(word));
    }
    let steps = draft.rule.steps();
    let with = |word: &Term, at: usize| {
        draft.rule.with_steps([&steps[..at], &[Term::list([word.clone()])], &steps[at..]].concat())
    };
    words
        .into_iter()
        .take(20)
        .flat_map(|word| (0..=steps.len()).map(move |at| Edit::of(with(word, at), cost::RARE)))
        .collect()
}

fn sums(draft: &Draft, variables: &[Term], loose: &[Term], is_number: &dyn Fn(&Term) -> bool) -> Vec<Edit> {
    let mut edits = Vec::new();
    let operands = Vec::from_iter(
        variables.iter().filter(|own| is_number(own)).take(7).cloned().chain([0, 1, 2].map(Term::Int)),
    );
    let pairs =
        operands.iter().flat_map(|one| operands.iter().map(move |other| [one.clone(), other.clone()]));
    let sums = Vec::from_iter(pairs.filter(|pair| pair.iter().any(is_variable)).flat_map(|pair| {
        ["+", "-", "*", "//", "mod", "max", "min"]
            .into_iter()
            .enumerate()
            .map(move |(rank, name)| (Term::app(name, pair.clone()), cost::NUDGE * rank as f32))
    }));
    for result in variables {
        let computed = sums
            .iter()
            .filter(|_| is_number(result))
            .map(|(sum, cost)| (Term::app("is", [result.clone(), sum.clone()]), cost::UNUSUAL + cost));
        let values = variables.iter().cloned().chain([Term::list([]), Term::Int(0), Term::Int(1)]);
        for (goal, cost) in
            computed.chain(values.map(|value| (Term::app("=", [result.clone(), value]), cost::VERY_RARE)))
        {
            let (inputs, lacking) =
                (&goal.args()[1..], loose.iter().filter(|own| !has_subterm(&goal, own)).count());
            if lacking == 0 && !has_subterm(&inputs[0], result) {
                let cost =
                    cost + if loose.is_empty() { cost::COMMON } else { cost::NUDGE * loose.len() as f32 };
                edits.extend(
                    giving(draft, &draft.goal(goal.clone()), inputs, result)
                        .into_iter()
                        .map(|own| Edit::of(own, cost)),
                );
            }
        }
    }
    edits
}
