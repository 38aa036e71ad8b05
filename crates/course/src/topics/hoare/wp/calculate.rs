//! Weakest liberal preconditions, computed backwards command by command.

use crate::topics::assertions::{
    Clauses, Command, Effort, Fresh, Op, Solver, after_divisors, all, any, before_assignment, conjuncts,
    is_annotation, not, operands, sequence, sequenced, simplified_faithfully, surely, without_needless,
};
use crate::topics::hoare::prover::{Attempt, derive};
use crate::topics::hoare::rules::Local;
use engine::{Stop, Term, deeply};

/// The approximants computed for a loop, after `true`.
const APPROXIMANTS: usize = 4;
/// A larger formula is simplified before the next command is applied to it, and ends a chain of approximants.
const UNWIELDY: u32 = 150;
const MOST_PRUNED: usize = 8;
/// The steps that are shown before the last.
pub const STEPS_SHOWN: usize = 40;

/// A command of the outermost sequence, and what must hold before it.
pub struct Step {
    pub command: Term,
    pub raw: Term,
    pub simple: Term,
}

/// The first approximants of a loop that has no invariant, from `true` on.
pub struct Chain {
    pub guard: Term,
    pub approximants: Vec<Term>,
    /// Whether the last was proved to imply the next, so that it is the loop's precondition.
    pub is_stable: bool,
}

#[derive(Default)]
pub struct Calculation {
    /// The last command first.
    pub steps: Vec<Step>,
    /// Of the outermost loops.
    pub chains: Vec<Chain>,
    /// The proofs that what was written for a loop, or between two commands, is enough.
    pub proofs: Vec<Attempt>,
    /// Whether some loop was only approximated, so that the result may be too weak.
    pub is_approximate: bool,
}

struct Calculator<'a> {
    solver: &'a Solver<'a>,
    fresh: Fresh,
    /// How many loops are being approximated around the command in hand.
    loops: usize,
    done: Calculation,
}

pub fn calculate(command: &Term, post: &Term, solver: &Solver) -> Result<Calculation, Stop> {
    let fresh = Fresh::avoiding([command, post]);
    let mut calculator = Calculator { solver, fresh, loops: 0, done: Calculation::default() };
    let (mut wanted, mut steps) = (post.clone(), Vec::new());
    for (index, (annotations, command)) in groups(command).into_iter().enumerate().rev() {
        let raw = calculator.annotated(&annotations, &command, &wanted)?;
        let is_needed = index == 0 || steps.len() < STEPS_SHOWN || raw.size() > UNWIELDY;
        let simple = if is_needed { simplified_faithfully(&raw, solver.budget)? } else { raw.clone() };
        wanted = if raw.size() > UNWIELDY { simple.clone() } else { raw.clone() };
        steps.push(Step { command, raw, simple });
    }
    if let Some(first) = steps.last_mut() {
        first.simple = calculator.pruned(&first.simple)?;
    }
    Ok(Calculation { steps, ..calculator.done })
}

/// Each command of a sequence with the annotations before it; those at the end go with a `skip`.
fn groups(command: &Term) -> Vec<(Vec<Term>, Term)> {
    let items = sequence(command);
    let group = |items: &[Term]| match items.split_last() {
        Some((last, before)) if !is_annotation(last) => (before.to_vec(), last.clone()),
        _ => (items.to_vec(), sequenced(&[])),
    };
    items.split_inclusive(|item| !is_annotation(item)).map(group).collect()
}

