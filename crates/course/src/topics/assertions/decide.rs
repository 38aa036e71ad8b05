//! Whether an implication is valid, and whether a state satisfies an assertion.

use super::formula::{Op, conjuncts, not, replaced, variables};
use super::partial::{MOST_BLAMED, culprit, operations, possibly, surely};
use super::search::small_states;
use super::simplify::simplified;
use super::solver::{Answer, Doubt, Effort, Solver};
use super::value::{NoValue, State, Valuation, if_any};
use engine::term::Sameness;
use engine::{Stop, Term};

/// The most conjuncts compared with each other, and the largest formula simplified, with no solver.
const MOST_PAIRS: usize = 10_000;
const LARGEST_SIMPLIFIED: u32 = 20_000;

#[derive(Clone, Debug)]
pub enum Validity {
    Valid,
    /// It is false in this state; or would be, for some value of the operation beside it, which has none.
    Broken(State, Option<Term>),
    Open(Doubt),
}

impl Validity {
    pub fn is_valid(&self) -> bool {
        matches!(self, Self::Valid)
    }
}

/// Whether each conjunct of the goal is `true`, or is among the hypothesis's.
pub fn is_trivial(hypothesis: &Term, goal: &Term) -> bool {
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

    /// Whether `validity` was proved, with no time spent on why not.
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
        let has_none = |operation: &&Term| matches!(valuation.number(operation), Err(NoValue::Undefined(_)));
        Ok(operations(assertion).take(MOST_BLAMED).find(has_none).or(operations(assertion).next()).cloned())
    }

    /// The validity of an implication whose two sides always have a truth value.
    fn total_validity(&self, hypothesis: &Term, goal: &Term) -> Result<Validity, Stop> {
        let (denial, names) = ([hypothesis.clone(), not(goal)], variables([hypothesis, goal]));
        let shown: Vec<Term> = names.iter().map(|name| (*name).into()).collect();
        let doubt = match self.satisfy_small(&denial, &shown, Effort::Full)? {
            Answer::Unsatisfiable => return Ok(Validity::Valid),
            Answer::Model(state, undefined) => return Ok(Validity::Broken(state, undefined)),
            Answer::Unknown(doubt) => doubt,
        };
        let claim = Op::Implies.on([hypothesis, goal]);
        if self.is_plain(&claim)? {
            return Ok(Validity::Valid);
        }
        for state in small_states(&names, &[&claim]).take(2_000_000 / (100 + claim.size() as usize * 10)) {
            if if_any(Valuation::total(&state, self.budget).truth(&claim))? == Some(false) {
                return Ok(Validity::Broken(state, None));
            }
        }
        Ok(Validity::Open(doubt))
    }

    /// Whether the implication was proved, for any values that the terms with none are given.
    pub fn proves(&self, hypothesis: &Term, goal: &Term, effort: Effort) -> Result<bool, Stop> {
        if is_trivial(hypothesis, goal) {
            return Ok(true);
        }
        match self.satisfy(&[hypothesis.clone(), not(goal)], effort)? {
            Answer::Unknown(_) => self.is_plain(&Op::Implies.on([hypothesis, goal])),
            answer => Ok(matches!(answer, Answer::Unsatisfiable)),
        }
    }

    fn is_plain(&self, claim: &Term) -> Result<bool, Stop> {
        Ok(claim.size() <= LARGEST_SIMPLIFIED && Op::of(&simplified(claim, self.budget)?) == Op::True)
    }

    /// The truth of an assertion in a total state, if it has one that can be found.
    pub fn truth(&self, assertion: &Term, state: &State, effort: Effort) -> Result<Option<bool>, Stop> {
        match Valuation::total(state, self.budget).truth(assertion) {
            Err(NoValue::Undecided) => {}
            other => return if_any(other),
        }
        let closed = closed(assertion, state, self)?;
        for (truth, claim) in [(true, closed.clone()), (false, not(&closed))] {
            if self.entails(&Term::truth(true), &claim, effort)? {
                return Ok(Some(truth));
            }
        }
        Ok(None)
    }
}

/// An assertion with the values of a total state in place of its variables.
pub fn closed(assertion: &Term, state: &State, solver: &Solver) -> Result<Term, Stop> {
    let value = |name| (name, state.get(&Term::Name(name)).cloned().unwrap_or(Term::Int(0)));
    replaced(assertion, &variables([assertion]).into_iter().map(value).collect::<Vec<_>>(), solver.budget)
}
