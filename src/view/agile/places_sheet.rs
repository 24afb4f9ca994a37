//! The result sheet of the `places` and `area` modes: the answer, the cards and the tables.

use std::slice;

use super::{motion, places::Places, places_charts, plan_files, sharpness, summary};
use crate::{
    format::{
        date::readable,
        error::listed,
        number::{counted, exact, figure, fixed, quantity, round_duration, with_unit},
    },
    study::agile::{
        places::{
            campaign::View,
            plan::{MAX_EXACT_TARGETS, Obstacle},
            profile::Profile,
            report::{AreaReport, ImageReport, PassReport, Report, TargetReport, Worst},
        },
        quality::ImageQuality,
    },
    view::sheet::{Card, Sheet, Table, Tone, or_dash},
};

/// An answer names at most this many targets.
const MAX_NAMED: usize = 5;
/// The most passes that the page lists.
const MAX_ROWS: usize = 200;

/// Returns the reason that a target is left out, as a clause that follows the target's name.
fn reason(obstacle: Obstacle) -> &'static str {
    match obstacle {
        Obstacle::OffNadir => "is beyond the off-nadir limit",
        Obstacle::Daylight => "is in reach only when the Sun is too low",
        Obstacle::Torque => "needs more torque",
        Obstacle::Momentum => "needs more momentum",
        Obstacle::Settling => "needs a shorter settling time",
        Obstacle::TorqueAndMomentum => "needs more torque and more momentum",
        Obstacle::OtherImages => "is within the off-nadir limit only while others are imaged",
    }
}

/// Returns the reason that no pass images a target, as a clause that follows the target's name. Returns `None` for a
/// target that is imaged.
fn never_reason(target: &TargetReport) -> Option<&'static str> {
    target.limit.map(|limit| if target.crowded_out { "is crowded out by other targets" } else { reason(limit) })
}

/// Returns the name of an image's target, followed by "fore" or "aft" if the image is one of a stereo pair.
pub fn image_name(image: &ImageReport) -> String {
    match image.view {
        View::Single => image.name.clone(),
        View::Fore => format!("{}, fore", image.name),
        View::Aft => format!("{}, aft", image.name),
    }
}

/// Formats the covered share of an area as a percentage. It is rounded down, so that only full coverage reads as 100 %.
fn covered_share(area: &AreaReport) -> String {
    with_unit(&exact((1e3 * area.covered_share).floor() / 10.0), "%")
}

fn quality_cells(gsd_m: Option<f64>, mtf: Option<f64>) -> [String; 2] {
    [or_dash(gsd_m, |gsd| quantity(gsd, "m")), or_dash(mtf, |mtf| fixed(mtf, 3))]
}

