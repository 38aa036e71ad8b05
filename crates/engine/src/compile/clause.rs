//! Compiles one clause to a straight line of operations.
//!
//! The conclusion is matched first. Each side condition then runs as soon as it can, and the
//! premises run in their order. Registers are numbered as they are needed, so that rules which
//! begin alike compile alike.

use super::CompileError;
use super::apart::outer_binders;
use super::code::{Call, ClauseCode, Expr, Op, Place, Source, Step};
use super::membership::Membership;
use crate::rule::{Clause, Definition};
use crate::syntax::{Grammar, Kind, Metavariable, Primitive, Role, SortId, is_frame};
use crate::term::{Form, Term};

/// Compiles `clause`, whose inputs have these sorts, or names a metavariable that nothing determines.
pub fn compile(
    definition: &Definition,
    membership: &Membership,
    clause: &Clause,
    sorts: &[SortId],
) -> Result<ClauseCode, CompileError> {
    let code = ClauseCode {
        bindings: vec![None; clause.metavariables.len()],
        registers: clause.inputs.len(),
        ..ClauseCode::default()
    };
    let waiting = (0..clause.conditions.len()).collect();
    let (matched, deferred) = Default::default();
    let mut compiler =
        Compiler { definition, membership, clause, code, matched, deferred, waiting, source: None };
    for (register, (pattern, sort)) in clause.inputs.iter().zip(sorts).enumerate() {
        compiler.matches(pattern, register_place(register), *sort)?;
    }
    for (index, premise) in clause.premises.iter().enumerate() {
        compiler.ready_conditions()?;
        compiler.premise(index, premise)?;
    }
    compiler.ready_conditions()?;
    if let Some(index) = compiler.waiting.first() {
        compiler.expr(&clause.conditions[*index])?;
    }
    compiler.code.outputs = compiler.exprs(&clause.outputs)?;
    Ok(compiler.code)
}

fn register_place(register: usize) -> Place {
    Place { register, path: Default::default() }
}

struct Compiler<'a> {
    definition: &'a Definition,
    membership: &'a Membership,
    clause: &'a Clause,
    code: ClauseCode,
    /// Patterns already matched: a rule that writes one again reuses the term.
    matched: Vec<(Term, Expr)>,
    /// Forms whose bound name may be renamed, which wait until the rest of their term is matched.
    deferred: Vec<(Term, Place)>,
    waiting: Vec<usize>,
    /// `None` while the conclusion is being matched.
    source: Option<Source>,
}

