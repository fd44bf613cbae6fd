//! The end of a dialogue, in words that need no knowledge of the method.

use super::explanation::Explanation;
use super::reasons;
use crate::diagnose::{Conclusion, Conflict, Diagnosis, Evidence, Report, Suspect, Turn};
use crate::program::{Indicator, Program};
use crate::record::Claim;
use crate::record::looping::Shape;
use crate::record::steps::Inspection;
use crate::syntax::Term;
use crate::wording::{BAD, BOLD, GOOD, NOTICE, Notation, Palette, counted, errors};

const MOST_LINES: usize = 30;
const MOST_SUSPECTS: usize = 12;

pub fn place(program: &Program, Suspect { predicate, clause }: Suspect) -> String {
    crate::wording::place(program, predicate, clause)
}

pub fn conclusion(report: &Report, program: &Program, palette: Palette) -> String {
    [vec![finding(report, program, palette)], super::supporting_answers::lines(report, program, palette)]
        .concat()
        .join("\n")
}

/// The conclusion without the answers that it rests on.
pub fn finding(report: &Report, program: &Program, palette: Palette) -> String {
    let mut lines = super::left_out::preface(&report.losses, program, palette);
    lines.push(verdict(report, program, palette));
    lines.join("\n")
}

fn verdict(report: &Report, program: &Program, palette: Palette) -> String {
    match &report.conclusion {
        Conclusion::NoBug(reason) => format!("{} {reason}", palette.paint(GOOD, "No bug found.")),
        Conclusion::Bug(diagnosis) => {
            let found = if diagnosis.is_certain() { "Found the bug" } else { "Found the likely bug" };
            let effort = if report.questions.is_empty() {
                String::new()
            } else {
                format!(" in {}", counted(report.questions.len(), "question"))
            };
            let place = match &diagnosis.evidence {
                Evidence::Deadlock(waiters) => super::waiting::heading(waiters),
                _ => place(program, Suspect { predicate: diagnosis.predicate, clause: diagnosis.clause }),
            };
            let heading = format!(
                "{} {}",
                palette.paint(BAD, &format!("{found}{effort}:")),
                palette.paint(BOLD, &place)
            );
            [heading]
                .into_iter()
                .chain(explanation(diagnosis, program, palette))
                .collect::<Vec<_>>()
                .join("\n")
        }
        Conclusion::Inconclusive { reason, suspects, likely } => {
            let mut lines = vec![format!("{} {reason}.", palette.paint(NOTICE, "Inconclusive:"))];
            if let (Some(likely), [first, ..]) = (likely, &suspects[..]) {
                lines
                    .push(format!("The likeliest place is {}", palette.paint(BOLD, &place(program, *first))));
                lines.extend(explanation(likely, program, palette));
            } else if !suspects.is_empty() {
                lines.push("The bug is in one of these, or in something that they rely on:".into());
                lines.extend(
                    suspects
                        .iter()
                        .take(MOST_SUSPECTS)
                        .map(|&suspect| format!("  {}", place(program, suspect))),
                );
                lines.extend(
                    (suspects.len() > MOST_SUSPECTS)
                        .then(|| format!("  and {} more", suspects.len() - MOST_SUSPECTS)),
                );
            }
            lines.join("\n")
        }
    }
}

