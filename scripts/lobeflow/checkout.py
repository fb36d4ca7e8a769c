"""What the benchmark and the experiments need of a checkout, and how they give it keys."""

from pathlib import Path

Keys = dict[str, object]

CHECKOUT = Path(__file__).resolve().parents[2]
CONFIGS = CHECKOUT / "configs"
EXECUTABLE = CHECKOUT / "build" / "lobeflow"


def overrides(keys: Keys) -> list[str]:
    return [f"{key}={value}" for key, value in keys.items()]
