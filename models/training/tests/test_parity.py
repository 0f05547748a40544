"""Holds the paper configurations to the authors' networks, by way of checkpoints in the authors' format."""

import os

import pytest
import torch
from conftest import ROOT
from parity import authors_tensors, expected, uniform

from rescale_training.config import read_config
from rescale_training.convert import load_tensors, read_tensors
from rescale_training.networks.lstm_vrn import WINDOW
from rescale_training.networks.mixture import draw
from rescale_training.networks.paper.surrogate import AUTHORS_NAME, Surrogate

pytestmark = pytest.mark.skipif("RESCALE_SHARED" not in os.environ, reason="needs the parity fixtures")


@pytest.fixture(autouse=True)
def no_gradients():
    with torch.no_grad():
        yield


def assert_matches(actual, wanted):
    torch.testing.assert_close(actual.reshape(wanted.shape), wanted, rtol=0, atol=1e-4)


def loaded(tmp_path, config, fixture):
    """Also checks the way down, which all of them share."""
    torch.save(authors_tensors(fixture), tmp_path / "authors.pth")
    network = read_config(ROOT / f"models/training/configs/paper/{config}.toml").make_network().eval()
    load_tensors(network.authors_parts(), read_tensors(tmp_path / "authors.pth"), fixture)
    wanted = expected(fixture)
    small, latent = network.split(wanted["hr"])
    assert_matches(small, wanted["lr"])
    assert_matches(latent, wanted["z"])
    return network, wanted


@pytest.mark.parametrize(("config", "fixture"), [("mimo-vrn",) * 2, ("mimo-vrn-c", "mimo-vrn"), ("selfc-codec",) * 2])
def test_a_network_that_predicts_one_latent(tmp_path, config, fixture):
    network, wanted = loaded(tmp_path, config, fixture)
    assert_matches(network.predict(wanted["lr_q"]), wanted["z_pred"])
    assert_matches(network.up(wanted["lr_q"]), wanted["restored"])


def test_lstm_vrn(tmp_path):
    network, wanted = loaded(tmp_path, "lstm-vrn", "lstm-vrn")
    small, places = wanted["lr_q"], range(WINDOW)
    for recurrence, name in zip(network.recurrences, ("feat_fwd", "feat_bwd"), strict=True):
        assert_matches(recurrence(small, places), wanted[name])
    assert_matches(network.predict(small, places), wanted["z_pred"])
    windows = (torch.arange(7)[:, None] + torch.arange(-3, 4)).clamp(0, 6)
    assert_matches(network.up(small[windows.flatten()]), wanted["restored"])


@pytest.mark.parametrize("name", ["selfc-small", "selfc-large"])
def test_selfc(tmp_path, name):
    network, wanted = loaded(tmp_path, name, name)
    small = wanted["lr_q"]
    assert_matches(network.head(network.widen(network.prior(small))), wanted["mixture"])
    mixture = network.mixture(small)
    assert_matches(draw(mixture), wanted["z_pred"])
    assert_matches(network.up(small), wanted["restored"])
    assert_matches(network.prior[1](uniform("probe", [7, 64, 37, 50]).float())[..., 0, 0], wanted["attn_probe"])

    # The authors draw five values where we draw one, which is their sum, brought back to a variance of 1.
    spreads = torch.stack([part.weight * part.deviation for part in mixture], 2)
    noise = (spreads * uniform("eps", [7, 48, 5, 4, 6]).float()).sum(2) / spreads.norm(dim=2)
    assert_matches(draw(mixture, noise), wanted["z_pred_eps"])
    assert_matches(network.up(small, noise), wanted["restored_eps"])


def test_ristn(tmp_path):
    torch.save(authors_tensors("ristn"), tmp_path / "authors.pth")
    network, wanted = read_config(ROOT / "models/training/configs/paper/ristn.toml").make_network(), expected("ristn")
    load_tensors(network.eval().authors_parts(), read_tensors(tmp_path / "authors.pth"), "ristn")
    spatial = network.spatial(wanted["lr_q"])
    assert_matches(spatial, wanted["spatial"])
    assert_matches(network.temporal(spatial), wanted["temporal"])
    assert_matches(network.up(wanted["lr_q"]), wanted["restored"])


def test_the_codec_surrogate():
    surrogate, wanted = Surrogate(3), expected("selfc-surrogate")
    load_tensors({f"{AUTHORS_NAME}.suggrogate_net": surrogate.blocks}, authors_tensors("selfc-surrogate"), "surrogate")
    assert_matches(surrogate(wanted["lr_q"]), wanted["out"])
