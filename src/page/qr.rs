//! A link as a QR code.

use leptos::prelude::*;
use qrcodegen::{QrCode, QrCodeEcc, QrSegment};

/// The blank margin that a scanner needs round a code, in modules.
const QUIET_ZONE: i32 = 4;

/// Encodes a link as a QR code, or returns `None` if it does not fit. The fragment is put in capitals, because links
/// ignore its case and a QR code packs capitals about a third tighter.
fn encode(link: &str) -> Option<QrCode> {
    let (page, fragment) = link.split_at(link.find('#')? + 1);

    let mut segments = vec![QrSegment::make_bytes(page.as_bytes())];
    segments.extend(QrSegment::make_segments(&fragment.to_ascii_uppercase()));
    QrCode::encode_segments(&segments, QrCodeEcc::Low).ok()
}

/// Returns an SVG path with a unit square for each dark module.
fn dark_modules(code: &QrCode) -> String {
    let mut path = String::new();
    for y in 0..code.size() {
        for x in 0..code.size() {
            if code.get_module(x, y) {
                path += &format!("M{x} {y}h1v1h-1z");
            }
        }
    }
    path
}

pub fn qr(link: &str) -> AnyView {
    let Some(code) = encode(link) else {
        return view! { <p>"This link is too long for a QR code. Share the scenario's file."</p> }.into_any();
    };

    let side = code.size() + 2 * QUIET_ZONE;
    let view_box = format!("-{QUIET_ZONE} -{QUIET_ZONE} {side} {side}");

    view! {
        <svg class="qr" role="img" aria-label="QR code of the link" viewBox=view_box>
            <path d=dark_modules(&code) />
        </svg>
    }
    .into_any()
}
