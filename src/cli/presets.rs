//! The page's presets, by names such as `coverage/brazil`.

use crate::{
    format::error::{Checked, InputError, nearest, quoted},
    view::about::{About, Preset},
};

/// The prefix that marks a scenario argument as the name of a preset.
pub const PREFIX: &str = "preset:";

fn all() -> Vec<(String, Preset)> {
    let of_study =
        |study: About| study.presets.iter().map(move |each| (format!("{}/{}", study.name, each.file), *each));
    About::all().flat_map(of_study).collect()
}

/// Returns one line for each preset, with its name and its title.
pub fn list() -> String {
    let presets = all();
    let width = presets.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    let lines: Vec<String> = presets.iter().map(|(name, preset)| format!("{name:width$}  {}", preset.title)).collect();
    lines.join("\n")
}

/// Returns the JSON of the named preset. The error for an unknown name suggests the nearest one.
pub fn text(name: &str) -> Checked<&'static str> {
    let presets = all();
    let wanted = name.strip_prefix(PREFIX).unwrap_or(name);
    if let Some((_, preset)) = presets.iter().find(|(name, _)| name == wanted) {
        return Ok(preset.json.trim_end());
    }

    let similar = nearest(wanted, presets.iter().map(|(name, _)| name.as_str()));
    let hint = similar.map(|name| format!(" The closest name is {name}.")).unwrap_or_default();
    Err(InputError::whole(format!("There is no preset {}.{hint} `phase-zero presets` lists them.", quoted(wanted))))
}
