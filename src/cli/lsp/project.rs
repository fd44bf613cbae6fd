//! Which files make up the program that a document belongs to.

use crate::plunit::LOAD_TEST_FILES;
use crate::program::{LoadError, LoadOptions, Program};
use crate::syntax::Span;
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub struct Project {
    files: Vec<PathBuf>,
    /// Text to load after them.
    typed: &'static str,
}

impl Project {
    /// Gives the project with its program, which is read without running any of it. The main files come first, if
    /// there are any. A `.plt` file goes with the `.pl` file beside it.
    pub fn read(
        path: &Path,
        main_files: &[PathBuf],
        options: &LoadOptions,
    ) -> Result<(Project, Program), LoadError> {
        let options = LoadOptions { external_loader: None, ..options.clone() };
        let mut project = Project { files: main_files.to_vec(), typed: "" };
        let tested = path.with_extension("pl");
        if path.extension().is_some_and(|extension| extension == "plt") && options.system.is_file(&tested) {
            project.files.push(tested);
            project.typed = LOAD_TEST_FILES;
        }
        let mut program = project.load(&options)?;
        if file_of(&program, path).is_none() {
            project.files.push(path.to_owned());
            program = project.load(&options)?;
        }
        Ok((project, program))
    }

    pub fn load(&self, options: &LoadOptions) -> Result<Program, LoadError> {
        Program::load_with_typed(&self.files, self.typed, options)
    }
}

/// The whole of the file whose identity is `path`.
pub fn file_of(program: &Program, path: &Path) -> Option<Span> {
    program.sources.files().find(|&file| program.system.identity(program.sources.path(file).as_ref()) == path)
}
