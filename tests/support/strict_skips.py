"""A pytest plugin. Where CI is set, a skipped test fails, since it would pass unnoticed."""

import os

import pytest

from tests.support.shared_data import EXCUSE


def failed_if_skipped(report):
    if os.environ.get("CI") and report.skipped and EXCUSE not in str(report.longrepr):
        report.outcome = "failed"
        report.longrepr = f"No test may be skipped in CI: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return failed_if_skipped((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return failed_if_skipped((yield))
