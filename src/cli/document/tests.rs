use std::fs;

use proptest::prelude::*;
use serde_json::{Value, json};

use super::*;

/// The cells of a file with this name and content.
fn read_file(name: &str, content: &str) -> Result<Vec<Content>, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, content).unwrap();
    Ok(Document::read(&path)?.cells.into_iter().map(|cell| cell.content).collect())
}

fn read_cells(cells: Value) -> Result<Vec<Content>, String> {
    read_file("a.ipynb", &json!({"nbformat": 4, "cells": cells}).to_string())
}

fn document(name: &str, cells: Vec<Cell>) -> Document {
    Document { source: format!("{name}.ipynb").into(), cells, ..Document::default() }
}

fn prose(markdown: &str) -> Document {
    document("t", vec![Content::Markdown(markdown.into()).into()])
}

fn code(source: &str, output: &str) -> Cell {
    let parts = vec![RunPart { source: source.into(), output: output.into() }];
    Cell { parts, ..Content::Code(source.into()).into() }
}

/// The body of the page of one Markdown cell.
fn html(markdown: &str) -> String {
    let page = html_page(&prose(markdown), &mut Vec::new());
    page.split_once("<main>").unwrap().1.to_owned()
}

/// The body of the LaTeX document of one Markdown cell.
fn latex(markdown: &str) -> String {
    let document = latex_document(&prose(markdown), &mut Vec::new());
    document.split_once(r"\begin{document}").unwrap().1.to_owned()
}

/// The warnings about one Markdown cell, for a page and for LaTeX.
fn warnings(markdown: &str) -> [String; 2] {
    [html_page, latex_document].map(|write| {
        let mut warnings = Vec::new();
        write(&prose(markdown), &mut warnings);
        warnings.join("\n")
    })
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
        Content::Code("x := 1;\nskip".into()),
        Content::Markdown("````\n``` $a$\n````".into()),
        Content::Markdown("![](data:image/png;base64,AABB)".into()),
    ];
    assert_eq!(cells.unwrap(), expected);
    assert_eq!(read_file("a.imp", "{}").unwrap(), [Content::Code("{}".into())]);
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
    let source = "if é_ < 1 (* σ *)";
    let page = html_page(&document("a<b", vec![code(source, "<script>go()</script>")]), &mut Vec::new());
    assert_holds(&page, &["<title>a&lt;b", "keyword\">if</span> é_ &lt; ", "<script>go()</script>"]);
    let document = latex_document(&document("a_b", vec![code(source, r"$\dfrac{a}{b}$")]), &mut Vec::new());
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
        warnings(source).iter().for_each(|warning| assert_holds(warning, &["`t.ipynb`, cell 1", source]));
    }
    let deep = format!("${}x{}$", "{".repeat(4000), "}".repeat(4000));
    assert_holds(&html(&deep), &["x"]);
    assert_holds(&latex(&deep), &[r"\texttt{\$"]);
}

