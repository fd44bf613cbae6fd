//! How long `cutset prune` takes to read a trace and ask its first question, or to check an assertion
//! on each event, beside parsing the same file into `serde_json::Value`. Memory is that of cutset, on Linux.
//!
//! `cargo bench --bench traces [EVENTS...]`

#[path = "scale/measure.rs"]
#[allow(dead_code)]
mod measure;

use std::io::{self, BufWriter, Write};
use std::process::Command;
use std::time::Instant;

/// The calls that add up `first..end` by halves, each written when it ends, as viztracer does.
fn sums(first: u64, end: u64, clock: &mut u64, file: &mut impl Write) -> io::Result<()> {
    let (start, middle) = (*clock, first.midpoint(end));
    *clock += 1;
    if end - first > 1 {
        sums(first, middle, clock, file)?;
        sums(middle, end, clock, file)?;
    }
    *clock += 1;
    let (duration, sum) = (*clock - start - 1, (first + end - 1) * (end - first) / 2);
    write!(
        file,
        r#"{{"pid":1,"tid":1,"ts":{start}.25,"dur":{duration}.5,"ph":"X","name":"total (sums.py:1)","#
    )?;
    writeln!(file, r#""args":{{"func_args":{{"first":"{first}","end":"{end}"}},"return_value":"{sum}"}}}},"#)
}

fn main() -> io::Result<()> {
    let given = Vec::from_iter(std::env::args().filter_map(|word| word.parse::<u64>().ok()));
    let (sizes, file) = (
        if given.is_empty() { vec![10_000, 100_000, 1_000_000] } else { given },
        tempfile::NamedTempFile::new()?,
    );
    let spec = tempfile::NamedTempFile::with_suffix(".pl")?;
    std::fs::write(&spec, "violation([E]) :- event(E, total), attribute(E, return_value, Sum), Sum < 0.\n")?;
    println!(
        "| Events | File | To the first question | For each event | To check an assertion | Parsing alone |\n|--:|--:|--:|--:|--:|--:|"
    );
    for size in sizes {
        let mut writer = BufWriter::new(std::fs::File::create(&file)?);
        write!(writer, "[")?;
        sums(0, size / 2, &mut 0, &mut writer)?;
        write!(writer, "{{}}]")?;
        writer.flush()?;
        let ours =
            measure::measure(Command::new(env!("CARGO_BIN_EXE_cutset")).arg("prune").arg(file.path()), 1)?;
        assert!(ours.output.starts_with("1. Is this right?"), "{}", ours.output);
        let mut command = Command::new(env!("CARGO_BIN_EXE_cutset"));
        let checked =
            measure::measure(command.arg("prune").arg(file.path()).arg("--spec").arg(spec.path()), 0)?;
        assert!(checked.output.contains("No bug found"), "{}", checked.output);
        let started = Instant::now();
        let text = std::fs::read_to_string(&file)?;
        let parsed: serde_json::Value = serde_json::from_str(&text)?;
        let (seconds, baseline) = (ours.first.as_secs_f64(), started.elapsed().as_secs_f64());
        let (count, megabytes) = (parsed.as_array().map_or(0, Vec::len), text.len() >> 20);
        let each = seconds * 1e6 / count as f64;
        println!(
            "| {count} | {megabytes} MB | {seconds:.2} s, {} MB | {each:.1} µs | {:.2} s, {} MB | {baseline:.2} s |",
            ours.megabytes,
            checked.first.as_secs_f64(),
            checked.megabytes
        );
    }
    Ok(())
}
