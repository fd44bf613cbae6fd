//! The picture of a `cutset prune` run. It names the same culprits as the terminal does.

use super::collapsed_tree::LineRange;
use super::condensed::{self, Condensed};
use super::history::{AnsweredQuestion, Card, Describer, OracleReply, PruningHistory, summarised};
use super::page::{PruningPicture, SourceFile};
use super::replay::Replay;
use super::text::clipped;
use super::{Presentation, lanes, layers};
use crate::graph::{CutSet, Edge, EdgeKind, Vertex};
use crate::graph_files::{ExaminedState, FunctionGroups, LabelledRun, PruningRecord};
use crate::prune::{Anomaly, Culprit, Hints, Pruning, Verdict, strategy};

/// In a collapsed graph, at most this many of the examined cut-sets pass cleanly between the shapes.
const MAX_CLEAN_CUT_SETS: usize = 8;

/// `by` says who answered, and `assertion` is the source of the assertion or the oracle's command.
pub fn presentation<'a>(
    record: &PruningRecord<'_>,
    (name, strategy, by): (&str, &str, &str),
    assertion: Option<SourceFile<'a>>,
    play: bool,
) -> Presentation<'a> {
    let (run, graph) = (record.run, &record.run.graph);
    let answer = |state: &ExaminedState| {
        let reply = OracleReply::State(state.step.clone()?, state.finding.clone());
        let was_known = matches!(*reply.asked(), [edge] if run.only_starts_a_call(edge));
        Some(AnsweredQuestion { reply, by: by.into(), was_known, answer: None })
    };
    let answers = Vec::from_iter(record.examined.iter().filter_map(answer));
    let anomaly = record.start.clone().unwrap_or_else(|| Anomaly::Global(CutSet::after(graph, [])));
    let culprits = if let Culprit::Region(_) = record.culprit { Vec::new() } else { record.vertices() };
    let condensed = condense(record, &anomaly, &answers);
    let in_lanes = run.is_log.then(|| lanes::figure(run, &condensed.shape_of)).flatten();
    let figure = in_lanes.unwrap_or_else(|| layers::figure(condensed));
    let conclusion = conclusion_card(record);
    let strategies = [&["halving"], strategy::NAMES].concat();
    let history = PruningHistory {
        title: format!("The execution graph of {name}"),
        graph,
        figure: &figure,
        is_playable: !condensed::is_too_large(run) && record.start.is_some(),
        anomaly,
        answers: &answers,
        strategy,
        strategies: &strategies,
        symptom: symptom_card(record, &conclusion),
        conclusion: conclusion.clone(),
        culprits,
    };
    let mut replay = Replay::new(&history, run, play);
    let place = assertion.as_ref().and_then(|file| assertion_lines(file.text));
    replay.cards.iter_mut().for_each(|card| card.place = place);
    let (outline, places, first_frames) = Default::default();
    let pictures = vec![PruningPicture { replay, figure, tree_name: None, outline, places, first_frames }];
    Presentation { title: name.into(), pictures, files: Vec::from_iter(assertion), conclusion }
}

/// The first clause of `invariant/0` or `violation/1`.
fn assertion_lines(text: &str) -> Option<LineRange> {
    let first =
        text.lines().position(|line| line.starts_with("invariant") || line.starts_with("violation"))?;
    let more = text.lines().skip(first).position(|line| line.trim_end().ends_with('.'))?;
    Some(LineRange { file: 0, first: first + 1, last: first + more + 1 })
}

fn symptom_card(record: &PruningRecord<'_>, conclusion: &Card) -> Card {
    let run = record.run;
    let (heading, code) = match &record.start {
        Some(Anomaly::Local(edge)) => ("This is wrong", vec![run.show_label(*edge)]),
        Some(Anomaly::Global(_)) if run.is_call_tree() => return conclusion.clone(),
        Some(Anomaly::Global(cut_set)) => {
            ("This state is held to violate an assertion", run.labels_of(cut_set.edges(&run.graph)))
        }
        None => ("No anomaly was found to start from", Vec::new()),
    };
    Card { heading: heading.into(), code, ..Card::default() }
}

