//! The language of a cell that does not name one.

use super::added::Extension;
use super::item::{Dialect, Item, Kind, Program};
use super::read::read;
use super::text::Source;
use super::text::normalise::normalise;
use super::text::tokens::Token;
use super::words::title;
use report::Cause;

/// The shapes of which every IMP command, a defined name apart, holds at least one.
const COMMAND_SHAPES: &[&str] = &["skip", "_ := _", "_ ; _", "while _ do _", "local _ := _ in _"];

/// The commands that only IMP with a heap has. IMP's grammar reads them.
const HEAP_SHAPES: [&str; 4] = ["_ := [ _ ]", "[ _ ] := _", "_ := alloc ( _ )", "free ( _ )"];

/// Whether a text that `recognise` gives to IMP uses a heap, or seems to if it cannot be read.
pub fn uses_heap(text: &str) -> bool {
    let text = normalise(text).text;
    let on_heap =
        |item: &Item| matches!(&item.kind, Kind::Form(shape) if HEAP_SHAPES.contains(&shape.as_ref()));
    let judge = |source: &Source| match read(source, source.whole(), &Extension::plain(Dialect::Imp)) {
        Ok(program) => program.phrases.iter().flat_map(|phrase| &phrase.tree).any(on_heap),
        Err(_) => source.tokens(source.whole()).any(|token| {
            let next = source.token_at(token.end());
            token.is(&["alloc", "free"]) && next.text == "(" || token.assigns() && next.text == "["
        }),
    };
    Source::with(&text, &[], |source| Ok(judge(source))).unwrap_or(false)
}

/// IMP if the text holds a command, else LEA if it fits, else FUN.
///
/// If it fits none, the language that it most resembles, whose error will help most.
pub fn recognise(text: &str) -> Dialect {
    let text = normalise(text).text;
    Source::with(&text, &[], |source| Ok(recognise_source(source))).unwrap_or(Dialect::Fun)
}

fn recognise_source(source: &Source) -> Dialect {
    let attempt = |dialect| read(source, source.whole(), &Extension::plain(dialect));
    let imp = attempt(Dialect::Imp);
    if imp.as_ref().is_ok_and(|program| holds_command(source, program)) {
        return Dialect::Imp;
    }
    let Err(lea) = attempt(Dialect::Lea) else {
        return Dialect::Lea;
    };
    let is_binder = |token: &Token| token.is(&["let", "fun", "λ", "\\"]);
    let is_command = |token: &Token| token.text != "<-" && token.assigns() || token.is(&["while", "skip"]);
    let first_clue = source.tokens(source.whole()).find(|token| is_binder(token) || is_command(token));
    let binds = first_clue.as_ref().is_some_and(is_binder);
    let first = source.token_at(0);
    let begins_to_assign = first.is_word() && source.token_at(first.end()).text == "=";
    if !binds && (first_clue.is_some() || begins_to_assign && imp.is_err()) {
        return Dialect::Imp;
    }
    let Err(fun) = attempt(Dialect::Fun) else {
        return Dialect::Fun;
    };
    match imp {
        Ok(_) => Dialect::Imp,
        Err(imp) if !binds && (imp.reached > fun.reached || source.code.contains(';')) => Dialect::Imp,
        // An error that sends the student to FUN would not help where no language was named.
        Err(_)
            if lea.reached >= fun.reached
                && lea.diagnostic.cause != Cause::OtherLanguage(title(Dialect::Fun)) =>
        {
            Dialect::Lea
        }
        Err(_) => Dialect::Fun,
    }
}

/// Whether a program is a command, and not names on several lines that FUN could apply.
fn holds_command(source: &Source, program: &Program) -> bool {
    let mut items = program.phrases.iter().flat_map(|phrase| &phrase.tree);
    let has_semicolon = source.code.contains(';');
    items.any(|item| match &item.kind {
        Kind::Form(shape) if shape == "_ ; _" => has_semicolon,
        Kind::Form(shape) => COMMAND_SHAPES.iter().chain(&HEAP_SHAPES).any(|command| command == shape),
        _ => false,
    })
}
