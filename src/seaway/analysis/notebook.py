"""How a notebook shows a result: its figures, its map and its notes."""

import base64
from typing import cast

import jinja2

from seaway.analysis.display import number
from seaway.analysis.route_map import VoyageFigure
from seaway.solver.result import Result

_TEMPLATE = """\
<div class="seaway-result">
<p><strong>{{ result._title }}</strong>{{ " (synthetic weather)" if result.synthetic }}</p>
{% if result.reason %}<p>{{ result.reason }}</p>{% endif %}
<div style="display: flex; flex-wrap: wrap; gap: 1em; align-items: flex-start">
<table style="width: auto">
{% for name, value in figures.items() %}<tr><th>{{ name }}</th><td>{{ value }}</td></tr>
{% endfor %}</table>
{% if picture %}
<img alt="A map of the route" style="max-width: min(100%, 640px)"
src="data:image/png;base64,{{ picture }}">
{% endif %}
</div>
<ul>{% for note in result.notes %}<li>{{ note }}</li>{% endfor %}</ul>
</div>
"""


def result_html(result: Result) -> str:
    """The rows are named as the result's attributes are."""
    figures = {
        name: number(value) if isinstance(value, float) else value
        for name, value in result.to_dict().items()
        if value is not None and name not in ("reason", "notes", "synthetic")
    }
    png = cast(VoyageFigure, result.plot())._repr_png_() if result.status == "ok" else b""
    template = jinja2.Environment(autoescape=True).from_string(_TEMPLATE)
    return template.render(result=result, figures=figures, picture=base64.b64encode(png).decode())
