//! A loop over a heap: its invariant, the frame around it, and its variant.

use itertools::Itertools;

use super::{Case, Goal, ProofError, Prover};
use crate::topics::assertions::{Clauses, Effort, Op, any, assigned, mentions, not};
use crate::topics::hoare::listing::Entry;
use crate::topics::separation::symbolic::{Heap, cases};
use engine::Term;

impl Prover<'_> {
    /// An invariant beside the cells that it clearly leaves out. The whole is then proved like any other.
    fn framed(&mut self, invariant: Term, before: &[Case]) -> Result<Term, ProofError> {
        let wanted = cases(&invariant, &mut self.fresh, self.solver.budget)?;
        let ([case], [heap]) = (before, &wanted[..]) else { return Ok(invariant) };
        if heap.is_open || heap.cells.len() >= case.heap.cells.len() {
            return Ok(invariant);
        }
        let mut frame = Heap::default();
        for cell in &case.heap.cells {
            let is_described = any(heap.cells.iter().map(|(address, _)| Op::Equal.on([address, &cell.0])));
            if !self.solver.proves(&case.known(), &is_described, Effort::Glance)? {
                frame.cells.push(cell.clone());
            }
        }
        let fits = frame.cells.len() + heap.cells.len() == case.heap.cells.len();
        Ok(if fits { Op::Star.over([invariant, frame.spatial()]) } else { invariant })
    }

    pub(super) fn repetition(
        &mut self,
        term: &Term,
        clauses: &Clauses,
        goes_on: bool,
        before: &[Case],
    ) -> Result<Vec<Case>, ProofError> {
        let (guard, body) = (&term.args()[0], &term.args()[1]);
        self.record.has_guessed |= clauses.invariant.is_none();
        self.record.has_variant |= clauses.variant.is_some();
        self.record.lacks_variant |= clauses.variant.is_none();
        let invariant = self.framed(clauses.invariant.as_ref().unwrap_or(self.guess).clone(), before)?;
        self.entail(before, &invariant, Goal::Entry)?;
        let mut heads = self.afresh(&invariant)?;
        // What an enclosing variant needs is carried past the loop, if the loop cannot change it.
        if let ([only], true) = (before, self.measured > 0) {
            let changed = assigned(body);
            let is_kept = |condition: &&Term| changed.iter().all(|name| !mentions(condition, *name));
            for head in &mut heads {
                head.heap.conditions.extend(only.heap.conditions.iter().filter(is_kept).cloned());
                head.heap.hidden.extend(&only.heap.hidden);
            }
        }
        self.write(Entry::Head(term.clone()));
        self.require_divisors(&heads, guard)?;
        let mut entered = self.assuming(&heads, guard)?;
        let measure = clauses.variant.as_ref().map(|variant| (variant, Term::Name(self.fresh.like("v"))));
        for (case, (variant, first)) in entered.iter_mut().flat_map(|case| Some(case).zip(measure.as_ref())) {
            self.require(case, &Op::AtLeast.on([variant, &Term::Int(0)]), Goal::Bounded, variant)?;
            case.heap.conditions.push(Op::Equal.on([variant, first]));
        }
        let outer = (self.depth, self.measured);
        (self.depth, self.measured) = (self.depth + 1, self.measured + usize::from(measure.is_some()));
        let ends = self.body(body, entered)?;
        self.entail(&ends, &invariant, Goal::Kept)?;
        for (case, (variant, first)) in ends.iter().cartesian_product(&measure) {
            self.require(case, &Op::Less.on([variant, first]), Goal::Decreases, variant)?;
        }
        (self.depth, self.measured) = outer;
        self.write(Entry::Close(goes_on));
        Ok(self.assuming(&heads, &not(guard))?)
    }
}
