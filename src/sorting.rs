//! Sorting by a real number.

/// An integer that rises with `value`, in the order of `f64::total_cmp`.
#[inline(always)]
pub fn key(value: f64) -> u64 {
    if value.is_sign_negative() { !value.to_bits() } else { value.to_bits() | 1 << 63 }
}

/// Puts `items` in the order of rising `value`; equals keep their order. Only keys and indices are sorted, so every
/// type of item shares one copy of the sorting code, which is large and slow to compile.
pub fn by_value<T>(items: &mut [T], value: impl Fn(&T) -> f64) {
    items.sort_by_cached_key(|item| key(value(item)));
}

#[test]
fn values_rise_and_equals_keep_their_order() {
    let mut items = [(2.0, 'a'), (-1.0, 'b'), (f64::INFINITY, 'c'), (2.0, 'd'), (-3.0, 'e'), (0.0, 'f')];
    by_value(&mut items, |item| item.0);
    assert_eq!(items.map(|item| item.1), ['e', 'b', 'f', 'a', 'd', 'c']);
}
