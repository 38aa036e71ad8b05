//! `wp`: the weakest liberal precondition of a command.

mod calculate;

use super::explain::explain;
use super::listing::NumberedProof;
use crate::cell::options::EXPECT;
use crate::cell::{Request, expect, unless_stopped};
use crate::topics::assertions::reading::{self, Annotated};
use crate::topics::assertions::{
    Effort, Op, Solver, call, code, divisors_are_nonzero, erased, loop_name, sequence, sequenced, shown,
    sign, surely, typed, upright, with_divisors,
};
use calculate::{Calculation, Chain, STEPS_SHOWN, Step, calculate};
use engine::{System, Term};
use report::{Block, Diagnostic, Font, Line, Outcome, Report, Table};

const EXAMPLE: &str = "y := x + 2 { y >= 3 }";
const MOST_LOOPS: usize = 4;
const LONGEST_RESULT: usize = 5_000_000;

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let mut read = reading::annotated(request, request.body, EXAMPLE)?;
    if let Some(invariant) = read.pre.take_if(|_| Op::of(&sequence(&read.command)[0]) == Op::While) {
        read.command = sequenced(&[Op::Assert.over([invariant]), read.command]);
    }
    if read.pre.is_some() {
        let hint =
            tr!("Leave it out, or check it with `%%imp hoare`. A loop's invariant goes before its `do`.");
        return Err(Diagnostic::new(
            read.start,
            tr!("`wp` computes the precondition, and one is written here."),
            hint,
        ));
    }
    let solver = Solver::new(request.host, request.budget);
    let (mut report, result) = match calculate(&read.command, &with_divisors(&read.post), &solver) {
        Ok(calculation) => report(&read, &calculation, &solver),
        Err(stop) => (unless_stopped(request, Err(stop)), None),
    };
    // An expected precondition is met by any that is proved equivalent to it.
    if let Some(expected) = request.header.remove(&EXPECT) {
        expect::check(&expected, &mut report, |text, _| {
            result.zip(reading::assertion(request, text).ok()).is_some_and(|(found, wanted)| {
                let same = Op::Iff.over([surely(&found), surely(&wanted)]);
                solver.proves(&Term::truth(true), &same, Effort::Full) == Ok(true)
            })
        });
    }
    Ok(report)
}

/// The report, and the precondition if it is one.
fn report(read: &Annotated, calculation: &Calculation, solver: &Solver) -> (Report, Option<Term>) {
    let system = &*read.system;
    let result = &calculation.steps.last().expect("a program has a command").simple;
    let mut report = Report::new(Outcome::Value, shown(result));
    report.blocks = steps(system, &read.post, &calculation.steps);
    for chain in calculation.chains.iter().rev().take(MOST_LOOPS) {
        report.blocks.extend(approximants(system, chain));
    }
    if let Some(failed) = calculation.proofs.iter().find(|attempt| !attempt.is_complete()) {
        (report.outcome, report.answer) = (Outcome::Unknown, Line::default());
        report.notes = explain(system, failed, &solver.budget.renewed());
        report.blocks.extend(NumberedProof::new(system, failed).obligations());
        return (report, None);
    }
    for attempt in calculation.proofs.iter().rev().take(MOST_LOOPS) {
        report.blocks.extend(NumberedProof::new(system, attempt).obligations());
    }
    if calculation.is_approximate {
        report.answer = tr_line!("approximately {result}", result = shown(result));
        report.note(
            tr!("A loop has no invariant, so only its first turns were followed. The precondition shown may be too weak: \
             the true one is the conjunction of all the approximants. Write `invariant ...` before the loop's `do`."),
        );
        return (report, None);
    }
    if !calculation.proofs.is_empty() {
        report.note(tr!("The written invariants and assertions are proved to be enough. The result is a precondition, and is the weakest only if they are."));
    }
    if !divisors_are_nonzero(&read.command).is_empty() {
        report.note(tr!("It also asks that no divisor be zero."));
    }
    report.facts.result = typed(result, LONGEST_RESULT);
    report.facts.truncated = report.facts.result.is_none();
    (report, Some(result.clone()))
}

fn steps(system: &System, post: &Term, steps: &[Step]) -> Vec<Block> {
    let name = |index: usize| Line::indexed("Q", index);
    let mut lines = vec![[name(0), sign("="), shown(post)]];
    let is_shown = |index: usize| index < STEPS_SHOWN || index + 1 == steps.len();
    for (index, step) in steps.iter().enumerate().filter(|(index, _)| is_shown(*index)) {
        if index > STEPS_SHOWN {
            lines.push([Line::default(), sign("⋮"), Line::default()]);
        }
        let wp = call(upright("wp"), [code(system, &erased(&step.command)), name(index)]);
        lines.extend([[name(index + 1), sign("="), wp], [Line::default(), sign("="), shown(&step.raw)]]);
        if step.simple != step.raw {
            lines.push([Line::default(), sign("⇔"), shown(&step.simple)]);
        }
    }
    let caption =
        tr_line!("From the last command to the first: = gives the raw precondition, and ⇔ a simplified one.");
    vec![Block::Equations(lines), Block::Caption(caption)]
}

fn approximants(system: &System, chain: &Chain) -> [Block; 2] {
    let rows = chain.approximants.iter().zip(0..).map(|(each, k)| vec![Line::indexed("H", k), shown(each)]);
    let (name, approximant) = (loop_name(system, &chain.guard), Line::scripted(Font::Math, "H_k"));
    let header = vec![Line::default(), tr_line!("approximants of {name}")];
    let caption = tr_line!(
        "{approximant} says that if the loop ends in fewer than k turns, what must hold after it does."
    );
    let stable =
        chain.is_stable.then(|| tr_line!("The last implies the next, so it is the loop's precondition."));
    [Block::Table(Table { header, rows: rows.collect() }), Block::Caption(caption.followed_by(stable))]
}
