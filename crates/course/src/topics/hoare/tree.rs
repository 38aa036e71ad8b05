//! A proof as a tree that fits the page, and as text.

use super::listing::Sheet;
use super::{Node, Proof, Rule, sheet};
use crate::figures::legend::{Legend, MapStyle};
use crate::topics::assertions::command::Command;
use crate::topics::assertions::formula::Op;
use crate::topics::assertions::layout::{sign, spaced};
use crate::topics::assertions::notation::{braced, shown, shown_naming, typed};
use engine::print::Printer;
use engine::{System, Term};
use report::{Block, Facts, Font, Inference, Line, NodeFact, Room, Standing, counted, fit};

const MOST_NODES: usize = 70;
/// In characters: what is wider gets a name.
const WIDEST_ASSERTION: usize = 24;
const WIDEST_COMMAND: usize = 28;
const WORTH_A_NAME: usize = 10;

/// Writes triples, with names for their long parts.
pub struct Names<'a> {
    commands: Legend<'a>,
    /// Each with its name, and whether the legend must explain that.
    assertions: Vec<(Term, Line, bool)>,
    is_naming: bool,
    numbered: usize,
}

impl<'a> Names<'a> {
    pub fn new(system: &'a System) -> Self {
        Self {
            commands: Legend::new(system, MapStyle::Written),
            assertions: Vec::new(),
            is_naming: false,
            numbered: 0,
        }
    }

    /// From now on long parts are named: these commands' operands, the last's first, and any assertion.
    pub fn abbreviate(&mut self, commands: &[&Term]) {
        self.is_naming = true;
        commands.iter().rev().for_each(|command| self.commands.shorten(command, WIDEST_COMMAND));
    }

    fn known(&self, assertion: &Term) -> Option<Line> {
        self.assertions.iter().find(|(known, ..)| known == assertion).map(|(_, name, _)| name.clone())
    }

    fn offer(&mut self, assertion: &Term, name: Line) {
        if self.known(assertion).is_none() && self.written(assertion).width() > WORTH_A_NAME {
            self.assertions.push((assertion.clone(), name, true));
        }
    }

    fn written(&self, assertion: &Term) -> Line {
        shown_naming(assertion, &mut |part| self.known(part))
    }

    fn assertion(&mut self, assertion: &Term) -> Line {
        if self.is_naming
            && self.known(assertion).is_none()
            && self.written(assertion).width() > WIDEST_ASSERTION
        {
            self.numbered += 1;
            self.assertions.push((assertion.clone(), Line::indexed("A", self.numbered), true));
        }
        braced(self.written(assertion))
    }

    pub fn triple(&mut self, system: &System, [pre, command, post]: [&Term; 3]) -> Line {
        spaced([
            self.assertion(pre),
            self.commands.line(command, system.grammar().program_sort()),
            self.assertion(post),
        ])
    }

    /// Names `Q[a/x]` so, where Q has a name of its own.
    fn offer_substitution(&mut self, node: &Node) {
        if let (Rule::Assign, Command::Assign(name, value), Some(post)) =
            (node.rule, Command::of(&node.command), self.known(&node.post))
            && !value.subterms().any(|part| matches!(Op::of(part), Op::Divide | Op::Remainder))
            && self.known(&node.pre).is_none()
        {
            // Bare, `x − 1/x` would read as a division.
            let value = match value.args() {
                [] => shown(value),
                _ => sign("(").and(shown(value)).and(sign(")")),
            };
            let line = post
                .and(sign("["))
                .and(value)
                .and(sign("/"))
                .then(Font::Variable, name.text())
                .and(sign("]"));
            if line.width() < self.written(&node.pre).width().min(WIDEST_ASSERTION) {
                self.assertions.push((node.pre.clone(), line, false));
            }
        }
    }

