//! The simplex method in whole numbers, for the small homogeneous problems that weights pose.

use crate::topics::rewriting::words::Effort;

/// Naturals x such that each row · (x, m) ≥ 0 for some m > 0. Nothing if there are none, or numbers overflow.
pub fn with_last_positive(rows: Vec<Vec<i128>>, effort: &Effort) -> Option<Vec<u64>> {
    let unknowns = rows.first()?.len();
    let last = |value| (0..unknowns).map(move |column| if column + 1 == unknowns { value } else { 0 });
    // A row gives `scale` times a basic variable, from the others and a constant.
    let mut table: Vec<Vec<i128>> = rows.into_iter().map(|row| [row, vec![0]].concat()).collect();
    table.push(last(-1).chain([1]).collect());
    let goal = table.len();
    table.push(last(1).chain([0]).collect());
    let mut free: Vec<_> = (0..unknowns).collect();
    let mut basic: Vec<_> = (unknowns..unknowns + goal).collect();
    let mut scale = 1;
    while table[goal][unknowns] == 0 {
        effort.charge(6 * table.len() * unknowns).ok()?;
        // Bland's rule, which never cycles. Until the goal moves, only the bound m ≤ 1 has a constant.
        let column =
            (0..unknowns).filter(|column| table[goal][*column] > 0).min_by_key(|column| free[*column])?;
        let row = (0..goal)
            .filter(|row| table[*row][column] < 0)
            .min_by_key(|row| (table[*row][unknowns], basic[*row]))?;
        scale = pivot(&mut table, row, column, scale)?;
        std::mem::swap(&mut free[column], &mut basic[row]);
    }
    let value =
        |unknown| basic.iter().position(|other| *other == unknown).map_or(0, |row| table[row][unknowns]);
    let values: Vec<_> = (0..unknowns - 1).map(value).collect();
    let divisor = values.iter().copied().fold(0, gcd).max(1);
    values.into_iter().map(|value| u64::try_from(value / divisor).ok()).collect()
}

/// Exchanges two variables without fractions, as Bareiss does, and gives the new scale.
fn pivot(table: &mut [Vec<i128>], row: usize, column: usize, scale: i128) -> Option<i128> {
    let chosen = table[row].clone();
    let new_scale = chosen[column].checked_neg()?;
    for other in table.iter_mut() {
        let factor = other[column];
        for (entry, chosen) in other.iter_mut().zip(&chosen) {
            *entry = entry.checked_mul(new_scale)?.checked_add(factor.checked_mul(*chosen)?)? / scale;
        }
        other[column] = factor.checked_neg()?;
    }
    table[row] = chosen;
    table[row][column] = -scale;
    Some(new_scale)
}

fn gcd(mut one: i128, mut other: i128) -> i128 {
    while other != 0 {
        (one, other) = (other, one % other);
    }
    one
}
