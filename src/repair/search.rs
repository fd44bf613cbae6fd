//! The search: edits in order of cost, each tried first on the cheapest check that fails.
//!
//! An edit that mends only some checks, and breaks none, is the start of a further search.

use super::checks::{self, Check, Intention, Mark};
use super::draft::Draft;
use super::edit::{Drafts, Edit, Step};
use super::edits::{self, Family, Setting};
use super::job::{Fix, Job, Repair};
use super::patch::patched;
use super::spectrum::{self, Reach};
use super::texts::{self, Retyping};
use crate::diagnose::rule::is_disequality;
use crate::diagnose::{Mistake, Suspect};
use crate::program::{ClauseId, LoadError, Program, Variant};
use crate::runtime::attention::{Progress, is_interrupted};
use crate::runtime::engine::{Database, Engine};
use crate::syntax::{Sources, Span};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::time::Instant;

/// An edit is first given this many times the steps that the check took, and at least so many.
const FIRST_STEPS: (u64, u64) = (6, 12_000);
/// What it costs an edit to need more, to leave a clause that no check needs, and to fail on a query that was made up.
const SLOW: f32 = 3.0;
const IDLE: f32 = 2.5;
const DOUBTFUL: f32 = 3.0;
/// How many faults are mended one after another.
const DEEPEST: usize = 4;
/// Once there is a fix, others are looked for that cost no more than this beyond it, for so many tries.
const RIVALS: (f32, usize) = (0.5, 60);
const MOST_FIXES: usize = 3;

/// A program with some fixes made, and how it does.
struct Stage {
    engine: Engine,
    loaded: Database,
    texts: Vec<(u32, String)>,
    /// Those that fail come first, and the cheapest of them.
    checks: Vec<(Check, u64)>,
    failing: usize,
    has_endless: bool,
}

enum Task {
    List(ClauseId, Family),
    /// With whether it is given many steps.
    Try(Box<Edit>, bool),
    Retype(Box<Retyping>),
    /// Search on from a fix that mends only some checks.
    Pursue(Box<Fix>),
}

#[derive(Default)]
struct Agenda {
    order: BinaryHeap<Reverse<(i32, usize)>>,
    tasks: Vec<Option<Task>>,
}

impl Agenda {
    fn add(&mut self, cost: f32, task: Task) {
        self.order.push(Reverse(((cost * 100.0) as i32, self.tasks.len())));
        self.tasks.push(Some(task));
    }

    fn next(&mut self) -> Option<(f32, Task)> {
        let Reverse((cost, index)) = self.order.pop()?;
        Some((cost as f32 / 100.0, self.tasks[index].take()?))
    }
}

struct Search<'a> {
    job: &'a Job,
    intention: &'a mut Intention,
    progress: Progress,
    /// Of the whole search.
    deadline: Instant,
    tried: usize,
    is_cut_short: bool,
}

pub fn repair(job: &Job, intention: &mut Intention) -> Result<Repair, LoadError> {
    let deadline = Instant::now() + job.time;
    let mut search = Search {
        job,
        intention,
        deadline,
        progress: Progress::new("Looking for a fix"),
        tried: 0,
        is_cut_short: false,
    };
    let mut stage = search.load(Vec::new(), &Sources::default())?;
    let (program, mut suspects) = (stage.engine.program().clone(), Vec::new());
    let fixes =
        if stage.failing == 0 { Vec::new() } else { search.run(&mut stage, deadline, 0, &mut suspects) };
    let mut seen = HashSet::new();
    let mut suspects = Vec::from_iter(fixes.iter().filter_map(|fix| fix.place).chain(suspects));
    suspects.retain(|suspect| seen.insert(suspect.predicate));
    let Search { tried, is_cut_short, .. } = search;
    Ok(Repair {
        program,
        checks: stage.checks.len(),
        failing: stage.failing,
        fixes,
        suspects,
        tried,
        is_cut_short,
    })
}

