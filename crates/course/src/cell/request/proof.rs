//! A derivation, in the form that a request asks for.

use super::Request;
use crate::cell::options::SOURCE;
use crate::cell::{Detail, as_source};
use crate::figures::derivation::Artist;
use crate::runs::facts::Scribe;
use engine::run::{Ending, Proof};
use report::Report;

impl Request<'_> {
    /// Adds a figure. As data or as text, a report has only its first derivation.
    pub fn show_proof(&self, scribe: &Scribe, proof: &Proof, ending: Ending, report: &mut Report) {
        match self.detail() {
            Detail::Figures => {
                report.blocks.extend(Artist::figure(scribe.system, scribe.budget, proof, ending))
            }
            Detail::Data if report.facts.nodes.is_none() => scribe.nodes(proof, &mut report.facts),
            Detail::Data | Detail::Nothing => {}
        }
        if let Some(nodes) = report.facts.nodes.as_ref().filter(|_| self.header.has(&SOURCE)) {
            let text = Scribe::derivation_source(nodes);
            report.facts.truncated |= text.lines().count() < nodes.len();
            as_cut_source(text, report);
        }
    }
}

/// Shows a run as text, and says so if it is not all there.
pub fn as_cut_source(text: String, report: &mut Report) {
    as_source(text, report);
    if report.facts.truncated {
        report.note(tr!("The text stops at 10,000 lines or 10 MB, before the end of the run."));
    }
}
