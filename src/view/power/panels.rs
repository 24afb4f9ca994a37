//! The form fields of the solar panels: a choice of their layout, their whole area, and each panel's own.

use crate::{
    format::number::rounded,
    model::power_system::{MAX_PANELS, Panel},
    study::power::scenario::Scenario,
    view::form::{Control, Form, Switch, chosen_index},
};

/// The area, m², of the two large cells that fit on one unit's face of a cubesat.
const CELLS_OF_A_UNIT_M2: f64 = 0.006;
/// The significant digits of an area that is worked out.
const AREA_DIGITS: usize = 6;

const FORWARD: [f64; 3] = [1.0, 0.0, 0.0];
const BACKWARD: [f64; 3] = [-1.0, 0.0, 0.0];
const RIGHT: [f64; 3] = [0.0, 1.0, 0.0];
const LEFT: [f64; 3] = [0.0, -1.0, 0.0];
const DOWN: [f64; 3] = [0.0, 0.0, 1.0];
const UP: [f64; 3] = [0.0, 0.0, -1.0];

/// A usual arrangement of panels.
enum Layout {
    /// A cubesat of this many units along x, y and z, with cells on every face but the lowest.
    Cubesat([f64; 3]),
    /// One panel, which takes the whole area that the scenario has.
    Single(Panel),
}

const LAYOUTS: [(&str, Layout); 11] = [
    ("1U cubesat", Layout::Cubesat([1.0, 1.0, 1.0])),
    ("1.5U cubesat", Layout::Cubesat([1.0, 1.0, 1.5])),
    ("2U cubesat", Layout::Cubesat([1.0, 1.0, 2.0])),
    ("3U cubesat", Layout::Cubesat([1.0, 1.0, 3.0])),
    ("6U cubesat", Layout::Cubesat([1.0, 2.0, 3.0])),
    ("12U cubesat", Layout::Cubesat([2.0, 2.0, 3.0])),
    ("16U cubesat", Layout::Cubesat([2.0, 2.0, 4.0])),
    ("Turning wings", Layout::Single(Panel::turning(1.0, RIGHT))),
    ("Fixed, facing up", Layout::Single(Panel::fixed(1.0, UP))),
    ("Fixed, facing left", Layout::Single(Panel::fixed(1.0, LEFT))),
    ("Fixed, facing right", Layout::Single(Panel::fixed(1.0, RIGHT))),
];

/// The ways in which one panel is mounted. The last two stand for any other direction, which is then typed.
const MOUNTINGS: [(&str, Panel); 9] = [
    ("Faces forward (+x)", Panel::fixed(1.0, FORWARD)),
    ("Faces backward (−x)", Panel::fixed(1.0, BACKWARD)),
    ("Faces right (+y)", Panel::fixed(1.0, RIGHT)),
    ("Faces left (−y)", Panel::fixed(1.0, LEFT)),
    ("Faces down (+z)", Panel::fixed(1.0, DOWN)),
    ("Faces up (−z)", Panel::fixed(1.0, UP)),
    ("Turns about y", Panel::turning(1.0, RIGHT)),
    ("Faces another way", Panel::fixed(1.0, [0.0, 1.0, -1.0])),
    ("Turns about another axis", Panel::turning(1.0, FORWARD)),
];
const NAMED_MOUNTINGS: usize = MOUNTINGS.len() - 2;

fn whole_area_m2(panels: &[Panel]) -> f64 {
    rounded(panels.iter().map(|panel| panel.area_m2).sum(), AREA_DIGITS)
}

impl Layout {
    /// Returns the layout's panels, for a scenario whose panels have this whole area.
    fn panels(&self, whole_m2: f64) -> Vec<Panel> {
        match *self {
            Self::Single(panel) => vec![Panel { area_m2: whole_m2, ..panel }],
            Self::Cubesat([x, y, z]) => {
                let faces = [(y * z, FORWARD), (y * z, BACKWARD), (x * z, RIGHT), (x * z, LEFT), (x * y, UP)];
                faces
                    .map(|(units, normal)| Panel::fixed(rounded(units * CELLS_OF_A_UNIT_M2, AREA_DIGITS), normal))
                    .into()
            }
        }
    }
}

