//! A report in LaTeX: for nbconvert and MathJax with nested fractions, for handouts with `ebproof`.

mod aligned;
pub mod escape;
mod line;
mod tree;

use crate::{Block, Font, Line, Report, Row, Table};
use line::{math, prose};

/// Who reads the LaTeX.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reader {
    /// The template of nbconvert, Quarto or Sphinx: each has `graphicx`, to shrink what is too wide.
    /// MyST-NB sets each paragraph as a formula, so it must do in both of TeX's modes.
    Template,
    /// MathJax too, which typesets only what is between dollars.
    MathJax,
    /// A teacher's own document.
    Handout,
}

/// A whole output. Unless it is `for_print` alone, a browser can show it too.
pub fn render(report: &Report, for_print: bool) -> String {
    let reader = if for_print { Reader::Template } else { Reader::MathJax };
    let verdict = [Line::of(Font::Keyword, report.outcome.name()), report.answer.clone()];
    let verdict = Line::joined(verdict.into_iter().filter(|line| !line.is_empty()), " ");
    let parts = [Line::words(report.title()), verdict, Line::words(report.size.clone().unwrap_or_default())];
    let headline = Line::joined(parts.into_iter().filter(|line| !line.is_empty()), " · ");
    let mut paragraphs = vec![reader.formula(&math(&headline)) + reader.with_next()];
    paragraphs.extend(report.notes.iter().map(|note| reader.sentence(note)));
    paragraphs.extend(report.blocks.iter().flat_map(|block| reader.block(block)));
    // Quarto takes `{{<` for the start of a shortcode, wherever it stands.
    paragraphs.join("\n\n").replace("{{<", "{{ <")
}

/// The figures alone, to paste into a document.
pub fn handout(blocks: &[Block]) -> String {
    let paragraphs = blocks.iter().flat_map(|block| Reader::Handout.block(block));
    let needs = format!("% {}", tr!("Needs {packages}.", packages = r"\usepackage{amsmath,amssymb,ebproof}"));
    std::iter::once(needs).chain(paragraphs).collect::<Vec<_>>().join("\n\n") + "\n"
}

/// A table is cut into pieces of this many rows, between which a page can end.
const ROWS_TOGETHER: usize = 14;

/// Each of these takes one more argument. A fragment cannot define commands of its own.
const FITTED: &str = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}";
const PADDED: &str = r"\raisebox{0pt}[\dimexpr\height+3pt][\dimexpr\depth+3pt]";
/// At the start of a row, TeX would test the mode before it has begun the formula.
const WRAPPED: &str = r"\relax\ifmmode\expandafter\vtop\fi";

