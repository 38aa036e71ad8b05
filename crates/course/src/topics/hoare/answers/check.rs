//! Checks one node of a student's Hoare tree. Assertions that are proved equivalent count as the same.

use super::orders::{bodies, orders};
use super::{Rule, Triple, after_divisors};
use crate::topics::assertions::command::{Command, sequence};
use crate::topics::assertions::decide::Validity;
use crate::topics::assertions::formula::{
    Fresh, Op, all, conjuncts, divisors_are_nonzero, mentions, not, parts, replaced, variables,
};
use crate::topics::assertions::layout::{code, sentence, written};
use crate::topics::assertions::notation::shown;
use crate::topics::assertions::solver::{Doubt, Solver};
use engine::{Stop, System, Term};
use report::Line;

pub enum Mark {
    Right,
    Wrong(Line),
    Undecided(Doubt),
}

/// A premise, with its line. One that is itself wrong is not held against its conclusion.
#[derive(Clone, Copy)]
pub struct Premise<'t> {
    pub line: usize,
    pub triple: &'t Triple,
    pub is_wrong: bool,
}

/// What a rule needs.
pub(super) enum Need {
    /// The assertion that was written in this place, and the one that should be.
    Same(String, Term, Term),
    Implies(Term, Term),
}

pub struct Checker<'a> {
    pub system: &'a System,
    pub solver: &'a Solver<'a>,
}

/// The rule that a student names.
pub fn rule_named(name: &str) -> Option<Rule> {
    let name = name.trim_matches(['[', ']', '(', ')']).to_lowercase();
    let name = name.trim_end_matches("_h").trim_end_matches("_p").replace('_', "-");
    match name.as_str() {
        "assign" | "assignment" | "aff" | "asgn" => Some(Rule::Assign),
        "seq" | "sequence" | "composition" => Some(Rule::Compose),
        "conseq" | "consequence" => Some(Rule::Consequence),
        _ => Rule::ALL.into_iter().find(|rule| rule.name() == name),
    }
}

