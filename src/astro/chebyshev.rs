//! Functions known by their values at 16 Chebyshev-Lobatto nodes of `-1..=1`: interpolation,
//! integration and roots.
//!
//! Interpolation is by the barycentric formula of Berrut and Trefethen, "Barycentric Lagrange interpolation" (2004).
//! Integration is term by term in the Chebyshev series, as in Clenshaw-Curtis quadrature.

use std::{
    array::from_fn,
    f64::consts::PI,
    ops::{Add, Mul},
    sync::LazyLock,
};

use super::lanes::Lanes;
use crate::numeric;

/// The number of nodes. It is a multiple of the four SIMD lanes.
pub const N: usize = 16;

/// A function's values at the nodes.
pub type Values<T = f64> = [T; N];

/// A linear map of [`Values`]: a matrix, by columns. Each column is the image of one node's Lagrange polynomial.
pub struct Operator([Values; N]);

/// The nodes, and the operators on them.
pub struct Basis {
    /// The nodes, in ascending order from −1 to 1.
    pub nodes: Values,
    /// The operator that integrates a function once, from −1.
    pub once: Operator,
    /// The operator that integrates a function twice, from −1.
    pub twice: Operator,
    /// The weights that give the two highest Chebyshev coefficients.
    tail: [Values; 2],
}

/// The nodes and operators on `-1..=1`, computed on first use.
pub static BASIS: LazyLock<Basis> = LazyLock::new(|| Basis {
    nodes: from_fn(|node| node_angle(node).cos()),
    once: Operator::integration(1),
    twice: Operator::integration(2),
    tail: [N - 2, N - 1].map(|k| from_fn(|node| lagrange_coefficient(node, k))),
});

/// The angle θ of a node, which lies at x = cos θ. There Tₖ(x) = cos kθ.
fn node_angle(node: usize) -> f64 {
    PI * (N - 1 - node) as f64 / (N - 1) as f64
}

/// The first and the last term of a sum over Lobatto nodes count half.
#[inline(always)]
fn end_weight(index: usize) -> f64 {
    if index == 0 || index == N - 1 { 0.5 } else { 1.0 }
}

/// The coefficient of Tₖ in a node's Lagrange polynomial.
fn lagrange_coefficient(node: usize, k: usize) -> f64 {
    2.0 / (N - 1) as f64 * end_weight(node) * end_weight(k) * (k as f64 * node_angle(node)).cos()
}

/// A Chebyshev series at x = cos `angle`.
fn series_value(series: &[f64], angle: f64) -> f64 {
    series.iter().enumerate().map(|(k, c)| c * (k as f64 * angle).cos()).sum()
}

/// The Chebyshev series of a series' integral from −1.
fn series_integral(series: &[f64]) -> Vec<f64> {
    let c = |k: usize| if k == 0 { 2.0 * series[0] } else { series.get(k).copied().unwrap_or(0.0) };

    let mut integral = vec![0.0];
    integral.extend((1..=series.len()).map(|k| (c(k - 1) - c(k + 1)) / (2 * k) as f64));
    integral[0] = -series_value(&integral, PI);
    integral
}

impl Operator {
    /// Integration from −1, repeated this many times.
    fn integration(times: usize) -> Self {
        Self(from_fn(|node| {
            let mut series: Vec<f64> = (0..N).map(|k| lagrange_coefficient(node, k)).collect();
            for _ in 0..times {
                series = series_integral(&series);
            }
            from_fn(|at| if at == 0 { 0.0 } else { series_value(&series, node_angle(at)) })
        }))
    }

    /// The product of the matrix and the values: a weighted sum of the columns, four rows at a time.
    #[inline]
    pub fn apply(&self, values: &Values) -> Values {
        let mut sums = [Lanes::ZERO; N / 4];
        for (column, &value) in self.0.iter().zip(values) {
            let (rows_by_four, _) = column.as_chunks();
            for (sum, &rows) in sums.iter_mut().zip(rows_by_four) {
                *sum += Lanes::from_array(rows) * value;
            }
        }

        let sums = sums.map(Lanes::to_array);
        from_fn(|node| sums[node / 4][node % 4])
    }

    /// Applies the operator to `values`, and returns the result at the last node only, where x = 1.
    pub fn at_end(&self, values: &Values) -> f64 {
        self.0.iter().zip(values).map(|(column, value)| column[N - 1] * value).sum()
    }
}

