//! The files that a notebook shows as pictures.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::percent_decode_str;

use report::Message;

/// A picture used many times is copied each time, so a small file could fill the memory.
pub const MAX_PICTURE_BYTES: usize = 128 << 20;

/// Reads the pictures of one notebook.
pub struct Pictures<'a> {
    folder: &'a Path,
    room: u64,
}

pub struct Picture {
    /// From the notebook's folder.
    pub name: String,
    /// From the current folder.
    pub path: PathBuf,
    pub media_type: &'static str,
    bytes: Vec<u8>,
}

impl<'a> Pictures<'a> {
    pub fn beside(notebook: &'a Path) -> Self {
        Self { folder: notebook.parent().unwrap_or(Path::new("")), room: MAX_PICTURE_BYTES as u64 }
    }

    /// The picture at an address, or the reason why there is none, with a hint.
    pub fn load(&mut self, address: &str) -> Result<Picture, Message> {
        let name = file_name(address)?;
        let path = self.folder.join(&name);
        let unreadable = |error: std::io::Error| match error.kind() {
            ErrorKind::PermissionDenied => Message("you do not have permission to read it."),
            _ => MISSING,
        };
        // Asked before opening, because opening a pipe that has no writer never returns.
        let file = Some(path.metadata().map_err(unreadable)?).filter(fs::Metadata::is_file).ok_or(MISSING)?;
        self.room = self
            .room
            .checked_sub(file.len())
            .ok_or(Message("it takes the pictures past 128 MB. Use fewer or smaller ones."))?;
        let bytes = fs::read(&path).map_err(unreadable)?;
        // The content decides, so that a notebook cannot have just any file published.
        let media_type =
            media_type(&bytes).ok_or(Message("browsers cannot show its format. Save it as PNG or SVG."))?;
        Ok(Picture { name, path, media_type, bytes })
    }
}

impl Picture {
    pub fn data_uri(&self) -> String {
        format!("data:{};base64,{}", self.media_type, BASE64_STANDARD.encode(&self.bytes))
    }
}

const MISSING: Message =
    Message("the file is missing. Check its name, which starts from the notebook's folder.");

fn file_name(address: &str) -> Result<String, Message> {
    let path = address.split(['#', '?']).next().unwrap_or(address);
    let name = percent_decode_str(path).decode_utf8_lossy();
    if address.starts_with("attachment:") {
        Err(Message("its cell has no such attachment. Paste it in again."))
    } else if name.starts_with(['/', '\\']) || name.split('/').next().is_some_and(|it| it.contains(':')) {
        Err(Message("its address does not start from the notebook's folder. Save a copy there."))
    } else {
        Ok(name.into())
    }
}

fn media_type(bytes: &[u8]) -> Option<&'static str> {
    const SHOWN: [&str; 7] = ["avif", "bmp", "gif", "ico", "jpg", "png", "webp"];
    let text = String::from_utf8_lossy(bytes);
    if text.trim_start_matches('\u{feff}').trim_start().starts_with('<') && text.contains("<svg") {
        return Some("image/svg+xml");
    }
    infer::get(bytes).filter(|kind| SHOWN.contains(&kind.extension())).map(|kind| kind.mime_type())
}

/// An attribute's value, still escaped; the sanitiser writes each one as ` name="value"`.
pub fn attribute<'a>(attributes: &'a str, name: &str) -> Option<&'a str> {
    let parts: Vec<&str> = attributes.split('"').collect();
    parts.chunks_exact(2).find_map(|pair| (pair[0].trim().strip_suffix('=') == Some(name)).then_some(pair[1]))
}

/// The text that the sanitiser has escaped.
pub fn unescaped(html: &str) -> String {
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&nbsp;", "\u{a0}"), ("&amp;", "&")];
    entities.into_iter().fold(html.to_owned(), |text, (entity, sign)| text.replace(entity, sign))
}
