//! A tree or its line graph in Graphviz's language. The user's text appears only escaped, in quoted labels.

use super::collapsed_tree::{CollapsedTree, ItemContent};
use super::svg::View;
use super::text::{Text, clipped};
use crate::wording::counted;

pub fn graph(tree: &CollapsedTree, view: View) -> String {
    let mut lines = vec![
        "graph [rankdir=BT, ordering=in]".to_owned(),
        "node [fontname=monospace, shape=box]".into(),
        "edge [fontname=monospace]".into(),
    ];
    if view == View::Execution {
        lines.extend(["start [shape=circle]".into(), "end [shape=doublecircle]".into()]);
    }
    for (index, item) in tree.items.iter().enumerate() {
        let (id, parent) = (tree.id(index), item.parent.map(|parent| tree.id(parent)));
        let (attributes, claim) = match (&item.content, view) {
            (ItemContent::Collapsed(count), _) => {
                (format!("{}, shape=box3d", label(&[counted(*count, "node")])), Vec::new())
            }
            (ItemContent::Node(_, text), View::Proof) => {
                (label(&[Text::plain(&text.short).lines, vec![text.source()]].concat()), Vec::new())
            }
            (ItemContent::Node(_, text), View::Execution) => {
                (format!("{}, style=rounded", label(&[text.source()])), Text::plain(&text.short).lines)
            }
        };
        lines.push(format!("{id} [{attributes}]"));
        if view == View::Proof {
            lines.extend(parent.map(|parent| format!("{id} -> {parent} [dir=none]")));
        } else {
            lines.push(format!("{id} -> {} [{}]", parent.unwrap_or("end".into()), label(&claim)));
            lines.extend(tree.is_leaf(index).then(|| format!("start -> {id} [style=dotted]")));
        }
    }
    format!("digraph {{\n  {};\n}}", lines.join(";\n  "))
}

fn label(lines: &[String]) -> String {
    let escaped =
        |line: &String| clipped(line, 200).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("label=\"{}\"", lines.iter().map(escaped).collect::<Vec<_>>().join("\\n"))
}
