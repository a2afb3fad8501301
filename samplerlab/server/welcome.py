"""What the server prints when it starts. It asks nothing of the network."""

import ipaddress
import socket

import psutil

_EVERYWHERE = ("", "0.0.0.0", "::")


def addresses(host: str, port: int, base: str, scheme: str = "http") -> tuple[str, list[str]]:
    """The address to open on this computer, and those by which the room can reach it."""

    def address(name: str) -> str:
        return f"{scheme}://{f'[{name}]' if ':' in name else name}:{port}{base}"

    if host not in _EVERYWHERE:
        return address(host), []
    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    numbers = [
        ipaddress.ip_address(entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in up and entry.family == socket.AF_INET
    ]
    reachable = [n for n in numbers if not (n.is_loopback or n.is_link_local)]
    return address("localhost"), [address(str(number)) for number in reachable]


def welcome(here: str, room: list[str]) -> str:
    lines = [f"Sampler Lab is at {here}"]
    lines += [f"For the room:     {address}" for address in room]
    if room:
        lines.append("Open that address yourself, too: Share makes its QR code from it.")
    return "\n" + "".join(f"  {line}\n" for line in lines)
