//! All that a session holds while its cells run.

use std::path::PathBuf;
use std::rc::Rc;

use super::Registry;
use super::classwork::{Classwork, Desk};
use super::memory::Memory;
use super::systems::Systems;
use crate::languages::Language;
use engine::System;
use report::Diagnostic;

/// What is made of a run besides its outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Figures,
    /// The lists of `--format json`.
    Data,
    Nothing,
}

pub struct Context {
    pub registry: &'static Registry,
    pub detail: Detail,
    pub memory: Memory,
    pub classwork: Classwork,
    pub desk: Desk,
    pub systems: Systems,
    /// The files being run, outermost first; `%include` looks beside the last.
    pub files: Vec<PathBuf>,
    /// The parts that `%include` has met since the outermost one began.
    pub included_parts: usize,
}

impl Context {
    pub fn new(registry: &'static Registry, detail: Detail) -> Self {
        Self {
            registry,
            detail,
            memory: Memory::default(),
            classwork: Classwork::default(),
            desk: Desk::default(),
            systems: Systems::default(),
            files: Vec::new(),
            included_parts: 0,
        }
    }

    /// The language that the extension of the current file names.
    pub fn language_of_file(&self) -> Option<Language> {
        let extension = self.files.last()?.extension()?;
        Language::ALL.into_iter().find(|language| extension.eq_ignore_ascii_case(language.name()))
    }

    /// A language's syntax, with or without rules.
    pub fn notation(&mut self, language: Language) -> Result<Rc<System>, Diagnostic> {
        self.systems.notation(&self.memory.library, language)
    }
}
