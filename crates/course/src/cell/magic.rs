//! A line magic, and a call of one.

use std::cell::Cell;

use super::header::{Header, Word};
use super::options::HeaderOption;
use super::{Context, Monitor};
use crate::languages::source::is_blank;
use report::{Diagnostic, Format, Message, Report};

pub struct Magic {
    pub name: &'static str,
    /// What may follow the name, for `%help`.
    pub arguments: &'static str,
    pub meaning: Message,
    /// Those that it takes, if what follows its name is a header.
    pub options: &'static [&'static HeaderOption],
    pub run: RunMagic,
}

type RunMagic = fn(&mut Context, &Call) -> Result<Report, Diagnostic>;

impl Magic {
    pub const fn new(name: &'static str, arguments: &'static str, run: RunMagic, meaning: Message) -> Self {
        Self { name, arguments, meaning, options: &[], run }
    }
}

pub struct Call<'a> {
    pub line: &'a str,
    /// All that follows the magic's name.
    pub argument: Word,
    pub monitor: &'a Monitor<'a>,
    /// The magic's own `--output`, which wins over the default's.
    pub output: &'a Cell<Option<Format>>,
}

impl Call<'_> {
    pub fn header(&self, context: &Context) -> Result<Header, Diagnostic> {
        Header::of_magic(self.line, self.argument.span.start, context)
    }

    pub fn refuse_argument(&self) -> Result<(), Diagnostic> {
        if is_blank(&self.argument.text) {
            return Ok(());
        }
        Err(self
            .argument
            .error(tr!("This magic takes nothing after its name."), tr!("Write it alone on its line.")))
    }
}
