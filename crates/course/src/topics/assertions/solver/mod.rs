//! Questions to Z3, which is started when a cell first needs it and stopped when the cell ends.

mod doubt;
mod process;
mod script;

use std::cell::{Cell, RefCell};
use std::time::Duration;

use super::formula::{Op, all, parts};
use super::partial::domain;
use super::value::{NoValue, State, Valuation, if_any};
pub use doubt::Doubt;
use engine::{Budget, Stop, Term};
use host::Host;
use process::Process;
use script::Script;

/// The time for a query that only looks for an example, which no proof depends on.
const GLANCE: Duration = Duration::from_millis(700);
/// A limit is counted in Z3's units of work, so that no verdict depends on the machine or its load.
/// An idle machine does about this many in a millisecond.
const WORK_PER_MILLISECOND: u128 = 10_000;
/// The solver is killed after this many times its limit by the clock, in case it does not count some work.
const PATIENCE: u32 = 8;
const MOST_QUERIES: u32 = 3_000;
/// Of each kind of query, in one cell.
const MOST_FAILURES: [u32; 2] = [3, 4];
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
    /// A state that satisfies the assertions; or that would, if the operation beside it had some value.
    Model(State, Option<Term>),
    Unknown(Doubt),
}

pub struct Solver<'a> {
    pub budget: &'a Budget<'a>,
    host: &'a dyn Host,
    process: RefCell<Option<Process>>,
    queries: Cell<u32>,
    /// For each effort, how many queries have failed, and why the last did.
    failures: [Cell<(u32, Doubt)>; 2],
    last_doubt: Cell<Option<Doubt>>,
}

impl<'a> Solver<'a> {
    pub fn new(host: &'a dyn Host, budget: &'a Budget<'a>) -> Self {
        let none = || Cell::new((0, Doubt::Spared));
        Self {
            budget,
            host,
            process: RefCell::default(),
            queries: Cell::new(0),
            failures: [none(), none()],
            last_doubt: Cell::new(None),
        }
    }

    /// Why the last query that had no answer had none.
    pub fn last_doubt(&self) -> Option<Doubt> {
        self.last_doubt.get()
    }

    /// Whether some state satisfies all of these. A model is checked by evaluation.
    pub fn satisfy(&self, assertions: &[Term], effort: Effort) -> Result<Answer, Stop> {
        let (mut asked, mut lemmas, mut undefined) = (assertions.to_vec(), Vec::new(), None);
        for _ in 0..MOST_CORRECTIONS {
            self.budget.charge(asked.iter().map(|assertion| 20 * u64::from(assertion.size())).sum())?;
            let script = Script::of(&asked);
            let model = match self.check(&script, effort)? {
                Answer::Model(model, _) => model,
                Answer::Unknown(doubt) if undefined.is_none() => {
                    self.last_doubt.set(Some(doubt));
                    return Ok(Answer::Unknown(doubt));
                }
                other => return Ok(undefined.unwrap_or(other)),
            };
            let valuation = Valuation::total(&model, self.budget);
            let mut truths = Vec::new();
            for assertion in assertions {
                truths.push(if_any(valuation.truth(assertion))?);
            }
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
                    other => if_any(other).map(|_| is_exact = false).map(|()| None)?,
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
                (false, true, true) => return Ok(Answer::Unknown(Doubt::Garbled)),
                (false, false, _) => break,
            }
        }
        Ok(undefined.unwrap_or(Answer::Unknown(Doubt::GaveUp)))
    }

    /// As `satisfy`, with values as near to 0 as a few more queries can bring those of `shown`.
    pub fn satisfy_small(&self, assertions: &[Term], shown: &[Term], effort: Effort) -> Result<Answer, Stop> {
        let answer = self.satisfy(assertions, effort)?;
        let Answer::Model(model, undefined) = &answer else { return Ok(answer) };
        for bound in [1, 4, 20, 200].map(Term::Int) {
            let is_within =
                all(shown.iter().take(200).map(|name| Op::AtMost.over([Op::Abs.on([name]), bound.clone()])));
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
        let failures = &self.failures[effort as usize];
        let (failed, last_doubt) = failures.get();
        self.queries.set(self.queries.get() + 1);
        if failed >= MOST_FAILURES[effort as usize] {
            return Ok(Answer::Unknown(last_doubt));
        }
        if self.queries.get() > MOST_QUERIES {
            return Ok(Answer::Unknown(Doubt::Spared));
        }
        let limit = Duration::from_secs(self.budget.limits.solver_seconds.min(1_000_000));
        let limit = if effort == Effort::Glance { limit.min(GLANCE) } else { limit };
        let process = match self.process.take() {
            _ if limit.is_zero() => Err(Doubt::Spent),
            Some(process) => Ok(process),
            None => Process::start(self.host, self.budget.limits.megabytes),
        };
        let answer = match process {
            Ok(process) => self
                .converse(&process, script, limit)?
                .inspect(|_| *self.process.borrow_mut() = Some(process)),
            Err(doubt) => Err(doubt),
        };
        Ok(answer.unwrap_or_else(|doubt| {
            failures.set((failed + 1, doubt));
            if matches!(doubt, Doubt::Slow | Doubt::Garbled) {
                // Either may take the whole wait. One is enough, for this effort and any lesser.
                for (failures, most) in self.failures.iter().zip(MOST_FAILURES).skip(effort as usize) {
                    failures.set((most, doubt));
                }
            }
            Answer::Unknown(doubt)
        }))
    }

    fn converse(
        &self,
        process: &Process,
        script: &Script,
        limit: Duration,
    ) -> Result<Result<Answer, Doubt>, Stop> {
        let patience = limit.max(Duration::from_secs(1)) * PATIENCE;
        let ask = |commands: &str| process.ask(self.host, commands, patience, self.budget);
        // Z3 takes 32 bits, and 0 for no limit.
        let work = u32::try_from(limit.as_millis() * WORK_PER_MILLISECOND).unwrap_or(0);
        let commands = format!("(reset)\n(set-option :rlimit {work})\n{}", script.commands());
        Ok(match ask(&commands)?.as_deref().map(str::trim) {
            Ok("unsat") => Ok(Answer::Unsatisfiable),
            Ok("sat") if script.variables.is_empty() => Ok(Answer::Model(State::default(), None)),
            Ok("sat") => ask(&script.model_request())?
                .and_then(|reply| script.model(&reply).ok_or(Doubt::Garbled))
                .map(|model| Answer::Model(model, None)),
            Ok("unknown") => ask("(get-info :reason-unknown)")?.and_then(|reason| {
                let is_spent = reason.contains("resource") || reason.contains("canceled");
                if is_spent { Err(Doubt::Spent) } else { Ok(Answer::Unknown(Doubt::GaveUp)) }
            }),
            Ok(other) if other.contains("resource limit") || other.contains("canceled") => Err(Doubt::Spent),
            Ok(other) if other.contains("memory") => Err(Doubt::Died),
            Ok(_) => Err(Doubt::Garbled),
            Err(doubt) => Err(*doubt),
        })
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
