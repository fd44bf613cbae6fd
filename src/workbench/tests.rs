use super::{Command, Limits, OracleFiles, QueryEvent, Settings, Workbench};
use crate::diagnose::{Conclusion, Next};
use crate::oracle::Answer::{self, No, Yes};
use crate::program::LoadOptions;
use crate::system::{Overlay, native};
use crate::wording::Notation;
use std::path::Path;
use std::sync::Arc;

const FILE: &str = "never-saved.pl";
const SORT: &str = "\
isort([], []).
isort([X|Xs], Ys) :- isort(Xs, Zs), insert(X, Zs, Ys).

insert(X, [], [X]).
insert(X, [Y|Ys], [Y|Zs]) :- X > Y, insert(X, Ys, Zs).
insert(X, [Y|Ys], [X|Ys]) :- X =< Y.
";

fn open(text: &str) -> Workbench {
    let system = Overlay::new(native::system());
    system.insert(FILE.as_ref(), text.as_bytes());
    let settings = Settings {
        options: LoadOptions::on(Arc::new(system)),
        limits: Limits::default(),
        has_exact_steps: false,
        oracle_files: OracleFiles::default(),
        strategy: "single-step".into(),
        warn: |warning| panic!("{warning}"),
        show_warnings: |_| (),
    };
    Workbench::new(settings.load(&[FILE.into()]).unwrap(), settings, Box::new(|_, _| ()), None)
}

fn first_answer(workbench: &mut Workbench, query: &str) -> String {
    workbench.start_query(workbench.read_goal(query).unwrap());
    let Some(QueryEvent::Answer { text, .. }) = workbench.next_answer() else {
        panic!("{query} has no answer")
    };
    text
}

fn debugging_a_wrong_sort() -> Workbench {
    let mut workbench = open(SORT);
    assert_eq!(first_answer(&mut workbench, "isort([1,2], S)"), "S = [1]");
    let outcome = workbench.outcome("").unwrap();
    workbench.debug_outcome(outcome, None);
    workbench
}

/// The goal that is asked about next. None at the verdict.
fn asked(workbench: &mut Workbench) -> Option<String> {
    loop {
        match workbench.advance() {
            Next::Ask(question) => return Some(Notation::new(workbench.program()).subject(&question.label)),
            Next::Concluded => return None,
            Next::Answered(..) | Next::Remark(_) => {}
        }
    }
}

fn answer(workbench: &mut Workbench, goal: &str, answer: Answer) {
    assert_eq!(asked(workbench).as_deref(), Some(goal));
    workbench.send(Command::Answer(Some(answer))).unwrap();
}

/// The predicate and the number of the blamed clause.
fn blamed(workbench: &mut Workbench) -> (String, usize) {
    assert_eq!(asked(workbench), None);
    let Conclusion::Bug(diagnosis) = &workbench.report().unwrap().conclusion else {
        panic!("there is no bug")
    };
    let program = workbench.program();
    let name = program.predicates[diagnosis.predicate].indicator.to_string();
    (name, program.clauses[diagnosis.clause.unwrap()].number)
}

fn at_the_verdict() -> Workbench {
    let mut workbench = debugging_a_wrong_sort();
    while let Some(goal) = asked(&mut workbench) {
        answer(&mut workbench, &goal, if goal == "insert(1, [2], [1])" { No } else { Yes });
    }
    workbench
}

#[test]
fn a_query_leads_through_a_verdict_and_an_undo_to_a_fix_of_a_file_in_memory() {
    let mut workbench = debugging_a_wrong_sort();
    let mut last = String::new();
    while let Some(goal) = asked(&mut workbench) {
        answer(&mut workbench, &goal, Yes);
        last = goal;
    }
    assert_eq!((&*last, blamed(&mut workbench)), ("insert(1, [2], [1])", ("isort/2".into(), 2)));

    workbench.send(Command::Undo(None)).unwrap();
    answer(&mut workbench, &last, No);
    assert_eq!(blamed(&mut workbench), ("insert/3".into(), 3));

    workbench.explain();
    assert!(workbench.fixing().unwrap().lacks_result);
    workbench.send(Command::Expect("S = [1,2]")).unwrap();
    workbench.find_fixes().unwrap();
    workbench.apply_fix(0).unwrap();

    let program = workbench.settings.load(&[FILE.into()]).unwrap();
    workbench.switch_to(program, Box::new(|_, _| ()), None, false);
    assert_eq!(first_answer(&mut workbench, "isort([3,1,4,2], S)"), "S = [1,2,3,4]");
    assert!(!Path::new(FILE).exists());
}

