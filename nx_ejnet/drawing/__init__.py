"""Pictures of marked graphs, and where their nodes lie on the page."""
