//! One symbol for another, two parts the wrong way round, or a part too many or too few.

use crate::repair::cost;
use crate::repair::draft::Draft;
use crate::repair::edit::Edit;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::{Rule, anonymous, is_comparison, is_connective, is_operation};
use crate::syntax::{CONS, NIL, Term, has_subterm, is_variable, renamed, signature, with_swapped};

/// Names that are taken for one another.
const KIN: [&str; 14] = [
    "< =< > >= =:= =\\=",
    "@< @=< @> @>=",
    "= \\= == \\==",
    "#< #=< #> #>= #= #\\=",
    "+ - *",
    "// mod / *",
    "max min",
    "max_list min_list sum_list",
    "max_member min_member",
    "nth0 nth1",
    "sort msort",
    "include exclude",
    "findall bagof setof",
    "member memberchk",
];

pub fn common(_: &EditContext, draft: &Draft) -> Vec<Edit> {
    let (rule, mut edits) = (&draft.rule, Vec::new());
    let variables = rule.named_variables();
    for (part, parent, path) in rule.parts() {
        let mut offer = |new: Term, cost: f32| edits.push(Edit::of(rule.with_part(&path, new), cost));
        match &part {
            Term::Var(name) => {
                variables.iter().for_each(|other| {
                    offer(other.clone(), if name.contains('#') { cost::OCCASIONAL } else { cost::USUAL })
                });
                // A name that stands twice may have stood for two things that do not matter.
                let others = rule.parts().into_iter().filter(|own| own.0 == part).count() - 1;
                offer(anonymous(0), cost::OCCASIONAL);
                if others == 1 && !is_connective(&parent) {
                    let first = rule.with_part(&path, anonymous(0));
                    edits.push(Edit::of(first.replacing(&part, &anonymous(1)), cost::OCCASIONAL));
                    edits.extend(variables.iter().map(|own| {
                        Edit::of(
                            rule.with_part(&path, own.clone()).replacing(&part, &anonymous(1)),
                            cost::USUAL,
                        )
                    }));
                }
            }
            &Term::Int(value) => {
                [1, -1].iter().for_each(|step| offer(Term::Int(value.saturating_add(*step)), cost::COMMON))
            }
            Term::Compound(own) if !is_connective(&part) && &*own.name != CONS => {
                for (one, other) in
                    (0..own.args.len()).flat_map(|other| (0..other).map(move |one| (one, other)))
                {
                    let swapped = with_swapped(&part, one, other);
                    let is_symmetric = matches!(&*own.name, "=" | "==" | "\\=" | "\\==" | "=:=" | "=\\=")
                        && own.args.len() == 2;
                    (!is_symmetric).then(|| {
                        offer(
                            swapped,
                            if other == one + 1 { cost::COMMON + cost::NUDGE } else { cost::USUAL },
                        )
                    });
                }
                let kin = KIN
                    .iter()
                    .filter(|kin| kin.split(' ').any(|name| *name == *own.name))
                    .flat_map(|kin| kin.split(' '));
                kin.for_each(|name| {
                    offer(
                        renamed(&part, name),
                        if is_comparison(&part) || is_operation(&part) { cost::COMMON } else { cost::USUAL },
                    )
                });
            }
            _ => {}
        }
    }
    edits.extend(with_item(rule, &variables));
    edits
}

/// An item that was left off the front of a list.
fn with_item(rule: &Rule, variables: &[Term]) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (part, parent, path) in rule.parts() {
        if (is_variable(&part) || part.as_atom() == Some(NIL))
            && !is_connective(&parent)
            && !is_operation(&parent)
            && !is_comparison(&parent)
        {
            let items = variables.iter().filter(|own| **own != part).cloned().chain([anonymous(0)]);
            edits.extend(items.map(|item| {
                Edit::of(rule.with_part(&path, Term::list_with_tail([item], part.clone())), cost::OCCASIONAL)
            }));
        }
    }
    edits
}

