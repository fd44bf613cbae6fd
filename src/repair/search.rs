//! The search: edits in order of cost, each tried first on the cheapest check that fails.
//!
//! An edit that mends only some checks, and breaks none, is the start of a further round.

use super::agenda::{Agenda, AgendaItem};
use super::baseline::{Baseline, Rejection};
use super::edit::{ClauseChange, Edit, EditableClauses, TextEdit};
use super::edit_context::EditContext;
use super::editable_clause::editable_clauses;
use super::edits::{FAMILIES, Family, ListedEdits};
use super::job::{Fix, Job, Repair};
use super::patch::{patched, spliced};
use super::rule::is_disequality;
use super::spectrum::{self, Coverage};
use super::{cost, mistakes};
use crate::diagnose::{Cause, FileChange, Suspect};
use crate::program::{ClauseId, LoadError, Variant};
use crate::syntax::Span;
use crate::system::Progress;
use std::collections::HashSet;
use tracing::{debug, trace};

/// How many faults are mended one after another.
const MAX_FAULTS: usize = 4;
const MAX_FIXES: usize = 3;
const MAX_EDITED_CLAUSES: usize = 200;
/// After a fix is found, rivals that cost at most this much more are sought, for `MAX_RIVAL_TRIES` edits.
const MAX_RIVAL_EXTRA_COST: f32 = 0.5;
const MAX_RIVAL_TRIES: usize = 60;
/// What making a variant and loading a program count for, in the units of `Engine::work`.
const WORK_OF_A_VARIANT: u64 = 6_000;
const WORK_OF_A_LOAD: u64 = 500_000;

#[derive(Clone, Copy, Debug, PartialEq)]
enum StopReason {
    NoEditsLeft,
    /// There is a fix, and every edit that is left costs more.
    BestFixFound,
    OutOfBudget,
    Interrupted,
}

/// What all the rounds of a search share.
pub struct FixSearch<'a> {
    job: &'a Job,
    progress: Progress,
    work: u64,
    tried: usize,
    max_faults: usize,
    /// Why the latest round stopped.
    stop_reason: Option<StopReason>,
    has_seen_vacuous_fix: bool,
}

/// The search for the next fault, from one baseline.
pub struct Round<'r, 'a> {
    search: &'r mut FixSearch<'a>,
    baseline: &'r mut Baseline,
    context: &'r EditContext<'r>,
    coverages: &'r [Coverage],
    /// The clauses that may be edited, each with what that costs, the cheapest first.
    ranking: &'r [(f32, ClauseId)],
    /// How many faults have been mended before.
    depth: usize,
    /// The round ends when this share of the job's budget is used.
    until: f32,
    agenda: Agenda,
    listed: ListedEdits,
    /// For each fix on the agenda that mends only some checks: those checks, and whether it has a cause.
    extended: HashSet<(Vec<usize>, bool)>,
    /// For each edit that mended some failing checks: its clause, and the fraction that it mended.
    helpful: Vec<(ClauseId, f32)>,
    /// Each fix, with whether a fresh load has confirmed it.
    fixes: Vec<(Fix, bool)>,
}

pub fn repair(job: &Job) -> Result<Repair, LoadError> {
    FixSearch::run(job, MAX_FAULTS, try_everything)
}

fn try_everything(round: &mut Round) {
    round.try_edits(&FAMILIES, true);
}

impl<'a> FixSearch<'a> {
    /// `plan` chooses the edits that are tried in the first round.
    pub fn run(job: &'a Job, max_faults: usize, plan: impl FnOnce(&mut Round)) -> Result<Repair, LoadError> {
        let progress = Progress::new(&job.options.system, "Looking for a fix");
        let mut baseline = Baseline::first(job)?;
        let (work, tried, stop_reason, has_seen_vacuous_fix) = Default::default();
        let mut search =
            FixSearch { job, progress, work, tried, max_faults, stop_reason, has_seen_vacuous_fix };
        let result = baseline.knows_expected_result().then(|| search.round(&mut baseline, 0, 1.0, plan));
        let (fixes, suspects) = result.unwrap_or_default();
        job.work_done.set(job.work_done.get() + search.work);
        Ok(search.into_repair(baseline, fixes, suspects))
    }

    fn into_repair(self, baseline: Baseline, fixes: Vec<Fix>, suspects: Vec<Suspect>) -> Repair {
        let mut suspects = Vec::from_iter(fixes.iter().filter_map(|fix| fix.place).chain(suspects));
        let mut seen = HashSet::new();
        suspects.retain(|suspect| seen.insert(suspect.predicate));
        let is_underspecified = self.has_seen_vacuous_fix || !baseline.knows_expected_result();
        let has_edits_left =
            matches!(self.stop_reason, Some(StopReason::OutOfBudget | StopReason::Interrupted));
        Repair {
            program: baseline.engine.program().clone(),
            checks: baseline.checks.len() + baseline.undecided.len(),
            failing: baseline.failing,
            lacks_answers: fixes.is_empty() && baseline.failing > 0 && is_underspecified,
            undecided: baseline.undecided,
            is_cut_short: fixes.is_empty() && has_edits_left,
            fixes,
            suspects,
            tried: self.tried,
        }
    }

