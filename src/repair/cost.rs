//! How unlikely an edit is to be the right one. A cost that is one higher is about a third as likely.

/// Lower than any edit of a clause, however suspect that clause looks.
pub const CERTAIN: f32 = -20.0;
/// The text alone points to it, as to a call of a predicate that does not exist.
pub const EVIDENT: f32 = 0.5;
/// A mistake that has a name, or one operator or number for its neighbour.
pub const COMMON: f32 = 1.3;
/// One variable for another, or a test that a sibling clause suggests.
pub const USUAL: f32 = 2.1;
pub const OCCASIONAL: f32 = 2.8;
pub const UNUSUAL: f32 = 3.7;
/// A goal or a part too many or too few.
pub const RARE: f32 = 4.5;
pub const VERY_RARE: f32 = 5.3;

/// Breaks a tie between edits of one grade.
pub const NUDGE: f32 = 0.2;
/// For each further choice that an edit takes.
pub const CHOICE: f32 = 0.7;

/// For an edit that needs many more steps than the checks took.
pub const SLOW: f32 = 3.0;
/// For an edit to a clause that the checks could do without.
pub const UNNEEDED: f32 = 2.5;
/// For each call like the given ones that a fix gets wrong, up to two.
pub const DOUBTFUL: f32 = 3.0;
