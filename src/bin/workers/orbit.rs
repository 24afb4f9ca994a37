//! The web worker of the orbit study.

fn main() {
    #[cfg(target_arch = "wasm32")]
    phase_zero::entry::worker("orbit");
}
