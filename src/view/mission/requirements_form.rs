//! The fields of a mission's requirements. They follow from the studies' metrics.

use super::{study_fields::BorrowedFields, words};
use crate::{
    astro::time::HOUR,
    format::number::round_duration,
    mission::scenario::Scenario,
    model::{
        coverage_figure::{Figure, Scope},
        limits::{Limit, LimitInput},
        metric::Unit,
        mission::Mission,
        requirement::Requirement,
    },
    study::{coverage::mission::REVISIT, name::StudyName},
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
                for (key, word) in [("figure", "statistic"), ("scope", "applies to")] {
                    let named = |field: Field| Field { label: format!("{} {word}", input.label), ..field };
                    form.add(coverage.within(&input.path().at(key).to_string()).into_iter().map(named));
                }
            }
            None => {}
        }
    }
}

/// Adds the main field that asks, with one number, for every place to be seen at least so often.
pub fn longest_gap(form: &mut Form, mission: &Mission) {
    let Some(input) = REVISIT.input.filter(|_| StudyName::Coverage.applies(mission)) else { return };
    let own = mission.limits.wait(input);
    let is_longest_gap = |wait: &Requirement| (wait.figure, wait.scope) == (Figure::MaxRevisit, Scope::WorstPoint);
    let help = match own.filter(|wait| !is_longest_gap(wait)) {
        Some(wait) => format!(
            "A number here replaces the revisit limit of {} ({}).",
            round_duration(wait.limit_s),
            words::definition(mission, &REVISIT)
        ),
        None => "The longest gap that any place may have.".into(),
    };

    let path = input.path().at("limit_s").to_string();
    let field = form.derived_number(&path, "See it every", own.filter(is_longest_gap).map(|wait| wait.limit_s));
    let replaces_another = own.is_some_and(|wait| !is_longest_gap(&wait));
    field.explained(move |_, _| replaces_another.then(|| "This has replaced the earlier revisit limit.".into()));
    field.unit("h", HOUR).help(help).edits(move |scenario: &mut Scenario, value| {
        let limit_s = value.as_f64().ok_or("must be a number of hours")?;
        let wait = Requirement { figure: Figure::MaxRevisit, scope: Scope::WorstPoint, limit_s };
        scenario.mission.limits.set(input, Some(Limit::Wait(wait)));
        Ok(())
    });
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
