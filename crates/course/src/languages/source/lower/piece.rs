//! The pieces of a flat list of commands, and how a compound command is made of them.

use crate::languages::source::added::Extension;
use crate::languages::source::grammar::{Node, Rule};

/// The shape of an `if` with no `else`.
pub const ONE_ARMED_IF: &str = "if _ then _";

const BUILT_IN_SHAPES: [&str; 4] = [ONE_ARMED_IF, "if _ then _ else _", "while _ do _", "local _ := _ in _"];

/// What a piece does in its list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role<'a> {
    /// A whole command.
    Simple,
    Semicolon,
    Choice,
    /// It joins two commands as `or` does, into a form of this shape.
    Joins(&'a str),
    /// It begins a compound command, as `while b do` does.
    Opens(Part<'a>),
    /// It continues one, as `else` does.
    Continues(Part<'a>),
    /// It ends one, and stands for any of these words.
    Closes(&'static [&'static str]),
}

impl Role<'_> {
    pub fn is_between(self) -> bool {
        matches!(self, Self::Choice | Self::Joins(_))
    }
}

/// A stretch of a compound command's shape.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Part<'a> {
    pub shape: &'a str,
    pub takes_body: bool,
}

#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub node: Node<'a>,
    pub role: Role<'a>,
}

impl<'a> Piece<'a> {
    pub fn of(node: Node<'a>, added: &'a Extension) -> Self {
        let with_body = |shape| Part { shape, takes_body: true };
        let role = match node.rule() {
            Rule::semicolon => Role::Semicolon,
            Rule::or => Role::Choice,
            Rule::imp_while => Role::Opens(with_body("while _ do _")),
            Rule::imp_if => Role::Opens(with_body(ONE_ARMED_IF)),
            Rule::imp_local => Role::Opens(with_body("local _ := _ in _")),
            Rule::imp_else => Role::Continues(with_body("else _")),
            Rule::end_loop => Role::Closes(&["done", "od"]),
            Rule::end_if => Role::Closes(&["fi", "endif"]),
            Rule::imp_end => Role::Closes(&["end", "done", "od", "fi", "endif"]),
            Rule::added_joint => Role::Joins(&added.fragments[node.fragment()].shape),
            Rule::added_command | Rule::added_assignment => {
                let fragment = &added.fragments[node.fragment()];
                let part = Part { shape: &fragment.shape, takes_body: fragment.takes_body };
                if fragment.is_first { Role::Opens(part) } else { Role::Continues(part) }
            }
            _ => Role::Simple,
        };
        Self { node, role }
    }

    pub fn start(&self) -> usize {
        self.node.span().start
    }

    /// Whether it is commands in brackets.
    pub fn is_block(&self) -> bool {
        self.node.rule() == Rule::imp_block
    }

    /// Whether it is a head written as in C, with a `{` for its `then` or `do`.
    pub fn is_braced(&self) -> bool {
        self.node.children().iter().any(|child| child.rule() == Rule::brace_next)
    }
}

/// The shapes of a language's compound commands.
pub struct Shapes<'a>(Vec<&'a str>);

impl<'a> Shapes<'a> {
    /// IMP's own, and those added to it.
    pub fn of(added: &'a Extension) -> Self {
        Self(BUILT_IN_SHAPES.into_iter().chain(added.command_shapes()).collect())
    }

    /// Whether a command may end once it has this shape.
    pub fn is_whole(&self, shape: &str) -> bool {
        self.0.contains(&shape)
    }

    pub fn any_holds(&self, stretch: &str) -> bool {
        self.0.iter().any(|shape| shape.contains(stretch))
    }

    /// The ways in which a command that has this shape so far may go on.
    pub fn endings(&self, shape: &str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter_map(move |whole| whole.strip_prefix(shape)?.strip_prefix(' '))
    }

    /// The part that a piece adds to such a command, if it can; a mere closer adds no shape.
    pub fn next_part(&self, shape: &str, piece: Role<'a>) -> Option<Part<'a>> {
        let goes_on_with = |part: &str| {
            let mut rests = self.endings(shape).filter_map(|ending| ending.strip_prefix(part));
            rests.any(|rest| rest.is_empty() || rest.starts_with(' '))
        };
        let closer = |shape| Part { shape, takes_body: false };
        match piece {
            Role::Continues(part) => goes_on_with(part.shape).then_some(part),
            Role::Choice => goes_on_with("or _").then_some(Part { shape: "or _", takes_body: true }),
            Role::Closes(words) => {
                if let Some(word) = words.iter().find(|word| goes_on_with(word)) {
                    return Some(closer(word));
                }
                let fits = words.contains(&"done") && shape.ends_with("do _")
                    || words.contains(&"fi") && (shape.ends_with("then _") || shape.ends_with("else _"));
                (fits && self.is_whole(shape)).then_some(closer(""))
            }
            _ => None,
        }
    }
}
