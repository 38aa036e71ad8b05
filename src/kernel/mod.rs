//! Jupyter's sockets and messages. Knows no semantics: cells go to an [`Interpreter`].
//!
//! One thread owns the five sockets, so heartbeat and control answer at all times.
//! Another owns the interpreter and answers the shell's requests in order.

mod audience;
mod connection;
mod editing;
mod envelope;
mod gate;
mod guard;
#[cfg(any(test, fuzzing))]
mod harness;
mod history;
mod info;
pub mod interpreter;
mod outbox;
mod page;
mod process;
mod request;
mod server;
mod shell;
mod signature;
#[cfg(test)]
mod tests;

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

#[cfg(fuzzing)]
pub use harness::fuzz_envelope;
use interpreter::Interpreter;

/// Serves Jupyter until it asks for a shutdown or goes away. Fails only at start-up.
pub fn serve(connection_file: &Path, make: fn() -> Box<dyn Interpreter>) -> Result<(), String> {
    let connection = connection::read(connection_file)?;
    tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
        .map_err(|error| format!("cannot start the kernel: {error}"))?
        .block_on(server::run(&connection, make))
}

/// Writes to the server's log, which may be closed: `eprintln!` would then panic.
fn log(message: impl Display) {
    let _ = writeln!(std::io::stderr(), "petitpas: {message}");
}
