//! A picture in shades of grey, as a mark of a chart.

use crc::{CRC_32_ISO_HDLC, Crc, NoTable};
use data_encoding::BASE64;
use miniz_oxide::deflate::compress_to_vec_zlib;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::{Xy, clip::Rect};

const WHITE: f64 = u8::MAX as f64;

/// A grid of pixels, which must lie within its chart's axes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Image {
    /// The bottom left and the top right corner, in the chart's units.
    pub corners: [Xy; 2],
    pub columns: usize,
    /// The values that black and white stand for.
    range: [f64; 2],
    /// The shade of each pixel, row by row from the top.
    shades: ByteBuf,
}

impl Image {
    /// Creates an image from its values, row by row from the bottom. A value outside `range` is shown as that range's end.
    pub fn new(corners: [Xy; 2], columns: usize, values: &[f64], range: [f64; 2]) -> Self {
        let [black, white] = range;
        let shade = |value: &f64| (WHITE * (value - black) / (white - black) + 0.5) as u8;
        let shades: Vec<u8> = values.rchunks(columns).flatten().map(shade).collect();
        Self { corners, columns, range, shades: shades.into() }
    }

    fn rows(&self) -> usize {
        self.shades.len() / self.columns
    }

    /// Returns the middle of each pixel, with the value that its shade stands for.
    pub fn pixels(&self) -> impl Iterator<Item = (Xy, f64)> {
        let [[left, bottom], [right, top]] = self.corners;
        let [black, white] = self.range;
        let width = (right - left) / self.columns as f64;
        let height = (top - bottom) / self.rows() as f64;

        self.shades.iter().enumerate().map(move |(index, &shade)| {
            let x = left + width * ((index % self.columns) as f64 + 0.5);
            let y = top - height * ((index / self.columns) as f64 + 0.5);
            ([x, y], black + (white - black) * f64::from(shade) / WHITE)
        })
    }

    /// Returns the red, green, blue and opacity of each pixel, row by row from the top.
    pub fn rgba(&self) -> Vec<u8> {
        self.shades.iter().flat_map(|&shade| [shade, shade, shade, u8::MAX]).collect()
    }

    /// Returns the image as a PNG file of 8-bit grey.
    fn png(&self) -> Vec<u8> {
        const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
        /// The bit depth, and then 0 for each of the colour type, the compression, the filter and the interlacing.
        const FORMAT: &[u8] = &[8, 0, 0, 0, 0];
        const CHECKSUM: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);
        const COMPRESSION_LEVEL: u8 = 6;

        let [width, height] = [self.columns, self.rows()].map(|count| (count as u32).to_be_bytes());
        let unfiltered: Vec<u8> = self.shades.chunks(self.columns).flat_map(|row| [&[0], row].concat()).collect();
        let chunks = [
            (b"IHDR", [&width, &height, FORMAT].concat()),
            (b"IDAT", compress_to_vec_zlib(&unfiltered, COMPRESSION_LEVEL)),
            (b"IEND", Vec::new()),
        ];

        let mut file = SIGNATURE.to_vec();
        for (name, data) in chunks {
            let named = [&name[..], &data].concat();
            file.extend((data.len() as u32).to_be_bytes());
            file.extend(&named);
            file.extend(CHECKSUM.checksum(&named).to_be_bytes());
        }
        file
    }

    /// Returns the SVG element that shows the image in a rectangle.
    pub(super) fn svg_element(&self, [[left, top], [right, bottom]]: Rect) -> String {
        format!(
            "<image x=\"{left}\" y=\"{top}\" width=\"{}\" height=\"{}\" preserveAspectRatio=\"none\" \
             style=\"image-rendering:pixelated\" href=\"data:image/png;base64,{}\"/>\n",
            right - left,
            bottom - top,
            BASE64.encode(&self.png())
        )
    }
}
