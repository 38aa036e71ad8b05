//! Whether each configuration of a trace has the type that the first has.

use engine::run::solve::{Open, Plan, descend};
use engine::run::{observe, substitute_all, successors, unload};
use engine::{Budget, Form, Map, RelationId, Stop, System, Term};

/// The program that a configuration stands for. A machine's is its term, under its environment, in its frames.
pub fn program(system: &System, budget: &Budget, configuration: &Term) -> Result<Term, Stop> {
    let under = |term: &Term, environment: Option<&Term>| {
        let values = environment.and_then(Term::as_map).cloned().unwrap_or_default();
        substitute_all(term, budget, |name| {
            Map::get(&values, &name.into()).map(|value| unload(system, budget, value))
        })
    };
    let observed = observe(system, budget, configuration)?;
    let mut whole = under(observed.term.as_ref().unwrap_or(configuration), observed.state.as_ref())?;
    let links = std::iter::successors(observed.continuation.as_ref(), |link| link.args().last());
    for link in links.filter_map(|link| link.args().first()) {
        let (frame, environment) = match link.args() {
            [frame, environment @ Term::Map(_)] => (frame, Some(environment)),
            _ => (link, None),
        };
        let operands =
            frame.args().iter().map(|operand| unload(system, budget, operand)).collect::<Result<_, _>>()?;
        let frame = under(&Term::node(frame.form().unwrap_or(Form::hole()), operands), environment)?;
        let operands = frame.args().iter().map(|operand| {
            if operand.form() == Some(Form::hole()) { whole.clone() } else { operand.clone() }
        });
        whole = Term::build(frame.form().unwrap_or(Form::hole()), operands.collect::<Vec<_>>());
    }
    Ok(whole)
}

pub struct Preserved {
    /// The number of the last configuration that is known to have the type.
    pub up_to: u64,
    /// The next program, if it does not have it.
    pub lost: Option<Term>,
    pub stop: Option<Stop>,
}

/// Checks `steps` steps from `first`. `claim` is the judgement that a program has the type.
pub fn check(
    system: &System,
    relation: RelationId,
    first: &Term,
    steps: u64,
    types: &System,
    claim: impl Fn(Term) -> Term,
    budget: &Budget,
) -> Preserved {
    let (mut configuration, mut up_to) = (first.clone(), 0);
    let mut run = || {
        while up_to < steps {
            let Some((next, _)) =
                successors(system, relation, &configuration, budget, false)?.into_iter().next()
            else {
                break;
            };
            let program = program(system, budget, &next)?;
            let plan = Plan {
                height: 4 * program.size() as usize + 64,
                effort: budget.limits.steps,
                first_variable: FRESH,
                ..Plan::default()
            };
            let descent = descend(
                types,
                budget,
                &Open { terms: vec![claim(program.clone())], sorts: Vec::new() },
                plan,
            )?;
            match (descent.is_proved, descent.gave_up) {
                (true, _) => (configuration, up_to) = (next, up_to + 1),
                (false, true) => return Err(Stop::Steps),
                (false, false) => return Ok(Some(program)),
            }
        }
        Ok(None)
    };
    let ending = run();
    Preserved { up_to, stop: ending.as_ref().err().copied(), lost: ending.ok().flatten() }
}

/// Past the variables of any type that is within the limit on size.
const FRESH: usize = 1 << 40;
