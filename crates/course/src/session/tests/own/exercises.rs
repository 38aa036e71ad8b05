//! `--exercise`, `%%answer` and `--grade`.

use super::{ORDER, REPEAT, assert_each};
use crate::cell::Detail;
use crate::session::Session;
use crate::session::tests::{assert_says, run};
use report::render;

/// Whether an answer gets its marks, which it must exactly when it is told that it holds.
fn scores(before: &str, header: &str, program: &str, answer: &str) -> bool {
    let mut session = Session::for_data();
    let told = session.json(&format!("{before}%%{header} --exercise q\n{program}\n%%answer q\n{answer}"));
    let graded = session.json(&format!("{before}%%{header} --grade q\n{program}"));
    assert_eq!((&told["outcome"], &told["ok"]), (&graded["outcome"], &graded["ok"]), "{answer}");
    assert_eq!(graded["ok"], graded["outcome"] == "holds", "{answer}");
    graded["ok"] == true
}

#[test]
fn only_a_whole_answer_to_the_question_scores() {
    assert!(scores("", "imp x=1", "y := x", "<y := x, [x |-> 1]> -> [x |-> 1, y |-> 1]"));
    assert!(!scores("", "imp x=1", "y := x", "<y := x, [x |-> 2]> -> [x |-> 2, y |-> 2]"));
    assert!(!scores("", "imp x=1", "y := x", "<y := x, [x |-> 1]> -> ?"));
    assert!(!scores("", "imp x=1", "y := x", "YOUR ANSWER HERE"));
    assert!(!scores("", "imp x=1", "y := x", "# YOUR ANSWER HERE"));
    assert!(scores("", "fun small-step", "(fun x -> x) 1", "(fun y -> y) 1\n--> 1"));
    assert!(!scores("", "lea small-step", "1 + (2 + 3)", "1 + (2 + 3)\n--> 1 + 5"));
    assert!(!scores("", "lea small-step", "1 + (2 + 3)", "1 + (2 + 3)\n-->* 1 + 5\n--> 6"));
    assert!(!scores("", "lea small-step", "1 + (2 + 3)", "1 + (2 + 3) --> 1 + 5\n  2 + 3 --> 5"));
    assert!(scores("", "lea small-step", "x + (2 + 3)", "x + (2 + 3)\n--> x + 5"));
    assert!(scores("", "fun small-step", "(fun x -> x x) (fun x -> x x)", "W = fun x -> x x\nW W\n--> W W"));
    assert!(!scores("", "fun small-step", "(fun x -> x x) (fun x -> x x)", "W = fun x -> x x\nW W"));
    assert!(scores("", "fun type", "fun x -> x", "|- fun x -> x : int -> int\n  x : int |- x : int"));
    assert!(!scores(
        "",
        "fun type",
        "fun x -> x : 'a -> 'a",
        "|- fun x -> x : int -> int\n  x : int |- x : int"
    ));
    assert!(scores(
        REPEAT,
        "imp --with repeat",
        "repeat skip until true",
        "<repeat skip until true, []> -> []\n  <skip, []> -> []"
    ));
    assert!(scores("%%fun\nlet id x = x\n", "fun small-step", "id 1", "id 1\n--> 1"));
}

#[test]
fn the_latest_answer_counts_and_the_question_keeps_its_meaning() {
    let set = "%%lea --exercise q\n1\n%%answer q\n1 ==> 1\n";
    assert_each(
        set,
        &[
            ("%%answer q\n1 ==> ((\n%%lea --grade q\n1", "fails", "cannot be read"),
            ("%%answer q2\n1 ==> 1", "error", "Did you mean `q`?"),
            ("%%answer\n1 ==> 1", "error", "one exercise"),
            ("%%lea --grade other\n1", "fails", "no answer"),
            ("%%lea --grade q --check\n1", "error", "different outputs"),
            ("%%lea --grade q\n1 +", "error", ""),
            ("%%imp --exercise e\n1 + 2", "error", "hirschkoff"),
            ("%%lea tree --exercise e\n1", "error", "means nothing"),
        ],
    );
    let redefined =
        "%%imp define p\nx := 1\n%%imp --exercise q\np\n%%imp define p\nskip\n%%answer q\n<skip, []> -> []";
    assert_eq!(run(redefined)["outcome"], "fails");
}

