//! A text in a system's notation: its tokens, the names that it gives, and its judgements.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::drawn;
use super::labels::RuleNames;
use super::layout::{self, Written};
use super::programs::Notation;
use super::spans::Call;
use crate::languages::declared;
use engine::load::{Token, nearest, written};
use engine::run::solve::Operands;
use engine::syntax::{Metavariable, Role, Signature};
use engine::{Method, Name, RelationId, SortId, Stop, System, Term};
use report::{Cause, Diagnostic, Message, Span, one_of};

/// Numbers of tokens.
pub type Tokens = Range<usize>;

pub struct Reader<'a> {
    pub notation: &'a Notation<'a>,
    pub system: &'a System,
    pub text: &'a str,
    pub tokens: Vec<Token>,
    /// For an opening bracket, the token after its closing one; for any other token, the next.
    pub after: Vec<usize>,
    pub lines: Vec<Written>,
    /// What each name that the answer gives stands for.
    pub names: FxHashMap<String, Tokens>,
    /// The names that were used, as they were first written.
    pub used: Vec<(String, Term, SortId)>,
    pub defined: Vec<(Name, Term)>,
    pub unknowns: Vec<Metavariable>,
    pub known: FxHashMap<(SortId, Tokens), Option<Term>>,
    /// The same for what is computed, as patterns over `operands`.
    pub computations: FxHashMap<(SortId, Tokens), Option<Term>>,
    pub operands: Operands,
    /// The longest stretch that should have been a term and was not: its length, and its error.
    pub nearest: Option<(usize, Diagnostic)>,
    pub stop: Option<Stop>,
    pub rule_names: OnceCell<RuleNames>,
}

pub enum Asked {
    Judgement(Term),
    Call(Call),
}

/// A name as it is looked up: `σ₀`, `sigma0` and `sigma_0` are one.
pub fn key(token: &Token) -> String {
    let stem = token.text.trim_end_matches(|sign: char| sign.is_ascii_digit() || "_'".contains(sign));
    format!(
        "{}{}",
        engine::syntax::Display::ascii(stem).replace('ℰ', "E"),
        token.text[stem.len()..].replace('_', "")
    )
}

impl<'a> Reader<'a> {
    pub fn new(notation: &'a Notation<'a>, text: &'a str) -> Self {
        let (tokens, mut open) = (declared::tokens(notation.system, text), Vec::new());
        let mut after: Vec<_> = (1..=tokens.len()).collect();
        for (index, token) in tokens.iter().enumerate() {
            if index > 0 && text[tokens[index - 1].span.start..token.span.start].contains('\n') {
                open.clear();
            }
            match token.text.as_str() {
                "(" | "[" | "{" => open.push(index),
                ")" | "]" | "}" => open.pop().into_iter().for_each(|opening| after[opening] = index + 1),
                _ => {}
            }
        }
        // A name that a state or a context holds is a variable here, whatever another cell has defined.
        let keys: FxHashSet<_> = tokens
            .windows(2)
            .filter(|pair| pair[1].is("|->") || pair[1].is(":"))
            .map(|pair| pair[0].typed.as_str())
            .collect();
        let defined =
            notation.definitions.iter().filter(|(name, _)| !keys.contains(name.text())).cloned().collect();
        let (names, used, unknowns, known, computations, operands, nearest, stop) = Default::default();
        Self {
            notation,
            system: notation.system,
            text,
            tokens,
            after,
            lines: layout::lines(text),
            names,
            used,
            defined,
            unknowns,
            known,
            computations,
            operands,
            nearest,
            stop,
            rule_names: OnceCell::new(),
        }
    }

