//! Which clause or predicate of a program. A variant keeps the ids of the program that it is made from.

use super::{Clause, Predicate};
use std::ops::{Index, IndexMut};

macro_rules! id {
    ($(#[$doc:meta])* $id:ident, $item:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(u32);

        impl $id {
            pub fn at(index: usize) -> $id {
                $id(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$id> for Vec<$item> {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self[id.index()]
            }
        }

        impl IndexMut<$id> for Vec<$item> {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self[id.index()]
            }
        }
    };
}

id! {
    /// An index into `Program::clauses`.
    ClauseId, Clause
}

id! {
    /// An index into `Program::predicates`.
    PredicateId, Predicate
}
