"""Pictures of rings, trees and routes, and where the nodes lie on the page."""
