//! A made-up harbour town, with things of every size from a car to a field, and a bar target.
//!
//! Its surfaces are plausible, and are not measurements. Lengths are in metres, with the sea toward +x.

use rand::Rng;

use super::{Patch, Surface};
use crate::numeric::Noise;

const fn surface(brightness: f64, backscatter_db: f64) -> Surface {
    Surface { brightness, backscatter_db }
}

const GRASS: Surface = surface(0.8, -12.0);
const SEA: Surface = surface(0.3, -24.0);
const ASPHALT: Surface = surface(0.5, -22.0);
const CONCRETE: Surface = surface(1.25, -17.0);
const SHADOW: Surface = surface(0.22, -30.0);
const WHITE_METAL: Surface = surface(2.0, 5.0);
const DECK: Surface = surface(1.1, 2.0);
const BAR: Surface = surface(2.0, -4.0);
const DARK_PAD: Surface = surface(0.25, -28.0);

/// The town is turned by this angle, so that its edges do not follow the pixels.
const TURN_DEG: f64 = 12.0;
/// The x of the shore.
const SHORE: f64 = 12.0;
/// The distance from one street to the next.
const BLOCK: f64 = 64.0;
/// The town has this many blocks inland, and as many to each side.
const BLOCKS: i32 = 9;
const FIELD: f64 = 320.0;
const FIELDS: i32 = 24;
/// The position and the length of each ship.
const SHIPS: [([f64; 2], f64); 8] = [
    ([21.0, 16.0], 24.0),
    ([32.0, -8.0], 11.0),
    ([84.0, 18.0], 70.0),
    ([165.0, -70.0], 130.0),
    ([330.0, 170.0], 220.0),
    ([690.0, -380.0], 330.0),
    ([1500.0, 700.0], 280.0),
    ([2600.0, -1500.0], 400.0),
];

/// The number of groups of bars in the target. Each is √2 times as fine as the one before.
const BAR_GROUPS: i32 = 6;

/// Returns the width of the bars of each group in the target of a scene `width` metres wide, from the coarsest to the finest.
pub fn bar_widths(width: f64) -> impl DoubleEndedIterator<Item = f64> {
    (0..BAR_GROUPS).map(move |group| width / 40.0 / 2_f64.sqrt().powi(group))
}

#[derive(Default)]
struct Drawing(Vec<Patch>);

