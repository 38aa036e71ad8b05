//! Proofs of equivalence: the solver for what has no loop, and laws for the rest.

use super::unfolded;
use crate::topics::assertions::{
    Answer, Command, Effort, NoAnswer, Op, Solver, Triple, after_divisors, all, assigned, conjuncts,
    divisors_are_nonzero, has_loop, mentions, not, sequence, sequenced,
};
use crate::topics::hoare::prover::prove;
use engine::{Stop, Term, deeply};

/// The goals tried in one search, and the unfoldings on one branch.
const MOST_GOALS: usize = 400;
const MOST_UNFOLDINGS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Law {
    Reflexivity,
    Unit,
    Solver,
    /// Every loop ends within so many turns, and the solver compares the runs.
    Bounded(usize),
    Sequence,
    Congruence,
    Unrolling,
    Cases,
    Decided,
    Unfolding,
    Choice,
    Endless,
}

/// That two commands are equivalent in the states that meet an assumption.
pub struct Step {
    pub assumption: Term,
    pub commands: [Term; 2],
    pub law: Law,
    pub premises: Vec<Step>,
}

#[derive(Clone)]
struct Goal {
    assumption: Term,
    sides: [Vec<Term>; 2],
    unfoldings: usize,
}

/// Some goals that together prove another.
type Plan = (Law, Vec<Goal>);

pub struct Prover<'a> {
    solver: &'a Solver<'a>,
    goals: usize,
    /// Why the solver last gave no answer.
    pub unanswered: Option<NoAnswer>,
}

/// The commands of a sequence, without `skip`.
fn tidy(command: &Term) -> Vec<Term> {
    sequence(command).into_iter().filter(|item| Op::of(item) != Op::Skip).collect()
}

/// Something that holds after these commands, if `before` did before.
fn after(before: &Term, commands: &[Term]) -> Term {
    let tail = &commands[commands.len().saturating_sub(8)..];
    let start = if tail.len() == commands.len() { before.clone() } else { Term::truth(true) };
    tail.iter().fold(start, |known, command| {
        let changed = assigned(command);
        let kept =
            conjuncts(&known).into_iter().filter(|part| changed.iter().all(|name| !mentions(part, *name)));
        all(kept.chain([match Command::of(command) {
            Command::While(guard, _) => not(guard),
            Command::Assign(name, value) if !mentions(value, name) => Op::Equal.on([&name.into(), value]),
            _ => Term::truth(true),
        }]))
    })
}

impl Goal {
    fn on(&self, assumption: Term, sides: [&[Term]; 2]) -> Self {
        Self { assumption, sides: sides.map(Vec::from), unfoldings: self.unfoldings }
    }

    /// With these commands in place of the first of one side.
    fn replacing(&self, side: usize, first: Vec<Term>) -> Self {
        let mut goal = self.clone();
        goal.sides[side].splice(..1, first);
        goal
    }

    /// The goals for what comes before these two places, and for what follows.
    fn cut(&self, at: [usize; 2]) -> Plan {
        let [(left, left_rest), (right, right_rest)] = [0, 1].map(|side| self.sides[side].split_at(at[side]));
        let rest = self.on(after(&self.assumption, left), [left_rest, right_rest]);
        (Law::Sequence, vec![self.on(self.assumption.clone(), [left, right]), rest])
    }

    fn head(&self, side: usize) -> Command<'_> {
        self.sides[side].first().map_or(Command::Skip, Command::of)
    }
}

impl<'a> Prover<'a> {
    pub fn new(solver: &'a Solver<'a>) -> Self {
        Self { solver, goals: 0, unanswered: None }
    }

    pub fn prove_commands(&mut self, assumption: Term, commands: [&Term; 2]) -> Result<Option<Step>, Stop> {
        let proof =
            self.prove(&Goal { assumption: assumption.clone(), sides: commands.map(tidy), unfoldings: 0 })?;
        let commands = commands.map(Term::clone);
        Ok(proof.map(|step| match step.law {
            _ if step.commands == commands => step,
            Law::Solver => Step { commands, ..step },
            _ => Step { assumption, commands, law: Law::Unit, premises: vec![step] },
        }))
    }

