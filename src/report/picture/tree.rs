//! A tree of any size, folded to one that can be read. Every node is in exactly one item, a node
//! that is wanted is an item by itself, and only such nodes have their labels fetched.

use std::collections::VecDeque;

use serde::Serialize;

use super::text::Text;
use crate::wording::counted;

/// Whole lines of one source file, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Place {
    pub file: usize,
    pub first: usize,
    pub last: usize,
}

/// What is written at a node.
#[derive(Clone, Debug, Default)]
pub struct Label {
    /// What the node claims, such as a goal as proved. It labels the node's data edge.
    pub claim: String,
    /// The same in about [`SHORT`](super::text::SHORT) columns.
    pub short: String,
    /// What made the claim, such as a clause. It labels the node's vertex.
    pub rule: String,
    /// Where the rule is, as in `sort.pl:6`.
    pub origin: String,
    pub place: Option<Place>,
    /// About how many calls under the node are not recorded yet.
    pub beneath: usize,
}

impl Label {
    /// The rule, and where it is.
    pub fn source(&self) -> String {
        if self.origin.is_empty() { self.rule.clone() } else { format!("{}, {}", self.rule, self.origin) }
    }
}

pub enum Content {
    Node(usize, Label),
    /// This many calls, which are connected or are whole subtrees side by side.
    Fold(usize),
}

impl Content {
    /// What it holds that is not shown.
    pub fn folded(&self) -> Option<String> {
        match self {
            Content::Node(_, Label { beneath: 0, .. }) => None,
            Content::Node(_, label) => Some(format!("about {}", counted(label.beneath, "call"))),
            Content::Fold(count) => Some(counted(*count, "call")),
        }
    }

    /// Its claim and its rule, as `set` sets a label and its title.
    pub fn texts(&self, set: fn(&str, &str) -> Text) -> (Option<Text>, Text) {
        let Content::Node(_, label) = self else {
            return (None, Text::plain(&self.folded().unwrap_or_default()));
        };
        let rule = self.folded().map_or(label.rule.clone(), |calls| format!("{} ▸ {calls}", label.rule));
        (Some(set(&label.short, &label.claim)), set(&rule, &label.source()))
    }
}

pub struct Item {
    pub parent: Option<usize>,
    pub content: Content,
}

pub struct Tree {
    /// In preorder.
    pub items: Vec<Item>,
    /// For each node, the item that holds it.
    pub item_of: Vec<u32>,
}

impl Tree {
    /// `parents` is in preorder. Shows the `wanted` nodes, and those nearest the root up to about
    /// `most` in all. `labels` is called once, with the nodes shown, in order.
    pub fn folded<E>(
        parents: &[u32],
        wanted: impl IntoIterator<Item = usize>,
        most: usize,
        labels: impl FnOnce(&[usize]) -> Result<Vec<Label>, E>,
    ) -> Result<Self, E> {
        let mut shown = nearest(parents, wanted, most);
        let draft = Self::showing(parents, &shown);
        // A fold of one node would take as much room as the node.
        for (node, &item) in draft.item_of.iter().enumerate() {
            shown[node] |= matches!(draft.items[item as usize].content, Content::Fold(1));
        }
        let mut tree = Self::showing(parents, &shown);
        let nodes: Vec<usize> = (0..parents.len()).filter(|&node| shown[node]).collect();
        for (&node, label) in nodes.iter().zip(labels(&nodes)?) {
            tree.items[tree.item_of[node] as usize].content = Content::Node(node, label);
        }
        Ok(tree)
    }

    fn showing(parents: &[u32], shown: &[bool]) -> Self {
        let mut leads_on = shown.to_vec();
        for node in (1..parents.len()).rev() {
            leads_on[parents[node] as usize] |= leads_on[node];
        }
        let (mut items, mut item_of) = (Vec::<Item>::new(), Vec::<u32>::with_capacity(parents.len()));
        let mut last_takes_siblings = false;
        for node in 0..parents.len() {
            let parent = (node > 0).then(|| item_of[parents[node] as usize] as usize);
            let follows_fold = last_takes_siblings && items.last().is_some_and(|last| last.parent == parent);
            let item = match parent {
                Some(fold) if !shown[node] && !shown[parents[node] as usize] => fold,
                _ if !leads_on[node] && follows_fold => items.len() - 1,
                _ => {
                    let content =
                        if shown[node] { Content::Node(node, Label::default()) } else { Content::Fold(0) };
                    items.push(Item { parent, content });
                    last_takes_siblings = !leads_on[node];
                    items.len() - 1
                }
            };
            if let Content::Fold(count) = &mut items[item].content {
                *count += 1;
            }
            item_of.push(item as u32);
        }
        Self { items, item_of }
    }

    /// The label of `node`, unless it is folded away.
    pub fn label(&self, node: usize) -> Option<&Label> {
        match &self.items[self.item_of[node] as usize].content {
            Content::Node(_, label) => Some(label),
            Content::Fold(_) => None,
        }
    }

    /// `v1` for node 0, however the tree is folded, and `f2` for a fold that is item 2.
    pub fn id(&self, item: usize) -> String {
        match self.items[item].content {
            Content::Node(node, _) => format!("v{}", node + 1),
            Content::Fold(_) => format!("f{item}"),
        }
    }

    pub fn is_leaf(&self, item: usize) -> bool {
        self.items.get(item + 1).is_none_or(|next| next.parent != Some(item))
    }

    pub fn is_folded(&self) -> bool {
        self.items.len() < self.item_of.len()
    }
}

/// For each node, whether it is `wanted`, or else among the `most` that are nearest the root.
pub fn nearest(parents: &[u32], wanted: impl IntoIterator<Item = usize>, most: usize) -> Vec<bool> {
    let mut shown = vec![false; parents.len()];
    for node in wanted.into_iter().chain([0]) {
        shown[node] = true;
    }
    let mut sizes = vec![1; parents.len()];
    for node in (1..parents.len()).rev() {
        sizes[parents[node] as usize] += sizes[node];
    }
    let mut room = most.saturating_sub(shown.iter().filter(|&&shown| shown).count());
    let mut queue = VecDeque::from([0]);
    while let Some(parent) = queue.pop_front() {
        let mut child = parent + 1;
        while room > 0 && child < parent + sizes[parent] {
            room -= usize::from(!std::mem::replace(&mut shown[child], true));
            queue.push_back(child);
            child += sizes[child];
        }
    }
    shown
}
