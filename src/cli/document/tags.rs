//! The tags of a cell, as nbclient and Jupyter Book read them.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Visibility {
    #[default]
    Shown,
    /// Folded on a page, and left out on paper.
    Hidden,
    Removed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tags {
    pub skips_execution: bool,
    pub may_fail: bool,
    pub input: Visibility,
    pub output: Visibility,
}

impl Tags {
    /// Other tags are other tools' business.
    pub fn new<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let mut tags = Self::default();
        for name in names.map(|name| name.replace('_', "-")) {
            match name.split_once('-') {
                Some(("skip", "execution")) => tags.skips_execution = true,
                Some(("raises", "exception")) => tags.may_fail = true,
                Some(("hide", what)) => tags.conceal(what, Visibility::Hidden),
                Some(("remove", what)) => tags.conceal(what, Visibility::Removed),
                _ => {}
            }
        }
        tags
    }

    pub fn removes_all(&self) -> bool {
        self.input == Visibility::Removed && self.output == Visibility::Removed
    }

    fn conceal(&mut self, what: &str, visibility: Visibility) {
        if matches!(what, "input" | "cell") {
            self.input = self.input.max(visibility);
        }
        if matches!(what, "output" | "cell") {
            self.output = self.output.max(visibility);
        }
    }
}
