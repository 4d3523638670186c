import signal

import pytest

from ssx_verify.compute.workers import usable_cores

# A script's background job starts with SIGINT ignored, and every child would inherit that.
# The tests of Ctrl-C would then wait for processes that never hear it.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One to spare, since many tests wait for another process."""
    return usable_cores() + 1
