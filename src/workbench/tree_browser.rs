//! The tree as a page shows it: which collapsed parts the reader has opened, and what a click on an item means.

use super::{Error, Result, Workbench};
use crate::diagnose::{Conclusion, Reply};
use crate::record::Tree;
use crate::report::picture::collapsed_tree::ItemContent;
use crate::storyboard::{RenderedTree, TreeView};
use serde_json::{Value, json};
use std::rc::Rc;

/// More open calls would make a slow page.
const MAX_OPENED: usize = 600;

#[derive(Default)]
pub struct TreeBrowser {
    /// The tree that is being pruned, and then that of each unrecorded call which the reader has gone into.
    levels: Vec<Level>,
    /// The last level, as it was last drawn.
    rendering: Option<RenderedTree>,
}

struct Level {
    tree: Rc<Tree>,
    opened: Vec<usize>,
    /// Whether the bug may be in this tree.
    is_suspect: bool,
}

impl TreeBrowser {
    /// Goes back to the tree that is being pruned, with nothing opened, so that the next question can be seen.
    pub fn reset(&mut self) {
        self.levels.truncate(1);
        self.levels.iter_mut().for_each(|level| level.opened.clear());
    }

    /// The reply that makes the session ask about an item now.
    pub fn turn_to(&self, item: usize) -> Option<Reply> {
        let (level, rendering) = self.levels.last().zip(self.rendering.as_ref())?;
        let ItemContent::Node(node, _) = rendering.tree.items.get(item)?.content else { return None };
        let reply =
            if self.levels.len() == 1 { Reply::Turn(node) } else { Reply::Visit(level.tree.clone(), node) };
        (level.is_suspect && rendering.are_suspect[item] && node > 0).then_some(reply)
    }
}

impl Workbench {
    /// Whether the dialogue has got as far as a tree.
    pub fn has_tree(&mut self) -> bool {
        self.debugging.as_ref().is_some_and(|debugging| debugging.session.phase(&mut self.engine).is_some())
    }

    /// The picture of the tree, and what a click on each of its items can do. Null if there is no tree.
    pub fn draw_tree(&mut self) -> Result<Value> {
        let Some(debugging) = &mut self.debugging else { return Ok(Value::Null) };
        let (session, question, browser) =
            (&debugging.session, debugging.question.as_ref(), &mut debugging.tree_browser);
        let (Some((phase, asked)), Some(mut recorder)) =
            (session.phase(&mut self.engine), session.recorder(&mut self.engine))
        else {
            *browser = TreeBrowser::default();
            return Ok(Value::Null);
        };
        if browser.levels.first().is_none_or(|level| !Rc::ptr_eq(&level.tree, &phase.tree)) {
            browser.levels = vec![Level { tree: phase.tree.clone(), opened: Vec::new(), is_suspect: true }];
        }
        let (Level { tree, opened, is_suspect }, is_top) =
            (&browser.levels[browser.levels.len() - 1], browser.levels.len() == 1);
        let visited =
            question.and_then(|question| question.place.as_ref()).filter(|place| Rc::ptr_eq(&place.0, tree));
        let visited = Vec::from_iter(visited.map(|(_, node)| *node));
        let is_blamed =
            is_top && matches!(session.report.conclusion, Conclusion::Bug(_)) && phase.suspects.is_empty();
        let view = TreeView {
            tree,
            verdicts: is_top.then_some(&phase.verdicts),
            asked: if is_top { asked } else { &visited },
            blamed: is_blamed.then_some(phase.wrong),
            opened,
        };
        browser.rendering = None;
        let rendering =
            view.draw(&mut recorder).map_err(|ending| Error::of_drawing(&ending, &recorder.program()))?;
        let rendering = browser.rendering.insert(rendering);
        let may_judge = question.is_some_and(|question| question.number.is_some()) && *is_suspect;
        let known_wrong = if is_top { phase.wrong } else { 0 };
        let clicks = rendering.tree.items.iter().zip(&rendering.are_suspect).map(|(item, is_suspect)| {
            let is_unjudged = matches!(item.content, ItemContent::Node(node, _) if node != known_wrong);
            let open = if item.content.hidden_calls().is_some() { "open" } else { "" };
            format!("{open}{}", if may_judge && *is_suspect && is_unjudged { "judge" } else { "" })
        });
        let hint = if may_judge { ". Click on a call to judge it now." } else { "" };
        Ok(json!({
            "name": rendering.name,
            "caption": format!("{}{hint}", if is_top { rendering.name } else { "Inside a call" }),
            "figure": rendering.figure,
            "outline": rendering.outline,
            "states": rendering.states,
            "can": Value::from_iter(clicks),
            "up": if is_top { (!opened.is_empty()).then_some("Collapse") } else { Some("Back out") },
        }))
    }

    /// Shows more of a collapsed item, the calls nearest its top first; or records a call and goes into it.
    pub fn open_item(&mut self, item: usize) -> Result<()> {
        let Some(debugging) = &mut self.debugging else { return Ok(()) };
        let TreeBrowser { levels, rendering } = &mut debugging.tree_browser;
        let (Some(level), Some(rendering), Some(mut recorder)) =
            (levels.last_mut(), rendering, debugging.session.recorder(&mut self.engine))
        else {
            return Ok(());
        };
        match rendering.tree.items.get(item).map(|item| &item.content) {
            Some(ItemContent::Collapsed(_)) if level.opened.len() >= MAX_OPENED => {
                return Err("So many calls are open that some must be collapsed first.".into());
            }
            Some(ItemContent::Collapsed(_)) => {
                let mut depths = vec![0; level.tree.nodes.len()];
                (1..depths.len())
                    .for_each(|node| depths[node] = depths[level.tree.parents[node] as usize] + 1);
                let mut hidden = Vec::from_iter(
                    (0..depths.len()).filter(|&node| rendering.tree.item_of[node] as usize == item),
                );
                hidden.sort_by_key(|&node| depths[node]);
                level.opened.extend(hidden.into_iter().take(TreeView::max_shown(&level.tree)));
            }
            Some(&ItemContent::Node(node, _)) if level.tree.is_stub(node) => {
                let tree = recorder.expand(&level.tree, node, false);
                let tree = Rc::new(tree.map_err(|ending| Error::of_drawing(&ending, &recorder.program()))?);
                let is_suspect = level.is_suspect && rendering.are_suspect[item];
                levels.push(Level { tree, opened: Vec::new(), is_suspect });
            }
            _ => {}
        }
        Ok(())
    }

    /// Leaves the call that the reader has gone into, or else collapses what they have opened.
    pub fn close_items(&mut self) {
        match self.debugging.as_mut().map(|debugging| &mut debugging.tree_browser) {
            Some(browser) if browser.levels.len() > 1 => _ = browser.levels.pop(),
            browser => browser.into_iter().for_each(TreeBrowser::reset),
        }
    }
}
