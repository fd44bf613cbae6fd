//! The end of a dialogue, in words that need no knowledge of the method.

use super::explanation::Explanation;
use super::reasons;
use super::sharing::Sharing;
use crate::diagnose::{Conclusion, Conflict, Diagnosis, Evidence, LoopCall, Report, Suspect};
use crate::program::{Clause, Indicator, PredicateId, Program};
use crate::record::Claim;
use crate::record::looping::LoopShape;
use crate::record::steps::{Attempt, Inspection};
use crate::syntax::{Span, Term, is_variable, name_variables};
use crate::wording::{BAD, BOLD, GOOD, NOTICE, Palette, counted, errors};

const MAX_GOALS: usize = 30;
/// The most suspects, clauses or turns of a loop in one list.
const MAX_LISTED: usize = 12;

pub fn place(program: &Program, Suspect { predicate, clause }: Suspect) -> String {
    crate::wording::place(program, predicate, clause)
}

/// The source of `clause`, or else of every clause of `predicate`.
pub fn clause_spans(program: &Program, Suspect { predicate, clause }: Suspect) -> Vec<Span> {
    let clauses = if clause.is_some() { clause.as_slice() } else { &program.predicates[predicate].clauses };
    clauses.iter().map(|&clause| program.clauses[clause].span).collect()
}

/// Whether a line of an explanation quotes the source.
pub fn is_excerpt(line: &str) -> bool {
    line.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit()).starts_with('|')
}

pub fn conclusion(report: &Report, program: &Program, palette: Palette) -> String {
    let answers = super::supporting_answers::lines(report, program, palette);
    [vec![finding(report, program, palette)], answers].concat().join("\n")
}

/// The conclusion without the answers that it rests on.
pub fn finding(report: &Report, program: &Program, palette: Palette) -> String {
    let mut lines = super::left_out::preface(&report.left_out_clauses, program, palette);
    match &report.conclusion {
        Conclusion::NoBug(reason) => lines.push(format!("{} {reason}", palette.paint(GOOD, "No bug found."))),
        Conclusion::Bug(diagnosis) => {
            lines.push(bug_heading(diagnosis, report.questions.len(), program, palette));
            lines.extend(explanation(diagnosis, program, palette));
        }
        Conclusion::Inconclusive { reason, suspects, best_guess } => {
            lines.push(format!("{} {reason}.", palette.paint(NOTICE, "Inconclusive:")));
            if let (Some(best_guess), [first, ..]) = (best_guess, &suspects[..]) {
                let first = palette.paint(BOLD, &place(program, *first));
                lines.push(format!("The likeliest place is {first}"));
                lines.extend(explanation(best_guess, program, palette));
            } else if !suspects.is_empty() {
                let (shown, rest) = suspects.split_at(suspects.len().min(MAX_LISTED));
                lines.push("The bug is in one of these, or in something that they rely on:".into());
                lines.extend(shown.iter().map(|&suspect| format!("  {}", place(program, suspect))));
                lines.extend((!rest.is_empty()).then(|| format!("  and {} more", rest.len())));
            }
        }
    }
    lines.join("\n")
}

fn bug_heading(diagnosis: &Diagnosis, questions: usize, program: &Program, palette: Palette) -> String {
    let verdict = if diagnosis.is_certain() { "Found the bug" } else { "Found the likely bug" };
    let count =
        if questions == 0 { String::new() } else { format!(" in {}", counted(questions, "question")) };
    let place = match &diagnosis.evidence {
        Evidence::Deadlock(waiters) => super::waiting::heading(waiters),
        Evidence::WithCaller { caller, .. } => {
            let [caller, helper] =
                [*caller, diagnosis.predicate].map(|one| crate::wording::place(program, one, None));
            format!("{caller}, together with its helper {helper}")
        }
        _ => crate::wording::place(program, diagnosis.predicate, diagnosis.clause),
    };
    format!("{} {}", palette.paint(BAD, &format!("{verdict}{count}:")), palette.paint(BOLD, &place))
}

