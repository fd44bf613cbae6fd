//! Files, processes and the environment. Each request here asks `Outside::permit` before all else,
//! so without `--allow-io` not even an error tells whether a file exists.

use super::answers::{Answers, boolean, count};
use super::arguments::any_text;
use super::outside::World;
use super::streams::{Device, Stream, handle};
use super::{Channel, Host, HostError, HostResult, arguments};
use crate::syntax::{Term, is_variable};
use crate::system::{FileOperation, ShellCommand, System, WriteMode};
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

/// A bound is needed, since a file is read whole on opening, and a device such as /dev/zero has no end.
const MAX_FILE_SIZE: u64 = 1 << 28;

pub fn solve(host: &mut Host, name: &str, args: &[Term]) -> HostResult<Option<Answers>> {
    let (action, kind, is_write) = match (name, args.len()) {
        ("open", 4) => ("open", "source_sink", false),
        ("exists_file" | "exists_directory", 1)
        | ("access_file" | "size_file" | "time_file" | "directory_files" | "absolute_file_name", 2) => {
            ("access", "source_sink", false)
        }
        ("delete_file" | "make_directory" | "make_directory_path" | "delete_directory", 1)
        | ("rename_file" | "copy_file" | "working_directory" | "tmp_file", 2) => {
            ("access", "source_sink", true)
        }
        ("shell", 2) => ("access", "process", true),
        ("getenv", 2) => ("access", "environment", false),
        ("setenv", 2) | ("unsetenv", 1) => ("access", "environment", true),
        _ => return Ok(None),
    };
    host.outside.permit(action, kind, &args[0])?;
    if name == "open" {
        return open(host, &args[0], &args[1], &args[3]).map(Some);
    }
    // working_directory/2 has its result first, and all the others last.
    let (subject, result) = if name == "working_directory" { (&args[1], 0) } else { (&args[0], 1) };
    let text = if result == 0 && is_variable(subject) { ".".into() } else { any_text(subject)? };
    let second = match name {
        "access_file" | "rename_file" | "copy_file" | "setenv" => any_text(&args[1])?,
        _ => "".into(),
    };
    let request = format!("{name} {text} {second}");
    let act = |world: &mut World| {
        perform(world, name, &text, &second).map_err(|error| failure(&error, "access", "file", subject))
    };
    let reply =
        if is_write { host.outside.change(&request, act) } else { host.outside.observe(&request, act) }?;
    Ok(Some(match reply.args() {
        [value] => Answers::bind(result, value.clone()),
        _ => Answers::when(reply == boolean(true)),
    }))
}

fn failure(error: &io::Error, action: &str, kind: &str, file: &Term) -> HostError {
    let fault = match error.kind() {
        ErrorKind::NotFound => HostError::existence(kind, file),
        ErrorKind::FileTooLarge => return HostError::too_large("file_size", "256 MiB"),
        _ => HostError::permission(action, kind, file),
    };
    fault.with_message(&error.to_string())
}

/// Carries out a request, and returns `true`, `false` or `value(Result)`.
fn perform(world: &mut World, name: &str, text: &str, second: &str) -> io::Result<Term> {
    let path = world.directory.join(text);
    let value = |result: Term| Term::app("value", [result]);
    let path_value = |path: &Path| value(Term::atom(path.to_string_lossy()));
    let (system, target) = (&*world.system.clone(), world.directory.join(second));
    let operate = |operation| system.operate(&path, operation).map(|()| boolean(true));
    Ok(match name {
        "exists_file" => boolean(system.is_file(&path)),
        "exists_directory" => boolean(system.is_folder(&path)),
        "access_file" => boolean(accessible(system, &path, second)),
        "size_file" => value(count(system.metadata(&path)?.size as usize)),
        "time_file" => value(Term::Float(system.metadata(&path)?.modified.as_secs_f64())),
        "directory_files" => {
            let entries = system.list(&path)?;
            let names =
                entries.iter().filter_map(|entry| Some(Term::atom(entry.file_name()?.to_string_lossy())));
            value(Term::list([".", ".."].map(Term::atom).into_iter().chain(names)))
        }
        "absolute_file_name" => path_value(&absolute(system, &path)?),
        "delete_file" => operate(FileOperation::Delete)?,
        "make_directory" => operate(FileOperation::MakeFolder)?,
        "make_directory_path" => operate(FileOperation::MakeFolderAndParents)?,
        "delete_directory" => operate(FileOperation::DeleteFolder)?,
        "rename_file" => operate(FileOperation::RenameTo(&target))?,
        "copy_file" => operate(FileOperation::CopyTo(&target))?,
        "working_directory" => {
            system.list(&path)?;
            let previous = absolute(system, &world.directory.join("."))?;
            world.directory = absolute(system, &path)?;
            path_value(&previous.join(""))
        }
        // Only a free name is wanted, so the folder is deleted at once.
        "tmp_file" => path_value((*system.temporary_folder(&format!("pl_{text}_"))?).as_ref()),
        "shell" => {
            let (folder, environment, time_limit) = (&world.directory, &world.environment, world.time_left);
            let result = system.run_shell(ShellCommand { line: text, folder, environment, time_limit })?;
            (world.output)(Channel::Out, &result.stdout);
            (world.output)(Channel::Err, &result.stderr);
            value(Term::Int(result.status.into()))
        }
        "getenv" => {
            let entry =
                world.environment.get(text).cloned().unwrap_or_else(|| system.environment_variable(text));
            entry.map_or(boolean(false), |entry| value(Term::atom(entry)))
        }
        _ => {
            world.environment.insert(text.to_owned(), (name == "setenv").then(|| second.to_owned()));
            boolean(true)
        }
    })
}

