//! `%include` is silent, and reads a file in any encoding.

use std::fs;

use tempfile::TempDir;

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
