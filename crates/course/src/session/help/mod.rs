//! `%help`, from the tables of views, options, variants and magics.

mod languages;
mod notation;

use crate::cell::header::Word;
use crate::cell::spelling::{folded, nearest};
use crate::cell::{Magic, Registry, View};
use crate::languages::Language;
use crate::languages::catalogue::{VARIANTS, Variant};
use engine::Limits;
use report::{Block, Diagnostic, Font, Line, Outcome, Report, Table, all_of, quoted};

const LISTS: [&str; 5] = ["views", "options", "variants", "magics", "limits"];

/// What a page of help says, and what it shows.
type Page = (String, Vec<Block>);

pub fn topics(registry: &Registry) -> Vec<&'static str> {
    let mut topics = [&LISTS[..], &notation::TOPICS, &Language::ALL.map(Language::name)].concat();
    topics.extend(registry.distinct_views().chain(registry.openings.iter().copied()).map(|view| view.name));
    topics.extend(registry.options.iter().map(|option| option.name));
    topics.extend(VARIANTS.iter().map(|variant| variant.name));
    topics.extend(registry.magics.iter().map(|magic| magic.name));
    topics
}

pub fn on(registry: &Registry, topic: &Word) -> Result<Report, Diagnostic> {
    about(registry, &topic.text).ok_or_else(|| {
        let hint = match nearest(&topic.text, &topics(registry)) {
            Some(nearest) => tr!("Did you mean `{nearest}`?"),
            None => tr!("`%help` alone lists the topics."),
        };
        topic.error(tr!("There is no help on `{topic}`.", topic = topic.text), hint)
    })
}

pub fn about(registry: &Registry, topic: &str) -> Option<Report> {
    let is_magic = topic.starts_with('%') && !topic.starts_with("%%");
    let topic = folded(topic.trim_start_matches(['%', '-']));
    let (sentence, blocks) = entry(registry, &topic, is_magic)
        .or_else(|| list(registry, &topic))
        .or_else(|| notation::about(&topic))?;
    let title = if topic.is_empty() { tr!("help") } else { tr!("help {topic}") };
    Some(Report {
        notes: vec![Line::prose(&sentence)],
        blocks,
        ..Report::new(Outcome::Done, Line::words(title))
    })
}

/// The page of one language, view, variant, option or magic.
fn entry(registry: &Registry, topic: &str, is_magic: bool) -> Option<Page> {
    let example = |cell: &str| vec![Block::Source(cell.into())];
    if let Some(index) = Language::ALL.iter().position(|language| language.name() == topic) {
        let (summary, cell) = languages::LANGUAGES[index];
        let views = all_of(quoted(registry.view_names(Language::ALL[index])));
        return Some((tr!("{summary} Its views are {views}."), example(cell)));
    }
    if let Some(view) = registry.named(topic).next().or(registry.opening(topic).filter(|_| !is_magic)) {
        let aliases = view.aliases.iter().map(|alias| tr!("Also written `{alias}`."));
        let sentences: Vec<_> = [defined(view_row(view))].into_iter().chain(aliases).collect();
        return Some((sentences.join(" "), example(view.example)));
    }
    if let Some(Variant { effect, scope, example: cell, .. }) =
        VARIANTS.iter().find(|variant| variant.name == topic)
    {
        return Some((tr!("`--with {topic}`: {effect}. It is for {scope}."), example(cell)));
    }
    let option = registry.option(topic).map(|option| (option.usage(), option.meaning.into()));
    Some((defined(option.or(registry.magic(topic).map(magic_row))?), Vec::new()))
}

fn list(registry: &Registry, topic: &str) -> Option<Page> {
    let views = || table(tr!("view"), registry.distinct_views().map(view_row));
    let options = || {
        table(tr!("option"), registry.options.iter().map(|option| (option.usage(), option.meaning.into())))
    };
    let magics = || table(tr!("line magic"), registry.magics.iter().copied().map(magic_row));
    Some(match topic {
        "" => {
            let sentence = tr!(
                "A cell begins with `%%LANGUAGE [VIEW] [NAME=VALUE ...] [OPTIONS]`, and the languages are `ea`, `lea`, `fun`, `imp` and `heap`. `%help TOPIC` says more on a language, a view, an option, a keyword, `syntax`, `figures`, `variants` or `limits`."
            );
            let others = table(tr!("other cell"), registry.openings.iter().copied().map(view_row));
            (
                sentence,
                vec![Block::Source(languages::IMP_EXAMPLE.into()), views(), others, options(), magics()],
            )
        }
        "views" => (tr!("The view is the header's second word, and `big-step` by default."), vec![views()]),
        "options" => (tr!("Options come at the end of the header."), vec![options()]),
        "magics" => (tr!("A line magic takes one line."), vec![magics()]),
        "variants" => {
            let rows = VARIANTS.iter().map(|variant| {
                (
                    variant.name.into(),
                    tr!("{effect}. For {scope}", effect = variant.effect, scope = variant.scope),
                )
            });
            (tr!("`--with NAME` lays a variant over the rules."), vec![table(tr!("variant"), rows)])
        }
        "limits" => (
            tr!("A run that meets a limit says so, and how to raise it."),
            vec![table(tr!("default"), limits())],
        ),
        _ => return None,
    })
}

fn defined((usage, meaning): (String, String)) -> String {
    tr!("`{usage}`: {meaning}.")
}

fn view_row(view: &View) -> (String, String) {
    (view.usage(), view.summary.into())
}

fn magic_row(magic: &Magic) -> (String, String) {
    (format!("%{} {}", magic.name, magic.arguments).trim_end().into(), magic.meaning.into())
}

fn limits() -> [(String, String); 5] {
    let Limits { steps, digits, term, graph, megabytes, .. } = Limits::DEFAULT;
    [
        (
            format!("--steps {steps}"),
            tr!(
                "{n} step of a trace, or node of a derivation"
                    | "{n} steps of a trace, or nodes of a derivation",
                n = steps
            ),
        ),
        (
            format!("--limit digits={digits}"),
            tr!("{n} digit in an integer" | "{n} digits in an integer", n = digits),
        ),
        (format!("--limit term={term}"), tr!("{n} node in a term" | "{n} nodes in a term", n = term)),
        (
            format!("--limit graph={graph}"),
            tr!("{n} configuration in a graph" | "{n} configurations in a graph", n = graph),
        ),
        (
            format!("--limit memory={megabytes}"),
            tr!("{megabytes} MB of memory", megabytes = report::grouped(megabytes)),
        ),
    ]
}

fn table(what: String, rows: impl IntoIterator<Item = (String, String)>) -> Block {
    let rows =
        rows.into_iter().map(|(usage, meaning)| vec![Line::of(Font::Sign, usage), Line::prose(&meaning)]);
    Block::Table(Table { header: vec![Line::prose(&what), tr_line!("meaning")], rows: rows.collect() })
}
