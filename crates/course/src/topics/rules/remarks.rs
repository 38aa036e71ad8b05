//! What the author of some rules should be told about them.

use engine::print::Printer;
use engine::syntax::Role;
use engine::{SortId, System, Term};
use report::{Line, all_of};

/// What a layer does to the rules under it.
pub fn changes(old: &System, new: &System, own: usize) -> Vec<Line> {
    let names = |is_wanted: &dyn Fn(Option<usize>) -> bool| {
        let file = |name: &str| {
            new.definition.rules.iter().find(|rule| rule.name == name).map(|rule| rule.origin.file)
        };
        let old =
            old.definition.rules.iter().filter(|rule| !rule.name.is_empty() && is_wanted(file(&rule.name)));
        let mut names: Vec<_> = old.map(|rule| format!("`{}`", rule.name)).collect();
        names.dedup();
        names
    };
    let idle = new
        .definition
        .forms
        .iter()
        .filter(|(form, origin)| origin.file == own && !form.is_auxiliary() && !new.covers(*form));
    let idle = idle.map(|(form, _)| format!("`{}`", form.outline())).collect();
    let sentences = [
        ("It replaces", names(&|file| file == Some(own))),
        ("It removes", names(&|file| file.is_none())),
        ("No rule applies to", idle),
    ];
    let sentences = sentences.into_iter().filter(|(_, names)| !names.is_empty());
    sentences.map(|(verb, names)| Line::prose(&format!("{verb} {}.", all_of(&names)))).collect()
}

/// A sentence for each rule of a file whose result looks like a number, and is syntax.
pub fn uncomputed(system: &System, own: usize) -> Vec<Line> {
    let grammar = system.grammar();
    let rules = system
        .definition
        .rules
        .iter()
        .filter(|rule| rule.origin.file == own && rule.clause.premises.is_empty());
    let remarks = rules.filter_map(|rule| {
        let clause = &rule.clause;
        let is_integer = |operand: &Term| {
            grammar.computed_sort(operand, &clause.metavariables).is_some_and(|sort| grammar.is_subsort(sort, SortId::INT))
        };
        let is_given = |part: &Term| clause.inputs.iter().flat_map(Term::subterms).any(|given| given == part);
        let is_operation = |part: &&Term| {
            let sign = part.form().and_then(|form| grammar.signature(form)).filter(|form| form.role == Role::Syntax);
            sign.and_then(|form| grammar.operator(Role::PrimitiveSchema, form.operator()?)).is_some()
        };
        let mut results = clause.outputs.iter().flat_map(Term::subterms).filter(is_operation);
        let result = results.find(|part| part.args().iter().all(is_integer) && is_given(part))?;
        let text = Printer::ascii(system).metavariables(&clause.metavariables).whole(result)?;
        Some(tr_line!("The rule `{rule}` gives `{text}` back as syntax. To compute it, write a metavariable such as `n` in its \
             place, and add `if n = {text}`.", rule = rule.name))
    });
    remarks.collect()
}
