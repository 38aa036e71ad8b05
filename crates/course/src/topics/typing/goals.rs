//! The parts of a typing judgement.

use engine::run::solve::{unshared_size, variable_number};
use engine::{Budget, Method, RelationId, Stop, System, Term};

/// The relation that types programs.
pub fn relation(system: &System) -> Option<RelationId> {
    system.definition.starts.iter().rfind(|start| start.method == Method::Search).map(|start| start.relation)
}

/// The type in a judgement.
pub fn type_of(judgement: &Term) -> &Term {
    judgement.args().last().unwrap_or(judgement)
}

/// The number of the first type variable that a goal does not use.
pub fn first_free_variable(goal: &Term) -> usize {
    let contexts = goal
        .args()
        .iter()
        .filter_map(Term::as_map)
        .flat_map(|map| map.entries())
        .map(|(_, its_type)| its_type);
    let names = contexts.chain([goal]).flat_map(Term::subterms).filter_map(Term::as_name);
    names.filter_map(variable_number).max().map_or(0, |last| last + 1)
}

/// Refuses a type that is too large to write out.
pub fn admit(its_type: &Term, budget: &Budget) -> Result<(), Stop> {
    if unshared_size(its_type) > budget.limits.term { Err(Stop::Term) } else { Ok(()) }
}
