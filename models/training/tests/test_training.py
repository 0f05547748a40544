import hashlib
import json
import os
import socket
import subprocess
import sys

import pytest
import torch

from rescale_training.checkpoint import Checkpoint
from rescale_training.cluster import Cluster
from rescale_training.config import config_from_tables, read_config
from rescale_training.errors import InputError
from rescale_training.footage import read_footage
from rescale_training.networks.mimo_vrn import MimoVrn
from rescale_training.train import train

ALONE = Cluster(torch.device("cpu"), rank=0, size=1)
ON_ONE_CPU_THREAD = {**os.environ, "OMP_NUM_THREADS": "1", "CUDA_VISIBLE_DEVICES": ""}


def command(config_file, data, run):
    return ["-m", "rescale_training", config_file, "--data", data, "--out", run]


def loss_on_the_clip(network, config_file, data):
    groups = read_footage(data / "clip.mkv", 5).frames.permute(0, 3, 1, 2)[None] / 255
    return read_config(config_file).make_objective(network)(groups)[0].item()


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory, config_file, data):
    run = tmp_path_factory.mktemp("run")
    torch.set_num_threads(1)
    train(read_config(config_file), [data], run, ALONE)
    return run


def test_training_lowers_the_loss(unbroken, config_file, data):
    untrained = MimoVrn(read_config(config_file).network).eval()
    trained = Checkpoint.load(unbroken).trained_network()
    assert loss_on_the_clip(trained, config_file, data) < 0.9 * loss_on_the_clip(untrained, config_file, data)


def test_a_killed_run_resumes_to_the_same_weights_and_exports_them(tmp_path, unbroken, config_file, data):
    words = [sys.executable, *command(config_file, data, tmp_path)]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True, env=ON_ONE_CPU_THREAD) as first:
        next(line for line in first.stderr if line.startswith("step 10/"))
        first.kill()
    step = Checkpoint.load(tmp_path).step
    assert 10 <= step < 80

    second = subprocess.run(words, capture_output=True, text=True, env=ON_ONE_CPU_THREAD, check=True)
    assert f"resuming at step {step}" in second.stderr
    torch.testing.assert_close(Checkpoint.load(tmp_path).network, Checkpoint.load(unbroken).network, rtol=0, atol=0)
    assert second.stdout.strip() == str(tmp_path / "package")
    for graph in json.loads((tmp_path / "package/model.json").read_text())["graphs"].values():
        assert hashlib.sha256((tmp_path / "package" / graph["file"]).read_bytes()).hexdigest() == graph["sha256"]


def test_two_ranks_train_one_network_on_twice_the_data(tmp_path, unbroken, config_file, data):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    torchrun = ["-m", "torch.distributed.run", "--nproc-per-node=2", "--master-addr=127.0.0.1", f"--master-port={port}"]
    loopback = {"GLOO_SOCKET_IFNAME": socket.if_indextoname(1)}
    words = [sys.executable, *torchrun, *command(config_file, data, tmp_path)]
    result = subprocess.run(words, capture_output=True, text=True, env=ON_ONE_CPU_THREAD | loopback)
    assert result.returncode == 0, result.stderr
    assert result.stderr.count("step 80/80") == 1
    assert (tmp_path / "package/model.json").exists()

    # Rank 0 draws the batches of the lone run, so any difference came from rank 1.
    together, alone = (Checkpoint.load(run).trained_network() for run in (tmp_path, unbroken))
    assert not torch.equal(together.predictor.layers[1].weight, alone.predictor.layers[1].weight)
    assert loss_on_the_clip(together, config_file, data) < 1.05 * loss_on_the_clip(alone, config_file, data)


def test_a_run_of_another_network_is_left_alone(unbroken, data):
    tables = Checkpoint.load(unbroken).config
    tables["network"]["width"] = 12
    with pytest.raises(InputError, match="a run of another network"):
        train(config_from_tables(tables), [data], unbroken, ALONE)
