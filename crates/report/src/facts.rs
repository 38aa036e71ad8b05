//! What a report tells programs: the fields of `--format json`.

/// Variables and their values, in ASCII.
pub type Bindings = Vec<(String, String)>;

#[derive(Clone, Debug, Default)]
pub struct Facts {
    pub result: Option<String>,
    pub state: Option<Bindings>,
    pub heap: Option<Bindings>,
    pub count: Option<u64>,
    pub steps: Option<Vec<StepFact>>,
    pub nodes: Option<Vec<NodeFact>>,
    pub results: Option<Vec<Ended>>,
    /// Critical pairs.
    pub pairs: Option<Vec<[String; 2]>>,
    /// The first wrong line of an answer.
    pub line: Option<usize>,
    pub truncated: bool,
    pub source: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct StepFact {
    pub rules: Vec<String>,
    pub term: Option<String>,
    pub state: Option<Bindings>,
    pub heap: Option<Bindings>,
    pub context: Option<String>,
    pub redex: Option<String>,
    pub continuation: Option<Vec<String>>,
}

#[derive(Clone, Debug)]
pub struct NodeFact {
    pub depth: usize,
    pub rule: Option<String>,
    pub judgement: String,
}

/// One way in which a run ends.
#[derive(Clone, Debug, Default)]
pub struct Ended {
    pub result: Option<String>,
    pub state: Option<Bindings>,
}

/// What a list of facts may still take.
pub struct Room {
    entries: usize,
    bytes: usize,
}

impl Default for Room {
    fn default() -> Self {
        Self::of(Self::BYTES)
    }
}

impl Room {
    pub const ENTRIES: usize = 10_000;
    const BYTES: usize = 10_000_000;
    /// The keys, quotes and commas around an entry or a text.
    const PUNCTUATION: usize = 8;

    pub fn of(bytes: usize) -> Self {
        Self { entries: Self::ENTRIES, bytes }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn entry(&mut self) -> Option<()> {
        self.entries = self.entries.checked_sub(1)?;
        self.bytes = self.bytes.checked_sub(8 * Self::PUNCTUATION)?;
        Some(())
    }

    /// The text, if there is room for it.
    pub fn take(&mut self, text: Option<String>) -> Option<String> {
        let text = text?;
        self.bytes = self.bytes.checked_sub(text.len() + Self::PUNCTUATION)?;
        Some(text)
    }
}
