"""Reads a JSON list of models in ONNX's text syntax, and prints each as base64, with the exporter's functions."""

import base64
import json
import sys

import onnx

from rescale_training.onnx_functions import local_functions


def compiled(text):
    model = onnx.parser.parse_model(text)
    model.functions.extend(local_functions())
    return base64.b64encode(model.SerializeToString()).decode()


print(json.dumps([compiled(text) for text in json.load(sys.stdin)]))
