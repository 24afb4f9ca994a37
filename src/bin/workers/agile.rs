//! The program that holds only agile imaging, with its form.

fn main() {
    #[cfg(target_arch = "wasm32")]
    phase_zero::entry::programs::agile();
}
