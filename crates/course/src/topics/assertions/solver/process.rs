//! A conversation with the solver that the host has started.

use std::time::Duration;

use super::Doubt;
use engine::{Budget, Stop};
use host::{Host, NoSolver, Reply, SolverPipe};

/// The solver echoes this after each reply.
const END: &str = "end-of-reply";
const LONGEST_REPLY: usize = 8 << 20;
const POLL: Duration = Duration::from_millis(20);

pub struct Process(Box<dyn SolverPipe>);

impl Process {
    pub fn start(host: &dyn Host, megabytes: u64) -> Result<Self, Doubt> {
        match host.start_solver(megabytes) {
            Ok(pipe) => Ok(Self(pipe)),
            Err(NoSolver::Missing) => Err(Doubt::Missing),
            Err(NoSolver::Unstartable(why)) => Err(Doubt::Unstartable(why)),
        }
    }

    /// What the solver prints in reply to some commands. If it gives no reply, it is of no more use.
    pub fn ask(
        &self,
        host: &dyn Host,
        commands: &str,
        patience: Duration,
        budget: &Budget,
    ) -> Result<Result<String, Doubt>, Stop> {
        self.0.send(format!("{commands}\n(echo \"{END}\")\n"));
        let (deadline, mut reply) = (host.now() + patience, String::new());
        loop {
            budget.await_solver()?;
            match self.0.receive(POLL) {
                Reply::Line(line) if line.trim().trim_matches('"') == END => return Ok(Ok(reply)),
                Reply::Line(line) if reply.len() + line.len() < LONGEST_REPLY => reply += &line,
                Reply::Closed if reply.is_empty() => return Ok(Err(Doubt::Died)),
                Reply::Line(_) | Reply::Closed => return Ok(Err(Doubt::Garbled)),
                Reply::NotYet => {}
            }
            if host.now() > deadline {
                return Ok(Err(if reply.is_empty() { Doubt::Slow } else { Doubt::Garbled }));
            }
        }
    }
}
