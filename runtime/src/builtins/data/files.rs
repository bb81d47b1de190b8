//! Files and directories, and their names.

use super::text::Form;
use crate::{Exception, Machine, Outcome, Term};
use std::ffi::{CStr, CString, OsStr, OsString};
use std::fs;
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

/// The names that `tmp_file/2` gave. Their files are removed with the machine.
#[derive(Default)]
pub struct Temporaries(Vec<PathBuf>);

impl Drop for Temporaries {
    fn drop(&mut self) {
        for path in &self.0 {
            // The program may never have made the file, or may have removed it.
            let _ = fs::remove_file(path);
        }
    }
}

builtins! {
    "Files and directories";

    /// File exists and is not a directory.
    Effect "exists_file(+File)" |m, file| { Ok(fs::metadata(m.text_of(file)?).is_ok_and(|found| !found.is_dir())) }

    /// Directory exists and is a directory.
    Effect "exists_directory(+Directory)" |m, directory| { Ok(Path::new(&m.text_of(directory)?).is_dir()) }

    /// File can be used in this Mode: `read`, `write`, `append`, `execute`, `search`, `exist` or `none`.
    Effect "access_file(+File, +Mode)" |m, file, mode| {
        let (path, name) = (m.text_of(file)?, m.required_atom(mode)?);
        Ok(match m.atoms.text(name) {
            "none" => true,
            "exist" => allows(&path, libc::F_OK),
            "read" => allows(&path, libc::R_OK),
            "execute" | "search" => allows(&path, libc::X_OK),
            "write" | "append" if allows(&path, libc::F_OK) => allows(&path, libc::W_OK),
            "write" | "append" => allows(directory_name(&path), libc::W_OK),
            _ => return Err(m.domain_error("io_mode", mode)),
        })
    }

    /// Size is the length of File in bytes.
    Effect "size_file(+File, ?Size)" |m, file, size| {
        let bytes = m.on_path(file, "size", "file", |path| fs::metadata(path))?.len();
        let bytes = m.integer(bytes as i64);
        Ok(m.unify(size, bytes))
    }

    /// File was last changed at Time, in seconds since 1970.
    Effect "time_file(+File, ?Time)" |m, file, time| {
        let changed = m.on_path(file, "time", "file", |path| fs::metadata(path)?.modified())?;
        let seconds = m.float(match changed.duration_since(SystemTime::UNIX_EPOCH) {
            Ok(after) => after.as_secs_f64(),
            Err(before) => -before.duration().as_secs_f64(),
        });
        Ok(m.unify(time, seconds))
    }

    /// Removes File.
    Effect "delete_file(+File)" |m, file| {
        m.on_path(file, "delete", "file", |path| fs::remove_file(path)).map(|()| true)
    }

    /// Gives the file or directory From the name To.
    Effect "rename_file(+From, +To)" |m, from, to| {
        let to = m.text_of(to)?;
        m.on_path(from, "rename", "file", |path| fs::rename(path, to)).map(|()| true)
    }

    /// Makes Directory, whose parent must exist.
    Effect "make_directory(+Directory)" |m, directory| {
        m.on_path(directory, "create", "directory", |path| fs::create_dir(path)).map(|()| true)
    }

    /// Makes Directory and its parents, unless they exist.
    Effect "make_directory_path(+Directory)" |m, directory| {
        m.on_path(directory, "create", "directory", |path| fs::create_dir_all(path)).map(|()| true)
    }

    /// Removes Directory, which must be empty.
    Effect "delete_directory(+Directory)" |m, directory| {
        m.on_path(directory, "delete", "directory", |path| fs::remove_dir(path)).map(|()| true)
    }

    /// Names is the sorted list of the entries of Directory, with `.` and `..`.
    Effect "directory_files(+Directory, ?Names)" |m, directory, names| {
        let entries: Vec<fs::DirEntry> = m.on_path(directory, "read", "directory", |path| fs::read_dir(path)?.collect())?;
        let mut found = std::collections::BTreeSet::from([".".to_owned(), "..".to_owned()]);
        for entry in entries {
            found.insert(m.unicode(entry.file_name())?);
        }
        let list = m.list_of_texts(found.iter().map(String::as_str), Form::Atom)?;
        Ok(m.unify(names, list))
    }

    /// Names is the sorted list of the files that match Pattern, with the shell's `*`, `?`, `[...]`, `{A,B}`
    /// and `~`. A Pattern with no wildcard gives itself, whether or not the file exists.
    Effect "expand_file_name(+Pattern, ?Names)" |m, pattern, names| {
        let mut found = Vec::new();
        for name in m.on_path(pattern, "read", "file", glob)? {
            found.push(m.unicode(name)?);
        }
        let list = m.list_of_texts(found.iter().map(String::as_str), Form::Atom)?;
        Ok(m.unify(names, list))
    }

    /// Old is the process's working directory, ending in `/`. It then becomes New, unless that is `''`.
    Effect "working_directory(?Old, +New)" |m, old, new| {
        let current = m.absolute(crate::atom::DOT.term())?;
        if !m.unify_text(old, &format!("{}/", current.trim_end_matches('/')), Form::Atom)? {
            return Ok(false);
        }
        if new != crate::atom::EMPTY.term() {
            m.on_path(new, "change", "directory", |path| std::env::set_current_dir(path))?;
        }
        Ok(true)
    }

    /// Absolute is File from the root, without `.` and `..`. Symbolic links are not followed.
    Effect "absolute_file_name(+File, ?Absolute)" |m, file, absolute| {
        let path = m.absolute(file)?;
        m.unify_text(absolute, &path, Form::Atom)
    }

    /// File is a new name in the directory for temporary files, with Base in it. If the program makes the
    /// file, it is removed when the program ends.
    Effect "tmp_file(+Base, -File)" |m, base, file| {
        let directory = m.environment_variable("TMPDIR")?.unwrap_or_else(|| "/tmp".to_owned());
        let unique = crate::arithmetic::random::Random::default().state();
        let path = format!("{}/andor_{}_{unique:016x}", directory.trim_end_matches('/'), m.text_of(base)?);
        m.data.temporaries.0.push(PathBuf::from(&path));
        m.unify_text(file, &path, Form::Atom)
    }

    /// File starts at the root.
    Pure "is_absolute_file_name(+File)" |m, file| { Ok(m.text_of(file)?.starts_with('/')) }

    /// Name is the last part of Path.
    Pure "file_base_name(+Path, ?Name)" |m, path, name| {
        let path = m.text_of(path)?;
        let trimmed = path.trim_end_matches('/');
        let base = if trimmed.is_empty() { &path[..path.len().min(1)] } else { last_part(trimmed) };
        m.unify_text(name, base, Form::Atom)
    }

    /// Directory is Path without its last part.
    Pure "file_directory_name(+Path, ?Directory)" |m, path, directory| {
        let path = m.text_of(path)?;
        m.unify_text(directory, directory_name(&path), Form::Atom)
    }

    /// Name is Base, a dot and Extension. An Extension that Base already has is not added again.
    Sensitive "file_name_extension(?Base, ?Extension, ?Name)" |m, base, extension, name| {
        m.file_name_extension(base, extension, name)
    }
}

