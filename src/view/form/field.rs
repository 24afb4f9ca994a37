//! One input: its control, and how an edit of it changes a scenario.

use std::sync::Arc;

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;

use crate::format::{angle, document, error::quoted, number, typed, unit};

/// Applies a control's new value to a scenario. The error completes a sentence that starts with
/// the field's label.
pub type Edit = Arc<dyn Fn(&mut Value, Value) -> Result<(), String> + Send + Sync>;

/// Returns sentences on what an edit has changed beyond its field, given the scenario before it and after it.
pub type Explain = Arc<dyn Fn(&Value, &Value) -> Option<String> + Send + Sync>;

/// The number of steps of a logarithmic slider, which is about one per pixel.
const LOG_STEPS: f64 = 300.0;

/// What the page draws for a field, with its present value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Control {
    /// A number. `value` is in the scenario's unit, and `per_unit` is the size of the shown `unit` in that unit, such
    /// as 3,600 for seconds shown as hours.
    Number {
        value: Option<f64>,
        unit: String,
        per_unit: f64,
        slider: Option<Slider>,
    },
    Text(String),
    /// Several lines of text.
    Lines(String),
    /// The index of the chosen option, and the labels of all.
    Choice(Option<usize>, Vec<String>),
    Toggle(bool),
    /// A button. Its edit receives the time of the press in UTC, as text, since a view has no clock.
    Button,
}

/// The usual range of a number, in the unit shown. Typing may go beyond it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slider {
    pub low: f64,
    pub high: f64,
    /// The size of one step, or `None` for a logarithmic slider.
    pub step: Option<f64>,
}

impl Slider {
    /// Returns the number of steps from end to end.
    pub fn steps(self) -> f64 {
        self.step.map_or(LOG_STEPS, |step| ((self.high - self.low) / step).round())
    }

    /// Returns the step nearest a value, from 0 to [`Slider::steps`].
    pub fn position(self, value: f64) -> f64 {
        let value = value.max(self.low).min(self.high);
        let position = match self.step {
            Some(step) => (value - self.low) / step,
            None => self.steps() * (value / self.low).ln() / (self.high / self.low).ln(),
        };
        position.round()
    }

    /// Returns the rounded value at a slider position.
    pub fn value(self, position: f64) -> f64 {
        match self.step {
            Some(step) => number::rounded((self.low / step + position) * step, 10),
            None => number::rounded(self.low * (self.high / self.low).powf(position / self.steps()), 3),
        }
    }
}

/// What a control does beyond setting one value.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Switch {
    /// The control sets only its own value.
    None,
    /// The control drops or resets other values, as its label implies. Switching back restores them.
    Remembered,
    /// Switching back restores the other values, and the page lists those that the control has dropped or changed.
    Announced,
    /// Switching back restores the other values, and [`Field::explain`] describes what the control has changed. An edit
    /// of a number or a text is described but cannot be restored.
    Explained,
}

/// What a field stands for, where its path does not show that. For example, an altitude may have its own key, or be
/// part of a Walker code.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Role {
    SatelliteCount,
    Altitude,
    Inclination,
    SlotLongitude,
    ElementSet,
    SunSynchronism,
    /// The search for a place by its name. Its edit takes the name, which may be followed by a tab and the JSON of an area.
    Place,
}

/// One input of a form. Its closures do not cross from a study's program to the page: see [`crate::view::editor`].
#[derive(Clone, Serialize, Deserialize)]
pub struct Field {
    /// An identifier that is unique within the field's section.
    pub id: String,
    /// The path of the scenario key whose errors the field shows.
    pub path: String,
    pub label: String,
    pub help: String,
    pub control: Control,
    #[serde(skip, default = "no_edit")]
    pub edit: Edit,
    pub switch: Switch,
    #[serde(skip)]
    pub explain: Option<Explain>,
    pub role: Option<Role>,
    /// Whether the field takes half a row, so that another can stand beside it.
    pub is_half: bool,
    /// If the field edits one part of the text at its path, this is the name that the text's errors give that part.
    pub part: Option<String>,
    /// Whether the field still has a typical value, which the user has not given.
    pub is_assumed: bool,
}

fn no_edit() -> Edit {
    Arc::new(|_, _| Err("is not connected to its study".into()))
}

/// Two fields are equal if their id, path and displayed content are. Their closures cannot be compared.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        let has_same_words =
            [&self.id, &self.path, &self.label, &self.help] == [&other.id, &other.path, &other.label, &other.help];
        has_same_words
            && self.control == other.control
            && [self.is_assumed, self.is_half] == [other.is_assumed, other.is_half]
    }
}

