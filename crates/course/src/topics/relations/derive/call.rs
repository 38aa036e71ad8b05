//! A goal about a function that equations define: `size(t) = ?n`.

use super::Query;
use crate::cell::header::GivenOption;
use crate::cell::options::{HeaderOption, SOURCE};
use crate::cell::stopped;
use crate::figures::unfolding;
use crate::figures::wording::brief;
use crate::notation::Call;
use crate::topics::relations::{ALL, COINDUCTIVE, ROCQ};
use engine::print::Printer;
use engine::run::solve::{Open, Store, possible};
use engine::run::{Undefined, unfold};
use engine::{Stop, System, Term};
use report::{Diagnostic, Line, Outcome, Report};

impl Query<'_> {
    pub(super) fn call(&self, call: &Call) -> Result<Report, Diagnostic> {
        let idle: [&HeaderOption; 4] = [&ALL, &COINDUCTIVE, &ROCQ, &SOURCE];
        let mut options = self.request.header.options.iter();
        if let Some(GivenOption { option, span, .. }) = options.find(|given| idle.contains(&given.option)) {
            let message =
                tr!("`{option}` is about derivations, and a function is computed by its equations.");
            return Err(Diagnostic::new(span.clone(), message, tr!("Leave it out.")));
        }
        Ok(self.unfolded(call).unwrap_or_else(|stop| stopped(stop, &self.request.budget.limits)))
    }

    fn unfolded(&self, call: &Call) -> Result<Report, Stop> {
        let (system, budget) = (self.system, self.request.budget);
        let unfolded = unfold(system, &call.goal, budget, unfolding::ROUNDS);
        let mut report = match &unfolded.value {
            Err(Undefined::Stopped(stop)) => return Err(*stop),
            Err(Undefined::Error(_)) if call.result.is_some() => Report::new(Outcome::Fails, Line::default()),
            Err(Undefined::Error(_)) => Report::new(Outcome::Stuck, Line::default()),
            Ok(value) if call.result.is_some() => self.equated(value)?,
            Ok(value) => valued(system, Outcome::Value, value),
        };
        unfolding::show(system, &unfolded, &mut report);
        Ok(report)
    }

    fn equated(&self, value: &Term) -> Result<Report, Stop> {
        let mut store = Store::new(self.system, self.request.budget);
        let said = store.import(&self.goal)?.swap_remove(0);
        if possible(store.unify(&said, value))?.is_none() {
            let mut report = valued(self.system, Outcome::Fails, value);
            report.answer = tr_line!("the value is {value}", value = report.answer);
            return Ok(report);
        }
        let found = Open { terms: vec![value.clone()], sorts: Vec::new() };
        let (solution, mut report) = (self.solution(&found)?, valued(self.system, Outcome::Holds, value));
        if !solution.values.is_empty() {
            report.answer = self.line(&solution);
            report.facts.state = self.ended(&found, &mut Default::default()).and_then(|ended| ended.state);
        }
        Ok(report)
    }
}

fn valued(system: &System, outcome: Outcome, value: &Term) -> Report {
    let mut report = Report::new(outcome, brief(system, value));
    report.facts.result = Printer::ascii(system).at_any_depth().whole(value);
    report
}
