//! The story of a Prolog diagnosis: an act for each phase. Its questions are numbered as they were
//! on the terminal, and its verdict is the report's.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::describer::TreeDescriber;
use super::labels::{self, LabelledTree};
use crate::diagnose::{Conclusion, Phase, Report, instance_from_labels};
use crate::oracle::Answer;
use crate::program::Program;
use crate::prune::{Anomaly, Verdict, strategy};
use crate::record::{Recorded, Recorder};
use crate::report::diagnosis;
use crate::report::picture::collapsed_tree::{CollapsedTree, ItemContent, nearest};
use crate::report::picture::history::{AnsweredQuestion, Card, Judgement, PruningHistory, summarised};
use crate::report::picture::page::{PruningPicture, SourceFile};
use crate::report::picture::replay::Replay;
use crate::report::picture::svg::Marks;
use crate::report::picture::{Presentation, outline, rows};
use crate::wording::Palette;

/// A tree of up to this many nodes is drawn whole, and can be played.
const MOST_DRAWN_WHOLE: usize = 80;
/// A larger one shows the nodes that were judged, and others up to this many in all.
const MOST_IF_COLLAPSED: usize = 12;
const MOST_CHILDREN: usize = 6;

/// `recorder` is `None` if the dialogue ended before anything was recorded.
pub fn presentation<'p>(
    report: &Report,
    recorder: Option<&mut Recorder>,
    program: &'p Program,
    title: &str,
    strategy: &str,
    play: bool,
) -> Recorded<Presentation<'p>> {
    let (mut pictures, conclusion) = (Vec::new(), conclusion(report, program));
    if let Some(recorder) = recorder {
        let mut unseen: HashMap<_, _> =
            report.questions.iter().map(|asked| (Rc::as_ptr(&asked.label), asked)).collect();
        let mut phases = Vec::new();
        for phase in &report.phases {
            let labelled = collapse(recorder, phase)?;
            let asks = |(node, _): &(usize, _)| {
                labelled.recorded.get(node).is_none_or(|label| !label.goes_without_saying())
            };
            // A later phase that had nothing to ask has nothing to show.
            if phases.is_empty() || phase.verdicts.iter().any(asks) || !phase.suspects.is_empty() {
                phases.push((phase, labelled));
            }
        }

        // The labels in the middle of a long dialogue are not at hand, but its questions can be counted.
        let shown = phases.iter().flat_map(|(_, labelled)| labelled.recorded.values().map(Rc::as_ptr));
        let shown: HashSet<_> = shown.collect();
        let mut hidden = report.questions.iter().filter(|asked| !shown.contains(&Rc::as_ptr(&asked.label)));
        for (number, (phase, labelled)) in phases.iter().enumerate() {
            let describer = TreeDescriber { program, labelled, graph: &phase.tree.line_graph() };
            let as_move = |&(node, verdict): &(usize, Verdict)| {
                let label = labelled.recorded.get(&node);
                let asked = label.map_or_else(|| hidden.next(), |label| unseen.remove(&Rc::as_ptr(label)));
                AnsweredQuestion {
                    judgement: Judgement::Edge(describer.graph.edge(node), verdict),
                    by: asked.map_or("the person".into(), |asked| format!("the {}", asked.by.name())),
                    was_known: asked.is_none() && matches!(verdict, Verdict::Correct | Verdict::Wrong),
                    answer: asked
                        .filter(|asked| asked.answer == Answer::Inadmissible)
                        .map(|asked| asked.answer.name()),
                }
            };
            let answers: Vec<AnsweredQuestion> = phase.verdicts.iter().map(as_move).collect();
            let is_last = number + 1 == phases.len();
            let blames =
                phase.suspects.is_empty() && (!is_last || matches!(report.conclusion, Conclusion::Bug(_)));
            let (figure, tree_name) =
                (rows::fitting(&labelled.tree, describer.graph), labels::name(&phase.tree));
            let history = PruningHistory {
                title: format!("{tree_name}: {}", describer.claim(0)),
                graph: describer.graph.graph(),
                figure: &figure,
                is_whole: !labelled.tree.is_collapsed() && phase.tree.nodes.len() <= MOST_DRAWN_WHOLE,
                anomaly: Anomaly::Local(describer.graph.edge(0)),
                answers: &answers,
                strategy,
                strategies: strategy::NAMES,
                opening: describer.opening(number == 0),
                closing: if is_last { conclusion.clone() } else { describer.interim(phase.wrong) },
                culprits: Vec::from_iter(blames.then(|| describer.graph.vertex(phase.wrong))),
            };
            let replay = Replay::new(&history, &describer, play);
            let place = |content: &ItemContent| {
                if let ItemContent::Node(_, label) = content { label.place } else { None }
            };
            let places = labelled.tree.items.iter().map(|item| place(&item.content)).collect();
            let outline = outline::html(&labelled.tree, tree_name, Marks::default());
            let entrances = entrances(&labelled.tree, phase, &replay);
            pictures.push(PruningPicture {
                replay,
                figure,
                tree_name: Some(tree_name),
                outline,
                places,
                entrances,
            });
        }
    }
    let sources = &program.sources;
    let files = sources.files().map(|file| SourceFile { name: sources.path(file), text: sources.text(file) });
    Ok(Presentation { title: title.into(), pictures, files: files.collect(), conclusion })
}

