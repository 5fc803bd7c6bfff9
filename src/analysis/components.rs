//! Finds the parts of a mesh that share no unknown, and with them the null space of its matrix.

/// Sets of unknowns that grow as elements join them: a union–find forest, whose roots are each set's lowest unknown.
pub(super) struct DisjointSets {
    parents: Vec<u32>,
}

impl DisjointSets {
    /// Puts each unknown in a set of its own.
    pub(super) fn new(unknowns: u32) -> Self {
        Self { parents: (0..unknowns).collect() }
    }

    pub(super) fn join(&mut self, a: u32, b: u32) {
        let root_a = self.root(a);
        let root_b = self.root(b);
        self.parents[root_a.max(root_b) as usize] = root_a.min(root_b);
    }

    fn root(&mut self, mut unknown: u32) -> u32 {
        while self.parents[unknown as usize] != unknown {
            // Skipping a generation on the way keeps the trees shallow.
            let parent = self.parents[unknown as usize];
            let grandparent = self.parents[parent as usize];
            self.parents[unknown as usize] = grandparent;
            unknown = grandparent;
        }
        unknown
    }
}

/// The connected parts. A vector that is constant on each is in the null space of the matrix.
pub(super) struct Components {
    /// The component to which each unknown belongs.
    of_unknown: Vec<u32>,
    /// The number of unknowns of each component.
    sizes: Vec<f64>,
    /// The lowest unknown of each component.
    pub(super) roots: Vec<u32>,
}

impl Components {
    /// Numbers the sets in the order of their lowest unknowns.
    pub(super) fn new(mut sets: DisjointSets) -> Self {
        let mut components = Self { of_unknown: Vec::new(), sizes: Vec::new(), roots: Vec::new() };
        for unknown in 0..sets.parents.len() as u32 {
            // A root comes before the rest of its set, so their component already has its number.
            let root = sets.root(unknown);
            let component = if root == unknown {
                components.roots.push(root);
                components.sizes.push(0.0);
                components.count() as u32 - 1
            } else {
                components.of_unknown[root as usize]
            };
            components.sizes[component as usize] += 1.0;
            components.of_unknown.push(component);
        }
        components
    }

    pub(super) fn count(&self) -> usize {
        self.roots.len()
    }

    /// Removes a vector's part in the null space, by subtracting its mean over each component.
    pub(super) fn remove_means(&self, vector: &mut [f64]) {
        let mut sums = vec![0.0; self.count()];
        for (&component, value) in self.of_unknown.iter().zip(vector.iter()) {
            sums[component as usize] += value;
        }
        let means: Vec<f64> = sums.iter().zip(&self.sizes).map(|(sum, size)| sum / size).collect();
        for (&component, value) in self.of_unknown.iter().zip(vector) {
            *value -= means[component as usize];
        }
    }
}
