//! From a verdict to its cause and a fix. The dialogue's answers are the checks, and the person may add to them.

use super::advisers::Advisers;
use super::console::Console;
use super::dialogue::Person;
use super::loading::{Flags, refusal};
use super::{Failure, fix};
use crate::diagnose::{Conclusion, Report, Session, SymptomKind};
use crate::oracle::judge::{Check, Wanted};
use crate::oracle::{Answer, Expected, Oracles};
use crate::program::{Indicator, Program, TYPED};
use crate::record::Label;
use crate::repair::{self, Job, Repair};
use crate::report::{cause, fixes};
use crate::runtime::engine::{Engine, Query, Snapshot};
use crate::syntax::{Term, display, printable, read_term, writeq, written_name};
use crate::wording::Notation;
use std::rc::Rc;
use std::sync::Arc;

/// So many edits are tried for a fix that nobody has asked for.
const UNASKED_TRIES: usize = 300;
const MOST_QUESTIONS: usize = 3;

pub struct Mending {
    program: Arc<Program>,
    job: Job,
    /// The query, as it was run.
    query: Check,
    /// The blamed call, and the query.
    goals: Vec<Term>,
    /// Those that the person has been asked about, to tell fixes apart.
    settled: Vec<Term>,
    /// The fixes that were found with the cause, until more is known.
    found: Option<Repair>,
    /// Nothing says yet what should come of the query.
    pub lacks_answer: bool,
    /// The blamed call, if it printed the wrong thing.
    pub misprint: Option<(Rc<Label>, Check)>,
}

/// The fixes that fit what is known so far.
pub struct Round {
    pub repair: Repair,
    /// A goal that holds under some of them, and not under all.
    pub telling: Option<Term>,
}

impl Mending {
    /// Completes a conclusion by experiments: a diagnosis gets its cause, and suspects are put in order.
    /// None unless there is a bug whose symptom can be checked. `typed` has the clauses that were typed in.
    pub fn conclude(
        session: &mut Session,
        engine: &mut Engine,
        oracles: &mut Oracles,
        typed: &str,
        (advisers, flags): (&Advisers, &Flags),
    ) -> Option<Mending> {
        let program = engine.program().clone();
        let has_use = session.report.conclusion.diagnosis().is_some() || oracles.are_automatic();
        let job = has_use.then(|| Job::of_session(session, engine, oracles, flags.load_options())).flatten();
        let job = job
            .map(|(job, query)| (Job { tests: advisers.tests.clone(), typed: typed.into(), ..job }, query));
        if let (Some((job, _)), Conclusion::Inconclusive { suspects, .. }) =
            (&job, &mut session.report.conclusion)
            && suspects.len() > 1
            && oracles.are_automatic()
            && let Ok(repair) =
                repair::repair(&Job { focus: None, ..job.clone() }.bounded(repair::RANKING_TRIES))
        {
            repair.rank(suspects, &program);
        }
        let mut mending = job.and_then(|(job, query)| Mending::new(job, query, session, engine));
        match &mut mending {
            Some(mending) => mending.explain(&mut session.report),
            None => drop(repair::explain(&mut session.report, &program, None)),
        }
        mending.filter(|_| matches!(session.report.conclusion, Conclusion::Bug(_)))
    }

    fn new(job: Job, query: Check, session: &Session, engine: &Engine) -> Option<Mending> {
        let (program, found) = (engine.program().clone(), session.report.conclusion.diagnosis()?);
        let module = program.predicates[found.label.predicate.unwrap_or(found.predicate)].module;
        let misprint =
            found.label.printout().and(Check::of_answer(&found.label, Answer::Yes, module, engine.loaded()));
        // An answer that was accepted says nothing of the one that is wrong.
        let settles = |check: &Check| match &check.wanted {
            Wanted::Like(_) | Wanted::Spec(_) => true,
            Wanted::Has(_) => {
                check.query == query.query && check.query.goal.is_ground() && misprint.is_none()
            }
            Wanted::Exactly(_) | Wanted::Ends(_) | Wanted::Once(_) => {
                check.query == query.query && check.is_definite()
            }
            _ => false,
        };
        let has_tests = job.tests.is_some() || !program.units.is_empty();
        Some(Mending {
            lacks_answer: !has_tests && !job.checks.iter().any(settles),
            goals: vec![found.label.call.goal.clone(), query.query.goal.clone()],
            misprint: misprint.map(|check| (found.label.clone(), check)),
            program,
            job,
            query,
            settled: Vec::new(),
            found: None,
        })
    }

