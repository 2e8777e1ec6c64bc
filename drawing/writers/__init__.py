"""Translate a placed sheet to DXF, SVG and PDF. They place nothing, so they cannot disagree."""
