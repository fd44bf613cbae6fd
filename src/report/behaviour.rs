//! Explains a call that has the right answers, but prints the wrong thing, repeats an answer, leaves a choice
//! point or is slow.

use super::explanation::Explanation;
use super::question::printout_lines;
use super::reasons;
use crate::diagnose::{Diagnosis, Waste};
use crate::record::choices::OpenChoice;
use crate::record::steps::{Attempt, Inspection};
use crate::record::{Claim, Label};
use crate::syntax::name_variables;
use crate::wording::{BOLD, NOTICE, Notation, counted, how_often, location};
use std::rc::Rc;
use unicode_width::UnicodeWidthStr;

const MAX_CLAUSES: usize = 12;
/// The width of each of two proofs that stand side by side.
const COLUMN_WIDTH: usize = 44;

impl Explanation<'_> {
    fn say_behaviour(&mut self, label: &Label, ending: &str) {
        let call = self.palette.paint(BOLD, &self.notation.subject(label));
        if let Claim::Behaviour(manner) = &label.claim {
            self.say(format!("The call {call} {}{ending}", self.notation.behaviour(label, manner)));
        }
    }

    pub fn wrong_output(&mut self, diagnosis: &Diagnosis, inspection: &Inspection) {
        let (label, program) = (&diagnosis.label, self.notation.program);
        self.clause(diagnosis.clause, None);
        if label.printout().is_some_and(|printout| !printout.text().is_empty()) {
            self.say(format!("called as  {}", self.notation.subject(label)));
            self.say_all(printout_lines(self.notation, label));
            self.say("The calls that it made all did as they should, so the fault is in its own goals.");
            if label.answers().len() > 1 && label.binds_nothing() {
                self.say("It succeeds more than once, so what follows it runs each time. A clause that prints every answer of a goal must end with `fail`, or use forall/2.");
            }
        } else {
            self.say_behaviour(label, ", which it should not.");
            self.say("The calls that it made all did as they should, so the fault is in its own clauses.");
        }
        self.effects(diagnosis);
        let has_cut = inspection.attempts.iter().any(|attempt| attempt.cut.is_some());
        for attempt in inspection.attempts.iter().take(MAX_CLAUSES).filter(|_| diagnosis.clause.is_none()) {
            self.clause(Some(attempt.clause), None);
            let reason = match attempt.was_tried || has_cut {
                true => reasons::attempt(self.notation, inspection, attempt, &label.call.goal),
                false => "it was not tried, since no further answer was wanted".into(),
            };
            self.say(format!("  Clause {}: {reason}.", program.clauses[attempt.clause].number));
        }
    }

    pub fn repeats(&mut self, diagnosis: &Diagnosis, uses: &[Attempt]) {
        let program = self.notation.program;
        let [first, second] = uses else {
            self.say_behaviour(&diagnosis.label, ".");
            return self.say("The same clause may have been asserted more than once. retractall/1 clears the old ones first.");
        };
        self.clause(Some(first.clause), None);
        self.clause(Some(second.clause).filter(|&clause| clause != first.clause), None);
        self.say_behaviour(&diagnosis.label, ". Two of its proofs part here:");
        let notation = Notation { width: self.notation.width.map(|_| COLUMN_WIDTH), ..self.notation };
        let column = |attempt: &Attempt| {
            let goals = attempt.successes[0].goals(attempt);
            let heading = format!("by clause {}", program.clauses[attempt.clause].number);
            let goals = goals.iter().map(|goal| notation.goal(&name_variables(goal)));
            Vec::from_iter([heading].into_iter().chain(goals))
        };
        let (left, right) = (column(first), column(second));
        let (rows, width) =
            (left.len().max(right.len()), left.iter().map(|cell| cell.width()).max().unwrap_or(0));
        let first_difference = (0..rows).find(|&row| left.get(row) != right.get(row));
        for row in 0..rows {
            let [left, right] = [&left, &right].map(|column| column.get(row).map_or("", String::as_str));
            let mark =
                if Some(row) == first_difference { self.palette.paint(NOTICE, ">") } else { " ".into() };
            self.say(format!("  {mark} {left}{}  |  {right}", " ".repeat(width - left.width())).trim_end());
        }
        self.say(match (first.clause == second.clause, first_difference) {
            (false, _) if left[1..] == right[1..] => "Both clauses say the same. Take one out.",
            (false, _) => "Both clauses apply, and each gives the answer. Let their conditions exclude each other, or declare the predicate with `:- table`.",
            (true, Some(_)) => {
                "They differ only in what the head does not keep. Put once/1 round the goals that need hold only once, or collect the answers with setof/3."
            }
            (true, None) => "One of these goals holds more than once in the same way. Put once/1 round it.",
        });
    }

    pub fn open_choice(&mut self, diagnosis: &Diagnosis, choices: &[OpenChoice], calls: &[Rc<Label>]) {
        let (program, narrow) = (self.notation.program, self.notation.narrow());
        let shown = |term| narrow.term(&name_variables(term));
        let marked = choices.iter().find_map(|choice| match choice {
            OpenChoice::Goal(span, _) | OpenChoice::Branch(span) => Some(*span),
            OpenChoice::Clause(..) => None,
        });
        self.clause(diagnosis.clause, marked);
        self.say_behaviour(&diagnosis.label, ", which it should not.");
        for choice in choices {
            self.say(match choice {
                OpenChoice::Clause(Some(next), head) => format!(
                    "Clause {}, on line {}, is still to be tried: indexing does not rule out its head, {}.",
                    program.clauses[*next].number,
                    program.sources.line(program.clauses[*next].span),
                    narrow.written(head)
                ),
                OpenChoice::Clause(None, head) => {
                    format!("The clause for {} is still to be tried.", shown(head))
                }
                OpenChoice::Goal(_, called) => format!("The goal {} has more to try.", shown(called)),
                OpenChoice::Branch(span) => {
                    format!("The branch on line {} is still to be tried.", program.sources.line(*span))
                }
            });
        }
        for call in calls.iter().take(MAX_CLAUSES) {
            self.say(format!("Its call {} has more to try, as it may.", narrow.subject(call)));
        }
        self.say(match choices.first() {
            Some(OpenChoice::Clause(..)) => {
                "Commit with a cut once this clause is the right one, join the clauses with `( If -> Then ; Else )`, or put the argument that tells them apart first."
            }
            _ => "If one answer is enough, put once/1 round those goals, or end the clause with a cut.",
        });
    }

    pub fn wasted_work(&mut self, diagnosis: &Diagnosis, waste: &Waste) {
        let program = self.notation.program;
        match waste {
            Waste::Repeats { call, times, goals } => {
                for spans in goals.chunk_by(|left, right| left.0 == right.0).take(MAX_CLAUSES) {
                    self.clause(Some(spans[0].0), Some(spans[0].1.to(spans[spans.len() - 1].1)));
                }
                self.say_behaviour(&diagnosis.label, ".");
                let mut places =
                    Vec::from_iter(goals.iter().take(MAX_CLAUSES).map(|(_, goal)| location(program, *goal)));
                places.dedup();
                let (call, times) = (self.notation.narrow().subject(call), how_often(*times));
                let places = places.join(" and ");
                self.say(format!(
                    "In a sample of the run, the call {call} is made at least {times}, from {places}."
                ));
            }
            Waste::Generates { generator, answers, tests } => {
                self.clause(diagnosis.clause, Some(*generator));
                self.say_behaviour(&diagnosis.label, ".");
                let first = tests.first().map_or(0, |test| program.sources.line(*test));
                self.say(format!(
                    "In a sample of the run, the marked goal gives {}, and the goals from line {first} on turn down nearly all.",
                    counted(*answers, "answer")
                ));
                self.say(match program.sources.text(*generator).starts_with("label") {
                    true => "State all the constraints first, and label last. Then they prune the search.",
                    false => "Test each part as soon as it is made, so that a bad start is not completed in every way.",
                });
            }
            Waste::HotSpot(count, moments) => {
                let clauses = &program.predicates[diagnosis.predicate].clauses;
                clauses.iter().take(MAX_CLAUSES).for_each(|&clause| self.clause(Some(clause), None));
                self.say_behaviour(&diagnosis.label, ".");
                self.say(match count {
                    0 => "The time goes in what this predicate calls.".into(),
                    _ => format!("Of {moments} moments in a sample of the run, {count} are spent in this predicate and what it calls."),
                });
                self.say("Look for a goal that walks a whole list at each turn, as append/3 and length/2 do. An accumulator saves that.");
            }
        }
    }
}
