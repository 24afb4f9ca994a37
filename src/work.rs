//! How a kernel declares its work, so that tests can hold each study's cost estimate against it.

/// Counts one operation, or a number of them, of a kind that `testing::work::Operation` lists. It compiles to nothing
/// outside the native tests.
macro_rules! count {
    ($operation:ident) => {
        $crate::work::count!($operation, 1)
    };
    ($operation:ident, $number:expr) => {
        #[cfg(all(test, not(target_arch = "wasm32")))]
        $crate::testing::work::add($crate::testing::work::Operation::$operation, $number);
    };
}
pub(crate) use count;
