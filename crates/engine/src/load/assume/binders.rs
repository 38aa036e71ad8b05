//! The `binder` lines that a cell's substitutions imply.

use super::Cell;
use crate::rule::Clause;
use crate::syntax::{Grammar, Primitive, Role, spelt};
use crate::term::{Form, Slot, Term};

impl Cell<'_> {
    /// A rule that takes `let x = e1 in e2` apart and writes `e2[v/x]` means that `x` is bound in `e2`.
    /// Left unsaid, an inner `let` of the same name would hide nothing.
    pub(super) fn binders(&mut self, file: usize) {
        let forms = self.definition.forms.iter().filter(|(_, origin)| origin.file == file);
        if !forms.into_iter().any(|(form, _)| binds_nothing(*form)) {
            return;
        }
        let Some(whole) = self.completed() else { return };
        let implied = whole.rules.iter().flat_map(|rule| implied(&whole.grammar, &rule.clause));
        for (form, variable, scope) in implied {
            let Some(signature) = whole.grammar.signature(form).filter(|_| whole.is_from(file, form)) else {
                continue;
            };
            let names = self.names(&signature.holes);
            let (written, variable, scope) =
                (spelt(&signature.pieces, &names), &names[variable], &names[scope]);
            let line = format!("binder {written} binds {variable} in {scope}");
            if self.text.lines().all(|known| known != line) {
                self.line(line);
            }
        }
    }
}

fn binds_nothing(form: Form) -> bool {
    form.slots().contains(&Slot::Label) && !form.binds()
}

/// Each form of a rule in one of whose operands the rule substitutes for another, with those two.
fn implied(grammar: &Grammar, clause: &Clause) -> Vec<(Form, usize, usize)> {
    let parts: Vec<&Term> = clause.patterns().flat_map(Term::subterms).collect();
    let order = |part: &Term| {
        let signature = grammar.signature_of(part)?;
        (signature.role == Role::Primitive(Primitive::Substitute)).then(|| signature.substitution_order())
    };
    let mut found = Vec::new();
    for (substitution, places) in parts.iter().filter_map(|part| Some((part.args(), order(part)?))) {
        // In `e[v/x][w/y]`, both are made in `e`.
        let mut subject = &substitution[places[0]];
        while let Some(deeper) = order(subject).map(|order| &subject.args()[order[0]]) {
            subject = deeper;
        }
        for variable in places[2..].iter().step_by(2).map(|index| &substitution[*index]) {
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
