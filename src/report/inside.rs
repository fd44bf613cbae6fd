//! The questions inside a clause, and their result. As everywhere, "yes" means "as it should be".

use crate::diagnose::inside::{ClauseEvent, ClauseStep, Inside};
use crate::program::Program;
use crate::syntax::{Term, printable};
use crate::wording::{BAD, BOLD, DIM, NOTICE, Notation, Palette, counted, excerpt, location};
use serde_json::{Value, json};

/// A variable's name for display, without the `#` that marks names made up by cutset.
fn name(variable: &str) -> String {
    if variable.starts_with('_') && variable.contains('#') { "_".into() } else { variable.replace('#', "") }
}

fn shown(notation: Notation, term: &Term) -> String {
    notation.term(&term.map_variables(|variable| Term::var(name(variable))))
}

/// The question, its subject, and a line of context.
fn question_parts(notation: Notation, step: &ClauseEvent) -> (String, String, Option<String>) {
    let term = |term: &Term| shown(notation, term);
    let binding =
        |variable: &str, value: &Term| format!("{} = {}", name(variable), shown(notation.narrow(), value));
    match step {
        ClauseEvent::Applies { call, given } => {
            let given: Vec<String> = given.iter().map(|(variable, value)| binding(variable, value)).collect();
            let context = (!given.is_empty()).then(|| format!("with  {}", given.join(", ")));
            ("Is this clause meant for this call?".into(), notation.called(call), context)
        }
        ClauseEvent::Matches { argument, value, pattern } => {
            let subject = format!("{} = {}", term(pattern), term(value));
            (format!("Should argument {argument} match like this?"), subject, None)
        }
        ClauseEvent::Passes(goal) => ("Should the call get past this goal?".into(), term(goal), None),
        ClauseEvent::Fails(goal) => {
            ("Should the call take the other branch, after this failed?".into(), term(goal), None)
        }
        ClauseEvent::Does(goal) => ("Is this the right goal here?".into(), term(goal), None),
        ClauseEvent::Binds { variable, value, goal } => (
            "Is this value right?".into(),
            format!("{} = {}", name(variable), term(value)),
            Some(format!("from  {}", term(goal))),
        ),
        ClauseEvent::Gives { argument, value } => {
            (format!("Is this right for argument {argument}?"), term(value), None)
        }
        ClauseEvent::Unbound(variable) => {
            ("Should this variable be without a value?".into(), name(variable), None)
        }
        ClauseEvent::Ends => ("Is this all that the clause should do?".into(), String::new(), None),
    }
}

/// The question with no number and no context.
pub fn question_line(notation: Notation, point: &ClauseStep) -> String {
    let (wording, subject, _) = question_parts(notation, &point.step);
    format!("{wording} {subject}")
}

pub fn question(notation: Notation, number: usize, point: &ClauseStep, palette: Palette) -> String {
    let (wording, subject, context) = question_parts(notation, &point.step);
    let source = || format!("from  {}", printable(notation.program.sources.text(point.span)));
    let is_goal = matches!(point.step, ClauseEvent::Passes(_) | ClauseEvent::Fails(_) | ClauseEvent::Does(_));
    let context =
        context.or_else(|| is_goal.then(source).filter(|text| !text.contains('\n') && text.len() < 100));
    let context = context.map(|line| format!("\n{}", palette.paint(DIM, &format!("     {line}"))));
    format!("{number}. {wording}  {}{}", palette.paint(BOLD, &subject), context.unwrap_or_default())
}

/// The fault's name in JSON, a few words for it, and why it is the fault.
fn fault(notation: Notation, step: &ClauseEvent) -> (&'static str, String, String) {
    let term = |term: &Term| shown(notation.narrow(), term);
    match step {
        ClauseEvent::Applies { .. } => (
            "missing_test",
            "a test is missing".into(),
            "The clause is not meant for this call, but nothing in its head or its body turns the call away."
                .into(),
        ),
        ClauseEvent::Matches { argument, value, .. } => (
            "head_argument",
            format!("argument {argument} of the head"),
            format!("It should not match {} as it does.", term(value)),
        ),
        ClauseEvent::Passes(goal) => (
            "test",
            "a test that should have failed".into(),
            format!("It ran as {}, and let the call through.", term(goal)),
        ),
        ClauseEvent::Fails(goal) => (
            "test",
            "a condition that should have held".into(),
            format!("It ran as {}, and failed.", term(goal)),
        ),
        ClauseEvent::Does(goal) => {
            ("goal", "a goal".into(), format!("It ran as {}, which is not what was meant.", term(goal)))
        }
        ClauseEvent::Binds { variable, value, .. } => (
            "goal",
            "a goal".into(),
            format!(
                "It makes the wrong value {} = {}, though nothing wrong went into it.",
                name(variable),
                term(value)
            ),
        ),
        ClauseEvent::Gives { argument, value } => (
            "head_argument",
            format!("argument {argument} of the head"),
            format!("It makes the wrong term {}, though nothing wrong went into it.", term(value)),
        ),
        ClauseEvent::Unbound(variable) => (
            "unbound_variable",
            format!("nothing binds {}", name(variable)),
            "A goal that gives it a value is missing, or something else was meant in its place.".into(),
        ),
        ClauseEvent::Ends => (
            "missing_goal",
            "a goal is missing".into(),
            "All that the clause does is right, but it does too little.".into(),
        ),
    }
}

pub fn result(inside: &Inside, program: &Program, palette: Palette) -> String {
    let Some(point) = &inside.fault else {
        return palette.paint(NOTICE, "No nearer:") + " the answers do not show where in the clause it is.";
    };
    let (_, what, why) = fault(Notation::new(program), &point.step);
    let heading =
        palette.paint(BAD, &format!("Narrowed down in {}:", counted(inside.questions.len(), "question")));
    let place = palette.paint(BOLD, &format!("{what}, {}", location(program, point.span)));
    let source = excerpt(program, program.clauses[inside.clause].span, Some(point.span), palette);
    format!("{heading} {place}\n{}\n  {why}", source.join("\n"))
}

pub fn json(inside: &Inside, program: &Program) -> Value {
    let (notation, sources) = (Notation { width: None, ..Notation::new(program) }, &program.sources);
    let asked = |point: &ClauseStep| {
        let (wording, text, _) = question_parts(notation, &point.step);
        json!({"question": wording, "text": text})
    };
    let questions = inside.questions.iter().map(|(point, answer)| {
        let mut question = asked(point);
        question["answer"] = answer.name().into();
        question
    });
    let location = inside.fault.as_ref().map(|ClauseStep { step, span }| {
        let before = sources.whole_lines(*span).range().start..span.range().start;
        let argument = match step {
            ClauseEvent::Matches { argument, .. } | ClauseEvent::Gives { argument, .. } => Some(argument),
            _ => None,
        };
        json!({
            "kind": fault(notation, step).0,
            "text": sources.text(*span),
            "argument": argument,
            "line": sources.line(*span),
            "column": sources.file_text(*span)[before].chars().count() + 1,
        })
    });
    json!({"fault": location, "questions": questions.collect::<Vec<_>>(), "pending": inside.pending.as_ref().map(asked)})
}
