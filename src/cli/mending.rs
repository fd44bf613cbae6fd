//! From a verdict to a fix: the dialogue's answers are its checks, and the person may add to them.

use super::advisers::{self, Advisers};
use super::console::Console;
use super::dialogue::Person;
use super::loading::{Flags, refusal};
use super::{Failure, fix};
use crate::diagnose::{Conclusion, Session, SymptomKind};
use crate::oracle::{Answer, Oracles, tests_of};
use crate::program::{Indicator, Program};
use crate::record::{Claim, Label, Manner, Printout};
use crate::repair::{self, Intention, Job, Repair};
use crate::report::fixes;
use crate::runtime::engine::{Ending, Engine, Query, Snapshot};
use crate::syntax::{Term, display, printable, read_term, writeq};
use crate::wording::Notation;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

/// How long to look for a fix that nobody has asked for, and for one that the person has.
const UNASKED: Duration = Duration::from_secs(2);
const ASKED: Duration = Duration::from_secs(10);
const MOST_QUESTIONS: usize = 3;

pub struct Mending {
    program: Arc<Program>,
    job: Job,
    /// Clauses that were typed in.
    typed: String,
    intention: Intention,
    answers: Vec<(Rc<Label>, Answer)>,
    /// The blamed call, and the query.
    goals: Vec<Term>,
    /// Those that the person has been asked about, to tell fixes apart.
    settled: Vec<Term>,
    /// The blamed call, if it printed the wrong thing.
    pub misprint: Option<Rc<Label>>,
}

/// The fixes that fit what is known so far.
pub struct Round {
    pub repair: Repair,
    /// A goal that holds under some of them, and not under all.
    pub telling: Option<Term>,
}

impl Mending {
    /// None unless the session has found a bug.
    pub fn of(
        session: &Session,
        engine: &mut Engine,
        typed: &str,
        given: (&Advisers, &Flags),
    ) -> Result<Option<Mending>, Failure> {
        let Conclusion::Bug(found) = &session.report.conclusion else { return Ok(None) };
        Ok(Mending::anywhere(session, engine, typed, given)?.map(|mut mending| {
            mending.job.focus = Some(mending.program.predicates[found.predicate].indicator.clone());
            mending.goals.insert(0, found.label.call.goal.clone());
            mending.misprint = found.label.printout().map(|_| found.label.clone());
            mending
        }))
    }

    /// Where the automatic oracles have left several suspects, puts first those in which a fix lies.
    pub fn rank_suspects(session: &mut Session, engine: &mut Engine, given: (&Advisers, &Flags)) {
        let is_judged = given.0.reference.is_some() || given.0.spec.is_some() || given.0.tests.is_some();
        if is_judged
            && matches!(&session.report.conclusion, Conclusion::Inconclusive { suspects, .. } if suspects.len() > 1)
            && let Ok(Some(mut mending)) = Mending::anywhere(session, engine, "", given)
            && let Ok(repair) = mending.search(|job| job.bounded(repair::RANKING_TRIES))
            && let Conclusion::Inconclusive { suspects, .. } = &mut session.report.conclusion
        {
            repair.rank(suspects, &mending.program);
        }
    }

    fn anywhere(
        session: &Session,
        engine: &mut Engine,
        typed: &str,
        (advisers, flags): (&Advisers, &Flags),
    ) -> Result<Option<Mending>, Failure> {
        let (report, program) = (&session.report, engine.program().clone());
        let Some(query) = engine.query().cloned() else { return Ok(None) };
        let asked = report.questions.iter().chain(report.rests_on.iter().map(|ground| &ground.asked));
        let mut answers = Vec::from_iter(
            asked.filter(|own| own.others.is_empty()).map(|own| (own.label.clone(), own.answer)),
        );
        let outcome = session.recorder(engine).map(|recorder| recorder.outcome().clone());
        answers.extend(outcome.map(|label| (label, Answer::No)));
        // Any other text would satisfy a no, so the person is asked for the right one.
        answers.retain(|(label, answer)| label.printout().is_none() || *answer == Answer::Yes);
        let mut intention = Intention::default();
        if let Some(file) = &advisers.spec {
            let mut spec = advisers::spec(file, flags)?;
            spec.prepare(&program).map_err(refusal)?;
            intention.spec = Some(spec);
            intention.goals.push((query.clone(), None));
        }
        if let Some(file) = &advisers.reference {
            let mut reference = advisers::unseen_engine(file, flags)?;
            let expected = reference.observe_aside(
                &query,
                &reference.state().clone(),
                flags.limits().answers,
                flags.limits().steps,
            );
            if expected.ending == Ending::Exhausted {
                intention.expect(query.clone(), expected, &mut reference);
            }
        } else if !query.goal.is_ground() {
            intention.hope_for(query.clone());
        }
        let job = Job {
            tests: advisers.tests.clone(),
            ..Job::new(&program.files, flags.load_options(), flags.limits())
        };
        let goals = vec![query.goal];
        Ok(Some(Mending {
            program,
            job,
            typed: typed.to_owned(),
            intention,
            answers,
            goals,
            settled: Vec::new(),
            misprint: None,
        }))
    }

