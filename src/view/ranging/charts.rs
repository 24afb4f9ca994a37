//! The charts of the ranging study.

use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol, Xy},
    format::{
        error::listed,
        number::{counted, figure, hertz, percent, quantity},
    },
    model::link::from_decibels,
    numeric::{linspace, logspace},
    study::ranging::{
        Ranging,
        model::Model,
        range_rate::CarrierPll,
        range_state::RangeState,
        report::Analysis,
        scenario::{ErrorPart, Motion, Scenario},
        simulation,
        tracking::{Tracking, TrackingError, WorstError},
    },
    view::common::dates::DateAxis,
};

/// The inputs and the results from which every ranging chart is drawn.
struct Charts<'a> {
    scenario: &'a Scenario,
    tracking: &'a Tracking,
    model: &'a Model,
    report: &'a Analysis,
    /// The date axis of the shown pass, or `None` for the ideal pass.
    dates: Option<DateAxis>,
    /// The unit in which errors are shown, and its size in metres.
    unit: &'static str,
    metres_per_unit: f64,
}

pub fn all(study: &Ranging, model: &Model, report: &Analysis) -> Vec<Chart> {
    let in_degrees = study.scenario.view.degrees;
    let source = Charts {
        scenario: &study.scenario,
        tracking: &model.tracking,
        model,
        report,
        dates: study
            .geometry
            .as_ref()
            .map(|geometry| DateAxis::new("Time from the start", geometry.flight.epoch, model.shown().pass.window())),
        unit: if in_degrees { "°" } else { "m" },
        metres_per_unit: if in_degrees { report.link.metres_per_degree } else { 1.0 },
    };

    let mut charts = vec![source.bandwidth_trade(), source.error_along_pass()];
    charts.extend(source.simulation());
    charts.push(source.noise_against_sn0());
    charts.push(source.bias_against_acceleration());
    charts.push(source.schedule());
    charts.push(source.schedule_gain());
    charts.push(source.pass_dynamics());
    charts.extend(source.telemetry_loss());
    charts.extend(source.range_rate());
    charts
}

