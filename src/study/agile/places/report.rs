//! The result of the agile imaging study in the modes `places` and `area`.

use serde::Serialize;

use super::{
    area::Mosaic,
    campaign::{Campaign, Look, View},
    job::Planned,
    plan::{LeftOut, Obstacle, PassPlan},
    profile::Profile,
    strip,
};
use crate::{
    astro::earth::Place,
    study::{
        access::search::sun_over_earth,
        agile::{
            image::{Exposure, Mismatch, strip_exposures},
            mtf::mtf,
            pointing::Pointing,
        },
    },
};

#[derive(Debug, Serialize)]
pub struct Report {
    /// Whether every target is taken on some pass.
    pub feasible: bool,
    /// How many different targets the passes take together.
    pub taken: usize,
    /// Whether it is proven that no plan takes more priority, with each target counted once. The proof assumes that
    /// starting an image later never helps.
    pub exact: bool,
    /// The index of the pass that takes the most priority; a tie goes to the first. Null if no pass takes a target.
    pub best_pass: Option<usize>,
    pub area: Option<AreaReport>,
    pub targets: Vec<TargetReport>,
    /// The passes that have a target in reach and lit. For an area, the list ends once the area is covered.
    pub passes: Vec<PassReport>,
}

#[derive(Debug, Serialize)]
pub struct AreaReport {
    #[serde(flatten)]
    pub mosaic: Mosaic,
    /// The number of passes that take a strip. Null if some strip is not taken within the analysis interval.
    pub passes_needed: Option<usize>,
    /// The time at which the last strip ends, from the epoch. Null if some strip is not taken.
    pub covered_s: Option<f64>,
    /// The share of the rectangle that lies within the planned swaths. A swath that reaches past the horizon is not
    /// counted.
    pub covered_share: f64,
}

#[derive(Debug, Serialize)]
pub struct TargetReport {
    pub name: String,
    /// The number of passes that take the target.
    pub passes: usize,
    pub first_image_s: Option<f64>,
    /// The reason why no pass takes the target, or null if one does. It comes from the first pass that has the target
    /// in reach and lit, if there is such a pass.
    pub limit: Option<Obstacle>,
    /// Whether some pass that leaves the target out could take it if that pass took no other target.
    pub crowded_out: bool,
}

#[derive(Debug, Serialize)]
pub struct PassReport {
    /// The first time at which any target is in reach and lit, in seconds from the epoch.
    pub start_s: f64,
    /// The last time at which any target is in reach and lit, in seconds from the epoch.
    pub end_s: f64,
    pub utc: String,
    pub in_reach: usize,
    /// The number of targets that the pass takes.
    pub taken: usize,
    /// The sum of the priorities of the targets that the pass takes.
    pub priority: f64,
    /// Whether it is proven that no order of this pass takes more priority.
    pub exact: bool,
    /// Whether the pass takes other targets than it would by itself, so that the campaign takes more priority.
    pub replanned: bool,
    /// The number of targets that the pass would take if it were planned by itself.
    pub taken_by_itself: usize,
    pub images: Vec<ImageReport>,
    /// Every target that the pass does not take, except an area's strips that earlier passes have taken.
    pub left_out: Vec<LeftOut>,
    /// The peak torque of the most loaded wheel, or its magnitude if `wheels` is `sphere`.
    pub peak_wheel_torque_nm: f64,
    /// The peak momentum of the most loaded wheel, or its magnitude if `wheels` is `sphere`.
    pub peak_wheel_momentum_nms: f64,
    #[serde(skip)]
    pub plan: PassPlan,
    /// The greatest incidence angle in the pass's images, rad.
    #[serde(skip)]
    pub max_incidence: f64,
}

