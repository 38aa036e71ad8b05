//! Runs a seeded property.

use std::cell::RefCell;
use std::collections::BTreeMap;

use proptest::prelude::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

/// Checks a property, which names the situation that it met, and that each was met so many times.
pub fn for_all<S: Strategy>(
    cases: u32,
    inputs: S,
    wanted: &[(&str, u32)],
    property: impl Fn(S::Value) -> &'static str,
) {
    let config = Config { cases, failure_persistence: None, max_shrink_iters: 60, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let met = RefCell::new(BTreeMap::<_, u32>::new());
    let verdict = runner.run(&inputs, |input| {
        let situation = property(input);
        *met.borrow_mut().entry(situation).or_default() += 1;
        Ok(())
    });
    verdict.unwrap_or_else(|failure| panic!("{failure}"));
    let met = met.into_inner();
    for (situation, least) in wanted {
        assert!(met.get(situation).is_some_and(|count| count >= least), "too few of {situation}: {met:?}");
    }
}
