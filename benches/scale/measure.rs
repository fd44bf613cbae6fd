//! Runs one command as a person would, and watches its time and memory.

use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

const PROMPT: &str = "\n   > ";

pub struct Measured {
    /// To the first question, or to the end if there is none.
    pub first: Duration,
    /// The longest wait between an answer and the next question.
    pub later: Duration,
    /// The most that the process and its children held together.
    pub megabytes: u64,
    pub output: String,
}

fn kilobytes(process: &str) -> u64 {
    let read = |file: &str| std::fs::read_to_string(format!("/proc/{process}/{file}")).unwrap_or_default();
    let own = read("status")
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next()?.parse().ok());
    own.unwrap_or(0)
        + read(&format!("task/{process}/children")).split_whitespace().map(kilobytes).sum::<u64>()
}

/// Answers yes and no in turn, so that the dialogue goes both up and down its tree.
pub fn measure(command: &mut Command, most_questions: usize) -> io::Result<Measured> {
    let mut asked = Instant::now();
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let (process, done) = (child.id().to_string(), AtomicBool::new(false));
    let (mut input, mut pipe) = (child.stdin.take(), child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?);
    let (mut waits, mut output) = (Vec::new(), Vec::new());
    let peak = std::thread::scope(|scope| {
        let watcher = scope.spawn(|| {
            let mut peak = 0;
            while !done.load(Relaxed) {
                peak = peak.max(kilobytes(&process));
                std::thread::sleep(Duration::from_millis(5));
            }
            peak
        });
        let mut buffer = [0; 1 << 16];
        while let Ok(count @ 1..) = pipe.read(&mut buffer) {
            output.extend(&buffer[..count]);
            if output.ends_with(PROMPT.as_bytes()) {
                waits.push(asked.elapsed());
                asked = Instant::now();
                let answer: &[u8] = if waits.len() % 2 == 1 { b"y\n" } else { b"n\n" };
                input = input
                    .take()
                    .filter(|_| waits.len() < most_questions)
                    .and_then(|mut input| input.write_all(answer).ok().map(|()| input));
            }
        }
        done.store(true, Relaxed);
        watcher.join().unwrap_or(0)
    });
    let first = waits.first().copied().unwrap_or(asked.elapsed());
    child.wait()?;
    let later = waits.into_iter().skip(1).max().unwrap_or_default();
    Ok(Measured {
        first,
        later,
        megabytes: peak / 1000,
        output: String::from_utf8_lossy(&output).into_owned(),
    })
}
