//! `--typed`: a trace, with the type that each of its configurations keeps.

use super::goals::{relation, type_of};
use super::views::{colon, derivation_report};
use super::{TYPED, derivation, preservation};
use crate::cell::{Request, stopped};
use crate::figures::wording::brief;
use crate::languages::Semantics;
use crate::runs::execution::first_goal;
use crate::topics::operational::run;
use engine::{Limits, Map, Stop, Term};
use report::{Block, Diagnostic, Font, Line, Outcome, Report, grouped};

pub fn typed(request: &mut Request) -> Result<Report, Diagnostic> {
    // A variant may be for the steps, for the types, or for both.
    let (variants, steps) = (request.header.variants.clone(), request.semantics());
    let mut applies = |variant: &(_, _), semantics| {
        request.header.variants = vec![variant.clone()];
        request.stack(semantics).is_ok()
    };
    let for_types: Vec<_> =
        variants.iter().filter(|variant| applies(variant, Semantics::Type)).cloned().collect();
    let for_steps = variants
        .iter()
        .filter(|variant| applies(variant, steps) || !for_types.contains(variant))
        .cloned()
        .collect();
    request.header.variants = for_types;
    let span = request.header.place(&TYPED).expect("this option has taken over");
    let untyped = |_| {
        Diagnostic::new(
            span,
            tr!("{language} has no types.", language = request.language.title()),
            tr!("`--typed` is for FUN, and for a language of your own that has a `type` view."),
        )
    };
    let types = request
        .stack(Semantics::Type)
        .map_err(untyped)
        .and_then(|stack| request.context.systems.load(&stack))?;
    request.header.variants = for_steps;
    request.context.memory.last_trace = None;
    let report = run::run(request)?;
    Ok(annotate(request, &types, report).unwrap_or_else(|stop| stopped(stop, &request.budget.limits)))
}

fn annotate(request: &Request, types: &engine::System, mut report: Report) -> Result<Report, Stop> {
    let (Some(walk), Some(number)) = (&request.context.memory.last_trace, relation(types)) else {
        return Ok(report);
    };
    // `--steps` is about the trace, not about the size of its terms' derivations.
    let limits =
        Limits { steps: request.budget.limits.steps.max(Limits::DEFAULT.steps), ..request.budget.limits };
    let (budget, empty) = (&request.budget.with_limits(limits), Term::from(Map::default()));
    let goal = |program: &Term, its_type: Option<&Term>| {
        let inputs = first_goal(types, budget, program, &empty)
            .ok()
            .flatten()
            .map(|(_, goal)| goal.inputs)
            .unwrap_or_default();
        types.relation(number).judgement(&inputs, its_type.map(std::slice::from_ref))
    };
    let first = goal(&preservation::program(&walk.system, budget, &walk.start)?, None);
    let typing = derivation::derive(types, budget, &first, 1)?;
    let Some(its_type) =
        typing.sketch.nodes.first().filter(|_| typing.is_typed).map(|root| type_of(&root.judgement))
    else {
        let mut report = derivation_report(request, types, &first)?;
        report.note(tr!("So there is no type to preserve. Without `--typed`, the cell shows how it runs."));
        return Ok(report);
    };
    let steps = walk.length;
    let preserved = preservation::check(
        &walk.system,
        walk.relation,
        &walk.start,
        steps,
        types,
        |program| goal(&program, Some(its_type)),
        budget,
    );
    let rows = report
        .blocks
        .iter_mut()
        .filter_map(|block| if let Block::Trace(rows) = block { Some(rows) } else { None });
    for row in rows.flatten() {
        if row.number <= preserved.up_to {
            row.remark = colon(brief(types, its_type));
        } else if row.number == preserved.up_to + 1 && preserved.lost.is_some() {
            row.remark = Line::of(Font::Sign, "✗");
        }
    }
    let (kept, n) = (brief(types, its_type), preserved.up_to);
    match (&preserved.lost, preserved.stop) {
        (_, Some(Stop::Interrupt)) => return Err(Stop::Interrupt),
        (Some(program), _) => {
            report.outcome = Outcome::Fails;
            let step = grouped(n + 1);
            report
                .notes
                .push(tr_line!("Step {step} loses the type {kept}: these rules do not preserve types."));
            report.notes.push(
                derivation::derive(types, &budget.renewed(), &goal(program, Some(its_type)), 1)?.reason,
            );
        }
        (None, Some(_)) => report.notes.push(tr_line!(
            "The first {n} step keeps the type {kept}. The others were not checked, for the limit on work."
                | "The first {n} steps keep the type {kept}. The others were not checked, for the limit on work."
        )),
        (None, None) => report.notes.push(tr_line!("Every step keeps the type {kept}.")),
    }
    Ok(report)
}
