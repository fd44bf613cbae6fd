//! An execution graph laid out on a plane, in pixels. No two of its boxes overlap, and the line
//! drawn for a cut-set crosses the arrows of that cut-set.

use super::text::Text;
use crate::graph::{CutSet, Edge, ExecutionGraph};
use serde::Serialize;
use std::fmt::Write;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl Rect {
    /// The box for `text`, with the middle of its top side at `x`, `y`.
    pub fn hanging(text: &Text, x: i32, y: i32) -> Self {
        Self { x: x - text.width() / 2, y, width: text.width(), height: text.height() }
    }

    pub fn middle(self) -> i32 {
        self.x + self.width / 2
    }

    pub fn right(self) -> i32 {
        self.x + self.width
    }

    pub fn bottom(self) -> i32 {
        self.y + self.height
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShapeKind {
    Operation,
    /// Many vertices drawn as one.
    Collapsed,
    /// The start or the end.
    Terminal,
}

pub struct VertexShape {
    pub kind: ShapeKind,
    pub text: Text,
    pub rect: Rect,
}

pub struct Arrow {
    /// The indices of the shapes that it joins.
    pub ends: [usize; 2],
    /// `None` if it stands for several edges.
    pub edge: Option<Edge>,
    pub is_control: bool,
    /// The points that the arrow passes through. It is vertical at each.
    pub route: Vec<[i32; 2]>,
    pub label: Option<(Rect, Text)>,
}

pub struct Figure {
    pub width: i32,
    pub height: i32,
    pub shapes: Vec<VertexShape>,
    pub arrows: Vec<Arrow>,
    /// For each vertex of the graph, the shape that shows it.
    pub shape_of: Vec<u32>,
    pub arrangement: Arrangement,
}

/// How the shapes are arranged, which decides where the line of a cut-set can go.
pub enum Arrangement {
    /// Each subtree has its own column, which reaches down to y = `floor`. The start is below the floor.
    Columns { columns: Vec<SubtreeArea>, floor: i32 },
    /// Each subtree has its own band of rows, which reaches right to x = `wall`. The start is beyond that.
    Rows { bands: Vec<SubtreeArea>, wall: i32 },
    /// From left to right.
    Lanes(Vec<ProcessLane>),
    /// Between two rows of vertices is a row of crossings, from left to right.
    Layers { rows: Vec<Vec<Crossing>>, arrow_of: Vec<u32> },
}

/// The area that a subtree takes. Area `n` belongs to shape `n`, and the areas are in preorder.
pub struct SubtreeArea {
    pub parent: Option<usize>,
    pub left: i32,
    pub right: i32,
    pub top: i32,
    pub bottom: i32,
}

/// The column of one process.
pub struct ProcessLane {
    pub right: i32,
    /// The lane's shapes in order, each with the y at which a line passes just after the shape.
    pub crossings: Vec<(usize, i32)>,
}

/// A crossing this wide has room for the names of all three cut-sets.
pub const WIDE_CROSSING: i32 = 124;

/// A place at which a line can cross one arrow.
pub struct Crossing {
    pub arrow: usize,
    pub left: i32,
    pub right: i32,
    pub y: i32,
}

/// The cut-sets of a pruning, in order: `Cc` is known correct, `Ct` is on trial, and `Ce` is erroneous.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CutSetName {
    Correct,
    Trial,
    Erroneous,
}

impl CutSetName {
    pub const ALL: [CutSetName; 3] = [CutSetName::Correct, CutSetName::Trial, CutSetName::Erroneous];

    pub fn name(self) -> &'static str {
        ["Cc", "Ct", "Ce"][self as usize]
    }

    /// A shift in pixels that keeps the three lines apart where the cut-sets share an edge.
    fn offset(self) -> i32 {
        5 * self as i32
    }
}

/// A cut-set as drawn: SVG path data, and where to write its name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize)]
pub struct CutLine {
    pub path: String,
    pub tags: Vec<[i32; 2]>,
}

