//! Decides σ, h ⊨ A, and finds how the heap splits.

use itertools::Itertools;

use super::Cell;
use super::encode::encode;
use crate::topics::assertions::{
    Effort, Op, Solver, State, Valuation, if_any, is_pure, mentions, operands, parts, wildcard,
};
use engine::{Name, Stop, Term, deeply};

/// Why an assertion is false, or not decided.
pub enum Mismatch {
    /// This `|->` needs the cell at this address, which is not in the heap, or which another part has.
    Absent(Term, Term),
    /// This `|->` does not agree with this cell.
    Differs(Term, usize),
    LeftOver(Vec<usize>),
    Whole(Term),
}

pub struct Verdict {
    pub truth: Option<bool>,
    /// Each part of a separating conjunction, with its cells; if it is false, those that were found.
    pub pieces: Vec<(Term, Vec<usize>)>,
    /// The values found for `exists`.
    pub chosen: Vec<(Name, Term)>,
    /// Of use only if the assertion is not true.
    pub mismatch: Mismatch,
}

impl Verdict {
    fn new(truth: Option<bool>, mismatch: Mismatch) -> Self {
        Self { truth, mismatch, pieces: Vec::new(), chosen: Vec::new() }
    }
}

struct Judge<'a> {
    heap: &'a [Cell],
    solver: &'a Solver<'a>,
    effort: Effort,
}

/// The verdict on an assertion that is not split further.
fn undivided(truth: Option<bool>, assertion: &Term, cells: &[usize]) -> Verdict {
    let pieces = if truth == Some(true) { vec![(assertion.clone(), cells.to_vec())] } else { Vec::new() };
    Verdict { pieces, ..Verdict::new(truth, Mismatch::Whole(assertion.clone())) }
}

/// How many cells a heap must have to satisfy an assertion, if its form settles that.
fn size(assertion: &Term) -> Option<usize> {
    deeply(|| match parts(assertion) {
        (Op::Emp | Op::Exactly, _) => Some(0),
        (Op::PointsTo, _) => Some(1),
        (Op::Star, [left, right]) => Some(size(left)? + size(right)?),
        (Op::And, [left, right]) => size(left).or_else(|| size(right)),
        (Op::Or, [left, right]) => size(left).filter(|count| size(right) == Some(*count)),
        (Op::Exists, [_, body]) => size(body),
        _ => None,
    })
}

/// The first true verdict; else an undecided one; else the false one that got furthest.
fn first_true(
    verdicts: impl Iterator<Item = Result<Verdict, Stop>>,
    otherwise: Verdict,
) -> Result<Verdict, Stop> {
    let mut best: Option<Verdict> = None;
    for verdict in verdicts {
        let verdict = verdict?;
        if verdict.truth == Some(true) {
            return Ok(verdict);
        }
        let rank = |verdict: &Verdict| (verdict.truth.is_none(), verdict.pieces.len());
        best = best.filter(|best| rank(best) >= rank(&verdict)).or(Some(verdict));
    }
    Ok(best.unwrap_or(otherwise))
}

pub fn satisfies(
    state: &State,
    heap: &[Cell],
    assertion: &Term,
    solver: &Solver,
    effort: Effort,
) -> Result<Verdict, Stop> {
    Judge { heap, solver, effort }.holds(assertion, state, &(0..heap.len()).collect_vec())
}

