//! `%include`, and the files that it cannot take.

use std::fs;

use tempfile::TempDir;

use super::assert_says;
use crate::session::Session;

/// A session whose notebook lies beside these files.
fn beside(files: &[(&str, &[u8])]) -> (Session, TempDir) {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("course")).unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let mut session = Session::for_data();
    session.enter(folder.path().join("notebook.ipynb"));
    (session, folder)
}

#[test]
fn a_file_runs_silently_and_includes_its_neighbours() {
    let (mut session, _folder) = beside(&[
        ("course/week 1.txt", b"%include double.fun\n%%imp define up\nx := x + 1\n%default imp sos"),
        ("course/double.fun", b"let double n = 2 * n"),
    ]);
    for line in ["%include course/week 1.txt", "%include \"course/week 1.txt\""] {
        let reports = session.reports(line);
        assert!(
            reports.len() == 1 && reports[0].error.is_none() && reports[0].blocks.is_empty(),
            "{reports:?}"
        );
    }
    assert_eq!(session.json("%%fun\ndouble 4")["result"], "8");
    assert_eq!(session.json("up; up")["steps"][1]["state"]["x"], "2");
}

#[test]
fn a_files_extension_wins_over_the_includers_default() {
    let (mut session, _folder) = beside(&[("double.fun", b"let double n = 2 * n")]);
    assert_eq!(session.json("%default imp sos\n%include double.fun")["outcome"], "done");
    assert_eq!(session.json("skip")["view"], "small-step");
}

#[test]
fn a_file_is_read_in_every_encoding_and_line_ending() {
    let text = "%%lea\r\nlet été = 2 × 3\r%%lea\nlet n = été";
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
    let latin1 = text.chars().map(|sign| sign as u8).collect();
    let windows = b"%%lea\nlet n = 7 \x96 1".to_vec();
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        latin1,
        windows,
    ] {
        let (mut session, _folder) = beside(&[("cells", &bytes)]);
        assert_eq!(session.json("%include cells\n%%lea\nn")["result"], "6", "{bytes:?}");
    }
}

#[test]
fn a_file_that_cannot_be_included_is_explained_and_defines_nothing() {
    let (mut session, _folder) = beside(&[
        ("ping", b"%%lea\nlet n = 1\n%include course/pong"),
        ("course/pong", b"%include ../ping"),
        ("wrong", b"%%lea\nlet n = 1\n%%imp\nx := true"),
        ("unexpected", b"%%lea\nlet n = 1\n%%lea --expect 2\nn"),
        ("other.ipynb", b"{}"),
    ]);
    for (file, words) in [
        ("ping", "cycle"),
        ("absent", "absent"),
        ("course", "folder"),
        ("wrong", "line 4, column 6"),
        ("unexpected", "Expected `2`"),
        ("other.ipynb", "not a notebook"),
    ] {
        assert_says(&session.json(&format!("%include {file}")), "error", words);
        assert_says(&session.json("%who"), "done", "0 definitions");
    }
}