impl Compiler<'_> {
    fn emit(&mut self, op: Op, source: Source) {
        self.code.ops.push(op);
        self.code.sources.push(source);
    }

    fn fresh_registers(&mut self, count: usize) -> usize {
        self.code.registers += count;
        self.code.registers - count
    }

    fn is_determined(&self, term: &Term) -> bool {
        term.subterms()
            .all(|part| !matches!(part, Term::Unknown(index) if self.code.bindings[*index].is_none()))
    }

    /// Whether matching a term against `pattern` determines the pattern's metavariables.
    fn is_matchable(&self, pattern: &Term) -> bool {
        self.is_determined(pattern)
            || matches!(
                self.definition.grammar.role(pattern),
                None | Some(Role::Syntax | Role::Primitive(Primitive::Plug))
            ) && pattern.args().iter().all(|arg| self.is_matchable(arg))
    }

    fn premise(&mut self, index: usize, premise: &Term) -> Result<(), CompileError> {
        let number = self.definition.relation_of(premise).expect("a premise is read as a judgement");
        let (relation, holes) = (&self.definition.relations[number], self.definition.holes(number));
        let args = self.exprs(&relation.inputs_of(premise))?;
        let into = self.fresh_registers(relation.outputs.len());
        self.emit(Op::Call(Call { relation: number, args, into }), Source::Premise(index));
        self.source = Some(Source::Answer(index));
        for (register, operand) in (into..).zip(&relation.outputs) {
            self.matches(&premise.args()[*operand], register_place(register), holes[*operand])?;
        }
        Ok(())
    }

    fn ready_conditions(&mut self) -> Result<(), CompileError> {
        let clause = self.clause;
        self.match_deferred()?;
        while let Some((position, (pattern, value))) = (0..self.waiting.len())
            .find_map(|at| Some((at, self.sides(&clause.conditions[self.waiting[at]])?)))
        {
            let source = Source::Condition(self.waiting.remove(position));
            let register = self.fresh_registers(1);
            self.emit(Op::Step(Step::Compute(self.expr(&value)?, register)), source.clone());
            self.source = Some(source);
            let sort = self.definition.grammar.computed_sort(&value, &clause.metavariables);
            self.matches(&pattern, register_place(register), sort.unwrap_or(SortId::ANY))?;
            self.match_deferred()?;
        }
        Ok(())
    }

    /// A condition that can run now, as a pattern and the value that must match it.
    fn sides(&self, condition: &Term) -> Option<(Term, Term)> {
        match (self.definition.grammar.role(condition), condition.args()) {
            (Some(Role::Primitive(Primitive::Equals)), [left, right]) => {
                let runs = |(pattern, value): &(&Term, &Term)| {
                    self.is_determined(value) && self.is_matchable(pattern)
                };
                let (pattern, value) = [(right, left), (left, right)].into_iter().find(runs)?;
                Some((pattern.clone(), value.clone()))
            }
            _ => self.is_determined(condition).then(|| (Term::truth(true), condition.clone())),
        }
    }

    /// Tests that the term at `place`, which is known to have the sort `known`, matches `pattern`.
    fn matches(&mut self, pattern: &Term, place: Place, known: SortId) -> Result<(), CompileError> {
        let grammar = &self.definition.grammar;
        let found = Expr::from(place.clone());
        let source =
            self.source.clone().unwrap_or_else(|| Source::Conclusion(pattern.clone(), found.clone()));
        match (pattern, grammar.role(pattern)) {
            (Term::Unknown(index), _) if self.code.bindings[*index].is_none() => {
                let sort = self.clause.metavariables[*index].sort;
                if !grammar.is_subsort(known, sort) {
                    let test = if self.membership.is_shallow(sort) {
                        Step::HeadAmong(found.clone(), self.membership.heads(sort).clone())
                    } else {
                        Step::HasSort(found.clone(), sort)
                    };
                    self.emit(Op::Step(test), source);
                }
                self.code.bindings[*index] = Some((found, self.code.ops.len()));
            }
            (_, Some(Role::Primitive(Primitive::Plug))) if !self.is_determined(pattern) => {
                self.split(pattern, found)?
            }
            (_, Some(Role::Syntax | Role::Judgement(_))) => {
                self.emit(Op::Step(Step::HasHead(found.clone(), pattern.head())), source);
                let is_apart = |name| self.clause.apart.iter().any(|apart| apart.name == name);
                if outer_binders(pattern).any(|(_, name)| is_apart(name)) && !self.is_determined(pattern) {
                    self.deferred.push((pattern.clone(), place))
                } else {
                    self.operands(pattern, place)?
                }
            }
            _ => self.emit(Op::Step(Step::Equal(found, self.expr(pattern)?)), source),
        }
        Ok(())
    }

    /// Matches the operands of a term that is known to have the pattern's form.
    fn operands(&mut self, pattern: &Term, place: Place) -> Result<(), CompileError> {
        let holes =
            &self.definition.grammar.signature_of(pattern).expect("a pattern's form is declared").holes;
        for (index, (arg, hole)) in pattern.args().iter().zip(holes).enumerate() {
            let mut inner = place.clone();
            inner.path.push(index as u8);
            // A frame may hold values where its form has expressions.
            self.matches(arg, inner, if is_frame(pattern) { SortId::ANY } else { *hole })?;
        }
        if !pattern.args().is_empty() {
            self.matched.push((pattern.clone(), place.into()));
        }
        Ok(())
    }

    fn match_deferred(&mut self) -> Result<(), CompileError> {
        while let Some((pattern, mut place)) = self.deferred.first().cloned() {
            for (operand, name) in outer_binders(&pattern) {
                let Some(renamed) = self.renaming(&place, operand, name) else { continue };
                let register = self.fresh_registers(1);
                let source = Source::Conclusion(pattern.clone(), place.into());
                self.emit(Op::Step(Step::Compute(renamed, register)), self.source.clone().unwrap_or(source));
                place = register_place(register);
                self.deferred[0].1 = place.clone();
            }
            self.deferred.remove(0);
            self.operands(&pattern, place)?;
        }
        Ok(())
    }

    /// The term at `place`, with a name for its binder that the rule can use.
    fn renaming(&self, place: &Place, operand: usize, name: usize) -> Option<Expr> {
        let apart = self.clause.apart.iter().find(|apart| apart.name == name)?;
        let value = |index: &usize| self.code.bindings[*index].as_ref().map(|(found, _)| found.clone());
        let (term, binder) = (Expr::from(place.clone()), operand as u8);
        if let Some(chosen) = value(&name) {
            return apart
                .is_shared
                .then(|| Expr::Native(Primitive::Rebind { binder }, [term, chosen].into()));
        }
        let mut all: Vec<_> = (0..self.code.bindings.len()).filter_map(|index| value(&index)).collect();
        for (pattern, place) in &self.deferred {
            all.push(place.clone().into());
            for (operand, _) in outer_binders(pattern).filter(|(_, other)| *other != name) {
                let mut binder = place.clone();
                binder.path.push(operand as u8);
                all.push(binder.into());
            }
        }
        let from = apart.from.as_ref().and_then(|from| from.iter().map(value).collect::<Option<Vec<_>>>());
        let clashing = from.unwrap_or_else(|| all.clone());
        let primitive =
            Primitive::Apart { binder, clashing: u8::try_from(clashing.len()).unwrap_or(u8::MAX) };
        Some(Expr::Native(primitive, [vec![term], clashing, all].concat().into()))
    }

    /// Matches `E[p]`, trying each way to split the term.
    fn split(&mut self, pattern: &Term, found: Expr) -> Result<(), CompileError> {
        let sort = self.definition.grammar.computed_sort(&pattern.args()[0], &self.clause.metavariables);
        let split = sort.and_then(|sort| Some((sort, self.definition.split_by(sort)?)));
        let (sort, relation) = split.expect("`E[p]` is read only where `E` is a context");
        let into = self.fresh_registers(2);
        let args = [found, Expr::Constant(Term::Atom(Form::hole()))].into();
        self.emit(Op::Call(Call { relation, args, into }), Source::Split);
        self.matches(&pattern.args()[0], register_place(into), sort)?;
        self.matches(&pattern.args()[1], register_place(into + 1), SortId::ANY)
    }

    fn exprs(&self, terms: &[Term]) -> Result<Box<[Expr]>, CompileError> {
        terms.iter().map(|term| self.expr(term)).collect()
    }

    fn expr(&self, term: &Term) -> Result<Expr, CompileError> {
        let grammar = &self.definition.grammar;
        let node = match term {
            Term::Unknown(index) => {
                let bound = self.code.bindings[*index].as_ref().map(|(place, _)| place.clone());
                return bound.ok_or_else(|| {
                    CompileError::Undetermined(self.clause.metavariables[*index].text.clone())
                });
            }
            Term::Node(node) => node,
            constant => return Ok(Expr::Constant(constant.clone())),
        };
        if let Some((_, place)) = self.matched.iter().find(|(pattern, _)| pattern == term) {
            return Ok(place.clone());
        }
        Ok(operation(grammar, term, &self.clause.metavariables, self.exprs(&node.args)?))
    }
}

