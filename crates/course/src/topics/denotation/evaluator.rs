//! The denotational semantics of IMP, computed from its equations.
//!
//! A command means a partial function on states. Fⁿ⁺¹(⊥) s is s where the guard is false, and
//! Fⁿ(⊥) at the body's image of s where it is true; so Fix F s is found by unfolding until one is defined.

use crate::topics::assertions::{Command, NoValue, Op, State, Valuation, is_command, is_same};
use engine::{Budget, Stop, Term, deeply};

/// The states kept at which one loop is entered, and the loops kept.
const MOST_ENTRIES: usize = 24;
const MOST_LOOPS: usize = 8;

/// Why a denotation was not found to be defined at a state.
#[derive(Clone, Debug)]
pub enum Bottom {
    /// An expression has no value, or a limit was met.
    NoValue(NoValue),
    /// The innermost open loop came back to a state, after a period of so many turns.
    Recurs(u64),
}

impl<T: Into<NoValue>> From<T> for Bottom {
    fn from(reason: T) -> Self {
        Self::NoValue(reason.into())
    }
}

/// A command that had begun and not ended.
#[derive(Clone)]
pub struct Open {
    pub command: Term,
    pub entry: State,
    /// For a loop: the turns made, and the state after them.
    pub turns: Option<(u64, State)>,
}

impl Open {
    /// Of a loop.
    pub fn guard(&self) -> &Term {
        &self.command.args()[0]
    }

    pub fn body(&self) -> &Term {
        &self.command.args()[1]
    }
}

/// A loop, and the first states at which it was entered.
pub struct Entered {
    pub command: Term,
    pub states: Vec<State>,
}

pub struct Denotation<'a> {
    pub is_total: bool,
    budget: &'a Budget<'a>,
    steps: u64,
    /// The least n at which Fⁿ(⊥) was defined, for the first loop entered.
    pub first_index: Option<u64>,
    has_entered: bool,
    pub loops: Vec<Entered>,
    /// After an undefined result: the commands that were open, the innermost first.
    pub open: Vec<Open>,
}

impl<'a> Denotation<'a> {
    pub fn new(is_total: bool, budget: &'a Budget<'a>) -> Self {
        let (loops, open) = Default::default();
        Self { is_total, budget, steps: 0, first_index: None, has_entered: false, loops, open }
    }

    pub fn valuation<'s>(&'s self, state: &'s State) -> Valuation<'s> {
        Valuation { state, is_total: self.is_total, budget: self.budget }
    }

    /// The meaning of a command or of an expression at a state.
    pub fn meaning(&mut self, program: &Term, state: &State) -> Result<Term, Bottom> {
        if is_command(program) {
            self.of(program, state).map(Term::Map)
        } else if Op::of(program).is_condition() {
            Ok(Term::truth(self.valuation(state).guard(program)?))
        } else {
            Ok(self.valuation(state).number(program)?)
        }
    }

    /// The meaning of a whole program at a state.
    pub fn of(&mut self, command: &Term, state: &State) -> Result<State, Bottom> {
        (self.steps, self.first_index, self.has_entered) = (0, None, false);
        self.open.clear();
        self.apply(command, state)
    }

    /// The meaning of a command at a state, within the steps that are left.
    fn apply(&mut self, command: &Term, state: &State) -> Result<State, Bottom> {
        let mut turns = None;
        let result = deeply(|| self.equation(command, state, &mut turns));
        result.inspect_err(|_| self.open.push(Open { command: command.clone(), entry: state.clone(), turns }))
    }

    fn step(&mut self) -> Result<(), Stop> {
        self.steps += 1;
        self.budget.reached(self.steps);
        if self.steps > self.budget.limits.steps { Err(Stop::Steps) } else { self.budget.charge(12) }
    }

    fn equation(
        &mut self,
        command: &Term,
        state: &State,
        turns: &mut Option<(u64, State)>,
    ) -> Result<State, Bottom> {
        self.step()?;
        match Command::of(command) {
            Command::Assign(name, value) => {
                Ok(state.with(name.into(), self.valuation(state).number(value)?).into())
            }
            Command::Sequence(first, second) => {
                let middle = self.apply(first, state)?;
                self.apply(second, &middle)
            }
            Command::If(guard, yes, no) => {
                self.apply(if self.valuation(state).guard(guard)? { yes } else { no }, state)
            }
            // A choice denotes no function. `divergence` follows its left side.
            Command::Choice(left, _) => self.apply(left, state),
            Command::Local(name, value, body) => {
                let name = Term::Name(name);
                let inside = state.with(name.clone(), self.valuation(state).number(value)?);
                let last = self.apply(body, &inside.into())?;
                Ok(State::new(match state.get(&name) {
                    Some(outer) => last.with(name, outer.clone()),
                    None => last.without(&name),
                }))
            }
            Command::While(guard, body) => {
                let is_first = !std::mem::replace(&mut self.has_entered, true);
                self.note_entry(command, state);
                let (count, last) = turns.insert((0, state.clone()));
                self.fix(guard, body, count, last)?;
                self.first_index = if is_first { Some(*count + 1) } else { self.first_index };
                Ok(last.clone())
            }
            _ => Ok(state.clone()),
        }
    }

    /// Unfolds F until the guard is false. Brent's method finds a state that comes back.
    fn fix(&mut self, guard: &Term, body: &Term, turns: &mut u64, state: &mut State) -> Result<(), Bottom> {
        let mut mark = (0, state.clone());
        while self.valuation(state).guard(guard)? {
            if *turns > 0 {
                self.step()?;
            }
            *state = self.apply(body, state)?;
            *turns += 1;
            if is_same(state, &mark.1) {
                return Err(Bottom::Recurs(*turns - mark.0));
            }
            if turns.is_power_of_two() {
                mark = (*turns, state.clone());
            }
        }
        Ok(())
    }

    fn note_entry(&mut self, command: &Term, state: &State) {
        let is_it = |known: &Entered| match (&known.command, command) {
            (Term::Node(known), Term::Node(command)) => std::rc::Rc::ptr_eq(known, command),
            _ => false,
        };
        if let Some(Entered { states, .. }) = self.loops.iter_mut().find(|known| is_it(known)) {
            if states.len() < MOST_ENTRIES && !states.iter().any(|known| is_same(known, state)) {
                states.push(state.clone());
            }
        } else if self.loops.len() < MOST_LOOPS {
            self.loops.push(Entered { command: command.clone(), states: vec![state.clone()] });
        }
    }
}
