"""The networks that lay restored frames over one another."""

import json
from dataclasses import replace
from itertools import permutations

import pytest
import torch
from conftest import ROOT
from test_families import frames_read
from test_network import randomised
from torch.nn.functional import interpolate

from rescale_training.config import read_config
from rescale_training.export import check_graph, macs_per_pixel
from rescale_training.first_weights import first_weights
from rescale_training.footage import read_footage
from rescale_training.networks.aligned_lstm_vrn import AlignedLstmVrn, AlignedLstmVrnConfig
from rescale_training.networks.aligned_mimo_vrn import AlignedMimoVrn, AlignedMimoVrnConfig
from rescale_training.networks.alignment import Alignment
from rescale_training.onnx_graph import export_graph
from rescale_training.pictures import bicubic_shrink

CONFIGS = ROOT / "models/training/configs"


def lstm_vrn():
    return randomised(AlignedLstmVrn(AlignedLstmVrnConfig(8, 2, 1, 1, memory_width=4, fusion_blocks=1)))


def mimo_vrn():
    return randomised(AlignedMimoVrn(AlignedMimoVrnConfig(5, 8, 2, 1, 1, fusion_blocks=1)))


def version_1_and_start_of_2(model):
    networks = [read_config(CONFIGS / f"{name}.toml").make_network() for name in (model, f"{model}-2-stage-1")]
    for network in networks:
        network.load_state_dict(first_weights(network, ROOT / "models" / model))
    return networks


def clouds_seen_from(places):
    """Luma, with the camera at each place. Places count half pixels."""
    torch.manual_seed(0)
    clouds = sum(interpolate(torch.rand(1, 3, side, side), 256, mode="bicubic") / 3 for side in (8, 20, 50))
    crops = [clouds[..., 32 + y : 224 + y, 32 + x : 224 + x] for x, y in places]
    return Alignment().luma(bicubic_shrink(torch.cat(crops), 2))


@pytest.mark.parametrize(("across", "down"), [(1, 0), (-3, 5), (11, -6)])
def test_flow_finds_a_shift_of_half_pixels(across, down):
    flow = Alignment().flow(clouds_seen_from([(across, down), (0, 0)]), [(0, 1)])
    assert flow.flatten(2).median(2).values[0].tolist() == pytest.approx([across / 2, down / 2], abs=0.1)


def test_chains_find_the_shift_of_every_pair_in_each_group():
    pan, shake = [(-22, 9), (-11, 5), (0, 0), (9, -6), (20, -9)], [(0, 0), (3, 1), (-2, 4), (1, 1), (0, -5)]
    places = torch.tensor(pan + shake)
    chains = Alignment().chains(clouds_seen_from(pan + shake), 5)
    found = {pair: flow for pairs, flows in chains for pair, flow in zip(pairs, flows, strict=True)}
    assert sorted(found) == [*permutations(range(5), 2), *permutations(range(5, 10), 2)]
    for (first, last), flow in found.items():
        shift = (places[first] - places[last]) / 2
        assert flow.flatten(1).median(1).values.tolist() == pytest.approx(shift.tolist(), abs=0.2)


def test_a_chain_reads_each_link_where_the_one_before_ends(monkeypatch):
    # Each frame is 10% wider than the one before, about its left edge.
    columns = torch.arange(0.0, 128, 2)
    stretch = torch.stack([0.1 * columns, 0 * columns]).view(1, 2, 1, -1)
    monkeypatch.setattr(Alignment, "flow", lambda _, luma, pairs: stretch.expand(len(pairs), -1, -1, -1))
    *_, (pairs, flow) = Alignment().chains(torch.zeros(4, 1, 2, 128), 4)
    assert pairs == [(0, 3), (3, 0)]
    assert (flow[:, 0, 0, 30] / columns[30]).tolist() == pytest.approx([1.1**3 - 1, 1.1**-3 - 1], abs=0.005)


def test_lstm_vrn_shrinks_each_frame_alone_and_restores_it_from_seven():
    network = lstm_vrn()
    assert frames_read(lambda source: network.down(source)[1], torch.rand(3, 3, 8, 8)) == [False, True, False]
    read = frames_read(lambda small: network.refine(network.up(small))[1], torch.rand(14, 3, 2, 2))
    assert read == [False] * 7 + [True] * 7


@pytest.mark.parametrize(("group", "place", "window"), [(7, 1, [0, 0, 0, 1, 2, 3, 4]), (1, 0, [0] * 7)])
def test_lstm_vrn_trains_on_what_it_restores_at_a_clips_edge(group, place, window):
    network, small = lstm_vrn(), torch.rand(group, 3, 4, 4, generator=torch.Generator().manual_seed(0))
    expected = network.refine(network.up(small[window]).clamp(0, 1))
    torch.testing.assert_close(network.rehearse(small, small, group)[0][place : place + 1], expected)


def test_mimo_vrn_aligns_the_frames_of_one_group_only():
    refiner = mimo_vrn().refiner
    assert frames_read(lambda restored: refiner(restored)[6], torch.rand(10, 3, 8, 8)) == [False] * 5 + [True] * 5


def test_mimo_vrn_exports_as_it_computes():
    network = mimo_vrn()
    check_graph(export_graph(network, "up").SerializeToString(), network, "up")


@torch.no_grad()
def test_mimo_vrn_starts_as_version_1():
    first, second = version_1_and_start_of_2("mimo-vrn")
    source = torch.rand(5, 3, 8, 8, generator=torch.Generator().manual_seed(0))
    torch.testing.assert_close(second.up(second.down(source)), first.up(first.down(source)))
    assert macs_per_pixel(second, "up") <= 50_000


@torch.no_grad()
def test_lstm_vrn_starts_from_the_couplings_of_version_1():
    first, second = version_1_and_start_of_2("lstm-vrn")
    source = torch.rand(1, 3, 8, 8, generator=torch.Generator().manual_seed(0))
    torch.testing.assert_close(second.split(source), first.split(source))


@pytest.mark.parametrize(("name", "restoring"), [("lstm-vrn-2", ["up", "refine"]), ("mimo-vrn-2", ["up"])])
@torch.no_grad()
def test_a_package_of_version_2_gives_all_its_weights_back(name, restoring):
    network, package = read_config(CONFIGS / f"{name}-stage-2.toml").make_network(), ROOT / "models" / name
    assert all(tensor.any() for tensor in first_weights(network, package).values())
    manifest = json.loads((package / "model.json").read_text())
    assert manifest["macsPerPixel"]["up"] == sum(macs_per_pixel(network, graph) for graph in restoring)


def test_every_step_with_single_frames_also_teaches_the_window(data):
    config = read_config(CONFIGS / "lstm-vrn-2-stage-1.toml")
    config = replace(config, sampling=replace(config.sampling, patch=16, singles_per_step=2))
    objective = config.make_objective(lstm_vrn())
    windows, singles = next(objective.batches([read_footage(data / "clip.mkv", 8)], iter(["seed"])))
    assert (windows.shape, singles.shape) == ((1, 7, 3, 16, 16), (2, 1, 3, 24, 24))
    objective(windows, singles)[0].backward()
    assert all(parameter.grad.any() for parameter in objective.parameters())
