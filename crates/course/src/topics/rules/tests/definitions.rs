//! The figures of a teacher's rules render in every format.

use super::{CALC, ORDER, REPEAT};
use crate::cell::Detail;
use crate::session::Session;
use crate::testing::assert_presentable;

#[test]
fn every_figure_of_a_teachers_rules_is_presentable() {
    let cells = format!(
        "{ORDER}{REPEAT}{CALC}%rules order --induction\n%rules imp --with repeat --induction\n%rules calc --latex\n%%calc --latex\n1 - 2"
    );
    for report in Session::new(Detail::Figures).reports(&cells) {
        assert!(report.error.is_none() && !report.blocks.is_empty(), "{}", report.title());
        assert_presentable(&report, &report.title());
    }
}