#[test]
fn undo_takes_back_replies_of_every_kind_in_reverse_order() {
    let mut workbench = at_the_verdict();
    workbench.send(Command::Expect("S = [2,1]")).unwrap();
    workbench.send(Command::GoInside).unwrap();
    workbench.send(Command::Answer(Some(Yes))).unwrap();
    let inside_answers =
        |workbench: &Workbench| workbench.report().unwrap().inside.as_ref().unwrap().questions.len();
    assert_eq!(inside_answers(&workbench), 1);

    workbench.send(Command::Undo(None)).unwrap();
    assert_eq!((inside_answers(&workbench), workbench.fixing().unwrap().lacks_result), (0, false));
    workbench.send(Command::Undo(None)).unwrap();
    assert!(workbench.fixing().unwrap().lacks_result);
    workbench.send(Command::Undo(None)).unwrap();
    assert_eq!(asked(&mut workbench).as_deref(), Some("insert(1, [2], [1])"));
    assert!(workbench.fixing().is_none() && workbench.inside_question().is_none());
}

#[test]
fn an_answer_about_rival_fixes_can_be_taken_back() {
    let mut workbench = open(include_str!("../../examples/sort.pl"));
    first_answer(&mut workbench, "isort([3,2,1], S)");
    let outcome = workbench.outcome("").unwrap();
    workbench.debug_outcome(outcome, None);
    while let Some(goal) = asked(&mut workbench) {
        answer(&mut workbench, &goal, if goal.contains('2') { No } else { Yes });
    }
    workbench.send(Command::Expect("S = [1,2,3]")).unwrap();
    let rivals = |workbench: &mut Workbench| {
        let fixes = workbench.find_fixes().unwrap();
        (fixes.distinguishing_goal.clone(), fixes.repair.checks)
    };
    let before = rivals(&mut workbench);
    workbench.send(Command::TellFixesApart(Some(Yes))).unwrap();
    assert_ne!(rivals(&mut workbench), before);
    workbench.send(Command::Undo(None)).unwrap();
    assert_eq!(rivals(&mut workbench), before);
}

#[test]
fn an_answer_in_a_race_can_be_taken_back_in_every_lane() {
    let mut workbench = debugging_a_wrong_sort();
    let lanes = |workbench: &mut Workbench| {
        asked(workbench);
        Vec::from_iter(workbench.race().unwrap().into_iter().map(|lane| (lane.asked.len(), lane.question)))
    };
    asked(&mut workbench);
    workbench.send(Command::ToggleRace).unwrap();
    let start = lanes(&mut workbench);
    workbench.send(Command::AnswerLane(0, None)).unwrap();
    let skipped = lanes(&mut workbench);
    workbench.send(Command::AnswerLane(1, Some(Yes))).unwrap();
    assert!(start != skipped && lanes(&mut workbench) != skipped);

    workbench.send(Command::Undo(None)).unwrap();
    assert_eq!(lanes(&mut workbench), skipped);
    workbench.send(Command::Undo(None)).unwrap();
    assert_eq!(lanes(&mut workbench), start);
}

#[test]
fn an_interrupt_stops_one_workbench_and_no_other() {
    let (mut stopped, mut other) = (open("p."), open("p."));
    stopped.settings.options.system.interrupts().abandon();
    let goal = other.read_goal("p").unwrap();
    assert_eq!(stopped.run_query(&goal, |_, _| ()).0, super::Ending::Interrupted);
    assert_eq!(other.run_query(&goal, |_, _| ()).0, super::Ending::Exhausted);
}
