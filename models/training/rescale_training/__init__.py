"""Trains the studio's models and exports them as packages."""

import os

# Before any module here imports onnxruntime, which otherwise stores a device id and reports usage.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"
# The same for the client that downloads a classifier.
os.environ["HF_HUB_DISABLE_TELEMETRY"] = "1"
