"""One self-contained HTML page. It displays the marts, and computes no figure of its own."""

from profit_targeting.report.page import MARTS, render

__all__ = ["MARTS", "render"]
