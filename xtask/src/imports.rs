//! The boundaries that Cargo cannot keep: those inside a crate, and the core's ban on I/O.

use std::collections::BTreeMap;

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;

use crate::source::File;

/// The modules of `course`, from the bottom up.
const LAYERS: [&str; 7] = ["languages", "figures", "notation", "runs", "cell", "topics", "session"];
/// What reaches the outside, among the modules and the types of `std`.
const OUTSIDE: [&str; 12] = [
    "fs",
    "net",
    "os",
    "process",
    "env",
    "thread",
    "stdin",
    "stdout",
    "stderr",
    "Instant",
    "SystemTime",
    "Command",
];
const MAY_DO_IO: [&str; 2] = ["src/", "crates/native/"];

pub fn misplaced(files: &[File]) -> Vec<String> {
    let (mut complaints, mut between_topics) = (Vec::new(), BTreeMap::new());
    for file in files {
        let module = module_of(&file.path);
        for path in file.paths() {
            let reason = match (&module[..], &resolved(&module, &path)[..]) {
                (_, ["std", rest @ ..])
                    if rest.iter().any(|name| OUTSIDE.contains(name))
                        && !MAY_DO_IO.iter().any(|folder| file.path.starts_with(folder)) =>
                {
                    "the core reaches the outside only through the host"
                }
                (["petitpas", "kernel", ..], ["course" | "report", ..] | ["petitpas", "cli", ..]) => {
                    "the kernel knows no semantics"
                }
                (["course", "topics", from, ..], ["course", "topics", to, ..]) => {
                    between_topics.insert((from.to_string(), to.to_string()), &file.path);
                    continue;
                }
                (["course", from, ..], ["course", to, ..]) if height(from) < height(to) => {
                    "that layer is above this one"
                }
                _ => continue,
            };
            complaints.push(format!("{}: `{}`: {reason}", file.path, path.join("::")));
        }
    }
    let graph = DiGraphMap::<_, ()>::from_edges(between_topics.keys().map(|(from, to)| (from, to)));
    for circle in tarjan_scc(&graph) {
        let inside = between_topics
            .iter()
            .filter(|((from, to), _)| from != to && circle.contains(&from) && circle.contains(&to));
        complaints.extend(
            inside
                .map(|((from, to), file)| format!("{file}: `{from}` imports `{to}`, in a circle of topics")),
        );
    }
    complaints
}

/// A name at the root that is no layer is re-exported from the top.
fn height(layer: &str) -> usize {
    LAYERS.iter().position(|known| *known == layer).unwrap_or(LAYERS.len())
}

/// A file's crate, then its modules.
fn module_of(path: &str) -> Vec<&str> {
    let (package, inside) =
        path.strip_prefix("crates/").and_then(|rest| rest.split_once('/')).unwrap_or(("petitpas", path));
    let names =
        inside.trim_end_matches(".rs").split('/').filter(|name| !["src", "mod", "lib"].contains(name));
    [package].into_iter().chain(names).collect()
}

/// A path from the name of its crate.
fn resolved<'a>(module: &[&'a str], path: &'a [String]) -> Vec<&'a str> {
    let path: Vec<_> = path.iter().map(String::as_str).collect();
    let parents = path.iter().take_while(|name| **name == "super").count();
    match path[0] {
        "crate" => [&module[..1], &path[1..]].concat(),
        "super" => [&module[..module.len().saturating_sub(parents)], &path[parents..]].concat(),
        _ => path,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn complaints(files: &[(&str, &str)]) -> Vec<String> {
        let in_course =
            |(path, text): &(&str, &str)| File::new(&format!("crates/course/src/{path}.rs"), text);
        misplaced(&files.iter().map(in_course).collect::<Vec<_>>())
    }

    #[test]
    fn a_circle_of_topics_is_found_however_its_imports_are_written() {
        let mut files = vec![
            ("topics/a/view", "use crate::{cell::View, topics::{b::{self, f}}};"),
            ("topics/b/mod", "fn f() { g(super::c::h()) }"),
            ("topics/c/deep/file", "use super::super::other;"),
        ];
        assert_eq!(complaints(&files), [""; 0]);
        files.push(("topics/c/other", "use super::super::a::X;"));
        assert_eq!(complaints(&files).len(), 3);
    }

    #[test]
    fn a_topic_cannot_import_the_dispatcher_nor_a_cell_a_topic() {
        assert_eq!(complaints(&[("topics/a/mod", "use crate::session::Part;")]).len(), 1);
        assert_eq!(complaints(&[("topics/a/mod", "use crate::Session;")]).len(), 1);
        assert_eq!(complaints(&[("cell/view", "const A: u8 = crate::topics::a::B;")]).len(), 1);
        assert_eq!(complaints(&[("session/mod", "use crate::{cell, topics::a};")]), [""; 0]);
    }

    #[test]
    fn the_core_does_no_io() {
        let source = "use std::time::{Duration, Instant}; fn f() { std::fs::read(path) }";
        assert_eq!(complaints(&[("cell/view", source)]).len(), 2);
        assert_eq!(misplaced(&[File::new("crates/native/src/lib.rs", source)]), [""; 0]);
    }

    #[test]
    fn the_kernel_cannot_import_the_course() {
        assert_eq!(misplaced(&[File::new("src/kernel/shell.rs", "use course::Session;")]).len(), 1);
    }
}
