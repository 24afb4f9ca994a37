//! The form fields of one link.

use std::f64::consts::PI;

use serde_json::Value;

use crate::{
    astro::LIGHT_SPEED,
    format::number::{decimals, rounded},
    model::{
        data_link::{Antenna, DataLink, Receiver, Transmitter},
        link::{decibels, from_decibels},
    },
    study::downlink::{
        modulation::MODULATIONS,
        scenario::{Scenario, link_key},
    },
    view::form::{Control, Field, Form, Switch, chosen_index},
};

/// The values with which a dish and a receiver start, when they replace a gain and a G/T.
const USUAL_DISH_EFFICIENCY: f64 = 0.6;
const USUAL_NOISE_TEMPERATURE_K: f64 = 200.0;

/// One of a scenario's links. The first link's index is 0.
pub struct LinkForm<'a> {
    pub index: usize,
    pub link: &'a DataLink,
}

/// Finds the antenna at one end of a link.
type AntennaOf = fn(&mut DataLink) -> Option<&mut Antenna>;

/// Returns an antenna that is known by its gain alone.
fn of_gain(gain_dbi: f64) -> Antenna {
    Antenna::Gain { gain_dbi: decimals(gain_dbi, 1).clamp(-30.0, 80.0) }
}

/// Returns the dish that has a gain.
fn dish_of_gain(gain_dbi: f64, frequency_mhz: f64) -> Antenna {
    let wavelengths = (from_decibels(gain_dbi) / USUAL_DISH_EFFICIENCY).sqrt() / PI;
    let diameter_m = rounded(wavelengths * LIGHT_SPEED / (1e6 * frequency_mhz), 3).clamp(0.02, 100.0);
    Antenna::Dish { diameter_m, efficiency: USUAL_DISH_EFFICIENCY }
}

