//! Which head each `else`, `done`, `fi` or `end` belongs to.

use super::piece::{Part, Piece, Role, Shapes};
use crate::languages::source::diagnosis::closers::{ambiguous_closer, stray_closer, unfinished_form};
use crate::languages::source::grammar::Rule;
use crate::languages::source::nesting::MAX_NESTING;
use crate::languages::source::text::Source;
use report::Diagnostic;

/// For each piece that has a body, the piece that ends that body and what it adds to the shape.
pub type Links<'a> = Vec<Option<(usize, Part<'a>)>>;

/// A compound command that later pieces may still continue.
struct Head {
    first: usize,
    /// The piece whose body is being read.
    last: usize,
    shape: String,
    indentation: usize,
    is_braced: bool,
}

/// A closer that the head at `inner` and the one at `outer` could both claim.
struct Ambiguity {
    closer: usize,
    inner: usize,
    outer: usize,
    /// The ambiguity goes away if this piece's body gets an end of its own.
    unless_closed: Option<usize>,
}

struct Matching<'a, 'p> {
    source: &'p Source<'p>,
    shapes: &'p Shapes<'a>,
    pieces: &'p [Piece<'a>],
    follows_indentation: bool,
    open: Vec<Head>,
    links: Links<'a>,
    ambiguities: Vec<Ambiguity>,
}

