//! Cells as a user types them, where a file of cells could not say what is expected.

mod damage;
mod definitions;
mod editing;
mod headers;
mod include;
mod limits;
mod options;
mod outside;
mod released;
mod systems;
mod translation;
