//! The proof trees of `bussproofs`, which lists premises before their conclusion.

use super::mathematics::{argument, first_token};

/// A browser's tab crashes on a tree a few times as high.
const MAX_HEIGHT: usize = 60;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Bar {
    #[default]
    Solid,
    Dashed,
    Absent,
}

/// A leaf has no premise and no bar. Its texts are formulas.
#[derive(Default)]
pub struct Node<'a> {
    pub premises: Vec<Node<'a>>,
    pub conclusion: &'a str,
    pub left_label: &'a str,
    pub right_label: &'a str,
    pub bar: Bar,
    height: usize,
}

pub struct Proof<'a> {
    pub root: Node<'a>,
    pub has_root_at_top: bool,
}

/// How many premises a command takes, if it makes a node.
pub fn arity(command: &str) -> Option<usize> {
    let names = ["Axiom", "UnaryInf", "BinaryInf", "TrinaryInf", "QuaternaryInf", "QuinaryInf"];
    let name = command.strip_prefix('\\')?;
    names.iter().position(|known| *known == name.strip_suffix('C').unwrap_or(name))
}

/// The proof that follows `\begin{prooftree}`, and what follows its `\end`; none if it is not one tree.
pub fn read(mut rest: &str) -> Option<(Proof<'_>, &str)> {
    let (mut nodes, mut next) = (Vec::<Node>::new(), Node::default());
    let (mut usual_bar, mut has_root_at_top) = (Bar::Solid, false);
    loop {
        let token;
        (token, rest) = first_token(rest.trim_start())?;
        match token {
            r"\LeftLabel" => (next.left_label, rest) = argument(rest)?,
            r"\RightLabel" => (next.right_label, rest) = argument(rest)?,
            r"\solidLine" => next.bar = Bar::Solid,
            r"\dashedLine" => next.bar = Bar::Dashed,
            r"\noLine" => next.bar = Bar::Absent,
            r"\alwaysSolidLine" => (next.bar, usual_bar) = (Bar::Solid, Bar::Solid),
            r"\alwaysDashedLine" => (next.bar, usual_bar) = (Bar::Dashed, Bar::Dashed),
            r"\alwaysNoLine" => (next.bar, usual_bar) = (Bar::Absent, Bar::Absent),
            r"\rootAtTop" => has_root_at_top = true,
            r"\rootAtBottom" => has_root_at_top = false,
            r"\end" => {
                let rest = rest.strip_prefix("{prooftree}")?;
                let root = nodes.pop().filter(|_| nodes.is_empty())?;
                return Some((Proof { root, has_root_at_top }, rest));
            }
            _ => {
                let premises = nodes.split_off(nodes.len().checked_sub(arity(token)?)?);
                let height = premises.iter().map(|premise| premise.height + 1).max().unwrap_or(0);
                if height > MAX_HEIGHT {
                    return None;
                }
                let conclusion;
                (conclusion, rest) = argument(rest)?;
                // Labels and bars wait for the next inference.
                let style = if premises.is_empty() {
                    Node { bar: Bar::Absent, ..Node::default() }
                } else {
                    std::mem::replace(&mut next, Node { bar: usual_bar, ..Node::default() })
                };
                nodes.push(Node { premises, conclusion, height, ..style });
            }
        }
    }
}
