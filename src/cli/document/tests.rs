use std::fs;

use proptest::prelude::*;
use serde_json::{Value, json};

use super::*;

/// What `read` makes of a file with this name and content.
fn read_file(name: &str, content: &str) -> Result<Vec<Cell>, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, content).unwrap();
    read(&path)
}

/// What `read` makes of a notebook with these cells.
fn read_cells(cells: Value) -> Result<Vec<Cell>, String> {
    read_file("a.ipynb", &json!({"nbformat": 4, "cells": cells}).to_string())
}

/// The body of the page of one Markdown cell.
fn html(markdown: &str) -> String {
    let page = html_page("t", &[Section::Markdown(markdown.into())]);
    page.split_once("<main>").unwrap().1.to_owned()
}

/// The body of the LaTeX document of one Markdown cell.
fn latex(markdown: &str) -> String {
    let document = latex_document("t", &[Section::Markdown(markdown.into())]);
    document.split_once(r"\begin{document}").unwrap().1.to_owned()
}

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part} in {text}");
    }
}

#[test]
fn every_kind_of_cell_is_read() {
    let cells = read_cells(json!([
        {"cell_type": "code", "source": ["x := 1;\r\n", "skip"]},
        {"cell_type": "raw", "source": "``` $a$"},
        {"cell_type": "markdown", "source": "![](attachment:a%20b.png)",
         "attachments": {"a b.png": {"image/png": ["AA\n", "BB"]}}},
    ]));
    let expected = [
        Cell::Code("x := 1;\nskip".into()),
        Cell::Markdown("````\n``` $a$\n````".into()),
        Cell::Markdown("![](data:image/png;base64,AABB)".into()),
    ];
    assert_eq!(cells.unwrap(), expected);
    assert_eq!(read_file("a.imp", "{}").unwrap(), [Cell::Code("{}".into())]);
}

