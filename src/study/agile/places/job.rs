//! The job of planning a campaign, so that its passes together image targets of the highest total priority.
//!
//! Each pass is first planned by itself, for the most priority. Passes are changed only if that leaves out a target
//! which some pass could take. `Stage` lists the steps.

use serde::{Deserialize, Serialize};

use super::{
    allocation,
    campaign::{Campaign, Imager, Pass},
    cost,
    plan::{Order, PassPlan, PassPlanner},
    target_set::{TargetSet, exceeds},
};
use crate::study::{Rest, Step, access::path::Path};

/// The work that one step of the job aims at, in seconds of one core.
const STEP_SECONDS: f64 = 0.03;

/// A stage of the planning. Each stage goes through the passes once.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Stage {
    /// Each pass takes the most priority that it can. For an area, it considers only the strips that earlier passes
    /// leave.
    Drafting,
    /// Each pass that could take a missed target is planned again, and prefers the targets that no other pass takes.
    Preferring,
    /// Each pass with few targets lists every set that it could take, and the best combination of those is chosen.
    Combining,
    /// Each pass gets its times, and a reason for each target that it leaves out.
    Finishing,
}

/// A pass's plan so far.
#[derive(Serialize, Deserialize)]
struct Draft {
    order: Order,
    /// The targets that the pass takes when it is planned by itself.
    by_itself: TargetSet,
    /// Whether it is proven that the pass can take no more priority than that of `by_itself`.
    is_exact: bool,
    /// The targets that the pass could each take if it took no other.
    possible: TargetSet,
    /// Other orders, which take other targets.
    alternatives: Vec<Order>,
}

/// The result of one step of the job.
#[derive(Serialize, Deserialize)]
pub struct Planned {
    pub passes: Vec<PassPlan>,
    /// Whether it is proven that no plan of the campaign takes more priority.
    pub is_exact: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Planning {
    imager: Imager,
    passes: Vec<Pass>,
    /// The priority of each target.
    priorities: Vec<f64>,
    /// Whether the targets are an area's strips. A strip is taken once, whereas a place may be taken again.
    is_area: bool,
    stage: Stage,
    /// How many passes the stage has been through.
    done: usize,
    /// The draft of each pass. An area has no drafts for the passes after it is covered.
    drafts: Vec<Draft>,
    /// Whether every combination of the passes' orders has been considered.
    is_exhaustive: bool,
}

impl Planning {
    /// Returns `None` if there is no pass to plan.
    pub fn new(campaign: &Campaign) -> Option<Self> {
        (!campaign.passes.is_empty()).then(|| Self {
            imager: campaign.imager,
            passes: campaign.passes.clone(),
            priorities: campaign.targets.iter().map(|target| target.priority).collect(),
            is_area: campaign.mosaic.is_some(),
            stage: Stage::Drafting,
            done: 0,
            drafts: Vec::new(),
            is_exhaustive: true,
        })
    }

    pub fn run(mut self: Box<Self>) -> Step<Box<Self>, Planned> {
        let Imager { member, epoch, duration, .. } = self.imager;
        let Ok(path) = Path::new(&member, epoch, duration) else { return Step { part: None, rest: None } };

        let mut passes = Vec::new();
        let mut seconds = 0.0;
        while seconds < STEP_SECONDS && !self.is_finished() {
            let index = self.next_pass();
            seconds += cost::of_pass(&self.imager, &path, &self.passes[index]);
            match self.stage {
                Stage::Drafting => self.draft(&path, index),
                Stage::Preferring => self.prefer_missed(&path, index),
                Stage::Combining => self.list_alternatives(&path, index),
                Stage::Finishing => passes.push(self.finish(&path, index)),
            }
            self.advance();
        }

        let is_exact = self.is_exhaustive || self.missed().is_empty();
        let part = (!passes.is_empty()).then_some(Planned { passes, is_exact });
        let progress = self.progress();
        Step { part, rest: (!self.is_finished()).then_some(Rest { job: self, progress }) }
    }

    /// Returns the targets that the passes before this one take.
    fn taken_before(&self, index: usize) -> TargetSet {
        TargetSet::union(self.drafts[..index].iter().map(|draft| draft.order.targets))
    }

    fn taken(&self) -> TargetSet {
        self.taken_before(self.drafts.len())
    }

    /// Returns the targets that no pass takes, though some pass could.
    fn missed(&self) -> TargetSet {
        TargetSet::union(self.drafts.iter().map(|draft| draft.possible)) - self.taken()
    }

    /// Returns whether the stage has no pass left. An area needs no more passes once it is covered.
    fn is_stage_done(&self) -> bool {
        let is_covered = self.is_area && self.taken_before(self.done).len() == self.priorities.len();
        match self.stage {
            Stage::Drafting | Stage::Finishing => self.done == self.passes.len() || is_covered,
            Stage::Preferring | Stage::Combining => self.done == self.passes.len() || self.missed().is_empty(),
        }
    }

