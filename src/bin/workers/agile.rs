//! The web worker of the agile study.

fn main() {
    #[cfg(target_arch = "wasm32")]
    phase_zero::entry::worker("agile");
}
