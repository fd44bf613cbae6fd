//! The scale of costs: how unlikely an edit is to be right. Cheaper is tried first; +1 is a third as likely.

/// Lower than any edit of a clause, however suspect that clause looks.
pub const CERTAIN: f32 = -20.0;
/// The text alone points to it, as to a call of a predicate that does not exist.
pub const EVIDENT: f32 = 0.5;
/// A documented mistake, or an operator or a number replaced by a near one.
pub const COMMON: f32 = 1.3;
/// A wrong variable, or a missing test that another clause of the predicate suggests.
pub const USUAL: f32 = 2.1;
pub const OCCASIONAL: f32 = 2.8;
pub const UNUSUAL: f32 = 3.7;
/// An extra or a missing goal or subterm.
pub const RARE: f32 = 4.5;
pub const VERY_RARE: f32 = 5.3;

/// Added to break a tie between edits of equal cost.
pub const NUDGE: f32 = 0.2;
/// Added for each further guess that an edit makes.
pub const CHOICE: f32 = 0.7;

/// Added to an edit that needs many more steps than the checks took.
pub const SLOW: f32 = 3.0;
/// Added to an edit of a clause that could be deleted instead.
pub const UNNEEDED: f32 = 2.5;
/// Added for each generated call that a fix gets wrong, up to two.
pub const DOUBTFUL: f32 = 3.0;
