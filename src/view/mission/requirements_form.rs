//! The fields of a mission's requirements. They follow from the studies' metrics.

use super::study_fields::BorrowedFields;
use crate::{
    astro::time::HOUR,
    mission::scenario::Scenario,
    model::{
        limits::{Limit, LimitInput},
        metric::Unit,
        mission::Mission,
    },
    study::name::StudyName,
    view::form::{Control, Field, Form, Switch},
};

/// Adds the fields of each requirement that is set or that its study can judge. `coverage` supplies the fields that choose a
/// statistic.
pub fn section(form: &mut Form, mission: &Mission, coverage: &mut BorrowedFields) {
    form.section("requirements", "Requirements");
    for (study, metric) in StudyName::all_metrics() {
        let Some(input) = metric.input else { continue };
        let limit = mission.limits.get(input);
        if limit.is_some() || study.can_judge(metric, mission) {
            switch(form, input, limit.is_some());
        }

        match limit {
            Some(Limit::Number(_)) => number(form, &input.path().to_string(), input, metric.unit),
            Some(Limit::Wait(_)) => {
                number(form, &input.path().at("limit_s").to_string(), input, metric.unit);
                for (key, word) in [("figure", "as"), ("scope", "of")] {
                    let named = |field: Field| Field { label: format!("{} {word}", input.label), ..field };
                    form.add(coverage.within(&input.path().at(key).to_string()).into_iter().map(named));
                }
            }
            None => {}
        }
    }
}

fn switch(form: &mut Form, input: &'static LimitInput, is_on: bool) {
    let field = form.field(&input.path().to_string(), input.switch, Control::Toggle(is_on));
    field.switch(Switch::Remembered).edits(|scenario: &mut Scenario, on| {
        scenario.mission.limits.set(input, (on == true).then(|| input.initial()));
        Ok(())
    });
}

fn number(form: &mut Form, path: &str, input: &LimitInput, unit: Unit) {
    let (symbol, size) = match unit {
        Unit::Second => ("h", HOUR),
        Unit::SecondPerDay => ("min", 60.0),
        Unit::Byte | Unit::BytePerDay => ("GB", 1e9),
        Unit::Share => ("%", 0.01),
        Unit::Count(_) => ("", 1.0),
        _ => (unit.symbol(), 1.0),
    };

    let field = form.number(path, input.label).unit(symbol, size).help(input.help);
    if let Some([low, high]) = input.slider {
        field.log_slider(low, high);
    }
}
