//! Questions and characters for each strategy, by symptom, over the one-fault variants in
//! `benches/variants`. The classic strategies are the baseline.
//!
//! Each line of `NAME.jsonl` replaces the bytes `from..to` of `NAME.pl` by `text`, and `NAME.pl` is
//! the reference. The counts do not depend on the machine. It fails if a strategy blames anything
//! but the changed predicate.
//!
//! `cargo bench --bench questions [-- NAME...]`

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use cutset::prune::strategy::NAMES;
use serde::Deserialize;

const SYMPTOMS: [&str; 4] = ["wrong", "missing", "exception", "loop"];
const BASELINE: &str = "divide-and-query";

#[derive(Deserialize)]
struct Variant {
    symptom: String,
    goal: String,
    predicate: String,
    from: usize,
    to: usize,
    text: String,
}

#[derive(Deserialize)]
struct Comparison {
    strategies: Vec<Row>,
}

#[derive(Deserialize)]
struct Row {
    name: String,
    questions: u32,
    characters: u32,
    diagnosis: Option<Diagnosis>,
}

#[derive(Deserialize)]
struct Diagnosis {
    predicate: String,
}

fn main() -> Result<(), Box<dyn Error>> {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/variants");
    let mut programs: Vec<PathBuf> = folder.read_dir()?.flatten().map(|entry| entry.path()).collect();
    programs.retain(|path| path.extension().is_some_and(|extension| extension == "pl"));
    programs
        .retain(|path| wanted.is_empty() || wanted.iter().any(|name| path.ends_with(format!("{name}.pl"))));
    programs.sort();
    if programs.is_empty() {
        return Err(format!("{} has no such program", folder.display()).into());
    }

    let (mut rows, mut misses) = (Vec::new(), 0);
    for program in &programs {
        eprintln!("{}", program.display());
        for (index, line) in std::fs::read_to_string(program.with_extension("jsonl"))?.lines().enumerate() {
            let variant: Variant = serde_json::from_str(line)?;
            for row in compare(program, &variant)? {
                if row.diagnosis.as_ref().is_none_or(|found| found.predicate != variant.predicate) {
                    eprintln!("  variant {}: {} does not blame {}", index + 1, row.name, variant.predicate);
                    misses += 1;
                }
                rows.push((variant.symptom.clone(), row));
            }
        }
    }
    println!(
        "| Symptom | Variants | Strategy | Mean questions | Most | Mean characters | Against {BASELINE} |"
    );
    println!("|---|--:|---|--:|--:|--:|--:|");
    for symptom in SYMPTOMS {
        print_rows(
            symptom,
            &Vec::from_iter(rows.iter().filter(|(own, _)| own == symptom).map(|(_, row)| row)),
        );
    }
    if misses > 0 {
        Err(format!("{misses} of {} diagnoses missed the fault", rows.len()).into())
    } else {
        Ok(())
    }
}

fn compare(program: &Path, variant: &Variant) -> Result<Vec<Row>, Box<dyn Error>> {
    let mut source = std::fs::read_to_string(program)?;
    source.replace_range(variant.from..variant.to, &variant.text);
    let faulty = tempfile::Builder::new().suffix(".pl").tempfile()?;
    std::fs::write(&faulty, source)?;
    let mut command = Command::new(env!("CARGO_BIN_EXE_cutset"));
    command
        .arg("compare")
        .arg(faulty.path())
        .args(["--json", "--goal", &variant.goal, "--reference"])
        .arg(program);
    let ran = command.stdin(Stdio::null()).output()?;
    let comparison: Comparison =
        serde_json::from_slice(&ran.stdout).map_err(|_| String::from_utf8_lossy(&ran.stderr).into_owned())?;
    Ok(comparison.strategies)
}

fn print_rows(symptom: &str, rows: &[&Row]) {
    let variants = rows.len() / NAMES.len();
    let of = |name: &'static str| rows.iter().filter(move |row| row.name == name);
    let means = |name| {
        let mean =
            |count: fn(&Row) -> u32| of(name).map(|row| f64::from(count(row))).sum::<f64>() / variants as f64;
        (mean(|row| row.questions), mean(|row| row.characters))
    };
    for &name in NAMES {
        let Some(most) = of(name).map(|row| row.questions).max() else { continue };
        let ((questions, characters), baseline) = (means(name), means(BASELINE));
        let start = if name == NAMES[0] { format!("{symptom} | {variants}") } else { "|".into() };
        let ratios = if baseline.0 > 0.0 {
            format!("{:.2}, {:.2}", questions / baseline.0, characters / baseline.1)
        } else {
            String::new()
        };
        println!("| {start} | `{name}` | {questions:.1} | {most} | {characters:.0} | {ratios} |");
    }
}
