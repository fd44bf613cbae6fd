//! The search: edits in order of cost, each tried first on the cheapest check that fails.
//!
//! An edit that mends only some checks, and breaks none, is the start of a further search.

use super::agenda::{Agenda, AgendaItem};
use super::baseline::{Baseline, Merit, Miss};
use super::draft::editable_drafts;
use super::edit::{ClauseChange, Drafts, Edit, TextEdit};
use super::edit_context::EditContext;
use super::edits::{FAMILIES, Family, Listed};
use super::job::{Fix, Job, Repair};
use super::patch::{patched, spliced};
use super::rule::is_disequality;
use super::spectrum::{self, Reach};
use super::{cost, mistakes};
use crate::diagnose::{Cause, FileChange, Suspect};
use crate::program::{ClauseId, LoadError, Program};
use crate::syntax::Span;
use crate::system::Progress;
use std::collections::HashSet;

/// How many faults are mended one after another.
const MOST_FAULTS: usize = 4;
/// Once there is a fix, others are looked for that cost no more than this beyond it, for so many tries.
const RIVALS: (f32, usize) = (0.5, 60);
const MOST_FIXES: usize = 3;
/// To make a variant and to load a program count as so much work: see `Engine::work`.
const WORK_OF_A_VARIANT: u64 = 6_000;
const WORK_OF_A_LOAD: u64 = 500_000;

/// What the whole search has used and learnt.
pub struct Search<'a> {
    job: &'a Job,
    progress: Progress,

    work: u64,
    tried: usize,
    /// How many faults may be mended one after another.
    most_faults: usize,
    is_cut_short: bool,
    has_met_unfounded: bool,
}

/// The search on one stage.
pub struct Round<'r, 'a> {
    search: &'r mut Search<'a>,
    stage: &'r mut Baseline,
    setting: &'r EditContext<'r>,
    reaches: &'r [Reach],
    /// The clauses that may be edited, each with what that costs, the cheapest first.
    ranking: Vec<(f32, ClauseId)>,
    /// How many faults have been mended before.
    depth: usize,
    /// It ends when this share of the job's bound is used.
    until: f32,
    agenda: Agenda,
    listed: Listed,
    pursued: HashSet<(Vec<usize>, bool)>,
    /// The clause of each edit that mended some failing checks, and the share of them.
    helpful: Vec<(ClauseId, f32)>,
    /// Each with whether it has been loaded afresh.
    fixes: Vec<(Fix, bool)>,
}

pub fn repair(job: &Job) -> Result<Repair, LoadError> {
    Search::run(job, MOST_FAULTS, |round| round.work_through(&FAMILIES, true))
}

impl<'a> Search<'a> {
    /// `direct` chooses the edits that are tried on the program as it stands.
    pub fn run(
        job: &'a Job,
        most_faults: usize,
        direct: impl FnOnce(&mut Round),
    ) -> Result<Repair, LoadError> {
        let (progress, mut stage) =
            (Progress::new(&job.options.system, "Looking for a fix"), Baseline::first(job)?);
        let mut search = Search {
            job,
            progress,

            work: 0,
            tried: 0,
            most_faults,
            is_cut_short: false,
            has_met_unfounded: false,
        };
        let (fixes, suspects) = if stage.knows_what_should_come() {
            search.on(&mut stage, 0, 1.0, direct)
        } else {
            Default::default()
        };
        let (mut suspects, mut seen) =
            (Vec::from_iter(fixes.iter().filter_map(|fix| fix.place).chain(suspects)), HashSet::new());
        suspects.retain(|suspect| seen.insert(suspect.predicate));
        Ok(Repair {
            program: stage.engine.program().clone(),
            checks: stage.checks.len() + stage.undecided.len(),
            failing: stage.failing,
            lacks_answers: fixes.is_empty()
                && stage.failing > 0
                && (search.has_met_unfounded || !stage.knows_what_should_come()),
            undecided: stage.undecided,
            is_cut_short: search.is_cut_short && fixes.is_empty(),
            fixes,
            suspects,
            tried: search.tried,
        })
    }