/// The faulty source and why it is faulty, as indented lines.
pub fn explanation(diagnosis: &Diagnosis, program: &Program, palette: Palette) -> Vec<String> {
    let mut text = Explanation::new(program, palette);
    match &diagnosis.evidence {
        Evidence::WithCaller { caller, counterpart } => text.with_caller(diagnosis, *caller, counterpart),
        Evidence::FalseClause { .. } | Evidence::Uncovered { .. } | Evidence::BadCall { .. }
            if let Some(ball) = &diagnosis.intended_error =>
        {
            text.missing_error(diagnosis, ball)
        }
        Evidence::FalseClause { head, goals, .. } => text.false_clause(diagnosis, head, goals),
        Evidence::Uncovered { conflict: Some(conflict), .. } => text.conflict(diagnosis, conflict),
        Evidence::WrongOutput(inspection) => text.wrong_output(diagnosis, inspection),
        Evidence::Repeats(uses) => text.repeats(diagnosis, uses),
        Evidence::OpenChoice(choices, calls) => text.open_choice(diagnosis, choices, calls),
        Evidence::WastedWork(waste) => text.wasted_work(diagnosis, waste),
        Evidence::Uncovered { inspection, general, .. } => {
            text.missing_answer(diagnosis, inspection, general.as_ref())
        }
        Evidence::BadCall { ball, attempt } => text.bad_call(diagnosis, ball, attempt.as_ref()),
        Evidence::Deadlock(waiters) => {
            text.deadlock(diagnosis, waiters);
            return text.lines;
        }
        Evidence::Loop { inspection: Some(inspection), .. } => text.endless_search(diagnosis, inspection),
        Evidence::Loop { shape, turns, .. } => text.recursion(diagnosis, *shape, turns),
    }
    for call in &diagnosis.inadmissible {
        let call = text.notation.snapshot(&call.call, false);
        text.say(format!("It makes a call that should never be made: {call}"));
    }
    text.library_notes(diagnosis);
    text.cause(diagnosis);
    text.lines
}

