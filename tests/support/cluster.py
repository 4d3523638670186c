"""A Dask cluster on loopback. Importing this skips the test module if Dask is missing."""

import pytest

distributed = pytest.importorskip("distributed")


def local_cluster(folder, **shape):
    return distributed.LocalCluster(
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(folder),
        silence_logs=60,
        **shape,
    )
