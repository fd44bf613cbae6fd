//! A tree of any size, collapsed to a readable one. Every node is in exactly one item. A node that is shown
//! is an item by itself, and only shown nodes have their labels fetched.

use super::figure::ShapeKind;
use super::text::Text;
use crate::graph::{Edge, LineGraph};
use crate::wording::counted;
use serde::Serialize;
use std::collections::VecDeque;

/// Whole lines of one source file, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct LineRange {
    pub file: usize,
    pub first: usize,
    pub last: usize,
}

/// What is written at a node.
#[derive(Clone, Debug, Default)]
pub struct NodeText {
    /// What the node claims, such as a goal as proved. It labels the node's data edge.
    pub claim: String,
    /// The same in about [`SHORT`](super::text::SHORT) columns.
    pub short: String,
    /// What made the claim, such as a clause. It labels the node's vertex.
    pub rule: String,
    /// Where the rule is, as in `sort.pl:6`.
    pub origin: String,
    pub place: Option<LineRange>,
    /// About how many calls under the node are not recorded yet.
    pub unrecorded_calls: usize,
}

impl NodeText {
    /// The rule, and where it is.
    pub fn source(&self) -> String {
        if self.origin.is_empty() { self.rule.clone() } else { format!("{}, {}", self.rule, self.origin) }
    }
}

pub enum ItemContent {
    Node(usize, NodeText),
    /// How many calls are collapsed here. They are connected, or are whole subtrees side by side.
    Collapsed(usize),
}

impl ItemContent {
    pub fn text(&self) -> Option<&NodeText> {
        if let ItemContent::Node(_, text) = self { Some(text) } else { None }
    }

    pub fn shape_kind(&self) -> ShapeKind {
        if self.text().is_some() { ShapeKind::Operation } else { ShapeKind::Collapsed }
    }

    pub fn edge(&self, line_graph: &LineGraph) -> Option<Edge> {
        if let ItemContent::Node(node, _) = self { Some(line_graph.edge(*node)) } else { None }
    }

    /// How many calls the item hides, in words.
    pub fn hidden_calls(&self) -> Option<String> {
        match self {
            ItemContent::Node(_, NodeText { unrecorded_calls: 0, .. }) => None,
            ItemContent::Node(_, label) => Some(format!("about {}", counted(label.unrecorded_calls, "call"))),
            ItemContent::Collapsed(count) => Some(counted(*count, "call")),
        }
    }

    /// The item's claim and rule. `typeset` makes a `Text` from a label and its tooltip.
    pub fn texts(&self, typeset: fn(&str, &str) -> Text) -> (Option<Text>, Text) {
        let ItemContent::Node(_, label) = self else {
            return (None, Text::plain(&self.hidden_calls().unwrap_or_default()));
        };
        let rule =
            self.hidden_calls().map_or(label.rule.clone(), |calls| format!("{} ▸ {calls}", label.rule));
        (Some(typeset(&label.short, &label.claim)), typeset(&rule, &label.source()))
    }
}

pub struct TreeItem {
    pub parent: Option<usize>,
    pub content: ItemContent,
}

pub struct CollapsedTree {
    /// In preorder.
    pub items: Vec<TreeItem>,
    /// For each node, the item that holds it.
    pub item_of: Vec<u32>,
}

impl CollapsedTree {
    /// Collapses the tree that `parents` gives in preorder. The `wanted` nodes stay shown, and those nearest
    /// the root, up to about `limit` in all. `labels` is called once, with the shown nodes in order.
    pub fn new<E>(
        parents: &[u32],
        wanted: impl IntoIterator<Item = usize>,
        limit: usize,
        labels: impl FnOnce(&[usize]) -> Result<Vec<NodeText>, E>,
    ) -> Result<Self, E> {
        let mut shown = nearest(parents, wanted, limit);
        let draft = Self::with_shown(parents, &shown);
        // Show a node that would be collapsed alone, since that saves no room.
        for (node, &item) in draft.item_of.iter().enumerate() {
            shown[node] |= matches!(draft.items[item as usize].content, ItemContent::Collapsed(1));
        }
        let mut tree = Self::with_shown(parents, &shown);
        let nodes: Vec<usize> = (0..parents.len()).filter(|&node| shown[node]).collect();
        for (&node, label) in nodes.iter().zip(labels(&nodes)?) {
            tree.items[tree.item_of[node] as usize].content = ItemContent::Node(node, label);
        }
        Ok(tree)
    }

    fn with_shown(parents: &[u32], shown: &[bool]) -> Self {
        let mut has_shown_node = shown.to_vec();
        for node in (1..parents.len()).rev() {
            has_shown_node[parents[node] as usize] |= has_shown_node[node];
        }
        let (mut items, mut item_of) = (Vec::<TreeItem>::new(), Vec::<u32>::with_capacity(parents.len()));
        let mut last_takes_siblings = false;
        for node in 0..parents.len() {
            let parent = (node > 0).then(|| item_of[parents[node] as usize] as usize);
            let follows_collapsed =
                last_takes_siblings && items.last().is_some_and(|last| last.parent == parent);
            let item = match parent {
                Some(collapsed) if !shown[node] && !shown[parents[node] as usize] => collapsed,
                _ if !has_shown_node[node] && follows_collapsed => items.len() - 1,
                _ => {
                    let content = if shown[node] {
                        ItemContent::Node(node, NodeText::default())
                    } else {
                        ItemContent::Collapsed(0)
                    };
                    items.push(TreeItem { parent, content });
                    last_takes_siblings = !has_shown_node[node];
                    items.len() - 1
                }
            };
            if let ItemContent::Collapsed(count) = &mut items[item].content {
                *count += 1;
            }
            item_of.push(item as u32);
        }
        Self { items, item_of }
    }

    /// The label of `node`, unless the node is collapsed.
    pub fn label(&self, node: usize) -> Option<&NodeText> {
        self.items[self.item_of[node] as usize].content.text()
    }

    /// `v1` for node 0, however the tree is collapsed, and `f2` if item 2 is a collapsed item.
    pub fn id(&self, item: usize) -> String {
        match self.items[item].content {
            ItemContent::Node(node, _) => format!("v{}", node + 1),
            ItemContent::Collapsed(_) => format!("f{item}"),
        }
    }

    pub fn is_leaf(&self, item: usize) -> bool {
        self.items.get(item + 1).is_none_or(|next| next.parent != Some(item))
    }

    pub fn is_collapsed(&self) -> bool {
        self.items.len() < self.item_of.len()
    }
}

/// For each node, whether it is `wanted`, or else among the `limit` that are nearest the root.
pub fn nearest(parents: &[u32], wanted: impl IntoIterator<Item = usize>, limit: usize) -> Vec<bool> {
    let mut shown = vec![false; parents.len()];
    for node in wanted.into_iter().chain([0]) {
        shown[node] = true;
    }
    let mut sizes = vec![1; parents.len()];
    for node in (1..parents.len()).rev() {
        sizes[parents[node] as usize] += sizes[node];
    }
    let mut remaining = limit.saturating_sub(shown.iter().filter(|&&shown| shown).count());
    let mut queue = VecDeque::from([0]);
    while let Some(parent) = queue.pop_front() {
        let mut child = parent + 1;
        while remaining > 0 && child < parent + sizes[parent] {
            remaining -= usize::from(!std::mem::replace(&mut shown[child], true));
            queue.push_back(child);
            child += sizes[child];
        }
    }
    shown
}
