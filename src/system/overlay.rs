//! Files in memory: text that was never saved.

use super::{
    FileOperation, Interrupts, Metadata, ReadSeek, ShellCommand, ShellResult, System, Worker, WriteMode,
};
use std::collections::HashMap;
use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Reads from memory first and then from the system below. A file that is in memory is never written below.
/// If the system below keeps no files, new ones go to memory too.
#[derive(Debug)]
pub struct Overlay {
    below: Arc<dyn System>,
    files: Mutex<HashMap<PathBuf, File>>,
}

#[derive(Debug, Default)]
struct File {
    contents: Arc<[u8]>,
    /// Stands in for the time of the last change, so that two quick writes can be told apart.
    version: u64,
}

impl Overlay {
    pub fn new(below: Arc<dyn System>) -> Overlay {
        Overlay { below, files: Mutex::default() }
    }

    pub fn insert(&self, path: &Path, contents: &[u8]) {
        let mut files = self.files();
        let file = files.entry(path.to_owned()).or_default();
        *file = File { contents: contents.into(), version: file.version + 1 };
    }

    #[cfg(target_family = "wasm")]
    pub fn paths(&self) -> Vec<PathBuf> {
        self.files().keys().cloned().collect()
    }

    fn files(&self) -> MutexGuard<'_, HashMap<PathBuf, File>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl System for Overlay {
    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        let (key, files) = (self.identity(path), self.files());
        let Some(file) = files.get(&key) else { return self.below.metadata(path) };
        let (size, modified) = (file.contents.len() as u64, Duration::from_secs(file.version));
        Ok(Metadata { is_file: true, size, modified, ..Metadata::default() })
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn ReadSeek>> {
        let key = self.identity(path);
        match self.files().get(&key) {
            Some(file) => Ok(Box::new(Cursor::new(file.contents.clone()))),
            None => self.below.open(path),
        }
    }

    fn replace(&self, path: &Path, contents: &[u8]) -> io::Result<()> {
        let key = self.identity(path);
        let is_in_memory = self.files().contains_key(&key);
        match (!is_in_memory).then(|| self.below.replace(path, contents)) {
            Some(Err(error)) if error.kind() == io::ErrorKind::Unsupported => self.insert(&key, contents),
            Some(result) => result?,
            None => self.insert(&key, contents),
        }
        Ok(())
    }

    fn identity(&self, path: &Path) -> PathBuf {
        if self.files().contains_key(path) { path.to_owned() } else { self.below.identity(path) }
    }

    fn create(&self, path: &Path, mode: WriteMode) -> io::Result<Box<dyn Write + Send>> {
        let key = self.identity(path);
        if self.files().contains_key(&key) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        self.below.create(path, mode)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        self.below.list(folder)
    }

    fn operate(&self, path: &Path, operation: FileOperation) -> io::Result<()> {
        self.below.operate(path, operation)
    }

    fn environment_variable(&self, name: &str) -> Option<String> {
        self.below.environment_variable(name)
    }

    fn run_shell(&self, command: ShellCommand) -> io::Result<ShellResult> {
        self.below.run_shell(command)
    }

    fn run_git(&self, folder: &Path, arguments: &[&str], input: &[u8]) -> io::Result<Box<dyn Read>> {
        self.below.run_git(folder, arguments, input)
    }

    fn interrupts(&self) -> &Interrupts {
        self.below.interrupts()
    }

    fn elapsed(&self) -> Duration {
        self.below.elapsed()
    }

    fn now(&self) -> Duration {
        self.below.now()
    }

    fn start_worker(&self, memory: u64) -> io::Result<Box<dyn Worker>> {
        self.below.start_worker(memory)
    }

    fn start_swipl(&self, goal: &str, memory: u64) -> io::Result<Box<dyn Worker>> {
        self.below.start_swipl(goal, memory)
    }

    fn absolute(&self, path: &Path) -> io::Result<PathBuf> {
        self.below.absolute(path)
    }

    fn temporary_folder(&self, prefix: &str) -> io::Result<super::TemporaryFolder> {
        self.below.temporary_folder(prefix)
    }
}