    /// The share of the job's bound that is used.
    fn used(&self) -> f32 {
        let time =
            self.job.time.map_or(0.0, |time| self.progress.elapsed().as_secs_f32() / time.as_secs_f32());
        time.max(self.work as f32 / self.job.work as f32).max(self.tried as f32 / self.job.tries as f32)
    }

    fn files(&self, program: &Program) -> Vec<Span> {
        program
            .sources
            .files()
            .filter(|file| self.job.editable.iter().any(|path| program.is_from(*file, path)))
            .collect()
    }

    /// The fixes of a stage, the best first, and its suspects.
    fn on(
        &mut self,
        stage: &mut Baseline,
        depth: usize,
        until: f32,
        direct: impl FnOnce(&mut Round),
    ) -> (Vec<Fix>, Vec<Suspect>) {
        let program = stage.engine.program().clone();
        let drafts = editable_drafts(&program, &self.files(&program));
        let checks = stage.checks.iter().enumerate().take(stage.failing + 20);
        let reaches = Vec::from_iter(
            checks.map(|(index, heard)| Reach::of(&mut stage.engine, &heard.check, index < stage.failing)),
        );
        let queries = Vec::from_iter(stage.checks.iter().map(|heard| heard.check.query.clone()));
        let setting = EditContext::new(&program, &drafts, &queries, stage.has_loop);
        let focus = self.job.focus.as_ref().filter(|_| depth == 0);
        let in_focus = drafts.iter().filter(|(_, draft)| {
            focus.is_none_or(|name| program.predicates[draft.predicate].indicator == *name)
        });
        let mut ranking = Vec::from_iter(in_focus.filter_map(|(&id, draft)| {
            Some((spectrum::distance(&reaches, draft.predicate, id)? - setting.oddity(id), id))
        }));
        ranking.sort_by(|one, other| one.0.total_cmp(&other.0).then(one.1.cmp(&other.1)));
        let (agenda, listed, pursued, helpful, fixes) = Default::default();
        let mut round = Round {
            search: self,
            stage,
            setting: &setting,
            reaches: &reaches,
            ranking,
            depth,
            until,
            agenda,
            listed,
            pursued,
            helpful,
            fixes,
        };
        direct(&mut round);
        let suspects = spectrum::suspects(&round.ranking, &round.helpful, &reaches, &program);
        (round.best_fixes(), suspects)
    }
}

impl Round<'_, '_> {
    pub fn has_fix(&self) -> bool {
        !self.fixes.is_empty()
    }

    /// Tries the edits of some families, and changes to the text if it `retypes`, until none can beat a fix that is found.
    pub fn work_through(&mut self, families: &[Family], retypes: bool) {
        let (drafts, mut best_since) = (self.setting.drafts, None);
        for &(least, id) in &self.ranking {
            let nearest =
                self.ranking.iter().find(|(_, other)| drafts[other].predicate == drafts[&id].predicate);
            let least = nearest.map_or(least, |(least, _)| *least);
            families
                .iter()
                .for_each(|&family| self.agenda.add(least + family.least_cost, AgendaItem::List(id, family)));
        }
        for file in self.search.files(self.setting.program).into_iter().filter(|_| retypes) {
            mistakes::in_file(self.setting, file)
                .into_iter()
                .for_each(|(edit, cost)| self.agenda.add(cost, AgendaItem::Retype(Box::new(edit))));
        }
        while let Some((cost, task)) = self.agenda.next() {
            let (least, tried) = (self.least_cost(), self.search.tried);
            if cost >= least
                && (self.depth > 0
                    || cost > least + RIVALS.0
                    || tried > *best_since.get_or_insert(tried) + RIVALS.1)
            {
                break;
            } else if self.search.used() >= self.until
                || self.search.job.options.system.interrupts().is_pending()
            {
                self.search.is_cut_short |= self.depth == 0;
                break;
            }
            self.search.progress.tick();
            let work = self.stage.engine.work();
            match task {
                AgendaItem::List(id, family) => self.list(id, family),
                AgendaItem::Try(edit, is_patient) => self.try_edit(edit, cost, is_patient),
                AgendaItem::Retype(edit) => self.retype(*edit, cost),
                AgendaItem::Pursue(first) => self.pursue(*first, cost),
            }
            self.search.work += self.stage.engine.work() - work;
            if least.is_infinite() && self.has_fix() {
                self.until = self.until.min(self.search.used() + 0.25);
            }
        }
    }