/// Links each head to the pieces that continue and close it.
///
/// A piece goes to the innermost head that can take it. Where it is lined up with an outer head
/// instead, and the program can be read so, the indentation decides or the ambiguity is reported.
pub fn link<'a>(source: &Source, shapes: &Shapes<'a>, pieces: &[Piece<'a>]) -> Result<Links<'a>, Diagnostic> {
    let attempt = |follows_indentation| {
        let mut matching = Matching {
            source,
            shapes,
            pieces,
            follows_indentation,
            open: Vec::new(),
            links: vec![None; pieces.len()],
            ambiguities: Vec::new(),
        };
        matching.run().map(|()| (matching.links, matching.ambiguities))
    };
    let (links, ambiguities) = attempt(true).or_else(|_| attempt(false))?;
    let stands = |ambiguity: &&Ambiguity| ambiguity.unless_closed.is_none_or(|body| links[body].is_none());
    match ambiguities.iter().find(stands) {
        None => Ok(links),
        Some(ambiguity) => {
            let [closer, inner, outer] =
                [ambiguity.closer, ambiguity.inner, ambiguity.outer].map(|index| pieces[index].node.span());
            Err(ambiguous_closer(source, closer, inner, outer))
        }
    }
}

impl<'a> Matching<'a, '_> {
    fn run(&mut self) -> Result<(), Diagnostic> {
        let (has_or, has_do_while) = (self.shapes.any_holds("_ or _"), self.shapes.any_holds("do _ while _"));
        for (index, piece) in self.pieces.iter().enumerate() {
            if has_do_while && piece.node.rule() == Rule::imp_while {
                self.check_not_an_ending(index)?;
            }
            match piece.role {
                Role::Opens(part) if part.takes_body => self.open.push(Head {
                    first: index,
                    last: index,
                    shape: part.shape.to_owned(),
                    indentation: self.source.layout.indentation(piece.start()),
                    is_braced: piece.is_braced(),
                }),
                Role::Continues(_) | Role::Closes(_) => self.attach(index)?,
                Role::Choice if has_or && self.is_awaited(piece.role) => self.attach(index)?,
                _ => {}
            }
        }
        let end = self.pieces.last().map_or(0, |last| last.node.span().end);
        self.end_heads_from(0, end)
    }

    /// Whether one of the nearest heads can go on with such a piece.
    fn is_awaited(&self, role: Role<'a>) -> bool {
        let mut nearest = self.open.iter().rev().take(MAX_NESTING);
        nearest.any(|head| self.shapes.next_part(&head.shape, role).is_some())
    }

    /// Refuses a loop's head that could be the end of one `do ... while` and the start of another.
    fn check_not_an_ending(&self, index: usize) -> Result<(), Diagnostic> {
        let last = self.source.token_before(self.pieces[index].node.span().end);
        let ending = Role::Continues(Part { shape: "while _", takes_body: false });
        if !(last.is(&["do"]) && self.source.layout.starts_line(last.start) && self.is_awaited(ending)) {
            return Ok(());
        }
        Err(Diagnostic::new(
            last.span(),
            tr!("This `do` can be read in two ways: as part of the `while` above it, or as \
             the start of another command."),
            tr!("For a `while` loop, put `do` on the line of its `while`.\n\
             For another command, end the line above with `;`."),
        ))
    }

    /// Gives the piece at `index` to its head, which ends every head opened since.
    fn attach(&mut self, index: usize) -> Result<(), Diagnostic> {
        let piece = self.pieces[index];
        let Some(innermost) = self.claims(index, self.open.len()).next() else {
            return Err(stray_closer(self.source, piece.start()));
        };
        let (depth, part) = self.choose(index, innermost);
        self.end_heads_from(depth + 1, piece.start())?;
        let head = &mut self.open[depth];
        self.links[head.last] = Some((index, part));
        if part.takes_body {
            head.last = index;
            head.shape = format!("{} {}", head.shape, part.shape);
        } else {
            self.open.pop();
        }
        Ok(())
    }

    /// The heads below a depth that can take the piece at `index`, from the innermost.
    fn claims(&self, index: usize, below: usize) -> impl Iterator<Item = (usize, Part<'a>)> {
        (0..below).rev().filter_map(move |depth| self.claim(index, depth))
    }

    /// The part that the piece at `index` would be to the head at a depth, if it can be one.
    fn claim(&self, index: usize, depth: usize) -> Option<(usize, Part<'a>)> {
        let head = &self.open[depth];
        let part = self.shapes.next_part(&head.shape, self.pieces[index].role)?;
        // A body in C's braces ends with them.
        let is_over = head.is_braced && (part.shape.is_empty() || self.holds_several(head, index));
        (!is_over).then_some((depth, part))
    }

    /// Whether more than one piece, semicolons apart, lies between a head and a later piece.
    fn holds_several(&self, head: &Head, index: usize) -> bool {
        let body = self.pieces[head.last + 1..index].iter();
        body.filter(|piece| piece.role != Role::Semicolon).nth(1).is_some()
    }

    /// The innermost claim, or an outer one that the indentation supports; notes any ambiguity.
    fn choose(&mut self, index: usize, innermost: (usize, Part<'a>)) -> (usize, Part<'a>) {
        let (layout, piece) = (&self.source.layout, self.pieces[index]);
        let inner = &self.open[innermost.0];
        let is_bracketed = |head: &Head| self.pieces[head.last + 1].is_block();
        let mut around = (0..innermost.0).rev().take(MAX_NESTING);
        let ambiguity = |outer: &Head, unless_closed| Ambiguity {
            closer: index,
            inner: inner.first,
            outer: outer.first,
            unless_closed,
        };
        let is_mere_closer = innermost.1.shape.is_empty();
        if !layout.starts_line(piece.start()) {
            // In `while a do while b do (c); d done`, the brackets argue for the outer loop.
            if is_mere_closer
                && is_bracketed(inner)
                && self.holds_several(inner, index)
                && let Some((depth, _)) = around.find_map(|depth| self.claim(index, depth))
                && !is_bracketed(&self.open[depth])
            {
                let outer = &self.open[depth];
                self.ambiguities.push(ambiguity(outer, Some(outer.last)));
            }
            return innermost;
        }
        let indentation = layout.indentation(piece.start());
        if !self.follows_indentation || inner.indentation <= indentation {
            return innermost;
        }
        let lined_up = around
            .take_while(|&depth| self.open[depth].indentation >= indentation)
            .filter(|&depth| self.open[depth].indentation == indentation)
            .find_map(|depth| self.claim(index, depth));
        let Some(outer) = lined_up else {
            return innermost;
        };
        // `else` and `end` go to the innermost head by rule, so indentation cannot overrule it.
        let is_end = matches!(piece.role, Role::Closes(["end", ..]));
        let would_differ = !is_bracketed(inner) && self.holds_several(inner, index);
        if innermost.1.shape == "else _" || is_end && would_differ {
            self.ambiguities.push(ambiguity(&self.open[outer.0], None));
        }
        outer
    }

    /// Ends the heads from a depth on at the offset `at`; each must be whole by then.
    fn end_heads_from(&mut self, depth: usize, at: usize) -> Result<(), Diagnostic> {
        for head in self.open.drain(depth..).rev() {
            if !self.shapes.is_whole(&head.shape) {
                let ending = self.shapes.endings(&head.shape).next().expect("an open head begins some shape");
                let start = self.pieces[head.first].start();
                return Err(unfinished_form(self.source, start, &head.shape, ending, at));
            }
        }
        Ok(())
    }
}
