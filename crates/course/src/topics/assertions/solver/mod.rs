//! Questions to Z3, which is started when a cell first needs it and stopped when the cell ends.

mod no_answer;
mod process;
mod script;

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::time::Duration;

use itertools::Itertools;

use super::formula::{all, domain, parts};
use super::value::{NoValue, State, Valuation, if_any};
use crate::languages::forms::Op;
use engine::{Budget, Name, Stop, Term};
use host::Host;
pub use no_answer::NoAnswer;
use process::Process;
use script::Script;

/// The time for a query that only looks for an example, which no proof depends on.
const GLANCE: Duration = Duration::from_millis(700);
const MOST_QUERIES: u32 = 3_000;
/// Of each kind of query, in one cell.
const MOST_FAILURES: [usize; 2] = [3, 4];
/// How often a model is corrected with true values of `!`, `^` and `gcd`.
const MOST_CORRECTIONS: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    Full,
    Glance,
}

#[derive(Clone, Debug)]
pub enum Answer {
    Unsatisfiable,
    /// A state that satisfies the assertions. With an operation: it would, if that had a value.
    Model(State, Option<Term>),
    Unknown(NoAnswer),
}

pub struct Solver<'a> {
    pub budget: &'a Budget<'a>,
    host: &'a dyn Host,
    process: Cell<Option<Process>>,
    queries: Cell<u32>,
    /// For each effort, why each query that failed did.
    failures: RefCell<[Vec<NoAnswer>; 2]>,
    /// Why the last query that had no answer had none.
    pub last_unanswered: Cell<Option<NoAnswer>>,
}

impl<'a> Solver<'a> {
    pub fn new(host: &'a dyn Host, budget: &'a Budget<'a>) -> Self {
        let (process, queries, failures, last_unanswered) = Default::default();
        Self { budget, host, process, queries, failures, last_unanswered }
    }

    /// Whether some state satisfies all of these. A model is checked by evaluation.
    pub fn satisfy(&self, assertions: &[Term], effort: Effort) -> Result<Answer, Stop> {
        let (mut asked, mut lemmas, mut undefined) = (assertions.to_vec(), Vec::new(), None);
        for _ in 0..MOST_CORRECTIONS {
            self.budget.charge(asked.iter().map(|assertion| 20 * u64::from(assertion.size())).sum())?;
            let script = Script::of(&asked);
            let model = match self.check(&script, effort)? {
                Answer::Model(model, _) => model,
                Answer::Unknown(reason) if undefined.is_none() => {
                    self.last_unanswered.set(Some(reason));
                    return Ok(Answer::Unknown(reason));
                }
                other => return Ok(undefined.unwrap_or(other)),
            };
            let valuation = Valuation::total(&model, self.budget);
            let truths: Vec<_> = assertions.iter().map(|each| if_any(valuation.truth(each))).try_collect()?;
            if truths.iter().all(|truth| *truth == Some(true)) {
                return Ok(Answer::Model(model, None));
            }
            let (mut is_corrected, mut is_exact) = (false, !script.hides_partial);
            for operation in &script.partial {
                let lemma = match valuation.number(operation) {
                    Ok(value) => true_value(operation, value, valuation)?,
                    Err(NoValue::Undefined(culprit)) if !truths.contains(&Some(false)) => {
                        // From here on the question is only whether a better model exists.
                        undefined = undefined.or(Some(Answer::Model(model.clone(), Some(culprit))));
                        domain(operation)
                    }
                    other => {
                        is_exact = false;
                        if_any(other)?.and(None)
                    }
                };
                if let Some(lemma) = lemma.filter(|lemma| !lemmas.contains(lemma)) {
                    is_corrected = true;
                    asked.push(lemma.clone());
                    lemmas.push(lemma);
                }
            }
            match (is_corrected, is_exact, truths.contains(&Some(false))) {
                (true, ..) => {}
                (false, true, false) => return Ok(Answer::Model(model, None)),
                (false, true, true) => return Ok(Answer::Unknown(NoAnswer::Garbled)),
                (false, false, _) => break,
            }
        }
        Ok(undefined.unwrap_or(Answer::Unknown(NoAnswer::GaveUp)))
    }

    /// As `satisfy`, with a few more queries to bring the values of `names` near to 0.
    pub fn satisfy_small(
        &self,
        assertions: &[Term],
        names: &BTreeSet<Name>,
        effort: Effort,
    ) -> Result<Answer, Stop> {
        let answer = self.satisfy(assertions, effort)?;
        let Answer::Model(model, undefined) = &answer else { return Ok(answer) };
        for bound in [1, 4, 20, 200].map(Term::Int) {
            let is_small = |&name: &Name| Op::AtMost.over([Op::Abs.over([name.into()]), bound.clone()]);
            let is_within = all(names.iter().take(200).map(is_small));
            if if_any(Valuation::total(model, self.budget).truth(&is_within))? == Some(true) {
                break;
            }
            match self.satisfy(&[assertions, &[is_within]].concat(), Effort::Glance)? {
                Answer::Model(smaller, other) if other.is_none() || undefined.is_some() => {
                    return Ok(Answer::Model(smaller, other));
                }
                Answer::Unknown(_) => break,
                _ => {}
            }
        }
        Ok(answer)
    }

    fn check(&self, script: &Script, effort: Effort) -> Result<Answer, Stop> {
        let mut failures = self.failures.borrow_mut();
        self.queries.update(|queries| queries + 1);
        if let Some(&last) = failures[effort as usize].get(MOST_FAILURES[effort as usize] - 1) {
            return Ok(Answer::Unknown(last));
        }
        if self.queries.get() > MOST_QUERIES {
            return Ok(Answer::Unknown(NoAnswer::NotAsked));
        }
        let limit = Duration::from_secs(self.budget.limits.solver_seconds.min(1_000_000));
        let limit = if effort == Effort::Glance { limit.min(GLANCE) } else { limit };
        let process = match self.process.take() {
            _ if limit.is_zero() => Err(NoAnswer::OutOfWork),
            Some(process) => Ok(process),
            None => Process::start(self.host, self.budget.limits.megabytes),
        };
        let answer = match process {
            Ok(process) => process
                .check(self.host, script, limit, self.budget)?
                .inspect(|_| self.process.set(Some(process))),
            Err(reason) => Err(reason),
        };
        Ok(answer.unwrap_or_else(|reason| {
            failures[effort as usize].push(reason);
            if matches!(reason, NoAnswer::TimedOut | NoAnswer::Garbled) {
                // Either may take the whole wait, so one is enough to stop queries of this effort or less.
                for index in effort as usize..MOST_FAILURES.len() {
                    failures[index] = vec![reason; MOST_FAILURES[index]];
                }
            }
            Answer::Unknown(reason)
        }))
    }
}

/// The equation that gives a factorial, a power or a gcd its value, at the operands that it has in a model.
fn true_value(operation: &Term, value: Term, valuation: Valuation) -> Result<Option<Term>, Stop> {
    let (Op::Factorial | Op::Power | Op::Gcd, operands) = parts(operation) else { return Ok(None) };
    let values =
        if_any(operands.iter().map(|operand| valuation.number(operand)).collect::<Result<Vec<_>, _>>())?;
    Ok(values.map(|values| {
        let same = all(operands.iter().zip(&values).map(|(operand, value)| Op::Equal.on([operand, value])));
        Op::Implies.over([same, Op::Equal.on([operation, &value])])
    }))
}
