//! Random programs of EA, LEA and FUN. Most are well typed; few names make shadowing common.

use std::fmt;
use std::rc::Rc;

use proptest::prelude::*;
use proptest::sample::select;

pub type Name = &'static str;

#[derive(Clone)]
pub enum Expression {
    Integer(i128),
    Truth(bool),
    Variable(Name),
    /// An operator, a connective, or the comma of a pair.
    Binary(Rc<Self>, &'static str, Rc<Self>),
    /// `not`, `fst` or `snd`.
    Unary(&'static str, Rc<Self>),
    If(Rc<Self>, Rc<Self>, Rc<Self>),
    Let(Name, Rc<Self>, Rc<Self>),
    /// With its own name, if it is recursive.
    Function(Option<Name>, Name, Rc<Self>),
    Apply(Rc<Self>, Rc<Self>),
}

use Expression::*;

impl Expression {
    /// With every bracket, and each name as `free` or `bound` writes it.
    pub fn written(&self, free: &dyn Fn(Name) -> String, bound: &dyn Fn(Name) -> String) -> String {
        let part = |part: &Self| part.written(free, bound);
        let under = |binders: &[Name], body: &Self| {
            body.written(&|name| if binders.contains(&name) { bound(name) } else { free(name) }, bound)
        };
        match self {
            Integer(value) => format!("({value})"),
            Truth(value) => value.to_string(),
            Variable(name) => free(name),
            Binary(left, sign, right) => format!("({} {sign} {})", part(left), part(right)),
            Unary(word, operand) => format!("({word} {})", part(operand)),
            If(test, yes, no) => format!("(if {} then {} else {})", part(test), part(yes), part(no)),
            Let(name, value, body) => {
                format!("(let {} = {} in {})", bound(name), part(value), under(&[name], body))
            }
            Function(None, name, body) => format!("(fun {} -> {})", bound(name), under(&[name], body)),
            Function(Some(own), name, body) => {
                format!("(fix {} {} -> {})", bound(own), bound(name), under(&[own, name], body))
            }
            Apply(function, argument) => format!("({} {})", part(function), part(argument)),
        }
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.written(&String::from, &String::from))
    }
}

pub type Expressions = BoxedStrategy<Rc<Expression>>;

fn shared(strategy: impl Strategy<Value = Expression> + 'static) -> Expressions {
    strategy.prop_map(Rc::new).boxed()
}

pub fn binary(left: &Expressions, signs: &'static [&'static str], right: &Expressions) -> Expressions {
    shared(
        (left.clone(), select(signs), right.clone())
            .prop_map(|(left, sign, right)| Binary(left, sign, right)),
    )
}

pub fn unary(words: &'static [&'static str], operand: &Expressions) -> Expressions {
    shared((select(words), operand.clone()).prop_map(|(word, operand)| Unary(word, operand)))
}

fn binding(names: &'static [Name], value: &Expressions, body: &Expressions) -> Expressions {
    shared(
        (select(names), value.clone(), body.clone()).prop_map(|(name, value, body)| Let(name, value, body)),
    )
}

fn function(names: &'static [Name], body: &Expressions) -> Expressions {
    shared((select(names), body.clone()).prop_map(|(name, body)| Function(None, name, body)))
}

fn apply(function: &Expressions, argument: &Expressions) -> Expressions {
    shared((function.clone(), argument.clone()).prop_map(|(function, argument)| Apply(function, argument)))
}

fn conditional(test: &Expressions, yes: &Expressions, no: &Expressions) -> Expressions {
    shared((test.clone(), yes.clone(), no.clone()).prop_map(|(test, yes, no)| If(test, yes, no)))
}

fn recursive(body: &Expressions) -> Expressions {
    shared(body.clone().prop_map(|body| Function(Some("f"), "x", body)))
}

fn variable(names: &'static [Name]) -> Expressions {
    shared(select(names).prop_map(Variable))
}

fn constant(value: i128) -> Expressions {
    shared(Just(Integer(value)))
}

pub fn truth() -> Expressions {
    shared(any::<bool>().prop_map(Truth))
}

/// Mostly small, and sometimes where a machine word ends.
fn integer() -> Expressions {
    let edges = vec![i64::MAX.into(), i64::MIN.into(), 1 << 32];
    shared(prop_oneof![30 => -2..5_i128, 1 => select(edges)].prop_map(Integer))
}

/// `z` is the variable that nothing binds at the top.
pub fn atom() -> Expressions {
    prop_oneof![12 => integer(), 10 => variable(&["x", "y"]), 1 => variable(&["z"])].boxed()
}

