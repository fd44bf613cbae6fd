//! A tree whose root is known to be wrong.

use crate::record::Tree;
use crate::record::looping::Loop;
use std::rc::Rc;

#[derive(Clone)]
pub struct SuspectTree {
    pub tree: Rc<Tree>,
    /// Set if the tree is the chain of calls in a loop.
    pub looping: Option<Rc<Loop>>,
}

impl SuspectTree {
    pub fn of(tree: Tree) -> SuspectTree {
        SuspectTree { tree: Rc::new(tree), looping: None }
    }

    pub fn of_loop(the_loop: Loop) -> SuspectTree {
        SuspectTree { tree: the_loop.tree.clone(), looping: Some(Rc::new(the_loop)) }
    }
}
