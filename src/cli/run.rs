//! `cutset run`: the answers of one goal.

use super::Failure;
use super::loading::{self, LoadFlags};
use crate::cli::console::{Console, print_json};
use crate::report::left_out;
use crate::syntax::writeq;
use crate::wording::{counted, errors};
use crate::workbench::{Channel, Ending, Output};
use serde_json::{Map, Value, json};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::{Arc, Mutex, PoisonError};

#[derive(clap::Args)]
pub struct Args {
    /// The program
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The query, such as "isort([3,2,1], Sorted)"
    #[arg(long, short, value_name = "GOAL", allow_hyphen_values = true)]
    goal: String,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: LoadFlags,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let settings = args.flags.settings();
    let program = settings.load(&args.files)?;
    let goal = program.read_goal(&args.goal).map_err(loading::refusal)?;
    let printed = Arc::new(Mutex::new(String::new()));
    let output = if args.json { collect_in(printed.clone()) } else { loading::output_to(Console::Out) };
    let mut workbench = loading::start(program, settings, output, loading::standard_input());
    let program = workbench.program().clone();

    let (mut count, mut answers, mut constraints) = (0, Vec::new(), Vec::new());
    super::interrupts::catch_interrupts_of_runs();
    let (ending, left_out_clauses) = workbench.run_query(&goal, |answer, syntax| {
        count += 1;
        if args.json {
            let text = |term| Value::from(writeq(term, syntax));
            answers.push(Map::from_iter(
                answer.values.iter().map(|(name, value)| (name.to_string(), text(value))),
            ));
            constraints.push(Vec::from_iter(answer.constraints.iter().map(text)));
        } else {
            Console::Out.line(&format!("{}.", answer.text(syntax)));
        }
    });
    let left_out = left_out::json(left_out_clauses, &program);

    let error = errors::ending(&ending, &program);
    if args.json {
        let end = match ending {
            Ending::Exhausted => "exhausted",
            Ending::Stopped => "more",
            Ending::Raised(_) | Ending::Halted(_) => "exception",
            Ending::Limit(_) | Ending::Interrupted | Ending::Crashed(_) => "limit",
        };
        let ball =
            if let Ending::Raised(ball) = &ending { Some(writeq(ball, workbench.syntax())) } else { None };
        let output = printed.lock().unwrap_or_else(PoisonError::into_inner);
        print_json(&json!({"schema": 1, "answers": answers, "constraints": constraints, "end": end,
                           "exception": ball, "message": error, "output": *output,
                           "left_out": left_out}));
    } else if ending == Ending::Stopped {
        Console::Err.line(&format!(
            "% Stopped after {}; there may be more. --max-answers raises the limit.",
            counted(count, "answer")
        ));
    } else if count == 0 && error.is_none() {
        Console::Out.line("false.");
    }
    if let Some(error) = &error {
        Console::Err.error(error);
    }
    Ok(ExitCode::from(u8::from(count == 0 || error.is_some())))
}

fn collect_in(printed: Arc<Mutex<String>>) -> Output {
    Box::new(move |channel, text| match channel {
        Channel::Out => printed.lock().unwrap_or_else(PoisonError::into_inner).push_str(text),
        Channel::Err => Console::Err.write(text),
    })
}
