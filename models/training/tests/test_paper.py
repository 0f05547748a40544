"""The paper configurations, made tiny: they train, and their checkpoints convert or are refused."""

import json
import re
import zipfile

import pytest
import torch
from conftest import ROOT

from rescale_training.checkpoint import Checkpoint
from rescale_training.cluster import Cluster
from rescale_training.config import read_config
from rescale_training.convert import convert
from rescale_training.errors import InputError
from rescale_training.networks.paper import surrogate
from rescale_training.pictures import gaussian_shrink
from rescale_training.train import train

PAPER = ROOT / "models/training/configs/paper"
TINY = {r"couplings|\w*layers|\w+_blocks|prior_stages|groups_per_step": 1, "steps": 2}


def tiny(name, folder):
    text = (PAPER / f"{name}.toml").read_text()
    for keys, value in (TINY | {"patch": 48 if name == "md-avsr" else 32}).items():
        text = re.sub(rf"^({keys}) = .*", rf"\1 = {value}", text, flags=re.MULTILINE)
    (folder / "tiny.toml").write_text(text)
    return folder / "tiny.toml"


@pytest.mark.parametrize("name", ["mimo-vrn-c", "lstm-vrn", "selfc-small", "selfc-codec", "ristn", "md-avsr"])
def test_training_moves_every_layer(tmp_path, data, name, monkeypatch):
    monkeypatch.setattr(surrogate, "CELL_GROWTH", 4)
    config = read_config(tiny(name, tmp_path))
    torch.manual_seed(config.schedule.seed)
    before = config.make_objective(config.make_network()).state_dict()
    train(config, [data], tmp_path, Cluster(torch.device("cpu"), 0, 1))
    saved = Checkpoint.load(tmp_path)
    after = {f"network.{key}": tensor for key, tensor in saved.network.items()} | saved.helpers
    unmoved = [key for key in before if key.endswith("weight") and torch.equal(before[key], after[key])]
    # RISTN pads its input with zero channels, and they are all that its very first layers see.
    assert [key for key in unmoved if not (name == "ristn" and "resblock1.block_list.0." in key)] == []


def test_the_rate_halves_at_the_papers_steps():
    schedule = read_config(PAPER / "mimo-vrn.toml").schedule
    assert [schedule.rate_factor(step) for step in (0, 29_999, 30_000, 120_000, 249_999)] == [1, 1, 0.5, 1 / 8, 1 / 64]


def test_md_avsr_has_its_papers_size_and_schedule():
    config = read_config(PAPER / "md-avsr.toml")
    assert sum(parameter.numel() for parameter in config.make_network().parameters()) == 1_702_851
    assert [config.schedule.rate_factor(step) for step in (0, 800_000, 1_200_000)] == pytest.approx([1, 0.1, 0.01])


def test_the_gaussian_reference_reads_each_cells_first_pixel():
    ramp = torch.arange(32.0).expand(1, 3, 32, 32)
    torch.testing.assert_close(gaussian_shrink(ramp, 4)[0, 0, 0, 2:6], torch.tensor([8.0, 12, 16, 20]))


@pytest.fixture
def authors(tmp_path):
    """A config, and a checkpoint for it as a run on several GPUs saves one."""
    config = tiny("selfc-codec", tmp_path)
    parts = read_config(config).make_network().authors_parts()
    return config, {
        key: tensor for name, part in parts.items() for key, tensor in part.state_dict(prefix=f"module.{name}.").items()
    }


def test_an_old_checkpoint_with_a_surrogate_becomes_a_package(tmp_path, authors):
    config, tensors = authors
    tensors["module.Quantization_H265_Suggrogate.suggrogate_net.0.conv1.bias"] = torch.zeros(32)
    torch.save(tensors, tmp_path / "a.pth", _use_new_zipfile_serialization=False)
    convert(config, tmp_path / "a.pth", tmp_path / "a.zip")
    manifest = json.loads(zipfile.ZipFile(tmp_path / "a.zip").read("model.json"))
    assert (manifest["configuration"], manifest["trainedFor"], manifest["receptiveField"]) == ("paper", "lossy", None)
    with pytest.raises(InputError, match="exists already"):
        convert(config, tmp_path / "a.pth", tmp_path / "a.zip")


KEY = "module.operations.1.F.conv1.bias"


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda tensors: {key: tensors[key] for key in tensors if key != KEY}, "Missing: operations.1.F.conv1.bias$"),
        (lambda tensors: tensors | {"pm.conv_in.bias": torch.zeros(1)}, "Unknown: pm.conv_in.bias$"),
        (lambda tensors: tensors | {KEY: torch.zeros(5)}, r"another shape: operations.1.F.conv1.bias \[5\]$"),
        (lambda tensors: tensors | {KEY: torch.full((32,), torch.nan)}, "Not finite: operations.1.F.conv1.bias$"),
        (lambda tensors: {}, r"Missing: operations.1.F.conv1.weight, .* and \d+ more$"),
        (lambda tensors: {"state_dict": tensors}, "only tensors by name. These are not: state_dict$"),
        (lambda tensors: [*tensors.values()], "holds a list"),
    ],
)
def test_a_wrong_checkpoint_names_its_keys(tmp_path, authors, spoil, message):
    config, tensors = authors
    torch.save(spoil(tensors), tmp_path / "a.pth")
    with pytest.raises(InputError, match=message):
        convert(config, tmp_path / "a.pth", tmp_path / "a.zip")
    assert not (tmp_path / "a.zip").exists()


@pytest.mark.parametrize("zipped", [True, False])
def test_pickled_code_is_refused_and_never_run(tmp_path, authors, zipped):
    class Touch:
        def __reduce__(self):
            return open, (str(tmp_path / "ran"), "w")

    torch.save({KEY: Touch()}, tmp_path / "a.pth", _use_new_zipfile_serialization=zipped)
    with pytest.raises(InputError, match="Nothing in it was run"):
        convert(authors[0], tmp_path / "a.pth", tmp_path / "a.zip")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("length", [0, 3, 5000])
def test_a_cut_off_file_is_refused(tmp_path, authors, length):
    torch.save(authors[1], tmp_path / "a.pth")
    (tmp_path / "a.pth").write_bytes((tmp_path / "a.pth").read_bytes()[:length])
    with pytest.raises(InputError, match=r"damaged|no checkpoint"):
        convert(authors[0], tmp_path / "a.pth", tmp_path / "a.zip")
