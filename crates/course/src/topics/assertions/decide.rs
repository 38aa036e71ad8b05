//! Whether an implication is valid, and whether a state satisfies an assertion.

use itertools::Itertools;

use super::formula::{conjuncts, not, replaced, variables};
use super::partial::{MOST_BLAMED, culprit, operations, possibly, surely};
use super::simplify::simplified;
use super::small_states::small_states;
use super::solver::{Answer, Effort, NoAnswer, Solver};
use super::value::{NoValue, State, Valuation, if_any, value_in};
use crate::languages::forms::Op;
use engine::term::Sameness;
use engine::{Stop, Term};

/// The most conjuncts compared with each other, and the largest formula simplified, with no solver.
const MOST_PAIRS: usize = 10_000;
const LARGEST_SIMPLIFIED: u32 = 20_000;

#[derive(Clone, Debug)]
pub enum Validity {
    Valid,
    /// It is false in this state. With an operation: that has no value there, and some value would make it false.
    Broken(State, Option<Term>),
    Open(NoAnswer),
}

impl Validity {
    pub fn is_valid(&self) -> bool {
        matches!(self, Self::Valid)
    }
}

/// Whether each conjunct of the goal is `true`, or is among the hypothesis's.
fn is_trivial(hypothesis: &Term, goal: &Term) -> bool {
    let (known, wanted) = (conjuncts(hypothesis), conjuncts(goal));
    let is_known = |part: &Term| known.iter().any(|other| Sameness::UpToBoundNames.holds(other, part));
    hypothesis == goal
        || known.len() * wanted.len() <= MOST_PAIRS
            && (is_known(&Term::truth(false))
                || wanted.iter().all(|part| Op::of(part) == Op::True || is_known(part)))
}

impl Solver<'_> {
    /// Whether the goal is true wherever the hypothesis is, with no help from a term that has no value.
    pub fn validity(&self, hypothesis: &Term, goal: &Term) -> Result<Validity, Stop> {
        if is_trivial(hypothesis, goal) {
            return Ok(Validity::Valid);
        }
        let hypothesis = &surely(hypothesis);
        let verdict = self.total_validity(hypothesis, &surely(goal))?;
        let Validity::Broken(state, _) = &verdict else { return Ok(verdict) };
        let valuation = Valuation::total(state, self.budget);
        if if_any(valuation.truth(goal))? == Some(false) {
            return Ok(verdict);
        }
        let Some(operation) = culprit(goal, valuation) else { return Ok(verdict) };
        // A state where the goal is false says more than one where it has no value.
        Ok(match self.total_validity(hypothesis, &possibly(goal))? {
            refuted @ Validity::Broken(..) => refuted,
            _ => Validity::Broken(state.clone(), Some(operation)),
        })
    }

    /// Whether the implication was proved valid. No counterexample is sought.
    pub fn entails(&self, hypothesis: &Term, goal: &Term, effort: Effort) -> Result<bool, Stop> {
        Ok(is_trivial(hypothesis, goal) || self.proves(&surely(hypothesis), &surely(goal), effort)?)
    }

    /// The operation to blame, if an assertion is true in no state only because a term has no value.
    pub fn missing_value(&self, assertion: &Term) -> Result<Option<Term>, Stop> {
        let never = |claim: &Term| self.proves(claim, &Term::truth(false), Effort::Glance);
        if operations(assertion).next().is_none()
            || !never(&surely(assertion))?
            || never(&possibly(assertion))?
        {
            return Ok(None);
        }
        let state = match self.satisfy(&[possibly(assertion)], Effort::Glance)? {
            Answer::Model(state, _) => state,
            _ => State::default(),
        };
        let valuation = Valuation::total(&state, self.budget);
        let has_none = |operation: &&Term| valuation.undefined(operation).is_some();
        Ok(operations(assertion).take(MOST_BLAMED).find(has_none).or(operations(assertion).next()).cloned())
    }

    /// The validity of an implication whose two sides always have a truth value.
    fn total_validity(&self, hypothesis: &Term, goal: &Term) -> Result<Validity, Stop> {
        let (denial, names) = ([hypothesis.clone(), not(goal)], variables([hypothesis, goal]));
        let reason = match self.satisfy_small(&denial, &names, Effort::Full)? {
            Answer::Unsatisfiable => return Ok(Validity::Valid),
            Answer::Model(state, undefined) => return Ok(Validity::Broken(state, undefined)),
            Answer::Unknown(reason) => reason,
        };
        let claim = Op::Implies.on([hypothesis, goal]);
        if self.simplifies_to_true(&claim)? {
            return Ok(Validity::Valid);
        }
        for state in small_states(&names, &[&claim]).take(2_000_000 / (100 + claim.size() as usize * 10)) {
            if if_any(Valuation::total(&state, self.budget).truth(&claim))? == Some(false) {
                return Ok(Validity::Broken(state, None));
            }
        }
        Ok(Validity::Open(reason))
    }

    /// Whether the implication was proved, for any values that the terms with none are given.
    pub fn proves(&self, hypothesis: &Term, goal: &Term, effort: Effort) -> Result<bool, Stop> {
        if is_trivial(hypothesis, goal) {
            return Ok(true);
        }
        match self.satisfy(&[hypothesis.clone(), not(goal)], effort)? {
            Answer::Unknown(_) => self.simplifies_to_true(&Op::Implies.on([hypothesis, goal])),
            answer => Ok(matches!(answer, Answer::Unsatisfiable)),
        }
    }

    fn simplifies_to_true(&self, claim: &Term) -> Result<bool, Stop> {
        Ok(claim.size() <= LARGEST_SIMPLIFIED && Op::of(&simplified(claim, self.budget)?) == Op::True)
    }

    /// As `truth`, but the solver is asked only if evaluation does not settle it and `may_ask` agrees.
    pub fn quick_truth(
        &self,
        assertion: &Term,
        state: &State,
        may_ask: impl FnOnce() -> bool,
    ) -> Result<Option<bool>, Stop> {
        match Valuation::total(state, self.budget).truth(assertion) {
            Err(NoValue::Undecided) if may_ask() => self.truth(assertion, state, Effort::Glance),
            other => if_any(other),
        }
    }

    /// The truth of an assertion in a total state, if it has one that can be found.
    pub fn truth(&self, assertion: &Term, state: &State, effort: Effort) -> Result<Option<bool>, Stop> {
        match Valuation::total(state, self.budget).truth(assertion) {
            Err(NoValue::Undecided) => {}
            other => return if_any(other),
        }
        let values = variables([assertion]).into_iter().map(|name| (name, value_in(state, name)));
        let closed = replaced(assertion, &values.collect_vec(), self.budget)?;
        for (truth, claim) in [(true, closed.clone()), (false, not(&closed))] {
            if self.entails(&Term::truth(true), &claim, effort)? {
                return Ok(Some(truth));
            }
        }
        Ok(None)
    }
}