fn collapse(recorder: &mut Recorder, phase: &Phase) -> Recorded<LabelledTree> {
    let (size, summarised) = (phase.tree.nodes.len(), summarised(phase.verdicts.len()));
    let shown = phase.verdicts[..summarised.start].iter().chain(&phase.verdicts[summarised.end..]);
    let resumed_at = phase.verdicts[summarised].iter().rfind(|(_, verdict)| *verdict == Verdict::Wrong);
    let judged = shown.chain(resumed_at).map(|&(node, _)| node);
    let wanted =
        judged.clone().chain([phase.wrong]).chain(phase.tree.children(phase.wrong).take(MOST_CHILDREN));
    let mut labelled = labels::collapse(
        recorder,
        &phase.tree,
        wanted.collect(),
        if size <= MOST_DRAWN_WHOLE { size } else { MOST_IF_COLLAPSED },
    )?;
    let askable: Vec<usize> = if size <= MOST_DRAWN_WHOLE { (1..size).collect() } else { judged.collect() };
    for node in askable {
        labelled
            .instances
            .extend(instance_from_labels(recorder, &phase.tree, node)?.map(|instance| (node, instance)));
    }
    Ok(labelled)
}

/// In a tree that folds, a node that is shown only because the dialogue comes to it enters when that
/// is asked about, or found wrong above it.
fn entrances(tree: &CollapsedTree, phase: &Phase, replay: &Replay) -> Vec<usize> {
    if phase.tree.nodes.len() <= MOST_DRAWN_WHOLE {
        return Vec::new();
    }
    let (anyway, frames) = (nearest(&phase.tree.parents, [], MOST_IF_COLLAPSED), replay.recorded());
    let entrance = |item: usize| match tree.items[item].content {
        ItemContent::Node(node, _) if !anyway[node] => {
            let is_met = |marks: &[u8]| {
                !matches!(marks[item], b's' | b'p')
                    || tree.items[item].parent.is_some_and(|own| marks[own] == b'w')
            };
            frames.iter().position(|frame| is_met(frame.arrows.as_bytes())).unwrap_or(frames.len() - 1)
        }
        _ => 0,
    };
    (0..tree.items.len()).map(entrance).collect()
}

fn conclusion(report: &Report, program: &Program) -> Card {
    let text = diagnosis::finding(report, program, Palette::PLAIN);
    let mut lines = text.lines().map(|line| line.strip_prefix("  ").unwrap_or(line).to_owned());
    let first = lines.next().unwrap_or_default();
    let Conclusion::Bug(found) = &report.conclusion else {
        let (heading, reason) = first.split_once([':', '.']).unwrap_or((&first, ""));
        let detail = [reason.trim().to_owned()].into_iter().chain(lines).collect::<Vec<_>>().join("\n");
        return Card { heading: heading.into(), detail, ..Card::default() };
    };
    // The page shows the source beside the card, so the excerpt is left out.
    let is_excerpt =
        |line: &String| line.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit()).starts_with('|');
    let mut code: Vec<String> = lines.filter(|line| !is_excerpt(line)).collect();
    let sentences = code.iter().position(|line| line.starts_with(char::is_uppercase));
    let detail = code.split_off(sentences.unwrap_or(code.len())).join("\n");
    // The number of questions is left out too, since another strategy may reach the same card.
    let (verdict, place) = first.split_once(": ").unwrap_or((&first, ""));
    let heading = format!("{}: {place}", verdict.split(" in ").next().unwrap_or(verdict));
    Card { heading, code, detail, place: labels::rule(program, Some(found.predicate), found.clause).place }
}
