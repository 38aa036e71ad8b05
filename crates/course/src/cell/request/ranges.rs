//! The initial states of a header that gives ranges, as in `x=0..6`.

use super::Request;
use engine::term::integer::{Arithmetic, ArithmeticError, compare};
use engine::{Map, Name, Stop, System, Term};
use report::Diagnostic;

const MOST_STATES: usize = 1_000;

/// Every initial state that the header's ranges give, unless a limit is met in counting them out.
pub fn initial_states(request: &mut Request, system: &System) -> Result<Result<Vec<Map>, Stop>, Diagnostic> {
    let ends: Vec<_> = request.header.bindings.iter_mut().map(|binding| binding.up_to.take()).collect();
    let mut states = vec![request.given(system)?];
    for (binding, up_to) in request.header.bindings.iter().zip(&ends) {
        let Some(up_to) = up_to else { continue };
        let (first, last) = (request.constant(system, &binding.value)?, request.constant(system, up_to)?);
        let values = match range(first, &last, request) {
            Ok(values) => values,
            Err(stop) => return Ok(Err(stop)),
        };
        let span = binding.value.span.start..up_to.span.end;
        if values.is_empty() {
            return Err(Diagnostic::new(
                span,
                tr!("This range is empty."),
                tr!("Write two integers, the smaller first, as in `x=0..6`."),
            ));
        }
        if values.len() * states.len() > MOST_STATES {
            let most = report::grouped(MOST_STATES as u64);
            return Err(Diagnostic::new(
                span,
                tr!("The ranges are past the limit of {most} initial states."),
                tr!("Narrow them."),
            ));
        }
        let name = Term::Name(Name::new(&binding.name.text));
        states = states
            .iter()
            .flat_map(|state| values.iter().map(|value| state.with(name.clone(), value.clone())))
            .collect();
    }
    Ok(Ok(states))
}

/// The integers from `value` to `last`, or one more than are allowed.
fn range(mut value: Term, last: &Term, request: &Request) -> Result<Vec<Term>, Stop> {
    let mut values = Vec::new();
    while let Some(order) = compare(&value, last).filter(|order| order.is_le() && values.len() <= MOST_STATES)
    {
        values.push(value.clone());
        match Arithmetic::Add.apply(&value, &Term::Int(1), request.budget) {
            _ if order.is_eq() => break,
            Ok(next) => value = next,
            Err(ArithmeticError::Stopped(stop)) => return Err(stop),
            Err(ArithmeticError::ZeroDivisor | ArithmeticError::NotIntegers) => break,
        }
    }
    Ok(values)
}
