//! Line files as people have them. `tools/tables/line_forms.py` writes the synthetic ones.

mod common;

use std::path::PathBuf;

use common::random::Random;
use common::{mutate, root, scratch, shared};
use sivf::ErrorKind;
use sivf::absorption::{Grid, Plan};
use sivf::hitran::{Conditions, Line, Lines, Selection};

const AIR: Conditions = Conditions { pressure_atm: 0.5, temperature_k: 250.0, self_fraction: 0.1 };

fn form(name: &str) -> PathBuf {
    root().join("tests/data/forms").join(name)
}

fn forms(folder: &str) -> Vec<PathBuf> {
    let mut paths: Vec<_> = std::fs::read_dir(form(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn all(lines: &Lines) -> Vec<Line> {
    lines.iter().collect()
}

fn cross_section(lines: &Lines, molecule: i32) -> sivf::Result<Vec<f64>> {
    let mut out = vec![0.0; 40];
    lines.cross_section(&mut Plan::new(Grid::uniform(940.0, 0.5, 40)?), molecule, AIR, &mut out).map(|()| out)
}

#[test]
fn fields_are_read_exactly() {
    let lines = Lines::read(form("clean.par")).unwrap();
    let expected = Line {
        molecule: 2,
        isotopologue: 1,
        wavenumber: 955.75,
        strength: 2.7e-164,
        air_width: 0.0451,
        self_width: 0.046,
        lower_energy: 51407.0769,
        temperature_exponent: 0.67,
        air_shift: -0.008358,
    };
    assert_eq!(all(&lines)[5], expected);
    assert_eq!(lines.iter().map(|line| line.isotopologue).collect::<Vec<_>>(), [1, 1, 10, 12, 11, 1, 1]);
    assert_eq!(all(&lines)[4].temperature_exponent, -0.2);
    assert_eq!((lines.molecules().collect(), lines.range()), (vec![1, 2, 38], Some((950.123456, 958.25))));
    assert!(lines.warnings().is_empty());
}

/// Gives one byte at a time, so that every line end and UTF-16 unit straddles two reads.
struct Trickle<'a>(&'a [u8]);

impl std::io::Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        let end = out.len().min(1);
        self.0.read(&mut out[..end])
    }
}

#[test]
fn every_form_gives_the_clean_result() {
    let clean = Lines::read(form("clean.par")).unwrap();
    let accented = scratch("forms").join("raies synthétiques.par");
    std::fs::copy(form("clean.par"), &accented).unwrap();
    assert!(forms("same").len() >= 27);
    for path in forms("same").into_iter().chain([accented]) {
        let lines = Lines::read(&path).unwrap();
        assert_eq!(all(&lines), all(&clean), "{path:?}");
        assert_eq!(cross_section(&lines, 2), cross_section(&clean, 2));
        assert_eq!(
            all(&Lines::from_reader(Trickle(&std::fs::read(&path).unwrap()), Selection::ALL).unwrap()),
            all(&clean)
        );
    }
}

#[test]
fn assumptions_are_warned_of() {
    for (name, expected) in [
        ("odd.par", &["2 lines with no self width", "1 line with an air width of zero", "1 line with an unknown"][..]),
        ("same/title.par", &["4 lines of text"]),
        ("same/aer_coupling.par", &["1 record of line coupling"]),
        ("same/commented_out.par", &["1 record behind a comment mark"]),
        ("same/comments.par", &[]),
    ] {
        let lines = Lines::read(form(name)).unwrap();
        assert_eq!(lines.warnings().len(), expected.len(), "{name}");
        assert!(
            lines.warnings().iter().zip(expected).all(|(warning, start)| warning.starts_with(start)),
            "{:?}",
            lines.warnings()
        );
    }
    let odd = Lines::read(form("odd.par")).unwrap();
    assert_eq!(all(&odd)[0].self_width, 0.0751);
    assert!(cross_section(&odd, 2).unwrap().iter().all(|&value| value > 0.0));
}