impl Explanation<'_> {
    fn with_caller(&mut self, diagnosis: &Diagnosis, caller: PredicateId, counterpart: &Indicator) {
        let program = self.notation.program;
        let [caller, helper] = [caller, diagnosis.predicate].map(|one| &program.predicates[one].indicator);
        self.source(&diagnosis.places);
        self.say(format!("This call goes wrong:  {}", self.notation.subject(&diagnosis.label)));
        self.say(format!(
            "The reference has {counterpart} in place of {helper}, so it cannot judge the helper alone."
        ));
        self.say(format!("With the reference's {caller} and {counterpart}, the query comes right."));
    }

    fn missing_error(&mut self, diagnosis: &Diagnosis, ball: &Term) {
        let (label, program) = (&diagnosis.label, self.notation.program);
        self.clause(diagnosis.clause, None);
        self.say(format!("called as  {}", self.notation.snapshot(&label.call, false)));
        self.say(format!(
            "The reference raises an error for this call, on purpose: {}.",
            errors::exception(ball, program)
        ));
        self.say(match &label.claim {
            Claim::Raises(other) => format!("Here it raises another: {}.", errors::exception(other, program)),
            _ if label.answers().is_empty() => "Here it fails instead, so a check may be missing.".into(),
            _ => "Here it succeeds instead, so a check may be missing.".into(),
        });
    }

    fn bad_call(&mut self, diagnosis: &Diagnosis, ball: &Term, attempt: Option<&Attempt>) {
        let program = self.notation.program;
        let raising = attempt.and_then(|attempt| Some(&attempt.goals[attempt.raising_goal.as_ref()?.0]));
        self.clause(diagnosis.clause, raising.map(|goal| goal.span));
        self.say(format!("called as  {}", self.notation.subject(&diagnosis.label)));
        let Some((attempt, goal)) = attempt.zip(raising) else {
            let error = errors::exception(ball, program);
            return self.say(format!("That call is a proper one, but it raised an error: {error}."));
        };
        let module = program.predicates[diagnosis.predicate].module;
        let callee = Indicator::of(&goal.term).and_then(|name| program.resolve(module, &name));
        self.say_all(reasons::error(self.notation, attempt, ball, callee.is_none()));
    }

    fn false_clause(&mut self, diagnosis: &Diagnosis, head: &Term, goals: &[Term]) {
        self.clause(diagnosis.clause, None);
        let proved = self.notation.proved(head);
        let body = self.notation.goals(goals);
        match (goals.len(), proved.len() + body.len()) {
            (0, _) => self.say(format!("used as  {proved}.")),
            (_, ..=70) => self.say(format!("used as  {proved} :- {body}.")),
            (count, _) => {
                self.say(format!("used as  {proved} :-"));
                for (index, goal) in goals.iter().enumerate().take(MAX_GOALS) {
                    let end = if index + 1 == count { "." } else { "," };
                    self.say(format!("             {}{end}", self.notation.goal(goal)));
                }
            }
        }
        self.effects(diagnosis);
        self.say(match (goals.is_empty(), diagnosis.label.effect().is_some()) {
            (_, true) if diagnosis.label.binds_nothing() => {
                "The calls that it made to the program did as they should, but this is not how it should change the database."
            }
            (_, true) => {
                "The calls that it made to the program did as they should, but its answer or its change to the database is wrong."
            }
            _ if diagnosis.label.history().is_some() => {
                "Every call that it made did as it should, but this is not what it should write for what it read."
            }
            (true, _) => "The clause says that this is true, but it is not.",
            (false, _) => "Its body is true, but its head is not.",
        });
        self.false_clause_hints(diagnosis, head);
    }

    /// Points out what is easily missed in a false clause: an unbound variable, and an earlier cut.
    fn false_clause_hints(&mut self, diagnosis: &Diagnosis, head: &Term) {
        let (label, program) = (&diagnosis.label, self.notation.program);
        if let Some(sharing) = Sharing::of_label(label, program) {
            self.shared_variables(diagnosis, &sharing);
        } else if !head.is_ground() && label.history().is_none() && label.subject().constraints.is_empty() {
            let mut unbound = head.variables();
            unbound.retain(|name| !name.starts_with('_') && !name.contains('#'));
            let names = if unbound.is_empty() { "a variable".into() } else { unbound.join(" and ") };
            self.say(format!("It leaves {names} without a value, so it claims to hold for every value."));
        }
        let earlier = diagnosis.clause.map_or(0, |clause| program.clauses[clause].number - 1);
        let cutting =
            program.clauses_of(diagnosis.predicate).take(earlier).filter(|clause| clause.has_written_cut());
        if let Some(line) = cutting.last().map(|clause| program.sources.line(clause.span)) {
            self.say(format!("Or else an earlier clause with a cut, such as the one on line {line}, should have taken this call."));
        }
    }

    /// Says what the call did to the variables that came with it, and which goal did that.
    fn shared_variables(&mut self, diagnosis: &Diagnosis, sharing: &Sharing) {
        if !sharing.changes_cells() {
            return;
        }
        let lines = sharing.lines(self.notation);
        self.say_all(lines[..1].iter().map(|(heading, text)| format!("{heading}  {text}")));
        self.say(format!("     gave  {}", self.notation.subject(&diagnosis.label)));
        self.say_all(lines[1..].iter().map(|(heading, text)| format!("{heading}  {text}")));
        let [attempt] = diagnosis.attempts() else { return };
        let mut goals = attempt.successes.iter().flat_map(|success| &success.path);
        let doer = goals
            .find(|goal| Sharing::of(&goal.called, &goal.proved).is_some_and(|its| its.does_like(sharing)));
        self.say_all(
            doer.map(|goal| format!("       in  `{}`", reasons::written(self.notation, attempt, goal.place))),
        );
    }

    fn missing_answer(&mut self, diagnosis: &Diagnosis, inspection: &Inspection, general: Option<&Term>) {
        let (label, program) = (&diagnosis.label, self.notation.program);
        let call = self.palette.paint(BOLD, &self.notation.subject(label));
        match &label.claim {
            Claim::Answers { answers, ordered } if !answers.is_empty() => {
                let fault = match (ordered, answers.len()) {
                    _ if label.effect().is_some() => "changes the database wrongly, or lacks an answer",
                    (true, 2..) => "gives its answers too often or in the wrong order",
                    (true, _) => "should give more than this one answer",
                    (false, _) => "lacks an answer",
                };
                if label.effect().is_some() && label.binds_nothing() {
                    self.say(format!("The call {call} changes the database wrongly."));
                    self.effects(diagnosis);
                    return self.attempts(diagnosis, inspection);
                }
                self.say(format!("The call {call} {fault}. It gave:"));
                self.notation.answers(answers).iter().for_each(|line| self.say(format!("  {line}")));
                if !ordered {
                    self.say("If one of those is wrong, look first at the clause that gave it.");
                }
            }
            Claim::FirstAnswers(answers) => {
                self.say(format!("The call {call} should not begin as it does. It gave first:"));
                self.notation.answers(answers).iter().for_each(|line| self.say(format!("  {line}")));
            }
            _ => self.say(format!("The call {call} should have an answer, but it fails.")),
        }
        self.effects(diagnosis);
        self.say(match &label.claim {
            _ if program.predicates[diagnosis.predicate].clauses.is_empty() => "The predicate has no clauses in the source.",
            Claim::FirstAnswers(_) | Claim::Answers { ordered: true, .. } if !label.answers().is_empty() => {
                "The calls that it made all did as they should, so the fault is in its own clauses, or in their order."
            }
            _ => "The calls that it made all did as they should, so a clause is missing here, or one is too strict.",
        });
        self.attempts(diagnosis, inspection);
        if let Some(general) = general {
            let is_linear =
                general.variables().len() == general.subterms().filter(|part| is_variable(part)).count();
            let shown =
                if is_linear { general.map_variables(|_| Term::var("_")) } else { name_variables(general) };
            self.say(format!("Even this more general call fails: {}", self.notation.term(&shown)));
        }
    }

    /// Says why each clause did not give the missing answer.
    fn attempts(&mut self, diagnosis: &Diagnosis, inspection: &Inspection) {
        let program = self.notation.program;
        let predicate = &program.predicates[diagnosis.predicate];
        let (tried, shown) = (inspection.attempts.len(), inspection.attempts.len().min(MAX_LISTED));
        for attempt in &inspection.attempts[..shown] {
            let failed = attempt.failed_goal.as_ref().map(|(place, _)| attempt.goals[*place].span);
            self.clause(Some(attempt.clause), failed);
            let reason = reasons::attempt(self.notation, inspection, attempt, &diagnosis.label.call.goal);
            self.say(format!("  Clause {}: {reason}.", program.clauses[attempt.clause].number));
        }
        let rest = counted(predicate.clauses.len() - shown, "clause");
        if tried > shown {
            self.say(format!("The other {rest} are not shown."));
        } else if predicate.clauses.len() > shown && !(predicate.dynamic && shown == 0) {
            let which = if shown == 0 { "all" } else { "the other" };
            self.say(format!("The heads of {which} {rest} do not match the call."));
        }
    }

    fn conflict(&mut self, diagnosis: &Diagnosis, Conflict { clause, removable, clashing }: &Conflict) {
        let call = self.palette.paint(BOLD, &self.notation.subject(&diagnosis.label));
        let source = &self.notation.program.clauses[*clause];
        self.say(format!("The call {call} should have an answer, but it fails."));
        self.say(format!(
            "Each call that it made did as it should, so one of the {} of clause {} asks too much.",
            counted(source.goal.conjuncts().len(), "goal"),
            source.number
        ));
        if !removable.is_empty() {
            let which = if removable.len() == 1 { "this one" } else { "any one of these" };
            self.say(format!("It succeeds without {which}:"));
            self.source(removable);
        }
        if clashing != removable {
            self.say("These are enough to make it fail, so at least one of them must change:");
            self.source(clashing);
        }
    }

    fn recursion(&mut self, diagnosis: &Diagnosis, shape: Option<LoopShape>, turns: &[LoopCall]) {
        let program = self.notation.program;
        let mut shown = Vec::new();
        for turn in turns {
            let Some(id) = turn.clause.filter(|id| !shown.contains(id)) else { continue };
            shown.push(id);
            let Clause { body, body_layout, .. } = &program.clauses[id];
            self.clause(Some(id), turn.goal.as_ref().and_then(|goal| body_layout.of(body, goal)));
        }
        let notation = self.notation;
        self.say_all(turns.first().map(|turn| format!("the call  {}", notation.subject(&turn.call))));
        for turn in turns.iter().take(MAX_LISTED) {
            self.say(format!("   calls  {}", notation.subject(&turn.next)));
        }
        let Some(shape) = shape else {
            self.say("The first call should end. But it makes the second, which cannot be expected to end with those arguments.");
            let unbound = |turn: &LoopCall| Some(reasons::unbound(turn.goal.as_ref()?, &turn.next.call.goal));
            let names = Vec::from_iter(turns.iter().filter_map(unbound).flatten()).join(", ");
            if !names.is_empty() {
                self.say(format!("These had no value yet: {names}. If one of them is meant as input, see what should have bound it."));
            }
            return;
        };
        self.say(match shape {
            LoopShape::Repeats { certain: true } => "That is the same call again, so this goes round for ever.",
            LoopShape::Repeats { certain: false } => "That is the same call again, and it was still going round when the run was stopped.",
            LoopShape::Descends { certain: true } => "Each call from here on is bound to make the next, so this goes on for ever.",
            LoopShape::MovesAway => "No case that ends the recursion can be reached from here, so it goes on unless another goal fails or raises an error. A large --max-steps would show whether one does.",
            _ => "This was still going deeper when the run was stopped. It is not proved to be endless: --max-steps gives it longer.",
        });
        self.say_all(reasons::argument_changes(notation, turns));
        self.say("A recursion ends only if each turn brings it nearer to a case that does not recurse.");
        let slice: Option<Vec<_>> = turns.iter().map(|turn| reasons::failure_slice(notation, turn)).collect();
        if let Some(mut clauses) =
            slice.filter(|_| program.is_pure(diagnosis.predicate) && shape.is_recursion_without_progress())
        {
            clauses.dedup();
            self.say("This part, with what it calls, is enough to loop, so nothing after it can stop that:");
            clauses.iter().take(MAX_LISTED).for_each(|clause| self.say(format!("  {clause}")));
        }
    }

    fn endless_search(&mut self, diagnosis: &Diagnosis, inspection: &Inspection) {
        let attempt = inspection.attempts.iter().find(|attempt| Some(attempt.clause) == diagnosis.clause);
        // The first goal that keeps giving answers, or else the goal that never returned.
        let busy = attempt.and_then(|attempt| {
            let counts = || attempt.called.iter().map(|called| called.as_ref().map(|(_, count)| *count));
            let place = counts()
                .position(|count| count.is_some_and(|count| count > 20))
                .or_else(|| counts().rposition(|count| count.is_some()))?;
            Some((&attempt.goals[place], attempt.called[place].as_ref()?))
        });
        self.clause(diagnosis.clause, busy.map(|(goal, _)| goal.span));
        self.say(format!("called as  {}", self.notation.subject(&diagnosis.label)));
        match busy.map(|(_, (called, count))| (self.notation.called(&name_variables(called)), *count)) {
            Some((goal, 21..)) => self.say(format!("The goal {goal} was giving one answer after another. A later test can reject an answer, but does not end the search.")),
            Some((goal, _)) => self.say(format!("The goal {goal} did not come back.")),
            None => {}
        }
        self.say("This was still going on when the run was stopped. It is not proved to be endless: --max-steps gives it longer.");
    }
}
