//! Looks for a state from which a run breaks a triple.

use crate::topics::assertions::{
    Answer, Effort, Halt, LONG, Op, Paths, SHORT, Search, Solver, State, Triple, all, any, found, halt_at,
    has_loop, not, restricted, surely, unfoldings,
};
use engine::{Stop, Term};

/// How many quantified assertions the solver settles, for short runs and again for long ones.
const MOST_CONSULTATIONS: usize = 40;
const PRECONDITION_MODELS: usize = 4;

/// Initial states that satisfy the precondition, and whose runs were seen to go wrong.
#[derive(Default)]
pub struct Findings {
    /// With the final state that breaks the postcondition.
    pub breaks: Option<(State, State)>,
    pub stuck: Option<State>,
    pub endless: Option<State>,
}

type Searched = Result<(), Halt<(State, State)>>;

/// `hints` are states in which some obligation is false.
pub fn find(triple: &Triple, hints: &[&State], search: &Search) -> Result<Findings, Stop> {
    let mut findings = Findings::default();
    let attempt = |state: &State, nodes| {
        attempt(triple, &restricted(state, &search.inputs), nodes, search, &mut findings)
    };
    Ok(Findings { breaks: found(try_states(triple, hints, search, attempt))?, ..findings })
}

/// Whether a program with no loop was proved to meet its triple, all its runs being followed at once.
pub fn holds_on_all_paths(triple: &Triple, solver: &Solver) -> Result<bool, Stop> {
    let mut paths = Paths::new(0, solver.budget);
    let ends = paths.follow(&triple.program, Vec::new())?;
    let goal = all([ends.finishes(), ends.at_end(&surely(&triple.post), solver.budget)?]);
    paths.equations.extend([surely(&triple.pre), not(&goal)]);
    Ok(matches!(solver.satisfy(&paths.equations, Effort::Full)?, Answer::Unsatisfiable))
}

fn try_states(
    triple: &Triple,
    hints: &[&State],
    search: &Search,
    mut attempt: impl FnMut(&State, u64) -> Searched,
) -> Searched {
    let (Triple { pre, program, post, .. }, Search { solver, inputs, budget, .. }) = (triple, search);
    let affordable = 20_000_000 / (10 * (pre.size() as usize + post.size() as usize));
    search.small_states(&triple.terms()).take(affordable).try_for_each(|state| attempt(&state, SHORT))?;
    let (unfoldings, effort) = unfoldings(has_loop(program));
    for &turns in unfoldings {
        let mut paths = Paths::new(turns, budget);
        let ends = paths.follow(program, Vec::new())?;
        paths.equations.extend([pre.clone(), ends.finishes(), not(&ends.at_end(post, budget)?)]);
        match solver.satisfy_small(&paths.equations, inputs, effort)? {
            Answer::Model(model, _) => attempt(&model, LONG)?,
            Answer::Unknown(_) => break,
            Answer::Unsatisfiable => {}
        }
    }
    hints.iter().take(PRECONDITION_MODELS).try_for_each(|hint| attempt(hint, LONG))?;
    // A long run may be needed, from a state that is not small.
    let mut wanted = vec![pre.clone()];
    for _ in 0..PRECONDITION_MODELS {
        let Answer::Model(model, _) = solver.satisfy(&wanted, Effort::Glance)? else { break };
        attempt(&model, LONG)?;
        wanted.push(any(restricted(&model, inputs)
            .entries()
            .map(|(name, value)| Op::Unequal.on([name, value]))));
    }
    for value in [12, 25, 60, 150, 1_100] {
        let large =
            any(inputs.iter().take(50).map(|&name| Op::AtLeast.over([name.into(), Term::Int(value)])));
        let answer = solver.satisfy(&[pre.clone(), large], Effort::Glance)?;
        attempt(&search.uniform(value), LONG)?;
        if let Answer::Model(model, _) = answer {
            attempt(&model, LONG)?;
        }
    }
    Ok(())
}

/// Runs the program from a state, if that satisfies the precondition.
fn attempt(triple: &Triple, state: &State, nodes: u64, search: &Search, findings: &mut Findings) -> Searched {
    let may_ask = || search.may_check(nodes, MOST_CONSULTATIONS);
    if search.is_exhausted(nodes) || search.solver.quick_truth(&triple.pre, state, may_ask)? != Some(true) {
        return Ok(());
    }
    let run = search.run(&triple.program, &Term::Map(state.clone()), nodes)?;
    for last in run.states() {
        if search.solver.quick_truth(&triple.post, last, may_ask)? == Some(false) {
            return halt_at((state.clone(), last.clone()));
        }
    }
    if run.gets_stuck {
        findings.stuck.get_or_insert(state.clone());
    }
    if run.loops {
        findings.endless.get_or_insert(state.clone());
    }
    Ok(())
}
