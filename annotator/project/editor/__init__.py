"""The pair on screen: its state, its view, the edits on it, what is offered for it, and looking ahead."""
