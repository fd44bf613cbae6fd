//! From the files, folders and zips that a teacher names, to a submission for each student.

use super::{archive, platforms};
use crate::system::{System, TemporaryFolder};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const PROLOG: [&str; 4] = [".pl", ".pro", ".prolog", ".pl.txt"];
/// A zip of the class may hold zips of students, and those one more.
const DEEPEST_ZIP: usize = 3;
const DEEPEST_FOLDER: usize = 30;

#[derive(Default)]
pub struct Submission {
    /// Short, and no other submission's.
    pub name: String,
    /// Its file or folder.
    pub path: PathBuf,
    /// Its Prolog files, in order of name.
    pub files: Vec<PathBuf>,
    pub other_files: Vec<PathBuf>,
    /// Why some of it cannot be read.
    pub trouble: Option<String>,
    /// The teacher has named this very file.
    pub is_named: bool,
}

pub struct Class {
    system: Arc<dyn System>,
    pub submissions: Vec<Submission>,
    /// Files that belong to no submission.
    pub other_files: Vec<PathBuf>,
    /// Each folder that a zip was unpacked into, with that zip.
    unpacked: Vec<(TemporaryFolder, PathBuf)>,
    room: u64,
    /// What the teacher's own files and folders are, wherever they lie.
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
    /// `room` bounds what all the zips together take when unpacked.
    pub fn gather(
        system: Arc<dyn System>,
        paths: &[PathBuf],
        teachers: &[&Path],
        room: u64,
    ) -> Result<Class, String> {
        let teachers = teachers.iter().map(|path| system.identity(path)).collect();
        let mut class = Class {
            system,
            submissions: Vec::new(),
            other_files: Vec::new(),
            unpacked: Vec::new(),
            room,
            teachers,
        };
        for path in paths {
            let before = class.submissions.len();
            class.take(path).map_err(|cause| format!("{} is refused: {cause}", path.display()))?;
            if class.submissions.len() == before {
                return Err(format!("{} holds no submission: no Prolog file, and no folder", path.display()));
            }
        }
        let mut taken = HashSet::new();
        for submission in &mut class.submissions {
            let numbered = (2..).map(|number| format!("{} ({number})", submission.name));
            let mut names = [submission.name.clone()].into_iter().chain(numbered);
            submission.name = names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default();
        }
        Ok(class)
    }

    fn is_zip(&self, path: &Path) -> bool {
        stem(path, &[".zip"]).is_some() && self.system.is_file(path)
    }

    fn take(&mut self, path: &Path) -> Result<(), String> {
        if self.is_zip(path) {
            let mut folder = self.unpack(path)?;
            // Zipping a folder puts that folder round the class.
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
        let (name, files) = (stem(path, &PROLOG).unwrap_or(name_of(path)), vec![path.to_owned()]);
        let name = platforms::owner(&name).map_or(name, |owner| owner.name);
        self.submissions.push(Submission {
            name,
            path: path.into(),
            files,
            is_named: true,
            ..Submission::default()
        });
        Ok(())
    }

    fn take_folder(&mut self, folder: &Path) -> Result<(), String> {
        let entries = self.entries(folder)?;
        let keys = HashSet::<String>::from_iter(
            entries.iter().filter_map(|own| Some(platforms::owner(&name_of(own))?.key)),
        );
        let mut known: HashMap<String, usize> = HashMap::new();
        for path in entries {
            // Names that are all one student's, such as `lab_2025_10001_ann`, are not a platform's.
            let owner =
                platforms::owner(&name_of(&path)).filter(|_| keys.len() > 1 || self.system.is_folder(&path));
            let plain = if self.system.is_folder(&path) {
                Some(name_of(&path))
            } else {
                stem(&path, &[&PROLOG[..], &[".zip"]].concat())
            };
            let Some(name) = owner.as_ref().map(|own| own.name.clone()).or(plain) else {
                self.other_files.push(path);
                continue;
            };
            let next = self.submissions.len();
            let index = owner
                .filter(|_| !self.system.is_folder(&path))
                .map_or(next, |own| *known.entry(own.key).or_insert(next));
            if index == next {
                self.submissions.push(Submission { name, ..Submission::default() });
            }
            let mut submission = std::mem::take(&mut self.submissions[index]);
            if submission.files.is_empty() {
                submission.path = path.clone();
            }
            self.fill(&mut submission, &path, 1, 0);
            let is_teachers = self.teachers.iter().any(|own| own.starts_with(self.system.identity(&path)));
            self.submissions[index] = submission;
            if is_teachers && self.submissions[index].files.is_empty() {
                self.submissions.pop();
            }
        }
        Ok(())
    }

    fn fill(&mut self, submission: &mut Submission, path: &Path, zips: usize, folders: usize) {
        let is_zip = self.is_zip(path) && zips < DEEPEST_ZIP;
        let is_folder = self.system.is_folder(path)
            && (folders == 0 || !self.system.metadata(path).is_ok_and(|metadata| metadata.is_link))
            && folders < DEEPEST_FOLDER;
        if !is_zip && !is_folder {
            let is_prolog = stem(path, &PROLOG).is_some() && self.system.is_file(path);
            return if is_prolog { &mut submission.files } else { &mut submission.other_files }
                .push(path.into());
        }
        let folder = if is_zip { self.unpack(path) } else { Ok(path.into()) };
        match folder.and_then(|folder| self.entries(&folder)) {
            Ok(all) => {
                all.iter().for_each(|own| self.fill(submission, own, zips + usize::from(is_zip), folders + 1))
            }
            Err(cause) => submission.trouble = Some(format!("{} is refused: {cause}", name_of(path))),
        }
    }

    /// In order of name, without what is hidden or the teacher's. A link to the teacher's is not hers.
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
        archive::unpack(&*self.system, zip, &path, &mut self.room)?;
        self.unpacked.push((folder, zip.to_owned()));
        Ok(path)
    }

    /// The text with the name of each zip for the folder that it was unpacked into.
    pub fn shown(&self, text: &str) -> String {
        self.unpacked.iter().rev().fold(text.to_owned(), |text, (folder, zip)| {
            text.replace(&*(**folder).as_ref().to_string_lossy(), &zip.to_string_lossy())
        })
    }
}
