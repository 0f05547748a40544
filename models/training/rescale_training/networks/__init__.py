"""The networks. Their tensors are `[frames, channels, height, width]`, with the frames of a group side by side."""
