//! Runs the grammars, compiled or extended, and gives one kind of tree for both.

use std::sync::LazyLock;

use pest::error::InputLocation;
use pest::iterators::Pairs;
use pest::{Parser, RuleType, Token};
use rustc_hash::FxHashMap;

use super::added::Extension;
use super::nesting::with_room_to_parse;
use report::Span;

#[derive(pest_derive::Parser)]
#[grammar = "languages/source/common.pest"]
#[grammar = "languages/source/added.pest"]
#[grammar = "languages/lea/grammar.pest"]
#[grammar = "languages/fun/grammar.pest"]
#[grammar = "languages/imp/grammar.pest"]
#[grammar = "languages/imp/assertions.pest"]
struct Grammar;

/// The text of every grammar of programs but `added.pest`.
pub const FIXED_GRAMMARS: &str = concat!(
    include_str!("common.pest"),
    include_str!("../lea/grammar.pest"),
    include_str!("../fun/grammar.pest"),
    include_str!("../imp/grammar.pest"),
);

/// What a matched rule leaves in the tree.
#[derive(Clone, Copy)]
struct Label {
    rule: Rule,
    /// The number that ends the name of a generated rule.
    number: usize,
    is_missing: bool,
}

static LABELS_BY_NAME: LazyLock<FxHashMap<String, Label>> = LazyLock::new(|| {
    let labelled = Rule::all_rules().iter().map(|&rule| {
        let name = format!("{rule:?}");
        let is_missing = name.starts_with("missing_");
        (name, Label { rule, number: 0, is_missing })
    });
    labelled.filter(|(name, _)| !name.starts_with("kw_") && name != "EOI").collect()
});

static LABELS: LazyLock<FxHashMap<Rule, Label>> =
    LazyLock::new(|| LABELS_BY_NAME.values().map(|&label| (label.rule, label)).collect());

fn label_named(name: &str) -> Option<Label> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = name[stem.len()..].parse().unwrap_or(0);
    LABELS_BY_NAME.get(stem).map(|&label| Label { number, ..label })
}

/// The matched rules, in preorder.
pub struct Tree(Vec<Entry>);

struct Entry {
    label: Label,
    span: Span,
    /// How many entries lie below this one.
    descendants: usize,
}

/// A matched rule and all that lies below it.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    entry: &'t Entry,
    below: &'t [Entry],
}

/// Why a grammar did not read a text.
pub enum ParseError {
    Stop(Stop),
    /// The stack ran out at this offset.
    TooDeep(usize),
}

/// The first place where a text departs from its grammar.
pub struct Stop {
    /// A `missing_` rule, and its number if it was generated.
    pub missing: Rule,
    pub number: usize,
    pub at: usize,
    /// The construct that was being read, and where it begins.
    pub inside: Option<(Rule, usize)>,
    /// What was last read whole.
    pub after: Option<Rule>,
}

impl Tree {
    pub fn roots(&self) -> Vec<Node<'_>> {
        siblings(&self.0)
    }
}

impl<'t> Node<'t> {
    pub fn rule(self) -> Rule {
        self.entry.label.rule
    }

    /// Where it matched, without the space that follows.
    pub fn span(self) -> Span {
        self.entry.span.clone()
    }

    pub fn children(self) -> Vec<Node<'t>> {
        siblings(self.below)
    }

    /// Every node below, in preorder, each without its own children.
    pub fn descendants(self) -> impl Iterator<Item = Node<'t>> {
        self.below.iter().map(|entry| Node { entry, below: &[] })
    }

    /// Which fragment of an added form this node is.
    pub fn fragment(self) -> usize {
        self.below.last().map_or(0, |mark| mark.label.number)
    }
}

/// The outermost nodes of a run of entries.
fn siblings(mut entries: &[Entry]) -> Vec<Node<'_>> {
    let mut nodes = Vec::new();
    while let Some((entry, rest)) = entries.split_first() {
        let (below, following) = rest.split_at(entry.descendants);
        nodes.push(Node { entry, below });
        entries = following;
    }
    nodes
}

/// Whether a rule of the plain grammars matches all of a text.
pub fn matches_whole(rule: Rule, text: &str) -> bool {
    Grammar::parse(rule, text).is_ok_and(|pairs| pairs.as_str().len() == text.len())
}

/// Reads a text that stands at `offset` in its source, from the rule `start`.
pub fn run(start: Rule, text: &str, offset: usize, added: &Extension) -> Result<Tree, ParseError> {
    // The grammars accept every text, so pest fails only when its stack runs out.
    let too_deep = |(InputLocation::Pos(at) | InputLocation::Span((at, _)))| ParseError::TooDeep(offset + at);
    with_room_to_parse(|| match &added.machine {
        None => {
            let pairs = Grammar::parse(start, text).map_err(|error| too_deep(error.location))?;
            build(pairs, text, offset, |rule| LABELS.get(&rule).copied())
        }
        Some(machine) => {
            let start = format!("{start:?}");
            let pairs = machine.parse(&start, text).map_err(|error| too_deep(error.location))?;
            build(pairs, text, offset, label_named)
        }
    })
}

/// Copies pest's matches into a tree, stopping at the first mistake.
fn build<R: RuleType>(
    pairs: Pairs<R>,
    text: &str,
    offset: usize,
    label_of: impl Fn(R) -> Option<Label>,
) -> Result<Tree, ParseError> {
    let mut entries: Vec<Entry> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    let mut after = None;
    for token in pairs.tokens() {
        let (Token::Start { rule, pos } | Token::End { rule, pos }) = &token;
        let (Some(label), at) = (label_of(*rule), offset + pos.pos()) else {
            continue;
        };
        if label.is_missing {
            let parent = open.last().map(|&index| &entries[index]);
            return Err(ParseError::Stop(Stop {
                missing: label.rule,
                number: label.number,
                at,
                inside: parent.map(|parent| (parent.label.rule, parent.span.start)),
                after,
            }));
        }
        if let Token::Start { .. } = token {
            open.push(entries.len());
            entries.push(Entry { label, span: at..at, descendants: 0 });
        } else if let Some(index) = open.pop() {
            let descendants = entries.len() - index - 1;
            let entry = &mut entries[index];
            entry.span.end += text[entry.span.start - offset..pos.pos()].trim_end().len();
            entry.descendants = descendants;
            after = Some(label.rule);
        }
    }
    Ok(Tree(entries))
}
