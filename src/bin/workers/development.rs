//! The one program of `scripts/dev`, which stands in for all the others.

fn main() {
    #[cfg(target_arch = "wasm32")]
    phase_zero::entry::programs::development();
}
