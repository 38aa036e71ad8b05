//! Runs a case's cells through the command.

use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;
use std::{env, fs};

use serde_json::{Value, json};

use crate::case::Case;

/// A cell that follows each cell of a notebook, to show where that one's output ends.
/// It is an error, and an error changes nothing in a session.
const SEPARATOR: &str = "%end-of-a-cell";

#[derive(Clone, Copy)]
pub enum Format {
    Json,
    Text,
    Html,
    Latex,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Text => "text",
            Self::Html => "html",
            Self::Latex => "latex",
        }
    }
}

#[derive(PartialEq)]
pub struct Output {
    pub printed: String,
    pub status: i32,
}

impl Output {
    /// What each cell printed, as JSON or as text.
    pub fn by_cell(&self, case: &Case, format: Format) -> Result<Vec<&str>, String> {
        if case.cells.len() == 1 {
            return Ok(vec![&self.printed]);
        }
        let outputs: Vec<_> = self.printed.split_terminator(separator_output(format)?).collect();
        if outputs.len() != case.cells.len() {
            return Err(format!("{} cells gave {} outputs.", case.cells.len(), outputs.len()));
        }
        Ok(outputs)
    }
}

/// One cell is given as a text file, and several as a notebook.
pub fn run(case: &Case, format: Format) -> Result<Output, String> {
    let (name, bytes) = match (&case.cells[..], case.encoding) {
        ([cell], Some(encoding)) => ("cells.txt", encoding.encode(&cell.source)),
        ([cell], None) => ("cells.txt", cell.source.clone().into()),
        _ => ("cells.ipynb", notebook(case).to_string().into()),
    };
    run_file(name, &bytes, &case.files, format)
}

fn notebook(case: &Case) -> Value {
    let code =
        |source: &str, tags| json!({ "cell_type": "code", "source": source, "metadata": { "tags": tags } });
    let cells = case
        .cells
        .iter()
        .flat_map(|cell| [code(&cell.source, json!([])), code(SEPARATOR, json!(["raises-exception"]))]);
    json!({ "nbformat": 4, "cells": cells.collect::<Vec<_>>() })
}

fn separator_output(format: Format) -> Result<&'static str, String> {
    static OUTPUTS: [OnceLock<Result<Output, String>>; 4] = [const { OnceLock::new() }; 4];
    let output =
        OUTPUTS[format as usize].get_or_init(|| run_file("cells.txt", SEPARATOR.as_bytes(), &[], format));
    Ok(&output.as_ref()?.printed)
}

fn binary() -> PathBuf {
    env::var_os("PETITPAS_BIN")
        .filter(|path| !path.is_empty())
        .map_or(env!("CARGO_BIN_EXE_petitpas").into(), PathBuf::from)
}

fn run_file(name: &str, bytes: &[u8], beside: &[(String, String)], format: Format) -> Result<Output, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in beside {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    let output = Command::new(binary())
        .arg("run")
        .arg(path)
        .args(["--keep-going", "--format", format.name()])
        // Otherwise a panic is silent, and looks like any other error of a cell.
        .env("RUST_BACKTRACE", "1")
        .output()
        .map_err(|error| format!("{} cannot be run: {error}", binary().display()))?;
    let warnings = String::from_utf8_lossy(&output.stderr);
    match output.status.code() {
        Some(status @ (0 | 1)) if !output.stdout.is_empty() && !warnings.contains("panicked at") => {
            Ok(Output { printed: String::from_utf8(output.stdout).unwrap(), status })
        }
        _ => Err(format!("The run as {} broke, with {}.\n{warnings}", format.name(), output.status)),
    }
}