    fn prove(&mut self, goal: &Goal) -> Result<Option<Step>, Stop> {
        let commands = [0, 1].map(|side| sequenced(&goal.sides[side]));
        let step = |law, premises| {
            Some(Step { assumption: goal.assumption.clone(), commands: commands.clone(), law, premises })
        };
        self.solver.budget.charge(40 * (u64::from(commands[0].size()) + u64::from(commands[1].size())))?;
        self.goals += 1;
        if commands[0] == commands[1] {
            return Ok(step(Law::Reflexivity, Vec::new()));
        }
        if self.goals > MOST_GOALS {
            return Ok(None);
        }
        if !commands.iter().any(has_loop) {
            let effort = if self.goals == 1 { Effort::Full } else { Effort::Glance };
            match unfolded(&goal.assumption, commands.each_ref(), 0, self.solver, effort)? {
                Some(Answer::Unsatisfiable) => return Ok(step(Law::Solver, Vec::new())),
                Some(Answer::Model(..)) => return Ok(None),
                Some(Answer::Unknown(reason)) => self.unanswered = Some(reason),
                None => {}
            }
        }
        if let Some((law, premise)) = self.congruence(goal)? {
            return Ok(step(law, vec![premise]));
        }
        if self.never_ends(goal, 0)? && self.never_ends(goal, 1)? {
            return Ok(step(Law::Endless, Vec::new()));
        }
        'plans: for (law, goals) in self.plans(goal)? {
            let mut premises = Vec::new();
            for goal in &goals {
                let Some(premise) = deeply(|| self.prove(goal))? else { continue 'plans };
                premises.push(premise);
            }
            return Ok(step(law, premises));
        }
        Ok(None)
    }

    /// Whether a guard has a value, and which, in every state that meets an assumption.
    fn decides(&self, assumption: &Term, guard: &Term, truth: bool) -> Result<bool, Stop> {
        let claim = after_divisors(guard, if truth { guard.clone() } else { not(guard) });
        self.solver.proves(assumption, &claim, Effort::Glance)
    }

    /// The law and its premise for two loops with equivalent guards, or two blocks with the same variable.
    fn congruence(&mut self, goal: &Goal) -> Result<Option<(Law, Step)>, Stop> {
        let truth = Term::truth(true);
        let (assumption, bodies) = match (goal.head(0), goal.head(1)) {
            _ if goal.sides.iter().any(|side| side.len() != 1) => return Ok(None),
            (Command::While(one, left), Command::While(other, right)) => {
                let same = after_divisors(one, after_divisors(other, Op::Iff.on([one, other])));
                if one != other && !self.solver.proves(&truth, &same, Effort::Glance)? {
                    return Ok(None);
                }
                (one.clone(), [left, right])
            }
            (Command::Local(name, value, left), Command::Local(other, same, right))
                if name == other && value == same =>
            {
                (truth, [left, right])
            }
            _ => return Ok(None),
        };
        let twice =
            |body: &Term| sequenced(&[body.clone(), Op::If.on([&assumption, body, &Op::Skip.on([])])]);
        let [left, right] = bodies.map(Term::clone);
        let mut pairs = vec![(Law::Congruence, [left.clone(), right.clone()])];
        if matches!(goal.head(0), Command::While(..)) {
            pairs.push((Law::Unrolling, [twice(&left), right.clone()]));
            pairs.push((Law::Unrolling, [left, twice(&right)]));
        }
        for (law, pair) in pairs {
            if let Some(step) = self.prove_commands(assumption.clone(), pair.each_ref())? {
                return Ok(Some((law, step)));
            }
        }
        Ok(None)
    }

