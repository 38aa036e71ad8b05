//! Reads what people write in the notation of a rule system: judgements, and the lines of trees and traces.

pub mod drawn;
pub mod labels;
pub mod layout;
mod programs;
pub mod reader;
mod rows;
mod spans;

pub use programs::Notation;
pub use reader::{Asked, Reader};
pub use spans::{CERTAIN, Call};