impl Search<'_> {
    fn load(&mut self, texts: Vec<(u32, String)>, base: &Sources) -> Result<Stage, LoadError> {
        let (mut engine, most) = (self.job.start(&texts, base)?, self.job.steps);
        let all = checks::all(engine.program(), self.intention);
        let (loaded, mut marked, mut steps) = (engine.state().clone(), Vec::new(), most);
        for check in all {
            let (mark, taken) = check.run(&mut engine, self.intention, &loaded, steps);
            // One loop is enough to wait for.
            steps = if mark == Mark::Unfinished { steps.min(most / 10) } else { steps };
            marked.push((mark, check, if mark == Mark::Unfinished { 0 } else { taken }));
        }
        marked.sort_by_key(|(mark, _, steps)| (*mark == Mark::Passed, *steps));
        let failing = marked.iter().filter(|(mark, ..)| *mark != Mark::Passed).count();
        let has_endless = marked.iter().any(|(mark, ..)| *mark == Mark::Unfinished);
        let checks = marked.into_iter().map(|(_, check, steps)| (check, steps)).collect();
        Ok(Stage { engine, loaded, texts, checks, failing, has_endless })
    }

    fn editable(&self, program: &Program) -> Vec<Span> {
        let is_named = |file: &Span| self.job.editable.iter().any(|own| program.is_from(*file, own));
        program.sources.files().filter(is_named).collect()
    }

    /// The stage with one file's text replaced, if that loads.
    fn next_stage(&mut self, stage: &Stage, texts: Vec<(u32, String)>) -> Option<Stage> {
        self.load(texts, &stage.engine.program().sources).ok()
    }

    fn run(
        &mut self,
        stage: &mut Stage,
        mut deadline: Instant,
        depth: usize,
        suspects: &mut Vec<Suspect>,
    ) -> Vec<Fix> {
        let (program, mut agenda) = (stage.engine.program().clone(), Agenda::default());
        let files = self.editable(&program);
        let own = (0..program.clauses.len())
            .map(ClauseId::at)
            .filter(|&id| files.iter().any(|file| file.file == program.clauses[id].span.file));
        let drafts: Drafts = own.take(2000).filter_map(|id| Some((id, Draft::of(&program, id)?))).collect();
        let reach = |(index, (check, _)): (usize, &(Check, u64))| {
            Reach::of(&mut stage.engine, check.query(self.intention), &stage.loaded, index < stage.failing)
        };
        let reaches = Vec::from_iter(stage.checks.iter().enumerate().take(stage.failing + 20).map(reach));
        let queries =
            Vec::from_iter(stage.checks.iter().filter_map(|(check, _)| check.query(self.intention)));
        let setting = Setting::new(&program, &drafts, &queries);
        let distance = |id: ClauseId| spectrum::distance(&reaches, program.clauses[id].predicate, id);
        let mut ranking =
            Vec::from_iter(drafts.keys().filter_map(|&id| Some((distance(id)? - setting.oddity(id), id))));
        let focus = self.job.focus.as_ref().filter(|_| depth == 0);
        ranking.retain(|(_, id)| {
            focus.is_none_or(|own| program.predicates[drafts[id].predicate].indicator == *own)
        });
        ranking.sort_by(|one, other| one.0.total_cmp(&other.0).then(one.1.cmp(&other.1)));

        for &(least, id) in &ranking {
            let nearest = ranking.iter().find(|own| drafts[&own.1].predicate == drafts[&id].predicate);
            let least = nearest.map_or(least, |own| own.0);
            edits::FAMILIES
                .iter()
                .for_each(|&family| agenda.add(least + family.least_cost, Task::List(id, family)));
            if stage.has_endless && program.clauses[id].number == 1 {
                texts::tabling(&program, drafts[&id].predicate)
                    .into_iter()
                    .for_each(|own| agenda.add(least + 7.0, Task::Retype(Box::new(own))));
            }
        }
        texts::likely(&program, &files)
            .into_iter()
            .for_each(|own| agenda.add(-20.0, Task::Retype(Box::new(own))));

        let (mut fixes, mut pursued) = (Vec::<Fix>::new(), HashSet::new());
        let with_text = |stage: &Stage, file: u32, text: String| {
            Vec::from_iter(stage.texts.iter().filter(|own| own.0 != file).cloned().chain([(file, text)]))
        };
        let mut helpful = Vec::new();
        let mut best_since: Option<usize> = None;
        while let Some((cost, task)) = agenda.next() {
            let least = fixes.iter().map(|fix| fix.cost).fold(f32::INFINITY, f32::min);
            if cost >= least
                && (depth > 0
                    || cost > least + RIVALS.0
                    || self.tried > *best_since.get_or_insert(self.tried) + RIVALS.1)
            {
                break;
            } else if Instant::now() >= deadline || self.tried >= self.job.tries || is_interrupted() {
                self.is_cut_short |= fixes.is_empty() && depth == 0;
                break;
            }
            self.progress.tick();
            let found = fixes.len();
            match task {
                Task::List(id, family) => {
                    for edit in setting.edits(id, family) {
                        // A habit that runs through a predicate is as near as its nearest clause.
                        let is_habit = edit.steps.len() > 1 && edit.cause.is_some();
                        let own = if is_habit {
                            &program.predicates[drafts[&id].predicate].clauses[..]
                        } else {
                            &[id]
                        };
                        let near = own
                            .iter()
                            .take(30)
                            .filter_map(|&own| distance(own))
                            .fold(f32::INFINITY, f32::min);
                        agenda.add(edit.cost + near, Task::Try(Box::new(edit), false));
                    }
                }
                Task::Retype(retyping) => {
                    let (file, text, cause) = *retyping;
                    let fix = Fix { texts: with_text(stage, file, text), place: None, cause, cost };
                    match self
                        .next_stage(stage, fix.texts.clone())
                        .map(|next| (next.failing, next.engine.program().left_out.len()))
                    {
                        Some((0, _)) => fixes.push(fix),
                        Some(left)
                            if left
                                < (
                                    stage.failing,
                                    if self.job.ignores_errors { 0 } else { program.left_out.len() },
                                ) =>
                        {
                            agenda.add(cost, Task::Pursue(Box::new(fix)))
                        }
                        _ => {}
                    }
                }
                Task::Try(edit, is_patient) => {
                    let Some(variant) = edit.variant(&program, &drafts) else { continue };
                    let predicate = drafts[&edit.steps[0].clause()].predicate;
                    let bears =
                        |index: usize| reaches.get(index).is_none_or(|reach| reach.has_called(predicate));
                    let fix = |stage: &Stage, cost: f32| {
                        let (file, text) = patched(&edit, &program, &drafts)?;
                        let place = Some(Suspect { predicate, clause: Some(edit.steps[0].clause()) });
                        Some(Fix { texts: with_text(stage, file, text), place, cause: edit.cause, cost })
                    };
                    let mended = self.mended(stage, &variant, bears, is_patient, edit.cause.is_some());
                    helpful.extend(
                        mended
                            .iter()
                            .map(|own| (edit.steps[0].clause(), own.len() as f32 / stage.failing as f32)),
                    );
                    match mended {
                        Err(Mark::Unfinished) if !is_patient => {
                            agenda.add(cost + SLOW, Task::Try(edit, true))
                        }
                        Err(_) => {}
                        Ok(mended) if mended.len() == stage.failing => {
                            let doubt = self.doubt(stage, &edit, &variant, &drafts);
                            fixes.extend(fix(stage, cost + doubt));
                            if let Some(shorter) = without_changed_test(&edit, &drafts) {
                                agenda.add(cost - 0.1, Task::Try(Box::new(shorter), false));
                            }
                        }
                        Ok(mended)
                            if depth + 1 < DEEPEST
                                && pursued.insert((mended.clone(), edit.cause.map(Mistake::name))) =>
                        {
                            let rest = 1.0 - mended.len() as f32 / stage.failing as f32;
                            let wait = if edit.cause.is_some() { 2.0 } else { 5.0 } + 3.0 * rest;
                            fix(stage, cost).into_iter().for_each(|fix| {
                                agenda.add(cost.max(0.0) + wait, Task::Pursue(Box::new(fix)))
                            });
                        }
                        Ok(_) => {}
                    }
                }
                Task::Pursue(first) => {
                    let Some(mut next) =
                        self.next_stage(stage, first.texts.clone()).filter(|next| next.failing > 0)
                    else {
                        continue;
                    };
                    let share = Instant::now()
                        + deadline.saturating_duration_since(Instant::now()).mul_f32(if cost < 0.0 {
                            0.8
                        } else {
                            0.25
                        });
                    let rest = self.run(&mut next, share, depth + 1, &mut Vec::new());
                    fixes.extend(rest.into_iter().take(1).map(|fix| Fix {
                        texts: fix.texts,
                        cost: cost + fix.cost.max(0.0),
                        ..(*first).clone()
                    }));
                }
            }
            if found == 0 && !fixes.is_empty() {
                deadline = deadline.min(Instant::now() + self.job.time / 4);
            }
        }
        suspects.extend(spectrum::suspects(&ranking, &helpful, &reaches, &program));
        fixes.sort_by(|one, other| one.cost.total_cmp(&other.cost));
        let mut seen = HashSet::new();
        fixes.retain(|fix| seen.insert(fix.texts.clone()));
        fixes.truncate(MOST_FIXES);
        fixes
    }

    /// The failing checks that a variant passes, if it passes one and breaks none. Unless it `may_be_partial`,
    /// it is given up at the first that it `bears` on and fails.
    fn mended(
        &mut self,
        stage: &mut Stage,
        variant: &Variant,
        bears: impl Fn(usize) -> bool,
        is_patient: bool,
        may_be_partial: bool,
    ) -> Result<Vec<usize>, Mark> {
        self.tried += 1;
        let most = self.job.steps;
        let Stage { engine, loaded, checks, failing, .. } = stage;
        let usual = checks.iter().map(|(_, steps)| *steps).max().unwrap_or(0);
        engine.with_variant(variant, |engine| {
            let (mut mended, mut has_missed) = (Vec::new(), false);
            let first = (0..*failing).find(|&index| bears(index)).unwrap_or(0);
            // Those that passed must go on passing, and are the cheaper to ask.
            for index in [first]
                .into_iter()
                .chain(*failing..checks.len())
                .chain((0..*failing).filter(|&own| own != first))
            {
                if Instant::now() >= self.deadline || is_interrupted() {
                    return Err(Mark::Failed);
                }
                let (check, taken) = &checks[index];
                let steps = match (is_patient, mended.is_empty() || has_missed) {
                    (false, true) => taken.max(&(usual / 8)).saturating_mul(FIRST_STEPS.0).max(FIRST_STEPS.1),
                    (true, true) => usual.saturating_mul(20).max(most / 10),
                    (_, false) => usual.saturating_mul(50).max(most / 3),
                };
                match check.run(engine, self.intention, loaded, steps.min(most)).0 {
                    Mark::Passed => mended.extend((index < *failing).then_some(index)),
                    mark if index >= *failing
                        || (index == first && (!may_be_partial || mark == Mark::Unfinished)) =>
                    {
                        return Err(if index == first { mark } else { Mark::Failed });
                    }
                    _ => has_missed = true,
                }
            }
            if mended.is_empty() { Err(Mark::Failed) } else { Ok(mended) }
        })
    }

    /// What speaks against an edit that passes every check.
    fn doubt(&mut self, stage: &mut Stage, edit: &Edit, variant: &Variant, drafts: &Drafts) -> f32 {
        let (Stage { engine, loaded, .. }, most) = (&mut *stage, self.job.steps);
        let misses = engine.with_variant(variant, |engine| {
            let made_up = 0..self.intention.made_up.len();
            made_up
                .filter(|&own| {
                    Check::MadeUp(own).run(engine, self.intention, loaded, most / 10).0 != Mark::Passed
                })
                .take(2)
                .count()
        });
        let is_idle = match &edit.steps[..] {
            [Step::Replace(rule)] => {
                let gone = Edit { steps: vec![Step::Delete(rule.id)], ..edit.clone() }
                    .variant(stage.engine.program(), drafts);
                gone.is_some_and(|gone| {
                    self.mended(stage, &gone, |_| true, true, false)
                        .is_ok_and(|own| own.len() == stage.failing)
                })
            }
            _ => false,
        };
        DOUBTFUL * misses as f32
            + if is_idle && edit.cause != Some(Mistake::MissingGuard) { IDLE } else { 0.0 }
    }
}

/// The edit that drops the disequality which `edit` changes. The new one may only pass by never failing.
fn without_changed_test(edit: &Edit, drafts: &Drafts) -> Option<Edit> {
    let [Step::Replace(new)] = &edit.steps[..] else { return None };
    let (before, mut steps) = (drafts[&new.id].rule.steps(), new.steps());
    steps.remove(steps.iter().position(|goal| is_disequality(goal) && !before.contains(goal))?);
    (steps.len() < before.len()).then(|| Edit::of(new.with_steps(steps), edit.cost, None))
}
