//! How likely each suspect's edge is to be wrong, given that one group is faulty.
//!
//! Each use of the faulty group goes wrong at some rate, and a wrong use makes every edge above it wrong. So
//! each use beneath a correct edge is evidence that its group is not faulty. Memory is in proportion to
//! suspects plus groups, and time to `n log n` for `n` suspects.

use super::Hints;
use super::suspect_tree::SuspectTree;
use crate::prune::Pruning;

/// The rates at which a faulty group's uses may go wrong, each with its prior.
const RATES: [(f64, f64); 3] = [(0.98, 0.54), (0.5, 0.22), (0.1, 0.1)];
/// The prior that exactly one use goes wrong. This case dominates once many correct uses have ruled out the
/// rates, and the strategy then halves the nodes.
const ONE_USE: f64 = 0.14;
/// After this many uses, one use has almost surely gone wrong at any of the rates, so later uses add nothing.
const HORIZON: usize = 128;

#[derive(Clone, Copy, Default)]
struct GroupBelief {
    suspects: u64,
    cleared: u64,
    /// For each rate: prior times the likelihood of the cleared uses.
    at_rate: [f64; RATES.len()],
    /// The unnormalised probability that one given use is the only one to go wrong.
    one_use: f64,
}

/// Probabilities for each position of a `SuspectTree`.
pub(super) struct Chances {
    /// The probability that the node's edge is wrong.
    pub wrong: Vec<f32>,
    /// The probability that the node's edge is wrong, and no edge beneath the node is.
    pub culprit: Vec<f32>,
}

pub(super) fn chances(pruning: &Pruning<'_>, tree: &SuspectTree, hints: &dyn Hints) -> Chances {
    let group_at: Vec<u32> = tree.vertices.iter().map(|&v| hints.group(v) as u32).collect();
    let groups = weigh_groups(pruning, tree, &group_at, hints);
    // The chance at each rate that the use after `k` sound ones is the first to go wrong.
    let first_wrong: Vec<_> =
        (0..HORIZON as i32).map(|k| RATES.map(|(rate, _)| rate * (1.0 - rate).powi(k))).collect();
    let gain = |group: &GroupBelief, uses_before: u64, uses: u64| {
        let firsts = first_wrong.iter().skip(uses_before.min(HORIZON as u64) as usize).take(uses as usize);
        let at_rates = firsts.map(|first| first.iter().zip(group.at_rate).map(|(a, b)| a * b).sum::<f64>());
        group.one_use * uses as f64 + at_rates.sum::<f64>()
    };

    // The counts of a subtree grow out of those of its heaviest child. A node is then counted once
    // for each lighter child on the way up, which is at most log n times.
    let mut chances = vec![f32::NAN; group_at.len()];
    let mut culprit = vec![0.0; group_at.len()];
    let mut uses = vec![0u64; groups.len()];
    let mut path: Vec<u32> = Vec::new();
    let mut root_mass = 1.0;
    for head in 0..group_at.len() {
        if !chances[head].is_nan() {
            continue;
        }
        let heaviest = |&position: &usize| tree.children(position).max_by_key(|&c| tree.subtree(c).len());
        path.extend(std::iter::successors(Some(head), heaviest).map(|position| position as u32));
        let mut mass = 0.0;
        let mut counted = None;
        while let Some(position) = path.pop() {
            let subtree = tree.subtree(position as usize);
            let inner = counted.replace(subtree.clone()).unwrap_or(subtree.end..subtree.end);
            let mut last_gain = 0.0;
            // The node itself comes last.
            for new in (inner.end..subtree.end).chain((subtree.start..inner.start).rev()) {
                let (group, weight) = (group_at[new] as usize, tree.weight_of(new..new + 1));
                last_gain = gain(&groups[group], uses[group], weight);
                mass += last_gain;
                uses[group] += weight;
            }
            culprit[position as usize] = last_gain as f32;
            chances[position as usize] = mass as f32;
        }
        if head == 0 {
            root_mass = mass as f32;
        }
        for &group in &group_at[tree.subtree(head)] {
            uses[group as usize] = 0;
        }
    }
    // The root is known to be wrong, so its chance is scaled to 1.
    chances.iter_mut().chain(&mut culprit).for_each(|chance| *chance /= root_mass);
    Chances { wrong: chances, culprit }
}

fn weigh_groups(
    pruning: &Pruning<'_>,
    tree: &SuspectTree,
    group_at: &[u32],
    hints: &dyn Hints,
) -> Vec<GroupBelief> {
    let count = group_at.iter().max().map_or(0, |&last| last as usize + 1);
    let mut groups = vec![GroupBelief::default(); count];
    for (position, &group) in group_at.iter().enumerate() {
        groups[group as usize].suspects += tree.weight_of(position..position + 1);
    }
    for vertex in pruning.cleared() {
        if let Some(group) = groups.get_mut(hints.group(vertex)) {
            group.cleared += u64::from(hints.weight(vertex).max(1));
        }
    }
    for (number, group) in groups.iter_mut().enumerate().filter(|(_, group)| group.suspects > 0) {
        // A hint must not rule a group out, nor overflow the arithmetic.
        let prior = hints.prior(number);
        let prior = if prior.is_nan() { 1.0 } else { prior.clamp(1e-9, 1e9) };
        let cleared = group.cleared as f64;
        group.at_rate = RATES.map(|(rate, share)| prior * share * (1.0 - rate).powf(cleared));
        group.one_use = prior * ONE_USE / (group.suspects as f64 + cleared);
    }
    groups
}
