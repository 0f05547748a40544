"""`live` version 2: its data at 8 and 10 bits, its two exits and its package."""

import json
import random
from dataclasses import replace

import onnx
import onnxruntime
import pytest
import torch
from conftest import ROOT
from test_network import randomised
from torch.nn import functional

from rescale_training.adaptation import CHROMA_WEIGHT, LIGHT_WEIGHT, Live2Step
from rescale_training.codec.encoders import through_crf
from rescale_training.codec.signals import hlg, pq, to_signal
from rescale_training.codec.yuv import Planes
from rescale_training.config import read_config
from rescale_training.drawing import drawn_clip
from rescale_training.export import package_files
from rescale_training.first_weights import first_weights
from rescale_training.footage import read_footage
from rescale_training.live_graphs import rounded
from rescale_training.muon import MOMENTUM
from rescale_training.networks.live_2 import FINE_GAIN, KNEE, Bands, FilterBank
from rescale_training.objectives.live_2_clips import QUARTERS, Encoding, degrade

CONFIG = read_config(ROOT / "models/training/configs/live-2-stage-1.toml")
FOOTAGE = [read_footage(ROOT / "public/demo-city.mp4", 2)]


def small_objective(**changes):
    sampling = replace(CONFIG.sampling, clip_frames=2, pool_clips=32, patch=16, **changes)
    return replace(CONFIG, sampling=sampling).make_objective(CONFIG.make_network())


@pytest.fixture(scope="module")
def network():
    return randomised(CONFIG.make_network(), 0.05)


@pytest.fixture(scope="module")
def files(network):
    return package_files(network, CONFIG.package, "")


def test_the_transfer_curves_meet_the_levels_of_bt_2408():
    torch.testing.assert_close(
        hlg(torch.tensor([0, 1 / 12, 0.265, 1])), torch.tensor([0, 0.5, 0.75, 1]), atol=1e-3, rtol=0
    )
    torch.testing.assert_close(
        pq(torch.tensor([0, 0.0203, 0.1, 1])), torch.tensor([0, 0.58, 0.752, 1]), atol=1e-3, rtol=0
    )


def test_full_range_reaches_from_0_to_255():
    black_and_white = torch.tensor([0.0, 1]).view(2, 1, 1, 1).repeat(1, 3, 2, 2)
    luma, chroma = to_signal(black_and_white, "full", random.Random(0))
    assert luma[:, 0, 0, 0].round().tolist() == [0, 255]
    assert chroma.round().unique().tolist() == [128]


@pytest.mark.parametrize("codec", ["hevc", "av1"])
def test_ten_bits_keep_a_ramp_that_eight_cannot(codec):
    ramp = Planes((100 + torch.arange(72) / 4).expand(2, 1, 64, 72), torch.full((2, 2, 32, 36), 120.25))
    eight, ten = (through_crf(ramp, codec, 8, True, depth=depth) for depth in (8, 10))
    assert (ten.luma - ramp.luma).abs().mean() < 0.6 * (eight.luma - ramp.luma).abs().mean()
    assert (ten.chroma.median(), eight.chroma.median()) == (120.25, 120)


@pytest.mark.parametrize(("depth", "remainders"), [(8, [0]), (10, [0, 1, 2, 3])])
def test_a_clip_keeps_its_depth_and_tells_its_range_of_scales(depth, remainders):
    rng = random.Random(0)
    source = to_signal(drawn_clip("shapes", 128, 2, rng), "hlg", rng)
    clip = degrade(source, Encoding("hevc", scale=2, depth=depth), rng)
    assert (clip.upscaled % QUARTERS).unique().tolist() == (clip.source % QUARTERS).unique().tolist() == remainders
    assert clip.ranges.tolist() == [2]


def test_the_fine_bands_are_luma_minus_its_blur():
    luma, taps = torch.rand(1, 1, 12, 12), torch.tensor([1, 2, 1]) / 4
    bands = Bands()(functional.pad(functional.pixel_unshuffle(luma, 2), (0, 0, 0, 0, 0, 2)))
    expected = luma[..., 1:-1, 1:-1] - functional.conv2d(luma, taps.outer(taps)[None, None])
    torch.testing.assert_close(functional.pixel_shuffle(bands[:, :4], 2)[..., 1:-1, 1:-1] / FINE_GAIN, expected)


