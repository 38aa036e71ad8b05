//! A conversation with the solver that the host has started.

use std::time::Duration;

use super::Answer;
use super::no_answer::NoAnswer;
use super::script::Script;
use crate::topics::assertions::value::State;
use engine::{Budget, Stop};
use host::{Host, NoSolver, Reply, SolverPipe};

/// The solver echoes this after each reply.
const END: &str = "end-of-reply";
const LONGEST_REPLY: usize = 8 << 20;
const POLL: Duration = Duration::from_millis(20);
/// A limit is counted in Z3's units of work, so that no verdict depends on the machine or its load.
/// An idle machine does about this many in a millisecond.
const WORK_PER_MILLISECOND: u128 = 10_000;
/// The solver is killed after this many times its limit by the clock, in case it does not count some work.
const PATIENCE: u32 = 8;

pub struct Process(Box<dyn SolverPipe>);

impl Process {
    pub fn start(host: &dyn Host, megabytes: u64) -> Result<Self, NoAnswer> {
        match host.start_solver(megabytes) {
            Ok(pipe) => Ok(Self(pipe)),
            Err(NoSolver::Missing) => Err(NoAnswer::Missing),
            Err(NoSolver::Unstartable(cause)) => Err(NoAnswer::Unstartable(cause)),
        }
    }

    /// Sends one query. After a `NoAnswer`, the process is of no more use.
    pub fn check(
        &self,
        host: &dyn Host,
        script: &Script,
        limit: Duration,
        budget: &Budget,
    ) -> Result<Result<Answer, NoAnswer>, Stop> {
        let patience = limit.max(Duration::from_secs(1)) * PATIENCE;
        let ask = |commands: &str| self.ask(host, commands, patience, budget);
        // Z3 takes 32 bits, and 0 for no limit.
        let work = u32::try_from(limit.as_millis() * WORK_PER_MILLISECOND).unwrap_or(0);
        let commands = format!("(reset)\n(set-option :rlimit {work})\n{}", script.commands());
        Ok(match ask(&commands)?.as_deref().map(str::trim) {
            Ok("unsat") => Ok(Answer::Unsatisfiable),
            Ok("sat") if script.variables.is_empty() => Ok(Answer::Model(State::default(), None)),
            Ok("sat") => ask(&script.model_request())?
                .and_then(|reply| script.model(&reply).ok_or(NoAnswer::Garbled))
                .map(|model| Answer::Model(model, None)),
            Ok("unknown") => ask("(get-info :reason-unknown)")?.and_then(|reason| {
                let is_spent = reason.contains("resource") || reason.contains("canceled");
                if is_spent { Err(NoAnswer::OutOfWork) } else { Ok(Answer::Unknown(NoAnswer::GaveUp)) }
            }),
            Ok(other) if other.contains("resource limit") || other.contains("canceled") => {
                Err(NoAnswer::OutOfWork)
            }
            Ok(other) if other.contains("memory") => Err(NoAnswer::Died),
            Ok(_) => Err(NoAnswer::Garbled),
            Err(reason) => Err(*reason),
        })
    }

    /// What the solver prints in reply to some commands.
    fn ask(
        &self,
        host: &dyn Host,
        commands: &str,
        patience: Duration,
        budget: &Budget,
    ) -> Result<Result<String, NoAnswer>, Stop> {
        self.0.send(format!("{commands}\n(echo \"{END}\")\n"));
        let (deadline, mut reply) = (host.now() + patience, String::new());
        loop {
            budget.await_solver()?;
            match self.0.receive(POLL) {
                Reply::Line(line) if line.trim().trim_matches('"') == END => return Ok(Ok(reply)),
                Reply::Line(line) if reply.len() + line.len() < LONGEST_REPLY => reply += &line,
                Reply::Closed if reply.is_empty() => return Ok(Err(NoAnswer::Died)),
                Reply::Line(_) | Reply::Closed => return Ok(Err(NoAnswer::Garbled)),
                Reply::NotYet => {}
            }
            if host.now() > deadline {
                return Ok(Err(if reply.is_empty() { NoAnswer::TimedOut } else { NoAnswer::Garbled }));
            }
        }
    }
}