fn absolute(system: &dyn System, path: &Path) -> io::Result<PathBuf> {
    let mut plain = PathBuf::new();
    for component in system.absolute(path)?.components() {
        if component == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(component);
        }
    }
    Ok(plain)
}

fn accessible(system: &dyn System, path: &Path, mode: &str) -> bool {
    let writable = |path: &Path| system.metadata(path).is_ok_and(|entry| !entry.is_read_only);
    match mode {
        "none" => true,
        "read" if system.is_file(path) => system.open(path).is_ok(),
        "write" | "append" if system.exists(path) => writable(path),
        "write" | "append" => absolute(system, path).is_ok_and(|path| path.parent().is_some_and(writable)),
        _ => system.exists(path),
    }
}

fn open(host: &mut Host, file: &Term, mode: &Term, options: &Term) -> HostResult<Answers> {
    let name = any_text(file)?;
    let options = arguments::options(options)?;
    let has =
        |name, value| options.iter().any(|option| (option.0, option.1.as_atom()) == (name, Some(value)));
    let bytewise = has("type", "binary") || has("encoding", "octet") || has("encoding", "iso_latin_1");
    let open_error = |error| failure(&error, "open", "source_sink", file);
    let mut stream = match arguments::atom(mode)? {
        "read" => {
            let read = |world: &mut World| {
                contents(&*world.system, &world.directory.join(&*name), bytewise).map_err(open_error)
            };
            Stream::reading(arguments::atom(&host.outside.observe(&format!("read {name}"), read)?)?)
        }
        mode @ ("write" | "append" | "update") => {
            let id = host.state.streams.next_id;
            host.outside.change(&format!("{mode} {name}"), |world| {
                let mode = match mode {
                    "write" => WriteMode::Truncate,
                    "append" => WriteMode::Append,
                    _ => WriteMode::Overwrite,
                };
                let file = world.system.create(&world.directory.join(&*name), mode).map_err(open_error)?;
                world.files.insert(id, file);
                Ok(boolean(true))
            })?;
            Stream::new(Device::File { append: mode == "append" })
        }
        _ => return Err(HostError::domain("io_mode", mode)),
    };
    (stream.file, stream.bytewise) = (Some(name), bytewise);
    let id = host.state.streams.add(stream);
    for (_, alias) in options.iter().filter(|(option, _)| *option == "alias") {
        host.state.streams.add_alias(id, arguments::atom(alias)?);
    }
    Ok(Answers::bind(2, handle(id)))
}

/// Text that is not UTF-8 is taken as Latin-1, so that no byte of it is lost.
fn contents(system: &dyn System, path: &Path, bytewise: bool) -> io::Result<Term> {
    let bytes = system.read(path, MAX_FILE_SIZE)?;
    if bytes.len() as u64 == MAX_FILE_SIZE {
        return Err(ErrorKind::FileTooLarge.into());
    }
    Ok(match std::str::from_utf8(&bytes) {
        Ok(text) if !bytewise => Term::atom(text.strip_prefix('\u{feff}').unwrap_or(text)),
        _ => Term::atom(String::from_iter(bytes.into_iter().map(char::from))),
    })
}
