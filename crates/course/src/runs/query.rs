//! A goal with unknowns: its derivations, or how far the attempt got.

use std::collections::BTreeSet;

use crate::figures::wording::{brief_pattern, undefined};
use engine::print::rule_name;
use engine::run::solve::{
    Descent, Forest, Mismatch, Open, Plan, Sketch, Status, Store, descend, tabulate, tabulate_within_parts,
};
use engine::term::fresh::fresh;
use engine::{Budget, Limits, Name, SortId, Stop, System, Term, binders_in};
use report::Line;

/// How hard to look for the partial tree of a goal that is known to fail.
const PARTIAL_HEIGHT: usize = 2_000;
const PARTIAL_EFFORT: u64 = 20_000;
/// The steps of search after which likely derivations are tried first, and the largest that counts as small.
const SHORT_SEARCH: u64 = 5_000;
const LARGEST_SMALL: usize = 40;
const MOST_REASONS: usize = 8;
/// The most derivations that are listed, and drawn.
const MOST_LISTED: usize = 10_000;
const MOST_DRAWN: usize = 12;

#[derive(Default)]
pub struct Proved {
    /// The first derivations.
    pub sketches: Vec<Sketch>,
    /// The goal as each derivation instantiates it.
    pub conclusions: Vec<Open>,
    pub count: u64,
    pub are_endless: bool,
    /// Why there may be others.
    pub unfinished: Option<Undecided>,
}

#[derive(Clone, Copy)]
pub enum Undecided {
    Stopped(Stop),
    /// A side condition waits on a term that cannot be guessed.
    Waiting,
    /// An unknown binder was tried under one name only.
    Named,
}

pub enum Verdict {
    Proved(Proved),
    Refuted(Sketch),
    Undecided(Undecided),
}

/// A goal in which each of so many unknowns has the sort of its place.
pub fn sorted(system: &System, goal: Term, unknowns: usize) -> Open {
    let mut sorts = vec![SortId::ANY; unknowns];
    for part in goal.subterms().filter(|part| part.is_open()) {
        let holes = part
            .form()
            .and_then(|form| system.grammar().signature(form))
            .map_or(&[][..], |found| &found.holes);
        for (arg, hole) in part.args().iter().zip(holes) {
            match arg {
                Term::Unknown(unknown) if system.is_subsort(*hole, sorts[*unknown]) => {
                    sorts[*unknown] = *hole
                }
                _ => {}
            }
        }
    }
    Open { terms: vec![goal], sorts }
}

pub fn inductive(
    system: &System,
    budget: &Budget,
    goal: &Open,
    all: bool,
    kept: usize,
) -> Result<Verdict, Stop> {
    under_any_names(system, goal, &|goal| least(system, budget, goal, all, kept))
}

/// A search gives an unknown binder the first name that fits. So before a goal is refuted, such an
/// unknown is tried as each name of the goal, and as one that stands for all the others.
fn under_any_names(
    system: &System,
    goal: &Open,
    search: &dyn Fn(&Open) -> Result<Verdict, Stop>,
) -> Result<Verdict, Stop> {
    let (verdict, judgement) = (search(goal)?, &goal.terms[0]);
    let is_repeated =
        |unknown: &usize| judgement.subterms().filter(|part| **part == Term::Unknown(*unknown)).count() > 1;
    let binder = binders_in(judgement).map(|(.., unknown)| unknown).find(is_repeated);
    let (Verdict::Refuted(_), Some(binder), true) = (&verdict, binder, system.has_static_scope()) else {
        return Ok(verdict);
    };
    let keys = judgement.subterms().filter_map(Term::as_map).flat_map(|map| map.sorted()).map(|(key, _)| key);
    let mut names: BTreeSet<_> = judgement.subterms().chain(keys).filter_map(Term::as_name).collect();
    names.insert(fresh(Name::new("x"), |name| names.contains(&name)));
    for name in names {
        let named = judgement.replace(&mut |part| (*part == Term::Unknown(binder)).then(|| name.into()));
        match under_any_names(system, &Open { terms: vec![named], sorts: goal.sorts.clone() }, search)? {
            Verdict::Refuted(_) => {}
            Verdict::Proved(proved) => {
                return Ok(Verdict::Proved(Proved { unfinished: Some(Undecided::Named), ..proved }));
            }
            undecided => return Ok(undecided),
        }
    }
    Ok(verdict)
}

