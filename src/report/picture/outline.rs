//! A tree or its line graph as an outline: an indented list, in text or HTML, with a bounded indent.

use super::collapsed_tree::{CollapsedTree, ItemContent, TreeItem};
use super::svg::Marks;
use crate::report::templates;
use crate::wording::counted;
use serde_json::json;

/// On a page, deeper rows are indented no further.
const MAX_PAGE_INDENT: usize = 14;

/// Below this depth, a number stands in for more indentation.
const MAX_TEXT_INDENT: usize = 24;

/// One line for each node, under its parent.
pub fn proof(tree: &CollapsedTree) -> String {
    let mut last_child = vec![0; tree.items.len()];
    for (index, item) in tree.items.iter().enumerate() {
        item.parent.into_iter().for_each(|parent| last_child[parent] = index);
    }
    // The ancestors of the current item, and whether each has a later sibling.
    let (mut open, mut lines) = (Vec::<(usize, bool)>::new(), Vec::new());
    for (index, item) in tree.items.iter().enumerate() {
        while open.pop_if(|(ancestor, _)| Some(*ancestor) != item.parent).is_some() {}
        let has_sibling = item.parent.is_some_and(|parent| last_child[parent] != index);
        let rail = |&(_, has_sibling): &(usize, bool)| if has_sibling { "│  " } else { "   " };
        let mut line: String = open.iter().skip(1).take(MAX_TEXT_INDENT).map(rail).collect();
        line += match (item.parent, has_sibling) {
            (None, _) => "",
            (_, true) => "├─ ",
            (_, false) => "└─ ",
        };
        if open.len() > MAX_TEXT_INDENT {
            line += &format!("({}) ", open.len());
        }
        lines.push(match &item.content {
            ItemContent::Node(_, label) => format!("{line}{}   % {}", label.claim, label.source()),
            ItemContent::Collapsed(count) => format!("{line}… {}", counted(*count, "node")),
        });
        open.push((index, has_sibling));
    }
    lines.join("\n")
}

/// The line graph as text: the vertices, and then the edges.
pub fn execution(tree: &CollapsedTree) -> String {
    let width = (0..tree.items.len()).map(|item| tree.id(item).len()).max().unwrap_or(0).max("start".len());
    let (mut vertices, mut data, mut control) = (Vec::new(), Vec::new(), Vec::new());
    for (index, item) in tree.items.iter().enumerate() {
        let (id, to) = (tree.id(index), item.parent.map_or("end".into(), |parent| tree.id(parent)));
        let (operation, claim) = match &item.content {
            ItemContent::Node(_, label) => (label.source(), &*label.claim),
            ItemContent::Collapsed(count) => (counted(*count, "node"), "…"),
        };
        vertices.push(format!("  {id:width$}  {operation}"));
        data.push(format!("  {id:width$} → {to:width$}  {claim}"));
        if tree.is_leaf(index) {
            control.push(format!("  {:width$} → {id}", "start"));
        }
    }
    let [vertices, data, control] = [vertices, data, control].map(|lines| lines.join("\n"));
    format!("Vertices, besides start and end:\n{vertices}\nData edges:\n{data}\nControl edges:\n{control}")
}

/// The tree as an indented list for a page, with a row for each item.
pub fn html(tree: &CollapsedTree, title: &str, marks: Marks<'_>) -> String {
    let mut depths = Vec::<usize>::new();
    let row = |(index, item): (usize, &TreeItem)| {
        depths.push(item.parent.map_or(0, |parent| depths[parent] + 1));
        let label = item.content.text();
        json!({
            "depth": depths[index].min(MAX_PAGE_INDENT),
            "claim": label.map(|text| &text.short),
            "whole": label.map(|text| &text.claim),
            "rule": label.map(|text| &text.rule),
            "collapsed": item.content.hidden_calls(),
            "shape": marks.shapes.get(index..=index).unwrap_or("-"),
            "arrow": marks.arrows.get(index..=index).unwrap_or("-"),
        })
    };
    let rows = Vec::from_iter(tree.items.iter().enumerate().map(row));
    templates::render("outline.html", &json!({"title": title, "rows": rows}))
}