/// Adds the menu of layouts, and the whole area, which scales every panel.
pub fn layout_and_area(form: &mut Form, panels: &[Panel]) {
    let whole_m2 = whole_area_m2(panels);
    let chosen = LAYOUTS.iter().position(|(_, layout)| layout.panels(whole_m2) == panels).unwrap_or(LAYOUTS.len());
    let own = (chosen == LAYOUTS.len()).then_some("Your own");
    let labels = LAYOUTS.iter().map(|(label, _)| *label).chain(own).map(String::from).collect();

    let menu = form.field("panels", "Panels", Control::Choice(Some(chosen), labels));
    menu.switch(Switch::Remembered).edits(move |scenario: &mut Scenario, choice| {
        if let Some((_, layout)) = LAYOUTS.get(chosen_index(&choice)) {
            scenario.panels = layout.panels(whole_m2);
        }
        Ok(())
    });

    let area = form.derived_number("panels", "Area of cells", Some(whole_m2)).unit("m²", 1.0).log_slider(0.01, 100.0);
    area.edits(move |scenario: &mut Scenario, wanted| {
        let wanted_m2 =
            wanted.as_f64().filter(|&area_m2| area_m2 > 0.0).ok_or(format!("is {wanted}, but must be above 0"))?;
        if wanted_m2 != whole_m2 && whole_m2 > 0.0 {
            // The panels keep more digits than their sum shows, so that the sum reads as it was typed.
            scenario
                .panels
                .iter_mut()
                .for_each(|panel| panel.area_m2 = rounded(panel.area_m2 * wanted_m2 / whole_m2, AREA_DIGITS + 2));
        }
        Ok(())
    });
}

/// Adds the fields of each panel, and the buttons that add and remove one.
pub fn each(form: &mut Form, panels: &[Panel]) {
    for (index, panel) in panels.iter().enumerate() {
        let name = format!("Panel {}", index + 1);
        let at = |key: &str| format!("panels[{index}].{key}");
        let direction = at(if panel.axis.is_some() { "axis" } else { "normal" });

        let is_like = |(_, mounted): &(&str, Panel)| Panel { area_m2: panel.area_m2, ..*mounted } == *panel;
        let named = MOUNTINGS[..NAMED_MOUNTINGS].iter().position(is_like);
        let chosen = named.unwrap_or(NAMED_MOUNTINGS + usize::from(panel.axis.is_some()));
        let menu = Control::Choice(Some(chosen), MOUNTINGS.iter().map(|(label, _)| label.to_string()).collect());
        form.field(&format!("panels[{index}]"), &name, menu).switch(Switch::Remembered).edits(
            move |scenario: &mut Scenario, choice| {
                if let Some((panel, (_, mounted))) =
                    scenario.panels.get_mut(index).zip(MOUNTINGS.get(chosen_index(&choice)))
                {
                    *panel = Panel { area_m2: panel.area_m2, ..*mounted };
                }
                Ok(())
            },
        );

        if named.is_none() {
            form.numbers(&direction, &format!("{name}'s direction"))
                .help("Give x, y and z: along the track, to the right, and down.");
        }
        form.number(&at("area_m2"), &format!("Area of cells, panel\u{a0}{}", index + 1));
        if panels.len() > 1 {
            form.remove_button(&format!("Remove panel {}", index + 1), "panels", index);
        }
    }

    if panels.len() < MAX_PANELS {
        let area_m2 = panels.last().map_or(1.0, |last| last.area_m2);
        form.button("Add a panel", move |scenario: &mut Scenario| scenario.panels.push(Panel::fixed(area_m2, UP)));
    }
}
