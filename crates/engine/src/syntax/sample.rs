//! The smallest terms of each sort.

use super::{Grammar, Kind, SortId};
use crate::term::{Form, Map, Name, Term};

impl Grammar {
    /// By sort: one of its lowest terms, unless it has none.
    pub fn samples(&self) -> Vec<Option<Term>> {
        let mut samples = vec![None; self.sorts.len()];
        loop {
            let next: Vec<_> = self
                .sort_ids()
                .map(|sort| samples[sort.0].clone().or_else(|| self.sample_over(sort, &samples)))
                .collect();
            if next == samples {
                return samples;
            }
            samples = next;
        }
    }

    fn sample_over(&self, sort: SortId, known: &[Option<Term>]) -> Option<Term> {
        let basic = self.included(sort).into_iter().find_map(|part| match (part, &self.sort(part).kind) {
            (SortId::ANY | SortId::INT, _) | (_, Kind::Operators(_)) => Some(Term::Int(0)),
            (SortId::NAME, _) => Some(Name::new("x").into()),
            (SortId::FRAME, _) | (_, Kind::Contexts) => Some(Term::Atom(Form::hole())),
            (_, Kind::Map { .. }) => Some(Map::default().into()),
            _ => None,
        });
        let build = |(form, holes): (Form, &[SortId])| {
            Some(Term::node(form, holes.iter().map(|hole| known[hole.0].clone()).collect::<Option<_>>()?))
        };
        basic.or_else(|| self.forms(sort).into_iter().filter_map(build).min_by_key(Term::size))
    }
}
