//! Runs the cases in the folders beside this file through the `petitpas` command.
//! `README.md` describes their format.

mod bless;
mod case;
mod expectation;
mod judge;
mod parse;
mod program;
mod self_test;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::{Arc, Mutex};
use std::{env, fs};

use libtest_mimic::{Arguments, Trial};

use bless::Correction;

/// The corrections to one file, which its cases gather while they run side by side.
type Corrections = Arc<Mutex<Vec<Correction>>>;

fn main() -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let blesses = env::var_os("PETITPAS_BLESS").is_some_and(|value| value == "1");
    let files: Vec<_> = files_under(&root.join("tests/suite"))
        .into_iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "cells"))
        .map(|path| (path, blesses.then(Corrections::default)))
        .collect();
    assert!(!files.is_empty(), "the suite has no file of cases");

    let mut trials = self_test::trials();
    for (path, corrections) in &files {
        trials.extend(trials_of(root, path, corrections.as_ref()));
    }
    let conclusion = libtest_mimic::run(&Arguments::from_args(), trials);

    for (path, corrections) in &files {
        let corrections = corrections.as_ref().map_or(Vec::new(), |all| all.lock().unwrap().clone());
        if !corrections.is_empty() {
            fs::write(path, bless::apply(&fs::read_to_string(path).unwrap(), corrections)).unwrap();
            eprintln!("Rewrote {}", path.display());
        }
    }
    conclusion.exit_code()
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.into_iter().flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

/// A test for each case of a file, or one that fails if the file cannot be read.
fn trials_of(root: &Path, path: &Path, corrections: Option<&Corrections>) -> Vec<Trial> {
    let file = path.strip_prefix(root).unwrap();
    let prefix = file.strip_prefix("tests/suite").unwrap().with_extension("").display().to_string();
    let file = file.display().to_string();
    let cases = match parse::cases(&fs::read_to_string(path).unwrap()) {
        Ok(cases) => cases,
        Err(error) => return vec![Trial::test(prefix, move || Err(format!("{file}:{error}").into()))],
    };
    let trial = |case: case::Case| {
        let (file, corrections) = (file.clone(), corrections.cloned());
        Trial::test(format!("{prefix}: {}", case.name), move || {
            let mut complaints = Vec::new();
            for failure in judge::failures(&case) {
                match (&corrections, &failure.correction) {
                    (Some(all), Some(correction)) => all.lock().unwrap().push(correction.clone()),
                    _ => complaints.push(format!("{file}:{failure}")),
                }
            }
            if complaints.is_empty() { Ok(()) } else { Err(complaints.join("\n").into()) }
        })
    };
    cases.into_iter().map(trial).collect()
}
