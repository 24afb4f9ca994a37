//! The form's sections for the solve-for and consider parameters.

use crate::{
    format::typed,
    study::determination::{
        scenario::Scenario,
        source::{Parameter, Source, Treatment},
    },
    view::form::{Control, Field, Form, Switch, chosen_index},
};

/// An option in an error source's menu: a treatment, with or without a sigma.
#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Ignore,
    Consider,
    Solve,
    SolveWithoutAPriori,
}

impl Choice {
    const ALL: [Self; 4] = [Self::Ignore, Self::Consider, Self::Solve, Self::SolveWithoutAPriori];

    fn of(parameter: &Parameter) -> Self {
        match parameter.treatment {
            Treatment::Ignore => Self::Ignore,
            Treatment::Consider => Self::Consider,
            Treatment::Solve if parameter.sigma.is_some() => Self::Solve,
            Treatment::Solve => Self::SolveWithoutAPriori,
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Ignore => "Ignore",
            Self::Consider => "Consider",
            Self::Solve => "Solve for",
            Self::SolveWithoutAPriori => "Solve, no a priori",
        }
    }

    /// Gives an error source this treatment, and adds the source to `parameters` if it is not listed. A treatment that
    /// needs a sigma keeps the present one, or else takes the source's typical sigma.
    fn apply(self, parameters: &mut Vec<Parameter>, source: Source) {
        let listed = parameters.iter().position(|parameter| parameter.source == source);
        let sigma = listed.and_then(|index| parameters[index].sigma).unwrap_or(source.typical_sigma());

        let parameter = match self {
            Self::Ignore => Parameter { source, treatment: Treatment::Ignore, sigma: Some(sigma) },
            Self::Consider => Parameter { source, treatment: Treatment::Consider, sigma: Some(sigma) },
            Self::Solve => Parameter { source, treatment: Treatment::Solve, sigma: Some(sigma) },
            Self::SolveWithoutAPriori => Parameter { source, treatment: Treatment::Solve, sigma: None },
        };
        match listed {
            Some(index) => parameters[index] = parameter,
            None => parameters.push(parameter),
        }
    }
}

pub fn sections(form: &mut Form) {
    let parameters: Vec<Parameter> = typed::read(form.get("parameters"), &[]).unwrap_or_default();
    let forces: Vec<Source> = Source::ALL.into_iter().filter(|source| source.is_force()).collect();
    let stations: Vec<Source> = Source::ALL.into_iter().filter(|source| source.is_of_station()).collect();

    form.section("Errors of the forces", "Force-model errors");
    source_fields(form, &forces, &parameters);

    form.section("Errors of each station", "Station errors");
    source_fields(form, &stations, &parameters);

    form.number("media.zenith_delay_m", "Zenith delay")
        .help("The tropospheric delay straight overhead. The troposphere's σ is a fraction of this.");
    form.number("media.vertical_content_tecu", "Vertical TEC").help("The ionosphere's total electron content.");
    form.number("media.frequency_mhz", "Frequency");

    form.section("gps-error", "GPS errors");
    source_fields(form, &[Source::GpsErrorM], &parameters);
    form.number("gps_correlation_s", "Correlation time").unit("min", 60.0).log_slider(1.0, 600.0);
}

fn source_fields(form: &mut Form, sources: &[Source], parameters: &[Parameter]) {
    for &source in sources {
        let listed = parameters.iter().position(|parameter| parameter.source == source);
        let choice = listed.map_or(Choice::Ignore, |index| Choice::of(&parameters[index]));

        let menu = treatment_field(form, source, listed, choice);
        if source == Source::GpsErrorM {
            menu.help("This error comes from the ionosphere and the broadcast GPS orbits. It changes slowly, so it does not average away like noise.");
        } else if source == Source::Acceleration {
            menu.help("A constant push along the track, such as a leak, that the force model lacks.");
        } else if source == sources[0] {
            menu.help(
                "Consider: not estimated, but its uncertainty is counted. \
                 Solve for: estimated, with σ as its a priori uncertainty.",
            );
        } else if source == Source::Radiation {
            menu.help("Solar radiation pressure.");
        }

        if let Some(index) = listed
            && matches!(choice, Choice::Consider | Choice::Solve)
        {
            sigma_field(form, source, index);
        }
    }
}

/// Adds the menu of an error source's treatment. `listed` is the source's index in the scenario's parameters, if it is
/// there.
fn treatment_field<'a>(form: &'a mut Form, source: Source, listed: Option<usize>, chosen: Choice) -> &'a mut Field {
    let path = listed.map(|index| format!("parameters[{index}].treatment")).unwrap_or_default();
    let options = if source == Source::GpsErrorM { &[Choice::Ignore, Choice::Consider][..] } else { &Choice::ALL };
    let labels = options.iter().map(|choice| choice.label().into()).collect();
    let control = Control::Choice(options.iter().position(|&choice| choice == chosen), labels);

    let field = form.field(&path, source.name(), control);
    // The field keeps one ID before and after its source is listed, although its path changes.
    field.id = source.name().into();

    field.switch(Switch::Remembered).edits(move |scenario: &mut Scenario, option| {
        if let Some(choice) = Choice::ALL.get(chosen_index(&option)) {
            choice.apply(&mut scenario.parameters, source);
        }
        Ok(())
    })
}

fn sigma_field(form: &mut Form, source: Source, index: usize) {
    let (unit, size) = match source {
        Source::Gm => ("ppm", 1e-6),
        Source::RangeRateBias => ("m/s", 1.0),
        Source::AzimuthBiasDeg | Source::ElevationBiasDeg => ("°", 1.0),
        Source::ClockS => ("ms", 1e-3),
        Source::Acceleration => ("nm/s²", 1e-9),
        Source::GpsErrorM | Source::RangeBiasM | Source::StationEastM | Source::StationNorthM | Source::StationUpM => {
            ("m", 1.0)
        }
        _ => ("%", 0.01),
    };
    let typical = source.typical_sigma();

    form.number(&format!("parameters[{index}].sigma"), &format!("{}, σ", source.name()))
        .unit(unit, size)
        .log_slider(0.01 * typical / size, 10.0 * typical / size);
}
