//! A typing derivation at the principal type, or the place where there is none and why.

use super::goals::{admit, first_free_variable, type_of};
use crate::figures::wording::brief;
use crate::runs::query::{self, Undecided, Verdict};
use engine::print::Printer;
use engine::run::EvalError;
use engine::run::solve::{
    Mismatch, Open, Plan, Sketch, Status, Store, descend, possible, variable_name, variable_number,
};
use engine::term::Slot;
use engine::{Budget, Name, SortId, Stop, System, Term};
use report::{Line, Mark};

const PROGRAM_ROOM: usize = 420;
const MOST_APPLICATIONS: usize = 12;

pub struct Typing {
    pub is_typed: bool,
    /// With a type variable for each unknown.
    pub sketch: Sketch,
    pub count: u64,
    /// Why there is no type.
    pub reason: Line,
    /// The variable that the context lacks, if that is why.
    pub unbound: Option<Name>,
    /// If an argument is one too many: a sentence that says so, and the program with it marked.
    pub surplus: Option<(Line, Line)>,
}

pub fn derive(system: &System, budget: &Budget, goal: &Term, kept: usize) -> Result<Typing, Stop> {
    let open = numbered(system, budget, goal)?;
    let first = first_free_variable(goal);
    // Rules that follow the syntax need no more height than this.
    let height = 4 * system.grammar().subject(goal, &[]).size() as usize + 64;
    let plan = Plan {
        height,
        effort: budget.limits.steps,
        kept: kept.max(1),
        first_variable: first,
        ..Plan::default()
    };
    let mut descent = descend(system, budget, &open, plan)?;
    if descent.gave_up && !descent.is_proved {
        (descent.is_proved, descent.sketch) = match query::inductive(system, budget, &open, false, plan.kept)?
        {
            Verdict::Proved(mut proved) => (true, proved.sketches.swap_remove(0)),
            Verdict::Refuted(sketch) => (false, sketch),
            Verdict::Undecided(Undecided::Stopped(stop)) => return Err(stop),
            Verdict::Undecided(Undecided::Waiting | Undecided::Named) => return Err(Stop::Steps),
        };
        (descent.count, descent.next_variable) = (descent.sketch.count(), first + 26);
        if descent.count > budget.limits.steps {
            return Err(Stop::Steps);
        }
    }
    let root =
        descent.sketch.nodes.first().map(|root| type_of(&root.judgement).clone()).unwrap_or(Term::FILLER);
    if descent.is_proved {
        admit(&root, budget)?;
    }
    // The type's own variables come first in the alphabet, before those that `let` has generalised.
    let variables = numbered(system, budget, &root)?.sorts.len();
    let mut later = descent.next_variable.max(first + variables);
    if descent.next_variable > first && variables > 0 && !descent.gave_up {
        descent =
            descend(system, &budget.renewed(), &open, Plan { first_variable: first + variables, ..plan })?;
        later = descent.next_variable;
    }
    let name = |unknown: usize| {
        Term::from(variable_name(if unknown < variables {
            first + unknown
        } else {
            later + unknown - variables
        }))
    };
    let budget = &budget.renewed();
    let reason = if descent.is_proved {
        Line::default()
    } else {
        reason(system, budget, &descent.sketch, first, &name)?
    };
    let failed = query::dead_end(&descent.sketch).filter(|_| !descent.is_proved);
    let unbound = failed.and_then(|goal| {
        let variable = system.grammar().subject(goal, &[]);
        let is_known =
            goal.args().iter().filter_map(Term::as_map).any(|context| context.get(variable).is_some());
        variable.as_name().filter(|_| !is_known)
    });
    let surplus = surplus(system, budget, &descent.sketch, plan)?;
    Ok(Typing {
        unbound,
        surplus,
        is_typed: descent.is_proved,
        sketch: descent.sketch.with_unknowns(budget, name)?,
        count: descent.count,
        reason,
    })
}

fn numbered(system: &System, budget: &Budget, term: &Term) -> Result<Open, Stop> {
    let mut store = Store::new(system, budget);
    let adopted = store.adopt([term])?;
    store.export(&adopted)
}

