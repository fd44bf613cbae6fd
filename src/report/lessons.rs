//! The page of the manual about each kind of mistake.

use crate::diagnose::Mistake;

pub fn page(mistake: Mistake) -> &'static str {
    match mistake {
        Mistake::ArithmeticNotEvaluated => include_str!("../../docs/causes/arithmetic_not_evaluated.md"),
        Mistake::ArithmeticTooEarly => include_str!("../../docs/causes/arithmetic_too_early.md"),
        Mistake::PredicateAsFunction => include_str!("../../docs/causes/predicate_as_function.md"),
        Mistake::Reassignment => include_str!("../../docs/causes/reassignment.md"),
        Mistake::LetterCase => include_str!("../../docs/causes/letter_case.md"),
        Mistake::Misspelling => include_str!("../../docs/causes/misspelling.md"),
        Mistake::WrongArity => include_str!("../../docs/causes/wrong_arity.md"),
        Mistake::TextType => include_str!("../../docs/causes/text_type.md"),
        Mistake::FloatOrInteger => include_str!("../../docs/causes/float_or_integer.md"),
        Mistake::ListNotation => include_str!("../../docs/causes/list_notation.md"),
        Mistake::MissingBaseCase => include_str!("../../docs/causes/missing_base_case.md"),
        Mistake::MissingGuard => include_str!("../../docs/causes/missing_guard.md"),
        Mistake::ResultNotPassedBack => include_str!("../../docs/causes/result_not_passed_back.md"),
        Mistake::MisplacedCut => include_str!("../../docs/causes/misplaced_cut.md"),
        Mistake::TestTooEarly => include_str!("../../docs/causes/test_too_early.md"),
        Mistake::RecursionFirst => include_str!("../../docs/causes/recursion_first.md"),
        Mistake::Precedence => include_str!("../../docs/causes/precedence.md"),
        Mistake::Punctuation => include_str!("../../docs/causes/punctuation.md"),
        Mistake::RepeatedWork => include_str!("../../docs/causes/repeated_work.md"),
        Mistake::NotDynamic => include_str!("../../docs/causes/not_dynamic.md"),
    }
}

/// The mistake in one line.
pub fn title(mistake: Mistake) -> &'static str {
    page(mistake).lines().next().unwrap_or_default().trim_start_matches("# ")
}