fn conclusion_card(record: &PruningRecord<'_>) -> Card {
    let run = record.run;
    let vertices = first_few(record.vertices().into_iter().map(|vertex| run.show_vertex(vertex)));
    let evidence = run.labels_of(record.evidence().into_iter());
    let listed = evidence.join(", ");
    let (heading, code, detail) = match (&record.inconclusive, &record.culprit) {
        (Some(reason), _) => ("Inconclusive", vertices, format!("It stopped because {reason}.")),
        (_, Culprit::Operation(_)) if run.is_call_tree() => {
            let detail = format!("No call that it makes is wrong, but this is: {listed}");
            ("This call is faulty", vertices, detail)
        }
        (_, Culprit::Violation(_)) if run.is_call_tree() => {
            ("These events break the assertion", vertices, listed)
        }
        (_, Culprit::Operation(_)) => {
            let detail = format!("Its inputs are right, but this is wrong: {listed}");
            ("This operation is faulty", vertices, detail)
        }
        (_, Culprit::MissingOperation(_)) => {
            ("An operation is missing", evidence, "This comes straight from the start, and is wrong.".into())
        }
        (_, Culprit::Violation(_)) => {
            let advice = "One is faulty, or a critical section is missing there.";
            let detail = format!("{advice} The violation rests on: {listed}");
            ("These operations are the culprits", vertices, detail)
        }
        (_, Culprit::Region(_)) => {
            ("The fault is in this region", vertices, "The graph allows no cut-set inside it.".into())
        }
        (_, Culprit::NoAnomaly) => ("No bug found", Vec::new(), "No state examined has an anomaly.".into()),
    };
    Card { heading: heading.into(), code, detail, place: None }
}

/// Collapses a large graph, except the vertices where the pruning began and ended.
fn condense(record: &PruningRecord<'_>, anomaly: &Anomaly, answers: &[AnsweredQuestion]) -> Condensed {
    let (run, graph) = (record.run, &record.run.graph);
    if !condensed::is_too_large(run) {
        return Condensed::new(run, &[], &[]);
    }
    let mut pruning = Pruning::new(graph, anomaly.clone());
    let mut cut_sets = vec![pruning.erroneous()];
    let ends = |edge: Edge| [graph.source(edge), graph.target(edge)];
    let mut wanted: Vec<Vertex> = anomaly.edge().into_iter().flat_map(ends).collect();
    wanted.extend(record.vertices().into_iter().take(4));
    wanted.extend(record.evidence().into_iter().take(2).flat_map(ends));
    let asked = answers.iter().rev().flat_map(|answered| answered.reply.asked().iter().take(2));
    wanted.extend(asked.flat_map(|&edge| ends(edge)).take(40));
    let shown = summarised(answers.len()).start.min(MAX_CLEAN_CUT_SETS);
    for answered in &answers[..shown] {
        cut_sets.push(answered.reply.trial(&pruning));
        answered.reply.apply(&mut pruning);
    }
    Condensed::new(run, &wanted, &cut_sets)
}

impl LabelledRun {
    fn only_starts_a_call(&self, edge: Edge) -> bool {
        self.is_call_tree() && self.edge(edge).kind == EdgeKind::Control
    }

    fn labels_of(&self, edges: impl Iterator<Item = Edge>) -> Vec<String> {
        first_few(edges.map(|edge| self.show_label(edge)))
    }
}

fn first_few(mut items: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<String> = items.by_ref().take(8).map(|line| clipped(&line, 200)).collect();
    lines.extend(Some(items.count()).filter(|&rest| rest > 0).map(|rest| format!("and {rest} more")));
    lines
}

impl Describer for LabelledRun {
    fn label(&self, edge: Edge) -> Option<String> {
        Some(self.show_label(edge))
    }

    fn name(&self, vertex: Vertex) -> Option<String> {
        Some(self.show_vertex(vertex))
    }

    fn question(&self, asked: &[Edge], state: &[String]) -> Card {
        let (heading, code) = match asked.len() {
            0 => ("Does the assertion hold in this state?", state.to_vec()),
            1 => ("Is this right?", self.labels_of(asked.iter().copied())),
            _ => ("Are these all right?", self.labels_of(asked.iter().copied())),
        };
        Card { heading: heading.into(), code, ..Card::default() }
    }

    fn known_verdict(&self, _pruning: &Pruning<'_>, edge: Edge) -> Option<Verdict> {
        self.only_starts_a_call(edge).then_some(Verdict::Correct)
    }

    fn hints(&self) -> Box<dyn Hints + '_> {
        Box::new(FunctionGroups::of(self))
    }

    fn verdict(&self, culprit: &Culprit) -> Card {
        let shown = |vertices: &[Vertex]| first_few(vertices.iter().map(|&vertex| self.show_vertex(vertex)));
        let (heading, code) = match culprit {
            Culprit::Operation(vertex) if self.is_whole_run(*vertex) => {
                ("By these answers, every outermost call is right", Vec::new())
            }
            Culprit::Operation(vertex) => ("These answers blame this operation", shown(&[*vertex])),
            Culprit::Region(vertices) => ("These answers leave these suspects", shown(vertices)),
            Culprit::MissingOperation(edges) | Culprit::Violation(edges) => {
                ("By these answers, an operation is missing here", self.labels_of(edges.iter().copied()))
            }
            Culprit::NoAnomaly => ("By these answers, nothing is amiss", Vec::new()),
        };
        Card { heading: heading.into(), code, ..Card::default() }
    }
}
