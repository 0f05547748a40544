import re

import pytest
import torch
from conftest import ROOT, TINY_CONFIG

from rescale_training.config import read_config
from rescale_training.errors import InputError
from rescale_training.footage import find_footage, read_footage
from rescale_training.sampling import GroupSampler, SamplingConfig


def test_every_shipped_config_reads():
    configs = sorted((ROOT / "models/training/configs").glob("*.toml"))
    assert configs
    for path in configs:
        package = read_config(path).package
        assert re.fullmatch(rf"{package.id}(-{package.version}-stage-\d+)?", path.stem)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("width = 8", "widht = 8", "has no setting 'widht'"),
        ("width = 8", 'width = "8"', "must be int"),
        ("width = 8", "", "is incomplete"),
        ("steps = 80", "steps = 0", "cannot be 0"),
        ("patch = 16", "patch = 18", "no multiple of 4"),
        ('id = "tiny"', 'id = "My Model"', "must be lower-case"),
        ('"mimo-vrn"', '"other"', "must be one of mimo-vrn"),
        ("steps = 80", "steps = 80\ndecay_share = 1.5", "cannot be 1.5"),
        ("steps = 80", "steps = 80\nstop_at = 81", "cannot be past the last step, 80"),
        ("[loss]", "[validation]\nheld_out = [1]\n[loss]", "must be a list of strings"),
        ("[loss]", "[loss", "cannot use the config"),
    ],
)
def test_a_bad_config_names_its_fault(tmp_path, old, new, message):
    (tmp_path / "bad.toml").write_text(TINY_CONFIG.replace(old, new))
    with pytest.raises(InputError, match=message):
        read_config(tmp_path / "bad.toml")


def test_bad_footage_names_its_fault(tmp_path, data):
    with pytest.raises(InputError, match="holds no video or image"):
        find_footage([tmp_path])
    (tmp_path / "broken.mp4").write_text("no video")
    with pytest.raises(InputError, match=r"cannot read .*broken\.mp4"):
        read_footage(tmp_path / "broken.mp4", 5)
    with pytest.raises(InputError, match="at least 64 pixels"):
        GroupSampler([read_footage(data / "clip.mkv", 5)], SamplingConfig(patch=64), 5)


@pytest.mark.parametrize("name", ["clip.mkv", "stills"])
def test_videos_alone_and_stills_alone_give_moving_groups_that_repeat_by_seed(data, name):
    footage = [read_footage(path, 8) for path in find_footage([data / name])]
    sampler = GroupSampler(footage, SamplingConfig(patch=48, groups_per_step=30, max_pan=40), 5)
    batch = sampler.batch("a")
    assert batch.shape == (30, 5, 3, 48, 48)
    assert 0 <= batch.min() < batch.max() <= 1
    assert (batch[:, 0] != batch[:, 4]).flatten(1).any(1).all()
    assert torch.equal(batch, sampler.batch("a"))
    assert not torch.equal(batch, sampler.batch("b"))
