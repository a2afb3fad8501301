"""Draws every example's thumbnail again, and removes those that no example has."""

from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of
from samplerlab.thumbnails import FOLDER, files, name_of
from samplerlab.thumbnails.making import thumbnail


def main() -> None:
    before = files()
    after = {
        name_of(route, example.id): thumbnail(route, example).encode()
        for route in METHODS
        for example in examples_of(route).values()
    }
    changed = [name for name in after if after[name] != before.get(name)]
    for name in changed:
        (FOLDER / name).parent.mkdir(parents=True, exist_ok=True)
        (FOLDER / name).write_bytes(after[name])
    for name in (gone := before.keys() - after.keys()):
        (FOLDER / name).unlink()
    print(f"{len(after)} thumbnails in {FOLDER}: {len(changed)} written, {len(gone)} removed.")


if __name__ == "__main__":
    main()
