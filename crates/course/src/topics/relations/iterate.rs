//! The iterates ∅, f(∅), f²(∅), ... of the function that rules define, over small terms.
//!
//! A judgement is in fⁿ(∅) when it has a derivation at most n high, and in fⁿ(E) when it has a partial one
//! whose open goals are all at height n. Its premises need not be small, so the table is exact.

use rustc_hash::FxHashMap;

use engine::run::solve::{AtHeight, Open, Plan, descend, tabulate};
use engine::{Budget, Limits, Map, Name, RelationId, SortId, Stop, System, Term, deeply};

/// The terms are as large as they can be without making more judgements than this.
const MOST_JUDGEMENTS: usize = 40;
const MOST_TERMS: usize = 400;
const LARGEST: usize = 9;

pub struct Iterates {
    /// The most symbols in an operand, where the integer n counts as n + 1.
    pub size: usize,
    pub all: Vec<Term>,
    /// For each n from 1: what fⁿ(∅) adds, or what fⁿ(E) drops.
    pub changes: Vec<Vec<Term>>,
    /// Why there are fewer rows than were asked for.
    pub stop: Option<Stop>,
}

struct Terms<'a> {
    system: &'a System,
    known: FxHashMap<(SortId, usize), Vec<Term>>,
}

impl Terms<'_> {
    /// A sort's terms of exactly this size.
    fn of(&mut self, sort: SortId, size: usize) -> Vec<Term> {
        if let Some(known) = self.known.get(&(sort, size)) {
            return known.clone();
        }
        let (grammar, mut terms) = (self.system.grammar(), Vec::new());
        if grammar.includes(sort, SortId::INT) {
            terms.push(Term::Int(size as i64 - 1));
        }
        terms.extend(
            ["x", "y"]
                .get(size - 1)
                .filter(|_| grammar.includes(sort, SortId::NAME))
                .map(|name| Term::from(Name::new(name))),
        );
        if grammar.is_map(sort) && size == 1 {
            terms.push(Map::default().into());
        }
        for (form, holes) in grammar.forms(sort) {
            let new = deeply(|| self.tuples(holes, size - 1)).into_iter().map(|args| Term::build(form, args));
            terms.extend(new.filter(|term| !terms.contains(term)).take(MOST_TERMS).collect::<Vec<_>>());
        }
        terms.truncate(MOST_TERMS);
        self.known.insert((sort, size), terms.clone());
        terms
    }

    /// Operands whose sizes add up to `size`.
    fn tuples(&mut self, holes: &[SortId], size: usize) -> Vec<Vec<Term>> {
        let Some((last, before)) = holes.split_last() else {
            return vec![Vec::new(); usize::from(size == 0)];
        };
        let mut tuples = Vec::new();
        for last_size in 1..=size.saturating_sub(before.len()) {
            tuples.extend(product(&self.tuples(before, size - last_size), &self.of(*last, last_size)));
        }
        tuples.truncate(MOST_TERMS);
        tuples
    }

    /// Every choice of operands up to the largest size that leaves few enough, and that size.
    fn small(&mut self, holes: &[SortId]) -> (usize, Vec<Vec<Term>>) {
        let mut found = (1, Vec::new());
        for size in 1..=LARGEST {
            let mut up_to =
                |sort: SortId| (1..=size).flat_map(|size| self.of(sort, size)).collect::<Vec<_>>();
            let tuples = holes.iter().fold(vec![Vec::new()], |tuples, hole| product(&tuples, &up_to(*hole)));
            if tuples.len() > MOST_JUDGEMENTS && found.1.len() > 4
                || tuples.len() >= MOST_TERMS && !found.1.is_empty()
            {
                break;
            }
            if tuples.len() > found.1.len() {
                found = (size, tuples);
            }
        }
        found
    }
}

fn product(tuples: &[Vec<Term>], terms: &[Term]) -> Vec<Vec<Term>> {
    let longer = tuples
        .iter()
        .flat_map(|tuple| terms.iter().map(move |term| [tuple, std::slice::from_ref(term)].concat()));
    longer.take(MOST_TERMS).collect()
}

/// The first iterates of a relation, from the empty set or `from_above`, among the judgements that are `wanted`.
pub fn of_relation(
    system: &System,
    budget: &Budget,
    relation: RelationId,
    rounds: usize,
    from_above: bool,
    wanted: impl Fn(&Term) -> bool,
) -> Iterates {
    let (size, tuples) =
        Terms { system, known: FxHashMap::default() }.small(system.definition.holes(relation));
    let all: Vec<_> = tuples
        .into_iter()
        .map(|args| Term::build(system.relation(relation).form, args))
        .filter(wanted)
        .collect();
    let open = |judgement: &Term| Open { terms: vec![judgement.clone()], sorts: Vec::new() };
    // Searching by height is slow on what has no derivation at all, and a short fair search often tells.
    let is_false = |judgement: &Term| {
        let forest = tabulate(
            system,
            &budget.with_limits(Limits { steps: 2_000, ..budget.limits }),
            &open(judgement),
            false,
        );
        forest.stop.is_none() && !forest.is_undecided && forest.derivations().count() == 0
    };
    let mut left: Vec<_> =
        all.iter().filter(|judgement| from_above || !is_false(judgement)).cloned().collect();
    let at_height = if from_above { AtHeight::Accept } else { AtHeight::Fail };
    let mut round = |height: usize| {
        let mut changed = Vec::new();
        for judgement in &left {
            let descent = descend(
                system,
                budget,
                &open(judgement),
                Plan { height, at_height, effort: budget.limits.steps, ..Plan::default() },
            )?;
            if descent.gave_up && !descent.is_proved {
                return Err(Stop::Steps);
            }
            if descent.is_proved != from_above {
                changed.push(judgement.clone());
            }
        }
        left.retain(|judgement| !changed.contains(judgement));
        Ok(changed)
    };
    let mut stop = None;
    let changes =
        (1..=rounds).map_while(|height| round(height).map_err(|met| stop = Some(met)).ok()).collect();
    Iterates { size, all, changes, stop }
}

/// The first iterates of the function that a sort's constructors define.
pub fn of_sort(system: &System, sort: SortId, rounds: usize) -> Iterates {
    fn height(system: &System, term: &Term, sort: SortId) -> usize {
        let holes = term
            .form()
            .and_then(|form| system.grammar().signature(form))
            .map_or(&[][..], |found| &found.holes);
        let smaller = term.args().iter().zip(holes).filter(|(_, hole)| **hole == sort);
        1 + smaller.map(|(arg, _)| height(system, arg, sort)).max().unwrap_or(0)
    }
    let (size, tuples) = Terms { system, known: FxHashMap::default() }.small(&[sort]);
    let all: Vec<_> = tuples.into_iter().flatten().collect();
    let changes = (1..=rounds)
        .map(|round| all.iter().filter(|term| height(system, term, sort) == round).cloned().collect());
    Iterates { size, changes: changes.collect(), all, stop: None }
}
