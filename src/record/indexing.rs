//! Which later clause SWI-Prolog would keep a choice point for. Scryer picks clauses differently, and
//! the choice points that matter are those of the system that the program is written for.
//!
//! SWI-Prolog looks at the first argument alone if that is bound, and into it if every clause has the same
//! functor there. It looks at others if the first is unbound or the same in all, or if the predicate is large.

use crate::syntax::{Term, is_variable, signature, variant_key};

/// With more clauses, SWI-Prolog indexes on whichever arguments serve best.
const FEW_CLAUSES: usize = 8;

fn may_match(actual: &Term, pattern: &Term) -> bool {
    let is_alike =
        if actual.args().is_empty() { actual == pattern } else { signature(actual) == signature(pattern) };
    is_variable(actual) || is_variable(pattern) || is_alike
}

/// The first of `heads` after number `used` that is still to be tried for `call`.
pub fn next_clause(call: &Term, heads: &[&Term], used: usize) -> Option<usize> {
    let is_bound = |term: &Term| !is_variable(term);
    let column = |index: usize| Vec::from_iter(heads.iter().filter_map(|head| head.args().get(index)));
    let can_index = |&index: &usize| is_bound(&call.args()[index]) && column(index).into_iter().any(is_bound);
    let next_by = |index: usize| {
        let (actual, pattern) = (&call.args()[index], column(index));
        let looks_inside = !actual.args().is_empty()
            && pattern.iter().all(|&arg| is_bound(arg) && may_match(actual, arg))
            && heads.len() > 1;
        if looks_inside {
            return next_clause(actual, &pattern, used);
        }
        (used + 1..pattern.len()).find(|&later| may_match(actual, pattern[later]))
    };
    let mut indices = Vec::from_iter((0..call.args().len()).filter(can_index));
    if heads.len() <= FEW_CLAUSES {
        let is_same = |pair: &[&Term]| is_bound(pair[0]) && variant_key(pair[0]) == variant_key(pair[1]);
        let uses_first = call.args().first().is_some_and(is_bound) && !column(0).windows(2).all(is_same);
        indices
            .retain(|&index| if uses_first { index == 0 } else { column(index).into_iter().all(is_bound) });
    }
    let next = (used + 1 < heads.len()).then_some(used + 1)?;
    indices.into_iter().try_fold(next, |furthest, index| Some(furthest.max(next_by(index)?)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Syntax, read_term};

    fn next(call: &str, heads: &str) -> Option<usize> {
        let [call, heads] = [call, heads].map(|text| read_term(text, &Syntax::swi()).unwrap());
        next_clause(&call, &heads.items().unwrap(), 0)
    }

    #[test]
    fn a_bound_first_argument_decides_alone() {
        assert_eq!(next("p([], X)", "[p([], 0), p([_|_], 1)]"), None);
        assert_eq!(next("p(a, x)", "[p(a, x), p(b, x), p(a, y)]"), Some(2));
        assert_eq!(next("p(2, [])", "[p(_, []), p(K, [_|_])]"), Some(1));
        assert_eq!(next("p(0)", "[p(0), p(N)]"), Some(1));
    }

    #[test]
    fn an_unbound_one_leaves_it_to_the_others() {
        assert_eq!(next("p(X, x)", "[p(a, x), p(b, y)]"), None);
        assert_eq!(next("p(X, Y)", "[p(a, x), p(b, y)]"), Some(1));
    }

    #[test]
    fn a_functor_that_all_share_is_looked_into() {
        assert_eq!(next("p(f(a))", "[p(f(a)), p(f(b))]"), None);
        assert_eq!(next("p([a])", "[p([X|_]), p([_|T])]"), Some(1));
    }
}
