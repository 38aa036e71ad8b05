//! The sorts and forms of one rule system, and the questions asked of them.

use rustc_hash::FxHashMap;

use super::{
    Alternative, Associativity, Heads, HeapOperation, Kind, Level, Metavariable, Primitive, Role, Signature,
    Sort, SortId, primitive,
};
use crate::term::{Form, Head, Term, deeply};
use prose::Message;

#[derive(Clone, Debug)]
pub struct Grammar {
    pub sorts: Vec<Sort>,
    signatures: Vec<Signature>,
    pub(super) by_form: FxHashMap<Form, usize>,
    pub(super) built_in_levels: Vec<Level>,
    /// The `precedence` lines, loosest first.
    pub precedence: Vec<(Associativity, Vec<Form>)>,
}

impl Default for Grammar {
    fn default() -> Self {
        let sorts = SortId::BUILT_IN.map(|name| Sort { names: vec![name.into()], ..Sort::default() });
        let mut grammar = Self {
            sorts: sorts.into(),
            signatures: Vec::new(),
            by_form: FxHashMap::default(),
            built_in_levels: Vec::new(),
            precedence: Vec::new(),
        };
        for (signature, level) in primitive::built_in() {
            if signature.role == Role::Syntax && signature.result != SortId::ANY {
                let alternative = Alternative::Form(signature.form, signature.holes.clone());
                grammar.sorts[signature.result.0].alternatives.push(alternative);
            }
            grammar.built_in_levels.push(level);
            grammar.declare(signature);
        }
        grammar
    }
}

impl Grammar {
    pub fn sort(&self, sort: SortId) -> &Sort {
        &self.sorts[sort.0]
    }

    /// The metavariable that names a sort.
    pub fn letter(&self, sort: SortId) -> &str {
        &self.sort(sort).names[0]
    }

    pub fn sort_ids(&self) -> impl Iterator<Item = SortId> + use<> {
        (0..self.sorts.len()).map(SortId)
    }

    /// The first sort of programs: a term printed in its place is shown as syntax.
    pub fn program_sort(&self) -> SortId {
        self.sort_ids().find(|sort| self.sort(*sort).is_program).unwrap_or(SortId::ANY)
    }

    pub fn sort_named(&self, name: &str) -> Option<SortId> {
        self.sorts.iter().rposition(|sort| sort.names.iter().any(|other| other == name)).map(SortId)
    }

    /// The sort of a metavariable, which may carry a subscript and primes.
    pub fn metavariable(&self, text: &str) -> Option<SortId> {
        self.sort_named(text).or_else(|| self.sort_named(self.subscripted(text).0))
    }

