"""What a real shop adds to the classic rules, as kernels read it. None compiles away."""
