//! `wp`: the weakest liberal precondition of a command.

mod calculate;

use super::obligations::explain;
use super::prover::listing::Sheet;
use crate::cell::options::EXPECT;
use crate::cell::{Request, expect, unless_stopped};
use crate::topics::assertions::command::{Command, asserted, erased, sequence, sequenced};
use crate::topics::assertions::formula::{Op, divisors_are_nonzero};
use crate::topics::assertions::layout::{code, loop_name, sentence, sign, spaced};
use crate::topics::assertions::notation::{shown, typed};
use crate::topics::assertions::partial::{surely, with_divisors};
use crate::topics::assertions::reading::{self, Annotated};
use crate::topics::assertions::solver::{Effort, Solver};
use calculate::{Calculation, Chain, STEPS_SHOWN, Step, calculate};
use engine::{Stop, System, Term};
use report::{Block, Diagnostic, Font, Line, Outcome, Report, Table};

const EXAMPLE: &str = "y := x + 2 { y >= 3 }";
const MOST_LOOPS: usize = 4;
const LONGEST_RESULT: usize = 5_000_000;

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let mut read = reading::annotated(request, request.body, EXAMPLE)?;
    let begins_with_loop =
        sequence(&read.command).first().is_some_and(|first| matches!(Command::of(first), Command::While(..)));
    if let Some(invariant) = read.pre.take_if(|_| begins_with_loop) {
        read.command = sequenced(&[asserted(&invariant), read.command]);
    }
    if read.pre.is_some() {
        let hint =
            tr!("Leave it out, or check it with `%%imp hoare`. A loop's invariant goes before its `do`.");
        return Err(Diagnostic::new(
            read.span.start..read.span.start + 1,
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
            let same = result
                .zip(reading::assertion(request, text).ok())
                .map(|(found, wanted)| Op::Iff.over([surely(&found), surely(&wanted)]));
            same.is_some_and(|same| {
                solver.proves(&Term::truth(true), &same, Effort::Full) == Ok::<_, Stop>(true)
            })
        });
    }
    Ok(report)
}

/// The report, and the precondition if it is one.
fn report(read: &Annotated, calculation: &Calculation, solver: &Solver) -> (Report, Option<Term>) {
    let system = &*read.system;
    let result = calculation.steps.last().map_or(&read.post, |first| &first.simple);
    let mut report = Report::new(Outcome::Value, shown(result));
    report.blocks = steps(system, &read.post, &calculation.steps);
    report.blocks.extend(
        calculation.chains.iter().rev().take(MOST_LOOPS).flat_map(|chain| approximants(system, chain)),
    );
    let failed = calculation.proofs.iter().find(|attempt| !attempt.is_complete());
    for attempt in failed
        .into_iter()
        .chain(calculation.proofs.iter().rev().filter(|_| failed.is_none()))
        .take(MOST_LOOPS)
    {
        report.blocks.extend(Sheet::new(system, attempt).obligations());
    }
    if let Some(attempt) = failed {
        (report.outcome, report.answer) = (Outcome::Unknown, Line::default());
        report.notes = explain(&Sheet::new(system, attempt), &solver.budget.renewed());
        return (report, None);
    }
    if calculation.is_approximate {
        report.answer = Line::words("approximately ").and(shown(result));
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
    for (index, step) in
        steps.iter().enumerate().filter(|(index, _)| *index < STEPS_SHOWN || index + 1 == steps.len())
    {
        let operands = Line::joined([code(system, &erased(&step.command)), name(index)], ", ");
        lines.extend((index > STEPS_SHOWN).then(|| [Line::default(), sign("⋮"), Line::default()]));
        lines.push([
            name(index + 1),
            sign("="),
            Line::of(Font::Upright, "wp").and(sign("(")).and(operands).and(sign(")")),
        ]);
        lines.push([Line::default(), sign("="), shown(&step.raw)]);
        lines.extend((step.simple != step.raw).then(|| [Line::default(), sign("⇔"), shown(&step.simple)]));
    }
    let caption = "From the last command to the first: = gives the raw precondition, and ⇔ a simplified one.";
    vec![Block::Equations(lines), Block::Caption(Line::words(caption))]
}

fn approximants(system: &System, chain: &Chain) -> [Block; 2] {
    let rows = chain
        .approximants
        .iter()
        .enumerate()
        .map(|(index, each)| vec![Line::indexed("H", index), shown(each)]);
    let header =
        vec![Line::default(), spaced([Line::words("approximants of"), loop_name(system, &chain.guard)])];
    let end =
        if chain.is_stable { " The last implies the next, so it is the loop's precondition." } else { "" };
    let text =
        format!("{{}} says that if the loop ends in fewer than k turns, what must hold after it does.{end}");
    let name = Line::scripted(Font::Math, "H_k");
    [Block::Table(Table { header, rows: rows.collect() }), Block::Caption(sentence(&text, [name]))]
}
