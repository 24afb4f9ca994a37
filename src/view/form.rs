//! A study's inputs as plain data. A view lists its fields, and the page draws them.

mod field;
mod lists;

use std::sync::Arc;

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;

use self::field::Edit;
pub use self::field::{Control, Field, Role, Switch};
pub use crate::format::task::FieldKey;
use crate::format::{document, typed};

/// Where on the page a section stands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Place {
    /// The section is always visible.
    Main,
    /// The section is hidden until the user clicks its title.
    Folded,
    /// The section is beside the chart that its id names.
    Chart,
}

/// Some fields that are shown together.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Section {
    /// The section's identifier. The browser stores it with the user's drafts, so it must not change between releases.
    pub id: String,
    pub title: String,
    pub place: Place,
    pub fields: Vec<Field>,
}

impl Section {
    /// Returns the fields that each edit one part of a text field, such as the altitude in a Walker code.
    pub fn parts_of(&self, text: &Field) -> Vec<&Field> {
        let is_its_part = |field: &&Field| text.part.is_none() && field.part.is_some() && field.path == text.path;
        self.fields.iter().filter(is_its_part).collect()
    }

    /// Returns the key that identifies one of this section's fields within the whole form.
    pub fn key(&self, field: &Field) -> FieldKey {
        FieldKey { section: self.id.clone(), field: field.id.clone() }
    }

    /// Returns `words` with the section's title as a prefix, if the section has a title.
    pub fn titled(&self, words: &str) -> String {
        if self.title.is_empty() { words.into() } else { format!("{}: {words}", self.title) }
    }
}

impl FieldKey {
    /// Returns the field that this key names and its section, or `None` if the form no longer has the field.
    pub fn find<'a>(&self, sections: &'a [Section]) -> Option<(&'a Section, &'a Field)> {
        fields(sections).find(|(section, field)| section.id == self.section && field.id == self.field)
    }
}

/// Returns every field of a form, each with its section.
pub fn fields(sections: &[Section]) -> impl DoubleEndedIterator<Item = (&Section, &Field)> + Clone {
    sections.iter().flat_map(|section| section.fields.iter().map(move |field| (section, field)))
}

/// Builds the sections for a scenario. Each field goes in the section begun last.
pub struct Form<'a> {
    scenario: &'a Value,
    pub sections: Vec<Section>,
}

/// Returns the unit that a key's ending names.
pub fn unit_of(path: &str) -> &'static str {
    #[rustfmt::skip]
    const ENDINGS: [(&str, &str); 29] = [
        ("_km_s", "km/s"), ("_m_s", "m/s"), ("_kg_m2", "kg·m²"), ("_db_hz", "dB-Hz"), ("_db_k", "dB/K"),
        ("_deg", "°"), ("_km", "km"), ("days", "days"), ("_s", "s"), ("_m", "m"), ("_m2", "m²"), ("_kg", "kg"),
        ("_mhz", "MHz"), ("_hz", "Hz"), ("_db", "dB"), ("_dbw", "dBW"), ("_rad", "rad"), ("_arcsec", "″"),
        ("_nm", "N·m"), ("_nms", "N·m·s"), ("_um", "µm"), ("_tecu", "TECU"), ("_urad", "µrad"), ("_w", "W"),
        ("_e", "e⁻"), ("_wh", "Wh"), ("_dbi", "dBi"), ("_k", "K"), ("_mm_h", "mm/h"),
    ];
    let names = path.rsplit('.').map(|name| name.split('[').next().unwrap_or(name));
    let mut units = names.take(2).filter_map(|name| ENDINGS.iter().find(|(ending, _)| name.ends_with(ending)));
    units.next().map_or("", |(_, unit)| unit)
}

/// Parses JSON that is written in a view's source code. Panics if it is invalid.
pub fn literal(json: &str) -> Value {
    serde_json::from_str(json).expect("a view's JSON is valid, as its tests show")
}

impl<'a> Form<'a> {
    /// Returns an empty form, ready for the fields of its main section.
    pub fn new(scenario: &'a Value) -> Self {
        let mut form = Self { scenario, sections: Vec::new() };
        form.begin("main", "", Place::Main);
        form
    }