fn corners([left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> Vec<[f64; 2]> {
    vec![[left, bottom], [right, bottom], [right, top], [left, top]]
}

impl Drawing {
    /// Adds a convex polygon in the town's own axes.
    fn polygon(&mut self, corners: Vec<[f64; 2]>, surface: Surface) {
        let (sin, cos) = TURN_DEG.to_radians().sin_cos();
        let corners = corners.into_iter().map(|[x, y]| [x * cos - y * sin, x * sin + y * cos]).collect();
        self.0.push(Patch { corners, surface });
    }

    /// Adds a rectangle in the town's own axes, given its middle and its size.
    fn rectangle(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2], surface: Surface) {
        self.polygon(corners([x - 0.5 * width, x + 0.5 * width], [y - 0.5 * height, y + 0.5 * height]), surface);
    }

    fn fields(&mut self, random: &mut impl Rng) {
        for column in 0..FIELDS {
            for row in -FIELDS..FIELDS {
                let middle = [-(f64::from(column) + 0.5) * FIELD, (f64::from(row) + 0.5) * FIELD];
                let crop = surface(random.random_range(0.55..1.3), random.random_range(-18.0..-8.0));
                self.rectangle(middle, [FIELD - 12.0; 2], crop);
            }
        }
    }

    /// Adds a house whose roof has a lit and a shaded side.
    fn house(&mut self, [x, y]: [f64; 2], random: &mut impl Rng) {
        let size @ [width, height] = [random.random_range(10.0..20.0), random.random_range(8.0..16.0)];
        let roof = surface(random.random_range(1.1..1.9), random.random_range(-6.0..2.0));
        self.rectangle([x + 2.0, y + 2.5], size, SHADOW);
        self.rectangle([x, y], size, roof);
        self.rectangle(
            [x, y + 0.25 * height],
            [width, 0.5 * height],
            Surface { brightness: 0.7 * roof.brightness, ..roof },
        );
    }

    fn town(&mut self, random: &mut impl Rng) {
        let extent = BLOCK * f64::from(BLOCKS);
        self.polygon(corners([-extent - 4.0, SHORE], [-extent - 4.0, extent + 4.0]), ASPHALT);

        for column in 0..BLOCKS {
            for row in -BLOCKS..BLOCKS {
                let [x, y] = [-(f64::from(column) + 0.5) * BLOCK, (f64::from(row) + 0.5) * BLOCK];
                self.rectangle([x, y], [BLOCK - 9.0; 2], GRASS);
                // Some of the blocks away from the middle are parks, and some hold one large shed.
                match if column == 0 && row.abs() < 2 { 0 } else { random.random_range(0..8) } {
                    6 => {}
                    7 => {
                        self.rectangle([x + 3.0, y + 4.0], [44.0, 36.0], SHADOW);
                        self.rectangle([x, y], [44.0, 36.0], surface(1.8, 0.0));
                    }
                    _ => {
                        for [east, north] in corners([-14.0, 14.0], [-14.0, 14.0]) {
                            self.house([x + east, y + north], random);
                        }
                    }
                }
                for along in [-24.0, -17.0, 9.0, 22.0] {
                    self.rectangle([x + along, y - 0.5 * BLOCK + 2.2], [4.5, 1.8], WHITE_METAL);
                }
            }
        }
        self.polygon(corners([4.5, SHORE], [-extent, extent]), CONCRETE);
    }

    /// Adds a ship that lies along the shore, with a bridge at its stern and a row of hatches.
    fn ship(&mut self, [x, y]: [f64; 2], length: f64) {
        let beam = 2.0 + length / 8.0;
        let at = |[across, along]: [f64; 2]| [x + across * beam, y + along * length];
        self.polygon([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.3], [0.0, 0.5], [-0.5, 0.3]].map(at).into(), DECK);
        self.rectangle(at([0.0, -0.38]), [0.8 * beam, 0.12 * length], WHITE_METAL);
        for along in [-0.22, -0.07, 0.08, 0.23] {
            self.rectangle(at([0.0, along]), [0.6 * beam, 0.09 * length], surface(0.5, -4.0));
        }
    }

    /// Adds the target along the bottom of a scene, in the image's own axes. Each group has three bars each way.
    fn bar_target(&mut self, width: f64) {
        let mut add = |x: [f64; 2], y: [f64; 2], surface| self.0.push(Patch { corners: corners(x, y), surface });
        let bottom = -0.47 * width;
        add([-width, 0.1 * width], [-width, -0.17 * width], DARK_PAD);

        let mut left = -0.47 * width;
        for bar in bar_widths(width) {
            for offset in [0.0, 2.0 * bar, 4.0 * bar] {
                add([left + offset, left + offset + bar], [bottom, bottom + 5.0 * bar], BAR);
                let upper = bottom + 6.0 * bar + offset;
                add([left, left + 5.0 * bar], [upper, upper + bar], BAR);
            }
            left += 5.0 * bar + 0.03 * width;
        }
    }
}

/// Returns the ground of a scene `width` metres wide. Only the bar target's size depends on that width.
pub fn ground(width: f64) -> Vec<Patch> {
    // A grid may be much wider than its scene along the coarser axis of its pixels.
    let far = 1e4 * width;
    let Noise(mut random) = Noise::new(0, 1);

    let mut drawing = Drawing::default();
    drawing.polygon(corners([-far, far], [-far, far]), GRASS);
    drawing.polygon(corners([SHORE, far], [-far, far]), SEA);
    drawing.fields(&mut random);
    drawing.town(&mut random);
    for pier_y in [-22.0, 140.0, -260.0] {
        drawing.polygon(corners([SHORE, 48.0 + 0.3 * f64::abs(pier_y)], [pier_y, pier_y + 5.0]), CONCRETE);
    }
    for (position, length) in SHIPS {
        drawing.ship(position, length);
    }
    drawing.bar_target(width);
    drawing.0
}
