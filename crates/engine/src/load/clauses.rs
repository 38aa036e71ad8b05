//! The lines that run: rules, equations, and `start`, `final`, `read` and `unset`.

use pest::iterators::Pair;

use super::diagnosis::Expected;
use super::reader::Reader;
use super::tokens::{Lexicon, Rule as Line, declared, span_of};
use super::{operands, sort_of};
use crate::RelationId;
use crate::rule::{Clause, Definition, Field, Method, Origin, Reading, RelationKind, Rule, Start};
use crate::syntax::{Kind, Metavariable, Primitive, SortId};
use crate::term::Term;
use prose::Diagnostic;

pub const FIELDS: [(&str, Field); 4] = [
    ("term", Field::Term),
    ("state", Field::State),
    ("continuation", Field::Continuation),
    ("heap", Field::Heap),
];

/// Reads `text` with the metavariables that the clause has so far.
fn read<T>(
    definition: &Definition,
    clause: &mut Clause,
    text: &Pair<Line>,
    how: impl FnOnce(&mut Reader, usize) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let tokens = Lexicon::new(definition).tokens(text.as_str(), text.as_span().start());
    how(&mut Reader::new(&definition.grammar, &tokens, &mut clause.metavariables), tokens.len())
}

fn read_equation(
    definition: &Definition,
    clause: &mut Clause,
    text: &Pair<Line>,
) -> Result<[Term; 2], Diagnostic> {
    read(definition, clause, text, |reader, length| match reader.equation(0) {
        Some((equation, end)) if end == length => Ok([0, 1].map(|side| equation.args()[side].clone())),
        _ => Err(reader.diagnostic(Expected::Equation)),
    })
}

/// Adds what stands above the bar: a judgement, or else a side condition.
fn premise(definition: &Definition, clause: &mut Clause, text: &Pair<Line>) -> Result<(), Diagnostic> {
    let diagnostic = match read(definition, clause, text, |reader, _| reader.judgement()) {
        Ok(premise) => {
            clause.premises.push(premise);
            return Ok(());
        }
        Err(diagnostic) => diagnostic,
    };
    let conditions = read(definition, clause, text, |reader, _| reader.conditions());
    clause.conditions.extend(conditions.map_err(|_| negated(text).unwrap_or(diagnostic))?);
    Ok(())
}

fn negated(text: &Pair<Line>) -> Option<Diagnostic> {
    let first = declared(text).into_iter().next()?;
    let hint =
        tr!("Define the opposite relation by rules of its own, or compare in a side condition: `if n <> k`.");
    let message = tr!(
        "A premise cannot be negated: more facts would then prove less, and the rules would define nothing."
    );
    ["not", "¬", "!", "~"].contains(&first.text.as_str()).then(|| Diagnostic::new(first.span, message, hint))
}

pub fn inference(definition: &Definition, line: &Pair<Line>, origin: Origin) -> Result<Rule, Diagnostic> {
    let mut parts: Vec<_> = line.clone().into_inner().filter(|part| part.as_rule() != Line::EOI).collect();
    let mut clause = Clause::default();
    let conclusion = parts.pop().expect("a rule ends with its conclusion");
    let conclusion = read(definition, &mut clause, &conclusion, |reader, _| reader.judgement())?;
    let mut name = None;
    for part in parts {
        match part.as_rule() {
            Line::premise => premise(definition, &mut clause, &part)?,
            Line::rule_name => name = Some(part.as_str().to_owned()),
            _ => {
                let conditions = read(definition, &mut clause, &part, |reader, _| reader.conditions());
                let is_judgement = |from: usize| {
                    read(definition, &mut clause.clone(), &part, |reader, _| reader.judgement_from(from))
                        .is_ok()
                };
                let conditions = conditions.map_err(|diagnostic| {
                    if !is_judgement(0) {
                        return negated(&part).filter(|_| is_judgement(1)).unwrap_or(diagnostic);
                    }
                    let hint = tr!("Write it above the bar. A side condition computes or compares.");
                    Diagnostic::new(span_of(&part), tr!("This is a premise, not a side condition."), hint)
                })?;
                clause.conditions.extend(conditions);
            }
        }
    }
    let name = name.ok_or_else(|| {
        let bar =
            line.as_str().find(['─', '—']).or(line.as_str().find("---")).unwrap_or(0) + span_of(line).start;
        Diagnostic::new(bar..bar, tr!("This rule has no name."), tr!("Write its name after the bar."))
    })?;
    let relation = definition.relation_of(&conclusion).expect("a conclusion is read as a judgement");
    clause.inputs = definition.relations[relation].inputs_of(&conclusion).into_vec();
    clause.outputs = definition.relations[relation].outputs_of(&conclusion).into_vec();
    Ok(Rule { name, relation, clause, section: None, origin })
}

