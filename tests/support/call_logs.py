"""A call log small enough to fit by hand, and the real data where it lies beside the checkout."""

from pathlib import Path

import pytest

DATA = Path(__file__).parents[3] / "shared" / "data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the real data is not in ../shared/data")

LOG = """priority,q_time,outcome,ser_time
0,0,AGENT,20
0,30,AGENT,21
0,70,AGENT,0
0,20,HANG,0
0,50,HANG,
0,0,HANG,0
1,5,PHANTOM,0
2,10,AGENT,9999
2,41,HANG,0
"""
