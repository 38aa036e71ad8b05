//! `--check` on an answer too large to be drawn whole.

use crate::cell::Detail;
use crate::session::Session;
use crate::testing::{assert_presentable, run, text};

#[test]
fn a_slip_deep_in_a_large_answer_is_drawn() {
    let source = run("%%imp x=150 --source\nwhile x > 0 do x := x - 1");
    let large = Session::new(Detail::Figures).report(&format!(
        "%%imp --check\n{}",
        text(&source, "source").replace("[x |-> 3]    by ass", "[x |-> 4]")
    ));
    assert!(assert_presentable(&large, "a large answer").text.contains('✗'));
}
