//! Symbolic heaps: some conditions, and cells at distinct addresses.

use itertools::Itertools;

use super::Cell;
use super::encode::is_cell;
use crate::topics::assertions::{
    Fresh, Op, all, conjuncts, is_pure, joined, mentions, not, parts, replaced, simplified_expression,
    wildcard,
};
use engine::{Budget, Name, Stop, Term, deeply};

/// The most cases of one assertion, and the most cells of one case.
pub const MOST_CASES: usize = 64;
pub const MOST_CELLS: usize = 64;

#[derive(Clone, Default)]
pub struct Heap {
    /// The names that are existential. No other formula uses them.
    pub hidden: Vec<Name>,
    pub conditions: Vec<Term>,
    pub cells: Vec<Cell>,
    /// Whether there may be more cells.
    pub is_open: bool,
}

/// Why an assertion is no disjunction of symbolic heaps.
pub enum Refusal {
    Unsupported(Term),
    TooLarge,
    Stopped(Stop),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The cases of an assertion.
pub fn cases(assertion: &Term, fresh: &mut Fresh, budget: &Budget) -> Result<Vec<Heap>, Refusal> {
    budget.charge(100 + 4 * u64::from(assertion.size()))?;
    let mut of = |part: &Term| deeply(|| cases(part, fresh, budget));
    let pairs = |left: Vec<Heap>, right: Vec<Heap>, join: fn(&Heap, &Heap) -> Option<Vec<Heap>>| {
        let joined = left.iter().cartesian_product(&right).map(|(one, other)| join(one, other));
        Ok::<_, Refusal>(joined.collect::<Option<Vec<_>>>().ok_or(Refusal::TooLarge)?.concat())
    };
    let found = match parts(assertion) {
        _ if is_pure(assertion) => {
            vec![Heap { conditions: conjuncts(assertion), is_open: true, ..Heap::default() }]
        }
        (Op::Emp, _) => vec![Heap::default()],
        (op @ (Op::PointsTo | Op::Within), [address, value]) => {
            let hidden = (value.as_name() == Some(wildcard())).then(|| fresh.like("v"));
            let cells = vec![(address.clone(), hidden.map_or(value.clone(), Term::Name))];
            vec![Heap { hidden: Vec::from_iter(hidden), cells, is_open: op == Op::Within, ..Heap::default() }]
        }
        (Op::Exactly, [inner]) => pairs(of(inner)?, vec![Heap::default()], Heap::and)?,
        (Op::And, [left, right]) => pairs(of(left)?, of(right)?, Heap::and)?,
        (Op::Star, [left, right]) => pairs(of(left)?, of(right)?, |one, other| Some(vec![one.star(other)]))?,
        (Op::Or, [left, right]) => [of(left)?, of(right)?].concat(),
        (Op::Implies, [left, right]) if is_pure(left) => {
            [of(&not(left))?, of(&Op::And.on([left, right]))?].concat()
        }
        (Op::Exists, [Term::Name(name), body]) => {
            let hidden = fresh.like(name.text());
            let mut found =
                deeply(|| cases(&replaced(body, &[(*name, hidden.into())], budget)?, fresh, budget))?;
            found.iter_mut().for_each(|heap| heap.hidden.push(hidden));
            found
        }
        _ => return Err(Refusal::Unsupported(assertion.clone())),
    };
    let fits = found.len() <= MOST_CASES && found.iter().all(|heap| heap.cells.len() <= MOST_CELLS);
    if fits { Ok(found) } else { Err(Refusal::TooLarge) }
}

/// That some addresses differ, for the pairs that `matters` selects.
fn distinct(cells: &[Cell], matters: impl Fn(usize, usize) -> bool) -> Vec<Term> {
    let pairs = (0..cells.len()).flat_map(|one| (0..one).map(move |other| (other, one)));
    let pairs = pairs.filter(|(one, other)| matters(*one, *other));
    pairs.map(|(one, other)| Op::Unequal.on([&cells[one].0, &cells[other].0])).collect()
}

impl Heap {
    fn star(&self, other: &Self) -> Self {
        Self {
            hidden: [&self.hidden[..], &other.hidden].concat(),
            conditions: [&self.conditions[..], &other.conditions].concat(),
            cells: [&self.cells[..], &other.cells].concat(),
            is_open: self.is_open || other.is_open,
        }
    }

    /// The conjunction of two descriptions of one heap. Each cell of `other` is one of these, or lies in what this leaves open.
    fn and(&self, other: &Self) -> Option<Vec<Self>> {
        let start =
            Self { cells: self.cells.clone(), is_open: self.is_open && other.is_open, ..self.star(other) };
        let mut ways = vec![(start, vec![false; self.cells.len()])];
        for cell in &other.cells {
            let mut next = Vec::new();
            for (heap, taken) in &ways {
                for index in (0..taken.len()).filter(|index| !taken[*index]) {
                    let (mut heap, mut taken) = (heap.clone(), taken.clone());
                    heap.conditions.extend(conjuncts(&is_cell(&cell.0, &cell.1, &self.cells[index])));
                    taken[index] = true;
                    next.push((heap, taken));
                }
                if self.is_open {
                    let cells = [&heap.cells[..], std::slice::from_ref(cell)].concat();
                    next.push((Self { cells, ..heap.clone() }, taken.clone()));
                }
            }
            ways = Some(next).filter(|next| next.len() <= 4 * MOST_CASES)?;
        }
        ways.retain(|(_, taken)| other.is_open || !taken.contains(&false));
        Some(ways.into_iter().map(|(heap, _)| heap).collect())
    }

