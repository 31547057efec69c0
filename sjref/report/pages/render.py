"""The one Jinja environment. Whatever a template prints is escaped, unless it is Markup that we made."""

import re
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from sjref.english import counted


@cache
def environment() -> Environment:
    jinja = Environment(
        loader=PackageLoader("sjref.report.pages"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    jinja.filters["counted"] = counted
    jinja.filters["subscripts"] = subscripts
    return jinja


def subscripts(text: str) -> Markup:
    """Our own plain formulas, with `A_D` and `2^N` set as subscript and superscript."""
    script = r"(?:\{([^{}]+)\}|([^\W_]+)\b)"
    lowered = re.sub(rf"(?<![\w.])([^\W\d_])_{script}", r"\1<sub>\2\3</sub>", str(escape(text)))
    return Markup(re.sub(rf"\^{script}", r"<sup>\1\2</sup>", lowered))


def render(template: str, **values: object) -> str:
    return environment().get_template(template).render(values)
