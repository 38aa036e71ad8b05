//! Markdown's tables, which may run over several pages.

use pulldown_cmark::Alignment;

/// About as many characters as fit between the margins.
const PAGE_COLUMNS: usize = 85;

/// What the space between two columns is worth, in characters.
const GUTTER: usize = 3;

/// A table being filled, cell after cell.
pub struct Table {
    alignments: Vec<Alignment>,
    /// The longest text of each column, in characters.
    widths: Vec<usize>,
    cells: Vec<String>,
}

impl Table {
    /// An empty table with a column for each alignment.
    pub fn new(alignments: Vec<Alignment>) -> Self {
        Self { widths: vec![1; alignments.len()], alignments, cells: Vec::new() }
    }

    /// Adds the next cell, which shows about `width` characters.
    pub fn push(&mut self, latex: String, width: usize) {
        let column = self.cells.len() % self.widths.len().max(1);
        if let Some(widest) = self.widths.get_mut(column) {
            *widest = width.clamp(*widest, PAGE_COLUMNS);
        }
        self.cells.push(latex);
    }

    /// The table's environment; the first row is its head.
    pub fn latex(&self) -> String {
        let mut rows = self.cells.chunks(self.widths.len().max(1));
        // Without the braces, a rule would take a row's opening parenthesis for its own option.
        let line = |row: &[String]| format!("{{}}{} \\tabularnewline\n", row.join(" &\n"));
        let head = rows.next().map(line).unwrap_or_default();
        let body: String = rows.map(line).collect();
        format!(
            "\\begin{{longtable}}{{{}}}\n\\toprule\n{head}\\midrule\n\
             {body}\\bottomrule\n\\end{{longtable}}\n",
            self.columns()
        )
    }

    /// Columns of their natural widths if those fit, and else paragraphs that share the page.
    fn columns(&self) -> String {
        let total: usize = self.widths.iter().map(|width| width + GUTTER).sum();
        // The square root keeps a column of short words readable beside one of sentences.
        let weight = |width: usize| ((width + GUTTER) as f64).sqrt();
        let weights: f64 = self.widths.iter().map(|&width| weight(width)).sum();
        let column = |(alignment, &width): (&Alignment, &usize)| {
            let (letter, command) = match alignment {
                Alignment::Center => ("c", "centering"),
                Alignment::Right => ("r", "raggedleft"),
                Alignment::Left | Alignment::None => ("l", "raggedright"),
            };
            if total <= PAGE_COLUMNS {
                return letter.to_owned();
            }
            let share = weight(width) / weights;
            format!(">{{\\{command}}}p{{\\dimexpr{share:.3}\\linewidth-2\\tabcolsep}}\n")
        };
        self.alignments.iter().zip(&self.widths).map(column).collect()
    }
}
