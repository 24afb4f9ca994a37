//! The program that holds only the orbit study, with its form.

fn main() {
    #[cfg(target_arch = "wasm32")]
    phase_zero::entry::programs::orbit();
}
