//! The results that one study hands to another.

use serde::{Deserialize, Serialize};

use crate::format::number;

/// One kind of result that a study gives or uses. Each is a field of [`Products`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Product {
    RangeError,
    Smear,
    Imagery,
}

/// The products of one or more studies. A field is `None` if no study has found that product.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Products {
    /// The maximum error of a station's range over any pass: the bias plus one sigma of noise.
    pub range_error_m: Option<f64>,
    /// The worst smear of any image, in pixels over all the TDI stages. It stops at 2, which leaves no contrast at Nyquist.
    pub smear_px: Option<f64>,
    pub imagery: Option<Imagery>,
}

/// What a payload makes while it is imaging, at the worst angle of its field of regard.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Imagery {
    pub data_rate_bps: f64,
    /// The width of an image. There is none if the detector sees past the horizon.
    pub swath_km: Option<f64>,
}

impl Product {
    /// Returns the product's name, for use inside a sentence.
    pub fn label(self) -> &'static str {
        match self {
            Self::RangeError => "the range error",
            Self::Smear => "the smear",
            Self::Imagery => "the payload's data rate",
        }
    }

    /// Returns whether the product is a closed form that needs no other product, so that each case can find its own.
    pub fn is_of_each_case(self) -> bool {
        self == Self::Imagery
    }
}

impl Products {
    /// Adds another study's products to these.
    pub fn merge(&mut self, Self { range_error_m, smear_px, imagery }: Self) {
        self.range_error_m = self.range_error_m.or(range_error_m);
        self.smear_px = self.smear_px.or(smear_px);
        self.imagery = self.imagery.or(imagery);
    }

    /// Returns a sentence on how a product is used, for the tab of a study that uses it.
    pub fn describe(&self, product: Product) -> Option<String> {
        match product {
            Product::RangeError => Some(format!(
                "The stations' range noise, {}, is the error found by the Ranging study.",
                number::length(self.range_error_m?)
            )),
            Product::Smear => Some(format!(
                "The smear, {}, is the worst found by the Agile imaging study.",
                number::quantity(self.smear_px?, "pixels")
            )),
            Product::Imagery => Some(format!(
                "The data rate while imaging, {}, comes from the Payload study.",
                number::data_rate(self.imagery?.data_rate_bps)
            )),
        }
    }
}
