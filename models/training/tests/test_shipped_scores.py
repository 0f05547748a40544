"""Holds the shipped graphs to their floors, in a runtime and with metrics that are not the studio's."""

import json
import os
from functools import cache
from pathlib import Path
from statistics import fmean

import pytest
from conftest import ROOT

from rescale_training.scores.__main__ import MEAN, score

pytestmark = pytest.mark.skipif("RESCALE_SHARED" not in os.environ, reason="needs the evaluation clips")


@cache
def rows(model):
    return score(ROOT / "models" / model, Path(os.environ["RESCALE_SHARED"]) / "data/eval")


def mean(model):
    return rows(model)[MEAN]


def assert_listed(model, figure):
    assert json.loads((ROOT / "models" / model / "model.json").read_text())["score"].startswith(f"{figure:.2f} dB")


@pytest.mark.parametrize(
    ("model", "floor"), [("mimo-vrn", 34.8), ("mimo-vrn-c", 34.3), ("lstm-vrn", 32), ("selfc", 32), ("selfc-large", 32)]
)
def test_a_lossless_model_meets_its_floors(model, floor):
    assert mean(model)["PSNR-Y"] >= floor
    assert mean(model)["small luma"] >= 44
    assert mean(model)["small RGB"] >= 36
    assert_listed(model, mean(model)["PSNR-Y"])


def test_the_centre_loss_steadies_a_group_at_little_cost():
    assert mean("mimo-vrn-c")["swing"] < mean("mimo-vrn")["swing"]
    assert mean("mimo-vrn-c")["PSNR-Y"] >= mean("mimo-vrn")["PSNR-Y"] - 0.5


def test_the_deeper_selfc_is_better():
    assert mean("selfc-large")["PSNR-Y"] > mean("selfc")["PSNR-Y"]


def test_cleanup_meets_its_floor():
    assert fmean(mean("cleanup").values()) >= 0.25
    assert_listed("cleanup", fmean(mean("cleanup").values()))


def test_selfc_codec_beats_lanczos():
    gains = {clip: fmean(row[f"Lanczos {qp}"] for qp in (22, 27, 32, 37)) for clip, row in rows("selfc-codec").items()}
    assert gains[MEAN] >= 1
    assert all(gain > 0 for gain in gains.values())
    assert_listed("selfc-codec", gains[MEAN])


@pytest.mark.parametrize("model", ["tvrn", "tvrn-s"])
def test_tvrn_beats_minterpolate(model):
    row = mean(model)
    assert row["between"] >= row["minterpolate's"] + 2
    assert row["small RGB"] >= 38
    assert all(row[f"gain {qp}"] > 0 for qp in (22, 27, 32, 37))
    assert_listed(model, row["between"])


def test_the_restoration_pays_through_hevc():
    assert all(mean("tvrn")[f"gain {qp}"] > mean("tvrn-s")[f"gain {qp}"] for qp in (22, 27, 32, 37))


def test_ristn_beats_plain_upscaling():
    row = mean("ristn")
    assert row["PSNR-Y"] >= row["bicubic"] + 1.5
    assert row["CRF gain"] >= 0
    assert_listed("ristn", row["PSNR-Y"])


def test_md_avsr_beats_its_pseudo_inverse_and_stays_consistent():
    row = mean("md-avsr")
    assert all(row[f"blur {blur}"] >= row[f"inverse {blur}"] + 0.8 for blur in (1, 2, 3))
    assert all(gain >= 0 for name, gain in row.items() if name.startswith("CRF gain"))
    assert all(each["consistency"] >= 50 for each in rows("md-avsr").values())
    assert_listed("md-avsr", row["blur 2"])


@pytest.mark.xfail(strict=True, reason="version 1 misses this floor: its card says by how much")
def test_selfc_codec_reaches_the_full_size_encode_at_qp_42():
    assert mean("selfc-codec")["full size at its 42"] >= 0
