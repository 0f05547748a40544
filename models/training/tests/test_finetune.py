"""Fine-tuning a finished model on clips as people have them."""

import json
import os
import shutil
import signal
import subprocess
from dataclasses import replace

import onnxruntime
import pytest
import torch
from conftest import ROOT
from test_training import ALONE

from rescale_training import train as loop
from rescale_training.checkpoint import Checkpoint
from rescale_training.config import read_config
from rescale_training.errors import InputError
from rescale_training.finetune import blending, excerpts, plan
from rescale_training.finetune.__main__ import main
from rescale_training.finetune.excerpts import read_excerpts
from rescale_training.finetune.origin import find_origin
from rescale_training.first_weights import first_weights
from rescale_training.footage import read_footage
from rescale_training.onnx_graph import OneWay, sample_inputs
from rescale_training.pictures import to_8_bits

MODELS = ROOT / "models"
SHIPPED = sorted(file.parent.name for file in MODELS.glob("*/model.json"))
CITY = ROOT / "public/demo-city.mp4"


def ffmpeg(*words):
    subprocess.run(["ffmpeg", "-v", "error", *words], check=True)


def finetune(model, data, out, *options):
    main([str(model), "--data", str(data), "--out", str(out), *options])


def manifest(package):
    return json.loads((package / "model.json").read_text())


def run_graph(file, inputs):
    session = onnxruntime.InferenceSession(file, providers=["CPUExecutionProvider"])
    return torch.from_numpy(session.run(None, {name: tensor.numpy() for name, tensor in inputs.items()})[0])


@pytest.fixture(autouse=True)
def few_encodes(monkeypatch):
    monkeypatch.setitem(plan.SAMPLING_LIMITS, "clips_per_round", 2)


@pytest.mark.parametrize("name", SHIPPED)
@torch.no_grad()
def test_every_shipped_model_finds_its_config_and_starts_as_itself(name):
    origin, shipped = find_origin(str(MODELS / name)), manifest(MODELS / name)
    assert (origin.config.package.id, origin.config.package.version) == (shipped["id"], shipped["version"])
    network = plan.plan(origin.config, "mine", 1, 0).make_network()
    network.load_state_dict(first_weights(network, origin.folder))
    network.eval()
    if name == "live":
        network = network.correctors[-1]
    elif name == "live-2":
        network = network.for_range(3)
    inputs = sample_inputs(network, "up", 2, 3)
    expected = run_graph(origin.folder / "up.onnx", inputs)
    torch.testing.assert_close(OneWay(network, "up")(*inputs.values()), expected, rtol=0, atol=1e-4)


def test_an_id_means_the_newest_version_and_its_last_stage():
    assert [find_origin(name).folder.name for name in ("live", "live@1", "mimo-vrn")] == [
        "live-2",
        "live",
        "mimo-vrn-2",
    ]
    assert find_origin("mimo-vrn").config == read_config(MODELS / "training/configs/mimo-vrn-2-stage-3.toml")


def test_without_learning_live_comes_back_whole_under_another_name(tmp_path, data):
    finetune("live@1", data, tmp_path / "live", "--steps", "1", "--learning-rate", "0")
    result, shipped = manifest(tmp_path / "live"), manifest(MODELS / "live")
    assert (result["id"], result["name"]) == ("live-tuned-live", "Live, tuned: live")
    assert set(shipped) - set(result) == {"score"}
    assert result["maxScale"] == shipped["maxScale"]
    assert len(result["adaptation"]["tensors"]) == len(shipped["adaptation"]["tensors"])
    assert (tmp_path / "live" / result["graphs"]["step"]["file"]).exists()
    inputs = {"input": torch.rand(2, 3, 20, 20, generator=torch.Generator().manual_seed(0))}
    for graph in shipped["graphs"]["up"], *shipped["graphs"]["ranges"]:
        assert torch.equal(*(run_graph(folder / "live" / graph["file"], inputs) for folder in (tmp_path, MODELS)))


def test_a_result_has_changed_and_can_be_fine_tuned_again(tmp_path, data, capsys, monkeypatch):
    monkeypatch.setattr(blending, "BATCHES", 1)
    ffmpeg("-stream_loop", "-1", "-i", CITY, "-vf", "crop=64:48", "-frames:v", "72", tmp_path / "one.mkv")
    first, second = tmp_path / "first", tmp_path / "второй"
    finetune("cleanup", data, first, "--steps", "2")
    assert "too short to hold a part out" in capsys.readouterr().err
    assert sorted(os.listdir(first)) == ["README.md", "model.json", "training.json", "up.onnx"]
    finetune(first, tmp_path / "one.mkv", second, "--steps", "1", "--learning-rate", "0")
    assert "100% of the change: loss" in capsys.readouterr().err
    assert (
        manifest(second)["summary"]
        == f"Fine-tuned from cleanup-tuned-first@1. {manifest(MODELS / 'cleanup')['summary']}"
    )
    assert manifest(second)["id"] != manifest(first)["id"]

    inputs = sample_inputs(find_origin("cleanup").config.make_network(), "up", 16, 16)
    shipped, once, twice = (run_graph(folder / "up.onnx", inputs) for folder in (MODELS / "cleanup", first, second))
    assert not torch.equal(once, shipped)
    assert torch.equal(to_8_bits(twice), to_8_bits(once))