#[test]
fn a_broken_notebook_gets_its_place_and_a_hint() {
    let fault = |content| read_file("a.ipynb", content).unwrap_err();
    assert_holds(&fault(""), &["is empty"]);
    assert_holds(&fault("{\n\"cells\": ["), &["line 2, column 10", "stops short"]);
    assert_holds(&fault("{\n<<<<<<< HEAD"), &["line 2", "merge conflict"]);
    assert_holds(&fault("x := 1"), &["another extension"]);
    assert_holds(&fault("{}"), &["no list of `cells`"]);
    assert_holds(&fault(r#"{"nbformat": 3}"#), &["format 3", "nbconvert"]);
    let fault = |cell| read_cells(json!([cell])).unwrap_err();
    assert_holds(&fault(json!({"cell_type": "code", "source": 1})), &["a string", "line 1"]);
    assert_holds(&fault(json!({"cell_type": "sql", "source": ""})), &["Cell 1", "`sql`"]);
}

#[test]
fn code_is_escaped_and_outputs_are_pasted() {
    let code =
        |output: &str| [Section::Code { source: "if é_ < 1 (* σ *)".into(), outputs: vec![output.into()] }];
    let page = html_page("a<b", &code("<script>go()</script>"));
    assert_holds(&page, &["<title>a&lt;b", "keyword\">if</span> é_ &lt; ", "<script>go()</script>"]);
    let document = latex_document("a_b", &code(r"$\dfrac{a}{b}$"));
    assert_holds(&document, &[r"a\_b", r"\'{e}\_~\textless{}", r"$\sigma$", r"$\dfrac{a}{b}$"]);
}

#[test]
fn formulas_are_found_as_jupyter_finds_them() {
    for source in [
        "$ a_1 * b_2 * c $",
        "$$\na\n+ b\n=\nc\n$$",
        "| a |\n|---|\n| $|x|$ |",
        "\\begin{align}a &= b \\\\ c &= d\\end{align}",
        "> $$a\n> b$$",
        r"$\newcommand{\sem}[1]{\llbracket #1 \rrbracket}$ and $\sem{x}$",
    ] {
        assert_eq!(html(source).matches("<math").count(), 1, "{source}");
        assert!(!latex(source).contains(r"\texttt"), "{source}");
    }
    for source in ["`$a$`", "```\n$a$\n```", r"\$a\$", "$5 or $10", "$a\n\nb$", "[a](b$c$)"] {
        assert!(!html(source).contains("<math"), "{source}");
    }
}

#[test]
fn a_faulty_formula_is_shown_as_its_source() {
    for source in [r"$\nosuch x$", "$x^1^2$", r"$\frac{a$", r"$\def\a{\a\a}\a$", r"$\input{a}$"] {
        assert_holds(&html(source), &[source]);
        assert_holds(&latex(source), &[r"\texttt{\$"]);
    }
    let deep = format!("${}x{}$", "{".repeat(4000), "}".repeat(4000));
    assert_holds(&html(&deep), &["x"]);
    assert_holds(&latex(&deep), &[r"\texttt{\$"]);
}

#[test]
fn markdown_can_neither_run_nor_load() {
    let page = html(
        "<script>a()</script><iframe src=a></iframe><link rel=stylesheet href=a>\n\n\
         <b onclick=a() style='background:url(a)' title='$x$'>bold</b> [a](javascript:a())\n\
         [b](data:text/html,a) ![plot](https://example.org/a.png) <img src=//example.org/b.png>",
    );
    for banned in ["<script", "<iframe", "<link", "onclick", "url(", "javascript:", "data:", "<img", "<math"]
    {
        assert!(!page.contains(banned), "{banned} in {page}");
    }
    assert_holds(&page, &["bold</b>", "href=\"https://example.org/a.png\"", "Picture: plot"]);
    assert_holds(&html("![](data:image/png;base64,AA)"), &["<img src=\"data:image/png;base64,AA\""]);
}

#[test]
fn a_formula_cannot_carry_html() {
    let page = html(r"$\operatorname{<img src=a onerror=b()>} \text{<script>}$");
    assert!(page.contains("<math") && !page.contains("<img") && !page.contains("<script"), "{page}");
}

#[test]
fn the_converters_slips_are_mended() {
    assert_holds(&html(r"$e ::= a\ \text{b\_c if $x$}$"), &[">::=<", ">&nbsp;<", "b_c", "<mi>x</mi>"]);
}

#[test]
fn markdown_becomes_latex() {
    let document = latex("## A & B\n\n3. *one* `x_1`\n\n| a | b |\n|--|--:|\n| 1 | 2 |\n\n<p>c &lt; d</p>");
    assert_holds(&document, &[r"\subsection*{A \& B}", r"{3.\enspace}\emph{one}", r"\texttt{x\_1}"]);
    assert_holds(&document, &[r"\begin{longtable}{lr}", r"c \textless{} d"]);
}

#[test]
fn a_file_is_replaced_whole_or_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    write_atomically(&path, "old").unwrap();
    write_atomically(&path, "new").unwrap();
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let fault = |path: &Path| write_atomically(path, "lost").unwrap_err();
    assert_holds(&fault(&path), &["permission"]);
    assert_holds(&fault(folder.path()), &["is a folder"]);
    assert_holds(&fault(&folder.path().join("no/page.html")), &["does not exist"]);
    assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

proptest! {
    #[test]
    fn any_text_gives_a_page_without_scripts_and_an_ascii_document(
        text in r"(?s)(.|[$\\{}`*_^&|\n>#%-]|\$|<script>|\\begin\{array\}|\\def|\\left|\\text|\(\*){0,40}",
    ) {
        let sections = [Section::Markdown(text.clone()), Section::Code { source: text.clone(), outputs: vec![] }];
        prop_assert!(!html_page(&text, &sections).contains("<script"));
        prop_assert!(latex_document(&text, &sections).is_ascii());
        let stretches: String = highlight::tokens(&text).into_iter().map(|token| token.1).collect();
        prop_assert_eq!(stretches, text);
    }
}
