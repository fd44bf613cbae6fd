//! The story of a `cutset prune` inquiry. It names the same culprits as the terminal does.

use super::collapsed_tree::LineRange;
use super::condensed::{self, Condensed};
use super::history::{AnsweredQuestion, Card, Describer, Judgement, PruningHistory, summarised};
use super::page::{PruningPicture, SourceFile};
use super::replay::Replay;
use super::text::clipped;
use super::{Presentation, lanes, layers};
use crate::graph::{Edge, Vertex};
use crate::graph_files::{FunctionGroups, Kind, LabelledRun, PruningRecord, RUN};
use crate::prune::{Anomaly, Culprit, Hints, Pruning, Verdict, strategy};

/// How many of the last cut-sets examined part the folds of a large graph.
const MOST_STAGES: usize = 8;

/// `by` says who answered, and `assertion` is what they went by. A run with no anomaly has its graph
/// drawn, and no dialogue.
pub fn presentation<'a>(
    inquiry: &PruningRecord<'_>,
    (name, strategy, by): (&str, &str, &str),
    assertion: Option<SourceFile<'a>>,
    play: bool,
) -> Presentation<'a> {
    let (trace, graph) = (inquiry.trace, &inquiry.trace.graph);
    let steps =
        inquiry.examinations.iter().filter_map(|each| Some((each.step.clone()?, each.finding.clone())));
    let answers: Vec<AnsweredQuestion> = steps
        .map(|(step, finding)| {
            let judgement = Judgement::State(step, finding);
            let was_known = matches!(*judgement.asked(), [edge] if trace.only_starts_a_call(edge));
            AnsweredQuestion { judgement, by: by.into(), was_known, answer: None }
        })
        .collect();
    let anomaly =
        inquiry.start.clone().unwrap_or_else(|| Anomaly::Global(crate::graph::CutSet::after(graph, [])));
    let culprits = match inquiry.culprit {
        Culprit::Region(_) => Vec::new(),
        _ => inquiry.vertices(),
    };
    let condensed = condense(inquiry, &anomaly, &answers);
    let in_lanes = trace.is_log.then(|| lanes::figure(trace, &condensed.shape_of)).flatten();
    let figure = in_lanes.unwrap_or_else(|| layers::figure(condensed));
    let card = |heading: &str, code| Card { heading: heading.into(), code, ..Card::default() };
    let conclusion = closing(inquiry);
    let opening = match &inquiry.start {
        Some(Anomaly::Local(edge)) => card("This is wrong", vec![trace.show_label(*edge)]),
        Some(Anomaly::Global(_)) if trace.is_call_tree() => conclusion.clone(),
        Some(Anomaly::Global(cut_set)) => {
            card("This state is held to violate an assertion", trace.labels_of(cut_set.edges(graph)))
        }
        None => card("No anomaly was found to start from", Vec::new()),
    };
    let strategies = [&["halving"], strategy::NAMES].concat();
    let history = PruningHistory {
        title: format!("The execution graph of {name}"),
        graph,
        figure: &figure,
        is_whole: !condensed::is_too_large(trace) && inquiry.start.is_some(),
        anomaly,
        answers: &answers,
        strategy,
        strategies: &strategies,
        opening,
        closing: conclusion.clone(),
        culprits,
    };
    let mut replay = Replay::new(&history, trace, play);
    let place = assertion.as_ref().and_then(|file| {
        let first = file
            .text
            .lines()
            .position(|line| line.starts_with("invariant") || line.starts_with("violation"))?;
        let more = file.text.lines().skip(first).position(|line| line.trim_end().ends_with('.'))?;
        Some(LineRange { file: 0, first: first + 1, last: first + more + 1 })
    });
    replay.cards.iter_mut().for_each(|card| card.place = place);
    let (outline, places, entrances) = Default::default();
    let pictures = vec![PruningPicture { replay, figure, tree_name: None, outline, places, entrances }];
    Presentation { title: name.into(), pictures, files: Vec::from_iter(assertion), conclusion }
}

