//! Unpacks a zip, or refuses it whole. Nothing is written outside the given folder, or as a link.

use crate::syntax::size_in_words;
use crate::system::{FileOperation::MakeFolderAndParents, System, WriteMode};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use zip::ZipArchive;

/// The bytes that each entry counts for beyond its size, so that millions of empty entries are refused.
const ENTRY_COST: u64 = 1024;

pub fn unpack(system: &dyn System, zip: &Path, into: &Path, bytes_left: &mut u64) -> Result<(), String> {
    let damaged = |error: &dyn std::error::Error| format!("it cannot be read as a zip ({error})");
    let file = system.open(zip).map_err(|error| damaged(&error))?;
    let mut archive = ZipArchive::new(io::BufReader::new(file)).map_err(|error| damaged(&error))?;
    let (mut entries, mut total) = (Vec::new(), 0_u64);
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(|error| damaged(&error))?;
        // macOS writes UTF-8 and does not say so.
        let name = match std::str::from_utf8(entry.name_raw()) {
            Ok(name) => name.replace('\\', "/"),
            Err(_) => entry.name().map_err(|error| damaged(&error))?.replace('\\', "/"),
        };
        let path = safe_path(&name).ok_or_else(|| format!("it names a path outside itself: {name}"))?;
        total = total.saturating_add(entry.size()).saturating_add(ENTRY_COST);
        entries.push((into.join(path), entry.size(), name));
    }
    *bytes_left = bytes_left.checked_sub(total).ok_or_else(|| {
        format!("it would take {} when unpacked; --max-unpacked raises that limit", size_in_words(total))
    })?;
    system.operate(into, MakeFolderAndParents).map_err(|error| error.to_string())?;
    for (index, (path, size, name)) in entries.into_iter().enumerate() {
        let mut write = || {
            if name.ends_with('/') {
                return system.operate(&path, MakeFolderAndParents);
            }
            system.operate(path.parent().unwrap_or(into), MakeFolderAndParents)?;
            let mut contents = archive.by_index(index)?.take(size + 1);
            let written = io::copy(&mut contents, &mut system.create(&path, WriteMode::Truncate)?)?;
            if written > size { Err(io::Error::other("it is larger than the zip says")) } else { Ok(()) }
        };
        write().map_err(|error| format!("{name} cannot be unpacked: {error}"))?;
    }
    Ok(())
}

/// The path that a name spells, if on every system it stays under the folder that it is joined to.
fn safe_path(name: &str) -> Option<PathBuf> {
    let has_drive = matches!(name.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    let parts = || name.split('/').filter(|part| !matches!(*part, "" | "."));
    let is_plain = |part: &str| part != ".." && Path::new(part).file_name() == Some(part.as_ref());
    (!name.starts_with('/') && !has_drive && parts().all(is_plain)).then(|| parts().collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::path::Component;

    #[test]
    fn no_name_that_is_taken_leads_out_of_the_folder() {
        let (mut random, mut taken) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..2000 {
            let pieces = ["a", "é b", ".", "..", "/", "/", "C:"];
            let name = String::from_iter((0..6).map(|_| pieces[random.usize(..pieces.len())]));
            let Some(path) = safe_path(&name) else { continue };
            assert!(path.components().all(|part| matches!(part, Component::Normal(_))), "{name}");
            taken += 1;
        }
        assert!((500..1900).contains(&taken), "{taken}");
    }
}
