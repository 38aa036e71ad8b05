//! Files in the encodings and line endings that editors produce, read as text.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const MAX_MEGABYTES: u64 = 64;
const MAX_BYTES: u64 = MAX_MEGABYTES << 20;

/// The text of a file, with LF line endings, or a sentence that says why there is none.
pub fn read_text(path: &Path) -> Result<String, String> {
    let name = format!("`{}`", path.display());
    // Asked before opening, because opening a pipe that has no writer never returns.
    let metadata = path.metadata().map_err(|error| unreadable(&name, &error))?;
    if metadata.is_dir() {
        return Err(tr!("{name} is a folder, not a file. Name a file inside it."));
    }
    if !metadata.is_file() {
        return Err(tr!("{name} is a device or a pipe, not a file, so reading it might never end. \
             Save the text in a file first."));
    }
    if metadata.len() > MAX_BYTES {
        return Err(too_large(&name));
    }
    let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
    read_from(file, &name)
}

/// The text that a reader gives, with LF line endings; `name` is what messages call it.
pub fn read_from(reader: impl Read, name: &str) -> Result<String, String> {
    let mut bytes = Vec::new();
    let length = reader.take(MAX_BYTES + 1).read_to_end(&mut bytes);
    if length.map_err(|error| unreadable(name, &error))? as u64 > MAX_BYTES {
        return Err(too_large(name));
    }
    let (text, _, _) = encoding_of(&bytes).decode(&bytes);
    if is_binary(&text) {
        return Err(tr!(
            "The content of {name} is binary, not text. Save the program as plain text, in UTF-8."
        ));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The likeliest encoding of some bytes; a byte-order mark overrules it when they are decoded.
fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    // Programs are mostly ASCII, so in UTF-16 one byte of most pairs is zero.
    let zeros_from = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros_from(0), zeros_from(1));
    if bytes.len().is_multiple_of(2) && even.max(odd) * 8 > bytes.len() {
        if odd > even { UTF_16LE } else { UTF_16BE }
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Whether decoded bytes hold a NUL, or more control characters than stray ones in a text.
fn is_binary(text: &str) -> bool {
    let controls = text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    text.contains('\0') || controls > 2 && controls * 50 > text.len()
}

/// The sentence for an input past the limit.
fn too_large(name: &str) -> String {
    tr!("There is more than {MAX_MEGABYTES} MB in {name}, which is the most that is read.")
}

/// The sentence for an error of the system.
fn unreadable(name: &str, error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => {
            tr!("There is no file {name}. Check its name and its folder.")
        }
        ErrorKind::PermissionDenied => tr!("You do not have permission to read {name}."),
        _ => tr!("Reading {name} failed: {error}."),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PROGRAM: &str = "été := 4;\np := été × 2";

    fn decoded(bytes: &[u8]) -> Result<String, String> {
        read_from(bytes, "the input")
    }

    #[test]
    fn every_encoding_and_line_ending_gives_the_same_text() {
        for ending in ["\n", "\r\n", "\r"] {
            let text = PROGRAM.replace('\n', ending);
            let mut files = vec![WINDOWS_1252.encode(&text).0.into_owned()];
            for text in [format!("\u{feff}{text}"), text] {
                files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
                files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
                files.push(text.into_bytes());
            }
            for bytes in files {
                assert_eq!(decoded(&bytes).as_deref(), Ok(PROGRAM), "{bytes:?}");
            }
        }
    }

    #[test]
    fn windows_punctuation_and_empty_input_are_read() {
        assert_eq!(decoded(b"x\x92 \x96 1").as_deref(), Ok("x’ – 1"));
        assert_eq!(decoded(b"").as_deref(), Ok(""));
    }

    #[test]
    fn binary_and_endless_input_is_refused() {
        let picture = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x10\0\0\0\x10";
        assert!(decoded(picture).unwrap_err().contains("binary"));
        assert!(read_from(io::repeat(b'x'), "the input").unwrap_err().contains("64 MB"));
    }

    #[test]
    fn a_file_is_read_and_a_missing_one_or_a_folder_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("power.imp");
        assert!(read_text(&path).unwrap_err().starts_with("There is no file"));
        assert!(read_text(folder.path()).unwrap_err().contains("is a folder"));
        std::fs::write(&path, PROGRAM).unwrap();
        assert_eq!(read_text(&path).as_deref(), Ok(PROGRAM));
    }

    #[cfg(unix)]
    #[test]
    fn a_pipe_with_no_writer_is_refused_without_blocking() {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        assert!(read_text(&pipe).unwrap_err().contains("a pipe"));
    }
}
