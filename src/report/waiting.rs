//! Goals that are left waiting: the question about them, and those that wait on each other.

use super::explanation::Explanation;
use crate::diagnose::{Diagnosis, Waiter};
use crate::program::ClauseId;
use crate::runtime::engine::Snapshot;
use crate::syntax::{Term, name_variables};
use crate::wording::{BOLD, Notation, Palette, counted, location, place};

const MAX_LISTED: usize = 8;

/// `answer` has the waiting goals as its constraints.
pub fn question(notation: Notation, answer: &Snapshot, palette: Palette) -> String {
    let limit = if notation.width.is_some() { MAX_LISTED } else { usize::MAX };
    let shown = answer.constraints.iter().take(limit);
    let named = name_variables(&Term::list([&answer.goal].into_iter().chain(shown).cloned()));
    let terms = named.items().unwrap_or_default();
    let subject = palette.paint(BOLD, &notation.proved(terms[0]));
    let mut text = format!("Should this answer leave goals waiting?  {subject}");
    for (index, goal) in terms[1..].iter().enumerate() {
        text += &format!("\n     {}  {}", if index == 0 { "left" } else { "    " }, notation.term(goal));
    }
    if answer.constraints.len() > limit {
        text += &format!("\n           and {}", counted(answer.constraints.len() - limit, "more goal"));
    }
    text
}

pub fn heading(waiters: &[Waiter]) -> String {
    match waiters.len() {
        1 => "a goal waits for a variable that nothing binds".into(),
        count => format!("{} wait on each other", counted(count, "goal")),
    }
}

impl Explanation<'_> {
    pub fn deadlock(&mut self, bug: &Diagnosis, waiters: &[Waiter]) {
        let (program, notation) = (self.notation.program, self.notation.narrow());
        let named = |clause: ClauseId| place(program, program.clauses[clause].predicate, Some(clause));
        for waiter in waiters.iter().take(MAX_LISTED) {
            for (index, site) in waiter.sites.iter().enumerate().take(MAX_LISTED) {
                self.say(format!("{} {}:", if index == 0 { "In" } else { "or in" }, named(site.clause)));
                self.clause(Some(site.clause), Some(site.span));
            }
            let binder = |&binder: &usize| match waiters[binder].sites.first() {
                Some(site) => format!("the goal waiting at {}", location(program, site.span)),
                None => notation.term(&waiters[binder].goal),
            };
            let mut binders: Vec<String> = waiter.binders.iter().take(MAX_LISTED).map(binder).collect();
            binders.dedup();
            let only = format!("only {}", binders.join(" or "));
            let who = if binders.is_empty() { "no goal that is left" } else { &only };
            let awaited = self.palette.paint(BOLD, &waiter.awaited.join(" and "));
            let goal = notation.term(&waiter.goal);
            self.say(format!("  {goal} waits for {awaited}, which {who} can bind."));
        }
        if waiters.len() > MAX_LISTED {
            self.say(format!("and {}.", counted(waiters.len() - MAX_LISTED, "more goal")));
        }
        let is_among_others = |&clause: &ClauseId| {
            waiters.iter().flat_map(|waiter| &waiter.sites).any(|site| site.clause != clause)
        };
        self.say(match (waiters.len(), bug.clause.filter(is_among_others)) {
            (1, _) => "It waits for the wrong variable, or a goal that should bind it is missing, perhaps in a caller.".into(),
            (_, Some(clause)) => format!("The one that does not do as the reference does is {}.", named(clause)),
            (_, None) => "One of them must go first, or wait for something else.".into(),
        });
    }
}