    /// Its conditions, and that the terms in its cells have values.
    pub fn needs(&self) -> Term {
        let terms = self.cells.iter().flat_map(|(address, value)| [address, value]);
        all(self.conditions.iter().cloned().chain(terms.map(|term| Op::Equal.on([term, term]))))
    }

    /// What having these cells says of their addresses.
    pub fn layout(&self) -> Vec<Term> {
        let positive = self.cells.iter().map(|(address, _)| Op::AtLeast.on([address, &Term::Int(1)]));
        positive.chain(distinct(&self.cells, |_, _| true)).collect()
    }

    /// The cell whose address is written like this.
    pub fn cell_at(&self, address: &Term) -> Option<usize> {
        self.cells.iter().position(|cell| cell.0 == *address)
    }

    /// Substitutes for a name here, and in some `others`.
    pub fn replace(
        &mut self,
        name: Name,
        value: &Term,
        others: &mut [Term],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let cells = self.cells.iter_mut().flat_map(|(address, content)| [address, content]);
        for term in self.conditions.iter_mut().chain(cells).chain(others) {
            budget.charge(8)?;
            if mentions(term, name) {
                *term = replaced(term, &[(name, value.clone())], budget)?;
            }
        }
        Ok(())
    }

    /// The condition under which a heap with these cells, and perhaps others if it is open, satisfies this one.
    pub fn met_by(mut self, known: &Self, budget: &Budget) -> Result<Term, Stop> {
        let (wanted, held) = (self.cells.len(), known.cells.len());
        if wanted > held || !self.is_open && (known.is_open || wanted < held) {
            return Ok(Term::truth(false));
        }
        let place = |address: &Term| known.cell_at(address);
        // An existential that is the content of a known cell needs no quantifier.
        while let Some((index, at)) = self.cells.iter().find_map(|(address, value)| {
            Some((self.hidden.iter().position(|name| value.as_name() == Some(*name))?, place(address)?))
        }) {
            let name = self.hidden.swap_remove(index);
            self.replace(name, &known.cells[at].1, &mut [], budget)?;
        }
        let places: Vec<_> = self.cells.iter().map(|(address, _)| place(address)).collect();
        let matches = self.cells.iter().zip(&places).map(|((address, value), place)| {
            let candidates = place.map_or(&known.cells[..], |at| &known.cells[at..=at]);
            let ways = candidates.iter().map(|cell| is_cell(address, value, cell));
            joined(Op::Or, ways.collect()).unwrap_or(Term::truth(false))
        });
        let differ = distinct(&self.cells, |one, other| {
            places[one].zip(places[other]).is_none_or(|(one, other)| one == other)
        });
        Ok(quantified(&self.hidden, all(matches.chain(differ).chain(self.conditions.iter().cloned()))))
    }

    /// The same heap, without the existentials that an equation fixes or that only fill a cell.
    pub fn tidy(&self, budget: &Budget) -> Result<Self, Stop> {
        let mut heap = self.clone();
        let solved = |heap: &Self| {
            heap.conditions.iter().enumerate().find_map(|(index, condition)| {
                let (Op::Equal, [left, right]) = parts(condition) else { return None };
                [(left, right), (right, left)].into_iter().find_map(|(one, other)| {
                    let name =
                        one.as_name().filter(|name| heap.hidden.contains(name) && !mentions(other, *name))?;
                    Some((index, name, other.clone()))
                })
            })
        };
        while let Some((index, name, value)) = solved(&heap) {
            heap.conditions.remove(index);
            heap.replace(name, &value, &mut [], budget)?;
        }
        for index in 0..heap.cells.len() {
            let (address, value) = heap.cells[index].clone();
            let terms =
                heap.conditions.iter().chain(heap.cells.iter().flat_map(|(address, value)| [address, value]));
            let is_unused = value.as_name().is_some_and(|name| {
                heap.hidden.contains(&name) && terms.filter(|term| mentions(term, name)).count() == 1
            });
            let value = if is_unused { wildcard().into() } else { simplified_expression(&value, budget)? };
            heap.cells[index] = (simplified_expression(&address, budget)?, value);
        }
        Ok(heap)
    }

    pub fn spatial(&self) -> Term {
        let cells = self.cells.iter().map(|(address, value)| Op::PointsTo.on([address, value]));
        joined(Op::Star, cells.chain(self.is_open.then(|| Term::truth(true))).collect())
            .unwrap_or(Op::Emp.on([]))
    }

    pub fn assertion(&self) -> Term {
        quantified(&self.hidden, all([self.spatial()].into_iter().chain(self.conditions.iter().cloned())))
    }
}

fn quantified(names: &[Name], body: Term) -> Term {
    names.iter().fold(body, |body, name| {
        if mentions(&body, *name) { Op::Exists.over([(*name).into(), body]) } else { body }
    })
}
