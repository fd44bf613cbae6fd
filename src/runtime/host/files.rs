//! Files, processes and the environment. Each request here asks `Outside::permit` before all else,
//! so without `--allow-io` not even an error tells whether a file exists.

use super::Host;
use super::answers::{Answers, boolean, count};
use super::arguments::{self, any_text, is_var};
use super::fault::{Fault, Served};
use super::outside::World;
use super::streams::{Device, Stream, handle};
use crate::syntax::Term;
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read};
use std::path::{Component, Path, PathBuf};
use std::time::UNIX_EPOCH;

/// A file is read whole when it is opened, and a device such as /dev/zero has no end.
const LARGEST_FILE: u64 = 1 << 28;

pub fn solve(host: &mut Host, name: &str, args: &[Term]) -> Served<Option<Answers>> {
    let (action, kind, changes) = match (name, args.len()) {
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
    let text = if result == 0 && is_var(subject) { ".".into() } else { any_text(subject, "text")? };
    let second = match name {
        "access_file" | "rename_file" | "copy_file" | "setenv" => any_text(&args[1], "text")?,
        _ => "".into(),
    };
    let request = format!("{name} {text} {second}");
    let act = |world: &mut World| {
        perform(world, name, &text, &second).map_err(|error| failure(&error, "access", "file", subject))
    };
    let reply =
        if changes { host.outside.change(&request, act) } else { host.outside.observe(&request, act) }?;
    Ok(Some(match reply.args() {
        [value] => Answers::bind(result, value.clone()),
        _ => Answers::when(reply == boolean(true)),
    }))
}

fn failure(error: &io::Error, action: &str, kind: &str, file: &Term) -> Fault {
    let fault = match error.kind() {
        ErrorKind::NotFound => Fault::existence(kind, file),
        ErrorKind::FileTooLarge => {
            return Fault::caused("resource_error", "file_size").saying("the fixed limit is 256 MiB");
        }
        _ => Fault::permission(action, kind, file),
    };
    fault.saying(&error.to_string())
}

/// `true`, `false` or `value(Result)`.
fn perform(world: &mut World, name: &str, text: &str, second: &str) -> io::Result<Term> {
    let path = world.directory.join(text);
    let value = |result: Term| Term::app("value", [result]);
    let path_value = |path: &Path| value(Term::atom(path.to_string_lossy()));
    let done = |()| boolean(true);
    Ok(match name {
        "exists_file" => boolean(path.is_file()),
        "exists_directory" => boolean(path.is_dir()),
        "access_file" => boolean(accessible(&path, second)),
        "size_file" => value(count(path.metadata()?.len() as usize)),
        "time_file" => {
            let age = path.metadata()?.modified()?.duration_since(UNIX_EPOCH).unwrap_or_default();
            value(Term::Float(age.as_secs_f64()))
        }
        "directory_files" => {
            let names = fs::read_dir(path)?.map(|entry| Ok(Term::atom(entry?.file_name().to_string_lossy())));
            let names = names.collect::<io::Result<Vec<Term>>>()?;
            value(Term::list([".", ".."].map(Term::atom).into_iter().chain(names)))
        }
        "absolute_file_name" => path_value(&absolute(&path)?),
        "delete_file" => fs::remove_file(path).map(done)?,
        "make_directory" => fs::create_dir(path).map(done)?,
        "make_directory_path" => fs::create_dir_all(path).map(done)?,
        "delete_directory" => fs::remove_dir(path).map(done)?,
        "rename_file" => fs::rename(path, world.directory.join(second)).map(done)?,
        "copy_file" => fs::copy(path, world.directory.join(second)).map(drop).map(done)?,
        "working_directory" => {
            fs::read_dir(&path)?;
            let previous = absolute(&world.directory.join("."))?;
            world.directory = absolute(&path)?;
            path_value(&previous.join(""))
        }
        "tmp_file" => path_value(tempfile::Builder::new().prefix(&format!("pl_{text}_")).tempfile()?.path()),
        "shell" => value(Term::Int(super::shell::run(world, text)?.into())),
        "getenv" => {
            let found = world.environment.get(text).cloned().unwrap_or_else(|| std::env::var(text).ok());
            found.map_or(boolean(false), |found| value(Term::atom(found)))
        }
        _ => {
            world.environment.insert(text.to_owned(), (name == "setenv").then(|| second.to_owned()));
            boolean(true)
        }
    })
}

fn absolute(path: &Path) -> io::Result<PathBuf> {
    let mut plain = PathBuf::new();
    for component in std::path::absolute(path)?.components() {
        if component == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(component);
        }
    }
    Ok(plain)
}

fn accessible(path: &Path, mode: &str) -> bool {
    let writable = |path: &Path| path.metadata().is_ok_and(|found| !found.permissions().readonly());
    match mode {
        "none" => true,
        "read" if path.is_file() => File::open(path).is_ok(),
        "write" | "append" if path.exists() => writable(path),
        "write" | "append" => absolute(path).is_ok_and(|path| path.parent().is_some_and(writable)),
        _ => path.exists(),
    }
}

fn open(host: &mut Host, file: &Term, mode: &Term, options: &Term) -> Served<Answers> {
    let name = any_text(file, "text")?;
    let options = arguments::options(options)?;
    let bytewise = options.iter().any(|(option, value)| {
        matches!(
            (*option, value.as_atom()),
            ("type", Some("binary")) | ("encoding", Some("octet" | "iso_latin_1"))
        )
    });
    let refused = |error| failure(&error, "open", "source_sink", file);
    let mut stream = match arguments::atom(mode)? {
        "read" => {
            let read = |world: &mut World| contents(&world.directory.join(&*name), bytewise).map_err(refused);
            Stream::reading(arguments::atom(&host.outside.observe(&format!("read {name}"), read)?)?)
        }
        mode @ ("write" | "append" | "update") => {
            let id = host.state.streams.next_id();
            host.outside.change(&format!("{mode} {name}"), |world| {
                let mut how = OpenOptions::new();
                how.write(true).create(true).truncate(mode == "write").append(mode == "append");
                world.files.insert(id, how.open(world.directory.join(&*name)).map_err(refused)?);
                Ok(boolean(true))
            })?;
            Stream::new(Device::File { append: mode == "append" })
        }
        _ => return Err(Fault::domain("io_mode", mode)),
    };
    (stream.file, stream.bytewise) = (Some(name), bytewise);
    let id = host.state.streams.add(stream);
    for (_, alias) in options.iter().filter(|(option, _)| *option == "alias") {
        host.state.streams.name(id, arguments::atom(alias)?);
    }
    Ok(Answers::bind(2, handle(id)))
}

/// Text that is not UTF-8 is taken as Latin-1, so that no byte of it is lost.
fn contents(path: &Path, bytewise: bool) -> io::Result<Term> {
    let mut bytes = Vec::new();
    if File::open(path)?.take(LARGEST_FILE).read_to_end(&mut bytes)? as u64 == LARGEST_FILE {
        return Err(ErrorKind::FileTooLarge.into());
    }
    Ok(match std::str::from_utf8(&bytes) {
        Ok(text) if !bytewise => Term::atom(text.strip_prefix('\u{feff}').unwrap_or(text)),
        _ => Term::atom(String::from_iter(bytes.into_iter().map(char::from))),
    })
}
