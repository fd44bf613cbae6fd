//! Everything that differs between Linux, macOS and Windows.

use std::fs::{File, Metadata};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};

/// Keeps the terminal's Ctrl-C from reaching a child. The parent decides what it means.
pub fn shield_from_interrupts(command: &mut Command) {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    #[cfg(windows)]
    {
        const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
        std::os::windows::process::CommandExt::creation_flags(command, CREATE_NEW_PROCESS_GROUP);
    }
}

/// The path of the running program. On Linux it works even after an upgrade has replaced the file.
pub fn own_program() -> std::io::Result<PathBuf> {
    let path = std::env::current_exe()?;
    Ok(if cfg!(target_os = "linux") && !path.exists() { PathBuf::from("/proc/self/exe") } else { path })
}

/// Puts `command` in a process group whose leader kills the group when its input closes. That happens however
/// this process ends, and reaches any process that the command has started.
#[cfg(unix)]
pub fn reaper_for(command: &mut Command) -> Option<Child> {
    use std::os::unix::process::CommandExt;
    let mut reaper = Command::new("/bin/sh");
    reaper.args(["-c", "read -r _; kill -s KILL 0"]).process_group(0);
    let reaper = reaper
        .stdin(std::process::Stdio::piped())
        .stdout(std::process::Stdio::null())
        .stderr(std::process::Stdio::null())
        .spawn()
        .ok()?;
    command.process_group(reaper.id() as i32);
    Some(reaper)
}

#[cfg(not(unix))]
pub fn reaper_for(_: &mut Command) -> Option<Child> {
    None
}

/// Starts a process that deletes `folder` when its input closes. That happens however this process ends.
pub fn remover_of(folder: &Path) -> Option<Child> {
    let mut remover = Command::new("/bin/sh");
    remover.args(["-c", r#"read -r _; command -p rm -rf -- "$1""#, "sh"]).arg(folder);
    remover.stdin(std::process::Stdio::piped()).stdout(std::process::Stdio::null());
    shield_from_interrupts(&mut remover);
    cfg!(unix).then(|| remover.spawn().ok())?
}

/// Gives `draft` the owner of the `old` file. False if that fails, or if a rename would part the file from its
/// other names.
#[cfg(unix)]
pub fn can_stand_in(draft: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let owner = |file: &Metadata| (file.uid(), file.gid());
    let is_same_owner = draft.metadata().is_ok_and(|draft| owner(&draft) == owner(old));
    old.nlink() <= 1 && (is_same_owner || fchown(draft, Some(old.uid()), Some(old.gid())).is_ok())
}

#[cfg(not(unix))]
pub fn can_stand_in(_: &File, _: &Metadata) -> bool {
    true
}

/// The shell, and its flag that takes a command.
pub const SHELL: (&str, &str) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };

/// The folders in which installers put `swipl`, where they leave it off the path.
pub const SWIPL_FOLDERS: &[&str] = if cfg!(windows) {
    &[r"C:\Program Files\swipl\bin", r"C:\Program Files (x86)\swipl\bin"]
} else {
    &[
        "/usr/local/bin",
        "/usr/bin",
        "/opt/homebrew/bin",
        "/opt/local/bin",
        "/snap/bin",
        "/Applications/SWI-Prolog.app/Contents/MacOS",
    ]
};

/// A command that runs `program` with a large C stack, where that can be asked for.
pub fn with_large_stack(program: &std::path::Path) -> Command {
    if cfg!(windows) {
        return Command::new(program);
    }
    let mut shell = Command::new("/bin/sh");
    shell
        .args(["-c", r#"ulimit -s 500000 2>/dev/null || ulimit -s 60000 2>/dev/null; exec "$0" "$@""#])
        .arg(program);
    shell
}

/// The bytes of memory that another process holds. Only Linux tells.
pub fn memory_of(child: &Child) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.strip_suffix("kB"))?;
    Some(kilobytes.trim().parse::<u64>().ok()? << 10)
}
