"""The real-time restorer: its data, its loss and its graph's contract."""

import json
import os
import random
from dataclasses import replace

import onnx
import onnxruntime
import pytest
import torch
from conftest import ROOT
from PIL import Image
from test_network import randomised

from rescale_training.adaptation import CHROMA_WEIGHT, LiveStep
from rescale_training.codec.yuv import Planes, to_planes
from rescale_training.config import read_config
from rescale_training.drawing import KINDS, drawn_clip
from rescale_training.export import check_graph, package_files
from rescale_training.footage import read_footage
from rescale_training.live_graphs import rounded
from rescale_training.muon import MOMENTUM, orthogonalise
from rescale_training.networks.live import range_of
from rescale_training.objectives.live import CODECS
from rescale_training.objectives.live_clips import Restorable, degrade, plane_errors, to_cells
from rescale_training.pictures import lanczos_resize

CONFIG = read_config(ROOT / "models/training/configs/live-1-stage-1.toml")


def test_a_cell_holds_its_luma_in_raster_order_then_u_and_v():
    luma, chroma = torch.arange(8.0).view(1, 1, 2, 4), torch.tensor([10.0, 11, 20, 21]).view(1, 2, 1, 2)
    assert to_cells(Planes(luma, chroma))[0, :, 0].T.tolist() == [[0, 1, 4, 5, 10, 20], [2, 3, 6, 7, 11, 21]]


def test_lanczos_at_a_fractional_scale_agrees_with_pillow():
    image = KINDS["shapes"](48, random.Random(0)).convert("F")
    ours = lanczos_resize(torch.tensor(image.get_flattened_data()).view(48, 48), 32, 32)
    theirs = torch.tensor(image.resize((32, 32), Image.Resampling.LANCZOS).get_flattened_data()).view(32, 32)
    # Pillow does not mirror the edges.
    torch.testing.assert_close(ours[3:-3, 3:-3], theirs[3:-3, 3:-3], rtol=0, atol=0.01)


@pytest.mark.parametrize("kind", KINDS)
def test_drawn_clips_repeat_by_seed(kind):
    first, again, other = (drawn_clip(kind, 64, 2, random.Random(seed)) for seed in (1, 1, 2))
    assert first.shape == (2, 3, 64, 64)
    assert torch.equal(first, again)
    assert not torch.equal(first, other)


@pytest.mark.parametrize("codec", CODECS)
def test_each_encoder_loses_more_at_a_higher_crf_and_scale(codec):
    source = to_planes(drawn_clip("shapes", 96, 4, random.Random(0)))
    fine, coarse, small = (
        degrade(source, scale, codec, crf, random.Random(0)).plain_errors[0, 0]
        for scale, crf in ((1, 16), (1, 40), (1.5, 40))
    )
    assert 0 < fine < 10
    assert fine < coarse < small


@pytest.mark.skipif(not hasattr(os, "sched_getscheduler"), reason="only Linux tells a thread's scheduler")
def test_av1_does_not_make_the_trainer_a_real_time_process():
    degrade(to_planes(torch.rand(2, 3, 64, 64)), 1, "av1", 30, random.Random(0))
    assert os.sched_getscheduler(0) not in (os.SCHED_FIFO, os.SCHED_RR)


def test_the_untrained_network_gains_nothing_and_a_few_steps_gain():
    torch.manual_seed(0)
    sampling = replace(CONFIG.sampling, clip_frames=2, clips_per_round=4, drawn_share=0.5, soft_share=0.5, patch=32)
    objective = replace(CONFIG, sampling=sampling).make_objective(CONFIG.make_network())
    (batch,) = objective.batches([read_footage(ROOT / "public/demo-city.mp4", 2)], iter(["seed"]))
    assert objective(*batch)[1].tolist() == [0, 0, 0, 0]
    # With no warm-up or decay, the full rate overshoots.
    optimisers = replace(CONFIG.schedule, learning_rate=0.001).make_optimisers(objective, torch.device("cpu"))
    for _ in range(20):
        objective.zero_grad()
        objective(*batch)[0].backward()
        for optimiser in optimisers:
            optimiser.step()
    # The loss is the logarithm of the error over the plain upscale's.
    assert objective(*batch)[0] < 0


def test_harm_costs_more_than_the_same_gain_earns():
    network = CONFIG.make_network()
    torch.nn.init.constant_(network.correctors[0].last.bias, 0.5)
    upscaled = torch.full((1, 1, 6, 4, 4), 100, dtype=torch.uint8)
    better, worse = (
        CONFIG.make_objective(network)(*Restorable(source, upscaled, torch.ones(1), plane_errors(source, upscaled)))[0]
        for source in (upscaled + 20, upscaled - 20)
    )
    assert worse > -1.5 * better > 0


def test_the_package_has_each_range_s_weights_in_its_own_graph():
    network = randomised(CONFIG.make_network())
    files = package_files(network, CONFIG.package, "")
    manifest, graph = json.loads(files["model.json"]), onnx.load_model_from_string(files["up.onnx"]).graph
    assert manifest.items() >= {"format": 2, "pixels": "yuv420-cells", "maxScale": 4}.items()
    assert manifest["macsPerPixel"]["up"] <= 3000
    assert {node.op_type for node in graph.node} == {"Pad", "Conv", "LeakyRelu", "Add", "Reshape"}

    ranges = [*manifest["graphs"]["ranges"], {"upTo": 4, **manifest["graphs"]["up"]}]
    for scale in 1, 1.2, 1.5, 2, 3:
        file = next(own["file"] for own in ranges if scale <= own["upTo"])
        check_graph(files[file], rounded(network.correctors[range_of(torch.tensor(float(scale)))]), "up")
    with pytest.raises(RuntimeError, match="away from PyTorch"):
        check_graph(files["up.onnx"], network.correctors[0], "up")


def test_the_shipped_step_follows_autograd_and_muon():
    network = CONFIG.make_network().correctors[0]
    inputs = LiveStep(network).sample_inputs()
    session = onnxruntime.InferenceSession(ROOT / "models/live/step.onnx", providers=["CPUExecutionProvider"])
    step, momentum = map(torch.from_numpy, session.run(None, {name: own.numpy() for name, own in inputs.items()}))

    parameters = [parameter for layer in network.layers for parameter in layer.parameters()]
    torch.nn.utils.vector_to_parameters(inputs["weights"], parameters)
    squares = (network.correct(inputs["input"]) - inputs["source"]).square() * inputs["importance"]
    gradients = torch.autograd.grad((squares[:, :4].sum() + CHROMA_WEIGHT * squares[:, 4:].sum()) / 2, parameters)
    expected = torch.cat([gradient.flatten() for gradient in gradients])
    assert (momentum / (1 - MOMENTUM) - expected).norm() < 1e-3 * expected.norm()

    steps = []
    for weight, bias in zip(gradients[::2], gradients[1::2], strict=True):
        (matrix,) = orthogonalise(torch.cat([weight.flatten(1), bias[:, None]], 1)[None])
        steps += matrix[:, :-1].flatten(), matrix[:, -1]
    assert (step - torch.cat(steps)).norm() < 1e-2 * step.norm()
