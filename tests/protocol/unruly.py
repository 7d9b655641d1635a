"""The desk, misbehaving on requests that hold a given text: python -m tests.protocol.unruly HOW TEXT [PID_FILE]"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

from tests.faults.desk.server import Desk, Settings
from tests.faults.desk.wire import Month


def misbehave(how, reply):
    print(f"about to {how} \x1b[31m<b>", file=sys.stderr, flush=True)
    message = json.loads(reply)
    if how == "crash":
        os._exit(3)
    if how == "hang":
        time.sleep(600)
    if how == "log":
        sys.stderr.write("noise " * 50_000)
        return reply
    while how in ("flood", "endless"):
        (sys.stderr if how == "flood" else sys.stdout).write("x" * 2**16)
    return {
        "mark": "\ufeff" + reply,
        "garbage": "Segmentation fault\n" + reply,
        "wrong-id": json.dumps(message | {"id": "seven"}),
        "repeat": reply + "\n" + reply,
        "missing-field": json.dumps(message | {"result": {}}),
        "no-result": json.dumps({"jsonrpc": "2.0", "id": message["id"]}),
        "error": json.dumps({"jsonrpc": "2.0", "id": message["id"], "error": {"code": -32603, "message": "<i>oops"}}),
        "decline": json.dumps({"jsonrpc": "2.0", "id": message["id"], "error": {"code": -32001, "message": "no"}}),
        "nan": json.dumps(message | {"result": {"valid": True, "premium": "sNaN", "currency": "USD"}}),
    }[how]


def few_months():
    return Desk(Settings(months=(Month(2026, 1), Month(2028, 12))))


def main(how, text, pid_file=None):
    if pid_file:
        helper = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"], stdin=subprocess.DEVNULL)
        with Path(pid_file).open("a") as file:
            print(os.getpid(), helper.pid, file=file)
    desk = few_months()
    sys.stdout.reconfigure(encoding="utf-8")
    for line in sys.stdin:
        reply = desk.reply(line)
        if pid_file and text in line:
            Path(f"{pid_file}.misbehaved").touch()
        print(misbehave(how, reply) if text in line else reply, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