/// Parses a time such as 10:30 as decimal hours.
fn clock_hours(text: &str) -> Option<f64> {
    let (hours, minutes) = text.trim().split_once(':')?;
    let hours: u8 = hours.parse().ok()?;
    let minutes: u8 = minutes.parse().ok().filter(|&count| count < 60 && minutes.len() == 2)?;
    Some(number::rounded(f64::from(hours) + f64::from(minutes) / 60.0, 9))
}

impl Field {
    /// Sets the line of help that is shown with the field.
    pub fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help = help.into();
        self
    }

    /// Gives a number a linear slider, in the unit shown.
    pub fn slider(&mut self, low: f64, high: f64, step: f64) -> &mut Self {
        self.with_slider(Slider { low, high, step: Some(step) })
    }

    /// Gives a number a logarithmic slider, in the unit shown.
    pub fn log_slider(&mut self, low: f64, high: f64) -> &mut Self {
        self.with_slider(Slider { low, high, step: None })
    }

    fn with_slider(&mut self, range: Slider) -> &mut Self {
        if let Control::Number { slider, .. } = &mut self.control {
            *slider = Some(range);
        }
        self
    }

    /// Shows the number in the unit `symbol`, one of which equals `size` in the scenario's unit.
    pub fn unit(&mut self, symbol: &str, size: f64) -> &mut Self {
        if let Control::Number { unit, per_unit, .. } = &mut self.control {
            *unit = symbol.into();
            *per_unit = size;
        }
        self
    }

    /// Replaces the default edit, which writes the value at the field's path, with `edit`.
    pub fn on_edit(&mut self, edit: impl Fn(&mut Value, Value) + Send + Sync + 'static) -> &mut Self {
        self.try_edit(move |scenario, value| {
            edit(scenario, value);
            Ok(())
        })
    }

    /// Makes a further change to the typed scenario after each edit.
    pub fn then<T: Serialize + DeserializeOwned>(
        &mut self,
        more: impl Fn(&mut T) + Send + Sync + 'static,
    ) -> &mut Self {
        // A value of the wrong type is refused later, in the field's own words.
        self.after(move |scenario| drop(document::edit(scenario, &more)))
    }

    /// Makes a further change to the typed scenario after each edit, given the scenario as it was before.
    pub fn then_from<T: Serialize + DeserializeOwned>(
        &mut self,
        more: impl Fn(&T, &mut T) + Send + Sync + 'static,
    ) -> &mut Self {
        self.after_from(move |before, scenario| {
            if let Ok(before) = typed::read(before, &document::ENVELOPE) {
                drop(document::edit(scenario, |after| more(&before, after)));
            }
        })
    }

    /// Replaces the default write to the field's path with an edit of the typed scenario, given the control's value.
    pub fn edits<T: Serialize + DeserializeOwned>(
        &mut self,
        edit: impl Fn(&mut T, Value) -> Result<(), String> + Send + Sync + 'static,
    ) -> &mut Self {
        self.try_edit(move |scenario, value| {
            document::edit(scenario, |typed| edit(typed, value)).map_err(|error| error.problem().to_string())?
        })
    }

    /// Replaces the default write to the field's path with an edit that may be refused.
    pub fn try_edit(
        &mut self,
        edit: impl Fn(&mut Value, Value) -> Result<(), String> + Send + Sync + 'static,
    ) -> &mut Self {
        self.edit = Arc::new(edit);
        self
    }

    /// Makes a further change after each edit.
    pub fn after(&mut self, more: impl Fn(&mut Value) + Send + Sync + 'static) -> &mut Self {
        let edit = self.edit.clone();
        self.try_edit(move |scenario, value| edit(scenario, value).map(|()| more(scenario)))
    }

    /// Makes a further change after each edit, given the scenario as it was before.
    pub fn after_from(&mut self, more: impl Fn(&Value, &mut Value) + Send + Sync + 'static) -> &mut Self {
        let edit = self.edit.clone();
        self.try_edit(move |scenario, value| {
            let before = scenario.clone();
            edit(scenario, value).map(|()| more(&before, scenario))
        })
    }

    /// Declares what the control does to other values, which decides whether they are restored and reported.
    pub fn switch(&mut self, switch: Switch) -> &mut Self {
        self.switch = switch;
        self
    }

    /// Lets the field share a row with another.
    pub fn half(&mut self) -> &mut Self {
        self.is_half = true;
        self
    }

    /// Sets the function that describes each edit's side effects, given the scenario before and after the edit.
    pub fn explained(
        &mut self,
        explain: impl Fn(&Value, &Value) -> Option<String> + Send + Sync + 'static,
    ) -> &mut Self {
        self.explain = Some(Arc::new(explain));
        self.switch(Switch::Explained)
    }

    /// Says what the field stands for, so that other code can find it.
    pub fn role(&mut self, role: Role) -> &mut Self {
        self.role = Some(role);
        self
    }

    /// Marks the field as editing one part of the text at its path. `part` is the name that the text's errors give that
    /// part.
    pub fn part(&mut self, part: &str) -> &mut Self {
        self.part = Some(part.into());
        self
    }

    /// Returns whether the control is a menu or a checkbox.
    pub fn has_options(&self) -> bool {
        matches!(self.control, Control::Choice(..) | Control::Toggle(_))
    }

    pub fn is_button(&self) -> bool {
        self.control == Control::Button
    }

    /// Returns the value that would choose the present option of a menu or a checkbox. Any other control gives null.
    pub fn option(&self) -> Value {
        match self.control {
            Control::Choice(chosen, _) => chosen.into(),
            Control::Toggle(is_on) => is_on.into(),
            _ => Value::Null,
        }
    }

    /// Returns the field as it looks with the value that [`Field::edit`] is given.
    pub fn with_value(&self, given: &Value) -> Self {
        let mut field = self.clone();
        match &mut field.control {
            Control::Number { value, .. } => *value = given.as_f64(),
            Control::Text(text) | Control::Lines(text) => {
                let given = given.as_str().unwrap_or_default();
                *text = given
                    .split_once('\t')
                    .filter(|_| self.role == Some(Role::Place))
                    .map_or(given, |(name, _)| name)
                    .into();
            }
            Control::Choice(chosen, _) => *chosen = given.as_u64().map(|index| index as usize),
            Control::Toggle(is_on) => *is_on = *given == true,
            Control::Button => {}
        }
        field
    }

    /// Returns the value in words, with any unit. A button, and a box that is empty, have none.
    pub fn shown(&self) -> Option<String> {
        let text = match &self.control {
            Control::Number { value, unit, .. } => value.map(|_| number::with_unit(&self.text(), unit))?,
            Control::Text(text) | Control::Lines(text) => text.clone(),
            Control::Choice(chosen, labels) => labels.get((*chosen)?)?.clone(),
            Control::Toggle(on) => if *on { "on" } else { "off" }.into(),
            Control::Button => return None,
        };
        Some(text).filter(|text| !text.is_empty())
    }

    /// Returns the value in words that are short enough for a sentence.
    pub fn brief(&self) -> Option<String> {
        const LONGEST: usize = 60;
        let text = self.shown()?;
        Some(match text.lines().count() {
            1 if text.chars().count() <= LONGEST => text,
            1 => text.chars().take(LONGEST).chain(['…']).collect(),
            lines => number::counted(lines, "line", "lines"),
        })
    }

    /// Returns the text that the field's box shows.
    pub fn text(&self) -> String {
        match &self.control {
            Control::Number { value: Some(value), per_unit, .. } if *per_unit == 1.0 => number::exact(*value),
            Control::Number { value: Some(value), per_unit, .. } => {
                number::exact(number::rounded(value / per_unit, 10))
            }
            Control::Text(text) | Control::Lines(text) => text.clone(),
            _ => String::new(),
        }
    }

    /// Replaces the word "today" or "now" in a typed date by the present day or time, so that a link keeps its meaning.
    /// `now` is in UTC, as `2027-01-31T09:30:00Z`.
    pub fn with_present_time(&self, text: String, now: &str) -> String {
        let is_a_date = ["start", "epoch"].contains(&self.path.as_str());
        let today = now.split('T').next().unwrap_or(now);
        match text.trim().split_at_checked("today".len()) {
            Some((word, time)) if is_a_date && word.eq_ignore_ascii_case("today") => format!("{today}{time}"),
            _ if is_a_date && text.trim().eq_ignore_ascii_case("now") => now.into(),
            _ => text,
        }
    }

    /// Returns whether the field holds a latitude, a longitude or neither.
    fn coordinate(&self) -> Option<angle::Kind> {
        let ends_in = |keys: &[&str]| keys.iter().any(|key| self.path.ends_with(key));
        if ends_in(&["lat_deg", "south_deg", "north_deg"]) {
            Some(angle::Kind::Latitude)
        } else if ends_in(&["lon_deg", "longitude_deg", "west_deg", "east_deg"]) {
            Some(angle::Kind::Longitude)
        } else {
            None
        }
    }

    /// Converts what was typed in the field's box to the value for [`Field::edit`].
    pub fn read(&self, text: &str) -> Result<Value, String> {
        let Control::Number { per_unit, ref unit, .. } = self.control else { return Ok(text.into()) };
        // An angle may be typed in degrees, minutes and seconds, with N or S for a latitude and E or W for a longitude.
        let as_angle = self.coordinate().and_then(|kind| angle::of_kind(text, kind));
        let value = match as_angle.or_else(|| clock_hours(text).filter(|_| unit == "h")) {
            Some(value) => value,
            None => unit::parse(text, unit).map_err(|allowed| format!("is {}, but must be {allowed}", quoted(text)))?,
        };
        Ok(typed::number(if per_unit == 1.0 { value } else { number::rounded(value * per_unit, 9) }))
    }
}
