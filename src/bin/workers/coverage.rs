//! The web worker of the coverage study.

fn main() {
    #[cfg(target_arch = "wasm32")]
    phase_zero::entry::worker("coverage");
}
