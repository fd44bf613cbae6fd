//! The Prolog that every worker runs, compiled into the binary.

use crate::program::Indicator;
use crate::runtime::compile::Unit;
use crate::syntax::{Reader, Syntax, Term};

pub const BOOT: &str = include_str!("../../../prolog/kernel/boot.pl");
/// Takes the place of Scryer's own top level, which is slow to load and of no use here.
pub const TOP_LEVEL: &str = include_str!("../../../prolog/kernel/toplevel.pl");

/// What every run needs.
pub fn core() -> Vec<Unit> {
    let files = [
        include_str!("../../../prolog/kernel/query.pl"),
        include_str!("../../../prolog/kernel/limits.pl"),
        include_str!("../../../prolog/kernel/solve.pl"),
        include_str!("../../../prolog/kernel/record.pl"),
        include_str!("../../../prolog/kernel/grain.pl"),
        include_str!("../../../prolog/kernel/processes.pl"),
        include_str!("../../../prolog/kernel/store.pl"),
        include_str!("../../../prolog/kernel/cells.pl"),
        include_str!("../../../prolog/kernel/facts.pl"),
        include_str!("../../../prolog/kernel/chains.pl"),
        include_str!("../../../prolog/kernel/apart.pl"),
        include_str!("../../../prolog/kernel/finite.pl"),
        include_str!("../../../prolog/kernel/extent.pl"),
        include_str!("../../../prolog/kernel/copies.pl"),
    ];
    files.into_iter().flat_map(units).collect()
}

pub fn tabling() -> Vec<Unit> {
    units(include_str!("../../../prolog/kernel/tabling.pl"))
}

pub fn inspector() -> Vec<Unit> {
    let files =
        [include_str!("../../../prolog/kernel/inspect.pl"), include_str!("../../../prolog/kernel/ports.pl")];
    files.into_iter().flat_map(units).collect()
}

fn units(text: &str) -> Vec<Unit> {
    let (syntax, mut reader) = (Syntax::scryer(), Reader::new(text));
    let (mut units, mut last) = (Vec::new(), None);
    while let Some(sentence) = reader.read(&syntax) {
        let clause = sentence.expect("the kernel is well formed").term;
        let head = match clause.parts() {
            Some((":-", [directive])) => {
                if let [Term::Atom(name), Term::Int(arity)] = directive.args()[0].args() {
                    units.push(Unit::Dynamic(name.clone(), *arity as usize));
                }
                continue;
            }
            Some((":-", [head, _])) => Indicator::of(head),
            _ => Indicator::of(&clause),
        };
        match units.last_mut() {
            Some(Unit::Predicate(clauses)) if head == last => clauses.push(clause),
            _ => units.push(Unit::Predicate(vec![clause])),
        }
        last = head;
    }
    units
}
