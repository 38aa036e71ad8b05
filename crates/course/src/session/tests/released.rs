//! What was written for a released version still runs, and gives what it gave.
//!
//! `version-1.json` holds the lessons' cells, the manual's examples and some rules files of commit 2b16a64,
//! with the short fields of the JSON that this commit printed for each part.

use serde_json::Value;

use crate::session::Session;
use crate::testing::{as_json, entries, text};

/// The results that were wrong: a script, the beginning of a part, a field, and its right value.
const CORRECTED: [[&str; 4]; 1] =
    [["notebooks/13-teaching.ipynb", "%%imp graph --with loops", "outcome", "stuck"]];

#[test]
fn version_1_gives_the_same_results() {
    let scripts: Vec<Value> =
        serde_json::from_str(include_str!("../../../../../tests/released/version-1.json")).unwrap();
    let (mut changes, mut corrections) = (Vec::new(), 0);
    for script in &scripts {
        let (name, mut session) = (text(script, "name"), Session::for_data());
        let parts: Vec<_> =
            entries(script, "cells").iter().flat_map(|cell| Session::parts(cell.as_str().unwrap())).collect();
        assert_eq!(parts.len(), entries(script, "parts").len(), "{name}");
        for (part, then) in parts.iter().zip(entries(script, "parts")) {
            let now = as_json(&session.run(part, crate::testing::HOST));
            for (field, old) in then.as_object().unwrap() {
                let corrected = CORRECTED.iter().find(|[script, start, own, _]| {
                    *script == name && part.text.starts_with(start) && own == field
                });
                corrections += usize::from(corrected.is_some());
                let wanted = corrected.map_or(old.clone(), |[.., right]| (*right).into());
                if now[field] != wanted {
                    changes
                        .push(format!("{name}\n{}\n{field}: wanted {wanted}, got {}", part.text, now[field]));
                }
            }
        }
    }
    assert!(changes.is_empty(), "{}", changes.join("\n\n"));
    assert_eq!(corrections, CORRECTED.len());
}
