"""nbgrader for notebooks whose kernel is petitpas. It goes in the course's folder."""

from traitlets.config import Config

c: Config  # nbgrader supplies it.

# What students find in the place of a solution. nbgrader stops at a language that has none.
c.ClearSolutions.code_stub = {"petitpas": "# YOUR ANSWER HERE"}
