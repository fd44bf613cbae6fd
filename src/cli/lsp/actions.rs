//! The offers to run or debug a test or a commented query, as lenses and as code actions.

use super::analysis::Analysis;
use super::diagnostics::shares_a_line;
use crate::navigation::commented_queries;
use crate::plunit::test_title;
use crate::syntax::Span;
use lsp_types::{CodeLens, Command, Range, Uri};
use serde_json::{Value, json};

pub const RUN: &str = "cutset.run";
pub const DEBUG: &str = "cutset.debug";
pub const STOP: &str = "cutset.stop";

/// Each place that can be run, what it is called, and the argument of its commands.
fn targets(analysis: &Analysis, uri: &Uri) -> Vec<(Span, &'static str, Value)> {
    let (program, mut targets) = (&analysis.program, Vec::new());
    for query in commented_queries(program, analysis.file) {
        let mut argument = json!({"uri": uri, "goal": query.goal});
        if !query.expected.is_empty() {
            argument["expect"] = query.expected.into();
        }
        targets.push((query.span, "query", argument));
    }
    for unit in program.units.iter().filter(|unit| !unit.tests.is_empty()) {
        targets.push((unit.span, "unit", json!({"uri": uri, "test": &*unit.name})));
        for test in &unit.tests {
            targets.push((test.span, "test", json!({"uri": uri, "test": test_title(program, unit, test)})));
        }
    }
    targets.retain(|(span, ..)| span.file == analysis.file.file);
    targets.sort_by_key(|(span, ..)| *span);
    targets
}

fn commands(noun: &str, argument: &Value) -> [Command; 2] {
    [("Run", RUN), ("Debug", DEBUG)].map(|(verb, command)| {
        Command::new(format!("{verb} this {noun}"), command.into(), Some(vec![argument.clone()]))
    })
}

pub fn lenses(analysis: &Analysis, uri: &Uri) -> Vec<CodeLens> {
    let lenses = targets(analysis, uri).into_iter().flat_map(|(span, noun, argument)| {
        let range = analysis.range(span);
        commands(noun, &argument).map(|command| CodeLens { range, command: Some(command), data: None })
    });
    lenses.collect()
}

/// The commands of the lenses on these lines, for editors that show no lenses.
pub fn commands_on(analysis: &Analysis, uri: &Uri, lines: Range) -> Vec<Command> {
    let targets =
        targets(analysis, uri).into_iter().filter(|(span, ..)| shares_a_line(analysis.range(*span), lines));
    targets.flat_map(|(_, noun, argument)| commands(noun, &argument)).collect()
}

pub fn stop_command() -> Command {
    Command::new("Stop cutset's run".into(), STOP.into(), None)
}