pub fn is_same_command(one: &Term, other: &Term) -> bool {
    sequence(one) == sequence(other)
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
    /// Whether a node follows by a rule from its premises, in any order. With `may_lack`, a hole stands for some.
    pub fn node(
        &self,
        rule: Rule,
        node: &Triple,
        premises: &[Premise],
        may_lack: bool,
    ) -> Result<Mark, Stop> {
        let mut best = None;
        for order in orders(rule, node, premises) {
            match self.in_order(rule, node, &order, may_lack)? {
                Mark::Right => return Ok(Mark::Right),
                mark @ Mark::Undecided(_) => best = Some(mark),
                mark => best = best.or(Some(mark)),
            }
        }
        best.map_or_else(|| self.in_order(rule, node, premises, may_lack), Ok)
    }

    /// Whether a conclusion says anything: not if its precondition is never true for want of a value.
    pub fn conclusion(&self, root: &Triple) -> Result<Mark, Stop> {
        Ok(self.solver.missing_value(&root.pre)?.map_or(Mark::Right, |operation| {
            Mark::Wrong(sentence("the precondition depends on {}, which has no value.", [shown(&operation)]))
        }))
    }

    fn in_order(
        &self,
        rule: Rule,
        node: &Triple,
        premises: &[Premise],
        may_lack: bool,
    ) -> Result<Mark, Stop> {
        let (name, fitting) = (rule.name(), rule_for(node, premises));
        let is_loop = |rule| matches!(rule, Rule::While | Rule::Total);
        if rule != Rule::Consequence
            && rule != rule_for(node, &[])
            && !(is_loop(rule) && is_loop(rule_for(node, &[])))
        {
            return Ok(Mark::Wrong(Line::prose(&format!(
                "the rule `{name}` does not apply here. The rule that would apply is `{}`.",
                fitting.name()
            ))));
        }
        let bodies = match Command::of(&node.program) {
            _ if rule == Rule::Consequence => vec![node.program.clone()],
            Command::Sequence(..) => Vec::new(),
            _ => bodies(&node.program),
        };
        let fits = match rule {
            Rule::Compose => {
                premises.len() > 1
                    && premises
                        .iter()
                        .flat_map(|each| sequence(&each.triple.program))
                        .eq(sequence(&node.program))
            }
            _ => {
                premises.len() == bodies.len()
                    && premises
                        .iter()
                        .zip(&bodies)
                        .all(|(each, body)| is_same_command(&each.triple.program, body))
            }
        };
        if !fits && (may_lack || premises.iter().any(|each| each.is_wrong)) {
            return Ok(Mark::Right);
        }
        if !fits {
            let wanted = Line::joined(bodies.iter().map(|body| code(self.system, body)), " and one about ");
            return Ok(Mark::Wrong(match rule {
                Rule::Compose => {
                    Line::prose("the rule `comp` needs a premise for each part of the sequence.")
                }
                Rule::Skip | Rule::Assign if fitting == Rule::Consequence => {
                    tr_line!("`{name}` is an axiom. The rule that would apply is `cons`.")
                }
                Rule::Skip | Rule::Assign => {
                    tr_line!("`{name}` is an axiom, and has no premise.")
                }
                _ => sentence(&format!("the rule `{name}` needs exactly one premise about {{}}."), [wanted]),
            }));
        }
        match self.needs(rule, node, premises)? {
            Some(needs) => self.meet(needs),
            None => Ok(Mark::Wrong(Line::prose(
                "the rule `while-total` needs `a < v` after the body, for a variant `a` and a fresh `v`.",
            ))),
        }
    }

    pub(super) fn needs(
        &self,
        rule: Rule,
        node: &Triple,
        premises: &[Premise],
    ) -> Result<Option<Vec<Need>>, Stop> {
        let (Triple { pre, post, program, .. }, budget) = (node, self.solver.budget);
        let own = |which: &str, found: &Term, wanted: Term| {
            Need::Same(format!("by `{}`, the {which}", rule.name()), found.clone(), wanted)
        };
        let (mut needs, mut wanted) = (Vec::new(), Vec::new());
        let divisors = |expression: &Term| Need::Implies(pre.clone(), all(divisors_are_nonzero(expression)));
        match (rule, Command::of(program)) {
            (Rule::Consequence, _) => {
                let inner = premises.iter().filter(|each| !each.is_wrong).map(|each| each.triple);
                needs.extend(inner.flat_map(|inner| {
                    [
                        Need::Implies(pre.clone(), inner.pre.clone()),
                        Need::Implies(inner.post.clone(), post.clone()),
                    ]
                }));
            }
            (_, Command::Assign(name, value)) => {
                needs.push(own(
                    "precondition",
                    pre,
                    after_divisors(value, replaced(post, &[(name, value.clone())], budget)?),
                ));
            }
            (_, Command::Sequence(..)) => {
                for (index, each) in premises.iter().enumerate() {
                    let before = index.checked_sub(1).map(|earlier| &premises[earlier]);
                    let start = before.map_or(pre, |before| {
                        if before.is_wrong { &each.triple.pre } else { &before.triple.post }
                    });
                    wanted.push([
                        start.clone(),
                        if index + 1 == premises.len() { post } else { &each.triple.post }.clone(),
                    ]);
                }
            }
            (_, Command::If(guard, ..)) => {
                needs.push(divisors(guard));
                wanted
                    .extend([guard.clone(), not(guard)].map(|test| [Op::And.on([pre, &test]), post.clone()]));
            }
            (_, Command::While(guard, _)) => {
                needs.extend([divisors(guard), own("postcondition", post, Op::And.on([pre, &not(guard)]))]);
                let mut body = [Op::And.on([pre, guard]), pre.clone()];
                if rule == Rule::Total {
                    let Some((variant, first)) = measure(node, premises[0].triple) else { return Ok(None) };
                    needs.push(Need::Implies(body[0].clone(), Op::AtLeast.on([&variant, &Term::Int(0)])));
                    body = [(&body[0], Op::Equal), (&body[1], Op::Less)]
                        .map(|(known, op)| Op::And.on([known, &op.on([&variant, &first])]));
                }
                wanted.push(body);
            }
            (_, Command::Choice(..)) => wanted = vec![[pre.clone(), post.clone()]; 2],
            (_, Command::Local(name, value, _)) => {
                let inner = premises[0].triple;
                let new = variables([&inner.pre, &inner.post]).into_iter().find(|new| {
                    *new != name && [pre, post, program].iter().all(|term| !mentions(term, *new))
                });
                let outer = new.unwrap_or_else(|| Fresh::avoiding([pre, post, program]).like(name.text()));
                let hidden = |term: &Term| replaced(term, &[(name, outer.into())], budget);
                needs.push(divisors(value));
                wanted.push([
                    Op::And.over([hidden(pre)?, Op::Equal.over([name.into(), hidden(value)?])]),
                    hidden(post)?,
                ]);
            }
            _ => needs.push(own("precondition", pre, post.clone())),
        }
        for (each, [pre, post]) in premises.iter().zip(wanted).filter(|(each, _)| !each.is_wrong) {
            let theirs =
                [("precondition", &each.triple.pre, pre), ("postcondition", &each.triple.post, post)];
            needs.extend(
                theirs.map(|(which, found, wanted)| {
                    own(&format!("{which} of line {}", each.line), found, wanted)
                }),
            );
        }
        Ok(Some(needs))
    }

    /// Whether an answer's conclusion is the triple that was asked.
    pub fn answers(&self, root: &Triple, question: &Triple) -> Result<Mark, Stop> {
        if !is_same_command(&root.program, &question.program) {
            return Ok(Mark::Wrong(sentence(
                "this answers another question. The command is {}.",
                [code(self.system, &question.program)],
            )));
        }
        let sides = [("pre", &root.pre, &question.pre), ("post", &root.post, &question.post)];
        self.meet(
            sides
                .map(|(which, found, wanted)| {
                    Need::Same(
                        format!("this answers another question: the {which}condition"),
                        found.clone(),
                        wanted.clone(),
                    )
                })
                .into(),
        )
    }

    /// Whether an assertion that stands as a premise is valid.
    pub fn condition(&self, assertion: &Term) -> Result<Mark, Stop> {
        self.meet(vec![Need::Implies(Term::truth(true), assertion.clone())])
    }

    pub(super) fn meet(&self, needs: Vec<Need>) -> Result<Mark, Stop> {
        let mut mark = Mark::Right;
        for need in needs {
            let validity = match &need {
                Need::Implies(hypothesis, goal) => self.solver.validity(hypothesis, goal)?,
                Need::Same(_, found, wanted) => match self.solver.validity(found, wanted)? {
                    Validity::Valid => self.solver.validity(wanted, found)?,
                    other => other,
                },
            };
            match (validity, need) {
                (Validity::Valid, _) => {}
                (Validity::Open(doubt), _) => mark = Mark::Undecided(doubt),
                (Validity::Broken(state, Some(operation)), Need::Same(place, found, wanted)) => {
                    return Ok(Mark::Wrong(sentence(
                        &format!(
                            "{place} is {{}}, and that differs from {{}} at {{}}, where {{}} has no value."
                        ),
                        [shown(&found), shown(&wanted), written(self.system, &state), shown(&operation)],
                    )));
                }
                (Validity::Broken(..), Need::Same(place, found, wanted)) => {
                    return Ok(Mark::Wrong(sentence(
                        &format!("{place} should be {{}}, and is {{}}."),
                        [shown(&wanted), shown(&found)],
                    )));
                }
                (Validity::Broken(state, undefined), Need::Implies(hypothesis, goal)) => {
                    let claim = if Op::of(&hypothesis) == Op::True {
                        goal
                    } else {
                        Op::Implies.over([hypothesis, goal])
                    };
                    let (claim, state) = (shown(&claim), written(self.system, &state));
                    return Ok(Mark::Wrong(match undefined {
                        None => sentence("this needs {}, which does not hold at {}.", [claim, state]),
                        Some(operation) => sentence(
                            "this needs {}, which at {} depends on {}, and that has no value.",
                            [claim, state, shown(&operation)],
                        ),
                    }));
                }
            }
        }
        Ok(mark)
    }
}