pub fn equation(definition: &Definition, line: &Pair<Line>, origin: Origin) -> Result<Rule, Diagnostic> {
    let [text] = operands(line);
    let mut clause = Clause::default();
    let [call, value] = read_equation(definition, &mut clause, &text)?;
    let relation = definition.relation_of(&call).ok_or_else(|| {
        Diagnostic::new(
            span_of(&text),
            tr!("The left side of an equation is a call of a function."),
            tr!("Declare it with a `function` line."),
        )
    })?;
    if let Some(conditions) = line.clone().into_inner().nth(1) {
        clause.conditions = read(definition, &mut clause, &conditions, |reader, _| reader.conditions())?;
    }
    (clause.inputs, clause.outputs) = (call.args().to_vec(), vec![value]);
    Ok(Rule { name: String::new(), relation, clause, section: None, origin })
}

pub fn start(definition: &Definition, line: &Pair<Line>, origin: Origin) -> Result<Start, Diagnostic> {
    let [given, method, goal] = operands(line);
    let mut clause = Clause::default();
    for token in declared(&given).into_iter().filter(|token| token.text != ",") {
        let sort = sort_of(&definition.grammar, &token)?;
        clause.inputs.push(Term::Unknown(clause.metavariables.len()));
        clause.metavariables.push(Metavariable { text: token.text, sort });
    }
    let method = match method.as_str() {
        "derive" => Method::Derive,
        "reduce" => Method::Reduce,
        "search" => Method::Search,
        _ => Method::Unfold,
    };
    let first = read(definition, &mut clause, &goal, |reader, _| match method {
        Method::Unfold => reader.whole(SortId::ANY),
        _ => reader.judgement(),
    })?;
    let refuse = |message, hint| Diagnostic::new(span_of(&goal), message, hint);
    let is_fit = |relation: &RelationId| {
        method != Method::Unfold || definition.relations[*relation].kind == RelationKind::Function
    };
    let Some(relation) = definition.relation_of(&first).filter(is_fit) else {
        return Err(refuse(tr!("Only a function unfolds."), tr!("Call one here.")));
    };
    clause.outputs = definition.relations[relation].inputs_of(&first).into_vec();
    if clause.inputs.len() > 3 {
        return Err(Diagnostic::new(
            span_of(&given),
            tr!("A run is given a program, a state and a heap at most."),
            tr!("Write it as `start c, s: derive <c, s> -> s'`."),
        ));
    }
    if method == Method::Reduce
        && (clause.outputs.len(), definition.relations[relation].outputs.len()) != (1, 1)
    {
        return Err(refuse(
            tr!("A step goes from one configuration to one other."),
            tr!("Declare a sort for them, as in `syntax g ::= <c, s>`."),
        ));
    }
    Ok(Start { method, clause, relation, origin })
}

pub fn ending(definition: &Definition, line: &Pair<Line>) -> Result<Clause, Diagnostic> {
    let [pattern] = operands(line);
    let mut clause = Clause::default();
    clause.inputs = vec![read(definition, &mut clause, &pattern, |reader, _| reader.whole(SortId::ANY))?];
    Ok(clause)
}

pub fn reading(definition: &Definition, line: &Pair<Line>, origin: Origin) -> Result<Reading, Diagnostic> {
    let [pattern, fields] = operands(line);
    let mut clause = Clause::default();
    let whole = |reader: &mut Reader, _| reader.judgement().or_else(|_| reader.whole(SortId::ANY));
    clause.inputs = vec![read(definition, &mut clause, &pattern, whole)?];
    let (fields, outputs) = read(definition, &mut clause, &fields, |reader, length| {
        let (mut fields, mut outputs, mut position) = (Vec::new(), Vec::new(), 0);
        while position < length {
            let field = FIELDS.iter().find(|(word, _)| reader.is_at(position, word));
            let Some(((_, field), (term, end))) =
                field.zip(reader.term(position + 1, SortId::ANY, Some(",")))
            else {
                return Err(reader.diagnostic(Expected::Field));
            };
            fields.push(*field);
            outputs.push(term);
            position = end + usize::from(reader.is_at(end, ","));
        }
        Ok((fields, outputs))
    })?;
    clause.outputs = outputs;
    Ok(Reading { fields, clause, origin })
}

pub fn unset(definition: &mut Definition, line: &Pair<Line>) -> Result<(), Diagnostic> {
    let [text] = operands(line);
    let mut clause = Clause::default();
    let [lookup, value] = read_equation(definition, &mut clause, &text)?;
    let grammar = &mut definition.grammar;
    let is_lookup = grammar.calls(&lookup, Primitive::Lookup);
    let map = lookup.args().first().and_then(|map| grammar.computed_sort(map, &clause.metavariables));
    match map.map(|map| &mut grammar.sorts[map.0].kind) {
        Some(Kind::Map { unset, .. }) if is_lookup && !value.is_open() => {
            *unset = Some(value);
            Ok(())
        }
        _ => Err(Diagnostic::new(
            span_of(&text),
            tr!("This gives no constant to a map's unset keys."),
            tr!("Write it as `unset s(x) = 0`."),
        )),
    }
}
