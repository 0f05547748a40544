"""What training a downscaler for a video classifier needs, and its scores."""
