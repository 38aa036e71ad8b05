//! Checks one node of a student's Hoare tree. Assertions that are proved equivalent count as the same.

use super::orders::{Premise, is_same_command, orders};
use crate::topics::assertions::{
    Command, Fresh, NoAnswer, Op, Solver, Triple, Validity, all, before_assignment, bodies, code, conjuncts,
    divisors_are_nonzero, mentions, not, parts, sequence, shown, variables, written,
};
use crate::topics::hoare::rules::{Local, Rule};
use engine::{Name, Stop, System, Term};
use report::Line;

pub enum Verdict {
    Right,
    /// With the slip, as a clause to follow the line's number.
    Wrong(Line),
    Undecided(NoAnswer),
}

/// What a rule needs.
enum Need {
    /// A place, the assertion that was written there, and the one that should be.
    Same(String, Term, Term),
    Implies(Term, Term),
}

/// A line of a tree, with the rule that it is said to follow by.
#[derive(Clone, Copy)]
pub struct Step<'t> {
    pub rule: Rule,
    pub node: &'t Triple,
    pub premises: &'t [Premise<'t>],
    /// Whether a hole stands for some premises.
    pub has_hole: bool,
}

pub struct Checker<'a> {
    pub system: &'a System,
    pub solver: Solver<'a>,
}

/// The rule that fits a node's command and premises.
pub fn rule_for(node: &Triple, premises: &[Premise]) -> Rule {
    match (Command::of(&node.program), premises) {
        (_, [only]) if is_same_command(&only.triple.program, &node.program) => Rule::Consequence,
        (Command::Assign(..), _) => Rule::Assign,
        (Command::Sequence(..), _) => Rule::Compose,
        (Command::If(..), _) => Rule::If,
        (Command::While(..), [only]) if measure(node, only.triple).is_some() => Rule::Total,
        (Command::While(..), _) => Rule::While,
        (Command::Choice(..), _) => Rule::Choice,
        (Command::Local(..), _) => Rule::Local,
        _ => Rule::Skip,
    }
}

/// The variant `a` and the fresh `v` of a loop's body, which ends with `a < v` or begins with `a = v`.
fn measure(node: &Triple, body: &Triple) -> Option<(Term, Term)> {
    let if_fresh = |variant: &Term, first: &Term| {
        let name = first.as_name()?;
        let is_fresh = [&node.pre, &node.program, variant].iter().all(|term| !mentions(term, name));
        is_fresh.then(|| (variant.clone(), first.clone()))
    };
    let from_end = conjuncts(&body.post).iter().rev().find_map(|part| match parts(part) {
        (Op::Less, [variant, first]) | (Op::Greater, [first, variant]) => if_fresh(variant, first),
        _ => None,
    });
    let from_start = conjuncts(&body.pre).iter().rev().find_map(|part| match parts(part) {
        (Op::Equal, [left, right]) => if_fresh(left, right).or_else(|| if_fresh(right, left)),
        _ => None,
    });
    from_start.or(from_end)
}

