//! Compresses a matrix into [`Products`]: the butterfly.
//!
//! On half the rings, a block of neighbouring columns has little more than half the rank. So each
//! node of a tree halves the rings, keeps a skeleton of each block, and leaves its two children
//! about half the columns. A node takes its part of the matrix as it is where that costs less.

use super::matrix::Matrix;
use super::products::{Products, ZEROS, cost};
use super::skeleton::Skeleton;
use crate::simd::Vector;
use crate::{Result, memory};
use std::ops::Range;

const WHAT: &str = "the compression of a tuned plan";

/// How closely a tree follows its matrix, and the sizes that suit the ranks which result.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Accuracy {
    /// The rms error that a column may have on the weighted rings. The functions are of order 1,
    /// and those below half of this are left out.
    tolerance: f64,
    /// The columns of a block. The cost of a tree changes by only a few percent within 30% of it.
    block: usize,
    /// A node with fewer rings or columns than this has full rank.
    fewest_rings: usize,
    fewest_columns: usize,
}

impl Accuracy {
    pub const DOUBLE: Self =
        Self { tolerance: 2e-15, block: 100, fewest_rings: 40, fewest_columns: 24 };
    pub const SINGLE: Self =
        Self { tolerance: 1.5e-7, block: 56, fewest_rings: 20, fewest_columns: 12 };
}

/// A skeleton must spare this many columns to be worth a product.
const FEWEST_SPARED: usize = 3;

/// The weights of a dense block stay in the first-level cache up to about this cost.
const LARGEST_LEAF: usize = 6000;

/// A column of the matrix, and the row of the panel that holds its factor.
#[derive(Clone, Copy)]
struct Column {
    step: usize,
    row: usize,
    /// Whether no later node reads the row, so that it may be overwritten.
    is_spare: bool,
}

/// Some rings, and the columns that stand for all on them.
struct Node {
    rings: Range<usize>,
    columns: Vec<Column>,
    /// The first row of the panel that is free.
    top: usize,
    /// Whether the columns are independent on these rings, so that no skeleton need be sought.
    is_whole: bool,
}

/// One thread's work space for planning.
#[derive(Debug, Default)]
pub(super) struct Builder {
    pub matrix: Matrix,
    skeleton: Skeleton,
    pub products: Products,
    accuracy: Accuracy,
}

impl Builder {
    /// Begins new products for the matrix, without any ring.
    pub fn start(&mut self, accuracy: Accuracy) {
        self.accuracy = accuracy;
        self.products.reset(self.matrix.weights.len(), self.matrix.steps);
    }

    /// Adds some rings, with their part of the matrix as it is.
    pub fn add_dense(&mut self, rings: Range<usize>) -> Result<()> {
        let root = self.root(rings, false)?;
        self.push_leaf(root.rings, &root.columns)
    }

    /// Adds a tree for some rings.
    pub fn add<V: Vector>(&mut self, rings: Range<usize>) -> Result<()> {
        self.grow::<V>(self.root(rings, false)?).map(drop)
    }

    /// Adds the last tree, which may overwrite the terms.
    pub fn add_last<V: Vector>(&mut self, rings: Range<usize>, is_whole: bool) -> Result<()> {
        self.grow::<V>(Node { is_whole, ..self.root(rings, true)? }).map(drop)
    }

    fn root(&self, rings: Range<usize>, is_spare: bool) -> Result<Node> {
        let rows = self.products.term_rows().enumerate();
        let columns =
            memory::collect(rows.map(|(step, row)| Column { step, row, is_spare }), WHAT)?;
        Ok(Node { rings, columns, top: self.products.ring_rows().end, is_whole: false })
    }

    /// Appends the cheaper form of a node, and returns its cost.
    fn grow<V: Vector>(&mut self, mut node: Node) -> Result<usize> {
        let Accuracy { fewest_rings, fewest_columns, .. } = self.accuracy;
        node.columns.retain(|column| self.matters(column, node.rings.clone()));
        let leaves = self.leaves(&node)?;
        let dense = leaves.iter().map(|leaf| cost(leaf.rings.len(), leaf.columns.len())).sum();
        if node.rings.len() >= fewest_rings && node.columns.len() >= fewest_columns {
            let mark = self.products.mark();
            let compressed = self.branch::<V>(&node)?;
            if compressed < dense {
                return Ok(compressed);
            }
            self.products.cut_back(mark);
        }
        leaves
            .into_iter()
            .try_for_each(|leaf| self.push_leaf(leaf.rings, &node.columns[leaf.columns]))?;
        Ok(dense)
    }

