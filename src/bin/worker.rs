//! A web worker.

fn main() {
    #[cfg(target_arch = "wasm32")]
    phase_zero::entry::worker();
}
