//! The rules, run as they read: try each in turn, match its conclusion, derive its premises.
//!
//! Nothing here is compiled, merged, cached or summarised. It shares with the engine only the loaded rules
//! and the types of terms.

use std::cell::Cell;

use dashu_int::IBig;

use engine::rule::{Clause, Definition, Method};
use engine::syntax::{Alternative, HeapOperation, Kind, Primitive, Role, StoreOperation, location};
use engine::term::Slot;
use engine::term::integer::{Arithmetic, whole};
use engine::{Form, Map, Name, RelationId, SortId, Term};

/// The values of a clause's metavariables. An operator's is its sign, as a name.
type Values = Vec<Option<Term>>;

#[derive(Clone, Debug)]
pub struct Answer {
    pub outputs: Vec<Term>,
    /// Of its derivation, in preorder.
    pub rules: Vec<String>,
}

pub struct Reference<'a> {
    definition: &'a Definition,
    /// The goals that may still be tried. With none left, no answer means anything.
    fuel: Cell<usize>,
    names_made: Cell<usize>,
}

impl<'a> Reference<'a> {
    pub fn new(definition: &'a Definition, fuel: usize) -> Self {
        Self { definition, fuel: Cell::new(fuel), names_made: Cell::new(0) }
    }

    pub fn gave_up(&self) -> bool {
        self.fuel.get() == 0
    }

    /// The method, the relation and the inputs of the first goal.
    pub fn start(&self, given: &[Term]) -> Option<(Method, RelationId, Vec<Term>)> {
        self.definition.starts.iter().rev().find_map(|start| {
            let answer = self.apply(&start.clause, &given[..start.clause.inputs.len()]).into_iter().next()?;
            Some((start.method, start.relation, answer.outputs))
        })
    }

    pub fn is_final(&self, configuration: &Term) -> bool {
        let Definition { grammar, finals, .. } = self.definition;
        if finals.is_empty() {
            return grammar
                .sort_ids()
                .any(|sort| grammar.sort(sort).is_values && self.has_sort(configuration, sort));
        }
        finals.iter().any(|(clause, _)| !self.apply(clause, std::slice::from_ref(configuration)).is_empty())
    }

    /// Every derivation of a goal, in the order of the rules.
    pub fn derive(&self, relation: RelationId, inputs: &[Term]) -> Vec<Answer> {
        self.fuel.set(self.fuel.get().saturating_sub(1));
        let mut answers = Vec::new();
        for rule in self.definition.rules.iter().filter(|rule| rule.relation == relation && !self.gave_up()) {
            for mut answer in engine::deeply(|| self.apply(&rule.clause, inputs)) {
                answer.rules.insert(0, rule.name.clone());
                answers.push(answer);
            }
        }
        answers
    }

    fn apply(&self, clause: &Clause, inputs: &[Term]) -> Vec<Answer> {
        let matched = self.match_all(clause, &clause.inputs, inputs, vec![None; clause.metavariables.len()]);
        let finish =
            |values| self.finish(clause, values, clause.conditions.iter().collect(), &clause.premises);
        matched.into_iter().flat_map(finish).collect()
    }

    /// Runs a side condition if one is ready, and else the next premise.
    fn finish(
        &self,
        clause: &Clause,
        values: Values,
        mut conditions: Vec<&Term>,
        premises: &[Term],
    ) -> Vec<Answer> {
        let is_known = |term: &Term| is_determined(term, &values);
        let ready = conditions.iter().enumerate().find_map(|(index, condition)| match condition.args() {
            _ if is_known(condition) => Some((index, Term::truth(true), *condition)),
            [left, right] if self.definition.grammar.calls(condition, Primitive::Equals) => {
                let sides = [(left, right), (right, left)].into_iter();
                let mut solvable = sides.filter(|(pattern, _)| !self.definition.grammar.is_computed(pattern));
                solvable
                    .find(|(_, value)| is_known(value))
                    .map(|(pattern, value)| (index, pattern.clone(), value))
            }
            _ => None,
        });
        if let Some((index, pattern, value)) = ready {
            conditions.remove(index);
            let Some(value) = self.value(clause, value, &values) else { return Vec::new() };
            let matched = self.matches(clause, &pattern, &value, values).into_iter();
            return matched
                .flat_map(|values| self.finish(clause, values, conditions.clone(), premises))
                .collect();
        }
        let Some((premise, later)) = premises.split_first() else {
            assert!(conditions.is_empty());
            let outputs = self.all_values(clause, &clause.outputs, &values);
            return Vec::from_iter(outputs.map(|outputs| Answer { outputs, rules: Vec::new() }));
        };
        let number = self.definition.relation_of(premise).unwrap();
        let relation = &self.definition.relations[number];
        let Some(inputs) = self.all_values(clause, &relation.inputs_of(premise), &values) else {
            return Vec::new();
        };
        let mut answers = Vec::new();
        for above in self.derive(number, &inputs) {
            for values in
                self.match_all(clause, &relation.outputs_of(premise), &above.outputs, values.clone())
            {
                for rest in self.finish(clause, values, conditions.clone(), later) {
                    answers.push(Answer { rules: [&above.rules[..], &rest.rules].concat(), ..rest });
                }
            }
        }
        answers
    }

