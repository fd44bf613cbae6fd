//! From the files, folders and zips that a teacher names, to a submission for each student.

use super::{archive, platforms};
use crate::system::{System, TemporaryFolder};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const PROLOG_ENDINGS: [&str; 4] = [".pl", ".pro", ".prolog", ".pl.txt"];
/// A zip of the class may hold zips of students, and those one more.
const MAX_ZIP_DEPTH: usize = 3;
const MAX_FOLDER_DEPTH: usize = 30;

#[derive(Default)]
pub struct Submission {
    /// A short name, unique in the class.
    pub name: String,
    pub path: PathBuf,
    /// The Prolog files, in order of name.
    pub files: Vec<PathBuf>,
    pub other_files: Vec<PathBuf>,
    pub read_error: Option<String>,
    /// The submission is one file that the teacher named on the command line.
    pub is_file_argument: bool,
}

pub struct Class {
    system: Arc<dyn System>,
    pub submissions: Vec<Submission>,
    /// Files that belong to no submission.
    pub other_files: Vec<PathBuf>,
    /// Each folder that a zip was unpacked into, with that zip.
    unpacked: Vec<(TemporaryFolder, PathBuf)>,
    bytes_left: u64,
    /// The identities of the teacher's files and folders, which may lie among the submissions.
    teachers: Vec<PathBuf>,
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// The name without one of these endings, if it has one.
fn stem(path: &Path, endings: &[&str]) -> Option<String> {
    let name = name_of(path);
    let ending = endings.iter().find(|ending| name.to_ascii_lowercase().ends_with(*ending))?;
    Some(name[..name.len() - ending.len()].to_owned())
}

impl Class {
    /// `bytes_left` bounds what all the zips together take when unpacked.
    pub fn gather(
        system: Arc<dyn System>,
        paths: &[PathBuf],
        teachers: &[&Path],
        bytes_left: u64,
    ) -> Result<Class, String> {
        let teachers = teachers.iter().map(|path| system.identity(path)).collect();
        let (submissions, other_files, unpacked) = Default::default();
        let mut class = Class { system, submissions, other_files, unpacked, bytes_left, teachers };
        for path in paths {
            let old_count = class.submissions.len();
            class.take(path).map_err(|cause| format!("{} is refused: {cause}", path.display()))?;
            if class.submissions.len() == old_count {
                return Err(format!("{} holds no submission: no Prolog file, and no folder", path.display()));
            }
        }
        let mut used_names = HashSet::new();
        for submission in &mut class.submissions {
            let numbered = (2..).map(|number| format!("{} ({number})", submission.name));
            let mut names = [submission.name.clone()].into_iter().chain(numbered);
            submission.name = names.find(|name| used_names.insert(name.to_lowercase())).unwrap_or_default();
        }
        Ok(class)
    }

    fn is_zip(&self, path: &Path) -> bool {
        stem(path, &[".zip"]).is_some() && self.system.is_file(path)
    }

    fn take(&mut self, path: &Path) -> Result<(), String> {
        if self.is_zip(path) {
            let mut folder = self.unpack(path)?;
            // Skip any outer folder, which zipping a folder adds.
            while let [only] = &self.entries(&folder)?[..]
                && self.system.is_folder(only)
                && platforms::owner(&name_of(only)).is_none()
            {
                folder = only.clone();
            }
            return self.take_folder(&folder);
        } else if self.system.is_folder(path) {
            return self.take_folder(path);
        }
        let (name, files) = (stem(path, &PROLOG_ENDINGS).unwrap_or(name_of(path)), vec![path.to_owned()]);
        let name = platforms::owner(&name).map_or(name, |owner| owner.name);
        let named =
            Submission { name, path: path.into(), files, is_file_argument: true, ..Submission::default() };
        self.submissions.push(named);
        Ok(())
    }

