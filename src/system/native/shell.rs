//! Runs a shell command within a time limit.

use super::platform;
use crate::system::{Interrupts, ShellCommand, ShellResult};
use std::fs::File;
use std::io::{self, Read, Seek};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// More output than this is not read.
const MAX_OUTPUT_BYTES: u64 = 1 << 28;

pub fn run(
    ShellCommand { line, folder, environment, time_limit }: ShellCommand,
    interrupts: &Interrupts,
) -> io::Result<ShellResult> {
    let (program, flag) = platform::SHELL;
    let mut command = Command::new(program);
    command.args([flag, line]).current_dir(folder.join(".")).stdin(Stdio::null());
    for (name, value) in environment {
        match value {
            Some(value) => command.env(name, value),
            None => command.env_remove(name),
        };
    }
    // Output goes to files. A pipe would have to be drained, and stays open while any child process lives.
    let (out, err) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdout(out.try_clone()?).stderr(err.try_clone()?);
    let reaper = platform::reaper_for(&mut command);
    let (mut child, started) = (command.spawn()?, Instant::now());
    let status = loop {
        match child.try_wait()? {
            None if started.elapsed() <= time_limit && !interrupts.is_pending() => {
                std::thread::sleep((started.elapsed() / 8).min(Duration::from_millis(20)));
            }
            ended => break ended,
        }
    };
    if let Some(mut reaper) = reaper {
        // If the command ended by itself, kill the reaper, so that its background processes go on.
        if status.is_some() {
            reaper.kill()?;
        }
        reaper.wait()?;
    }
    if status.is_none() {
        child.kill()?;
        child.wait()?;
    }
    let status = status.and_then(|status| status.code()).unwrap_or(1);
    Ok(ShellResult { status, stdout: contents(out)?, stderr: contents(err)? })
}

fn contents(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(MAX_OUTPUT_BYTES).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
