//! Programs and assertions as plain trees, with an interpreter that shares nothing with the product.

use std::collections::BTreeMap;
use std::fmt;

pub type Name = &'static str;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct World {
    pub state: BTreeMap<Name, i64>,
    pub heap: BTreeMap<i64, i64>,
}

#[derive(Clone)]
pub enum Number {
    Int(i64),
    Variable(Name),
    Binary(Box<Self>, &'static str, Box<Self>),
}

#[derive(Clone)]
pub enum Assertion {
    Truth(bool),
    Compare(Number, &'static str, Number),
    Not(Box<Self>),
    Binary(Box<Self>, &'static str, Box<Self>),
    /// Over 0, 1 and 2: `exists` if true, else `forall`.
    Quantified(bool, Name, Box<Self>),
    Emp,
    PointsTo(Number, Option<Number>),
}

#[derive(Clone)]
pub enum Command {
    Skip,
    Assign(Name, Number),
    Sequence(Box<Self>, Box<Self>),
    If(Assertion, Box<Self>, Box<Self>),
    /// With the text of its annotations.
    While(Assertion, String, Box<Self>),
    Choice(Box<Self>, Box<Self>),
    Local(Name, Number, Box<Self>),
    Load(Name, Number),
    Store(Number, Number),
    Alloc(Name, i64),
    Free(Number),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    ZeroDivisor,
    MemoryFault,
    /// The run is too long, or its integers too large, for this interpreter.
    Beyond,
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Int(value) => write!(out, "{value}"),
            Self::Variable(name) => write!(out, "{name}"),
            Self::Binary(left, sign, right) => write!(out, "({left} {sign} {right})"),
        }
    }
}

impl fmt::Display for Assertion {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Truth(value) => write!(out, "{value}"),
            Self::Compare(left, sign, right) => write!(out, "({left} {sign} {right})"),
            Self::Not(inner) => write!(out, "(not {inner})"),
            Self::Binary(left, sign, right) => write!(out, "({left} {sign} {right})"),
            Self::Quantified(true, name, body) => write!(out, "(exists {name}. 0 <= {name} <= 2 and {body})"),
            Self::Quantified(false, name, body) => write!(out, "(forall {name}. 0 <= {name} <= 2 => {body})"),
            Self::Emp => write!(out, "emp"),
            Self::PointsTo(address, Some(value)) => write!(out, "({address} |-> {value})"),
            Self::PointsTo(address, None) => write!(out, "({address} |-> _)"),
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Skip => write!(out, "skip"),
            Self::Assign(name, value) => write!(out, "{name} := {value}"),
            Self::Sequence(first, second) => write!(out, "({first}; {second})"),
            Self::If(guard, yes, no) => write!(out, "(if {guard} then {yes} else {no})"),
            Self::While(guard, notes, body) => write!(out, "(while {guard} {notes} do {body})"),
            Self::Choice(left, right) => write!(out, "({left} or {right})"),
            Self::Local(name, value, body) => write!(out, "(local {name} := {value} in {body})"),
            Self::Load(name, address) => write!(out, "{name} := [{address}]"),
            Self::Store(address, value) => write!(out, "[{address}] := {value}"),
            Self::Alloc(name, size) => write!(out, "{name} := alloc({size})"),
            Self::Free(address) => write!(out, "free({address})"),
        }
    }
}

impl World {
    pub fn with(&self, name: Name, value: i64) -> Self {
        let mut world = self.clone();
        world.state.insert(name, value);
        world
    }

    pub fn number(&self, number: &Number) -> Result<i64, Halt> {
        match number {
            Number::Int(value) => Ok(*value),
            Number::Variable(name) => Ok(self.state.get(name).copied().unwrap_or(0)),
            Number::Binary(left, sign, right) => match (self.number(left)?, *sign, self.number(right)?) {
                (_, "/" | "mod", 0) => return Err(Halt::ZeroDivisor),
                (left, "+", right) => left.checked_add(right),
                (left, "-", right) => left.checked_sub(right),
                (left, "*", right) => left.checked_mul(right),
                (left, "/", right) => left.checked_div(right),
                (left, _, right) => left.checked_rem(right),
            }
            .ok_or(Halt::Beyond),
        }
    }