    fn take_folder(&mut self, folder: &Path) -> Result<(), String> {
        let entries = self.entries(folder)?;
        let owners = entries.iter().filter_map(|path| platforms::owner(&name_of(path)));
        let keys = HashSet::<String>::from_iter(owners.map(|owner| owner.key));
        let (mut indices, endings) = (HashMap::new(), [&PROLOG_ENDINGS[..], &[".zip"]].concat());
        for path in entries {
            let is_folder = self.system.is_folder(&path);
            // If all names seem to be one student's, as with `lab_2025_10001_ann`, no platform made them.
            let owner = platforms::owner(&name_of(&path)).filter(|_| keys.len() > 1 || is_folder);
            let plain = if is_folder { Some(name_of(&path)) } else { stem(&path, &endings) };
            let Some(name) = owner.as_ref().map(|owner| owner.name.clone()).or(plain) else {
                self.other_files.push(path);
                continue;
            };
            let next = self.submissions.len();
            let index =
                owner.filter(|_| !is_folder).map_or(next, |owner| *indices.entry(owner.key).or_insert(next));
            if index == next {
                self.submissions.push(Submission { name, ..Submission::default() });
            }
            let mut submission = std::mem::take(&mut self.submissions[index]);
            if submission.files.is_empty() {
                submission.path = path.clone();
            }
            self.fill(&mut submission, &path, 1, 0);
            let is_teachers = self.teachers.iter().any(|file| file.starts_with(self.system.identity(&path)));
            self.submissions[index] = submission;
            if is_teachers && self.submissions[index].files.is_empty() {
                self.submissions.pop();
            }
        }
        Ok(())
    }

    /// Adds the files under `path`, which lies inside this many `zips` and `folders`.
    fn fill(&mut self, submission: &mut Submission, path: &Path, zips: usize, folders: usize) {
        let is_zip = self.is_zip(path) && zips < MAX_ZIP_DEPTH;
        let is_folder = self.system.is_folder(path)
            && (folders == 0 || !self.system.metadata(path).is_ok_and(|metadata| metadata.is_link))
            && folders < MAX_FOLDER_DEPTH;
        if !is_zip && !is_folder {
            let is_prolog = stem(path, &PROLOG_ENDINGS).is_some() && self.system.is_file(path);
            return if is_prolog { &mut submission.files } else { &mut submission.other_files }
                .push(path.into());
        }
        let (folder, zips) = if is_zip { (self.unpack(path), zips + 1) } else { (Ok(path.into()), zips) };
        match folder.and_then(|folder| self.entries(&folder)) {
            Ok(all) => all.iter().for_each(|entry| self.fill(submission, entry, zips, folders + 1)),
            Err(cause) => submission.read_error = Some(format!("{} is refused: {cause}", name_of(path))),
        }
    }

    /// Lists a folder by name, without hidden files and the teacher's files. Links to the latter are kept.
    fn entries(&self, folder: &Path) -> Result<Vec<PathBuf>, String> {
        let mut paths = self.system.list(folder).map_err(|error| error.to_string())?;
        paths.retain(|path| {
            let name = name_of(path);
            !name.starts_with('.')
                && name != "__MACOSX"
                && !self.teachers.contains(&self.system.identity(folder).join(name))
        });
        paths.sort();
        Ok(paths)
    }

    fn unpack(&mut self, zip: &Path) -> Result<PathBuf, String> {
        let folder = self.system.temporary_folder("cutset-").map_err(|error| error.to_string())?;
        let path = (*folder).as_ref().to_owned();
        archive::unpack(&*self.system, zip, &path, &mut self.bytes_left)?;
        self.unpacked.push((folder, zip.to_owned()));
        Ok(path)
    }

    /// Replaces each temporary folder in `text` by the path of the zip that was unpacked into it.
    pub fn shown(&self, text: &str) -> String {
        self.unpacked.iter().rev().fold(text.to_owned(), |text, (folder, zip)| {
            text.replace(&*(**folder).as_ref().to_string_lossy(), &zip.to_string_lossy())
        })
    }
}