impl Checker<'_> {
    /// Whether a step is right with its premises in some order, and each side condition written is its rule's.
    pub fn step(&self, step: Step, conditions: &[Term]) -> Result<Verdict, Stop> {
        let mut best = None;
        for premises in &orders(step.rule, step.node, step.premises) {
            match self.in_order(Step { premises, ..step })? {
                Verdict::Right if step.has_hole => return Ok(Verdict::Right),
                Verdict::Right => return self.side_conditions(step, conditions),
                verdict @ Verdict::Undecided(_) => best = Some(verdict),
                verdict => best = best.or(Some(verdict)),
            }
        }
        Ok(best.expect("some order was tried"))
    }

    /// Refuses a conclusion whose precondition is never true, because a term in it has no value.
    pub fn conclusion(&self, root: &Triple) -> Result<Verdict, Stop> {
        Ok(match self.solver.missing_value(&root.pre)?.as_ref().map(shown) {
            Some(term) => Verdict::Wrong(tr_line!("the precondition depends on {term}, which has no value.")),
            None => Verdict::Right,
        })
    }

    fn in_order(&self, step: Step) -> Result<Verdict, Stop> {
        let Step { rule, node, premises, has_hole } = step;
        let (name, fitting, by_command) = (rule.name(), rule_for(node, premises), rule_for(node, &[]));
        if ![Rule::Consequence, by_command].contains(&rule)
            && (rule, by_command) != (Rule::Total, Rule::While)
        {
            let fitting = fitting.name();
            return Ok(Verdict::Wrong(tr_line!(
                "the rule `{name}` does not apply here. The rule that would apply is `{fitting}`."
            )));
        }
        let bodies =
            if rule == Rule::Consequence { vec![node.program.clone()] } else { bodies(&node.program) };
        let commands = premises.iter().map(|each| sequence(&each.triple.program));
        let fits = match rule {
            Rule::Compose => premises.len() > 1 && commands.flatten().eq(sequence(&node.program)),
            _ => commands.eq(bodies.iter().map(sequence)),
        };
        let body = |index: usize| code(self.system, &bodies[index]);
        Ok(Verdict::Wrong(match rule {
            _ if fits && let Some(needs) = self.needs(step)? => return self.meet(Some(rule), needs),
            _ if fits => tr_line!(
                "the rule `while-total` needs `a < v` after the body, for a variant `a` and a fresh `v`."
            ),
            _ if has_hole || premises.iter().any(|each| each.is_wrong) => return Ok(Verdict::Right),
            Rule::Compose => tr_line!("the rule `comp` needs a premise for each part of the sequence."),
            Rule::Skip | Rule::Assign if fitting == Rule::Consequence => {
                tr_line!("`{name}` is an axiom. The rule that would apply is `cons`.")
            }
            Rule::Skip | Rule::Assign => tr_line!("`{name}` is an axiom, and has no premise."),
            Rule::If | Rule::Choice => {
                let (first, second) = (body(0), body(1));
                tr_line!("the rule `{name}` needs exactly one premise about {first} and one about {second}.")
            }
            _ => tr_line!("the rule `{name}` needs exactly one premise about {body}.", body = body(0)),
        }))
    }

    /// `None` if the rule is `while-total` and its premise shows no variant.
    fn needs(&self, Step { rule, node, premises, .. }: Step) -> Result<Option<Vec<Need>>, Stop> {
        let (Triple { pre, post, program, .. }, budget) = (node, self.solver.budget);
        let precondition = |wanted| Need::Same(tr!("the precondition"), pre.clone(), wanted);
        let divisors = |expression: &Term| Need::Implies(pre.clone(), all(divisors_are_nonzero(expression)));
        // What the conclusion needs, and the precondition and postcondition that each premise must have.
        let (mut needs, mut wanted) = (Vec::new(), Vec::new());
        match Command::of(program) {
            _ if rule == Rule::Consequence => {
                for inner in premises.iter().filter(|each| !each.is_wrong).map(|each| each.triple) {
                    needs.push(Need::Implies(pre.clone(), inner.pre.clone()));
                    needs.push(Need::Implies(inner.post.clone(), post.clone()));
                }
            }
            Command::Assign(name, value) => {
                needs.push(precondition(before_assignment(name, value, post, budget)?))
            }
            Command::Sequence(..) => {
                let mut start = Some(pre);
                for (index, each) in premises.iter().enumerate() {
                    let end = if index + 1 == premises.len() { post } else { &each.triple.post };
                    wanted.push([start.unwrap_or(&each.triple.pre).clone(), end.clone()]);
                    start = if each.is_wrong { None } else { Some(end) };
                }
            }
            Command::If(guard, ..) => {
                needs.push(divisors(guard));
                wanted.extend([guard, &not(guard)].map(|test| [Op::And.on([pre, test]), post.clone()]));
            }
            Command::While(guard, _) => {
                let exit = Op::And.on([pre, &not(guard)]);
                needs.extend([divisors(guard), Need::Same(tr!("the postcondition"), post.clone(), exit)]);
                let mut body = [Op::And.on([pre, guard]), pre.clone()];
                if rule == Rule::Total {
                    let Some((variant, first)) = measure(node, premises[0].triple) else { return Ok(None) };
                    needs.push(Need::Implies(body[0].clone(), Op::AtLeast.on([&variant, &Term::Int(0)])));
                    body = [(&body[0], Op::Equal), (&body[1], Op::Less)]
                        .map(|(known, op)| Op::And.on([known, &op.on([&variant, &first])]));
                }
                wanted.push(body);
            }
            Command::Choice(..) => wanted = vec![[pre.clone(), post.clone()]; 2],
            Command::Local(name, value, _) => {
                let inner = premises[0].triple;
                let is_new =
                    |new: &Name| *new != name && node.terms().iter().all(|term| !mentions(term, *new));
                let new = variables([&inner.pre, &inner.post]).into_iter().find(is_new);
                let outer = new.unwrap_or_else(|| Fresh::avoiding(node.terms()).like(name.text()));
                let local = Local { name, value, outer, budget };
                needs.push(divisors(value));
                wanted.push([local.entry(pre)?, local.hidden(post)?]);
            }
            _ => needs.push(precondition(post.clone())),
        }
        for (Premise { line, triple, .. }, [pre, post]) in
            premises.iter().zip(wanted).filter(|(each, _)| !each.is_wrong)
        {
            needs.push(Need::Same(tr!("the precondition of line {line}"), triple.pre.clone(), pre));
            needs.push(Need::Same(tr!("the postcondition of line {line}"), triple.post.clone(), post));
        }
        Ok(Some(needs))
    }

    /// Whether each condition written after a rule's name is one that the rule asks for.
    fn side_conditions(&self, step: Step, written: &[Term]) -> Result<Verdict, Stop> {
        let mut verdict = Verdict::Right;
        if written.is_empty() || step.premises.iter().any(|each| each.is_wrong) {
            return Ok(verdict);
        }
        let needs = self.needs(step)?.unwrap_or_default();
        let same = |found: &Term, wanted: &Term| Need::Same(String::new(), found.clone(), wanted.clone());
        'conditions: for condition in written.iter().flat_map(conjuncts) {
            let mut undecided = None;
            for need in &needs {
                if let (Need::Implies(hypothesis, goal), (Op::Implies, [from, to])) =
                    (need, parts(&condition))
                {
                    match self.meet(None, vec![same(from, hypothesis), same(to, goal)])? {
                        Verdict::Right => continue 'conditions,
                        Verdict::Wrong(_) => {}
                        other => undecided = Some(other),
                    }
                }
            }
            let Some(undecided) = undecided else {
                let (condition, rule) = (shown(&condition), step.rule.name());
                return Ok(Verdict::Wrong(tr_line!("{condition} is not a side condition of `{rule}` here.")));
            };
            verdict = undecided;
        }
        Ok(verdict)
    }

    /// Whether an answer's conclusion is the triple that was asked.
    pub fn answers(&self, root: &Triple, question: &Triple) -> Result<Verdict, Stop> {
        if !is_same_command(&root.program, &question.program) {
            let command = code(self.system, &question.program);
            return Ok(Verdict::Wrong(tr_line!("this answers another question. The command is {command}.")));
        }
        let pre = Need::Same(tr!("the precondition"), root.pre.clone(), question.pre.clone());
        let post = Need::Same(tr!("the postcondition"), root.post.clone(), question.post.clone());
        self.meet(None, vec![pre, post])
    }

    /// Whether an assertion that stands as a premise is valid.
    pub fn condition(&self, assertion: &Term) -> Result<Verdict, Stop> {
        self.meet(None, vec![Need::Implies(Term::truth(true), assertion.clone())])
    }

    /// Whether the needs of a rule are met; with no rule, those of the question.
    fn meet(&self, rule: Option<Rule>, needs: Vec<Need>) -> Result<Verdict, Stop> {
        let mut verdict = Verdict::Right;
        for need in needs {
            let (Need::Implies(one, other) | Need::Same(_, one, other)) = &need;
            let validity = match (self.solver.validity(one, other)?, &need) {
                (Validity::Valid, Need::Same(..)) => self.solver.validity(other, one)?,
                (validity, _) => validity,
            };
            match validity {
                Validity::Valid => {}
                Validity::Open(reason) => verdict = Verdict::Undecided(reason),
                Validity::Broken(state, undefined) => {
                    let (state, undefined) = (written(self.system, &state), undefined.as_ref().map(shown));
                    return Ok(Verdict::Wrong(slip(rule, need, state, undefined)));
                }
            }
        }
        Ok(verdict)
    }
}