#[test]
fn another_cell_cannot_change_what_is_graded() {
    let cheats = [
        (
            "%%rules left-to-right --extends lea small-step\n--- A\na1 + a2 --> 10",
            "lea small-step --with left-to-right",
            "1 + 2",
            "1 + 2\n--> 10",
        ),
        ("%default imp --style hirschkoff", "imp", "skip", "skip, [] ==> []"),
        ("%%lea\nlet y = 3", "lea", "y", "3 ==> 3"),
        ("%%imp define y\n3", "imp", "x := y", "<x := 3, []> -> [x |-> 3]"),
    ];
    for (setting, header, program, answer) in cheats {
        let (mut session, grade) = (Session::for_data(), format!("%%{header} --grade q\n{program}"));
        let told =
            session.json(&format!("{setting}\n%%{header} --exercise q\n{program}\n%%answer q\n{answer}"));
        assert_eq!(
            (&told["outcome"], &session.json(&grade)["outcome"]),
            (&"holds".into(), &"fails".into()),
            "{setting}"
        );
        // The grading cell's own settings do count.
        assert_eq!(session.json(&format!("{setting}\n{grade}"))["outcome"], "holds", "{setting}");
    }
}

#[test]
fn an_exercise_shows_its_goal_and_not_its_answer() {
    for view in ["big-step", "small-step"] {
        let report = Session::new(Detail::Figures).report(&format!("%%lea {view} --exercise q\n40 + 2"));
        let shown = render::text::render(&report);
        assert!(shown.contains("40 ⊕ 2") && !shown.contains("42") && report.error.is_none(), "{shown}");
    }
}

#[test]
fn a_goal_about_relations_is_a_question_too() {
    assert!(scores(ORDER, "derive order", "le(1, 2)", "le(1, 2)  by L2\n  le(S(Z), S(Z))"));
    assert!(!scores(ORDER, "derive order", "le(1, 2)", "le(1, 2)"));
    assert!(!scores(ORDER, "derive order", "le(1, 2)", "le(1, 1)"));
    assert!(scores(ORDER, "derive order", "le(1, ?k)", "le(1, 1)"));
    assert!(!scores(ORDER, "derive order", "le(?k, S(?k))", "le(1, 1)"));
    assert!(scores("", "derive ea small-step", "1 + (2 + 3) --> ?a", "1 + (2 + 3) --> 1 + 5\n  2 + 3 --> 5"));
    assert_each(
        ORDER,
        &[
            ("%%derive order --exercise q\nle(2, 1)", "done", "no derivation"),
            ("%%derive order --exercise q --all\nle(1, 2)", "error", "different outputs"),
            ("%%derive order --grade q\nle(1, 2)", "fails", "no answer"),
        ],
    );
}

#[test]
fn a_grading_cell_with_no_include_is_lent_only_what_was_defined_one_way() {
    let (question, answer) = (
        "--with repeat\nrepeat P until true",
        "%%answer q\n<repeat x := n until true, []> -> [x |-> 0]\n  <x := n, []> -> [x |-> 0]",
    );
    let grade = |before: &str, between: &str, after: &str| {
        let mut session = Session::for_data();
        for cell in [
            before,
            REPEAT,
            "%%imp define P\nx := n",
            between,
            &format!("%%imp --exercise q {question}"),
            answer,
            after,
        ] {
            session.reports(cell);
        }
        session.json(&format!("%%imp --grade q {question}"))
    };
    let cheat = "%%rules repeat --extends imp big-step\nsyntax S ::= repeat S until b";
    assert_says(&grade("", "", ""), "holds", "`%include` them");
    assert_says(&grade("%%imp define n\n5", "", "%reset"), "holds", "");
    assert_says(&grade("", "", &format!("{cheat}\n%%imp define P\nskip")), "holds", "");
    assert_says(&grade("", cheat, ""), "error", "`repeat` in more than one way");
    assert_says(&grade("%%imp define P\nskip", "", ""), "error", "`P` in more than one way");
    for style in ["nielson", "hirschkoff"] {
        let alone = format!("%%imp define P\nskip\n%%imp --style {style} --grade q\nP");
        let answered = format!("%%answer q\n<skip, []> ==> []\n{alone}");
        assert_says(&run(&answered), "holds", "another cell defines");
    }
}

#[test]
fn a_students_file_gives_a_grade_its_answer_and_nothing_else() {
    let (folder, mut session) = (tempfile::tempdir().unwrap(), Session::for_data());
    let work = "%%lea\nlet y = 3\n%%lea --exercise q\ny\n%%answer q\n3 ==> 3";
    std::fs::write(folder.path().join("work.txt"), work).unwrap();
    session.enter(folder.path().join("marks.txt"));
    assert_says(&session.json("%include work.txt\n%%lea --grade q\ny"), "fails", "here, `y`");
    assert_says(&session.json("%%lea\ny"), "value", "3");
}

#[test]
fn a_grade_says_which_names_of_its_question_it_left_out() {
    let cells = "%%fun\nlet double x = x + x\n%%answer q\ndouble 1\n%%fun small-step --grade q\ndouble 1";
    assert!(crate::session::tests::text(&run(cells), "message").contains("here, `double`"));
}