    /// The limit that ended the reading, if one did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    pub fn within(&self, span: &Span) -> Tokens {
        let before = |offset: usize| self.tokens.partition_point(|token| token.span.start < offset);
        before(span.start)..before(span.end)
    }

    pub fn span(&self, tokens: &Tokens) -> Span {
        let start = self.tokens.get(tokens.start).map_or(self.text.len(), |token| token.span.start);
        start..if tokens.is_empty() { start } else { self.tokens[tokens.end - 1].span.end }
    }

    /// The positions in a stretch that are outside its brackets.
    pub fn outside(&self, tokens: &Tokens) -> impl Iterator<Item = usize> + use<'_, 'a> {
        let end = tokens.end;
        std::iter::successors(Some(tokens.start), |index| self.after.get(*index).copied())
            .take_while(move |index| *index < end)
    }

    /// The parts of a stretch that commas outside its brackets separate.
    pub fn comma_separated(&self, tokens: &Tokens) -> Vec<Tokens> {
        let commas = self.outside(tokens).filter(|index| self.tokens[*index].is(","));
        let ends: Vec<_> = commas.chain([tokens.end]).collect();
        let starts = [tokens.start].into_iter().chain(ends.iter().map(|end| end + 1));
        starts.zip(&ends).map(|(start, end)| start..*end).collect()
    }

    fn judgements(&self) -> impl Iterator<Item = (RelationId, &'a Signature)> + use<'a> {
        let definition = &self.system.definition;
        definition.judgements().filter_map(|relation| {
            Some((relation, definition.grammar.signature(definition.relations[relation].form)?))
        })
    }

    /// Whether a token may be a sign of this relation's. `==>` serves for any big step.
    pub fn means(&self, index: usize, sign: &str, relation: Option<RelationId>) -> bool {
        let (token, definition) = (&self.tokens[index], &self.system.definition);
        let is_big_step = || {
            definition
                .starts
                .iter()
                .any(|start| Some(start.relation) == relation && start.method == Method::Derive)
        };
        let shown = definition.display.configuration.iter().flatten().zip(["<", ",", ">"]);
        token.is(sign)
            || relation.is_some()
                && definition.display.may_mean(&token.typed, sign)
                && !self.system.grammar().is_keyword(&token.text)
            || token.is("==>") && ["->", "-->"].contains(&sign) && is_big_step()
            || sign == "|" && token.is(",")
            || [("not", "¬"), ("and", "∧"), ("or", "∨")].contains(&(sign, &token.typed))
            || shown.into_iter().any(|(shown, usual)| token.typed == *shown && usual == sign)
    }

    /// Whether a stretch has the signs of a judgement, of this relation or of any.
    pub fn has_signs(&self, tokens: &Tokens, only: Option<RelationId>) -> bool {
        let mut relations =
            self.judgements().filter(|(relation, _)| only.is_none_or(|only| only == *relation));
        relations.any(|(relation, signature)| {
            let mut signs = signature.tokens().filter(|sign| !["<", ">", ",", "|", "(", ")"].contains(sign));
            signs.all(|sign| self.outside(tokens).any(|index| self.means(index, sign, Some(relation))))
        })
    }

    /// The name that a line gives, as in `s0 = [x |-> 3]`, and what follows it.
    pub fn naming(&self, line: &Written) -> Option<(usize, Tokens)> {
        let tokens = self.within(&line.span);
        let is_lead = |token: &Token| ["where", "with", "and", "let", "où"].contains(&token.text.as_str());
        let is_let_in = self.outside(&tokens).any(|index| self.tokens[index].is("in"))
            && self.tokens[tokens.start].is("let");
        let name = tokens.start + usize::from(self.tokens.get(tokens.start).is_some_and(is_lead));
        let is_naming = name + 2 < tokens.end
            && self.tokens[name].is_word()
            && ["=", "≜", "≝"].contains(&self.tokens[name + 1].text.as_str());
        let end = tokens.end
            - usize::from(is_naming && [",", "."].contains(&self.tokens[tokens.end - 1].text.as_str()));
        (is_naming && !is_let_in).then_some((name, name + 2..end))
    }

    /// Takes out the lines that give names, among those that `may_name`.
    pub fn take_names(&mut self, may_name: impl Fn(&Self, &Written) -> bool) -> Result<(), Diagnostic> {
        for line in std::mem::take(&mut self.lines) {
            match self.naming(&line).filter(|_| may_name(self, &line)) {
                Some((name, meaning))
                    if self.names.insert(key(&self.tokens[name]), meaning.clone()).is_some() =>
                {
                    let token = &self.tokens[name];
                    return Err(Diagnostic::new(
                        token.span.clone(),
                        tr!("`{typed}` is named twice.", typed = token.typed),
                        tr!("Give each state or command its own name."),
                    ));
                }
                Some(_) => {}
                None => self.lines.push(line),
            }
        }
        Ok(())
    }

    /// Whether an answer about steps is the derivation of one, rather than a trace.
    pub fn is_tree(&self, steps: RelationId) -> bool {
        let lines = self.lines.iter().map(|line| self.within(&line.span)).filter(|tokens| !tokens.is_empty());
        let judgements = lines.clone().filter(|tokens| self.has_signs(tokens, None));
        let (count, has_step) = (
            judgements.clone().count(),
            judgements.clone().any(|tokens| self.has_signs(&tokens, Some(steps))),
        );
        let goes_on = lines.clone().any(|tokens| {
            self.arrow_at(tokens.start, true).or(self.arrow_at(tokens.end - 1, true)).is_some()
        });
        let is_nested = self.lines.windows(2).any(|pair| pair[0].indentation < pair[1].indentation);
        let is_drawn = drawn::has_bars(self.text, &self.lines);
        is_drawn || !goes_on && count > 0 && (is_nested || !has_step)
    }

    /// If a trace's arrow is at this token: the token after it, and whether it skips steps.
    /// Within a line, `->` may be a function's.
    pub fn arrow_at(&self, index: usize, leads_line: bool) -> Option<(usize, bool)> {
        let token = &self.tokens[index];
        let is_judgement_sign =
            self.judgements().any(|(_, signature)| signature.tokens().any(|sign| sign == token.typed));
        let is_syntax = self.system.grammar().with_shape("fun _ -> _").next().is_some()
            || !is_judgement_sign && self.system.grammar().is_keyword("->");
        let is_arrow = match token.typed.as_str() {
            "->" | "→" => leads_line || !is_syntax,
            "-->" | "⟶" | "=>" | "⇒" | "⟹" | "|->" | "↦" | "⟼" => true,
            _ => self.system.definition.starts.iter().any(|start| {
                start.method == Method::Reduce
                    && self
                        .system
                        .relation(start.relation)
                        .form
                        .shape()
                        .split(' ')
                        .any(|sign| sign != "_" && token.is(sign))
            }),
        };
        let star = self
            .tokens
            .get(index + 1)
            .filter(|next| !next.spaced && ["*", "^*", "^", "⋆"].contains(&next.typed.as_str()));
        is_arrow.then_some((index + 1 + usize::from(star.is_some()), star.is_some()))
    }

    /// The whole text as one judgement.
    pub fn goal(&mut self) -> Result<Term, Diagnostic> {
        let tokens = self.goal_tokens()?;
        self.judgement(tokens)
    }

    /// The whole text as one judgement, or else as a function's call.
    pub fn asked(&mut self) -> Result<Asked, Diagnostic> {
        let tokens = self.goal_tokens()?;
        self.judgement(tokens.clone()).map(Asked::Judgement).or_else(|error| {
            self.unknowns.clear();
            self.known.clear();
            let is_function = |found: &Signature| {
                matches!(found.role, Role::Function(_))
                    && found.tokens().next().is_some_and(|name| {
                        self.tokens[tokens.clone()].first().is_some_and(|first| first.is(name))
                    })
            };
            let function = self.system.grammar().signatures().iter().find(|found| is_function(found));
            self.call(tokens.clone()).map(Asked::Call).ok_or_else(|| match function {
                Some(function) => {
                    let shape = written(self.system.grammar(), function);
                    self.unreadable(
                        &tokens,
                        tr!("This does not read as a function's call."),
                        tr!("Write it as `{shape} = ?x`, with no unknown in the call."),
                    )
                }
                None => error,
            })
        })
    }

    /// The unknowns that were read, as they were written.
    pub fn unknowns(&self) -> Vec<String> {
        self.unknowns.iter().map(|unknown| unknown.text.clone()).collect()
    }

    fn goal_tokens(&mut self) -> Result<Tokens, Diagnostic> {
        self.take_names(|reader, line| !reader.has_signs(&reader.within(&line.span), None))?;
        let (Some(first), Some(last)) = (self.lines.first(), self.lines.last()) else {
            let end = self.text.trim_end().len();
            return Err(Diagnostic::new(
                end..end,
                tr!("There is no goal here."),
                tr!("{shapes} An unknown is written `?x`.", shapes = self.shapes()),
            ));
        };
        let mut tokens = self.within(&(first.span.start..last.span.end));
        tokens.end -= usize::from(tokens.len() > 1 && self.tokens[tokens.end - 1].is("."));
        Ok(tokens)
    }

    /// A stretch of the text as a term with no hole. `message` says that it is none.
    pub fn whole(&mut self, span: &Span, sort: SortId, message: Message) -> Result<Term, Diagnostic> {
        let tokens = self.within(span);
        let term = self.term(sort, tokens.clone()).filter(|term| !term.is_open());
        term.ok_or_else(|| {
            let hint = self
                .misspelt_constant(&tokens)
                .unwrap_or_else(|| tr!("`%rules` shows the syntax. A product of three needs brackets."));
            self.unreadable(&tokens, message.into(), hint)
        })
    }

    /// A hint for a word such as `Bool`. One before a `:` is a context's variable.
    fn misspelt_constant(&self, tokens: &Tokens) -> Option<String> {
        let (grammar, tokens) = (self.system.grammar(), &self.tokens[tokens.clone()]);
        let constants = grammar.signatures().iter().filter(|signature| signature.holes.is_empty());
        tokens.iter().enumerate().find_map(|(index, token)| {
            let is_key = tokens.get(index + 1).is_some_and(|next| next.is(":"));
            (token.is_word() && !is_key && !grammar.is_keyword(&token.text))
                .then(|| nearest(&token.text, constants.clone().flat_map(Signature::tokens)))?
        })
    }

    pub fn judgement(&mut self, tokens: Tokens) -> Result<Term, Diagnostic> {
        self.nearest = None;
        let read = self.judgements().find_map(|(relation, signature)| {
            self.form(signature, &signature.holes, tokens.clone(), Some(relation))
        });
        read.ok_or_else(|| {
            self.unreadable(&tokens, tr!("This does not read as a judgement of these rules."), self.shapes())
        })
    }

    fn shapes(&self) -> String {
        let grammar = self.system.grammar();
        let has_judgements = self.judgements().next().is_some();
        let functions = grammar
            .signatures()
            .iter()
            .filter(|found| matches!(found.role, Role::Function(_)) && !has_judgements);
        let shapes = self.judgements().map(|(_, signature)| signature).chain(functions);
        let shapes: Vec<_> =
            shapes.take(6).map(|signature| format!("`{}`", written(grammar, signature))).collect();
        if shapes.is_empty() {
            tr!("These rules have no relation; `--iterate 3` shows their sorts.")
        } else {
            tr!("Write it as {shapes}.", shapes = one_of(shapes))
        }
    }

    pub fn unreadable(&mut self, tokens: &Tokens, message: String, hint: String) -> Diagnostic {
        let words = self.judgements().filter_map(|(_, signature)| signature.tokens().next());
        let misspelt = self.tokens[tokens.clone()]
            .first()
            .filter(|first| first.is_word() && !self.system.grammar().is_keyword(&first.text));
        let hint = misspelt.and_then(|first| nearest(&first.text, words)).unwrap_or(hint);
        match self.nearest.take() {
            // An answer gives its own names, where a program's reader would point to another cell.
            Some((_, error)) if let Cause::Undefined(name) = error.cause => {
                Diagnostic { hint: unnamed(name), ..error }
            }
            // A program's reader would ask for `--check`, where the text is a judgement of another kind.
            Some((_, error)) if error.cause != Cause::Judgement => error,
            _ => Diagnostic::new(self.span(tokens), message, hint),
        }
    }
}

pub const NOT_A_TYPE: Message = Message("This does not read as a type, such as `int -> 'a * bool`.");

/// The hint for a name that an answer uses and does not give.
pub fn unnamed(name: &str) -> String {
    tr!("Nothing here is named `{name}`. To name a term, add a line `{name} = …`.")
}
