//! The rules that a line names: after `by`, or beside it as a figure does.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::layout;
use super::reader::{Reader, key};
use engine::InstanceId;
use engine::System;
use engine::print::rule_name;
use engine::syntax::Display;
use report::Span;

/// The spaces that a figure leaves before a rule's name.
const WIDE_GAP: usize = 3;
/// In words.
const LONGEST_NAME: usize = 8;
const MOST_RULES: usize = 50;

/// The instances of a system's rules under each spelling of their names, from the strictest.
pub struct RuleNames([FxHashMap<String, Vec<InstanceId>>; 3]);

/// A rule as it was written, and the instances of that name.
pub type Named = (String, Vec<InstanceId>);

/// A way to read a line: what it claims, and what it says of its rules.
pub struct Reading {
    pub claim: Span,
    pub label: Option<Span>,
    /// Whether the line says outright that this is a label: an error is then in the claim.
    pub is_sure: bool,
}

/// A rule's name without its typography: `[while_ns^tt]` is `whilenstt`.
fn bare(name: &str) -> String {
    let signs = name.nfkd().filter(|sign| sign.is_alphanumeric() || "⊤⊥'".contains(*sign));
    signs.map(|sign| Display::ascii(&sign.to_string()).to_owned()).collect()
}

fn spellings(name: &str) -> [String; 3] {
    [name.to_owned(), bare(name), bare(name).to_lowercase()]
}

impl RuleNames {
    pub fn of(system: &System) -> Self {
        let mut tables: [FxHashMap<String, Vec<InstanceId>>; 3] = Default::default();
        for instance in system.definition.judgements().flat_map(|relation| system.instances_of(relation)) {
            let name = &system.rule(instance).name;
            let shown = rule_name(system, name);
            for name in [name.clone(), shown.text(), shown.plain()] {
                for (table, spelling) in
                    tables.iter_mut().zip(spellings(&name)).filter(|(_, spelling)| !spelling.is_empty())
                {
                    let instances = table.entry(spelling).or_default();
                    if !instances.contains(&instance) {
                        instances.push(instance);
                    }
                }
            }
        }
        Self(tables)
    }

    pub fn instances(&self, written: &str) -> Vec<InstanceId> {
        let mut found =
            self.0.iter().zip(spellings(written)).filter_map(|(table, spelling)| table.get(&spelling));
        found.next().cloned().unwrap_or_default()
    }

    /// The lengths of the beginnings of a text that name a rule, shortest first. A name may hold spaces.
    pub fn beginnings<'t>(&'t self, text: &'t str) -> impl Iterator<Item = usize> + 't {
        let gaps = text.match_indices([' ', '\t', ',']).map(|(at, _)| at);
        let ends = gaps.filter(|at| !text[..*at].ends_with([' ', '\t', ','])).chain([text.len()]);
        ends.take(LONGEST_NAME).filter(|end| !self.instances(&text[..*end]).is_empty())
    }

    /// The rules that a step's label lists.
    pub fn listed(&self, label: &str) -> Vec<Named> {
        let mut rest = label.split_once(", renaming ").map_or(label, |(rules, _)| rules).trim();
        let mut named = Vec::new();
        while !rest.is_empty() && named.len() < MOST_RULES {
            let word = rest.find([' ', '\t', ',']).unwrap_or(rest.len()).max(1);
            let is_whole_words = |end: &usize| rest[..*end].split_whitespace().all(|word| word != "?");
            let (name, after) =
                rest.split_at(self.beginnings(rest).filter(is_whole_words).last().unwrap_or(word));
            let instances = self.instances(name);
            if !instances.is_empty() || !["and", "…", "...", ","].contains(&name) {
                named.push((name.to_owned(), instances));
            }
            rest = after.trim_start();
        }
        named
    }
}

impl Reader<'_> {
    pub fn rules(&self) -> &RuleNames {
        self.rule_names.get_or_init(|| RuleNames::of(self.system))
    }

    /// The ways to read a line, the likeliest first.
    pub fn readings(&self, line: &Span) -> Vec<Reading> {
        let split = |start: usize, label: usize, is_sure| Reading {
            claim: line.start..line.start + self.text[line.start..start].trim_end().len(),
            label: Some(label..line.end),
            is_sure,
        };
        let by = layout::last_by(self.text, line).map(|(start, label)| split(start, label, true));
        let (mut likely, mut unlikely, tokens) = (Vec::from_iter(by), Vec::new(), self.within(line));
        let gaps: Vec<_> = self.outside(&tokens).skip(1).filter(|index| self.tokens[*index].spaced).collect();
        for &index in &gaps[gaps.len().saturating_sub(MOST_RULES)..] {
            let start = self.tokens[index].span.start;
            let (gap, label) =
                (&self.text[self.tokens[index - 1].span.end..start], &self.text[start..line.end]);
            let is_wide = gap.len() >= WIDE_GAP || gap.contains('\t');
            let name = self.rules().beginnings(label).next().map(|end| &label[..end]);
            let is_exact = name.is_some_and(|name| self.rules().0[0].contains_key(name));
            let is_new = |name: &str| !self.may_be_program(line.start, &(start..start + name.len()));
            match name {
                Some(_) if is_wide && is_exact => likely.push(split(start, start, true)),
                Some(name) if is_new(name) => likely.push(split(start, start, false)),
                Some(_) => unlikely.push(split(start, start, false)),
                None if is_wide
                    && (label.starts_with("if ") || label.split(' ').next().is_some_and(is_new)) =>
                {
                    likely.push(split(start, start, false))
                }
                None => {}
            }
        }
        unlikely.extend(self.leading(line));
        let whole = Reading { claim: line.clone(), label: None, is_sure: true };
        likely.into_iter().chain([whole]).chain(unlikely).collect()
    }

    /// Some books put a rule's name first, in brackets.
    fn leading(&self, line: &Span) -> Option<Reading> {
        let tokens = self.within(line);
        let rest = Some(*self.after.get(tokens.start)?)
            .filter(|rest| *rest > tokens.start + 1 && *rest < tokens.end)?;
        let label = self.span(&(tokens.start..rest));
        let is_rule = !self.rules().instances(&self.text[label.clone()]).is_empty();
        is_rule.then(|| Reading { claim: self.span(&(rest..tokens.end)), label: Some(label), is_sure: false })
    }

    /// Whether a word of a line may go on with its program: it holds a numeral, a keyword, or a name
    /// that the answer has used.
    fn may_be_program(&self, line_start: usize, word: &Span) -> bool {
        let first = self.lines.first().map_or(0..0, |first| first.span.clone());
        let first =
            first.start..self.text[first.clone()].find("   ").map_or(first.end, |at| first.start + at);
        let earlier =
            [first.start..first.end.min(word.start), line_start..word.start].map(|span| self.within(&span));
        let earlier = || earlier.iter().flat_map(|tokens| &self.tokens[tokens.clone()]);
        let tokens = &self.tokens[self.within(word)];
        let is_known = |token: &engine::load::Token| {
            self.system.grammar().is_keyword(&token.text)
                || self.names.contains_key(&key(token))
                || self.defined.iter().any(|(name, _)| name.text() == token.typed)
                || earlier().any(|other| other.typed == token.typed)
        };
        tokens.iter().filter(|token| token.is_word()).all(is_known)
    }
}
