//! Figures that are built by hand, in each format.

use super::{CELL_BYTES, bundle};
use crate::{Block, BoxCell, BoxRow, Font, Inference, Line, ListingLine, Mark, Report, Row, Standing, fit};

fn sign(text: &str) -> Line {
    Line::of(Font::Sign, text)
}

fn drawn(block: Block) -> [String; 3] {
    let bundle = bundle(&Report { blocks: vec![block], ..Report::default() }, CELL_BYTES);
    [bundle.text.replacen("done\n\n", "", 1), bundle.html.unwrap(), bundle.latex.unwrap()]
}

#[test]
fn a_listing_is_indented_and_its_remarks_line_up() {
    let line = |depth, line, remark| ListingLine { depth, line: sign(line), remark: sign(remark) };
    let [text, html, latex] =
        drawn(Block::Listing(vec![line(0, "while x < 1 do", "(1)"), line(1, "skip", "&")]));
    assert_eq!(text, "while x < 1 do   (1)\n  skip           &");
    assert!(html.contains("padding-left:1.2em\">skip") && html.contains("&amp;"));
    assert!(latex.contains(r"\hspace{1em}{}{skip} & {\&}"));
}

#[test]
fn boxes_line_up_under_their_labels() {
    let cell = |text, boxed, mark| BoxCell { content: sign(text), boxed, mark };
    let addresses =
        BoxRow { cells: vec![cell("1", false, None), cell("2", false, None)], ..BoxRow::default() };
    let cells = vec![cell("50", true, None), cell("7", true, Some(Mark::Changed))];
    let [text, html, latex] =
        drawn(Block::Boxes(vec![addresses, BoxRow { label: sign("h"), cells, ..BoxRow::default() }]));
    assert_eq!(text, "   1   2\nh [50][7]\n      ~~~");
    assert_eq!(html.matches("border:1px solid").count(), 2);
    assert!(latex.contains(r"{}{h} & \boxed{\vphantom{ly}{50}} & "));
}

#[test]
fn wrong_nodes_and_holes_have_signs_as_well_as_colours() {
    let node = |standing, premises| Inference {
        conclusion: sign("1 ⇓ 2"),
        standing,
        rule: sign("op"),
        premises,
        ..Inference::default()
    };
    let [text, html, latex] =
        drawn(Block::Tree(None, node(Standing::Wrong, vec![node(Standing::Hole, Vec::new())])));
    assert_eq!(text, "┈┈┈┈┈ ?  op\n1 ⇓ 2\n━━━━━ ✗  op\n1 ⇓ 2");
    assert!(html.contains("<b>✗</b>") && html.contains("<b>?</b>"));
    assert!(latex.contains(r"\times") && latex.contains(r"\boxed") && latex.contains("{?}"));
}

#[test]
fn a_wide_tree_is_cut_into_named_parts_that_fit() {
    let leaf = Inference { conclusion: sign(&"x".repeat(60)), ..Inference::default() };
    let blocks = fit::figures(Inference { premises: vec![leaf; 3], ..Inference::default() });
    let trees = blocks.iter().map(|block| match block {
        Block::Tree(name, tree) if fit::width(tree) <= fit::PAGE => name.as_ref().map(Line::plain),
        _ => panic!("{block:?}"),
    });
    assert_eq!(trees.collect::<Vec<_>>(), [None, Some("𝒟₁".into()), Some("𝒟₂".into())]);
}

#[test]
fn a_long_trace_keeps_its_ends_within_its_room_and_says_so() {
    let rows = (0..1_000).map(|number| Row { number, configuration: sign("x"), ..Row::default() });
    let bundle = bundle(&Report { blocks: vec![Block::Trace(rows.collect())], ..Report::default() }, 50_000);
    assert!(bundle.bytes() <= 50_000);
    for words in ["  0  x", "999  x", "⋮", "are left out"] {
        assert!(bundle.text.contains(words), "{words}");
    }
    assert!(bundle.html.unwrap().contains("step {number} of {last}"));
}

#[test]
fn a_mistake_is_placed_in_characters_and_marked_in_columns() {
    let diagnostic = crate::Diagnostic::new(10..13, "No.", "Yes.");
    let placed = crate::PlacedDiagnostic::new(&diagnostic, "one\n\t中é 文", 2);
    assert_eq!(placed.lines(), ["Line 4, column 4: No.", "  4 |     中é 文", "    |        ^", "Hint: Yes."]);
    let json = super::json::render(&Report::error(placed));
    assert_eq!(json, r#"{"outcome":"error","ok":false,"message":"No. Yes.","line":2,"column":4}"#);
}