#[derive(Debug, Serialize)]
pub struct ImageReport {
    /// The index of the image's target among the campaign's targets.
    pub target: usize,
    pub name: String,
    pub view: View,
    pub start_s: f64,
    pub end_s: f64,
    pub utc: String,
    pub heading_deg: f64,
    /// The greatest off-nadir angle over the strip.
    pub off_nadir_deg: f64,
    /// The largest ground sample distance over the strip. Null unless there is a camera that sees only the ground.
    pub gsd_m: Option<f64>,
    /// The lowest MTF at Nyquist over the strip. Null unless there is a camera that sees only the ground.
    pub mtf: Option<f64>,
    /// The Sun's elevation at the strip's centre, halfway through the image.
    pub sun_elevation_deg: f64,
    /// The angle at the target between the two looks of a stereo pair. Only the pair's second image has it.
    pub stereo_deg: Option<f64>,
}

/// The worst figures of some images. Each is `None` if there is no image, or if one of them lacks it.
pub struct Worst {
    pub gsd_m: Option<f64>,
    pub mtf: Option<f64>,
}

impl Worst {
    pub fn of(passes: &[PassReport]) -> Self {
        let worst = |of: fn(&ImageReport) -> Option<f64>, worse: fn(f64, f64) -> f64| {
            let values: Option<Vec<f64>> = passes.iter().flat_map(|pass| &pass.images).map(of).collect();
            values?.into_iter().reduce(worse)
        };
        Self { gsd_m: worst(|image| image.gsd_m, f64::max), mtf: worst(|image| image.mtf, f64::min) }
    }
}

impl ImageReport {
    fn new(campaign: &Campaign, look: &Look, samples: &[Pointing]) -> Self {
        let start_s = samples[0].t;
        let end_s = samples[samples.len() - 1].t;
        let target = &campaign.targets[look.target];
        let to_sun = sun_over_earth(campaign.imager.epoch.after(0.5 * (start_s + end_s)));

        let exposures = campaign.camera.and_then(|camera| strip_exposures(&camera, samples));
        let gsd =
            |all: &Vec<Exposure>| all.iter().map(|at| at.gsd_along_scan.max(at.gsd_cross_scan)).fold(0.0, f64::max);
        let mismatch = exposures.as_ref().map(|all| Mismatch::envelope(all.iter().flat_map(Exposure::mismatches)));

        Self {
            target: look.target,
            name: target.name.clone(),
            view: look.view,
            start_s,
            end_s,
            utc: campaign.imager.epoch.after(start_s).to_string(),
            heading_deg: look.scan.heading().to_degrees(),
            off_nadir_deg: samples.iter().map(Pointing::off_nadir).fold(0.0, f64::max).to_degrees(),
            gsd_m: exposures.as_ref().map(gsd),
            mtf: campaign.camera.zip(mismatch).map(|(camera, mismatch)| mtf(camera.stages.into(), mismatch.worst())),
            sun_elevation_deg: 90.0 - to_sun.angle(&target.strip.up).to_degrees(),
            stereo_deg: None,
        }
    }
}

/// Why a target has no look within an interval.
fn out_of_reach(campaign: &Campaign, target: usize, [from, to]: [f64; 2]) -> Obstacle {
    let is_in_the_dark = campaign.in_reach[target].iter().any(|&[start, end]| start <= to && end >= from);
    if is_in_the_dark { Obstacle::Daylight } else { Obstacle::OffNadir }
}