    /// Lets the search use a further share of the job's bound.
    pub fn allow(&mut self, share: f32) {
        self.until = self.search.used() + share;
    }

    fn least_cost(&self) -> f32 {
        self.fixes.iter().map(|(fix, _)| fix.cost).fold(f32::INFINITY, f32::min)
    }

    fn list(&mut self, id: ClauseId, family: Family) {
        let predicate = self.setting.drafts[&id].predicate;
        for edit in self.listed.more(self.setting, id, family) {
            // An edit of all clauses of a predicate costs what its cheapest clause costs.
            let clauses = if edit.steps.len() > 1 && edit.cause.is_some() {
                &self.setting.program.predicates[predicate].clauses[..]
            } else {
                &[id]
            };
            let distances =
                clauses.iter().take(30).filter_map(|&id| spectrum::distance(self.reaches, predicate, id));
            self.agenda.add(
                edit.cost + distances.fold(f32::INFINITY, f32::min),
                AgendaItem::Try(Box::new(edit), false),
            );
        }
    }

    /// A fix that gives one file a new text, after the stage's changes.
    fn fix(&self, file: u32, new: String, place: Option<Suspect>, cause: Option<Cause>, cost: f32) -> Fix {
        let (sources, mut changes) = (&self.setting.program.sources, self.stage.changes.clone());
        let whole = Span { file, start: 0, end: 0 };
        match changes.iter_mut().find(|change| change.path == sources.path(whole)) {
            Some(change) => change.new = new,
            None => changes.push(FileChange {
                path: sources.path(whole).into(),
                old: sources.file_text(whole).to_string(),
                new,
            }),
        }
        Fix { changes, place, cause, is_convincing: false, cost }
    }

    fn load(&mut self, fix: &Fix) -> Option<Baseline> {
        let next = self.stage.next(self.search.job, fix.changes.clone());
        self.search.work += WORK_OF_A_LOAD + next.as_ref().map_or(0, |next| next.engine.work());
        next
    }

    fn passes_afresh(&mut self, fix: &Fix) -> bool {
        self.load(fix).is_some_and(|next| next.failing == 0)
    }

    fn try_edit(&mut self, edit: Box<Edit>, cost: f32, is_patient: bool) {
        let (job, EditContext { program, drafts, .. }) = (self.search.job, self.setting);
        let Some(variant) = edit.variant(&self.stage.engine.program().clone(), drafts) else { return };
        let (clause, failing) = (edit.steps[0].clause(), self.stage.failing);
        let predicate = drafts[&clause].predicate;
        let first = (0..failing).find(|&index| self.reaches[index].has_called(predicate)).unwrap_or(0);
        let may_go_on = self.depth + 1 < self.search.most_faults;
        (self.search.tried, self.search.work) = (self.search.tried + 1, self.search.work + WORK_OF_A_VARIANT);
        let mended = match self.stage.mended(
            &variant,
            first,
            job.steps,
            is_patient,
            may_go_on && edit.cause.is_some(),
        ) {
            Err(Miss::RanOutOfSteps) if !is_patient => {
                return self.agenda.add(cost + cost::SLOW, AgendaItem::Try(edit, true));
            }
            Err(_) => return,
            Ok(mended) => mended,
        };
        let share = mended.len() as f32 / failing as f32;
        self.helpful.push((clause, share));
        let Some((file, text)) = patched(&edit, program, drafts) else { return };
        let fix = self.fix(
            file,
            text,
            Some(Suspect { predicate, clause: Some(clause) }),
            edit.cause.as_deref().cloned(),
            cost,
        );
        if mended.len() < failing {
            if may_go_on && self.pursued.insert((mended, edit.cause.is_some())) {
                let wait = if edit.cause.is_some() { cost::USUAL } else { cost::VERY_RARE }
                    + cost::DOUBTFUL * (1.0 - share);
                self.agenda.add(cost.max(0.0) + wait, AgendaItem::Pursue(Box::new(fix)));
            }
            return;
        }
        if let Some(shorter) = without_changed_test(&edit, drafts) {
            self.agenda.add(cost - cost::NUDGE, AgendaItem::Try(Box::new(shorter), false));
        }
        match self.stage.merit(job, &edit, &variant, drafts) {
            Merit::Unfounded => self.search.has_met_unfounded = true,
            Merit::Unused => {}
            Merit::Stands { cost: doubt, is_convincing } => {
                // The best so far ends the search, so it is confirmed at once. Most of the others are never offered.
                let (fix, is_best) =
                    (Fix { cost: cost + doubt, is_convincing, ..fix }, cost + doubt < self.least_cost());
                if !is_best || self.passes_afresh(&fix) {
                    self.fixes.push((fix, is_best));
                }
            }
        }
    }

