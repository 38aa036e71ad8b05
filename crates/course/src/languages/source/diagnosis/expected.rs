//! What the grammar was waiting for, in a student's words.

use super::{Scene, place, shown};
use crate::languages::source::grammar::Rule;
use crate::languages::source::item::Dialect;
use crate::languages::source::words::title;
use report::{Diagnostic, one_of, quoted};

impl Scene<'_> {
    /// The diagnostic of a stop that no commoner mistake explains.
    pub(super) fn expected(&self) -> Diagnostic {
        let (is_imp, before, found) = (self.dialect == Dialect::Imp, shown(self.before), shown(self.found));
        let ends_definition = matches!(self.stop.after, Some(Rule::lea_definition));
        if let Some(diagnostic) = self.unbracketed_argument().or_else(|| self.unknown_character()) {
            return diagnostic;
        }
        match self.stop.missing {
            Rule::missing_then => self.lacks("then", tr!("Write `if condition then ... else ...`.")),
            Rule::missing_do => self.lacks("do", tr!("Write `while condition do ...`.")),
            Rule::missing_else => self.lacks(
                "else",
                tr!("In FUN an `if` has a value either way: write `if ... then ... else ...`."),
            ),
            Rule::missing_in if is_imp => self.lacks("in", tr!("Write `local x := ... in ...`.")),
            Rule::missing_in => self.lacks("in", tr!("Write `let x = ... in ...`.")),
            Rule::missing_equals if is_imp => self.lacks(":=", tr!("Write `local x := 0 in ...`.")),
            Rule::missing_equals => self.lacks("=", tr!("Write `let x = ... in ...`.")),
            Rule::missing_arrow => self
                .lacks("->", tr!("Write `fun x -> ...`, where each parameter is a name or a pair of names.")),
            Rule::missing_token => self.lacks(&self.added.tokens[self.stop.number], self.added_forms()),
            Rule::missing_name => self.missing_name(),
            Rule::missing_operand => self.missing_operand(),
            Rule::missing_operator => self.here(
                tr!("An operator is missing between {before} and `(`."),
                tr!("For a product, write `*`. IMP has no functions to call; FUN has, under `%%fun`."),
            ),
            Rule::missing_assignment if self.before.is(&["invariant", "variant", "decreases"]) => {
                Diagnostic::new(
                    self.before.span(),
                    tr!("{before} begins no command."),
                    tr!("Under `%%imp hoare`, it goes before a loop's `do`: `while b invariant I do ...`."),
                )
            }
            Rule::missing_assignment => Diagnostic::new(
                self.before.span(),
                tr!("{before} is followed by {found}, so it begins no command."),
                tr!(
                    "To assign, write `{name} := ...`. An expression can only stand alone in its cell.",
                    name = self.source.quote(self.before.span())
                ),
            ),
            Rule::missing_end if ends_definition && !self.found.is(&["in"]) => Diagnostic::new(
                place(self.source, self.stop.at),
                tr!("An `in` is missing before {found}."),
                tr!("Write `let x = ... in ...`, or end a definition with `;;`."),
            ),
            _ => self.out_of_place(),
        }
    }

    /// A construct without one of its keywords.
    fn lacks(&self, keyword: &str, hint: String) -> Diagnostic {
        let (opener, found) = (shown(self.opener()), shown(self.found));
        let message = match self.found.text {
            "" => tr!("This {opener} has no `{keyword}`."),
            _ => tr!("This {opener} needs `{keyword}` before {found}."),
        };
        let hint = match self.found.text {
            ":" => tr!("Write `{keyword}` in place of the colon."),
            _ if self.found.is(&["do", "then"]) && matches!(keyword, "do" | "then") => {
                tr!("`if` goes with `then`, and `while` with `do`.")
            }
            _ => hint,
        };
        Diagnostic::new(place(self.source, self.stop.at), message, hint)
    }

    /// How to write the added forms that hold the keyword being read.
    fn added_forms(&self) -> String {
        let keyword = self.opener();
        let shapes = self.added.forms.iter().map(|form| &form.shape);
        let holding = shapes.filter(|shape| shape.split(' ').any(|word| keyword.is(&[word])));
        tr!("Write {forms}.", forms = one_of(quoted(holding.map(|shape| shape.replace('_', "...")))))
    }

    fn missing_name(&self) -> Diagnostic {
        let hint = if self.found.text == "(" && self.dialect == Dialect::Fun {
            tr!("A pattern holds only names, `_` and pairs, as in `(x, (y, _))`.")
        } else {
            tr!("Write a name that begins with a letter, such as `x`.")
        };
        let message = tr!("A name is missing after {before}.", before = shown(self.before));
        Diagnostic::new(place(self.source, self.stop.at), message, hint)
    }

    fn missing_operand(&self) -> Diagnostic {
        let message = match self.before.text {
            "" => tr!("An expression cannot begin with {found}.", found = shown(self.found)),
            _ => tr!("An expression is missing after {before}.", before = shown(self.before)),
        };
        let hint = if self.dialect == Dialect::Imp && self.found.is(&["if"]) {
            tr!("In IMP `if` is a command: write `if ... then x := 1 else x := 2`.")
        } else if self.is_keyword(self.found) && !self.source.layout.starts_line(self.found.start) {
            tr!(
                "Write one before {found}, which is a keyword and cannot be a name.",
                found = shown(self.found)
            )
        } else if self.dialect == Dialect::Ea {
            tr!("Write a number, or an expression in brackets.")
        } else {
            tr!("Write a number, a name, or an expression in brackets.")
        };
        Diagnostic::new(place(self.source, self.stop.at), message, hint)
    }

    /// A function or a condition given as an argument without brackets.
    fn unbracketed_argument(&self) -> Option<Diagnostic> {
        let may_continue = matches!(self.stop.missing, Rule::missing_end | Rule::missing_bracket);
        let begins_expression = self.found.is(&["fun", "λ", "\\", "if", "let", "!", "¬", "~"]);
        let is_beside = !self.source.layout.starts_line(self.found.start);
        (self.dialect == Dialect::Fun && may_continue && begins_expression && is_beside).then(|| {
            self.here(
                tr!("{found} cannot directly follow an expression.", found = shown(self.found)),
                tr!(
                    "As an argument it needs brackets, `f ({found} ...)`; or an `in` or an \
                     operator is missing.",
                    found = self.found.text
                ),
            )
        })
    }

    fn unknown_character(&self) -> Option<Diagnostic> {
        let first = self.found.text.chars().next()?;
        let is_known = first.is_alphanumeric() || "_()+-*/\\<>=!~&|%{};:,.←→↦×·⊕⊖⊗≠≤≥⩽⩾¬∧∨".contains(first);
        (!is_known).then(|| {
            self.here(
                tr!(
                    "{language} has no use for {found}.",
                    language = title(self.dialect),
                    found = shown(self.found)
                ),
                tr!("Remove it, or put it in a comment: `(* like this *)`."),
            )
        })
    }

    /// A token after something that was already whole.
    fn out_of_place(&self) -> Diagnostic {
        let found = shown(self.found);
        let opener = [("then", "if"), ("else", "if"), ("do", "while"), ("in", "let")]
            .into_iter()
            .find(|(word, _)| self.found.is(&[word]))
            .map(
                |(_, opener)| if opener == "let" && self.dialect == Dialect::Imp { "local" } else { opener },
            );
        if let Some(opener) = opener {
            return self.here(
                tr!("This {found} belongs to no `{opener}`."),
                tr!("Check that its `{opener}` comes before it, spelt so, with no stray `;` \
                     or bracket between them."),
            );
        }
        let is_in_commands = self.stop.missing == Rule::missing_command
            || matches!(self.stop.inside, Some((Rule::imp_block, _)));
        let follows_value = self.stop.after != Some(Rule::semicolon)
            && !self.source.layout.starts_line(self.found.start)
            && !self.before.is(&[";", "(", "{", "do", "then", "else", "begin", "or"]);
        match self.found.text {
            "," if is_in_commands => self
                .here(tr!("Commands are not separated by commas."), tr!("Write `;` between two commands.")),
            ":" | "." => self.here(tr!("This {found} has no meaning here."), tr!("Remove it.")),
            ";" => self.here(
                tr!("A `;` cannot stand inside an expression."),
                tr!("Remove it, or close the bracket before it."),
            ),
            "->" | "→" => {
                self.here(tr!("This arrow belongs to no `fun`."), tr!("Write a function as `fun x -> ...`."))
            }
            _ if is_in_commands && !follows_value => self.here(
                tr!("A command cannot begin with {found}."),
                tr!("A command is an assignment `x := ...`, `skip`, an `if` or a `while`."),
            ),
            _ => self.here(
                tr!("{found} cannot follow {before}.", before = shown(self.before)),
                tr!("Put an operator between them, or remove one of the two."),
            ),
        }
    }
}
