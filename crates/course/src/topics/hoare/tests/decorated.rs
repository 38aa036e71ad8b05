//! A decorated program that is printed reads back.

use crate::testing::logic::generate::{Dice, Menu};
use crate::testing::{answer, page};

#[test]
fn a_decorated_program_copied_from_its_figure_is_proved() {
    let mut dice = Dice::new();
    for round in 0..25 {
        let command =
            dice.command(2, Menu { loops: false, invariants: false, choice: round % 2 == 0, local: false });
        let pre = dice.assertion(1, false);
        let first =
            page(&format!("%%imp hoare\n{{ {pre} }} {command} {{ {pre} or {} }}", dice.assertion(1, false)));
        let figure =
            first.split_once("Decorated program\n\n").and_then(|(_, rest)| rest.split("\n\n").next());
        if let Some(figure) = figure.filter(|figure| !figure.contains('…')) {
            let checked = answer(&format!("%%imp hoare\n{figure}"));
            assert_eq!(checked["outcome"], "holds", "{figure}\n{checked}");
            dice.meet("copied");
        }
    }
    dice.assert_met(&[("copied", 6)]);
}
