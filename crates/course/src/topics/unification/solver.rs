//! The five rules. A variable's term is substituted only when a state is asked for, so that a step does
//! not cost the size of the problem.

use super::solution::{Equation, Rule, Step, Substitution};
use engine::{Budget, Stop, Term, deeply};

/// What building a node costs, in visits to one.
const BUILDING: u64 = 12;

#[derive(Clone, Default)]
struct Variable {
    value: Option<Term>,
    /// The value with all substituted, and how many variables had been eliminated then.
    resolved: Option<(usize, Term)>,
    /// The last walk that met it.
    visit: u64,
}

pub struct Solver<'b> {
    /// The first equation is last.
    pending: Vec<Equation>,
    variables: Vec<Variable>,
    eliminated: Vec<usize>,
    walks: u64,
    budget: &'b Budget<'b>,
}

impl<'b> Solver<'b> {
    pub fn new(problem: &[Equation], budget: &'b Budget) -> Self {
        let pending = problem.iter().rev().cloned().collect();
        Self { pending, variables: Vec::new(), eliminated: Vec::new(), walks: 0, budget }
    }

    pub fn is_solved(&self) -> bool {
        self.pending.is_empty()
    }

    fn variable(&mut self, index: usize) -> &mut Variable {
        if self.variables.len() <= index {
            self.variables.resize(index + 1, Variable::default());
        }
        &mut self.variables[index]
    }

    /// The term with its top substituted.
    fn exposed(&self, term: &Term) -> Result<Term, Stop> {
        let mut term = term;
        while let Term::Unknown(index) = term
            && let Some(Variable { value: Some(value), .. }) = self.variables.get(*index)
        {
            self.budget.charge(1)?;
            term = value;
        }
        Ok(term.clone())
    }

    /// Applies a rule to the first equation, which there must be, and gives them both.
    pub fn step(&mut self) -> Result<(Rule, Equation), Stop> {
        let equation = self.pending.pop().expect("the problem is not solved");
        let (left, right) = (self.exposed(&equation.left)?, self.exposed(&equation.right)?);
        self.budget.charge(4 + 8 * left.args().len() as u64)?;
        let rule = match (&left, &right) {
            (Term::Unknown(one), Term::Unknown(other)) if one == other => Rule::Delete,
            (Term::Unknown(index), term) | (term, Term::Unknown(index)) => {
                if self.free_variables(vec![term.clone()])?.contains(index) {
                    Rule::Occurs
                } else {
                    self.variable(*index).value = Some(term.clone());
                    self.eliminated.push(*index);
                    Rule::Eliminate
                }
            }
            (Term::Node(one), Term::Node(other)) if one.form == other.form => {
                let parts = one.args.iter().cloned().zip(other.args.iter().cloned()).rev();
                self.pending.extend(parts.map(|(left, right)| Equation { left, right, tag: equation.tag }));
                Rule::Decompose
            }
            (Term::Node(_), _) | (_, Term::Node(_)) => Rule::Clash,
            _ if left == right => Rule::Decompose,
            _ => Rule::Clash,
        };
        Ok((rule, equation))
    }

    /// The variables that are left in these terms once all is substituted, each once.
    fn free_variables(&mut self, mut terms: Vec<Term>) -> Result<Vec<usize>, Stop> {
        self.walks += 1;
        let (walk, mut free) = (self.walks, Vec::new());
        while let Some(term) = terms.pop() {
            self.budget.charge(8)?;
            terms.extend(term.args().iter().cloned());
            let Term::Unknown(index) = term else { continue };
            let variable = self.variable(index);
            if std::mem::replace(&mut variable.visit, walk) != walk {
                match &variable.value {
                    Some(value) => terms.push(value.clone()),
                    None => free.push(index),
                }
            }
        }
        Ok(free)
    }

    fn resolve(&mut self, term: &Term) -> Result<Term, Stop> {
        self.budget.charge(BUILDING)?;
        let now = self.eliminated.len();
        match term {
            Term::Node(node) => {
                let args =
                    deeply(|| node.args.iter().map(|arg| self.resolve(arg)).collect::<Result<_, _>>())?;
                Ok(Term::node(node.form, args))
            }
            Term::Unknown(index) => match self.variable(*index).clone() {
                Variable { resolved: Some((then, resolved)), .. } if then == now => Ok(resolved),
                Variable { value: Some(value), .. } => {
                    let resolved = deeply(|| self.resolve(&value))?;
                    self.variable(*index).resolved = Some((now, resolved.clone()));
                    Ok(resolved)
                }
                _ => Ok(term.clone()),
            },
            _ => Ok(term.clone()),
        }
    }

    pub fn resolved(&mut self, Equation { left, right, tag }: &Equation) -> Result<Equation, Stop> {
        Ok(Equation { left: self.resolve(left)?, right: self.resolve(right)?, tag: *tag })
    }

    pub fn substitution(&mut self) -> Result<Substitution, Stop> {
        let eliminated = self.eliminated.clone().into_iter();
        eliminated.map(|index| Ok((index, self.resolve(&Term::Unknown(index))?))).collect()
    }

    pub fn state(&mut self, number: u64, rule: Option<Rule>) -> Result<Step, Stop> {
        if rule.is_some_and(Rule::fails) {
            return Ok(Step {
                number,
                rule,
                problem: Vec::new(),
                substitution: Vec::new(),
                measure: (0, None),
            });
        }
        let pending = self.pending.clone();
        let sides = |equation: &Equation| [equation.left.clone(), equation.right.clone()];
        let variables = self.free_variables(pending.iter().flat_map(sides).collect())?.len();
        let problem: Vec<_> =
            pending.iter().rev().map(|equation| self.resolved(equation)).collect::<Result<_, _>>()?;
        let size = problem.iter().flat_map(sides).map(|side| self.size(&side)).sum();
        Ok(Step { number, rule, problem, substitution: self.substitution()?, measure: (variables, size) })
    }

    /// A term's own size leaves out parts of auxiliary forms, which types may be.
    fn size(&self, term: &Term) -> Option<u64> {
        const MOST_COUNTED: usize = 10_000;
        if term.form().is_some_and(|form| form.is_auxiliary()) {
            let count = term.subterms().take(MOST_COUNTED).count();
            return (self.budget.charge(count as u64).is_ok() && count < MOST_COUNTED)
                .then_some(count as u64);
        }
        (term.size() < u32::MAX).then(|| term.size().into())
    }
}