/// What the head of a pattern does with these operands.
pub fn operation(
    grammar: &Grammar,
    pattern: &Term,
    metavariables: &[Metavariable],
    args: Box<[Expr]>,
) -> Expr {
    fn array<const N: usize>(args: &[Expr]) -> Box<[Expr; N]> {
        Box::new(std::array::from_fn(|index| args[index].clone()))
    }
    let form = pattern.form().expect("only a form has operands");
    // The links of a context are the engine's, and have no signature.
    let Some(signature) = grammar.signature(form) else { return Expr::Build(form, args) };
    match signature.role {
        Role::Function(relation) => Expr::Function(relation, args),
        Role::Primitive(Primitive::Arithmetic(operation)) => Expr::Arithmetic(operation, array(&args)),
        Role::Primitive(Primitive::Compare(comparison)) => Expr::Compare(comparison, array(&args)),
        Role::Primitive(Primitive::Update) => Expr::Update(array(&args)),
        Role::Primitive(Primitive::Substitute) => {
            let order = signature.substitution_order();
            let is_name = |operand: &usize| {
                let sort = grammar.computed_sort(&pattern.args()[*operand], metavariables);
                sort.is_some_and(|sort| grammar.is_subsort(sort, SortId::NAME))
            };
            let operands = order.iter().map(|operand| args[*operand].clone()).collect();
            if order.iter().skip(1).all(is_name) {
                Expr::Native(Primitive::Rename, operands)
            } else {
                Expr::Substitute(operands)
            }
        }
        Role::Primitive(Primitive::Lookup) => {
            let sort = grammar.computed_sort(&pattern.args()[0], metavariables);
            let unset = match sort.map(|sort| &grammar.sort(sort).kind) {
                Some(Kind::Map { unset, .. }) => unset.clone(),
                _ => None,
            };
            Expr::Lookup(array(&args), unset)
        }
        Role::Primitive(primitive) => Expr::Native(primitive, args),
        _ => Expr::Build(form, args),
    }
}
