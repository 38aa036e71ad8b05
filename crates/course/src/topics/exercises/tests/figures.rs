//! The figure of a checked answer agrees with its message.

use crate::cell::Detail;
use crate::session::Session;
use report::render;

#[test]
fn each_line_that_a_message_names_is_labelled_in_the_figure() {
    for answer in [
        "--check\n(1 + 2) + 4 ==> 7\n  4 ==> 4\n  1 + 3 ==> 4\n    1 ==> 1\n    3 ==> 3",
        "--check\n1 + 2 ==> 3\n  1 ==> 1\n  ?",
        "--check\n1 + 2 ==> 3\n  1 ==> 1\n  2 ==> 2\n  4 = 2 * 2",
        "small-step --check\n1 + 2 + 3\n\n--> ?\n--> 6",
    ] {
        let report = Session::new(Detail::Figures).report(&format!("%%lea {answer}"));
        let (shown, line) = (render::text::render(&report), report.facts.line.unwrap());
        let (said, figure) = shown.split_once("\n\n").unwrap();
        assert_eq!(said.to_lowercase().matches("line ").count(), 1, "{shown}");
        assert!(line > 3 && figure.contains(&format!("line {line}")), "{shown}");
    }
}
