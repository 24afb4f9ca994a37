//! A link as a QR code.

use leptos::prelude::*;
use qrcodegen::{QrCode, QrCodeEcc, QrSegment};

/// The fragment goes in capitals, which a link ignores and a QR code packs a third tighter.
fn encode(link: &str) -> Option<QrCode> {
    let (page, fragment) = link.split_at(link.find('#')? + 1);
    let segments =
        [vec![QrSegment::make_bytes(page.as_bytes())], QrSegment::make_segments(&fragment.to_ascii_uppercase())];
    QrCode::encode_segments(&segments.concat(), QrCodeEcc::Low).ok()
}

pub fn qr(link: &str) -> AnyView {
    let Some(code) = encode(link) else {
        return view! { <p>"This link is too long for a QR code. Share the scenario's file."</p> }.into_any();
    };
    let size = code.size();
    let dark = (0..size * size).map(|index| (index % size, index / size)).filter(|&(x, y)| code.get_module(x, y));
    let path: String = dark.map(|(x, y)| format!("M{x} {y}h1v1h-1z")).collect();
    view! {
        <svg class="qr" role="img" aria-label="QR code of the link" viewBox=format!("-4 -4 {0} {0}", size + 8)><path d=path /></svg>
    }
    .into_any()
}
