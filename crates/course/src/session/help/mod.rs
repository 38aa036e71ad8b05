//! `%help`, from the tables of views, options, variants and magics.

mod notation;

use super::header::Word;
use super::magics::MAGICS;
use super::options::OPTIONS;
use super::spelling::{folded, suggestion};
use super::{cells, views};
use crate::languages::Language;
use crate::languages::catalogue::VARIANTS;
use engine::Limits;
use report::{Block, Diagnostic, Font, Line, Outcome, Report, Table, all_of, grouped};

/// For each language: what it has, and a cell that runs.
const LANGUAGES: [(&str, &str); 5] = [
    ("EA has integers, `+`, `-` and `*`.", "%%ea small-step\n(1 + 2) * (3 + 4)"),
    (
        "LEA has integers, `+`, `-`, `*`, variables and `let x = a in a`. A `let` with no `in` defines a name for later cells.",
        "%%lea environment\nlet x = 3 in x * x",
    ),
    (
        "FUN is a small OCaml: integers, truth values, pairs, `if`, `fun x -> e`, `let` and `let rec`. A `let` with no `in` defines a name for later cells.",
        "%%fun big-step\nlet rec sum n = if n < 1 then 0 else n + sum (n - 1) in sum 2",
    ),
    (
        "IMP has `skip`, `x := a`, `c; c`, `if b then c else c`, `while b do c`, the choice `c or c` and `local x := a in c`. The header gives the initial state.",
        "%%imp big-step x=3\ny := 1; while 1 < x do (y := y * x; x := x - 1)",
    ),
    (
        "IMP with a heap adds `x := [a]`, `[a] := a`, `x := alloc(a)` and `free(a)`. The header gives cells as `[1]=5`.",
        "%%heap small-step\np := alloc(2); [p + 1] := 7; v := [p + 1]; free(p)",
    ),
];

/// A cell that runs, for each variant in turn.
const VARIANT_EXAMPLES: [&str; VARIANTS.len()] = [
    "%%ea small-step --with left-to-right\n(1 + 2) + (3 + 4)",
    "%%ea graph --with any-order\n(1 + 2) + (3 + 4)",
    "%%ea graph --with parallel\n(1 + 2) + (3 + 4)",
    "%%ea small-step --with errors\n(1 + (2 - 2)) * 3",
    "%%fun small-step --with by-name\n(fun x -> 0) (1 / 0)",
    "%%fun environment --with dynamic-scope\nlet n = 1 in let f = fun x -> n in let n = 2 in f 0",
    "%%fun type --with polymorphism\nlet i = fun x -> x in (i 1, i true)",
];

const LISTS: [&str; 5] = ["views", "options", "variants", "magics", "limits"];

pub fn topics() -> Vec<&'static str> {
    let named = views::all()
        .map(|view| view.name)
        .chain(cells::all().map(|kind| kind.name))
        .chain(OPTIONS.iter().map(|option| option.name));
    let others = VARIANTS.iter().map(|variant| variant.name).chain(MAGICS.iter().map(|magic| magic.name));
    LISTS
        .into_iter()
        .chain(notation::TOPICS)
        .chain(Language::ALL.map(Language::name))
        .chain(named)
        .chain(others)
        .collect()
}

pub fn on(topic: &Word) -> Result<Report, Diagnostic> {
    about(&topic.text).ok_or_else(|| {
        Diagnostic::new(
            topic.span.clone(),
            tr!("There is no help on `{topic}`.", topic = topic.text),
            Some(suggestion(&topic.text, &topics()))
                .filter(|hint| hint.ends_with('?'))
                .unwrap_or_else(|| tr!("`%help` alone lists the topics.")),
        )
    })
}

