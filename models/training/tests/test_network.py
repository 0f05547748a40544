import numpy as np
import pytest
import torch
from PIL import Image

from rescale_training.export import check_graph, receptive_field
from rescale_training.muon import orthogonalise
from rescale_training.networks.haar import haar
from rescale_training.networks.mimo_vrn import MimoVrn, MimoVrnConfig
from rescale_training.onnx_graph import OneWay, export_graph
from rescale_training.pictures import bicubic_shrink

CONFIG = MimoVrnConfig(frames=5, width=8, couplings=2, coupling_blocks=1, predictor_blocks=1)


def randomised(network, spread=0.1):
    """With no layer left at zero, so that every path carries a signal."""
    torch.manual_seed(0)
    for parameter in network.parameters():
        torch.nn.init.normal_(parameter, std=spread)
    return network.eval()


@pytest.fixture
def network():
    return randomised(MimoVrn(CONFIG))


def test_haar_gives_the_block_mean_and_no_detail_for_a_flat_block():
    low, high = haar(torch.rand(1, 3, 2, 3).repeat_interleave(4, 2).repeat_interleave(4, 3))
    assert low.shape == (1, 3, 2, 3)
    assert high.abs().max() < 1e-6


def test_training_starts_from_the_block_mean():
    source = torch.rand(5, 3, 8, 12)
    torch.testing.assert_close(MimoVrn(CONFIG).eval().down(source), torch.nn.functional.avg_pool2d(source, 4))


def test_the_couplings_invert_exactly(network):
    source = torch.rand(5, 3, 16, 20)
    torch.testing.assert_close(network.merge(*network.split(source)), source)


def test_frames_mix_within_a_group_and_never_across_groups(network):
    source = torch.rand(10, 3, 8, 8, requires_grad=True)
    network.down(source)[0].sum().backward()
    assert (source.grad.flatten(1).abs().sum(1) > 0).tolist() == [True] * 5 + [False] * 5


@pytest.mark.parametrize(("direction", "unit_in", "unit_out"), [("down", 4, 1), ("up", 1, 4)])
def test_the_receptive_field_is_exactly_how_far_a_pixel_sees(network, direction, unit_in, unit_out):
    frames = torch.rand(5, 3, unit_in, 40 * unit_in, dtype=torch.float64, requires_grad=True)
    OneWay(network.double(), direction)(frames)[..., :unit_out].square().sum().backward()
    farthest = frames.grad.abs().sum((0, 1, 2)).nonzero().max().item() // unit_in
    assert farthest == receptive_field(network.float(), direction)


def test_the_export_check_passes_its_own_graph_and_catches_other_weights(network):
    graph = export_graph(network, "down").SerializeToString()
    check_graph(graph, network, "down")
    assert b"rescale_training" not in graph
    network.couplings[0].update.layers[-1].bias.data += 0.1
    with pytest.raises(RuntimeError, match="away from PyTorch"):
        check_graph(graph, network, "down")


def test_bicubic_agrees_with_pillow_inside_the_edges():
    picture = torch.rand(48, 64, generator=torch.Generator().manual_seed(1))
    expected = np.array(Image.fromarray(picture.numpy()).resize((16, 12), Image.Resampling.BICUBIC))
    np.testing.assert_allclose(bicubic_shrink(picture, 4)[2:-2, 2:-2], expected[2:-2, 2:-2], atol=1e-5)


@pytest.mark.parametrize("shape", [(2, 8, 40), (2, 40, 8)])
def test_muon_evens_out_the_singular_values(shape):
    values = torch.linalg.svdvals(orthogonalise(1e-3 * torch.randn(shape, generator=torch.Generator().manual_seed(2))))
    assert 0.6 < values.min() <= values.max() < 1.25
