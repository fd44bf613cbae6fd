//! The features that a program's text uses. Code is compiled for just those, so a program pays only for what
//! it uses.

use crate::program::{Indicator, Program, USER};
use crate::syntax::Term;
use std::collections::HashSet;

#[derive(Clone, Default, PartialEq)]
pub struct Mentions {
    /// The library predicates that the program asserts by name, as in `assertz(member(ann, club))`. From then
    /// on its own clauses stand in for the library's.
    pub asserted: HashSet<Indicator>,
    /// The program may call `call_with_depth_limit/3`, so each call counts its depth.
    pub depth_limit: bool,
    /// The program defines or asserts `portray/1`.
    pub portray: bool,
    pub tables: bool,
}

impl Mentions {
    pub fn of(program: &Program) -> Mentions {
        let portray = program.resolve(USER, &Indicator::new("portray", 1)).is_some();
        let tables = program.predicates.iter().any(|predicate| predicate.table.is_some());
        let mut mentions = Mentions { portray, tables, ..Mentions::default() };
        let tests = program.units.iter().flat_map(|unit| &unit.tests).map(|test| &test.body);
        let directives = program.directives.iter().map(|directive| &directive.goal);
        for body in program.clauses.iter().map(|clause| &clause.body).chain(directives).chain(tests) {
            mentions.add(body, program);
        }
        mentions
    }

    pub fn add(&mut self, goal: &Term, program: &Program) {
        for (name, args) in goal.subterms().filter_map(Term::parts) {
            self.depth_limit |= name == "call_with_depth_limit";
            if let ("assert" | "asserta" | "assertz" | "retractall", [clause] | [clause, _]) = (name, args) {
                let head = if let Some((":-", [head, _])) = clause.parts() { head } else { clause };
                let Some(indicator) = Indicator::of(head) else { continue };
                self.portray |= indicator == Indicator::new("portray", 1);
                if super::resolve::can_be_shadowed(&indicator, program) {
                    self.asserted.insert(indicator);
                }
            }
        }
    }
}
