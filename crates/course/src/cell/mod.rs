//! What every topic builds on: headers and options, what lasts between cells, and the `View` type.
//!
//! Nothing here knows a topic. The session hands in the list of them, as a [`Registry`].

pub mod classwork;
mod context;
pub mod examiner;
pub mod expect;
pub mod header;
pub mod library;
mod magic;
pub mod memory;
mod monitor;
pub mod options;
pub mod plain;
mod registry;
pub mod request;
pub mod spelling;
pub mod systems;
mod view;

pub use context::{Context, Detail};
pub use magic::{Call, Magic};
pub use monitor::Monitor;
pub use registry::{Registry, Topic};
pub use request::Request;
pub use view::{InitialState, Run, View, Words, as_source, stopped, unless_stopped};