    /// Returns the scenario's value at a path such as `cases[1].name`, or null.
    pub fn get(&self, path: &str) -> &'a Value {
        document::get(self.scenario, path)
    }

    pub fn scenario(&self) -> &'a Value {
        self.scenario
    }

    /// Returns the whole scenario as the type `T`, or `None` if it cannot be read as one.
    pub fn whole<T: DeserializeOwned>(&self) -> Option<T> {
        typed::read(self.scenario, &document::ENVELOPE).ok()
    }

    /// Adds fields that another form has made.
    pub fn add(&mut self, fields: impl IntoIterator<Item = Field>) {
        if let Some(section) = self.sections.last_mut() {
            section.fields.extend(fields);
        }
    }

    /// Returns the items of a list in the scenario.
    pub fn list(&self, path: &str) -> &'a [Value] {
        self.get(path).as_array().map_or(&[], Vec::as_slice)
    }

    fn begin(&mut self, id: &str, title: &str, place: Place) {
        self.sections.push(Section { id: id.into(), title: title.into(), place, fields: Vec::new() });
    }

    /// Begins a folded section. Keep `id` the same when the title changes, because stored drafts refer to it.
    pub fn section(&mut self, id: &str, title: &str) {
        self.begin(id, title, Place::Folded);
    }

    /// Begins the controls of a chart.
    pub fn with_chart(&mut self, chart: &str) {
        self.begin(&format!("chart-{chart}"), "", Place::Chart);
    }

    /// Adds a field that writes its value at `path`.
    pub fn field(&mut self, path: &str, label: &str, control: Control) -> &mut Field {
        let target = path.to_string();
        let edit: Edit = Arc::new(move |scenario, value| {
            document::set(scenario, &target, value);
            Ok(())
        });
        let last = self.sections.len() - 1;
        let fields = &mut self.sections[last].fields;
        let twins = fields.iter().filter(|field| field.path == path).count();
        let id = if twins > 0 { format!("{path}~{twins}") } else { path.to_string() };
        fields.push(Field {
            id,
            path: path.into(),
            label: label.into(),
            help: String::new(),
            control,
            edit,
            switch: Switch::None,
            is_half: false,
            part: None,
            is_assumed: false,
            explain: None,
            role: None,
        });
        fields.last_mut().expect("one was just pushed")
    }

    /// Adds a field for a number, in the unit that its key's ending names.
    pub fn number(&mut self, path: &str, label: &str) -> &mut Field {
        self.derived_number(path, label, self.get(path).as_f64())
    }

    /// Adds a field for a number that is not stored directly at `path`. The caller must give it a [`Field::on_edit`].
    pub fn derived_number(&mut self, path: &str, label: &str, value: Option<f64>) -> &mut Field {
        self.field(path, label, Control::Number { value, unit: unit_of(path).into(), per_unit: 1.0, slider: None })
    }

    /// Adds a field for one line of text.
    pub fn text(&mut self, path: &str, label: &str) -> &mut Field {
        self.field(path, label, Control::Text(self.get(path).as_str().unwrap_or_default().into()))
    }

    /// Adds a checkbox for the boolean at `path`.
    pub fn toggle(&mut self, path: &str, label: &str) -> &mut Field {
        self.field(path, label, Control::Toggle(self.get(path) == true))
    }

    /// Adds a button that changes the typed scenario.
    pub fn button<T: Serialize + DeserializeOwned>(
        &mut self,
        label: &str,
        press: impl Fn(&mut T) + Send + Sync + 'static,
    ) -> &mut Field {
        // A scenario that cannot be read stays as it is, and is refused after the edit.
        self.json_button(label, move |scenario| drop(document::edit(scenario, &press)))
    }

    fn json_button(&mut self, label: &str, press: impl Fn(&mut Value) + Send + Sync + 'static) -> &mut Field {
        let field = self.field("", label, Control::Button);
        field.id = label.into();
        field.on_edit(move |scenario, _| press(scenario))
    }

    /// Adds a button that appends an item to the list at `path`.
    pub fn add_button(&mut self, label: &str, path: &str, item: Value) -> &mut Field {
        let path = path.to_string();
        self.json_button(label, move |scenario| document::edit_list(scenario, &path, |items| items.push(item.clone())))
    }

    /// Adds a button that takes an item out of the list at `path`.
    pub fn remove_button(&mut self, label: &str, path: &str, index: usize) -> &mut Field {
        let path = path.to_string();
        self.json_button(label, move |scenario| {
            document::edit_list(scenario, &path, |items| {
                if index < items.len() {
                    items.remove(index);
                }
            })
        })
    }

    /// Adds a choice among values, each with its label.
    pub fn choose(&mut self, path: &str, label: &str, options: Vec<(Value, String)>) -> &mut Field {
        let (values, labels): (Vec<Value>, _) = options.into_iter().unzip();
        let chosen = values.iter().position(|value| value == self.get(path));
        let target = path.to_string();

        let field = self.field(path, label, Control::Choice(chosen, labels));
        field.on_edit(move |scenario, index| document::set(scenario, &target, values[chosen_index(&index)].clone()))
    }

    /// Adds a choice among words, each with its label.
    pub fn choice(&mut self, path: &str, label: &str, options: &[(&str, &str)]) -> &mut Field {
        self.choose(path, label, options.iter().map(|&(word, label)| (word.into(), label.into())).collect())
    }

    /// Adds a choice of the `kind` of the object at `path`. `kinds` has each option's label and initial JSON. The keys
    /// in `kept` keep their values when the kind changes.
    pub fn kind(&mut self, path: &str, label: &str, kinds: &[(&str, &str)], kept: &'static [&str]) -> &mut Field {
        let labels = kinds.iter().map(|(label, _)| label.to_string()).collect();
        let starts: Vec<Value> = kinds.iter().map(|(_, json)| literal(json)).collect();
        let chosen = starts.iter().position(|start| start["kind"] == self.get(path)["kind"]);
        let target = path.to_string();

        let field = self.field(&format!("{path}.kind"), label, Control::Choice(chosen, labels));
        field.switch(Switch::Announced).on_edit(move |scenario, index| {
            let old = document::get(scenario, &target);
            let mut new = starts[chosen_index(&index)].clone();
            for name in kept {
                if let (Some(value), Some(slot)) = (old.get(name), new.get_mut(name)) {
                    *slot = value.clone();
                }
            }
            document::set(scenario, &target, new);
        })
    }

    /// Adds a checkbox that adds or removes the optional value at `path`. `start` is the value's initial JSON.
    pub fn optional(&mut self, path: &str, label: &str, start: &str) -> &mut Field {
        let start = literal(start);
        let target = path.to_string();

        let field = self.field(path, label, Control::Toggle(!self.get(path).is_null()));
        field.switch(Switch::Remembered).on_edit(move |scenario, on| {
            document::set(scenario, &target, if on == true { start.clone() } else { Value::Null })
        })
    }

    /// Returns the value at a path as its own type, if it can be read as one.
    pub fn typed<T: DeserializeOwned>(&self, path: &str) -> Option<T> {
        typed::read(self.get(path), &[]).ok()
    }

    /// Returns whether the value at `path` is present.
    pub fn has(&self, path: &str) -> bool {
        !self.get(path).is_null()
    }
}

