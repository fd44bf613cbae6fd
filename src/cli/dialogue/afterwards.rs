//! What a person at a terminal may do once a verdict is shown. A script's dialogue ends with the verdict.

use super::Person;
use super::command::{self, Keyword};
use crate::diagnose::{Reply, Report, Session, Standing};
use crate::oracle::{By, Oracles};
use crate::runtime::engine::Engine;

#[derive(PartialEq)]
pub enum Wish {
    End,
    GoInside,
    Fix,
    /// An answer has been taken back, and the dialogue goes on.
    GoOn,
}

fn is_the_persons(report: &Report) -> bool {
    let mut grounds = report.rests_on.iter().filter(|ground| ground.standing != Standing::Stated);
    grounds.any(|ground| matches!(ground.asked.by, By::Person | By::Memory))
}

impl Person<'_> {
    /// `offer` says what `fix` does, if there is anything for it to do.
    pub fn afterwards(
        &mut self,
        session: &mut Session,
        engine: &mut Engine,
        oracles: &mut Oracles,
        offers_inside: bool,
        offer: Option<String>,
    ) -> Wish {
        let offers_fix = offer.is_some();
        let (may_undo, may_enter) =
            (is_the_persons(&session.report), offers_inside && session.report.false_clause().is_some());
        if !self.is_present() || !(may_undo || may_enter || offers_fix) {
            return Wish::End;
        }
        if may_undo {
            self.console.line("If one of those answers was a slip, `undo N` takes it back.");
        }
        offer.inspect(|line| self.console.line(line));
        loop {
            let line =
                (self.lines)(if may_enter { "Go on inside the clause? [y/N] " } else { "Enter ends: " });
            match line.as_deref().and_then(command::read) {
                _ if offers_fix
                    && line.as_deref().is_some_and(|own| own.trim().trim_end_matches('.') == "fix") =>
                {
                    return Wish::Fix;
                }
                Some((Keyword::Yes, "")) if may_enter => return Wish::GoInside,
                Some((Keyword::Undo, number)) => {
                    match command::answer_number(number)
                        .and_then(|number| take_back(number, session, engine, oracles))
                    {
                        Ok(()) => return Wish::GoOn,
                        Err(why) => self.console.line(&why),
                    }
                }
                _ => return Wish::End,
            }
        }
    }
}

/// Takes back an answer after the verdict, or says why it cannot be.
pub fn take_back(
    number: Option<usize>,
    session: &mut Session,
    engine: &mut Engine,
    oracles: &mut Oracles,
) -> Result<(), String> {
    session.check_undo(number, engine)?;
    session.reply(Reply::Undo(number), engine, oracles);
    Ok(())
}
