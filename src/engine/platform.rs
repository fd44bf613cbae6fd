//! All that differs between Linux, macOS and Windows.

use std::path::PathBuf;
use std::process::Command;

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

/// This very program. On Linux that holds even after its file has been replaced by an upgrade.
pub fn own_program() -> std::io::Result<PathBuf> {
    let path = std::env::current_exe()?;
    Ok(if cfg!(target_os = "linux") && !path.exists() { PathBuf::from("/proc/self/exe") } else { path })
}