def test_a_change_is_kept_only_if_it_helps_on_held_out_footage(data, monkeypatch):
    monkeypatch.setattr(blending, "BATCHES", 1)
    origin, held_out = find_origin("md-avsr"), read_excerpts([data], 5, 72)
    good = first_weights(origin.config.make_network(), origin.folder)
    bad = {key: 0.5 * tensor for key, tensor in good.items()}
    for first, trained in (good, bad), (bad, good):
        torch.testing.assert_close(blending.best_blend(origin.config, first, trained, held_out), dict(good))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_the_step_that_it_came_in(tmp_path, config_file, data, monkeypatch, number):
    config = read_config(config_file)
    config = replace(config, schedule=replace(config.schedule, steps=3))
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(loop, "update_average", lambda *_: signal.raise_signal(number))
        loop.train(config, [data], tmp_path / "stopped", ALONE)
    assert Checkpoint.load(tmp_path / "stopped").step == 1
    for name in "stopped", "whole":
        loop.train(config, [data], tmp_path / name, ALONE)
    torch.testing.assert_close(*(Checkpoint.load(tmp_path / n).network for n in ("stopped", "whole")), rtol=0, atol=0)


def test_nothing_that_exists_is_overwritten(tmp_path, data):
    shutil.copytree(MODELS / "cleanup", tmp_path / "package")
    Checkpoint({"package": {"summary": "Fine-tuned from live@2."}}, 1, 1, {}, []).save(tmp_path / "run")
    (tmp_path / "notes").mkdir()
    (tmp_path / "notes/README.md").write_text("mine")
    before = {file: file.read_bytes() for file in tmp_path.glob("*/*")}
    for out, cause in [
        ("package", "holds a model already"),
        ("run", "an unfinished run of another model"),
        ("notes", "is no empty folder"),
        ("notes/README.md", "is no empty folder"),
        ("notes/README.md/below", "cannot make"),
    ]:
        with pytest.raises(SystemExit, match=cause):
            finetune("cleanup", data, tmp_path / out)
    assert {file: file.read_bytes() for file in tmp_path.glob("*/*")} == before


def test_a_model_that_cannot_be_used_is_refused_with_the_cause(tmp_path):
    with pytest.raises(InputError, match=r"no model or folder 'live@9'; the models are cleanup, .*live@2"):
        find_origin("live@9")
    with pytest.raises(InputError, match=r"is no folder with a model\.json"):
        find_origin(str(tmp_path))
    for text, cause in ("[", "is damaged"), ('{"id": "theirs", "version": 1}', r"has no training\.json"):
        (tmp_path / "model.json").write_text(text)
        with pytest.raises(InputError, match=cause):
            find_origin(str(tmp_path))


def test_short_and_small_clips_are_mirrored_and_strays_are_skipped(tmp_path, data, capsys):
    (tmp_path / "._clip.mp4").write_text("no video")
    ffmpeg("-i", CITY, "-vf", "scale=16:16", "-frames:v", "2", tmp_path / "icon.gif")
    with pytest.raises(InputError, match="can be used"):
        read_excerpts([tmp_path], 5, 64)
    log = capsys.readouterr().err
    assert "._clip.mp4: Invalid data" in log
    assert "icon.gif: it is 16x16" in log

    shutil.copy(data / "stills/still.png", tmp_path)
    assert [item.frames.shape for item in read_excerpts([tmp_path], 5, 64)] == [(1, 64, 64, 3)]

    ffmpeg("-i", CITY, "-vf", "scale=75:41", "-frames:v", "3", "-c:v", "ffv1", tmp_path / "odd.MKV")
    (item,) = read_excerpts([tmp_path], 5, 64)
    assert item.frames.shape == (5, 64, 75, 3)
    assert torch.equal(item.frames[:, :41], read_footage(item.path, 3).frames[[0, 1, 2, 1, 0]])


@pytest.mark.parametrize("rate", [1, 25])
def test_excerpts_are_spread_over_a_clip_within_the_memory_limit(tmp_path, monkeypatch, rate):
    """A frame's grey is its number. At one frame a second, the gaps are long enough to seek."""
    numbered = f"color=s=96x64:r={rate},format=gray,geq=N"
    ffmpeg("-f", "lavfi", "-i", numbered, "-frames:v", "200", "-c:v", "ffv1", tmp_path / "long.mkv")
    monkeypatch.setattr(excerpts, "EXCERPTS", 4)
    monkeypatch.setattr(excerpts, "MAX_PIXELS", 4 * excerpts.FRAMES * 40 * 40)
    found = read_excerpts([tmp_path], 5, 32)
    assert [item.frames.shape for item in found] == [(excerpts.FRAMES, 40, 40, 3)] * 4
    assert [int(item.frames[0].max()) for item in found] == [0, 50, 100, 150]
