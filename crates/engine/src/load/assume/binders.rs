//! The `binder` lines that a cell's substitutions imply.

use super::Cell;
use crate::load::define;
use crate::rule::Clause;
use crate::syntax::{Grammar, Primitive, Role, spelt};
use crate::term::{Form, Slot, Term};

impl Cell<'_> {
    /// A rule that takes `let x = e1 in e2` apart and writes `e2[v/x]` means that `x` is bound in `e2`.
    /// Left unsaid, an inner `let` of the same name would hide nothing.
    pub(super) fn binders(&mut self, base: &[&str], body: &str) {
        let forms = self.definition.forms.iter().filter(|(_, origin)| origin.file == base.len());
        if !forms.into_iter().any(|(form, _)| binds_nothing(*form)) {
            return;
        }
        // A cell that does not load is refused, with its reason, when it is loaded to be kept.
        let Ok(whole) = define(&[base, &[&format!("{body}\n\n{}", self.text)]].concat()) else { return };
        let mut lines = Vec::new();
        for (form, variable, scope) in
            whole.rules.iter().flat_map(|rule| implied(&whole.grammar, &rule.clause))
        {
            let is_own = whole.forms.iter().any(|(own, origin)| *own == form && origin.file == base.len());
            let Some(signature) = whole.grammar.signature(form).filter(|_| is_own) else { continue };
            let names = self.names(&signature.holes);
            let line = format!(
                "binder {} binds {} in {}",
                spelt(&signature.pieces, &names),
                names[variable],
                names[scope]
            );
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
        lines.into_iter().for_each(|line| self.line(line));
    }
}

fn binds_nothing(form: Form) -> bool {
    form.slots().contains(&Slot::Label) && !form.slots().contains(&Slot::Binder)
}

/// Each form of a rule in one of whose operands the rule substitutes for another, with those two.
fn implied(grammar: &Grammar, clause: &Clause) -> Vec<(Form, usize, usize)> {
    let patterns = [&clause.inputs, &clause.premises, &clause.conditions, &clause.outputs];
    let parts: Vec<&Term> = patterns.into_iter().flatten().flat_map(Term::subterms).collect();
    let order = |part: &Term| {
        let signature = grammar.signature(part.form()?)?;
        (signature.role == Role::Primitive(Primitive::Substitute)).then(|| signature.substitution_order())
    };
    let mut found = Vec::new();
    for (substitution, own) in parts.iter().filter_map(|part| Some((part.args(), order(part)?))) {
        // In `e[v/x][w/y]`, both are made in `e`.
        let mut subject = &substitution[own[0]];
        while let Some(deeper) = order(subject).map(|order| &subject.args()[order[0]]) {
            subject = deeper;
        }
        for variable in own[2..].iter().step_by(2).map(|index| &substitution[*index]) {
            found.extend(parts.iter().filter_map(|part| {
                let form = part.form().filter(|form| binds_nothing(*form))?;
                let place = |wanted: &Term| part.args().iter().position(|arg| arg == wanted);
                let (variable, scope) = (place(variable)?, place(subject)?);
                (form.slots()[variable] == Slot::Label && form.slots()[scope] == Slot::PLAIN)
                    .then_some((form, variable, scope))
            }));
        }
    }
    found
}
