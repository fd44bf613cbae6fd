//! The Prolog that every worker runs, compiled into the binary.

use crate::program::Indicator;
use crate::runtime::compile::Unit;
use crate::syntax::{Reader, Syntax, Term};

/// The text of these files of `prolog/kernel`, joined.
macro_rules! kernel_text {
    ($($name:literal)*) => {
        concat!($(include_str!(concat!("../../../prolog/kernel/", $name, ".pl"))),*)
    };
}

pub const BOOT: &str = if cfg!(target_family = "wasm") {
    kernel_text!("boot" "in_turns")
} else {
    kernel_text!("boot" "alongside")
};
/// Takes the place of Scryer's own top level, which is slow to load and of no use here.
pub const TOP_LEVEL: &str = kernel_text!("toplevel");
/// What every run needs. The two parts below are loaded only when a run needs them.
pub const CORE: &str = kernel_text!(
    "query" "answers" "limits" "solve" "record" "events" "grain" "processes" "store"
    "cells" "facts" "chains" "apart" "finite" "extent" "copies"
);
pub const TABLING: &str = kernel_text!("tabling");
pub const INSPECTOR: &str = kernel_text!("inspect" "ports");

/// Groups the clauses of kernel source by predicate. Its only directive is `dynamic/1`.
pub fn units(text: &str) -> Vec<Unit> {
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