/// Says that a need is not met in a state, where some term may have no value.
fn slip(rule: Option<Rule>, need: Need, state: Line, undefined: Option<Line>) -> Line {
    match need {
        Need::Same(place, found, wanted) => {
            let (found, wanted) = (shown(&found), shown(&wanted));
            match (rule.map(Rule::name), undefined) {
                (Some(rule), None) => tr_line!("by `{rule}`, {place} should be {wanted}, and is {found}."),
                (Some(rule), Some(term)) => {
                    tr_line!(
                        "by `{rule}`, {place} is {found}, and that differs from {wanted} at {state}, where {term} has no value."
                    )
                }
                (None, None) => {
                    tr_line!("this answers another question: {place} should be {wanted}, and is {found}.")
                }
                (None, Some(term)) => {
                    tr_line!(
                        "this answers another question: {place} is {found}, and that differs from {wanted} at {state}, where {term} has no value."
                    )
                }
            }
        }
        Need::Implies(known, goal) => {
            let claim =
                shown(&if Op::of(&known) == Op::True { goal } else { Op::Implies.over([known, goal]) });
            match undefined {
                None => tr_line!("this needs {claim}, which does not hold at {state}."),
                Some(term) => {
                    tr_line!("this needs {claim}, which at {state} depends on {term}, and that has no value.")
                }
            }
        }
    }
}
