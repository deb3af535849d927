//! The `.wbc` file and the listing.

use super::*;
use crate::bytecode::{DecodeError, checksum};

fn reseal(bytes: &mut [u8]) {
    if let Some((contents, sum)) = bytes.split_last_chunk_mut() {
        *sum = checksum(contents);
    }
}

#[test]
fn modules_round_trip() {
    for module in (0..50).map(generate::random_module).chain([sample()]) {
        assert_eq!(Module::from_bytes(&module.to_bytes()), Ok(module));
    }
}

/// Users have stored files like this one. It must run for ever, so never write it anew.
#[test]
fn a_stored_file_of_version_1_runs() {
    let module = Module::from_bytes(include_bytes!("version1.wbc")).unwrap();
    assert_eq!(module, sample());
    assert_eq!(run(&module), Outcome::Exited(47));
}

#[test]
fn foreign_and_future_files_are_named_as_such() {
    assert_eq!(Module::from_bytes(b"int main() {}"), Err(DecodeError::NotBytecode));
    assert_eq!(Module::from_bytes(b"\0wbc\x02\0\0\0"), Err(DecodeError::UnknownVersion(2)));
}

#[test]
fn a_huge_length_is_not_trusted() {
    let mut bytes = [&b"\0wbc\x01\0\0\0"[..], &[0xff, 0xff, 0xff, 0xff, 0x0f], &[0; 8]].concat();
    reseal(&mut bytes);
    assert_eq!(
        Module::from_bytes(&bytes),
        Err(DecodeError::Malformed { offset: 13, problem: "an unexpected end" })
    );
}

#[test]
fn every_truncation_and_altered_byte_is_refused() {
    let bytes = sample().to_bytes();
    for index in 0..bytes.len() {
        let (mut truncated, mut altered) = (bytes[..index].to_vec(), bytes.clone());
        assert!(Module::from_bytes(&truncated).is_err());
        reseal(&mut truncated);
        assert!(Module::from_bytes(&truncated).is_err());
        altered[index] ^= 1;
        assert!(Module::from_bytes(&altered).is_err());
    }
}

#[test]
fn an_altered_file_with_a_repaired_checksum_is_refused_or_runs_safely() {
    let originals: Vec<_> =
        (0..4).map(generate::random_module).chain([sample()]).map(|it| it.to_bytes()).collect();
    let mut ran = 0;
    for seed in 0..5000 {
        let mut random = Random::new(seed);
        let mut bytes = originals[random.below(originals.len())].clone();
        for _ in 0..=random.below(2) {
            let (index, any) = (random.below(bytes.len()), random.below(256) as u8);
            bytes[index] = random.pick(&[
                any,
                any % 24,
                bytes[index].wrapping_add(1),
                bytes[index].wrapping_sub(1),
            ]);
        }
        reseal(&mut bytes);
        let Ok(module) = Module::from_bytes(&bytes) else { continue };
        for builder in [
            Builder::new().engine(if seed % 4 == 0 { Engine::Native } else { Engine::Fast }),
            Builder::new().engine(Engine::Reference),
            Builder::new().check_memory(true),
        ] {
            let instance = builder.fuel(5000).max_memory(1 << 20).instantiate(module.clone());
            ran += usize::from(instance.and_then(|mut instance| instance.run()).is_ok());
        }
    }
    assert!(ran > 1000, "only {ran} altered files got as far as an engine");
}

#[test]
fn the_listing_shows_names_and_lines() {
    assert_eq!(sample().to_string(), include_str!("sample.txt"));
}
