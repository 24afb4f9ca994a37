//! Charts as plain data, and their drawing with plotters on any back end.
//!
//! A view describes a [`Chart`]. Its picture, its read-out, its table and its CSV all come from
//! that one description, so they cannot disagree.

pub mod axis;
mod clip;
pub mod contour;
mod dates;
pub mod draw;
pub mod globe;
pub mod image;
pub mod layout;
pub mod map;
pub mod pen;
pub mod probe;
pub mod sky;
pub mod table;
pub mod theme;

use serde::{Deserialize, Serialize};

pub use self::{axis::Axis, image::Image, theme::Ink};

/// A position in a chart's own units, or in pixels.
pub type Xy = [f64; 2];

/// The default radius of a symbol, and width of a line, in pixels.
const SYMBOL_RADIUS: f64 = 4.0;
const LINE_WIDTH: f64 = 2.0;

/// The share of their common width that grouped bars leave empty on each side, and the share that they fill.
const GROUP_MARGIN: f64 = 0.08;
const GROUP_WIDTH: f64 = 0.84;

/// A chart as data: it can be sent from a worker, drawn, probed and written as CSV.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    /// The identifier that names the chart in files, and attaches a form's controls to the chart.
    pub id: String,
    pub title: String,
    /// A sentence or two on how to read the chart.
    pub caption: String,
    pub x: Axis,
    pub y: Axis,
    /// The colour bar that gives the meaning of the colours of [`Mark::Cells`] and of a [`Mark::Image`].
    pub colour: Option<ColourBar>,
    pub layers: Vec<Layer>,
    /// The plot's width over its height, where distances must not be distorted.
    pub aspect: Option<f64>,
    /// Whether the chart takes the page's whole width.
    pub wide: bool,
    pub click: Click,
    /// The data points that a click can pick, each with what the view needs to know to adopt it.
    pub choices: Vec<Pickable>,
    /// Whether the chart is a map that pans and zooms.
    pub navigable: bool,
}

/// What a click on a chart reports to its view: nothing, the datum that was clicked, or any position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Click {
    #[default]
    Nothing,
    Datum,
    Anywhere,
}

/// The scale of a chart whose cells are coloured by value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColourBar {
    pub axis: Axis,
    pub ramp: theme::Ramp,
}

/// Marks of one kind and style.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layer {
    pub name: String,
    pub mark: Mark,
    pub ink: Ink,
    /// The index of the lines' pattern in [`theme::dashes`]; 0 is solid.
    pub dash: usize,
    /// A line's width or a symbol's radius, in pixels.
    pub size: f64,
    /// The position of this layer's bars within a group of side-by-side bars, from 0.
    pub seat: usize,
    /// The number of layers whose bars stand side by side in a group.
    pub seats: usize,
    /// Whether the layer belongs to a pinned result, and so is drawn faded.
    pub faded: bool,
    /// Whether the layer's lines have a halo in the background colour, which sets them off from what lies under them.
    pub haloed: bool,
    pub in_legend: bool,
    /// Whether the layer is data, which sets the axes' ranges and is read out and exported.
    pub is_data: bool,
}

/// What a layer draws, in the units of the chart's axes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mark {
    Lines(Vec<Vec<Xy>>),
    Points(Vec<Xy>, Symbol),
    /// Filled rectangles, from one corner to the other. A bar's value is its second corner.
    Bars(Vec<[Xy; 2]>),
    Cells(Vec<Cell>),
    Image(Image),
    /// Translucent polygons.
    Fill(Vec<Vec<Xy>>),
    /// A line across the whole plot, at this x.
    RuleX(f64),
    /// A line across the whole plot, at this y.
    RuleY(f64),
    /// The layer's name, written beside a point.
    Label(Xy),
    /// The layer's name, centred on a point.
    Text(Xy),
}

/// The shape of a marked point.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Symbol {
    Dot,
    Ring,
    Star,
    Cross,
}

/// A value shown as a colour: over a rectangle, or as a disc.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    pub at: Xy,
    /// Two opposite corners of the cell's rectangle. A cell without corners is drawn as a disc.
    pub corners: Option<[Xy; 2]>,
    /// The value, in the unit of the chart's [`ColourBar`]. A cell without a value is grey.
    pub value: Option<f64>,
    /// A note on the cell, which is shown in the read-out and the table.
    pub note: String,
}

/// A data point that the user can click to adopt the choice that it represents.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pickable {
    pub at: Xy,
    /// The choice that the point represents, as JSON that only the chart's view reads.
    pub json: String,
}

