"""The units in our NetCDF files, read by the UDUNITS library itself."""

import pytest
import xarray as xr


def assert_units_are_udunits(folder):
    cf_units = pytest.importorskip("cf_units", reason="it has wheels for x86-64 only")
    files, invalid = list(folder.rglob("*.nc")), []
    for file in files:
        dataset = xr.load_dataset(file, decode_timedelta=False)
        for name, holder in {"the file": dataset, **dataset.variables}.items():
            try:
                assert not cf_units.Unit(holder.attrs.get("units", "1")).is_unknown()
            except (ValueError, AssertionError):
                invalid.append((file.name, name, holder.attrs["units"]))
    assert files and not invalid, invalid
