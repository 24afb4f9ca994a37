//! The Walker code of Piraux and Fraire's Internet-Draft: `D|S:altitude:inclination:T/P/F[:first
//! phase]`, with shells joined by `+`.

use std::fmt;

use super::{error::quoted, number};

/// One shell, as written. The coverage study checks its values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shell {
    /// Whether the pattern is a Walker Star (RAANs spread over 180°) and not a Walker Delta (over 360°).
    pub star: bool,
    pub altitude_km: f64,
    pub inclination_deg: f64,
    /// The total number of satellites over all planes, T.
    pub satellites: u32,
    /// The number of orbital planes, P.
    pub planes: u32,
    /// The phasing parameter F: neighbouring planes differ in argument of latitude by F · 360°/T.
    pub phasing: u32,
    /// The first satellite's argument of latitude.
    pub first_phase_deg: f64,
}

impl Shell {
    /// Returns the difference in RAAN from one plane to the next.
    pub fn raan_step_deg(&self) -> f64 {
        let spread_deg = if self.star { 180.0 } else { 360.0 };
        spread_deg / f64::from(self.planes)
    }

    /// Returns the difference in argument of latitude from one plane to the next.
    pub fn lead_deg(&self) -> f64 {
        360.0 * f64::from(self.phasing) / f64::from(self.satellites)
    }
}

/// Reads a Walker code. The error completes the sentence "it must be …".
pub fn parse(code: &str) -> Result<Vec<Shell>, String> {
    let explain = |text: &str| {
        let which = if code.contains('+') {
            format!("; the shell {} is not in that form", quoted(text))
        } else {
            String::new()
        };
        format!(
            "D (Delta) or S (Star), then altitude, inclination and satellites/planes/phasing, such as D:550:53:24/6/1{which}"
        )
    };
    code.split('+').map(|text| shell(text).ok_or_else(|| explain(text))).collect()
}

/// Returns the Walker code of some shells.
pub fn write(shells: &[Shell]) -> String {
    shells.iter().map(Shell::to_string).collect::<Vec<_>>().join("+")
}

fn shell(text: &str) -> Option<Shell> {
    let fields: Vec<&str> = text.split(':').map(str::trim).collect();
    let (&[letter, altitude, inclination, pattern], rest) = fields.split_first_chunk()?;
    let counts: Vec<u32> = pattern.split('/').map(|count| count.trim().parse().ok()).collect::<Option<_>>()?;
    let [satellites, planes, phasing] = counts.try_into().ok()?;

    let star = match letter {
        "D" | "d" => false,
        "S" | "s" => true,
        _ => return None,
    };
    let first_phase_deg = match rest {
        [] => 0.0,
        [phase] => number::parse(phase).ok()?,
        _ => return None,
    };
    Some(Shell {
        star,
        altitude_km: number::parse(altitude).ok()?,
        inclination_deg: number::parse(inclination).ok()?,
        satellites,
        planes,
        phasing,
        first_phase_deg,
    })
}

impl fmt::Display for Shell {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { satellites, planes, phasing, .. } = self;
        let letter = if self.star { 'S' } else { 'D' };
        let altitude = number::exact(self.altitude_km);
        let inclination = number::exact(self.inclination_deg);

        write!(f, "{letter}:{altitude}:{inclination}:{satellites}/{planes}/{phasing}")?;
        if self.first_phase_deg != 0.0 {
            write!(f, ":{}", number::exact(self.first_phase_deg))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_is_read_in_either_case_and_written_back() {
        let shells = parse(" d:550:53:24/6/1 + s:1200:87.9:12/3/2:15").unwrap();
        assert_eq!(write(&shells), "D:550:53:24/6/1+S:1200:87.9:12/3/2:15");
    }

    #[test]
    fn malformed_codes_are_refused() {
        for code in ["", "X:550:53:24/6/1", "D:550:53:24/6", "D:nan:53:1/1/0", "D:550:53:1/1/0:0:0", "D:1:1:1/1/0+"] {
            assert!(parse(code).is_err(), "{code}");
        }
    }
}
