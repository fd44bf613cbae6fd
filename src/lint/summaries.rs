//! Works out what each predicate of the program does with its arguments.

use super::context::{Context, Summary};
use super::flow::follow_clause;
use super::kinds::Kinds;
use super::library::{Parameter, is_printing};
use super::state::Value;
use crate::program::{Form, PredicateId};
use crate::repair::rule::{evaluated, is_operation, variables_in};

/// Each round uses what the last one found, so knowledge gets at least this many calls up from the facts.
const ROUNDS: usize = 2;

pub fn add_summaries(context: &mut Context) {
    // A meta-predicate gets its arguments with a module before them, so its heads need not match its calls.
    let is_plain = |&predicate: &PredicateId| {
        context.is_complete(predicate) && context.program.predicates[predicate].meta.is_none()
    };
    let complete = Vec::from_iter(context.program.predicate_ids().filter(is_plain));
    for _ in 0..ROUNDS {
        for &predicate in &complete {
            let summary = summary(context, predicate);
            context.summaries.insert(predicate, summary);
        }
    }
}

fn summary(context: &Context, predicate: PredicateId) -> Summary {
    let predicate = &context.program.predicates[predicate];
    let mut summary = Summary { is_table: true, ..Summary::default() };
    let (mut kinds, mut may_have_cut) = (vec![Kinds::NONE; predicate.indicator.arity], false);
    for &id in &predicate.clauses {
        let (clause, mut is_reached) = (&context.program.clauses[id], !may_have_cut);
        let end = follow_clause(context, clause, &mut |site| {
            let expressions = evaluated(&site.goal.term);
            for variable in variables_in(expressions).filter(|_| is_reached) {
                if let Value::Argument(place) = site.state.value(variable)
                    && summary.evaluated.iter().all(|(other, ..)| other != place)
                {
                    summary.evaluated.push((*place, id, site.goal.span));
                }
            }
            // Any other goal may be there to choose between the ways in which the predicate is called.
            is_reached &= site.within.depth == 0 && (!expressions.is_empty() || is_printing(&site.goal.term));
        });
        for (kinds, argument) in kinds.iter_mut().zip(clause.head.args()) {
            *kinds = kinds.or(if end.is_unreachable { Kinds::of(argument) } else { end.kinds(argument) });
        }
        summary.has_operation_in_head |= clause.head.args().iter().any(is_operation);
        may_have_cut |= clause.goal.has_cut();
        summary.is_table &= matches!(clause.goal.form, Form::True) && clause.head.is_ground();
    }
    Summary { parameters: kinds.into_iter().map(Parameter::of).collect(), ..summary }
}