    /// The share of the job's budget that is used.
    fn used(&self) -> f32 {
        let time =
            self.job.time.map_or(0.0, |time| self.progress.elapsed().as_secs_f32() / time.as_secs_f32());
        time.max(self.work as f32 / self.job.work as f32).max(self.tried as f32 / self.job.tries as f32)
    }

    /// Runs one round from `baseline`. Returns its fixes, the best first, and its suspects.
    fn round(
        &mut self,
        baseline: &mut Baseline,
        depth: usize,
        until: f32,
        plan: impl FnOnce(&mut Round),
    ) -> (Vec<Fix>, Vec<Suspect>) {
        let program = baseline.engine.program().clone();
        let editable = editable_clauses(&program, &self.job.editable_files(&program));
        let coverages = &baseline.coverages(self.job);
        let queries = Vec::from_iter(baseline.checks.iter().map(|entry| entry.check.query.clone()));
        let context = &EditContext::new(&program, &editable, &queries, baseline.has_loop);
        let focus = self.job.focus.as_ref().filter(|_| depth == 0);
        let mut ranking = spectrum::ranking(context, coverages, focus);
        if let Some(blamed) =
            self.job.blamed_clause.filter(|_| focus.is_some() && ranking.len() > MAX_EDITED_CLAUSES)
        {
            ranking.retain(|&(_, clause)| clause == blamed);
        }
        let ranking = &ranking;
        let (agenda, listed, extended, helpful, fixes) = Default::default();
        let mut round = Round {
            search: self,
            baseline,
            context,
            coverages,
            ranking,
            depth,
            until,
            agenda,
            listed,
            extended,
            helpful,
            fixes,
        };
        plan(&mut round);
        let suspects = spectrum::suspects(ranking, &round.helpful, coverages, &program);
        (round.best_fixes(), suspects)
    }
}

impl Round<'_, '_> {
    pub fn has_fix(&self) -> bool {
        !self.fixes.is_empty()
    }

    /// Lets the round use the job's whole budget again.
    pub fn renew_budget(&mut self) {
        self.until = self.search.used() + 1.0;
    }

    /// Tries the edits of some families, and perhaps edits of the text, until there is a reason to stop.
    pub fn try_edits(&mut self, families: &[Family], with_text_edits: bool) {
        self.schedule(families, with_text_edits);
        let mut rivals_since = None;
        let reason = loop {
            let Some((cost, item)) = self.agenda.pop() else { break StopReason::NoEditsLeft };
            match self.reason_to_stop(cost, &mut rivals_since) {
                Some(reason) => {
                    self.agenda.add(cost, item);
                    break reason;
                }
                None => self.perform(item, cost),
            }
        };
        debug!(?reason, depth = self.depth, tried = self.search.tried, "the search for a fix stops");
        self.search.stop_reason = Some(reason);
    }

    fn schedule(&mut self, families: &[Family], with_text_edits: bool) {
        let predicate = |id: ClauseId| self.context.editable[&id].predicate;
        for &(cost, id) in self.ranking {
            let cheapest = self.ranking.iter().find(|(_, other)| predicate(*other) == predicate(id));
            let cost = cheapest.map_or(cost, |(cost, _)| *cost);
            for &family in families {
                self.agenda.add(cost + family.least_cost, AgendaItem::List(id, family));
            }
        }
        let files =
            self.search.job.editable_files(self.context.program).into_iter().filter(|_| with_text_edits);
        for (edit, cost) in files.flat_map(|file| mistakes::in_file(self.context, file)) {
            self.agenda.add(cost, AgendaItem::TryText(Box::new(edit)));
        }
    }

    /// `rivals_since` is how many edits had been tried when the best fix became unbeatable.
    fn reason_to_stop(&self, next_cost: f32, rivals_since: &mut Option<usize>) -> Option<StopReason> {
        let (best, tried) = (self.best_cost(), self.search.tried);
        let wants_rival = self.depth == 0 && next_cost <= best + MAX_RIVAL_EXTRA_COST;
        if next_cost >= best && (!wants_rival || tried > *rivals_since.get_or_insert(tried) + MAX_RIVAL_TRIES)
        {
            Some(StopReason::BestFixFound)
        } else if self.search.used() >= self.until {
            Some(StopReason::OutOfBudget)
        } else {
            self.search.job.options.system.interrupts().is_pending().then_some(StopReason::Interrupted)
        }
    }