impl Judge<'_> {
    fn number(&self, term: &Term, state: &State) -> Result<Option<Term>, Stop> {
        if_any(Valuation::total(state, self.solver.budget).number(term))
    }

    fn holds(&self, assertion: &Term, state: &State, cells: &[usize]) -> Result<Verdict, Stop> {
        self.solver.budget.charge(200 + 4 * u64::from(assertion.size()) + 4 * cells.len() as u64)?;
        let part = |part: &Term| deeply(|| self.holds(part, state, cells));
        let plain = |truth| undivided(truth, assertion, cells);
        let denied = |verdict: Verdict| plain(verdict.truth.map(|truth| !truth));
        Ok(match parts(assertion) {
            _ if is_pure(assertion) => plain(self.solver.truth(assertion, state, self.effort)?),
            (Op::Emp | Op::Exactly, _) if !cells.is_empty() => {
                Verdict::new(Some(false), Mismatch::LeftOver(cells.into()))
            }
            (Op::Emp, _) => plain(Some(true)),
            (Op::Exactly, [inner]) => plain(part(inner)?.truth),
            (Op::Not, [inner]) => denied(part(inner)?),
            (Op::And, [left, right]) => {
                let rank = |verdict: &Verdict| (verdict.truth == Some(false), verdict.truth.is_none());
                let (one, other) = (part(left)?, part(right)?);
                if (rank(&one), !is_pure(left)) > (rank(&other), false) { one } else { other }
            }
            (Op::Or, [left, right]) => first_true([left, right].into_iter().map(part), plain(None))?,
            (Op::Implies, [left, right]) => {
                first_true([part(right), part(left).map(denied)].into_iter(), plain(None))?
            }
            (Op::Iff, [left, right]) => {
                plain(part(left)?.truth.zip(part(right)?.truth).map(|(one, other)| one == other))
            }
            (Op::Exists, [Term::Name(name), body])
                if let Some(values) = self.candidates(*name, body, state, cells)? =>
            {
                let attempt = |value: Term| {
                    let state = state.with((*name).into(), value.clone()).into();
                    let mut verdict = deeply(|| self.holds(body, &state, cells))?;
                    verdict.chosen.insert(0, (*name, value));
                    Ok(verdict)
                };
                first_true(values.into_iter().map(attempt), plain(Some(false)))?
            }
            (Op::Exists | Op::Forall, _) => {
                let held: Vec<_> = cells.iter().map(|index| self.heap[*index].clone()).collect();
                let encoded =
                    encode(assertion, &held, &vec![Term::truth(true); held.len()], 0, self.solver.budget)?;
                plain(self.solver.truth(&encoded, state, self.effort)?)
            }
            _ => self.separated(assertion, state, cells)?,
        })
    }

    /// The only values that can make `body` true, if a cell or an equation that it needs fixes them.
    fn candidates(
        &self,
        name: Name,
        body: &Term,
        state: &State,
        cells: &[usize],
    ) -> Result<Option<Vec<Term>>, Stop> {
        let (mut pending, mut bound, mut atoms) = (vec![body], vec![name], Vec::new());
        while let Some(part) = pending.pop() {
            match parts(part) {
                (Op::And | Op::Star | Op::Exactly, operands) => pending.extend(operands),
                (Op::Exists, [Term::Name(other), inner]) if *other != name => {
                    bound.push(*other);
                    pending.push(inner);
                }
                (op @ (Op::PointsTo | Op::Within | Op::Equal), [left, right]) => {
                    atoms.push((op, left, right))
                }
                _ => {}
            }
        }
        let (mut best, held) = (None::<Vec<Term>>, || cells.iter().map(|index| &self.heap[*index]));
        for (op, left, right) in atoms {
            let is_known = |term: &Term| bound.iter().all(|name| !mentions(term, *name));
            let known = |term: &Term| if is_known(term) { self.number(term, state) } else { Ok(None) };
            let values = match (op, left.as_name() == Some(name), right.as_name() == Some(name)) {
                (_, false, false) => None,
                (Op::Equal, is_left, _) => {
                    known(if is_left { right } else { left })?.map(|value| vec![value])
                }
                (_, true, _) => Some(held().map(|(address, _)| address.clone()).collect()),
                _ => {
                    let address = known(left)?;
                    let cells =
                        held().filter(|cell| address.as_ref().is_none_or(|address| *address == cell.0));
                    Some(cells.map(|(_, value)| value.clone()).collect())
                }
            };
            best = best.into_iter().chain(values).min_by_key(Vec::len);
        }
        Ok(best.or_else(|| (!mentions(body, name)).then(|| vec![Term::Int(0)])))
    }

    /// A separating conjunction, or one cell. Each `|->` takes its cell, and the other parts share the rest.
    fn separated(&self, assertion: &Term, state: &State, cells: &[usize]) -> Result<Verdict, Stop> {
        let (mut pieces, mut rest, mut others) = (Vec::new(), cells.to_vec(), Vec::new());
        for part in operands(Op::Star, assertion) {
            let (op @ (Op::PointsTo | Op::Within), [address, value]) = parts(&part) else {
                others.push(part);
                continue;
            };
            self.solver.budget.charge(rest.len() as u64)?;
            let Some(address) = self.number(address, state)? else {
                return Ok(undivided(None, &part, cells));
            };
            let Some(place) = rest.iter().position(|index| self.heap[*index].0 == address) else {
                return Ok(Verdict { pieces, ..Verdict::new(Some(false), Mismatch::Absent(part, address)) });
            };
            let index = rest.remove(place);
            match self.number(value, state)? {
                _ if value.as_name() == Some(wildcard()) => {}
                Some(value) if value == self.heap[index].1 => {}
                Some(_) => {
                    return Ok(Verdict {
                        pieces,
                        ..Verdict::new(Some(false), Mismatch::Differs(part, index))
                    });
                }
                None => return Ok(undivided(None, &part, cells)),
            }
            if op == Op::Within {
                others.push(Term::truth(true));
            }
            pieces.push((part, vec![index]));
        }
        others.sort_by_cached_key(|part| (is_pure(part), size(part).is_none()));
        let shared = self.shared(&others, state, &rest)?;
        Ok(Verdict { pieces: [pieces, shared.pieces].concat(), ..shared })
    }

    fn shared(&self, others: &[Term], state: &State, cells: &[usize]) -> Result<Verdict, Stop> {
        let Some((first, later)) = others.split_first() else {
            return Ok(Verdict::new(Some(cells.is_empty()), Mismatch::LeftOver(cells.into())));
        };
        let counts = match size(first) {
            Some(count) => count..=count,
            None if later.is_empty() => cells.len()..=cells.len(),
            // A condition holds of any cells, so the last takes all that are left.
            None if is_pure(first) => 0..=0,
            None => 0..=cells.len(),
        };
        let attempt = |taken: Vec<usize>| {
            let one = self.holds(first, state, &taken)?;
            if one.truth == Some(false) {
                return Ok(one);
            }
            let rest: Vec<_> =
                cells.iter().copied().filter(|cell| taken.binary_search(cell).is_err()).collect();
            let other = deeply(|| self.shared(later, state, &rest))?;
            let is_open = one.truth.is_none() && other.truth == Some(true);
            let (truth, mismatch) =
                if is_open { (None, one.mismatch) } else { (other.truth, other.mismatch) };
            let (pieces, chosen) = ([one.pieces, other.pieces].concat(), [one.chosen, other.chosen].concat());
            Ok(Verdict { truth, mismatch, pieces, chosen })
        };
        let subsets = counts.flat_map(|count| cells.iter().copied().combinations(count));
        first_true(subsets.map(attempt), undivided(Some(false), first, cells))
    }
}
