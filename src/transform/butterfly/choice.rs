//! How many orders share a table, and which tables come first within a budget.

use super::candidate::{Candidate, Part};
use crate::{Result, memory};

/// The numbers of orders that may share a table, all multiples of eight. More orders cost more
/// rotations, and fewer cost memory and planning.
const SIZES: [usize; 7] = [128, 96, 64, 48, 32, 24, 16];

/// How much more a smaller size must gain, to be worth its larger tables.
const WORTHWHILE: f64 = 1.015;

/// The candidates that promise a gain, the best for their bytes first. They have the size that
/// gains most within the budget.
pub(super) fn ranked(parts: &[Part], budget: usize) -> Result<Vec<Candidate>> {
    let mut best = (0.0, Vec::new());
    for size in SIZES {
        let mut candidates = all(parts, size)?;
        candidates.retain(|candidate| candidate.estimated_gain() > 0.0);
        let worth = |one: &Candidate| one.estimated_gain() / one.estimated_bytes() as f64;
        candidates.sort_unstable_by(|a, b| worth(b).total_cmp(&worth(a)));
        let mut left = budget;
        let taken = candidates.iter().filter(|one| take(&mut left, one.estimated_bytes()));
        let gain = taken.map(Candidate::estimated_gain).sum();
        if gain > WORTHWHILE * best.0 {
            best = (gain, candidates);
        }
    }
    Ok(best.1)
}

/// Every order, in candidates of `size`.
pub(super) fn all(parts: &[Part], size: usize) -> Result<Vec<Candidate>> {
    let count = parts.iter().map(|part| part.orders.len().div_ceil(size)).sum();
    let mut candidates = memory::with_capacity(count, "the tables of a tuned plan")?;
    for (index, Part { orders, .. }) in parts.iter().enumerate() {
        let groups = orders.clone().step_by(size).map(|m| m..orders.end.min(m + size));
        candidates.extend(groups.map(|group| Candidate::new(parts, index, group)));
    }
    Ok(candidates)
}

/// Takes `bytes` from what is `left`, if they are there.
pub(super) fn take(left: &mut usize, bytes: usize) -> bool {
    left.checked_sub(bytes).map(|rest| *left = rest).is_some()
}
