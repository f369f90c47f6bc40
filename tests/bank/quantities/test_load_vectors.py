import pytest

import grader

# EAαΔT is 30,000 ksi × 2 in² × 6.5e-6 × 100 = 39 kip.
HEATED = """
format: 1
id: heated
title: Heated
model:
  nodes: {1: [0 in], 2: [40 in]}
  elements: {1: {nodes: [1, 2], E: 30000 ksi, A: 2 in^2, alpha: 6.5e-6 /degF, dT: 100 degF}}
  supports: {1: pin}
questions:
  F: {ask: reduced_load_vector(), unit: kip}
"""


@pytest.mark.parametrize("units", ["", "units: {length: in, force: kip}\n"])
def test_the_zero_of_the_temperature_scale_puts_no_load_on_a_structure(units, tmp_path):
    (tmp_path / "heated.yaml").write_text(HEATED + units, "utf-8")
    assert grader.solve(tmp_path / "heated.yaml")[0]["value"] == pytest.approx([39])
