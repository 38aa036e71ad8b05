//! `int k` in an inner block. It only assigns, which is right as long as there is no other `k`.

use rustc_hash::FxHashMap;

use super::Lowering;
use crate::languages::source::grammar::Node;
use crate::languages::source::item::Kind;
use crate::languages::source::text::tokens::excerpt;
use report::{Diagnostic, Span};

/// For each name that inner blocks declare, the stretches from a declaration to the end of its block.
pub type Scopes<'a> = FxHashMap<&'a str, Vec<Span>>;

impl Lowering<'_> {
    /// Records the declarations of a block that ends at `end`.
    pub(super) fn declare_inside(&mut self, declarations: &[Node], end: usize) {
        for declared in declarations.iter().flat_map(|declaration| declaration.children()) {
            let name = self.source.token_at(declared.span().start);
            self.scopes.entry(name.text).or_default().push(name.start..end);
        }
    }

    /// Refuses an inner declaration of a name that the command just emitted, or its header, has elsewhere.
    pub(super) fn check_declarations(&mut self) -> Result<(), Diagnostic> {
        let mut hiding = Vec::new();
        for (name, scopes) in &mut self.scopes {
            scopes.sort_by_key(|scope| scope.start);
            let nested = scopes.windows(2).filter(|pair| pair[1].end < pair[0].end);
            hiding.extend(nested.map(|pair| pair[1].start));
            if self.source.given.contains(name) {
                hiding.push(scopes[0].start);
            }
        }
        for item in &self.items {
            if let Kind::Name(name) = &item.kind
                && let Some(scopes) = self.scopes.get(name.as_str())
            {
                let nearest =
                    scopes.partition_point(|scope| scope.start <= item.span.start).saturating_sub(1);
                if !scopes[nearest].contains(&item.span.start) {
                    hiding.push(scopes[nearest].start);
                }
            }
        }
        let Some(first) = hiding.into_iter().min() else { return Ok(()) };
        let token = self.source.token_at(first);
        let name = excerpt(token.text);
        Err(Diagnostic::new(
            token.span(),
            tr!(
                "This would declare a `{name}` for its block alone, but `int` only assigns, and `{name}` is also used outside."
            ),
            tr!(
                "For a variable of the block's own, choose another name, or write `local {name} := 0 in (...)` under `%%imp environment`.\n\
                 For the same variable, leave out `int`."
            ),
        ))
    }
}
