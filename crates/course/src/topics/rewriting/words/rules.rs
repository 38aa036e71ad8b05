//! Words, rules, and the index that finds the rules which apply at a place.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Effort;
use engine::Stop;

/// A letter's rank in the alphabet.
pub type Letter = u32;
pub type Word = Vec<Letter>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub left: Word,
    pub right: Word,
}

/// A rule's index, and where its left side begins in the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub rule: usize,
    pub at: usize,
}

/// Steps that lead from one word to another.
#[derive(Clone, Debug)]
pub struct Path {
    pub start: Word,
    pub steps: Vec<Step>,
    pub end: Word,
}

impl Path {
    /// This path, with one more step before it.
    pub fn after(mut self, start: &[Letter], step: Step) -> Self {
        self.steps.insert(0, step);
        Self { start: start.into(), ..self }
    }
}

type Indices = SmallVec<[usize; 2]>;

/// Rules, of which none has an empty left side. A retired rule keeps its index.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    all: Vec<Rule>,
    is_live: Vec<bool>,
    /// A trie of the left sides. Its root is 0, and `ending[n]` has the rules of node `n + 1`.
    children: FxHashMap<(u32, Letter), u32>,
    ending: Vec<Indices>,
    longest: usize,
}

impl FromIterator<Rule> for Rules {
    fn from_iter<I: IntoIterator<Item = Rule>>(all: I) -> Self {
        let mut rules = Self::default();
        for rule in all {
            rules.add(rule);
        }
        rules
    }
}

impl std::ops::Index<usize> for Rules {
    type Output = Rule;

    fn index(&self, index: usize) -> &Rule {
        &self.all[index]
    }
}

impl Rules {
    pub fn add(&mut self, rule: Rule) -> usize {
        let (index, mut node) = (self.all.len(), 0);
        for letter in &rule.left {
            node = *self.children.entry((node, *letter)).or_insert_with(|| {
                self.ending.push(Indices::new());
                self.ending.len() as u32
            });
        }
        self.ending[node as usize - 1].push(index);
        self.longest = self.longest.max(rule.left.len());
        self.all.push(rule);
        self.is_live.push(true);
        index
    }

    pub fn retire(&mut self, index: usize) {
        self.is_live[index] = false;
    }

    pub fn set_right(&mut self, index: usize, right: Word) {
        self.all[index].right = right;
    }

    /// Retired rules count.
    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn is_live(&self, index: usize) -> bool {
        self.is_live[index]
    }

    pub fn live(&self) -> impl Iterator<Item = (usize, &Rule)> + Clone {
        self.all.iter().enumerate().filter(|(index, _)| self.is_live[*index])
    }

    /// The letters of the live rules, in order.
    pub fn letters(&self) -> Vec<Letter> {
        letters_of(self.live().map(|(_, rule)| rule))
    }

    /// No left side is longer.
    pub fn longest(&self) -> usize {
        self.longest
    }

    /// Whether each side is one letter, so that the rules are a finite relation.
    pub fn is_abstract(&self) -> bool {
        self.live().all(|(_, rule)| rule.left.len() == 1 && rule.right.len() == 1)
    }

    /// The rules, retired or not, that end at each node of the trie that these letters lead through.
    fn along<'w>(&self, letters: impl Iterator<Item = &'w Letter>) -> impl Iterator<Item = &Indices> {
        letters.scan(0, |node, letter| {
            *node = *self.children.get(&(*node, *letter))?;
            Some(&self.ending[*node as usize - 1])
        })
    }

    /// The rules whose left side these letters begin with, in order.
    pub fn matching<'w>(
        &self,
        letters: impl Iterator<Item = &'w Letter>,
        effort: &Effort,
    ) -> Result<Indices, Stop> {
        let (mut found, mut read) = (Indices::new(), 1);
        for ending in self.along(letters) {
            read += 1 + ending.len();
            for index in ending.iter().filter(|index| self.is_live[**index]) {
                found.push(*index);
            }
        }
        effort.charge(3 * read)?;
        found.sort_unstable();
        Ok(found)
    }

    /// Every step that a word can take, from left to right.
    pub fn redexes(&self, word: &[Letter], effort: &Effort) -> Result<Vec<Step>, Stop> {
        let mut steps = Vec::new();
        for at in 0..word.len() {
            for rule in self.matching(word[at..].iter(), effort)? {
                effort.charge(8)?;
                steps.push(Step { rule, at });
            }
        }
        Ok(steps)
    }

    /// For a word that a search has already read through, which bounds the cost.
    pub fn is_normal(&self, word: &[Letter]) -> bool {
        (0..word.len()).all(|at| self.along(word[at..].iter()).flatten().all(|index| !self.is_live[*index]))
    }

    pub fn apply(&self, word: &[Letter], step: Step) -> Word {
        let Rule { left, right } = &self[step.rule];
        [&word[..step.at], right, &word[step.at + left.len()..]].concat()
    }
}

pub(super) fn letters_of<'r>(rules: impl Iterator<Item = &'r Rule>) -> Vec<Letter> {
    let mut letters: Vec<_> = rules.flat_map(|rule| rule.left.iter().chain(&rule.right)).copied().collect();
    letters.sort_unstable();
    letters.dedup();
    letters
}

/// Whether the shorter of two words is a prefix of the other.
pub(super) fn agree(one: &[Letter], other: &[Letter], effort: &Effort) -> Result<bool, Stop> {
    let common = one.iter().zip(other).take_while(|(one, other)| one == other).count();
    effort.charge(3 + common)?;
    Ok(common == one.len().min(other.len()))
}

/// The first place where `factor` stands in `word`.
pub(super) fn find(word: &[Letter], factor: &[Letter], effort: &Effort) -> Result<Option<usize>, Stop> {
    for at in 0..(word.len() + 1).saturating_sub(factor.len()) {
        if agree(&word[at..], factor, effort)? {
            return Ok(Some(at));
        }
    }
    Ok(None)
}
