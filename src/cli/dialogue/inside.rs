//! The dialogue that may follow a diagnosis, about the inside of the false clause. Piped input gets
//! it only on request, so that a script's dialogue ends with the diagnosis.

use super::command::Keyword;
use super::{PUZZLED, Person};
use crate::diagnose::inside::{Descent, Inside, InsideQuestion};
use crate::diagnose::{Reply, Report};
use crate::program::Program;
use crate::record::Recorder;
use crate::report::inside::{question, result};
use crate::wording::{Notation, counted, excerpt};

const HELP: &str = include_str!("help_inside.txt");

impl Person<'_> {
    /// Goes into the clause that `report` blames and shows the result, or says why it cannot.
    pub fn go_inside(&mut self, report: &Report, recorder: &mut Recorder) -> Option<Inside> {
        let program = recorder.program();
        if report.false_clause().is_none() {
            self.console.line("Only a clause that gave a false answer has values to go through.");
            return None;
        }
        self.console.line("");
        let found = Descent::new(report, &program).map(|mut descent| {
            while let Some(asked) = descent.question() {
                let reply = self.ask_inside(&program, &asked);
                descent.reply(asked, reply);
            }
            descent.inside
        });
        self.console.line(&match &found {
            Some(found) if found.questions.is_empty() && found.fault.is_some() => {
                result(found, &program, self.console.palette())
            }
            Some(found) => format!("\n{}", result(found, &program, self.console.palette())),
            None => "This use of the clause cannot be stepped through.".into(),
        });
        found
    }

    fn ask_inside(&mut self, program: &Program, asked: &InsideQuestion) -> Reply {
        let palette = self.console.palette();
        let wording = |notation| question(notation, asked.number, &asked.point, palette);
        self.pose(&wording(Notation::new(program)), Some(counted(asked.suspects, "suspect")));
        self.listen(|person, word, rest| match (word, rest) {
            (Keyword::Whole, "") => {
                person.console.line(&wording(Notation { program, width: None }));
                Ok(None)
            }
            (Keyword::Clause, "") => person.say(excerpt(
                program,
                program.clauses[asked.clause].span,
                Some(asked.point.span),
                palette,
            )),
            (Keyword::Help, _) => person.say(HELP.lines()),
            _ => Err(PUZZLED.into()),
        })
    }
}
