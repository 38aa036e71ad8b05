//! Large programs and long runs fit in memory and on the page.

use crate::cell::Detail;
use crate::session::Session;
use crate::testing::{SEMANTICS, as_json, assert_presentable, entries, run};
use engine::run::{Window, advance, reduce, take_step};
use engine::term::budget::Watcher;
use engine::term::memory;
use engine::{Budget, Limits};
use report::{Block, Inference, Outcome, Report};

#[test]
fn the_end_of_a_trace_of_a_deep_term_is_kept_within_the_memory_limit() {
    let mut session = Session::default();
    session.report(&format!("%%lea small-step --steps 1\n0{}", " + 1".repeat(10_000)));
    let walk = session.context.memory.last_trace.as_ref().unwrap();
    let kept = |megabytes| {
        let budget = Budget::new(Limits { steps: 30, megabytes, ..Limits::DEFAULT }, &());
        let window = Window { from: 0, first: 1, last: 20 };
        let trace = reduce(&walk.system, walk.relation, &walk.start, &budget, window);
        assert!(budget.memory() < megabytes * 1_000_000, "{} bytes", budget.memory());
        trace.kept.iter().map(|(number, _)| *number).collect::<Vec<_>>()
    };
    assert_eq!(kept(1_000), [0].into_iter().chain(11..=30).collect::<Vec<_>>());
    assert!(kept(12).ends_with(&[29, 30]));
}

/// Notes the most memory that it has seen held.
#[derive(Default)]
struct Peak(std::cell::Cell<usize>);

impl Watcher for Peak {
    fn interrupted(&self) -> bool {
        false
    }

    fn progress(&self, _: u64) {
        self.0.set(self.0.get().max(memory::live()));
    }
}

#[test]
fn describing_a_step_lets_go_of_the_stacks_that_found_it() {
    let mut session = Session::default();
    session.report(&format!("%%ea small-step --with parallel --steps 1\n0{}", " + 1".repeat(100_000)));
    let walk = session.context.memory.last_trace.as_ref().unwrap();
    let peak = |work: &dyn Fn(&Budget) -> bool| {
        let (peak, before) = (Peak::default(), memory::live());
        assert!(work(&Budget::new(Limits::DEFAULT, &peak)));
        peak.0.get() - before
    };
    let found = peak(&|budget| advance(&walk.system, walk.relation, &walk.start, budget, 1).is_ok());
    let described = peak(&|budget| take_step(&walk.system, walk.relation, &walk.start, budget).is_some());
    assert!(described < 2 * found, "{described} bytes against {found}");
}

#[test]
fn a_long_integer_is_shortened_on_screen_and_whole_in_json() {
    let numeral = "1234567890".repeat(20);
    let report = Session::default().report(&format!("%%lea\n{numeral}"));
    assert_eq!(as_json(&report)["result"], numeral);
    assert!(!assert_presentable(&report, "a numeral").text.contains(&numeral[..70]));
}

#[test]
fn lists_stop_at_ten_thousand_entries() {
    for (view, list) in [("big-step", "nodes"), ("small-step", "steps")] {
        let answer = run(&format!("%%imp {view}\nwhile x < 6000 do x := x + 1"));
        assert_eq!((entries(&answer, list).len(), &answer["truncated"]), (10_000, &true.into()));
        assert!(answer["count"].as_u64().unwrap() > 12_000);
    }
}

fn levels(tree: &Inference) -> usize {
    1 + tree.premises.iter().map(levels).max().unwrap_or(0)
}

fn assert_fits_a_tab(report: &Report, what: &str) {
    assert_presentable(report, what);
    for block in &report.blocks {
        let deepest = match block {
            Block::Tree(_, tree) => levels(tree),
            Block::Trace(rows) => rows.iter().flat_map(|row| &row.derivation).map(levels).max().unwrap_or(0),
            _ => 0,
        };
        assert!(deepest < 100, "{what}: a tree has {deepest} levels");
    }
}

/// A large program has its value under big steps, in every format, and no other view breaks on it.
fn assert_survived(language: &str, program: &str, expected: &str) {
    let (mut figures, mut data) = (Session::new(Detail::Figures), Session::for_data());
    for view in ["big-step", "environment"] {
        let cell = format!("%%{language} {view} --expect {expected}\n{program}");
        for report in [figures.report(&cell), data.report(&cell)] {
            assert!(report.outcome == Outcome::Value && report.error.is_none(), "{view}: {:?}", report.notes);
            assert_fits_a_tab(&report, view);
        }
    }
    let mut cells: Vec<_> =
        [SEMANTICS[1], SEMANTICS[2], SEMANTICS[4], "compare", "graph", "tree", "free", "define large"]
            .map(|view| (view, program.to_owned()))
            .into();
    cells.push(("subst", format!("({program})[1/unused]")));
    if language == "fun" {
        cells.extend([("alpha", format!("{program} ~ {program}")), ("translate", program.into())]);
    }
    for (view, body) in cells {
        let report = figures.report(&format!("%%{language} {view} --steps 4 --limit graph=3\n{body}"));
        assert!(report.error.is_none(), "{view}: {:?}", report.error);
        assert_fits_a_tab(&report, view);
    }
}

#[test]
fn twenty_thousand_commands() {
    assert_survived("imp", &"x := x + 1;\n".repeat(20_000), "x=20000");
}

#[test]
fn ten_thousand_variables() {
    let program: String = (1..=10_000).map(|index| format!("x{index} := x{} + 1;\n", index - 1)).collect();
    assert_survived("imp", &program, "x10000=10000");
}

#[test]
fn a_sum_twenty_thousand_long() {
    assert_survived("fun", &format!("0{}", " + 1".repeat(20_000)), "20000");
}

#[test]
fn a_chain_of_twenty_thousand_lets() {
    assert_survived("fun", &format!("let x = 0 in\n{}x", "let x = x + 1 in\n".repeat(20_000)), "20000");
}

#[test]
fn recursion_fifty_thousand_deep() {
    assert_survived("fun", "let rec f n = if n < 1 then 0 else 1 + f (n - 1) in f 50000", "50000");
}