impl PassReport {
    /// Builds a pass's report. `is_wanted` says whether the pass would take a target if it could.
    fn new(campaign: &Campaign, plan: PassPlan, is_wanted: impl Fn(usize) -> bool) -> Self {
        let pass = &campaign.passes[plan.pass];
        let [start_s, end_s] = pass.window;
        let history = Profile::new(campaign, &plan).history();
        let peaks = history.peaks(campaign.imager.bus.wheels);

        let looks = || plan.images.iter().map(|image| &pass.looks[image.look]);
        let mut images: Vec<ImageReport> = Vec::new();
        for (look, samples) in looks().zip(history.strips()) {
            let mut image = ImageReport::new(campaign, look, samples);
            let sight = |of: &ImageReport| {
                strip::earth_fixed(&campaign.path, 0.5 * (of.start_s + of.end_s)) - look.scan.centre()
            };
            let fore = images.iter().find(|other| other.target == look.target);
            image.stereo_deg = fore.map(|fore| sight(fore).angle(&sight(&image)).to_degrees());
            images.push(image);
        }

        let is_absent = |&target: &usize| is_wanted(target) && pass.looks.iter().all(|look| look.target != target);
        let absent = (0..campaign.targets.len()).filter(is_absent);
        let mut left_out = plan.left_out.clone();
        left_out.extend(absent.map(|target| LeftOut {
            target,
            limit: out_of_reach(campaign, target, pass.window),
            crowded_out: false,
        }));
        left_out.sort_by_key(|left_out| left_out.target);

        let taken = || looks().filter(|look| look.view != View::Aft);
        Self {
            start_s,
            end_s,
            utc: campaign.imager.epoch.after(start_s).to_string(),
            in_reach: taken().count() + plan.left_out.len(),
            taken: taken().count(),
            priority: taken().fold(0.0, |sum, look| sum + look.priority),
            exact: plan.is_exact,
            replanned: plan.is_replanned,
            taken_by_itself: plan.taken_by_itself,
            images,
            left_out,
            peak_wheel_torque_nm: peaks.torque,
            peak_wheel_momentum_nms: peaks.momentum,
            max_incidence: history.strips().flatten().map(Pointing::incidence).fold(0.0, f64::max),
            plan,
        }
    }

    /// Returns the outline of each image's swath, if there is a camera and it sees only the ground.
    pub fn swaths(&self, campaign: &Campaign) -> Vec<Vec<Place>> {
        let history = Profile::new(campaign, &self.plan).history();
        history.strips().filter_map(|samples| strip::swath(&campaign.camera?, samples)).collect()
    }

    fn first_image(&self, target: usize) -> Option<&ImageReport> {
        self.images.iter().find(|image| image.target == target)
    }
}

impl TargetReport {
    fn new(campaign: &Campaign, passes: &[PassReport], target: usize) -> Self {
        let images = || passes.iter().filter_map(|pass| pass.first_image(target));
        let first_image_s = images().next().map(|image| image.start_s);
        let left_out =
            || passes.iter().flat_map(|pass| &pass.plan.left_out).filter(|left_out| left_out.target == target);
        let in_reach = left_out().next();
        let limit = in_reach
            .map_or_else(|| out_of_reach(campaign, target, [0.0, campaign.imager.duration]), |left_out| left_out.limit);

        Self {
            name: campaign.targets[target].name.clone(),
            passes: images().count(),
            crowded_out: left_out().any(|left_out| left_out.crowded_out),
            first_image_s,
            limit: first_image_s.is_none().then_some(limit),
        }
    }
}

impl Report {
    pub fn new(campaign: &Campaign, parts: Vec<Planned>) -> Self {
        let exact = parts.iter().all(|part| part.is_exact);
        let mut passes: Vec<PassReport> = Vec::new();
        for plan in parts.into_iter().flat_map(|part| part.passes) {
            let is_wanted =
                |target| campaign.mosaic.is_none() || passes.iter().all(|pass| pass.first_image(target).is_none());
            passes.push(PassReport::new(campaign, plan, is_wanted));
        }

        let targets: Vec<_> =
            (0..campaign.targets.len()).map(|target| TargetReport::new(campaign, &passes, target)).collect();
        let taken = targets.iter().filter(|target| target.passes > 0).count();
        let feasible = taken == targets.len();
        let most = passes.iter().map(|pass| pass.priority).fold(0.0, f64::max);

        let area = campaign.mosaic.map(|mosaic| AreaReport {
            mosaic,
            passes_needed: feasible.then(|| passes.iter().filter(|pass| pass.taken > 0).count()),
            covered_s: passes.last().and_then(|pass| pass.images.last()).map(|image| image.end_s).filter(|_| feasible),
            covered_share: mosaic.rectangle.covered_share(passes.iter().flat_map(|pass| pass.swaths(campaign))),
        });
        let best_pass = passes.iter().position(|pass| pass.taken > 0 && pass.priority >= most * (1.0 - 1e-9));
        Self { feasible, taken, exact, best_pass, area, targets, passes }
    }
}
