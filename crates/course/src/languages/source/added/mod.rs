//! The grammars extended at run time with a layer's forms.

mod fragment;
mod generate;

use std::cell::RefCell;
use std::rc::Rc;

use super::grammar::FIXED_GRAMMARS;
use super::item::{AddedForm, Category, Dialect};
pub use fragment::Fragment;
use generate::Generator;
use report::Diagnostic;

/// How many extended grammars are kept for the next cells.
const CACHED: usize = 8;

/// The fragments that IMP's own grammar reads, and that an added form may share.
const BUILT_IN_FRAGMENTS: &[&str] = &[
    "if _ then _",
    "else _",
    "while _ do _",
    "local _ := _ in _",
    "done",
    "od",
    "fi",
    "endif",
    "end",
    "or _",
];

/// FUN's grammar reads these, and drops their types unless the rules have the forms.
pub const ANNOTATED: [&str; 3] = ["( _ : _ )", "fun ( _ : _ ) -> _", "fix _ ( _ : _ ) -> _"];

/// A language and the forms added to it, which may be none.
pub struct Extension {
    pub dialect: Dialect,
    pub forms: Vec<AddedForm>,
    pub fragments: Vec<Fragment>,
    pub keeps_types: bool,
    /// The tokens that `missing_token` numbers.
    pub tokens: Vec<String>,
    /// The extended grammar; the compiled one serves when nothing is added.
    pub machine: Option<pest_vm::Vm>,
}

thread_local! {
    static RECENT: RefCell<Vec<Rc<Extension>>> = const { RefCell::new(Vec::new()) };
}

impl Extension {
    /// A language as it is built in.
    pub fn plain(dialect: Dialect) -> Self {
        let (forms, fragments, tokens) = Default::default();
        Self { dialect, forms, fragments, keeps_types: false, tokens, machine: None }
    }

    /// A language with these forms added, built once for as long as it is in use.
    pub fn of(dialect: Dialect, forms: &[AddedForm]) -> Result<Rc<Self>, Diagnostic> {
        if forms.iter().all(|form| is_annotated(dialect, form)) {
            return Ok(Rc::new(Self { keeps_types: !forms.is_empty(), ..Self::plain(dialect) }));
        }
        RECENT.with_borrow_mut(|recent| {
            if let Some(known) = recent.iter().find(|e| e.dialect == dialect && e.forms == forms) {
                return Ok(Rc::clone(known));
            }
            let built = Rc::new(Self::build(dialect, forms)?);
            recent.insert(0, Rc::clone(&built));
            recent.truncate(CACHED);
            Ok(built)
        })
    }

    pub fn command_shapes(&self) -> impl Iterator<Item = &str> {
        let commands = self.forms.iter().filter(|form| form.category == Category::Command);
        commands.map(|form| form.shape.as_str())
    }

    /// Generates the rules for some forms and loads them with the fixed grammars.
    fn build(dialect: Dialect, forms: &[AddedForm]) -> Result<Self, Diagnostic> {
        let mut fragments = Vec::new();
        for form in forms.iter().filter(|form| !is_annotated(dialect, form)) {
            let has_commands =
                form.category == Category::Command || form.operands.contains(&Category::Command);
            let pieces = fragment::cut(form, dialect).filter(|_| !has_commands || dialect == Dialect::Imp);
            let pieces = pieces.ok_or_else(|| unreadable(&form.shape))?;
            let is_built_in = |piece: &Fragment| {
                form.category == Category::Command && BUILT_IN_FRAGMENTS.contains(&&*piece.shape)
            };
            fragments.extend(pieces.into_iter().filter(|piece| !is_built_in(piece)));
        }
        let mut generator = Generator::new(dialect, &fragments);
        let grammar = format!("{FIXED_GRAMMARS}\n{}", generator.rules());
        let tokens = generator.tokens;
        let (_, rules) = pest_meta::parse_and_optimize(&grammar).map_err(|_| {
            let shapes: Vec<&str> = forms.iter().map(|form| form.shape.as_str()).collect();
            unreadable(&shapes.join("`, `"))
        })?;
        Ok(Self {
            dialect,
            forms: forms.to_vec(),
            fragments,
            keeps_types: forms.iter().any(|form| is_annotated(dialect, form)),
            tokens,
            machine: Some(pest_vm::Vm::new(rules)),
        })
    }
}

fn is_annotated(dialect: Dialect, form: &AddedForm) -> bool {
    dialect == Dialect::Fun && ANNOTATED.contains(&form.shape.as_str())
}

/// The diagnostic of a form for which no grammar can be written.
fn unreadable(shape: &str) -> Diagnostic {
    let shape = shape.replace('_', "…");
    Diagnostic::new(
        0..0,
        tr!("With the form `{shape}`, programs are read by the declared syntax alone."),
        tr!("Brackets are then `( )`, and each construct has one spelling, which `%rules` shows."),
    )
}
