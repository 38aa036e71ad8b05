//! Running IMP with a heap.

use serde_json::json;

use super::{assert_says, run};
use crate::cell::Detail;
use crate::session::Session;
use report::render;

#[test]
fn both_semantics_take_the_lowest_free_block() {
    for view in ["big-step", "small-step"] {
        let answer = run(&format!(
            "%%heap {view} [2]=9 [5]=8\np := alloc(2); q := alloc(1); r := alloc(3); [q] := 4; free(2); v := [5]"
        ));
        assert_eq!(answer["state"], json!({"p": "3", "q": "1", "r": "6", "v": "8"}));
        assert_eq!(
            answer["heap"],
            json!({"1": "4", "3": "0", "4": "0", "5": "8", "6": "0", "7": "0", "8": "0"})
        );
        for (program, words) in [
            ("x := [3]", "address 3 is not"),
            ("[0] := 1", "address 0 is not"),
            ("p := alloc(1); free(p); free(p)", "address 1 is not"),
            ("p := alloc(0)", "0 > 0"),
        ] {
            assert_says(&run(&format!("%%heap {view}\n{program}")), "stuck", words);
        }
        assert_says(
            &run(&format!("%%heap {view}\np := alloc(99999999999999999999)")),
            "limit",
            "--limit term",
        );
    }
}

#[test]
fn headers_give_expect_and_continue_a_heap() {
    assert_eq!(run("p := alloc(1)")["language"], "heap");
    assert_eq!(run("%%heap\np := alloc(1)\n%%heap --continue --expect [1]=3, p=1\n[p] := 3")["ok"], true);
    assert_eq!(run("%%heap [1]=2 --expect [1]=3\nskip")["ok"], false);
    assert_says(&run("%%heap [0]=1\nskip"), "error", "begin at 1");
    assert_says(&run("%%heap [1]=1 [1]=2\nskip"), "error", "twice");
    assert_says(&run("%%imp [1]=1\nskip"), "error", "%%heap");
    assert_says(&run("%%imp\nfree(1)"), "error", "%%heap");
    assert_says(&run("%%heap machine\nskip"), "error", "no view");
}

#[test]
fn the_heap_is_drawn_with_the_cell_just_touched() {
    let report = Session::new(Detail::Figures)
        .report("%%heap small-step\np := alloc(2); [p + 1] := 7; v := [p + 1]; free(p)");
    insta::assert_snapshot!(render::text::render(&report));
}