/// Returns the index that a [`Control::Choice`] hands to its edit.
pub fn chosen_index(value: &Value) -> usize {
    value.as_u64().unwrap_or_default() as usize
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::{field::Slider, *};

    #[test]
    fn a_number_is_shown_and_typed_in_its_own_unit() {
        let scenario = json!({"limit_s": 5400});
        let mut form = Form::new(&scenario);
        let field = form.number("limit_s", "Limit").unit("h", 3600.0);
        assert_eq!((field.text(), field.read("2,5")), ("1.5".into(), Ok(json!(9000))));
        assert_eq!(field.read("soon").unwrap_err(), "is \"soon\", but must be a number");
    }

    #[test]
    fn rows_are_read_or_refused_with_their_line() {
        let scenario = json!({});
        let mut form = Form::new(&scenario);
        let field = form.rows("points", "Points", &["lat", "lon"], true);
        let mut edited = json!({});
        (field.edit)(&mut edited, "1, 2, Rome, Italy\n\n3,5\t4".into()).unwrap();
        assert_eq!(edited["points"], json!([{"lat": 1, "lon": 2, "name": "Rome, Italy"}, {"lat": 3.5, "lon": 4}]));
        assert!((field.edit)(&mut edited, "1, 2\n3".into()).unwrap_err().contains("on line 2"));
    }

    #[test]
    fn a_slider_lands_on_round_values() {
        let even = Slider { low: 0.0, high: 1.0, step: Some(0.1) };
        assert_eq!((even.value(3.0), even.position(0.3), even.position(7.0)), (0.3, 3.0, 10.0));
        let log = Slider { low: 1.0, high: 1000.0, step: None };
        assert_eq!((log.value(100.0), log.position(100.0)), (10.0, 200.0));
    }
}
