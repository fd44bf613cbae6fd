//! Lays out a vector-clock log with a lane for each process, and time running down the page. Under each
//! event are the values that it set, and an arrow between two lanes is a message.

use super::figure::{Arrangement, Arrow, Figure, ProcessLane, Rect, ShapeKind, VertexShape};
use super::text::{Text, clipped};
use crate::graph::{EdgeKind, Vertex};
use crate::graph_files::LabelledRun;
use crate::wording::counted;
use std::collections::{BTreeMap, BTreeSet};

const MAX_LANES: usize = 24;
const MAX_VALUE_LINES: usize = 3;
/// Room for the names of two cut-sets.
const MARGIN: i32 = 60;
const GUTTER: i32 = 44;
/// Under the values of a row, room for the three cut-sets, and then for a message to turn.
const CROSSING: i32 = 20;
const TURN: i32 = 24;

/// Events of one process that are drawn as one shape. The heading of a lane is a group with no events.
struct EventGroup {
    lane: usize,
    row: usize,
    events: Vec<Vertex>,
}

/// The name of each process, and the groups: first the headings, and then the events in order.
fn event_groups<'l>(log: &'l LabelledRun, stretch_of: &[u32]) -> Option<(Vec<&'l str>, Vec<EventGroup>)> {
    let graph = &log.graph;
    let process = |vertex: Vertex| Some(log.vertex(vertex).id.rsplit_once(':')?.0);
    let owners = log.labels.edges.iter().filter_map(|edge| edge.process.as_deref());
    let names = Vec::from_iter(BTreeSet::from_iter(graph.vertices().filter_map(process).chain(owners)));
    if !(1..=MAX_LANES).contains(&names.len()) {
        return None;
    }
    let mut grouped = BTreeMap::<_, Vec<Vertex>>::new();
    for vertex in graph.vertices() {
        if let Some(lane) = process(vertex).and_then(|name| names.binary_search(&name).ok()) {
            grouped.entry((stretch_of[vertex.index()], lane)).or_default().push(vertex);
        }
    }
    let heads = (0..names.len()).map(|lane| EventGroup { lane, row: 0, events: Vec::new() });
    let others = grouped.into_iter().map(|((_, lane), events)| EventGroup { lane, row: 1, events });
    let groups = Vec::from_iter(heads.chain(others));
    Some((names, groups))
}

/// `stretch_of` divides a topological order of the vertices into stretches. The events of one process in one
/// stretch are collapsed. Returns `None` if there are too many processes.
pub fn figure(log: &LabelledRun, stretch_of: &[u32]) -> Option<Figure> {
    let (names, mut groups) = event_groups(log, stretch_of)?;
    let (graph, end) = (&log.graph, groups.len());
    let mut shape_of = vec![end as u32; graph.vertex_count()];
    shape_of[graph.root().index()] = 0;
    for (index, group) in groups.iter().enumerate() {
        group.events.iter().for_each(|event| shape_of[event.index()] = index as u32);
    }
    let links = links(log, stretch_of, &shape_of, names.len()..end);
    for &[from, to] in &links {
        groups[to].row = groups[to].row.max(groups[from].row + 1);
    }

    let text = |group: &EventGroup| match group.events[..] {
        [] => (ShapeKind::Terminal, Text::plain(names[group.lane])),
        [event] => (ShapeKind::Operation, Text::plain(&log.show_vertex(event))),
        _ => (ShapeKind::Collapsed, Text::plain(&counted(group.events.len(), "event"))),
    };
    let texts =
        Vec::from_iter(groups.iter().map(|group| (text(group), values(log, group, names[group.lane]))));
    let mut widths = vec![0; names.len()];
    let mut heights = vec![0; groups.iter().map(|group| group.row + 1).max().unwrap_or(0)];
    for (group, ((_, name), set)) in groups.iter().zip(&texts) {
        widths[group.lane] = widths[group.lane].max(name.width()).max(set.as_ref().map_or(0, Text::width));
        heights[group.row] = heights[group.row].max(name.height() + set.as_ref().map_or(0, Text::height) + 2);
    }
    let starts = |sizes: &[i32], first: i32, gap: i32| {
        let mut starts = vec![first];
        sizes.iter().for_each(|size| starts.push(starts[starts.len() - 1] + size + gap));
        starts
    };
    let (lefts, tops) = (starts(&widths, MARGIN, GUTTER), starts(&heights, 12, CROSSING + TURN));
    let (right, floor) = (lefts[names.len()] - GUTTER, tops[heights.len()]);

    let lane = |left: &i32| ProcessLane { right: left - GUTTER / 2, crossings: Vec::new() };
    let (mut lanes, mut shapes, mut arrows) = (Vec::from_iter(lefts[1..].iter().map(lane)), vec![], vec![]);
    for (index, (group, ((kind, text), set))) in groups.iter().zip(texts).enumerate() {
        let x = lefts[group.lane] + widths[group.lane] / 2;
        let rect = Rect::hanging(&text, x, tops[group.row]);
        let next = (index + 1..end).find(|&other| groups[other].lane == group.lane);
        arrows.push(Arrow {
            ends: [index, next.unwrap_or(end)],
            edge: None,
            is_control: true,
            route: vec![[x, rect.bottom()], [x, next.map_or(floor, |next| tops[groups[next].row])]],
            label: set.map(|set| (Rect::hanging(&set, x, rect.bottom() + 2), set)),
        });
        lanes[group.lane].crossings.push((index, tops[group.row + 1] - TURN - CROSSING + 8));
        shapes.push(VertexShape { kind, text, rect });
    }
    arrows.extend(messages(&links, &groups, &shapes, &lefts));
    let text = Text::plain("end");
    let rect = Rect { x: MARGIN, y: floor, width: (right - MARGIN).max(text.width()), height: text.height() };
    shapes.push(VertexShape { kind: ShapeKind::Terminal, text, rect });
    let (width, height) = (rect.right() + MARGIN, rect.bottom() + 12);
    Some(Figure { width, height, shapes, arrows, shape_of, arrangement: Arrangement::Lanes(lanes) })
}

