//! Sorts as Rocq's types, and terms and side conditions in its syntax.

use super::names::Names;
use engine::syntax::{Alternative, Comparison, Kind, Metavariable, Primitive, Role};
use engine::term::integer::{self, Arithmetic};
use engine::{Form, SortId, System, Term, deeply};

/// A sentence that says what has no translation.
pub type Missing = String;

pub struct Types<'a> {
    pub system: &'a System,
    /// Each sort that has constructors, with its name and each alternative's.
    pub inductive: Vec<(SortId, String, Vec<String>)>,
    /// For a sort whose terms are all another's without a line that says so: the function between them.
    pub casts: Vec<(SortId, SortId, String)>,
}

/// The variables in scope: their sorts, and their identifiers.
pub type Scope<'s> = (&'s [Metavariable], &'s [String]);

impl<'a> Types<'a> {
    pub fn new(system: &'a System, names: &mut Names) -> Result<Self, Missing> {
        let (grammar, mut types) =
            (system.grammar(), Self { system, inductive: Vec::new(), casts: Vec::new() });
        let declared: Vec<_> = grammar
            .declared_sorts()
            .filter(|sort| types.plain(*sort) == *sort && grammar.operators(*sort).is_empty())
            .collect();
        for sort in &declared {
            let (found, letter) = (grammar.sort(*sort), &grammar.sort(*sort).names[0]);
            let mut constructor = |alternative: &Alternative| match alternative {
                Alternative::Sort(inner) => {
                    names.fresh(&format!("{letter}_of_{}", grammar.sort(*inner).names[0]))
                }
                Alternative::Form(form, _) => {
                    names.of_shape(form.shape(), if form.shape() == "_ _" { "apply" } else { "tuple" })
                }
            };
            let constructors = found.alternatives.iter().map(&mut constructor).collect();
            types.inductive.push((*sort, names.fresh(&format!("sort_{letter}")), constructors));
            let heads = found.alternatives.iter().map(|alternative| match alternative {
                Alternative::Sort(inner) => grammar.heads(*inner).iter().count(),
                Alternative::Form(..) => 1,
            });
            match found.kind {
                Kind::Map { .. } => {
                    return Err(tr!("`--rocq` does not translate maps, such as states and environments."));
                }
                Kind::Contexts => return Err(tr!("`--rocq` does not translate contexts.")),
                _ if heads.sum::<usize>() != grammar.heads(*sort).iter().count() => {
                    return Err(tr!(
                        "`--rocq` does not translate a sort like `{letter}`, in which two alternatives have a form in common."
                    ));
                }
                _ => {}
            }
        }
        for (inner, outer) in
            declared.iter().flat_map(|inner| declared.iter().map(move |outer| (*inner, *outer)))
        {
            if system.is_subsort(inner, outer)
                && !grammar.includes(outer, inner)
                && system.sample(inner).is_some()
            {
                let name = names.fresh(&format!(
                    "{}_as_{}",
                    grammar.sort(inner).names[0],
                    grammar.sort(outer).names[0]
                ));
                types.casts.push((inner, outer, name));
            }
        }
        Ok(types)
    }

    /// The sort itself, or the one that it only renames.
    pub fn plain(&self, sort: SortId) -> SortId {
        let grammar = self.system.grammar();
        let renamed = |sort: &SortId| match grammar.sort(*sort).alternatives[..] {
            [Alternative::Sort(inner)] => Some(inner),
            _ => None,
        };
        std::iter::successors(Some(sort), renamed).take(grammar.sorts.len()).last().unwrap_or(sort)
    }

    pub fn name(&self, sort: SortId) -> Result<&str, Missing> {
        match self.plain(sort) {
            SortId::INT => Ok("BinNums.Z"),
            SortId::NAME => Ok("string"),
            SortId::BOOL => Ok("bool"),
            sort => self.inductive_type(sort).map(|(_, name, _)| name.as_str()).ok_or_else(|| {
                tr!(
                    "`--rocq` does not translate the sort `{sort}`.",
                    sort = self.system.grammar().sort(sort).names[0]
                )
            }),
        }
    }

    fn inductive_type(&self, sort: SortId) -> Option<&(SortId, String, Vec<String>)> {
        self.inductive.iter().find(|(known, ..)| *known == sort)
    }

    fn alternatives(&self, sort: SortId) -> impl Iterator<Item = (&Alternative, &String)> {
        self.system
            .grammar()
            .sort(sort)
            .alternatives
            .iter()
            .zip(self.inductive_type(sort).into_iter().flat_map(|(.., names)| names))
    }

    /// A term of one sort as a term of a wider one.
    pub fn widen(&self, text: String, from: SortId, to: SortId) -> Result<String, Missing> {
        let (from, to) = (self.plain(from), self.plain(to));
        if from == to {
            return Ok(text);
        }
        if let Some((.., cast)) = self.casts.iter().find(|(inner, outer, _)| (*inner, *outer) == (from, to)) {
            return Ok(format!("({cast} {text})"));
        }
        let through = self.alternatives(to).find_map(|(alternative, name)| match alternative {
            Alternative::Sort(inner)
                if self.system.grammar().includes(*inner, from)
                    && !self.system.grammar().includes(*inner, to) =>
            {
                Some((*inner, name))
            }
            _ => None,
        });
        let (inner, name) = through.ok_or_else(|| {
            tr!("`--rocq` does not translate a metavariable whose sort is only partly within that of its place.")
        })?;
        Ok(format!("({name} {})", self.widen(text, from, inner)?))
    }

