//! Every cell that the README and the manual show runs, and meets its `--expect`.

use std::fs;
use std::path::Path;
use std::process::Command;

#[test]
fn the_examples_run() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.chain([root.join("README.md")]).filter(|page| page.is_file());
    let texts: Vec<_> = pages.map(|page| fs::read_to_string(page).unwrap()).collect();
    let examples: Vec<_> =
        texts.iter().flat_map(|text| text.split("```\n")).filter(|block| block.starts_with('%')).collect();
    assert!(examples.len() >= 4);
    let file = tempfile::NamedTempFile::new().unwrap();
    for example in examples {
        fs::write(&file, example).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_petitpas"));
        let run = command.arg("run").arg(file.path()).args(["--format", "json"]).output().unwrap();
        let shown = String::from_utf8_lossy(&run.stdout);
        let is_unsettled = |line: &str| {
            let answer: serde_json::Value = serde_json::from_str(line).unwrap();
            ["limit", "unknown", "stuck"].contains(&answer["outcome"].as_str().unwrap())
                && !line.contains("As expected")
        };
        assert!(
            run.status.success() && !shown.is_empty() && !shown.lines().any(is_unsettled),
            "{example}\n{shown}"
        );
    }
}