fn closing(inquiry: &PruningRecord<'_>) -> Card {
    let trace = inquiry.trace;
    let vertices = few(inquiry.vertices().into_iter().map(|vertex| trace.show_vertex(vertex)));
    let evidence = trace.labels_of(inquiry.evidence().into_iter());
    let listed = evidence.join(", ");
    let (heading, code, detail) = match (&inquiry.inconclusive, &inquiry.culprit) {
        (Some(reason), _) => ("Inconclusive", vertices, format!("It stopped because {reason}.")),
        (_, Culprit::Operation(_)) if trace.is_call_tree() => (
            "This call is faulty",
            vertices,
            format!("No call that it makes is wrong, but this is: {listed}"),
        ),
        (_, Culprit::Violation(_)) if trace.is_call_tree() => {
            ("These events break the assertion", vertices, listed)
        }
        (_, Culprit::Operation(_)) => (
            "This operation is faulty",
            vertices,
            format!("Its inputs are right, but this is wrong: {listed}"),
        ),
        (_, Culprit::MissingOperation(_)) => {
            ("An operation is missing", evidence, "This comes straight from the start, and is wrong.".into())
        }
        (_, Culprit::Violation(_)) => (
            "These operations are the culprits",
            vertices,
            format!(
                "One is faulty, or a critical section is missing there. The violation rests on: {listed}"
            ),
        ),
        (_, Culprit::Region(_)) => {
            ("The fault is in this region", vertices, "The graph allows no cut-set inside it.".into())
        }
        (_, Culprit::NoAnomaly) => ("No bug found", Vec::new(), "No state examined has an anomaly.".into()),
    };
    Card { heading: heading.into(), code, detail, place: None }
}

/// What matters most to a reader is where the inquiry began and where it ended.
fn condense(inquiry: &PruningRecord<'_>, anomaly: &Anomaly, answers: &[AnsweredQuestion]) -> Condensed {
    let (trace, graph) = (inquiry.trace, &inquiry.trace.graph);
    if !condensed::is_too_large(trace) {
        return Condensed::new(trace, &[], &[]);
    }
    let mut pruning = Pruning::new(graph, anomaly.clone());
    let mut cut_sets = vec![pruning.erroneous()];
    let first = if let &Anomaly::Local(edge) = anomaly { Some(edge) } else { None };
    let ends = |edge: Edge| [graph.source(edge), graph.target(edge)];
    let mut wanted: Vec<Vertex> = first.into_iter().flat_map(ends).collect();
    wanted.extend(inquiry.vertices().into_iter().take(4));
    wanted.extend(inquiry.evidence().into_iter().take(2).flat_map(ends));
    wanted.extend(
        answers
            .iter()
            .rev()
            .flat_map(|each| each.judgement.asked().iter().take(2))
            .flat_map(|&edge| ends(edge))
            .take(40),
    );
    let shown = summarised(answers.len()).start.min(MOST_STAGES);
    for each in &answers[..shown] {
        cut_sets.push(each.judgement.trial(&pruning));
        each.judgement.apply(&mut pruning);
    }
    Condensed::new(trace, &wanted, &cut_sets)
}

impl LabelledRun {
    fn only_starts_a_call(&self, edge: Edge) -> bool {
        self.is_call_tree() && self.edge(edge).kind == Kind::Control
    }

    fn labels_of(&self, edges: impl Iterator<Item = Edge>) -> Vec<String> {
        few(edges.map(|edge| self.show_label(edge)))
    }
}

fn few(mut all: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<String> = all.by_ref().take(8).map(|line| clipped(&line, 200)).collect();
    lines.extend(Some(all.count()).filter(|&rest| rest > 0).map(|rest| format!("and {rest} more")));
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
        let shown = |vertices: &[Vertex]| few(vertices.iter().map(|&vertex| self.show_vertex(vertex)));
        let (heading, code) = match culprit {
            Culprit::Operation(vertex) if self.is_call_tree() && self.vertex(*vertex).id == RUN => {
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