/// The source and the reason, as indented lines.
pub fn explanation(diagnosis: &Diagnosis, program: &Program, palette: Palette) -> Vec<String> {
    let mut page = Explanation { notation: Notation::new(program), palette, lines: Vec::new() };
    match &diagnosis.evidence {
        Evidence::FalseClause { head, goals, .. } => page.false_clause(diagnosis, head, goals),
        Evidence::Uncovered { conflict: Some(conflict), .. } => page.conflict(diagnosis, conflict),
        Evidence::WrongOutput(inspection) => page.wrong_output(diagnosis, inspection),
        Evidence::Repeats(uses) => page.repeats(diagnosis, uses),
        Evidence::OpenChoice(choices, calls) => page.open_choice(diagnosis, choices, calls),
        Evidence::WastedWork(waste) => page.wasted_work(diagnosis, waste),
        Evidence::Uncovered { inspection, general, .. } => {
            page.uncovered(diagnosis, inspection, general.as_ref())
        }
        Evidence::BadCall { ball, attempt } => {
            let raising =
                attempt.as_ref().and_then(|attempt| Some(&attempt.goals[attempt.raised.as_ref()?.0]));
            page.clause(diagnosis.clause, raising.map(|goal| goal.span));
            page.say(format!("called as  {}", page.notation.subject(&diagnosis.label)));
            let own = |goal: &Term| {
                Indicator::of(goal)
                    .and_then(|name| program.resolve(program.predicates[diagnosis.predicate].module, &name))
            };
            match (attempt, raising) {
                (Some(attempt), Some(goal)) => {
                    reasons::error(page.notation, attempt, ball, own(&goal.term).is_none())
                        .into_iter()
                        .for_each(|line| page.say(line))
                }
                _ => page.say(format!(
                    "That call is a proper one, but it raised an error: {}.",
                    errors::exception(ball, program)
                )),
            }
        }
        Evidence::Deadlock(waiters) => {
            return super::waiting::explanation(diagnosis, waiters, program, palette);
        }
        Evidence::Loop { shape, turns, inspection } => match inspection {
            Some(inspection) => page.spinning(diagnosis, inspection),
            None => page.recursion(diagnosis, *shape, turns),
        },
    }
    for call in &diagnosis.inadmissible {
        page.say(format!(
            "It makes a call that should never be made: {}",
            page.notation.snapshot(&call.call, false)
        ));
    }
    page.cause(diagnosis);
    page.lines
}

