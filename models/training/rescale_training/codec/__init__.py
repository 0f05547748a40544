"""HEVC as training meets it: the real encoder, and a stand-in that has a gradient."""
