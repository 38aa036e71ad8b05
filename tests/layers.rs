//! Imports point one way.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 9] =
    ["cli", "kernel", "session", "render", "analysis", "report", "languages", "engine", "term"];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

fn imports(layer: &str, other: &str) -> Option<PathBuf> {
    let files = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer));
    files.into_iter().find(|file| fs::read_to_string(file).unwrap().contains(&format!("crate::{other}")))
}

#[test]
fn no_layer_imports_one_above_it() {
    assert!(imports("engine", "term").is_some());
    for (index, layer) in LAYERS.iter().enumerate() {
        for above in &LAYERS[..index] {
            assert_eq!(imports(layer, above), None, "{layer} imports {above}");
        }
    }
}

#[test]
fn the_kernel_knows_no_semantics_and_rendering_no_language() {
    for below in &LAYERS[2..] {
        assert_eq!(imports("kernel", below), None);
    }
    for below in ["analysis", "languages", "engine"] {
        assert_eq!(imports("render", below), None);
    }
}