    pub fn finish(self) -> Vec<Block> {
        let entry = |(assertion, name, _): &(Term, Line, bool)| {
            let meaning = shown_naming(assertion, &mut |part| self.known(part).filter(|_| part != assertion));
            [name.clone(), sign(":"), meaning]
        };
        let mut lines: Vec<_> =
            self.assertions.iter().filter(|(.., is_listed)| *is_listed).map(entry).collect();
        let mut blocks = self.commands.finish();
        match blocks.first_mut() {
            Some(Block::Equations(commands)) => commands.append(&mut lines),
            _ => blocks.extend((!lines.is_empty()).then_some(Block::Equations(lines))),
        }
        blocks
    }
}

impl Sheet<'_> {
    pub fn tree(&self) -> Vec<Block> {
        let proof = &self.attempt.proof;
        if proof.nodes.len() > MOST_NODES {
            let nodes = counted(proof.nodes.len() as u64, "node", "nodes");
            return vec![Block::Caption(tr_line!(
                "The proof tree has {nodes}, too many to draw: `--source` gives it as text."
            ))];
        }
        let mut names = Names::new(self.system);
        if fit::width(&self.draw(proof.root, &mut names)) > fit::PAGE {
            let nodes: Vec<_> = proof.preorder().map(|(_, node)| node).collect();
            names.abbreviate(&nodes.iter().map(|node| &node.command).collect::<Vec<_>>());
            let loops = nodes.iter().filter(|node| matches!(node.rule, Rule::While | Rule::Total));
            for (node, number) in loops.zip(1..) {
                names.offer(
                    &node.pre,
                    if proof.loops.len() == 1 {
                        Line::of(Font::Math, "I")
                    } else {
                        Line::indexed("I", number)
                    },
                );
            }
            names.offer(&nodes[0].pre, Line::of(Font::Math, "P"));
            names.offer(&nodes[0].post, Line::of(Font::Math, "Q"));
            nodes.iter().rev().for_each(|node| names.offer_substitution(node));
        }
        let tree = fit::figures(self.draw(proof.root, &mut names));
        [vec![Block::Title("Proof tree".into())], tree, names.finish()].concat()
    }

    fn draw(&self, index: usize, names: &mut Names) -> Inference {
        let node = &self.attempt.proof.nodes[index];
        let obligations = [&node.before[..], &node.after].concat();
        let is_proved = obligations.iter().all(|index| self.attempt.verdicts[*index].is_valid());
        let numbers = Line::joined(obligations.iter().map(|index| Line::words(self.number(*index))), " ");
        Inference {
            conclusion: names.triple(self.system, [&node.pre, &node.command, &node.post]),
            standing: if is_proved { Standing::Proved } else { Standing::Open },
            rule: sheet::label(node.rule),
            tooltip: sheet::in_one_line(node.rule),
            conditions: if is_proved { numbers } else { self.references(&obligations) },
            premises: node.premises.iter().map(|premise| self.draw(*premise, names)).collect(),
        }
    }
}

/// A triple in ASCII, if each part has no more than `room` characters.
pub fn typed_triple(system: &System, [pre, command, post]: [&Term; 3], room: usize) -> Option<String> {
    let command = Printer::ascii(system).within(room).at_any_depth().whole(command)?;
    Some(format!("{{ {} }} {command} {{ {} }}", typed(pre, room)?, typed(post, room)?))
}

/// Lists a proof's nodes for programs, in ASCII.
pub fn nodes(system: &System, proof: &Proof, facts: &mut Facts) {
    let mut room = Room::default();
    let fact = |(depth, node): (usize, &Node)| {
        room.entry()?;
        let judgement =
            room.take(typed_triple(system, [&node.pre, &node.command, &node.post], room.bytes()))?;
        Some(NodeFact { depth, rule: Some(node.rule.name().into()), judgement })
    };
    let nodes: Vec<_> = proof.preorder().map_while(fact).collect();
    facts.truncated |= nodes.len() < proof.nodes.len();
    facts.nodes = Some(nodes);
}
