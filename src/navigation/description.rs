//! What to say of a predicate: the program's own by its comment, and the library's by its summary.

use crate::program::{Indicator, PredicateId, Program, USER};
use crate::runtime::{is_library_predicate, library_names};
use crate::syntax::{Reader, Syntax, Term};
use crate::wording::counted;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::LazyLock;

/// A comment above a predicate is cut off after this many lines.
const MAX_COMMENT_LINES: usize = 40;

pub struct Description {
    /// A head with named arguments, or else the name and arity.
    pub heading: String,
    /// Where the predicate comes from.
    pub origin: String,
    /// May be empty.
    pub text: String,
}

/// The head of each common library predicate, and a sentence about it.
static SUMMARIES: LazyLock<BTreeMap<Indicator, (&str, String)>> = LazyLock::new(|| {
    let (text, syntax) = (include_str!("../../prolog/library_summaries.pl"), Syntax::swi());
    let mut reader = Reader::for_source(text, 0, usize::MAX);
    let summaries = std::iter::from_fn(|| reader.read(&syntax)).flatten().filter_map(|summary| {
        let [head, Term::Str(sentence)] = summary.term.args() else { return None };
        Some((Indicator::of(head)?, (&text[summary.layout.arg(0).span().range()], sentence.to_string())))
    });
    summaries.collect()
});

/// None if neither the program nor the library has the predicate.
pub fn describe(program: &Program, name: &Indicator, predicate: Option<PredicateId>) -> Option<Description> {
    if let Some(predicate) = predicate {
        return Some(describe_own(program, predicate));
    }
    let (heading, text) = match SUMMARIES.get(name) {
        Some((head, sentence)) => (head.to_string(), sentence.clone()),
        None => (is_library_predicate(name, program.dialect).then(|| name.to_string())?, String::new()),
    };
    Some(Description { heading, origin: format!("{name}, of the library"), text })
}

fn describe_own(program: &Program, id: PredicateId) -> Description {
    let (predicate, sources) = (&program.predicates[id], &program.sources);
    let start = program.clauses_of(id).next().map_or(predicate.first_mention, |clause| clause.span);
    let mut facts = vec![counted(predicate.clauses.len(), "clause")];
    facts.extend(predicate.dynamic.then(|| "dynamic".into()));
    facts.extend(predicate.table.is_some().then(|| "tabled".into()));
    facts.extend(
        (predicate.module != USER).then(|| format!("in module {}", program.modules[predicate.module].name)),
    );
    let file = Path::new(sources.path(start)).file_name().unwrap_or_default().display();
    let text_above = &sources.file_text(start)[..sources.whole_lines(start).start as usize];
    Description {
        heading: written_name(program, id),
        origin: format!("{}, at {file}:{}", facts.join(", "), sources.line(start)),
        text: closing_comment(text_above),
    }
}

/// `name/2`, or `name//0` for a grammar rule.
pub fn written_name(program: &Program, id: PredicateId) -> String {
    let Indicator { name, arity } = program.predicates[id].indicator.clone();
    match program.is_grammar(id) {
        true => Indicator { name, arity: arity - 2 }
            .to_string()
            .rsplit_once('/')
            .map(|(name, arity)| format!("{name}//{arity}"))
            .unwrap_or_default(),
        false => Indicator { name, arity }.to_string(),
    }
}

/// The comment that `text` ends with. As in PlDoc, a blank line may follow it.
fn closing_comment(text: &str) -> String {
    let text = text.strip_suffix("\n\n").unwrap_or(text).trim_end_matches([' ', '\t']);
    let lines = match text.trim_end().strip_suffix("*/").and_then(|text| text.rsplit_once("/*")) {
        Some((_, block)) => Vec::from_iter(block.lines().map(|line| line.trim_start_matches([' ', '*']))),
        None => {
            let mut lines =
                Vec::from_iter(text.lines().rev().map_while(|line| line.trim_start().strip_prefix('%')));
            lines.reverse();
            lines.iter().map(|line| line.trim_start_matches(['%', '!']).trim()).collect()
        }
    };
    lines[..lines.len().min(MAX_COMMENT_LINES)].join("\n").trim().to_owned()
}

/// Every predicate that a goal in one of `modules` can name, the program's own first.
pub fn callable_names(program: &Program, modules: &[usize]) -> Vec<(Indicator, Option<PredicateId>)> {
    let resolve = |name: &Indicator| modules.iter().find_map(|&module| program.resolve(module, name));
    let own = BTreeSet::from_iter(program.predicates.iter().map(|predicate| &predicate.indicator));
    let library = BTreeSet::from_iter(library_names(program.dialect).chain(SUMMARIES.keys()));
    let own = own.into_iter().filter_map(|name| Some((name.clone(), Some(resolve(name)?))));
    own.chain(library.into_iter().filter(|name| resolve(name).is_none()).map(|name| (name.clone(), None)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_summary_is_read_and_names_a_library_predicate() {
        let text = include_str!("../../prolog/library_summaries.pl");
        assert_eq!(SUMMARIES.len(), text.matches("\nsummary(").count());
        let is_absent = |name: &&Indicator| !is_library_predicate(name, crate::program::Dialect::Swi);
        assert_eq!(Vec::from_iter(SUMMARIES.keys().filter(is_absent)), [] as [&Indicator; 0]);
    }
}
