//! A session on a host that has no disk, no process and no real clock.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::Value;

use crate::session::Session;
use crate::testing::{as_json, assert_says};
use host::{Host, NoSolver, Reply, SolverPipe};

/// Its clock goes on by `tick` each time that it is read.
#[derive(Default)]
struct Imaginary {
    tick: Duration,
    time: Cell<Duration>,
    progress: RefCell<Vec<(Duration, String)>>,
    has_solver: bool,
}

struct Silent;

impl SolverPipe for Silent {
    fn send(&self, _: String) {}

    fn receive(&self, _: Duration) -> Reply {
        Reply::NotYet
    }
}

impl Host for Imaginary {
    fn is_interrupted(&self) -> bool {
        false
    }

    fn now(&self) -> Duration {
        self.time.set(self.time.get() + self.tick);
        self.time.get()
    }

    fn show_progress(&self, sentence: String) {
        self.progress.borrow_mut().push((self.time.get(), sentence));
    }

    fn read(&self, path: &Path) -> Result<String, String> {
        match path.to_str() {
            Some("course/all.txt") => Ok("%include double.imp".into()),
            Some("course/double.imp") => Ok("%%imp define double\nx := 2 * x".into()),
            _ => Err("Nothing is there.".into()),
        }
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        path.into()
    }

    fn start_solver(&self, _: u64) -> Result<Box<dyn SolverPipe>, NoSolver> {
        if self.has_solver { Ok(Box::new(Silent)) } else { Err(NoSolver::Missing) }
    }
}

fn run(host: &Imaginary, code: &str) -> Value {
    let mut session = Session::for_data();
    let reports: Vec<_> = Session::parts(code).iter().map(|part| session.run(part, host)).collect();
    as_json(reports.last().unwrap())
}

#[test]
fn files_come_from_the_host() {
    let host = Imaginary::default();
    assert_eq!(run(&host, "%include course/all.txt\n%%imp x=4\ndouble")["state"]["x"], "8");
    assert_says(&run(&host, "%include Cargo.toml"), "error", "Nothing is there.");
}

#[test]
fn progress_is_paced_by_the_hosts_clock() {
    let host = Imaginary { tick: Duration::from_millis(100), ..Imaginary::default() };
    run(&host, "%%imp small-step --brief\nwhile true do x := x + 1");
    let progress = host.progress.into_inner();
    assert!(progress.len() > 2 && progress[0].0 > Duration::from_secs(1), "{progress:?}");
    assert!(progress.windows(2).all(|pair| pair[1].0 - pair[0].0 >= Duration::from_millis(500)));
    assert!(progress[0].1.contains("steps so far"), "{progress:?}");
}

#[test]
fn a_missing_or_silent_solver_proves_nothing() {
    let triple = "%%imp hoare\n{ x > y and y > z } x := x * x - z * z { x + z * z >= 0 and y > z + 0 * x }";
    assert_says(&run(&Imaginary::default(), triple), "unknown", "Z3 was not found");
    let silent = Imaginary { tick: Duration::from_secs(1), has_solver: true, ..Imaginary::default() };
    assert_says(&run(&silent, triple), "unknown", "far past its time limit");
}
