//! The web worker of the ranging study.

fn main() {
    #[cfg(target_arch = "wasm32")]
    phase_zero::entry::worker("ranging");
}
