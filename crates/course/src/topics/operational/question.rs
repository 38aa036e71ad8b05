//! A program's run as a question for a student.

use std::ops::ControlFlow::Continue;
use std::rc::Rc;

use super::phrases;
use crate::cell::Request;
use crate::cell::examiner::Examiner;
use crate::topics::exercises::{Question, by_rules};
use engine::{Method, System};
use report::Diagnostic;

pub const EXAMINER: Examiner = Examiner {
    ask: |request| by_rules::ask(request, question),
    mark: |request, text, is_asked| by_rules::mark(request, text, is_asked.then_some(question)),
};

fn question(request: &mut Request, system: &Rc<System>) -> Result<Question, Diagnostic> {
    let given = request.given(system)?;
    let Continue(phrases::Last { built, .. }) = phrases::up_to_last(request, system, &given)? else {
        let hint = tr!("End it with one, after definitions that have values.");
        return Err(Diagnostic::new(0..0, tr!("This cell has no program to ask about."), hint));
    };
    request.check_covered(system, &built)?;

    let (message, hint) = match request.goal(system, &built.term, &given) {
        Ok(Some((Method::Reduce, goal))) => {
            return Ok(Question::Reduce(goal.relation, goal.inputs[0].clone()));
        }
        Ok(Some((Method::Derive | Method::Search, goal))) => {
            return Ok(Question::Derive(system.relation(goal.relation).judgement(&goal.inputs, None)));
        }
        Ok(_) => (
            tr!("These rules give this program no derivation or trace to write."),
            tr!("For an expression, use `--style hirschkoff`."),
        ),
        Err(_) => (tr!("This program is too large to ask about."), tr!("Write a smaller one.")),
    };
    Err(Diagnostic::new(built.span, message, hint))
}
