"""The downscaler for recognition, in front of a tiny classifier."""

import json
import math
import tomllib
from pathlib import Path

import numpy as np
import pytest
import torch
from conftest import ROOT
from PIL import Image
from scipy import stats

from rescale_training.checkpoint import Checkpoint
from rescale_training.cluster import Cluster
from rescale_training.config import config_from_tables, read_config
from rescale_training.errors import InputError
from rescale_training.export import export_package
from rescale_training.pictures import bicubic_shrink
from rescale_training.recognition.answers import ModelLabels, agreement, divergence
from rescale_training.recognition.interval import bootstrap
from rescale_training.recognition.scores import Score, load_methods, score
from rescale_training.recognition.table import as_tables
from rescale_training.train import train

CONFIGS = ROOT / "models/training/configs/recognition"

# It tells grain from smoothness, and bicubic takes most of the grain away.
CLASSIFIER = """
import torch

class Grain(torch.nn.Module):
    def __init__(self):
        super().__init__()
        self.gain = torch.nn.Parameter(torch.tensor(40.0))
        self.head = torch.nn.Linear(1, 2)
        self.head.load_state_dict({"weight": torch.tensor([[-1.0], [1.0]]), "bias": torch.tensor([2.0, -2.0])})

    def forward(self, clips):
        return self.head(self.gain * clips.diff().abs().mean((1, 2, 3, 4))[:, None])

def make_classifier(classes):
    return Grain()
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("recognition")
    for part, seed in ("seen", 0), ("unseen", 1):
        (folder / part).mkdir()
        for name, spread in ("smooth", 6), ("grainy", 30):
            noise = np.random.default_rng(seed).integers(128 - spread, 128 + spread, (32, 32, 3), np.uint8)
            Image.fromarray(noise).save(folder / part / f"{name}.png")
    (folder / "grain.py").write_text(CLASSIFIER)
    (folder / "classes.txt").write_text("smooth\ngrainy\n")
    return folder


def trained(folder, name, steps=30, **loss):
    tables = tomllib.loads((CONFIGS / "frozen.toml").read_text()) | {
        "network": {"width": 8, "blocks": 1},
        "sampling": {"patch": 32, "frames": 2, "groups_per_step": 2, "clips": 8, "coded_share": 0.1},
        "loss": {"setting": "frozen", "classifier": str(folder / "grain.py"), "classes": str(folder / "classes.txt")}
        | {"max_cost": 1e9, **loss},
        "schedule": {"steps": steps, "learning_rate": 0.02, "classifier_rate": 0.1, "warm_up_steps": 0},
        "validation": {},
    }
    train(config_from_tables(tables), [folder / "seen"], folder / name, Cluster(torch.device("cpu"), 0, 1))
    return folder / name


def scored(folder, runs, labels=None):
    return score(*load_methods(runs, labels), sorted((folder / "unseen").iterdir()), 1)


@pytest.fixture(scope="module")
def runs(folder):
    return [trained(folder, name, setting=name, tuned_weights=["head.*"]) for name in ("frozen", "tuned", "joint")]


def test_the_shipped_configs_hold_out_the_same_videos():
    configs = [read_config(CONFIGS / f"{setting}.toml") for setting in ("frozen", "tuned", "joint")]
    assert [config.loss.setting for config in configs] == ["frozen", "tuned", "joint"]
    assert all(config.validation == configs[0].validation for config in configs)


def test_the_downscaler_starts_as_bicubic_inside_its_edges():
    network, source = read_config(CONFIGS / "frozen.toml").make_network().eval(), torch.rand(2, 3, 16, 20)
    torch.testing.assert_close(network.down(source)[..., 2:-2, 2:-2], bicubic_shrink(source, 2)[..., 2:-2, 2:-2])


def test_each_setting_trains_its_own_weights(runs):
    checkpoints = [Checkpoint.load(run) for run in runs]
    assert [checkpoint.trained_network().is_bicubic for checkpoint in checkpoints] == [False, True, False]
    head = {"classifier.head.weight", "classifier.head.bias"}
    assert [set(checkpoint.helpers) for checkpoint in checkpoints] == [set(), head, head]


def test_each_setting_comes_nearer_to_the_full_size_answers(folder, runs):
    scores = scored(folder, runs)
    assert [score.crf for score in scores] == [None] * 4 + [23] * 4
    bicubic, *others = scores[:4]
    assert all(other.kl.mean() < 0.7 * bicubic.kl.mean() for other in others)
    assert scores[4].size.min() > 0
    assert not torch.equal(scores[4].kl, bicubic.kl)


def test_a_users_labels_take_the_place_of_the_classifiers_answers(folder):
    labels = folder / "swapped.csv"
    labels.write_text("smooth, grainy\ngrainy, smooth\n")
    run = trained(folder, "swapped", 60, setting="tuned", labels=str(labels))
    full_size, _, tuned = scored(folder, [run])[:3]
    assert full_size.top_1.tolist() == [0, 0]
    assert tuned.kl.mean() < full_size.kl.mean() / 3


def test_the_package_has_only_a_shrinker(runs):
    package = runs[0] / "package"
    export_package(Checkpoint.load(runs[0]), package)
    manifest = json.loads((package / "model.json").read_text())
    assert (manifest["format"], manifest["job"], list(manifest["graphs"])) == (4, "shrink", ["down"])
    assert manifest["macsPerPixel"]["down"] > manifest["macsPerPixel"]["up"] == 0


@pytest.mark.parametrize(
    ("setting", "content", "message"),
    [
        ("labels", "smooth,smooth", "has no label for 'grainy'"),
        ("labels", "smooth,rough", "line 1 .* 'rough', which is none of the classes"),
        ("labels", "smooth,smooth\nsmooth,grainy", "line 2 .* a second time"),
        ("labels", "smooth", "must hold a file's name, a comma and its class"),
        ("classes", "one\none", "none twice"),
        ("classes", "a\nb\nc", r"logits of shape \[1, 3\] for one clip, not \[1, 2\]"),
        ("classifier", "", "must define make_classifier"),
        ("classifier", CLASSIFIER.replace("clips.diff()", "clips.view(1, 2, 3, 32, 32)"), "2 frames of 16x16"),
    ],
)
def test_a_bad_file_names_its_fault(folder, tmp_path, setting, content, message):
    (tmp_path / "bad.py").write_text(content)
    with pytest.raises(InputError, match=message):
        trained(folder, "refused", **{setting: str(tmp_path / "bad.py")})


def test_a_downscaler_that_costs_too_much_is_refused(folder):
    with pytest.raises(InputError, match=r"GMAC a clip.*make \[network\] smaller"):
        trained(folder, "refused", max_cost=0.25)


def test_answers_are_cached_by_the_clip_and_the_weights(tmp_path):
    classifier = torch.nn.Sequential(torch.nn.Flatten(), torch.nn.Linear(3, 2))
    clip = torch.full((1, 3, 1, 1), 200, dtype=torch.uint8)
    labels = ModelLabels(classifier, str(tmp_path))
    first = labels(None, clip)
    (file,) = Path(tmp_path).rglob("*.pt")
    torch.save(first + 1, file)
    assert torch.equal(ModelLabels(classifier, str(tmp_path))(None, clip), first + 1)
    for weight in classifier.parameters():
        torch.nn.init.zeros_(weight)
    assert not ModelLabels(classifier, str(tmp_path))(None, clip).any()
    assert labels(None, clip // 2).any()


def test_the_scores_of_known_answers():
    answers, logits = torch.tensor([[0.8, 0.2], [0, 1]]).log(), torch.tensor([[0.6, 0.4], [0.75, 0.25]]).log()
    expected = [stats.entropy([0.8, 0.2], [0.6, 0.4]), math.log(4)]
    assert divergence(answers, logits).tolist() == pytest.approx(expected, rel=1e-5)
    assert agreement(answers, logits).tolist() == [1, 0]


def test_the_interval_agrees_with_scipys():
    values = np.random.default_rng(0).exponential(size=20)
    expected = stats.bootstrap([values], np.mean, method="percentile", rng=0).confidence_interval
    assert bootstrap(torch.tensor(values).float()) == pytest.approx((values.mean(), *expected), rel=0.03)


def test_a_change_is_paired_with_the_bicubic_row_above():
    spread = torch.tensor([1.0, 5, 9])
    rows = [("frozen", "bicubic", 0), ("tuned", "bicubic", -0.5), ("joint", "mine", -0.75)]
    scores = [Score(setting, name, None, spread / 10, spread + change, spread) for setting, name, change in rows]
    assert "-0.250 (-0.250 to -0.250)" in as_tables(scores, has_labels=False).splitlines()[-1]
