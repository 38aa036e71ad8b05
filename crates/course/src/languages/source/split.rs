//! The texts that hold two terms: `e1 ~ e2`, and `(e)[e'/x]`.

use super::added::Extension;
use super::item::{Dialect, Postfix};
use super::read::{ReadError, read};
use super::text::Source;
use super::text::tokens::Token;
use super::words::{is_name, is_reserved};
use report::{Diagnostic, Message, Span};

/// The keywords and signs that a whole phrase can end with.
const LAST_TOKENS: &[&str] = &[
    ")", "}", ";", ";;", "⊥", "true", "false", "tt", "ff", "skip", "done", "od", "fi", "endif", "end", "fst",
    "snd",
];

const SUBSTITUTION_HINT: Message = Message("Write `(x + y)[5/x]` to put 5 in the place of x.");

pub fn pair(source: &Source, added: &Extension) -> Result<(Postfix, Postfix), Diagnostic> {
    let hint = tr!("Write two terms with `~` between them: `(let x = 1 in x) ~ (let y = 1 in y)`.");
    let end = source.code.len();
    let Some(tilde) = separator(source, added) else {
        term(source, source.whole(), added)?;
        let last = source.token_before(end).end();
        let diagnostic = Diagnostic::new(last..last, tr!("The second term is missing."), hint);
        return Err(diagnostic.unfinished_if(true));
    };
    Ok((term(source, 0..tilde.start, added)?, term(source, tilde.end()..end, added)?))
}

/// The first `~` that is outside brackets and follows a whole phrase.
fn separator<'a>(source: &Source<'a>, added: &Extension) -> Option<Token<'a>> {
    let awaits_operand = |word: Token| {
        let mut shapes = added.forms.iter().map(|form| form.shape.as_str());
        shapes.any(|shape| shape.contains(&format!("{} _", word.text.to_lowercase())))
    };
    let ends_phrase = |token: Token| {
        let is_name = token.is_word() && !is_reserved(token.text, added.dialect);
        token.is(LAST_TOKENS) || token.is_numeral() || is_name && !awaits_operand(token)
    };
    let mut depth = 0_usize;
    let mut begins = 0_usize;
    source.tokens(source.whole()).find(|token| {
        match token.text {
            "(" | "{" => depth += 1,
            ")" | "}" => depth = depth.saturating_sub(1),
            _ if token.is(&["begin"]) => begins += 1,
            _ if token.is(&["end"]) => begins = begins.saturating_sub(1),
            _ => {}
        }
        token.text == "~" && depth + begins == 0 && ends_phrase(source.token_before(token.start))
    })
}

/// The term, the replacement and the variable of `e[e'/x]` or `e[x := e']`.
pub fn substitution(source: &Source, added: &Extension) -> Result<(Postfix, Postfix, String), Diagnostic> {
    let diagnostic = |span, message: String, unfinished| {
        Diagnostic::new(span, message, SUBSTITUTION_HINT).unfinished_if(unfinished)
    };
    let last = source.token_before(source.code.len());
    let Some(open) = source.code.find('[') else {
        term(source, source.whole(), added)?;
        return Err(diagnostic(
            last.end()..last.end(),
            tr!("The substitution is missing after this term."),
            true,
        ));
    };
    let Some(close) = source.code[open..].find(']').map(|length| open + length) else {
        return Err(diagnostic(open..open + 1, tr!("This `[` is never closed."), true));
    };
    if close != last.start {
        let message = tr!("One substitution must end the cell, and applies to all that is before it.");
        return Err(diagnostic(source.token_at(close + 1).span(), message, false));
    }
    let (first, last) = (source.token_at(open + 1), source.token_before(close));
    let (second, slash) = (source.token_at(first.end()), source.token_before(last.start));
    let (variable, replacement) = if second.is(&[":=", "↦", "|->", "<-", "←", "≔"]) {
        (first, second.end()..close)
    } else if slash.text == "/" && slash.start > open {
        (last, open + 1..slash.start)
    } else {
        return Err(diagnostic(open..close + 1, tr!("This does not say which variable is replaced."), false));
    };
    if added.dialect == Dialect::Ea {
        let hint = tr!("LEA has variables: begin the cell with `%%lea`.");
        return Err(Diagnostic::new(variable.span(), tr!("EA has no variables to replace."), hint));
    }
    if !is_name(variable.text, added.dialect) {
        return Err(diagnostic(variable.span(), tr!("Only a variable can be replaced."), false));
    }
    let (term, replacement) = (term(source, 0..open, added)?, term(source, replacement, added)?);
    Ok((term, replacement, variable.text.to_owned()))
}

fn term(source: &Source, span: Span, added: &Extension) -> Result<Postfix, Diagnostic> {
    let is_last = source.ends_at(span.end);
    let program = read(source, span.clone(), added).map_err(|ReadError { diagnostic, .. }| Diagnostic {
        unfinished: diagnostic.unfinished && is_last,
        ..diagnostic
    })?;
    match <[_; 1]>::try_from(program.phrases) {
        Ok([phrase]) if phrase.defines.is_none() => Ok(phrase.tree),
        _ => Err(Diagnostic::new(
            source.token_at(span.start).span(),
            tr!("One term must stand here, with no definitions and no `;;`."),
            tr!("Give each `let` its `in`, or make the definitions in an earlier cell."),
        )),
    }
}
