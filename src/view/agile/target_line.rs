//! Reads and writes a target as one line of text: a place, and then any of the options `priority 3`, `40 km`, `heading
//! 20°`, `to 45.7 9.9` and `stereo`.

use crate::{
    format::{
        error::quoted,
        number::{decimal, exact},
        place_line::{self, Location},
    },
    model::target::{End, Target},
};

/// Returns a target at a place that was typed or imported.
pub fn target(place: &Location) -> Target {
    Target {
        lat_deg: place.lat_deg,
        lon_deg: place.lon_deg,
        name: Some(place.name.clone()).filter(|name| !name.is_empty()),
        height_m: place.height_m,
        priority: place.priority,
        ..Target::default()
    }
}

/// Returns a line of text that [`read_all`] reads back as the same target.
pub fn write(target: &Target) -> String {
    let Target { lat_deg, lon_deg, height_m, .. } = *target;
    let name = target.name.clone().unwrap_or_default();
    let separator = if name.contains(';') { "; " } else { ", " };

    let mut cells = vec![place_line::write(&Location { name, lat_deg, lon_deg, height_m, ..Location::default() })];
    cells.extend(target.priority.map(|priority| format!("priority {}", exact(priority))));
    cells.extend(target.length_km.map(|km| format!("{} km", exact(km))));
    cells.extend(target.heading_deg.map(|degrees| format!("heading {}°", exact(degrees))));
    cells.extend(target.end.map(|end| format!("to {} {}", exact(end.lat_deg), exact(end.lon_deg))));
    cells.extend(target.stereo.then(|| "stereo".into()));
    cells.join(separator)
}

/// Stores one cell of a line in `target` if the cell is an option, and returns whether it is. Returns `None` if the
/// cell starts like an option but its value cannot be read.
fn take_option(cell: &str, target: &mut Target) -> Option<bool> {
    let cell = cell.trim().to_ascii_lowercase();
    if cell == "stereo" {
        target.stereo = true;
    } else if let Some(value) = cell.strip_prefix("priority") {
        target.priority = Some(decimal(value)?);
    } else if let Some(value) = cell.strip_prefix("heading") {
        target.heading_deg = Some(decimal(value.trim_end_matches('°'))?);
    } else if let Some(km) = cell.strip_suffix("km").and_then(decimal) {
        target.length_km = Some(km);
    } else if let Some(end) = cell.strip_prefix("to ").filter(|rest| rest.contains(|c: char| c.is_ascii_digit())) {
        let end = place_line::parse(&end.to_ascii_uppercase()).filter(|end| end.name.is_empty())?;
        target.end = Some(End { lat_deg: end.lat_deg, lon_deg: end.lon_deg });
    } else {
        return Some(false);
    }
    Some(true)
}

fn read(line: &str) -> Option<Target> {
    let separator = ['\t', ';'].into_iter().find(|&mark| line.contains(mark)).unwrap_or(',');
    let mut options = Target::default();
    let mut rest = Vec::new();
    for cell in line.split(separator) {
        if !take_option(cell, &mut options)? {
            rest.push(cell);
        }
    }

    let place = place_line::parse(&rest.join(&separator.to_string())).filter(|place| place.mask_deg.is_none())?;
    let Target { priority, length_km, heading_deg, end, stereo, .. } = options;
    Some(Target { priority, length_km, heading_deg, end, stereo, ..target(&place) })
}

/// Reads a target from each line that is not blank. An error is the rest of a sentence that starts with the field's
/// name.
pub fn read_all(text: &str) -> Result<Vec<Target>, String> {
    let refusal = |number: usize, line: &str| {
        format!(
            "has {} on line {number}, but each line must be like “45.46, 9.19, Milan, priority 3, to 45.7 9.9”",
            quoted(line)
        )
    };
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    lines.map(|(number, line)| read(line).ok_or_else(|| refusal(number, line))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_are_read_in_any_order_and_a_broken_one_is_refused() {
        let text = "Lima, Peru, 12.05 S 77 W, Stereo, 40km, 150 m, heading -20°, priority 2.5\n\n45,4; 9,2; Po; to 45.1 N 10 E";
        let targets = read_all(text).unwrap();
        let lines: Vec<String> = targets.iter().map(write).collect();
        assert_eq!(
            lines,
            ["-12.05, -77, Lima, Peru, 150 m, priority 2.5, 40 km, heading -20°, stereo", "45.4, 9.2, Po, to 45.1 10"]
        );
        assert_eq!(read_all(&lines.join("\n")).unwrap(), targets);

        for line in ["45, 9, Milan, priority high", "45, 9, Po, to 45.1, 10", "45, 9, mask 5°", "Milan"] {
            assert!(read_all(line).unwrap_err().contains("on line 1"), "{line}");
        }
    }
}
