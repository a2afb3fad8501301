"""Sending the picture first when a slider moves.

Streamlit sends a page's sixty elements as they are made, and the browser draws the page again for
each handful. That work competes with the sampler and stands in the picture's way.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.scriptrunner import get_script_run_ctx

_LONGEST_HOLD = 0.3  # seconds; after that the rerun is a slow one, and has progress to show
_HEAD_START = 0.05  # seconds for the browser to paint the picture before the rest arrives


@contextmanager
def picture_first(wanted: bool) -> Iterator[None]:
    """Hold the block's messages back, but for the player's. It must be on the page already."""
    context = get_script_run_ctx()
    if context is None or not wanted:
        yield
        return
    send, deadline = context.enqueue, time.monotonic() + _LONGEST_HOLD
    held: list[ForwardMsg] = []
    turn = threading.Lock()  # a spinner sends from a thread of its own

    def release() -> None:
        while held:
            send(held.pop(0))

    def enqueue(msg: ForwardMsg) -> None:
        with turn:
            if msg.delta.new_element.bidi_component.component_name == "player":
                send(msg)
                time.sleep(_HEAD_START)
            else:
                held.append(msg)
            if time.monotonic() > deadline:
                release()

    context.enqueue = enqueue  # type: ignore[method-assign]
    try:
        yield
    finally:
        del context.enqueue
    # Not after an interruption: sending could raise a second one, and lose the first one's change.
    with turn:
        release()
