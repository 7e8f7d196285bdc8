"""The explorer: a page on which to pan, slide and click through a study's voyages, or through one.

The page holds an index of the voyages and their figures. What is large comes in parts, which the
page loads when it needs them: a voyage's routes, a week of weather, or a raster of closed cells.
`static/` has the page itself, whose scripts draw with Plotly.
"""

from pathlib import Path

STATIC = Path(__file__).with_name("static")