    /// Appends a node's skeletons and its two children, and returns their cost.
    fn branch<V: Vector>(&mut self, node: &Node) -> Result<usize> {
        let Node { rings, columns, .. } = node;
        let mut kept = memory::with_capacity(columns.len(), WHAT)?;
        let (mut top, mut total) = (node.top, 0);
        if node.is_whole {
            kept.extend(columns);
        } else {
            let size = self.accuracy.block;
            let blocks = ((columns.len() + size / 2) / size).max(1);
            let edge = |block: usize| block * columns.len() / blocks;
            for block in (0..blocks).map(|block| &columns[edge(block)..edge(block + 1)]) {
                total += self.reduce::<V>(rings.clone(), block, &mut kept, &mut top)?;
            }
        }
        let middle = rings.start + rings.len() / 2;
        let lent = kept.iter().map(|&column| Column { is_spare: false, ..column });
        let children =
            [(middle..rings.end, memory::collect(lent, WHAT)?), (rings.start..middle, kept)];
        for (rings, columns) in children {
            total += self.grow::<V>(Node { rings, columns, top, is_whole: false })?;
        }
        Ok(total)
    }

    /// Appends a block's skeleton to `kept`, and returns the cost of the product that fills it.
    fn reduce<V: Vector>(
        &mut self,
        rings: Range<usize>,
        block: &[Column],
        kept: &mut Vec<Column>,
        top: &mut usize,
    ) -> Result<usize> {
        let Self { matrix, skeleton, products, accuracy } = self;
        let allowed = accuracy.tolerance.powi(2) * rings.len() as f64;
        V::outline(
            #[inline(always)]
            || skeleton.find::<V>(matrix, rings, block.iter().map(|column| column.step), allowed),
        )?;
        if skeleton.rest.len() < FEWEST_SPARED {
            kept.extend(block);
            return Ok(0);
        }
        if skeleton.rank() == 0 {
            return Ok(0);
        }
        let mut pairs = memory::with_capacity(skeleton.rank(), WHAT)?;
        for (position, _) in skeleton.kept() {
            let Column { step, row: start, is_spare } = block[position];
            let row = if is_spare { start } else { std::mem::replace(top, *top + 1) };
            pairs.push([row, start]);
            kept.push(Column { step, row, is_spare: true });
        }
        let sources = memory::collect(skeleton.rest.iter().map(|&at| block[at].row), WHAT)?;
        products.push(&pairs, &sources, skeleton.kept().flat_map(|(_, shares)| shares))?;
        Ok(cost(pairs.len(), sources.len()))
    }

    fn matters(&self, column: &Column, rings: Range<usize>) -> bool {
        self.matrix.weighted_square(column.step, rings.clone())
            > (self.accuracy.tolerance / 2.0).powi(2) * rings.len() as f64
    }

    /// Covers a node with dense blocks, which leave out the columns that have not yet risen.
    fn leaves(&self, node: &Node) -> Result<Vec<Leaf>> {
        const RINGS: usize = 12;
        let mut leaves: Vec<Leaf> = memory::with_capacity(node.rings.len().div_ceil(RINGS), WHAT)?;
        for start in node.rings.clone().step_by(RINGS) {
            let rings = start..node.rings.end.min(start + RINGS);
            let first = node.columns.iter().position(|column| self.matters(column, rings.clone()));
            let columns = first.unwrap_or(node.columns.len())..node.columns.len();
            match leaves.last_mut() {
                Some(last) if last.had_better_take(&rings, &columns) => last.rings.end = rings.end,
                _ => leaves.push(Leaf { rings, columns }),
            }
        }
        Ok(leaves)
    }

    fn push_leaf(&mut self, rings: Range<usize>, columns: &[Column]) -> Result<()> {
        let (matrix, first) = (&self.matrix, self.products.ring_rows().start);
        let pairs = memory::collect(rings.clone().map(|ring| [first + ring, ZEROS]), WHAT)?;
        let sources = memory::collect(columns.iter().map(|column| column.row), WHAT)?;
        let on_ring =
            |ring| columns.iter().map(move |at| matrix.column(at.step, ring..ring + 1)[0]);
        self.products.push(&pairs, &sources, rings.flat_map(on_ring))
    }
}

/// A dense block. Its columns are positions among those of its node.
struct Leaf {
    rings: Range<usize>,
    columns: Range<usize>,
}

impl Leaf {
    fn had_better_take(&self, rings: &Range<usize>, columns: &Range<usize>) -> bool {
        let (own, width) = (self.rings.len(), self.columns.len());
        let together = cost(own + rings.len(), width);
        self.columns.start <= columns.start
            && together <= cost(own, width) + cost(rings.len(), columns.len())
            && together <= LARGEST_LEAF
    }
}