pub fn about(topic: &str) -> Option<Report> {
    let is_magic = topic.starts_with('%') && !topic.starts_with("%%");
    let topic = folded(topic.trim_start_matches(['%', '-']));
    let page = |sentence: String, blocks: Vec<Block>| Report {
        notes: vec![Line::prose(&sentence)],
        blocks,
        ..Report::new(Outcome::Done, Line::words(format!("help {topic}").trim_end()))
    };
    let example = |cell: &str| vec![Block::Source(cell.into())];
    if let Some(index) = Language::ALL.iter().position(|language| language.name() == topic) {
        let views: Vec<_> =
            views::names(Language::ALL[index]).iter().map(|name| format!("`{name}`")).collect();
        return Some(page(
            format!("{} Its views are {}.", LANGUAGES[index].0, all_of(&views)),
            example(LANGUAGES[index].1),
        ));
    }
    if let Some(view) = views::named(&topic) {
        let aliases: Vec<_> = view.aliases.iter().map(|alias| format!(" Also written `{alias}`.")).collect();
        return Some(page(
            format!("`{}`: {}.{}", view.name, view.summary, aliases.concat()),
            example(view.example),
        ));
    }
    if let Some(kind) = cells::named(&topic).filter(|_| !is_magic) {
        return Some(page(format!("`%%{}`: {}.", kind.name, kind.summary), example(kind.example)));
    }
    if let Some(index) = VARIANTS.iter().position(|variant| variant.name == topic) {
        return Some(page(
            format!("`--with {topic}`: {}. It is for {}.", VARIANTS[index].effect, VARIANTS[index].scope),
            example(VARIANT_EXAMPLES[index]),
        ));
    }
    let lines = [options(), magics()].concat().into_iter();
    if let Some((usage, meaning)) = lines
        .clone()
        .find(|(usage, _)| usage.trim_start_matches(['%', '-']).split(' ').next() == Some(&topic))
    {
        return Some(page(format!("`{usage}`: {meaning}."), Vec::new()));
    }
    let views =
        || table("view", views::all().map(|view| (view.name.to_owned(), view.summary.to_owned())).collect());
    Some(match topic.as_str() {
        "" => {
            let sentence = "A cell begins with `%%LANGUAGE [VIEW] [NAME=VALUE ...] [OPTIONS]`, and the languages are `ea`, `lea`, `fun`, `imp` and `heap`. `%help TOPIC` says more on a language, a view, an option, a keyword, `syntax`, `figures`, `variants` or `limits`.";
            page(
                sentence.into(),
                vec![
                    Block::Source(LANGUAGES[3].1.into()),
                    views(),
                    table(
                        "other cell",
                        cells::all()
                            .map(|kind| (format!("%%{}", kind.name), kind.summary.to_owned()))
                            .collect(),
                    ),
                    table("option", options()),
                    table("line magic", magics()),
                ],
            )
        }
        "views" => {
            page(tr!("The view is the header's second word, and `big-step` by default."), vec![views()])
        }
        "options" => page(tr!("Options come at the end of the header."), vec![table("option", options())]),
        "magics" => page(tr!("A line magic takes one line."), vec![table("line magic", magics())]),
        "variants" => {
            let rows = VARIANTS.iter().map(|variant| {
                (variant.name.to_owned(), format!("{}. For {}", variant.effect, variant.scope))
            });
            page(tr!("`--with NAME` lays a variant over the rules."), vec![table("variant", rows.collect())])
        }
        "limits" => page(
            tr!("A run that meets a limit says so, and how to raise it."),
            vec![table("default", limits())],
        ),
        other => notation::about(other).map(|(sentence, blocks)| page(sentence, blocks))?,
    })
}

fn options() -> Vec<(String, String)> {
    let usage = |name: &str, argument: Option<&str>| {
        format!("--{name} {}", argument.unwrap_or_default()).trim_end().to_owned()
    };
    OPTIONS.iter().map(|option| (usage(option.name, option.argument), option.meaning.to_owned())).collect()
}

fn magics() -> Vec<(String, String)> {
    MAGICS.iter().map(|magic| (magic.usage.to_owned(), magic.meaning.to_owned())).collect()
}

fn limits() -> Vec<(String, String)> {
    let Limits { steps, digits, term, graph, megabytes, .. } = Limits::DEFAULT;
    let all = [
        ("--steps ", steps, "steps of a trace, or nodes of a derivation"),
        ("--limit digits=", digits, "digits in an integer"),
        ("--limit term=", term, "nodes in a term"),
        ("--limit graph=", graph, "configurations in a graph"),
        ("--limit memory=", megabytes, "MB of memory"),
    ];
    all.map(|(option, limit, unit)| (format!("{option}{limit}"), format!("{} {unit}", grouped(limit)))).into()
}

fn table(what: &str, rows: Vec<(String, String)>) -> Block {
    let rows =
        rows.into_iter().map(|(usage, meaning)| vec![Line::of(Font::Sign, usage), Line::prose(&meaning)]);
    Block::Table(Table { header: vec![Line::prose(what), Line::words("meaning")], rows: rows.collect() })
}
