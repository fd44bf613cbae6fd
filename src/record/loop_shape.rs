//! The ways in which a run can fail to end.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopShape {
    /// `Loop::next` is the same call as the first of `Loop::cycle`. `certain` if nothing that the
    /// program might do can make the two go differently.
    Repeats { certain: bool },
    /// The recursion goes ever deeper, and no argument gets nearer to an end. `certain` if it runs away.
    Descends { certain: bool },
    /// As `Descends`, and no base case can be reached. Only a goal that fails or raises could end it.
    MovesAway,
    /// A table gains answers round after round, and they grow with no bound in sight.
    TableGrows,
    /// The recursion is deep, but this argument does get nearer to an end.
    Progresses { argument: usize },
    /// The last call of the chain tries alternative after alternative.
    Backtracks,
    /// The last call of the chain ends when it is run alone: the search is large, and no one call is endless.
    LargeSearch,
}

impl LoopShape {
    pub fn is_certain(self) -> bool {
        matches!(self, LoopShape::Repeats { certain: true } | LoopShape::Descends { certain: true })
    }

    pub fn is_recursion_without_progress(self) -> bool {
        matches!(self, LoopShape::Repeats { .. } | LoopShape::Descends { .. } | LoopShape::MovesAway)
    }
}
