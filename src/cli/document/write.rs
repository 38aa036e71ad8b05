//! Writing a file whole or not at all.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

/// Replaces a file's content; on failure an existing file is left as it was.
pub fn write_atomically(path: &Path, text: &str) -> Result<(), String> {
    let name = format!("`{}`", path.display());
    if path.is_dir() {
        return Err(format!("{name} is a folder, not a file. Name a file inside it."));
    }
    replace(path, text).map_err(|error| match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => {
            format!("The folder of {name} does not exist. Create it, or name another.")
        }
        ErrorKind::PermissionDenied => format!("You do not have permission to write {name}."),
        kind => format!("Writing {name} failed: {kind}."),
    })
}

/// Writes beside the file, then renames, which the system does in one step.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let existing = path.metadata().ok();
    match &existing {
        // A rename would put a plain file in the place of a pipe or a device.
        Some(metadata) if !metadata.is_file() => return fs::write(path, text),
        Some(metadata) if metadata.permissions().readonly() => {
            return Err(ErrorKind::PermissionDenied.into());
        }
        _ => {}
    }
    // A symbolic link stays one: it is its target that changes.
    let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().ok_or(ErrorKind::NotFound)?;
    // Opened here so that it has the usual permissions, not a temporary file's private ones.
    let mut draft = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    draft.persist(&target)?;
    Ok(())
}
