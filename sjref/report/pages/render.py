"""The one Jinja environment. Whatever a template prints is escaped, unless it is Markup that we made."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from sjref.english import counted, listed
from sjref.report.audit.citation import PAPER
from sjref.report.pages.prose import glossed, subscripts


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
    jinja.filters |= {"counted": counted, "listed": listed, "subscripts": subscripts, "glossed": glossed}
    jinja.globals["paper"] = PAPER
    return jinja


def render(template: str, **values: object) -> str:
    return environment().get_template(template).render(values)
