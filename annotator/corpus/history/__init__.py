"""A pair's changes as a graph, and the state that follows from them."""
