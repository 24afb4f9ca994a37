//! The web worker of the determination study.

fn main() {
    #[cfg(target_arch = "wasm32")]
    phase_zero::entry::worker("determination");
}
