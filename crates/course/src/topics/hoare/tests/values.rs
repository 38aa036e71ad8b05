//! Powers in assertions, as each format draws them.

use crate::cell::Detail;
use crate::session::Session;
use crate::testing::{answer, assert_presentable, page};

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
