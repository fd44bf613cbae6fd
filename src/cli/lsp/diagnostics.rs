//! Findings, verdicts and failed tests as diagnostics, and their fixes as edits.

use super::analysis::Analysis;
use super::documents::Documents;
use super::event::{Mark, MarkKind, Results};
use super::positions;
use crate::diagnose::FileChange;
use crate::lint::Finding;
use crate::report::diffs;
use crate::system::System;
use lsp_types::{CodeActionKind, Diagnostic, DiagnosticSeverity, NumberOrString, Range, TextEdit};
use serde_json::{Value, json};
use std::path::Path;

fn diagnostic(range: Range, is_error: bool, code: &str, message: String) -> Diagnostic {
    let severity = if is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
    let code = NumberOrString::String(code.into());
    Diagnostic::new(range, Some(severity), Some(code), Some("cutset".into()), message, None, None)
}

pub fn of_unreadable_file(message: &str) -> Diagnostic {
    diagnostic(Range::default(), true, "loading", message.trim_start_matches("error: ").into())
}

pub fn of_finding(finding: &Finding, analysis: &Analysis) -> Diagnostic {
    let help = finding.help.as_ref().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    diagnostic(analysis.range(finding.span), finding.is_error, finding.rule, finding.message.clone() + &help)
}

pub fn of_mark(mark: &Mark, results: &Results) -> Diagnostic {
    let code = if mark.kind == MarkKind::FailedTest { "test" } else { "verdict" };
    let range = positions::range(&results.sources, mark.span);
    diagnostic(range, mark.kind != MarkKind::LikelyBug, code, mark.message.clone())
}

pub fn marks_in<'r>(path: &Path, results: &'r Results, documents: &Documents) -> Vec<&'r Mark> {
    results.marks.iter().filter(|mark| documents.path_at(&results.sources, mark.span) == path).collect()
}

pub fn shares_a_line(one: Range, other: Range) -> bool {
    one.start.line <= other.end.line && other.start.line <= one.end.line
}

fn quick_fix(title: String, diagnostic: Diagnostic, edit: Value, is_preferred: bool) -> Value {
    json!({"title": title, "kind": CodeActionKind::QUICKFIX, "diagnostics": [diagnostic], "edit": edit,
           "isPreferred": is_preferred})
}

/// The code actions for the findings on these lines.
pub fn finding_fixes(analysis: &Analysis, lines: Range, documents: &Documents) -> Vec<Value> {
    let findings =
        analysis.findings.iter().filter(|finding| shares_a_line(analysis.range(finding.span), lines));
    let actions = findings.filter_map(|finding| {
        let (sources, fix) = (&analysis.program.sources, &finding.fix);
        let path = documents.path_at(sources, fix.first()?.span);
        let edits = fix.iter().map(|edit| TextEdit::new(analysis.range(edit.span), edit.text.clone()));
        let title = match &fix[..] {
            [only]
                if !only.text.trim().is_empty()
                    && !only.text.contains('\n')
                    && only.span.start < only.span.end =>
            {
                format!("Change `{}` to `{}`", sources.text(only.span), only.text)
            }
            _ => format!("Fix: {}", finding.message),
        };
        let edit = documents.workspace_edit([(path, edits.collect())]);
        Some(quick_fix(title, of_finding(finding, analysis), edit, true))
    });
    actions.collect()
}

/// The code actions for a verdict on these lines.
pub fn verdict_fixes(path: &Path, lines: Range, results: &Results, documents: &Documents) -> Vec<Value> {
    let verdicts = marks_in(path, results, documents).into_iter().map(|mark| of_mark(mark, results));
    let Some(verdict) = verdicts.into_iter().find(|verdict| shares_a_line(verdict.range, lines)) else {
        return Vec::new();
    };
    let action = |(index, fix): (usize, &Vec<FileChange>)| {
        let changes = diffs::changes(fix);
        let shown = changes.iter().find(|line| line.starts_with('+')).or(changes.first());
        let title = format!("Fix the bug: {}", shown.map_or("", String::as_str));
        quick_fix(title, verdict.clone(), edit_of(fix, documents), index == 0)
    };
    results.fixes.iter().enumerate().map(action).collect()
}

pub fn edit_of(fix: &[FileChange], documents: &Documents) -> Value {
    documents.workspace_edit(fix.iter().map(|FileChange { path, old, new }| {
        (documents.system.identity(path.as_ref()), positions::line_edits(old, new))
    }))
}