impl Figure {
    pub fn line<'a>(&'a self, graph: &ExecutionGraph, cut_set: &CutSet, role: CutSetName) -> CutLine {
        let mut before = vec![true; self.shapes.len()];
        for vertex in graph.vertices().filter(|&vertex| !cut_set.follows(vertex)) {
            before[self.shape_of[vertex.index()] as usize] = false;
        }
        // The largest subtrees that lie wholly before the cut-set.
        let past = |areas: &'a [SubtreeArea]| {
            let areas = areas.iter().zip(&before).filter_map(|(area, is_before)| is_before.then_some(area));
            Vec::from_iter(areas.filter(|area| area.parent.is_none_or(|parent| !before[parent])))
        };
        match &self.arrangement {
            Arrangement::Columns { columns, floor } => self.line_over_columns(&past(columns), *floor, role),
            Arrangement::Rows { bands, wall } => self.line_around_bands(&past(bands), *wall, role),
            Arrangement::Lanes(lanes) => self.line_across_lanes(lanes, &before, role),
            Arrangement::Layers { rows, arrow_of } => {
                let mut crossed = vec![false; self.arrows.len()];
                for edge in cut_set.edges(graph) {
                    if let Some(arrow) = crossed.get_mut(arrow_of[edge.index()] as usize) {
                        *arrow = true;
                    }
                }
                line_through_crossings(rows, crossed, role)
            }
        }
    }

    /// Draws the line along the floor, across the control edges, and up over each subtree that has run.
    fn line_over_columns(&self, past: &[&SubtreeArea], floor: i32, role: CutSetName) -> CutLine {
        let (offset, floor) = (role.offset(), floor - role.offset());
        // `Ct` and `Ce` always rise over some subtree, and are named there.
        let tags = Vec::from_iter((role == CutSetName::Correct).then_some([16, floor]));
        let mut line = CutLine { path: format!("M{} {floor}", if tags.is_empty() { 30 } else { 16 }), tags };
        for column in past {
            let (left, right) = (column.left + 13 - offset, column.right - 13 + offset);
            let top = column.top - 11 - offset;
            let _ = write!(line.path, "H{left}V{}q0-8 8-8H{}q8 0 8 8V{floor}", top + 8, right - 8);
            line.tags.push([if role == CutSetName::Trial { right - 24 } else { left + 24 }, top]);
        }
        let _ = write!(line.path, "H{}", self.width - 4);
        line
    }

    /// Draws the line down the wall, across the control edges, and out round each subtree that has run.
    fn line_around_bands(&self, past: &[&SubtreeArea], wall: i32, role: CutSetName) -> CutLine {
        let (rank, x) = (role as i32, wall - role.offset());
        let tags = Vec::from_iter((role == CutSetName::Correct).then_some([wall, self.height - 9]));
        let mut line = CutLine { path: format!("M{x} 2"), tags };
        for band in past {
            let (top, bottom) = (band.top - 2 - 2 * rank, band.bottom + 2 + 2 * rank);
            let _ = write!(line.path, "V{top}H{}V{bottom}H{x}", band.left - 4 - 4 * rank);
            line.tags.push([wall - 26 - 26 * rank, top]);
        }
        let _ = write!(line.path, "V{}", self.height - 4);
        line
    }

    /// Draws the line across each lane, under the lane's last event that has happened.
    fn line_across_lanes(&self, lanes: &[ProcessLane], before: &[bool], role: CutSetName) -> CutLine {
        let height = |lane: &ProcessLane| {
            let passed = lane.crossings.iter().take_while(|&&(shape, _)| before[shape]);
            passed.last().unwrap_or(&lane.crossings[0]).1 + role.offset()
        };
        let (first, last) = (height(&lanes[0]), height(&lanes[lanes.len() - 1]));
        let mut path = format!("M4 {first}");
        for lane in lanes {
            let _ = write!(path, "V{}H{}", height(lane), lane.right + role.offset() - 5);
        }
        let _ = write!(path, "H{}", self.width - 4);
        CutLine { path, tags: vec![[[16, first], [44, first], [self.width - 16, last]][role as usize]] }
    }
}

/// Crosses as many arrows as it can in one row, so that the line is in few pieces.
fn line_through_crossings(rows: &[Vec<Crossing>], mut crossed: Vec<bool>, role: CutSetName) -> CutLine {
    let mut line = CutLine::default();
    let open =
        |row: &[Crossing], crossed: &[bool]| row.iter().filter(|crossing| crossed[crossing.arrow]).count();
    while let Some(row) =
        rows.iter().rev().max_by_key(|row| open(row, &crossed)).filter(|row| open(row, &crossed) > 0)
    {
        let runs = row.split(|crossing| !crossed[crossing.arrow]);
        for run in runs.filter(|run| !run.is_empty()) {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            let y = first.y + role.offset();
            let _ = write!(line.path, "M{} {y}H{}", first.left, last.right);
            let wide = run.iter().find(|crossing| crossing.right - crossing.left >= WIDE_CROSSING);
            line.tags.extend(wide.map(|at| [[at.left + 12, at.left + 40, at.right - 12][role as usize], y]));
        }
        row.iter().for_each(|crossing| crossed[crossing.arrow] = false);
    }
    line
}
