//! A graph of any size, reduced to few enough vertices and links to draw. Only vertices that are consecutive
//! in a topological order are collapsed together, so the result has no cycle, and its links all go forwards.

use super::figure::ShapeKind;
use super::text::Text;
use crate::graph::{CutSet, Edge, EdgeKind, Vertex};
use crate::graph_files::LabelledRun;
use crate::wording::counted;
use std::collections::HashMap;

const MAX_VERTICES: usize = 80;
const MAX_EDGES: usize = 240;
/// How many vertices are drawn singly in a collapsed graph.
const MAX_SINGLE_VERTICES: usize = 10;

pub struct Link {
    pub ends: [usize; 2],
    /// `None` if it stands for several edges.
    pub edge: Option<Edge>,
    pub is_control: bool,
    pub text: Option<Text>,
}

pub struct Condensed {
    pub vertices: Vec<(ShapeKind, Text)>,
    pub links: Vec<Link>,
    /// For each vertex of the graph, its place in `vertices`.
    pub shape_of: Vec<u32>,
    /// For each edge, its index in `links`, or `u32::MAX` if both its ends are in one collapsed shape.
    pub link_of: Vec<u32>,
}

pub fn is_too_large(run: &LabelledRun) -> bool {
    run.graph.vertex_count() > MAX_VERTICES || run.graph.edge_count() > MAX_EDGES
}

impl Condensed {
    /// If the graph is too large, collapses all but the first few of `wanted`, and never across a cut-set.
    pub fn new(run: &LabelledRun, wanted: &[Vertex], cut_sets: &[CutSet]) -> Self {
        let (graph, is_too_large) = (&run.graph, is_too_large(run));
        let mut single = vec![graph.root()];
        for &vertex in wanted {
            if single.len() <= MAX_SINGLE_VERTICES && !single.contains(&vertex) {
                single.push(vertex);
            }
        }
        // The order stays topological, as no vertex comes after more cut-sets than its successors.
        let layer = |&vertex: &Vertex| cut_sets.iter().filter(|cut_set| !cut_set.follows(vertex)).count();
        let mut order = Vec::from_iter(graph.vertices().map(|vertex| (layer(&vertex), vertex)));
        order.sort_by_key(|&(layer, _)| layer);
        let together = |a: &(usize, Vertex), b: &(usize, Vertex)| {
            is_too_large && a.0 == b.0 && !single.contains(&a.1) && !single.contains(&b.1)
        };
        let (mut vertices, mut shape_of) = (Vec::new(), vec![0; graph.vertex_count()]);
        for stretch in order.chunk_by(together) {
            stretch.iter().for_each(|(_, vertex)| shape_of[vertex.index()] = vertices.len() as u32);
            vertices.push(match *stretch {
                [(_, vertex)] => {
                    let is_bare = run.vertex(vertex).operation.is_none();
                    let is_terminal = vertex == graph.root() || (is_bare && run.is_end(vertex));
                    let kind = if is_terminal { ShapeKind::Terminal } else { ShapeKind::Operation };
                    (kind, Text::plain(&run.show_vertex(vertex)))
                }
                _ => (ShapeKind::Collapsed, Text::plain(&counted(stretch.len(), "operation"))),
            });
        }

        let (mut bundles, mut places) = (Vec::<([usize; 2], Edge, usize)>::new(), HashMap::new());
        let mut link_of = vec![u32::MAX; graph.edge_count()];
        for edge in graph.edges() {
            let ends = [graph.source(edge), graph.target(edge)].map(|end| shape_of[end.index()] as usize);
            if ends[0] != ends[1] {
                let place =
                    if is_too_large { *places.entry(ends).or_insert(bundles.len()) } else { bundles.len() };
                if place == bundles.len() {
                    bundles.push((ends, edge, 0));
                }
                bundles[place].2 += 1;
                link_of[edge.index()] = place as u32;
            }
        }
        let link = |(ends, edge, count): ([usize; 2], Edge, usize)| {
            if count > 1 {
                let text = Some(Text::plain(&counted(count, "edge")));
                return Link { ends, edge: None, is_control: false, text };
            }
            let label = run.show_label(edge);
            let text = Text::new(&label, &format!("{}: {label}", run.edge(edge).id));
            let is_control = graph.kind(edge) == EdgeKind::Control;
            // In a log, a control edge tells only the order of events, and is never judged.
            Link { ends, edge: Some(edge), is_control, text: (!is_control || !run.is_log).then_some(text) }
        };
        Self { vertices, links: bundles.into_iter().map(link).collect(), shape_of, link_of }
    }
}