impl Reader {
    /// Keeps a heading from being left at the foot of a page.
    fn with_next(self) -> &'static str {
        if self == Self::MathJax { "" } else { "\\ifmmode\\else\\endgraf\\nopagebreak\\fi" }
    }

    fn formula(self, math: &str) -> String {
        match self {
            Self::Template => {
                // The strut keeps the box from having no size, by which `graphicx` would divide.
                format!("\\noindent{PADDED}{{{FITTED}{{$\\mathstrut\\kern1sp {math}$}}}}")
            }
            Self::MathJax => format!("$${math}$$"),
            Self::Handout => format!("\\[\n{math}\n\\]"),
        }
    }

    fn sentence(self, line: &Line) -> String {
        match self {
            Self::MathJax => self.formula(&math(line)),
            Self::Template => format!("{WRAPPED}{{\\smallskip\\noindent {}}}", prose(line)),
            Self::Handout => format!("\\smallskip\\noindent {}", prose(line)),
        }
    }

    fn arrays(self, columns: &str, rows: &[String]) -> Vec<String> {
        let array = |rows: &[String]| {
            format!("\\begin{{array}}{{{columns}}}\n{}\n\\end{{array}}", rows.join(" \\\\[4pt]\n"))
        };
        rows.chunks(ROWS_TOGETHER).map(|rows| self.formula(&array(rows))).collect()
    }

    fn block(self, block: &Block) -> Vec<String> {
        let draw = if self == Self::Handout { tree::ebproof } else { tree::fractions };
        match block {
            Block::Title(title) if self == Self::MathJax => vec![self.sentence(&Line::words(title))],
            Block::Title(title) => {
                vec![format!("\\medskip\\noindent\\textbf{{{}}}", escape::text(title)) + self.with_next()]
            }
            Block::Caption(line) | Block::Text(line) => vec![self.sentence(line)],
            Block::Tree(None, root) => vec![self.formula(&draw(root))],
            Block::Tree(Some(name), root) => vec![self.formula(&format!("{} = {}", math(name), draw(root)))],
            Block::Rules(rules) => rules.iter().map(|rule| self.formula(&draw(rule))).collect(),
            Block::Equations(lines) => {
                self.arrays("rcl", &lines.iter().flat_map(equation).collect::<Vec<_>>())
            }
            Block::Trace(rows) => {
                let columns = if rows.iter().all(|row| row.remark.is_empty()) { "rcll" } else { "rclll" };
                self.arrays(columns, &rows.iter().flat_map(step).collect::<Vec<_>>())
            }
            Block::Table(table) => self.table(table),
            Block::Graph(graph) => self.table(&graph.table()),
            Block::Diagram(_, in_words) => in_words.iter().flat_map(|block| self.block(block)).collect(),
            Block::Syntax(root) => vec![self.formula(&tree::syntax(root))],
            Block::Listing(lines) => {
                self.arrays("ll", &lines.iter().flat_map(aligned::listed).collect::<Vec<_>>())
            }
            Block::Boxes(rows) => {
                aligned::boxes(rows).iter().flat_map(|(columns, rows)| self.arrays(columns, rows)).collect()
            }
            Block::Source(text) => {
                let lines = text.lines().map(|line| cells(&[Line::of(Font::Code, line)]));
                self.arrays("l", &lines.collect::<Vec<_>>())
            }
        }
    }

    fn table(self, table: &Table) -> Vec<String> {
        let mut rows: Vec<_> = table.rows.iter().map(|row| cells(row)).collect();
        if let Some(first) = rows.first_mut().filter(|_| !table.header.is_empty()) {
            *first = format!("{} \\\\ \\hline\n{first}", cells(&table.header));
        }
        self.arrays(&"l".repeat(table.rows.iter().map(Vec::len).max().unwrap_or(1)), &rows)
    }
}

/// The braces keep a row that begins with `[` or `*` from being read as an option of `\\`.
fn cells(row: &[Line]) -> String {
    format!("{{}}{}", row.iter().map(math).collect::<Vec<_>>().join(" & "))
}

/// Lines of an array do not wrap, so long ones are broken here.
const COLUMNS: usize = 76;

fn equation([left, sign, right]: &[Line; 3]) -> Vec<String> {
    let mut margin = [left.clone(), sign.clone()];
    let mut row = |piece| {
        let [left, sign] = std::mem::take(&mut margin);
        cells(&[left, sign, piece])
    };
    line::broken(right, COLUMNS).into_iter().map(&mut row).collect()
}

fn step(row: &Row) -> Vec<String> {
    let aside = |line: Line| cells(&[Line::default(), Line::default(), line]);
    let gap = (row.gap > 0).then(|| aside(Line::of(Font::Sign, "⋮ ").then(Font::Words, row.skipped())));
    let split = row.split.iter().flat_map(|(context, contraction)| {
        let both = Line::of(Font::Math, "E")
            .then(Font::Sign, " = ")
            .and(context.clone())
            .then(Font::Sign, ",    ")
            .and(contraction.clone());
        line::broken(&both, COLUMNS)
            .into_iter()
            .map(|piece| format!("& & {{\\scriptstyle {}}}", math(&piece)))
    });
    let mut margins = [Line::of(Font::Number, row.number.to_string()), row.arrow.clone(), row.rule.clone()];
    let mut remarks = line::broken(&row.remark, COLUMNS / 2).into_iter().filter(|piece| !piece.is_empty());
    let pieces = line::broken(&row.configuration, COLUMNS).into_iter().map(|piece| {
        let [number, arrow, rule] = std::mem::take(&mut margins);
        cells(&[number, arrow, piece, rule].into_iter().chain(remarks.next()).collect::<Vec<_>>())
    });
    let mut lines: Vec<_> = gap.into_iter().chain(split).chain(pieces).collect();
    lines.extend(remarks.map(|piece| format!("& & & & {}", math(&piece))));
    lines
}
