//! Functions known by their values at 16 Chebyshev-Lobatto nodes of `-1..=1`: interpolation,
//! integration and roots.

use std::{
    array::from_fn,
    f64::consts::PI,
    ops::{Add, Mul},
    sync::LazyLock,
};

use crate::numeric;

pub const N: usize = 16;

/// A function's values at the nodes.
pub type Values<T = f64> = [T; N];

/// For each node, the values at all nodes of something made from its Lagrange polynomial.
pub struct Operator([Values; N]);

pub struct Basis {
    /// From −1 up to 1.
    pub nodes: Values,
    /// The integral from −1.
    pub once: Operator,
    /// The integral of that.
    pub twice: Operator,
    /// The weights that give the two highest Chebyshev coefficients.
    tail: [Values; 2],
}

pub static BASIS: LazyLock<Basis> = LazyLock::new(|| {
    let angles: Values = from_fn(|node| PI * (N - 1 - node) as f64 / (N - 1) as f64);
    let halved = |index: usize| if index == 0 || index == N - 1 { 0.5 } else { 1.0 };
    let coefficient =
        |node: usize, k: usize| 2.0 / (N - 1) as f64 * halved(node) * halved(k) * (k as f64 * angles[node]).cos();
    let value =
        |series: &[f64], angle: f64| series.iter().enumerate().map(|(k, c)| c * (k as f64 * angle).cos()).sum::<f64>();
    let integral = |series: Vec<f64>| {
        let c = |k: usize| series.get(k).map_or(0.0, |c| if k == 0 { 2.0 * c } else { *c });
        let mut result: Vec<f64> =
            (0..=series.len()).map(|k| if k == 0 { 0.0 } else { (c(k - 1) - c(k + 1)) / (2 * k) as f64 }).collect();
        result[0] = -value(&result, PI);
        result
    };
    let operator = |times: usize| {
        Operator(from_fn(|node| {
            let series =
                (0..times).fold(Vec::from_iter((0..N).map(|k| coefficient(node, k))), |series, _| integral(series));
            from_fn(|at| if at == 0 { 0.0 } else { value(&series, angles[at]) })
        }))
    };
    let tail = [N - 2, N - 1].map(|k| from_fn(|node| coefficient(node, k)));
    Basis { nodes: angles.map(f64::cos), once: operator(1), twice: operator(2), tail }
});

impl Operator {
    #[inline]
    pub fn apply(&self, values: &Values) -> Values {
        use super::lanes::Lanes;
        let mut sums = [Lanes::ZERO; N / 4];
        for (column, &value) in self.0.iter().zip(values) {
            for (sum, &four) in sums.iter_mut().zip(column.as_chunks().0) {
                *sum += Lanes::from_array(four) * value;
            }
        }
        let sums = sums.map(Lanes::to_array);
        from_fn(|node| sums[node / 4][node % 4])
    }

    /// The result at the last node alone.
    pub fn at_end(&self, values: &Values) -> f64 {
        self.0.iter().zip(values).map(|(column, value)| column[N - 1] * value).sum()
    }
}

/// The size of the highest terms, which stands for what the nodes cannot resolve.
pub fn roughness(values: &Values) -> f64 {
    BASIS
        .tail
        .iter()
        .map(|weights| weights.iter().zip(values).map(|(weight, value)| weight * value).sum::<f64>().abs())
        .sum()
}

/// How much each node counts at one place, by the barycentric formula.
pub struct Weights(Values);

impl Weights {
    pub fn at(x: f64) -> Self {
        let nodes = &BASIS.nodes;
        let sign = |node: usize| [1.0, -1.0][node % 2] * if node == 0 || node == N - 1 { 0.5 } else { 1.0 };
        // At a node itself, the huge weight leaves that node's value alone.
        let raw: Values = from_fn(|node| sign(node) / if x == nodes[node] { 1e-200 } else { x - nodes[node] });
        let scale = raw.iter().sum::<f64>().recip();
        Self(raw.map(|weight| weight * scale))
    }

    pub fn of<T: Copy + Add<Output = T> + Mul<f64, Output = T>>(&self, values: &Values<T>) -> T {
        (1..N).fold(values[0] * self.0[0], |sum, node| sum + values[node] * self.0[node])
    }
}

/// Where a smooth function changes sign, in order. A dip between two nodes is found too.
pub fn crossings(values: &Values) -> Vec<f64> {
    let (nodes, f) = (&BASIS.nodes, |x| Weights::at(x).of(values));
    let root = |from: f64, to: f64, negative: bool| numeric::boundary(from, to, 32, |x| (f(x) < 0.0) == negative);
    let mut roots = Vec::new();
    for node in 0..N {
        let (before, after, negative) = (node.saturating_sub(1), (node + 1).min(N - 1), values[node] < 0.0);
        let (sign, size) = (if negative { -1.0 } else { 1.0 }, values[node].abs());
        let [left, right] = [before, after].map(|other| sign * values[other]);
        if (values[after] < 0.0) != negative {
            roots.push(root(nodes[node], nodes[after], negative));
        } else if (size < left || node == 0) && size <= right && size < left.max(right) - size {
            let bottom = numeric::minimum(nodes[before], nodes[after], 20, |x| sign * f(x));
            if sign * f(bottom) < 0.0 {
                roots.extend([root(nodes[before], bottom, negative), root(bottom, nodes[after], !negative)]);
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
        let (values, start) = (BASIS.nodes.map(f64::exp), (-1.0_f64).exp());
        assert!(
            (Weights::at(0.3).of(&values) - 0.3_f64.exp()).abs() < 1e-14
                && Weights::at(1.0).of(&values) == values[N - 1]
        );
        assert!((BASIS.once.at_end(&values) - (1.0_f64.exp() - start)).abs() < 1e-14);
        for (x, twice) in BASIS.nodes.iter().zip(BASIS.twice.apply(&values)) {
            assert!((twice - (x.exp() - start * (2.0 + x))).abs() < 1e-14);
        }
    }

    #[test]
    fn a_dip_between_two_nodes_is_found() {
        let roots = crossings(&BASIS.nodes.map(|x| (x - 0.01) * (x - 0.03) * (0.7 - x)));
        assert!(
            roots.len() == 3 && roots.iter().zip([0.01, 0.03, 0.7]).all(|(found, root)| (found - root).abs() < 1e-9),
            "{roots:?}"
        );
    }
}
