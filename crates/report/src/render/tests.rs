//! Figures that are built by hand, in each format.

use super::{CELL_BYTES, bundle};
use crate::{Block, BoxCell, BoxRow, Font, Inference, Line, ListingLine, Mark, Report, Standing};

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