fn allows(path: &str, mode: libc::c_int) -> bool {
    // SAFETY: the call only reads the name, which ends in a zero.
    CString::new(path).is_ok_and(|name| unsafe { libc::access(name.as_ptr(), mode) } == 0)
}

fn glob(pattern: &str) -> io::Result<Vec<OsString>> {
    let pattern = CString::new(pattern)?;
    // SAFETY: all zeros are an empty `glob_t`, which `glob` fills with `gl_pathc` C strings.
    unsafe {
        let mut found: libc::glob_t = std::mem::zeroed();
        libc::glob(
            pattern.as_ptr(),
            libc::GLOB_BRACE | libc::GLOB_TILDE | libc::GLOB_NOMAGIC,
            None,
            &mut found,
        );
        let name =
            |index| OsStr::from_bytes(CStr::from_ptr(*found.gl_pathv.add(index)).to_bytes()).to_owned();
        let names = (0..found.gl_pathc).map(name).collect();
        libc::globfree(&mut found);
        Ok(names)
    }
}

fn last_part(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}

fn directory_name(path: &str) -> &str {
    match path.trim_end_matches('/').rsplit_once('/').map(|(parent, _)| parent.trim_end_matches('/')) {
        Some(parent) if !parent.is_empty() => parent,
        _ if path.starts_with('/') => "/",
        _ => ".",
    }
}

impl Machine {
    /// The Prolog error for the system's refusal to do `action` to `culprit`, a thing of this kind.
    pub(super) fn file_error(
        &mut self,
        error: &io::Error,
        action: &str,
        kind: &str,
        culprit: Term,
    ) -> Exception {
        let formal = match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => self.existence_error(kind, culprit),
            ErrorKind::InvalidInput | ErrorKind::InvalidFilename => self.domain_error(kind, culprit),
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => self.resource_error("disk_space"),
            _ => self.permission_error(action, kind, culprit),
        };
        self.with_detail(formal, &error.kind().to_string())
    }

    fn on_path<T>(
        &mut self,
        name: Term,
        action: &str,
        kind: &str,
        work: impl FnOnce(&str) -> io::Result<T>,
    ) -> Result<T, Exception> {
        work(&self.text_of(name)?).map_err(|error| self.file_error(&error, action, kind, name))
    }

    fn absolute(&mut self, name: Term) -> Result<String, Exception> {
        let whole =
            self.on_path(name, "access", "file", |path| std::path::absolute(Path::new(".").join(path)))?;
        let mut path = PathBuf::new();
        for part in whole.components() {
            if part == Component::ParentDir {
                path.pop();
            } else {
                path.push(part);
            }
        }
        self.unicode(path)
    }

    fn file_name_extension(&mut self, base: Term, extension: Term, name: Term) -> Outcome {
        let suffix = if extension.is_var() { None } else { Some(self.text_of(extension)?) };
        let suffix = suffix
            .map(|text| if text.is_empty() || text.starts_with('.') { text } else { format!(".{text}") });
        if name.is_var() {
            let (mut text, suffix) = (self.text_of(base)?, suffix.ok_or(Exception::Instantiation)?);
            if !text.ends_with(&suffix) {
                text.push_str(&suffix);
            }
            return self.unify_text(name, &text, Form::Atom);
        }
        let text = self.text_of(name)?;
        let stem = match (suffix, last_part(&text).rsplit_once('.')) {
            (Some(suffix), _) => text.strip_suffix(&suffix),
            (None, Some((_, found))) => {
                self.unify_text(extension, found, Form::Atom)?.then(|| &text[..text.len() - found.len() - 1])
            }
            (None, None) => self.unify_text(extension, "", Form::Atom)?.then_some(&*text),
        };
        stem.map_or(Ok(false), |stem| self.unify_text(base, stem, Form::Atom))
    }
}
