//! The kernels against exact tables, on every instruction set that the machine has.

use super::*;

/// Relative error; a value that is subnormal or underflows is judged against the least normal one.
fn error(found: f64, exact: f64) -> f64 {
    assert!(!found.is_nan());
    (found - exact).abs() / exact.abs().max(f64::MIN_POSITIVE * 1e3)
}

/// Checks rows of x, y, dx, K, I, K̄ and, where present, Im w.
fn check_table(text: &str) {
    let rows: Vec<Vec<f64>> =
        text.lines().skip(1).map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect()).collect();
    assert!(rows.len() >= 1000);
    for level in levels() {
        let mut worst = [(0.0, [0.0; 3]); 4];
        for (index, row) in rows.iter().enumerate() {
            let (x, y, dx) = (row[0], row[1], row[2]);
            let line = Voigt::standard(y);
            let scalars = [
                Voigt::standard_value(level, x, y),
                line.integral(level, x),
                line.mean(level, x, dx),
                dispatch!(level, simd => Dispersion::new(y).at(simd, x)),
            ];
            // The row's x sits among those of other rows, and is mirrored further on.
            let mut xs: Vec<f64> = (0..11).map(|k| rows[(index + k) % rows.len()][0]).collect();
            xs[9] = -x;
            let mut arrays = [[0.0; 11]; 4];
            line.values(level, &xs, &mut arrays[0]);
            line.integrals(level, &xs, &mut arrays[1]);
            line.means(level, &xs, dx, &mut arrays[2]);
            dispatch!(level, simd => Dispersion::new(y).map(simd, &xs, &mut arrays[3]));
            for (function, &exact) in row[3..].iter().enumerate() {
                let (found, parity) = (scalars[function], [1.0, -1.0][function % 2]);
                assert_eq!(
                    [arrays[function][0], parity * arrays[function][9]],
                    [found; 2],
                    "function {function} at {row:?}"
                );
                assert!(parity < 0.0 || found >= 0.0, "function {function} is negative at {row:?}");
                if error(found, exact) > worst[function].0 {
                    worst[function] = (error(found, exact), [x, y, dx]);
                }
            }
        }
        for ((name, limit), (error, place)) in
            [("K", 1e-13), ("I", 1e-14), ("mean", 1e-12), ("Im w", 1e-13)].into_iter().zip(worst)
        {
            println!("{level:?} {name}: {error:.1e} at {place:?}");
            assert!(error <= limit);
        }
    }
}

#[test]
fn own_table() {
    let own = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/functions.csv");
    check_table(&std::fs::read_to_string(std::env::var("SIVF_FUNCTION_TABLE").as_deref().unwrap_or(own)).unwrap());
}

#[test]
fn shared_table() {
    match std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/reference/functions.csv")) {
        Ok(text) => check_table(&text),
        Err(_) => println!("skipped: no ../shared"),
    }
}
