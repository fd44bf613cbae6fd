//! Turns answers into plunit tests. Each test demands what its answer said, and no more.

use super::Answer;
use super::facts::is_variant;
use super::question::{Judgement, StoredQuestion};
use crate::record::Claim;
use crate::runtime::engine::{Snapshot, without_context};
use crate::syntax::{Syntax, Term, apart, portray_clause, unify};

/// A call that should end is given this many inferences to do so.
const MAX_INFERENCES: i64 = 1_000_000;
/// A call that should raise no error is followed through this many answers.
const MAX_ANSWERS: i64 = 1000;

/// A unit of tests, and how many answers it leaves out.
pub fn regression_tests(judgements: &[Judgement]) -> (String, usize) {
    let (mut text, mut count) = (String::from(":- begin_tests(answers).\n\n"), 0);
    for judgement in judgements {
        let Some((option, body)) = test(judgement) else { continue };
        count += 1;
        let name = judgement.question.call.goal.parts().map(|(name, _)| name).filter(|name| *name != ",");
        let head = Term::app("test", [Term::atom(format!("{}_{count}", name.unwrap_or("query"))), option]);
        text += &portray_clause(&Term::app(":-", [head, body]), &Syntax::swi());
    }
    (text + "\n:- end_tests(answers).\n", judgements.len() - count)
}

/// A test's option and body. None if the answer demands nothing, or involves the database or constraints.
fn test(Judgement { question, answer, .. }: &Judgement) -> Option<(Term, Term)> {
    let StoredQuestion { module, call, claim, database_before, database_after } = question;
    let answers = match claim {
        Claim::Proved(answer) => std::slice::from_ref(answer),
        Claim::Answers { answers, .. } => answers,
        _ => &[],
    };
    let is_constrained = answers.iter().chain([call]).any(|goal| !goal.constraints.is_empty());
    let uses_database = database_after.is_some() || *database_before != Term::list([]);
    if *answer == Answer::Inadmissible || is_constrained || uses_database {
        return None;
    }
    let template = match &call.goal.variables()[..] {
        [only] => Term::Var(only.clone()),
        names => Term::list(names.iter().cloned().map(Term::Var)),
    };
    let value = |(answer, tag): (&Snapshot, usize)| {
        Some(unify(&call.goal, &apart(&answer.goal, tag))?.apply(&template))
    };
    let values: Vec<Term> = answers.iter().zip(0..).map(value).collect::<Option<_>>()?;
    let goal = match &**module {
        "user" => call.goal.clone(),
        _ => Term::app(":", [Term::Atom(module.clone()), call.goal.clone()]),
    };
    let is_yes = *answer == Answer::Yes;
    let holds = |holds: bool, goals: Vec<Term>| {
        Some((Term::atom(if holds { "nondet" } else { "fail" }), Term::conjunction(goals)))
    };
    let to_the_end = |goal: Term| Term::app("forall", [goal, Term::atom("true")]);
    let result = Term::var("Result#");
    match claim {
        Claim::Proved(answer) if answer.goal.is_ground() && is_variant(&answer.goal, &call.goal) => {
            holds(is_yes, vec![goal])
        }
        // It is true only if an answer is as general.
        Claim::Proved(_) => {
            holds(is_yes, vec![goal, Term::app("subsumes_term", [template, values.first()?.clone()])])
        }
        Claim::Answers { answers, .. } if answers.is_empty() => holds(!is_yes, vec![goal]),
        Claim::Answers { ordered: true, .. } => {
            let all = Term::app("findall", [template, goal, result.clone()]);
            holds(is_yes, vec![all, Term::app("=@=", [result, Term::list(values)])])
        }
        Claim::Answers { .. } => {
            let listed = Term::app("member", [result.clone(), Term::list(values)]);
            let covered = Term::conjunction([listed, Term::app("subsumes_term", [result, template])]);
            holds(!is_yes, vec![goal, Term::app("\\+", [covered])])
        }
        Claim::Raises(ball) => {
            let run = to_the_end(Term::app("limit", [Term::Int(MAX_ANSWERS), goal]));
            let ball = apart(&without_context(ball), "ball");
            if is_yes {
                return Some((Term::app("throws", [ball]), run));
            }
            // Another error may be just what it should raise.
            let caught = Term::app("catch", [run, result.clone(), Term::app("\\=", [result, ball])]);
            holds(true, vec![caught])
        }
        Claim::Endless if !is_yes => {
            let arguments = [to_the_end(goal), Term::Int(MAX_INFERENCES), result.clone()];
            let run = Term::app("call_with_inference_limit", arguments);
            holds(true, vec![run, Term::app("\\==", [result, Term::atom("inference_limit_exceeded")])])
        }
        Claim::Endless | Claim::FirstAnswers(_) | Claim::Behaviour(_) => None,
    }
}
