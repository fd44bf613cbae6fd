//! The tree as the page shows it: which folds the reader has opened, and what a click on an item means.

use crate::cli::Failure;
use crate::diagnose::{Conclusion, Question, Reply, Session};
use crate::record::{Recorded, Recorder, Tree};
use crate::report::picture::collapsed_tree::ItemContent;
use crate::runtime::engine::Engine;
use crate::storyboard::{RenderedTree, TreeView};
use serde_json::{Value, json};
use std::rc::Rc;

/// More open calls would make a slow page.
const MOST_OPENED: usize = 600;

#[derive(Default)]
pub struct Sight {
    /// The phase's tree, and then that of each fold which the reader has gone into.
    levels: Vec<Level>,
    /// Of the last level.
    drawn: Option<RenderedTree>,
}

struct Level {
    tree: Rc<Tree>,
    opened: Vec<usize>,
    /// Whether the bug may be in it.
    is_suspect: bool,
}

impl Sight {
    /// Null if there is no tree.
    pub fn draw(
        &mut self,
        session: &Session,
        question: Option<&Question>,
        engine: &mut Engine,
    ) -> Recorded<Value> {
        let (Some((phase, asked)), Some(mut recorder)) = (session.phase(engine), session.recorder(engine))
        else {
            *self = Sight::default();
            return Ok(Value::Null);
        };
        if self.levels.first().is_none_or(|level| !Rc::ptr_eq(&level.tree, &phase.tree)) {
            self.levels = vec![Level { tree: phase.tree.clone(), opened: Vec::new(), is_suspect: true }];
        }
        let (Level { tree, opened, is_suspect }, is_own) =
            (&self.levels[self.levels.len() - 1], self.levels.len() == 1);
        let visited = question.and_then(|own| own.place.as_ref()).filter(|(own, _)| Rc::ptr_eq(own, tree));
        let visited = Vec::from_iter(visited.map(|(_, node)| *node));
        let is_blamed =
            is_own && matches!(session.report.conclusion, Conclusion::Bug(_)) && phase.suspects.is_empty();
        let outlook = TreeView {
            tree,
            verdicts: is_own.then_some(&phase.verdicts),
            asked: if is_own { asked } else { &visited },
            blamed: is_blamed.then_some(phase.wrong),
            opened,
        };
        self.drawn = None;
        let drawn = self.drawn.insert(outlook.draw(&mut recorder)?);
        let may_judge = question.is_some_and(|own| own.number.is_some()) && *is_suspect;
        let can = drawn.tree.items.iter().zip(&drawn.are_suspect).map(|(item, is_suspect)| {
            let is_open = matches!(item.content, ItemContent::Node(node, _) if node != if is_own { phase.wrong } else { 0 });
            let (opens, judges) = (item.content.hidden_calls().is_some(), may_judge && *is_suspect && is_open);
            [("open", opens), ("judge", judges)].iter().filter(|own| own.1).map(|own| own.0).collect::<String>()
        });
        let hint = if may_judge { ". Click on a call to judge it now." } else { "" };
        Ok(json!({
            "name": drawn.name,
            "caption": format!("{}{hint}", if is_own { drawn.name } else { "Inside a fold" }),
            "figure": drawn.figure,
            "outline": drawn.outline,
            "states": drawn.states,
            "can": Value::from_iter(can),
            "up": if !is_own { Some("Back out") } else { (!opened.is_empty()).then_some("Fold up") },
        }))
    }

    /// Shows more of a fold, the calls nearest its top first; or goes into one that is not recorded yet.
    pub fn open(&mut self, item: usize, recorder: &mut Recorder) -> Result<(), Failure> {
        let (Some(level), Some(drawn)) = (self.levels.last_mut(), &self.drawn) else { return Ok(()) };
        match drawn.tree.items.get(item).map(|item| &item.content) {
            Some(ItemContent::Collapsed(_)) if level.opened.len() >= MOST_OPENED => {
                return Err(Failure("So many calls are open that some must be folded up first.".into()));
            }
            Some(ItemContent::Collapsed(_)) => {
                let mut depths = vec![0; level.tree.nodes.len()];
                (1..depths.len())
                    .for_each(|node| depths[node] = depths[level.tree.parents[node] as usize] + 1);
                let mut held = Vec::from_iter(
                    (0..depths.len()).filter(|&node| drawn.tree.item_of[node] as usize == item),
                );
                held.sort_by_key(|&node| depths[node]);
                level.opened.extend(held.into_iter().take(TreeView::max_shown(&level.tree)));
            }
            Some(&ItemContent::Node(node, _)) if level.tree.is_folded(node) => {
                let tree = match recorder.unfold(&level.tree, node, false) {
                    Ok(tree) => Rc::new(tree),
                    Err(ending) => {
                        return Err(crate::cli::pictures::unrecorded(&ending, &recorder.program()));
                    }
                };
                let is_suspect = level.is_suspect && drawn.are_suspect[item];
                self.levels.push(Level { tree, opened: Vec::new(), is_suspect });
            }
            _ => {}
        }
        Ok(())
    }

    pub fn up(&mut self) {
        match &mut self.levels[..] {
            [only] => only.opened.clear(),
            _ => drop(self.levels.pop()),
        }
    }

    /// After a reply, the next question is to be seen, and what has been pruned folds away.
    pub fn follow(&mut self) {
        self.levels.truncate(1);
        if let (Some(level), Some(_)) = (self.levels.first_mut(), &self.drawn) {
            level.opened.clear();
        }
    }

    /// The reply that has an item asked about now.
    pub fn turn_to(&self, item: usize) -> Option<Reply> {
        let (level, drawn) = self.levels.last().zip(self.drawn.as_ref())?;
        let ItemContent::Node(node, _) = drawn.tree.items.get(item)?.content else { return None };
        let reply =
            if self.levels.len() == 1 { Reply::Turn(node) } else { Reply::Visit(level.tree.clone(), node) };
        (level.is_suspect && drawn.are_suspect[item] && node > 0).then_some(reply)
    }
}
