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
            let file = folder.path().join(name);
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, text).unwrap();
        }
        Self(folder)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn list(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.0.path().join(name)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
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

fn prose(markdown: &str) -> String {
    json!({ "nbformat": 4, "cells": [{ "cell_type": "markdown", "source": markdown }] }).to_string()
}

fn cell(kind: &str, source: &str, metadata: Value) -> Value {
    json!({ "cell_type": kind, "source": source, "metadata": metadata })
}

fn tagged(kind: &str, source: &str, tag: &str) -> Value {
    cell(kind, source, json!({ "tags": [tag] }))
}

fn notebook_of(cells: &[Value], metadata: Value) -> String {
    json!({ "nbformat": 4, "cells": cells, "metadata": metadata }).to_string()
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
fn a_folder_becomes_pages_in_order_with_an_index() {
    let folder = Folder::with(&[
        ("course/10-last.ipynb", &prose("No heading")),
        ("course/2-doubling.ipynb", &notebook()),
        ("course/1-first.ipynb", &prose("# The `let` *rule* & $more$")),
        ("course/.hidden.ipynb", "not JSON"),
        ("course/.ipynb_checkpoints/1-first-checkpoint.ipynb", "not JSON"),
        ("course/notes.txt", "not a notebook"),
        ("site/mine.css", "kept"),
    ]);
    let ran = folder.petitpas("export course -o site");
    assert_eq!((ran.status, ran.errors.as_str()), (Some(0), ""));
    let names = ["1-first.html", "10-last.html", "2-doubling.html", "index.html", "mine.css"];
    assert_eq!(folder.list("site"), names);
    let index = folder.read("site/index.html");
    let places =
        ["The let rule &amp; more<", "Doubling<", "10-last<"].map(|title| index.find(title).unwrap());
    assert!(places.is_sorted());
    let page = folder.read("site/2-doubling.html");
    for piece in ["1234", r#""prev" href="1-first.html""#, r#""next" href="10-last.html""#, "index.html"] {
        assert!(page.contains(piece), "{piece}");
    }
}

#[test]
fn only_links_to_exported_notebooks_are_rewritten() {
    let links = [
        ("[a](b.ipynb)", "b.html"),
        ("[a](./b.ipynb#The-let-rule)", "b.html#The-let-rule"),
        ("<a title='t' href='b.ipynb'>a</a>", "b.html"),
        ("[a](../more/été%20&%20co.ipynb)", "%C3%A9t%C3%A9%20%26%20co.html"),
        ("[a](https://example.org/b.ipynb)", "https://example.org/b.ipynb"),
        ("[a](absent.ipynb)", "absent.ipynb"),
        ("[a](../other/b.ipynb)", "../other/b.ipynb"),
        ("[a](#Here)", "#Here"),
    ];
    for (link, address) in links {
        let folder = Folder::with(&[
            ("course/index.ipynb", &prose(&format!("{link} `[a](b.ipynb)`"))),
            ("course/b.ipynb", &prose("## The `let` rule")),
            ("more/été & co.ipynb", &prose("")),
            ("other/b.ipynb", &prose("")),
        ]);
        assert_eq!(folder.petitpas("export course more -o new/site").status, Some(0));
        let index = folder.read("new/site/index.html");
        assert!(index.contains(&format!("href=\"{address}\"")) && index.contains("[a](b.ipynb)"), "{link}");
        assert!(folder.read("new/site/b.html").contains(r#"<h2 id="The-let-rule">"#));
    }
}

#[test]
fn pages_are_not_written_when_a_source_or_the_folder_is_wrong() {
    let folder = Folder::with(&[
        ("good/a.ipynb", &notebook()),
        ("twin/A.ipynb", &notebook()),
        ("cut/b.ipynb", "{"),
        ("site/a.html", "before"),
        ("site/index.html", "1"),
    ]);
    for (words, reason) in [
        ("good cut -o site", "b.ipynb"),
        ("good absent -o site", "absent"),
        ("good twin -o site", "would both be"),
        ("site -o site", "no .ipynb"),
        ("good site/index.html -o site", "would overwrite"),
        ("good -o site/a.html", "needs a folder"),
        ("good -o site/new.html", "needs a folder"),
        ("good -o site/a.html/below", "cannot be made"),
    ] {
        let ran = folder.petitpas(&format!("export {words}"));
        assert!(ran.status == Some(1) && ran.errors.contains(reason), "{words}: {}", ran.errors);
        assert_eq!(folder.list("site"), ["a.html", "index.html"]);
        assert_eq!(folder.read("site/a.html"), "before");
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

#[test]
fn an_export_never_replaces_a_notebook_or_a_file_of_cells() {
    let (book, cells) = (notebook(), "%%lea\n1");
    let files =
        [("b.IPYNB", &*book), ("b.json", &book), ("b.html", &book), ("c.html", cells), ("c.txt", "1 + 1")];
    let folder = Folder::with(&[&files[..], &[("a.ipynb", &book), ("old", "<!DOCTYPE html>")]].concat());
    for (name, text) in files {
        let ran = folder.petitpas(&format!("export a.ipynb -o {name}"));
        assert!(ran.status == Some(1) && ran.errors.contains("a file of cells"), "{name}: {}", ran.errors);
        assert_eq!(folder.read(name), text);
    }
    for words in ["a.ipynb -o new.ipynb", "a.ipynb -o new.imp", "a.ipynb c.txt -o new.ipynb"] {
        assert_eq!(folder.petitpas(&format!("export {words}")).status, Some(1), "{words}");
    }
    assert_eq!(folder.list(".").len(), 7);
    assert_eq!(folder.petitpas("export a.ipynb -o old").status, Some(0));
}

#[test]
fn a_page_that_cannot_be_written_keeps_the_others_as_they_were() {
    let book = notebook();
    let folder = Folder::with(&[
        ("a.ipynb", &book),
        ("b.ipynb", &book),
        ("site/a.html", "old"),
        ("site/b.html/x", ""),
    ]);
    assert_eq!(folder.petitpas("export . -o site").status, Some(1));
    assert_eq!(folder.list("site"), ["a.html", "b.html"]);
    assert_eq!(folder.read("site/a.html"), "old");
}

#[test]
fn pictures_beside_a_notebook_are_embedded() {
    let markdown = "![a](in/a%20b.svg) <img width=9 src='../c&d.png'> ![e](secret.png)";
    let folder = Folder::with(&[
        ("course/a.ipynb", &prose(markdown)),
        ("course/in/a b.svg", "<svg/>"),
        ("course/secret.png", "no picture"),
    ]);
    fs::write(folder.0.path().join("c&d.png"), b"\x89PNG\r\n\x1a\n").unwrap();
    let ran = folder.petitpas("export course/a.ipynb -o a.html");
    assert!(ran.errors.lines().count() == 1 && ran.errors.contains("cell 1: The picture `secret.png`"));
    for piece in
        ["data:image/svg+xml;base64,PHN2Zy8+", r#"width="9" src="data:image/png;base64,iVBORw0KGgo=""#]
    {
        assert!(folder.read("a.html").contains(piece), "{piece}");
    }
}

#[test]
fn tags_and_raw_formats_are_honoured() {
    let cells = [
        tagged("code", "%%fun\nlet unseen = 1100", "remove-cell"),
        tagged("markdown", r"Aside $\def\m{q}$", "remove_cell"),
        tagged("code", "%%fun\nlet unseen = 7777", "skip-execution"),
        tagged("code", "%%lea\n1 +", "raises-exception"),
        tagged("code", "%%fun --brief\nunseen + 11 (* removed *)", "remove-input"),
        tagged("code", "%%fun --brief\nunseen + 22 (* folded *)", "hide-input"),
        tagged("code", "%%fun --brief\nunseen + 33", "remove-output"),
        cell("raw", r"<b>web *only*</b> $\m$", json!({ "raw_mimetype": "text/html" })),
        cell("raw", r"\newpage", json!({ "format": "text/latex" })),
        cell("raw", "*both*", json!({ "format": "text/markdown" })),
    ];
    let folder = Folder::with(&[("a.ipynb", &notebook_of(&cells, json!({ "lang": "fr" })))]);
    for (format, present, absent) in [
        ("text", &[][..], &["7777"][..]),
        (
            "html",
            &["lang=\"fr\"", "7777", "folded", "</summary><pre", "<b>web *only*", "<em>both"],
            &["newpage"],
        ),
        ("latex", &["7777", r"\newpage", r"\emph{both}"], &["folded", "only"]),
    ] {
        let ran = folder.petitpas(&format!("run a.ipynb --format {format}"));
        assert_eq!((ran.status, ran.errors.as_str()), (Some(0), ""), "{format}");
        for piece in present.iter().chain(&["1111", "1122"]) {
            assert!(ran.output.contains(piece), "{format} lacks {piece}");
        }
        for piece in absent.iter().chain(&["1100", "1133", "Aside", "removed"]) {
            assert!(!ran.output.contains(piece), "{format} has {piece}");
        }
    }
    assert_eq!(folder.petitpas("run a.ipynb --format json").column("ok"), [true, false, true, true, true]);
}

#[test]
fn a_concealed_error_and_an_unknown_format_get_warnings() {
    let cells = [
        cell("raw", ".. note::", json!({ "format": "text/x-rst" })),
        tagged("code", "%%lea\n1 +", "remove-cell"),
    ];
    let folder = Folder::with(&[("a.ipynb", &notebook_of(&cells, Value::Null))]);
    let ran = folder.petitpas("run a.ipynb --format html");
    assert_eq!(ran.status, Some(1));
    assert!(ran.output.contains("<html lang=\"en\">"));
    for piece in ["cell 1: This raw cell", "cell 2: It ends in an error"] {
        assert!(ran.errors.contains(piece), "{}", ran.errors);
    }
}

#[test]
fn a_folders_notebooks_for_other_kernels_are_skipped() {
    let code = [cell("code", "1 + 1", Value::Null)];
    let python = json!({ "kernelspec": { "name": "python3", "language": "python" } });
    let changed = json!({ "kernelspec": { "name": "petitpas" }, "language_info": { "name": "python" } });
    let folder = Folder::with(&[
        ("all/ours.ipynb", &notebook_of(&code, changed)),
        ("all/prose.ipynb", &notebook_of(&[], python.clone())),
        ("all/snake.ipynb", &notebook_of(&code, python)),
        ("none/r.ipynb", &notebook_of(&code, json!({ "language_info": { "name": "R" } }))),
    ]);
    let ran = folder.petitpas("export all -o site");
    assert!(ran.status == Some(0) && ran.errors.contains("snake.ipynb` is skipped"), "{}", ran.errors);
    assert_eq!(folder.list("site"), ["index.html", "ours.html", "prose.html"]);
    assert_eq!(folder.petitpas("export none -o site").status, Some(1));
    let named = folder.petitpas("run all/snake.ipynb");
    assert!(named.status == Some(0) && named.errors.contains("for `python`"), "{}", named.errors);
}
