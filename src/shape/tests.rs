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

/// The double-precision kernels, which the tables above hold to 1e-12, are the reference.
#[test]
fn single_precision_is_good_to_2e_6() {
    let mut worst = [(0.0, [0.0; 3]); 3];
    for seed in 0..4000 {
        let random = &mut crate::random::Random::new(seed);
        let choices = [
            0.0,
            random.decades(-20.0, 8.0),
            random.decades(-6.0, 2.0),
            random.between(0.0, 3.0),
            random.between(0.0, 3.0),
        ];
        let (y, dx) = (f64::from(random.pick(&choices) as f32), random.decades(-7.0, 3.0));
        let (reach, count) = (random.pick(&[3.0, 12.0, 12.0, 100.0, 1e4, 1e18]), random.pick(&[1, 15, 16, 50, 200]));
        let mut x: Vec<f32> = (0..count).map(|_| random.between(-reach, reach) as f32).collect();
        x[0] = random.pick(&[0.0, f32::INFINITY, f32::MIN, x[0], x[0]]);
        let [mut real, mut imaginary, mut mean] = [(); 3].map(|()| vec![f32::NAN; count]);
        faddeeva_array_f32(&x, y, &mut real, &mut imaginary).unwrap();
        bar_k_array_f32(&x, y, dx, &mut mean).unwrap();
        for (index, x) in x.into_iter().map(f64::from).enumerate() {
            let pairs =
                [(real[index], voigt_k(x, y)), (imaginary[index], faddeeva(x, y).im), (mean[index], bar_k(x, y, dx))];
            for (worst, (found, exact)) in worst.iter_mut().zip(pairs) {
                let error = (f64::from(found) - exact).abs() / exact.abs().max(1e-31);
                assert!(!error.is_nan(), "at {x}, {y}, {dx}");
                *worst = if error > worst.0 { (error, [x, y, dx]) } else { *worst };
            }
        }
    }
    println!("K, Im w and the mean in single precision: {worst:?}");
    assert!(worst.iter().all(|worst| worst.0 <= 2e-6));
    let mut out = [7.0; 20];
    let refused = voigt_k_array_f32(
        &std::array::from_fn::<_, 20, _>(|index| if index == 18 { f32::NAN } else { 1.0 }),
        1.0,
        &mut out,
    );
    assert!(refused.unwrap_err().to_string().contains("x[18]") && out == [7.0; 20]);
}
