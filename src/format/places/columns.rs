//! Gives each column its role: by the user's choice, or where the heading says so and the cells agree.

mod hemispheres;

use super::{
    cells,
    grid::Grid,
    heading::{self, Claim, LengthUnit, Part},
    role::{AngleRoles, LATITUDE, LONGITUDE, Role},
    side::Side,
};
use crate::format::{
    angle::{self, Kind},
    error::{listed, quoted},
    number,
    table::UNCOMPUTED,
};

/// Two columns of angles are duplicates if their values differ by less than this, °.
const AGREEMENT_DEG: f64 = 0.01;
/// The most columns that a message names.
const NAMED_COLUMNS: usize = 5;
/// The height that no place on the ground exceeds, km.
const HIGHEST_KM: f64 = 9.0;
const RADIANS: &str = "rad radian radians";
const OTHER_LENGTHS: &str = "ft feet foot km kilometre kilometres kilometer kilometers";

pub struct Columns<'a> {
    grid: &'a Grid,
    claims: Vec<Claim>,
    /// Each column's role, which is `None` until it is decided.
    roles: Vec<Option<Role>>,
    /// The reasons that columns which might be a height, a mask or a priority are not used.
    pub doubts: Vec<String>,
    /// The question that the user must answer before the positions can be read, if there is one.
    pub question: Option<String>,
    /// What the letter O means in the longitude's hemispheres. It stays [`Side::LetterO`] if nothing tells.
    pub meaning_of_o: Side,
}

impl<'a> Columns<'a> {
    pub fn new(grid: &'a Grid, chosen: &[(usize, Role)]) -> Self {
        let width = grid.width();
        let claim = |column| if grid.is_blank(column) { Claim::Nothing } else { Claim::of(grid.heading(column)) };
        let claims = (0..width).map(claim).collect();
        let mut columns = Self {
            grid,
            claims,
            roles: vec![None; width],
            doubts: Vec::new(),
            question: None,
            meaning_of_o: Side::LetterO,
        };

        for &(column, role) in chosen {
            columns.choose(column, if role.is_of_a_horizon() { Role::Unused } else { role });
        }
        if grid.headings.is_empty() {
            columns.find_without_headings();
        }
        for angle in [&LATITUDE, &LONGITUDE] {
            columns.find_degrees(angle);
            columns.find_parts(angle);
        }
        columns.find_position();
        columns.find_mask();
        columns.find_priority();
        columns.find_height();
        columns.find_name();
        columns.settle_hemispheres();

        if columns.has_latitude_in_radians() || grid.mentions(RADIANS) && chosen.is_empty() {
            columns.question = Some("the file mentions radians, but angles must be in degrees".into());
        }
        if columns.question.is_none() && !(columns.has(Role::Latitude) && columns.has(Role::Longitude)) {
            let or_horizon = if grid.headings.is_empty() { ", or a horizon's azimuth and elevation" } else { "" };
            columns.question =
                Some(format!("the table does not show which columns are the latitude and the longitude{or_horizon}"));
        }
        columns
    }

    /// Gives a column the role that the user chose, and takes that role from any column that had it.
    fn choose(&mut self, column: usize, role: Role) {
        for earlier in self.roles.iter_mut().flatten() {
            if earlier.rivals(role) {
                *earlier = Role::Unused;
            }
        }
        self.roles[column] = Some(role);
    }

    /// Whether the latitude is in radians. A column in radians is ignored if it is undecided and another column gives
    /// the latitude.
    fn has_latitude_in_radians(&self) -> bool {
        (0..self.roles.len()).any(|column| {
            let title = self.grid.heading(column);
            let is_in_radians = heading::mentions(title, RADIANS) && heading::mentions(title, "lat latitude");
            is_in_radians && (self.roles[column].is_some() || !self.has(Role::Latitude))
        })
    }

    pub fn roles(&self) -> Vec<Role> {
        self.roles.iter().map(|role| role.unwrap_or(Role::Unused)).collect()
    }

    /// Returns a column's name for a message: its heading in quotes, or else its number from 1.
    pub fn title(&self, column: usize) -> String {
        match self.grid.heading(column) {
            "" => format!("column {}", column + 1),
            heading => quoted(heading),
        }
    }

    fn titles(&self, columns: &[usize]) -> String {
        listed(columns.iter().take(NAMED_COLUMNS).map(|&column| self.title(column)), "and")
    }

