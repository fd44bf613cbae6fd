//! What the linter found, for people and as JSON.

use super::diffs::diff;
use crate::lint::{Finding, changes};
use crate::program::Program;
use crate::syntax::Sources;
use crate::wording::counted;
use serde_json::{Value, json};

pub fn text(findings: &[Finding], sources: &Sources, colour: bool) -> String {
    let Some(first) = findings.first() else { return "No findings.".into() };
    let shown = String::from_iter(findings.iter().map(|finding| finding.render(sources, colour) + "\n\n"));
    let fixes = match findings.iter().filter(|finding| !finding.fix.is_empty()).count() {
        0 => String::new(),
        count => format!(", of which --fix mends {count}"),
    };
    format!(
        "{shown}{}{fixes}. For an example, run `cutset explain {}`.",
        counted(findings.len(), "finding"),
        first.rule
    )
}

pub fn json(findings: &[Finding], Program { sources, system, .. }: &Program) -> Value {
    let describe = |finding: &Finding| {
        let Finding { rule, is_error, span, message, help, fix } = finding;
        json!({
            "rule": rule,
            "severity": if *is_error { "error" } else { "warning" },
            "file": sources.path(*span),
            "line": sources.line(*span),
            "column": sources.column(*span),
            "message": message,
            "help": help,
            "fix": (!fix.is_empty()).then(|| diff(&changes(std::slice::from_ref(finding), sources), &**system)),
        })
    };
    json!({"schema": 1, "findings": Vec::from_iter(findings.iter().map(describe))})
}
