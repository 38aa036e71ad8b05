//! Whether a term has a sort, by table.

use crate::syntax::{Grammar, Heads, SortId, is_frame};
use crate::term::{Form, Term, deeply};

#[derive(Debug)]
pub struct Membership(Vec<Test>);

#[derive(Debug)]
struct Test {
    heads: Heads,
    /// The forms that belong only if some operands do, with each way of doing so.
    narrowed: Vec<(Form, Vec<(usize, SortId)>)>,
    /// Set if the sort has all frames, to the heads that it has besides.
    besides_frames: Option<Heads>,
}

impl Membership {
    pub fn new(grammar: &Grammar) -> Self {
        let test = |sort: SortId| {
            let mut narrowed = Vec::new();
            let forms = grammar.forms(sort);
            for (form, holes) in &forms {
                let declared = grammar.signature(*form).map_or(*holes, |signature| &signature.holes);
                let narrower =
                    (0..holes.len()).filter(|index| !grammar.is_subsort(declared[*index], holes[*index]));
                narrowed.push((*form, narrower.map(|index| (index, holes[index])).collect::<Vec<_>>()));
            }
            let whole: Vec<_> =
                narrowed.iter().filter(|(_, checks)| checks.is_empty()).map(|(form, _)| *form).collect();
            narrowed.retain(|(form, _)| !whole.contains(form));
            let besides_frames = grammar
                .includes(sort, SortId::FRAME)
                .then(|| forms.iter().map(|(form, _)| form.head()).collect());
            Test { heads: grammar.heads(sort), narrowed, besides_frames }
        };
        Self(grammar.sort_ids().map(test).collect())
    }

    pub fn heads(&self, sort: SortId) -> &Heads {
        &self.0[sort.0].heads
    }

    /// Whether a term's head decides whether it has the sort.
    pub fn is_shallow(&self, sort: SortId) -> bool {
        self.0[sort.0].narrowed.is_empty() && self.0[sort.0].besides_frames.is_none()
    }

    /// Whether `term`, which is well formed, has this sort. Adds the nodes looked at to `visits`.
    #[inline]
    pub fn holds(&self, term: &Term, sort: SortId, visits: &mut u64) -> bool {
        let test = &self.0[sort.0];
        if !test.heads.contains(term.head()) {
            return false;
        }
        if let Some(besides) = &test.besides_frames {
            return is_frame(term) || besides.contains(term.head());
        }
        test.narrowed.iter().all(|(form, _)| Some(*form) != term.form())
            || self.operands_hold(term, test, visits)
    }

    #[inline(never)]
    fn operands_hold(&self, term: &Term, test: &Test, visits: &mut u64) -> bool {
        *visits += 1;
        test.narrowed.iter().filter(|(form, _)| Some(*form) == term.form()).any(|(_, checks)| {
            checks.iter().all(|(index, sort)| deeply(|| self.holds(&term.args()[*index], *sort, visits)))
        })
    }
}