    fn is_finished(&self) -> bool {
        self.stage == Stage::Finishing && self.is_stage_done()
    }

    fn advance(&mut self) {
        self.done += 1;
        if self.stage == Stage::Finishing || !self.is_stage_done() {
            return;
        }

        self.done = 0;
        self.stage = match self.stage {
            _ if self.missed().is_empty() => Stage::Finishing,
            Stage::Drafting => Stage::Preferring,
            Stage::Preferring => Stage::Combining,
            _ => {
                self.combine();
                Stage::Finishing
            }
        };
    }

    /// The passes go in order of time, except that the best one is the last to give up any of its own targets.
    fn next_pass(&self) -> usize {
        if self.stage != Stage::Preferring {
            return self.done;
        }

        let priority = |index: usize| self.drafts[index].by_itself.priority(&self.priorities);
        let indices = 0..self.drafts.len();
        let best =
            indices.clone().fold(0, |best, next| if exceeds(priority(next), priority(best)) { next } else { best });
        indices.filter(|&index| index != best).nth(self.done).unwrap_or(best)
    }

    fn progress(&self) -> f64 {
        // Most campaigns skip the two middle stages.
        let [from, to] = match self.stage {
            Stage::Drafting => [0.0, 0.4],
            Stage::Preferring => [0.4, 0.55],
            Stage::Combining => [0.55, 0.6],
            Stage::Finishing => [0.6, 1.0],
        };
        from + (to - from) * self.done as f64 / self.passes.len() as f64
    }

    /// Returns a planner of a pass, given the targets that other passes take.
    fn planner<'a>(&'a self, path: &'a Path, index: usize, taken: TargetSet) -> PassPlanner<'a> {
        let wanted = if self.is_area { TargetSet::ALL - taken } else { TargetSet::ALL };
        PassPlanner::new(self.imager, path, &self.passes[index], wanted)
    }

    fn draft(&mut self, path: &Path, index: usize) {
        let planner = self.planner(path, index, self.taken());
        let (order, is_exact) = planner.best_order(TargetSet::ALL);
        let possible = planner.possible();
        self.drafts.push(Draft { by_itself: order.targets, order, is_exact, possible, alternatives: Vec::new() });
    }

    fn prefer_missed(&mut self, path: &Path, index: usize) {
        if (self.drafts[index].possible & self.missed()).is_empty() {
            return;
        }

        let others = self.drafts.iter().enumerate().filter(|&(other, _)| other != index);
        let by_others = TargetSet::union(others.map(|(_, draft)| draft.order.targets));
        let (order, _) = self.planner(path, index, by_others).best_order(TargetSet::ALL - by_others);

        let gain = |order: &Order| (order.targets - by_others).priority(&self.priorities);
        if exceeds(gain(&order), gain(&self.drafts[index].order)) {
            self.drafts[index].order = order;
        }
    }

    fn list_alternatives(&mut self, path: &Path, index: usize) {
        let planner = self.planner(path, index, TargetSet::default());
        let (alternatives, is_complete) = planner.alternatives(&self.drafts[index].order);
        self.drafts[index].alternatives = alternatives;
        self.is_exhaustive &= is_complete;
    }

    fn combine(&mut self) {
        let sets =
            |draft: &Draft| [&draft.order].into_iter().chain(&draft.alternatives).map(|order| order.targets).collect();
        let allocation = allocation::best(&Vec::from_iter(self.drafts.iter().map(sets)), &self.priorities);
        self.is_exhaustive &= allocation.is_exact;

        for (draft, choice) in self.drafts.iter_mut().zip(allocation.choices) {
            let mut alternatives = std::mem::take(&mut draft.alternatives);
            if choice > 0 {
                draft.order = alternatives.swap_remove(choice - 1);
            }
        }
    }

    fn finish(&mut self, path: &Path, index: usize) -> PassPlan {
        let is_changed = |draft: &Draft| draft.order.targets != draft.by_itself;
        // A change to any of an area's passes also changes the strips that are left for the later ones.
        let has_other_strips = self.is_area && self.drafts[..=index].iter().any(is_changed);

        let draft = &self.drafts[index];
        let planner = self.planner(path, index, self.taken_before(index));
        let order = if has_other_strips { planner.adapted(&draft.order) } else { draft.order.clone() };
        let (images, left_out) = planner.finish(&order);

        let takes_less = exceeds(draft.by_itself.priority(&self.priorities), order.targets.priority(&self.priorities));
        let plan = PassPlan {
            pass: index,
            images,
            left_out,
            is_exact: draft.is_exact && !takes_less && !has_other_strips,
            is_replanned: order.targets != draft.by_itself,
            taken_by_itself: draft.by_itself.len(),
        };
        self.drafts[index].order = order;
        plan
    }
}