#[test]
fn what_is_left_out_gets_a_warning() {
    let tall = format!(r"\begin{{prooftree}}\AXC{{}}{}\end{{prooftree}}", r"\UIC{a}".repeat(500));
    let boxes = format!("${}x{}$", r"\boxed{".repeat(1000), "}".repeat(1000));
    let texts = format!("${}x{}$", r"\text{".repeat(1000), "}".repeat(1000));
    for (source, words) in [
        (r"\begin{prooftree}\AxiomC{a}\BinaryInfC{b}\end{prooftree}", "cannot be drawn"),
        (r"\begin{prooftree}\AxiomC{a}\AxiomC{b}\end{prooftree}", "cannot be drawn"),
        (r"$a \over b \over c$", "cannot be drawn"),
        (r"$\text{a \nosuch b}$", "cannot be drawn"),
        (r"$\mathrel{\nosuch}$", "cannot be drawn"),
        (r#"$\colorbox{red" onclick="a()}{x}$"#, "cannot be drawn"),
        (&tall, "cannot be drawn"),
        (&boxes, "cannot be drawn"),
        (&texts, "cannot be drawn"),
        ("$$a\n\nb$$", "blank line"),
        ("```mermaid\ngraph LR\n```", "Mermaid"),
        ("<IFRAME src=a></IFRAME>", "`<iframe>`"),
        ("a <svg></svg>", "`<svg>`"),
        ("![](absent.png)", "missing"),
        ("<img src='absent.png'>", "missing"),
        ("![](attachment:a.png)", "no such attachment"),
        ("![](https://example.org/a.png)", "Save a copy"),
        ("![](/a.png)", "Save a copy"),
        ("![](Cargo.toml)", "its format"),
    ] {
        warnings(source).iter().for_each(|warning| assert_holds(warning, &["cell 1", words]));
    }
    assert_eq!(warnings("`<svg>` `$$` <formula> $5\n```\n<script>\n```"), ["", ""]);
}

#[test]
fn plain_tex_and_macros_mean_what_they_do_in_mathjax() {
    for (source, meaning) in [
        (r"a + {b \over c} \over d", r"\frac{a + {\frac{b}{c}}}{d}"),
        (r"\left( a \over b \right)", r"\left(\frac{a}{b}\right)"),
        (
            r"\begin{array}{cc}a\over b&c\choose d\end{array}",
            r"\begin{array}{cc}\frac{a}{b}&\binom{c}{d}\end{array}",
        ),
        (r"\buildrel a \over =", r"\overset{a}="),
        (r"\newcommand{\kw}[1]{\textbf{#1}}\kw{if}", r"\textbf{if}"),
        (r"\newcommand*\at[2][s]{#2_#1}\at{a}\at[t]{b}", "a_s b_t"),
        (r"\def\a{\alpha}\let\b=\a\def\a{z}\b x", r"\alpha x"),
        (r"\mbox{\tt a}", r"\text{\texttt{a}}"),
    ] {
        let shape = |text: String| text.replace("<mrow>", "").replace("</mrow>", "");
        assert_eq!(shape(html(&format!("${source}$"))), shape(html(&format!("${meaning}$"))), "{source}");
        assert_eq!(warnings(&format!("${source}$")), ["", ""]);
    }
}

#[test]
fn a_proof_tree_keeps_its_order_its_labels_and_its_bars() {
    let source = r"\begin{prooftree}\AxiomC{P}\RightLabel{R}\AxiomC{Q}\dashedLine\BinaryInfC{C}\UnaryInfC{D}\end{prooftree}";
    let page = html(source);
    assert!([">P<", ">Q<", "dashed", ">R<", ">C<", ">D<"].map(|part| page.find(part).unwrap()).is_sorted());
    let parts = ["{P}", "{Q}", "dashed", "]{2}", "{R}", "{C}", "simple", "]{1}", "{D}"];
    assert!(parts.map(|part| latex(source).find(part).unwrap()).is_sorted());
}

#[test]
fn pythons_numbers_are_read_but_not_in_texts() {
    let json = r#"{"cells": [{"cell_type": "code", "source": "NaN \" NaN", "outputs": [NaN, -Infinity]}]}"#;
    assert_eq!(read_file("a.ipynb", json).unwrap(), [Content::Code("NaN \" NaN".into())]);
    assert_holds(&read_file("a.ipynb", r#"{"a": Infinity !"#).unwrap_err(), &["column 16"]);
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
    let write = |path: &Path, text: &str| write_all_or_none(&[(path.into(), text.into())]);
    write(&path, "old").unwrap();
    write(&path, "new").unwrap();
    // The first of these is refused with the drafts, and the second only when it is renamed.
    for name in ["no/page.html", &"long".repeat(100)] {
        let files = [path.clone(), folder.path().join("other.html"), folder.path().join(name)];
        assert_holds(&write_all_or_none(&files.map(|file| (file, "lost".into()))).unwrap_err(), &[name]);
    }
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let fault = |path: &Path| write(path, "lost").unwrap_err();
    assert_holds(&fault(&path), &["permission"]);
    assert_holds(&fault(folder.path()), &["is a folder"]);
    assert_holds(&fault(&folder.path().join("no/page.html")), &["does not exist"]);
    assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

proptest! {
    #[test]
    fn any_text_gives_a_page_without_scripts_and_an_ascii_document(
        text in r"(?s)(.|[$\\{}`*_^&|\n>#%-]|\$|<script>|\\begin\{array\}|\\def|\\left|\\text|\\over |\\boxed|\\begin\{prooftree\}|\\AXC|\(\*){0,40}",
    ) {
        let document = document(&text, vec![Content::Markdown(text.clone()).into(), code(&text, "")]);
        prop_assert!(!html_page(&document, &mut Vec::new()).contains("<script"));
        prop_assert!(latex_document(&document, &mut Vec::new()).is_ascii());
        let stretches: String = highlight::tokens(&text).into_iter().map(|token| token.1).collect();
        prop_assert_eq!(stretches, text);
    }
}