/// An arrow for each link between two lanes. It leaves sideways, runs down the gutter, and enters from above.
fn messages(
    links: &[[usize; 2]],
    groups: &[EventGroup],
    shapes: &[VertexShape],
    lefts: &[i32],
) -> Vec<Arrow> {
    let arrow = |(&[from, to], shift): (&[usize; 2], i32)| {
        let (sender, receiver, lane) = (shapes[from].rect, shapes[to].rect, groups[from].lane);
        let (side, gutter, entry) = match groups[to].lane > lane {
            true => (sender.right(), lefts[lane + 1] - GUTTER + shift, receiver.x + 14),
            false => (sender.x, lefts[lane] - shift, receiver.right() - 14),
        };
        let (y, top) = (sender.y + 13, receiver.y);
        let route = vec![[side, y], [gutter, y], [gutter, top - TURN], [entry, top - 8], [entry, top]];
        Arrow { ends: [from, to], edge: None, is_control: false, route, label: None }
    };
    let between_lanes = links.iter().filter(|[from, to]| groups[*from].lane != groups[*to].lane);
    between_lanes.zip([8, 15].into_iter().cycle()).map(arrow).collect()
}

/// The direct dependences among `groups`, in order. A link that follows from other links is dropped.
fn links(
    log: &LabelledRun,
    stretch_of: &[u32],
    group_of: &[u32],
    groups: std::ops::Range<usize>,
) -> Vec<[usize; 2]> {
    let graph = &log.graph;
    let ends = graph.edges().map(|edge| [graph.source(edge), graph.target(edge)].map(Vertex::index));
    let ends = ends.filter(|&[from, to]| stretch_of[from] != stretch_of[to]);
    let ends = ends.map(|ends| ends.map(|end| group_of[end] as usize));
    let direct = BTreeSet::from_iter(ends.filter(|ends| ends.iter().all(|end| groups.contains(end))));
    let mut ancestors = vec![BTreeSet::new(); groups.end];
    for &[from, to] in &direct {
        let earlier = ancestors[from].clone();
        ancestors[to].extend(earlier.into_iter().chain([from]));
    }
    let is_relayed =
        |from, to| direct.iter().any(|&[other, receiver]| receiver == to && ancestors[other].contains(&from));
    direct.iter().copied().filter(|&[from, to]| !is_relayed(from, to)).collect()
}

/// What one event set, or what a process began with.
fn values(log: &LabelledRun, group: &EventGroup, process: &str) -> Option<Text> {
    let setter = match group.events[..] {
        [] => log.graph.root(),
        [event] => event,
        _ => return None,
    };
    let mut set = Vec::from_iter(log.graph.outputs(setter).filter(|&edge| {
        log.graph.kind(edge) == EdgeKind::Data && log.edge(edge).process.as_deref() == Some(process)
    }));
    set.sort_by_key(|&edge| &log.edge(edge).name);
    let shown = |&edge| {
        let label = log.show_label(edge).replacen(" = ", "=", 1);
        label.strip_prefix(&format!("{process}.")).map_or(label.clone(), String::from)
    };
    let labels = Vec::from_iter(set.iter().map(shown));
    let mut lines =
        Vec::from_iter(labels.chunks(2).take(MAX_VALUE_LINES).map(|pair| clipped(&pair.join(" "), 30)));
    lines.extend((labels.len() > 2 * MAX_VALUE_LINES).then(|| "…".into()));
    (!labels.is_empty()).then(|| Text { lines, title: clipped(&labels.join(" "), 600) })
}
