"""Scripts that stand in for a peer or a baseline."""


def write_script(path, code):
    path.write_text(f"#!/bin/sh\n{code}\n")
    path.chmod(0o755)
    return path
