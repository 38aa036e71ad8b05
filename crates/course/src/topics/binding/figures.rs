//! Free variables and α-equivalence, drawn.

use engine::print::Printer;
use engine::term::binding::{Role, occurrences};
use engine::term::first_difference;
use engine::{Name, System, Term};
use report::{Block, Font, Line, Mark, Outcome, Report, Script};

/// A larger term is not drawn with its links.
const LARGEST_LINKED: u32 = 600;
const MOST_RENAMINGS: usize = 20;
const ROOM: usize = 4_000;

/// The term with each binder numbered like its uses, and its free variables marked.
pub fn linked(system: &System, term: &Term) -> Block {
    if term.size() > LARGEST_LINKED {
        return Block::Caption(Line::words(tr!(
            "A term of more than {LARGEST_LINKED} nodes is not drawn; ask for a part of it."
        )));
    }
    let mut roles = occurrences(term).into_iter();
    let mut namer = |part: &Term, _| {
        let name = Line::of(Font::Variable, part.as_name()?.text());
        Some(match roles.next()?.role {
            Role::Free => name.marked(Mark::Redex),
            Role::Binder(number) => name.script(Script::Sub, (number + 1).to_string()).marked(Mark::Changed),
            Role::BoundBy(number) => name.script(Script::Sub, (number + 1).to_string()),
        })
    };
    let line = Printer::styled(system).naming(&mut namer).line(term, system.grammar().program_sort());
    Block::Equations(vec![[Line::default(), Line::default(), line]])
}

/// Whether two terms differ by bound names only: the renaming, or the first difference.
pub fn alpha(system: &System, left: &Term, right: &Term) -> Report {
    let Some(path) = first_difference(left, right) else {
        let mut report = Report::new(Outcome::Holds, tr_line!("α-equivalent"));
        let binders = |term| {
            occurrences(term)
                .into_iter()
                .filter(|found| matches!(found.role, Role::Binder(_)))
                .map(|found| found.name)
        };
        let renamed: Vec<_> = binders(left).zip(binders(right)).filter(|(old, new)| old != new).collect();
        let pairs: Vec<_> =
            renamed.iter().take(MOST_RENAMINGS).map(|(old, new)| tr!("`{old}` to `{new}`")).collect();
        let pairs = pairs.join(", ");
        report.note(match renamed.len() {
            0 => tr!("The two terms are the same, bound names included."),
            1..=MOST_RENAMINGS => tr!("Rename the bound variables: {pairs}."),
            _ => tr!("Rename the bound variables: {pairs}, and so on."),
        });
        report.blocks = vec![linked(system, left), linked(system, right)];
        return report;
    };
    let mut report = Report::new(Outcome::Fails, tr_line!("not α-equivalent"));
    let describe = |term: &Term| {
        let part = term.at(&path).unwrap_or(term);
        let line = Printer::styled(system).within(100).line(part, system.grammar().program_sort());
        line.followed_by(part.as_name().map(|name| Line::words(format!("({})", status(term, &path, name)))))
    };
    report.notes.push(tr_line!(
        "The first difference is {one} against {other}.",
        one = describe(left),
        other = describe(right)
    ));
    let marked = |term| {
        [
            Line::default(),
            Line::default(),
            Printer::styled(system)
                .within(ROOM)
                .marking(&path, Mark::Fault)
                .line(term, system.grammar().program_sort()),
        ]
    };
    report.blocks = vec![Block::Equations(vec![marked(left), marked(right)])];
    report
}

/// Whether the variable at `path` is free, or how many binders out its own is.
fn status(term: &Term, path: &[u8], name: Name) -> String {
    let (mut scope, mut term) = (Vec::new(), term);
    for index in path.iter().map(|index| usize::from(*index)) {
        let Term::Node(node) = term else { break };
        scope.extend(engine::term::binding::bound_in(node, node.form.slots()[index]));
        term = &node.args[index];
    }
    match scope.iter().rev().position(|bound| *bound == name) {
        Some(0) => tr!("bound by the nearest binder"),
        Some(n) => tr!("bound further out, with {n} binder in between"
            | "bound further out, with {n} binders in between"),
        None => tr!("free"),
    }
}
