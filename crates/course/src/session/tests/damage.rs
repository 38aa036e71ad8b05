//! Whatever is typed gets an outcome that every format can show.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::session::{REGISTRY, Session, help};
use crate::testing::random::commands::commands;
use crate::testing::random::expressions::{fun, lea};
use crate::testing::random::{Bench, for_all};
use crate::testing::{HOST, assert_presentable};
use report::CellError;

const SCRAPS: &str = "( ) { } [ ] (* *) /* // # ; ;; , : := = -> ~ % %% - -- .. \" ' \\ $ _ < & λ é 𝑥 ₁ ⊕ ↦ \u{301} \
    \u{200b} \u{feff} \0 0 99999999999999999999 let in rec fun if then else while do done end or not local x=1 \
    x=0..2 [1/x] --with --style --from --expect --limit --continue --source --latex --brief --output mimram";

type Edit = (Index, usize, &'static str);

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let scraps: Vec<_> = SCRAPS.split(' ').chain(["", "", " ", "\n", "\r", "\t", "\u{a0}"]).collect();
    vec((any::<Index>(), 0..4_usize, select(scraps)), 0..3)
}

/// Each edit puts a scrap in place of a few characters.
fn damaged(text: &str, edits: &[Edit]) -> String {
    let mut signs: Vec<_> = text.chars().collect();
    for (place, length, scrap) in edits {
        let start = place.index(signs.len() + 1);
        signs.splice(start..signs.len().min(start + length), scrap.chars());
    }
    signs.into_iter().collect()
}

fn assert_answered(bench: &mut Bench, code: &str) {
    for part in Session::parts(code) {
        for report in [bench.data.run(&part, HOST), bench.figures.run(&part, HOST)] {
            assert_presentable(&report, code);
            bench.meet(report.outcome.name());
            if let Some(CellError::Mistake(mistake)) = &report.error {
                let line = part.text.split('\n').nth(mistake.line - 1).unwrap();
                assert!(mistake.column <= line.chars().count() + 1, "{code}\n{mistake:?}");
                assert!(!mistake.message.is_empty() && !mistake.hint.is_empty(), "{code}\n{mistake:?}");
            }
        }
    }
}

#[test]
fn damaged_programs_get_an_outcome() {
    let programs = prop_oneof![
        lea().prop_map(|program| ("lea", format!("{program:?}"))),
        fun().prop_map(|program| ("fun", format!("{program:?}"))),
        commands(true).prop_map(|program| ("imp", format!("{program:?}"))),
    ];
    let views: Vec<_> = REGISTRY.views.iter().map(|view| view.name).collect();
    let wanted = [("error", 200), ("value", 100), ("stuck", 5)];
    for_all(600, (programs, select(views), edits()), &wanted, |bench, ((language, program), view, edits)| {
        let (name, program) = match view {
            "alpha" => ("", format!("{program} ~ {program}")),
            "subst" => ("", format!("({program})[y + z/x]")),
            "define" => ("named", program),
            _ => ("", program),
        };
        let header = format!("%%{language} {view} {name} --steps 60 --limit graph=30");
        assert_answered(bench, &format!("%reset\n{header}\n{}", damaged(&program, &edits)));
    });
}

#[test]
fn damaged_headers_and_magics_get_an_outcome() {
    let others = [
        "%%imp small-step [x ↦ 3, y = -1] --style mimram --from 2 --expect y=6 : y := x * 2",
        "%%fun machine f=(fun x -> x) --with left-to-right --limit digits=9 --output=text\nf 1",
        "%default imp sos x=1 --style hirschkoff\nx := 2\n%step 2\n%back\n%who",
        "%rules ea small-step --with errors --latex",
    ];
    let cells = REGISTRY
        .views
        .iter()
        .map(|view| view.example)
        .chain(REGISTRY.openings.iter().map(|kind| kind.example))
        .chain(others)
        .map(String::from);
    let cells: Vec<_> =
        cells.chain(help::topics(&REGISTRY).iter().take(4).map(|topic| format!("%help {topic}"))).collect();
    for_all(800, (select(cells), edits()), &[("error", 300), ("value", 100)], |bench, (cell, edits)| {
        let (first, rest) = cell.split_once('\n').unwrap_or((&cell, ""));
        assert_answered(bench, &format!("%reset\n{}\n{rest}", damaged(first, &edits)));
    });
}
