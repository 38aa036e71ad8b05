//! Reads assertions, alone or in the program that they annotate.

use super::added::Extension;
use super::diagnosis::assertion::{check_exponents, explain};
use super::grammar::{ParseError, Rule, run};
use super::item::{Dialect, Item, Kind, Logic, Postfix, Program};
use super::lower::lower_assertion;
use super::nesting::too_deep;
use super::text::brackets::{EndClaim, pair_brackets};
use super::text::comments::Comments;
use super::text::normalise::normalise;
use super::text::{Annotation, Source};
use super::{annotations, decorations, read, restore, with_source};
use report::{Diagnostic, Span};

/// Reads a text that is one assertion, in braces or not.
pub fn parse_assertion(text: &str, logic: Logic) -> Result<Postfix, Diagnostic> {
    let plain = normalise(text);
    let mut tree = with_source(&plain, Dialect::Imp, &[], &[], |source, added| {
        let mut span = source.whole();
        loop {
            let (first, last) = (source.token_at(span.start), source.token_before(span.end));
            if first.text != "{" || last.text != "}" {
                return formula(source, added, span, logic);
            }
            span = first.end()..last.start;
        }
    })?;
    restore(&plain, &mut tree);
    Ok(tree)
}

/// Reads a program in which `assert _`, `invariant _` and `variant _` stand as commands.
/// A loop's own come just before it. The `given` names are those that `define` has set.
pub fn parse_annotated(text: &str, logic: Logic, given: &[&str]) -> Result<Program, Diagnostic> {
    let mut plain = normalise(text);
    plain.text = decorations::blanked(&plain.text, given);
    let mut program = with_source(&plain, Dialect::Imp, &[], &[], |source, added| {
        let found = annotations::find(source)?;
        let mut annotations = Vec::new();
        for each in &found {
            let mut tree = formula(source, added, each.formula.clone(), logic)?;
            tree.push(Item { kind: Kind::Form(each.shape.into()), span: each.whole.clone() });
            annotations.push(Annotation { anchor: each.anchor, span: each.whole.clone(), tree });
        }
        annotations.sort_by_key(|annotation| annotation.anchor);
        let spans = found.into_iter().map(|each| each.whole).collect();
        let code = Comments { spans, unclosed: None }.blank(source.code);
        if code.trim().is_empty() {
            let end = source.code.trim_end().len();
            let hint = tr!("Write a command between two assertions, as in `{{ x > 0 }} y := x {{ y > 0 }}`.");
            return Err(Diagnostic::new(end..end, tr!("There is no command here."), hint).unfinished_if(true));
        }
        let bare = source.annotated(&code, &annotations);
        read::read(&bare, bare.whole(), added).map_err(|error| error.diagnostic)
    })?;
    program.phrases.iter_mut().for_each(|phrase| restore(&plain, &mut phrase.tree));
    Ok(program)
}

fn formula(source: &Source, added: &Extension, span: Span, logic: Logic) -> Result<Postfix, Diagnostic> {
    pair_brackets(source, span.clone(), EndClaim::Begin)?;
    check_exponents(source, span.clone())?;
    match run(Rule::assertion, &source.code[span.clone()], span.start, added) {
        Ok(tree) => lower_assertion(&tree, source, added, logic),
        Err(ParseError::TooDeep(at)) => Err(too_deep(source.token_at(at).span())),
        Err(ParseError::Stop(stop)) => Err(explain(source, &stop, span)),
    }
}
