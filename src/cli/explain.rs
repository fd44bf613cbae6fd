//! `cutset explain`: the page of the manual about one kind of mistake.

use super::console::Console;
use crate::diagnose::Mistake;
use crate::lint::rule_pages;
use crate::repair::named_mistakes;
use crate::wording::BOLD;
use clap::builder::PossibleValuesParser;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// The name that a diagnosis or a finding gave [default: list the causes]
    #[arg(ignore_case = true, hide_possible_values = true, value_parser = names())]
    cause: Option<String>,
    /// List the rules of `lint`
    #[arg(long, conflicts_with = "cause")]
    rules: bool,
}

fn pages() -> impl Iterator<Item = Mistake> {
    named_mistakes().into_iter().chain(rule_pages())
}

fn names() -> PossibleValuesParser {
    PossibleValuesParser::new(pages().map(|mistake| mistake.name))
}

pub fn run(args: &Args) -> ExitCode {
    let is_asked_for = |name: &str| args.cause.as_ref().is_some_and(|cause| cause.eq_ignore_ascii_case(name));
    let Some(mistake) = pages().find(|mistake| is_asked_for(mistake.name)) else {
        for mistake in if args.rules { rule_pages() } else { named_mistakes() } {
            Console::Out.line(&format!("{:26}{}", mistake.name, mistake.title()));
        }
        return ExitCode::SUCCESS;
    };
    let mut is_code = false;
    for line in mistake.page.lines() {
        match line.strip_prefix("# ") {
            _ if line.starts_with("```") => is_code = !is_code,
            _ if is_code => Console::Out.line(format!("    {line}").trim_end()),
            Some(title) => Console::Out.line(&Console::Out.paint(BOLD, title)),
            None => Console::Out.line(line),
        }
    }
    ExitCode::SUCCESS
}
