//! The program that holds only coverage, with its form.

fn main() {
    #[cfg(target_arch = "wasm32")]
    phase_zero::entry::programs::coverage();
}
