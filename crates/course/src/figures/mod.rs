//! What the engine found, as blocks and sentences of a report. Knows no language.

pub mod derivation;
pub mod graph;
pub mod legend;
mod letters;
pub mod sheet;
pub mod syntax_tree;
pub mod trace;
pub mod unfolding;
pub mod wording;
