"""Formulas as Word's own equations (OMML)."""

import re
from xml.sax.saxutils import escape

from .formula import Brackets, Fraction, Node, Row, Script, Word

NAMESPACES = (
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
)
MATH_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
OPERATORS = ("=", "+", "−", "·", "×", "≥", "≤", "<", ">")


def _tag(name: str, row: Row) -> str:
    return f"<m:{name}>{''.join(map(_node, row))}</m:{name}>"


def _node(node: Node) -> str:
    if isinstance(node, Word):
        if node.text.strip() in OPERATORS:  # Word spaces them, and breaks a long line at them
            return f"<m:r>{MATH_FONT}<m:t>{escape(node.text.strip())}</m:t></m:r>"
        # LibreOffice sets plain text flush left in a fraction, but takes a sign or a word ("lim") for a command.
        upright = '<m:sty m:val="p"/>' if re.fullmatch(r"[\d.,]+|[A-Za-zα-ω]", node.text) else "<m:nor/>"
        style = "" if node.italic else f"<m:rPr>{upright}</m:rPr>"
        return f'<m:r>{style}{MATH_FONT}<m:t xml:space="preserve">{escape(node.text)}</m:t></m:r>'
    if isinstance(node, Script):
        name = "sup" if node.raised else "sub"
        return f"<m:s{name.title()}>{_tag('e', node.base)}{_tag(name, node.script)}</m:s{name.title()}>"
    if isinstance(node, Fraction):
        return f"<m:f>{_tag('num', node.over)}{_tag('den', node.under)}</m:f>"
    if isinstance(node, Brackets):
        signs = f'<m:dPr><m:begChr m:val="{node.signs[0]}"/><m:endChr m:val="{node.signs[1]}"/></m:dPr>'
        return f"<m:d>{signs}{_tag('e', node.body)}</m:d>"
    degree = _tag("deg", (Word(node.degree),)) if node.degree else '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
    return f"<m:rad>{degree}{_tag('e', node.body)}</m:rad>"


def omml(row: Row) -> str:
    """An equation on a line of its own. A sign at either end gets an empty operand, for LibreOffice."""
    blank = (Word("\u200b"),)
    signs = [Word(f" {sign} ") for sign in OPERATORS]
    row = (*blank * (row[0] in signs), *row, *blank * (row[-1] in signs))
    return f"<m:oMathPara {NAMESPACES}>{_tag('oMath', row)}</m:oMathPara>"
