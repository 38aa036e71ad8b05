//! Writing several files whole, or none of them.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile};

/// Replaces the content of each file; on failure every existing one is left as it was.
pub fn write_all_or_none(files: &[(PathBuf, String)]) -> Result<(), String> {
    let mut drafts = Vec::new();
    for (path, text) in files {
        drafts.push(Draft::new(path, text).map_err(|error| failure(path, &error))?);
    }
    let mut replaced = Vec::new();
    for (draft, (path, text)) in drafts.into_iter().zip(files) {
        let written = match draft {
            Some(draft) => draft.publish().map(|done| replaced.push(done)),
            None => fs::write(path, text),
        };
        if let Err(error) = written {
            replaced.into_iter().rev().for_each(Replaced::undo);
            return Err(failure(path, &error));
        }
    }
    Ok(())
}

fn failure(path: &Path, error: &io::Error) -> String {
    let name = format!("`{}`", path.display());
    match error.kind() {
        ErrorKind::IsADirectory => tr!("{name} is a folder, not a file. Name a file inside it."),
        ErrorKind::NotFound | ErrorKind::NotADirectory => {
            tr!("The folder of {name} does not exist. Create it, or name another.")
        }
        ErrorKind::PermissionDenied => tr!("You do not have permission to write {name}."),
        kind => tr!("Writing {name} failed: {kind}."),
    }
}

/// A file's new content, beside it. The system renames it in one step.
struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

/// A file that has its new content, and what it takes to go back.
struct Replaced {
    target: PathBuf,
    old: io::Result<NamedTempFile<()>>,
}

impl Draft {
    /// None for a pipe or a device, which a rename would replace with a plain file.
    fn new(path: &Path, text: &str) -> io::Result<Option<Self>> {
        let existing = path.metadata().ok();
        match &existing {
            Some(metadata) if metadata.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Some(metadata) if !metadata.is_file() => return Ok(None),
            Some(metadata) if metadata.permissions().readonly() => {
                return Err(ErrorKind::PermissionDenied.into());
            }
            _ => {}
        }
        // A symbolic link stays one: it is its target that changes.
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        // Opened here so that it has the usual permissions, not a temporary file's private ones.
        let mut file = Builder::new().make_in(folder_of(&target)?, |path| fs::File::create_new(path))?;
        if let Some(metadata) = existing {
            file.as_file().set_permissions(metadata.permissions())?;
        }
        file.write_all(text.as_bytes())?;
        file.as_file().sync_all()?;
        Ok(Some(Self { file, target }))
    }

    fn publish(self) -> io::Result<Replaced> {
        let Self { file, target } = self;
        let old = Builder::new().make_in(folder_of(&target)?, |copy| {
            // Not every file system has links.
            fs::hard_link(&target, copy).or_else(|_| fs::copy(&target, copy).map(drop))
        });
        file.persist(&target)?;
        Ok(Replaced { target, old })
    }
}

impl Replaced {
    fn undo(self) {
        // The failure that led here is the one to report.
        match self.old {
            Ok(old) => drop(old.persist(self.target)),
            Err(error) if error.kind() == ErrorKind::NotFound => drop(fs::remove_file(self.target)),
            Err(_) => {}
        }
    }
}

fn folder_of(file: &Path) -> io::Result<&Path> {
    file.parent().ok_or(ErrorKind::NotFound.into())
}
