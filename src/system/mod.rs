//! Access to files, the clock and other processes. The core of cutset reaches them in no other way.
//!
//! `Native` is the operating system, and `Browser` a Web Worker. `Overlay` keeps files in memory, on top of another system.

#[cfg(target_family = "wasm")]
pub mod browser;
mod interrupts;
#[cfg(not(target_family = "wasm"))]
pub mod native;
mod overlay;
mod worker;

pub use interrupts::{Interrupts, Progress, ProgressEvent};
pub use overlay::Overlay;
pub use worker::{Frame, Parent, Worker, WorkerExit};

use std::collections::HashMap;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Metadata {
    /// False for a folder, and also for a device or a pipe.
    pub is_file: bool,
    pub is_folder: bool,
    /// The other fields describe the target of a link.
    pub is_link: bool,
    pub is_read_only: bool,
    pub size: u64,
    /// The time of the last change, since 1970.
    pub modified: Duration,
}

pub trait ReadSeek: Read + Seek {}
impl<T: Read + Seek> ReadSeek for T {}

#[derive(Clone, Copy, PartialEq)]
pub enum WriteMode {
    Truncate,
    Append,
    Overwrite,
}

pub enum FileOperation<'a> {
    Delete,
    RenameTo(&'a Path),
    CopyTo(&'a Path),
    MakeFolder,
    MakeFolderAndParents,
    DeleteFolder,
}

/// A new folder, which is deleted when this is dropped, or else when the process has ended.
pub type TemporaryFolder = Box<dyn AsRef<Path> + Send + Sync>;

pub struct ShellCommand<'a> {
    pub line: &'a str,
    pub folder: &'a Path,
    /// Variables to set, or with `None` to unset.
    pub environment: &'a HashMap<String, Option<String>>,
    pub time_limit: Duration,
}

pub struct ShellResult {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

fn unsupported<T>() -> io::Result<T> {
    Err(ErrorKind::Unsupported.into())
}

/// A system implements what it has. The other methods fail as unsupported.
pub trait System: Send + Sync + std::fmt::Debug {
    /// How the work that is done on this system is cancelled.
    fn interrupts(&self) -> &Interrupts;

    /// The time since some fixed moment. It never goes back.
    fn elapsed(&self) -> Duration {
        Duration::ZERO
    }

    /// The time since 1970.
    fn now(&self) -> Duration {
        self.elapsed()
    }

    fn metadata(&self, _: &Path) -> io::Result<Metadata> {
        Err(ErrorKind::NotFound.into())
    }

    fn open(&self, _: &Path) -> io::Result<Box<dyn ReadSeek>> {
        Err(ErrorKind::NotFound.into())
    }

    /// Writes a whole file, or on an error leaves it as it was. A link stays a link.
    fn replace(&self, _: &Path, _contents: &[u8]) -> io::Result<()> {
        unsupported()
    }

    fn create(&self, _: &Path, _: WriteMode) -> io::Result<Box<dyn Write + Send>> {
        unsupported()
    }

    /// The paths of a folder's entries, in any order.
    fn list(&self, _folder: &Path) -> io::Result<Vec<PathBuf>> {
        unsupported()
    }

    fn operate(&self, _: &Path, _: FileOperation) -> io::Result<()> {
        unsupported()
    }

    /// A path that is the same for every way to name one file.
    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    fn absolute(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(Path::new("/").join(path))
    }

    fn temporary_folder(&self, _prefix: &str) -> io::Result<TemporaryFolder> {
        unsupported()
    }

    fn environment_variable(&self, _name: &str) -> Option<String> {
        None
    }

    /// The command, and every process that it starts, ends at its time limit and at an interrupt.
    fn run_shell(&self, _: ShellCommand) -> io::Result<ShellResult> {
        unsupported()
    }

    /// Runs `git` in a folder, with no shell, and gives its output. If it fails, the error has what it said.
    fn run_git(&self, _folder: &Path, _arguments: &[&str], _input: &[u8]) -> io::Result<Box<dyn Read>> {
        unsupported()
    }

    /// Starts a worker that may hold `memory` bytes, without waiting for it.
    fn start_worker(&self, _memory: u64) -> io::Result<Box<dyn Worker>> {
        unsupported()
    }

    /// Starts the user's SWI-Prolog on a goal. What is sent to it is its standard input.
    fn start_swipl(&self, _goal: &str, _memory: u64) -> io::Result<Box<dyn Worker>> {
        unsupported()
    }
}

impl dyn System + '_ {
    pub fn exists(&self, path: &Path) -> bool {
        self.metadata(path).is_ok()
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.metadata(path).is_ok_and(|metadata| metadata.is_file)
    }

    pub fn is_folder(&self, path: &Path) -> bool {
        self.metadata(path).is_ok_and(|metadata| metadata.is_folder)
    }

    /// Reads at most `limit` bytes of a file.
    pub fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.open(path)?.take(limit).read_to_end(&mut bytes).map(|_| bytes)
    }
}

/// A system with no files, no clock and no workers, on which text can only be loaded.
#[derive(Debug, Default)]
pub struct Empty(Interrupts);

impl System for Empty {
    fn interrupts(&self) -> &Interrupts {
        &self.0
    }
}
