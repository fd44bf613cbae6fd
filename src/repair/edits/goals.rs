//! A test, a cut or an output that is missing.

use crate::repair::rule::{anonymous, is_test, variables_of};
use crate::repair::{cost, edit::Edit, edit_context::EditContext, editable_clause::EditableClause};
use crate::syntax::{Term, has_subterm};

pub fn all(context: &EditContext, clause: &EditableClause) -> Vec<Edit> {
    let kinds = [comparisons, tests_of_variables, tests_of_siblings, distinct, cuts_and_output];
    kinds.iter().flat_map(|list| list(context, clause)).collect()
}

fn comparisons(context: &EditContext, clause: &EditableClause) -> Vec<Edit> {
    let (rule, kinds, mut edits) = (&clause.rule, context.kinds(clause.rule.id), Vec::new());
    let (suits, takes_number) = (kinds.suits(rule), Term::app("tab", [anonymous(0)]));
    let numbers = rule.named_variables().into_iter().filter(|variable| suits(variable, &takes_number, 0));
    let numbers = Vec::from_iter(numbers.take(6));
    let data = context.siblings(rule).into_iter().chain([rule]).flat_map(|rule| rule.data());
    let bounds = Vec::from_iter(data.filter(Term::is_number).take(4).chain([0, 1].map(Term::Int)));
    for (at, one) in numbers.iter().enumerate() {
        for other in numbers[at + 1..].iter().chain(&bounds) {
            let tests = [">", "<", ">=", "=<", "=:=", "=\\="]
                .map(|name| Term::app(name, [one.clone(), other.clone()]));
            edits.extend(tests.map(|test| Edit::of(clause.guarded(test), cost::RARE)));
        }
    }
    edits
}

/// That two variables differ, that one is not in the other, or that one has some type.
fn tests_of_variables(context: &EditContext, clause: &EditableClause) -> Vec<Edit> {
    let (rule, kinds, mut edits) = (&clause.rule, context.kinds(clause.rule.id), Vec::new());
    let (suits, takes_list) = (kinds.suits(rule), Term::app("length", [anonymous(0), anonymous(1)]));
    let variables = rule.named_variables();
    let rare_guard = |name, argument| Edit::of(clause.guarded(Term::app(name, [argument])), cost::VERY_RARE);
    for (at, one) in variables.iter().enumerate().take(8) {
        for other in &variables[at + 1..] {
            let test = Term::app("\\==", [one.clone(), other.clone()]);
            edits.push(Edit::of(rule.inserting(rule.goals().len(), clause.goal(test.clone())), cost::RARE));
            edits.push(Edit::of(clause.guarded(test), cost::RARE));
            let pairs =
                [[one, other], [other, one]].into_iter().filter(|[_, list]| suits(list, &takes_list, 0));
            edits.extend(pairs.map(|pair| rare_guard("\\+", Term::app("member", pair.map(Term::clone)))));
        }
        edits.extend(["atom", "number", "is_list"].map(|name| rare_guard(name, one.clone())));
    }
    edits
}

/// A clause often needs the same test as its sibling.
fn tests_of_siblings(context: &EditContext, EditableClause { rule, .. }: &EditableClause) -> Vec<Edit> {
    let variables = variables_of(&rule.to_term());
    let fits = |test: &Term| is_test(test) && variables_of(test).iter().all(|used| variables.contains(used));
    let tests = context.siblings(rule).into_iter().take(8).flat_map(|sibling| sibling.goals()).filter(fits);
    tests.map(|test| Edit::of(rule.guarded(test), cost::OCCASIONAL)).collect()
}

/// An answer comes once for each value of a variable that is not in the head, unless distinct/2 stops that.
fn distinct(_: &EditContext, EditableClause { rule, is_grammar, .. }: &EditableClause) -> Vec<Edit> {
    let is_in_head = |variable: &Term| has_subterm(&rule.head, variable);
    let (in_head, local): (Vec<_>, Vec<_>) = rule.named_variables().into_iter().partition(is_in_head);
    let mended = rule.with_goals([Term::app("distinct", [Term::list(in_head), rule.body.clone()])]);
    Vec::from_iter((!is_grammar && !local.is_empty()).then(|| Edit::of(mended, cost::VERY_RARE)))
}

fn cuts_and_output(context: &EditContext, clause: &EditableClause) -> Vec<Edit> {
    let (rule, mut goals) = (&clause.rule, vec![(Term::atom("!"), cost::UNUSUAL)]);
    if context.program.printing_predicates().contains(&clause.predicate) {
        goals.push((Term::atom("nl"), cost::UNUSUAL));
        for variable in rule.named_variables() {
            let cost = if rule.singletons().contains(&variable) { cost::UNUSUAL } else { cost::RARE };
            goals.push((Term::app("write", [variable]), cost));
        }
    }
    let edits_at =
        |at| goals.iter().map(move |(goal, cost)| Edit::of(rule.inserting(at, goal.clone()), *cost));
    (0..=rule.goals().len().min(12)).flat_map(edits_at).collect()
}