    /// Gives the diagnosis the cause that is confirmed by what is known now.
    pub fn explain(&mut self, report: &mut Report) {
        self.found = repair::explain(report, &self.program, (!self.lacks_answer).then_some(&self.job));
    }

    /// What the person is asked, where nothing says what should come.
    pub fn question(&self) -> String {
        let notation = Notation::new(&self.program).narrow();
        if let Some((label, _)) = &self.misprint {
            return format!("What should {} print?", notation.subject(label));
        }
        format!("What should {} give?", notation.written(&self.query.query.goal))
    }

    /// The form of a reply to that.
    pub fn example(&self) -> String {
        let variables = Expected::shown_variables(&self.query.query.goal);
        let bindings =
            Vec::from_iter(variables.iter().filter_map(written_name).map(|name| format!("{name} = ...")));
        match &bindings[..] {
            _ if self.misprint.is_some() => "the text in double quotes".into(),
            [] => "`true` or `false`".into(),
            _ => format!("`{}`, with `;` between answers, or `false`", bindings.join(", ")),
        }
    }

    /// On a terminal, after the verdict: shows a fix if one is found soon. Gives a line on how to go on, in
    /// which `command` leads to `go_through`.
    pub fn offer(&mut self, report: &Report, console: Console, command: &str) -> Option<String> {
        if self.lacks_answer {
            return Some(format!(
                "{command} asks for the right result, and then looks for a change that gives it."
            ));
        }
        if report.conclusion.diagnosis()?.cause.as_ref().is_none_or(|cause| cause.change.is_empty()) {
            let search = || repair::repair(&self.job.clone().bounded(UNASKED_TRIES)).ok();
            self.found = self.found.take().or_else(search).filter(|repair| !repair.fixes.is_empty());
            console.line(&fixes::offer(self.found.as_ref()?, console.palette())?);
        }
        Some(format!("{command} checks the change further, and offers to write it."))
    }

    pub fn round(&mut self) -> Result<Round, Failure> {
        let repair = self.found.take().map_or_else(|| repair::repair(&self.job), Ok).map_err(refusal)?;
        let telling = || repair::telling_goal(&self.job, &repair, &self.goals, &self.settled);
        Ok(Round { telling: (self.settled.len() < MOST_QUESTIONS).then(telling).flatten(), repair })
    }

    fn learn(&mut self, check: Check) {
        self.job.checks.push(check);
        (self.found, self.lacks_answer) = (None, false);
    }

    fn about_goal(&self, goal: Term, wanted: fn(Snapshot) -> Wanted) -> Check {
        Check {
            query: Query { goal: goal.clone(), ..self.query.query },
            wanted: wanted(Snapshot::of(goal)),
            ..self.query.clone()
        }
    }

    pub fn settle(&mut self, goal: Term, answer: Option<Answer>) {
        self.settled.push(goal.clone());
        match answer {
            Some(Answer::Yes) => self.learn(self.about_goal(goal, Wanted::Has)),
            Some(Answer::No) => self.learn(self.about_goal(goal, Wanted::Lacks)),
            _ => {}
        }
    }

    /// Takes it that the blamed call should print `text`.
    pub fn expect_text(&mut self, text: &str) {
        if let Some((_, check @ Check { wanted: Wanted::Prints(_, answers), .. })) = self.misprint.clone() {
            self.job
                .checks
                .retain(|known| !matches!(known.wanted, Wanted::Prints(..)) || known.query != check.query);
            self.learn(Check { wanted: Wanted::Prints(text.into(), answers), ..check });
        }
    }