impl Charts<'_> {
    /// Converts an error from metres to the unit that is shown.
    fn shown(&self, metres: f64) -> f64 {
        metres / self.metres_per_unit
    }

    fn requirement(&self) -> Option<Layer> {
        self.scenario.requirement_m.map(|limit| Layer::limit("Requirement", Mark::RuleY(self.shown(limit))))
    }

    /// Returns `if_ideal` for the ideal pass, and `if_real` for a real pass.
    fn words(&self, if_ideal: &'static str, if_real: &'static str) -> &'static str {
        if self.dates.is_some() { if_real } else { if_ideal }
    }

    /// Returns the x axis of a chart along the pass: time for a real pass, and elevation for the ideal pass, whose two
    /// halves are symmetric.
    fn pass_axis(&self) -> Axis {
        match &self.dates {
            Some(dates) => dates.axis.clone(),
            None => {
                Axis::linear("Elevation", "°").range(self.scenario.min_elevation_deg, self.scenario.max_elevation_deg)
            }
        }
    }

    /// Returns the coordinate on [`Self::pass_axis`] of the moment that has this time, s, and this elevation.
    fn pass_x(&self, t: f64, elevation_deg: f64) -> f64 {
        self.dates.as_ref().map_or(elevation_deg, |dates| dates.x(t))
    }

    /// Returns a time axis over `window`, which is in seconds from closest approach for the ideal pass, and from the
    /// epoch for a real pass.
    fn time_axis(&self, window: [f64; 2]) -> Axis {
        let [from, to] = window.map(|t| self.time_x(t));
        let axis =
            self.dates.as_ref().map_or(Axis::linear("Time from closest approach", "s"), |dates| dates.axis.clone());
        axis.range(from, to)
    }

    fn time_x(&self, t: f64) -> f64 {
        self.dates.as_ref().map_or(t, |dates| dates.x(t))
    }

    /// Returns an evenly spaced sample of the states, because a pass that lasts weeks has too many to draw.
    fn thinned(states: &[RangeState]) -> impl Iterator<Item = &RangeState> {
        const MAX_DRAWN: usize = 2000;
        states.iter().step_by(states.len().div_ceil(MAX_DRAWN).max(1))
    }

    /// Returns the curve of a value along the shown pass, against [`Self::pass_axis`].
    fn along_pass(&self, value: impl Fn(&RangeState) -> f64) -> Vec<Xy> {
        let point = |state: &RangeState| [self.pass_x(state.t, state.elevation.to_degrees()), value(state)];
        let mut points: Vec<Xy> = Self::thinned(&self.model.shown().states).map(point).collect();
        if self.dates.is_none() {
            points.reverse();
        }
        points
    }

    /// Returns the curve of an error along the shown pass, converted from metres to the unit that is shown.
    fn error_curve(&self, metres: impl Fn(&RangeState) -> f64) -> Vec<Xy> {
        self.along_pass(|state| self.shown(metres(state)))
    }

    /// Returns the curve of a value against time, from rise to set.
    fn against_time(&self, value: impl Fn(RangeState) -> f64) -> Vec<Xy> {
        Self::thinned(&self.model.shown().rise_to_set()).map(|&state| [self.time_x(state.t), value(state)]).collect()
    }

    /// Returns a curve for each of the scenario's PLL bandwidths.
    fn each_bandwidth(&self, curve: impl Fn(f64) -> Vec<Xy>) -> Vec<Layer> {
        let bandwidths = self.scenario.bandwidths_hz.iter().enumerate();
        bandwidths.map(|(series, &bandwidth)| Layer::curve(hertz(bandwidth), series, curve(bandwidth))).collect()
    }

    fn bandwidth_trade(&self) -> Chart {
        let optimum = &self.report.optimum;
        let requirement = self.scenario.requirement_m;

        // The axes leave room about the optimum, each of the scenario's bandwidths and the requirement.
        let mut low = optimum.bandwidth_hz / 4.0;
        let mut high = optimum.bandwidth_hz * 8.0;
        for bandwidth in &self.scenario.bandwidths_hz {
            low = low.min(0.7 * bandwidth);
            high = high.max(1.5 * bandwidth);
        }

        let bandwidths = logspace(low, high, 120);
        let errors: Vec<WorstError> =
            bandwidths.clone().map(|bandwidth| self.tracking.worst(bandwidth, &self.model.extremes)).collect();
        let line = |part: fn(&WorstError) -> f64| {
            let points = bandwidths.clone().zip(&errors).map(|(bandwidth, error)| [bandwidth, self.shown(part(error))]);
            Mark::Lines(vec![points.collect()])
        };

        let top = 1.5 * errors.iter().map(|error| error.total).chain(requirement).fold(0.0, f64::max);
        let bottom = optimum.max_error_m.min(requirement.unwrap_or(f64::INFINITY)) / 8.0;
        let x = Axis::log("PLL bandwidth", "Hz").range(low, high);
        let y = Axis::log(
            if self.model.analysed().len() > 1 { "Worst error of all passes" } else { "Worst error in the pass" },
            self.unit,
        )
        .range(self.shown(bottom), self.shown(top));

        Chart::new("trade", "Error against PLL bandwidth", x, y)
            .caption(
                "Widening the PLL cuts its bias and lets in noise. The two peak at different elevations, so the \
                 total is less than their sum.",
            )
            .with([
                Layer::new("Total", Ink::Text, line(|error| error.total)).dashed(0),
                Layer::new("Noise", Ink::Muted, line(|error| error.noise)).dashed(2),
                Layer::new("Bias", Ink::Muted, line(|error| error.bias)).dashed(3),
            ])
            .with(self.requirement())
            .with(self.bandwidth_markers())
    }

    /// Returns a star at the optimum bandwidth, and a labelled dot for each of the scenario's bandwidths.
    fn bandwidth_markers(&self) -> Vec<Layer> {
        let optimum = &self.report.optimum;
        let star = Mark::Points(vec![[optimum.bandwidth_hz, self.shown(optimum.max_error_m)]], Symbol::Star);
        let mut layers = vec![Layer::new("Optimum", Ink::Highlight, star).sized(7.0)];

        for (series, pll) in self.report.loops.iter().enumerate() {
            let at = [pll.bandwidth_hz, self.shown(pll.max_error_m)];
            for mark in [Mark::Points(vec![at], Symbol::Dot), Mark::Label(at)] {
                layers.push(Layer::new(hertz(pll.bandwidth_hz), Ink::Series(series), mark).unlisted());
            }
        }
        layers
    }

    fn error_along_pass(&self) -> Chart {
        let chart = |y: Axis, part: fn(TrackingError) -> f64| {
            let curve = |bandwidth| self.error_curve(|state| part(self.tracking.error(bandwidth, state)));
            Chart::new("pass", "Range error along the pass", self.pass_axis(), y).with(self.each_bandwidth(curve))
        };

        match self.scenario.view.error {
            ErrorPart::Total => {
                let causes = self.words(
                    "Noise dominates near the mask, and bias near maximum elevation. Rising and setting are alike.",
                    "Noise dominates where the range is long, and bias where it accelerates most.",
                );
                chart(Axis::log("Error", self.unit), TrackingError::total)
                    .caption(format!("{causes}{}", self.failures_elsewhere()))
                    .with(self.requirement())
            }
            ErrorPart::Noise => chart(Axis::linear("Noise, 1σ", self.unit).starting_at(0.0), |error| error.noise)
                .caption("The tone grows stronger as the satellite comes nearer."),
            ErrorPart::Bias => {
                chart(Axis::linear("Bias", self.unit).starting_at(0.0), |error| error.bias).caption(self.words(
                    "The range accelerates most at closest approach.",
                    "The bias is proportional to the magnitude of the range acceleration.",
                ))
            }
        }
    }

    /// Returns a sentence that names the PLLs that meet the requirement in the shown pass but miss it in another. The
    /// string is empty if there are none.
    fn failures_elsewhere(&self) -> String {
        let Some(limit) = self.scenario.requirement_m else { return String::new() };
        let in_shown_pass = |bandwidth| self.tracking.worst(bandwidth, &self.model.shown().extremes).total;
        let hidden =
            self.report.loops.iter().filter(|pll| pll.max_error_m > limit && in_shown_pass(pll.bandwidth_hz) <= limit);

        let names: Vec<String> = hidden.map(|pll| hertz(pll.bandwidth_hz)).collect();
        if names.is_empty() {
            return String::new();
        }
        format!(" At {} the requirement is met in this pass, but missed in another.", listed(names, "and"))
    }

    /// Returns the chart of the ranging noise with telemetry and without (the paper's Fig. 12), or `None` if the link
    /// has no telemetry.
    fn telemetry_loss(&self) -> Option<Chart> {
        let modulation = self.scenario.link.modulation().filter(|modulation| modulation.telemetry_rad > 0.0)?;
        let ranging_only_scale = modulation.telemetry_suppression().sqrt();

        let mut layers = Vec::new();
        for (series, &bandwidth) in self.scenario.bandwidths_hz.iter().enumerate() {
            let noise = |scale: f64| self.error_curve(|state| scale * self.tracking.error(bandwidth, state).noise);
            let ranging_only = format!("{}, ranging only", hertz(bandwidth));
            layers.push(Layer::curve(hertz(bandwidth), series, noise(1.0)).dashed(0));
            layers.push(Layer::curve(ranging_only, series, noise(ranging_only_scale)).dashed(1).unlisted());
        }
        // One entry in the legend stands for all the dashed curves.
        layers.push(Layer::new("Ranging only", Ink::Text, Mark::Lines(Vec::new())).dashed(1).guide());

        let caption = format!(
            "Telemetry reduces the tone's power by {}. Each bandwidth has one colour.",
            quantity(self.report.link.telemetry_loss_db?, "dB")
        );
        let y = Axis::linear("Noise, 1σ", self.unit).starting_at(0.0);
        let chart = Chart::new("modes", "Noise with telemetry and without", self.pass_axis(), y);
        Some(chart.caption(caption).with(layers))
    }

    fn range_rate(&self) -> Option<Chart> {
        let carrier = CarrierPll::new(self.scenario, self.tracking)?;
        let curve = |name: &str, series: usize, part: fn(TrackingError) -> f64| {
            Layer::curve(name, series, self.along_pass(|state| 1e3 * part(carrier.error(state))))
        };

        let y = Axis::linear("Range-rate error", "mm/s").starting_at(0.0);
        let chart = Chart::new("range-rate", "Range rate from Doppler", self.pass_axis(), y)
            .caption(
                "A longer count time averages out more noise, but adds a bias that is proportional to the jerk (the rate of change of acceleration).",
            )
            .with([
                curve("Total", 0, TrackingError::total),
                curve("Noise, 1σ", 1, |error| error.noise),
                curve("Bias", 2, |error| error.bias),
            ]);
        Some(chart)
    }

    fn simulation(&self) -> Option<Chart> {
        let run = self.report.simulation.as_ref()?;

        let mut samples = Vec::new();
        let mut means = Vec::new();
        let mut slips = Vec::new();
        for interval in &run.pass {
            let sample = [self.time_x(interval.t_s), self.shown(interval.sample_m)];
            samples.push(sample);
            means.push([self.time_x(interval.t_s), self.shown(interval.mean_m)]);
            if interval.cycle_slips > 0 {
                slips.push(sample);
            }
        }

        let window = simulation::window(self.scenario.simulation?, self.model);
        let theory = |sigmas: f64| self.predicted_error(run.bandwidth_hz, sigmas, window);
        let band = theory(1.0).into_iter().chain(theory(-1.0).into_iter().rev()).collect();
        let mut layers = vec![
            Layer::new("Theory ± 1σ", Ink::Series(0), Mark::Fill(vec![band])).guide(),
            Layer::curve("Theory's bias", 0, theory(0.0)),
            Layer::new("Samples", Ink::Muted, Mark::Points(samples, Symbol::Dot)).sized(1.8),
            Layer::new("Running mean", Ink::Series(1), Mark::Lines(vec![means])).sized(1.3),
        ];
        if !slips.is_empty() {
            layers.push(Layer::new("Cycle slips", Ink::Highlight, Mark::Points(slips, Symbol::Cross)));
        }

        let caption = match run.variance_ratio {
            None => "Nothing has been simulated yet.".into(),
            Some(ratio) => format!(
                "At {}: {}. The variance is {} times the theory's, and the maximum lag is {}, against {} in theory.",
                hertz(run.bandwidth_hz),
                counted(run.cycle_slips as usize, "cycle slip", "cycle slips"),
                figure(ratio, 3),
                quantity(run.max_lag_m, "m"),
                quantity(run.theory_max_lag_m, "m")
            ),
        };
        let y = Axis::linear("True minus measured range", self.unit);
        let chart = Chart::new("simulation", "The nonlinear PLL, simulated", self.time_axis(window), y);
        Some(chart.wide().caption(caption).with(layers))
    }

    /// Returns the curve against time of the linear theory's signed lag plus `sigmas` standard deviations of noise.
    fn predicted_error(&self, bandwidth: f64, sigmas: f64, [from, to]: [f64; 2]) -> Vec<Xy> {
        let point = |t: f64| {
            let state = self.model.shown().pass.at(t);
            let lag = self.tracking.lag(bandwidth, state.acceleration);
            let noise = self.tracking.error(bandwidth, &state).noise;
            [self.time_x(t), self.shown(lag + sigmas * noise)]
        };
        linspace(from, to, 401).map(point).collect()
    }

    fn noise_against_sn0(&self) -> Chart {
        let link = &self.report.link;
        let mut low = link.mask_sn0_db_hz - 20.0;
        let mut high = link.culmination_sn0_db_hz + 5.0;

        let mut simulated = None;
        if let Some(run) = &self.report.simulation {
            let mut points = Vec::new();
            for point in &run.bench {
                low = low.min(point.sn0_db_hz - 2.0);
                high = high.max(point.sn0_db_hz + 2.0);
                points.push([point.sn0_db_hz, self.shown(point.noise_deg * link.metres_per_degree)]);
            }
            let name = format!("Simulated, {}", hertz(run.bandwidth_hz));
            simulated = Some(Layer::new(name, Ink::Text, Mark::Points(points, Symbol::Dot)).sized(3.0));
        }

        let noise = |bandwidth: f64, sn0_db_hz: f64| {
            self.shown(self.tracking.metres_per_radian * self.tracking.phase_noise(bandwidth, from_decibels(sn0_db_hz)))
        };
        let curve = |bandwidth| linspace(low, high, 60).map(|level| [level, noise(bandwidth, level)]).collect();

        let x = Axis::linear("Tone S/N₀", "dB-Hz").range(low, high);
        let y = Axis::log("Noise, 1σ", self.unit);
        Chart::new("strength", "Noise against signal strength", x, y)
            .caption("Each 20 dB cuts the noise tenfold. On a weak tone a real PLL does worse than the linear theory.")
            .with(self.each_bandwidth(curve))
            .with([Layer::limit(self.words("At the mask", "At the longest range"), Mark::RuleX(link.mask_sn0_db_hz))])
            .with(simulated)
    }

    fn bias_against_acceleration(&self) -> Chart {
        let max_acceleration = self.report.pass.max_acceleration_m_s2;
        // A satellite that stands still has no acceleration to set the scale.
        let extent = (1.2 * max_acceleration).max(1e-9);
        let curve =
            |bandwidth| linspace(0.0, extent, 49).map(|a| [a, self.shown(self.tracking.lag(bandwidth, a))]).collect();

        let x = Axis::linear("Range acceleration", "m/s²").range(0.0, extent);
        let y = Axis::linear("Bias", self.unit);
        Chart::new("acceleration", "Bias against acceleration", x, y)
            .caption("Doubling the bandwidth quarters the bias.")
            .with(self.each_bandwidth(curve))
            .with([Layer::limit(self.words("At closest approach", "Maximum"), Mark::RuleX(max_acceleration))])
    }

    fn schedule(&self) -> Chart {
        let scheduled = self.along_pass(|state| self.tracking.optimum_at(state));

        let y = Axis::linear("PLL bandwidth", "Hz").starting_at(0.0);
        Chart::new(
            "schedule",
            self.words("The optimum bandwidth at each elevation", "The optimum bandwidth through the pass"),
            self.pass_axis(),
            y,
        )
        .caption(self.words(
            "A receiver that can retune its PLL in the pass starts narrow, and widens as the satellite climbs.",
            "A receiver that can retune its PLL in the pass widens it where the range accelerates.",
        ))
        .with([
            Layer::curve("Scheduled", 0, scheduled),
            Layer::limit("Fixed optimum", Mark::RuleY(self.report.optimum.bandwidth_hz)),
        ])
    }

    fn schedule_gain(&self) -> Chart {
        let schedule = &self.report.schedule;
        let scheduled = self.error_curve(|state| self.tracking.error(self.tracking.optimum_at(state), state).total());
        let fixed = self.error_curve(|state| self.tracking.error(self.report.optimum.bandwidth_hz, state).total());

        let caption = format!(
            "Retuning the bandwidth during the pass cuts the mean error by {}, to {}, and the worst by {}, to {}.",
            percent(schedule.mean_error_gain.max(0.0)),
            quantity(schedule.mean_error_m, "m"),
            percent(schedule.max_error_gain.max(0.0)),
            quantity(schedule.max_error_m, "m")
        );
        let y = Axis::linear("Error", self.unit).starting_at(0.0);
        Chart::new("gain", "Scheduled against fixed bandwidth", self.pass_axis(), y)
            .caption(caption)
            .with([Layer::curve("Scheduled", 0, scheduled), Layer::curve("Fixed optimum", 1, fixed)])
    }

    fn pass_dynamics(&self) -> Chart {
        let doppler = |state: RangeState| state.doppler(self.scenario.carrier_hz());
        let chart = |y: Axis, value: &dyn Fn(RangeState) -> f64| {
            Chart::new("motion", "Pass dynamics", self.time_axis(self.model.shown().pass.window()), y)
                .caption(
                    "Range rate and Doppler are negative on approach: here, Doppler is the nominal frequency minus the one \
                     received.",
                )
                .with([Layer::curve("", 0, self.against_time(value))])
        };

        match self.scenario.view.motion {
            Motion::Elevation => {
                chart(Axis::linear("Elevation", "°").within(0.0, 90.0), &|state| state.elevation.to_degrees())
            }
            Motion::Range => chart(Axis::linear("Range", "km"), &|state| 1e-3 * state.range),
            Motion::RangeRate => chart(Axis::linear("Range rate", "km/s"), &|state| 1e-3 * state.rate),
            Motion::Acceleration => chart(Axis::linear("Range acceleration", "m/s²"), &|state| state.acceleration),
            Motion::Jerk => chart(Axis::linear("Jerk", "m/s³"), &|state| state.jerk),
            Motion::Doppler => chart(Axis::linear("Two-way Doppler", "kHz"), &|state| 1e-3 * doppler(state).shift),
            Motion::DownlinkDoppler => chart(Axis::linear("Downlink Doppler, one-way", "kHz"), &|state| {
                1e-3 * state.downlink_doppler(self.scenario.carrier_hz())
            }),
            Motion::DopplerRate => chart(Axis::linear("Two-way Doppler rate", "Hz/s"), &|state| doppler(state).rate),
            Motion::DopplerAcceleration => {
                chart(Axis::linear("Two-way Doppler acceleration", "Hz/s²"), &|state| doppler(state).acceleration)
            }
        }
    }
}
