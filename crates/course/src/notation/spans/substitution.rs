//! Substitutions that an answer leaves as a rule writes them: `(x + 1)[2/x]`.

use crate::languages::declared;
use crate::notation::programs::Stretch;
use crate::notation::reader::{Reader, Tokens};
use engine::term::substitute::{rename, substitute};
use engine::{Name, SortId, Term};

/// A variable, and the stretch that replaces it.
type Replacement = (Name, Tokens);

impl Reader<'_> {
    /// A program in which substitutions are written, with each carried out.
    pub(super) fn substituted(&mut self, sort: SortId, tokens: &Tokens) -> Option<Term> {
        let (mut text, mut named, mut from) = (String::new(), Vec::new(), self.span(tokens).start);
        for (whole, operand, replacements) in self.substitutions(tokens)? {
            let value = self.carried_out(operand, replacements)?;
            let name = Name::new(&format!("substituted{}", named.len()));
            text += &format!("{} {name} ", &self.text[from..self.span(&whole).start]);
            from = self.span(&whole).end;
            named.push((name, value));
        }
        if named.is_empty() {
            return None;
        }
        text += &self.text[from..self.span(tokens).end];
        let term = match &named[..] {
            [(name, only)] if text.trim() == name.text() => only.clone(),
            _ => {
                named.extend(self.names_in(tokens));
                let rest = declared::tokens(self.system, &text);
                let stretch = Stretch { text: &text, tokens: &rest, named: &named, defined: &self.defined };
                self.notation.program(&stretch, sort, &mut self.unknowns).ok()?
            }
        };
        (sort == SortId::ANY || term.is_open() || self.system.has_sort(&term, sort)).then_some(term)
    }

    /// The outermost substitutions of a stretch: all of each, the term that it applies to, and what it replaces.
    fn substitutions(&mut self, tokens: &Tokens) -> Option<Vec<(Tokens, Tokens, Vec<Replacement>)>> {
        let (mut found, mut index) = (Vec::new(), tokens.start);
        while index < tokens.end {
            let mut end = self.after[index].min(tokens.end);
            if let Some(replacements) = self.replacements(index).filter(|_| end < tokens.end) {
                // As in `[2/x](x + 1)`.
                let mut last = end;
                while self.replacements(last).is_some() && self.after[last] < tokens.end {
                    last = self.after[last];
                }
                found.push((index..self.after[last], end..self.after[last], replacements));
                index = self.after[last];
                continue;
            }
            let (token, mut outermost) = (&self.tokens[index], None);
            let is_term = token.is("(")
                || token.typed.starts_with(char::is_alphanumeric)
                    && !self.system.grammar().is_keyword(&token.text);
            while let Some(replacements) =
                (is_term && end < tokens.end).then(|| self.replacements(end)).flatten()
            {
                outermost = Some((index..self.after[end], index..end, replacements));
                end = self.after[end];
            }
            match outermost {
                Some((whole, ..))
                    if !self.tokens[index].is("(")
                        && index > tokens.start
                        && end == tokens.end
                        && self.tokens[self.after[index]].spaced =>
                {
                    let message =
                        tr!("This substitution may apply to the last word, or to all that comes before it.");
                    let hint = tr!("Put brackets around the term that it applies to, as in `(x + 1)[2/x]`.");
                    return self.reject(&whole, message, hint);
                }
                Some(substitution) => {
                    found.push(substitution);
                    index = end;
                }
                None => index += 1,
            }
        }
        Some(found)
    }

    /// What the brackets that open here replace, if they hold `v/x`, `x := v` or `x |-> v`, or several.
    fn replacements(&self, opening: usize) -> Option<Vec<Replacement>> {
        let is_bracket = ["[", "{"].contains(&self.tokens.get(opening)?.text.as_str());
        let inside = (is_bracket && self.after[opening] > opening + 2)
            .then(|| opening + 1..self.after[opening] - 1)?;
        let name = |token: &engine::load::Token| token.is_word().then(|| Name::new(&token.typed));
        // Where there are states, `[x |-> 1](x)` looks a variable up.
        let grammar = self.system.grammar();
        let has_states =
            grammar.declared_sorts().any(|sort| grammar.is_map(sort) && !grammar.is_listed(sort));
        let one = |part: Tokens| match &self.tokens[part.clone()] {
            [variable, sign, _, ..] if (sign.is(":=") || sign.is("|->")) && !has_states => {
                Some((name(variable)?, part.start + 2..part.end))
            }
            [_, .., sign, variable] if sign.is("/") => Some((name(variable)?, part.start..part.end - 2)),
            _ => None,
        };
        self.comma_separated(&inside).into_iter().map(one).collect()
    }

    fn carried_out(&mut self, operand: Tokens, replacements: Vec<Replacement>) -> Option<Term> {
        let body = self.any_program(operand)?;
        let values = replacements.into_iter().map(|(name, value)| {
            Some((name, self.any_program(value.clone()).or_else(|| self.term(SortId::NAME, value))?))
        });
        let values: Vec<_> = values.collect::<Option<_>>()?;
        let values: Vec<_> = values.iter().map(|(name, value)| (*name, value)).collect();
        let result = if self.notation.language.is_custom()
            && values.iter().all(|(_, value)| value.as_name().is_some())
        {
            rename(&body, &values, self.notation.budget)
        } else {
            substitute(&body, &values, self.notation.budget, &mut Vec::new())
        };
        result.map_err(|stop| self.stop = Some(stop)).ok()
    }

    fn any_program(&mut self, tokens: Tokens) -> Option<Term> {
        let grammar = self.system.grammar();
        let mut sorts = grammar.declared_sorts().filter(|sort| grammar.sort(*sort).is_program);
        sorts.find_map(|sort| self.term(sort, tokens.clone())).filter(|term| !term.is_open())
    }
}