    fn form(&self, form: Form, args: &[Term], sort: SortId, scope: Scope) -> Result<String, Missing> {
        let (grammar, sort) = (self.system.grammar(), self.plain(sort));
        if sort == SortId::BOOL {
            return Ok(form.shape().into());
        }
        for (alternative, name) in self.alternatives(sort) {
            match alternative {
                Alternative::Form(known, holes) if *known == form => {
                    return self.applied(name, args, holes, scope);
                }
                Alternative::Sort(inner)
                    if grammar.heads(*inner).contains(form.head()) && !grammar.includes(*inner, sort) =>
                {
                    return Ok(format!("({name} {})", self.form(form, args, *inner, scope)?));
                }
                _ => {}
            }
        }
        Err(tr!("`--rocq` does not translate `{form}` in this place.", form = form.shape()))
    }

    pub fn applied(
        &self,
        name: &str,
        args: &[Term],
        holes: &[SortId],
        scope: Scope,
    ) -> Result<String, Missing> {
        let args = args.iter().zip(holes).map(|(arg, hole)| deeply(|| self.term(arg, *hole, scope)));
        let args = args.collect::<Result<Vec<_>, _>>()?;
        Ok(if args.is_empty() { name.into() } else { format!("({name} {})", args.join(" ")) })
    }

    /// A term in a place of this sort, in brackets unless it is one word.
    pub fn term(&self, term: &Term, sort: SortId, scope: Scope) -> Result<String, Missing> {
        use {Arithmetic as A, Comparison as C, Primitive as P, SortId as S};
        let call = |name, operands: SortId, result| {
            self.widen(self.applied(name, term.args(), &[operands; 2], scope)?, result, sort)
        };
        match (term, self.system.grammar().role(term)) {
            (Term::Unknown(index), _) => self.widen(scope.1[*index].clone(), scope.0[*index].sort, sort),
            (Term::Name(name), _) => {
                self.widen(format!("\"{}\"%string", name.text().replace('"', "\"\"")), S::NAME, sort)
            }
            (Term::Int(_) | Term::Big(_), _) => {
                self.widen(format!("({})%Z", integer::whole(term).expect("it is an integer")), S::INT, sort)
            }
            (_, Some(Role::Syntax)) => {
                self.form(term.form().expect("only a form has a role"), term.args(), sort, scope)
            }
            (_, Some(Role::Primitive(primitive))) => match primitive {
                P::Arithmetic(A::Add) => call("Z.add", S::INT, S::INT),
                P::Arithmetic(A::Subtract) => call("Z.sub", S::INT, S::INT),
                P::Arithmetic(A::Multiply) => call("Z.mul", S::INT, S::INT),
                P::Arithmetic(A::Divide) => call("Z.quot", S::INT, S::INT),
                P::Arithmetic(A::Remainder) => call("Z.rem", S::INT, S::INT),
                P::Compare(C::Equal) => call("Z.eqb", S::INT, S::BOOL),
                P::Compare(C::Less) => call("Z.ltb", S::INT, S::BOOL),
                P::Compare(C::AtMost) => call("Z.leb", S::INT, S::BOOL),
                P::Compare(C::Greater) => call("Z.gtb", S::INT, S::BOOL),
                P::Compare(C::AtLeast) => call("Z.geb", S::INT, S::BOOL),
                P::Compare(C::Different) => self.widen(
                    format!("(negb {})", self.applied("Z.eqb", term.args(), &[S::INT; 2], scope)?),
                    S::BOOL,
                    sort,
                ),
                P::And => call("andb", S::BOOL, S::BOOL),
                P::Or => call("orb", S::BOOL, S::BOOL),
                P::Not => call("negb", S::BOOL, S::BOOL),
                P::Substitute => Err(tr!("`--rocq` does not translate substitution.")),
                P::IsFree(_) => Err(tr!("`--rocq` does not translate free variables.")),
                _ => Err(tr!("`--rocq` does not translate operations on maps.")),
            },
            _ => Err(tr!("`--rocq` does not translate functions defined by equations.")),
        }
    }

    /// A side condition as a proposition.
    pub fn proposition(&self, condition: &Term, scope: Scope) -> Result<String, Missing> {
        use {Comparison as C, Primitive as P};
        let (grammar, args) = (self.system.grammar(), condition.args());
        let sign = match grammar.role(condition) {
            Some(Role::Primitive(P::Not)) => {
                return Ok(format!("~ ({})", deeply(|| self.proposition(&args[0], scope))?));
            }
            Some(Role::Primitive(connective @ (P::And | P::Or))) => {
                let [left, right] = [0, 1].map(|side| deeply(|| self.proposition(&args[side], scope)));
                return Ok(format!(
                    "({} {} {})",
                    left?,
                    if connective == P::And { "/\\" } else { "\\/" },
                    right?
                ));
            }
            Some(Role::Primitive(P::Equals | P::Compare(C::Equal))) => "=",
            Some(Role::Primitive(P::Compare(_))) => {
                condition.form().map_or("", |form| form.shape().trim_matches(['_', ' ']))
            }
            _ => return Ok(format!("{} = true", self.term(condition, SortId::BOOL, scope)?)),
        };
        let sort_of = |term: &Term| {
            grammar.computed_sort(term, scope.0).or_else(|| Some(grammar.signature(term.form()?)?.result))
        };
        let both = |sort: SortId| {
            Ok::<_, Missing>((self.term(&args[0], sort, scope)?, self.term(&args[1], sort, scope)?))
        };
        let sorts = args.iter().filter_map(sort_of).chain(self.inductive.iter().map(|(sort, ..)| *sort));
        let (left, right) = sorts.map(both).reduce(Result::or).unwrap_or_else(|| both(SortId::INT))?;
        Ok(if ["=", "<>"].contains(&sign) {
            format!("{left} {sign} {right}")
        } else {
            format!("({left} {sign} {right})%Z")
        })
    }
}
