//! The mission's program. It derives the studies' scenarios and judges their findings, and holds no physics.

fn main() {
    #[cfg(target_arch = "wasm32")]
    phase_zero::entry::worker("mission");
}