impl Explanation<'_> {
    fn false_clause(&mut self, diagnosis: &Diagnosis, head: &Term, goals: &[Term]) {
        self.clause(diagnosis.clause, None);
        let proved = self.notation.proved(head);
        let body = self.notation.goals(goals);
        match (goals.len(), proved.len() + body.len()) {
            (0, _) => self.say(format!("used as  {proved}.")),
            (_, ..=70) => self.say(format!("used as  {proved} :- {body}.")),
            (count, _) => {
                self.say(format!("used as  {proved} :-"));
                for (index, goal) in goals.iter().enumerate().take(MOST_LINES) {
                    self.say(format!(
                        "             {}{}",
                        self.notation.goal(goal),
                        if index + 1 == count { "." } else { "," }
                    ));
                }
            }
        }
        self.effects(diagnosis);
        let unbound: Vec<String> = head
            .variables()
            .iter()
            .filter(|name| !name.starts_with('_') && !name.contains('#'))
            .map(|name| name.to_string())
            .collect();
        self.say(match (goals.is_empty(), diagnosis.label.effect().is_some()) {
            (_, true) if diagnosis.label.binds_nothing() => {
                "Every goal in it did as it should, but the clause should not have changed the database so."
            }
            (_, true) => {
                "Every goal in it did as it should, but its answer or its change to the database is wrong."
            }
            _ if diagnosis.label.history().is_some() => {
                "Every call that it made did as it should, but this is not what it should write for what it read."
            }
            (true, _) => "The clause says that this is true, but it is not.",
            (false, _) => "Its body is true, but its head is not.",
        });
        if !head.is_ground()
            && diagnosis.label.history().is_none()
            && diagnosis.label.subject().constraints.is_empty()
        {
            let names = if unbound.is_empty() { "a variable".into() } else { unbound.join(" and ") };
            self.say(format!("It leaves {names} without a value, so it claims to hold for every value."));
        }
        let program = self.notation.program;
        let earlier = diagnosis.clause.map_or(&[][..], |clause| {
            &program.predicates[diagnosis.predicate].clauses[..program.clauses[clause].number - 1]
        });
        if let Some(&cutting) = earlier.iter().rfind(|&&clause| program.clauses[clause].has_written_cut()) {
            let line = program.sources.line(program.clauses[cutting].span);
            self.say(format!("Or else an earlier clause with a cut, such as the one on line {line}, should have taken this call."));
        }
    }

    fn uncovered(&mut self, diagnosis: &Diagnosis, inspection: &Inspection, general: Option<&Term>) {
        let (label, program) = (&diagnosis.label, self.notation.program);
        let call = self.palette.paint(BOLD, &self.notation.subject(label));
        match &label.claim {
            Claim::Answers { answers, ordered } if !answers.is_empty() => {
                let fault = match (ordered, answers.len()) {
                    _ if label.effect().is_some() && label.binds_nothing() => "changes the database wrongly",
                    _ if label.effect().is_some() => "changes the database wrongly, or lacks an answer",
                    (true, 2..) => "gives its answers too often or in the wrong order",
                    (true, _) => "should give more than this one answer",
                    (false, _) => "lacks an answer",
                };
                self.say(format!("The call {call} {fault}. It gave:"));
                self.notation.answers(answers).iter().for_each(|line| self.say(format!("  {line}")));
                if !ordered {
                    self.say("If one of those is wrong, look first at the clause that gave it.");
                }
            }
            Claim::Begins(answers) => {
                self.say(format!("The call {call} should not begin as it does. It gave first:"));
                self.notation.answers(answers).iter().for_each(|line| self.say(format!("  {line}")));
            }
            _ => self.say(format!("The call {call} should have an answer, but it fails.")),
        }
        self.effects(diagnosis);
        let (all, shown) = (
            program.predicates[diagnosis.predicate].clauses.len(),
            inspection.attempts.len().min(MOST_SUSPECTS),
        );
        self.say(match &label.claim {
            _ if all == 0 => "The predicate has no clauses in the source.",
            Claim::Begins(_) | Claim::Answers { ordered: true, .. } if !label.answers().is_empty() => {
                "The calls that it made all did as they should, so the fault is in its own clauses, or in their order."
            }
            _ => "The calls that it made all did as they should, so a clause is missing here, or one is too strict.",
        });
        for attempt in &inspection.attempts[..shown] {
            self.clause(
                Some(attempt.clause),
                attempt.failed.as_ref().map(|(place, _)| attempt.goals[*place].span),
            );
            let reason = reasons::attempt(self.notation, inspection, attempt, &label.call.goal);
            self.say(format!("  Clause {}: {reason}.", program.clauses[attempt.clause].number));
        }
        match (all - inspection.attempts.len(), inspection.attempts.len() - shown) {
            (0, 0) => {}
            (_, 0) if program.predicates[diagnosis.predicate].dynamic && shown == 0 => {}
            (unmatched, 0) => self.say(format!(
                "The heads of {}{} do not match the call.",
                if shown == 0 { "all " } else { "the other " },
                counted(unmatched, "clause")
            )),
            (unmatched, hidden) => {
                self.say(format!("The other {} are not shown.", counted(unmatched + hidden, "clause")))
            }
        }
        if let Some(general) = general {
            let nameless = general.rewrite(|part| matches!(part, Term::Var(_)).then(|| Term::var("_")));
            let shown = if general.variables().len()
                == general.subterms().filter(|part| matches!(part, Term::Var(_))).count()
            {
                nameless
            } else {
                crate::syntax::name_variables(general)
            };
            self.say(format!("Even this more general call fails: {}", self.notation.term(&shown)));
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
            self.say(if removable.len() == 1 {
                "It succeeds without this one:"
            } else {
                "It succeeds without any one of these:"
            });
            self.source(removable);
        }
        if clashing != removable {
            self.say("These are enough to make it fail, so at least one of them must change:");
            self.source(clashing);
        }
    }

    fn recursion(&mut self, diagnosis: &Diagnosis, shape: Option<Shape>, turns: &[Turn]) {
        let program = self.notation.program;
        let mut shown = Vec::new();
        for turn in turns.iter().filter(|turn| turn.clause.is_some()) {
            if !shown.contains(&turn.clause) {
                shown.push(turn.clause);
                let source = turn.clause.map(|clause| &program.clauses[clause]);
                self.clause(
                    turn.clause,
                    source
                        .zip(turn.goal.as_ref())
                        .and_then(|(clause, goal)| clause.body_layout.of(&clause.body, goal)),
                );
            }
        }
        for (index, turn) in turns.iter().enumerate().take(MOST_SUSPECTS) {
            if index == 0 {
                self.say(format!("the call  {}", self.notation.subject(&turn.call)));
            }
            self.say(format!("   calls  {}", self.notation.subject(&turn.next)));
        }
        let Some(shape) = shape else {
            self.say("The first call should end. But it makes the second, which cannot be expected to end with those arguments.");
            let unbound = turns
                .iter()
                .filter_map(|turn| Some(reasons::unbound(turn.goal.as_ref()?, &turn.next.call.goal)));
            let names = unbound.flatten().collect::<Vec<_>>().join(", ");
            if !names.is_empty() {
                self.say(format!("These had no value yet: {names}. If one of them is meant as input, see what should have bound it."));
            }
            return;
        };
        self.say(match shape {
            Shape::Repeats { certain: true } => "That is the same call again, so this goes round for ever.",
            Shape::Repeats { certain: false } => "That is the same call again, and it was still going round when the run was stopped.",
            Shape::Descends { certain: true } => "Each call from here on is bound to make the next, so this goes on for ever.",
            _ => "This was still going deeper when the run was stopped. It is not proved to be endless: --max-steps gives it longer.",
        });
        if let Some(line) = reasons::arguments(self.notation, turns) {
            self.say(line);
        }
        self.say("A recursion ends only if each turn brings it nearer to a case that does not recurse.");
        let fragment: Option<Vec<String>> =
            turns.iter().map(|turn| reasons::fragment(self.notation, turn)).collect();
        if let Some(mut clauses) =
            fragment.filter(|_| program.is_pure(diagnosis.predicate) && shape.is_recursion_without_progress())
        {
            clauses.dedup();
            self.say("This part, with what it calls, is enough to loop, so nothing after it can stop that:");
            clauses.iter().take(MOST_SUSPECTS).for_each(|clause| self.say(format!("  {clause}")));
        }
    }

    fn spinning(&mut self, diagnosis: &Diagnosis, inspection: &Inspection) {
        let attempt = inspection.attempts.iter().find(|attempt| Some(attempt.clause) == diagnosis.clause);
        // The first goal that keeps giving answers; or else the one that never came back.
        let busy = attempt.and_then(|attempt| {
            let counts = || attempt.called.iter().map(|called| called.as_ref().map(|(_, count)| *count));
            let place = counts()
                .position(|count| count.is_some_and(|count| count > 20))
                .or_else(|| counts().rposition(|count| count.is_some()))?;
            Some((&attempt.goals[place], attempt.called[place].as_ref()?))
        });
        self.clause(diagnosis.clause, busy.map(|(goal, _)| goal.span));
        self.say(format!("called as  {}", self.notation.subject(&diagnosis.label)));
        match busy.map(|(_, (called, count))| (self.notation.called(&crate::syntax::name_variables(called)), *count)) {
            Some((goal, 21..)) => self.say(format!("The goal {goal} was giving one answer after another. A later test can reject an answer, but does not end the search.")),
            Some((goal, _)) => self.say(format!("The goal {goal} did not come back.")),
            None => {}
        }
        self.say("This was still going on when the run was stopped. It is not proved to be endless: --max-steps gives it longer.");
    }
}