pub fn rare(setting: &EditContext, draft: &Draft) -> Vec<Edit> {
    let (rule, mut edits) = (&draft.rule, Vec::new());
    let (variables, siblings) = (rule.named_variables(), setting.siblings(&draft.rule));
    let written = || setting.all.iter().flat_map(|own| own.rule.data());
    let mut atoms = Vec::from_iter(written().filter(|own| own.as_atom().is_some_and(|name| name != NIL)));
    atoms.extend(
        setting.queries.iter().flat_map(|own| own.goal.args()).filter(|own| own.as_atom().is_some()).cloned(),
    );
    let cells = Vec::from_iter(
        siblings
            .iter()
            .flat_map(|own| own.data())
            .chain(rule.data())
            .filter(|own| signature(own) == Some((CONS, 2))),
    );
    for (part, parent, path) in rule.parts() {
        let is_goal = is_connective(&parent) && path != [0];
        let mut offer = |new: Term, cost: f32| edits.push(Edit::of(rule.with_part(&path, new), cost));
        match (&part, part.parts()) {
            (&Term::Int(value), _) => {
                let others = [
                    value.saturating_mul(10),
                    value / 10,
                    value.saturating_add(2),
                    value.saturating_sub(2),
                    value.saturating_neg(),
                    0,
                    1,
                ];
                others.into_iter().for_each(|other| offer(Term::Int(other), cost::UNUSUAL));
                variables.iter().for_each(|other| offer(other.clone(), cost::RARE));
            }
            (Term::Var(_), _) if !is_goal => {
                [Term::Int(0), Term::Int(1), Term::list([])]
                    .into_iter()
                    .for_each(|other| offer(other, cost::RARE));
                if is_comparison(&parent)
                    || is_operation(&parent)
                    || signature(&parent) == Some(("is", 2)) && path.last() == Some(&1)
                {
                    ["+", "-"].iter().for_each(|name| {
                        offer(Term::app(*name, [part.clone(), Term::Int(1)]), cost::VERY_RARE)
                    });
                } else {
                    // An item of the kind that stands at the front of such lists in its sibling clauses.
                    let items =
                        cells.iter().map(|cell| &cell.args()[0]).filter(|item| !is_variable(item)).take(6);
                    items.for_each(|item| {
                        offer(Term::list_with_tail([item.clone()], part.clone()), cost::VERY_RARE)
                    });
                }
            }
            (_, Some((CONS, [_, rest]))) => {
                offer(rest.clone(), cost::RARE);
                variables
                    .iter()
                    .cloned()
                    .chain([anonymous(0)])
                    .for_each(|item| offer(Term::list_with_tail([item], part.clone()), cost::RARE));
                atoms.iter().take(12).for_each(|item| {
                    offer(
                        Term::list_with_tail([item.clone()], part.clone()),
                        cost::VERY_RARE + 2.0 * cost::CHOICE,
                    )
                });
            }
            (_, Some((NIL, []))) => {
                offer(Term::list([anonymous(0)]), cost::UNUSUAL);
                offer(Term::list([Term::list([])]), cost::UNUSUAL);
                variables.iter().for_each(|other| offer(other.clone(), cost::UNUSUAL));
                atoms
                    .iter()
                    .take(12)
                    .for_each(|item| offer(Term::list([item.clone()]), cost::VERY_RARE + 2.0 * cost::CHOICE));
            }
            (_, Some((_, []))) if !is_goal && path != [0] => {
                atoms.iter().take(30).for_each(|other| offer(other.clone(), cost::VERY_RARE));
                variables.iter().for_each(|other| offer(other.clone(), cost::RARE));
            }
            (_, Some((",", [first, second]))) if is_goal => {
                offer(second.clone(), cost::RARE);
                offer(
                    first.clone(),
                    if signature(second) == Some((",", 2)) { 2.0 * cost::RARE } else { cost::RARE },
                );
            }
            (_, Some(("\\+", [inner]))) => offer(inner.clone(), cost::UNUSUAL),
            (_, Some(("->", [condition, then])))
                if signature(&parent) == Some((";", 2)) && path.last() == Some(&0) =>
            {
                let swapped = Term::app(
                    ";",
                    [Term::app("->", [condition.clone(), parent.args()[1].clone()]), then.clone()],
                );
                edits.push(Edit::of(rule.with_part(&path[..path.len() - 1], swapped), cost::UNUSUAL));
            }
            _ if is_operation(&part) => {
                part.args().iter().for_each(|own| offer(own.clone(), cost::RARE));
                ["+", "-"]
                    .iter()
                    .for_each(|name| offer(Term::app(*name, [part.clone(), Term::Int(1)]), cost::VERY_RARE));
            }
            (_, Some((_, args))) if is_goal && !is_connective(&part) => {
                offer(Term::app("\\+", [part.clone()]), cost::VERY_RARE);
                let others = setting
                    .all
                    .iter()
                    .filter_map(|own| signature(&own.rule.head))
                    .filter(|own| own.1 == args.len());
                others.take(60).for_each(|(name, _)| offer(renamed(&part, name), cost::UNUSUAL));
            }
            _ => {}
        }
    }
    let steps = rule.steps();
    for (from, to) in (0..steps.len())
        .flat_map(|from| (0..steps.len()).map(move |to| (from, to)))
        .filter(|_| steps.len() <= 16)
    {
        let shares =
            steps[from].variables().into_iter().any(|name| has_subterm(&steps[to], &Term::Var(name)));
        edits.push(Edit::of(
            rule.moving(from, to),
            if shares { cost::UNUSUAL } else { cost::RARE } + cost::NUDGE * from.abs_diff(to) as f32,
        ));
    }
    edits
}
