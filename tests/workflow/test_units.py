from stored_units import assert_units_are_udunits


def test_every_file_of_a_run_has_units_that_udunits_reads(quick_run):
    assert_units_are_udunits(quick_run[0] / "results")
