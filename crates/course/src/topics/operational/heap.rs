//! A run's heap as a row of cells, after each command that touches it.

use std::collections::BTreeSet;

use crate::figures::wording::brief;
use engine::run::{Proof, observe, side_conditions, take_step};
use engine::syntax::{Primitive, Role};
use engine::term::integer;
use engine::{Budget, Map, RelationId, System, Term};
use report::{Block, BoxCell, BoxRow, Font, Line, Mark};

const MOST_ROWS: usize = 14;
const MOST_COLUMNS: usize = 16;

/// A heap, the command that left it so, and the addresses that the command used.
struct Moment {
    command: Line,
    heap: Term,
    touched: Vec<Term>,
}

pub struct Heaps<'a> {
    system: &'a System,
    budget: &'a Budget<'a>,
    moments: Vec<Moment>,
}

impl<'a> Heaps<'a> {
    pub fn new(system: &'a System, budget: &'a Budget<'a>, first: &Term) -> Self {
        let start = Moment { command: tr_line!("at the start"), heap: first.clone(), touched: Vec::new() };
        Self { system, budget, moments: vec![start] }
    }

    pub fn derivation(&mut self, proof: &Proof) {
        for (_, node) in proof
            .preorder()
            .zip(1..)
            .take_while(|((_, node), number)| node.number == *number)
            .map(|(node, _)| node)
        {
            self.node(node, || Some(node.judgement(self.system)).filter(|_| node.outputs.is_some()));
        }
    }

    pub fn trace(&mut self, relation: RelationId, kept: &[(u64, Term)]) {
        for pair in kept.windows(2).take_while(|pair| pair[0].0 + 1 == pair[1].0) {
            let Some(step) = take_step(self.system, relation, &pair[0].1, self.budget) else { return };
            step.proof.preorder().for_each(|(_, node)| self.node(node, || Some(pair[1].1.clone())));
        }
    }

    /// Notes a node whose side conditions look at the heap.
    fn node(&mut self, node: &Proof, after: impl FnOnce() -> Option<Term>) {
        let (system, grammar) = (self.system, self.system.grammar());
        if self.moments.len() > MOST_ROWS {
            return;
        }
        let conditions = side_conditions(system, self.budget, node);
        let parts = || conditions.iter().flat_map(Term::subterms);
        let is_call = |part: &Term, primitive| grammar.role(part) == Some(Role::Primitive(primitive));
        let read = parts().filter(|part| is_call(part, Primitive::Lookup)).map(|call| call.args()[1].clone());
        let mut touched: Vec<_> = read.filter(|key| key.as_name().is_none()).collect();
        if touched.is_empty()
            && !parts().any(|part| is_call(part, Primitive::Heap(engine::syntax::HeapOperation::Vacant)))
        {
            return;
        }
        let Some(heap) = after().and_then(|after| observe(system, self.budget, &after).ok()?.heap) else {
            return;
        };
        let before = self.moments.last().and_then(|moment| moment.heap.as_map());
        let new = addresses(&heap)
            .into_iter()
            .filter(|address| before.is_some_and(|before| before.get(address).is_none()));
        touched.extend(new);
        self.moments.push(Moment {
            command: brief(system, grammar.subject(&node.judgement(system), &[])),
            heap,
            touched,
        });
    }

    /// The rows, then the `last` heap if the run went on to it.
    pub fn figure(mut self, last: Option<&Term>) -> Vec<Block> {
        self.moments.truncate(MOST_ROWS);
        let last = last.filter(|last| self.moments.last().is_some_and(|moment| moment.heap != **last));
        self.moments.extend(last.map(|heap| Moment {
            command: tr_line!("⋮ at the end"),
            heap: heap.clone(),
            touched: Vec::new(),
        }));
        let used = self.moments.iter().flat_map(|moment| {
            addresses(&moment.heap).into_iter().chain(moment.touched.iter().take(MOST_COLUMNS).cloned())
        });
        let used: BTreeSet<_> = used.filter_map(|address| integer::whole(&address)).collect();
        let columns: Vec<Term> = used.iter().take(MOST_COLUMNS).cloned().map(Term::from).collect();
        if columns.is_empty() {
            return Vec::new();
        }
        let plain = |content| BoxCell { content, ..BoxCell::default() };
        let header = BoxRow {
            label: tr_line!("address"),
            cells: columns.iter().map(|address| plain(brief(self.system, address))).collect(),
            ..BoxRow::default()
        };
        let row = |moment: &Moment| {
            let heap = moment.heap.as_map();
            let cell = |address: &Term| {
                let (value, mark) = (
                    heap.and_then(|heap| heap.get(address)),
                    moment.touched.contains(address).then_some(Mark::Changed),
                );
                let freed = Line::of(Font::Sign, if mark.is_some() { "×" } else { "" });
                BoxCell {
                    content: value.map_or(freed, |value| brief(self.system, value)),
                    boxed: value.is_some(),
                    mark,
                }
            };
            let hidden = heap.is_some_and(|heap| {
                heap.len() > columns.iter().filter(|address| heap.get(address).is_some()).count()
            });
            BoxRow {
                label: moment.command.clone(),
                cells: columns.iter().map(cell).collect(),
                remark: Line::of(Font::Sign, if hidden { "…" } else { "" }),
            }
        };
        vec![
            Block::Title(tr!("The heap")),
            Block::Boxes([header].into_iter().chain(self.moments.iter().map(row)).collect()),
        ]
    }
}

/// The lowest addresses of a heap.
fn addresses(heap: &Term) -> Vec<Term> {
    heap.as_map()
        .map(|heap| Map::first(heap, MOST_COLUMNS))
        .into_iter()
        .flatten()
        .map(|(address, _)| address.clone())
        .collect()
}
