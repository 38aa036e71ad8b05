//! `%step` and `%back`: a walk along the last trace.

use crate::cell::{Call, Context, stopped};
use crate::figures::trace::Tracer;
use crate::runs::facts::Scribe;
use engine::Budget;
use engine::run::{advance, is_final, take_step};
use report::{Block, Diagnostic, Outcome, Report, fit, grouped};

pub fn forward(context: &mut Context, call: &Call) -> Result<Report, Diagnostic> {
    walk(context, call, u64::saturating_add)
}

pub fn back(context: &mut Context, call: &Call) -> Result<Report, Diagnostic> {
    walk(context, call, u64::saturating_sub)
}

fn walk(context: &mut Context, call: &Call, moved: fn(u64, u64) -> u64) -> Result<Report, Diagnostic> {
    let distance = if call.argument.text.is_empty() { 1 } else { call.argument.number()? };
    let Some(walk) = &mut context.memory.last_trace else {
        let hint = tr!("Run a cell under `small-step`, `contextual` or `machine` first.");
        return Err(Diagnostic::new(0..call.line.len(), tr!("There is no trace to walk along yet."), hint));
    };
    let (system, relation, budget) = (&*walk.system, walk.relation, Budget::new(walk.limits, call.monitor));
    let kept = match advance(system, relation, &walk.start, &budget, moved(walk.position, distance)) {
        Ok(kept) => kept,
        Err(stop) => return Ok(stopped(stop, &walk.limits)),
    };
    let (budget, (position, here)) = (&budget.renewed(), &kept[kept.len() - 1]);
    walk.position = *position;
    let place = if *position == 0 {
        tr_line!("at the start")
    } else {
        tr_line!("step {step}", step = grouped(*position))
    };
    let mut report = Report { heading: walk.heading.clone(), ..Report::new(Outcome::Done, place) };
    if take_step(system, relation, here, budget).is_none() {
        let is_final = is_final(system, budget, here);
        report.note(if is_final { tr!("The trace ends here.") } else { tr!("The trace is stuck here.") });
    }
    Scribe { system, language: walk.language, budget }.steps(relation, &kept, *position, &mut report.facts);
    let mut tracer =
        Tracer::new(system, budget, relation, kept.iter().map(|(_, configuration)| configuration));
    let mut rows = tracer.rows(&kept, None);
    let derivation = rows.last_mut().and_then(|row| row.derivation.take());
    report.blocks.push(Block::Trace(rows));
    report.blocks.extend(derivation.into_iter().flat_map(fit::figures));
    report.blocks.extend(tracer.legend());
    Ok(report)
}
