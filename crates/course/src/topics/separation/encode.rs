//! An assertion about a given heap, as one about integers alone.

use super::Cell;
use crate::topics::assertions::{Op, all, any, is_pure, not, parts, wildcard};
use engine::{Budget, Name, Stop, Term, deeply};

/// That `address |-> value` is this cell.
pub fn is_cell(address: &Term, value: &Term, cell: &Cell) -> Term {
    let is_any = value.as_name() == Some(wildcard());
    let pairs = [(address, &cell.0), (value, if is_any { value } else { &cell.1 })];
    all(pairs.into_iter().filter(|(one, other)| one != other).map(|(one, other)| Op::Equal.on([one, other])))
}

/// `owned` says of each cell when it is in the current heap. A split is a quantifier for each cell.
pub fn encode(
    assertion: &Term,
    cells: &[Cell],
    owned: &[Term],
    depth: usize,
    budget: &Budget,
) -> Result<Term, Stop> {
    budget.charge(u64::from(assertion.size()) + 200 * (cells.len() * cells.len()) as u64)?;
    let inner = |part: &Term| deeply(|| encode(part, cells, owned, depth, budget));
    let none_but = |kept: usize| {
        all(owned.iter().enumerate().filter(|(index, _)| *index != kept).map(|(_, each)| not(each)))
    };
    let encoded = match parts(assertion) {
        _ if is_pure(assertion) => assertion.clone(),
        (Op::Emp, _) => none_but(cells.len()),
        (Op::Exactly, [part]) => all([none_but(cells.len()), inner(part)?]),
        (op @ (Op::PointsTo | Op::Within), [address, value]) => {
            any(cells.iter().enumerate().map(|(index, cell)| {
                let alone = (op == Op::PointsTo).then(|| none_but(index));
                all([owned[index].clone(), is_cell(address, value, cell)].into_iter().chain(alone))
            }))
        }
        (Op::Star, [left, right]) => {
            let names: Vec<Term> =
                (0..cells.len()).map(|index| Name::new(&format!("#{depth}#{index}")).into()).collect();
            let side = |part: &Term, op: Op| {
                let owned = owned
                    .iter()
                    .zip(&names)
                    .map(|(each, name)| all([each.clone(), op.on([name, &Term::Int(0)])]));
                deeply(|| encode(part, cells, &owned.collect::<Vec<_>>(), depth + 1, budget))
            };
            let both = Op::And.over([side(left, Op::Equal)?, side(right, Op::Unequal)?]);
            names.iter().fold(both, |body, name| Op::Exists.on([name, &body]))
        }
        (op @ (Op::Forall | Op::Exists), [name, body]) => op.over([name.clone(), inner(body)?]),
        (op, operands) => op.over(operands.iter().map(inner).collect::<Result<Vec<_>, _>>()?),
    };
    budget.admit(&encoded).map(|()| encoded)
}