    pub fn satisfies(&self, assertion: &Assertion) -> Result<bool, Halt> {
        Ok(match assertion {
            Assertion::Truth(value) => *value,
            Assertion::Compare(left, sign, right) => {
                let order = self.number(left)?.cmp(&self.number(right)?);
                sign.contains(['<', '=', '>'][(order as i8 + 1) as usize])
            }
            Assertion::Not(inner) => !self.satisfies(inner)?,
            Assertion::Binary(left, "*", right) => {
                let part = |bits: usize| {
                    let cells = self.heap.iter().enumerate().filter(|(index, _)| bits >> index & 1 == 1);
                    Self {
                        state: self.state.clone(),
                        heap: cells.map(|(_, (address, value))| (*address, *value)).collect(),
                    }
                };
                let splits = (0..1 << self.heap.len())
                    .map(|bits| Ok(part(bits).satisfies(left)? & part(!bits).satisfies(right)?));
                splits.collect::<Result<Vec<_>, _>>()?.contains(&true)
            }
            Assertion::Binary(left, sign, right) => {
                match (self.satisfies(left)?, *sign, self.satisfies(right)?) {
                    (left, "and", right) => left && right,
                    (left, "or", right) => left || right,
                    (left, "=>", right) => !left || right,
                    (left, _, right) => left == right,
                }
            }
            Assertion::Quantified(exists, name, body) => {
                let truths = (0..3)
                    .map(|value| self.with(name, value).satisfies(body))
                    .collect::<Result<Vec<_>, _>>()?;
                truths.contains(exists) == *exists
            }
            Assertion::Emp => self.heap.is_empty(),
            Assertion::PointsTo(address, value) => {
                let (found, wanted) = (
                    self.heap.get(&self.number(address)?),
                    value.as_ref().map(|value| self.number(value)).transpose()?,
                );
                self.heap.len() == 1
                    && found.is_some_and(|found| wanted.is_none_or(|wanted| wanted == *found))
            }
        })
    }

    /// How each run of a command ends.
    pub fn runs(&self, command: &Command) -> Vec<Result<Self, Halt>> {
        let (mut pending, mut ends) = (vec![(self.clone(), vec![Task::Run(command)])], Vec::new());
        for _ in 0..20_000 {
            let Some((mut world, mut tasks)) = pending.pop() else { return ends };
            let Some(task) = tasks.pop() else {
                ends.push(Ok(world));
                continue;
            };
            match world.step(task) {
                Ok(ways) => {
                    pending.extend(ways.into_iter().map(|way| (world.clone(), [&tasks[..], &way].concat())))
                }
                Err(halt) => ends.push(Err(halt)),
            }
        }
        ends.push(Err(Halt::Beyond));
        ends
    }

    /// For each way to go on, the tasks that replace this one, the first last.
    fn step<'c>(&mut self, task: Task<'c>) -> Result<Vec<Vec<Task<'c>>>, Halt> {
        use Task::{Restore, Run};
        let (name, value, next) = match task {
            Restore(name, value) => (name, value, vec![]),
            Run(Command::Assign(name, value)) => (*name, self.number(value)?, vec![]),
            Run(Command::Local(name, value, body)) => (
                *name,
                self.number(value)?,
                vec![Restore(name, self.number(&Number::Variable(name))?), Run(body)],
            ),
            Run(Command::Load(name, address)) => {
                (*name, *self.heap.get(&self.number(address)?).ok_or(Halt::MemoryFault)?, vec![])
            }
            Run(Command::Alloc(name, size)) => {
                let first = (1..)
                    .find(|first| (*first..first + size).all(|cell| !self.heap.contains_key(&cell)))
                    .unwrap();
                self.heap.extend((first..first + size).map(|cell| (cell, 0)));
                (*name, first, vec![])
            }
            Run(Command::Store(address, value)) => {
                let (address, value) = (self.number(address)?, self.number(value)?);
                return self.heap.insert(address, value).map(|_| vec![vec![]]).ok_or(Halt::MemoryFault);
            }
            Run(Command::Free(address)) => {
                return self
                    .heap
                    .remove(&self.number(address)?)
                    .map(|_| vec![vec![]])
                    .ok_or(Halt::MemoryFault);
            }
            Run(Command::Sequence(first, second)) => return Ok(vec![vec![Run(second), Run(first)]]),
            Run(Command::If(guard, yes, no)) => {
                return Ok(vec![vec![Run(if self.satisfies(guard)? { yes } else { no })]]);
            }
            Run(Command::While(guard, _, body)) if self.satisfies(guard)? => {
                return Ok(vec![vec![task, Run(body)]]);
            }
            Run(Command::Choice(left, right)) => return Ok(vec![vec![Run(left)], vec![Run(right)]]),
            Run(Command::Skip | Command::While(..)) => return Ok(vec![vec![]]),
        };
        self.state.insert(name, value);
        Ok(vec![next])
    }
}

#[derive(Clone, Copy)]
enum Task<'c> {
    Run(&'c Command),
    Restore(Name, i64),
}
