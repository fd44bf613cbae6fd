//! The operating system.

mod git;
pub mod platform;
mod process;
mod shell;
mod swipl;
mod temporary;

pub use process::serve_if_worker;

use super::{
    FileOperation, Interrupts, Metadata, ReadSeek, ShellCommand, ShellResult, System, TemporaryFolder,
    Worker, WriteMode,
};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

#[derive(Debug)]
struct Native {
    started: Instant,
    interrupts: Interrupts,
}

/// The operating system, with interrupts that no other value shares.
pub fn system() -> Arc<dyn System> {
    Arc::new(Native { started: Instant::now(), interrupts: Interrupts::default() })
}

fn since_1970(time: SystemTime) -> Duration {
    time.duration_since(UNIX_EPOCH).unwrap_or_default()
}

impl System for Native {
    fn interrupts(&self) -> &Interrupts {
        &self.interrupts
    }

    fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    fn now(&self) -> Duration {
        since_1970(SystemTime::now())
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        let metadata = path.metadata()?;
        Ok(Metadata {
            is_file: metadata.is_file(),
            is_folder: metadata.is_dir(),
            is_link: path.is_symlink(),
            is_read_only: metadata.permissions().readonly(),
            size: metadata.len(),
            modified: metadata.modified().map(since_1970).unwrap_or_default(),
        })
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn ReadSeek>> {
        Ok(Box::new(File::open(path)?))
    }

    fn replace(&self, path: &Path, contents: &[u8]) -> io::Result<()> {
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let old = path.metadata().ok();
        let permissions = old.as_ref().map(|metadata| metadata.permissions());
        if permissions.as_ref().is_some_and(|permissions| permissions.readonly()) {
            return Err(ErrorKind::PermissionDenied.into());
        }
        let folder = path.parent().ok_or(ErrorKind::NotFound)?;
        let mut draft = tempfile::Builder::new().make_in(folder, |draft| File::create_new(draft))?;
        let can_rename = old.is_none_or(|old| platform::can_stand_in(draft.as_file(), &old));
        permissions.map_or(Ok(()), |permissions| draft.as_file().set_permissions(permissions))?;
        draft.write_all(contents)?;
        draft.as_file().sync_all()?;
        if can_rename {
            return draft.persist(&path).map(drop).map_err(io::Error::from);
        }
        // The draft stays until the file itself has the text, so that a failure loses nothing.
        let mut file = File::options().write(true).open(&path)?;
        let written = file.write_all(contents).and_then(|()| file.set_len(contents.len() as u64));
        written.and_then(|()| file.sync_all()).map_err(|error| match draft.keep() {
            Ok((_, kept)) => {
                io::Error::other(format!("{error}; its whole new text is in {}", kept.display()))
            }
            Err(_) => error,
        })
    }

    fn create(&self, path: &Path, mode: WriteMode) -> io::Result<Box<dyn Write + Send>> {
        let mut options = File::options();
        options
            .write(true)
            .create(true)
            .truncate(mode == WriteMode::Truncate)
            .append(mode == WriteMode::Append);
        Ok(Box::new(options.open(path)?))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect()
    }

    fn operate(&self, path: &Path, operation: FileOperation) -> io::Result<()> {
        match operation {
            FileOperation::Delete => fs::remove_file(path),
            FileOperation::RenameTo(target) => fs::rename(path, target),
            FileOperation::CopyTo(target) => fs::copy(path, target).map(drop),
            FileOperation::MakeFolder => fs::create_dir(path),
            FileOperation::MakeFolderAndParents => fs::create_dir_all(path),
            FileOperation::DeleteFolder => fs::remove_dir(path),
        }
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }

    fn absolute(&self, path: &Path) -> io::Result<PathBuf> {
        std::path::absolute(path)
    }

    fn temporary_folder(&self, prefix: &str) -> io::Result<TemporaryFolder> {
        Ok(Box::new(temporary::Folder::new(prefix)?))
    }

    fn environment_variable(&self, name: &str) -> Option<String> {
        std::env::var(name).ok()
    }

    fn run_shell(&self, command: ShellCommand) -> io::Result<ShellResult> {
        shell::run(command, &self.interrupts)
    }

    fn run_git(&self, folder: &Path, arguments: &[&str], input: &[u8]) -> io::Result<Box<dyn io::Read>> {
        Ok(Box::new(git::run(folder, arguments, input)?))
    }

    fn start_worker(&self, memory: u64) -> io::Result<Box<dyn Worker>> {
        Ok(Box::new(process::Process::start(memory)?))
    }

    fn start_swipl(&self, goal: &str, memory: u64) -> io::Result<Box<dyn Worker>> {
        Ok(Box::new(swipl::Swipl::start(goal, memory)?))
    }
}
