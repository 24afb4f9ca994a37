//! The view of the orbit study.

mod answer;
mod budget;
mod cards;
mod charts;
mod ephemeris;
mod form;
mod geo;
mod lifetime;
mod mission_form;
mod names;
mod relative;
mod remedies;
mod summary;
mod tables;
mod timeline;

use self::lifetime::Lifetime;
use super::{
    View,
    about::{About, about, method},
    common::satellite::{HasSatellite, Satellite},
    form::Form,
    sheet::{Sheet, Table},
};
use crate::{
    model::copied_orbit::{Body, CopiedOrbit, Start},
    study::orbit::{Orbit, budget::settings::Disposal, report::Report, scenario::Scenario},
};

impl HasSatellite for Scenario {
    fn satellite(&mut self) -> Satellite<'_> {
        let Self { epoch, orbit, forces, spacecraft, .. } = self;
        Satellite { epoch, orbit, forces, spacecraft }
    }
}

impl View for Orbit {
    const ABOUT: About = about!("orbit", "Orbit", "What perturbs the orbit, and what Δv does it need?", [
        "cubesat": "When does a cubesat come down?",
        "aalto-1": "A real re-entry: Aalto-1",
        "transfer-orbit": "A rocket stage left in GTO",
        "imager-budget": "Δv budget: 7 years at 600 km",
        "geo-budget": "Δv budget: 15 years in GEO",
        "keeping": "A year at 116°E, within ±0.05°",
        "electric": "Electric station keeping",
        "paper": "GEO drift with the Moon (paper)",
        "paper-no-moon": "GEO drift without the Moon (paper)",
        "paper-table-1": "Nominal GEO elements (paper, Table 1)",
        "kompsat": "KOMPSAT, at 685 km",
        "low": "A 400 km orbit",
        "gps": "GPS",
        "molniya": "Molniya",
        "rendezvous": "Two satellites: a rendezvous",
    ]);
    const METHOD: &'static str = method!("orbit");

    fn unused_methods(&self) -> Vec<&'static str> {
        let scenario = &self.scenario;
        super::method::unused([
            ("Lifetime", scenario.lifetime.is_some() || scenario.budget.is_some() && scenario.forces.drag.is_some()),
            ("Station keeping", scenario.keeping().is_some()),
            ("The Δv budget", scenario.budget.is_some()),
            ("Relative motion and rendezvous", scenario.companion.is_some()),
        ])
    }

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn receive(scenario: &mut Scenario, copied: &CopiedOrbit) {
        scenario.satellite().receive(copied);

        // The orbit of another real satellite also replaces the name, so that the previous satellite's name is not
        // kept.
        if copied.name.is_some() || copied.element_set.is_some() {
            scenario.name.clone_from(&copied.name);
        }

        // Only a nearly geostationary orbit can have a slot.
        if !copied.is_geostationary() {
            let keeping = scenario.slot.take().and_then(|slot| slot.keeping);
            if let Some(budget) = &mut scenario.budget {
                budget.isp_s = budget.isp_s.or(keeping.map(|keeping| keeping.isp_s));
                if budget.disposal == Disposal::Graveyard {
                    budget.disposal = Disposal::Decay;
                }
            }
        }
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let scenario = &self.scenario;
        let lifetime = self.long_term.as_ref().zip(report.lifetime.as_ref());
        let lifetime = lifetime.map(|(setup, found)| Lifetime {
            scenario,
            setup,
            report: found,
            record: &report.records.lifetime,
        });
        let answer = summary::answer(self, report, lifetime.as_ref());

        let mut sheet = Sheet {
            answer: answer.text,
            tone: answer.tone,
            cards: cards::all(self, report),
            key: cards::key(report).into(),
            charts: charts::all(self, report),
            tables: tables::all(self, report, tables::MAX_ROWS),
            copied: CopiedOrbit::propagated(
                &self.nominal.initial_state,
                self.nominal.dynamics.environment(0.0),
                Start { epoch: scenario.epoch.clone(), orbit: scenario.orbit.clone() },
                Body { forces: scenario.forces, spacecraft: scenario.spacecraft },
            ),
            ..Sheet::default()
        };
        ephemeris::offer(self, report, &mut sheet);

        // The lifetime and the budget cover the whole mission, so their cards and charts go first.
        if let Some(lifetime) = &lifetime {
            sheet.cards.splice(0..0, lifetime.cards());
            sheet.charts.splice(0..0, lifetime.charts());
        }
        if let Some(budget) = &report.budget {
            sheet.cards.insert(0, budget::card(scenario, budget));
            sheet.charts.splice(0..0, budget::charts(budget));
            sheet.tables.insert(0, budget::table(scenario, budget));
        }
        sheet
    }

    fn long_tables(&self, report: &Report) -> Vec<Table> {
        tables::all(self, report, Table::ALL_ROWS)
    }

    fn export(&self, report: &Report, name: &str) -> String {
        ephemeris::file(self, report, name)
    }
}