    fn retype(&mut self, TextEdit { span, text, cause }: TextEdit, cost: f32) {
        let (job, program) = (self.search.job, self.setting.program);
        let fix = self.fix(
            span.file,
            spliced(program.sources.file_text(span), vec![(span.range(), text)]),
            None,
            Some(cause),
            cost,
        );
        let Some(mut next) = self.load(&fix) else { return };
        let errors = if job.ignores_errors { 0 } else { program.left_out.len() };
        if next.failing == 0 {
            let (doubt, is_convincing) = self.stage.merit_of_text(job, &mut next);
            self.fixes.push((Fix { cost: cost + doubt, is_convincing, ..fix }, true));
        } else if self.depth + 1 < self.search.most_faults
            && (next.failing, next.engine.program().left_out.len()) < (self.stage.failing, errors)
        {
            self.agenda.add(cost, AgendaItem::Pursue(Box::new(fix)));
        }
    }

    fn pursue(&mut self, first: Fix, cost: f32) {
        let Some(mut next) = self.load(&first).filter(|next| next.failing > 0) else { return };
        let used = self.search.used();
        let until = used + (self.until - used) * if cost < 0.0 { 0.8 } else { 0.25 };
        let (rest, _) =
            self.search.on(&mut next, self.depth + 1, until, |round| round.work_through(&FAMILIES, true));
        let joined = |last: Fix| Fix {
            changes: last.changes,
            cost: cost + last.cost.max(0.0),
            is_convincing: last.is_convincing,
            ..first
        };
        self.fixes.extend(rest.into_iter().next().map(joined).map(|fix| (fix, true)));
    }

    fn best_fixes(&mut self) -> Vec<Fix> {
        let (mut found, mut best) = (std::mem::take(&mut self.fixes), Vec::<Fix>::new());
        found.sort_by(|one, other| one.0.cost.total_cmp(&other.0.cost));
        let wanted = if self.depth == 0 { MOST_FIXES } else { 1 };
        for (fix, is_confirmed) in found {
            if let Some(same) = best.iter_mut().find(|other| other.changes == fix.changes) {
                same.cause = same.cause.take().or(fix.cause);
            } else if best.len() < wanted && (is_confirmed || self.passes_afresh(&fix)) {
                best.push(fix);
            }
        }
        best
    }
}

/// The edit that drops the disequality which `edit` changes. The new one may only pass by never failing.
fn without_changed_test(edit: &Edit, drafts: &Drafts) -> Option<Edit> {
    let [ClauseChange::Replace(new)] = &edit.steps[..] else { return None };
    let (before, mut steps) = (drafts[&new.id].rule.steps(), new.steps());
    steps.remove(steps.iter().position(|goal| is_disequality(goal) && !before.contains(goal))?);
    (steps.len() < before.len()).then(|| Edit::of(new.with_steps(steps), edit.cost))
}