    /// Returns the column that has this role, or a role that gives the same quantity.
    fn holder(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|own| own.is_some_and(|own| own.rivals(role)))
    }

    fn has(&self, role: Role) -> bool {
        self.holder(role).is_some()
    }

    /// Returns the undecided columns whose heading's claim satisfies `is_wanted`.
    fn open(&self, is_wanted: impl Fn(Claim) -> bool) -> Vec<usize> {
        (0..self.roles.len()).filter(|&column| self.roles[column].is_none() && is_wanted(self.claims[column])).collect()
    }

    /// Returns a column's values, without missing ones. In a table of several columns, a row with one filled cell is a
    /// remark, and is skipped.
    fn values(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        let is_remark = |cells: &[String]| cells.iter().filter(|cell| !cell.is_empty()).nth(1).is_none();
        let is_narrow = self.roles.len() == 1;
        let rows = self.grid.rows.iter().filter(move |row| is_narrow || !is_remark(&row.cells));
        rows.map(move |row| row.cell(column)).filter(|&cell| !cells::is_missing(cell) && cell != UNCOMPUTED)
    }

    /// Whether the column has values, and each of them satisfies `holds`.
    fn all(&self, column: usize, holds: impl Fn(&str) -> bool) -> bool {
        self.values(column).next().is_some() && self.values(column).all(holds)
    }

    fn is_side(&self, column: usize, kind: Kind) -> bool {
        self.all(column, |cell| cells::side(cell) == Some(kind))
    }

    /// With no headings there must be just two columns of angles, which show by themselves which is which.
    fn find_without_headings(&mut self) {
        let (numeric, texts): (Vec<usize>, Vec<usize>) =
            (0..self.roles.len()).partition(|&column| self.all(column, |cell| angle::parse(cell).is_some()));
        if let [only] = texts[..]
            && !self.all(only, |cell| cells::side(cell).is_some() || cells::position(cell).is_some())
            && !self.has(Role::Name)
        {
            self.roles[only].get_or_insert(Role::Name);
        }

        // A further column might be a hemisphere.
        if texts.iter().any(|&column| self.all(column, |cell| cells::side(cell).is_some())) {
            return;
        }
        let [first, second] = numeric[..] else { return };
        let roles = match (self.is_longitude(first), self.is_longitude(second)) {
            (false, true) => [(first, Role::Latitude), (second, Role::Longitude)],
            (true, false) => [(second, Role::Latitude), (first, Role::Longitude)],
            _ => return,
        };
        for (column, role) in roles {
            if !self.has(role) {
                self.roles[column].get_or_insert(role);
            }
        }
    }

    /// Whether the column has a value that cannot be a latitude.
    fn is_longitude(&self, column: usize) -> bool {
        let mut angles = self.values(column).filter_map(angle::parse);
        angles.any(|angle| angle.degrees.abs() > 90.0 || angle.kind == Some(Kind::Longitude))
    }

    /// The undecided columns that may hold an angle's degrees.
    fn degree_candidates(&self, kind: Kind) -> Vec<usize> {
        let whole_angles =
            [Part::Degrees, Part::Opposite, Part::EastOrWest, Part::Side].map(|part| Claim::Angle(kind, part));
        let mut found = self.open(|claim| whole_angles.contains(&claim));
        found.retain(|&column| !self.is_side(column, kind));
        if found.is_empty() && !self.claims.iter().any(|claim| matches!(claim, Claim::Angle(..))) {
            found = self.open(|claim| claim == Claim::Axis(kind));
        }

        // Of several that agree, the heading and not the place decides, so that the order of columns changes nothing.
        found.sort_by_key(|&column| self.grid.heading(column));
        found
    }

    /// Whether two columns claim the same, and hold the same angles.
    fn agree(&self, first: usize, second: usize, kind: Kind) -> bool {
        let angles = |column| self.values(column).map(|cell| angle::of_kind(cell, kind));
        let is_close = |pair: (Option<f64>, Option<f64>)| match pair {
            (Some(a), Some(b)) => (a - b).abs() < AGREEMENT_DEG,
            _ => false,
        };
        self.claims[first] == self.claims[second] && angles(first).zip(angles(second)).all(is_close)
    }

    fn find_degrees(&mut self, angle: &AngleRoles) {
        if self.has(angle.degrees) {
            return;
        }
        let found = self.degree_candidates(angle.kind);
        let Some((&first, others)) = found.split_first() else {
            if let Some(&column) = self.open(|claim| claim == Claim::Angle(angle.kind, Part::SecondsOrSouth)).first() {
                self.question = Some(format!("the S in {} may mean south or seconds", self.title(column)));
            }
            return;
        };

        let title = self.title(first);
        let has_an_o = self.claims[first] == Claim::Angle(angle.kind, Part::EastOrWest);
        let is_opposite = self.claims[first] == Claim::Angle(angle.kind, Part::Opposite)
            || has_an_o && self.o_by_language() == Side::West;
        if !others.iter().all(|&other| self.agree(first, other, angle.kind)) {
            self.question = Some(format!("{} may each be the {}", self.titles(&found), angle.name));
        } else if angle.kind == Kind::Longitude && self.grid.mentions("west") && self.grid.mentions("positive") {
            self.question = Some(format!(
                "the text above the table may mean that west is positive, so the sign of {title} is unclear"
            ));
        } else if has_an_o && self.o_by_language() == Side::LetterO {
            self.question = Some(format!("the O in {title} may be east (Ost) or west (oeste)"));
        } else if is_opposite && self.all(first, |cell| cell.starts_with(['-', '−'])) {
            self.question =
                Some(format!("{title} is headed south or west, but its values are negative, so its sign is unclear"));
        } else {
            self.roles[first] = Some(if is_opposite { angle.opposite } else { angle.degrees });
        }
    }

    /// Finds the columns of an angle's minutes, seconds and hemisphere.
    fn find_parts(&mut self, angle: &AngleRoles) {
        let Some(mut last) = self.holder(angle.degrees) else { return };
        for (role, part) in [(angle.minutes, Part::Minutes), (angle.seconds, Part::Seconds)] {
            let Some(column) = self.holder(role).or_else(|| self.part_after(last, angle.kind, part)) else { break };
            self.roles[column] = Some(role);
            last = column;
        }
        self.find_side(angle, last);
    }

    /// Returns the column of minutes or seconds that follows the column `previous`. Minutes follow only whole degrees,
    /// and seconds only whole minutes. A heading that does not name its angle, or a blank one under a merged heading,
    /// must stand right after `previous`.
    fn part_after(&self, previous: usize, kind: Kind, part: Part) -> Option<usize> {
        if self.has_maximum(kind) {
            return None;
        }

        let next = previous + 1;
        let is_named = |claim| {
            claim == Claim::Angle(kind, part)
                || part == Part::Seconds && claim == Claim::Angle(kind, Part::SecondsOrSouth)
        };
        let is_bare =
            |claim| claim == Claim::BarePart(part) || claim == Claim::Blank && next < self.grid.headings.len();
        let column = match self.open(is_named).first() {
            Some(&named) => named,
            None if self.open(is_bare).contains(&next) => next,
            None => return None,
        };

        let is_whole =
            |cell: &str| number::decimal(cell.trim_end_matches(['°', '\''])).is_some_and(|value| value.fract() == 0.0);
        let is_sixtieths = |cell: &str| angle::parse(cell).is_some_and(|value| (0.0..=60.0).contains(&value.degrees));
        (self.all(previous, is_whole) && self.all(column, is_sixtieths)).then_some(column)
    }

    /// Whether there is a heading such as `lat_max`, beside which `lat_min` is a minimum.
    fn has_maximum(&self, kind: Kind) -> bool {
        self.grid.headings.iter().any(|heading| {
            let heading = heading.to_lowercase();
            heading.contains("max") && Claim::of(&heading.replace("max", "min")) == Claim::Angle(kind, Part::Minutes)
        })
    }

    /// Finds a column that holds both angles. Hemisphere letters, or else the heading, must give their order.
    fn find_position(&mut self) {
        if self.has(Role::LatLon) {
            return;
        }
        for column in self.open(|claim| matches!(claim, Claim::Position(_) | Claim::Name(_) | Claim::Blank)) {
            let is_lettered = |cell: &str| cells::position(cell).is_some_and(|[first, _]| first.kind.is_some());
            self.roles[column] = Some(match self.claims[column] {
                Claim::Position(Some(Kind::Latitude)) => Role::LatLon,
                Claim::Position(Some(Kind::Longitude)) => Role::LonLat,
                _ if self.all(column, is_lettered) => Role::LatLon,
                _ => continue,
            });
            return;
        }
    }

    /// Returns the only column in `found`. If there are several, it records a doubt and returns `None`.
    fn only(&mut self, found: &[usize], what: &str) -> Option<usize> {
        match found {
            [] => None,
            [only] => Some(*only),
            several => {
                self.doubts.push(format!("{} may each be the {what}, so none is used.", self.titles(several)));
                None
            }
        }
    }

    /// Finds the column of priorities, which must be numbers. A column of words such as "high" stays unused.
    fn find_priority(&mut self) {
        let mut found = self.open(|claim| claim == Claim::Priority);
        found.retain(|&column| self.all(column, |cell| number::decimal(cell).is_some()));
        if !self.has(Role::Priority)
            && let Some(column) = self.only(&found, "priority")
        {
            self.roles[column] = Some(Role::Priority);
        }
    }

    fn find_mask(&mut self) {
        let mut found = self.open(|claim| claim == Claim::Mask);
        if found.is_empty() {
            found = self.open(|claim| claim == Claim::ElevationAngle);
        }
        if !self.has(Role::Mask)
            && let Some(column) = self.only(&found, "mask")
        {
            self.roles[column] = Some(Role::Mask);
        }
    }

    fn find_height(&mut self) {
        let mut found = self.open(|claim| matches!(claim, Claim::Height(_)));
        if found.is_empty() {
            found = self.open(|claim| matches!(claim, Claim::Elevation | Claim::ShortHeight(_)));
        }
        if self.has(Role::HeightMetres) {
            return;
        }
        let Some(column) = self.only(&found, "height") else { return };

        match self.height_unit(column) {
            Ok(LengthUnit::Metres) => self.roles[column] = Some(Role::HeightMetres),
            Ok(LengthUnit::Kilometres) => self.roles[column] = Some(Role::HeightKilometres),
            Ok(LengthUnit::Feet) => self.roles[column] = Some(Role::HeightFeet),
            Err(doubt) => self.doubts.push(format!("{} {doubt}, so it is not used.", self.title(column))),
        }
    }

    /// Returns the unit of a column of heights, or a clause that says why the unit is in doubt.
    fn height_unit(&self, column: usize) -> Result<LengthUnit, &'static str> {
        let claim = self.claims[column];
        if let Claim::Height(Some(unit)) | Claim::ShortHeight(Some(unit)) = claim {
            return Ok(unit);
        }
        if self.values(column).map(cells::split_unit).any(|(_, unit)| unit.is_some()) {
            return Ok(LengthUnit::Metres);
        }
        if self.names_another_length_unit() {
            return Err("has no unit, and the file names one other than metres");
        }

        let values: Vec<f64> = self.values(column).filter_map(|cell| number::decimal(&cell.replace(' ', ""))).collect();
        let may_be_angles = values.iter().all(|value| (0.0..=90.0).contains(value));
        if claim == Claim::Elevation && !self.has(Role::Mask) && may_be_angles {
            return Err("may be a height or an elevation mask");
        }
        if values.iter().all(|value| value.abs() < HIGHEST_KM) && values.iter().any(|value| value.fract() != 0.0) {
            return Err("has no unit, and may be in kilometres");
        }
        Ok(LengthUnit::Metres)
    }

    /// Whether the preamble, or a column of units, names feet or kilometres.
    fn names_another_length_unit(&self) -> bool {
        let is_other = |cell: &str| LengthUnit::of(&cell.to_lowercase()).is_some_and(|unit| unit != LengthUnit::Metres);
        let holds_units = |column: usize| heading::mentions(self.grid.heading(column), "unit units uom");
        self.grid.mentions(OTHER_LENGTHS)
            || (0..self.roles.len()).any(|column| holds_units(column) && self.values(column).any(is_other))
    }

    fn find_name(&mut self) {
        let rank = |&column: &usize| match self.claims[column] {
            Claim::Name(rank) => (rank, self.grid.heading(column)),
            _ => (usize::MAX, ""),
        };
        let best = self.open(|claim| matches!(claim, Claim::Name(_))).into_iter().min_by_key(rank);
        if !self.has(Role::Name)
            && let Some(column) = best
        {
            self.roles[column] = Some(Role::Name);
        }
    }
}
