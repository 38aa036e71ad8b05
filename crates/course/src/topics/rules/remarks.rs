//! What the author of some rules should be told about them.

use engine::print::Printer;
use engine::syntax::Role;
use engine::{SortId, System, Term};
use report::{Line, all_of};

/// What a layer does to the rules under it.
pub fn changes(old: &System, new: &System, new_file: usize) -> Vec<Line> {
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
        .filter(|(form, origin)| origin.file == new_file && !form.is_auxiliary() && !new.covers(*form));
    let idle = idle.map(|(form, _)| format!("`{}`", form.outline())).collect();
    let sentence =
        |names: Vec<String>, say: fn(String) -> Line| (!names.is_empty()).then(|| say(all_of(names)));
    let sentences = [
        sentence(names(&|file| file == Some(new_file)), |rules| tr_line!("It replaces {rules}.")),
        sentence(names(&|file| file.is_none()), |rules| tr_line!("It removes {rules}.")),
        sentence(idle, |forms| tr_line!("No rule applies to {forms}.")),
    ];
    sentences.into_iter().flatten().collect()
}

/// A sentence for each rule of a file whose result looks like a number, and is syntax.
pub fn uncomputed(system: &System, new_file: usize) -> Vec<Line> {
    let grammar = system.grammar();
    let rules = system
        .definition
        .rules
        .iter()
        .filter(|rule| rule.origin.file == new_file && rule.clause.premises.is_empty());
    let remarks = rules.filter_map(|rule| {
        let clause = &rule.clause;
        let is_integer = |operand: &Term| {
            grammar
                .computed_sort(operand, &clause.metavariables)
                .is_some_and(|sort| grammar.is_subsort(sort, SortId::INT))
        };
        let is_given = |part: &Term| clause.inputs.iter().flat_map(Term::subterms).any(|given| given == part);
        let is_operation = |part: &&Term| {
            let sign =
                part.form().and_then(|form| grammar.signature(form)).filter(|form| form.role == Role::Syntax);
            sign.and_then(|form| grammar.operator(Role::PrimitiveSchema, form.operator()?)).is_some()
        };
        let mut results = clause.outputs.iter().flat_map(Term::subterms).filter(is_operation);
        let result = results.find(|part| part.args().iter().all(is_integer) && is_given(part))?;
        let text = Printer::ascii(system).metavariables(&clause.metavariables).whole(result)?;
        let rule = &rule.name;
        Some(tr_line!(
            "The rule `{rule}` gives `{text}` back as syntax. To compute it, write a metavariable \
             such as `n` in its place, and add `if n = {text}`."
        ))
    });
    remarks.collect()
}
