//! The benchmark's floor: its four workloads, by interpreters written directly in Rust.
//!
//! They follow the same rules as the peers, with machine integers, and neither count steps nor
//! look for divergence. Usage: `floor WORKLOAD N`.

mod fun;
mod imp;

use std::process::ExitCode;

/// The same as the product's, so that the comparison is of interpreters.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A binary operator; a comparison gives 1 or 0.
#[derive(Clone, Copy)]
enum Operator {
    Add,
    Subtract,
    Less,
}

impl Operator {
    /// The operator's result on two integers.
    fn apply(self, left: i64, right: i64) -> i64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Less => i64::from(left < right),
        }
    }
}

/// The answer of a workload at a size; none if there is no such workload, or it is stuck.
fn answer(workload: &str, size: i64) -> Option<i64> {
    match workload {
        "imp-big" => Some(imp::sum_by_big_steps(size)),
        "imp-small" => Some(imp::sum_by_small_steps(size)),
        "fun-big" => fun::fibonacci_by_big_steps(size),
        "fun-small" => fun::fibonacci_by_small_steps(size),
        _ => None,
    }
}

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let workload = arguments.next().unwrap_or_default();
    let size = arguments.next().and_then(|size| size.parse().ok());
    let Some(answer) = size.and_then(|size| answer(&workload, size)) else {
        eprintln!("Usage: floor imp-big|imp-small|fun-big|fun-small N");
        return ExitCode::FAILURE;
    };
    println!("{answer}");
    ExitCode::SUCCESS
}
