//! First-order terms as text and as lines.

use super::view::{ARROW, TIMES};
use engine::Term;
use report::{Font, Line};

/// In characters. The rest of a longer term is `…`.
const WIDEST: usize = 100;

enum Piece<'t> {
    /// A term, and how tightly its place binds.
    Term(&'t Term, u8),
    /// As typed, and as shown.
    Sign(&'static str, &'static str),
}

pub struct Printer<'p> {
    pub variables: &'p [String],
}

impl Printer<'_> {
    /// A term's tokens, one at a time: there may be exponentially many.
    fn tokens<'t>(&'t self, term: &'t Term, as_typed: bool) -> impl Iterator<Item = (Font, &'t str)> {
        let mut pending = vec![Piece::Term(term, 0)];
        let same = |sign| Piece::Sign(sign, sign);
        std::iter::from_fn(move || {
            let (term, tightness) = match pending.pop()? {
                Piece::Sign(typed, shown) => return Some((Font::Sign, if as_typed { typed } else { shown })),
                Piece::Term(term, tightness) => (term, tightness),
            };
            let name = term.form().map_or("", |form| form.shape());
            Some(match (term, term.args()) {
                (Term::Unknown(index), _) => (Font::Math, self.variables[*index].as_str()),
                (Term::Name(name), _) => (Font::Variable, name.text()),
                (_, [left, right]) if [ARROW, TIMES].contains(&name) => {
                    let (level, sign, sides) = match name {
                        ARROW => (0, Piece::Sign(" -> ", " → "), [1, 0]),
                        _ => (1, Piece::Sign(" * ", " × "), [2, 2]),
                    };
                    if level < tightness {
                        pending.push(same(")"));
                    }
                    pending.extend([Piece::Term(right, sides[1]), sign, Piece::Term(left, sides[0])]);
                    (Font::Sign, if level < tightness { "(" } else { "" })
                }
                (_, args) => {
                    pending.push(same(")"));
                    // A line has no room for more arguments than characters.
                    let args = if as_typed { args } else { &args[..args.len().min(WIDEST)] };
                    for (index, arg) in args.iter().enumerate().rev() {
                        pending.extend([Piece::Term(arg, 0), same(if index == 0 { "(" } else { ", " })]);
                    }
                    (Font::Variable, name)
                }
            })
        })
    }

    /// The whole term as it can be typed, if it takes no more than `room` bytes.
    pub fn text(&self, term: &Term, room: usize) -> Option<String> {
        let mut text = String::new();
        for (_, token) in self.tokens(term, true) {
            text += token;
            if text.len() > room {
                return None;
            }
        }
        Some(text)
    }

    pub fn line(&self, term: &Term) -> Line {
        let (mut line, mut room) = (Line::default(), WIDEST);
        for (font, token) in self.tokens(term, false) {
            let kept: String = token.chars().take(room).collect();
            let is_cut = kept.len() < token.len();
            room -= kept.chars().count();
            line = line.then(font, kept);
            if is_cut {
                return line.then(Font::Sign, "…");
            }
        }
        line
    }
}
