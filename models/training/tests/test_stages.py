"""What a long run in stages needs: validation, a rate that holds, averaged weights and growth."""

import tomllib
from dataclasses import replace
from pathlib import Path

import pytest
import torch
from conftest import ROOT, TINY_CONFIG
from test_training import ALONE

from rescale_training.checkpoint import Checkpoint
from rescale_training.config import config_from_tables, read_config
from rescale_training.errors import InputError
from rescale_training.first_weights import first_weights
from rescale_training.optimisers import ScheduleConfig
from rescale_training.train import train
from rescale_training.validation import ValidationConfig


def stage(steps, held_out=(), average_steps=2):
    tables = tomllib.loads(TINY_CONFIG)
    tables["schedule"] |= {"steps": steps, "decay_share": 0, "average_steps": average_steps, "checkpoint_every": 2}
    return config_from_tables(tables | {"validation": {"held_out": list(held_out)}})


def test_a_name_is_held_out_of_every_folder():
    files = [Path("a/one.mp4"), Path("a/two.mp4"), Path("b/one.mkv")]
    assert ValidationConfig(["one"]).split(files) == ([files[1]], [files[0], files[2]])
    with pytest.raises(InputError, match="no file named 'three'"):
        ValidationConfig(["three"]).split(files)
    with pytest.raises(InputError, match="holds out all the data"):
        ValidationConfig(["one", "two"]).split(files)


def test_a_left_out_name_is_neither_trained_on_nor_scored():
    files = [Path("a/one.mp4"), Path("a/two.mp4"), Path("a/three.mp4"), Path("b/three.mkv")]
    assert ValidationConfig(["one"], left_out=["three"]).split(files) == ([files[1]], [files[0]])
    with pytest.raises(InputError, match="no file named 'four'"):
        ValidationConfig(left_out=["four"]).split(files)
    with pytest.raises(InputError, match="holds out all the data"):
        ValidationConfig(["one"], left_out=["two", "three"]).split(files)


def test_held_out_footage_is_scored_from_step_0_and_leaves_the_weights_alone(tmp_path, data, capsys):
    train(stage(4, ["still"]), [data], tmp_path / "held", ALONE)
    log = capsys.readouterr().err
    assert [line.split(":")[0] for line in log.splitlines() if line.startswith("validation")] == [
        f"validation at step {step}" for step in (0, 2, 4)
    ]
    assert log.count("  stills/still.png: restored luma") == 3
    train(stage(4), [data / "clip.mkv"], tmp_path / "absent", ALONE)
    held, absent = (Checkpoint.load(tmp_path / name).network for name in ("held", "absent"))
    torch.testing.assert_close(held, absent, rtol=0, atol=0)


def test_the_average_survives_a_resume_and_is_what_a_run_gives(tmp_path, data):
    train(stage(2), [data], tmp_path, ALONE)
    before = Checkpoint.load(tmp_path)
    train(stage(3), [data], tmp_path, ALONE)
    after = Checkpoint.load(tmp_path)
    expected = {key: (before.average[key] + latest) / 2 for key, latest in after.network.items()}
    torch.testing.assert_close(dict(after.trained_network().state_dict()), expected)


def test_a_run_that_stops_early_is_the_start_of_the_whole_run(tmp_path, data):
    whole = replace(stage(5), schedule=replace(stage(5).schedule, decay_share=1))
    train(replace(whole, schedule=replace(whole.schedule, stop_at=3)), [data], tmp_path / "stopped", ALONE)
    assert Checkpoint.load(tmp_path / "stopped").step == 3
    for name in ("stopped", "whole"):
        train(whole, [data], tmp_path / name, ALONE)
    continued, unbroken = (Checkpoint.load(tmp_path / name).network for name in ("stopped", "whole"))
    torch.testing.assert_close(continued, unbroken, rtol=0, atol=0)


@pytest.mark.parametrize(("share", "factors"), [(0, [1, 1, 1, 1]), (0.5, [1, 1, 1, 0.5]), (1, [1, 0.75, 0.5, 0.25])])
def test_the_rate_falls_over_the_last_share_of_the_steps(share, factors):
    schedule = ScheduleConfig(4, 0.01, warm_up_steps=0, decay_share=share)
    assert [schedule.rate_factor(step) for step in range(4)] == factors


@torch.no_grad()
def test_a_package_grows_by_blocks_that_change_nothing_and_cannot_shrink():
    config = read_config(ROOT / "models/training/configs/mimo-vrn.toml")

    def started(**sizes):
        network = config.family.network(replace(config.network, **sizes))
        network.load_state_dict(first_weights(network, ROOT / "models/mimo-vrn"))
        return network.eval()

    same, grown = started(), started(coupling_blocks=3, predictor_blocks=5)
    source = torch.rand(5, 3, 8, 8, generator=torch.Generator().manual_seed(0))
    torch.testing.assert_close(grown.up(grown.down(source)), same.up(same.down(source)))
    with pytest.raises(InputError, match="it holds another network"):
        started(predictor_blocks=3)
