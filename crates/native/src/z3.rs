//! Z3 as a child process, which cannot block its parent or outlive it.

use std::env;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel, sync_channel};
use std::time::{Duration, Instant};

use super::Doubt;
use engine::{Budget, Stop};

/// The solver echoes this after each reply.
const END: &str = "end-of-reply";
const LONGEST_REPLY: usize = 8 << 20;
const POLL: Duration = Duration::from_millis(20);

pub struct Process {
    solver: Child,
    guard: Option<Child>,
    requests: Sender<String>,
    replies: Receiver<String>,
}

/// `PETITPAS_Z3`; else the first that exists beside this program, in `../bin`, in the environment that
/// `install` recorded, on `PATH`, or in the environment of the source tree that built this program.
fn locate() -> Option<PathBuf> {
    let named = |variable| env::var_os(variable).filter(|path| !path.is_empty()).map(PathBuf::from);
    named("PETITPAS_Z3").or_else(|| {
        let (name, own) = (format!("z3{}", env::consts::EXE_SUFFIX), env::current_exe().unwrap_or_default());
        let path = env::var_os("PATH").unwrap_or_default();
        let on_path =
            env::split_paths(&path).filter(|folder| folder.is_absolute()).map(|folder| folder.join(&name));
        let tree = own.ancestors().take(5).find(|folder| folder.join("kernelspec").is_dir());
        // On Windows, pip puts programs in `Scripts` and Z3 in `bin`.
        let mut places = std::iter::once(own.with_file_name(&name))
            .chain(own.ancestors().nth(2).map(|prefix| prefix.join("bin").join(&name)))
            .chain(named("PETITPAS_ENVIRONMENT_Z3"))
            .chain(on_path)
            .chain(tree.map(|tree| tree.join(".venv/bin").join(&name)));
        places.find(|place| place.is_file())
    })
}

/// A shell that kills the solver when its own input ends, as it does however the kernel dies.
fn guard(solver: &Child) -> Option<Child> {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", r#"trap "" INT; read line; kill -9 "$0""#, &solver.id().to_string()]);
    shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok()
}

impl Process {
    pub fn start(megabytes: u64) -> Result<Self, Doubt> {
        let mut command = Command::new(locate().ok_or(Doubt::Missing)?);
        command.args(["-smt2", "-in", &format!("-memory:{}", megabytes.clamp(100, 1 << 20))]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut solver = command.spawn().map_err(|error| Doubt::Unstartable(error.kind()))?;
        let ((requests, to_write), (read, replies)) = (channel::<String>(), sync_channel(16));
        let (input, output) = (solver.stdin.take(), solver.stdout.take());
        let process = Self { guard: guard(&solver), solver, requests, replies };
        let (Some(mut input), Some(mut output)) = (input, output.map(BufReader::new)) else {
            return Err(Doubt::Died);
        };
        let write = move || to_write.iter().try_for_each(|text| input.write_all(text.as_bytes()));
        let listen = move || {
            let mut line = Vec::new();
            while output
                .by_ref()
                .take(LONGEST_REPLY as u64)
                .read_until(b'\n', &mut line)
                .is_ok_and(|length| length > 0)
                && read.send(String::from_utf8_lossy(&line).into_owned()).is_ok()
            {
                line.clear();
            }
        };
        let thread = std::thread::Builder::new;
        thread()
            .spawn(write)
            .and(thread().spawn(listen))
            .map_err(|error| Doubt::Unstartable(error.kind()))?;
        Ok(process)
    }

    /// What the solver prints in reply to some commands. After a doubt, the process is of no more use.
    pub fn ask(
        &self,
        commands: &str,
        patience: Duration,
        budget: &Budget,
    ) -> Result<Result<String, Doubt>, Stop> {
        if self.requests.send(format!("{commands}\n(echo \"{END}\")\n")).is_err() {
            return Ok(Err(Doubt::Died));
        }
        let (start, mut reply) = (Instant::now(), String::new());
        loop {
            budget.await_solver()?;
            match self.replies.recv_timeout(POLL) {
                Ok(line) if line.trim().trim_matches('"') == END => return Ok(Ok(reply)),
                Ok(line) if reply.len() + line.len() < LONGEST_REPLY => reply += &line,
                Ok(_) => return Ok(Err(Doubt::Garbled)),
                Err(RecvTimeoutError::Disconnected) if reply.is_empty() => return Ok(Err(Doubt::Died)),
                Err(RecvTimeoutError::Disconnected) => return Ok(Err(Doubt::Garbled)),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if start.elapsed() > patience {
                return Ok(Err(if reply.is_empty() { Doubt::Slow } else { Doubt::Garbled }));
            }
        }
    }
}

impl Drop for Process {
    /// The guard goes first, so that it cannot kill a later process with the solver's number.
    fn drop(&mut self) {
        for child in self.guard.iter_mut().chain([&mut self.solver]) {
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}