    fn match_all(&self, clause: &Clause, patterns: &[Term], terms: &[Term], values: Values) -> Vec<Values> {
        patterns.iter().zip(terms).fold(vec![values], |ways, (pattern, term)| {
            ways.into_iter().flat_map(|values| self.matches(clause, pattern, term, values)).collect()
        })
    }

    /// Each way to extend `values` so that the pattern is the term.
    fn matches(&self, clause: &Clause, pattern: &Term, term: &Term, mut values: Values) -> Vec<Values> {
        let grammar = &self.definition.grammar;
        match (pattern, grammar.role(pattern), pattern.args()) {
            _ if is_determined(pattern, &values) => {
                let is_equal =
                    self.value(clause, pattern, &values).is_some_and(|value| self.equal(&value, term));
                if is_equal { vec![values] } else { Vec::new() }
            }
            (Term::Unknown(index), ..) if self.has_sort(term, clause.metavariables[*index].sort) => {
                values[*index] = Some(term.clone());
                vec![values]
            }
            (_, Some(Role::SyntaxSchema), [left, Term::Unknown(operator), right]) => {
                let signs = grammar.operators(clause.metavariables[*operator].sort);
                let form = |sign: &str| grammar.operator(Role::SyntaxSchema, sign).map(|found| found.form);
                let Some(sign) = signs.iter().find(|sign| form(sign) == term.form()) else {
                    return Vec::new();
                };
                let sign = Term::from(Name::new(sign));
                if *values[*operator].get_or_insert(sign.clone()) != sign {
                    return Vec::new();
                }
                self.match_all(clause, &[left.clone(), right.clone()], term.args(), values)
            }
            (_, Some(Role::Primitive(Primitive::Plug)), [Term::Unknown(context), filling]) => {
                let splits = self.splits(term, clause.metavariables[*context].sort).into_iter();
                let ways = splits.flat_map(|(outside, inside)| {
                    values[*context] = Some(outside);
                    self.matches(clause, filling, &inside, values.clone())
                });
                ways.collect()
            }
            (_, Some(Role::Syntax), operands) if pattern.form() == term.form() => {
                self.match_all(clause, operands, term.args(), values)
            }
            _ => Vec::new(),
        }
    }

    /// Each way to see a term as a context, written with `[]`, and what fills it.
    fn splits(&self, term: &Term, contexts: SortId) -> Vec<(Term, Term)> {
        let mut splits = Vec::new();
        for frame in &self.definition.grammar.sort(contexts).written {
            let Some(hole) = frame.metavariables.iter().position(|operand| operand.sort == contexts) else {
                splits.push((Term::Atom(Form::hole()), term.clone()));
                continue;
            };
            let mut clause = Clause { metavariables: frame.metavariables.clone(), ..Clause::default() };
            clause.metavariables[hole].sort = SortId::ANY;
            for mut values in self.matches(&clause, &frame.term, term, vec![None; frame.metavariables.len()])
            {
                for (outside, inside) in self.splits(&values[hole].clone().unwrap(), contexts) {
                    values[hole] = Some(outside);
                    splits.push((self.value(&clause, &frame.term, &values).unwrap(), inside));
                }
            }
        }
        splits
    }

    fn has_sort(&self, term: &Term, sort: SortId) -> bool {
        let declared = self.definition.grammar.sort(sort);
        match sort {
            SortId::ANY => true,
            SortId::INT => whole(term).is_some(),
            SortId::NAME => term.as_name().is_some(),
            SortId::FRAME => term.args().contains(&Term::Atom(Form::hole())),
            _ if matches!(declared.kind, Kind::Map { .. }) => term.as_map().is_some(),
            _ => declared.alternatives.iter().any(|alternative| match alternative {
                Alternative::Sort(inner) => self.has_sort(term, *inner),
                Alternative::Form(form, holes) => {
                    term.form() == Some(*form)
                        && term.args().iter().zip(holes).all(|(arg, hole)| self.has_sort(arg, *hole))
                }
            }),
        }
    }

