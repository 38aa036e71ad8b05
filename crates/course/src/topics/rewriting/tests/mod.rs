//! Each verdict against brute force.

mod limits;
mod oracle;
mod reading;
mod termination;
mod verdicts;
mod views;
