"""Plan many days, or one day many ways, on this machine or on a Dask cluster."""
