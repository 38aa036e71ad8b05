//! Assignment and the four small axioms. Each command takes its footprint, and the frame rule keeps the rest.

use std::ops::Range;

use super::{Case, Goal, ProofError, Prover};
use crate::topics::assertions::{
    Answer, Command, Effort, Op, Valuation, all, any, conjuncts, if_any, replaced,
};
use crate::topics::separation::symbolic::{Heap, MOST_CELLS, Refusal};
use engine::{Name, Stop, Term};

const MOST_USES: usize = 40;

/// A small axiom under the frame rule.
pub struct Use {
    pub command: Term,
    pub axiom: &'static str,
    /// The footprint before the command and after it.
    pub footprint: [Term; 2],
    pub frame: Term,
}

impl Prover<'_> {
    pub(super) fn simple(&mut self, term: &Term, mut case: Case) -> Result<Vec<Case>, ProofError> {
        let (axiom, address) = match Command::of(term) {
            Command::Load(_, address) => ("read", address),
            Command::Store(address, _) => ("write", address),
            Command::Free(address) => ("free", address),
            Command::Alloc(name, size) => return Ok(vec![self.allocate(term, name, size, case)?]),
            Command::Assign(name, value) => {
                self.assign(&mut case, name, value)?;
                return Ok(vec![case]);
            }
            _ => return Ok(vec![case]),
        };
        let mut results = Vec::new();
        for (index, mut case) in self.locate(term, address, case)? {
            let before = case.heap.clone();
            match Command::of(term) {
                Command::Load(name, _) => {
                    let content = case.heap.cells[index].1.clone();
                    self.assign(&mut case, name, &content)?;
                }
                Command::Store(_, value) => case.heap.cells[index].1 = value.clone(),
                _ => drop(case.heap.cells.remove(index)),
            }
            let after = index..index + usize::from(Op::of(term) != Op::Free);
            self.note(term, axiom, [(&before, index..index + 1), (&case.heap, after)])?;
            results.push(case);
        }
        Ok(results)
    }

    fn assign(&mut self, case: &mut Case, name: Name, value: &Term) -> Result<(), Stop> {
        let old = self.retire(case, name)?;
        let value = replaced(value, &[(name, old)], self.solver.budget)?;
        case.heap.conditions.push(Op::Equal.over([name.into(), value]));
        Ok(())
    }

    /// The cell at an address; if that depends on the state, a case for each cell that it may be.
    fn locate(&self, command: &Term, address: &Term, case: Case) -> Result<Vec<(usize, Case)>, ProofError> {
        if let Some(index) = case.heap.cell_at(address) {
            return Ok(vec![(index, case)]);
        }
        let equations: Vec<_> = case.heap.cells.iter().map(|cell| Op::Equal.on([address, &cell.0])).collect();
        self.require(&case, &any(equations.clone()), Goal::Allocated, command)?;
        let mut found = Vec::new();
        for (index, equation) in equations.iter().enumerate() {
            found.extend(
                self.assuming(std::slice::from_ref(&case), equation)?.pop().map(|case| (index, case)),
            );
        }
        Ok(if let [(index, _)] = found[..] { vec![(index, case)] } else { found })
    }

    fn allocate(
        &mut self,
        command: &Term,
        name: Name,
        size: &Term,
        mut case: Case,
    ) -> Result<Case, ProofError> {
        self.require(&case, &Op::Greater.on([size, &Term::Int(0)]), Goal::Size, command)?;
        let example = match size {
            Term::Int(_) => Answer::Model(Default::default(), None),
            _ => self.solver.satisfy(&[case.known()], Effort::Full)?,
        };
        let count = match example {
            Answer::Model(state, _) => if_any(Valuation::total(&state, self.solver.budget).number(size))?,
            _ => None,
        };
        let count = count.unwrap_or(Term::Int(1));
        if count != *size {
            self.require(&case, &Op::Equal.on([size, &count]), Goal::Size, command)?;
        }
        let (before, held) = (case.heap.clone(), case.heap.cells.len());
        let count = match count {
            Term::Int(count) if count <= (MOST_CELLS - held) as i64 => count,
            _ => return Err(Refusal::TooLarge.into()),
        };
        self.retire(&mut case, name)?;
        let address =
            |offset| if offset == 0 { name.into() } else { Op::Add.over([name.into(), Term::Int(offset)]) };
        case.heap.cells.extend((0..count).map(|offset| (address(offset), Term::Int(0))));
        case.layout = conjuncts(&all([case.layout, case.heap.layout()].concat()));
        self.note(command, "alloc", [(&before, held..held), (&case.heap, held..case.heap.cells.len())])?;
        Ok(case)
    }

    /// Records which cells of the heaps before and after a command are its footprint.
    fn note(
        &mut self,
        command: &Term,
        axiom: &'static str,
        heaps: [(&Heap, Range<usize>); 2],
    ) -> Result<(), Stop> {
        if self.record.uses.len() >= MOST_USES {
            return Ok(());
        }
        let [before, after] = heaps.map(|(heap, range)| {
            let mut frame = heap.tidy(self.solver.budget)?;
            let footprint = Heap { cells: frame.cells.drain(range).collect(), ..Heap::default() };
            Ok((footprint.spatial(), frame.spatial()))
        });
        let ((before, frame), (after, _)) = (before?, after?);
        self.record.uses.push(Use { command: command.clone(), axiom, footprint: [before, after], frame });
        Ok(())
    }
}