impl Places<'_> {
    /// Returns the UTC time of a pass's first image, or of its start if it has no image, to the minute.
    fn when(&self, pass: &PassReport) -> String {
        let t = pass.images.first().map_or(pass.start_s, |image| image.start_s);
        readable(self.utc(t))[.."yyyy-mm-dd hh:mm".len()].into()
    }

    fn days(&self) -> String {
        round_duration(self.campaign.imager.duration)
    }

    /// Returns a sentence about the first target that no pass images, or an empty string if every target is imaged.
    fn never_taken(&self) -> String {
        let mut missed = self.report.targets.iter().filter_map(|target| Some((&target.name, never_reason(target)?)));
        let Some((name, why)) = missed.next() else { return String::new() };
        let others = match missed.count() {
            0 => String::new(),
            count => format!(". {} missed too", counted(count, "more target is", "more targets are")),
        };
        let doubt = if self.report.exact { "" } else { " A better plan may exist." };
        format!(" No pass in these {} images {name}, which {why}{others}.{doubt}", self.days())
    }

    fn area_answer(&self, area: &AreaReport) -> String {
        let strips = counted(area.mosaic.strips, "strip", "strips");
        let share = covered_share(area);
        let Some((passes, covered_s)) = area.passes_needed.zip(area.covered_s) else {
            let days = self.days();
            let taken = self.report.taken;
            return format!(
                "The area needs {strips}. In {days} the satellite images {taken} of them, covering {share} of the area.{}",
                self.never_taken()
            );
        };

        let passes = counted(passes, "pass", "passes");
        let subject = if area.covered_share < 1.0 { format!("{share} of it ") } else { String::new() };
        format!(
            "The area needs {strips} and {passes}, and {subject}is covered by {} UTC.",
            readable(self.utc(covered_s))
        )
    }

    /// Returns a sentence on what the passes take together, if that is more than any one of them takes.
    fn taken_together(&self) -> String {
        let Report { taken, targets, passes, .. } = self.report;
        if passes.iter().any(|pass| pass.taken == *taken) {
            return String::new();
        }
        let share = if *taken == targets.len() { format!("all {taken}") } else { taken.to_string() };
        format!(" Together the passes image {share}.")
    }

    fn places_answer(&self) -> String {
        let Report { targets, passes, .. } = self.report;
        let Some((index, pass)) = self.shown_index().zip(self.shown()).filter(|_| self.report.best_pass.is_some())
        else {
            return self.never_taken().trim_start().into();
        };

        let share = match pass.taken {
            taken if taken == targets.len() && taken > 1 => format!("all {taken} targets"),
            _ if targets.len() == 1 && pass.taken == 1 => "the target".into(),
            taken => format!("{taken} of {}", counted(targets.len(), "target", "targets")),
        };
        let names: Vec<&str> =
            pass.images.iter().filter(|image| image.view != View::Aft).map(|image| image.name.as_str()).collect();
        let order = if (2..=MAX_NAMED).contains(&names.len()) || (names.len() == 1 && targets.len() > 1) {
            format!(": {}", listed(names, "then"))
        } else {
            String::new()
        };

        let which = if Some(index) == self.report.best_pass && passes.len() > 1 {
            format!("The best of {} passes", passes.len())
        } else {
            format!("Pass {}", index + 1)
        };
        format!(
            "{which}, at {} UTC, images {share}{order}.{}{}",
            self.when(pass),
            self.taken_together(),
            self.never_taken()
        )
    }

    /// Returns the index of the pass with the worst image, and that image's MTF, if the MTF is under the required
    /// minimum.
    fn blurred_pass(&self) -> Option<(usize, f64)> {
        let min_mtf = self.scenario.camera?.min_mtf?;
        let with_mtf = |(index, pass)| Some((index, Worst::of(slice::from_ref(pass)).mtf?));
        let worst = self.report.passes.iter().enumerate().filter_map(with_mtf).min_by(|(_, a), (_, b)| a.total_cmp(b));
        worst.filter(|&(_, mtf)| mtf < min_mtf)
    }

    fn has_gaps(&self) -> bool {
        self.report.area.as_ref().is_some_and(|area| area.covered_share < 1.0)
    }

    fn targets_card(&self) -> Card {
        let Report { targets, passes, taken, .. } = self.report;
        let meets = self.report.feasible && !self.has_gaps() && self.blurred_pass().is_none();
        let card = Card { meets: Some(meets), ..Card::new(format!("In {}", self.days())) }
            .with(
                if self.report.area.is_some() { "Strips taken" } else { "Targets taken" },
                format!("{taken} of {}", targets.len()),
            )
            .with("Passes with an image", passes.iter().filter(|pass| pass.taken > 0).count().to_string());

        let worst = Worst::of(passes);
        let card = match worst.gsd_m.zip(worst.mtf) {
            Some((gsd_m, mtf)) => card.with("Worst GSD, MTF", format!("{}, {}", quantity(gsd_m, "m"), fixed(mtf, 3))),
            None => card,
        };
        match &self.report.area {
            Some(area) => card
                .with("Area covered", covered_share(area))
                .with("Swath at nadir", quantity(area.mosaic.swath_km, "km")),
            None => card.with(
                "Passes with every target",
                passes.iter().filter(|pass| pass.taken == targets.len()).count().to_string(),
            ),
        }
    }

    fn demand_card(&self, pass: &PassReport) -> Card {
        let off_nadir_deg = pass.images.iter().map(|image| image.off_nadir_deg).fold(0.0, f64::max);
        Card::new(summary::demand_title(self.scenario))
            .with("Peak torque", quantity(pass.peak_wheel_torque_nm, "N·m"))
            .with("Peak momentum", quantity(pass.peak_wheel_momentum_nms, "N·m·s"))
            .with("Maximum off-nadir", quantity(off_nadir_deg, "°"))
    }

    fn images_table(&self, index: usize, pass: &PassReport) -> Table {
        let headings = ["Image", "Start (UTC)", "Off-nadir", "Sun elevation", "Heading", "GSD", "MTF"];
        let mut caption = if pass.replanned {
            let targets = counted(pass.taken_by_itself, "target", "targets");
            format!(
                "This pass is planned to image what the other passes miss. Planned by itself, it would image {targets}."
            )
        } else if pass.exact {
            "No other order images more targets, or more important ones. Each image is timed to look as nearly straight down as it can.".to_string()
        } else if pass.in_reach > MAX_EXACT_TARGETS {
            format!(
                "With over {MAX_EXACT_TARGETS} targets in reach, only some orders were tried (a beam search), so another may image more targets."
            )
        } else {
            "This order is the best that was found, but another may image more targets.".to_string()
        };
        for image in &pass.images {
            if let Some(angle) = image.stereo_deg {
                caption += &format!(" The two stereo views of {} are {} apart.", image.name, quantity(angle, "°"));
            }
        }

        let mut table = Table::new(format!("The images of pass {}", index + 1), headings).caption(caption).leading();
        for image in &pass.images {
            let degrees = [image.off_nadir_deg, image.sun_elevation_deg, image.heading_deg]
                .map(|angle| format!("{}°", fixed(angle, 1)));
            let quality = quality_cells(image.gsd_m, image.mtf);
            table.row(image_name(image), [readable(self.utc(image.start_s))].into_iter().chain(degrees).chain(quality));
        }
        table
    }

    fn left_out_table(&self, index: usize, pass: &PassReport) -> Table {
        let mut table = Table::new(format!("Left out of pass {}", index + 1), ["Target", "Why"])
            .caption("Where a limit is named, relaxing that limit alone would let the pass image this target too.");
        for left_out in &pass.left_out {
            let is_beside = left_out.crowded_out && left_out.limit != Obstacle::OtherImages;
            let why =
                format!("It {}{}", reason(left_out.limit), if is_beside { " to fit beside the others" } else { "" });
            table.row(&self.report.targets[left_out.target].name, [why]);
        }
        table.leading()
    }

    /// Lists up to `max_rows` passes, with what each takes.
    pub fn passes_table(&self, max_rows: usize) -> Table {
        let passes = &self.report.passes;
        let headings = ["Pass", "UTC", "In reach and lit", "Taken", "Priority", "Worst GSD", "Worst MTF", "Order"];
        let has_camera = self.scenario.camera.is_some();
        let headings = headings.into_iter().filter(|heading| has_camera || !heading.starts_with("Worst"));

        let row = |(index, pass): (usize, &PassReport)| {
            let order: Vec<String> = pass.images.iter().map(image_name).collect();
            let worst = Worst::of(slice::from_ref(pass));

            let mut cells = vec![(index + 1).to_string(), self.when(pass)];
            cells.extend([pass.in_reach.to_string(), pass.taken.to_string(), figure(pass.priority, 1)]);
            if has_camera {
                cells.extend(quality_cells(worst.gsd_m, worst.mtf));
            }
            cells.push(order.join(" → "));
            cells
        };
        let mut table = Table::new("The passes", headings).opened();
        table.list(passes.iter().enumerate().map(row), max_rows);
        table
    }

    fn targets_table(&self) -> Table {
        let mut table = Table::new("The targets", ["Target", "Priority", "Passes that image it", "First image (UTC)"]);
        for (target, given) in self.report.targets.iter().zip(&self.campaign.targets) {
            let first = match never_reason(target) {
                Some(why) => format!("None: it {why}"),
                None => or_dash(target.first_image_s, |t| readable(self.utc(t))),
            };
            table.row(&target.name, [exact(given.priority), target.passes.to_string(), first]);
        }
        table
    }

    pub fn sheet(&self) -> Sheet {
        let Report { targets, area, taken, feasible, .. } = self.report;
        let mut sheet = Sheet {
            answer: area.as_ref().map_or_else(|| self.places_answer(), |area| self.area_answer(area)),
            tone: if *feasible && self.has_gaps() { Tone::Mixed } else { Tone::of(*taken, targets.len()) },
            cards: vec![self.targets_card()],
            charts: vec![places_charts::map(self)],
            ..Sheet::default()
        };

        if let Some((index, pass)) = self.shown_index().zip(self.shown()) {
            sheet.charts.push(places_charts::passes(self, index));
            sheet.tables.extend((pass.taken > 0).then(|| self.images_table(index, pass)));
            sheet.tables.extend((!pass.left_out.is_empty()).then(|| self.left_out_table(index, pass)));
            sheet.tables.push(self.passes_table(MAX_ROWS));
            if pass.taken > 0 {
                self.add_profile(&mut sheet, pass);
            }
        }
        if let Some((index, mtf)) = self.blurred_pass().filter(|&(index, _)| Some(index) != self.shown_index()) {
            sheet.answer += &format!(" On pass {}, an image blurs to an MTF of {}.", index + 1, fixed(mtf, 3));
            sheet.tone = Tone::Mixed;
        }
        sheet.tables.push(self.targets_table());
        sheet.exports = plan_files::offered(self);
        sheet
    }

    /// Adds the cards, the charts and the image quality table of a pass that has images.
    fn add_profile(&self, sheet: &mut Sheet, pass: &PassReport) {
        let scenario = self.scenario;
        let history = Profile::new(self.campaign, &pass.plan).history();
        sheet.cards.push(self.demand_card(pass));
        sheet.charts.extend([
            motion::torque(scenario, &history),
            motion::momentum(scenario, &history),
            motion::attitude_profile(scenario, &history, None),
        ]);

        let Some(camera) = &scenario.camera else { return };
        let Some(image) = ImageQuality::new(camera, &history) else { return };
        if let Some(allowance) = image.requirement.as_ref().filter(|allowance| !allowance.met) {
            sheet.answer += &format!(
                " An image blurs to an MTF of {}; use at most {} TDI stages for this pass.",
                fixed(image.min_mtf, 2),
                allowance.max_stages
            );
            sheet.tone = Tone::Mixed;
        }
        sheet.key = summary::KEY.into();
        sheet.cards.push(Card { title: "Image quality on this pass".into(), ..summary::image_card(&image) });
        sheet.charts.extend(sharpness::of_image(scenario, camera, &image, &history));
        sheet.tables.push(summary::image_table(scenario, &image));
    }
}