/// Compares the type that the last subterm's rule would give with the one that its place needs.
/// The first `rigid` type variables are the reader's.
fn reason(
    system: &System,
    budget: &Budget,
    sketch: &Sketch,
    rigid: usize,
    name: &dyn Fn(usize) -> Term,
) -> Result<Line, Stop> {
    let Some(goal) = query::dead_end(sketch) else { return Ok(tr_line!("No rule gives it a type.")) };
    let (number, subject) = (
        system.definition.relation_of(goal).expect("a goal is a judgement"),
        brief(system, system.grammar().subject(goal, &[])),
    );
    // A premise such as `S <: T` speaks of no subterm.
    if sketch.nodes.first().is_some_and(|root| root.judgement.form() != goal.form()) {
        let mut store = Store::new(system, budget);
        let whole = store.import(&Open { terms: vec![goal.clone()], sorts: sketch.sorts.clone() })?;
        let whole = store.rewriter(|unknown, _| name(unknown)).term(&whole[0])?;
        return Ok(tr_line!("No rule concludes {goal}.", goal = brief(system, &whole)));
    }
    for instance in system.instances_of(number) {
        let mut store = Store::new(system, budget);
        let mut args = store.import(&Open { terms: goal.args().to_vec(), sorts: sketch.sorts.clone() })?;
        let (Some(needed), its_type) = (args.pop(), store.fresh(SortId::ANY)) else { break };
        args.push(its_type.clone());
        match store.conclude(instance, &Term::build(system.relation(number).form, args)) {
            Err(Mismatch::Undefined(EvalError::Unset(variable))) => return Ok(unbound(system, &variable)),
            other if possible(other.clone())?.is_none() => continue,
            _ => {}
        }
        let mut fresh = Vec::new();
        let mut show = |store: &Store, term: &Term| {
            let name = |unknown: usize, _| match fresh.iter().position(|known| *known == unknown) {
                _ if unknown < sketch.sorts.len() => name(unknown),
                Some(index) => name(sketch.sorts.len() + index),
                None => {
                    fresh.push(unknown);
                    name(sketch.sorts.len() + fresh.len() - 1)
                }
            };
            store.rewriter(name).term(term)
        };
        let [has, needs] = [show(&store, &its_type)?, show(&store, &needed)?];
        let (is_cycle, left, right) = match store.unify(&its_type, &needed) {
            Err(Mismatch::Clash(left, right)) => (false, show(&store, &left)?, show(&store, &right)?),
            Err(Mismatch::Occurs(unknown, whole)) => (true, show(&store, &unknown)?, show(&store, &whole)?),
            Err(Mismatch::Stopped(stop)) => return Err(stop),
            _ => continue,
        };
        let [has, needs, sides @ ..] = [&has, &needs, &left, &right].map(|term| brief(system, term));
        let sentence = tr_line!("The subterm {subject} has the type {has}, but its place needs {needs}.");
        return Ok(sentence.followed_by(conflict(system, is_cycle, sides, [&left, &right], rigid)));
    }
    Ok(tr_line!("No rule gives {subject} the type that its place needs."))
}

pub fn unbound(system: &System, variable: &Term) -> Line {
    tr_line!("The variable {name} is unbound: the context gives it no type.", name = brief(system, variable))
}

/// Why two types cannot be one. In a cycle, the first is a variable.
pub fn conflict(
    system: &System,
    is_cycle: bool,
    [left, right]: [Line; 2],
    types: [&Term; 2],
    rigid: usize,
) -> Line {
    if is_cycle {
        return tr_line!(
            "The occurs check fails: {left} occurs in {right}, and no finite type contains itself."
        );
    }
    let is_rigid = |its_type: &&Term| {
        its_type.as_name().is_some_and(|name| variable_number(name).is_none_or(|number| number < rigid))
    };
    let remark = types.into_iter().find(is_rigid).map(|variable| brief(system, variable)).map(|name| {
        tr_line!(
            "The variable {name} was written in a type, so it stands for every type and cannot be chosen."
        )
    });
    tr_line!("The types {left} and {right} clash.").followed_by(remark)
}

