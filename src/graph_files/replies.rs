//! Judges states from the log of a person's replies. A reply is about one edge under a local anomaly,
//! and about a whole state under a global one. Nothing here does I/O.

use super::{LabelledRun, counted};
use crate::graph::{Edge, EdgeKind};
use crate::prune::{Finding, State, Verdict};

/// A question lists at most this many labels of a state.
const MAX_LISTED: usize = 30;

#[derive(Clone, Copy)]
pub enum LoggedReply {
    Verdict(Verdict),
    WrongEdge(Edge),
}

/// The first question that the log has no reply to.
pub struct PendingQuestion {
    pub text: String,
    pub state: Vec<Edge>,
    pub is_about_an_edge: bool,
    /// The verdicts so far on the other edges of the same state.
    pub earlier_verdicts: Vec<(Edge, Verdict)>,
}

impl PendingQuestion {
    fn new(text: String, state: &State<'_>, earlier_verdicts: Vec<(Edge, Verdict)>) -> Self {
        Self { text, state: state.edges(), is_about_an_edge: !state.unjudged().is_empty(), earlier_verdicts }
    }
}

type Replies<'a> = std::slice::Iter<'a, LoggedReply>;

/// Judges `state` with as many `replies` as it needs. If they run out, returns the next question.
pub fn examine(run: &LabelledRun, state: &State, replies: &mut Replies) -> Result<Finding, PendingQuestion> {
    if state.unjudged().is_empty() {
        return examine_state(run, state, replies);
    }
    let mut verdicts = Vec::new();
    for &edge in state.unjudged() {
        if let Some(verdict) = known_verdict(run, state, edge) {
            verdicts.push((edge, verdict));
            continue;
        }
        match replies.next() {
            None => return Err(PendingQuestion::new(edge_question(run, state, edge), state, verdicts)),
            Some(LoggedReply::Verdict(Verdict::Wrong) | LoggedReply::WrongEdge(_)) => {
                verdicts.push((edge, Verdict::Wrong));
                break;
            }
            Some(&LoggedReply::Verdict(verdict)) => verdicts.push((edge, verdict)),
        }
    }
    Ok(Finding::Edges(verdicts))
}

/// The verdict that needs no question: on a control edge from the root, or on a call already judged.
fn known_verdict(run: &LabelledRun, state: &State, edge: Edge) -> Option<Verdict> {
    let is_data = |edge| run.graph.kind(edge) == EdgeKind::Data;
    if !is_data(edge) {
        return (run.graph.source(edge) == run.graph.root()).then_some(Verdict::Correct);
    }
    let label = run.is_call_tree().then(|| run.show_label(edge))?;
    let is_same_call = |&&(other, verdict): &&(Edge, Verdict)| {
        verdict.is_definite() && is_data(other) && run.show_label(other) == label
    };
    state.pruning().verdicts().iter().find(is_same_call).map(|&(_, verdict)| verdict)
}

fn edge_question(run: &LabelledRun, state: &State, edge: Edge) -> String {
    let (label, left) = (run.show_label(edge), counted(state.pruning().suspect_count(), "suspect"));
    let [from, to] = [run.graph.source(edge), run.graph.target(edge)].map(|end| run.show_vertex(end));
    match run.graph.kind(edge) {
        EdgeKind::Control => format!("Should this have run?  {to}    [{left}]\n     because of  {from}\n"),
        EdgeKind::Data if run.is_call_tree() => format!("Is this right?  {label}    [{left}]\n"),
        EdgeKind::Data => {
            format!("Is this right?  {label}    [{left}]\n     from  {from}\n     to    {to}\n")
        }
    }
}

fn examine_state(
    run: &LabelledRun,
    state: &State,
    replies: &mut Replies,
) -> Result<Finding, PendingQuestion> {
    // In a log, a control edge gives only the order of two events.
    let has_meaning = |&edge: &Edge| !run.is_log || run.graph.kind(edge) == EdgeKind::Data;
    let edges = Vec::from_iter(state.edges().into_iter().filter(has_meaning));
    let suspects = counted(state.pruning().suspect_count(), "suspect");
    let mut heading = format!("Could this state be right?    [{suspects}]\n");
    if state.step().is_none() {
        let erroneous = state.pruning().erroneous();
        let labels = erroneous.edges(&run.graph).filter(has_meaning);
        let left_out = Vec::from_iter(labels.filter(|edge| edges.binary_search(edge).is_err()));
        let without = match left_out[..] {
            [] => return Ok(Finding::Violated),
            [edge] => run.show_label(edge),
            _ => counted(left_out.len(), "label"),
        };
        heading = format!("Could this much of the state be right?    [without {without}]\n");
    }
    if edges.is_empty() {
        return Ok(Finding::Sound);
    }
    let question = || PendingQuestion::new(heading + &edge_list(run, &edges, MAX_LISTED), state, Vec::new());
    Ok(match *replies.next().ok_or_else(question)? {
        LoggedReply::Verdict(Verdict::Correct) => Finding::Sound,
        LoggedReply::WrongEdge(edge) if !run.is_log && state.step().is_some() => {
            Finding::Edges(vec![(edge, Verdict::Wrong)])
        }
        LoggedReply::Verdict(Verdict::Wrong) | LoggedReply::WrongEdge(_) => Finding::Violated,
        LoggedReply::Verdict(_) => Finding::Unknown,
    })
}

pub fn edge_list(run: &LabelledRun, edges: &[Edge], limit: usize) -> String {
    let mut lines = run.show_edges(&edges[..edges.len().min(limit)]);
    let hidden = edges.len().saturating_sub(limit);
    lines.extend((hidden > 0).then(|| format!("and {hidden} more (`all` shows them)")));
    lines.iter().map(|line| format!("     {line}\n")).collect()
}
