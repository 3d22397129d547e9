"""Writes the marts, the list as CSV, the report and a manifest to the export folder."""

from profit_targeting.exports.export import run

__all__ = ["run"]