fn least(system: &System, budget: &Budget, goal: &Open, all: bool, kept: usize) -> Result<Verdict, Stop> {
    // Rules that guess a formula, as natural deduction does, ask ever more questions of the tables.
    if !all && budget.limits.steps > SHORT_SEARCH {
        let short = budget.with_limits(Limits { steps: SHORT_SEARCH, ..budget.limits });
        let forest = tabulate(system, &short, goal, false);
        let Some(stop) = forest.stop else { return verdict(system, budget, goal, forest, false, kept) };
        drop(forest);
        if stop == Stop::Steps {
            let found = likely(system, budget, goal, kept);
            if matches!(found, Ok(Verdict::Proved(_)) | Err(Stop::Interrupt)) {
                return found;
            }
        }
    }
    verdict(system, budget, goal, tabulate(system, budget, goal, all), all, kept)
}

/// Looks among the derivations that guess only parts of the goal, and then among the small ones.
/// Only a proof counts.
fn likely(system: &System, budget: &Budget, goal: &Open, kept: usize) -> Result<Verdict, Stop> {
    let tenth = budget
        .with_limits(Limits { steps: budget.limits.steps / 10, ..budget.limits })
        .with_work(budget.limits.work() / 10);
    let forest = tabulate_within_parts(system, &tenth, goal);
    if forest.has_answer() || forest.stop == Some(Stop::Interrupt) {
        return verdict(system, budget, goal, forest, false, kept);
    }
    drop(forest);
    let plans = (2..=LARGEST_SMALL).map(|size| Plan { size, ..Plan::default() });
    deepen(system, &budget.renewed(), goal, plans, budget.limits.steps / 2, kept)
}

fn verdict(
    system: &System,
    budget: &Budget,
    goal: &Open,
    forest: Forest,
    all: bool,
    kept: usize,
) -> Result<Verdict, Stop> {
    let unfinished =
        forest.stop.map(Undecided::Stopped).or(forest.is_undecided.then_some(Undecided::Waiting));
    if forest.stop == Some(Stop::Interrupt) {
        return Err(Stop::Interrupt);
    }
    let (derivations, budget) = (forest.derivations(), &budget.for_describing());
    if derivations.count() == 0 {
        let plan = Plan {
            height: PARTIAL_HEIGHT,
            skips_loops: true,
            effort: PARTIAL_EFFORT,
            kept,
            ..Plan::default()
        };
        let partial =
            || descend(system, budget, goal, plan).map(|descent| descent.sketch).unwrap_or_default();
        return Ok(unfinished.map_or_else(|| Verdict::Refuted(partial()), Verdict::Undecided));
    }
    let (listed, drawn) = if all { (MOST_LISTED, MOST_DRAWN) } else { (1, 1) };
    let sketches =
        derivations.each().take(drawn).map(|(_, which)| derivations.sketch(system, budget, which, kept));
    Ok(Verdict::Proved(Proved {
        sketches: sketches.collect::<Result<_, _>>()?,
        conclusions: derivations.each().take(listed).map(|(conclusion, _)| conclusion.clone()).collect(),
        count: derivations.count(),
        are_endless: derivations.are_endless,
        unfinished: unfinished.filter(|_| all),
    }))
}

/// Tries low derivations before high ones, and lets a goal rest on one of its ancestors.
pub fn coinductive(system: &System, budget: &Budget, goal: &Open, kept: usize) -> Result<Verdict, Stop> {
    let heights = std::iter::successors(Some(2_usize), |height| height.checked_add(1 + height / 4));
    let plans = heights.map(|height| Plan { height, cyclic: true, ..Plan::default() });
    let effort = budget.limits.steps.max(1_000) / 2;
    under_any_names(system, goal, &|goal| deepen(system, budget, goal, plans.clone(), effort, kept))
}

