//! The program that reads a user's files.

fn main() {
    #[cfg(target_arch = "wasm32")]
    phase_zero::entry::programs::import();
}
