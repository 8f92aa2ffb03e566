"""One package for each kind of proposal. `suite` puts them together, and `building` trains them."""