#[test]
fn damage_and_other_formats_are_refused() {
    let expected = [
        ("csv", "separators"),
        ("cut_short", "line 4: the record is cut short: columns 41-67 are missing after \" 2B  952.5"),
        ("empty", "is empty"),
        ("first_cut_short", "line 1: the record is cut short"),
        ("first_damaged", "line 1: columns 1-2 (molecule) hold \"xx\""),
        ("geisa", "not in HITRAN's format: it seems to be a GEISA"),
        ("gzip_cut_short", "damaged or cut short"),
        ("jpl", "JPL"),
        ("letter_in_number", "line 2: columns 16-25 (strength) hold \" 9.87OE-27\""),
        ("lost_line_end", "line 1: columns 161-227 hold a second record"),
        ("negative_width", "line 4: columns 36-40 (air width) hold \"-.080\""),
        ("only_comments", "no records"),
        ("slipped_columns", "line 2: columns 56-59"),
        ("stray_coupling", "line 2"),
        ("text_among_records", "start it with #"),
        ("web_page", "web page"),
        ("xz", "xz"),
        ("zip", "zip archive"),
    ];
    assert_eq!(forms("refused").len(), expected.len());
    for (name, cause) in expected {
        let error = Lines::read(form(&format!("refused/{name}.par"))).unwrap_err();
        let (file, message) =
            error.to_string().split_once(".par: ").map(|(a, b)| (a.to_owned(), b.to_owned())).unwrap();
        assert!(error.kind() == ErrorKind::Format && file.ends_with(name) && message.contains(cause), "{error}");
    }
    assert_eq!(Lines::read(form("same")).unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn a_selection_keeps_its_bounds() {
    let read = |nu_min, nu_max, min_strength| {
        Lines::read_selected(form("clean.par"), Selection { nu_min, nu_max, min_strength })
    };
    assert_eq!(read(952.5, 956.0, 0.0).unwrap().count(), 4);
    assert_eq!(read(952.5, 956.0, 1e-25).unwrap().count(), 3);
    assert!(read(0.0, 1.0, 0.0).unwrap().warnings()[0].starts_with("7 records read, but none"));
    assert!(read(2.0, 1.0, 0.0).unwrap_err().to_string().starts_with("nu_max is 1.0"));
}

#[test]
fn merging_is_like_reading_one_file() {
    let lines = all(&Lines::read(form("clean.par")).unwrap());
    let part = |parity| Lines::new(lines.iter().copied().skip(parity).step_by(2)).unwrap();
    assert_eq!(all(&part(1).merge(&part(0)).unwrap()), lines);
}

/// The lines of plain text by Rust's own number parser, if every line that starts like a record is one.
fn plain_reading(text: &[u8]) -> Vec<(f64, f64)> {
    let number = |field: &[u8]| {
        let text = str::from_utf8(field).ok()?.trim().to_lowercase().replace('d', "e");
        text.parse()
            .or_else(|_| {
                format!("{}e{}", &text[..text.len().saturating_sub(4)], &text[text.len().saturating_sub(4)..]).parse()
            })
            .ok()
    };
    let records = text.split(|byte| b"\r\n".contains(byte)).filter(|record| record.len() >= 67);
    records.filter_map(|record| number(&record[3..15]).zip(number(&record[15..25]))).collect()
}

#[test]
fn mutated_files_are_read_right_or_refused() {
    let seeds: Vec<Vec<u8>> =
        forms("same").iter().chain(&forms("refused")).map(|path| std::fs::read(path).unwrap()).collect();
    let clean = std::fs::read(form("clean.par")).unwrap();
    let mut accepted = 0;
    for seed in 0..20_000 {
        let mut random = Random::new(seed);
        let is_plain = seed % 2 == 0;
        let mut bytes = if is_plain { clean.clone() } else { seeds[random.below(seeds.len())].clone() };
        for _ in 0..if is_plain { 1 } else { 1 + random.below(4) } {
            mutate(&mut random, &mut bytes, if is_plain { 3 } else { 5 });
        }
        let Ok(lines) = Lines::from_reader(bytes.as_slice(), Selection::ALL) else { continue };
        accepted += 1;
        if is_plain && lines.warnings().is_empty() {
            // No record is lost without a word, and each is what its columns say.
            let written = plain_reading(&bytes);
            assert_eq!(lines.count(), 7, "seed {seed}");
            assert!(
                bytes.contains(&0x1a) || lines.iter().all(|line| written.contains(&(line.wavenumber, line.strength))),
                "seed {seed}"
            );
        }
        for values in lines.molecules().filter_map(|molecule| cross_section(&lines, molecule).ok()) {
            assert!(values.iter().all(|value| value.is_finite() && *value >= 0.0), "seed {seed}");
        }
    }
    assert!((4000..16_000).contains(&accepted), "{accepted}");
}

#[test]
fn real_files_give_their_listed_results() {
    let Some(folder) = shared("hitran") else { return };
    for (name, count, warning) in [
        ("lines/mix_875-1025.par", 614, None),
        ("lines/c2h4_875-1025.par", 3428, None),
        ("lines/co2_2000-2300.par", 20_608, None),
        ("lines/co2_6000-6400.par", 8613, None),
        ("lines/co2_thinned_0-14044.par", 5599, None),
        ("lines/ch4_4000-6500.par.gz", 112_136, None),
        ("lines/o2_6221-40000.par", 5668, None),
        ("lines/h2o_0-3000.par", 19_615, None),
        ("lines/co_2000-2300.par", 573, None),
        ("lines/hitemp_co_4100-4400.par", 12_992, None),
        ("irregular/co_crcrlf.data", 189, None),
        ("irregular/co2_12iso_extra_columns.data", 12, None),
        ("irregular/many_molecules_extra_columns.par", 140, None),
        ("irregular/hitran96_h2o_100col.par", 1650, Some("no self width")),
        ("irregular/aer_co2_100col_header_linecoupling.txt", 16, Some("5 records of line coupling")),
        ("extended/aer_6300-6400.txt", 936, Some("line coupling")),
        ("extended/aer_0-80.txt", 1104, Some("line coupling")),
        ("extended/hapi_extras.data", 1095, Some("not used")),
        ("irregular/mixed_unsorted.data", 16, None),
        ("irregular/o3_zero_widths.txt", 300, Some("pure Doppler")),
    ] {
        let lines = Lines::read(folder.join(name)).unwrap();
        assert_eq!(lines.count(), count, "{name}");
        assert!(warning.is_none_or(|text| lines.warnings().concat().contains(text)), "{name}");
        assert!(lines.molecules().all(|molecule| cross_section(&lines, molecule).is_ok()), "{name}");
    }
    for (name, cause) in [
        ("h2o_truncated.data", "line 40: the record is cut short"),
        ("not_hitran_geisa_co2.par", "not in HITRAN's format"),
    ] {
        assert!(Lines::read(folder.join("irregular").join(name)).unwrap_err().to_string().contains(cause));
    }
}
