import fcntl
import resource
import subprocess
import sys

import netCDF4
import numpy as np
import pytest
import xarray as xr
from stored_units import assert_units_are_udunits

from ppipe.artifacts.netcdf import (
    FORMAT_VERSION,
    join_complex,
    read_dataset,
    split_complex,
    write_dataset,
)
from ppipe.artifacts.provenance import Provenance
from ppipe.errors import PpipeError

PRESSURE = np.random.default_rng(0).normal(size=(4000, 2)) @ [1, 1j]
WRITE = """
import pathlib, sys, xarray
from ppipe.artifacts import netcdf
from ppipe.artifacts import provenance
data = xarray.Dataset({"elapsed": ("n", [1.0, 2.0], {"units": "s"})})
netcdf.write_dataset(pathlib.Path(sys.argv[1]), data, "design", provenance.Provenance())
netcdf.read_dataset(pathlib.Path(sys.argv[-1]))
"""


def response():
    return xr.Dataset(
        split_complex("pressure", "frequency", PRESSURE, "Pa"),
        coords={"wall": ["diaphragm", "fin"]},
        attrs={"watertight": True, "absent": None, "name": "tréble"},
    )


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "ré sults" / "response.nc"
    write_dataset(path, response(), "response", Provenance())
    return path


def test_a_dataset_comes_back_exactly(path):
    read = read_dataset(path, "response")
    np.testing.assert_array_equal(join_complex(read, "pressure"), PRESSURE)
    assert list(read.wall) == ["diaphragm", "fin"]
    assert (read.watertight, read.attrs["name"], read.pressure_imag.units) == (1, "tréble", "Pa")


def test_other_programs_read_the_file(path):
    with netCDF4.Dataset(path) as file:
        np.testing.assert_array_equal(file["pressure_real"][:], PRESSURE.real)
        assert (file.format_version, file.ppipe_kind) == (FORMAT_VERSION, "response")


def test_another_process_in_another_folder_writes_the_same_bytes(tmp_path, monkeypatch):
    here, there = tmp_path / "a.nc", tmp_path / "elsewhere" / "b.nc"
    monkeypatch.setattr(sys, "argv", ["", str(here)])
    exec(WRITE)
    subprocess.run([sys.executable, "-c", WRITE, there], check=True)
    assert here.read_bytes() == there.read_bytes()
    assert read_dataset(there).elapsed.dtype == float  # seconds are not decoded as a duration


def test_reading_takes_no_file_lock(path, monkeypatch):
    monkeypatch.delenv("HDF5_USE_FILE_LOCKING")
    with path.open("rb") as holder:
        fcntl.flock(holder, fcntl.LOCK_EX)
        reader = subprocess.run([sys.executable, "-c", WRITE, path.with_name("other.nc"), path])
    assert reader.returncode == 0


def test_a_variable_without_units_is_a_bug(tmp_path):
    with pytest.raises(ValueError, match="without units: phi"):
        write_dataset(tmp_path / "a.nc", xr.Dataset({"phi": ("n", [1.0])}), "design", Provenance())


def test_running_out_of_room_names_the_cause_and_keeps_the_old_file(path):
    before, limits = path.read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, limits[1]))
    try:
        with pytest.raises(PpipeError, match=r"response\.nc: it passes the limit"):
            write_dataset(path, response(), "response", Provenance())
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("kept", [0, 3, 100, 5000, -1])
def test_a_truncated_file_is_named_with_the_fix(path, kept):
    path.write_bytes(path.read_bytes()[:kept])
    with pytest.raises(PpipeError, match=r"response\.nc is truncated or damaged\. Delete it"):
        read_dataset(path, "response")


def test_one_flipped_bit_in_the_data_is_noticed(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 1
    path.write_bytes(data)
    with pytest.raises(PpipeError, match="damaged"):
        read_dataset(path, "response")


@pytest.mark.parametrize("flavour", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_another_programs_file_is_refused(path, flavour):
    xr.Dataset({"rain": ("day", [1.0])}).to_netcdf(path, format=flavour)
    with pytest.raises(PpipeError, match=r"response\.nc is a NetCDF file that ppipe did not write"):
        read_dataset(path, "response")


def test_a_file_that_is_not_netcdf_is_refused(path):
    path.write_text("frequency,pressure\n")
    with pytest.raises(PpipeError, match=r"response\.nc is not a NetCDF file\. Move it"):
        read_dataset(path, "response")


def test_a_file_of_another_kind_is_refused(path):
    with pytest.raises(PpipeError, match="is a response file, not a mesh file"):
        read_dataset(path, "mesh")


def test_a_newer_format_is_refused(path):
    with netCDF4.Dataset(path, "a") as file:
        file.format_version = FORMAT_VERSION + 1
    with pytest.raises(PpipeError, match=rf"version {FORMAT_VERSION + 1}, .* Upgrade ppipe"):
        read_dataset(path, "response")


def test_a_decibel_is_stored_by_its_definition_and_the_dataset_is_left_as_it_was(tmp_path):
    dataset = xr.Dataset({"level": ("frequency", [1.0], {"units": "dB"})})
    write_dataset(tmp_path / "a.nc", dataset, "response", Provenance())
    assert dataset.level.attrs == {"units": "dB"}
    assert_units_are_udunits(tmp_path)