    fn search(&mut self, bound: impl Fn(Job) -> Job) -> Result<Repair, Failure> {
        self.job.typed = format!("{}\n{}", self.typed, tests_of(&self.answers, &self.program));
        repair::repair(&bound(self.job.clone()), &mut self.intention).map_err(refusal)
    }

    /// Shows a fix if one is found soon, and tells whether it did.
    pub fn offer(&mut self, person: &Person) -> bool {
        let shown = self
            .search(|job| job.within(UNASKED))
            .ok()
            .and_then(|repair| fixes::offer(&repair, person.console.palette()));
        shown.map(|text| person.console.line(&text)).is_some()
    }

    pub fn round(&mut self) -> Result<Round, Failure> {
        let repair = self.search(|job| job.within(ASKED))?;
        let telling = || repair::telling_goal(&self.job, &repair, &self.goals, &self.settled);
        Ok(Round { telling: (self.settled.len() < MOST_QUESTIONS).then(telling).flatten(), repair })
    }

    pub fn settle(&mut self, goal: Term, answer: Option<Answer>) {
        self.settled.push(goal.clone());
        self.answers.extend(answer.map(|answer| (self.proved(goal), answer)));
    }

    /// Takes it that the blamed call should print `text`.
    pub fn expect_text(&mut self, text: &str) {
        let Some((label, printout)) = self.misprint.as_ref().and_then(|own| Some((own, own.printout()?)))
        else {
            return;
        };
        let printout = Printout { pieces: vec![text.into()], ..printout.clone() };
        let label =
            Rc::new(Label { claim: Claim::Manner(Manner::Prints(Box::new(printout))), ..(**label).clone() });
        self.answers.retain(|(own, answer)| *answer != Answer::Yes || own.call != label.call);
        self.answers.push((label, Answer::Yes));
    }

    /// Takes it that the goal in `line` should be true. A string there is what the blamed call should print.
    pub fn expect(&mut self, line: &str) -> Result<(), Failure> {
        if let (Ok(Term::Str(text)), Some(_)) = (read_term(line, &self.program.syntax), &self.misprint) {
            self.expect_text(&text);
            return Ok(());
        }
        let goal = self.program.read_goal(line).map_err(|error| Failure(error.render(false)))?;
        if Indicator::of(&goal)
            .is_none_or(|name| self.program.predicates.iter().all(|own| own.indicator != name))
        {
            return Err(Failure("that is no call of a predicate of the program".into()));
        }
        self.answers.push((self.proved(goal), Answer::Yes));
        Ok(())
    }

    /// Narrows the fixes down with the person, and writes one if they agree.
    pub fn go_through(&mut self, person: &mut Person) -> Result<(), Failure> {
        let console = person.console;
        loop {
            let Round { repair, telling } = self.round()?;
            if let Some(goal) = telling {
                let shown = display(&goal, &self.program.syntax, None);
                console.line(&format!("Several fixes fit. Is this true?  {shown}"));
                let Some(answer) = person.truth() else { return Ok(()) };
                self.settle(goal, answer);
                continue;
            }
            let offer = fixes::offer(&repair, console.palette());
            console.line(&offer.unwrap_or_else(|| fixes::none(&repair)));
            let first = repair.fixes.first();
            console.line(if first.is_some() {
                "Write it? y or n. Or type a goal that should be true."
            } else {
                "Type a goal that should be true, or Enter to end."
            });
            if let Some(label) = &self.misprint {
                let call = Notation::new(&self.program).narrow().subject(label);
                console.line(&format!("Text in double quotes says what {call} should print."));
            }
            loop {
                let line = (person.lines)("   > ").unwrap_or_default();
                match (line.trim().trim_end_matches('.').to_lowercase().as_str(), first) {
                    ("y" | "yes", Some(first)) => return fix::apply(first, &repair.program, console),
                    ("" | "y" | "yes" | "n" | "no" | "q" | "quit", _) => return Ok(()),
                    _ => {}
                }
                match self.expect(&line) {
                    Ok(()) => break,
                    Err(failure) => failure.print(),
                }
            }
        }
    }

    fn proved(&self, goal: Term) -> Rc<Label> {
        let call = Snapshot::of(goal);
        Rc::new(Label {
            predicate: None,
            claim: Claim::Proved(call.clone()),
            call,
            before: Default::default(),
            after: None,
        })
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
