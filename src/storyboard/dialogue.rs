//! A picture for each phase of a diagnosis, with the same question numbers and verdict as the terminal.

use super::describer::TreeDescriber;
use super::labels::{self, LabelledTree};
use crate::diagnose::{Conclusion, Phase, Report, instance_from_labels};
use crate::oracle::Answer;
use crate::program::Program;
use crate::prune::{Anomaly, Verdict, strategy};
use crate::record::{Recorded, Recorder};
use crate::report::diagnosis;
use crate::report::picture::collapsed_tree::{CollapsedTree, ItemContent, nearest};
use crate::report::picture::history::{AnsweredQuestion, Card, OracleReply, PruningHistory, summarised};
use crate::report::picture::page::{PruningPicture, SourceFile};
use crate::report::picture::replay::Replay;
use crate::report::picture::svg::Marks;
use crate::report::picture::{Presentation, outline, rows};
use crate::wording::Palette;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// A tree of up to this many nodes is drawn whole, and can be played.
const MAX_WHOLE_TREE: usize = 80;
/// A larger tree shows the nodes that were judged, and others up to this many in all.
const MAX_COLLAPSED_TREE: usize = 12;
const MAX_CHILDREN: usize = 6;

/// `recorder` is `None` if the dialogue ended before anything was recorded.
pub fn presentation<'p>(
    report: &Report,
    recorder: Option<&mut Recorder>,
    program: &'p Program,
    title: &str,
    strategy: &str,
    play: bool,
) -> Recorded<Presentation<'p>> {
    let conclusion = conclusion(report, program);
    let phases = recorder.map_or(Ok(Vec::new()), |recorder| phases_to_show(report, recorder))?;
    let mut pictures = Vec::new();
    for (number, ((phase, labelled), answers)) in phases.iter().zip(answers(report, &phases)).enumerate() {
        let (tree, graph) = (&labelled.tree, &phase.tree.line_graph());
        let describer = TreeDescriber { program, labelled, graph };
        let is_last = number + 1 == phases.len();
        let blames =
            phase.suspects.is_empty() && (!is_last || matches!(report.conclusion, Conclusion::Bug(_)));
        let (figure, tree_name) = (rows::fitting(tree, graph), labels::name(&phase.tree));
        let history = PruningHistory {
            title: format!("{tree_name}: {}", describer.claim(0)),
            graph: graph.graph(),
            figure: &figure,
            is_playable: !tree.is_collapsed() && phase.tree.nodes.len() <= MAX_WHOLE_TREE,
            anomaly: Anomaly::Local(graph.edge(0)),
            answers: &answers,
            strategy,
            strategies: strategy::NAMES,
            symptom: describer.symptom_card(number == 0),
            conclusion: if is_last { conclusion.clone() } else { describer.interim_card(phase.wrong) },
            culprits: Vec::from_iter(blames.then(|| graph.vertex(phase.wrong))),
        };
        let replay = Replay::new(&history, &describer, play);
        let places = tree.items.iter().map(|item| item.content.text()?.place).collect();
        let outline = outline::html(tree, tree_name, Marks::default());
        let first_frames = first_frames(tree, phase, &replay);
        let tree_name = Some(tree_name);
        pictures.push(PruningPicture { replay, figure, tree_name, outline, places, first_frames });
    }
    let sources = &program.sources;
    let files = sources.files().map(|file| SourceFile { name: sources.path(file), text: sources.text(file) });
    Ok(Presentation { title: title.into(), pictures, files: files.collect(), conclusion })
}

/// The first phase, and each later phase that asked a question or left suspects.
fn phases_to_show<'r>(
    report: &'r Report,
    recorder: &mut Recorder,
) -> Recorded<Vec<(&'r Phase, LabelledTree)>> {
    let mut phases = Vec::new();
    for phase in &report.phases {
        let labelled = collapse(recorder, phase)?;
        let asks = |node| labelled.recorded.get(node).is_none_or(|label| !label.is_trivially_right());
        let has_question = phase.verdicts.iter().any(|(node, _)| asks(node));
        if phases.is_empty() || has_question || !phase.suspects.is_empty() {
            phases.push((phase, labelled));
        }
    }
    Ok(phases)
}