impl LinkForm<'_> {
    fn path(&self, key: &str) -> String {
        link_key(self.index).at(key).to_string()
    }

    fn label(&self, words: &str) -> String {
        if self.index == 0 { words.into() } else { format!("{words}, link {}", self.index + 1) }
    }

    fn number<'f>(&self, form: &'f mut Form, key: &str, label: &str) -> &'f mut Field {
        form.number(&self.path(key), &self.label(label))
    }

    /// Adds a field whose edit changes the typed link.
    fn field<'f>(
        &self,
        form: &'f mut Form,
        (key, label): (&str, &str),
        control: Control,
        edit: impl Fn(&mut DataLink, Value) + Send + Sync + 'static,
    ) -> &'f mut Field {
        let index = self.index;
        form.field(&self.path(key), &self.label(label), control).edits(move |scenario: &mut Scenario, value| {
            if let Some(mut link) = scenario.communications().links().nth(index).cloned() {
                edit(&mut link, value);
                scenario.set_link(index, link);
            }
            Ok(())
        })
    }

    /// Returns the unit in which the link's band usually counts its rates, with its size in bit/s.
    pub fn rate_unit(&self) -> (&'static str, f64) {
        if self.link.frequency_mhz < 1000.0 { ("kbit/s", 1e3) } else { ("Mbit/s", 1e6) }
    }

    pub fn frequency_and_rate(&self, form: &mut Form) {
        let (symbol, size) = self.rate_unit();
        self.number(form, "frequency_mhz", "Frequency").log_slider(130.0, 40_000.0);
        self.number(form, "data_rate_bps", "Data rate").unit(symbol, size).log_slider(0.1, 3000.0);
    }

    /// Adds the one field that says most about the strength of the signal.
    pub fn power(&self, form: &mut Form) {
        match self.link.transmitter {
            Some(_) => self.number(form, "transmitter.power_w", "Transmitter power").log_slider(0.1, 200.0),
            None => self
                .number(form, "eirp_dbw", "EIRP")
                .slider(-10.0, 60.0, 0.5)
                .help("The power times the antenna's gain."),
        };
    }

    /// Adds the one field that says most about the stations' sensitivity.
    pub fn sensitivity(&self, form: &mut Form) {
        match self.link.receiver.map(|receiver| receiver.antenna) {
            Some(Antenna::Dish { .. }) => {
                self.number(form, "receiver.antenna.diameter_m", "Station's dish").log_slider(0.5, 35.0)
            }
            Some(Antenna::Gain { .. }) => {
                self.number(form, "receiver.antenna.gain_dbi", "Station's gain").slider(0.0, 60.0, 0.5)
            }
            None => self
                .number(form, "gt_db_k", "Station's G/T")
                .slider(-20.0, 45.0, 0.5)
                .help("The antenna's gain over the noise temperature."),
        };
    }

    /// Adds all the link's other fields.
    pub fn details(&self, form: &mut Form) {
        self.transmitter(form);
        self.receiver(form);
        self.modulation(form);
        self.number(form, "losses_db", "Other losses")
            .slider(0.0, 10.0, 0.1)
            .help("The losses from pointing, polarisation, the ionosphere and an imperfect receiver.");

        let names = Control::Lines(self.link.received_by.clone().unwrap_or_default().join("\n"));
        let field = self.field(form, ("received_by", "Received by"), names, |link, text| {
            let lines = text.as_str().unwrap_or_default().lines().map(str::trim).filter(|line| !line.is_empty());
            link.received_by = Some(lines.map(String::from).collect::<Vec<_>>()).filter(|names| !names.is_empty());
        });
        field.help("Give a station's name on each line. If it is empty, every station receives the link.");
    }

    fn transmitter(&self, form: &mut Form) {
        let toggle = Control::Toggle(self.link.transmitter.is_some());
        let field = self.field(form, ("transmitter", "EIRP from power and antenna"), toggle, |link, on| {
            let eirp_dbw = link.eirp().filter(|eirp_dbw| eirp_dbw.is_finite()).unwrap_or_default();
            link.transmitter = (on == true).then(|| Transmitter { power_w: 1.0, antenna: of_gain(eirp_dbw) });
            link.eirp_dbw = (on != true).then(|| decimals(eirp_dbw, 1));
        });
        field.switch(Switch::Remembered);

        let Some(Transmitter { antenna, .. }) = self.link.transmitter else { return };
        self.antenna(form, "transmitter", "Satellite's", antenna, |link| Some(&mut link.transmitter.as_mut()?.antenna));
        match antenna {
            Antenna::Dish { .. } => {
                self.number(form, "transmitter.antenna.diameter_m", "Satellite's dish").log_slider(0.05, 5.0)
            }
            Antenna::Gain { .. } => self
                .number(form, "transmitter.antenna.gain_dbi", "Satellite's gain")
                .slider(-5.0, 40.0, 0.5)
                .help("The antenna's gain toward the station, less the loss in the cable."),
        };
    }

    fn receiver(&self, form: &mut Form) {
        let toggle = Control::Toggle(self.link.receiver.is_some());
        let field = self.field(form, ("receiver", "G/T from antenna and noise"), toggle, |link, on| {
            let gt_db_k = link.gt().filter(|gt_db_k| gt_db_k.is_finite()).unwrap_or(20.0);
            let antenna = of_gain(gt_db_k + decibels(USUAL_NOISE_TEMPERATURE_K));
            link.receiver =
                (on == true).then_some(Receiver { antenna, noise_temperature_k: USUAL_NOISE_TEMPERATURE_K });
            link.gt_db_k = (on != true).then(|| decimals(gt_db_k, 1));
        });
        field.switch(Switch::Remembered);

        let Some(Receiver { antenna, .. }) = self.link.receiver else { return };
        self.antenna(form, "receiver", "Station's", antenna, |link| Some(&mut link.receiver.as_mut()?.antenna));
        self.number(form, "receiver.noise_temperature_k", "Noise temperature")
            .log_slider(30.0, 3000.0)
            .help("The system noise temperature, including noise from the sky and the ground.");
    }

    /// Adds the menu of an antenna's kind, which keeps its gain, and a dish's efficiency. `end` is the antenna's key.
    fn antenna(&self, form: &mut Form, end: &str, owner: &str, antenna: Antenna, find: AntennaOf) {
        let is_dish = matches!(antenna, Antenna::Dish { .. });
        let menu = Control::Choice(Some(is_dish.into()), vec!["Given by its gain".into(), "A dish".into()]);
        let names = (&*format!("{end}.antenna.kind"), &*format!("{owner} antenna"));
        let field = self.field(form, names, menu, move |link, choice| {
            let frequency_mhz = link.frequency_mhz;
            let Some(antenna) = find(link).filter(|_| (chosen_index(&choice) == 1) != is_dish) else { return };
            let gain_dbi =
                Some(antenna.gain_dbi(frequency_mhz)).filter(|gain_dbi| gain_dbi.is_finite()).unwrap_or_default();
            *antenna = if is_dish { of_gain(gain_dbi) } else { dish_of_gain(gain_dbi, frequency_mhz.max(1.0)) };
        });
        field.switch(Switch::Remembered);

        if is_dish {
            let label = format!("{owner} dish efficiency");
            self.number(form, &format!("{end}.antenna.efficiency"), &label).unit("%", 0.01).slider(30.0, 80.0, 1.0);
        }
    }

    fn modulation(&self, form: &mut Form) {
        let chosen = MODULATIONS.iter().position(|each| each.required_ebn0_db == self.link.required_ebn0_db);
        let menu = Control::Choice(chosen, MODULATIONS.iter().map(|each| each.name.into()).collect());
        self.field(form, ("required_ebn0_db", "Modulation and code"), menu, |link, choice| {
            link.required_ebn0_db = MODULATIONS[chosen_index(&choice).min(MODULATIONS.len() - 1)].required_ebn0_db;
        });

        let source =
            chosen.map_or("Choose a modulation, or give your own modem's figure.", |index| MODULATIONS[index].source);
        self.number(form, "required_ebn0_db", "Required Eb/N₀").slider(0.0, 15.0, 0.1).help(source);
    }
}