/// Estimates the truncation error, as the sum of the magnitudes of the two highest Chebyshev coefficients.
pub fn truncation_error(values: &Values) -> f64 {
    let coefficient = |weights: &Values| weights.iter().zip(values).map(|(weight, value)| weight * value).sum::<f64>();
    BASIS.tail.iter().map(|weights| coefficient(weights).abs()).sum()
}

/// The interpolation weight of each node at one point.
pub struct Weights(Values);

impl Weights {
    /// Returns the interpolation weights at `x` in `-1..=1`.
    pub fn at(x: f64) -> Self {
        /// Stands for a distance of 0 from a node. The huge weight then leaves that node's value alone.
        const AT_NODE: f64 = 1e-200;

        let nodes = &BASIS.nodes;
        let raw: Values = from_fn(|node| {
            let sign = if node % 2 == 0 { 1.0 } else { -1.0 };
            let distance = if x == nodes[node] { AT_NODE } else { x - nodes[node] };
            sign * end_weight(node) / distance
        });

        let scale = raw.iter().sum::<f64>().recip();
        Self(raw.map(|weight| weight * scale))
    }

    /// The interpolated value.
    pub fn of<T: Copy + Add<Output = T> + Mul<f64, Output = T>>(&self, values: &Values<T>) -> T {
        let Self(weights) = self;
        (1..N).fold(values[0] * weights[0], |sum, node| sum + values[node] * weights[node])
    }
}

/// Returns the values of x at which a smooth function changes sign, in order. A dip through zero between two
/// nodes is found too.
pub fn crossings(values: &Values) -> Vec<f64> {
    /// This many bisections locate a root to under 10⁻¹⁰ of the whole interval.
    const BISECTIONS: u32 = 32;
    /// The number of golden-section steps. Only the sign at a dip's bottom is needed, and not its exact place.
    const DIP_STEPS: u32 = 20;

    let nodes = &BASIS.nodes;
    let f = |x| Weights::at(x).of(values);
    let root = |from: f64, to: f64, starts_negative: bool| {
        numeric::bisect(from, to, BISECTIONS, |x| (f(x) < 0.0) == starts_negative)
    };

    let mut roots = Vec::new();
    for node in 0..N {
        let before = node.saturating_sub(1);
        let after = (node + 1).min(N - 1);
        let negative = values[node] < 0.0;
        if (values[after] < 0.0) != negative {
            roots.push(root(nodes[node], nodes[after], negative));
            continue;
        }

        // A dip may hide beside a node that is nearer to zero than its neighbours, and than its own depth below them.
        let sign = if negative { -1.0 } else { 1.0 };
        let here = values[node].abs();
        let left = sign * values[before];
        let right = sign * values[after];
        let is_local_minimum = (here < left || node == 0) && here <= right;
        if is_local_minimum && here < left.max(right) - here {
            let bottom = numeric::golden_section(nodes[before], nodes[after], DIP_STEPS, |x| sign * f(x));
            if sign * f(bottom) < 0.0 {
                roots.push(root(nodes[before], bottom, negative));
                roots.push(root(bottom, nodes[after], !negative));
            }
        }
    }
    roots
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exponential_is_interpolated_and_integrated_to_rounding() {
        let values = BASIS.nodes.map(f64::exp);
        assert!((Weights::at(0.3).of(&values) - 0.3_f64.exp()).abs() < 1e-14);
        assert_eq!(Weights::at(1.0).of(&values), values[N - 1]);

        let start = (-1.0_f64).exp();
        assert!((BASIS.once.at_end(&values) - (1.0_f64.exp() - start)).abs() < 1e-14);
        for (x, twice) in BASIS.nodes.iter().zip(BASIS.twice.apply(&values)) {
            assert!((twice - (x.exp() - start * (2.0 + x))).abs() < 1e-14);
        }
    }

    #[test]
    fn a_dip_between_two_nodes_is_found() {
        let roots = crossings(&BASIS.nodes.map(|x| (x - 0.01) * (x - 0.03) * (0.7 - x)));

        assert_eq!(roots.len(), 3, "{roots:?}");
        for (found, root) in roots.iter().zip([0.01, 0.03, 0.7]) {
            assert!((found - root).abs() < 1e-9, "{roots:?}");
        }
    }
}
