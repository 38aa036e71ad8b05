//! The values that a derivation gives a goal's unknowns, and the names of those that it leaves open.

use super::Query;
use crate::figures::wording::brief;
use crate::notation::{Notation, Reader};
use engine::print::Printer;
use engine::run::solve::{Open, Settled, Sketch, Store, unshared_size};
use engine::{Name, SortId, Stop, Term};
use report::{Ended, Font, Line, Message, Room};

/// The goal's unknowns and their values, and the name of each unknown that those leave open.
pub(super) struct Solution {
    pub values: Vec<(String, Term)>,
    open: Vec<Term>,
}

impl Query<'_> {
    /// Reads the unknowns off an instance of the goal. One that stays open keeps its name.
    pub(super) fn solution(&self, instance: &Open) -> Result<Solution, Stop> {
        let budget = self.request.budget.renewed();
        let mut store = Store::new(self.system, &budget);
        let (goal, found) = (store.import(&self.goal)?, store.import(instance)?);
        // The root of a partial tree may be no instance of the goal, which only loses the names.
        let _ = store.unify(&goal[0], &found[0]);
        // An unknown binder waits for a name, and the first that is tried is the instance's.
        if let Settled::Met(settled) = store.settle()? {
            store = settled;
        }
        let mut names: Vec<(Term, Term)> = Vec::new();
        for (index, name) in self.unknowns.iter().enumerate().filter(|(_, name)| *name != "?") {
            names.push((store.walk(&Term::Unknown(index)), Name::new(name).into()));
        }
        let name = |unknown: usize, sort| {
            let known = names.iter().find(|(open, _)| *open == Term::Unknown(unknown));
            known.map_or_else(
                || self.anonymous(unknown.saturating_sub(self.unknowns.len()), sort),
                |(_, name)| name.clone(),
            )
        };
        let mut rewriter = store.rewriter(name);
        let open = (0..instance.sorts.len())
            .map(|index| rewriter.term(&Term::Unknown(self.unknowns.len() + index)))
            .collect::<Result<_, _>>()?;
        let mut values = Vec::new();
        for (index, name) in self.unknowns.iter().enumerate().filter(|(_, name)| *name != "?") {
            let value = rewriter.term(&Term::Unknown(index))?;
            if unshared_size(&value) > budget.limits.term {
                return Err(Stop::Term);
            }
            values.push((name[1..].to_owned(), value));
        }
        Ok(Solution { values, open })
    }

    /// A name for an unknown that the search made, after its sort.
    pub(super) fn anonymous(&self, number: usize, sort: SortId) -> Term {
        let letter = if sort == SortId::ANY { "t" } else { &self.system.grammar().sort(sort).names[0] };
        let mut name = format!("?{letter}{}", number + 1);
        while self.unknowns.contains(&name) {
            name.push('\'');
        }
        Name::new(&name).into()
    }

    /// The term to show for each unknown of a sketch.
    pub(super) fn names(&self, sketch: &Sketch) -> Result<impl Fn(usize) -> Term + use<>, Stop> {
        let root = sketch
            .nodes
            .first()
            .map(|root| Open { terms: vec![root.judgement.clone()], sorts: sketch.sorts.clone() });
        let open = root
            .map(|root| self.solution(&root))
            .transpose()?
            .map(|solution| solution.open)
            .unwrap_or_default();
        Ok(move |unknown: usize| open.get(unknown).cloned().unwrap_or(Term::Unknown(usize::MAX)))
    }

    pub(super) fn line(&self, solution: &Solution) -> Line {
        let one = |(name, value): &(String, Term)| {
            Line::of(Font::Variable, format!("?{name}"))
                .then(Font::Sign, " = ")
                .and(brief(self.system, value))
        };
        let is_itself = |(name, value): &&(String, Term)| {
            value.as_name().is_some_and(|known| known.text().strip_prefix('?') == Some(name))
        };
        let said = Line::joined(solution.values.iter().filter(|entry| !is_itself(entry)).map(one), ", ");
        if said.is_empty() { tr_line!("for any values") } else { said }
    }

    pub(super) fn ended(&self, conclusion: &Open, room: &mut Room) -> Option<Ended> {
        room.entry()?;
        let solution = self.solution(conclusion).ok()?;
        let mut text = |term: &Term| {
            room.take(Printer::ascii(self.system).within(room.bytes()).at_any_depth().whole(term))
        };
        Some(if solution.values.is_empty() {
            Ended { result: Some(text(&conclusion.terms[0])?), state: None }
        } else {
            Ended {
                result: None,
                state: Some(
                    solution
                        .values
                        .iter()
                        .map(|(name, value)| Some((name.clone(), text(value)?)))
                        .collect::<Option<_>>()?,
                ),
            }
        })
    }
}

/// Expected values, `k=3, m=Z`, with each as it would be printed: a numeral may stand for `S(S(S(Z)))`.
pub(super) fn respelt(notation: &Notation, goal: &Open, unknowns: &[String], text: &str) -> String {
    let respelt = |entry: &str| {
        let (name, value) = entry.split_once('=')?;
        let name = name.trim().trim_start_matches('?');
        let index = unknowns.iter().position(|unknown| unknown[1..] == *name)?;
        let term = Reader::new(notation, value)
            .whole(&(0..value.len()), goal.sorts[index], Message("This does not read as a value."))
            .ok()?;
        Some(format!("{name}={}", Printer::ascii(notation.system).whole(&term)?))
    };
    let mut depth = 0_isize;
    let entries = text.split(|sign| {
        depth += isize::from("([{".contains(sign)) - isize::from(")]}".contains(sign));
        sign == ',' && depth == 0
    });
    entries.map(|entry| respelt(entry).unwrap_or_else(|| entry.into())).collect::<Vec<_>>().join(",")
}
