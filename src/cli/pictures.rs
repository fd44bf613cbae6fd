//! The flags with which `debug` and `prune` show their work. A place that cannot be written is
//! refused before the first question, and an input file is never written over.

use super::Failure;
use crate::cli::console::Console;
use crate::report::picture::Presentation;
use crate::wording::counted;
use crate::workbench::Workbench;
use std::fs;
use std::path::{Path, PathBuf};

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Showing the pruning", about = None, long_about = None)]
pub struct Pictures {
    /// Write a page on which to step through the dialogue, and to play it with other answers
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    /// Write each step as a picture into this folder: step-0.svg, step-1.svg... Earlier ones are removed
    #[arg(long, value_name = "DIR")]
    slides: Option<PathBuf>,
    /// Afterwards, tell each step as cut-sets, states and what was pruned
    #[arg(long)]
    explain: bool,
}

impl Pictures {
    pub fn are_wanted(&self) -> bool {
        self.html.is_some() || self.slides.is_some() || self.explain
    }

    pub fn need_playable_page(&self) -> bool {
        self.html.is_some()
    }

    /// Checks that each output can be written and is not an input. Changes nothing on the disk.
    pub fn check<'a>(&self, inputs: impl IntoIterator<Item = &'a Path>) -> Result<(), Failure> {
        if let Some(path) = &self.html {
            check_output("--html", path, inputs)?;
        }
        if let Some(path) = &self.slides {
            let folder = path.ancestors().find(|folder| folder.exists()).unwrap_or(Path::new("."));
            tempfile::tempfile_in(folder).map_err(|error| unwritable("--slides", path, &error.kind()))?;
        }
        Ok(())
    }

    /// Writes what is wanted of the workbench's dialogue.
    pub fn write_dialogue(
        &self,
        workbench: &mut Workbench,
        title: &str,
        console: Console,
    ) -> Result<(), Failure> {
        if !self.are_wanted() {
            return Ok(());
        }
        let program = workbench.program().clone();
        self.write(&workbench.present(&program, title, self.need_playable_page())?, console)
    }

    pub fn write(&self, presentation: &Presentation<'_>, console: Console) -> Result<(), Failure> {
        if self.explain {
            console.line(&format!("\n{}", presentation.explanation()));
        }
        if let Some(path) = &self.html {
            write_page("--html", path, presentation)?;
        }
        if let Some(folder) = &self.slides {
            let (slides, refusal) = (presentation.slides(), |error| unwritable("--slides", folder, &error));
            fs::create_dir_all(folder).map_err(refusal)?;
            for entry in fs::read_dir(folder).map_err(refusal)? {
                let path = entry.map_err(refusal)?.path();
                if is_slide(&path) {
                    fs::remove_file(path).map_err(refusal)?;
                }
            }
            let digits = slides.len().saturating_sub(1).to_string().len();
            for (number, slide) in slides.iter().enumerate() {
                fs::write(folder.join(format!("step-{number:0digits$}.svg")), slide).map_err(refusal)?;
            }
            Console::Err.line(&format!(
                "Wrote {} into {}.",
                counted(slides.len(), "slide"),
                folder.display()
            ));
        }
        Ok(())
    }
}

pub fn write_page(flag: &str, path: &Path, presentation: &Presentation<'_>) -> Result<(), Failure> {
    fs::write(path, presentation.page()).map_err(|error| unwritable(flag, path, &error))?;
    Console::Err.line(&format!("Wrote {}.", path.display()));
    Ok(())
}

/// Whether the file is named like a slide. One left by an earlier run would pass for one of this run's.
fn is_slide(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let number = name.strip_prefix("step-").and_then(|rest| rest.strip_suffix(".svg")).unwrap_or_default();
    !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()) && path.is_file()
}

pub fn check_output<'a>(
    flag: &str,
    path: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Failure> {
    let Ok(existing) = path.canonicalize() else {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        return tempfile::tempfile_in(folder)
            .map(drop)
            .map_err(|error| unwritable(flag, path, &error.kind()));
    };
    let is_input = inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == existing));
    // `--html *.pl` is an easy mistake, and would put the page in place of the first program.
    if is_input || path.extension().is_some_and(|extension| extension == "pl" || extension == "plt") {
        return Err(unwritable(flag, path, &"that would replace an input file"));
    }
    if existing.is_file() || existing.is_dir() {
        fs::OpenOptions::new().append(true).open(path).map_err(|error| unwritable(flag, path, &error))?;
    }
    Ok(())
}

fn unwritable(flag: &str, path: &Path, cause: &dyn std::fmt::Display) -> Failure {
    Failure(format!("{flag}: cannot write {}: {cause}", path.display()))
}