    /// A metavariable's letter and subscript, without its primes: `e1`, `e_1` and `e_then` have the letter `e`.
    pub fn subscripted<'t>(&self, text: &'t str) -> (&'t str, String) {
        let stem = text.trim_end_matches(|sign: char| sign.is_ascii_digit() || sign == '\'');
        let is_letter = |letter: &str| self.sort_named(letter).is_some();
        let split = stem
            .rsplit_once('_')
            .filter(|(letter, _)| is_letter(letter) && !is_letter(stem) && !self.is_keyword(text));
        let letter = split.map_or(stem, |(letter, _)| letter);
        (letter, text[letter.len()..].replace(['_', '\''], ""))
    }

    pub fn signatures(&self) -> &[Signature] {
        &self.signatures
    }

    pub fn signature(&self, form: Form) -> Option<&Signature> {
        self.by_form.get(&form).map(|index| &self.signatures[*index])
    }

    pub fn signature_of(&self, term: &Term) -> Option<&Signature> {
        self.signature(term.form()?)
    }

    pub fn judgements(&self) -> impl Iterator<Item = &Signature> {
        self.signatures.iter().filter(|found| matches!(found.role, Role::Judgement(_)))
    }

    pub fn role(&self, term: &Term) -> Option<Role> {
        Some(self.signature_of(term)?.role)
    }

    pub fn calls(&self, term: &Term, primitive: Primitive) -> bool {
        self.role(term) == Some(Role::Primitive(primitive))
    }

    /// Whether a term is a call of a primitive or of a function, which stands for its result.
    pub fn is_computed(&self, term: &Term) -> bool {
        matches!(self.role(term), Some(Role::Primitive(_) | Role::Function(_)))
    }

    /// Adds a form, or gives a known one a new signature.
    pub fn declare(&mut self, signature: Signature) {
        match self.by_form.get(&signature.form) {
            Some(index) => self.signatures[*index] = signature,
            None => {
                self.by_form.insert(signature.form, self.signatures.len());
                self.signatures.push(signature);
            }
        }
    }

    /// The forms of the syntax that have this shape, oldest first.
    pub fn with_shape<'a>(&'a self, shape: &'a str) -> impl Iterator<Item = &'a Signature> {
        self.signatures.iter().filter(move |found| found.role == Role::Syntax && found.form.shape() == shape)
    }

    /// The first form of a primitive or a schema.
    pub fn form_of(&self, role: Role) -> Form {
        self.signatures
            .iter()
            .find(|found| found.role == role)
            .expect("every grammar has the primitives")
            .form
    }

    /// What `a1 op a2` is when `op` is `token`.
    pub fn operator(&self, schema: Role, token: &str) -> Option<&Signature> {
        self.signatures.iter().filter(|found| found.operator() == Some(token)).find(|found| {
            match found.role {
                Role::Syntax => schema == Role::SyntaxSchema,
                Role::Primitive(primitive) => {
                    schema == Role::PrimitiveSchema && primitive != Primitive::Equals
                }
                _ => false,
            }
        })
    }

    pub fn operators(&self, sort: SortId) -> &[String] {
        match &self.sort(sort).kind {
            Kind::Operators(tokens) => tokens,
            _ => &[],
        }
    }

    /// This sort and those that it includes.
    pub fn included(&self, sort: SortId) -> Vec<SortId> {
        crate::reachable(vec![sort], |sort| {
            self.sort(sort).alternatives.iter().filter_map(|alternative| match alternative {
                Alternative::Sort(inner) => Some(*inner),
                Alternative::Form(..) => None,
            })
        })
    }

    /// Every form of a sort, with the sorts of its operands there.
    pub fn forms(&self, sort: SortId) -> Vec<(Form, &[SortId])> {
        let alternatives = self.included(sort).into_iter().flat_map(|sort| &self.sort(sort).alternatives);
        let forms = alternatives.filter_map(|alternative| match alternative {
            Alternative::Form(form, holes) => Some((*form, holes.as_slice())),
            Alternative::Sort(_) => None,
        });
        forms.collect()
    }

    /// The zero and the successor of a sort such as `Z | S(n)`.
    pub fn unary(&self, sort: SortId) -> Option<(Form, Form)> {
        let mut forms = self.forms(sort);
        forms.sort_by_key(|(_, holes)| holes.len());
        let [(zero, []), (successor, [inner])] = forms[..] else { return None };
        (*inner == sort && !self.includes(sort, SortId::INT)).then_some((zero, successor))
    }

    /// Whether a sort is defined by something other than a list of forms.
    fn is_basic(&self, sort: SortId) -> bool {
        [SortId::ANY, SortId::INT, SortId::NAME, SortId::FRAME].contains(&sort)
            || self.sort(sort).kind != Kind::Terms
    }

    pub fn includes(&self, outer: SortId, inner: SortId) -> bool {
        self.included(outer).contains(&inner)
    }

    pub fn is_map(&self, sort: SortId) -> bool {
        matches!(self.sort(sort).kind, Kind::Map { .. })
    }

    /// Whether a map in a place of this sort is written as a list.
    pub fn is_listed(&self, sort: SortId) -> bool {
        let is_listed = |sort: SortId| matches!(self.sort(sort).kind, Kind::Map { listed: true, .. });
        let mut maps =
            self.sort_ids().filter(|map| self.is_map(*map) && (*map == sort || !self.is_map(sort)));
        maps.next().is_some_and(is_listed) && maps.all(is_listed)
    }

    /// The sorts that the rules declare.
    pub fn declared_sorts(&self) -> impl Iterator<Item = SortId> + use<> {
        self.sort_ids().skip(SortId::BUILT_IN.len())
    }

    /// Whether some form of the syntax, or some judgement, is written with this token.
    pub fn is_keyword(&self, token: &str) -> bool {
        let mut written =
            self.signatures.iter().filter(|found| matches!(found.role, Role::Syntax | Role::Judgement(_)));
        written.any(|found| found.has_token(token))
    }

    /// Whether terms in a place of this sort are a program's text, rather than mathematics.
    pub fn is_syntax(&self, sort: SortId) -> bool {
        self.included(sort).iter().any(|sort| self.sort(*sort).is_program)
    }

    /// The heads that a sort's terms may have.
    pub fn heads(&self, sort: SortId) -> Heads {
        let forms = self.forms(sort).into_iter().map(|(form, _)| form.head());
        let basic = self.included(sort).into_iter().flat_map(|sort| match sort {
            SortId::INT => vec![Head::INT],
            SortId::NAME => vec![Head::NAME],
            SortId::ANY | SortId::FRAME => {
                let forms = self.signatures.iter().map(|signature| signature.form.head());
                forms.chain([Head::INT, Head::NAME, Head::MAP]).collect()
            }
            _ if self.is_map(sort) => vec![Head::MAP],
            _ => vec![],
        });
        forms.chain(basic).collect()
    }

    pub fn is_subsort(&self, inner: SortId, outer: SortId) -> bool {
        self.is_subsort_assuming(inner, outer, &mut Vec::new())
    }

    fn is_subsort_assuming(&self, inner: SortId, outer: SortId, assumed: &mut Vec<(SortId, SortId)>) -> bool {
        let included = self.included(outer);
        if included.contains(&inner) || included.contains(&SortId::ANY) || assumed.contains(&(inner, outer)) {
            return true;
        }
        assumed.push((inner, outer));
        let theirs = self.forms(outer);
        let found = self.included(inner).iter().all(|sort| !self.is_basic(*sort) || included.contains(sort))
            && self.forms(inner).iter().all(|(form, holes)| {
                theirs.iter().filter(|(other, _)| other == form).any(|(_, wider)| {
                    holes
                        .iter()
                        .zip(*wider)
                        .all(|(hole, wider)| self.is_subsort_assuming(*hole, *wider, assumed))
                })
            });
        assumed.pop();
        found
    }

    /// The sort of a pattern that is a metavariable or is computed; `None` for one of syntax.
    pub fn computed_sort(&self, pattern: &Term, metavariables: &[Metavariable]) -> Option<SortId> {
        let first = || self.computed_sort(pattern.args().first()?, metavariables);
        match pattern {
            Term::Unknown(index) => metavariables.get(*index).map(|found| found.sort),
            Term::Int(_) | Term::Big(_) => Some(SortId::INT),
            Term::Name(_) => Some(SortId::NAME),
            _ => match self.signature(pattern.form()?)? {
                Signature { role: Role::Primitive(Primitive::Lookup), .. } => {
                    match first().map(|map| &self.sort(map).kind) {
                        Some(Kind::Map { value, .. }) => Some(*value),
                        _ => Some(SortId::ANY),
                    }
                }
                signature @ Signature { role: Role::Primitive(Primitive::Substitute), .. } => {
                    let subject = pattern.args().get(signature.substitution_order()[0])?;
                    self.computed_sort(subject, metavariables).or(Some(SortId::ANY))
                }
                Signature {
                    role:
                        Role::Primitive(
                            Primitive::Update | Primitive::Remove | Primitive::Heap(HeapOperation::Fill),
                        ),
                    ..
                } => first().or(Some(SortId::ANY)),
                Signature { role: Role::Syntax | Role::SyntaxSchema, .. } => None,
                signature => Some(signature.result),
            },
        }
    }

    /// Whether every instance of a pattern has this sort.
    pub fn fits(&self, pattern: &Term, metavariables: &[Metavariable], sort: SortId) -> bool {
        if self.includes(sort, SortId::ANY) {
            return true;
        }
        if is_frame(pattern) {
            return self.includes(sort, SortId::FRAME);
        }
        match self.computed_sort(pattern, metavariables) {
            // What a primitive gives is known only when it runs.
            Some(SortId::ANY) => match self.role(pattern) {
                Some(Role::PrimitiveSchema) => {
                    self.includes(sort, SortId::INT) || self.includes(sort, SortId::BOOL)
                }
                _ => true,
            },
            Some(computed) => self.is_subsort(computed, sort),
            None if self.role(pattern) == Some(Role::SyntaxSchema) => {
                let class = self.computed_sort(&pattern.args()[1], metavariables).unwrap_or(SortId::ANY);
                let heads = self.heads(sort);
                self.operators(class).iter().all(|token| {
                    self.operator(Role::SyntaxSchema, token)
                        .is_some_and(|found| heads.contains(found.form.head()))
                })
            }
            None => {
                // A form's operands were given its own sorts when it was read.
                let declared = self.signature_of(pattern).map(|found| found.holes.as_slice());
                self.forms(sort).iter().filter(|(form, _)| Some(*form) == pattern.form()).any(|(_, holes)| {
                    declared == Some(holes)
                        || pattern
                            .args()
                            .iter()
                            .zip(*holes)
                            .all(|(arg, hole)| deeply(|| self.fits(arg, metavariables, *hole)))
                })
            }
        }
    }

    /// A sort in words, as in "an integer".
    pub fn describe(&self, sort: SortId) -> Option<Message> {
        let basic = [
            (SortId::INT, Message("an integer")),
            (SortId::NAME, Message("a variable")),
            (SortId::BOOL, Message("a truth value")),
        ];
        let found = || basic.into_iter().find(|(basic, _)| self.is_subsort(sort, *basic));
        self.sort(sort).description.or_else(|| Some(found()?.1))
    }

    /// The program's part of a configuration: its first operand that is not a map, and so on down.
    pub fn subject_path(&self, term: &Term, metavariables: &[Metavariable]) -> Vec<u8> {
        let is_map = |arg: &Term| {
            arg.as_map().is_some()
                || self.computed_sort(arg, metavariables).is_some_and(|sort| self.is_map(sort))
        };
        let (mut path, mut term) = (Vec::new(), term);
        while term.form().is_some_and(Form::is_auxiliary)
            && matches!(self.role(term), Some(Role::Syntax | Role::Judgement(_) | Role::Function(_)))
            && let Some(index) = term.args().iter().position(|arg| !is_map(arg))
        {
            path.push(index as u8);
            term = &term.args()[index];
        }
        path
    }

    pub fn subject<'t>(&self, term: &'t Term, metavariables: &[Metavariable]) -> &'t Term {
        term.at(&self.subject_path(term, metavariables)).expect("the path was found in this term")
    }
}

/// Whether the hole `[]` is one of this term's own operands.
pub(crate) fn is_frame(term: &Term) -> bool {
    term.args().iter().any(|arg| arg.form() == Some(Form::hole()))
}
