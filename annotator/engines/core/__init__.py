"""What all engines share: their interface, proposals, the memory of a project, the classifier and the lattice."""