/// For each phase, its verdicts, each matched with the question of the report that gave the verdict.
fn answers(report: &Report, phases: &[(&Phase, LabelledTree)]) -> Vec<Vec<AnsweredQuestion>> {
    let questions = || report.questions.iter().map(|asked| (Rc::as_ptr(&asked.label), asked));
    let mut unmatched: HashMap<_, _> = questions().collect();
    // Labels are not fetched for the middle of a long dialogue, so those questions are matched by their order.
    let fetched: HashSet<_> =
        phases.iter().flat_map(|(_, tree)| tree.recorded.values().map(Rc::as_ptr)).collect();
    let mut unfetched = questions().filter(|(label, _)| !fetched.contains(label)).map(|(_, asked)| asked);
    let of_phase = |(phase, labelled): &(&Phase, LabelledTree)| {
        let graph = phase.tree.line_graph();
        let answer = |&(node, verdict): &(usize, Verdict)| {
            let label = labelled.recorded.get(&node);
            let asked = label.map_or_else(|| unfetched.next(), |label| unmatched.remove(&Rc::as_ptr(label)));
            let inadmissible =
                asked.map(|asked| asked.answer).filter(|&answer| answer == Answer::Inadmissible);
            AnsweredQuestion {
                reply: OracleReply::Edge(graph.edge(node), verdict),
                by: asked.map_or("the person".into(), |asked| format!("the {}", asked.answered_by.name())),
                was_known: asked.is_none() && verdict.is_definite(),
                answer: inadmissible.map(|answer| answer.name()),
            }
        };
        phase.verdicts.iter().map(answer).collect()
    };
    phases.iter().map(of_phase).collect()
}

fn collapse(recorder: &mut Recorder, phase: &Phase) -> Recorded<LabelledTree> {
    let (size, summarised) = (phase.tree.nodes.len(), summarised(phase.verdicts.len()));
    let shown = phase.verdicts[..summarised.start].iter().chain(&phase.verdicts[summarised.end..]);
    let resumed_at = phase.verdicts[summarised].iter().rfind(|(_, verdict)| *verdict == Verdict::Wrong);
    let judged = shown.chain(resumed_at).map(|&(node, _)| node);
    let wanted =
        judged.clone().chain([phase.wrong]).chain(phase.tree.children(phase.wrong).take(MAX_CHILDREN));
    let limit = if size <= MAX_WHOLE_TREE { size } else { MAX_COLLAPSED_TREE };
    let mut labelled = labels::collapse(recorder, &phase.tree, wanted.collect(), limit)?;
    let askable: Vec<usize> = if size <= MAX_WHOLE_TREE { (1..size).collect() } else { judged.collect() };
    for node in askable {
        let instance = instance_from_labels(recorder, &phase.tree, node)?;
        labelled.instances.extend(instance.map(|instance| (node, instance)));
    }
    Ok(labelled)
}

/// For each item, the first frame that shows its text. A node that a collapsed tree shows only because the
/// dialogue reaches it appears when it is asked about, or when its parent is found wrong.
fn first_frames(tree: &CollapsedTree, phase: &Phase, replay: &Replay) -> Vec<usize> {
    if phase.tree.nodes.len() <= MAX_WHOLE_TREE {
        return Vec::new();
    }
    let (is_near_root, frames) =
        (nearest(&phase.tree.parents, [], MAX_COLLAPSED_TREE), replay.recorded_frames());
    let first_frame = |item: usize| match tree.items[item].content {
        ItemContent::Node(node, _) if !is_near_root[node] => {
            let is_met = |marks: &[u8]| {
                !matches!(marks[item], b's' | b'p')
                    || tree.items[item].parent.is_some_and(|parent| marks[parent] == b'w')
            };
            frames.iter().position(|frame| is_met(frame.arrows.as_bytes())).unwrap_or(frames.len() - 1)
        }
        _ => 0,
    };
    (0..tree.items.len()).map(first_frame).collect()
}

fn conclusion(report: &Report, program: &Program) -> Card {
    let text = diagnosis::finding(report, program, Palette::PLAIN);
    let mut lines = text.lines().map(|line| line.strip_prefix("  ").unwrap_or(line).to_owned());
    let first = lines.next().unwrap_or_default();
    let Conclusion::Bug(bug) = &report.conclusion else {
        let (heading, reason) = first.split_once([':', '.']).unwrap_or((&first, ""));
        let detail = [reason.trim().to_owned()].into_iter().chain(lines).collect::<Vec<_>>().join("\n");
        return Card { heading: heading.into(), detail, ..Card::default() };
    };
    // The page shows the source beside the card, so the excerpt is left out.
    let mut code: Vec<String> = lines.filter(|line| !diagnosis::is_excerpt(line)).collect();
    let sentences = code.iter().position(|line| line.starts_with(char::is_uppercase));
    let detail = code.split_off(sentences.unwrap_or(code.len())).join("\n");
    // The number of questions is left out too, since another strategy may reach the same card.
    let (verdict, place) = first.split_once(": ").unwrap_or((&first, ""));
    let heading = format!("{}: {place}", verdict.split(" in ").next().unwrap_or(verdict));
    Card { heading, code, detail, place: labels::rule(program, Some(bug.predicate), bug.clause).place }
}
