"""A system that echoes the month it is asked about, except where a script says otherwise.

The script is a Python expression in the environment variable SCRIPT. It sees the request's `month` and its `number`,
counted from 1 across restarts. It gives an error code, "crash", "hang", another month, or nothing.
"""

import os
import sys
import time
from pathlib import Path

from clausecheck.base.errors import InvalidParams, Unsupported
from clausecheck.protocol.server import serve_stdio
from clausecheck.protocol.transport.host import handler_for


class System:
    def describe(self):
        return {"protocol": 1, "name": "scripted", "version": "1", "products": {"crude": ["underlying"]}, "options": []}

    def underlying(self, month):
        with Path(os.environ["SCRIPT_LOG"]).open("ab") as log:
            log.write(b".")
            action = eval(os.environ["SCRIPT"], {"month": month, "number": log.tell()})
        if action == "crash":
            os._exit(3)
        if action == "hang":
            time.sleep(600)
        if error := {-32001: Unsupported, -32602: InvalidParams, -32603: RuntimeError}.get(action):
            raise error("scripted")
        return {"month": action or month}


if __name__ == "__main__":
    serve_stdio(handler_for(System()), sys.stdout.buffer)  # it buffers its replies, so a crash loses some
