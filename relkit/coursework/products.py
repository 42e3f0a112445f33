"""A Markdown rule for students' text: the stars in 0.95*0.9*0.9 are signs, not emphasis."""

from mistune import InlineParser, Markdown

_SIGN = r"(?<=[\w)\]])\*(?=\w)|(?<=[\d)\]])\*{1,2}(?=[\d(])"


def keep_products(md: Markdown) -> None:
    md.inline.register("product", _SIGN, InlineParser.parse_escape, before="emphasis")