impl Calculator<'_> {
    fn block(&mut self, command: &Term, post: &Term) -> Result<Term, Stop> {
        groups(command).iter().rev().try_fold(post.clone(), |post, (annotations, command)| {
            let post =
                if post.size() > UNWIELDY { simplified_faithfully(&post, self.solver.budget)? } else { post };
            deeply(|| self.annotated(annotations, command, &post))
        })
    }

    fn annotated(&mut self, annotations: &[Term], command: &Term, post: &Term) -> Result<Term, Stop> {
        if Clauses::of(annotations).invariant.is_none() {
            return self.command(command, post);
        }
        let text = sequenced(&[annotations, std::slice::from_ref(command)].concat());
        let proof = derive(None, &text, post, &[], self.solver.budget)?;
        let pre = proof.conclusion().pre.clone();
        self.done.proofs.push(Attempt::of(proof, self.solver)?);
        Ok(pre)
    }

    fn command(&mut self, command: &Term, post: &Term) -> Result<Term, Stop> {
        let budget = self.solver.budget;
        budget.charge(100 + 4 * u64::from(post.size()))?;
        let pre = match Command::of(command) {
            Command::Assign(name, value) => before_assignment(name, value, post, budget)?,
            Command::If(guard, yes, no) => {
                let yes = Op::Implies.on([guard, &self.block(yes, post)?]);
                let no = Op::Implies.over([not(guard), self.block(no, post)?]);
                after_divisors(guard, Op::And.over([yes, no]))
            }
            Command::Choice(left, right) => all([self.block(left, post)?, self.block(right, post)?]),
            Command::Local(name, value, body) => {
                let local = Local { name, value, outer: self.fresh.like(name.text()), budget };
                local.precondition(&self.block(body, &local.hidden(post)?)?)?
            }
            Command::While(guard, body) => self.approximate(guard, body, post)?,
            _ => post.clone(),
        };
        budget.admit(&pre).map(|()| pre)
    }

    fn approximate(&mut self, guard: &Term, body: &Term, post: &Term) -> Result<Term, Stop> {
        let mut chain = Chain { guard: guard.clone(), approximants: Vec::new(), is_stable: false };
        let mut last = Term::truth(true);
        self.loops += 1;
        // Each loop within a loop multiplies the work.
        let wanted = APPROXIMANTS.saturating_sub(self.loops - 1).max(1);
        while chain.approximants.len() < wanted && last.size() <= UNWIELDY {
            // One conjunct for each number of turns.
            let later = conjuncts(&self.block(body, &last)?);
            let later = all(later.iter().map(|part| Op::Implies.on([guard, part])));
            let next = after_divisors(guard, all([Op::Implies.on([&not(guard), post]), later]));
            let next = simplified_faithfully(&next, self.solver.budget)?;
            chain.is_stable = self.solver.entails(&last, &next, Effort::Glance)?;
            if chain.is_stable {
                break;
            }
            chain.approximants.push(std::mem::replace(&mut last, next));
        }
        self.loops -= 1;
        chain.approximants.push(last.clone());
        self.done.is_approximate |= !chain.is_stable;
        if self.loops == 0 {
            self.done.chains.push(chain);
        }
        Ok(last)
    }

    /// Without the parts that the solver finds needless.
    fn pruned(&self, term: &Term) -> Result<Term, Stop> {
        let proves =
            |hypothesis: &Term, goal: &Term| self.solver.proves(hypothesis, &surely(goal), Effort::Glance);
        if term.size() > UNWIELDY {
            return Ok(term.clone());
        }
        let (yes, no) = (Term::truth(true), Term::truth(false));
        for (truth, hypothesis, goal) in [(&yes, &yes, term), (&no, term, &no)] {
            if proves(hypothesis, goal)? {
                return Ok(truth.clone());
            }
        }
        let pruned = |op, is_needless: &dyn Fn(&Term, Vec<Term>) -> _| {
            without_needless(operands(op, term), MOST_PRUNED, |part, others| is_needless(part, others.into()))
        };
        Ok(match Op::of(term) {
            Op::And => all(pruned(Op::And, &|part, others| proves(&all(others), part))?),
            Op::Or => any(pruned(Op::Or, &|part, others| proves(part, &any(others)))?),
            _ => term.clone(),
        })
    }
}
