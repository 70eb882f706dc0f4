"""Trains xor on a few simulated boards, and reads each result from --json."""

import json
import subprocess


def drnlab(*words: str) -> dict:
    done = subprocess.run(["drnlab", *words, "--json", "--quiet"], stdout=subprocess.PIPE, check=False)
    result = json.loads(done.stdout)
    if done.returncode > 1:
        raise SystemExit(result.get("error", "interrupted"))
    return result


for board in range(2):
    run = drnlab("train", "--data", "xor", "--board", str(board), "--epochs", "40")
    closed = sum(siemens > 0 for siemens in run["conductances"])
    print(f"board {board}: test accuracy {run['testAccuracy']:.0%}, simulated, with {closed} edges closed")
