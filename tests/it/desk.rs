//! A user's folder, and the program run in it. Every run is checked for panics and for processes
//! left behind.

use serde_json::Value;
use std::io::{BufRead, BufReader, Seek, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

/// Only a hang takes this long, however busy the machine.
pub const PATIENCE: Duration = Duration::from_secs(60);

pub const SORT: &str = include_str!("programs/sort.pl");
pub const SORT_FIXED: &str = include_str!("programs/sort_fixed.pl");

pub struct Desk(tempfile::TempDir);

pub struct Ran {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON in {}{}", self.out, self.err))
    }

    /// Each phrase is on one stream or the other.
    #[track_caller]
    pub fn assert(&self, code: i32, phrases: &[&str]) -> &Ran {
        let all = format!("{}{}", self.out, self.err);
        let start: String = all.chars().take(3000).collect();
        phrases.iter().for_each(|phrase| assert!(all.contains(phrase), "`{phrase}` is not in:\n{start}"));
        assert_eq!(self.code, Some(code), "{start}");
        self
    }
}

impl Desk {
    pub fn with(files: &[(&str, &str)]) -> Desk {
        let desk = Desk(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| desk.write(name, text));
        desk
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cutset"));
        command.args(arguments).current_dir(self.path()).env("CUTSET_HISTORY", self.path().join("history"));
        command
    }

    pub fn run(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
        self.complete(self.command(arguments), input)
    }

    /// As `run`, with the log of every run and choice on standard error.
    pub fn run_logged(&self, arguments: &[&str], input: &str) -> Ran {
        let mut command = self.command(arguments);
        command.env("CUTSET_LOG", "debug");
        self.complete(command, input)
    }

    fn complete(&self, mut command: Command, input: impl AsRef<[u8]>) -> Ran {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(input.as_ref()).unwrap();
        file.rewind().unwrap();
        let output = command.stdin(file).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let ran = Ran { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) };
        assert!(!ran.err.contains("panicked"), "{}", ran.err);
        self.assert_nothing_runs();
        ran
    }

    /// Starts the program on pipes, with both of its outputs merged.
    pub fn start(&self, arguments: &[&str]) -> Running {
        let (output, writer) = std::io::pipe().unwrap();
        let mut command = self.command(arguments);
        command.stdin(Stdio::piped()).stdout(writer.try_clone().unwrap()).stderr(writer);
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            BufReader::new(output).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        let mut child = command.spawn().unwrap();
        Running { input: child.stdin.take(), child, lines }
    }

    /// The processes that work in this folder. Only Linux tells.
    pub fn processes(&self) -> Vec<u32> {
        let folder = self.path().canonicalize().unwrap();
        (std::fs::read_dir("/proc").into_iter().flatten().flatten())
            .filter(|process| process.path().join("cwd").read_link().is_ok_and(|cwd| cwd == folder))
            .filter_map(|process| process.file_name().to_str()?.parse().ok())
            .collect()
    }

    #[track_caller]
    pub fn assert_nothing_runs(&self) {
        let started = Instant::now();
        while !self.processes().is_empty() {
            assert!(started.elapsed() < PATIENCE, "left running: {:?}", self.processes());
            std::thread::sleep(Duration::from_millis(20));
        }
    }
}

pub struct Running {
    pub child: Child,
    input: Option<ChildStdin>,
    lines: Receiver<String>,
}

impl Running {
    pub fn send(&mut self, line: &str) -> &mut Running {
        writeln!(self.input.as_mut().unwrap(), "{line}").unwrap();
        self
    }

    /// Reads up to a line that holds `phrase`, and gives all that it read.
    #[track_caller]
    pub fn expect(&mut self, phrase: &str) -> String {
        let mut seen = String::new();
        loop {
            let Ok(line) = self.lines.recv_timeout(PATIENCE) else { panic!("no `{phrase}` after:\n{seen}") };
            seen.extend([&line, "\n"]);
            if line.contains(phrase) {
                return seen;
            }
        }
    }

    /// Ends the input, and gives the exit code.
    pub fn finish(&mut self) -> Option<i32> {
        self.input = None;
        self.child.wait().unwrap().code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[cfg(unix)]
pub fn signal(name: &str, process: u32) {
    assert!(
        Command::new("sh").arg("-c").arg(format!("kill -s {name} {process}")).status().unwrap().success()
    );
}
