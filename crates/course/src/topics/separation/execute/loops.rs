//! A loop over a heap: its invariant, the frame round it, and its variant.

use super::{Case, Entry, Failure, Goal, Prover};
use crate::topics::assertions::command::assigned;
use crate::topics::assertions::formula::{Op, any, mentions, not};
use crate::topics::assertions::solver::Effort;
use crate::topics::hoare::prover::Clauses;
use crate::topics::separation::symbolic::{Heap, cases};
use engine::Term;

impl Prover<'_> {
    /// An invariant beside the cells that it plainly leaves out. The whole is then proved like any other.
    fn framed(&mut self, invariant: Term, before: &[Case]) -> Result<Term, Failure> {
        let wanted = cases(&invariant, &mut self.fresh, self.solver.budget)?;
        let ([case], [own]) = (before, &wanted[..]) else { return Ok(invariant) };
        if own.is_open || own.cells.len() >= case.heap.cells.len() {
            return Ok(invariant);
        }
        let mut frame = Heap::default();
        for cell in &case.heap.cells {
            let is_own = any(own.cells.iter().map(|(address, _)| Op::Equal.on([address, &cell.0])));
            if !self.solver.proves(&case.known(), &is_own, Effort::Glance)? {
                frame.cells.push(cell.clone());
            }
        }
        let fits = frame.cells.len() + own.cells.len() == case.heap.cells.len();
        Ok(if fits { Op::Star.over([invariant, frame.spatial()]) } else { invariant })
    }

    pub(super) fn repetition(
        &mut self,
        term: &Term,
        [guard, body]: [&Term; 2],
        clauses: &Clauses,
        goes_on: bool,
        before: &[Case],
    ) -> Result<Vec<Case>, Failure> {
        self.has_guessed |= clauses.invariant().is_none();
        self.variants[usize::from(clauses.variant.is_some())] = true;
        let invariant = clauses.invariant().unwrap_or_else(|| self.guess.clone());
        let invariant = self.framed(invariant, before)?;
        self.entail(before, &invariant, Goal::Entry)?;
        let mut heads = self.afresh(&invariant)?;
        // What an enclosing variant needs goes round the loop, if the loop cannot change it.
        if let ([only], true) = (before, self.measured > 0) {
            let changed = assigned(body);
            let kept = || {
                only.heap
                    .conditions
                    .iter()
                    .filter(|condition| changed.iter().all(|name| !mentions(condition, *name)))
            };
            for head in &mut heads {
                head.heap.conditions.extend(kept().cloned());
                head.heap.hidden.extend(&only.heap.hidden);
            }
        }
        self.write(|_| Ok(Entry::Head(term.clone())))?;
        self.require_divisors(&heads, guard)?;
        let mut entered = self.assuming(&heads, guard)?;
        let measure = clauses.variant.as_ref().map(|variant| (variant, Term::Name(self.fresh.like("v"))));
        for (case, (variant, first)) in entered.iter_mut().flat_map(|case| Some(case).zip(measure.as_ref())) {
            self.require(case, &Op::AtLeast.on([variant, &Term::Int(0)]), Goal::Bounded, variant)?;
            case.heap.conditions.push(Op::Equal.on([variant, first]));
        }
        self.measured += usize::from(measure.is_some());
        self.inner(body, entered, |this, ends| {
            this.entail(ends, &invariant, Goal::Kept)?;
            let mut measured = ends.iter().flat_map(|case| Some(case).zip(measure.as_ref()));
            measured.try_for_each(|(case, (variant, first))| {
                this.require(case, &Op::Less.on([variant, first]), Goal::Decreases, variant)
            })
        })?;
        self.measured -= usize::from(measure.is_some());
        self.write(|_| Ok(Entry::Close(goes_on)))?;
        Ok(self.assuming(&heads, &not(guard))?)
    }
}