    /// Whether one side reaches a loop whose guard holds, and is kept by its body.
    fn never_ends(&self, goal: &Goal, side: usize) -> Result<bool, Stop> {
        let commands = &goal.sides[side];
        for (index, command) in commands.iter().enumerate().take(20) {
            if let Command::While(guard, body) = Command::of(command)
                && self.decides(&after(&goal.assumption, &commands[..index]), guard, true)?
                && prove(&Triple::new(guard.clone(), body.clone(), guard.clone()), self.solver)?.is_complete()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The ways to go on, the likeliest first.
    fn plans(&self, goal: &Goal) -> Result<Vec<Plan>, Stop> {
        let ([left, right], known) = (&goal.sides, &goal.assumption);
        let (mut unfoldings, mut cases, mut choices) = (Vec::new(), Vec::new(), Vec::new());
        for side in [0, 1] {
            let (guard, branches) = match goal.head(side) {
                Command::If(guard, yes, no) => (guard, [tidy(no), tidy(yes)]),
                Command::While(guard, body) => {
                    (guard, [Vec::new(), [tidy(body), vec![goal.sides[side][0].clone()]].concat()])
                }
                Command::Choice(one, other) => {
                    choices.push([one, other].map(|branch| goal.replacing(side, tidy(branch))));
                    continue;
                }
                _ => continue,
            };
            let is_loop = matches!(goal.head(side), Command::While(..));
            let [if_false, if_true] = branches.map(|first| goal.replacing(side, first));
            if self.decides(known, guard, false)? {
                return Ok(vec![(Law::Decided, vec![if_false])]);
            } else if !self.decides(known, guard, true)? {
                let under = |test: Term| Goal { assumption: all([known.clone(), test]), ..goal.clone() };
                let is_new = [guard.clone(), not(guard)].iter().all(|test| !conjuncts(known).contains(test));
                if is_new && self.solver.proves(known, &all(divisors_are_nonzero(guard)), Effort::Glance)? {
                    let plan = (Law::Cases, vec![under(guard.clone()), under(not(guard))]);
                    cases.insert(if is_loop { cases.len() } else { 0 }, plan);
                }
            } else if !is_loop {
                return Ok(vec![(Law::Decided, vec![if_true])]);
            } else if goal.unfoldings < MOST_UNFOLDINGS {
                unfoldings.push((Law::Unfolding, vec![Goal { unfoldings: goal.unfoldings + 1, ..if_true }]));
            }
        }
        let prefix = left.iter().zip(right).take_while(|(one, other)| one == other).count();
        let suffix =
            left.iter().rev().zip(right.iter().rev()).take_while(|(one, other)| one == other).count();
        let plain = [left, right].map(|side| side.iter().take_while(|command| !has_loop(command)).count());
        let ends = [left.len(), right.len()];
        let mut cuts = vec![[prefix; 2], ends.map(|end| end - suffix), plain, ends.map(|end| end.min(1))];
        cuts.dedup();
        let cuts = cuts.into_iter().filter(|at| *at != [0, 0] && *at != ends).map(|at| goal.cut(at));
        Ok(cuts.chain(unfoldings).chain(choice_plans(choices)).chain(cases.into_iter().take(1)).collect())
    }
}

/// For a choice on each side, the branches in pairs, in either order; or each branch against the other side.
fn choice_plans(choices: Vec<[Goal; 2]>) -> Vec<Plan> {
    let mut plans = Vec::new();
    if let [left, right] = &choices[..] {
        let pair = |one: usize, other: usize| {
            left[one].on(left[one].assumption.clone(), [&left[one].sides[0], &right[other].sides[1]])
        };
        plans.extend([vec![pair(0, 0), pair(1, 1)], vec![pair(0, 1), pair(1, 0)]]);
    }
    plans.into_iter().chain(choices.into_iter().map(Vec::from)).map(|goals| (Law::Choice, goals)).collect()
}
