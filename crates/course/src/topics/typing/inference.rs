//! Inference in three stages, as a figure: the labelled tree, its constraints, and their unification.

use super::constraints::{Constraints, EarlyEnd, generate};
use super::derivation::{conflict, marked, unbound};
use super::goals::{admit, first_free_variable};
use crate::figures::syntax_tree;
use crate::figures::wording::brief;
use crate::topics::unification;
use crate::topics::unification::solution::{Ending, Equation, Rule, Solution, solve};
use engine::print::{Printer, rule_name};
use engine::run::solve::{Store, unshared_size, variable_name};
use engine::{Budget, Name, SortId, Stop, System, Term};
use report::{Block, Font, Line, Script, SyntaxTree, Table};

const TYPE_ROOM: usize = 120;
const MOST_NODES: usize = 120;
const MOST_LEVELS: usize = 24;
const MOST_ROWS: usize = 120;

pub struct Inference<'a> {
    system: &'a System,
    budget: &'a Budget<'a>,
    first_variable: usize,
    pub constraints: Constraints,
    pub solution: Solution,
}

pub enum Found {
    Type(Term),
    /// Why there is none, and the program with the place marked.
    NoType(Line, Line),
    /// This subterm's rules give no constraints.
    NotDirected(Term),
}

impl<'a> Inference<'a> {
    pub fn new(system: &'a System, budget: &'a Budget<'a>, goal: &Term) -> Self {
        let first_variable = first_free_variable(goal);
        let constraints = generate(system, budget, goal, first_variable);
        let solution = match constraints.early_end {
            None | Some(EarlyEnd::Unsolvable) => solve(&constraints.equations, budget),
            Some(_) => Solution { count: 0, ending: Ending::Solved(Vec::new()) },
        };
        Self { system, budget, first_variable, constraints, solution }
    }

    /// A type whose unknowns are T₁, T₂ and so on.
    pub fn line(&self, its_type: &Term) -> Line {
        let mut namer = |part: &Term, _| match part {
            Term::Unknown(unknown) => {
                Some(Line::of(Font::Math, "T").script(Script::Sub, self.subscript(*unknown)))
            }
            _ => None,
        };
        Printer::styled(self.system).within(TYPE_ROOM).naming(&mut namer).line(its_type, SortId::ANY)
    }

    /// The same in ASCII, if it fits.
    pub fn text(&self, its_type: &Term, room: usize) -> Option<String> {
        if unshared_size(its_type) > room as u64 {
            return None;
        }
        let named = its_type.replace(&mut |part| match part {
            Term::Unknown(unknown) => {
                Some(Name::new(&format!("T{}", self.subscript(*unknown).replace(',', "_"))).into())
            }
            _ => None,
        });
        Printer::ascii(self.system).within(room).at_any_depth().whole(&named)
    }

    fn subscript(&self, unknown: usize) -> &str {
        self.constraints.names.get(&unknown).map_or("?", String::as_str)
    }

    fn place(&self, node: usize) -> Line {
        let nodes = &self.constraints.nodes;
        let steps = std::iter::successors(nodes[node].parent, |(parent, _)| nodes[*parent].parent)
            .map(|(_, operand)| operand);
        let path: Vec<_> = steps.collect::<Vec<_>>().into_iter().rev().map_while(|operand| operand).collect();
        marked(self.system, &nodes[0].term, &path)
    }

    /// The root's type under the unifier, with its unknowns.
    fn solved(&self) -> Option<&Term> {
        let (Ending::Solved(unifier), None) = (&self.solution.ending, &self.constraints.early_end) else {
            return None;
        };
        let root = &self.constraints.nodes[0].unknown;
        Some(
            unifier
                .iter()
                .find(|(unknown, _)| Term::Unknown(*unknown) == *root)
                .map_or(root, |(_, its_type)| its_type),
        )
    }

