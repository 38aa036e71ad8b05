//! A substitution unfolded case by case.

use engine::print::Printer;
use engine::syntax::{Primitive, Role};
use engine::term::Slot;
use engine::term::binding::bound_in;
use engine::term::substitute::avoid_capture;
use engine::{Budget, Form, Name, System, Term};
use report::{Block, Font, Line};

/// A larger term has its substitution made in one step.
const LARGEST_UNFOLDED: u32 = 200;
const MOST_ROUNDS: usize = 30;
const ROOM: usize = 1_200;

struct Unfolder<'a> {
    budget: &'a Budget<'a>,
    pending: Form,
    variable: Name,
    value: &'a Term,
    /// The cases of the definition used in the current round.
    cases: Vec<String>,
}

/// The chain of equalities from `term[value/variable]` to `result`, a level of the term at a time.
pub fn unfolded(
    system: &System,
    budget: &Budget,
    term: &Term,
    (variable, value): (Name, &Term),
    result: &Term,
) -> Block {
    let pending = system.grammar().form_of(Role::Primitive(Primitive::Substitute));
    let mut unfolder = Unfolder { budget, pending, variable, value, cases: Vec::new() };
    let sort = system.grammar().program_sort();
    let line = |term: &Term| Printer::styled(system).within(ROOM).line(term, sort);
    let mut current = unfolder.delayed(term);
    let mut lines = vec![[Line::default(), Line::default(), line(&current)]];
    while current != *result {
        let next = current
            .replace(&mut |part| (part.form() == Some(pending)).then(|| unfolder.case(&part.args()[0])));
        let mut cases = std::mem::take(&mut unfolder.cases);
        current = if next == current
            || lines.len() > MOST_ROUNDS
            || term.size().max(value.size()) > LARGEST_UNFOLDED
        {
            cases = vec![tr!("all the remaining cases")];
            result.clone()
        } else {
            next
        };
        let reason = Line::prose(&format!("({})", cases.join("; ")));
        lines.push([
            Line::default(),
            Line::of(Font::Sign, "="),
            line(&current).then(Font::Sign, " \u{a0}\u{a0} ").and(reason),
        ]);
    }
    Block::Equations(lines)
}

impl Unfolder<'_> {
    fn delayed(&self, term: &Term) -> Term {
        Term::build(self.pending, [term.clone(), self.value.clone(), self.variable.into()])
    }

    fn note(&mut self, case: String) {
        if !self.cases.contains(&case) {
            self.cases.push(case);
        }
    }

    /// One case of the definition.
    fn case(&mut self, term: &Term) -> Term {
        let variable = self.variable;
        let Term::Node(node) = term else {
            self.note(match term.as_name() {
                Some(name) if name == variable => tr!("`{name}` is replaced"),
                Some(name) => tr!("`{name}` is not `{variable}`"),
                None => tr!("a constant stays"),
            });
            return if term.as_name() == Some(variable) { self.value.clone() } else { term.clone() };
        };
        let mut renamings = Vec::new();
        if let Some(renamed) = avoid_capture(node, &[(variable, self.value)], self.budget, &mut renamings) {
            renamings
                .iter()
                .for_each(|(old, new)| self.note(tr!("`{old}` would capture: it is renamed `{new}`")));
            return self.delayed(&renamed);
        }
        let is_shadowed = |slot: &Slot| bound_in(node, *slot).any(|bound| bound == variable);
        self.note(if node.form.slots().iter().any(is_shadowed) {
            tr!("the binder of `{variable}` stops it")
        } else {
            tr!("into the subterms")
        });
        let operands = node.form.slots().iter().zip(&node.args);
        Term::build(
            node.form,
            operands.map(|(slot, arg)| {
                if matches!(slot, Slot::Term { .. }) && !is_shadowed(slot) {
                    self.delayed(arg)
                } else {
                    arg.clone()
                }
            }),
        )
    }
}
