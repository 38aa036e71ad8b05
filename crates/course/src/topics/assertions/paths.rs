//! Every run of a command at once, as equations for the solver. Loops are unfolded a few times.

use rustc_hash::FxHashMap;

use super::command::Command;
use super::formula::{all, divisors_are_nonzero, not, replaced, variables};
use crate::languages::forms::Op;
use engine::{Budget, Name, Stop, Term, deeply};

/// Past so many commands, a loop is unfolded no further.
const MOST_UNFOLDED: usize = 1_500;

/// The equations that name what runs compute. Their names cannot be typed.
pub struct Paths<'a> {
    pub equations: Vec<Term>,
    /// How many turns of a loop are followed.
    turns: usize,
    names: usize,
    /// Of the command being followed.
    ends: Ends,
    budget: &'a Budget<'a>,
}

/// One command's runs, in terms of the initial state.
#[derive(Default)]
pub struct Ends {
    values: FxHashMap<Name, Term>,
    /// That no divisor is zero.
    safe: Vec<Term>,
    /// That no loop needs more turns than were followed.
    short: Vec<Term>,
    /// The way to go at each choice, the last first; with none left, the solver picks.
    ways: Vec<bool>,
    pub choices: usize,
    commands: usize,
}

impl Ends {
    pub fn value(&self, name: Name) -> Term {
        self.values.get(&name).cloned().unwrap_or(name.into())
    }

    pub fn is_safe(&self) -> Term {
        all(self.safe.iter().cloned())
    }

    pub fn is_short(&self) -> Term {
        all(self.short.iter().cloned())
    }

    pub fn finishes(&self) -> Term {
        all([self.is_safe(), self.is_short()])
    }

    /// A formula on the final state, as one on the initial state.
    pub fn at_end(&self, term: &Term, budget: &Budget) -> Result<Term, Stop> {
        let changed =
            variables([term]).into_iter().filter_map(|name| Some((name, self.values.get(&name)?.clone())));
        replaced(term, &changed.collect::<Vec<_>>(), budget)
    }
}

impl<'a> Paths<'a> {
    pub fn new(turns: usize, budget: &'a Budget<'a>) -> Self {
        Self { equations: Vec::new(), turns, names: 0, ends: Ends::default(), budget }
    }

    pub fn follow(&mut self, command: &Term, ways: Vec<bool>) -> Result<Ends, Stop> {
        self.ends.ways = ways;
        self.command(command, &Term::truth(true))?;
        Ok(std::mem::take(&mut self.ends))
    }

    fn unknown(&mut self) -> Term {
        self.names += 1;
        Name::new(&format!("#{}", self.names)).into()
    }

    fn named(&mut self, value: Term) -> Term {
        if value.size() == 1 {
            return value;
        }
        let name = self.unknown();
        self.equations.push(Op::Equal.on([&name, &value]));
        name
    }

    /// A short condition that is true when `reached` and `test` are.
    fn both(&mut self, reached: &Term, test: &Term) -> Term {
        let flag = self.named(Op::Pick.on([&Op::And.on([reached, test]), &Term::Int(1), &Term::Int(0)]));
        Op::Equal.over([flag, Term::Int(1)])
    }

    fn evaluated(&mut self, expression: &Term, reached: &Term) -> Result<Term, Stop> {
        let value = self.ends.at_end(expression, self.budget)?;
        for condition in divisors_are_nonzero(&value) {
            self.budget.charge(100 * u64::from(condition.size()))?;
            self.ends.safe.push(Op::Implies.on([reached, &condition]));
        }
        Ok(value)
    }

    fn set(&mut self, name: Name, value: Term, reached: &Term) {
        let old = self.ends.value(name);
        let value = self.named(if Op::of(reached) == Op::True {
            value
        } else {
            Op::Pick.on([reached, &value, &old])
        });
        self.ends.values.insert(name, value);
    }

    fn branches(&mut self, test: &Term, [yes, no]: [&Term; 2], reached: &Term) -> Result<(), Stop> {
        let (if_so, if_not) = (self.both(reached, test), self.both(reached, &not(test)));
        self.command(yes, &if_so)?;
        self.command(no, &if_not)
    }

    /// Follows a command, which has an effect only where `reached` is true.
    fn command(&mut self, command: &Term, reached: &Term) -> Result<(), Stop> {
        self.budget.charge(300)?;
        self.ends.commands += 1;
        deeply(|| {
            match Command::of(command) {
                Command::Assign(name, value) => {
                    let value = self.evaluated(value, reached)?;
                    self.set(name, value, reached);
                }
                Command::Sequence(first, second) => {
                    self.command(first, reached)?;
                    self.command(second, reached)?;
                }
                Command::If(guard, yes, no) => {
                    let test = self.evaluated(guard, reached)?;
                    self.branches(&test, [yes, no], reached)?;
                }
                Command::Choice(left, right) => {
                    self.ends.choices += 1;
                    let way = self.ends.ways.pop().map(Term::truth);
                    let test = way.unwrap_or_else(|| Op::Equal.over([self.unknown(), Term::Int(0)]));
                    self.branches(&test, [left, right], reached)?;
                }
                Command::Local(name, value, body) => {
                    let (outer, value) = (self.ends.value(name), self.evaluated(value, reached)?);
                    self.set(name, value, reached);
                    self.command(body, reached)?;
                    self.ends.values.insert(name, outer);
                }
                Command::While(guard, body) => {
                    let mut reached = reached.clone();
                    for turn in 0..=self.turns {
                        let test = self.evaluated(guard, &reached)?;
                        reached = self.both(&reached, &test);
                        if turn == self.turns || self.ends.commands > MOST_UNFOLDED {
                            break;
                        }
                        self.command(body, &reached)?;
                    }
                    self.ends.short.push(not(&reached));
                }
                _ => {}
            }
            Ok(())
        })
    }
}
