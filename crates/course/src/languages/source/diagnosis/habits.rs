//! Habits from other languages and from mathematics, and typing mistakes.

use super::{Scene, shown};
use crate::languages::source::grammar::Rule;
use crate::languages::source::item::Dialect;
use crate::languages::source::text::tokens::{Token, excerpt};
use crate::languages::source::words::title;
use report::{Cause, Diagnostic, Message, Span};

/// Signs that no language here has: what they are, and what to write.
const SIGNS: &[(&[&str], Message, Message)] = &[
    (
        &["**", "^", "⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"],
        Message("There is no power operator."),
        Message("Multiply instead: `x * x`."),
    ),
    (&["++"], Message("There is no `++`."), Message("Write `x + 1`, or in IMP `x := x + 1`.")),
    (
        &["--"],
        Message("`--` is neither an operator nor a comment."),
        Message("To subtract one, write `x - 1`. A comment is written `(* like this *)`."),
    ),
    (
        &["/=", "%="],
        Message("This operator does not exist."),
        Message("For \"different from\", write `<>`. To divide a variable, write `x := x / 2`."),
    ),
    (&["=<"], Message("`=<` is not an operator."), Message("For \"at most\", write `<=`.")),
    (
        &["∥", "‖"],
        Message("There is no parallel composition."),
        Message("For a choice between two commands, write `or`."),
    ),
    (
        &["|"],
        Message("A single `|` is not an operator."),
        Message("Write `or`. Between two conditions, `||` will do too."),
    ),
    (
        &["#"],
        Message("`#` begins a comment only at the start of a line."),
        Message("Write `// like this`, or `(* like this *)`."),
    ),
    (
        &["\"", "'", "“", "”", "«"],
        Message("There are no strings or characters."),
        Message("Remove the quotes. A comment is written `(* like this *)`."),
    ),
    (
        &["*)", "*/"],
        Message("This closes a comment, but none is open."),
        Message("Remove it, or open the comment before it."),
    ),
    (
        &["[", "]", "::"],
        Message("There are no lists or arrays, and square brackets do not group."),
        Message("To group, write `( ... )`."),
    ),
    (
        &["⊥"],
        Message("`⊥` is not part of this language."),
        Message("In EA, the option `--with errors` adds it."),
    ),
];

/// Signs of two characters in the wrong order, and as they should be.
const REVERSED: &[(&str, &str)] = &[("=:", ":="), ("=+", "+="), ("=*", "*="), ("><", "<>")];

/// The signs that apply a function in other languages, and an application written with each.
const PIPES: &[(&str, &str)] = &[("|>", "x |> f"), ("<|", "f <| x"), ("@@", "f @@ x"), ("▷", "x ▷ f")];