    fn perform(&mut self, item: AgendaItem, cost: f32) {
        self.search.progress.tick();
        let (work, lacked_fix) = (self.baseline.engine.work(), self.best_cost().is_infinite());
        match item {
            AgendaItem::List(id, family) => self.list(id, family),
            AgendaItem::Try { edit, is_retry } => self.try_edit(edit, cost, is_retry),
            AgendaItem::TryText(edit) => self.try_text_edit(*edit, cost),
            AgendaItem::Extend(first) => self.extend(*first, cost),
        }
        self.search.work += self.baseline.engine.work() - work;
        // Once there is a fix, a better one is worth only a quarter of the budget.
        if lacked_fix && self.has_fix() {
            self.until = self.until.min(self.search.used() + 0.25);
        }
    }

    fn best_cost(&self) -> f32 {
        self.fixes.iter().map(|(fix, _)| fix.cost).fold(f32::INFINITY, f32::min)
    }

    fn may_extend(&self) -> bool {
        self.depth + 1 < self.search.max_faults
    }

    fn list(&mut self, id: ClauseId, family: Family) {
        let predicate = self.context.editable[&id].predicate;
        let all_clauses = &self.context.program.predicates[predicate].clauses[..];
        for edit in self.listed.more(self.context, id, family) {
            // An edit of all clauses of a predicate costs what its cheapest clause costs.
            let clauses = if edit.changes.len() > 1 && edit.cause.is_some() { all_clauses } else { &[id] };
            let costs =
                clauses.iter().take(30).filter_map(|&id| spectrum::cost(self.coverages, predicate, id));
            let cost = edit.cost + costs.fold(f32::INFINITY, f32::min);
            self.agenda.add(cost, AgendaItem::Try { edit: Box::new(edit), is_retry: false });
        }
    }

    /// A fix that makes the baseline's changes, and then gives one file a new text.
    fn fix(&self, file: u32, new: String, cause: Option<Cause>, cost: f32) -> Fix {
        let (sources, span) = (&self.context.program.sources, Span { file, start: 0, end: 0 });
        let (path, mut changes) = (sources.path(span).to_owned(), self.baseline.changes.clone());
        match changes.iter_mut().find(|change| change.path == path) {
            Some(change) => change.new = new,
            None => changes.push(FileChange { path, old: sources.file_text(span).to_string(), new }),
        }
        Fix { changes, place: None, cause, is_convincing: false, cost }
    }

    fn load(&mut self, fix: &Fix) -> Option<Baseline> {
        let next = self.baseline.next(self.search.job, fix.changes.clone());
        self.search.work += WORK_OF_A_LOAD + next.as_ref().map_or(0, |next| next.engine.work());
        trace!(line = fix.line(), failing = next.as_ref().map(|next| next.failing), "a fix is loaded afresh");
        next
    }

    fn passes_afresh(&mut self, fix: &Fix) -> bool {
        self.load(fix).is_some_and(|next| next.failing == 0)
    }

    fn try_edit(&mut self, edit: Box<Edit>, cost: f32, is_retry: bool) {
        let Err(rejection) = self.evaluate(&edit, cost, is_retry) else { return };
        trace!(?rejection, cost, edit = edit.key(), "an edit is rejected");
        self.search.has_seen_vacuous_fix |= rejection == Rejection::Vacuous;
        if rejection == Rejection::RanOutOfSteps && !is_retry {
            self.agenda.add(cost + cost::SLOW, AgendaItem::Try { edit, is_retry: true });
        }
    }

    /// Runs an edit on the checks. It becomes a fix if it mends all, and may be extended if it mends some.
    fn evaluate(&mut self, edit: &Edit, cost: f32, is_retry: bool) -> Result<(), Rejection> {
        let (job, EditContext { program, editable, .. }) = (self.search.job, self.context);
        let variant = edit.variant(self.baseline.engine.program(), editable).ok_or(Rejection::DoesNotLoad)?;
        let (id, failing, has_cause) =
            (edit.changes[0].clause(), self.baseline.failing, edit.cause.is_some());
        let predicate = editable[&id].predicate;
        let first = (0..failing).find(|&index| self.coverages[index].has_called(predicate)).unwrap_or(0);
        self.search.tried += 1;
        self.search.work += WORK_OF_A_VARIANT;
        let may_mend_some = self.may_extend() && has_cause;
        if self.search.max_faults == 1 && !self.baseline.is_worth_long_checks(job, &variant) {
            return Err(Rejection::FailsACheck);
        }
        let mended = self.baseline.mended(&variant, first, job.steps, is_retry, may_mend_some)?;
        let share = mended.len() as f32 / failing as f32;
        debug!(cost, mended = mended.len(), failing, edit = edit.key(), "an edit mends checks");
        self.helpful.push((id, share));
        let (file, text) = patched(edit, program, editable).ok_or(Rejection::CannotBeWritten)?;
        let place = Some(Suspect { predicate, clause: Some(id) });
        let fix = Fix { place, ..self.fix(file, text, edit.cause.as_deref().cloned(), cost) };
        if mended.len() == failing {
            return self.accept(fix, edit, &variant);
        } else if self.may_extend() && self.extended.insert((mended, has_cause)) {
            let delay =
                if has_cause { cost::USUAL } else { cost::VERY_RARE } + cost::DOUBTFUL * (1.0 - share);
            self.agenda.add(cost.max(0.0) + delay, AgendaItem::Extend(Box::new(fix)));
        }
        Ok(())
    }

