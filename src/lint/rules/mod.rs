//! The rules, one to a file. A rule that is also a cause has the name and the page of that cause.
//!
//! To add one, write its file and its page in `docs/rules`, and list it here.

mod and_or;
mod arithmetic_not_evaluated;
mod arithmetic_too_early;
mod clauses_apart;
mod duplicate_clause;
mod float_or_integer;
mod format_arguments;
mod free_variable;
mod letter_case;
mod library_misuse;
mod list_notation;
mod loading;
mod misplaced_cut;
mod missing_base_case;
mod missing_braces;
mod missing_fail;
mod missing_guard;
mod misspelling;
mod no_matching_clause;
mod not_dynamic;
mod precedence;
mod predicate_as_function;
mod punctuation;
mod reassignment;
mod recursion_first;
mod redefined_library;
mod repeated_work;
mod result_not_passed_back;
mod rule;
mod same_operands;
mod singleton;
mod syntax;
mod test_too_early;
mod text_type;
mod unbound_argument;
mod unknown_predicate;
mod unreachable_clause;
mod wrong_arity;

use super::flow::{follow_clause, follow_goal, is_too_long};
use crate::diagnose::Mistake;
use rule::{Callee, Context, Finding, Rule, Site};

/// A goal gets the finding of the first rule that has one, so a rule stands before any that is more general.
const RULES: &[Rule] = &[
    syntax::RULE,
    loading::RULE,
    punctuation::RULE,
    missing_braces::RULE,
    wrong_arity::RULE,
    misspelling::RULE,
    unknown_predicate::RULE,
    not_dynamic::RULE,
    format_arguments::RULE,
    free_variable::RULE,
    predicate_as_function::RULE,
    letter_case::RULE,
    reassignment::RULE,
    same_operands::RULE,
    and_or::RULE,
    arithmetic_not_evaluated::RULE,
    arithmetic_too_early::RULE,
    test_too_early::RULE,
    unbound_argument::RULE,
    float_or_integer::RULE,
    text_type::RULE,
    list_notation::RULE,
    library_misuse::RULE,
    no_matching_clause::RULE,
    misplaced_cut::RULE,
    missing_fail::RULE,
    precedence::RULE,
    recursion_first::RULE,
    missing_base_case::RULE,
    missing_guard::RULE,
    result_not_passed_back::RULE,
    repeated_work::RULE,
    unreachable_clause::RULE,
    duplicate_clause::RULE,
    clauses_apart::RULE,
    redefined_library::RULE,
    singleton::RULE,
];

/// The name and page of each rule, sorted by name.
pub fn rule_pages() -> Vec<Mistake> {
    let mut all = Vec::from_iter(RULES.iter().map(|rule| rule.mistake));
    all.sort_by_key(|mistake| mistake.name);
    all
}

pub fn findings(context: &Context) -> Vec<Finding> {
    let (program, mut findings) = (context.program, Vec::new());
    let named = |rule: &Rule, finding: Finding| Finding { rule: rule.mistake.name, ..finding };
    let clauses = Vec::from_iter(program.clauses.iter().filter(|clause| !is_too_long(clause)));
    let is_examined =
        |&predicate: &_| context.is_complete(predicate) && !program.clauses_of(predicate).any(is_too_long);
    let predicates = Vec::from_iter(program.predicate_ids().filter(is_examined));
    for rule in RULES {
        let found = (rule.in_program)(context)
            .into_iter()
            .chain(clauses.iter().filter_map(|clause| (rule.in_clause)(context, clause)))
            .chain(predicates.iter().filter_map(|&predicate| (rule.in_predicate)(context, predicate)));
        findings.extend(found.map(|finding| named(rule, finding)));
    }
    if context.may_have_other_clauses {
        return findings;
    }
    let mut visit = |site: &Site| {
        // Tests and directives often make a goal fail or raise an error on purpose, and so does a `catch/3`.
        let check = |rule: &Rule| match site.callee {
            Callee::Undefined if is_optional(site) => None,
            Callee::Undefined => (rule.at_unknown_call)(context, site),
            _ => site.clause.filter(|_| !site.within.is_caught).and_then(|_| (rule.at_goal)(context, site)),
        };
        findings.extend(RULES.iter().find_map(|rule| Some(named(rule, check(rule)?))));
    };
    for clause in clauses {
        follow_clause(context, clause, &mut visit);
    }
    for directive in program.directives.iter().chain(&program.main) {
        follow_goal(context, &directive.goal, directive.module, directive.span, &mut visit);
    }
    for (unit, test) in program.units.iter().flat_map(|unit| unit.tests.iter().map(move |test| (unit, test)))
    {
        let expects_error = test
            .options
            .iter()
            .any(|option| matches!(option.parts(), Some(("throws" | "error" | "blocked", _))));
        if !expects_error {
            follow_goal(context, &test.body, unit.module, test.span, &mut visit);
        }
    }
    findings
}

/// Whether the clause seems to know that the predicate may not exist.
fn is_optional(site: &Site) -> bool {
    let mut parts =
        site.clause.into_iter().flat_map(|clause| clause.body.subterms()).filter_map(|part| part.parts());
    parts.any(|(name, _)| matches!(name, "current_predicate" | "predicate_property" | "existence_error"))
}