impl Scene<'_> {
    /// Where this sign stands, if reading stopped at it or in the middle of it.
    fn sign_here(&self, sign: &str) -> Option<Span> {
        let starts = [self.found.start, self.found.start.saturating_sub(1)];
        let is_here =
            |start: &usize| self.source.code.get(*start..).is_some_and(|rest| rest.starts_with(sign));
        starts.into_iter().find(is_here).map(|start| start..start + sign.len())
    }

    /// `=:` for `:=`, and its like.
    pub(super) fn reversed_sign(&self) -> Option<Diagnostic> {
        REVERSED.iter().find_map(|(typed, meant)| {
            let span = self.sign_here(typed)?;
            let is_whole = !self.source.code[..span.start].ends_with([':', '<', '>', '=', '!']);
            let is_known = self.dialect == Dialect::Imp || !meant.starts_with(['+', '*']);
            let message = tr!("`{typed}` is `{meant}` the wrong way round.");
            (is_whole && is_known).then(|| Diagnostic::new(span, message, tr!("Write `{meant}`.")))
        })
    }

    /// `x |> f`, and its like.
    fn pipe(&self) -> Option<Diagnostic> {
        PIPES.iter().find_map(|(sign, example)| {
            let message = tr!("There is no `{sign}`. In FUN, `{example}` is written `f x`.");
            let hint = tr!("Put the function first, and brackets around a long argument: `g (f x)`.");
            Some(
                Diagnostic::new(self.sign_here(sign)?, message, hint)
                    .because(Cause::OtherLanguage(title(Dialect::Fun))),
            )
        })
    }

    /// A diagnostic for a mistake that shows in the tokens alone, whatever was expected.
    pub(super) fn habit(&self) -> Option<Diagnostic> {
        (self.bad_numeral())
            .or_else(|| self.misused_heap())
            .or_else(|| self.pipe())
            .or_else(|| self.unknown_sign())
            .or_else(|| self.misplaced_assignment())
    }

    /// `1.5`, `2x` or `0xff`.
    fn bad_numeral(&self) -> Option<Diagnostic> {
        let found = self.found;
        if !found.is_numeral() {
            return None;
        }
        let fraction = self.source.token_at(self.after.end());
        if self.after.text == "." && fraction.is_numeral() && fraction.start == found.end() + 1 {
            return Some(Diagnostic::new(
                found.start..fraction.end(),
                tr!("Numbers are integers: there is no decimal point."),
                tr!("Write a whole number."),
            ));
        }
        let letters = found.text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '_');
        let digits = excerpt(&found.text[..found.text.len() - letters.len()]);
        let is_binary = digits == "0" && letters.len() > 1 && letters.starts_with(['b', 'B']);
        let hint = match letters {
            "" => return None,
            _ if is_binary && letters[1..].chars().all(|c| "01_".contains(c)) => return None,
            _ if digits == "0" => tr!("Write it in decimal, or in binary as in `0b101`."),
            _ if self.is_keyword(Token { text: letters, start: 0 }) => {
                tr!("Put a space before `{letters}`.")
            }
            _ => tr!(
                "For a product, write `{digits} * {letters}`. A name begins with a letter.",
                letters = excerpt(letters)
            ),
        };
        Some(self.here(tr!("{found} is neither a number nor a name.", found = shown(found)), hint))
    }

    /// `[a]` or `alloc(a)` inside an expression, or a command of the heap that is not whole.
    fn misused_heap(&self) -> Option<Diagnostic> {
        let is_index = self.before.is_word() && self.before.end() == self.found.start;
        let is_inside = |rule| self.stop.inside.is_some_and(|(inside, _)| inside == rule);
        let allocates = self.before.is(&["alloc"]) && self.found.text == "(" || is_inside(Rule::heap_alloc);
        let reads = self.found.text == "[" && !is_index || is_inside(Rule::heap_load);
        match self.dialect {
            Dialect::Imp if allocates => Some(self.here(
                tr!("`alloc` cannot stand inside an expression."),
                tr!("Keep the address in a variable first: `p := alloc(2); q := p + 1`."),
            )),
            Dialect::Imp if reads => Some(self.here(
                tr!("Square brackets are for a cell of the heap, in `x := [a]` and `[a] := a'` only."),
                tr!(
                    "Read a cell into a variable first: `t := [p]; [p] := t + 1`. To group, write `( ... )`."
                ),
            )),
            _ => None,
        }
    }

    /// A sign of another language, or one typed in two halves or backwards.
    fn unknown_sign(&self) -> Option<Diagnostic> {
        // The grammar may have read the first half of the sign.
        let around = self.source.token_at(self.stop.at.saturating_sub(usize::from(self.before.text == "+")));
        for token in [self.found, around] {
            if let Some((_, message, hint)) = SIGNS.iter().find(|(signs, ..)| token.is(signs)) {
                return Some(Diagnostic::new(token.span(), *message, *hint));
            }
        }
        if self.found.text == "=>" && self.stop.missing != Rule::missing_name {
            let hint = tr!("For \"at least\", write `>=`. A function is written `fun x -> ...`, in FUN.");
            return Some(self.here(tr!("`=>` is not an operator."), hint));
        }
        [(self.before, self.found), (self.found, self.after)].into_iter().find_map(|(first, second)| {
            let joined = format!("{}{}", first.text, second.text);
            let is_split = first.end() < second.start && !second.text.is_empty();
            (is_split && [":=", "<=", ">=", "->", "<>", "!=", "=="].contains(&joined.as_str())).then(|| {
                let message = tr!("A space splits `{joined}` in two.");
                Diagnostic::new(first.start..second.end(), message, tr!("Write `{joined}`."))
            })
        })
    }

    /// `:=` in a condition or inside an expression.
    fn misplaced_assignment(&self) -> Option<Diagnostic> {
        if !self.found.assigns() || self.dialect != Dialect::Imp {
            return None;
        }
        let sign = self.found.text;
        let is_in_group = matches!(self.stop.inside, Some((Rule::imp_group, _)));
        let is_in_condition = matches!(self.stop.missing, Rule::missing_then | Rule::missing_do);
        if self.before.is_word() && self.source.layout.starts_line(self.before.start) {
            let end = self.source.token_before(self.before.start);
            return Some(Diagnostic::new(
                end.end()..end.end(),
                tr!("An expression is missing after {before}.", before = shown(end)),
                tr!("Finish this line: the next one begins another command."),
            ));
        }
        Some(if is_in_condition || is_in_group {
            self.here(
                tr!("`{sign}` assigns, so it cannot stand in a condition or an expression."),
                tr!("To compare, write `=`."),
            )
        } else {
            self.here(
                tr!("`{sign}` needs one variable on its left, at the start of a command."),
                tr!("Assign one variable at a time, with `;` between: `x := 1; y := x`."),
            )
        })
    }
}
