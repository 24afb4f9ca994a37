//! Feeds libFuzzer's input to the reader that `READER` names.

#![no_main]

use std::sync::LazyLock;

static READER: LazyLock<String> = LazyLock::new(|| std::env::var("READER").expect("scripts/fuzz sets READER"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| phase_zero::testing::fuzz::check(&READER, bytes));
