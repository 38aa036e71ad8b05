//! Z3 as a child process, which cannot block its parent or outlive it.

use std::env;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel, sync_channel};
use std::time::Duration;

use host::{NoSolver, Reply, SolverPipe};

const LONGEST_LINE: u64 = 8 << 20;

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
        let (name, program) =
            (format!("z3{}", env::consts::EXE_SUFFIX), env::current_exe().unwrap_or_default());
        let path = env::var_os("PATH").unwrap_or_default();
        let on_path =
            env::split_paths(&path).filter(|folder| folder.is_absolute()).map(|folder| folder.join(&name));
        let tree = program.ancestors().take(5).find(|folder| folder.join("kernelspec").is_dir());
        // On Windows, pip puts programs in `Scripts` and Z3 in `bin`.
        let mut places = std::iter::once(program.with_file_name(&name))
            .chain(program.ancestors().nth(2).map(|prefix| prefix.join("bin").join(&name)))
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
    pub fn start(megabytes: u64) -> Result<Self, NoSolver> {
        let mut command = Command::new(locate().ok_or(NoSolver::Missing)?);
        command.args(["-smt2", "-in", &format!("-memory:{}", megabytes.clamp(100, 1 << 20))]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut solver = command.spawn().map_err(|error| NoSolver::Unstartable(error.kind()))?;
        let ((requests, to_write), (read, replies)) = (channel::<String>(), sync_channel(16));
        let (mut input, output) = solver.stdin.take().zip(solver.stdout.take()).expect("both are piped");
        let mut output = BufReader::new(output);
        let process = Self { guard: guard(&solver), solver, requests, replies };
        let write = move || to_write.iter().try_for_each(|text| input.write_all(text.as_bytes()));
        let listen = move || {
            let mut line = Vec::new();
            while output
                .by_ref()
                .take(LONGEST_LINE)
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
            .map_err(|error| NoSolver::Unstartable(error.kind()))?;
        Ok(process)
    }
}

impl SolverPipe for Process {
    fn send(&self, commands: String) {
        // If the solver has died, `receive` says so.
        let _ = self.requests.send(commands);
    }

    fn receive(&self, wait: Duration) -> Reply {
        match self.replies.recv_timeout(wait) {
            Ok(line) => Reply::Line(line),
            Err(RecvTimeoutError::Timeout) => Reply::NotYet,
            Err(RecvTimeoutError::Disconnected) => Reply::Closed,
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
