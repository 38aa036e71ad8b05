//! The command line.

mod document;
mod export;
mod install;
mod notebook;
mod run;

use std::fmt::Display;
use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use prose::Diagnostic;

#[cfg(fuzzing)]
pub use notebook::fuzz_cell;

/// A Jupyter kernel for teaching the semantics of programming languages.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Register the kernel with Jupyter
    Install(install::Destination),
    /// Remove what `install` wrote
    Uninstall(install::Destination),
    /// Serve a notebook: what Jupyter starts
    Kernel {
        /// The connection file that Jupyter wrote
        #[arg(short = 'f', long)]
        connection_file: PathBuf,
        /// Some front ends add arguments meant for other kernels
        #[arg(hide = true, trailing_var_arg = true, allow_hyphen_values = true)]
        ignored: Vec<String>,
    },
    /// Run a notebook or a text file of cells
    Run {
        /// An .ipynb, a text file, or - for standard input
        file: PathBuf,
        #[arg(long, value_enum, default_value_t)]
        format: run::Format,
        /// Go on after a cell that Jupyter would stop at
        #[arg(long)]
        keep_going: bool,
    },
    /// Run notebooks or text files of cells, and write each as a page that needs no network
    Export {
        /// Files, or folders of notebooks
        #[arg(required = true)]
        sources: Vec<PathBuf>,
        /// The page to write for one file; else the folder to write the pages in
        #[arg(short, long)]
        output: PathBuf,
    },
}

/// A walk over a deep term then seldom has to ask the system for a new stack, which is slow.
fn on_a_large_stack(work: impl FnOnce() -> Result<bool, String>) -> Result<bool, String> {
    // A panic is reported once, by whoever catches it, unless a backtrace is asked for.
    if std::env::var_os("RUST_BACKTRACE").is_none_or(|wanted| wanted == "0") {
        panic::set_hook(Box::new(|_| {}));
    }
    panic::catch_unwind(AssertUnwindSafe(|| stacker::grow(64 << 20, work))).map_err(|panic| {
        let Diagnostic { message, hint, .. } = Diagnostic::of_panic(&*panic);
        format!("{message}\n{hint}")
    })?
}

fn warn(sentence: impl Display) {
    // With nobody to read a warning, the work goes on.
    let _ = writeln!(std::io::stderr(), "petitpas: {}", tr!("warning: {sentence}"));
}

/// Runs the `petitpas` command with this process's arguments.
pub fn main() -> ExitCode {
    let say = |text: String| {
        writeln!(std::io::stdout(), "{text}").map(|()| true).map_err(|error| error.to_string())
    };
    let result = match Arguments::parse().command {
        Command::Install(destination) => install::install(&destination).and_then(say),
        Command::Uninstall(destination) => install::uninstall(&destination).and_then(say),
        Command::Kernel { connection_file, .. } => {
            crate::kernel::serve(&connection_file, || Box::new(notebook::Notebook::default())).map(|()| true)
        }
        Command::Run { file, format, keep_going } => on_a_large_stack(|| run::run(&file, format, keep_going)),
        Command::Export { sources, output } => on_a_large_stack(|| export::export(&sources, &output)),
    };
    match result {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(message) => {
            eprintln!("petitpas: {message}");
            ExitCode::FAILURE
        }
    }
}