    /// Takes in a line with the query's answers, a goal that should be true, or a string that the blamed call should print.
    pub fn expect(&mut self, line: &str) -> Result<(), Failure> {
        if let (Ok(Term::Str(text)), Some(_)) = (read_term(line, &self.program.syntax), &self.misprint) {
            self.expect_text(&text);
            return Ok(());
        }
        let goal = self.program.read_goal(line).map_err(|error| Failure(error.render(false)))?;
        if Indicator::of(&goal)
            .is_some_and(|name| self.program.predicates.iter().any(|predicate| predicate.indicator == name))
        {
            self.learn(self.about_goal(goal, Wanted::Has));
            return Ok(());
        }
        let expected =
            Expected::read(&self.query.query.goal, &[line.into()], &self.program.syntax).map_err(Failure)?;
        self.job.checks.retain(|known| {
            !matches!(known.wanted, Wanted::Exactly(_) | Wanted::Ends(_)) || known.query != self.query.query
        });
        self.learn(Check { wanted: Wanted::Exactly(Rc::new(expected)), ..self.query.clone() });
        Ok(())
    }

    /// Reads lines until one says what should come. Gives the yes or no with which the person ends instead.
    fn listen(&mut self, person: &mut Person) -> Option<bool> {
        loop {
            let line = (person.lines)("   > ").unwrap_or_default();
            match line.trim().trim_end_matches('.').to_lowercase().as_str() {
                "y" | "yes" => return Some(true),
                "" | "n" | "no" | "q" | "quit" | "s" | "skip" | "?" => return Some(false),
                _ => match self.expect(&line) {
                    Ok(()) => return None,
                    Err(failure) => failure.print(),
                },
            }
        }
    }

    /// Asks for the right result if that is lacking, narrows the fixes down, and writes one if the person agrees.
    pub fn go_through(&mut self, person: &mut Person, report: &mut Report) -> Result<(), Failure> {
        let console = person.console;
        if self.lacks_answer {
            console.line(&format!(
                "\n{}\n     Type {}. Press Enter if you do not know.",
                self.question(),
                self.example()
            ));
            if self.listen(person).is_some() {
                console.line("Without the right result no change can be checked, so none is offered.");
                return Ok(());
            }
            self.explain(report);
            let found = report
                .conclusion
                .diagnosis()
                .filter(|found| found.cause.as_ref().is_some_and(|cause| !cause.change.is_empty()));
            found
                .into_iter()
                .for_each(|found| console.line(&cause::cause(found, &self.program, console.palette())));
        }
        loop {
            let Round { repair, telling } = self.round()?;
            if let Some(goal) = telling {
                console.line(&format!(
                    "Several fixes fit. Is this true?  {}",
                    display(&goal, &self.program.syntax, None)
                ));
                let Some(answer) = person.truth() else { return Ok(()) };
                self.settle(goal, answer);
                continue;
            }
            console.line(
                &fixes::offer(&repair, console.palette()).unwrap_or_else(|| fixes::why_no_fix(&repair)),
            );
            let first =
                repair.fixes.first().filter(|fix| fix.changes.iter().all(|change| change.path != TYPED));
            console.line(if first.is_some() {
                "Write it? y or n. Or type a goal that should be true."
            } else {
                "Type a goal that should be true, or Enter to end."
            });
            match (self.listen(person), first) {
                (None, _) => {}
                (Some(true), Some(first)) => return fix::apply(first, console),
                _ => return Ok(()),
            }
        }
    }
}

/// A smaller query that goes wrong as `query` does, with its text. The person is told of it.
pub fn shrunk(
    query: &Query,
    kind: Option<SymptomKind>,
    engine: &mut Engine,
    oracles: &mut Oracles,
    console: Console,
) -> Option<(Query, String)> {
    let found = repair::shrink(engine, oracles, query, kind, |_| true).map(|own| {
        let text = writeq(&own.goal, &engine.program().syntax);
        (own, text)
    });
    console.line(&match &found {
        Some((_, text)) => format!("This smaller query goes wrong too:  {}", printable(text)),
        None if oracles.are_automatic() => "No smaller query was found that goes wrong too.".into(),
        None => "--shrink needs --reference, --spec or --tests to judge smaller queries.".into(),
    });
    found
}