const NAMES: &[Name] = &["x", "y", "z"];
pub const RING: &[&str] = &["+", "+", "-", "*"];
pub const COMPARISONS: &[&str] = &["=", "<>", "<", "<=", ">", ">="];

pub fn ea() -> Expressions {
    integer().prop_recursive(4, 12, 2, |inner| binary(&inner, RING, &inner)).boxed()
}

pub fn lea() -> Expressions {
    let body = atom().prop_recursive(4, 14, 2, |inner| {
        prop_oneof![binary(&inner, RING, &inner), binding(NAMES, &inner, &inner)]
    });
    binding(&["x"], &ea(), &binding(&["y", "y", "y", "z"], &integer(), &body.boxed()))
}

/// A function that counts its argument down, and one that never returns.
fn recursions(numbers: &Expressions) -> Expressions {
    let (x, f) = (variable(&["x"]), variable(&["f"]));
    let smaller = apply(&f, &binary(&x, &["-"], &constant(1)));
    let ending = conditional(&binary(&x, &["<"], &constant(1)), numbers, &binary(&atom(), RING, &smaller));
    prop_oneof![5 => recursive(&ending), 1 => recursive(&apply(&f, &x)), 1 => recursive(&smaller)].boxed()
}

pub fn fun() -> Expressions {
    let itself = function(&["x"], &apply(&variable(&["x"]), &variable(&["x"])));
    let (mut numbers, mut truths) = (atom(), truth());
    let mut functions = prop_oneof![variable(&["f"]), function(NAMES, &atom())].boxed();
    for _ in 0..3 {
        let pairs = binary(&numbers, &[","], &numbers);
        // The argument's free variables pass under a binder, which may have to be renamed.
        let capturing =
            apply(&function(&["f"], &function(NAMES, &apply(&variable(&["f"]), &numbers))), &functions);
        let ill_typed = prop_oneof![truths.clone(), functions.clone(), apply(&numbers, &numbers)];
        (numbers, truths, functions) = (
            prop_oneof![
                8 => atom(),
                8 => binary(&numbers, RING, &numbers),
                2 => binary(&numbers, &["/", "mod"], &numbers),
                6 => binding(NAMES, &numbers, &numbers),
                4 => binding(&["f"], &functions, &numbers),
                12 => apply(&functions, &numbers),
                4 => conditional(&truths, &numbers, &numbers),
                2 => unary(&["fst", "snd"], &pairs),
                1 => ill_typed,
                1 => apply(&itself, &itself),
            ]
            .boxed(),
            prop_oneof![
                3 => binary(&numbers, COMPARISONS, &numbers),
                2 => binary(&truths, &["&&", "||"], &truths),
                1 => unary(&["not"], &truths),
            ]
            .boxed(),
            prop_oneof![
                3 => variable(&["f"]),
                3 => function(NAMES, &numbers),
                2 => binding(NAMES, &numbers, &functions),
                2 => capturing,
                2 => recursions(&numbers),
            ]
            .boxed(),
        );
    }
    let pair = binary(&truths, &[","], &functions);
    let body = prop_oneof![6 => numbers, 1 => truths, 2 => functions, 1 => pair].boxed();
    let with_function = binding(&["f"], &function(NAMES, &binary(&atom(), RING, &atom())), &body);
    binding(&["x"], &integer(), &binding(&["y"], &integer(), &with_function))
}

/// Terms with no regard for types, under binders for most of their variables.
pub fn untyped() -> Expressions {
    let leaf = prop_oneof![1 => constant(1), 1 => truth(), 6 => variable(&["x", "y", "f"])];
    let body = leaf.prop_recursive(3, 8, 2, |inner| {
        prop_oneof![
            4 => function(&["x", "y"], &inner),
            4 => apply(&inner, &inner),
            3 => binary(&inner, &[",", ",", "+", "<"], &inner),
            2 => binding(&["y", "f"], &inner, &inner),
            1 => unary(&["fst", "snd"], &inner),
            1 => conditional(&inner, &inner, &inner),
            1 => recursive(&inner),
        ]
    });
    let uses = binary(
        &apply(&variable(&["f"]), &constant(1)),
        &[","],
        &apply(&variable(&["f"]), &body.clone().boxed()),
    );
    let helper = function(&["x"], &prop_oneof![variable(&["x", "y"]), body.clone()].boxed());
    function(&["x"], &function(&["y"], &binding(&["f"], &helper, &prop_oneof![3 => body, 1 => uses].boxed())))
}
