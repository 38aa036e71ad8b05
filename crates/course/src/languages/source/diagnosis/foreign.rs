//! A construct of one language in a cell of another.

use super::{Scene, shown};
use crate::languages::source::grammar::Rule;
use crate::languages::source::item::Dialect;
use crate::languages::source::text::tokens::Token;
use crate::languages::source::words::title;
use report::{Cause, Diagnostic};

const FUNCTION_WORDS: &[&str] = &["fun", "λ", "\\", "lambda", "fix", "rec", "->", "→"];
const COMMAND_WORDS: &[&str] = &["while", "skip"];

/// What FUN and IMP have, and LEA has not.
const BEYOND_LEA: &[&str] = &[
    "if", "then", "else", "true", "false", "/", "÷", "mod", "%", "=", "==", "<>", "!=", "≠", "~=", "<", "<=",
    "≤", "⩽", ">", ">=", "≥", "⩾", "not", "!", "~", "¬", "and", "&&", "&", "∧", "/\\", "or", "||", "∨",
    "\\/",
];

enum Feature {
    /// The keyword or the sign itself.
    Word,
    Functions,
    Application,
    Assignment,
    Pairs,
    Patterns,
}

impl Scene<'_> {
    /// A diagnostic that names the language that has what was found.
    pub(super) fn foreign(&self) -> Option<Diagnostic> {
        match self.dialect {
            Dialect::Imp => self.fun_in_imp(),
            Dialect::Fun => self.imp_in_an_expression(),
            Dialect::Ea | Dialect::Lea => self.imp_in_an_expression().or_else(|| self.fun_in_lea()),
        }
    }

    /// A mistake at `token`, which begins a construct of the language `owner`.
    fn belongs_to(
        &self,
        token: Token,
        feature: Feature,
        owner: Dialect,
        advice: Option<String>,
    ) -> Diagnostic {
        let (here, owner) = (title(self.dialect), title(owner));
        let message = match feature {
            Feature::Word => tr!("{here} has no {word}; {owner} has.", word = shown(token)),
            Feature::Functions => tr!("{here} has no functions; {owner} has."),
            Feature::Application => tr!("{here} has no application of functions; {owner} has."),
            Feature::Assignment => tr!("{here} has no assignment; {owner} has."),
            Feature::Pairs => tr!("{here} has no pairs; {owner} has."),
            Feature::Patterns => tr!("{here} has no patterns; {owner} has."),
        };
        let header = tr!("For {owner}, begin the cell with `%%{name}`.", name = owner.to_lowercase());
        let hint = [header].into_iter().chain(advice).collect::<Vec<_>>().join(" ");
        Diagnostic::new(token.span(), message, hint).because(Cause::OtherLanguage(owner))
    }

    /// `let` or a function in IMP.
    fn fun_in_imp(&self) -> Option<Diagnostic> {
        let word = [self.before, self.found].into_iter().find(|token| {
            token.is(&["let", "fun", "lambda"]) && self.source.token_at(token.end()).is_word()
                || token.start == self.found.start && token.is(&["λ", "\\", "->", "→"])
        })?;
        Some(if word.is(&["let"]) {
            self.belongs_to(word, Feature::Word, Dialect::Fun, Some(tr!("In IMP, assign: `x := 3; ...`.")))
        } else {
            self.belongs_to(word, Feature::Functions, Dialect::Fun, None)
        })
    }

    /// A loop or an assignment in EA, LEA or FUN.
    fn imp_in_an_expression(&self) -> Option<Diagnostic> {
        if self.found.assigns() && self.before.is_word() {
            let advice = match self.dialect {
                Dialect::Ea => None,
                _ if self.stop.missing == Rule::missing_then => Some(tr!("To compare, write `=`.")),
                _ => Some(tr!("To name a value here, write `let x = ... in ...`.")),
            };
            return Some(self.belongs_to(self.found, Feature::Assignment, Dialect::Imp, advice));
        }
        self.found.is(COMMAND_WORDS).then(|| self.belongs_to(self.found, Feature::Word, Dialect::Imp, None))
    }

    /// Functions, conditions, pairs or division in EA or LEA.
    fn fun_in_lea(&self) -> Option<Diagnostic> {
        let (found, missing) = (self.found, self.stop.missing);
        let in_fun = |feature| Some(self.belongs_to(found, feature, Dialect::Fun, None));
        let follows_operand = !matches!(missing, Rule::missing_operand | Rule::missing_name);
        match found.text {
            _ if found.is(FUNCTION_WORDS) => in_fun(Feature::Functions),
            "=" if !follows_operand => None,
            _ if found.is(BEYOND_LEA) => in_fun(Feature::Word),
            "," if missing == Rule::missing_bracket || !self.after.is_numeral() => in_fun(Feature::Pairs),
            "(" if missing == Rule::missing_name => in_fun(Feature::Patterns),
            _ if follows_operand => self.side_by_side(),
            _ => None,
        }
    }

    /// Two operands side by side in EA or LEA, unless a missing `=` or `in` explains them.
    fn side_by_side(&self) -> Option<Diagnostic> {
        let found = self.found;
        let is_operand =
            found.is_numeral() || found.text == "(" || found.is_word() && !self.is_keyword(found);
        if !is_operand || self.source.layout.starts_line(found.start) {
            return None;
        }
        let (token, feature, advice) = match self.stop.missing {
            _ if self.before.is(&["not", "fst", "snd"]) => (self.before, Feature::Word, None),
            Rule::missing_equals if found.is_numeral() || self.after.is(&["in", "+", "-", "*"]) => {
                return None;
            }
            Rule::missing_equals => (found, Feature::Functions, None),
            Rule::missing_in => return None,
            Rule::missing_end if self.stop.after == Some(Rule::lea_definition) => return None,
            _ => (found, Feature::Application, Some(tr!("For a product, write `*` between the two."))),
        };
        Some(self.belongs_to(token, feature, Dialect::Fun, advice))
    }
}
