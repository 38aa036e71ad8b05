//! A function's call as a chain of equalities.

use super::legend::{Legend, MapStyle};
use super::wording;
use engine::run::{Undefined, Unfolding};
use engine::{SortId, System};
use report::{Block, Font, Line, Report};

/// How many times a figure unfolds a call.
pub const ROUNDS: usize = 24;

pub fn show(system: &System, unfolding: &Unfolding, report: &mut Report) {
    if let Err(Undefined::Error(error)) = &unfolding.value {
        let reason = wording::undefined(system, error);
        report.notes.push(tr_line!("The expression has no value: {reason}."));
    }
    report.notes.extend(wording::remarks(system, &unfolding.notes));
    let mut legend = Legend::new(system, MapStyle::Named);
    let value = unfolding.value.as_ref().ok().filter(|value| unfolding.chain.last() != Some(value));
    let mut lines = unfolding.chain.iter().chain(value).map(|term| legend.line(term, SortId::ANY));
    let first = lines.next().map(|line| [Line::default(), Line::default(), line]);
    let others = lines.map(|line| [Line::default(), Line::of(Font::Sign, "="), line]);
    report.blocks = vec![Block::Equations(first.into_iter().chain(others).collect())];
    report.blocks.extend(legend.finish());
}
