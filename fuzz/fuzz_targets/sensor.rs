//! Any bytes with a right checksum are refused, or give a sensor whose views are refused or finite.

#![no_main]

#[path = "../../tests/common/checksum.rs"]
mod checksum;

use sivf::atmosphere::Path;
use sivf::instrument::Sensor;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.to_vec();
    checksum::renew_checksum(&mut bytes);
    let Ok(sensor) = Sensor::from_reader(&bytes[..]) else { return };
    let (mut path, mut out) = (Path::new(), vec![0.0; sensor.channel_count()]);
    path.add_surface(288.0, &[0.9]).unwrap();
    path.add_standard_atmosphere(0.0, 80.0, 20, 0.0, &[2]).unwrap();
    assert!(sensor.view(&path, &[], &mut out, &mut []).is_err() || out.iter().all(|value| value.is_finite()));
});
