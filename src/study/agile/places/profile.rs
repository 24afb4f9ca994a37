//! The attitude through a planned pass, from its first image's start to its last one's end.

use super::{
    campaign::Campaign,
    plan::PassPlan,
    strip::{self, Scan},
};
use crate::study::agile::{
    coast::{Phase, Slew},
    history::History,
    pointing::Pointing,
};

#[derive(Clone, Copy)]
enum Law {
    /// The settling before a scan, with the time at which that scan starts.
    Settling(Scan, f64),
    Imaging(Scan),
    Slewing(Phase),
}

/// An interval, in seconds from the epoch, over which the attitude follows one law.
#[derive(Clone, Copy)]
pub struct Segment {
    pub start: f64,
    pub end: f64,
    law: Law,
}

pub struct Profile<'a> {
    campaign: &'a Campaign,
    pub segments: Vec<Segment>,
}

impl<'a> Profile<'a> {
    pub fn new(campaign: &'a Campaign, plan: &PassPlan) -> Self {
        let imager = &campaign.imager;
        let mut profile = Self { campaign, segments: Vec::new() };

        for image in &plan.images {
            let scan = campaign.passes[plan.pass].looks[image.look].scan;
            if let Some(&last) = profile.segments.last() {
                let settling = Segment {
                    start: image.start - imager.settling,
                    end: image.start,
                    law: Law::Settling(scan, image.start),
                };
                let from = profile.within(&last, last.end).rotation_state();
                let to = profile.within(&settling, settling.start).rotation_state();

                let mut t = last.end;
                for phase in Slew::new(&imager.bus, &from, &to, settling.start - last.end).phases() {
                    profile.segments.push(Segment { start: t, end: t + phase.duration, law: Law::Slewing(phase) });
                    t += phase.duration;
                }
                profile.segments.extend((imager.settling > 0.0).then_some(settling));
            }
            profile.segments.push(Segment {
                start: image.start,
                end: image.start + scan.duration,
                law: Law::Imaging(scan),
            });
        }
        profile
    }

    /// Returns the pointing `t` seconds from the epoch, by the law of one segment.
    pub fn within(&self, segment: &Segment, t: f64) -> Pointing {
        let Campaign { imager, path, .. } = self.campaign;
        match &segment.law {
            Law::Settling(scan, start) => scan.pointing(&imager.bus, path, *start, t),
            Law::Imaging(scan) => scan.pointing(&imager.bus, path, segment.start, t),
            Law::Slewing(phase) => Pointing::slewing(&imager.bus, strip::scene(path, t), phase, t - segment.start),
        }
    }

    /// Returns the pointing `t` seconds from the epoch, or `None` if the pass has no image.
    pub fn at(&self, t: f64) -> Option<Pointing> {
        let segment = self.segments.iter().find(|segment| t <= segment.end).or(self.segments.last())?;
        Some(self.within(segment, t))
    }

    pub fn history(&self) -> History {
        let mut history = History::default();
        for segment in &self.segments {
            let is_strip = matches!(segment.law, Law::Imaging(_));
            history.push(is_strip, [segment.start, segment.end], |t| self.within(segment, t));
        }
        history
    }
}
