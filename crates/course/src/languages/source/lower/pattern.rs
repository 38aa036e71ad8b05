//! Parameters and patterns, turned into plain binders.

use rustc_hash::FxHashSet;

use super::Lowering;
use crate::languages::source::added::ANNOTATED;
use crate::languages::source::grammar::{Node, Rule};
use engine::deeply;
use report::{Diagnostic, Span};

/// What a `let` or a function binds.
pub enum Pattern<'a> {
    Name(&'a str, Span),
    Pair(Box<[Pattern<'a>; 2]>, Span),
}

/// The binding forms whose body is still to come, outermost first, each with where it begins.
pub type Scopes = Vec<(&'static str, usize)>;

/// The shapes that take a pair apart.
pub const PROJECTIONS: [&str; 2] = ["fst _", "snd _"];

impl<'a> Pattern<'a> {
    pub fn span(&self) -> Span {
        let (Self::Name(_, span) | Self::Pair(_, span)) = self;
        span.clone()
    }

    pub fn last_name(&self) -> Option<&'a str> {
        match self {
            Self::Name(name, _) => Some(*name).filter(|&name| name != "_"),
            Self::Pair(parts, _) => deeply(|| parts.iter().rev().find_map(Self::last_name)),
        }
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn pattern(&self, node: Node) -> Result<Pattern<'a>, Diagnostic> {
        self.subpattern(node, &mut FxHashSet::default())
    }

    /// A part of a pattern, which may bind none of the names `seen` before it.
    fn subpattern(&self, node: Node, seen: &mut FxHashSet<&'a str>) -> Result<Pattern<'a>, Diagnostic> {
        if node.rule() != Rule::pattern {
            let name = self.text(node);
            if name != "_" && !seen.insert(name) {
                return Err(Diagnostic::new(
                    node.span(),
                    tr!("`{name}` is bound twice in this pattern.", name = self.source.quote(node.span())),
                    tr!("Give each part its own name, or write `_` for a part that is not used."),
                ));
            }
            return Ok(Pattern::Name(name, node.span()));
        }
        deeply(|| match node.children()[..] {
            [only] => self.subpattern(only, seen),
            [left, right] => {
                let parts = [self.subpattern(left, seen)?, self.subpattern(right, seen)?];
                Ok(Pattern::Pair(Box::new(parts), node.span()))
            }
            _ => Err(Diagnostic::new(
                node.span(),
                tr!("FUN has pairs, but no tuples of three or more."),
                tr!("Nest the pairs: `(x, (y, z))`."),
            )),
        })
    }

    /// Emits the name that stands for a whole pattern, `depth` pairs inside another.
    pub(super) fn binder(&mut self, pattern: &Pattern, depth: usize) {
        match pattern {
            Pattern::Name(name, span) => self.name(name, span.clone()),
            Pattern::Pair(_, span) => {
                let name = self.pair_name(depth);
                self.name(&name, span.clone())
            }
        };
    }

    /// Opens a `let` for each part of a pair, once its `binder` is in scope.
    pub(super) fn take_apart(&mut self, pattern: &Pattern, depth: usize, scopes: &mut Scopes) {
        let Pattern::Pair(parts, _) = pattern else {
            return;
        };
        let whole = self.pair_name(depth);
        for (part, projection) in parts.iter().zip(PROJECTIONS) {
            self.binder(part, depth + 1);
            self.name(&whole, part.span());
            self.form(projection, part.span());
            self.annotate(self.types_of(part), part.span());
            scopes.push(("let _ = _ in _", part.span().start));
            deeply(|| self.take_apart(part, depth + 1, scopes));
        }
    }

    /// The type after the first `:` of a stretch that is outside its brackets, up to an `=`, a `.` or a `)`.
    pub(super) fn type_in(&self, span: Span) -> Option<Span> {
        let text = self.source.code.get(span.clone()).filter(|_| self.added.keeps_types)?;
        let mut depth = 0;
        let mut outside = text.char_indices().filter(|(_, sign)| {
            depth += i32::from(*sign == '(') - i32::from(*sign == ')');
            depth == 0 && *sign != ')' || depth < 0
        });
        let (colon, _) = outside
            .find(|(at, sign)| *sign == ':' && !text[at + 1..].starts_with(['=', ':']) || *sign == ')')
            .filter(|(_, sign)| *sign == ':')?;
        let end = outside.find(|(_, sign)| "=.):←<".contains(*sign)).map_or(text.len(), |(at, _)| at);
        Some(span.start + colon + 1..span.start + end)
    }

    /// The types that a pattern is given, as in `(x : int)`.
    pub(super) fn types_of(&self, pattern: &Pattern) -> Vec<Span> {
        let (code, mut span, mut types) = (self.source.code, pattern.span(), Vec::new());
        while self.added.keeps_types
            && let Some(before) = code[..span.start].trim_end().strip_suffix('(')
        {
            let annotation = code[span.end..]
                .trim_start()
                .starts_with(':')
                .then(|| self.type_in(span.end..code.len()))
                .flatten();
            let Some(after) = code[annotation.as_ref().map_or(span.end, |annotation| annotation.end)..]
                .trim_start()
                .strip_prefix(')')
            else {
                break;
            };
            types.extend(annotation);
            span = before.len()..code.len() - after.len();
        }
        types
    }

    /// Emits a type as it was written, for the typing rules' own reader: a name that begins with `:`.
    pub(super) fn written_type(&mut self, annotation: Span) {
        self.name(&format!(":{}", &self.source.code[annotation.clone()]), annotation);
    }

    /// Gives the expression just emitted each of these types.
    pub(super) fn annotate(&mut self, types: impl IntoIterator<Item = Span>, span: Span) {
        for annotation in types {
            self.written_type(annotation);
            self.form(ANNOTATED[0], span.clone());
        }
    }

    /// Emits the binding forms around a body that ends at `end`.
    pub(super) fn close(&mut self, scopes: Scopes, end: usize) {
        for (shape, start) in scopes.into_iter().rev() {
            self.form(shape, start..end);
        }
    }

    /// One of `p`, `p1`, `p2`... that the text does not use, so that it captures nothing.
    fn pair_name(&mut self, depth: usize) -> String {
        while self.pair_names.len() <= depth {
            let name = match self.pair_names_tried {
                0 => "p".to_owned(),
                number => format!("p{number}"),
            };
            self.pair_names_tried += 1;
            if !self.source.words.contains_key(name.as_str()) {
                self.pair_names.push(name);
            }
        }
        self.pair_names[depth].clone()
    }
}