    pub fn found(&self) -> Result<Found, Stop> {
        let (system, last) = (self.system, self.constraints.nodes.len().saturating_sub(1));
        match (&self.constraints.early_end, &self.solution.ending, self.solved()) {
            (Some(EarlyEnd::Stopped(stop)), ..) | (_, Ending::Stopped(stop), _) => Err(*stop),
            (Some(EarlyEnd::Unbound(variable)), ..) => {
                Ok(Found::NoType(unbound(system, variable), self.place(last)))
            }
            (_, Ending::Failed(rule, equation), _) => {
                let mut sides = [&equation.left, &equation.right];
                sides.sort_by_key(|side| !matches!(side, Term::Unknown(_)));
                let subterm = brief(system, &self.constraints.nodes[equation.tag].term);
                let conflict = conflict(
                    system,
                    *rule == Rule::Occurs,
                    sides.map(|side| self.line(side)),
                    sides,
                    self.first_variable,
                );
                Ok(Found::NoType(
                    tr_line!("A constraint of the subterm {subterm} cannot be met.").followed_by(conflict),
                    self.place(equation.tag),
                ))
            }
            (.., Some(its_type)) => {
                admit(its_type, self.budget)?;
                let budget = self.budget.renewed();
                let mut store = Store::new(system, &budget);
                let its_type = store.adopt([its_type])?;
                Ok(Found::Type(
                    store
                        .rewriter(|unknown, _| variable_name(self.first_variable + unknown).into())
                        .term(&its_type[0])?,
                ))
            }
            _ => Ok(Found::NotDirected(self.constraints.nodes[last].term.clone())),
        }
    }

    pub fn figure(&self) -> Vec<Block> {
        let (nodes, equations) = (&self.constraints.nodes, &self.constraints.equations);
        let mut blocks =
            vec![Block::Title(tr!("An unknown for each subterm")), Block::Syntax(self.tree(0, MOST_LEVELS))];
        if nodes.len() > MOST_NODES {
            blocks.push(Block::Caption(tr_line!("The first {MOST_NODES} nodes are drawn.")));
        }
        let row = |equation: &Equation| {
            let node = &nodes[equation.tag];
            let is_given =
                self.constraints.has_given_type && std::ptr::eq(equation, &equations[equations.len() - 1]);
            let rule = node
                .instance
                .filter(|_| !is_given)
                .map(|instance| rule_name(self.system, &self.system.rule(instance).name));
            let origin = Printer::styled(self.system)
                .within(44)
                .line(&node.term, self.system.grammar().program_sort());
            vec![
                self.line(&equation.left).then(Font::Sign, " ≟ ").and(self.line(&equation.right)),
                origin,
                rule.unwrap_or_else(|| tr_line!("given")),
            ]
        };
        if !equations.is_empty() {
            let header = vec![tr_line!("constraint"), tr_line!("from"), tr_line!("rule")];
            blocks.extend([
                Block::Title(tr!("Constraints")),
                Block::Table(Table { header, rows: equations.iter().take(MOST_ROWS).map(row).collect() }),
            ]);
        }

        if equations.len() > MOST_ROWS {
            let n = equations.len() - MOST_ROWS;
            blocks.push(Block::Caption(tr_line!("{n} more is not listed." | "{n} more are not listed.")));
        }
        if nodes
            .iter()
            .flat_map(|node| &node.bound)
            .any(|(_, its_type)| its_type.form().is_some_and(|form| form.holds_names()))
        {
            blocks.push(Block::Caption(tr_line!(
                "At each `let`, the constraints so far are solved, to find the scheme. Each use takes an instance with new unknowns."
            )));
        }
        if self.solution.count > 0 {
            blocks.push(Block::Title(tr!("Unification")));
            blocks.extend(unification::figure::figure(
                equations,
                &self.solution,
                0,
                &|its_type| self.line(its_type),
                self.budget,
            ));
        }
        let result = self
            .solved()
            .map(|its_type| self.line(&nodes[0].unknown).then(Font::Sign, " = ").and(self.line(its_type)));
        blocks.extend(result.map(Block::Text));
        blocks
    }

    fn tree(&self, index: usize, levels: usize) -> SyntaxTree {
        let nodes = &self.constraints.nodes[..self.constraints.nodes.len().min(MOST_NODES)];
        let children = (index + 1..nodes.len())
            .filter(|child| levels > 0 && nodes[*child].parent.is_some_and(|(parent, _)| parent == index));
        let bound = nodes[index].bound.iter().map(|(name, its_type)| {
            Line::of(Font::Variable, name.text()).then(Font::Sign, " : ").and(self.line(its_type))
        });
        let bound = Some(Line::joined(bound, ", "))
            .filter(|bound| !bound.is_empty())
            .map(|bound| Line::of(Font::Sign, "  [").and(bound).then(Font::Sign, "]"));
        let label = syntax_tree::label(self.system, &nodes[index].term)
            .then(Font::Sign, " : ")
            .and(self.line(&nodes[index].unknown));
        SyntaxTree {
            label: label.and(bound.unwrap_or_default()),
            children: children.map(|child| self.tree(child, levels - 1)).collect(),
        }
    }
}