    fn all_values(&self, clause: &Clause, patterns: &[Term], values: &Values) -> Option<Vec<Term>> {
        patterns.iter().map(|pattern| self.value(clause, pattern, values)).collect()
    }

    fn value(&self, clause: &Clause, pattern: &Term, values: &Values) -> Option<Term> {
        let grammar = &self.definition.grammar;
        let Some(mut signature) = grammar.signature_of(pattern) else { return Some(pattern.filled(values)) };
        let mut args = self.all_values(clause, pattern.args(), values)?;
        if matches!(signature.role, Role::SyntaxSchema | Role::PrimitiveSchema) {
            signature = grammar.operator(signature.role, args.remove(1).as_name()?.text())?;
        }
        match signature.role {
            Role::Function(relation) => self.derive(relation, &args).into_iter().next()?.outputs.pop(),
            Role::Primitive(Primitive::Lookup) => {
                let sort = grammar.computed_sort(&pattern.args()[0], &clause.metavariables)?;
                let Kind::Map { unset, .. } = &grammar.sort(sort).kind else { panic!("{pattern:?}") };
                args[0].as_map()?.get(&args[1]).or(unset.as_ref()).cloned()
            }
            Role::Primitive(Primitive::Substitute) => {
                let order = signature.substitution_order();
                let pairs = order[1..]
                    .chunks(2)
                    .map(|pair| (args[pair[1]].as_name().unwrap(), args[pair[0]].clone()));
                Some(self.substitute(&args[order[0]], &pairs.collect::<Vec<_>>()))
            }
            Role::Primitive(primitive) => self.primitive(primitive, &args),
            _ => Some(Term::build(signature.form, args)),
        }
    }

    fn primitive(&self, primitive: Primitive, args: &[Term]) -> Option<Term> {
        let holds = |term: &Term| *term == Term::truth(true);
        let at = |number: i64| Term::build(location(), [Term::Int(number)]);
        let map = |entries: Vec<(Term, Term)>| Term::from(entries.into_iter().collect::<Map>());
        Some(match (primitive, args) {
            (Primitive::Arithmetic(operation), [left, right]) => {
                self.arithmetic(operation, whole(left)?, whole(right)?)?.into()
            }
            (Primitive::Compare(comparison), [left, right]) => {
                Term::truth(comparison.accepts(whole(left)?.cmp(&whole(right)?)))
            }
            (Primitive::Equals, [left, right]) => Term::truth(self.equal(left, right)),
            (Primitive::And, [left, right]) => Term::truth(holds(left) && holds(right)),
            (Primitive::Or, [left, right]) => Term::truth(holds(left) || holds(right)),
            (Primitive::Not, [operand]) => Term::truth(!holds(operand)),
            (Primitive::Update, [Term::Map(old), key, value]) => old.with(key.clone(), value.clone()).into(),
            (Primitive::Remove, [Term::Map(old), key]) => old.without(key).into(),
            (Primitive::Plug, [context, filling]) => {
                context.replace(&mut |part| (part.form() == Some(Form::hole())).then(|| filling.clone()))
            }
            (Primitive::Store(StoreOperation::Locations), [program, Term::Map(state)]) => {
                let mut names = free_names(program);
                names.extend(state.entries().filter_map(|(name, _)| name.as_name()));
                names.sort();
                names.dedup();
                map(names.into_iter().zip(1..).map(|(name, number)| (name.into(), at(number))).collect())
            }
            (Primitive::Store(StoreOperation::FromState), [Term::Map(places), Term::Map(state)]) => {
                map(state
                    .entries()
                    .map(|(name, value)| (places.get(name).unwrap().clone(), value.clone()))
                    .collect())
            }
            (Primitive::Store(StoreOperation::Fresh), [Term::Map(places), Term::Map(store)]) => {
                let is_used = |place: &Term| {
                    store.get(place).is_some() || places.entries().any(|(_, used)| used == place)
                };
                at((1..100).rfind(|number| is_used(&at(*number))).unwrap_or(0) + 1)
            }
            (Primitive::Heap(HeapOperation::Vacant), [Term::Map(heap), Term::Int(size @ ..100)]) => {
                Term::Int(
                    (1..).find(|first| {
                        (*first..first + size).all(|cell| heap.get(&Term::Int(cell)).is_none())
                    })?,
                )
            }
            (Primitive::Heap(HeapOperation::Fill), [Term::Map(heap), Term::Int(first), Term::Int(size)]) => {
                let old = heap.entries().map(|(address, value)| (address.clone(), value.clone()));
                map(old.chain((*first..first + size).map(|cell| (Term::Int(cell), Term::Int(0)))).collect())
            }
            (Primitive::Heap(_), _) => return self.give_up(),
            _ => panic!("the reference does not know {primitive:?}"),
        })
    }

