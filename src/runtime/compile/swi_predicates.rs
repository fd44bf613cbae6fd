//! The predicates that SWI-Prolog has. A call to one that cutset lacks is reported as unsupported, not
//! unknown.

use crate::program::Indicator;
use std::collections::HashMap;
use std::sync::LazyLock;

/// `system` for a built-in predicate, or else the library that SWI-Prolog loads for it.
pub fn home_in_swi(indicator: &Indicator) -> Option<&'static str> {
    static HOMES: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
        let lines =
            include_str!("../../../prolog/swi_predicates.txt").lines().filter(|line| !line.starts_with('%'));
        let (mut homes, mut home) = (HashMap::new(), "");
        for word in lines.flat_map(str::split_whitespace) {
            match word.strip_suffix(':') {
                Some(library) => home = library,
                None if home == "system" => _ = homes.insert(word, home),
                None => _ = homes.entry(word).or_insert(home),
            }
        }
        homes
    });
    HOMES.get(&*format!("{}/{}", indicator.name, indicator.arity)).copied()
}