    /// Keeps the fix of an edit that passes every check, unless it passes for a wrong reason.
    fn accept(&mut self, fix: Fix, edit: &Edit, variant: &Variant) -> Result<(), Rejection> {
        if let Some(edit) = without_changed_test(edit, self.context.editable).map(Box::new) {
            self.agenda.add(fix.cost - cost::NUDGE, AgendaItem::Try { edit, is_retry: false });
        }
        let (penalty, is_convincing) =
            self.baseline.review(self.search.job, edit, variant, self.context.editable)?;
        let fix = Fix { cost: fix.cost + penalty, is_convincing, ..fix };
        // Confirm the best fix so far by loading it, since it can end the search. Others can wait.
        let is_best = fix.cost < self.best_cost();
        if is_best && !self.passes_afresh(&fix) {
            return Err(Rejection::FailsWhenLoaded);
        }
        self.fixes.push((fix, is_best));
        Ok(())
    }

    fn try_text_edit(&mut self, TextEdit { span, text, cause }: TextEdit, cost: f32) {
        let (job, program) = (self.search.job, self.context.program);
        let text = spliced(program.sources.file_text(span), vec![(span.range(), text)]);
        let fix = self.fix(span.file, text, Some(cause), cost);
        let Some(mut next) = self.load(&fix) else { return };
        let before = (self.baseline.failing, if job.ignores_errors { 0 } else { program.left_out.len() });
        if next.failing == 0 {
            let (penalty, is_convincing) = self.baseline.penalty(job, &next.run_extra_checks(job, None));
            self.fixes.push((Fix { cost: cost + penalty, is_convincing, ..fix }, true));
        } else if self.may_extend() && (next.failing, next.engine.program().left_out.len()) < before {
            self.agenda.add(cost, AgendaItem::Extend(Box::new(fix)));
        }
    }

    /// Looks for the next fault after the fix `first`. A nearly certain fix gets most of the budget.
    fn extend(&mut self, first: Fix, cost: f32) {
        let Some(mut next) = self.load(&first).filter(|next| next.failing > 0) else { return };
        let used = self.search.used();
        let until = used + (self.until - used) * if cost < 0.0 { 0.8 } else { 0.25 };
        let (fixes, _) = self.search.round(&mut next, self.depth + 1, until, try_everything);
        if let Some(Fix { changes, is_convincing, cost: rest, .. }) = fixes.into_iter().next() {
            self.fixes.push((Fix { changes, is_convincing, cost: cost + rest.max(0.0), ..first }, true));
        }
    }

    fn best_fixes(&mut self) -> Vec<Fix> {
        let (mut fixes, mut best) = (std::mem::take(&mut self.fixes), Vec::<Fix>::new());
        fixes.sort_by(|one, other| one.0.cost.total_cmp(&other.0.cost));
        let wanted = if self.depth == 0 { MAX_FIXES } else { 1 };
        for (fix, is_confirmed) in fixes {
            if let Some(same) = best.iter_mut().find(|other| other.changes == fix.changes) {
                same.cause = same.cause.take().or(fix.cause);
            } else if best.len() < wanted && (is_confirmed || self.passes_afresh(&fix)) {
                debug!(line = fix.line(), fix.cost, fix.is_convincing, depth = self.depth, "a fix is chosen");
                best.push(fix);
            }
        }
        best
    }
}

/// The edit that deletes the disequality which `edit` changes, since the new test may simply never fail.
fn without_changed_test(edit: &Edit, editable: &EditableClauses) -> Option<Edit> {
    let [ClauseChange::Replace(new)] = &edit.changes[..] else { return None };
    let (before, mut goals) = (editable[&new.id].terms.goals(), new.goals());
    goals.remove(goals.iter().position(|goal| is_disequality(goal) && !before.contains(goal))?);
    (goals.len() < before.len()).then(|| Edit::of(new.with_goals(goals), edit.cost))
}
