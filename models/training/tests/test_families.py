"""What defines each compact family."""

import pytest
import torch
from conftest import ROOT
from test_network import randomised

from rescale_training.checkpoint import Checkpoint
from rescale_training.config import read_config
from rescale_training.errors import InputError
from rescale_training.first_weights import first_weights
from rescale_training.networks.lstm_vrn import LstmVrn, LstmVrnConfig
from rescale_training.networks.mixture import Component, draw, surprise
from rescale_training.networks.selfc import Selfc, SelfcConfig
from rescale_training.objectives.lossless import off_centre


def lstm_vrn():
    return randomised(LstmVrn(LstmVrnConfig(8, couplings=2, coupling_blocks=1, memory_width=4, predictor_blocks=1)))


def selfc(couplings=2):
    return Selfc(SelfcConfig(7, 8, couplings, coupling_blocks=1, prior_blocks=1, components=3)).eval()


def frames_read(run, frames):
    frames.requires_grad_()
    run(frames).square().sum().backward()
    return (frames.grad.flatten(1).abs().sum(1) > 0).tolist()


def test_lstm_vrn_shrinks_each_frame_alone_and_restores_it_from_seven():
    network = lstm_vrn()
    assert frames_read(lambda source: network.down(source)[1], torch.rand(3, 3, 8, 8)) == [False, True, False]
    assert frames_read(lambda small: network.up(small)[1], torch.rand(14, 3, 2, 2)) == [False] * 7 + [True] * 7


def test_lstm_vrn_trains_on_what_it_restores_at_a_clips_edge():
    network, small = lstm_vrn(), torch.rand(7, 3, 4, 4)
    torch.testing.assert_close(network.rehearse(small, small, 7)[0][1:2], network.up(small[[0, 0, 0, 1, 2, 3, 4]]))


def test_selfc_inverts_exactly():
    network, source = randomised(selfc(), 0.03), torch.rand(7, 3, 8, 12)
    torch.testing.assert_close(network.merge(*network.split(source)), source)


def test_a_grown_network_starts_as_the_one_that_it_grew_from(tmp_path):
    small, large, frames = randomised(selfc()), selfc(4), torch.rand(7, 3, 4, 4)
    for name, network in ("small", small), ("large", large):
        Checkpoint({}, 1, 1.0, network.state_dict(), []).save(tmp_path / name)
    large.load_state_dict(first_weights(large, tmp_path / "small"), strict=False)
    torch.testing.assert_close(large.up(frames), small.up(frames))
    with pytest.raises(InputError, match=r"no place for its couplings\.1\.shift"):
        first_weights(small, tmp_path / "large")


def test_a_shipped_package_gives_its_weights_back():
    network = read_config(ROOT / "models/training/configs/mimo-vrn-c.toml").make_network()
    weights = first_weights(network, ROOT / "models/mimo-vrn")
    assert all(tensor.any() for tensor in weights.values())
    with pytest.raises(InputError, match="it holds another network"):
        first_weights(selfc(), ROOT / "models/mimo-vrn")


def test_the_mixture_agrees_with_pytorchs_own():
    torch.manual_seed(0)
    weights, (means, logs), latent = torch.rand(3).softmax(0), torch.randn(2, 3, 5), torch.randn(5)
    mixture = [
        Component(*(value.view(1, -1, 1, 1) for value in part)) for part in zip(weights, means, logs, strict=True)
    ]
    kinds = torch.distributions
    reference = kinds.MixtureSameFamily(
        kinds.Categorical(weights), kinds.Independent(kinds.Normal(means, logs.exp()), 1)
    )
    torch.testing.assert_close(draw(mixture).flatten(), reference.mean)
    constant = torch.tensor(2 * torch.pi).log() / 2
    torch.testing.assert_close(surprise(mixture, latent.view(1, 5, 1, 1)) + constant, -reference.log_prob(latent) / 5)


def test_the_centre_loss_pulls_each_frame_to_its_groups_mean():
    errors = torch.tensor([[1.0, 2, 6]], requires_grad=True)
    off_centre(errors).sum().backward()
    assert errors.grad.tolist() == [[-1, -1, 1]]