@torch.no_grad()
def test_the_filter_bank_squashes_only_strong_responses():
    bank, bands = FilterBank(4), 3 * torch.randn(1, Bands.channels, 8, 8)
    response = 2 * functional.conv2d(bands, bank.filters.weight, padding=1)
    torch.testing.assert_close(bank(bands), torch.lerp(response.clamp(-1, 1), response, KNEE))


@torch.no_grad()
def test_both_exits_correct_every_plane_and_heed_the_scale(network):
    cells = 0.4 + 0.2 * torch.rand(1, 6, 8, 8)
    (light, full), untold = network.exits(cells, torch.tensor([2])), network.exits(cells)
    torch.testing.assert_close([*network.for_range(2).exits(cells)], [light, full])
    for first, second in (cells, light), (light, full), *zip((light, full), untold, strict=True):
        assert (first != second).any((0, 2, 3)).all()


def test_validation_has_hdr_and_text():
    assert {"filmed, x265 HLG", "filmed, x265 PQ", "text, x264"} < set(small_objective().validation_cases(FOOTAGE, 1))


def test_the_untrained_network_gains_nothing_and_a_few_steps_gain_at_both_exits():
    torch.manual_seed(0)
    objective = small_objective(drawn_share=0, groups_per_step=8)
    (batch,) = objective.batches(FOOTAGE, iter(["seed"]))
    assert not objective.eval()(*batch)[1].any()
    optimisers = replace(CONFIG.schedule, learning_rate=0.001).make_optimisers(objective.train(), torch.device("cpu"))
    for _ in range(60):
        objective.zero_grad()
        objective(*batch)[0].backward()
        for optimiser in optimisers:
            optimiser.step()
    light, full = objective(*batch)[1][:, :2]
    assert (light > 0).all()
    assert (full > light).all()


def test_the_exits_keep_to_their_budgets(files):
    manifest = json.loads(files["model.json"])
    assert 0 < manifest["macsPerPixel"]["light"] <= 3000
    assert manifest["macsPerPixel"]["light"] < manifest["macsPerPixel"]["up"] <= 16000
    assert manifest.items() >= {"format": 4, "pixels": "yuv420-cells", "maxScale": 4}.items()


def test_the_light_graph_is_the_start_of_the_full_one_and_both_are_plain(files):
    light, full = (onnx.load_model_from_string(files[name]).graph for name in ("light.onnx", "up.onnx"))
    assert {node.op_type for node in full.node} == {"Pad", "Conv", "LeakyRelu", "Add", "Reshape"}

    def steps(graph):
        stored = {tensor.name: tensor.raw_data for tensor in graph.initializer}
        return [(node.op_type, [stored.get(name) for name in node.input], node.attribute) for node in graph.node]

    *shared, _ = steps(light)
    assert steps(full)[: len(shared)] == shared


def test_a_later_stage_starts_from_the_package(network, files, tmp_path):
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    torch.testing.assert_close(first_weights(CONFIG.make_network(), tmp_path), rounded(network).state_dict())


def test_the_shipped_step_follows_autograd_through_both_exits():
    network = CONFIG.make_network().eval()
    inputs = Live2Step(network).sample_inputs()
    session = onnxruntime.InferenceSession(ROOT / "models/live-2/step.onnx", providers=["CPUExecutionProvider"])
    _, momentum = map(torch.from_numpy, session.run(None, {name: own.numpy() for name, own in inputs.items()}))

    parameters = [parameter for layer in network.layers for parameter in layer.parameters()]
    torch.nn.utils.vector_to_parameters(inputs["weights"], parameters)
    light, full = ((cells - inputs["source"]).square() for cells in network.exits(inputs["input"]))
    squares = (LIGHT_WEIGHT * light + full) * inputs["importance"]
    gradients = torch.autograd.grad((squares[:, :4].sum() + CHROMA_WEIGHT * squares[:, 4:].sum()) / 2, parameters)
    found = (momentum / (1 - MOMENTUM)).split([gradient.numel() for gradient in gradients])
    for own, expected in zip(found, gradients, strict=True):
        assert (own - expected.flatten()).norm() < 1e-2 * expected.norm()


def test_the_shipped_package_fits_its_config_and_restores_an_encode():
    config = read_config(ROOT / "models/training/configs/live-2-stage-2.toml")
    network, rng = config.make_network(), random.Random(0)
    network.load_state_dict(first_weights(network, ROOT / "models/live-2"))
    source = to_signal(drawn_clip("shapes", 128, 4, rng), "limited", rng)
    light, full = config.make_objective(network).eval()(*degrade(source, Encoding("h264"), rng))[1][:, :2]
    assert (light > 0).all()
    assert (full > light).all()
