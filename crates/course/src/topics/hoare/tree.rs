//! A proof as a tree that fits the page, and as text.

use itertools::Itertools;

use super::listing::NumberedProof;
use super::prover::{Node, NodeId, Proof};
use super::rules::Rule;
use crate::figures::legend::{Legend, MapStyle};
use crate::topics::assertions::{
    Command, Op, braced, enclosed, fitted, math, shown, shown_naming, sign, spaced, typed,
};
use engine::print::Printer;
use engine::{System, Term};
use report::{Block, Facts, Inference, Line, NodeFact, Room, Standing};

const MOST_NODES: usize = 70;
/// In characters: what is wider gets a name.
const WIDEST_ASSERTION: usize = 24;
const WIDEST_COMMAND: usize = 28;
const WORTH_A_NAME: usize = 10;

/// Writes triples, with names for their long parts.
pub struct Names<'a> {
    system: &'a System,
    commands: Legend<'a>,
    /// Each with its name, and whether the legend must explain that.
    assertions: Vec<(Term, Line, bool)>,
    is_naming: bool,
    numbered: usize,
}

impl<'a> Names<'a> {
    pub fn new(system: &'a System) -> Self {
        let commands = Legend::new(system, MapStyle::Written);
        Self { system, commands, assertions: Vec::new(), is_naming: false, numbered: 0 }
    }

    /// From now on, long assertions are named, and so are the long operands of these commands.
    pub fn abbreviate<'t>(&mut self, commands: impl DoubleEndedIterator<Item = &'t Term>) {
        self.is_naming = true;
        commands.rev().for_each(|command| self.commands.shorten(command, WIDEST_COMMAND));
    }

    fn known(&self, assertion: &Term) -> Option<Line> {
        self.assertions.iter().find(|(known, ..)| known == assertion).map(|(_, name, _)| name.clone())
    }

    /// Whether an assertion has no name yet, and is wider than this.
    fn is_wider(&self, assertion: &Term, columns: usize) -> bool {
        self.known(assertion).is_none() && self.written(assertion).width() > columns
    }

    fn offer(&mut self, assertion: &Term, name: Line) {
        if self.is_wider(assertion, WORTH_A_NAME) {
            self.assertions.push((assertion.clone(), name, true));
        }
    }

    fn written(&self, assertion: &Term) -> Line {
        shown_naming(assertion, &|part| self.known(part))
    }

    fn assertion(&mut self, assertion: &Term) -> Line {
        if self.is_naming && self.is_wider(assertion, WIDEST_ASSERTION) {
            self.numbered += 1;
            self.assertions.push((assertion.clone(), Line::indexed("A", self.numbered), true));
        }
        braced(self.written(assertion))
    }

    pub fn triple(&mut self, [pre, command, post]: [&Term; 3]) -> Line {
        let sort = self.system.grammar().program_sort();
        spaced([self.assertion(pre), self.commands.line(command, sort), self.assertion(post)])
    }

    /// Writes the precondition of an assignment as `Q[a/x]`, if its postcondition is named Q.
    fn offer_substitution(&mut self, node: &Node) {
        if let (Rule::Assign, Command::Assign(name, value), Some(post)) =
            (node.rule, Command::of(&node.command), self.known(&node.post))
            && !value.subterms().any(|part| matches!(Op::of(part), Op::Divide | Op::Remainder))
        {
            // Without brackets, `x − 1/x` would read as a division.
            let value = if value.args().is_empty() { shown(value) } else { enclosed("(", shown(value), ")") };
            let line = post.and(enclosed("[", Line::joined([value, shown(&name.into())], "/"), "]"));
            if line.width() < WIDEST_ASSERTION && self.is_wider(&node.pre, line.width()) {
                self.assertions.push((node.pre.clone(), line, false));
            }
        }
    }

    pub fn finish(self) -> Vec<Block> {
        let entry = |(assertion, name, _): &(Term, Line, bool)| {
            let meaning = shown_naming(assertion, &|part| self.known(part).filter(|_| part != assertion));
            [name.clone(), sign(":"), meaning]
        };
        let mut lines: Vec<_> =
            self.assertions.iter().filter(|(.., is_listed)| *is_listed).map(entry).collect();
        let mut blocks = self.commands.finish();
        match blocks.first_mut() {
            Some(Block::Equations(commands)) => commands.append(&mut lines),
            _ if lines.is_empty() => {}
            _ => blocks.push(Block::Equations(lines)),
        }
        blocks
    }
}

impl NumberedProof<'_> {
    pub fn tree(&self) -> Vec<Block> {
        let (proof, mut names) = (&self.attempt.proof, Names::new(self.system));
        let (nodes, n) = (proof.preorder().map(|(_, node)| node).collect_vec(), proof.nodes.len());
        if n > MOST_NODES {
            return vec![Block::Caption(tr_line!(
                "The proof tree has {n} node, too many to draw: `--source` gives it as text."
                    | "The proof tree has {n} nodes, too many to draw: `--source` gives it as text."
            ))];
        }
        let shorten = |names: &mut Names| {
            names.abbreviate(nodes.iter().map(|node| &node.command));
            let loops = nodes.iter().filter(|node| matches!(node.rule, Rule::While | Rule::Total));
            for (node, number) in loops.zip(1..) {
                names.offer(
                    &node.pre,
                    if proof.loops.len() == 1 { math("I") } else { Line::indexed("I", number) },
                );
            }
            names.offer(&nodes[0].pre, math("P"));
            names.offer(&nodes[0].post, math("Q"));
            nodes.iter().rev().for_each(|node| names.offer_substitution(node));
        };
        let tree = fitted(&mut names, |names| self.draw(proof.root, names), shorten);
        [vec![Block::Title(tr!("Proof tree"))], tree, names.finish()].concat()
    }

    fn draw(&self, id: NodeId, names: &mut Names) -> Inference {
        let node = &self.attempt.proof.nodes[id];
        let obligations = [&node.before[..], &node.after].concat();
        let mut drawn = node.rule.inference(names.triple(node.terms()));
        if obligations.iter().all(|id| self.attempt.verdicts[*id].is_valid()) {
            drawn.conditions = Line::joined(obligations.iter().map(|id| self.number(*id)), " ");
        } else {
            (drawn.standing, drawn.conditions) = (Standing::Open, self.references(&obligations));
        }
        Inference {
            premises: node.premises.iter().map(|premise| self.draw(*premise, names)).collect(),
            ..drawn
        }
    }
}

/// A triple in ASCII, if each part has no more than `room` characters.
pub fn typed_triple(system: &System, [pre, command, post]: [&Term; 3], room: usize) -> Option<String> {
    let command = Printer::ascii(system).within(room).at_any_depth().whole(command)?;
    Some(format!("{{ {} }} {command} {{ {} }}", typed(pre, room)?, typed(post, room)?))
}

/// Lists a proof's nodes for `--format json`, in ASCII.
pub fn list_nodes(system: &System, proof: &Proof, facts: &mut Facts) {
    let mut room = Room::default();
    let fact = |(depth, node): (usize, &Node)| {
        room.entry()?;
        let judgement = room.take(typed_triple(system, node.terms(), room.bytes()))?;
        Some(NodeFact { depth, rule: Some(node.rule.name().into()), judgement })
    };
    let nodes: Vec<_> = proof.preorder().map_while(fact).collect();
    facts.truncated |= nodes.len() < proof.nodes.len();
    facts.nodes = Some(nodes);
}