/// Searches by each plan in turn until one settles the goal, within one effort for them all.
fn deepen(
    system: &System,
    budget: &Budget,
    goal: &Open,
    plans: impl Iterator<Item = Plan>,
    mut effort: u64,
    kept: usize,
) -> Result<Verdict, Stop> {
    for plan in plans {
        let plan = Plan { effort, ..plan };
        let Descent { is_proved, gave_up, goals_tried, .. } = descend(system, budget, goal, plan)?;
        if is_proved || !gave_up {
            let sketch = descend(system, &budget.renewed(), goal, Plan { kept: kept.max(1), ..plan })?.sketch;
            let conclusions = sketch
                .nodes
                .iter()
                .take(1)
                .map(|root| Open { terms: vec![root.judgement.clone()], sorts: sketch.sorts.clone() });
            return Ok(if is_proved {
                Verdict::Proved(Proved {
                    conclusions: conclusions.collect(),
                    sketches: vec![sketch],
                    count: 1,
                    ..Proved::default()
                })
            } else {
                Verdict::Refuted(sketch)
            });
        }
        effort = effort.saturating_sub(goals_tried.max(plan.height.min(plan.size) as u64));
        if effort == 0 {
            break;
        }
    }
    Ok(Verdict::Undecided(Undecided::Stopped(Stop::Steps)))
}

/// The goal of a partial derivation at which it ends.
pub fn dead_end(sketch: &Sketch) -> Option<&Term> {
    sketch.nodes.iter().rfind(|node| node.status == Status::Open).map(|node| &node.judgement)
}

/// A sentence on why each rule cannot conclude that goal, unless one can.
/// `name` gives the term to show for an unknown.
pub fn reasons(
    system: &System,
    budget: &Budget,
    sketch: &Sketch,
    name: &mut dyn FnMut(usize) -> Term,
) -> Result<Option<Vec<Line>>, Stop> {
    let Some(goal) = dead_end(sketch) else { return Ok(None) };
    let mut sentences = Vec::new();
    for instance in system.instances_of(system.definition.relation_of(goal).expect("a goal is a judgement")) {
        let mut store = Store::new(system, budget);
        let goal =
            store.import(&Open { terms: vec![goal.clone()], sorts: sketch.sorts.clone() })?.swap_remove(0);
        let mut frame = Vec::new();
        let Err(mismatch) = store.conclude_in(instance, &goal, &mut frame) else { return Ok(None) };
        let metavariable = |unknown| {
            frame.iter().position(|value| {
                value.as_ref().is_some_and(|value| store.walk(value) == Term::Unknown(unknown))
            })
        };
        let mut show = |term: &Term| {
            let shown = |unknown, sort| match metavariable(unknown) {
                _ if unknown < sketch.sorts.len() => name(unknown),
                Some(index) => Term::Unknown(index),
                None => Name::new(&system.grammar().sort(sort).names[0]).into(),
            };
            let term = store.rewriter(shown).term(term)?;
            Ok(brief_pattern(system, &term, &system.clause(instance).metavariables))
        };
        let rule = rule_name(system, &system.rule(instance).name);
        let sentence = match (&mismatch, store.blamed) {
            (Mismatch::Stopped(stop), _) => return Err(*stop),
            (Mismatch::Undefined(cause), _) => {
                tr_line!("The rule {rule} does not apply: {reason}.", reason = undefined(system, cause))
            }
            (_, Some(_)) => tr_line!("The rule {rule} has a side condition that is false here."),
            (Mismatch::Clash(wanted, found) | Mismatch::Occurs(wanted, found), _) => {
                tr_line!(
                    "The rule {rule} needs {found} to be {wanted}.",
                    found = show(found)?,
                    wanted = show(wanted)?
                )
            }
            (Mismatch::Sort(term), _) => tr_line!("The rule {rule} is not about {term}.", term = show(term)?),
        };
        if !sentences.contains(&sentence) && sentences.len() < MOST_REASONS {
            sentences.push(sentence);
        }
    }
    Ok(Some(sentences))
}
