//! Some common modulations and codes, with the Eb/N₀ that each needs from an ideal receiver.

/// A modulation with its code.
pub struct Modulation {
    pub name: &'static str,
    pub required_ebn0_db: f64,
    /// A sentence that gives the error rate and the source of the figure.
    pub source: &'static str,
}

const THEORY: &str = "This is the theoretical value for a bit error rate of 10⁻⁵.";
const TEXTBOOK: &str =
    "This value is for a bit error rate of 10⁻⁵, from Wertz and Larson, Space Mission Analysis and Design (1999).";
const DVB_S2: &str = "This value is for a packet error rate of 10⁻⁷, from table 13 of ETSI EN 302 307-1.";

const fn modulation(name: &'static str, required_ebn0_db: f64, source: &'static str) -> Modulation {
    Modulation { name, required_ebn0_db, source }
}

pub const MODULATIONS: [Modulation; 9] = [
    modulation("FSK, non-coherent, no code", 13.35, THEORY),
    modulation("BPSK or QPSK, no code", 9.59, THEORY),
    modulation("BPSK or QPSK, convolutional 1/2", 4.4, TEXTBOOK),
    modulation("BPSK or QPSK, convolutional and Reed–Solomon", 2.7, TEXTBOOK),
    modulation("DVB-S2 QPSK 1/2", 1.05, DVB_S2),
    modulation("DVB-S2 QPSK 3/4", 2.31, DVB_S2),
    modulation("DVB-S2 8PSK 3/4", 4.43, DVB_S2),
    modulation("DVB-S2 16APSK 3/4", 5.49, DVB_S2),
    modulation("DVB-S2 32APSK 4/5", 7.67, DVB_S2),
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::link::{decibels, from_decibels};

    #[test]
    fn the_figures_follow_from_the_closed_forms_and_from_the_standards_table() {
        let [fsk, psk] = [0, 1].map(|index| from_decibels(MODULATIONS[index].required_ebn0_db));
        for error_rate in [0.5 * (-0.5 * fsk).exp(), 0.5 * libm::erfc(psk.sqrt())] {
            assert!((error_rate / 1e-5 - 1.0).abs() < 0.02, "{error_rate}");
        }

        // The standard gives Es/N₀ and the bits of a symbol.
        let table = [(1.0, 0.988_858), (4.03, 1.487_473), (7.91, 2.228_124), (10.21, 2.966_728), (13.64, 3.951_571)];
        for (modulation, (esn0_db, bits)) in MODULATIONS[4..].iter().zip(table) {
            assert!((modulation.required_ebn0_db - (esn0_db - decibels(bits))).abs() < 0.005, "{}", modulation.name);
        }
    }
}
