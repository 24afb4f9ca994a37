//! The program that holds only ranging, with its form.

fn main() {
    #[cfg(target_arch = "wasm32")]
    phase_zero::entry::programs::ranging();
}