impl Chart {
    pub fn new(id: &str, title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            id: id.into(),
            title: title.into(),
            caption: String::new(),
            x,
            y,
            colour: None,
            layers: Vec::new(),
            aspect: None,
            wide: false,
            click: Click::Nothing,
            choices: Vec::new(),
            navigable: false,
        }
    }

    /// Sets the caption: a sentence or two on how to read the chart.
    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Gives the chart the page's whole width.
    pub fn wide(self) -> Self {
        Self { wide: true, ..self }
    }

    /// Adds layers, which are drawn over the earlier ones.
    pub fn with(mut self, layers: impl IntoIterator<Item = Layer>) -> Self {
        self.layers.extend(layers);
        self
    }

    /// Returns the values that a position represents. On a sky plot they are the azimuth and elevation, and on any
    /// other chart they are the position itself.
    pub fn values_at(&self, at: Xy) -> Xy {
        if self.x.scale == axis::Scale::Sky { sky::angles_at(at) } else { at }
    }

    /// Every datum of every data layer.
    pub fn data(&self) -> impl Iterator<Item = Datum<'_>> {
        self.layers.iter().filter(|layer| layer.is_data).flat_map(Layer::data)
    }
}

/// One point, bar, cell or pixel of a layer.
#[derive(Clone, Copy, Debug)]
pub struct Datum<'a> {
    pub layer: &'a Layer,
    pub at: Xy,
    pub corners: Option<[Xy; 2]>,
    pub cell: Option<&'a Cell>,
    /// The value of a cell or a pixel, in the unit of the chart's [`ColourBar`].
    pub value: Option<f64>,
}

impl Layer {
    /// Creates a data layer, which is listed in the legend unless its name is empty.
    pub fn new(name: impl Into<String>, ink: Ink, mark: Mark) -> Self {
        let name = name.into();
        let size = if matches!(mark, Mark::Points(..)) { SYMBOL_RADIUS } else { LINE_WIDTH };
        Self {
            in_legend: !name.is_empty(),
            name,
            mark,
            ink,
            dash: 0,
            size,
            seat: 0,
            seats: 1,
            faded: false,
            haloed: ink == Ink::Highlight,
            is_data: true,
        }
    }

    /// Creates a layer of one curve. The series `index` sets its colour and its dashes.
    pub fn curve(name: impl Into<String>, index: usize, points: impl IntoIterator<Item = Xy>) -> Self {
        Self::new(name, Ink::Series(index), Mark::Lines(vec![points.into_iter().collect()])).dashed(index)
    }

    /// Creates a thin dashed line that marks a limit or a requirement. The line is not data.
    pub fn limit(name: impl Into<String>, rule: Mark) -> Self {
        Self::new(name, Ink::Text, rule).dashed(1).sized(1.0).guide()
    }

    /// Sets the lines' pattern to one of [`theme::dashes`]; 0 is solid.
    pub fn dashed(self, dash: usize) -> Self {
        Self { dash, ..self }
    }

    /// Sets a line's width or a symbol's radius, in pixels.
    pub fn sized(self, size: f64) -> Self {
        Self { size, ..self }
    }

    /// Puts the layer's bars at position `seat`, from 0, in a group of `seats` bars that stand side by side.
    pub fn seated(self, seat: usize, seats: usize) -> Self {
        Self { seat, seats, ..self }
    }

    /// Returns the part of a bar's rectangle that this layer draws, given the layer's position in its group.
    pub fn seat_in(&self, [[left, base], [right, top]]: [Xy; 2]) -> [Xy; 2] {
        let Self { seat, seats, .. } = *self;
        if seats <= 1 {
            return [[left, base], [right, top]];
        }

        let edge = |seat: usize| left + (right - left) * (GROUP_MARGIN + GROUP_WIDTH * seat as f64 / seats as f64);
        [[edge(seat), base], [edge(seat + 1), top]]
    }

    /// Gives the layer's lines a halo, which sets them off from any colour under them.
    pub fn haloed(self) -> Self {
        Self { haloed: true, ..self }
    }

    /// Marks the layer as a visual guide, which is drawn but is not read out or exported as data.
    pub fn guide(self) -> Self {
        Self { is_data: false, ..self }
    }

    /// Leaves the layer out of the legend.
    pub fn unlisted(self) -> Self {
        Self { in_legend: false, ..self }
    }

    fn data(&self) -> Box<dyn Iterator<Item = Datum<'_>> + '_> {
        let point = move |&at: &Xy| Datum { layer: self, at, corners: None, cell: None, value: None };
        let bar = move |&corners: &[Xy; 2]| Datum { corners: Some(corners), ..point(&clip::centre(corners)) };

        match &self.mark {
            Mark::Lines(paths) | Mark::Fill(paths) => Box::new(paths.iter().flatten().map(point)),
            Mark::Points(points, _) => Box::new(points.iter().map(point)),
            Mark::Bars(bars) => Box::new(bars.iter().map(bar)),
            Mark::Cells(cells) => Box::new(cells.iter().map(|cell| Datum {
                layer: self,
                at: cell.at,
                corners: cell.corners,
                cell: Some(cell),
                value: cell.value,
            })),
            Mark::Image(image) => {
                Box::new(image.pixels().map(move |(at, value)| Datum { value: Some(value), ..point(&at) }))
            }
            Mark::RuleX(_) | Mark::RuleY(_) | Mark::Label(_) | Mark::Text(_) => Box::new(std::iter::empty()),
        }
    }
}
