//! The program that holds every study and the mission, with their forms.

fn main() {
    #[cfg(target_arch = "wasm32")]
    phase_zero::entry::programs::all();
}