    fn give_up<T>(&self) -> Option<T> {
        self.fuel.set(0);
        None
    }

    fn arithmetic(&self, operation: Arithmetic, left: IBig, right: IBig) -> Option<IBig> {
        match operation {
            _ if left.to_string().len() > 100 => self.give_up(),
            Arithmetic::Add => Some(left + right),
            Arithmetic::Subtract => Some(left - right),
            Arithmetic::Multiply => Some(left * right),
            _ if right == IBig::ZERO => None,
            Arithmetic::Divide => Some(left / right),
            Arithmetic::Remainder => Some(left % right),
        }
    }

    /// Gives every binder on the way a name that is used nowhere, so that none can capture.
    fn substitute(&self, term: &Term, replacements: &[(Name, Term)]) -> Term {
        if let Some((_, value)) = replacements.iter().find(|(name, _)| term.as_name() == Some(*name)) {
            return value.clone();
        }
        let Some(form) = term.form() else { return term.clone() };
        let mut args = term.args().to_vec();
        for binder in form.binders() {
            args[binder] =
                Name::new(&format!("#{}", self.names_made.replace(self.names_made.get() + 1))).into();
        }
        for (index, slot) in
            form.slots().iter().enumerate().filter(|(_, slot)| matches!(slot, Slot::Term { .. }))
        {
            let mut inner: Vec<_> = slot
                .binders()
                .map(|binder| (term.args()[binder].as_name().unwrap(), args[binder].clone()))
                .collect();
            inner.reverse();
            args[index] = self.substitute(&args[index], &[&inner, replacements].concat());
        }
        Term::build(form, args)
    }

    fn equal(&self, left: &Term, right: &Term) -> bool {
        let keeps_names = self.definition.has_dynamic_scope;
        canonical(left, keeps_names) == canonical(right, keeps_names)
    }
}

fn is_determined(pattern: &Term, values: &Values) -> bool {
    pattern.subterms().all(|part| !matches!(part, Term::Unknown(index) if values[*index].is_none()))
}

fn free_names(term: &Term) -> Vec<Name> {
    let mut names = Vec::from_iter(term.as_name());
    for (slot, operand) in term.operands().filter(|(slot, _)| *slot != Slot::Binder) {
        let is_free = |name: &Name| slot.binders().all(|binder| term.args()[binder].as_name() != Some(*name));
        names.extend(free_names(operand).into_iter().filter(is_free));
    }
    names
}

/// A text that two terms share exactly when they are equal: up to bound names, unless it `keeps_names`.
pub fn canonical(term: &Term, keeps_names: bool) -> String {
    fn text(term: &Term, scope: &[Name], keeps_names: bool) -> String {
        if let Some(name) = term.as_name() {
            let binder = scope.iter().rposition(|bound| *bound == name && !keeps_names);
            return binder.map_or(name.to_string(), |level| format!("^{level}"));
        }
        if let Some(map) = term.as_map() {
            let entry = |(key, value)| format!("{}: {}", canonical(key, true), canonical(value, keeps_names));
            return format!("[{}]", map.sorted().into_iter().map(entry).collect::<Vec<_>>().join(", "));
        }
        let Some(form) = term.form() else { return whole(term).unwrap().to_string() };
        let operands = term.operands().filter(|(slot, _)| keeps_names || *slot != Slot::Binder).map(
            |(slot, operand)| {
                let bound = slot.binders().filter_map(|binder| term.args()[binder].as_name());
                text(operand, &scope.iter().copied().chain(bound).collect::<Vec<_>>(), keeps_names)
            },
        );
        format!("{form:?}({})", operands.collect::<Vec<_>>().join(", "))
    }
    text(term, &[], keeps_names)
}
