//! The judgements that a cell's rules use without declaring them, and the one that runs its programs.

use pest::iterators::Pair;

use crate::load::skeleton::Skeleton;
use crate::load::tokens::{Rule as Line, declared, span_of};
use crate::rule::{Definition, Method};
use crate::syntax::{Grammar, Piece, Signature, SortId};
use prose::Diagnostic;

#[derive(Clone, PartialEq)]
pub(super) struct Judgement {
    pub pieces: Vec<Piece>,
    pub holes: Vec<SortId>,
}

impl Judgement {
    pub fn signs(&self) -> impl Iterator<Item = &str> {
        self.pieces
            .iter()
            .filter_map(|piece| piece.token.as_deref())
            .filter(|token| !["<", ">", ",", "|"].contains(token))
    }
}

/// Whether a judgement is a premise of a rule that concludes something else.
pub(super) fn serves_another(lines: &[Pair<Line>], judgement: &Judgement) -> bool {
    let has_signs = |text: &Pair<Line>| {
        judgement.signs().all(|sign| declared(text).iter().any(|token| token.text == sign))
    };
    lines.iter().any(|line| {
        let mut premises = line.clone().into_inner().filter(|part| part.as_rule() == Line::premise);
        premises.any(|premise| has_signs(&premise))
            && !conclusions(std::slice::from_ref(line)).any(|text| has_signs(&text))
    })
}

pub(super) fn is_word(piece: &Piece) -> bool {
    piece.token.as_ref().is_some_and(|token| token.starts_with(char::is_alphabetic))
}

pub(super) fn conclusions<'i>(lines: &[Pair<'i, Line>]) -> impl Iterator<Item = Pair<'i, Line>> {
    let rules = lines.iter().filter(|line| line.as_rule() == Line::inference);
    rules.filter_map(|rule| rule.clone().into_inner().rfind(|part| part.as_rule() == Line::text))
}

/// The judgements that rules conclude and no line declares. A use that does not fit is left for the loader to refuse.
pub(super) fn undeclared(definition: &Definition, lines: &[Pair<Line>]) -> Vec<Judgement> {
    let grammar = &definition.grammar;
    let is_new = |skeleton: &Skeleton| {
        let is_marked_so = |found: &Signature| {
            found.tokens().any(|token| definition.display.may_mean(skeleton.mark(), token))
        };
        !grammar.judgements().any(is_marked_so)
    };
    let premises = lines
        .iter()
        .flat_map(|line| line.clone().into_inner())
        .filter(|part| part.as_rule() == Line::premise);
    let uses = conclusions(lines).map(|text| (text, true)).chain(premises.map(|text| (text, false)));
    let mut groups: Vec<Skeleton> = Vec::new();
    for (text, concludes) in uses {
        let Some(skeleton) = Skeleton::read(grammar, &declared(&text)).filter(is_new) else { continue };
        let common = |group: &Skeleton| {
            let both = |(old, new): (&Vec<SortId>, &Vec<SortId>)| match (old.is_empty(), new.is_empty()) {
                (false, false) => old.iter().copied().filter(|sort| new.contains(sort)).collect(),
                _ if group.is_applied() => [&old[..], &new[..]].concat(),
                _ => Vec::new(),
            };
            let sorts: Vec<Vec<_>> = group.sorts.iter().zip(&skeleton.sorts).map(both).collect();
            Some(sorts)
                .filter(|sorts| group.key() == skeleton.key() && sorts.iter().all(|sorts| !sorts.is_empty()))
        };
        // An arrow may serve several sorts, as a name may not.
        let is_rival = |group: &Skeleton| group.mark() == skeleton.mark() && skeleton.is_applied();
        match groups.iter().enumerate().find_map(|(index, group)| Some((index, common(group)?))) {
            Some((index, sorts)) => groups[index].sorts = sorts,
            None if concludes && !groups.iter().any(is_rival) => groups.push(skeleton),
            None => {}
        }
    }
    let narrowest = |sorts: &Vec<SortId>| {
        let width = |sort: &&SortId| sorts.iter().filter(|other| grammar.is_subsort(**other, **sort)).count();
        sorts.iter().min_by_key(width).copied().unwrap_or(SortId::ANY)
    };
    let judgement = |group: Skeleton| Judgement {
        holes: group.sorts.iter().map(narrowest).collect(),
        pieces: group.pieces,
    };
    groups.into_iter().map(judgement).collect()
}

/// The judgement that runs programs: the one whose operands can hold the most forms.
pub(super) fn main(
    definition: &Definition,
    lines: &[Pair<Line>],
    found: &[Judgement],
    method: Method,
) -> Result<Judgement, Diagnostic> {
    let grammar = &definition.grammar;
    let declared = grammar
        .judgements()
        .map(|signature| Judgement { pieces: signature.pieces.clone(), holes: signature.holes.clone() });
    let weight = |judgement: &Judgement| {
        let reach = judgement.holes.iter().map(|hole| reachable(grammar, *hole).len()).max();
        let has = |sign: &str| judgement.pieces.iter().any(|piece| piece.token.as_deref() == Some(sign));
        (
            judgement.holes.len() > 1,
            reach,
            !judgement.pieces.iter().any(is_word),
            !(method == Method::Reduce && has("==>")),
            has("|->"),
        )
    };
    let all: Vec<_> = declared.chain(found.iter().cloned()).collect();
    all.into_iter().rev().max_by_key(weight).filter(|main| main.holes.len() > 1).ok_or_else(|| {
        let span = conclusions(lines).next().map_or(0..0, |text| span_of(&text));
        Diagnostic::new(
            span,
            tr!("No rule here says how a program runs."),
            tr!("Write rules that conclude `e ==> v`, say, and declare it: `judgement e ==> v`."),
        )
    })
}

/// A sort, and those that its terms may hold.
pub(super) fn reachable(grammar: &Grammar, sort: SortId) -> Vec<SortId> {
    crate::reachable(vec![sort], |sort| {
        let holes = grammar.forms(sort).into_iter().flat_map(|(_, holes)| holes.iter().copied());
        holes.chain(grammar.included(sort))
    })
}
