"""TVRN (Feng et al., 2026): halves the frame rate around a codec. One implementation serves every size."""
