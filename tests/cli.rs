//! `petitpas run` and `petitpas export`.

use std::fs;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

struct Folder(TempDir);

struct Ran {
    status: Option<i32>,
    output: String,
    errors: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, text) in files {
            fs::write(folder.path().join(name), text).unwrap();
        }
        Self(folder)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// Runs the command here, with the file `input`, if there is one, as its standard input.
    fn petitpas(&self, arguments: &str) -> Ran {
        let input = fs::File::open(self.0.path().join("input")).map_or(Stdio::null(), Stdio::from);
        let mut command = Command::new(env!("CARGO_BIN_EXE_petitpas"));
        let ran = command.args(arguments.split(' ')).current_dir(&self.0).stdin(input).output().unwrap();
        let [output, errors] = [ran.stdout, ran.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: ran.status.code(), output, errors }
    }
}

impl Ran {
    /// One field of each line of JSON.
    fn column(&self, field: &str) -> Vec<Value> {
        self.output.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()[field].clone()).collect()
    }
}

fn notebook() -> String {
    let code = |source| json!({ "cell_type": "code", "source": source, "metadata": {}, "outputs": [] });
    let cells = [
        json!({ "cell_type": "markdown", "source": "# Doubling\n\nWe compute $2x$.", "metadata": {} }),
        code(json!(["%%fun\n", "let double x = 2 * x"])),
        code(json!("%%fun small-step\ndouble 617")),
    ];
    json!({ "nbformat": 4, "nbformat_minor": 5, "metadata": {}, "cells": cells }).to_string()
}

#[test]
fn a_run_stops_at_an_error_unless_it_is_to_keep_going() {
    let folder = Folder::with(&[("input", "%%fun\n3 4\n%%lea\n1 +\n%%lea\n2")]);
    let stopped = folder.petitpas("run - --format json");
    assert_eq!(stopped.column("outcome"), ["stuck", "error"]);
    let whole = folder.petitpas("run - --format json --keep-going");
    assert_eq!(whole.column("outcome"), ["stuck", "error", "value"]);
    assert_eq!((stopped.status, whole.status), (Some(1), Some(1)));
    assert!(folder.petitpas("run -").output.contains('^'));
}

#[test]
fn a_files_extension_is_its_default_language() {
    let folder =
        Folder::with(&[("a.imp", "x + 1"), ("a.FUN", "1 + 1"), ("a.txt", "1 + 1"), ("b.imp", "%%ea\n1")]);
    for (file, language) in [("a.imp", "imp"), ("a.FUN", "fun"), ("a.txt", "lea"), ("b.imp", "ea")] {
        assert_eq!(folder.petitpas(&format!("run {file} --format json")).column("language"), [language]);
    }
}

#[test]
fn a_notebook_runs_in_every_format() {
    let folder = Folder::with(&[("lecture.ipynb", &notebook())]);
    for (format, mark) in
        [("text", "small-step"), ("json", "\"steps\""), ("html", "</html>"), ("latex", "\\end{document}")]
    {
        let ran = folder.petitpas(&format!("run lecture.ipynb --format {format}"));
        assert_eq!((ran.status, ran.errors.as_str()), (Some(0), ""), "{format}");
        assert!(ran.output.contains("1234") && ran.output.contains(mark), "{format}: {}", ran.output);
    }
}

#[test]
fn an_exported_page_holds_its_prose_its_outputs_and_its_stepper() {
    let folder = Folder::with(&[("lecture.ipynb", &notebook())]);
    assert_eq!(folder.petitpas("export lecture.ipynb -o page.html").status, Some(0));
    let page = folder.read("page.html");
    for piece in ["Doubling</h1>", "<math", "1234", "<script>"] {
        assert!(page.contains(piece), "{piece}");
    }
    assert!(!page.contains("src=\"http") && !page.contains("<link"));
}

#[test]
fn a_failed_export_leaves_the_output_as_it_was() {
    let whole = notebook();
    let folder = Folder::with(&[
        ("cut.ipynb", &whole[..whole.len() / 2]),
        ("list.ipynb", "[]"),
        ("page.html", "before"),
    ]);
    for file in ["cut.ipynb", "list.ipynb", "absent.ipynb", "page.html"] {
        let ran = folder.petitpas(&format!("export {file} -o page.html"));
        assert!(ran.status == Some(1) && ran.errors.contains(file), "{file}: {}", ran.errors);
        assert_eq!(folder.read("page.html"), "before");
    }
}

#[test]
fn a_file_that_cannot_be_read_gets_a_message() {
    let folder = Folder::with(&[]);
    for (file, words) in [("absent.imp", "absent.imp"), (".", "folder")] {
        let ran = folder.petitpas(&format!("run {file}"));
        assert!(
            ran.status == Some(1) && ran.output.is_empty() && ran.errors.contains(words),
            "{}",
            ran.errors
        );
    }
}
