//! A recorded tree in the Trace Event Format. Each entry to a call and each exit counts as one microsecond.

use super::labels;
use crate::record::{Claim, Recorded, Recorder, Tree};
use crate::syntax::{Syntax, Term, name_variables, writeq};
use serde_json::{Value, json};

pub fn trace(recorder: &mut Recorder, tree: &Tree) -> Recorded<Value> {
    let (program, ends) = (recorder.program(), tree.subtree_ends());
    let labels = recorder.labels(tree, &Vec::from_iter(0..tree.nodes.len()))?;
    let mut depths = Vec::<usize>::new();
    let events = labels.iter().enumerate().map(|(node, label)| {
        depths.push(if node == 0 { 0 } else { depths[tree.parents[node] as usize] + 1 });
        let (predicate, clause) = (recorder.predicate(tree, node), tree.clause(node));
        let (indicator, goal) =
            (predicate.map(|id| &program.predicates[id].indicator), name_variables(&label.subject().goal));
        let mut args = json!({
            "goal": writeq(&label.goal(), &program.syntax),
            "predicate": indicator.map(|indicator| &*indicator.name),
            "arguments": Value::from_iter(goal.args().iter().map(|argument| value(argument, &program.syntax, 2))),
            "outcome": match &label.claim {
                Claim::Answers { answers, .. } if answers.is_empty() => "failed",
                Claim::Raises(_) => "exception",
                Claim::Endless => "loop",
                _ => "proved",
            },
            "result": labels::claim(&program, label, None),
            "clause": clause.map(|clause| program.clauses[clause].number),
            "place": Some(labels::rule(&program, predicate, clause).origin).filter(|place| !place.is_empty()),
        });
        args.as_object_mut().into_iter().for_each(|fields| fields.retain(|_, value| !value.is_null()));
        json!({
            "name": indicator.map_or("query".into(), ToString::to_string),
            "cat": "prolog", "ph": "X", "pid": 1, "tid": 1,
            "ts": 2 * node - depths[node],
            "dur": 2 * (ends[node] as usize - node) - 1,
            "args": args,
        })
    });
    Ok(json!({"traceEvents": Value::from_iter(events)}))
}

/// A term as JSON. Numbers, atoms and lists up to `depth` keep their form, and other terms become text.
fn value(term: &Term, syntax: &Syntax, depth: usize) -> Value {
    match (term, term.items().filter(|_| depth > 0)) {
        (_, Some(items)) => items.into_iter().map(|item| value(item, syntax, depth - 1)).collect(),
        (Term::Int(number), _) => (*number).into(),
        (Term::Float(number), _) if number.is_finite() => (*number).into(),
        (Term::Atom(name), _) => name.to_string().into(),
        _ => writeq(term, syntax).into(),
    }
}
