//! Values as bytes, for messages between the programs of one build.

use serde::{Serialize, de::DeserializeOwned};
use serde_bytes::ByteBuf;

/// Returns a message, a job or a part as bytes.
pub fn pack(value: &impl Serialize) -> ByteBuf {
    postcard::to_allocvec(value).expect("messages hold only types that postcard writes").into()
}

/// Reads bytes that [`pack`] has written of the same type.
pub fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("a page and its programs are of one build")
}