/// The operand of `parent` that is `child`, after so many others that are equal to it.
pub fn operand(parent: &Term, child: &Term, earlier: usize) -> Option<u8> {
    let slots = parent.form()?.slots().iter().zip(parent.args()).enumerate();
    let mut equal = slots.filter(|(_, (slot, arg))| matches!(slot, Slot::Term { .. }) && *arg == child);
    equal.nth(earlier).map(|(index, _)| index as u8)
}

pub fn marked(system: &System, program: &Term, path: &[u8]) -> Line {
    Printer::styled(system)
        .within(PROGRAM_ROOM)
        .marking(path, Mark::Fault)
        .line(program, system.grammar().program_sort())
}

/// The program of a partial derivation, with the subterm at which it ends marked.
pub fn place(system: &System, sketch: &Sketch) -> Option<Line> {
    let program = system.grammar().subject(&sketch.nodes[*open_nodes(sketch).first()?].judgement, &[]);
    Some(marked(system, program, &open_path(system, sketch)))
}

fn open_nodes(sketch: &Sketch) -> Vec<usize> {
    (0..sketch.nodes.len()).filter(|index| sketch.nodes[*index].status == Status::Open).collect()
}

/// The way through the program to the subterm at which a partial derivation ends.
fn open_path(system: &System, sketch: &Sketch) -> Vec<u8> {
    let subject = |index: usize| system.grammar().subject(&sketch.nodes[index].judgement, &[]);
    let step = |pair: &[usize]| {
        let is_same = |other: &usize| {
            sketch.nodes[*other].depth == sketch.nodes[pair[1]].depth && subject(*other) == subject(pair[1])
        };
        operand(subject(pair[0]), subject(pair[1]), (pair[0]..pair[1]).filter(is_same).count())
    };
    open_nodes(sketch).windows(2).map_while(step).collect()
}

/// Looks on the way to an error for an application of something whose type is not a function's.
fn surplus(
    system: &System,
    budget: &Budget,
    sketch: &Sketch,
    plan: Plan,
) -> Result<Option<(Line, Line)>, Stop> {
    let subject = |index: usize| system.grammar().subject(&sketch.nodes[index].judgement, &[]);
    let (open, path) = (open_nodes(sketch), open_path(system, sketch));
    let is_application = |term: &Term| term.form().is_some_and(|form| form.shape() == "_ _");
    let applied = (0..path.len()).filter(|step| {
        path[*step] == 0 && open[*step..=step + 1].iter().all(|node| is_application(subject(*node)))
    });
    for step in applied.rev().take(MOST_APPLICATIONS) {
        let (application, premise) = (subject(open[step]), &sketch.nodes[open[step + 1]].judgement);
        let Term::Node(node) = premise else { continue };
        let alone = node.with_operand(node.args.len() - 1, Term::Unknown(sketch.sorts.len()));
        let goal = Open { terms: vec![alone], sorts: [&sketch.sorts[..], &[SortId::ANY]].concat() };
        let descent = descend(system, budget, &goal, Plan { kept: 1, ..plan })?;
        let its_type =
            descent.sketch.nodes.first().filter(|_| descent.is_proved).map(|root| type_of(&root.judgement));
        let Some(its_type) = its_type
            .filter(|its_type| its_type.form().is_some() && its_type.form() != type_of(premise).form())
        else {
            continue;
        };
        let its_type = its_type.replace(&mut |part| {
            if let Term::Unknown(index) = part { Some(variable_name(*index).into()) } else { None }
        });
        let [function, argument, has] =
            [&application.args()[0], &application.args()[1], &its_type].map(|term| brief(system, term));
        let sentence = tr_line!(
            "The argument {argument} is one too many: {function} has the type {has}, but its place needs a function's, and the types clash."
        );
        return Ok(Some((sentence, marked(system, subject(open[0]), &[&path[..step], &[1]].concat()))));
    }
    Ok(None)
}
