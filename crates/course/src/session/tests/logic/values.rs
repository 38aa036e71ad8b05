//! Terms with no value, powers and `gcd`.

use super::{answer, assert_all, page};
use crate::cell::Detail;
use crate::session::Session;
use crate::session::tests::{assert_presentable, assert_says, text};

#[test]
fn nothing_holds_by_a_term_with_no_value() {
    for claim in [
        "x / 0 = x / 0",
        "exists i. i = 1 / x",
        "exists i. i = 1 mod x",
        "(x - 1)! = (x - 1)!",
        "0 * 2 ^ (x - 1) = 0",
        "1 / x = 1 or 1 / x <> 1",
        "not (exists i. i < 1 / x and i > 1 / x)",
        "1 / x = 1 <=> 1 / x = 1",
    ] {
        assert_says(&answer(&format!("%%heap satisfies x=0\n{claim}")), "unknown", "no value");
        assert_all("imp hoare", "unknown", &[&format!("{{ true }} skip {{ {claim} }}")]);
        assert_all("imp hoare", "unknown", &[&format!("{{ true }} skip; {{ {claim} }} skip {{ true }}")]);
        assert_all("heap hoare", "unknown", &[&format!("{{ emp }} skip {{ emp and ({claim}) }}")]);
        assert_all("imp hoare --check", "fails", &[&format!("{{ true }} skip {{ {claim} }}")]);
    }
    for (header, outcome) in
        [("imp hoare", "unknown"), ("heap hoare", "unknown"), ("imp hoare --check", "fails")]
    {
        assert_says(&answer(&format!("%%{header}\n{{ x / 0 = 5 }} skip {{ x / 0 = 5 }}")), outcome, "no");
        assert_says(
            &answer(&format!("%%{header}\n{{ (-1)! = 5 }} skip {{ (-1)! = 5 }}")),
            outcome,
            "no value",
        );
    }
    assert_all("heap satisfies x=0", "holds", &["x = 0 or 1 / x = 1", "forall i. i <> 0 => i / i = 1"]);
    assert_all(
        "imp hoare",
        "holds",
        &["{ y = x! } skip { y = x! and x >= 0 }", "{ true } skip { x > 0 => x! > 0 }"],
    );
    assert_eq!(answer("%%imp wp\nx := n { x! = x! }")["result"], "n >= 0");
}

#[test]
fn a_raised_numeral_is_one_exponent() {
    assert_all(
        "heap satisfies",
        "holds",
        &["2³² = 4294967296", "2¹⁰ = 1024 and 5⁰ = 1", "(2³)² = 64", "-2⁴ = -16"],
    );
    assert_says(&answer("%%heap satisfies n=2\n2ⁿ⁺¹ = 8"), "error", "`^ (n+1)`");
    assert_says(&answer("%%imp hoare\n{ true } y := 0 { y = xⁿ }"), "error", "`^ (n)`");
    assert_says(&answer("%%heap satisfies\n2³ ² = 64"), "error", "Another exponent");
}

#[test]
fn a_power_is_drawn_as_it_means() {
    for (power, drawn) in [
        ("2 ^ (a + 1)", "2^(a+1)"),
        ("2 ^ (2 ^ n)", "2 ^ (2^n)"),
        ("(a ^ b) ^ n", "(a^b)^n"),
        ("2 ^ (a * b)", "2^(a×b)"),
        ("2 ^ n!", "2^(n!)"),
        ("(2 ^ n)!", "(2^n)!"),
        ("a ^ 32", "a³²"),
        ("2 ^ (a + b + n + d + e)", "2 ^ (a + b + n + d + e)"),
    ] {
        let cell = format!("%%imp wp --brief\nskip {{ y = {power} }}");
        assert!(page(&cell).contains(&format!("y = {drawn}")), "{}", page(&cell));
        let read_back = answer(&format!("%%imp wp\nskip {{ y = {drawn} }}"));
        assert_eq!(read_back["result"], answer(&cell)["result"], "{drawn}");
    }
    let report = Session::new(Detail::Figures).report("%%imp wp\nskip { y = 2 ^ (3 ^ (n + 1)) }");
    let bundle = assert_presentable(&report, "a tower");
    let (html, latex) = (bundle.html.unwrap(), bundle.latex.unwrap());
    assert!(html.contains("2 ^ (3<sup") && html.contains(">n+1</sup>)"), "{html}");
    assert!(latex.contains(r"\hat") && !latex.contains(r"\wedge"), "{latex}");
}

#[test]
fn euclid_is_proved_both_ways() {
    let triple =
        |program: &str| format!("{{ a > 0 and b > 0 }} x := a; y := b; {program} {{ x = gcd(a, b) }}");
    let subtracting = triple(
        "while x <> y invariant x > 0 and y > 0 and gcd(x, y) = gcd(a, b) decreases x + y do
           if x > y then x := x - y else y := y - x",
    );
    let dividing = triple(
        "while y <> 0 invariant x > 0 and y >= 0 and gcd(a, b) = gcd(y, x) decreases y do
           (t := x mod y; x := y; y := t)",
    );
    assert_all(
        "imp hoare",
        "holds",
        &[&subtracting, &dividing, &dividing.replace("x mod y", "x - x / y * y")],
    );
    assert_all(
        "imp hoare",
        "fails",
        &[&subtracting.replace("x - y", "x - 1"), &dividing.replace("x mod y", "x / y")],
    );
    assert_all(
        "imp hoare",
        "holds",
        &["{ true } gcd := 6; decreases := 0 { gcd = gcd(12, -18) + decreases }"],
    );
}

#[test]
fn the_facts_on_gcd_allow_its_true_values() {
    for (a, b, gcd) in [(0, 0, 0), (0, -4, 4), (6, 0, 6), (-12, 18, 6), (7, -7, 7), (-9, -6, 3), (5, 3, 1)] {
        let triple = |test: &str| {
            format!("{{ x = {a} and y = {b} and x mod 2 < 2 }} skip {{ gcd(x, y) {test} {gcd} }}")
        };
        assert_all("imp hoare", "holds", &[&triple("=")]);
        assert_all("imp hoare", "fails", &[&triple("<>")]);
    }
}

#[test]
fn a_fact_that_the_invariant_must_repeat_is_named() {
    let division = "{ x >= 0 and y > 0 and z = 1 } q := 0; r := x;
        while r >= y invariant x = y * q + r and r >= 0 variant r do (r := r - y; q := q + 1)
        { x = y * q + r and 0 <= r < y }";
    assert_says(&answer(&format!("%%imp hoare\n{division}")), "unknown", "add `and y > 0` to it");
    assert_all("imp hoare", "holds", &[&division.replace(" variant r", " and y > 0 variant r")]);
    let on_heap = "%%heap hoare\n{ emp and y > 0 } while i < 3 invariant emp do i := i + 1 { emp and y > 0 }";
    assert_says(&answer(on_heap), "unknown", "add `and y > 0` to it");
    let changed =
        answer("%%imp hoare\n{ y > 0 } while i < 3 invariant true do (y := y + 1; i := i + 1) { y > 0 }");
    assert!(!text(&changed, "message").contains("does not change"), "{changed}");
}

#[test]
fn a_set_is_tried_once() {
    let cell = "%%imp divergence x=7 --invariant 'x <> 0' --steps 2000\nwhile x <> 0 do x := x + 2";
    assert_eq!(text(&answer(cell), "message").matches("is not kept").count(), 1);
}
