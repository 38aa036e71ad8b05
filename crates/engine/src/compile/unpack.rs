//! A second compilation of a step relation, whose configurations stay in registers.
//!
//! `<c, s> --> <c', s'>` builds a node for each configuration only to take it apart again. Here
//! one register holds the form, as an atom, and the next ones its operands. A configuration that
//! is no such node, like a bare state, is itself in the first register.

use super::code::{Call, ClauseCode, Expr, Op, Place, Step};
use crate::RelationId;
use crate::rule::{Clause, Definition};
use crate::syntax::{Heads, SortId};
use crate::term::{Form, Term};

pub struct Unpacking {
    /// The forms that are kept in registers.
    pub heads: Heads,
    /// The registers of one configuration.
    pub width: usize,
    relation: RelationId,
    /// The number under which the new code is entered.
    entry: RelationId,
}

impl Unpacking {
    /// For a relation from one configuration to another, if they have forms of their own.
    pub fn new(definition: &Definition, relation: RelationId, entry: RelationId) -> Option<Self> {
        let (grammar, step) = (&definition.grammar, &definition.relations[relation]);
        let ([input], [output]) = (step.inputs.as_slice(), step.outputs.as_slice()) else { return None };
        let holes = definition.holes(relation);
        let forms = [holes[*input], holes[*output]].into_iter().flat_map(|sort| grammar.forms(sort));
        let is_configuration = |form: &Form| form.is_auxiliary() && !form.slots().is_empty();
        let forms: Vec<Form> = forms.map(|(form, _)| form).filter(is_configuration).collect();
        let width = 1 + forms.iter().map(|form| form.slots().len()).max()?;
        Some(Self { heads: forms.iter().map(|form| form.head()).collect(), width, relation, entry })
    }

    /// A clause's code in the new registers; `None` if it uses a configuration as a whole.
    pub fn clause(&self, definition: &Definition, clause: &Clause, code: &ClauseCode) -> Option<ClauseCode> {
        let (grammar, step) = (&definition.grammar, &definition.relations[self.relation]);
        let premises = clause.premises.iter().filter(|premise| premise.form() == Some(step.form));
        let mut configurations =
            clause.inputs.iter().chain(&clause.outputs).chain(premises.flat_map(Term::args));
        let is_unambiguous = |pattern: &Term| {
            let sort = grammar.computed_sort(pattern, &clause.metavariables);
            sort.is_none_or(|sort| sort != SortId::ANY && !grammar.heads(sort).meets(&self.heads))
                && pattern.subterms().skip(1).all(|part| !self.heads.contains(part.head()))
        };
        if !configurations.all(is_unambiguous) {
            return None;
        }

        let mut rewriter =
            Rewriter { unpacking: self, starts: Vec::new(), wide: vec![0], unpacked: Vec::new() };
        for op in &code.ops {
            match op {
                Op::Call(call) if call.relation == self.relation => rewriter.wide.push(call.into),
                Op::Step(Step::HasHead(Expr::Register(register), head)) if self.heads.contains(*head) => {
                    rewriter.unpacked.push(*register)
                }
                _ => {}
            }
        }
        let mut registers = 0;
        for register in 0..code.registers {
            rewriter.starts.push(registers);
            registers += if rewriter.wide.contains(&register) { self.width } else { 1 };
        }
        let ops = code.ops.iter().map(|op| rewriter.op(op)).collect::<Option<_>>()?;
        Some(ClauseCode {
            ops,
            outputs: rewriter.configuration(code.outputs.first()?)?,
            registers,
            ..ClauseCode::default()
        })
    }
}

struct Rewriter<'a> {
    unpacking: &'a Unpacking,
    /// Where each old register now begins.
    starts: Vec<usize>,
    /// The old registers that hold a configuration, and those known to hold one of the forms.
    wide: Vec<usize>,
    unpacked: Vec<usize>,
}

impl Rewriter<'_> {
    fn op(&self, op: &Op) -> Option<Op> {
        // The atom in a configuration's first register has the node's head.
        let tested = |place: &Expr| match place {
            Expr::Register(register) => Some(Expr::Register(self.starts[*register])),
            _ => self.expr(place),
        };
        Some(match op {
            Op::Step(Step::HasHead(place, head)) => Op::Step(Step::HasHead(tested(place)?, *head)),
            Op::Step(Step::HeadAmong(place, heads)) => {
                Op::Step(Step::HeadAmong(tested(place)?, heads.clone()))
            }
            Op::Step(Step::HasSort(place, sort)) => Op::Step(Step::HasSort(self.expr(place)?, *sort)),
            Op::Step(Step::Equal(place, expected)) => {
                Op::Step(Step::Equal(self.expr(place)?, self.expr(expected)?))
            }
            Op::Step(Step::Compute(expr, register)) => {
                Op::Step(Step::Compute(self.expr(expr)?, self.starts[*register]))
            }
            Op::Call(call) if call.relation == self.unpacking.relation => Op::Call(Call {
                relation: self.unpacking.entry,
                args: self.configuration(call.args.first()?)?,
                into: self.starts[call.into],
            }),
            Op::Call(call) => Op::Call(Call {
                relation: call.relation,
                args: self.all(&call.args)?,
                into: *self.starts.get(call.into)?,
            }),
        })
    }

    fn configuration(&self, expr: &Expr) -> Option<Box<[Expr]>> {
        match expr {
            Expr::Build(form, args) if self.unpacking.heads.contains(form.head()) => {
                Some([Expr::Constant(Term::Atom(*form))].into_iter().chain(self.all(args)?).collect())
            }

            _ => Some([self.expr(expr)?].into()),
        }
    }

    fn all(&self, exprs: &[Expr]) -> Option<Box<[Expr]>> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn array<const N: usize>(&self, exprs: &[Expr; N]) -> Option<Box<[Expr; N]>> {
        self.all(exprs)?.try_into().ok()
    }

    fn place(&self, register: usize, path: &[u8]) -> Option<Expr> {
        let start = self.starts[register];
        match (self.wide.contains(&register) && self.unpacked.contains(&register), path) {
            (true, []) => None,
            (true, [operand, rest @ ..]) => {
                Some(Place { register: start + 1 + usize::from(*operand), path: rest.into() }.into())
            }
            (false, _) => Some(Place { register: start, path: path.into() }.into()),
        }
    }

    fn expr(&self, expr: &Expr) -> Option<Expr> {
        Some(match expr {
            Expr::Register(register) => self.place(*register, &[])?,
            Expr::Operand(register, index) => self.place(*register, &[*index as u8])?,
            Expr::Deep(place) => self.place(place.register, &place.path)?,
            Expr::Constant(_) => expr.clone(),
            Expr::Build(form, args) => Expr::Build(*form, self.all(args)?),
            Expr::Arithmetic(operation, args) => Expr::Arithmetic(*operation, self.array(args)?),
            Expr::Compare(comparison, args) => Expr::Compare(*comparison, self.array(args)?),
            Expr::Lookup(args, unset) => Expr::Lookup(self.array(args)?, unset.clone()),
            Expr::Update(args) => Expr::Update(self.array(args)?),
            Expr::Substitute(args) => Expr::Substitute(self.all(args)?),
            Expr::Native(primitive, args) => Expr::Native(*primitive, self.all(args)?),
            Expr::Function(relation, args) => Expr::Function(*relation, self.all(args)?),
        })
    }
}
