//! Bound names never matter under static scope, and a substitution implies its binder.

use super::{CALC, assert_each, run};

const SYSTEM_F: &str = "%%rules f type
syntax x ::= name
syntax X ::= name
syntax T ::= X | T -> T | ∀X. T
syntax t ::= x | λx:T. t | t t | ΛX. t | t [T]
syntax G ::= list of x : T
binder ∀X. T   binds X in T
binder ΛX. t   binds X in t
binder λx:T. t   binds x in t

--- var   if G(x) = T
G |- x : T

G, x : T1 |- t : T2
--- abs
G |- λx:T1. t : T1 -> T2

G |- t1 : T1 -> T2    G |- t2 : T1
--- app
G |- t1 t2 : T2

G |- t : T
--- tabs
G |- ΛX. t : ∀X. T

G |- t : ∀X. T
--- tapp
G |- t [T2] : T[T2/X]
";

const TERMS: &str = "%%rules terms
syntax x ::= name
syntax t ::= x | λx. t | t t
binder λx. t   binds x in t

--- same   if t1 = t2
same(t1, t2)

--- other   if t1 <> t2
other(t1, t2)

--- eta   if x ∉ FV(t)
eta(λx. t x, t)

--- uses   if x in FV(t)
uses(t, x)
";

#[test]
fn a_goal_may_rename_bound_variables() {
    assert_each(
        "%%derive lea small-step\nlet x = 1 + 1 in ",
        &[
            ("x --> let y = 2 in y", "holds", ""),
            ("x --> let y = ?a in y", "holds", ""),
            ("x --> let y = 2 in ?a", "holds", ""),
            ("x --> let y = 2 in x", "fails", ""),
            ("x + y --> let y = 2 in y + y", "fails", ""),
            ("x + y --> let y = 2 in ?a", "fails", ""),
        ],
    );
}

#[test]
fn quantified_types_are_the_same_up_to_bound_names() {
    assert_each(
        &format!("{SYSTEM_F}%%f type\n"),
        &[
            ("(λf:∀A. A -> A. f) (ΛB. λy:B. y)", "value", ""),
            ("(λf:∀A. A -> A. f) (ΛB. λy:C. y)", "fails", ""),
            ("ΛB. λy:B. (ΛA. λx:A. x) [B] y", "value", ""),
        ],
    );
}

#[test]
fn side_conditions_compare_up_to_bound_names() {
    assert_each(
        &format!("{TERMS}%%derive terms\n"),
        &[
            ("same(λx. x, λy. y)", "holds", ""),
            ("other(λx. x, λy. y)", "fails", ""),
            ("other(λx. x, λy. x)", "holds", ""),
            ("eta(λy. f y, f)", "holds", ""),
            ("eta(λy. y y, y)", "fails", ""),
            ("uses(λy. f y, f)", "holds", ""),
            ("uses(λy. f y, y)", "fails", ""),
        ],
    );
}

#[test]
fn a_forgotten_binder_line_is_assumed() {
    let forgetful = CALC.replace("binder let x = e1 in e2   binds x in e2\n", "");
    assert_ne!(forgetful, CALC);
    assert_eq!(run(&format!("{forgetful}%%calc big-step\nlet x = 1 in let x = x * 5 in x"))["result"], "5");
}

#[test]
fn each_arm_of_a_case_binds_its_own_variable() {
    let form = "case e of inl x1 -> e1 | inr x2 -> e2";
    let one_line = format!("binder {form}   binds x1 in e1, x2 in e2");
    let two_lines = format!("binder {form}   binds x1 in e1\nbinder {form}   binds x2 in e2");
    for binders in [&one_line, &two_lines, ""] {
        let layer = format!(
            "%%rules sums --extends fun big-step
syntax e ::= inl e | case e of inl x -> e | inr x -> e | inr e
values v ::= inl v | inr v
{binders}

e ==> v
--- inl
inl e ==> inl v

e ==> v
--- inr
inr e ==> inr v

e ==> inl v    e1[v/x1] ==> v'
--- left
{form} ==> v'

e ==> inr v    e2[v/x2] ==> v'
--- right
{form} ==> v'
%%fun big-step --with sums
let a = 100 in let b = 20 in let f s = case s of inl a -> a + b | inr b -> a + b in (f (inl 1), f (inr 2))"
        );
        let answer = run(&layer);
        assert_eq!(answer["result"], "(21, 102)", "{answer}");
    }
}
