"""The authors' networks, layer for layer. Layers keep the authors' names, so that their checkpoints load."""
